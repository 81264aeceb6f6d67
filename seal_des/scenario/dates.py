"""Dates, and their place in a seal year of 365 days.

A moment is a number of days since the seal year began. An event on a date happens at noon, and
a window runs from the start of its first day to the end of its last.
"""

import datetime
import math
import re
from typing import Self

import attrs

from seal_des.errors import InputError

YEAR = 365.0
_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
_FRENCH = (
    *("janvier", "fevrier", "mars", "avril", "mai", "juin", "juillet"),
    *("aout", "septembre", "octobre", "novembre", "decembre"),
)
_LANDMARKS = {"start": 0.0, "mid-year": YEAR / 2}
_NEW_YEAR = datetime.date(2001, 1, 1)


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
        words = re.sub(
            r"(?<=[0-9])(st|nd|rd|th|er)\b", "", words.replace("é", "e").replace("û", "u")
        )
        parts = sorted(re.findall(r"[a-z]+|[0-9]+", words))
        if len(parts) == 2 and parts[0].isdigit() and len(parts[1]) >= 3 and parts[1] != "jui":
            for month, (name, french) in enumerate(zip(_MONTHS, _FRENCH, strict=True), start=1):
                if name.lower().startswith(parts[1]) or french.startswith(parts[1]):
                    try:
                        return cls(
                            (_NEW_YEAR.replace(month=month, day=int(parts[0])) - _NEW_YEAR).days
                        )
                    except (ValueError, OverflowError):
                        raise InputError(
                            f"'{text}' is not a date: {name} has no day {parts[0]} in a "
                            "365-day year. Choose a day that it has."
                        ) from None
        raise InputError(f"'{text}' is not a date. Write a month and a day, such as \"Mar 28\".")

    def moment(self, start: "Date") -> float:
        """When this falls in a seal year that begins on ``start``."""
        return _LANDMARKS[self.landmark] if self.landmark else (self.day - start.day) % YEAR + 0.5

    def plus(self, days: float) -> "Date":
        """The date so many days after this one began."""
        return Date(int((self.day + math.floor(days)) % YEAR))

    def __str__(self) -> str:
        date = _NEW_YEAR + datetime.timedelta(self.day)
        return self.landmark or f"{_MONTHS[date.month - 1][:3]} {date.day}"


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
