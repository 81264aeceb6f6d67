"""What a sheet's values do not show: errors, unsaved formulas, and hidden rows and columns.

Calamine, which reads the values, gives an empty cell for the first two, and is silent on the rest.
Rows and columns count from 0 here.
"""

import io
import posixpath
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element
from zipfile import ZipFile

import attrs
import xlrd
from defusedxml.ElementTree import fromstring

from seal_des.inputs import limits
from seal_des.inputs.cells.numerals import is_error


@attrs.define
class Concealed:
    """Of one sheet."""

    faults: dict[tuple[int, int], str] = attrs.Factory(dict)
    """By row and column: an error such as ``#REF!``, or a formula that has no saved value."""
    merged: list[tuple[range, range]] = attrs.Factory(list)
    """Rows and columns, of an ods file alone. Calamine gives those of the other formats."""
    hidden_rows: list[range] = attrs.Factory(list)
    hidden_columns: list[range] = attrs.Factory(list)


def in_xlsx(archive: ZipFile, origin: str) -> dict[str, Concealed]:
    """Each sheet of an Excel workbook, by name."""
    book = fromstring(archive.read("xl/workbook.xml"))
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    parts = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    uncalculated = any(_is_on(each, "fullCalcOnLoad") for each in book.iterfind("{*}calcPr"))
    sheets = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        part = posixpath.normpath(parts[_attributes(sheet)["id"]]).lstrip("/")
        sheets[sheet.get("name")] = _xlsx(fromstring(archive.read(part)), uncalculated, origin)
    return sheets


def _xlsx(sheet: Element, uncalculated: bool, origin: str) -> Concealed:
    found, formulas, saved = Concealed(), {}, set()
    row, height, width = -1, 0, 0
    for line in sheet.iterfind("{*}sheetData/{*}row"):
        row, column = int(line.get("r", row + 2)) - 1, -1
        if _is_on(line, "hidden"):
            found.hidden_rows.append(range(row, row + 1))
        for cell in line.iterfind("{*}c"):
            place = _place(cell.attrib["r"]) if "r" in cell.attrib else (row, column + 1)
            column, value, formula = place[1], cell.findtext("{*}v"), cell.findtext("{*}f")
            if len(cell):
                height, width = max(height, place[0] + 1), max(width, column + 1)
            if cell.get("t") == "e":
                found.faults[place] = value or "#VALUE!"
            elif formula is not None and cell.find("{*}is") is None:
                formulas[place] = f"={formula}"
                saved.add(value)
                if not value and (value is None or cell.get("t") != "str"):
                    found.faults[place] = formulas[place]
    limits.check_size(origin, height, width)
    if uncalculated and saved == {"0"}:  # Some programs save 0 for a formula that they cannot work.
        found.faults |= formulas
    for columns in sheet.iterfind("{*}cols/{*}col"):
        if _is_on(columns, "hidden"):
            first, last = int(columns.attrib["min"]), int(columns.attrib["max"])
            found.hidden_columns.append(range(first - 1, last))
    return found


def _place(reference: str) -> tuple[int, int]:
    """The row and column of a cell such as ``B7``."""
    letters = reference.rstrip("0123456789")
    column = sum((ord(letter) - 64) * 26**i for i, letter in enumerate(letters.upper()[::-1]))
    return int(reference[len(letters) :]) - 1, column - 1


def _is_on(element: Element, name: str) -> bool:
    return element.get(name) in ("1", "true")


def in_ods(archive: ZipFile, origin: str) -> dict[str, Concealed]:
    """Each sheet of an OpenDocument workbook, by name."""
    tables = fromstring(archive.read("content.xml")).iterfind("{*}body/{*}spreadsheet/{*}table")
    return {_attributes(table)["name"]: _ods(table, origin) for table in tables}


def _ods(table: Element, origin: str) -> Concealed:
    found, width = Concealed(), 0
    for columns, _, given in _repeated(table.findall(".//{*}table-column"), "columns"):
        if given.get("visibility", "visible") != "visible":
            found.hidden_columns.append(columns)
    for rows, line, given in _repeated(table.findall(".//{*}table-row"), "rows"):
        if given.get("visibility", "visible") != "visible":
            found.hidden_rows.append(rows)
        for columns, cell, has in _repeated(list(line), "columns"):
            shown = "".join(text for part in cell.iterfind("{*}p") for text in part.itertext())
            if not (shown or has.keys() & {"value-type", "formula"}):
                continue
            width = max(width, columns.stop)
            limits.check_size(origin, rows.stop, width)
            down, across = (int(has.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
            if down * across > 1:
                top, left = rows.start, columns.start
                found.merged.append((range(top, top + down), range(left, left + across)))
            unsaved = "formula" in has and "value-type" not in has and cell.find("{*}p") is None
            if is_error(shown) or unsaved:
                fault = shown or re.sub(r"^\w+:", "", has["formula"])
                found.faults |= {(row, column): fault for row in rows for column in columns}
    return found


def _repeated(elements: list[Element], way: str) -> Iterator[tuple[range, Element, dict[str, str]]]:
    """Each element with the rows or columns that it stands for, and its attributes."""
    span = range(0)
    for element in elements:
        given = _attributes(element)
        span = range(span.stop, span.stop + int(given.get(f"number-{way}-repeated", 1)))
        yield span, element, given


def _attributes(element: Element) -> dict[str, str]:
    """Without their namespaces."""
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def in_xls(content: bytes, origin: str) -> dict[str, Concealed]:
    """Each sheet of a workbook from Excel 97 to 2003, by name."""
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    return {sheet.name: _xls(sheet, origin) for sheet in book.sheets()}


def _xls(sheet: xlrd.sheet.Sheet, origin: str) -> Concealed:
    found, width = Concealed(), 0
    for row in range(sheet.nrows):
        cells = {
            column: cell
            for column, cell in enumerate(sheet.row(row))
            if cell.ctype not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)
        }
        if cells:
            width = max(width, max(cells) + 1)
            limits.check_size(origin, row + 1, width)
        # This format saves a formula that was never worked out as empty text.
        unsaved = all(cell.value == "" for cell in cells.values())
        for column, cell in cells.items():
            if cell.ctype == xlrd.XL_CELL_ERROR:
                found.faults[row, column] = xlrd.error_text_from_code.get(cell.value, "#VALUE!")
            elif unsaved:
                found.faults[row, column] = "="
    found.hidden_rows = [range(i, i + 1) for i, row in sheet.rowinfo_map.items() if row.hidden]
    found.hidden_columns = [range(i, i + 1) for i, col in sheet.colinfo_map.items() if col.hidden]
    return found
