"""Numbers of 1+ seals by year and age, from which a population can start."""

from typing import Self

import attrs
import pandas as pd

from seal_des.arrays import Floats, Ints
from seal_des.inputs.cells.reshaping import ages_across
from seal_des.inputs.cells.table import Table
from seal_des.inputs.tables.dataset import Dataset


@attrs.frozen(eq=False, kw_only=True)
class NumbersAtAge(Dataset):
    """``numbers`` is shaped (year, age from 1)."""

    years: Ints
    numbers: Floats

    @classmethod
    def read(cls, table: Table) -> Self:
        table = ages_across(table, "numbers", "abundance").by_year()
        years = table.whole_numbers("year")
        return cls(origin=table.origin, years=years, numbers=table.age_columns(1))

    def frame(self) -> pd.DataFrame:
        ages = {str(age): column for age, column in enumerate(self.numbers.T, start=1)}
        return pd.DataFrame({"year": self.years, **ages})

    def in_year(self, year: int) -> Floats | None:
        rows = self.numbers[self.years == year]
        return rows[0] if len(rows) else None
