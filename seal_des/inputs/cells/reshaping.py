"""Between long and wide tables. Every cell remembers its place in the file."""

import re
from collections.abc import Callable, Mapping, Sequence

import attrs

from seal_des.arrays import Floats
from seal_des.errors import InputError
from seal_des.inputs import limits
from seal_des.inputs.cells.headers import COUNT, IDS, age_in, is_year, name_of
from seal_des.inputs.cells.numerals import Stored
from seal_des.inputs.cells.table import Table
from seal_des.language import Message

Cell = tuple[int | None, str]
"""A row and a column of the table that is being reshaped. With no row, it is empty."""


def years_down(table: Table) -> Table:
    """A table with a row for each year, even if its years run across the top."""
    years = [name for name in table.cells if is_year(name)]
    labels = [name for name in table.cells if name not in years]
    if not years or not labels or (len(years) == 1 and "year" in labels):
        return table
    label = "age" if "age" in labels else labels[0]
    names = [name_of(cell) for cell in table.text(label)]
    table.refuse_repeats(label, names)
    columns = {name: [(row, year) for year in years] for row, name in enumerate(names)}
    turned = _gathered(table, columns)
    table.reading.columns |= {name: list(turned.cells[name]) for name in names}
    turned.cells["year"] = years
    turned.places["year"] = [(max(table.lines[0] - 1, 1), year) for year in years]
    return turned


def span_of(text: str) -> tuple[str, str] | None:
    """The first and last year of ``1962-1972``, ``1962-72``, ``1962 to 1972`` or ``1962``."""
    year = "[12][0-9]{3}"
    if not (span := re.fullmatch(f"x?({year})(?:_(?:to_|a_)?({year}|[0-9]{{2}}))?", name_of(text))):
        return None
    first, last = span[1], span[2] or span[1]
    return first, last if len(last) == 4 else str(int(first) + (int(last) - int(first)) % 100)


def periods_split(table: Table) -> Table:
    """With ``from_year`` and ``to_year`` in place of a column of periods such as ``1962-1972``."""
    column = next((name for name in ("period", "periode", "year") if name in table.cells), None)
    if column is None or "from_year" in table.cells:
        return table
    found = [span_of(cell) for cell in table.cells[column]]
    if not any(span and (column != "year" or span[0] != span[1]) for span in found):
        return table
    table.text(column)
    for row in (row for row, span in enumerate(found) if span is None):
        raise table.error(row, column, "this is not a period. Write it as 1962-1972.")
    places = [table.place(row, column) for row in range(len(found))]
    ends = {
        name: [span[end] for span in found if span]
        for end, name in enumerate(("from_year", "to_year"))
    }
    return attrs.evolve(
        table,
        cells={name: cells for name, cells in table.cells.items() if name != column} | ends,
        places=table.places | dict.fromkeys(ends, places),
        heads=table.heads | dict.fromkeys(ends, table.heads.get(column, column)),
    )


def tallied(table: Table, **counts: Floats) -> Table:
    """A row for each year and age, with a column for the sum of each of these over its rows."""
    keys = zip(table.years().tolist(), map(name_of, table.text("age")), strict=True)
    groups: dict[tuple[int, str], list[int]] = {}
    for row, key in enumerate(keys):
        groups.setdefault(key, []).append(row)
    firsts = table.rows([rows[0] for rows in groups.values()])
    sums: dict[str, list[str]] = {
        name: [Stored(values[rows].sum()) for rows in groups.values()]
        for name, values in counts.items()
    }
    return attrs.evolve(firsts, cells=firsts.cells | sums)


def one_row_a_seal(table: Table) -> Table | None:
    """The rows that have an age, if the table lists seals: by an id, or by repeating an age."""
    ids = sorted(table.cells.keys() & IDS)
    pairs = set(zip(table.text("year"), table.text("age"), strict=True))
    if not ids and len(pairs) == len(table.lines):
        return None
    table = table.without_blank_rows("age")
    table.ages()
    for name in ids:
        table.text(name)
    table.note(Message("Each row was counted as one seal: {seals:,}.", seals=len(table.lines)))
    return table


