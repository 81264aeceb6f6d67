"""A grid of cells under a header, which can say where a bad cell is."""

import csv
import io
import math
from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints
from seal_des.errors import InputError
from seal_des.inputs.text import read_text


@attrs.frozen
class Table:
    """Cells as text, by column. ``lines`` holds each row's number in the file."""

    origin: str
    cells: dict[str, list[str]]
    lines: list[int]

    @classmethod
    def from_file(cls, path: Path) -> Self:
        return cls.from_text(read_text(path), str(path))

    @classmethod
    def from_text(cls, text: str, origin: str) -> Self:
        try:
            grid = list(csv.reader(io.StringIO(text, newline="")))
        except csv.Error as error:
            raise InputError(f"{origin}: not a table ({error}). Save it as CSV.") from None
        rows = {line: row for line, row in enumerate(grid, 1) if any(map(str.strip, row))}
        if len(rows) < 2:
            raise InputError(f"{origin}: there are no rows of data. Give a header, then rows.")
        header = [name.strip().lower() for name in rows.pop(min(rows))]
        for line, row in rows.items():
            if len(row) != len(header):
                raise InputError(
                    f"{origin}, row {line}: {len(row)} cells stand under {len(header)} "
                    "headers. Give one cell for each column."
                )
        cells = {name: [row[i].strip() for row in rows.values()] for i, name in enumerate(header)}
        return cls(origin, cells, list(rows))

    def error(self, row: int, column: str, problem: str) -> InputError:
        return InputError(f"{self.origin}, row {self.lines[row]}, column '{column}': {problem}")

    def text(self, column: str) -> list[str]:
        if column not in self.cells:
            raise InputError(
                f"{self.origin}: there is no column '{column}' among "
                f"{', '.join(self.cells)}. Add it, or rename the one that is meant."
            )
        return self.cells[column]

    def numbers(self, column: str, *, most: float = math.inf, positive: bool = False) -> Floats:
        """A column of numbers from zero, or above zero if ``positive``, up to ``most``."""
        values = np.empty(len(self.lines))
        for row, cell in enumerate(self.text(column)):
            try:
                values[row] = value = float(cell)
            except ValueError:
                value = math.nan
            if not math.isfinite(value):
                raise self.error(row, column, f"'{cell}' is not a number. Write one.")
            if value < 0:
                raise self.error(row, column, f"{cell} is negative. Write 0 or more.")
            if value == 0 and positive:
                raise self.error(row, column, "it is zero. Write a value above 0.")
            if value > most:
                raise self.error(row, column, f"{cell} is above {most:g}. Write 0 to {most:g}.")
        return values

    def whole_numbers(self, column: str) -> Ints:
        values = self.numbers(column, most=9999)
        for row in np.flatnonzero(values % 1).tolist():
            raise self.error(row, column, f"{values[row]} is not whole. Write a whole number.")
        return values.astype(np.intp)

    def refuse_repeats(self, column: str, keys: Sequence[Hashable]) -> None:
        seen: dict[Hashable, int] = {}
        for row, key in enumerate(keys):
            if (first := seen.setdefault(key, row)) != row:
                problem = f"{key} was given in row {self.lines[first]} too. Keep one of the two."
                raise self.error(row, column, problem)

    def by_year(self) -> Self:
        """The table sorted by its ``year`` column, in which no year may repeat."""
        years = self.whole_numbers("year")
        self.refuse_repeats("year", years.tolist())
        order = np.argsort(years)
        cells = {name: [column[row] for row in order] for name, column in self.cells.items()}
        return attrs.evolve(self, cells=cells, lines=[self.lines[row] for row in order])

    def age_columns(self, youngest: int) -> Floats:
        """The columns headed by ages, from ``youngest`` up, shaped (row, age)."""
        heads = {int(name.rstrip("+")): name for name in self.cells if name.rstrip("+").isdecimal()}
        ages = range(youngest, max(heads, default=youngest) + 1)
        return np.column_stack([self.numbers(heads.get(age, str(age))) for age in ages])
