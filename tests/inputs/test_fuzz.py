"""Whatever our own parsers are given, only InputError escapes. ``.ci/fuzz`` tries more."""

import math
import os
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import seal_des
from seal_des import InputError
from seal_des.cli.shared import parse_value
from seal_des.inputs.cells.numerals import readings
from seal_des.inputs.cells.text import decode
from seal_des.inputs.tables.age_profiles import AgeProfiles
from seal_des.inputs.tables.age_samples import AgeSamples
from seal_des.inputs.tables.catch_at_age import CatchAtAge
from seal_des.inputs.tables.ice import IceYears
from seal_des.inputs.tables.ice_dates import IceDates
from seal_des.inputs.tables.numbers_at_age import NumbersAtAge
from seal_des.inputs.tables.pregnancy import PregnancyRates
from seal_des.inputs.tables.removals import Removals
from seal_des.inputs.tables.source_shares import SourceShares
from seal_des.inputs.tables.surveys import Surveys
from seal_des.inputs.tables.tags import TagRecoveries
from seal_des.inputs.tables.yearly_values import YearlyValues
from seal_des.scenario.settings.dates import Date
from seal_des.studies import ranges

fuzz = settings(max_examples=int(os.environ.get("FUZZ_EXAMPLES", 25)))

NUMBERS = [
    "0",
    "1",
    "28",
    "-3",
    "0.5",
    "1,234",
    "1e999",
    "1e-999",
    "1e-9999999",
    "1e9999999",
    "nan",
    "inf",
    "²",
    "٣",
    "9" * 5000,
]
MARKS = [*" ,;.:\t\n\"'#%+-=/\\[]{\0", "..", ""]
DATES = ["Mar", "feb", "août", "1er", "start", "mid-year", "1990-03-01", "by", "to"]
HEADS = [
    "year",
    "age",
    "pups",
    "1+",
    "8+",
    "total",
    "Gulf",
    "canada",
    "source",
    "region",
    "se",
    "cv",
    "n",
    "1990",
    "NA",
    "#REF!",
    "=A1",
]
TABLES = [
    (Surveys, "year,estimate,se,cv\n1990,500,50,0.1\n1994,700,70,0.1\n1994,720,72,0.1"),
    (Surveys, "year,region,n,se\n1990,Gulf,5,1\n,Total,9,2\n1994,Gulf,6,1\n,Total,8,2"),
    (Removals, "Year,Pups,,1+,\n,Gulf,Front,Gulf,Front\n1990,1,2,3,4\n1991,5,6,7,8"),
    (Removals, "year,source,age,n\n1990,canada,0,1\n1990,canada,1+,2"),
    (Removals, "age,1990,1991\n0,1,2\n1,3,4\n2+,5,6\ntotal,9,12"),
    (PregnancyRates, "year,age,n,preg,prob\n1990,4,4,1,0.25\n1991,4,4,2,0.5"),
    (PregnancyRates, "year,4,5+,se_4,se_5\n1990,0.1,0.2,0,0\n1991,0.1,0.2,0,0"),
    (IceYears, "year,w\n1990,0.5\n1991,0.6"),
    (IceDates, "year,gulf,front\n1990,Mar 14,80\n1991,1991-03-20,NA"),
    (AgeSamples, "year,age,n\n1990,1,5\n1990,3,2\n1991,2,1"),
    (CatchAtAge, "year,0,1,2+\n1990,1,2,3\n1991,1,2,3"),
    (NumbersAtAge, "year,1,2\n1990,1,2\n1991,1,2"),
    (AgeProfiles, "age,fleet\n1,0.5\n2,0.5"),
    (SourceShares, "from_year,to_year,age_group,canada\n1990,1991,pup,1\n1990,1991,1+,1"),
    (TagRecoveries, "cohort,year,m,pc,r,c\n1990,1991,9,5,1,7\n1990,1992,9,5,1,7"),
    (YearlyValues, "year,index\n1990,-1\n1991,NA"),
]


def made_of(*words):
    return st.lists(st.sampled_from(words) | st.text(max_size=2), max_size=7).map("".join)


@fuzz
@given(made_of(*NUMBERS, *MARKS, *DATES))
def test_dates(text):
    with suppress(InputError):
        date = Date.parse(text)
        assert Date.parse(str(date)) == date


@fuzz
@given(made_of(*NUMBERS, *MARKS, "e"))
def test_numbers(text):
    assert all(map(math.isfinite, readings(text).values()))
    parse_value(text)


ENDS = st.sampled_from([*NUMBERS, "Mar 28", "Apr 2", "start"]) | made_of(*NUMBERS, *DATES, " ")


@fuzz
@given(ENDS, ENDS, st.none() | ENDS)
def test_ranges(first, last, step):
    text = f"{first} to {last}" + ("" if step is None else f" by {step}")
    with suppress(InputError):
        if ranges.is_range(text):
            assert 0 < len(ranges.expand(text, Date.parse("Feb 15"))) <= ranges.MOST_VALUES


@fuzz
@given(st.binary(max_size=12))
def test_any_bytes_are_refused_or_become_text_with_plain_line_ends(content):
    with suppress(InputError):
        assert b"\r" not in decode(content, "file").encode()


@fuzz
@given(made_of(*MARKS, "a", "x" * 300, "~", ".toml"))
def test_scenario_names(tmp_path_factory, name):
    with pytest.raises(InputError):
        seal_des.load(f"{tmp_path_factory.getbasetemp()}/absent{name}")


@pytest.mark.parametrize(("kind", "text"), TABLES, ids=[kind.__name__ for kind, _ in TABLES])
@settings(fuzz, max_examples=fuzz.max_examples // 3)
@given(data=st.data())
def test_delimited_text(kind, text, data):
    rows = [line.split(",") for line in text.splitlines()]
    for _ in range(data.draw(st.integers(1, 4))):
        row = data.draw(st.sampled_from(rows))
        place, width = data.draw(st.integers(0, len(row))), data.draw(st.integers(0, 1))
        cells = st.sampled_from([*NUMBERS, *MARKS, *HEADS, "", ""]) | st.text(max_size=3)
        row[place : place + width] = data.draw(st.lists(cells, max_size=1))
        if data.draw(st.integers(0, 4)) == 4:
            rows.insert(data.draw(st.integers(0, len(rows))), list(row))
    separator = data.draw(st.sampled_from(",;\t |"))
    try:
        table = kind.load({"rows": "\n".join(map(separator.join, rows))})
    except InputError as error:
        assert str(error).startswith("rows")
    else:
        assert kind.load({"rows": table.csv()}).csv() == table.csv()
