"""The true population of a management trial, and the surveys that are made of it."""

from collections.abc import Mapping
from functools import partial
from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats, ratio
from seal_des.assessment.fitting import Fitter, fit_block
from seal_des.assessment.kinds import kind_of
from seal_des.assessment.objective import SumOfSquares
from seal_des.conditions.catches import landing
from seal_des.conditions.parameters import Parameters
from seal_des.conditions.record import history
from seal_des.conditions.year import Catch, Conditions
from seal_des.engines.loop import replay
from seal_des.engines.replicates import at_first_year
from seal_des.engines.result import Fit
from seal_des.engines.simulation import Census, Simulation
from seal_des.management.capacity import carrying_capacity
from seal_des.management.future import Future
from seal_des.management.trials.cases import CaseSetup, survey_biases
from seal_des.management.trials.evidence import Evidence, YearSeen
from seal_des.management.trials.sampling import Sampling
from seal_des.management.trials.trend import SurveySeries
from seal_des.population.ledger import REPORTED
from seal_des.scenario.model import Scenario
from seal_des.streams import Streams

_PROFILE_POINTS = 5


@attrs.frozen(eq=False)
class Truth:
    """A block of true populations as a trial begins, with the draws for the years ahead."""

    fit: Fit
    past: Floats
    """Totals before the trial, shaped (year, replicate)."""
    simulation: Simulation
    evidence: Evidence
    """What the manager has seen of that past."""
    future: Future
    survey_errors: dict[int, Floats]
    """By year of survey, the pups counted over the pups born."""
    capacity: Floats
    """K in the conditions of the case. Not a number where the truth has none."""

    @classmethod
    def of(
        cls, setup: CaseSetup, fitter: Fitter | None, streams: Streams, sampling: Sampling
    ) -> Self:
        """With a ``fitter``, each replicate is fitted to its own draw of the surveys, freed of
        their bias. Without one it is a draw from the integrated fit, and its data are simulated.
        """
        fit = _fitted(setup, fitter, streams) if fitter else _drawn(setup.truth, streams)
        simulation, seen = at_first_year(setup.truth, fit.parameters), list[YearSeen]()

        def observe(census: Census, conditions: Conditions) -> None:
            reported = _reported(setup.assessed.in_year(census.year), census, conditions)
            seen.append(year_seen(setup, sampling, census, conditions, reported))

        years = history(setup.truth, streams)[:-1]
        past = replay(simulation, years, ["pups", "total"], None if fitter else observe)
        simulation.parameters = _shifted(setup, simulation.parameters)
        future = Future(setup.truth, streams, partial(_in_case, setup))
        capacity = np.full(len(fit.converged), np.nan)
        if fitter:
            evidence = Evidence.recorded(setup.assessed, streams, sampling)
        else:
            present = replay(
                simulation.copy(), [future.in_year(simulation.year).unmanaged], ["pups"]
            )
            surveys = _past_surveys(setup, past.then(present)["pups"], streams)
            evidence = Evidence(surveys, tuple(seen), sampling)
        if setup.has_capacity:
            capacity = carrying_capacity(simulation, future)
        errors = {
            year: setup.case.survey_bias
            * _errors(streams, "survey", year, setup.settings.survey_cv)[0]
            for year in setup.survey_years
        }
        return cls(fit, past["total"], simulation, evidence, future, errors, capacity)


def year_seen(
    setup: CaseSetup,
    sampling: Sampling,
    census: Census,
    conditions: Conditions,
    catches: Mapping[str, Catch],
) -> YearSeen:
    """What the manager learns of a year that the truth has lived through."""
    assert census.detail
    seen = YearSeen(
        catches, sampling.pregnant(census, conditions), sampling.at_age(census, conditions)
    )
    if not setup.settings.ice_known:
        return seen
    if census.break_ups and setup.assessed.in_year(census.year).ice.by_dates:
        return attrs.evolve(seen, ice={"break_ups": census.break_ups})
    survival = conditions.ice_survival
    if census.break_ups or setup.truth.integrated:  # The loss was worked out within the year.
        survival = 1 - ratio(census.detail.ledger.total("ice"), census.pups)
    return attrs.evolve(seen, ice={"ice_survival": survival})


