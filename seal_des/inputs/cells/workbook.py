"""Workbooks: xlsx, xls and ods. A formula gives the value that was saved with it."""

import datetime
import io
from itertools import product
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from seal_des.errors import InputError, suggest
from seal_des.inputs import limits
from seal_des.inputs.cells import concealed
from seal_des.inputs.cells.concealed import Concealed
from seal_des.inputs.cells.grid import Grid
from seal_des.inputs.cells.numerals import Stored, is_number
from seal_des.inputs.cells.rows import tidy_rows

_ZIP, _XLS_OR_LOCKED = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _XLS_OR_LOCKED))


def grids_of(content: bytes, origin: str, sheet: str | None) -> list[Grid]:
    """The sheet that is named, or else every visible one."""
    try:
        return _grids(content, origin, sheet)
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # Damage shows as any kind of error, even as a panic in calamine.
        raise InputError(
            f"{origin}: this is not a sound xlsx, xls or ods workbook. It may be damaged, locked "
            "or in another format. Save it again as xlsx or CSV, with no password."
        ) from None


def _grids(content: bytes, origin: str, sheet: str | None) -> list[Grid]:
    unseen = _concealed(content, origin)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    known = [each.name for each in sheets]
    names = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
    if sheet is not None:
        names = [name for name in known if name.strip().casefold() == sheet.strip().casefold()]
        if not names:
            raise InputError(f"{origin}: there is no sheet '{sheet}'. {suggest(sheet, known)}")
    values = {}
    for name in known:
        values[name] = (opened := book.get_sheet_by_name(name)).to_python(skip_empty_area=False)
        for (top, left), (bottom, right) in opened.merged_cell_ranges or ():
            unseen[name].merged.append((range(top, bottom + 1), range(left, right + 1)))
    return [
        _grid(
            [[_cell(value) for value in row] for row in values[name]],
            unseen[name],
            f"{origin}, sheet '{name}'" if len(known) > 1 else origin,
            [other for other in known if other != name and values[other]],
        )
        for name in names
    ]


def _concealed(content: bytes, origin: str) -> dict[str, Concealed]:
    """This comes first, as it also refuses a small file that would unpack to a huge table."""
    if content.startswith(_XLS_OR_LOCKED):
        return concealed.in_xls(content, origin)
    with ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
            raise InputError(
                f"{origin}: the workbook unpacks to more than the limit of "
                f"{limits.UNPACKED_BYTES // 10**6} MB. Save the data's sheet alone."
            )
        read = concealed.in_ods if "content.xml" in archive.namelist() else concealed.in_xlsx
        return read(archive, origin)


def _grid(cells: list[list[str]], unseen: Concealed, origin: str, others: list[str]) -> Grid:
    height = max([len(cells), *(row + 1 for row, _ in unseen.faults)])
    width = max([0, *map(len, cells), *(column + 1 for _, column in unseen.faults)])
    cells = [row + [""] * (width - len(row)) for row in cells + [[]] * (height - len(cells))]
    for (row, column), fault in unseen.faults.items():
        cells[row][column] = fault
    shared = _fill_merged(cells, unseen.merged)
    return Grid(
        origin,
        tidy_rows(enumerate(cells, start=1), origin),
        shared=shared,
        hidden_lines={row + 1 for rows in unseen.hidden_rows for row in rows[:height]},
        hidden_columns={column for columns in unseen.hidden_columns for column in columns[:width]},
        other_sheets=others,
    )


def _fill_merged(cells: list[list[str]], merged: list[tuple[range, range]]) -> set[tuple[int, int]]:
    """Repeat each merged value down its rows, and a number across its columns too.

    Returns the line and column of each copy. Text merged across is a title or a group's header.
    """
    filled, copies = {row for row, line in enumerate(cells) if any(line)}, set()
    for rows, columns in merged:
        if rows.start not in filled or columns.start >= len(cells[0]):
            continue
        value = cells[rows.start][columns.start]
        across = columns[: len(cells[0]) - columns.start if is_number(value) else 1]
        for row, column in product(filled.intersection(rows[: len(cells)]), across):
            if not cells[row][column]:
                cells[row][column] = value
                copies.add((row + 1, column))
    return copies


def _cell(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(repr(float(value)).removesuffix(".0"))
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    return str(value)
