"""Excel workbooks. A formula gives the value that was saved with it."""

import io
import re
import zipfile
import zlib

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from seal_des.errors import InputError, suggest
from seal_des.inputs import limits
from seal_des.inputs.grid import Grid, tidy_rows
from seal_des.inputs.numerals import Stored

_ZIP, _OLD_OR_LOCKED = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,7})(\d{1,10})["'][^<>]*(?<!/)>"""
)
_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OR_LOCKED))


def grids_of(content: bytes, origin: str, sheet: str | None) -> list[Grid]:
    """The sheet that is named, or else every visible one."""
    try:
        _check_unpacked(content, origin)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        names = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
        if sheet is not None:
            known = [each.name for each in sheets]
            names = [name for name in known if name.strip().casefold() == sheet.strip().casefold()]
            if not names:
                raise InputError(f"{origin}: there is no sheet '{sheet}'. {suggest(sheet, known)}")
        return [
            _grid(book, name, f"{origin}, sheet '{name}'" if len(sheets) > 1 else origin)
            for name in names
        ]
    except InputError:
        raise
    except (*_DAMAGE, ValueError):
        raise _unreadable(origin) from None


def column_letters(index: int) -> str:
    """A spreadsheet's name for a column: 0 is A, and 26 is AA."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _unreadable(origin: str) -> InputError:
    return InputError(
        f"{origin}: this is not a sound xlsx workbook. It may be damaged, locked or in another "
        "format. Save it again as xlsx or CSV, with no password."
    )


def _check_unpacked(content: bytes, origin: str) -> None:
    """A small workbook can unpack to a huge one, or have one cell a million rows from the rest."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
            raise InputError(
                f"{origin}: the workbook unpacks to more than the limit of "
                f"{limits.UNPACKED_BYTES // 10**6} MB. Save the data's sheet alone."
            )
        if "xl/workbook.xml" not in archive.namelist():
            raise _unreadable(origin)
        for part in archive.infolist():
            with archive.open(part) as file:
                cells = _FILLED_CELL.findall(file.read(part.file_size))
            if cells:
                last = max({column for column, _ in cells}, key=lambda c: (len(c), c))
                width = sum((letter - 64) * 26**place for place, letter in enumerate(last[::-1]))
                limits.check_size(origin, max(int(row) for _, row in cells), width)


def _grid(book: CalamineWorkbook, name: str, origin: str) -> Grid:
    values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    rows = ((line, [_cell(value) for value in row]) for line, row in enumerate(values, start=1))
    return Grid(origin, tidy_rows(rows, origin))


def _cell(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(repr(float(value)).removesuffix(".0"))
    return str(value)
