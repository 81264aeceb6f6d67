"""Pregnancy rates by year and age."""

from itertools import product
from typing import Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Floats, Ints
from seal_des.errors import InputError
from seal_des.inputs.dataset import Dataset
from seal_des.inputs.table import Table


@attrs.frozen(eq=False, kw_only=True)
class PregnancyRates(Dataset):
    """The share of females that whelp, and its standard error, each shaped (year, age).

    Years and ages run without gaps. Younger females do not whelp, and the oldest age stands
    for all older ones.
    """

    years: Ints
    ages: Ints
    mean: Floats
    se: Floats

    @classmethod
    def read(cls, table: Table) -> Self:
        table.cells["age"] = [age.rstrip("+") for age in table.text("age")]
        year, age = table.whole_numbers("year"), table.whole_numbers("age")
        given = list(zip(year.tolist(), age.tolist(), strict=True))
        table.refuse_repeats("age", given)
        years, ages = np.arange(year.min(), year.max() + 1), np.arange(age.min(), age.max() + 1)
        known = set(given)
        for cell in product(years.tolist(), ages.tolist()):
            if cell not in known:
                raise InputError(
                    f"{table.origin}: year {cell[0]} has no row for age {cell[1]}. Add it."
                )
        mean, se = np.zeros((2, len(years), len(ages)))
        mean[year - years[0], age - ages[0]] = table.numbers("mean", most=1)
        se[year - years[0], age - ages[0]] = table.numbers("se", most=1)
        return cls(origin=table.origin, years=years, ages=ages, mean=mean, se=se)

    def frame(self) -> pd.DataFrame:
        index = pd.MultiIndex.from_product([self.years, self.ages], names=["year", "age"])
        return pd.DataFrame({"mean": self.mean.ravel(), "se": self.se.ravel()}, index).reset_index()

    def in_year(self, year: int) -> tuple[Floats, Floats]:
        """Mean and standard error by age. Outside the table, its nearest year holds."""
        row = min(max(year - int(self.years[0]), 0), len(self.years) - 1)
        return self.mean[row], self.se[row]
