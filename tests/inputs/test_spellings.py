"""What a header, a date and a missing value mean, and which values are hard to believe."""

import numpy as np
import pytest

from seal_des import InputError
from seal_des.inputs.cells.dates import name_of_day
from seal_des.inputs.cells.typed_columns import TypedFile
from seal_des.inputs.tables.age_samples import AgeSamples
from seal_des.inputs.tables.catch_at_age import CatchAtAge
from seal_des.inputs.tables.ice_dates import IceDates
from seal_des.inputs.tables.maturity import Fecundity, Maturity
from seal_des.inputs.tables.pregnancy import PregnancyRates
from seal_des.inputs.tables.removals import Removals
from seal_des.inputs.tables.surveys import Surveys
from seal_des.inputs.tables.yearly_values import YearlyValues


def read(kind, *lines, **keys):
    return kind.load({"rows": "\n".join(lines), **keys})


def warned(table):
    return " ".join(str(notice) for notice in table.notices if notice.level == "warning")


def by_year(header, values):
    return [f"year,{header}", *(f"{year},{v}" for year, v in enumerate(values, start=2000))]


@pytest.mark.parametrize(
    "oldest",
    ["X3.", "≥3", ">=3", ">2", "X..3", "Age.3.", "3 and older", "3 ans et plus", "3 ans et +"],
)
@pytest.mark.parametrize("kind", [AgeSamples, Removals, CatchAtAge])
def test_a_plus_group_is_one_in_every_table(kind, oldest):
    table = read(kind, f"year,X0,X1,X2,{oldest}", "2000,9,8,7,30")
    assert table.plus_group and table.csv() == "year,0,1,2,3+\n2000,9,8,7,30\n"


def test_a_plus_group_may_be_a_row_and_a_plain_age_is_not_one():
    assert read(AgeSamples, "year,age,n", "2000,1,5", "2000,≥2,7").plus_group
    assert not read(AgeSamples, "year,X1,X2", "2000,5,7").plus_group


def test_the_older_seals_of_a_source_may_be_headed_as_r_does():
    removals = read(Removals, "year,canada_pups,canada_1.", "2000,50,7")
    assert removals.landings["canada"].tolist() == [[50, 7]]


@pytest.mark.parametrize("header", ["Year X1. Pups", "#Year X1. Pups", "Year Seniors Pups"])
def test_a_header_gives_the_order_of_typed_columns(header, tmp_path):
    (path := tmp_path / "catch.dat").write_text(f"{header}\n2000 7 50\n")
    table = TypedFile.read(path).table({"year": (), "pups": (), "1+": ()})
    assert (table.cells["pups"], table.cells["1+"]) == (["50"], ["7"])


@pytest.mark.parametrize(
    "header", ["Blanchons;Écart-type", "Production de petits;Erreur type", "Relevé;Écart type"]
)
def test_french_headers_are_read(header):
    surveys = read(Surveys, f"Année;{header}", "2000;5000;400")
    assert (surveys.estimate.tolist(), surveys.se.tolist()) == ([5000], [400])


def test_french_age_groups_are_read():
    removals = read(Removals, "Année;Blanchons;Phoques plus âgés", "2000;50;7")
    assert removals.killed.tolist() == [[50, 7]]


def test_a_sentence_in_a_cell_does_not_decide_the_separator():
    rows = ["season,count,sd,note", '2002,6700,670,"Ash, J. and Elm, J. on an islet"', "2008,66,6,"]
    with pytest.raises(InputError, match="no column 'year' among season, count"):
        read(Surveys, *rows)


@pytest.mark.parametrize(
    "cells",
    [
        ("14/03/1990", "02/04/1992"),
        ("3/14/1990", "4/2/1992"),
        ("14.03.1990", "2.4.1992"),
        ("14-Mar-90", "02-Apr-92"),
        ("14/03/90", "02/04/92"),
        ("1990-03-14 00:00:00", "19920402"),
        ('"March 14, 1990"', "2 avril 1992"),
        ("73", "93"),
        ("32946", "33696"),
    ],
)
def test_dates_are_read_down_and_across(cells):
    down = read(IceDates, "year,Gulf", f"1990,{cells[0]}", f"1992,{cells[1]}")
    across = read(IceDates, "region,1990,1992", f"Gulf,{','.join(cells)}")
    for dates in (down, across):
        assert list(map(name_of_day, dates.days.values())) == ["Mar 14", "Apr 2"]


