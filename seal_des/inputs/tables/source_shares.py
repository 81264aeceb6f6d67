"""How total removals divide among their sources."""

from typing import Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Floats, Ints
from seal_des.errors import InputError
from seal_des.inputs.cells.headers import AGE_GROUPS, name_of
from seal_des.inputs.cells.reshaping import periods_split
from seal_des.inputs.cells.table import Table
from seal_des.inputs.tables.dataset import Dataset

_KEYS = ("from_year", "to_year", "age_group")


@attrs.frozen(eq=False, kw_only=True)
class SourceShares(Dataset):
    """One row for each period and age group (0 pups, 1 older), with a share for each source."""

    first: Ints
    last: Ints
    group: Ints
    sources: tuple[str, ...]
    shares: Floats

    @classmethod
    def read(cls, table: Table) -> Self:
        table = periods_split(table.known_as(dict.fromkeys(_KEYS, ())))
        groups = [name_of(cell) for cell in table.text("age_group")]
        sources = tuple(sorted(set(table.numeric_columns()) - set(_KEYS)))
        for row in (row for row, name in enumerate(groups) if name not in AGE_GROUPS):
            raise table.error(row, "age_group", "this is not an age group. Write 'pup' or '1+'.")
        if not sources or {AGE_GROUPS.get(group) for group in groups} != {0, 1}:
            raise InputError(
                f"{table.origin}: give rows whose age_group is 'pup', rows where it is '1+', "
                "and a column for each source."
            )
        shares = np.column_stack([table.numbers(source, most=1) for source in sources])
        for row in np.flatnonzero(abs(shares.sum(axis=1) - 1) > 0.03).tolist():
            problem = f"the row's shares sum to {shares[row].sum():g}. Make them sum to 1."
            raise table.error(row, sources[0], problem)
        first, last = table.whole_numbers("from_year"), table.whole_numbers("to_year")
        group = np.array([AGE_GROUPS[group] for group in groups])
        for row, before in zip((order := np.lexsort((first, group)))[1:], order, strict=False):
            if group[row] == group[before] and first[row] <= last[before]:
                problem = f"the period overlaps that of row {table.lines[before]}. Shorten one."
                raise table.error(row, "from_year", problem)
        return cls(
            origin=table.origin,
            first=first,
            last=last,
            group=group,
            sources=sources,
            shares=shares,
        )

    def frame(self) -> pd.DataFrame:
        keys = (self.first, self.last, np.where(self.group, "1+", "pup"))
        return pd.DataFrame(dict(zip(_KEYS + self.sources, (*keys, *self.shares.T), strict=True)))

    def in_year(self, year: int) -> dict[str, Floats]:
        """Each source's share of pups and of 1+, from the period nearest the year."""
        distance = np.maximum(np.maximum(self.first - year, year - self.last), 0)
        rows = [np.argmin(np.where(self.group == group, distance, np.inf)) for group in (0, 1)]
        shares = self.shares[rows] / self.shares[rows].sum(axis=1, keepdims=True)
        return dict(zip(self.sources, shares.T, strict=True))
