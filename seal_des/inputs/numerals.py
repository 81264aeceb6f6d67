"""Numbers as they are written in English and in French."""

import math
import re
import unicodedata
from collections.abc import Iterable

MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "nd", "n.d.", "n/d", "s.o.", "-", "."})
"""What people write, in lower case, for a value that they do not have."""


class Stored(str):
    """A number that a workbook holds as a number, so that its decimal mark is not in doubt."""


def _written(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?P<gap>[{thousands} '])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*"
    return re.compile(
        rf"[+-]?(?:(?:{whole})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:e[+-]?\d+)?"
    )


_PATTERNS = {".": _written(".", ","), ",": _written(",", ".")}


def readings(cell: str) -> dict[str, float]:
    """A cell's value under each decimal mark with which it makes a number. ``7%`` is 0.07."""
    if isinstance(cell, Stored):
        return dict.fromkeys(_PATTERNS, float(cell))
    text = unicodedata.normalize("NFKC", cell).lower().replace("\u2212", "-")
    text, scale = (text[:-1].rstrip(), 100) if text.endswith("%") else (text, 1)
    values = {
        mark: float(re.sub(rf"[^\de+{mark}-]", "", text).replace(",", ".")) / scale
        for mark, pattern in _PATTERNS.items()
        if len(text) < 400 and pattern.fullmatch(text)
    }
    return {mark: value for mark, value in values.items() if math.isfinite(value)}


def is_number(cell: str) -> bool:
    return bool(readings(cell))


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that these cells show to be theirs, if they show one and only one."""
    marked = (readings(cell) for cell in set(cells) if "." in cell or "," in cell)
    shown = {mark for values in marked if len(values) == 1 for mark in values}
    return shown.pop() if len(shown) == 1 else None
