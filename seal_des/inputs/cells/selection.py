"""The rows that a scenario chooses with ``where``."""

from collections.abc import Callable, Sequence

from seal_des.errors import suggest
from seal_des.inputs.cells.grid import NotThisTable
from seal_des.inputs.cells.headers import name_of
from seal_des.inputs.cells.numerals import readings
from seal_des.inputs.cells.source import Hints


def chosen_rows(
    origin: str,
    headers: Sequence[str],
    column_at: Callable[[int], Sequence[str]],
    count: int,
    hints: Hints,
) -> Sequence[int]:
    """The places of the rows that have one of the wanted values in each of the named columns."""
    rows: Sequence[int] = range(count)
    places = {name: place for place, name in enumerate(hints.names(headers))}
    places |= {name_of(header): place for place, header in enumerate(headers)}
    for header, values in hints.where.items():
        if name_of(header) not in places:
            raise NotThisTable(
                f"{origin}: there is no column '{header}' by which to choose rows. "
                + suggest(header, filter(None, headers))
            )
        column = column_at(places[name_of(header)])
        present = {cell: _meanings(cell) for cell in {column[row] for row in rows}}
        matching: set[str] = set()
        for value in values:
            wanted = _meanings(value, ".")
            if not (found := {cell for cell, meanings in present.items() if meanings & wanted}):
                among = "" if len(rows) == len(column) else " of those chosen so far"
                raise NotThisTable(
                    f"{origin}: where.{header}: no row{among} has '{value}' in this column. "
                    + suggest(value, sorted(filter(None, present))[:500])
                )
            matching |= found
        rows = [row for row in rows if column[row] in matching]
    return rows


def _meanings(cell: str, marks: str = ".,") -> set[float | str]:
    """A number is itself however it is written, and so is a name."""
    return {value for mark, value in readings(cell).items() if mark in marks} or {name_of(cell)}
