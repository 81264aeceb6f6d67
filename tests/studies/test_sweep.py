import math
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from worlds import fleet, plain

import seal_des
from seal_des import InputError, run, summary, sweep
from seal_des.scenario.files.writing import to_toml
from seal_des.scenario.settings.dates import Date
from seal_des.studies.ranges import expand

OPENS, CLOSES = "fleets.a.seasons.only.opens", "fleets.a.seasons.only.closes"


@pytest.fixture(autouse=True)
def one_core(monkeypatch):
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")


def quota_hunt(changes=None, **top_level):
    season = {"quota": "canada", "daily_capacity": 4_000, "takes": "pups"}
    hunters = fleet(season=season, hunt="quota", struck_and_lost={"pups": 0.2})
    return plain(
        {"quotas.canada.limit": 42_000, "fleets.a": hunters, **(changes or {})}, **top_level
    )


def column(study, quantity, name="difference"):
    return study.table.query("quantity == @quantity")[name].tolist()


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("Feb 25 to 12 March", ["Feb 25", "Mar 4", "Mar 11"]),
        ("Dec 30 to Jan 3 by 2 days", ["Dec 30", "Jan 1", "Jan 3"]),
        ("Feb 10 to Feb 20 by 10", ["Feb 10", "Feb 20"]),
        ("0 to 0.3 by 0.1", [0.0, 0.1, 0.2, 0.3]),
        ("1e5 to 300_000 by 100000", [100_000, 200_000, 300_000]),
    ],
)
def test_a_range_is_written_out(text, values):
    assert expand(text, Date.parse("Feb 15")) == values


def test_a_later_opening_moves_the_closing_date_and_then_the_catch():
    study = sweep(quota_hunt(), {OPENS: "Apr 1 to Apr 21 by 10"})
    assert column(study, "closing_day") == approx([0, 10, 19.5])
    assert column(study, "closing_day", "date") == ["Apr 11", "Apr 21", "Apr 30"]
    assert column(study, "filled", "mean") == [1, 1, 0]
    assert column(study, "landed") == approx([0, 0, -2_000])
    assert column(study, "struck_and_lost") == approx([0, 0, -500])
    assert column(study, "one_plus") == approx([0, 0, 2_500])
    assert "3,000 more seals at Apr 21" in summary(study)
    assert "Apr 11 to Apr 30" in summary(study)


def test_a_quota_that_the_baseline_lacks_has_a_date_and_no_difference():
    study = sweep(quota_hunt({"fleets.a.hunt": "landings"}), {"fleets.a.hunt": ["rate", "quota"]})
    assert column(study, "closing_day", "date") == ["", "Apr 11"]
    assert np.isnan(column(study, "closing_day")).all()
    closing = seal_des.plot(study).axes[-1]
    assert closing.get_ylabel() == "Day of the seal year"
    assert closing.lines[0].get_ydata()[1] == approx(55.5)


def test_differences_are_paired_replicate_by_replicate():
    scenario = seal_des.load(engine="matrix", replicates=30)
    study = sweep(scenario, {"annual.ice": ["start", "Mar 1"]}, parameters="both")
    fitted, changed = run(scenario), scenario.set({"annual.ice": "Mar 1"})
    table = study.table.query("quantity == 'total'").set_index(["annual.ice", "parameters"])
    assert not table.loc["start", ["difference", "q025", "q975"]].any(axis=None)
    for parameters, hold in (("held", fitted), ("refitted", None)):
        gaps = (run(changed, hold=hold).replicates("total") - fitted.replicates("total")).loc[2005]
        row = table.loc[("Mar 1", parameters), ["difference", "q025", "q975", "se"]]
        assert row.tolist() == approx([gaps.mean(), *gaps.quantile([0.025, 0.975]), gaps.sem()])


def test_a_swept_parameter_is_not_overruled_by_holding():
    study = sweep(plain(calendar="annual"), {"mortality.rate": np.array([0.0, 0.1])})
    assert column(study, "one_plus", "mean") == approx(
        [1.2e6, 1e6 * math.exp(-0.1) + 2e5 * math.exp(-0.3)]
    )


def test_an_impossible_cell_is_left_blank_and_explained():
    study = sweep(quota_hunt(), {OPENS: ["Apr 1", "Apr 20"], CLOSES: ["Apr 5", "Apr 30"]})
    assert column(study, "landed", "mean") == approx([20_000, 42_000, np.nan, 42_000], nan_ok=True)
    assert "before it opens" in column(study, "landed", "problem")[2]
    assert "1 of the 4 cells cannot be run" in summary(study)
    cells = seal_des.plot(study).axes[0].images[0].get_array()
    assert cells.tolist() == [[approx(33_000), None], [0, 0]]


