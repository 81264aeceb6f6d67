"""Samples of the true seals: females examined for pregnancy, and seals aged."""

from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints, ratio
from seal_des.conditions.year import Conditions
from seal_des.engines.simulation import Census
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.mse import SampleSizes


@attrs.frozen(eq=False)
class Sampling:
    """What is sampled each year. A kind of sample that the truth's fit lacked is never taken."""

    pregnancy_ages: Ints
    females: Ints
    """How many are examined at each of those ages."""
    ages: Ints
    aged: int
    aged_from: int | None
    """The first year in which seals are aged."""

    @classmethod
    def of(cls, truth: Scenario, sizes: SampleSizes, *, with_ages: bool) -> Self:
        curve, saved, aged_from = truth.pregnancy.curve, truth.saved_fit, None
        examined = np.arange(curve.youngest, curve.adult + 1) if curve else np.arange(0)
        females = np.where(
            examined < examined.max(initial=0), sizes.young_females, sizes.adult_females
        )
        if with_ages and sizes.aged and saved and len(saved.summary):
            aged_from = saved.summary.set_index("data")["first_year"].get("age samples")
        ages = np.arange(truth.fit.youngest_aged, truth.population.top_age + 1)
        return cls(examined, females, ages, sizes.aged, aged_from)

    def pregnant(self, census: Census, conditions: Conditions) -> Floats | None:
        """The females found pregnant, shaped (age, replicate)."""
        if not len(self.pregnancy_ages):
            return None
        assert census.detail
        rates = census.detail.pregnancy / conditions.settings.pregnancy.live_births
        rates = rates[np.minimum(self.pregnancy_ages, len(rates) - 1)]
        if conditions.streams.deterministic:
            return self.females[:, None] * rates
        examined = int(self.females.sum())
        draws = conditions.streams.uniform("females examined", census.year, examined)
        by_age = np.split(draws, np.cumsum(self.females)[:-1])
        found = [(each < rate).sum(axis=0) for each, rate in zip(by_age, rates, strict=True)]
        return np.array(found, dtype=float)

    def at_age(self, census: Census, conditions: Conditions) -> Floats | None:
        """A random sample of the seals of these ages, shaped (age, replicate)."""
        if self.aged_from is None or census.year < self.aged_from:
            return None
        assert census.detail
        seals = census.detail.one_plus_by_age[self.ages - 1]
        shares = ratio(seals, seals.sum(axis=0))
        if conditions.streams.deterministic:
            return self.aged * shares
        draws = conditions.streams.uniform("seals aged", census.year, self.aged)
        no_older = (draws < shares.cumsum(axis=0)[:, None]).sum(axis=1)
        return np.diff(no_older, axis=0, prepend=0).astype(float)
