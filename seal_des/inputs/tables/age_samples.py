"""Samples of seals whose ages were read."""

from typing import Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Floats, Ints
from seal_des.errors import InputError
from seal_des.inputs.cells.headers import COUNT, age_in
from seal_des.inputs.cells.reshaping import widened, years_down
from seal_des.inputs.cells.table import Table
from seal_des.inputs.tables.dataset import Dataset
from seal_des.language import Message


@attrs.frozen(eq=False, kw_only=True)
class AgeSamples(Dataset):
    """``counts`` is shaped (year, age). Ages run without gaps, and years need not."""

    years: Ints
    ages: Ints
    counts: Floats
    plus_group: bool
    """Whether the oldest age holds all older seals, as a header such as ``25+`` says."""

    @classmethod
    def read(cls, table: Table) -> Self:
        table = years_down(table)
        if long := "age" in table.cells:
            table = table.known_as({"number": (*COUNT, "aged", "sampled")})
            table = widened(table, ["age"], ["number"], lambda age, _: age, gaps=True)
        table = table.known_as({"0": ["pups"]}).by_year()
        named = {age: name for name in table.cells if (age := age_in(name)) is not None}
        if len(named) < 2:
            table.text("age")
        ages = np.arange(min(named), max(named) + 1)
        if long:  # A list of what was found need not name the ages that were not.
            absent = {str(age): [""] * len(table.lines) for age in ages if age not in named}
            table = attrs.evolve(table, cells=table.cells | absent)
        counts = table.age_columns(int(ages[0]), gaps=True)
        if not long and (empty := int(np.isnan(counts).sum())):
            table.note(
                Message(
                    "Empty cells, which are taken as no seals of that age: {empty}.", empty=empty
                )
            )
        counts = np.nan_to_num(counts)
        for row, column in np.argwhere(counts % 1 > 0).tolist():
            problem = f"{counts[row, column]:g} is not whole. Write the number of seals aged."
            raise table.error(row, named[ages[column]], problem)
        if not counts.any():
            raise InputError(f"{table.origin}: no seal was aged in any year. Add the samples.")
        return cls(
            origin=table.origin,
            years=table.years(),
            ages=ages,
            counts=counts,
            plus_group=named[ages[-1]].endswith("+"),
        )

    def frame(self) -> pd.DataFrame:
        heads = [str(age) for age in self.ages]
        heads[-1] += "+" * self.plus_group
        return pd.DataFrame({"year": self.years, **dict(zip(heads, self.counts.T, strict=True))})