def test_dates_with_no_year_are_read_across():
    dates = read(IceDates, "region,1990,1991", "Gulf,Mar 14,NA", "Front,Apr 2,Apr 3")
    assert dates.days == {(1990, "front"): 91, (1990, "gulf"): 72, (1991, "front"): 92}


def test_a_day_of_the_year_counts_the_leap_day():
    dates = read(IceDates, "year,Gulf", "1991,88", "1992,88", "1996,59", "2000,366")
    assert list(map(name_of_day, dates.days.values())) == ["Mar 29", "Mar 28", "Feb 28", "Dec 31"]


@pytest.mark.parametrize(
    ("cells", "problem"),
    [
        (["2001-03-05", "2002-03-20"], "row 2, column 'Gulf': '2001-03-05' is not in 2000"),
        (["14-Mar-00", "14-Mar-05"], "row 3, column 'Gulf': '14-Mar-05' is not in 2001"),
        (["03/04/2000", "04/05/2001"], "row 2, column 'Gulf': '03/04/2000' is ambiguous"),
        (["14/03/2000", "03/14/2001"], "row 3, column 'Gulf': '03/14/2001' is not in the order"),
        (["31/04/2000"], "is not a date"),
        (["-999"], "For no date, write NA"),
    ],
)
def test_a_doubtful_date_is_refused_by_its_cell(cells, problem):
    with pytest.raises(InputError, match=problem):
        read(IceDates, *by_year("Gulf", cells))


def test_the_year_that_a_spreadsheet_adds_to_every_date_is_passed_over():
    dates = read(IceDates, *by_year("Gulf", ["2025-03-14", "2025-03-15", "2025-03-16"]))
    assert list(dates.days.values()) == [72, 73, 74] and "Every date is in 2025" in dates.notes[0]


def test_the_same_day_in_every_year_is_not_taken_for_a_year():
    dates = read(IceDates, *by_year("Gulf", [f"14-Mar-0{year}" for year in range(5)]))
    assert set(dates.days.values()) == {72}


def test_a_column_that_numbers_the_surveys_is_not_their_estimate():
    with pytest.raises(InputError, match="no column 'estimate'"):
        read(Surveys, *by_year("survey,seen,cv", ["1,5000,0.1", "2,6000,0.1"]))


def test_females_are_counted_by_year_and_age():
    rows = ["id,year,age,pregnant", "a,2000,5,TRUE", "b,2000,5,FALSE", "c,2001,5,1", "d,2001,5,NA"]
    assert read(PregnancyRates, *rows).csv() == "year,age,n,pregnant\n2000,5,2,1\n2001,5,1,1\n"


def test_a_row_with_no_value_is_set_aside():
    rates = read(Fecundity, *by_year("fecundity,se", ["0.8,0.1", "NA,NA", "0.6,0.1"]))
    assert rates.years.tolist() == [2000, 2002] and "set aside: 3" in rates.notes[0]


@pytest.mark.parametrize(
    "rows",
    [
        "period,1,2|1962-1972,0.1,0.5|1976-1985,0.2,0.9",
        "years,1,2|1962\u201372,0.1,0.5|1976 to 1985,0.2,0.9|1990-1991,NA,NA",
        "age,X1962.1972,1976-1985|1,0.1,0.2|2,0.5,0.9",
        "period,age,mature|1962-1972,1,0.1|1962-1972,2,0.5|1976-1985,1,0.2|1976-1985,2,0.9",
        "from,to,age,mature|1962,1972,1,0.1|1962,1972,2,0.5|1976,1985,1,0.2|1976,1985,2,0.9",
    ],
)
def test_maturity_is_read_by_period(rows):
    maturity = read(Maturity, *rows.split("|"))
    assert maturity.periods.tolist() == [[1962, 1972], [1976, 1985]] and not warned(maturity)
    assert maturity.shares.tolist() == [[0.1, 0.5], [0.2, 0.9]]


