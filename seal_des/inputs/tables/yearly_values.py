"""Any numbers that are given by year, such as a climate index or the cover of ice."""

from collections.abc import Iterator, Mapping
from typing import Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Floats, Ints
from seal_des.errors import InputError
from seal_des.inputs.cells.grid import NotThisTable
from seal_des.inputs.cells.neighbours import wild_values
from seal_des.inputs.cells.reshaping import widened, years_down
from seal_des.inputs.cells.table import Table
from seal_des.inputs.tables.dataset import Dataset
from seal_des.inputs.tables.doubts import far_from_the_rest
from seal_des.language import Message


@attrs.frozen(eq=False, kw_only=True)
class YearlyValues(Dataset):
    """Each column of numbers, under its header in lower case. A value that is missing is NaN."""

    years: Ints
    columns: Mapping[str, Floats]

    @classmethod
    def read(cls, table: Table) -> Self:
        table = years_down(table)
        if {"variable", "value"} <= table.cells.keys() and len(set(table.cells["variable"])) > 1:
            table = widened(table, ["variable"], ["value"], lambda name, _: name, gaps=True)
        table = table.by_year()
        names = [name for name in table.numeric_columns() if name not in ("year", "")]
        if not names:
            raise NotThisTable(f"{table.origin}: there are no numbers beside the years. Add some.")
        columns = {name: table.numbers(name, gaps=True, signed=True) for name in names}
        return cls(origin=table.origin, years=table.years(), columns=columns)

    def doubts(self) -> Iterator[Message]:
        for name, values in self.columns.items():
            yield from far_from_the_rest(name, self.years, values, wild_values(values))

    def rescaled(self, centres: Mapping[str, float], scales: Mapping[str, float]) -> Self:
        """With each column less its centre, over its scale."""
        columns = {
            name: (values - centres.get(name, 0.0)) / scales.get(name, 1.0)
            for name, values in self.columns.items()
        }
        return attrs.evolve(self, columns=columns)

    def logged(self, usual: Mapping[str, float]) -> Self:
        """With the named columns as the natural logs of their ratios to these usual values."""
        logs = {}
        for name in sorted(usual.keys() & self.columns.keys()):
            values = self.columns[name]
            for year in self.years[values <= 0]:
                raise InputError(
                    f"log.{name}: it is {values[self.years == year][0]:g} in {year} in "
                    f"{self.name}, and only a number above 0 has a log. Correct it, or leave it "
                    "empty."
                )
            logs[name] = np.log(values / usual[name])
        return attrs.evolve(self, columns={**self.columns, **logs})

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame({"year": self.years, **self.columns})

    def has_any(self, column: str, years: Ints) -> bool:
        return not np.isnan(self.in_years(column, years)).all()

    def in_years(self, column: str, years: Ints) -> Floats:
        """A column's values, with NaN in the years that it lacks."""
        known = dict(zip(self.years.tolist(), self.columns[column], strict=True))
        return np.array([known.get(year, np.nan) for year in years.tolist()])
