"""The manager who makes the integrated fit afresh, to the simulated data of one replicate."""

from functools import cache, cached_property
from typing import Self

import attrs
import numpy as np
from threadpoolctl import threadpool_limits

from seal_des.arrays import Floats
from seal_des.assessment.integrated.age_compositions import AgeCompositions
from seal_des.assessment.integrated.centring import shift_from_mode
from seal_des.assessment.integrated.likelihood import Likelihood
from seal_des.assessment.integrated.mode import Approximation, find_mode
from seal_des.assessment.integrated.model import Model
from seal_des.assessment.integrated.pregnancy_samples import PregnancySamples
from seal_des.assessment.integrated.sampling import Sampler
from seal_des.conditions.record import history
from seal_des.engines.loop import replay
from seal_des.engines.replicates import at_first_year
from seal_des.engines.simulation import Census
from seal_des.inputs.tables.removals import Removals
from seal_des.inputs.tables.surveys import Surveys
from seal_des.management.capacity import carrying_capacity
from seal_des.management.estimate import Estimate
from seal_des.management.future import Future
from seal_des.management.trials.evidence import Assessment, Evidence
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.whole import Years
from seal_des.summaries import statistic

_ORIGIN = "the simulated data"
_RANDOM_SAMPLE = 1e5  # As the precision of the age samples.


@attrs.frozen(eq=False, slots=False)
class DrawnEstimate(Estimate):
    """One replicate, whose model holds draws from the fit, each with a future of its own.

    A total is their mean, and L20 their 20th percentile.
    """

    def projected(self, quota: Floats | float, years: int, *, l20: bool = False) -> Floats:
        totals = self._carried_on(self._model, quota, years)["total"]
        return statistic(totals, "q20" if l20 else "mean")[:, None]

    def quota_within(self, removals: Floats | float) -> Floats:
        return np.asarray(super().quota_within(removals).mean(keepdims=True))

    @cached_property
    def _census(self) -> Census:
        drawn = self._carried_on(self._model, 0.0, 0, ["pups", "one_plus"])
        return Census(self.year, drawn["pups"].mean(axis=1), drawn["one_plus"].mean(axis=1))


@attrs.frozen(eq=False)
class IntegratedAssessor:
    """It has the scenario's priors, and no covariates: the year effects stand in for those."""

    assessed: Scenario
    draws: int
    last: Approximation | None = None

    def assess(self, evidence: Evidence) -> tuple[Self, Assessment]:
        scenario = self._on(evidence)
        model = Model.of(scenario)
        samples = _samples(scenario, evidence)
        model = attrs.evolve(model, likelihoods=[*model.likelihoods, *samples])
        block = range(scenario.replicate_count)
        with threadpool_limits(1):
            mode = find_mode(model, self._start(model), self.last.sds if self.last else None)
            drawn = Sampler(mode, shift_from_mode(mode), [dict(mode.sds)]).draw(block)
        streams, seals = scenario.streams(block), at_first_year(scenario, drawn.parameters)
        *past, present = history(scenario, streams)
        earlier = replay(seals, past, ["total"])
        totals = earlier.then(replay(seals.copy(), [present], ["total"]))["total"]
        means = totals.mean(axis=1, keepdims=True)
        future, began = Future(scenario, streams), self.assessed.modelled_years[-1]
        cv = totals[-1].std() / means[-1]
        estimate = DrawnEstimate(seals, future, means.max(axis=0), cv, began=began)

        @cache
        def capacity() -> Floats:
            return np.median(carrying_capacity(seals, future), keepdims=True)

        found = np.array([mode.found])
        return attrs.evolve(self, last=mode), Assessment(estimate, found, means, capacity)

    def _on(self, evidence: Evidence) -> Scenario:
        """The scenario as it would be written in this year, with the data so far."""
        assessed, seen = self.assessed, evidence.surveys
        surveys = Surveys(
            origin=_ORIGIN,
            years=seen.years,
            estimate=np.maximum(seen.pups[:, 0], 1.0),
            se=seen.se[:, 0],
            method=("",) * len(seen.years),
        )
        data = attrs.evolve(
            assessed.data,
            surveys=surveys,
            removals=_removals(assessed, evidence),
            pregnancy=None if assessed.pregnancy.curve else assessed.data.pregnancy,
            source_shares=None,
            ages=None,
            later_surveys=None,
            later_removals=None,
            bandwidths=None if assessed.pregnancy.curve else assessed.data.bandwidths,
        )
        fleets = {  # Each fleet's reports are a source of their own in the record.
            name: attrs.evolve(fleet, source=None, share=None)
            for name, fleet in assessed.fleets.items()
        }
        yearly = {name: attrs.evolve(y, covariates={}) for name, y in assessed.fit.yearly.items()}
        return attrs.evolve(
            assessed,
            years=Years(first=assessed.years.first, last=evidence.year),
            fit=attrs.evolve(
                assessed.fit, method="integrated", until=None, draws=None, yearly=yearly
            ),
            data=data,
            fleets=fleets,
            replicates=self.draws,
            seed=assessed.seed ^ 1,  # The futures that it tries are not the truth's.
        )

    def _start(self, model: Model) -> Floats:
        """The last fit, with first guesses for the years since."""
        start = model.unknowns.first_guess()
        if self.last:
            for name, rows in self.last.model.unknowns.places.items():
                start[model.unknowns.places[name][: len(rows)]] = self.last.point[rows]
        return start


def _removals(assessed: Scenario, evidence: Evidence) -> Removals:
    landings = {name: np.zeros((len(evidence.past), 2)) for name in sorted(assessed.fleets)}
    for row, (year, seen) in enumerate(zip(evidence.years.tolist(), evidence.past, strict=True)):
        for name, catch in seen.catches.items():
            landings[name][row] = catch.amount[:, 0] * assessed.in_year(year).fleets[name].reported
    return Removals(origin=_ORIGIN, years=evidence.years, landings=landings)


def _samples(scenario: Scenario, evidence: Evidence) -> list[Likelihood]:
    sampling, samples = evidence.sampling, list[Likelihood]()
    by_year = dict(zip(evidence.years.tolist(), evidence.past, strict=True))
    if found := {
        y: seen.pregnant[:, 0] for y, seen in by_year.items() if seen.pregnant is not None
    }:
        ages = sampling.pregnancy_ages
        examined = np.tile(sampling.females, len(found)).astype(float)
        rows = np.repeat(list(found), len(ages)), np.tile(ages, len(found))
        samples.append(PregnancySamples(*rows, examined, np.hstack([*found.values()]), scenario))
    if aged := {y: seen.at_age[:, 0] for y, seen in by_year.items() if seen.at_age is not None}:
        rows = np.repeat(list(aged), len(sampling.ages)), np.tile(sampling.ages, len(aged))
        counts = np.hstack([*aged.values()])
        sizes = np.full(len(counts), float(sampling.aged))
        samples.append(AgeCompositions(*rows, counts, sizes, True, _RANDOM_SAMPLE))
    return samples
