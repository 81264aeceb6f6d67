"""The record of seals removed by people."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Floats, Ints
from seal_des.errors import InputError
from seal_des.inputs.cells.headers import AGE_GROUPS, age_in
from seal_des.inputs.cells.reshaping import years_down
from seal_des.inputs.cells.table import Table
from seal_des.inputs.tables.dataset import Dataset
from seal_des.inputs.tables.doubts import doubts_of_counts
from seal_des.inputs.tables.removal_columns import (
    GROUPS,
    OLDER,
    SOURCES,
    SYNONYMS,
    killed_in,
    landed_by,
    note_on_regions,
    one_row_a_year,
    outside,
    source_columns,
    source_first,
)
from seal_des.language import Message


@attrs.frozen(eq=False, kw_only=True)
class Removals(Dataset):
    """Either seals killed by all sources together, or landings by source.

    ``killed`` includes seals struck and lost. It is shaped (year, age from 0) if ``aged``, and
    otherwise (year, 2) for pups and 1+. Each source's ``landings`` are shaped (year, 2).
    """

    years: Ints
    killed: Floats | None = None
    aged: bool = False
    plus_group: bool = False
    """Whether the oldest age, written as ``25+``, holds all older seals."""
    landings: Mapping[str, Floats] = attrs.field(factory=dict)
    regions: Mapping[str, Floats] = attrs.field(factory=dict)
    """The part of ``killed`` in each region, if the file has it. NaN where it is not divided."""

    @classmethod
    def read(cls, table: Table) -> Self:
        table = source_first(one_row_a_year(years_down(table))).known_as(SYNONYMS)
        table.text("year")
        table = table.by_year()
        removals = cls(origin=table.origin, years=table.years())
        if any(age_in(name) is not None and name not in AGE_GROUPS for name in table.cells):
            table = table.known_as({"0": ["pups"]})
            table.text("0")
            plus = any(re.fullmatch(r"\d+\+", name) for name in table.cells)
            killed = table.age_columns(0)
            removals = attrs.evolve(removals, killed=killed, aged=True, plus_group=plus)
        else:
            table = table.known_as({"pups": ["0"], "one_plus": ["1+", "older"]})
            table = table.known_as({"one_plus": OLDER})
            if sources := source_columns(table):
                landings = {name: landed_by(table, name, parts) for name, parts in sources.items()}
                removals = attrs.evolve(removals, landings=landings)
            else:
                killed, regions = killed_in(table)
                removals = attrs.evolve(removals, killed=killed, regions=regions)
        table.check("total", removals.totals, Message("the sum of the seals that were read"))
        return removals

    @property
    def totals(self) -> Floats:
        """Each year's seals, of all ages and sources."""
        parts = self.landings.values() if self.killed is None else [self.killed]
        return np.hstack(list(parts)).sum(axis=1)

    def regions_outside(self, regions: Collection[str]) -> list[str]:
        """Those of its regions that are not among these, or part of one."""
        return outside(self.regions, regions)

    def placed(self, regions: Collection[str], sources: Collection[str]) -> Self:
        """With columns such as ``Gulf pups`` taken by region, unless a source is so named."""
        named = self.landings
        if not named or named.keys() & {*sources, *SOURCES.values()} or outside(named, regions):
            return self
        killed = np.sum(list(named.values()), axis=0)
        notes = (*self.notes, note_on_regions(named))
        return attrs.evolve(self, killed=killed, landings={}, regions=named, notes=notes)

    def followed_by(self, later: Self) -> Self:
        """With those of some other landings, in the years after its first that it lacks."""
        if not (new := (later.years > self.years[0]) & ~np.isin(later.years, self.years)).any():
            return self
        if not self.landings or self.landings.keys() != later.landings.keys():
            raise InputError(
                f"{later.name} cannot follow {self.name}: both must be landings of the same "
                'sources. Make them so, or set data.later_removals = "none".'
            )
        order = np.argsort(years := np.append(self.years, later.years[new]))
        landings = {s: np.vstack([v, later.landings[s][new]]) for s, v in self.landings.items()}
        return attrs.evolve(
            self,
            years=years[order],
            landings={source: landed[order] for source, landed in landings.items()},
            notes=self._notes_after(later, later.years[new], self.years[-1]),
        )

    def doubts(self) -> Iterator[Message]:
        sources = {f"{source}_": landed for source, landed in self.landings.items()}
        for prefix, seals in (sources if self.killed is None else {"": self.killed}).items():
            groups = {f"{prefix}pups": seals[:, 0], f"{prefix}1+": seals[:, 1:].sum(axis=1)}
            yield from doubts_of_counts(self.years, groups)

    def frame(self) -> pd.DataFrame:
        values: dict[str, Floats | Ints] = {"year": self.years}
        for source, landed in self.landings.items():
            values |= {f"{source}_pups": landed[:, 0], f"{source}_one_plus": landed[:, 1]}
        for region, killed in self.regions.items():
            parts = zip(GROUPS, killed.T, strict=True)
            values |= {f"{group}_{region}": n for group, n in parts if not np.isnan(n).all()}
        if self.killed is not None:
            heads = list(map(str, range(self.killed.shape[1])) if self.aged else GROUPS)
            heads[-1] += "+" * self.plus_group
            divided = {head for head in heads for r in self.regions if f"{head}_{r}" in values}
            values |= {h: n for h, n in zip(heads, self.killed.T, strict=True) if h not in divided}
        return pd.DataFrame(values)