@pytest.mark.parametrize(
    "rows",
    [
        "id,year,age,sex|71,2000,1,F|72,2000,3,M|73,2000,1,M|74,2001,2,F|75,2001,NA,F",
        "year,age,sex,n|2000,1,F,1|2000,1,M,1|2000,3,M,1|2001,2,F,1",
    ],
)
def test_seals_are_counted_by_year_and_age(rows):
    samples = read(AgeSamples, *rows.split("|"))
    assert samples.counts.tolist() == [[2, 0, 1], [0, 1, 0]] and not warned(samples)


@pytest.mark.parametrize("rows", ["year,1,2|2000,5,NA", "year,age,n|2000,2,NA|2000,1,5"])
def test_a_missing_count_is_named(rows):
    assert "no seals, in these rows: 2." in warned(read(AgeSamples, *rows.split("|")))


WARMTH = [0.4, -1.2, 2.1, 0.3, -0.6, 1.1, -2.5]


@pytest.mark.parametrize("code", ["-999", "-99.99", "9999", "99.9", "-9999.0", "1e20", "-32768"])
def test_a_code_for_no_value_is_named_and_not_used(code):
    table = read(YearlyValues, *by_year("sst", [*WARMTH, code]))
    assert np.array_equal(table.columns["sst"], [*WARMTH, np.nan], equal_nan=True)
    assert f"'sst', {code} was taken as a code for no value in these rows: 9" in warned(table)


def test_a_value_that_only_looks_like_a_code_is_kept():
    table = read(YearlyValues, *by_year("days", [-80, 60, 99, -99, 12, 40, -9, 7]))
    assert not np.isnan(table.columns["days"]).any() and not warned(table)


def test_a_wild_value_is_named_and_kept():
    table = read(YearlyValues, *by_year("sst", [*WARMTH, 54]))
    assert table.columns["sst"][-1] == 54 and "54 is far from" in warned(table)
    catches = read(Removals, *by_year("pups,1+", ["8000,900"] * 5 + ["800000,900"]))
    assert "'pups', 800,000 is far" in warned(catches) and "thousand" not in warned(catches)


@pytest.mark.parametrize(
    ("later", "years"),
    [(["310,28"] * 4, "2004-2007"), (["310.5,28.2"], "2004 "), (["310,28000"] * 3, "2004-2006")],
)
def test_years_in_thousands_are_named(later, years):
    catches = read(Removals, *by_year("pups,1+", ["90000,20000"] * 4 + later))
    assert f"Counts in {years}" in warned(catches)


def test_a_hunt_that_stops_is_not_in_thousands():
    later = ["0,33", "15000,9000", "0,0", "5,110", "0,9"]
    assert not warned(read(Removals, *by_year("pups,1+", ["40000,3000"] * 4 + later)))


def test_rows_are_chosen_as_columns_are():
    rows = ["year,zone,variable,value", "2000,5,a.b,1", "2000,6,a.b,2", "2000,5,c,3", "2001,5,c,4"]
    one = read(YearlyValues, *rows, where={"Zone": 5.0, "variable": "c"}, columns={"x": "value"})
    assert one.csv() == "year,x\n2000,3\n2001,4\n" and not one.notices
    assert read(YearlyValues, *rows, where={"zone": 5}).csv() == "year,a_b,c\n2000,1,3\n2001,,4\n"
    with pytest.raises(InputError, match=r"where\.variable: no row has 'a\.c'.*'a\.b'"):
        read(YearlyValues, *rows, where={"variable": "a.c"})
    with pytest.raises(InputError, match="no column 'zones' by which to choose rows"):
        read(YearlyValues, *rows, where={"zones": 5})
