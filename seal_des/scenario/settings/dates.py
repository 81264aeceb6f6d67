"""Dates, and their place in a seal year of 365 days.

A moment is a number of days since the seal year began. An event on a date happens at noon, and
a window runs from the start of its first day to the end of its last.
"""

import datetime
import math
from typing import Self

import attrs

from seal_des.errors import InputError
from seal_des.inputs.cells.dates import day_of_year, name_of_day

YEAR = 365.0
_NEW_YEAR = datetime.date(2001, 1, 1)  # Of a year with no 29 February.
_LANDMARKS = {"start": 0.0, "mid-year": YEAR / 2}


@attrs.frozen
class Date:
    """A day of the calendar, counted from 1 January, or else a landmark of the seal year."""

    day: int = 0
    landmark: str = ""

    @classmethod
    def parse(cls, text: object) -> Self:
        """Read ``"Mar 28"``, ``"28 March"``, ``"28 mars"``, ``"start"`` or ``"mid-year"``."""
        if isinstance(text, cls):
            return text
        words = str(text).strip().lower()
        if words in _LANDMARKS:
            return cls(landmark=words)
        return cls(day_of_year(text))

    def moment(self, start: "Date") -> float:
        """When this falls in a seal year that begins on ``start``."""
        return _LANDMARKS[self.landmark] if self.landmark else (self.day - start.day) % YEAR + 0.5

    def plus(self, days: float) -> "Date":
        """The date so many days after this one began."""
        return Date(int((self.day + math.floor(days)) % YEAR))

    def in_seal_year(self, year: int, start: "Date") -> datetime.date:
        """The calendar date of this day in the seal year that begins on ``start`` of ``year``."""
        day = _NEW_YEAR + datetime.timedelta(self.day)
        return day.replace(year=year + (self.day < start.day))

    def __str__(self) -> str:
        return self.landmark or name_of_day(self.day)


@attrs.frozen
class Window:
    """A stretch of the seal year, between two moments."""

    begins: float
    ends: float

    @classmethod
    def of(cls, opens: Date, closes: Date, start: Date) -> Self:
        return cls(math.floor(opens.moment(start)), math.floor(closes.moment(start)) + 1)

    @property
    def days(self) -> float:
        return self.ends - self.begins

    @property
    def middle(self) -> float:
        return (self.begins + self.ends) / 2


def calendar_date(when: object) -> datetime.date:
    """A date from itself, or from text such as ``"2030-07-20"``."""
    try:
        date = (
            when if isinstance(when, datetime.date) else datetime.datetime.fromisoformat(str(when))
        )
    except ValueError:
        raise InputError(
            f"'{when}' is not a calendar date. Write the year, month and day, as in \"2030-07-20\"."
        ) from None
    return datetime.date(date.year, date.month, date.day)


def seal_year_and_day(when: object, start: Date) -> tuple[int, Date]:
    """The seal year in which a calendar date falls, and its day. 29 February counts as the 28th."""
    date = calendar_date(when)
    day = min(date.day, 28) if date.month == 2 else date.day
    found = Date((_NEW_YEAR.replace(month=date.month, day=day) - _NEW_YEAR).days)
    return date.year - (found.day < start.day), found
