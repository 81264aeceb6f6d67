"""What every kind of fit can say of itself."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import ClassVar, Self

import attrs
import numpy as np
import pandas as pd
from scipy.special import chdtrc

from seal_des.arrays import Floats
from seal_des.assessment.objective import SumOfSquares
from seal_des.blocks import Progress
from seal_des.engines.record import Record
from seal_des.engines.result import Fit, Result
from seal_des.errors import InputError
from seal_des.inputs.draws import Draws, SavedFit
from seal_des.language import Notice
from seal_des.scenario.checks.consistency import check_run
from seal_des.scenario.model import Scenario
from seal_des.streams import AT_MEANS

POOR_FIT = 0.01
"""A fit is poor if survey error alone would give a worse one less often than this."""


@attrs.frozen
class Goodness:
    """A fit's weighted sum of squares, set against the chi-square distribution."""

    squares: float
    surveys: int
    freedom: int

    @property
    def p_value(self) -> float:
        """The chance of a worse fit from survey error alone. NaN if no survey is to spare."""
        return float(chdtrc(self.freedom, self.squares)) if self.freedom > 0 else np.nan

    @property
    def poor(self) -> bool:
        return self.p_value < POOR_FIT


class FitKind(ABC):
    """How one scenario gets its parameters. A subclass must fill in the abstract methods."""

    known: ClassVar[list[type["FitKind"]]] = []
    can_refit: ClassVar[bool] = True
    """Whether a changed scenario can be fitted again."""
    is_slow: ClassVar[bool] = False
    """Whether ``fit_if_needed`` may take long enough to show progress."""
    without_refit: ClassVar[str] = ""
    """Why a study's refitted runs are the same as its held ones, if they are."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario

    def __init_subclass__(cls) -> None:
        FitKind.known.append(cls)

    @classmethod
    @abstractmethod
    def applies(cls, scenario: Scenario) -> bool:
        """Whether this is the scenario's kind of fit."""

    @cached_property
    @abstractmethod
    def centre(self) -> Fit:
        """The fit with every input at its mean, or the most probable values."""

    @abstractmethod
    def draws(self, *, workers: int | None = None, progress: Progress | None = None) -> Fit:
        """Each replicate's parameters."""

    def fit_if_needed(
        self, *, workers: int | None = None, progress: Progress | None = None
    ) -> Self:
        """The same kind, with a scenario that keeps any fit that is too slow to make twice."""
        return self

    def for_blocks(self) -> "BlockFitter":
        """What gives each block of a run its parameters. It is sent to the workers."""
        return partial(_drawn_already, self.draws())

    def against_surveys(self, record: Record) -> tuple[Fit, Floats]:
        """The centre with its weighted sum of squares, and its pups in the surveyed years."""
        return self._scored(self.centre, record)

    def goodness(self, centre: Fit) -> Goodness:
        """How well a central fit matches the pup surveys."""
        surveys = len(self.scenario.surveys.years) if self.scenario.surveys else 0
        return Goodness(float(centre.objective[0]), surveys, surveys - self.fitted_to_surveys)

    @property
    def fitted_to_surveys(self) -> int:
        """The degrees of freedom that the fit takes from the surveys."""
        return 0

    def is_poor(self, centre: Fit) -> bool:
        """Whether the model is so far from its data that a headline must say so."""
        return self.goodness(centre).poor

    def notices(self, centre: Fit, draws: Fit) -> Iterator[Notice]:
        """What a reader must be told before trusting anything that is built on the fit."""
        goodness = self.goodness(centre)
        if goodness.poor:
            yield Notice(
                "warning",
                "The model is a poor fit to the surveys. The weighted sum of squares is "
                "{squares:,.1f} for {surveys} surveys, where about {freedom} is expected. Its "
                "numbers may be far from the truth, and their intervals too narrow. Do not rely on "
                "them, or on advice built on them.",
                **attrs.asdict(goodness),
            )
        if goodness.surveys and not goodness.freedom:
            yield Notice(
                "warning",
                "There are only as many surveys as fitted parameters, so the fit cannot be "
                "checked.",
            )
        if failed := int((~draws.converged).sum()):
            yield Notice(
                "warning",
                "The fit did not converge in {failed:,} of {count:,} replicates ({share:percent}): "
                "it ended on a bound, or at no clear minimum. They are kept in every result.",
                failed=failed,
                count=len(draws.converged),
                share=failed / len(draws.converged),
            )

    def notices_on_history(self, result: Result) -> Iterator[Notice]:
        """Those, and any that show only once its history has been run."""
        return self.notices(result.at_means, result.fit)

    def tables(self, result: Result) -> dict[str, pd.DataFrame]:
        """Files of its own for a result's folder, by name."""
        return {}

    def reused_in(self, scenario: Scenario, result: Result) -> Scenario:
        """Another scenario with the parameters of this one's result written into it."""
        # With no yearly values, they serve for any last year.
        last_year = self.scenario.modelled_years[-1] if result.fit.parameters.yearly else 9999
        draws = Draws(fits={scenario.fitted_calendar: self._saved(result, last_year)})
        fit = attrs.evolve(scenario.fit, method="held", draws=draws, parameters={}, yearly={})
        check_run(scenario := attrs.evolve(scenario, fit=fit))
        return scenario

    def _saved(self, result: Result, last_year: int) -> SavedFit:
        return SavedFit(
            first_year=self.scenario.years.first,
            last_year=last_year,
            mode=result.at_means.parameters.named,
            found=bool(result.at_means.converged[0]),
            draws=result.fit.parameters.named,
            converged=result.fit.converged,
        )

    def _scored(self, centre: Fit, record: Record) -> tuple[Fit, Floats]:
        scenario, objective = self.scenario, SumOfSquares.of(self.scenario, AT_MEANS)
        if scenario.deterministic and not scenario.population.whole_numbers:
            pups = record["pups"][objective.years - scenario.years.first]
        else:
            pups = objective.pups(centre.parameters, np.zeros(1, dtype=np.intp))
        return attrs.evolve(centre, objective=objective.value(pups)), pups[:, 0]


BlockFitter = Callable[[SumOfSquares, range], Fit]
"""Gives the parameters of a block of replicates, from their surveys and their numbers."""


def _drawn_already(draws: Fit, objective: SumOfSquares, block: range) -> Fit:
    return draws.block(block)


def kind_of(scenario: Scenario) -> FitKind:
    """A scenario's kind of fit. This fits nothing: for parameters, call ``fitted``."""
    return next(kind for kind in FitKind.known if kind.applies(scenario))(scenario)


def fitted(
    scenario: Scenario, *, workers: int | None = None, progress: Progress | None = None
) -> FitKind:
    """A scenario's kind of fit, ready to give parameters. That can take a whole integrated fit."""
    return kind_of(scenario).fit_if_needed(workers=workers, progress=progress)


def with_parameters_of(result: Result, scenario: Scenario) -> Scenario:
    """The scenario with a result's parameters written into it, so that it alone repeats the run.

    An initial abundance or a mortality that the scenario sets for itself is still used.
    """
    if not isinstance(result, Result):
        raise InputError(f"hold: a {type(result).__name__} has no parameters. Pass a run's result.")
    if scenario.years.first != result.years[0]:
        raise InputError(
            f"years.first: the initial abundance of {result.years[0]} cannot be held for "
            f"{scenario.years.first}. Keep the first year, or fit afresh."
        )
    return kind_of(result.scenario).reused_in(scenario, result)
