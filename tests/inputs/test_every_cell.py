"""Every cell that holds something is used, or named in a note, a warning or a refusal."""

import re

import pandas as pd
import pytest
from worlds import DATA

import seal_des
from seal_des import InputError
from seal_des.inputs.tables.ice import IceYears
from seal_des.inputs.tables.pregnancy import PregnancyRates
from seal_des.inputs.tables.removals import Removals
from seal_des.inputs.tables.surveys import Surveys
from seal_des.scenario.notices import notices_on

SURVEYS = "year,estimate,se\n1990,500000,50000\n1994,700000,35000\n"
QUICK = {"engine": "matrix", "deterministic": True}


def read(kind, text, **hints):
    return kind.load({"rows": text, **hints})


@pytest.fixture(scope="module")
def killed():
    by_age = pd.read_csv(DATA / "hs2005-removals-at-age.csv")
    older = by_age.iloc[:, 2:-1].sum(axis=1)
    return pd.DataFrame({"year": by_age.year, "pups": by_age["0"], "1+": older})


@pytest.mark.parametrize(
    "text",
    [
        "Year,Pups,,1+,\n,Gulf,Front,Gulf,Front\n1990,1,2,30,40",
        ",Pups,,Adults,\nYear,Gulf,Front,Gulf,Front\n1990,1,2,30,40",
        "Year,Pups,Pups,1+,1+\nYear,Gulf,Front,Gulf,Front\n1990,1,2,30,40",
        "Catch\nYear,Pups,,,1+,,\n,Gulf,Front,Total,Gulf,Front,Total\n1990,1,2,3,30,40,70",
        "Year,Pups,,1+,,\n# Checked\n,Gulf,Front,Gulf,Front,Remarks\n1990,1,2,30,40,none",
        "year,pups_gulf,pups_front,1+ gulf,1+ front\n1990,1,2,30,40",
        "year,region,pups,adults\n1990,Gulf,1,30\n,Front,2,40",
        "year,area,age,n\n1990,Gulf,0,1\n1990,Gulf,1+,30\n1990,Front,0,2\n1990,Front,1+,40",
    ],
)
def test_removals_by_region_are_summed_and_kept(text):
    removals = read(Removals, text)
    assert removals.killed.tolist() == [[3, 70]] and not removals.warnings
    again = read(Removals, removals.csv())
    regions = {name: seals.tolist() for name, seals in again.regions.items()}
    assert regions == {"gulf": [[1, 30]], "front": [[2, 40]]}


def test_a_name_before_its_age_group_is_a_region_unless_it_is_a_source(killed):
    by_region = killed.set_index("year").add_prefix("Gulf ")
    scenario = seal_des.load("nwa-2005", {"data.removals": by_region})
    assert scenario.data.removals.killed.tolist() == by_region.to_numpy().tolist()
    removals = read(Removals, "Year,Gulf,,Front,\n,Pups,1+,Pups,1+\n1990,1,30,2,40")
    assert removals.placed(["Gulf", "Front"], ["canada"]).killed.tolist() == [[3, 70]]
    assert removals.placed(["Gulf", "Front"], ["gulf", "front"]).landings.keys() == {
        "gulf",
        "front",
    }


@pytest.mark.parametrize(
    "text",
    [
        "year,source,pups,1+\n1990,Canada,1,2\n1991,Canada,3,4",
        "year,source,age,n\n1990,canada,0,1\n1990,canada,1+,2\n1991,canada,0,3\n1991,canada,1+,4",
        "Year,Canada,\n,Pups,1+\n1990,1,2\n1991,3,4",
        "year,pups canada,adults canada\n1990,1,2\n1991,3,4",
    ],
)
def test_one_source_gives_landings(text):
    assert read(Removals, text).landings["canada"].tolist() == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    "text",
    [
        "year,pups,adults\n1990,1,2\n1991,3,4",
        "Year,Catch,\n,Pups,1+\n1990,1,2\n1991,3,4",
        "year,pups,1+,source\n1990,1,2,Stenson 2014\n1991,3,4,Stenson 2014",
        ",year,pups,1+,total\n1,1990-03-01,1,2,3\n2,1/3/1991,3,4,7\nNA,NA,NA,NA,NA",
        "year,pups,1+\n1905-06-12,1,2\n1905-06-13,3,4",
        "group,1990-01-01,1991-01-01\npups,1,3\n1+,2,4",
    ],
)
def test_ordinary_removals_are_read_with_no_warning(text):
    removals = read(Removals, text)
    assert (removals.years.tolist(), removals.killed.tolist()) == ([1990, 1991], [[1, 2], [3, 4]])
    assert not removals.warnings


