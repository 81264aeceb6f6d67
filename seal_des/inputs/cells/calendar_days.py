"""A column of dates, each of which belongs to a year, in whatever way it is written."""

import calendar
import datetime
import re
from collections.abc import Sequence
from typing import NamedTuple

from seal_des.errors import InputError
from seal_des.inputs.cells.dates import date_of_serial, day_of_year, parts_of_date
from seal_des.inputs.cells.neighbours import is_code
from seal_des.inputs.cells.numerals import MISSING, readings
from seal_des.inputs.cells.table import Table
from seal_des.language import Message

_HOW = 'Write it as "Mar 14" or 2010-03-14, or as a day of the year.'
_ORDERS = ("dmy", "mdy", "ymd")


class Dated(NamedTuple):
    """A cell, and the year in which its date should fall."""

    row: int
    column: str
    year: int


class _Day(NamedTuple):
    day: int
    """From 1 January, in a year of 365 days."""
    year: int | None


def days_in(table: Table, cells: Sequence[Dated]) -> dict[Dated, int]:
    """The days from 1 January to each date that is given. 29 February counts as the 28th."""
    ways = {cell: _ways(table, cell) for cell in cells if _text(table, cell).lower() not in MISSING}
    written = [{way.year for way in each.values() if way.year} for each in ways.values()]
    astray = [cell for cell, years in zip(ways, written, strict=True) if cell.year not in years]
    if len({cell.year for cell in astray}) > 2 and (years := set.intersection(*written)):
        # A spreadsheet adds the present year to a date that is typed without one.
        year = max(years)
        table.note(
            Message("Every date is in {year}, so each was taken in its row's year.", year=year)
        )
        ways = {c: {o: d for o, d in each.items() if d.year == year} for c, each in ways.items()}
    else:
        ways = {cell: _in_its_year(table, cell, each) for cell, each in ways.items()}
    columns = {cell.column for cell in ways}
    orders = {c: _orders(table, {k: v for k, v in ways.items() if k.column == c}) for c in columns}
    shared = set(_ORDERS).intersection(*orders.values())
    days = {}
    for cell, each in ways.items():
        possible = {"", *(shared or orders[cell.column])}
        day, *others = {way.day for order, way in each.items() if order in possible}
        if others:
            problem = "no date here shows whether the day or the month comes first."
            raise _error(table, cell, f"is ambiguous: {problem} {_HOW}")
        days[cell] = day
    return days


def _orders(table: Table, ways: dict[Dated, dict[str, _Day]]) -> set[str]:
    """The orders of day, month and year that suit every date of a column."""
    orders = set(_ORDERS)
    for cell, each in ways.items():
        if "" not in each and not (orders := orders & each.keys()):
            raise _error(table, cell, f"is not in the order of the dates before it. {_HOW}")
    return orders


def _in_its_year(table: Table, cell: Dated, ways: dict[str, _Day]) -> dict[str, _Day]:
    if right := {order: way for order, way in ways.items() if way.year in (None, cell.year)}:
        return right
    problem = (
        f"is not in {cell.year}. Correct the date or the year, or write the date with no year."
    )
    raise _error(table, cell, problem)


def _ways(table: Table, cell: Dated) -> dict[str, _Day]:
    """What a cell means in each order that makes it a date. With no doubt, the order is empty."""
    text = date_of_serial(_text(table, cell))
    if (numbers := readings(text)) and not re.fullmatch(
        r"[0-9]{8}|[0-9]{1,2}\.(0[1-9]|1[0-2])", text
    ):
        number = min(numbers.values())
        if not 1 <= number <= 365 + calendar.isleap(cell.year):
            fix = "For no date, write NA." if is_code(number) else "Give 1 to 365."
            raise _error(table, cell, f"is not a day of the year. {fix}")
        day = int(number + 0.5) - 1
        return {"": _Day(day - (calendar.isleap(cell.year) and day >= 59), None)}
    parts = parts_of_date(text)
    ways = {order: way for order in _ORDERS if (way := _day(parts, order, cell.year))}
    if not ways:
        raise _error(table, cell, f"is not a date. {_HOW}")
    spelt = not "".join(parts).isdigit() or len(parts[0]) == 4
    return {"": next(iter(ways.values()))} if spelt and len(set(ways.values())) == 1 else ways


def _day(parts: Sequence[str], order: str, near: int) -> _Day | None:
    letters = order if len(parts) == 3 else order.replace("y", "")
    if len(parts) != len(letters):
        return None
    named = dict(zip(letters, parts, strict=True))
    day, month, year = named["d"], named["m"], named.get("y")
    if not (day + (year or "")).isdigit() or len(day) > 2 or len(year or "00") not in (2, 4):
        return None
    try:
        first = (
            datetime.date(2001, int(month), 1).timetuple().tm_yday - 1
            if month.isdigit()
            else day_of_year(f"{month} 1")
        )
        date = datetime.date(2001, 1, 1) + datetime.timedelta(first)
        date = date.replace(day=28 if (date.month, int(day)) == (2, 29) else int(day))
    except (InputError, ValueError):
        return None
    if year is None:
        return _Day(first + date.day - 1, None)
    full = int(year) if len(year) == 4 else near + (int(year) - near + 50) % 100 - 50
    return _Day(first + date.day - 1, full)


def _text(table: Table, cell: Dated) -> str:
    return table.text(cell.column)[cell.row]


def _error(table: Table, cell: Dated, problem: str) -> InputError:
    return table.error(cell.row, cell.column, f"'{_text(table, cell)[:40]}' {problem}")
