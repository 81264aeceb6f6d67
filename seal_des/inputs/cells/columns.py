"""From the rows of a file to columns with names."""

from seal_des.errors import InputError, suggest
from seal_des.inputs.cells.dates import years_of
from seal_des.inputs.cells.grid import Grid, NotThisTable
from seal_des.inputs.cells.headers import KEYS, LABELS, age_in, is_year, name_of
from seal_des.inputs.cells.reading import Reading
from seal_des.inputs.cells.selection import chosen_rows
from seal_des.inputs.cells.source import Hints
from seal_des.language import Message


def columns_of(
    grid: Grid, hints: Hints
) -> tuple[dict[str, str], dict[str, list[str]], list[int], Reading]:
    """Each column's header and cells by its name, each row's line, and the notes on reading."""
    reading = Reading(unwanted=hints.unused)
    headers, rows = grid.table(hints.keys, reading)
    _name_corner(headers)
    if hints.where:
        whole = list(zip(*(row.cells for row in rows), strict=True))
        chosen = chosen_rows(grid.origin, headers, whole.__getitem__, len(rows), hints)
        rows = [rows[place] for place in chosen]
    spent = {name_of(header) for header, values in hints.where.items() if len(values) == 1}
    heads, cells, lines = {}, {}, [row.line for row in rows]
    for index, (header, name) in enumerate(zip(headers, hints.names(headers), strict=True)):
        column = [row.cells[index] for row in rows]
        if name in cells:
            raise InputError(
                f"{grid.origin}: two columns are headed '{header}'. Rename or remove one."
            )
        if not name:
            reading.leave_unheaded(index, column)
            continue
        reading.columns[header] = column
        reading.shared |= {(line, header) for line in lines if (line, index) in grid.shared}
        if index in grid.hidden_columns:
            reading.hidden.append(header)
        if name_of(header) in map(name_of, hints.where):
            reading.used[header] = "the choice of rows"
        if name in spent and name not in (*KEYS, *LABELS):
            continue
        if name_of(header) not in hints.unused:
            heads[name], cells[name] = header, column
    for name, header in hints.columns.items():
        if name_of(name) not in cells:
            raise NotThisTable(
                f"{grid.origin}: there is no column '{header}' to read as '{name}'. "
                + suggest(header, filter(None, headers))
            )
    for name in sorted({"year", "cohort", "from_year", "to_year"} & cells.keys()):
        divided = name in ("year", "cohort") and bool(cells.keys() & {*LABELS, "cohort"} - {name})
        cells[name] = _as_years(cells[name], divided, reading)
    return heads, cells, lines, reading


def _as_years(cells: list[str], divided: bool, reading: Reading) -> list[str]:
    """Where a year is ``divided`` among rows, it may be written in only the first of them."""
    years = years_of(cells)
    for date, year in zip(cells, years, strict=True):
        if date != year:
            reading.notes.append(
                Message(
                    "Dates were read as years: {date} as {year}, and so on.", date=date, year=year
                )
            )
            break
    if divided and not all(years):
        reading.notes.append(Message("A row with no year was given the year of the row above it."))
        for row in range(1, len(years)):
            years[row] = years[row] or years[row - 1]
    return years


def _name_corner(headers: list[str]) -> None:
    """In a grid of ages by years, the corner is often left blank."""
    names = [name_of(header) for header in headers]
    if len(names) > 2 and not names[0] and not set(names) & set(KEYS):
        if is_year(names[1]):
            headers[0] = "age"
        elif age_in(names[1]) is not None:
            headers[0] = "year"
