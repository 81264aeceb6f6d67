"""Rows of cells, and where among them the table lies."""

from collections import Counter
from collections.abc import Collection, Sequence

import attrs

from seal_des.errors import InputError
from seal_des.inputs.cells import stacked_headers
from seal_des.inputs.cells.headers import name_of, speaks_of_thousands
from seal_des.inputs.cells.numerals import is_number
from seal_des.inputs.cells.reading import Reading, quoted, spans
from seal_des.inputs.cells.rows import (
    Row,
    account_for,
    has_values,
    is_comment,
    is_footer,
    is_idle,
    is_like_data,
)
from seal_des.language import Message

TOP = 100
"""The header is sought among this many rows."""


class NotThisTable(InputError):
    """A table or column is absent, so this sheet may well hold something else."""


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
    shared: Collection[tuple[int, int]] = ()
    """The line and column of each cell that only repeats the one with which it is merged."""
    hidden_lines: Collection[int] = ()
    hidden_columns: Collection[int] = ()
    other_sheets: Sequence[str] = ()

    def has_header(self, keys: Collection[str]) -> bool:
        return bool(self.rows) and header_among(self.rows, keys)[1]

    def table(self, keys: Collection[str], reading: Reading) -> tuple[list[str], list[Row]]:
        """The headers, and the rows of data at the same width. Other rows are noted as unread."""
        if len(self.rows) < 2:
            raise self._empty()
        place, _ = header_among(self.rows, keys)
        key = next((i for i, cell in enumerate(self.rows[place].cells) if name_of(cell) in keys), 0)
        heads, header = self._headers(self.rows[place], key, keys)
        below = [row for row in self.rows if row.line > header[-1].line]
        repeats = [row.cells for row in header]
        body = [row for row in below if row.cells not in repeats and not is_idle(row)]
        units = [body.pop(0)] if len(body) > 1 and not is_like_data(body[0]) else []
        while body and is_footer(body, key):
            body.pop()
        if not body:
            raise self._empty()
        lines = {row.line for row in body}
        passed = [row for row in self.rows if row.line not in lines and row not in header]
        for row in (*passed, *header):
            self._refuse_thousands(row)
        for row in units:
            for column, unit in enumerate(row.cells[: len(heads)]):
                heads[column] += " (%)" if "%" in unit else ""
        account_for(passed, body[0].line, reading)
        if hidden := lines.intersection(self.hidden_lines):
            reading.warnings.append(
                Message(
                    "Rows that are hidden in the sheet were read: {hidden}. Show them if they are "
                    "data, or else delete them.",
                    hidden=spans(hidden),
                )
            )
        if len(header) > 1:
            together = spans(row.line for row in header)
            reading.notes.append(
                Message("Rows {together} were read together as the header.", together=together)
            )
        if self.other_sheets:
            reading.notes.append(
                Message("Sheets not read: {other_sheets}.", other_sheets=quoted(self.other_sheets))
            )
        return heads, self._squared(body, len(heads))

    def _headers(self, main: Row, key: int, keys: Collection[str]) -> tuple[list[str], list[Row]]:
        """Each column's header, and the rows that make them up."""
        heads = list(main.cells)
        if self.separator == " ":  # Words do not stand over one another.
            return heads, [main]
        rows = [row for row in self.rows if row is main or not is_comment(row)]
        first = last = rows.index(main)
        while last + 2 < len(rows) and stacked_headers.is_under(heads, rows[last + 1].cells, key):
            if has_values(rows[last + 1]):
                break
            last += 1
            heads = stacked_headers.joined(heads, rows[last].cells, keys)
        while first and stacked_headers.is_over(rows[first - 1].cells, heads, key):
            if has_values(rows[first - 1]):
                break
            first -= 1
            heads = stacked_headers.joined(rows[first].cells, heads, keys)
        return heads, rows[first : last + 1]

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
