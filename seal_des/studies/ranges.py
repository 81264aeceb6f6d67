"""Ranges of dates or numbers, written as ``"Mar 5 to Apr 16 by 7"``."""

import re
from decimal import Decimal

from seal_des.errors import InputError
from seal_des.scenario.settings.dates import YEAR, Date

MOST_VALUES = 1000
_RANGE = re.compile(r"\s*(.+?)\s+to\s+(.+?)(?:\s+by\s+(.+?)(?:\s*days?)?)?\s*", re.IGNORECASE)
_WEEK = "7"


def is_range(text: object) -> bool:
    return isinstance(text, str) and bool(_RANGE.fullmatch(text))


def expand(text: str, start: Date) -> list[str] | list[int] | list[float]:
    """The values from the first on, in steps, as far as the last. Dates step by a week if not told.

    ``start`` is the day on which the seal year begins.
    """
    parts = _RANGE.fullmatch(text)
    assert parts
    first, last, step = parts.groups()
    if re.search("[a-z]{3}", first, re.IGNORECASE):
        return _dates(Date.parse(first), Date.parse(last), _number(step or _WEEK), start)
    if step is None:
        raise InputError(f"'{text}' has no step. Add one, as in \"0.7 to 1 by 0.1\".")
    values = _stepped(_number(first), _number(last), _number(step))
    if all(value == int(value) for value in values):
        return [int(value) for value in values]
    return [float(value) for value in values]


def _dates(first: Date, last: Date, step: Decimal, start: Date) -> list[str]:
    if first.landmark or last.landmark or step != int(step):
        raise InputError('dates go by whole days. Write a range such as "Mar 5 to Apr 16 by 7".')
    days = int((last.day - first.day) % YEAR)
    if last.moment(start) < first.moment(start) and days > YEAR / 2:
        raise InputError(f"{last} comes before {first}. Put the earlier date first.")
    return [str(first.plus(int(day))) for day in _stepped(Decimal(0), Decimal(days), step)]


def _stepped(first: Decimal, last: Decimal, step: Decimal) -> list[Decimal]:
    if step <= 0 or last < first:
        raise InputError("a range goes upward. Put the least first, and give a step above 0.")
    if last - first >= MOST_VALUES * step:
        raise InputError(f"the range has over {MOST_VALUES:,} values. Take a longer step.")
    return [first + n * step for n in range(int((last - first) / step) + 1)]


def _number(text: str) -> Decimal:
    """Decimal, so that steps of 0.1 land on 0.3."""
    try:
        if abs(number := Decimal(text)) < Decimal("1e15"):
            return number
    except ArithmeticError:
        pass
    raise InputError(f"'{text}' is not a number for a range. Write one such as 0.5 or 250000.")
