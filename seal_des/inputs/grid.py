"""Rows of cells, and where among them the table lies."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import attrs

from seal_des.errors import InputError
from seal_des.inputs import limits
from seal_des.inputs.headers import is_total, name_of, speaks_of_thousands
from seal_des.inputs.numerals import Stored, is_number

TOP = 100
"""The header is sought among this many rows."""


class NotThisTable(InputError):
    """A table or column is absent, so this sheet may well hold something else."""


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def has_numbers(self) -> bool:
        return any(map(is_number, self.cells))


def tidy_rows(rows: Iterable[tuple[int, Sequence[str]]], origin: str) -> list[Row]:
    """The rows that are not blank, with their cells trimmed."""
    kept: list[tuple[int, Sequence[str]]] = []
    width = 0
    for line, cells in rows:
        if any(cells):
            width = max(width, len(cells))
            limits.check_size(origin, len(kept) + 1, width)
            kept.append((line, cells))
    tidied = (Row(line, [_tidy(cell) for cell in cells]) for line, cells in kept)
    return [row for row in tidied if row.filled]


def _tidy(cell: str) -> str:
    if isinstance(cell, Stored):
        return cell
    visible = re.sub(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f\u200b\ufeff]", "", cell)
    # An apostrophe is how a spreadsheet, and seal-des, keep text from becoming a formula.
    return re.sub(r"^'+(?=[=+@-])", "", " ".join(unicodedata.normalize("NFC", visible).split()))


def header_among(rows: Sequence[Row], keys: Collection[str]) -> tuple[int, bool]:
    """The place of the likeliest header, and whether it names one of the key columns."""
    top = rows[:TOP]
    usual = Counter(len(row.cells) for row in rows[: 2 * TOP][::-1]).most_common(1)[0][0]
    full = Counter(len(row.filled) for row in rows[: 2 * TOP][::-1]).most_common(1)[0][0]
    keyed = [
        place
        for place, row in enumerate(top)
        if len(row.filled) > 1 and any(name_of(cell) in keys for cell in row.cells)
    ]

    def likelihood(place: int) -> tuple[bool, int, bool]:
        row, above_data = top[place], any(row.has_numbers for row in rows[place + 1 : place + 2])
        return len(row.cells) == usual, len(row.filled), above_data

    if keyed:
        return max(keyed, key=likelihood), True
    wide = (place for place, row in enumerate(top) if len(row.filled) >= max(full - 1, 2))
    return next(wide, 0), False


@attrs.frozen
class Grid:
    """The rows of one file or sheet. ``separator`` is ``None`` in a workbook."""

    origin: str
    rows: list[Row]
    separator: str | None = None

    def has_header(self, keys: Collection[str]) -> bool:
        return bool(self.rows) and header_among(self.rows, keys)[1]

    def table(self, keys: Collection[str]) -> tuple[list[str], list[Row], list[str]]:
        """The headers, the rows of data at the same width, and notes of what was passed over."""
        if len(self.rows) < 2:
            raise self._empty()
        place, _ = header_among(self.rows, keys)
        above, header, below = self.rows[:place], self.rows[place], self.rows[place + 1 :]
        key = next((i for i, cell in enumerate(header.cells) if name_of(cell) in keys), 0)
        body = [row for row in below if row.cells != header.cells and not _is_comment(row)]
        units = [body.pop(0)] if len(body) > 1 and not _has_digit_first(body[0]) else []
        while body and _is_footer(body[-1], key):
            body.pop()
        if not body:
            raise self._empty()
        lines = {row.line for row in body}
        passed = [*above, *(row for row in below if row.line not in lines)]
        for row in (*passed, header):
            self._refuse_thousands(row)
        heads = _with_groups(header.cells, above)
        for row in units:
            for column, unit in enumerate(row.cells[: len(heads)]):
                heads[column] += " (%)" if "%" in unit else ""
        return heads, self._squared(body, len(heads)), _passed_over(passed)

    def _empty(self) -> InputError:
        return NotThisTable(f"{self.origin}: there are no rows of data. Give a header, then rows.")

    def _refuse_thousands(self, row: Row) -> None:
        for cell in filter(speaks_of_thousands, row.cells):
            raise InputError(
                f"{self.origin}, row {row.line}: '{cell[:60]}' says that counts are scaled. Give "
                "them in seals, not thousands, and take those words out."
            )

    def _squared(self, body: list[Row], width: int) -> list[Row]:
        """A row may end early or late only where no number can have slipped a column."""
        lengths = {len(row.cells) for row in body}
        numeric = [
            column
            for column in range(min(lengths), width)
            if any(any(map(is_number, row.cells[column : column + 1])) for row in body)
        ]
        for row in body:
            short = bool(numeric) and len(row.cells) <= numeric[-1]
            uneven = self.separator == "," and len(lengths) > 1 and len(row.cells) > width
            if short or uneven or any(row.cells[width:]):
                raise InputError(
                    f"{self.origin}, row {row.line}: {len(row.cells)} cells stand under {width} "
                    "headers. Give one cell for each column, with no separator inside a number."
                )
        return [Row(row.line, (row.cells + [""] * width)[:width]) for row in body]


def _has_digit_first(row: Row) -> bool:
    """Whether any cell so much as begins like a number."""
    return any(cell[:1].isdigit() for cell in row.cells) or row.has_numbers


def _is_comment(row: Row) -> bool:
    """A row that begins with ``#``, unless that is a spreadsheet's error, such as ``#REF!``."""
    return row.cells[0].startswith("#") and not re.fullmatch(r"#N/A|#[A-Z/0]+[!?]", row.cells[0])


def _is_footer(row: Row, key: int) -> bool:
    """A row of totals, or a remark, under the data."""
    if any(cell[:1].isdigit() for cell in row.cells[key : key + 1]):
        return False
    names = [name_of(cell) for cell in row.filled]
    summed = any(is_total(name) or name in ("average", "moyenne") for name in names)
    remark = re.match(r"\*|(sources?|notes?|remarques?)\b", row.filled[0], re.IGNORECASE)
    return summed or bool(remark) or not _has_digit_first(row)


def _with_groups(heads: list[str], above: list[Row]) -> list[str]:
    """Headers that repeat, such as N and SE, take the name of the group written above them."""
    filled = [head for head in heads if head]
    if len(set(filled)) == len(filled) or not above or len(above[-1].filled) < 2:
        return list(heads)
    group, joined = "", []
    for head, over in zip(heads, above[-1].cells + [""] * len(heads), strict=False):
        group = over or group
        joined.append(f"{group} {head}".strip() if filled.count(head) > 1 else head)
    return joined


def _passed_over(rows: list[Row]) -> list[str]:
    if not rows:
        return []
    shown = [f"{row.line} ('{row.filled[0][:40]}')" for row in rows[:8]]
    more = f" and {len(rows) - 8} more" if len(rows) > 8 else ""
    return [f"Not read as data: row{'s' * (len(rows) > 1)} {', '.join(shown)}{more}."]