def profiled(objective: SumOfSquares, start: Parameters, limits: tuple[float, float]) -> Fit:
    """The best of the fits at evenly spaced values of the pup multiplier (gamma 1).

    It is all but collinear with the two fitted parameters, so a descent in all three stalls.
    """
    fits = []
    for gamma in np.unique(np.linspace(*limits, _PROFILE_POINTS)).tolist()[::-1]:
        fits.append(fit_block(attrs.evolve(objective, pup_multiplier=(gamma, gamma)), start))
        start = fits[-1].parameters
    best = np.argmin([fit.objective for fit in fits], axis=0)
    return Fit.joined(fits).block((best * len(best) + np.arange(len(best))).tolist())


def _fitted(setup: CaseSetup, fitter: Fitter, streams: Streams) -> Fit:
    objective = SumOfSquares.of(setup.truth, streams)
    fit, limits = fitter.fit(objective), setup.settings.pup_multiplier
    return profiled(objective, fit.parameters, limits) if limits else fit


def _drawn(truth: Scenario, streams: Streams) -> Fit:
    """Where there are more replicates than draws, a draw is used again with another future."""
    assert truth.saved_fit
    count = 1 if truth.deterministic else max(len(truth.saved_fit.converged), 1)
    held = attrs.evolve(truth, replicates=count, fit=attrs.evolve(truth.fit, method="held"))
    return kind_of(held).draws().block((streams.replicates % count).tolist())


def _reported(assessed: Scenario, census: Census, conditions: Conditions) -> dict[str, Catch]:
    """Each fleet's true landings in a past year, raised to seals killed as the assessment would."""
    assert census.detail
    landed: dict[str, Floats] = {}
    for cause, fleet, seals in census.detail.ledger.entries():
        if cause in REPORTED and fleet in assessed.fleets:
            landed[fleet] = landed.get(fleet, 0.0) + seals.sum(axis=0)
    catches = {name: landing(assessed, name, seals) for name, seals in sorted(landed.items())}
    for name in catches.keys() & conditions.catches.keys():
        catches[name] = attrs.evolve(catches[name], ages=conditions.catches[name].ages)
    return catches


def _past_surveys(setup: CaseSetup, pups_by_year: Floats, streams: Streams) -> SurveySeries:
    """Counts of the true pups, in the years of the real surveys and with their CVs."""
    real = setup.truth.surveys
    assert real
    born = pups_by_year[real.years - setup.truth.years.first]
    cv, bias = (real.se / real.estimate)[:, None], survey_biases(real, setup.case, setup.settings)
    pups = born * bias[:, None] * _errors(streams, "past surveys", 0, cv)
    return SurveySeries(setup.years[0], real.years, pups, np.maximum(cv * pups, 1.0))


def _errors(streams: Streams, name: str, year: int, cv: Floats | float) -> Floats:
    """Lognormal with a mean of 1, and a row for each CV."""
    sd = np.sqrt(np.log1p(np.square(cv))) * (not streams.deterministic)
    return np.asarray(np.exp(sd * streams.normal(name, year, np.size(cv)) - sd**2 / 2))


def _shifted(setup: CaseSetup, parameters: Parameters) -> Parameters:
    """The yearly values as they would be with the case's covariates, for later years to repeat."""
    for name, yearly in setup.truth.fit_as_made.yearly.items():
        shifts = [
            shift * parameters[f"{name}_per_{covariate}"]
            for covariate, shift in sorted(setup.case.covariate_shifts.items())
            if covariate in yearly.covariates and name in parameters
        ]
        if shifts:
            moved = yearly.moved(parameters[name], np.sum(shifts, axis=0))
            parameters = parameters.replaced(**{name: moved})
    return parameters


def _in_case(setup: CaseSetup, year: Conditions) -> Conditions:
    """A year of the scenario's future, with the case's changes in mortality and ice on top."""
    lost = setup.case.ice_decline * (min(year.year, setup.years[-1]) - setup.years[0])
    survival = np.maximum(year.ice_survival - lost, 0.0)
    return attrs.evolve(year, settings=setup.harsher(year.settings), ice_survival=survival)