def widened(
    table: Table,
    by: Sequence[str],
    values: Sequence[str],
    name: Callable[..., str],
    *,
    gaps: bool = False,
) -> Table:
    """A row for each year. ``name`` makes a column's name from the labels and the value's own."""
    years = table.years().tolist()
    labels = list(zip(*([name_of(cell) for cell in table.text(c)] for c in by), strict=True))
    for row, label in enumerate(labels):
        if not all(label):
            raise table.error(row, by[label.index("")], "the cell is empty. Write its value.")
    wanted = [name(*label, values[0]) for label in labels]
    table.refuse_repeats(by[-1], [f"{y}, {w}" for y, w in zip(years, wanted, strict=True)])
    first_rows = dict(zip(reversed(years), reversed(range(len(years))), strict=True))
    limits.check_size(table.origin, len(first_rows), len(set(wanted)))
    found: dict[str, dict[int, Cell]] = {}
    for row, (year, label) in enumerate(zip(years, labels, strict=True)):
        for value in values:
            found.setdefault(name(*label, value), {})[year] = (row, value)
    columns: dict[str, list[Cell]] = {"year": [(row, "year") for row in first_rows.values()]}
    for column, cells in found.items():
        if not gaps and (absent := min(first_rows.keys() - cells.keys(), default=None)) is not None:
            raise InputError(
                f"{table.origin}: year {absent} has no row for '{column}'. Add it, with 0 for none."
            )
        columns[column] = [cells.get(year, (None, values[0])) for year in first_rows]
    wide = _gathered(table, columns)
    table.reading.columns |= {name: wide.cells[name] for name in found}
    return wide


def ages_down(table: Table, measures: Mapping[str, Sequence[str]]) -> Table:
    """A row for each year and age, from columns such as ``se_4``, or a bare ``4``.

    ``measures`` gives other words for each measure. A bare age holds the first measure.
    """
    words = {word: name for name, others in measures.items() for word in (name, *others)}
    words[""] = next(iter(measures))
    found: dict[str, dict[int, str]] = {}
    for column in table.cells:
        parts = re.fullmatch(r"(.*?)_?(?:age_?)?([0-9]+)(?:\+|_?plus)?_?(.*)", column)
        if parts and parts[1] + parts[3] in words and (age := age_in(parts[2])) is not None:
            ours = found.setdefault(words[parts[1] + parts[3]], {})
            if ours.setdefault(age, column) != column:
                raise table.error(0, column, f"age {age} has two such columns. Keep one.")
    if "age" in table.cells or not found:
        return table
    ages = sorted({age for columns in found.values() for age in columns})
    rows = range(len(table.text("year")))
    columns = {"year": [(row, "year") for row in rows for _ in ages]}
    for measure, named in found.items():
        columns[measure] = [
            (row, named.get(age, f"{measure}_{age}")) for row in rows for age in ages
        ]
    long = _gathered(table, columns)
    long.cells["age"] = [str(age) for _ in rows for age in ages]
    long.places["age"] = long.places[next(iter(found))]
    return long


def _gathered(table: Table, columns: Mapping[str, Sequence[Cell]]) -> Table:
    cells: dict[str, list[str]] = {name: [] for name in columns}
    places: dict[str, list[tuple[int, str]]] = {name: [] for name in columns}
    for name, sources in columns.items():
        for index, (row, column) in enumerate(sources):
            cells[name].append("" if row is None else table.text(column)[row])
            place = (places["year"][index][0], name) if row is None else table.place(row, column)
            places[name].append(place)
    lines = [line for line, _ in next(iter(places.values()))]
    return attrs.evolve(table, cells=cells, places=places, lines=lines, heads={})


def ages_across(table: Table, *counts: str) -> Table:
    """A row for each year and a column for each age. ``counts`` are more names for the number."""
    table = years_down(table)
    if "age" not in table.cells:
        return table
    return widened(
        table.known_as({"number": (*COUNT, *counts)}), ["age"], ["number"], lambda age, _: age
    )
