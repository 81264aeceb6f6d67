"""Dates of break-up, by year and region."""

import re
from collections.abc import Mapping
from typing import Self

import attrs
import pandas as pd

from seal_des.errors import InputError
from seal_des.inputs.cells.dates import day_of_year, name_of_day
from seal_des.inputs.cells.grid import NotThisTable
from seal_des.inputs.cells.headers import name_of
from seal_des.inputs.cells.reshaping import years_down
from seal_des.inputs.cells.table import Table
from seal_des.inputs.tables.dataset import Dataset

_LONG = {"region": ("région", "area", "zone"), "break_up": ("date", "breakup_date", "day", "doy")}
_REMARKS = {"note", "notes", "comment", "comments", "source", "remarks", "remarques"}
_MISSING = {"", "na", "n/a", "nan", "nd", "-"}


@attrs.frozen(eq=False, kw_only=True)
class IceDates(Dataset):
    """A column of dates for each region, or the columns ``year``, ``region`` and ``break_up``.

    A date is written ``Mar 14`` or ``2010-03-14``, or as its day of the year. An empty cell leaves
    that year's date to the settings.
    """

    days: Mapping[tuple[int, str], int]
    """By year and region, the days since 1 January. Regions are in lower case."""

    @classmethod
    def read(cls, table: Table) -> Self:
        table = years_down(table)
        if "region" in table.known_as({"region": _LONG["region"]}).cells:
            table = table.known_as(_LONG)
            keys = list(
                zip(table.years().tolist(), map(name_of, table.text("region")), strict=True)
            )
            table.refuse_repeats("year", keys)
            cells = {key: (row, "break_up") for row, key in enumerate(keys)}
        else:
            table = table.by_year()
            cells = {
                (year, region): (row, region)
                for row, year in enumerate(table.years().tolist())
                for region in sorted(table.cells.keys() - {"year", "", *_REMARKS})
            }
        days = {key: _day(table, *place) for key, place in sorted(cells.items())}
        if not (given := {key: day for key, day in days.items() if day is not None}):
            raise NotThisTable(f"{table.origin}: there are no dates beside the years. Add some.")
        return cls(origin=table.origin, days=given)

    def frame(self) -> pd.DataFrame:
        rows = [(year, region, name_of_day(day)) for (year, region), day in self.days.items()]
        return pd.DataFrame(rows, columns=["year", "region", "break_up"])

    @property
    def regions(self) -> list[str]:
        return sorted({region for _, region in self.days})

    def day(self, year: int, region: str) -> int | None:
        """The days from 1 January to a region's break-up, if the table gives it."""
        return self.days.get((year, name_of(region)))


def _day(table: Table, row: int, column: str) -> int | None:
    cell = table.text(column)[row].strip()
    if cell.casefold() in _MISSING:
        return None
    if re.fullmatch(r"[0-9]{1,3}([.,]0*)?", cell):
        if not 1 <= (number := int(re.split("[.,]", cell)[0])) <= 365:
            raise table.error(row, column, "this is not a day of the year. Give 1 to 365.")
        return number - 1
    if iso := re.match(r"[0-9]{4}[-/](0?[1-9]|1[0-2])[-/]([0-9]{1,2})(?![0-9])", cell):
        cell = f"{name_of_day(31 * int(iso[1]) - 20)[:3]} {iso[2]}"
    cell = re.sub(r"\b[0-9]{4}\b", "", cell)
    try:
        return day_of_year("Feb 28" if re.search(r"(?i)29\W*f[eé]|feb\w*\W*29", cell) else cell)
    except InputError:
        problem = 'this is not a date. Write it as "Mar 14" or 2010-03-14, or as a day of the year.'
        raise table.error(row, column, problem) from None
