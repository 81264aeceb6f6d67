"""A report's first screen answers the question, and assumes no stock that the scenario lacks."""

import re

import numpy as np
import pytest
from worlds import plain

import seal_des
from seal_des import load
from seal_des.language import percent
from seal_des.report import describe
from seal_des.report.files import html


@pytest.fixture(scope="module")
def study():
    return seal_des.timing(load("nwa-2005", deterministic=True), workers=1)


def test_timing_leads_with_the_refitted_answer(study):
    refitted = study.table.query("parameters == 'refitted'")["change"].abs().max()
    assert re.findall(r"[\d.]+%", describe(study).findings[0]) == [f"{refitted:.1%}"]


def test_timing_marks_the_held_runs_that_miss_the_surveys(study):
    report = describe(study)
    missing = (study.table["objective"] > 16.8).tolist()  # Chi-square on 6 degrees, at 1%.
    assert [fits == "no" for fits in report.sections[1].tables[0]["Fits the surveys"]] == missing
    assert report.findings[-1].endswith(
        "'All catch at the start of the year' and 'All catch at mid-year'."
    )
    refitted, held = report.sections[0].charts[0].figure().axes
    assert [bool(bar.get_hatch()) for bar in held.patches] == [False, True, True]
    assert not any(bar.get_hatch() for bar in refitted.patches)


def test_a_baseline_is_told_as_one_in_french_too(study):
    assert "avec le calendrier annuel" in seal_des.summary(study, language="fr")


def test_yield_says_what_a_set_is_before_it_names_one():
    text = seal_des.summary(
        seal_des.yield_curves(
            load("lett-1978", engine="matrix", deterministic=True), feedbacks=["set-1"], workers=1
        )
    )
    assert text.index("is called a set of feedbacks") < text.index("set-1")
    assert "delays the first birth, lowers the pregnancy rate and raises pup mortality" in text
    assert "another stock" not in text


def weak_cohorts(changes):
    result = seal_des.run(load("nwa-2005", engine="matrix", deterministic=True).set(changes))
    (section,) = (s for s in describe(result).sections if s.title == "Age structure")
    return result, " ".join(section.text)


def test_a_run_says_why_a_cohort_is_almost_gone():
    result, text = weak_cohorts({})
    killed = result.scenario.data.removals.frame().set_index("year").iloc[:, 0][1981]
    share = killed / result.replicates("pups")[0][1981]
    assert "the cohort born in 1981" in text
    assert f"poor ice killed 25% of it, people killed {percent(share)}" in text
    assert "The recorded catch at age" in text


def test_the_weak_cohort_follows_the_scenario():
    storm = {"periods.storm": {"years": [1990], "set": {"ice.survival": 0.3}}}
    _, text = weak_cohorts(storm | {"catch.one_plus_ages": "proportional"})
    assert "the cohort born in 1990" in text
    assert "poor ice killed 70% of it" in text
    assert "The recorded catch at age" not in text


def test_only_the_first_section_is_open(study):
    page = html(describe(study))
    assert len(re.findall(r"(?<!<summary>)<h2>", page)) == 1
    assert page.index("<img") < page.index("<summary><h2>")


@pytest.mark.parametrize("command", ["run", "advise", "yield"])
@pytest.mark.slow
def test_a_new_stock_hears_nothing_of_canada_or_harp_seals(command, cli, tmp_path):
    cli("init", "--new")
    cli(command, "my-stock/scenario.toml", "--deterministic", "--engine", "matrix", "--out", "out")
    page = re.sub(r'base64,[^"]*', "", (tmp_path / "out" / "report.html").read_text())
    assert re.findall(r"(?i)\b(?:canad\w+|gulf|front|harp|DFO|atlantic)\b", page) == []
    assert ("estimated for another stock" in page) == (command == "yield")


def test_a_change_in_mortality_is_explained_by_natural_deaths():
    usual = seal_des.run(plain(), workers=1)
    worse = seal_des.run(plain({"mortality.rate": 0.1}), workers=1)
    said = seal_des.summary(worse.against(usual))
    deaths = int(
        re.search(r"natural deaths \+([\d,]+)", " ".join(said.split()))[1].replace(",", "")
    )
    # Older seals die at 0.1 for the year, and pups at 0.3 from their birth, about 20 days in.
    expected = 1e6 * -np.expm1(-0.1) + 2e5 * -np.expm1(-0.3 * 345 / 365)
    assert deaths == pytest.approx(expected, rel=0.01)


def test_a_difference_begins_in_the_year_of_its_first_natural_deaths():
    usual, worse = (
        seal_des.run(plain({"mortality.rate": rate}, engine="matrix"), workers=1)
        for rate in (0.0, 0.1)
    )
    assert worse.against(usual).moved_years == range(2000, 2002)
