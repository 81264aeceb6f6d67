"""What a workbook hides is read, named or refused, in each of its formats."""

import datetime
import io
import zipfile

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from seal_des import InputError
from seal_des.inputs.tables.age_samples import AgeSamples
from seal_des.inputs.tables.ice import IceYears
from seal_des.inputs.tables.pregnancy import PregnancyRates
from seal_des.inputs.tables.removals import Removals
from seal_des.inputs.tables.surveys import Surveys

SURVEYS = [["year", "estimate", "se"], [1990, 500_000, 50_000], [1994, 700_000, 35_000]]


def xlsx(path, rows, merged=(), hidden=()):
    """``merged`` holds top, bottom, left and right, and ``hidden`` holds rows, all from 0."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for top, bottom, left, right in merged:
        book.active.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    for row in hidden:
        book.active.row_dimensions[row + 1].hidden = True
    book.save(path)


def xls(path, rows, merged=(), hidden=()):
    book = xlwt.Workbook()
    sheet = book.add_sheet("data", cell_overwrite_ok=True)
    for merge in merged:
        sheet.merge(*merge)
    for row, cells in enumerate(rows):
        sheet.row(row).hidden = row in hidden
        for column, cell in enumerate(cells):
            if str(cell).startswith("#"):
                sheet.row(row).set_cell_error(column, cell)
            elif isinstance(cell, datetime.date):
                sheet.write(row, column, cell, xlwt.easyxf(num_format_str="YYYY-MM-DD"))
            elif cell is not None:
                sheet.write(row, column, xlwt.Formula(cell[1:]) if str(cell)[0] == "=" else cell)
    book.save(path)


def ods(path, rows, merged=(), hidden=()):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="data")
    spans = {
        (top, left): {"numberrowsspanned": end - top + 1, "numbercolumnsspanned": right - left + 1}
        for top, end, left, right in merged
    }
    for row, cells in enumerate(rows):
        line = table.TableRow(visibility="collapse" if row in hidden else "visible")
        for column, cell in enumerate(cells):
            element = table.TableCell(**ods_value(cell), **spans.get((row, column), {}))
            if cell is not None and str(cell)[0] != "=":
                element.addElement(text.P(text=str(cell)))
            line.addElement(element)
        sheet.addElement(line)
    book.spreadsheet.addElement(sheet)
    book.save(path)


def ods_value(cell):
    match cell:
        case datetime.date():
            return {"valuetype": "date", "datevalue": cell.isoformat()}
        case int() | float():
            return {"valuetype": "float", "value": cell}
        case str() if cell[0] == "#":
            return {"formula": "of:=1/0", "valuetype": "float", "value": 0}
        case str():
            return {"formula": f"of:{cell}"} if cell[0] == "=" else {"valuetype": "string"}
    return {}


@pytest.fixture(params=[xlsx, xls, ods])
def read(request, tmp_path):
    def call(kind, rows, **layout):
        path = tmp_path / f"mine.{request.param.__name__}"
        request.param(str(path), rows, **layout)
        return kind.load(path)

    return call


def test_a_plain_sheet_is_read_without_remark(read):
    surveys = read(Surveys, SURVEYS)
    assert surveys.estimate.tolist() == [5e5, 7e5]
    assert not surveys.notes and not surveys.warnings


@pytest.mark.parametrize("row", [1, 2, 3])
@pytest.mark.parametrize(
    ("cell", "words"), [("#REF!", "error #REF!"), ("=1+1", "formula .* no saved value")]
)
def test_a_row_with_no_values_is_refused_wherever_it_is(read, row, cell, words):
    with pytest.raises(InputError, match=f"row {row + 1}, column 'year'.*{words}"):
        read(Surveys, [*SURVEYS[:row], [cell] * 3, *SURVEYS[row:]])


def test_an_error_is_not_taken_for_an_empty_cell(read):
    with pytest.raises(InputError, match=r"row 3, column 'w'.*#DIV/0!"):
        read(IceYears, [["year", "w"], [1990, 0.5], [1991, "#DIV/0!"]])
    with pytest.raises(InputError, match=r"row 2, column '2'.*#REF!"):
        read(AgeSamples, [["year", 1, 2], [1990, 5, "#REF!"]])


def test_merged_headers_keep_their_regions(read):
    rows = [
        ["Year", "Pups", None, "1+", None],
        [None, *["Gulf", "Front"] * 2],
        [1990, 1, 2, 30, 40],
    ]
    removals = read(Removals, rows, merged=[(0, 1, 0, 0), (0, 0, 1, 2), (0, 0, 3, 4)])
    assert removals.killed.tolist() == [[3, 70]] and not removals.warnings
    assert removals.regions["gulf"].tolist() == [[1, 30]]


def test_a_merged_year_or_rate_is_repeated_but_a_count_is_not(read):
    rows = [["year", "age", "mean", "se"], [1990, 4, 0.2, 0.1], [None, 5, 0.6, None]]
    rates = read(PregnancyRates, rows, merged=[(1, 2, 0, 0), (1, 2, 3, 3)])
    assert (rates.mean.tolist(), rates.se.tolist()) == ([[0.2, 0.6]], [[0.1, 0.1]])
    with pytest.raises(InputError, match=r"row 3, column 'pups'.*merged"):
        rows = [["year", "pups", "1+"], [1990, 5, 1], [1991, None, 2]]
        read(Removals, rows, merged=[(1, 2, 1, 1)])


def test_hidden_rows_are_read_with_a_warning(read):
    surveys = read(Surveys, SURVEYS, hidden=[2])
    assert len(surveys.years) == 2 and "hidden in the sheet were read: 3." in surveys.warnings[0]


def test_years_may_be_dates(read):
    rows = [SURVEYS[0], *([datetime.date(year, 3, 9), *rest] for year, *rest in SURVEYS[1:])]
    assert read(Surveys, rows).years.tolist() == [1990, 1994]


def test_formulas_saved_as_zero_by_a_program_that_cannot_work_them_are_refused(tmp_path):
    plain, path = io.BytesIO(), tmp_path / "mine.xlsx"
    xlsx(plain, [["year", "w"], [1990, "=1/2"]])

    def saved_as(value):
        with zipfile.ZipFile(plain) as source, zipfile.ZipFile(path, "w") as target:
            for name in source.namelist():
                part = source.read(name).replace(b"<v />", b"<v></v>").replace(b"<v/>", b"<v></v>")
                target.writestr(name, part.replace(b"<v></v>", b"<v>%s</v>" % value))
        return path

    assert IceYears.load(saved_as(b"0.5")).survival == {1990: 0.5}
    with pytest.raises(InputError, match="'=1/2' has no saved value"):
        IceYears.load(saved_as(b"0"))
