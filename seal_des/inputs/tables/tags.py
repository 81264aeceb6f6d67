"""Tags put on pups, and those recovered from later catches."""

from typing import Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Floats, Ints
from seal_des.inputs.cells.table import Table
from seal_des.inputs.tables.dataset import Dataset

_PUBLISHED = "published_estimate"
_SYNONYMS = {
    "cohort": ("year_class", "birth_year", "year_of_birth"),
    "tagged": ("m", "tags", "marked", "effectively_tagged"),
    "pup_catch": ("pc", "pups_caught"),
    "recaptured": ("r", "recaptures", "recovered", "recoveries"),
    "examined": ("c", "seals_examined"),
    _PUBLISHED: ("published",),
}


@attrs.frozen(eq=False, kw_only=True)
class TagRecoveries(Dataset):
    """A row for each cohort, or with a ``year`` column, for each cohort and year of recovery."""

    cohort: Ints
    year: Ints | None
    tagged: Floats
    """Pups that bore a tag at the end of their first season (M)."""
    pup_catch: Floats
    """Pups caught in that season (PC)."""
    recaptured: Floats
    """Tags recovered (R)."""
    examined: Floats
    """Seals of the cohort in the catches that were searched for tags (C)."""
    published: Floats
    """An estimate to compare with, or NaN."""

    @classmethod
    def read(cls, table: Table) -> Self:
        table = table.known_as(_SYNONYMS)
        if "cohort" not in table.cells and "year" in table.cells:
            table = table.known_as({"cohort": ["year"]})  # With a row for each, a year is a cohort.
        cohort = table.whole_numbers("cohort")
        recoveries = cls(
            origin=table.origin,
            cohort=cohort,
            year=table.years() if "year" in table.cells else None,
            tagged=_counts(table, "tagged"),
            pup_catch=_counts(table, "pup_catch"),
            recaptured=_counts(table, "recaptured"),
            examined=table.numbers("examined"),
            published=_published(table),
        )
        recoveries._check_rows(table)
        for born in dict.fromkeys(cohort.tolist()):
            recoveries._check_cohort(table, born, np.flatnonzero(cohort == born).tolist())
        return recoveries

    def frame(self) -> pd.DataFrame:
        names = ("cohort", "year", "tagged", "pup_catch", "recaptured", "examined")
        columns = {name: getattr(self, name) for name in names} | {_PUBLISHED: self.published}
        return pd.DataFrame(columns).dropna(axis="columns", how="all")

    def _check_rows(self, table: Table) -> None:
        if self.year is None:
            table.refuse_repeats("cohort", self.cohort.tolist())
        else:
            pairs = zip(self.year, self.cohort, strict=True)
            table.refuse_repeats("year", [f"{year} for cohort {born}" for year, born in pairs])
            for row in np.flatnonzero(self.year <= self.cohort).tolist():
                raise table.error(
                    row,
                    "year",
                    f"{self.year[row]} is not after the cohort's birth in {self.cohort[row]}. "
                    "Remove the row, and take the first season's recoveries off 'tagged'.",
                )
        for row in np.flatnonzero(self.recaptured > self.examined).tolist():
            raise table.error(
                row,
                "recaptured",
                f"cohort {self.cohort[row]} has more recaptures ({self.recaptured[row]:,.0f}) than "
                f"seals examined ({self.examined[row]:,.10g}). Correct one of the two.",
            )

    def _check_cohort(self, table: Table, born: int, rows: list[int]) -> None:
        first, recaptured = rows[0], self.recaptured[rows].sum()
        for column, values in (("tagged", self.tagged), ("pup_catch", self.pup_catch)):
            for row in (row for row in rows if values[row] != values[first]):
                raise table.error(
                    row,
                    column,
                    f"cohort {born} has {values[row]:,.10g} here, and {values[first]:,.10g} in row "
                    f"{table.lines[first]}. Give the same number in each of its rows.",
                )
        if not recaptured:
            raise table.error(
                first,
                "recaptured",
                f"cohort {born} has no recaptures, so its pups cannot be estimated. Leave it out "
                "until a tag is recovered.",
            )
        if recaptured > self.tagged[first]:
            raise table.error(
                rows[int(np.argmax(self.recaptured[rows].cumsum() > self.tagged[first]))],
                "recaptured",
                f"cohort {born} has more recaptures ({recaptured:,.0f}) than tags "
                f"({self.tagged[first]:,.0f}). Correct one of the two.",
            )


def _counts(table: Table, column: str) -> Floats:
    counts = table.numbers(column, merged=column != "recaptured")
    for row in np.flatnonzero(counts % 1).tolist():
        problem = f"{table.text(column)[row]} is not a whole number. Write one such as 1301."
        raise table.error(row, column, problem)
    return counts


def _published(table: Table) -> Floats:
    if _PUBLISHED not in table.cells:
        return np.full(len(table.lines), np.nan)
    return table.numbers(_PUBLISHED, positive=True, gaps=True)
