"""Cells under their headers, which can say where a bad cell is. Every reader starts here."""

import math
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import ClassVar, Self

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints
from seal_des.errors import InputError
from seal_des.inputs import limits
from seal_des.inputs.cells import delimited, r_files, workbook
from seal_des.inputs.cells.columns import columns_of
from seal_des.inputs.cells.grid import Grid, NotThisTable
from seal_des.inputs.cells.headers import KEYS, LOOSE, age_in, name_of, squashed
from seal_des.inputs.cells.neighbours import codes_among, is_code
from seal_des.inputs.cells.numerals import (
    MISSING,
    Notation,
    disagrees,
    is_error,
    is_number,
    is_value,
)
from seal_des.inputs.cells.reading import Reading, spans
from seal_des.inputs.cells.source import Hints
from seal_des.inputs.cells.text import decode, read_bytes
from seal_des.language import Message

_ANY = 1e12
"""The most that a count can be."""


@attrs.frozen
class Table:
    """Cells as text, by the name of their column. ``lines`` holds each row's number in the file."""

    unit: ClassVar[str] = "row"
    """What its errors call a line of the file."""

    origin: str
    cells: dict[str, list[str]]
    lines: list[int]
    heads: dict[str, str] = attrs.Factory(dict)
    """Each column's header, as the file has it."""
    places: dict[str, list[tuple[int, str]]] = attrs.Factory(dict)
    """In a reshaped table, the line and header from which each cell came."""
    decimal: str | None = None
    """The decimal mark, if the user has stated it."""
    separator: str | None = None
    reading: Reading = attrs.Factory(Reading)

    @classmethod
    def from_text(cls, text: str, origin: str, hints: Hints | None = None) -> Self:
        hints = hints or Hints()
        if hints.sheet is not None:
            raise InputError(f"{origin}: this is text, and has no sheets. Take out 'sheet'.")
        return cls._from_grid(delimited.grid_of(text, origin, hints.keys), hints)

    @classmethod
    def each_in(cls, path: Path, hints: Hints) -> list[Self]:
        """The tables that a file holds: at least one."""
        content, origin = read_bytes(path), str(path)
        if r_files.is_r_file(content):
            grids = r_files.grids_of(content, origin, hints)
        elif workbook.is_workbook(content):
            grids = workbook.grids_of(content, origin, hints.sheet)
        else:
            return [cls.from_text(decode(content, origin), origin, hints)]
        tables, refusals = [], []
        for grid in grids:
            try:
                tables.append(cls._from_grid(grid, hints))
            except InputError as error:
                if grid.has_header(hints.keys) and not isinstance(error, NotThisTable):
                    raise
                refusals.append(error)
        if not tables:
            raise refusals[0] if refusals else InputError(f"{origin}: no sheet is shown. Name one.")
        return [table for table in tables if table.cells.keys() & KEYS] or tables

    @classmethod
    def _from_grid(cls, grid: Grid, hints: Hints) -> Self:
        heads, cells, lines, reading = columns_of(grid, hints)
        return cls(grid.origin, cells, lines, heads, {}, hints.decimal, grid.separator, reading)

    def place(self, row: int, column: str) -> tuple[int, str]:
        """The line and the header of a cell in the file."""
        if column in self.places:
            return self.places[column][row]
        return self.lines[row], self.heads.get(column, column)

    def error(self, row: int, column: str, problem: str) -> InputError:
        line, header = self.place(row, column)
        return InputError(f"{self.origin}, {self.unit} {line}, column '{header}': {problem}")

    def note(self, text: str) -> None:
        """Tell the user of something that was assumed or passed over."""
        self.reading.notes.append(text)

    def warn(self, text: str) -> None:
        """Tell the user, in the headline, of a doubt that could change the result."""
        self.reading.warnings.append(text)

    def check(self, column: str, expected: Floats, meaning: str) -> None:
        """Compare a column that follows from others, if it is there, with what they give."""
        if column not in self.cells:
            return
        self.reading.used[self.heads.get(column, column)] = f"a check of {meaning}"
        differing = [
            self.place(row, column)[0]
            for row, cell in enumerate(self.cells[column])
            if disagrees(cell, expected[row])
        ]
        if differing:
            header = self.place(0, column)[1]
            self.warn(
                Message(
                    "The column '{header}' is not {meaning} in these rows: {differing}. It was "
                    "not used, so see that the other columns are complete.",
                    header=header,
                    meaning=meaning,
                    differing=spans(differing),
                )
            )

    def known_as(self, synonyms: Mapping[str, Iterable[str]]) -> Self:
        """The table with each of these columns found under its own name, or else another."""
        names = {name: name for name in self.cells}
        for name, others in synonyms.items():
            wanted = {squashed(other) for other in (name, *others)}
            found = [n for n in self.cells if squashed(n) in wanted and n not in synonyms]
            found = [n for n in found if n not in LOOSE] or found
            if name not in self.cells and len(found) > 1:
                first, second = (self.heads.get(each, each) for each in found[:2])
                raise InputError(
                    f"{self.origin}: both '{first}' and '{second}' could be the column '{name}'. "
                    f'Say which in the scenario: columns.{name} = "{first}".'
                )
            if name not in self.cells and found:
                names[found[0]] = name
        return attrs.evolve(
            self,
            cells={names[name]: cells for name, cells in self.cells.items()},
            heads={names[name]: self.heads.get(name, name) for name in self.cells},
            places={names[name]: places for name, places in self.places.items()},
        )

    def text(self, column: str) -> list[str]:
        if column not in self.cells:
            heads = dict.fromkeys(self.heads.get(name, name)[:40] for name in list(self.cells)[:40])
            headers = ", ".join(heads)
            raise NotThisTable(
                f"{self.origin}: there is no column '{column}' among {headers}. Add it, or name "
                f'the one that is meant in the scenario: columns.{column} = "its header".'
            )
        self.reading.used.setdefault(self.heads.get(column, column), column)
        return self.cells[column]

    def numeric_columns(self) -> list[str]:
        """The columns with any number in them, or an error in place of one."""
        return [name for name, cells in self.cells.items() if any(map(is_value, cells))]

    def numbers(
        self,
        column: str,
        *,
        most: float = _ANY,
        positive: bool = False,
        gaps: bool = False,
        signed: bool = False,
        merged: bool = False,
    ) -> Floats:
        """A column of numbers from zero, or above zero if ``positive``, up to ``most``.

        With ``gaps``, an empty cell is NaN. If ``signed``, a number may be negative. Cells
        that are merged may repeat a share, and other numbers only if ``merged``.
        """
        cells, values = self.text(column), np.full(len(self.lines), math.nan)
        given = [row for row, cell in enumerate(cells) if not (gaps and cell.lower() in MISSING)]
        notation = Notation(cells, self.cells.values(), self.decimal, self.separator == ",")
        if errors := [row for row in set(range(len(cells))) - set(given) if is_error(cells[row])]:
            lines, header = (self.place(row, column)[0] for row in errors), self.place(0, column)[1]
            self.warn(
                Message(
                    "Under '{header}', #N/A was taken as no value in these rows: {lines}.",
                    header=header,
                    lines=spans(lines),
                )
            )
        for row in given:
            if most > 1 and not merged and self.place(row, column) in self.reading.shared:
                problem = "it is merged with another cell. Give each its own number."
                raise self.error(row, column, problem)
            if not cells[row] and most == _ANY and not (positive or signed):
                raise self.error(row, column, "the cell is empty. Write its value, or 0 for none.")
            try:
                values[row] = (
                    notation.share(cells[row]) if most <= 1 else notation.count(cells[row])
                )
            except InputError as error:
                raise self.error(row, column, str(error)) from None
        in_percent = [r for r in given if "%" in self.place(r, column)[1] and "%" not in cells[r]]
        if most <= 1 and in_percent:
            if 0 < values[in_percent].max() <= 1:
                problem = (
                    "the header says %, yet no value is above 1. Take % out if they are shares."
                )
                raise self.error(in_percent[0], column, problem)
            values[in_percent] /= 100
        if signed and gaps:
            self._drop_codes(column, values)
        for row in given:
            cell, value = cells[row], values[row]
            if value <= -9 and not signed and is_code(value):
                fix = "Write NA for no value." if gaps else "Write the value itself."
                raise self.error(
                    row, column, f"{cell} is negative, and looks like a code for no value. {fix}"
                )
            if value < 0 and not signed:
                raise self.error(row, column, f"{cell} is negative. Write 0 or more.")
            if value == 0 and positive:
                raise self.error(row, column, "it is zero. Write a value above 0.")
            if value > most:
                fix = "0 to 1, or put % after a percentage" if most == 1 else f"0 to {most:g}"
                raise self.error(row, column, f"{cell} is above {most:g}. Write {fix}.")
        return values

    def _drop_codes(self, column: str, values: Floats) -> None:
        if rows := np.flatnonzero(codes_among(values)).tolist():
            self.warn(
                Message(
                    "Under '{header}', {code} was taken as a code for no value in these rows: "
                    "{lines}. Write NA there, or else the true value.",
                    header=self.place(rows[0], column)[1],
                    code=", ".join(dict.fromkeys(self.cells[column][row] for row in rows)),
                    lines=spans(self.place(row, column)[0] for row in rows),
                )
            )
            values[rows] = math.nan

    def blank_rows(self, columns: Iterable[str]) -> list[int]:
        """The rows with no value in any of these columns, as R writes ``2005,NA,NA``."""
        values, blank = [self.cells[c] for c in columns if c in self.cells], MISSING - {"#n/a"}
        rows = range(len(self.lines))
        idle = [row for row in rows if all(cells[row].lower() in blank for cells in values)]
        return idle if len(idle) < len(rows) else []

    def without_blank_rows(self, *columns: str) -> Self:
        if not (idle := set(self.blank_rows(columns))):
            return self
        first = next(column for column in columns if column in self.cells)
        self.note(
            Message(
                "Rows with no value under '{header}' were set aside: {lines}.",
                header=self.place(min(idle), first)[1],
                lines=spans(self.place(row, first)[0] for row in idle),
            )
        )
        return self.rows([row for row in range(len(self.lines)) if row not in idle])

    def whole_numbers(self, column: str) -> Ints:
        values = self.numbers(column, most=9999, merged=True)
        for row in np.flatnonzero(values % 1).tolist():
            raise self.error(row, column, f"{values[row]} is not whole. Write a whole number.")
        return values.astype(np.intp)

    def years(self, column: str = "year") -> Ints:
        years = self.whole_numbers(column)
        if np.ptp(years) >= limits.YEARS:
            row = int(np.argmax(abs(years - np.median(years))))
            problem = f"with {years[row]}, the years span more than the limit of {limits.YEARS:,}."
            raise self.error(row, column, f"{problem} Write each year in full.")
        return years

    def ages(self) -> Ints:
        """The ``age`` column, in which the oldest may be written as ``8+``."""
        cells = [re.sub(r"^([0-9.,]+) ?\+$", r"\1", cell) for cell in self.text("age")]
        cells = [c if is_number(c) or (a := age_in(name_of(c))) is None else str(a) for c in cells]
        ages = attrs.evolve(self, cells={"age": cells}).whole_numbers("age")
        for row, cell in enumerate(self.cells["age"]):
            if ages[row] > limits.AGE:
                raise self.error(row, "age", f"{cell} is past the limit. Write 0 to {limits.AGE}.")
            if name_of(cell).endswith("+") and ages[row] < ages.max():
                raise self.error(row, "age", f"{cell} overlaps older ages. Give each age once.")
        return ages

    def refuse_repeats(self, column: str, keys: Sequence[Hashable]) -> None:
        seen: dict[Hashable, int] = {}
        for row, key in enumerate(keys):
            if (first := seen.setdefault(key, row)) != row:
                line, _ = self.place(first, column)
                problem = f"{key} was given twice, here and in {self.unit} {line}."
                raise self.error(row, column, f"{problem} Keep one of the two.")

    def by_year(self) -> Self:
        """The table sorted by its ``year`` column, in which no year may repeat."""
        years = self.years()
        self.refuse_repeats("year", years.tolist())
        return self.rows(np.argsort(years).tolist())

    def rows(self, order: Sequence[int]) -> Self:
        """These rows alone, in this order."""
        return attrs.evolve(
            self,
            cells={name: [column[row] for row in order] for name, column in self.cells.items()},
            places={name: [column[row] for row in order] for name, column in self.places.items()},
            lines=[self.lines[row] for row in order],
        )

    def age_columns(self, youngest: int, *, gaps: bool = False) -> Floats:
        """The columns headed by ages, from ``youngest`` up, shaped (row, age)."""
        heads = [(age, name) for name in self.cells if (age := age_in(name)) is not None]
        oldest, names = max(heads, default=(youngest, ""))[0], dict(heads)
        if oldest > limits.AGE:
            raise InputError(
                f"{self.origin}, column '{oldest}': the limit of age is {limits.AGE}. "
                "Sum the oldest ages in one column."
            )
        for age, name in heads:
            if name.endswith("+") and (age < oldest or str(age) in self.cells):
                raise InputError(
                    f"{self.origin}, column '{name}': it overlaps the columns of other ages. "
                    "Remove it, or head it 'total'."
                )
        ages = range(youngest, max(oldest, youngest) + 1)
        return np.column_stack([self.numbers(names.get(age, str(age)), gaps=gaps) for age in ages])


def several_sheets(path: Path, tables: Sequence[Table]) -> InputError:
    sheets = ", ".join(table.origin.removeprefix(f"{path}, sheet ") for table in tables)
    return InputError(
        f"{path}: more than one sheet could be meant ({sheets}). Name one in the scenario: "
        'sheet = "its name".'
    )
