"""Notes on the reading of a file, so that the user is told of any cell that was not used."""

from collections.abc import Iterable, Sequence
from itertools import groupby

import attrs

from seal_des.inputs.cells.headers import is_total, name_of
from seal_des.inputs.cells.numerals import is_value
from seal_des.language import Message


@attrs.define
class Reading:
    """What has been made of a file so far. Tables reshaped from one file share it."""

    columns: dict[str, Sequence[str]] = attrs.Factory(dict)
    """The cells under each header."""
    used: dict[str, str] = attrs.Factory(dict)
    """What each header that was read was taken for."""
    unwanted: frozenset[str] = frozenset()
    """The names of the columns that the user has said are not to be read."""
    shared: set[tuple[int, str]] = attrs.Factory(set)
    """The line and header of each cell that only repeats the one with which it is merged."""
    hidden: list[str] = attrs.Factory(list)
    """The headers of columns that the sheet hides."""
    notes: list[str] = attrs.Factory(list)
    warnings: list[str] = attrs.Factory(list)

    def leave_unheaded(self, index: int, cells: Sequence[str]) -> None:
        if holds_data(cells):
            self.warnings.append(
                Message(
                    "Column {index} has numbers and no header, so it was not read. Give it a "
                    "header, or delete it.",
                    index=column_letters(index),
                )
            )
        elif any(cells):
            self.notes.append(
                Message("Column {index} has no header: not used.", index=column_letters(index))
            )

    def unused(self) -> list[str]:
        return [header for header in self.columns if header not in self.used]

    def all_notes(self) -> tuple[str, ...]:
        harmless = [header for header in self.unused() if not self._matters(header)]
        last = (
            [Message("Columns not used: {headers}.", headers=quoted(harmless))] if harmless else []
        )
        return tuple(dict.fromkeys([*self.notes, *last]))

    def all_warnings(self) -> tuple[str, ...]:
        last: list[str] = []
        if hidden := [header for header in self.hidden if header in self.used]:
            last.append(
                Message(
                    "Columns that are hidden in the sheet were read: {hidden}. Show them if they "
                    "are data, or else delete them.",
                    hidden=quoted(hidden),
                )
            )
        if unread := list(filter(self._matters, self.unused())):
            last.append(
                Message(
                    "The numbers under {headers} were not read. If they are needed, name them in "
                    "the "
                    'table\'s key columns. If not, list them: unused = ["{first}"].',
                    headers=quoted(unread),
                    first=unread[0],
                )
            )
        return tuple(dict.fromkeys([*self.warnings, *last]))

    def _matters(self, header: str) -> bool:
        name = name_of(header)
        return not (name in self.unwanted or is_total(name)) and holds_data(self.columns[header])


def holds_data(cells: Sequence[str]) -> bool:
    """Whether a column has numbers, other than the row numbers that R and pandas write."""
    counting = ([str(first + row) for row in range(len(cells))] for first in (0, 1))
    return any(map(is_value, cells)) and list(cells) not in counting


def quoted(names: Iterable[str]) -> str:
    return ", ".join(f"'{name}'" for name in names)


def spans(numbers: Iterable[int]) -> str:
    """Such as ``2, 5-7``."""
    runs = groupby(enumerate(sorted(set(numbers))), key=lambda pair: pair[1] - pair[0])
    ends = ([number for _, number in run] for _, run in runs)
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in ends)


def column_letters(index: int) -> str:
    """A spreadsheet's name for a column: 0 is A, and 26 is AA."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
