"""Days and years, as people write them."""

import datetime
import re
from collections.abc import Sequence

from seal_des.errors import InputError

_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
_FRENCH = (
    *("janvier", "fevrier", "mars", "avril", "mai", "juin", "juillet"),
    *("aout", "septembre", "octobre", "novembre", "decembre"),
)
_NEW_YEAR = datetime.date(2001, 1, 1)


def day_of_year(text: object) -> int:
    """The days from 1 January to ``"Mar 28"``, ``"28 March"`` or ``"28 mars"``."""
    words = str(text).lower().replace("é", "e").replace("û", "u")
    parts = sorted(re.findall(r"[a-z]+|[0-9]+", re.sub(r"(?<=[0-9])(st|nd|rd|th|er)\b", "", words)))
    if len(parts) == 2 and parts[0].isdigit() and len(parts[1]) >= 3 and parts[1] != "jui":
        for month, (name, french) in enumerate(zip(_MONTHS, _FRENCH, strict=True), start=1):
            if name.lower().startswith(parts[1]) or french.startswith(parts[1]):
                try:
                    return (_NEW_YEAR.replace(month=month, day=int(parts[0])) - _NEW_YEAR).days
                except (ValueError, OverflowError):
                    raise InputError(
                        f"'{text}' is not a date: {name} has no day {parts[0]} in a 365-day year. "
                        "Choose a day that it has."
                    ) from None
    raise InputError(f"'{text}' is not a date. Write a month and a day, such as \"Mar 28\".")


def name_of_day(day: int) -> str:
    """The date so many days after 1 January, such as ``"Mar 28"``."""
    date = _NEW_YEAR + datetime.timedelta(day)
    return f"{_MONTHS[date.month - 1][:3]} {date.day}"


def parts_of_date(text: str) -> list[str]:
    """Its numbers and words, without any time of day: ``14-Mar-90`` has three."""
    words = re.sub(
        r"[ t][0-9]{1,2}:[0-9]{2}.*", "", text.lower().replace("é", "e").replace("û", "u")
    )
    words = re.sub(r"(?<=[0-9])(st|nd|rd|th|er)\b", "", words)
    words = re.sub(r"^([12][0-9]{3})([0-9]{2})([0-9]{2})$", r"\1-\2-\3", words)
    return re.findall(r"[a-z]+|[0-9]+", words)


def names_a_day(text: str) -> bool:
    """Whether this is a date that begins with its month, such as ``Mar 14``."""
    parts = parts_of_date(text)
    if len(parts) not in (2, 3) or not "".join(parts[1:]).isdigit() or len(parts[1]) > 2:
        return False
    return len(parts[0]) > 2 and any(m.lower().startswith(parts[0]) for m in _MONTHS + _FRENCH)


_YEAR, _PART = "([12][0-9]{3})", "(?:[0-9]{1,2}|[a-zéû]{3,9})"
_TIME = r"(?:[ T][0-9:.]{4,}Z?)?"
_DATE = re.compile(
    rf"(?:{_YEAR}[-/.]{_PART}[-/.][0-9]{{1,2}}|{_PART}[-/. ]{_PART},?[-/. ]{_YEAR}){_TIME}",
    re.IGNORECASE,
)
_DAY_ZERO = datetime.date(1899, 12, 30)
_YEARS_SHOWN_AS_DATES = {str(_DAY_ZERO + datetime.timedelta(n)): str(n) for n in range(1800, 2200)}


def date_of_serial(cell: str) -> str:
    """A spreadsheet shows an unformatted date as five digits. Any other cell is unchanged."""
    is_serial = re.fullmatch("[1-6][0-9]{4}", cell)
    return str(_DAY_ZERO + datetime.timedelta(int(cell))) if is_serial else cell


def year_of(cell: str) -> str:
    """The year of a date such as ``1990-03-01`` or ``1/3/1990``. Any other cell is unchanged."""
    date = _DATE.fullmatch(cell)
    return (date[1] or date[2]) if date else cell


def years_of(cells: Sequence[str]) -> list[str]:
    """A spreadsheet shows the number 1990, in a cell formatted as a date, as a day in 1905."""
    dates = {cell for cell in cells if year_of(cell) != cell}
    if dates <= _YEARS_SHOWN_AS_DATES.keys():
        return [_YEARS_SHOWN_AS_DATES.get(cell, cell) for cell in cells]
    return list(map(year_of, cells))
