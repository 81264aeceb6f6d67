"""Do the residuals of a kind of data stay on one side for too many years together?"""

from collections.abc import Iterator
from typing import Self

import attrs
import numpy as np
import pandas as pd
from scipy.stats import binom, false_discovery_control

from seal_des.arrays import Floats
from seal_des.assessment.integrated.age_compositions import AgeCompositions
from seal_des.assessment.integrated.checks.verdict import LEVEL, Verdict
from seal_des.assessment.integrated.mode import Approximation
from seal_des.assessment.integrated.recorded_kills import RecordedKills


@attrs.frozen(eq=False)
class Runs:
    residuals: pd.DataFrame
    """One for each kind of data and year, in standard errors. For ages, it is of the mean age."""
    table: pd.DataFrame
    """Each kind's test. ``p_value`` is the chance of so few runs if each sign is a coin's toss.
    ``adjusted`` allows for the number of kinds tested, by Benjamini and Hochberg's method."""

    @classmethod
    def of(cls, mode: Approximation) -> Self:
        residuals = pd.DataFrame(_yearly(mode), columns=["data", "year", "residual"])
        kinds = residuals.groupby("data", sort=False)["residual"]
        rows = [(name, len(each), *runs_test(each.to_numpy())) for name, each in kinds]
        table = pd.DataFrame(rows, columns=["data", "years", "runs", "p_value"])
        least = 0.5 ** (table["years"] - 1)  # The chance of a single run.
        tested = least < LEVEL
        adjusted = pd.Series(false_discovery_control(table["p_value"][tested]), table.index[tested])
        table["adjusted"] = adjusted
        table["verdict"] = [
            str(Verdict.of(failed=p_value < LEVEL, enough=lowest * max(tested.sum(), 1) < LEVEL))
            for p_value, lowest in zip(table["adjusted"], least, strict=True)
        ]
        return cls(residuals, table)

    def kinds(self, verdict: Verdict) -> list[str]:
        return self.table.loc[self.table["verdict"] == verdict, "data"].tolist()

    @property
    def verdict(self) -> Verdict:
        return Verdict.of(failed=self.kinds(Verdict.FAILED), enough=self.kinds(Verdict.PASSED))


def runs_test(residuals: Floats) -> tuple[int, float]:
    """The runs of one sign, and the exact chance of no more than that."""
    changes = int(np.count_nonzero(np.diff(residuals > 0)))
    return changes + 1, float(binom.cdf(changes, len(residuals) - 1, 0.5))


def _yearly(mode: Approximation) -> Iterator[tuple[str, int, float]]:
    """A year's observations are pooled by their weights.

    Removals are left out: each has a harvest rate of its own, so its residual tests nothing.
    """
    model = mode.model
    gradient, information = model.gradient_and_information(mode.predicted)
    for data, rows in model.parts():
        years = model.years[rows]
        for year in np.unique(years[model.fitted[rows]]).tolist():
            now = years == year
            if isinstance(data, AgeCompositions):
                share, seen = np.exp(mode.predicted[rows][now]), (data.observed / data.sizes)[now]
                apart = data.ages[now] - data.ages[now] @ share
                error = np.sqrt(apart**2 @ share / information[rows][now].sum())
                yield data.name, year, apart @ seen / error
            elif not isinstance(data, RecordedKills) and (weight := information[rows][now].sum()):
                yield data.name, year, gradient[rows][now].sum() / np.sqrt(weight)
