"""Initial abundance and mortality: fitted to the pup surveys, or given by the scenario."""

from functools import cached_property, partial

import numpy as np

from seal_des.arrays import Floats
from seal_des.assessment.fitting import Fitter, refit
from seal_des.assessment.kinds.kind import BlockFitter, FitKind
from seal_des.assessment.objective import SumOfSquares
from seal_des.blocks import Progress
from seal_des.conditions.parameters import Parameters
from seal_des.engines.record import Record
from seal_des.engines.result import Fit, Result
from seal_des.language import N_
from seal_des.scenario.model import Scenario


class SurveyFit(FitKind):
    """Each replicate is a fresh fit to its own draw of the surveys and pregnancy rates."""

    @classmethod
    def applies(cls, scenario: Scenario) -> bool:
        return scenario.fit.method == "surveys" and None in scenario.held

    @cached_property
    def fitter(self) -> Fitter:
        return Fitter.of(self.scenario)

    @cached_property
    def centre(self) -> Fit:
        return self.fitter.at_means

    def draws(self, *, workers: int | None = None, progress: Progress | None = None) -> Fit:
        return refit(self.fitter, workers=workers, progress=progress)

    def for_blocks(self) -> BlockFitter:
        return partial(_fit_afresh, self.fitter)

    def against_surveys(self, record: Record) -> tuple[Fit, Floats]:
        return self.centre, self.fitter.pups_at_means

    @property
    def fitted_to_surveys(self) -> int:
        return self.scenario.held.count(None)

    def reused_in(self, scenario: Scenario, result: Result) -> Scenario:
        return scenario if GivenValues.applies(scenario) else super().reused_in(scenario, result)


class GivenValues(SurveyFit):
    """Nothing is fitted. Every replicate has the scenario's own two values."""

    without_refit = N_(
        "The scenario gives both parameters, so nothing is fitted and refitted equals held."
    )

    @classmethod
    def applies(cls, scenario: Scenario) -> bool:
        return scenario.fit.method == "surveys" and None not in scenario.held

    def draws(self, *, workers: int | None = None, progress: Progress | None = None) -> Fit:
        count, given = self.scenario.replicate_count, self.scenario.given
        values = {name: np.full(count, value, dtype=float) for name, value in given.items()}
        return Fit(Parameters(values), np.zeros(count), np.ones(count, dtype=bool))

    def for_blocks(self) -> BlockFitter:
        return FitKind.for_blocks(self)

    def against_surveys(self, record: Record) -> tuple[Fit, Floats]:
        return self._scored(self.draws().block([0]), record)


def _fit_afresh(fitter: Fitter, objective: SumOfSquares, block: range) -> Fit:
    return fitter.fit(objective)
