"""Files as people keep them read the same as the clean ones, or are refused by cell."""

import io
import zipfile

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from worlds import DATA

from seal_des import InputError
from seal_des.inputs import limits
from seal_des.inputs.tables.age_profiles import AgeProfiles
from seal_des.inputs.tables.ice import IceYears
from seal_des.inputs.tables.numbers_at_age import NumbersAtAge
from seal_des.inputs.tables.pregnancy import PregnancyRates
from seal_des.inputs.tables.removals import Removals
from seal_des.inputs.tables.source_shares import SourceShares
from seal_des.inputs.tables.surveys import Surveys

SHIPPED = {
    Surveys: "hs2005-pup-surveys",
    Removals: "hs2005-removals-at-age",
    PregnancyRates: "hs2005-pregnancy-rates",
    IceYears: "hs2005-ice-survival",
    SourceShares: "removal-source-shares",
    AgeProfiles: "lett1978-fleet-age-shares",
    NumbersAtAge: "lett1978-numbers-at-age",
}


def cells_of(kind):
    return [line.split(",") for line in (DATA / f"{SHIPPED[kind]}.csv").read_text().splitlines()]


def text_of(rows, separator=",", end="\n"):
    return end.join(map(separator.join, rows)) + end


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([float(c) if c.replace(".", "", 1).isdigit() else c for c in row])
    book.save(content)
    return content.getvalue()


def in_french(rows):
    def french(cell):
        spaced = (
            f"{int(cell):,}".replace(",", "\u00a0") if cell.isdigit() and len(cell) > 4 else cell
        )
        return spaced.replace(".", ",")

    header = [{"year": "Année", "age": "Âge"}.get(name, name) for name in rows[0]]
    body = [list(map(french, row)) for row in rows[1:]]
    return text_of([["Phoques du Groenland, données"], [], header, *body], ";", "\r\n")


FORMS = {
    "byte-order mark": lambda rows: text_of(rows).encode("utf-8-sig"),
    "UTF-16 with tabs": lambda rows: text_of(rows, "\t", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": lambda rows: text_of(rows).encode("utf-16-le"),
    "French": lambda rows: in_french(rows).encode("cp1252"),
    "spaces": lambda rows: text_of([["Seals by year and age"], *rows], " ").encode(),
    "aligned": lambda rows: text_of([[c.rjust(9) for c in row] for row in rows], " ").encode(),
    "capitals": lambda rows: text_of([[c.upper() for c in rows[0]], *rows[1:]], ", ").encode(),
    "blank rows": lambda rows: text_of(rows, end="\r,,\r\r").encode(),
    "columns reversed": lambda rows: text_of([row[::-1] for row in rows]).encode(),
    "declared separator": lambda rows: text_of([["sep=;"], *rows], ";").encode(),
    "footer": lambda rows: text_of([*rows, ["Total", "12"], ["Source: DFO 2005"]]).encode(),
    "workbook": lambda rows: workbook(
        notes=[["Read me"], ["Compiled in 2005"]], data=[["Title"], [], *(["", *r] for r in rows)]
    ),
}


@pytest.fixture
def read(tmp_path):
    def call(kind, content, **hints):
        path = tmp_path / "mine.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return kind.load({"file": path, **hints})

    return call


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", SHIPPED)
def test_every_form_reads_as_the_clean_file(read, kind, form):
    rows = cells_of(kind)
    assert read(kind, FORMS[form](rows)).csv() == read(kind, text_of(rows)).csv()


@pytest.mark.parametrize("kind", [Surveys, Removals, PregnancyRates, IceYears, NumbersAtAge])
def test_years_may_be_in_any_order(read, kind):
    header, *rows = cells_of(kind)
    assert (
        read(kind, text_of([header, *rows[::-1]])).csv()
        == read(kind, text_of([header, *rows])).csv()
    )


@pytest.mark.parametrize("kind", [Removals, NumbersAtAge])
def test_ages_may_be_long_or_run_down_the_page(kind):
    wide = pd.read_csv(DATA / f"{SHIPPED[kind]}.csv")
    long = wide.melt("year", var_name="Age", value_name="Number")
    turned = wide.set_index("year").rename_axis(columns="age").T
    assert kind.load(long).csv() == kind.load(turned).csv() == kind.load(wide).csv()


def test_pregnancy_rates_may_be_wide():
    long = pd.read_csv(DATA / "hs2005-pregnancy-rates.csv")
    wide = long.pivot(index="year", columns="age")
    wide.columns = [age if name == "mean" else f"SE age {age}" for name, age in wide.columns]
    assert PregnancyRates.load(wide).csv() == PregnancyRates.load(long).csv()
    exact = PregnancyRates.load(wide.iloc[:, :5])
    assert not exact.se.any() and "taken as exact" in exact.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "year,estimate,cv\n1990,500000,0.1\n1994,700000,0.05",
        "year;pups;CV (%)\n1990;500 000;10\n1994;700 000,0;5",
        "year,estimate,se,cv\n1990,500000,,10%\n1994,7e5,35000,",
        'year,estimate,cv\n1990,"500,000",0.1\n1994,"700,000",0.05',
        "year,1990,1994\nestimate,500000,700000\nse,50000,35000",
        "year,region,n,se\n1990,Total,500000,50000\n1994,Gulf,9,2\n1994,Total,700000,35000",
        ",Gulf,,Total,\nYear,N,SE,N,SE\n1990,NA,NA,500000,50000\n1994,9,2,700000,35000",
        "year,estimate,se,method\nyr,seals,seals,\n1990,500000,50000\n1994,700000,35000,aerial",
    ],
)
def test_surveys_in_many_layouts(read, text):
    surveys = read(Surveys, text)
    assert surveys.years.tolist() == [1990, 1994]
    assert (surveys.estimate.tolist(), surveys.se.tolist()) == ([5e5, 7e5], [5e4, 3.5e4])