def test_an_order_that_is_impossible_only_in_a_period_is_left_blank_too():
    scenario = quota_hunt({"periods.short": {"years": [2000], "set": {CLOSES: "Apr 15"}}})
    assert [bool(cell.problem) for cell in sweep(scenario, {OPENS: ["Apr 5", "Apr 20"]}).cells] == [
        False,
        True,
    ]


def test_a_period_that_keeps_the_change_out_is_named():
    period = {"years": [2000], "set": {"quotas.canada.limit": 1_000}}
    scenario = quota_hunt({"years.last": 2002, "periods.lean": period})
    study = sweep(scenario, {"quotas.canada.limit": [50_000]})
    assert column(study, "landed") == approx([8_000])
    assert "does not reach 2000, where the period lean" in summary(study)
    within = sweep(scenario, {"periods.lean.set.quotas.canada.limit": [3_000]})
    assert column(within, "landed") == approx([2_000]) and "Warning" not in summary(within)


def test_a_setting_that_changes_nothing_is_pointed_out():
    study = sweep(quota_hunt(), {"ice.break_up": ["Mar 5", "Mar 25"], OPENS: ["Apr 1", "Apr 5"]})
    assert "ice.break_up has no effect" in summary(study)
    assert "opens has no effect" not in summary(study)


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        (None, "one or two settings, and has 0"),
        ({"a": [1], "b": [1], "c": [1]}, "has 3"),
        ({"ice.breakup": ["Mar 1"]}, "Did you mean 'break_up'"),
        ({"ice.break_up": ["Mar 1", "Mar 32"]}, "March has no day 32"),
        ({"ice.break_up": "Apr 1 to Mar 1"}, "earlier date first"),
        ({"ice.break_up": "Mar 1 to Apr 1 by 0.5"}, "whole days"),
        ({"ice.survival": "0 to 1"}, "has no step"),
        ({"ice.survival": "0 to 1 by 0"}, "step above 0"),
        ({"ice.survival": "0 to 1 by 1e-9"}, "longer step"),
        ({"ice.survival": "0 to nan by 1"}, "'nan' is not a number"),
        ({"ice.survival": [0.5, 1.5]}, "from 0 to 1"),
        ({"ice.survival": [0.5, 0.5]}, "given twice"),
        ({"ice.survival": []}, "no values"),
        ({"ice.survival": [0.5], "ice": [None]}, "holds the other"),
        ({"seed": [1, 2]}, "same draws"),
        ({"years.first": [1999]}, "cannot be held"),
        ({"periods.lean.set.ice.survival": [0.5]}, "no such period"),
        ({"annual.ice": ["Mar 1"]}, "no effect on the seasonal calendar"),
        ({"engine": ["matrix"], "ice.break_up": ["Mar 1"]}, "no effect on the annual calendar"),
        ({OPENS: ["May 5", "May 9"]}, "No value.*impossible"),
    ],
)
def test_a_bad_sweep_gets_a_message(vary, words):
    with pytest.raises(InputError, match=words):
        sweep(quota_hunt(), vary)


@pytest.mark.slow
def test_values_of_any_kind_are_saved_so_that_the_command_repeats_them(cli):
    Path("mine").mkdir()
    Path("mine/ice.csv").write_text("year,pup_survival\n2000,0.9\n")
    vary = {
        "data.ice": [None, Path("mine/ice.csv")],
        "fleets.a.seasons.only": [{"stages": ("whitecoat",)}, {"open": False}],
    }
    study = sweep(quota_hunt(), vary)
    assert column(study, "ice") == approx([0, 0, 20_000, 20_000])
    seal_des.save(study, "first")
    shutil.rmtree("mine")
    assert cli("sweep", "first/scenario.toml", "--out", "again")[0] == 0
    for name in ("sweep.csv", "scenario.toml"):
        assert Path("again", name).read_text() == Path("first", name).read_text()


@pytest.mark.parametrize(
    "values", ["Apr 1 to Apr 8", "Apr 1, Apr 8", '"Apr 1","Apr 8"', '["Apr 1", "Apr 8"]']
)
def test_the_command_reads_lists_and_ranges_in_place_of_the_scenarios(values, cli, monkeypatch):
    monkeypatch.setattr("seal_des.report.files._image", lambda chart: "")
    Path("s.toml").write_text(to_toml(quota_hunt({"timing.sweep.vary.ice.survival": [0.5]})))
    status, out, _ = cli("sweep", "s.toml", "--vary", f"{OPENS}={values}", "--out", "out")
    table = pd.read_csv("out/sweep.csv").query("quantity == 'closing_day'")
    assert status == 0 and "Apr 11 to Apr 18" in out
    assert list(table)[:2] == [OPENS, "parameters"] and table["difference"].tolist() == [0, 7]
