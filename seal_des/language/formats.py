"""Numbers, dates and lists as a reader of the language in use would write them."""

import datetime
import math
from collections.abc import Iterable

from babel import dates, lists, numbers

from seal_des.language.current import locale
from seal_des.language.sentences import _, ngettext, pgettext

_MONTHS = list(dates.get_month_names("abbreviated", locale="en").values())
_ANY_YEAR = 2001  # Like a seal year, it has no leap day.


def number(value: float, places: int | None = 0, *, signed: bool = False) -> str:
    """``1,234.50``, with that many decimal places. ``None`` shows up to six significant figures."""
    if not math.isfinite(value):
        return str(value)
    rounded = (float(f"{value:g}") if places is None else round(float(value), places)) + 0.0
    digits = "#,##0." + "0" * places if places else "#,##0"
    pattern = f"+{digits};-{digits}" if signed else digits
    return numbers.format_decimal(rounded, pattern, locale(), places is not None)


def significant(value: float, figures: int) -> str:
    """``0.057``, to that many significant figures."""
    return number(float(f"{value:.{figures}g}"), None)


def percentage(share: float, places: int | None = 0, *, signed: bool = False) -> str:
    """``12.5%``, with that many decimal places."""
    suffix = locale().percent_formats[None].suffix[0]
    return number(100 * share, places, signed=signed) + suffix


def percent(share: float) -> str:
    """A percentage with a decimal place only where it is small, or nearly the whole."""
    if 0 < abs(share) < 0.0005:
        return _("under {share}", share=percentage(0.001, 1))
    return percentage(share, 1 if 0 < abs(share) < 0.1 or 0.99 < share < 1 else 0)


def chance(share: float) -> str:
    """No number of replicates shows that something is certain."""
    if share > 0.99:
        return _("over {share}", share=percentage(0.99))
    return _("under {share}", share=percentage(0.01)) if share < 0.01 else percentage(share)


def seals(count: float) -> str:
    """``5.82 million`` or ``986,000``: three significant figures, which is all that is known."""
    rounded = float(f"{count:.3g}")
    if abs(rounded) < 1e6 or not math.isfinite(rounded):
        return number(rounded)
    millions = number(rounded / 1e6, 2 if abs(rounded) < 1e7 else 1)
    return ngettext(
        "{number} million", "{number} million", int(abs(rounded) / 1e6), number=millions
    )


def years(count: float) -> str:
    """``1 year`` or ``2.5 years``."""
    return ngettext("{number} year", "{number} years", count, number=number(count, None))


def compact(value: float) -> str:
    """``250k`` or ``1.5M``, for an axis."""
    if abs(value) >= 1e6:
        return pgettext("millions", "{number}M", number=number(value / 1e6, None))
    if abs(value) >= 1e3:
        return pgettext("thousands", "{number}k", number=number(value / 1e3, None))
    return number(value, None)


def day(date: object) -> str:
    """A scenario's date, such as ``Mar 28``. Any other text is returned as it is."""
    if (parsed := _parsed(date)) is None:
        return str(date)
    if parsed.day == 1:
        return pgettext("first day of a month", "{month} 1", month=month(date))
    return dates.format_skeleton("MMMd", parsed, locale=locale())


def month(date: object) -> str:
    """The short name of the month of a scenario's date."""
    parsed = _parsed(date)
    return dates.format_date(parsed, "MMM", locale()) if parsed else str(date)


def listed(items: Iterable[object]) -> str:
    """``a, b and c``."""
    *most, last = [str(item) for item in items] or [_("none")]
    return lists.format_list([", ".join(most), last] if most else [last], locale=locale())


def _parsed(date: object) -> datetime.date | None:
    name, _space, day_of_month = str(date).partition(" ")
    try:
        return datetime.date(_ANY_YEAR, _MONTHS.index(name) + 1, int(day_of_month))
    except ValueError:
        return None