@pytest.mark.parametrize(
    "text",
    [
        "YEAR,canpup,can1plus,greenland,PpupGrnlnd\n1990,10,20,100,0.25",
        "year,Canada (pups),Canada 1+,Greenland pups,Greenland 1+\n1990,10,20,25,75",
        "year,source,pups,1+\n1990,Canada,10,20\n1990,Greenland,25,75",
        "year,fleet,age,catch\n1990,canada,0,10\n1990,canada,1+,20\n"
        "1990,greenland,pups,25\n1990,greenland,1+,75",
    ],
)
def test_landings_in_many_layouts(read, text):
    landings = {name: seals.tolist() for name, seals in read(Removals, text).landings.items()}
    assert landings == {"canada": [[10, 20]], "greenland": [[25, 75]]}


@pytest.mark.parametrize(
    ("kind", "text", "words"),
    [
        (Removals, 'year,pups,1+\n1990,"1,234",5', r"row 2, column 'pups'.*ambiguous.*decimal"),
        (Removals, "year;pups;1+\n1990;1.234;5", r"row 2, column 'pups'.*ambiguous"),
        (Removals, "year;pups;1+\n1990;1,234;5,5", r"row 2, column 'pups'.*ambiguous"),
        (Removals, "Title\n\nYear,Pups,1+\n1990,,5", r"row 4, column 'Pups'.*empty.*0 for none"),
        (Removals, "year,pups,1+\n1990,1,2\n1990,1,2", r"row 3, column 'year'.*twice.*row 2"),
        (Removals, "year,pups,1+\n1990,1,234,5", "row 2: 4 cells"),
        (Removals, "year 0 1 2 total\n1990 1 2 3 6\n1991 1 3 4", "row 3: 4 cells"),
        (Removals, "year,0,1,2,1+\n1990,1,2,3,5", r"column '1\+'.*overlaps"),
        (Removals, "year,0,1,3\n1990,1,2,3", "no column '2'"),
        (Removals, "year,age,n\n1990,0,1\n1990,1,1\n1991,0,1", "1991 has no row for '1'"),
        (Removals, "age,1990,1991\n0,1,2\n1,3,x", "row 3, column '1991'.*not a number"),
        (Removals, "year,canpup,can1plus,greenland\n1990,1,2,3", "greenland_pup_share"),
        (Removals, "Catch (thousands)\nyear,pups,1+\n1990,1,2", "row 1.*not thousands"),
        (Removals, "year,pups,pups,1+\n1990,1,2,3", "two columns"),
        (Removals, "year,0,101\n1990,1,2", "limit of age"),
        (Surveys, "year,estimate,cv\n1990,500000,7", "column 'cv'.*put % after"),
        (Surveys, "year,estimate,cv %\n1990,500000,0.07", "header says %"),
        (Surveys, "year,estimate,se\n1990,500000,0.07", "head the column 'cv'"),
        (Surveys, "year,pups,total,se\n1990,1,2,3", "both 'pups' and 'total'"),
        (Surveys, "year,estimate,se\n1990,5,1\n#REF!,5,1\n1992,5,1", "row 3, column 'year'"),
        (Surveys, "year,estimate,se\n90,5,1\n1991,5,1\n1992,5,1", "row 2.*in full"),
        (Surveys, 'year,estimate,se,method\n1990,5,1,"a\n1991,5,1,b', "row 2.*quotation"),
        (PregnancyRates, "year,age,n,preg\n1990,4,3,4", "row 2, column 'preg'.*more than"),
        (PregnancyRates, "year,age,n,preg\n1990,4,3,", "row 2, column 'preg'.*empty"),
        (PregnancyRates, "year,age,n,preg\n1990,4,3,0.5", "not their share"),
        (PregnancyRates, "year,age,n,preg\n1990,4,3,1\n1990,5,0,", "no female of age 5"),
        (IceYears, "", "no rows of data"),
        (IceYears, b"year,w\n1990,1,\xcf\xf0\xe8\xe2\xe5\xf2", "line 2.*Save the file as UTF-8"),
        (IceYears, b"PK\x03\x04 broken", "not a sound xlsx"),
    ],
)
def test_what_is_in_doubt_is_refused_by_its_place(read, kind, text, words):
    with pytest.raises(InputError, match=f"mine.txt.*{words}"):
        read(kind, text)