@pytest.mark.parametrize(
    ("kind", "text", "words"),
    [
        (Removals, "year,pups,juveniles,adults\n1990,1,20,3", "under 'juveniles' were not read"),
        (Removals, "year,pups,1+,\n1990,1,2,30", "Column D has numbers"),
        (Removals, "group,1990,1991\npups,1,2\n1+,3,4\nbycatch,5,6", "under 'bycatch'"),
        (Removals, "year,pups,1+,total\n1990,1,2,3\n1991,1,2,9", "'total' is not the sum.*: 3"),
        (Removals, "year,source,pups,1+\n1990,Norway,1,2", "'norway' is not known"),
        (Removals, "1989,5,6\nyear,pups,1+\n1990,1,2", "not read: 1"),
        (Surveys, f"{SURVEYS}*1999,900000,80000", "not read: 4"),
        (Surveys, f"{SURVEYS}1994,200000,20000", "more than one survey.*separate areas"),
        (Surveys, "year,estimate,se,cv\n1990,500,50,0.3", "'cv' is not the standard error"),
        (Surveys, "year,gulf,gulf_se,n,se\n1990,5,1,9,1\n1994,7,2,,", "no total estimate.*1994"),
        (PregnancyRates, "year,age,n,preg,p\n1990,4,4,1,0.5", "'p' is not the share pregnant"),
        (PregnancyRates, "year,age,n,preg\n1990,4,4,1\n1991,4,#N/A,0", "#N/A.*rows: 3"),
    ],
)
def test_numbers_that_are_unread_or_in_doubt_are_a_warning(kind, text, words):
    (warning,) = read(kind, text).warnings
    assert re.search(words, warning)


def test_a_warning_reaches_the_headline_and_the_saved_scenario_until_it_is_dismissed(killed, cli):
    killed.assign(bycatch_guess=700).to_csv("mine.csv", index=False)
    arguments = ("--engine", "matrix", "--deterministic", "--removals", "mine.csv")
    assert "Warning: mine.csv: The numbers under" in cli("run", *arguments, "--out", "out")[1]
    assert "'bycatch_guess'" in doubts_on_reading(seal_des.load("out"))[0]
    assert "Warning: mine.csv" in cli("check", *arguments)[1]
    said = cli("check", *arguments, "--set", "data.removals.unused=bycatch_guess")[1]
    assert "Warning" not in said and "not used: 'bycatch_guess'" in said


def test_counts_in_thousands_are_a_warning(killed):
    def doubts(**tables):
        changes = {f"data.{key}": table for key, table in tables.items()}
        return doubts_on_reading(seal_des.load("nwa-2005", changes, **QUICK))

    few = killed.set_index("year") / 1000
    surveys = pd.read_csv(DATA / "hs2005-pup-surveys.csv", index_col="year").iloc[:, :2] / 1000
    assert not doubts(removals=killed)
    for tables in ({"removals": few.round()}, {"surveys": surveys}):
        (doubt,) = doubts(**tables)
        assert "in thousands" in doubt
    assert "in thousands" in doubts(removals=few, surveys=surveys)[0]


def test_a_year_with_no_survey_is_set_aside():
    surveys = read(Surveys, f"{SURVEYS}2005,NA,NA\n1992,,")
    assert surveys.years.tolist() == [1990, 1994] and not surveys.warnings
    assert surveys.notes == ("Years with no survey were set aside: 1992, 2005.",)


def test_two_surveys_of_a_year_fit_as_their_weighted_mean():
    """Weights of 4 to 1 give (4 x 700 + 750) / 5, and an error of 35 x sqrt(4 / 5)."""
    start = "year,estimate,se\n1980,475000,47000\n1990,578000,39000\n"
    tables = ("1994,700000,35000\n1994,750000,70000", f"1994,710000,{35000 * 0.8**0.5}")
    two, one = (
        seal_des.run(seal_des.load("nwa-2005", {"data.surveys": {"rows": start + rows}}, **QUICK))
        for rows in tables
    )
    assert list(two.trajectory["mean"]) == pytest.approx(list(one.trajectory["mean"]), rel=1e-4)
    with pytest.raises(InputError, match="given twice"):
        read(Surveys, f"{SURVEYS}1994,700000,35000")


@pytest.mark.parametrize(
    ("kind", "text"), [(IceYears, "year,w\n1990,\n1991,1"), (Surveys, f"{SURVEYS}1999,5,")]
)
def test_zero_is_suggested_only_for_counts(kind, text):
    with pytest.raises(InputError, match=r"empty\. Write its value\.$"):
        read(kind, text)


@pytest.mark.parametrize("line", [r'data.removals = "data\removals.csv"', r'base = "old\base"'])
def test_a_backslash_that_became_an_escape_is_explained(tmp_path, line):
    base = "" if line.startswith("base") else 'base = "nwa-2005"\n'
    (tmp_path / "mine.toml").write_text(f"format = 1\n{base}{line}\n")
    with pytest.raises(InputError, match=r"\\(removals.csv|base): .*/ in place of each backslash"):
        seal_des.load(tmp_path / "mine.toml")


def doubts_on_reading(scenario):
    return [notice for notice in notices_on(scenario, "check") if notice.level == "warning"]
