"""The checks that an assessor makes of a fit. All are made with every input at its mean."""

from typing import Self

import attrs
import numpy as np
import pandas as pd
from scipy.special import chdtrc

from seal_des.assessment.fitting import Fitter
from seal_des.assessment.integrated.forecasts import IntegratedDiagnosis
from seal_des.assessment.objective import SumOfSquares
from seal_des.assessment.profiles import Profiles
from seal_des.assessment.retrospective import Retrospective
from seal_des.blocks import Progress, takes_scheduler
from seal_des.engines.result import Fit
from seal_des.engines.sources import as_scenario
from seal_des.errors import InputError
from seal_des.scenario.checks.consistency import refuse_held_pair
from seal_des.scenario.files.loading import DEFAULT
from seal_des.scenario.model import Scenario

POOR_FIT = 0.01
"""A fit is poor if survey error alone would give a worse one less often than this."""


@attrs.frozen
class Goodness:
    """A fit's weighted sum of squares, set against the chi-square distribution."""

    squares: float
    surveys: int
    freedom: int

    @classmethod
    def of(cls, scenario: Scenario, at_means: Fit) -> Self:
        surveys = len(scenario.surveys.years) if scenario.surveys else 0
        # An integrated fit's parameters are shared with its other data, and held by their priors.
        fitted = 0 if scenario.integrated else scenario.held.count(None)
        return cls(float(at_means.objective[0]), surveys, surveys - fitted)

    @property
    def p_value(self) -> float:
        """The chance of a worse fit from survey error alone. NaN if no survey is to spare."""
        return float(chdtrc(self.freedom, self.squares)) if self.freedom > 0 else np.nan

    @property
    def poor(self) -> bool:
        return self.p_value < POOR_FIT


@attrs.frozen(eq=False, repr=False)
class Diagnosis:
    """How well a scenario fits its surveys, how firmly, and how well it foretells them."""

    scenario: Scenario
    fit: Fit
    goodness: Goodness
    residuals: pd.DataFrame
    """Each survey against the fit. A residual is in standard errors."""
    profiles: Profiles
    retrospective: Retrospective

    def __repr__(self) -> str:
        return f"<Diagnosis of {self.scenario.name}: {self.goodness}>"


@takes_scheduler
def diagnose(
    scenario: Scenario | str = DEFAULT,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Diagnosis | IntegratedDiagnosis:
    """Check a fit: its goodness, surface and profiles, a retrospective, and forecast errors.

    An integrated fit is made again without its later data, and its forecasts are scored.
    """
    if (scenario := as_scenario(scenario)).integrated:
        return IntegratedDiagnosis.of(scenario, workers, progress)
    refuse_held_pair(scenario, "diagnose")
    scenario = scenario.set(deterministic=True)
    surveys = scenario.surveys
    if surveys is None or None not in scenario.held:
        raise InputError(
            "Nothing is fitted in this scenario, so there is no fit to check. Give data.surveys, "
            "and leave out population.initial_abundance or mortality.rate."
        )
    report = progress or (lambda done, total: None)
    fitter = Fitter.of(scenario)
    report(1, 3)
    profiles = Profiles.of(SumOfSquares.of(scenario, scenario.streams(range(1))), fitter.at_means)
    report(2, 3)
    retrospective = Retrospective.of(fitter)
    report(3, 3)
    residuals = surveys.residuals(fitter.pups_at_means)
    goodness = Goodness.of(scenario, fitter.at_means)
    return Diagnosis(scenario, fitter.at_means, goodness, residuals, profiles, retrospective)
