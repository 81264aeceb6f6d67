"""Pregnancy as the share of females that are mature, times the share of those that are pregnant."""

from itertools import pairwise
from typing import Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Floats, Ints
from seal_des.inputs.cells.headers import SE, age_in
from seal_des.inputs.cells.reshaping import ages_across, periods_split, span_of, years_down
from seal_des.inputs.cells.table import Table
from seal_des.inputs.tables.dataset import Dataset
from seal_des.inputs.tables.pregnancy import PregnancyRates
from seal_des.language import Message

PERIOD = {
    "from_year": ("first_year", "first", "from", "start", "pstart", "debut"),
    "to_year": ("last_year", "last", "to", "end", "stop", "pstop", "fin"),
}
_MATURE = ("mature", "maturity", "share", "proportion", "maturite", "p", "prop_mature", "ogive")
FECUNDITY = {
    "mean": ("fecundity", "f", "rate", "pregnancy_rate", "fecondite", "taux", "moyenne"),
    "se": (*SE, "std"),
}


@attrs.frozen(eq=False, kw_only=True)
class Maturity(Dataset):
    """The share of females that are mature, shaped (period, age). The oldest age holds for all."""

    periods: Ints
    """Each one's first and last year, shaped (period, 2), in order."""
    ages: Ints
    shares: Floats

    @classmethod
    def read(cls, table: Table) -> Self:
        table = _one_row_a_period(periods_split(table.known_as(PERIOD)))
        columns = {age: name for name in table.cells if (age := age_in(name)) is not None}
        table = table.without_blank_rows(*columns.values())
        periods = periods_in(table)
        youngest = max(min(columns, default=1), 1)
        ages = np.arange(youngest, max([youngest, *columns]) + 1)
        names = [columns.get(age, str(age)) for age in ages.tolist()]
        shares = np.column_stack([table.numbers(name, most=1) for name in names])
        order = np.argsort(periods[:, 0])
        return cls(origin=table.origin, periods=periods[order], ages=ages, shares=shares[order])

    def frame(self) -> pd.DataFrame:
        years = pd.DataFrame(self.periods, columns=list(PERIOD))
        return years.join(pd.DataFrame(self.shares, columns=list(map(str, self.ages))))

    def in_years(self, years: Ints) -> Floats:
        """Shaped (year, age): level within a period, and on a straight line between two."""
        ends, shares = self.periods.ravel(), np.repeat(self.shares, 2, axis=0)
        return np.column_stack([np.interp(years, ends, by_period) for by_period in shares.T])


@attrs.frozen(eq=False, kw_only=True)
class Fecundity(Dataset):
    """The share of mature females that are pregnant, and its standard error, in some years."""

    years: Ints
    mean: Floats
    se: Floats

    @classmethod
    def read(cls, table: Table) -> Self:
        table = years_down(table).known_as(FECUNDITY)
        table.text("mean")
        table = table.by_year().without_blank_rows("mean", "se")
        mean = table.numbers("mean", most=1)
        if "se" in table.cells:
            se = table.numbers("se", most=1)
        else:
            se = np.zeros_like(mean)
            table.note(Message("There is no column 'se', so the rates are taken as exact."))
        return cls(origin=table.origin, years=table.years(), mean=mean, se=se)

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame({"year": self.years, "fecundity": self.mean, "se": self.se})

    def in_years(self, years: Ints, mean_from: int | None) -> Floats:
        """The rates and their errors, shaped (2, year), on straight lines between the samples."""
        averaged = years >= (mean_from or np.inf)
        return np.array(
            [
                np.where(averaged, values.mean(), np.interp(years, self.years, values))
                for values in (self.mean, self.se)
            ]
        )


def _one_row_a_period(table: Table) -> Table:
    """From a row for each period and age, or from a column for each period."""
    if "age" not in table.cells:
        return years_down(table) if table.cells.keys().isdisjoint(PERIOD) else table
    if "from_year" in table.cells:
        begins, ends = (list(map(str, table.years(name))) for name in PERIOD)
        last = dict(zip(begins, ends, strict=True))
        for row in (row for row, first in enumerate(begins) if last[first] != ends[row]):
            problem = f"another period also begins in {begins[row]}. Give each one last year."
            raise table.error(row, "to_year", problem)
        table = attrs.evolve(table, cells=table.cells | {"year": begins})
    else:
        periods = {name: span for name in table.cells if (span := span_of(name))}
        last = dict(periods.values())
        table = table.known_as({first: [name] for name, (first, _) in periods.items()})
    wide = ages_across(table, *_MATURE)
    years = wide.text("year")
    cells = {"from_year": years, "to_year": [last.get(year, year) for year in years]}
    places = dict.fromkeys(PERIOD, wide.places["year"])
    return attrs.evolve(wide, cells=wide.cells | cells, places=wide.places | places)


def periods_in(table: Table) -> Ints:
    """Each row's first and last year, shaped (row, 2). A row may have one year in their place."""
    first, last = ("year", "year") if table.cells.keys().isdisjoint(PERIOD) else PERIOD
    begins, ends = table.years(first), table.years(last)
    for row in np.flatnonzero(ends < begins).tolist():
        problem = f"the period ends in {ends[row]}, before it begins. Put its first year first."
        raise table.error(row, last, problem)
    order = np.argsort(begins, kind="stable").tolist()
    for earlier, row in pairwise(order):
        if begins[row] <= ends[earlier]:
            problem = (
                f"{begins[row]} is also in the period {begins[earlier]}-{ends[earlier]}. Put each "
                "year in one period at most."
            )
            raise table.error(row, first, problem)
    return np.column_stack([begins, ends])


def pregnancy_from(
    maturity: Maturity, fecundity: Fecundity, also: list[int], mean_from: int | None
) -> PregnancyRates:
    """Their product in every year that either covers, and out to ``also`` and ``mean_from``."""
    named = [*maturity.periods.ravel(), *fecundity.years, *also, *filter(None, [mean_from])]
    years = np.arange(min(named), max(named) + 1)
    mean, se = fecundity.in_years(years, mean_from)[:, :, None] * maturity.in_years(years)
    origin = f"{maturity.name} times {fecundity.name}"
    return PregnancyRates(
        origin=origin, derived=True, years=years, ages=maturity.ages, mean=mean, se=se
    )
