"""One-step-ahead residuals of the age samples, which are independent and normal if all is well.

A sample's shares sum to one, so its ordinary residuals are neither. Here each age's count is set
against its distribution given the counts of the younger ages, which is beta-binomial.
"""

from typing import Self

import attrs
import numpy as np
import pandas as pd
from scipy import stats

from seal_des.arrays import Floats
from seal_des.assessment.integrated.age_compositions import AgeCompositions
from seal_des.assessment.integrated.checks.verdict import LEVEL, Verdict
from seal_des.assessment.integrated.mode import Approximation
from seal_des.streams import Streams

_FEWEST = 20
_TAIL = 1e-12


@attrs.frozen(eq=False)
class AgeResiduals:
    residuals: pd.DataFrame
    """By year and age. The oldest age has none, since the others settle its count."""
    table: pd.DataFrame
    """Tests of their ``spread``, their ``shape``, and their means by ``age``."""

    @classmethod
    def of(cls, mode: Approximation) -> Self:
        model, found = mode.model, list[tuple[int, int, float]]()
        streams = Streams(model.scenario.seed, range(1))
        for data, rows in model.parts():
            if not isinstance(data, AgeCompositions):
                continue
            for year in np.unique(data.years[model.fitted[rows]]).tolist():
                now = data.years == year
                weights = data.precision * np.exp(mode.predicted[rows][now])
                uniform = streams.uniform("age residuals", year, len(weights))[:, 0]
                each = one_step_ahead(data.observed[now], weights, uniform)
                found += [(year, *pair) for pair in zip(data.ages[now], each, strict=False)]
        residuals = pd.DataFrame(found, columns=["year", "age", "residual"])
        return cls(residuals, _tests(residuals))

    @property
    def faults(self) -> list[str]:
        """The tests that fail."""
        failed = self.table["p_value"] * len(self.table) < LEVEL
        return self.table.loc[failed, "test"].tolist()

    @property
    def verdict(self) -> Verdict:
        return Verdict.of(failed=self.faults, enough=len(self.table))


def one_step_ahead(counts: Floats, weights: Floats, uniform: Floats) -> Floats:
    """Of one Dirichlet-multinomial sample, for each age but the last, while any seals are left.

    A count is whole, so a uniform draw places it within its step of the distribution.
    """
    counts = np.diff(np.round(np.cumsum(counts)), prepend=0).astype(int)
    left, older = np.cumsum(counts[::-1])[::-1], np.cumsum(weights[::-1])[::-1]
    ages = np.flatnonzero(left[:-1])
    given = (left[ages], weights[ages], older[ages + 1])
    below = stats.betabinom.cdf(counts[ages] - 1, *given)
    place = below + uniform[ages] * stats.betabinom.pmf(counts[ages], *given)
    return np.asarray(stats.norm.ppf(np.clip(place, _TAIL, 1 - _TAIL)))


def _tests(residuals: pd.DataFrame) -> pd.DataFrame:
    """The statistics are the root mean square, Shapiro and Wilk's W, and chi-square."""
    rows, values = [], residuals["residual"].to_numpy()
    if len(values) >= _FEWEST:
        by_age = residuals.groupby("age")["residual"]
        squares, of_means = values @ values, (by_age.sum() ** 2 / by_age.size()).sum()
        rows = [
            ("spread", np.sqrt(squares / len(values)), stats.chi2.sf(squares, len(values))),
            ("shape", *stats.shapiro(values[-5000:])),  # SciPy's p-value holds up to so many.
            ("age", of_means, stats.chi2.sf(of_means, by_age.ngroups)),
        ]
    return pd.DataFrame(rows, columns=["test", "statistic", "p_value"])
