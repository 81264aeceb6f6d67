"""The manager who fits the model of 2005, with its constant mortality, to the pup surveys."""

from functools import partial
from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats, ratio
from seal_des.assessment.fitting import fit_block
from seal_des.assessment.objective import SumOfSquares
from seal_des.conditions.parameters import Parameters
from seal_des.conditions.record import history
from seal_des.conditions.year import Conditions
from seal_des.engines.loop import replay
from seal_des.engines.matrix.simulation import MatrixSimulation
from seal_des.engines.simulation import Simulation
from seal_des.management.estimate import Estimate
from seal_des.management.future import Future
from seal_des.management.pbr import TWENTIETH_PERCENTILE
from seal_des.management.trials.evidence import Assessment, Evidence
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.fit import FitSettings
from seal_des.streams import AT_MEANS

_NUDGE = 1e-6
_SMOOTHING = 3.0
"""The SD, in years, of the normal weights by which pregnancy samples are averaged."""


@attrs.frozen(eq=False)
class SurveyAssessor:
    outlook: Future
    record: list[Conditions]
    """The years before the trial, with every input at its mean."""
    guess: Parameters | None

    @classmethod
    def of(cls, assessed: Scenario, guess: Parameters | None = None) -> Self:
        scenario = _with_two_parameters(assessed) if assessed.integrated else assessed
        return cls(Future(scenario), history(scenario, AT_MEANS)[:-1], guess)

    def assess(self, evidence: Evidence) -> tuple[Self, Assessment]:
        """Refit by maximum likelihood. A fit that fails still gives its best point."""
        outlook, surveys, years = self.outlook, evidence.surveys, self._as_seen(evidence)
        if len(evidence.sampling.pregnancy_ages):
            rates = smoothed_pregnancy(evidence)
            years = [attrs.evolve(y, pregnancy=r) for y, r in zip(years, rates, strict=True)]
            outlook = Future(outlook.scenario, altered=partial(attrs.evolve, pregnancy=rates[-1]))
        years.append(outlook.in_year(evidence.year).unmanaged)
        data = SumOfSquares(outlook.scenario, years, surveys.years, surveys.pups, surveys.se)
        fit = fit_block(data, self.guess)
        model, pups, totals = _hindcast(data, fit.parameters)
        sd, low = _uncertainty(data, data.point(fit.parameters), pups, totals[-1])
        cv, low_model = ratio(sd, totals[-1]), _hindcast(data, low)[0]
        estimate = Estimate(model, outlook, totals.max(axis=0), cv, low_model)
        return attrs.evolve(self, guess=fit.parameters), Assessment(estimate, fit.converged, totals)

    def _as_seen(self, evidence: Evidence) -> list[Conditions]:
        """Each past year as expected, with its catches as reported and its ice if that is known."""
        since = evidence.years[len(self.record) :].tolist()
        expected = [*self.record, *(self.outlook.in_year(year).unmanaged for year in since)]
        return [
            attrs.evolve(year, catches=seen.catches, **seen.ice)
            for year, seen in zip(expected, evidence.past, strict=True)
        ]


def smoothed_pregnancy(evidence: Evidence) -> Floats:
    """Rates shaped (year, age from 0, replicate): the samples' mean, weighted to nearby years."""
    sampling, years = evidence.sampling, evidence.years
    shares = np.array([seen.pregnant for seen in evidence.past]) / sampling.females[:, None]
    weights = np.exp(-(((years[:, None] - years) / _SMOOTHING) ** 2) / 2)
    rates = np.zeros((len(years), sampling.pregnancy_ages[-1] + 1, shares.shape[-1]))
    rates[:, sampling.pregnancy_ages] = np.einsum(
        "ys,sar->yar", weights / weights.sum(axis=1, keepdims=True), shares
    )
    return rates


def _with_two_parameters(scenario: Scenario) -> Scenario:
    """An integrated scenario without its fit. Smoothed samples will stand for any curve."""
    pregnancy, limits = scenario.pregnancy, scenario.fit
    if pregnancy.curve:
        pregnancy = attrs.evolve(pregnancy, curve=None, rates=(0.0,))
    fit = FitSettings(initial_abundance=limits.initial_abundance, mortality=limits.mortality)
    return attrs.evolve(scenario, fit=fit, pregnancy=pregnancy)


def _hindcast(data: SumOfSquares, parameters: Parameters) -> tuple[Simulation, Floats, Floats]:
    """The model at the start of this year, its pups in the surveyed years, and all its totals."""
    model, keep = MatrixSimulation(data.scenario, parameters), ["pups", "total"]
    past = replay(model, data.history[:-1], keep)
    record = past.then(replay(model.copy(), data.history[-1:], keep))
    return model, record["pups"][data.years - data.scenario.years.first], record["total"]


def _uncertainty(
    data: SumOfSquares, point: Floats, pups: Floats, total: Floats
) -> tuple[Floats, Parameters]:
    """By the delta method: the SE of this year's total, and the parameters at its L20."""
    lower, upper = data.bounds
    free = np.flatnonzero(lower < upper)
    if not len(free):
        return np.zeros_like(total), data.parameters(point)
    nudged = [
        _hindcast(data, data.parameters(point + nudge[:, None]))
        for nudge in _NUDGE * np.eye(len(point))[free]
    ]
    of_surveys = np.array([(moved - pups) / data.se for _, moved, _ in nudged]) / _NUDGE
    of_total = np.array([totals[-1] - total for _, _, totals in nudged]) / _NUDGE
    information = np.asarray(sum(row[:, None] * row for row in of_surveys.swapaxes(0, 1)))
    covariance = np.linalg.pinv(information.T, hermitian=True).T
    with_total = (covariance * of_total).sum(axis=1)
    sd = np.sqrt(np.maximum((with_total * of_total).sum(axis=0), 0.0))
    low = point.copy()
    low[free] -= TWENTIETH_PERCENTILE * ratio(with_total, sd)
    return sd, data.parameters(np.clip(low, lower[:, None], upper[:, None]))
