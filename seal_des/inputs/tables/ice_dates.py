"""Dates of break-up, by year and region."""

from collections.abc import Mapping
from typing import Self

import attrs
import pandas as pd

from seal_des.inputs.cells.calendar_days import Dated, days_in
from seal_des.inputs.cells.dates import name_of_day
from seal_des.inputs.cells.grid import NotThisTable
from seal_des.inputs.cells.headers import name_of
from seal_des.inputs.cells.reshaping import years_down
from seal_des.inputs.cells.table import Table
from seal_des.inputs.tables.dataset import Dataset

_LONG = {
    "region": ("région", "area", "zone"),
    "break_up": ("date", "breakup_date", "day", "doy", "debacle", "jour", "value"),
}
_REMARKS = {"note", "notes", "comment", "comments", "source", "remarks", "remarques"}


@attrs.frozen(eq=False, kw_only=True)
class IceDates(Dataset):
    """A column of dates for each region, or the columns ``year``, ``region`` and ``break_up``.

    An empty cell leaves that year's date to the settings.
    """

    days: Mapping[tuple[int, str], int]
    """By year and region, the days since 1 January. Regions are in lower case."""

    @classmethod
    def read(cls, table: Table) -> Self:
        table = years_down(table)
        regions = set(table.known_as({"region": _LONG["region"]}).cells.get("region", ()))
        if len(regions) > 1 or (regions and "break_up" in table.known_as(_LONG).cells):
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
                for region in sorted(table.cells.keys() - {"year", "", "region", "area", *_REMARKS})
            }
        dated = {key: Dated(*place, year=key[0]) for key, place in sorted(cells.items())}
        days = days_in(table, list(dated.values()))
        if not (given := {key: days[cell] for key, cell in dated.items() if cell in days}):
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
