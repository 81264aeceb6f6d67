"""Files of numbers typed by hand, whose columns are known by their order."""

import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Self

import attrs

from seal_des.errors import InputError
from seal_des.inputs import limits
from seal_des.inputs.cells.headers import name_of, speaks_of_thousands
from seal_des.inputs.cells.numerals import is_number, is_value
from seal_des.inputs.cells.rows import Row, tidy_rows
from seal_des.inputs.cells.table import Table
from seal_des.inputs.cells.text import read_text

Columns = Mapping[str, Collection[str]]
"""The columns in their usual order, each with the other words that may head it."""


class TypedTable(Table):
    """Its errors name a line, since its user has it open in a text editor."""

    unit = "line"


@attrs.frozen
class TypedFile:
    """``#`` begins a comment anywhere. A header is optional, and may stand in a comment."""

    path: Path
    rows: list[Row]
    above: list[Row]
    """The words of the comments and headers that come before the first row of numbers."""
    comments: Collection[int] = ()
    """The lines of those that are comments."""

    @classmethod
    def read(cls, path: Path) -> Self:
        lines, origin = read_text(path).split("\n"), str(path)
        if len(lines) > limits.LINES:
            limits.check_size(origin, len(lines), 1)
        parts = [(number, *line.partition("#")) for number, line in enumerate(lines, start=1)]
        rows = tidy_rows(((number, _cells(data)) for number, data, _, _ in parts), origin)
        while rows and _is_header(rows[0]):
            rows.pop(0)
        if not rows:
            raise InputError(f"{path}: there is no line of numbers. Add the data.")
        above = []
        for number, data, _, comment in parts[: rows[0].line - 1]:
            if speaks_of_thousands(data):
                raise InputError(
                    f"{path}, line {number}: it says that counts are scaled. Give them in seals, "
                    "not thousands, and take those words out."
                )
            above.append(Row(number, _cells(data) or _cells(comment.strip("#"))))
        return cls(path, rows, above, {number for number, data, _, _ in parts if not _cells(data)})

    @property
    def warnings(self) -> list[str]:
        """A comment may speak of thousands without giving the unit, so it is not refused."""
        return [
            f"{self.path}, line {row.line}: this comment speaks of thousands or millions, but the "
            "numbers were read as single seals. If they are scaled, write them in full."
            for row in self.above
            if speaks_of_thousands(" ".join(row.cells))
        ]

    def table(self, columns: Columns) -> TypedTable:
        """The rows under these columns: in their usual order, unless a header gives another."""
        names = self._order(columns)
        for row in self.rows:
            if len(row.cells) != len(names):
                raise InputError(
                    f"{self.path}, line {row.line}: it should hold {len(names)} values "
                    f"({', '.join(names)}), and holds {len(row.cells)}. Give each one, with no "
                    "space inside a number. Begin a remark with #."
                )
        cells = {name: [row.cells[place] for row in self.rows] for place, name in enumerate(names)}
        # R reads these files, so a point is a decimal mark: 1.000 is never a thousand.
        decimal = None if any("," in cell for row in self.rows for cell in row.cells) else "."
        return TypedTable(str(self.path), cells, [row.line for row in self.rows], decimal=decimal)

    def _order(self, columns: Columns) -> Sequence[str]:
        known = {word: name for name, others in columns.items() for word in (name, *others)}
        for row in reversed(self.above):
            names = [known.get(name_of(cell), "") for cell in row.cells]
            if sorted(names) == sorted(columns):
                return names
            lacking = [name for name in columns if name not in names]
            if len(names) != len(columns) or len(lacking) != names.count(""):
                continue
            usual = all(name in ("", own) for name, own in zip(names, columns, strict=True))
            # A comment that begins otherwise is more likely a sentence than a header.
            if usual or (row.line in self.comments and names[0] != next(iter(columns))):
                continue
            if len(lacking) == 1:
                return [name or lacking[0] for name in names]
            raise InputError(
                f"{self.path}, line {row.line}: the header '{row.cells[names.index('')]}' is not "
                f"known, and the others are out of order. Head the columns {', '.join(columns)}."
            )
        return list(columns)


def _cells(text: str) -> list[str]:
    """Divided by white space or semicolons, or else by commas."""
    cells = re.findall(r"[^\s;]+", text)
    if len(cells) == 1 or all(cell.endswith(",") for cell in cells[:-1]):
        cells = re.findall(r"[^\s,;]+", text)
    return [cell.strip('"') for cell in cells]


def _is_header(row: Row) -> bool:
    """Words. A row with a mistyped first value is still data, and is refused as such."""
    begins_as_data = row.cells[0][:1].isdigit() and name_of(row.cells[0]) != "1+"
    counting = row.cells[1:] == [str(place) for place in range(1, len(row.cells))]
    if len(row.cells) > 2 and counting and not is_number(row.cells[0]):
        return True
    return not begins_as_data and sum(map(is_value, row.cells)) < len(row.cells) / 2
