"""Samples of seals whose ages were read."""

from collections.abc import Iterable, Iterator
from typing import Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Floats, Ints
from seal_des.errors import InputError
from seal_des.inputs.cells.headers import COUNT, age_in, is_total, name_of
from seal_des.inputs.cells.neighbours import codes_among, wild_counts
from seal_des.inputs.cells.numerals import BLANK, MISSING
from seal_des.inputs.cells.reading import spans
from seal_des.inputs.cells.reshaping import one_row_a_seal, tallied, widened, years_down
from seal_des.inputs.cells.table import Table
from seal_des.inputs.tables.dataset import Dataset
from seal_des.inputs.tables.doubts import far_from_the_rest
from seal_des.language import Message

_COUNTS = (*COUNT, "aged", "sampled", "freq", "frequency", "effectif")
_BOTH = ("all", "both", "tous")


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
            table = _counted(table.known_as({"number": _COUNTS}))
            table = widened(table, ["age"], ["number"], lambda age, _: age, gaps=True)
        table = table.known_as({"0": ["pups"]}).by_year()
        named = {age: name for name in table.cells if (age := age_in(name)) is not None}
        if len(named) < 2:
            table.text("age")
        ages = np.arange(min(named), max(named) + 1)
        if long:  # A list of what was found need not name the ages that were not.
            absent = {str(age): [""] * len(table.lines) for age in ages if age not in named}
            table = attrs.evolve(table, cells=table.cells | absent)
        _warn_of_unknown_counts(table, named.values())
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

    def doubts(self) -> Iterator[Message]:
        codes = codes_among(self.counts.ravel()).reshape(self.counts.shape)
        wild = codes | wild_counts(self.counts.ravel()).reshape(self.counts.shape)
        for age, counts, marks in zip(self.ages, self.counts.T, wild.T, strict=True):
            yield from far_from_the_rest(str(age), self.years, counts, marks)

    def frame(self) -> pd.DataFrame:
        heads = [str(age) for age in self.ages]
        heads[-1] += "+" * self.plus_group
        return pd.DataFrame({"year": self.years, **dict(zip(heads, self.counts.T, strict=True))})


def _counted(table: Table) -> Table:
    """A row for each year and age, from a row for each seal, or for each sex."""
    if "number" not in table.cells and (seals := one_row_a_seal(table)):
        return tallied(seals, number=np.ones(len(seals.lines)))
    if "number" in table.cells and (sex := min(table.cells.keys() & {"sex", "sexe"}, default="")):
        sexes = [name_of(cell) for cell in table.text(sex)]
        for row in (row for row, name in enumerate(sexes) if is_total(name) or name in _BOTH):
            if len(set(sexes)) > 1:
                raise table.error(row, sex, "the sexes are added up. Remove the rows of totals.")
        keys = zip(table.text("year"), table.text("age"), sexes, strict=True)
        table.refuse_repeats(sex, [", ".join(key) for key in keys])
        _warn_of_unknown_counts(table, ["number"])
        return tallied(table, number=np.nan_to_num(table.numbers("number", gaps=True)))
    return table


def _warn_of_unknown_counts(table: Table, columns: Iterable[str]) -> None:
    """A blank is how people write none. NA may mean that nobody knows."""
    unknown = MISSING - BLANK - {"#n/a"}
    lines = [
        table.place(row, column)[0]
        for column in columns
        for row, cell in enumerate(table.cells[column])
        if cell.lower() in unknown
    ]
    if lines:
        table.warn(
            Message(
                "A count that is marked as missing was taken as no seals, in these rows: {lines}. "
                "Write 0 if there were none, or else leave that year's sample out.",
                lines=spans(lines),
            )
        )
