"""Seals aged, as Dirichlet-multinomial samples. Predictions are the logs of the ages' shares."""

from typing import Self

import attrs
import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar
from scipy.special import digamma, gammaln

from seal_des.arrays import Bools, Floats, Ints, ratio
from seal_des.assessment.integrated.likelihood import Likelihood
from seal_des.engines.simulation import Census
from seal_des.errors import InputError
from seal_des.scenario.model import Scenario

_PRECISIONS = np.log([2.0, 1e5])


@attrs.frozen(eq=False)
class AgeCompositions(Likelihood):
    """Seals are caught in groups, so a sample tells less than its size suggests.

    ``precision`` is about the size of a random sample that would tell as much as an endless one.
    """

    years: Ints
    ages: Ints
    observed: Floats
    sizes: Floats
    """For each observation, the seals in its year's sample."""
    plus_group: bool
    precision: float = 100.0

    name = "age samples"

    @classmethod
    def of(cls, scenario: Scenario) -> Self | None:
        if (table := scenario.data.ages) is None:
            return None
        oldest = min(int(table.ages[-1]), scenario.population.top_age)
        ages = np.arange(max(int(table.ages[0]), scenario.fit.youngest_aged), oldest + 1)
        if len(ages) < 2:
            raise InputError(
                f"{table.origin}: fewer than two of its ages lie between fit.youngest_aged and "
                "population.top_age. Lower the first, or raise the second."
            )
        counts = table.counts @ np.equal.outer(np.minimum(table.ages, oldest), ages)
        years, counts = table.years[counts.any(axis=1)], counts[counts.any(axis=1)]
        sizes = np.repeat(counts.sum(axis=1), len(ages))
        each_year, each_age = np.repeat(years, len(ages)), np.tile(ages, len(years))
        return cls(each_year, each_age, counts.ravel(), sizes, table.plus_group)

    def predict(self, census: Census) -> Floats:
        assert census.detail
        numbers, ages = census.detail.one_plus_by_age, self.ages[self.years == census.year]
        seals = np.maximum(numbers[ages - 1], 1e-9)
        if self.plus_group:
            seals[-1] += numbers[ages[-1] :].sum(axis=0)
        return np.log(seals / seals.sum(axis=0))

    def log_density(self, predicted: Floats) -> Floats:
        weights, sizes = self.precision * np.exp(predicted), self.sizes[:, None]
        of_sample = gammaln(self.precision) - gammaln(self.precision + sizes)
        of_age = gammaln(self.observed[:, None] + weights) - gammaln(weights)
        return of_age + of_sample / len(np.unique(self.ages))

    def gradient(self, predicted: Floats) -> Floats:
        weights = self.precision * np.exp(predicted)
        return weights * (digamma(self.observed + weights) - digamma(weights))

    def information(self, predicted: Floats) -> Floats:
        return self._effective_sizes * np.exp(predicted)

    def expected(self, predicted: Floats) -> Floats:
        return np.exp(predicted)

    def compared(self, predicted: Floats) -> pd.DataFrame:
        share, seen = np.exp(predicted), self.observed / self.sizes
        se = np.sqrt(share * (1 - share) / self._effective_sizes)
        return self._table(self.ages, seen, se, ratio(seen - share, se))

    def tuned(self, predicted: Floats, used: Bools) -> Self:
        def misfit(log_precision: float) -> float:
            trial = attrs.evolve(self, precision=np.exp(log_precision))
            return -float(trial.log_density(predicted[:, None])[used].sum())

        best = minimize_scalar(
            misfit, bounds=_PRECISIONS, method="bounded", options={"xatol": 1e-3}
        )
        return attrs.evolve(self, precision=float(np.exp(best.x)))

    @property
    def _effective_sizes(self) -> Floats:
        return self.sizes * (1 + self.precision) / (self.sizes + self.precision)
