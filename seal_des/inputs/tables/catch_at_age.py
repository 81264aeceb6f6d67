"""Seals killed by year and age, from which cohorts can be rebuilt."""

from collections.abc import Iterator
from typing import Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Floats, Ints
from seal_des.errors import InputError
from seal_des.inputs.cells.reshaping import ages_across
from seal_des.inputs.cells.table import Table
from seal_des.inputs.tables.dataset import Dataset
from seal_des.inputs.tables.doubts import doubts_of_counts
from seal_des.language import Message


@attrs.frozen(eq=False, kw_only=True)
class CatchAtAge(Dataset):
    """Consecutive years. ``one_plus`` is shaped (year, age from 1); ``pups`` may be left out."""

    years: Ints
    one_plus: Floats
    pups: Floats | None
    plus_group: bool
    """Whether the oldest class holds all older seals, as a header such as ``25+`` says."""

    @classmethod
    def read(cls, table: Table) -> Self:
        table = ages_across(table, "killed")
        table = table.known_as({"0": ["pups"]}).by_year()
        years = table.whole_numbers("year")
        for row in np.flatnonzero(np.diff(years) > 1).tolist():
            problem = f"there is no row for {years[row] + 1}. Add it, with zeros if none was taken."
            raise table.error(row + 1, "year", problem)
        one_plus = table.age_columns(1)
        if one_plus.shape[1] < 2:
            raise InputError(f"{table.origin}: there is only one age. Give ages 1 and 2 at least.")
        return cls(
            origin=table.origin,
            years=years,
            one_plus=one_plus,
            pups=table.numbers("0") if "0" in table.cells else None,
            plus_group=f"{one_plus.shape[1]}+" in table.cells,
        )

    def doubts(self) -> Iterator[Message]:
        pups = {} if self.pups is None else {"0": self.pups}
        return doubts_of_counts(self.years, pups | {"1+": self.one_plus.sum(axis=1)})

    def frame(self) -> pd.DataFrame:
        heads = [str(age) for age in range(1, self.one_plus.shape[1] + 1)]
        heads[-1] += "+" * self.plus_group
        pups = {} if self.pups is None else {"0": self.pups}
        return pd.DataFrame(
            {"year": self.years, **pups, **dict(zip(heads, self.one_plus.T, strict=True))}
        )
