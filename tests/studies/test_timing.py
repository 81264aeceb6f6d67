import math
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx
from worlds import final, fleet, plain

import seal_des
from seal_des import InputError, timing

NAMED = ["baseline", "hunt-before-ice", "all-catch-first", "all-catch-midyear"]
PUPS, ONE_PLUS, ICE, M = 50_000, 30_000, 0.75, 0.1


def one_year(changes=None):
    hunters = fleet(landings={"pups": PUPS, "one_plus": ONE_PLUS})
    return plain({"fleets.a": hunters, "ice.survival": ICE, "mortality.rate": M, **(changes or {})})


def rows(study, parameters):
    return study.table.query("parameters == @parameters").set_index("variant")


@pytest.fixture(scope="module")
def record():
    return timing(seal_des.load(deterministic=True))


def test_held_the_hunt_before_the_ice_raises_the_2005_total(record):
    totals = rows(record, "held")["final_total"]
    assert totals["hunt-before-ice"] / totals["baseline"] - 1 == approx(0.053, abs=0.005)
    assert rows(record, "held")["mortality"].nunique() == 1


def test_refitted_the_four_orderings_nearly_agree(record):
    refitted = rows(record, "refitted")
    assert list(refitted.index) == NAMED
    assert refitted["final_total"].tolist() == approx([refitted["final_total"].iloc[0]] * 4, 0.02)
    assert refitted["mortality"].nunique() == 4


def test_the_collapse_of_a_held_run_is_reported_as_a_shortfall_and_not_as_a_poor_fit(record):
    (warning,) = [line for line in seal_des.summary(record).splitlines() if "Warning" in line]
    assert "shortfall" in warning and "all-catch-midyear (held)" in warning


def test_in_one_year_each_ordering_differs_by_its_closed_form():
    first_year = math.exp(-3 * M)
    assert rows(timing(one_year()), "held")["difference"][NAMED].tolist() == approx(
        [
            0,
            1.2 * PUPS * (1 - ICE) * first_year,
            1.2 * ONE_PLUS * (math.exp(-M / 2) - math.exp(-M)),
            1.2 * PUPS * (first_year - math.sqrt(first_year)),
        ],
        rel=1e-9,
    )  # Each survivor bears 0.2 pups, which count in the next year's total.


def test_the_swap_changes_the_yearlings_exactly_whenever_the_year_starts():
    study = timing(one_year({"season.start": "Feb 1"}))
    before, after = (
        seal_des.run(study.trials[name].answers["held"].scenario).numbers_at_age
        for name in NAMED[:2]
    )
    gain = (after["number"] - before["number"])[(before["year"] == 2001) & (before["age"] == 1)]
    assert gain.sum() == approx(PUPS * (1 - ICE) * math.exp(-3 * M), rel=1e-10)


def test_a_variant_is_set_against_the_baseline_of_its_own_calendar():
    scenario = one_year({"timing.variants.may.set.annual.pup_catch": "May 1"})
    held = rows(timing(scenario, {"late-ice": {"ice.break_up": "May 20"}}), "held")
    assert held["against"][["may", "late-ice"]].tolist() == ["baseline", "seasonal-baseline"]
    early, late = (
        final(seal_des.run(scenario.set({"ice.break_up": date}))) for date in ("Mar 14", "May 20")
    )
    assert held["difference"]["late-ice"] == approx(late - early)


def test_the_named_orderings_replace_the_scenarios_own_and_say_so():
    study = timing(one_year({"annual.pup_catch": "May 1"}))
    assert study.table["final_total"].tolist() == timing(one_year()).table["final_total"].tolist()
    assert "pup catch May 1" in seal_des.summary(study)


def test_a_variant_that_changes_nothing_is_pointed_out():
    assert "idle changes nothing" in seal_des.summary(
        timing(one_year(), {"idle": {"moult.days": 10}})
    )


@pytest.mark.parametrize(
    ("variants", "words"),
    [
        ({"baseline": {"ice.survival": 1}}, "that name is taken"),
        ({"": {"ice.survival": 1}}, "Give it a name"),
        ({"x": {}}, "it is empty"),
        ({"x": {"ice.breakup": "Mar 1"}}, "timing.variants.x: ice.breakup.*'break_up'"),
        ({"x": {"seed": 2}}, "same draws"),
        ({"x": {"annual.ice": "Mar 1", "ice.break_up": "Mar 1"}}, "no effect on the annual"),
        (
            {"x": {"fleets.a.seasons.only": {"opens": "Feb 20", "closes": "Feb 25"}}},
            "timing.variants.x: .*impossible.*before whelping",
        ),
    ],
)
def test_a_bad_variant_is_named(variants, words):
    with pytest.raises(InputError, match=words):
        timing(one_year(), variants)


@pytest.mark.slow
def test_the_command_repeats_a_study_that_was_saved_from_python(cli):
    study = timing(one_year(), {"<mild>": {"ice.survival": None, "stages.weaned": 10}})
    page = seal_des.save(study, "first").read_text()
    status, out, err = cli("timing", "first/scenario.toml", "--out", "again")
    assert (
        (status, err) == (0, "")
        and "nothing is fitted" in out
        and "fits the surveys again" not in out
    )
    assert "&lt;mild&gt;" in page and "<mild>" not in page
    assert Path("again/timing.csv").read_text() == Path("first/timing.csv").read_text()
    columns = ["variant", "parameters", "mortality", "final_total"]
    assert list(pd.read_csv("again/timing.csv"))[:4] == columns
