"""The checks that an assessor makes of a fit. All are made with every input at its mean."""

from functools import singledispatch

import attrs
import pandas as pd

from seal_des.assessment.fitting import Fitter
from seal_des.assessment.integrated.forecasts import IntegratedDiagnosis
from seal_des.assessment.kinds import FitKind, Goodness, kind_of
from seal_des.assessment.kinds.integrated import SavedIntegratedFit
from seal_des.assessment.kinds.surveys import SurveyFit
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


AnyDiagnosis = Diagnosis | IntegratedDiagnosis


@takes_scheduler
def diagnose(
    scenario: Scenario | str = DEFAULT,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Diagnosis | IntegratedDiagnosis:
    """Check a fit: its goodness, surface and profiles, a retrospective, and forecast errors.

    An integrated fit gets six checks with a verdict each: scattered starts, runs tests, residuals
    of ages, a retrospective, forecasts against a naive one, and a profile of the last total.
    """
    return _diagnosis(kind_of(as_scenario(scenario)), workers, progress)


@singledispatch
def _diagnosis(kind: FitKind, workers: int | None, progress: Progress | None) -> AnyDiagnosis:
    refuse_held_pair(kind.scenario, "diagnose")
    raise InputError(
        f"fit.method: diagnose has no checks for '{kind.scenario.fit.method}'. Choose another."
    )


@_diagnosis.register
def _of_integrated_fit(
    kind: SavedIntegratedFit, workers: int | None, progress: Progress | None
) -> AnyDiagnosis:
    if not kind.can_refit:
        raise InputError(
            f"{kind.scenario.name} holds saved parameters, so it cannot be fitted again to fewer "
            "years. Check the scenario that they were fitted with: nwa-dfo for nwa-2022, and "
            "nwa-dfo-2024 for nwa-2024."
        )
    return IntegratedDiagnosis.of(kind.scenario, workers, progress)


@_diagnosis.register
def _of_survey_fit(kind: SurveyFit, workers: int | None, progress: Progress | None) -> AnyDiagnosis:
    scenario = kind.scenario.set(deterministic=True)
    surveys = scenario.surveys
    if surveys is None or not kind.fitted_to_surveys:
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
    goodness = kind_of(scenario).goodness(fitter.at_means)
    return Diagnosis(scenario, fitter.at_means, goodness, residuals, profiles, retrospective)