@pytest.mark.parametrize(("mark", "pups"), [(".", 1234), (",", 1.234)])
def test_a_stated_decimal_mark_settles_it(read, mark, pups):
    assert read(Removals, "year;pups;1+\n1990;1,234;5", decimal=mark).killed[0, 0] == pups


def test_a_mapping_names_unknown_headers_and_the_rest_is_noted(read):
    text = "Relevés\nSaison;Blanchons;estimate;Écart;\n1990;500;1;50;9\n"
    columns = {"year": "saison", "estimate": "Blanchons", "se": "Écart"}
    surveys = read(Surveys, text, columns=columns)
    assert (surveys.estimate[0], surveys.se[0]) == (500, 50)
    assert surveys.read_as == {"Saison": "year", "Blanchons": "estimate", "Écart": "se"}
    assert surveys.notes == (
        "Not read as data: row 1 ('Relevés').",
        "Columns not used: 'estimate'.",
    )
    assert surveys.warnings[0].startswith("Column E has numbers and no header")
    with pytest.raises(InputError, match="Did you mean 'Blanchons'"):
        read(Surveys, text, columns=columns | {"estimate": "Blanchon"})


def test_the_sheet_is_found_unless_two_could_be_meant(read):
    ice, surveys = cells_of(IceYears), cells_of(Surveys)
    book = workbook(ice=ice, old=surveys[:3], new=[*surveys, ["2008", "", "1"]])
    assert read(IceYears, book).origin.endswith("sheet 'ice'")
    assert len(read(Surveys, book, sheet="OLD").years) == 2
    for hints, words in (({}, "'old', 'new'"), ({"sheet": "nwe"}, "Did you mean 'new'")):
        with pytest.raises(InputError, match=words):
            read(Surveys, book, **hints)


def test_what_is_past_a_limit_is_refused(read):
    packed, far, content = io.BytesIO(), openpyxl.Workbook(), io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", bytes(limits.UNPACKED_BYTES + 1))
    far.active["A1"] = far.active["XFD1048576"] = 1
    far.save(content)
    for file, words in (
        (bytes(limits.FILE_BYTES + 1), "larger than the limit"),
        (packed.getvalue(), "unpacks to more"),
        (content.getvalue(), "stray cell"),
        ("year,w\n" + "1,1\n" * limits.ROWS, "100,000 rows"),
    ):
        with pytest.raises(InputError, match=words):
            read(IceYears, file)


def test_text_written_back_is_no_formula_and_reads_the_same(read):
    surveys = read(Surveys, "year,estimate,se,method\n1990,5,1,=1+1")
    assert surveys.csv().endswith(",'=1+1\n")
    assert read(Surveys, surveys.csv()).method == ("=1+1",)


SLIPS = st.sampled_from(
    [*',;\t \n"#%+-.0', "", "1,234", "1e999", "nan", "²", "9999", "year", "age", "total", "8+", "n"]
)


@settings(max_examples=250)
@given(st.sampled_from(list(SHIPPED)), st.data())
def test_a_damaged_table_is_read_or_refused(kind, data):
    rows = [row[:8] for row in cells_of(kind)[:6]]
    for _ in range(data.draw(st.integers(1, 4))):
        row = data.draw(st.sampled_from(rows))
        row[data.draw(st.integers(0, len(row) - 1))] = data.draw(SLIPS | st.text(max_size=4))
    try:
        table = kind.load({"rows": text_of(rows, data.draw(st.sampled_from(",;\t ")))})
    except InputError as error:
        assert str(error).startswith("rows")
    else:
        assert kind.load({"rows": table.csv()}).csv() == table.csv()


@given(st.integers(0, 4000), st.binary(min_size=1, max_size=30), st.booleans())
def test_damaged_bytes_are_read_or_refused(tmp_path_factory, place, junk, as_workbook):
    rows, path = cells_of(IceYears), tmp_path_factory.getbasetemp() / "damaged"
    whole = workbook(ice=rows) if as_workbook else text_of(rows).encode()
    place %= len(whole)
    path.write_bytes(whole[:place] + junk + whole[place + len(junk) :])
    try:
        assert all(0 <= share <= 1 for share in IceYears.load(path).survival.values())
    except InputError as error:
        assert str(error).startswith(str(path))
