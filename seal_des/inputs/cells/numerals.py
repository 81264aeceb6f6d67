"""Numbers as they are written in English and in French."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import cached_property
from itertools import chain

import attrs

from seal_des.errors import InputError

BLANK = frozenset({"", "-", "--", "\u2013", "\u2014", "."})
MISSING = BLANK | {
    *("na", "n/a", "#n/a", "n.a.", "<na>", "nan", "null", "missing"),
    *("nd", "n.d.", "n/d", "s.o.", "s/o", "manquant"),
}
"""What people write, in lower case, for a value that they do not have."""

_ERROR = re.compile(r"#N/[AD]|#[A-ZÉ/0_]+[!?]|#{3,}|Err ?:[0-9]{3}")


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


def disagrees(cell: str, expected: float) -> bool:
    """Whether a number is further from this than rounding explains. It may be a percentage."""
    values = [value / scale for value in readings(cell).values() for scale in (1, 100)]
    close = (math.isclose(value, expected, rel_tol=0.01, abs_tol=0.0051) for value in values)
    return bool(values) and not math.isnan(expected) and not any(close)


def is_error(cell: str) -> bool:
    """Whether this is a spreadsheet's error, such as ``#REF!``."""
    return bool(_ERROR.fullmatch(cell))


def is_fault(cell: str) -> bool:
    """Whether a value should be here, but an error or a bare formula is in its place."""
    return is_error(cell) or bool(re.match(r"=(?!=)", cell))


def is_value(cell: str) -> bool:
    """A number, or a fault in place of one."""
    return is_number(cell) or is_fault(cell)


@attrs.frozen(slots=False)
class Notation:
    """How one column writes its numbers. ``1,234`` is read only where other cells settle it."""

    column: Collection[str]
    table: Iterable[Collection[str]]
    stated: str | None
    """The decimal mark, if the user has given it."""
    comma_separated: bool

    def share(self, cell: str) -> float:
        """A value up to 1, which can have no thousands."""
        return min(self._readings(cell).values())

    def count(self, cell: str) -> float:
        values = self._readings(cell)
        if "%" in cell:
            raise InputError(f"{cell} is a percentage. Write a number.")
        if len(set(values.values())) == 1:
            return min(values.values())
        own, other = (",", ".") if "," in cell else (".", ",")
        if self._column_mark:
            return values[self._column_mark]
        if own == "." and self.comma_separated:
            return values[own]
        # A fraction in another column is too little to turn this one's thousands into fractions.
        if self._table_mark == other:
            return values[other]
        whole = cell.replace(own, "")
        raise InputError(
            f"'{cell}' is ambiguous: it could be {whole} or {values[own]:g}. Write it with no "
            f'thousands separator, or state the decimal mark in the scenario: decimal = "{other}" '
            f"reads {whole}."
        )

    def _readings(self, cell: str) -> dict[str, float]:
        if not cell:
            raise InputError("the cell is empty. Write its value.")
        if is_error(cell):
            raise InputError(f"the cell holds the error {cell}. Correct it in the spreadsheet.")
        if is_fault(cell):
            raise InputError(
                f"the formula '{cell[:40]}' has no saved value. Open the file in a spreadsheet "
                "and save it again, or write the value."
            )
        values = {mark: v for mark, v in readings(cell).items() if self.stated in (None, mark)}
        if not values:
            mark = f" with the decimal mark '{self.stated}'" if self.stated else ""
            raise InputError(f"'{cell[:40]}' is not a number{mark}. Write one.")
        return values

    @cached_property
    def _column_mark(self) -> str | None:
        return _decimal_mark(self.column)

    @cached_property
    def _table_mark(self) -> str | None:
        return _decimal_mark(chain.from_iterable(self.table))


def _decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that these cells show to be theirs, if they show one and only one."""
    marked = (readings(cell) for cell in set(cells) if "." in cell or "," in cell)
    shown = {mark for values in marked if len(values) == 1 for mark in values}
    return shown.pop() if len(shown) == 1 else None
