"""A row of cells, and whether it is data, a comment, a total or a remark."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from seal_des.inputs import limits
from seal_des.inputs.cells.dates import names_a_day
from seal_des.inputs.cells.headers import is_total, is_year, name_of
from seal_des.inputs.cells.numerals import MISSING, Stored, is_error, is_fault, is_number, is_value
from seal_des.inputs.cells.reading import Reading, spans
from seal_des.language import Message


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


def is_like_data(row: Row) -> bool:
    """Whether any cell so much as begins like a number, or is a date, or an error."""
    like_numbers = any(cell[:1].isdigit() or is_fault(cell) for cell in row.cells)
    return like_numbers or row.has_numbers or any(map(names_a_day, row.cells[1:]))


def has_values(row: Row) -> bool:
    """Whether a row has errors, or numbers that cannot be headers as ages and years can."""
    names = [name_of(cell) for cell in row.cells if is_number(cell)]
    heads = all(is_year(n) or (n.isdecimal() and int(n) <= limits.AGE) for n in names)
    return not heads or any(map(is_fault, row.cells))


def is_comment(row: Row) -> bool:
    return row.cells[0].startswith("#") and not _is_lost(row)


def is_idle(row: Row) -> bool:
    """A comment, or a row in which every value is marked as missing."""
    missing = all(cell.lower() in MISSING for cell in row.cells)
    return (missing and not any(map(is_error, row.cells))) or is_comment(row)


def _is_lost(row: Row) -> bool:
    """Whether a row begins with an error. Hashes with nothing beside them are a ruled line."""
    return is_error(row.cells[0]) and bool("".join(row.cells).strip("#"))


def _is_summary(row: Row) -> bool:
    names = map(name_of, row.filled)
    return any(is_total(name) or name in ("average", "mean", "moyenne") for name in names)


def is_footer(body: Sequence[Row], key: int) -> bool:
    """Whether the last row is one of totals, or a remark."""
    row = body[-1]
    label = "".join(row.cells[key : key + 1])
    if label[:1].isdigit() or is_fault(label):
        return False
    if _is_summary(row):  # With no year, it may be the last of each year's own totals.
        place = row.cells.index(row.filled[0])
        earlier = (other.cells[place : place + 1] for other in body[-2::-1])
        return bool(label) or [row.filled[0]] not in earlier
    remark = re.match(r"\*|(sources?|notes?|remarques?)\b", row.filled[0], re.IGNORECASE)
    return bool(remark) or not is_like_data(row)


def account_for(passed: list[Row], data_begin: int, reading: Reading) -> None:
    """Name the rows that were passed over. A title may hold one number, such as its date."""
    unread = [
        row.line
        for row in passed
        if sum(map(is_value, row.cells)) > (row.line < data_begin)
        and not (is_comment(row) or _is_summary(row))
        and not all(is_year(name_of(cell)) for cell in row.cells if is_number(cell))
    ]
    if unread:
        reading.warnings.append(
            Message(
                "Rows outside the table hold numbers that were not read: {unread}. If they are "
                "data, put them under the header like the others. If not, begin each with #.",
                unread=spans(unread),
            )
        )
    if passed:
        shown = [f"{row.line} ('{row.filled[0][:40]}')" for row in passed[:8]]
        shown += [spans(row.line for row in passed[8:])] * (len(passed) > 8)
        reading.notes.append(
            Message("Not read as data: rows {rows}.", rows=", ".join(shown))
            if len(passed) > 1
            else Message("Not read as data: row {row}.", row=shown[0])
        )
