"""Timing studies and sweeps over a projection under a plan."""

from pathlib import Path

import pandas as pd
import pytest
from pytest import approx
from worlds import fleet, plain

import seal_des
from seal_des import InputError
from seal_des.report import describe
from seal_des.report.setting_names import in_words
from seal_des.scenario.files.writing import to_toml

OPENS = "fleets.boats.seasons.only.opens"


def world(changes=None, **top_level):
    """The plan runs from 2001 to 2003. A fleet can land 2,000 pups a day until 15 April."""
    season = {"takes": "pups", "at_capacity": True, "daily_capacity": 2000, "on_ice": True}
    dates = {"break_up.Front": "Apr 15", "days": 1, "drowning": [[0, 1], [20, 0]]}
    settings = {
        "fleets.boats": fleet(season=season),
        "ice": {"model": "dates", "dates": dates},
        "future": {"fleets.boats": 1, "pup_share": 1},
        "advice": {"years": 2, "plans.steady.catches": [26_000]},
    }
    return plain(settings).set(changes, **top_level)


def means(study, quantity, region=""):
    table = study.table
    return table[(table.quantity == quantity) & (table.region == region)]["mean"].tolist()


def test_a_late_opening_costs_landings_and_days():
    study = seal_des.sweep(world(), {OPENS: ["Apr 1", "Apr 11"]}, plan="steady", workers=1)
    assert means(study, "managed_landed") == approx([3 * 26_000, 3 * 10_000])
    assert means(study, "days_hunted") == approx([13, 5])
    assert means(study, "shortfall") == approx([0, 3 * 16_000], abs=1e-6)
    assert "landings by -48,000" in seal_des.summary(study)
    labels = {axes.get_xlabel() for axes in seal_des.plot(study).axes}
    assert labels == {"Opening date (boats, only)"}


def test_changes_begin_with_the_plan_and_give_ice_deaths_pups_and_risk():
    scenario = world({"advice.nmax": 2.6e6})
    vary = {"ice.dates.break_up.Front": ["Feb 20", "Apr 15"]}
    study = seal_des.sweep(scenario, vary, plan=0, workers=1)
    early = study.trajectories.query("`ice.dates.break_up.Front` == 'Feb 20'")
    # The Front's 840,000 seals of 2001 include the pups of 2000, and none of their own survive.
    assert early["year"].tolist() == [2001, 2002, 2003]
    assert early["ice"].tolist() == approx([168_000] * 3)
    assert means(study, "pups", "Front") == approx([168_000, 168_000 * 1.2**2])
    assert means(study, "total") == approx([1.2 * (840_000 + 360_000 * 1.2**2), 1e6 * 1.2**4])
    assert (means(study, "under_n70"), means(study, "ever_under_n70")) == ([1, 0], [1, 1])
    # The tables have the chance of being under N70, and the page that of being above it.
    (runs,) = (s.tables[0] for s in describe(study).sections if s.title == "Every run")
    assert runs["Chance of being above N70 in 2003"].tolist()[1:] == ["no", "yes"]


def test_the_unchanged_future_is_that_of_the_advice():
    scenario = world({"ice.dates.sd.Front": 20, "advice.k": 3e6}, deterministic=False, replicates=8)
    study = seal_des.sweep(scenario, {OPENS: ["Apr 1"]}, plan="steady", workers=1)
    advice = seal_des.advise(scenario, solvers=[], workers=1)
    expected = advice.projections.set_index("year").loc[2001:2003, "mean"]
    assert study.trajectories["total"].tolist() == approx(expected.tolist())
    assert study.baseline.n70 == advice["n70"] == 0.7 * 3e6


@pytest.mark.slow
def test_timing_looks_forward_and_its_folder_repeats_it(cli):
    study = seal_des.timing(world(), {"late": {OPENS: "Apr 11"}}, plan=26_000, workers=1)
    late = study.differences.query("variant == 'late'").set_index("quantity")
    assert late.loc["managed_landed", "difference"] == approx(-48_000)
    assert set(study.table["parameters"]) == {"held"}
    seal_des.save(study, "first")
    assert cli("timing", "first", "--out", "again", "--workers", "1")[0] == 0
    assert Path("again/differences.csv").read_text() == Path("first/differences.csv").read_text()
    sweep = ("sweep", "first", "--plan", "4,000", "--vary", f"{OPENS}=Apr 15", "--out", "swept")
    assert cli(*sweep, "--workers", "1")[0] == 0
    assert pd.read_csv("swept/trajectories.csv")["managed_landed"].tolist() == approx([2000] * 3)


@pytest.mark.parametrize(
    ("vary", "how", "message"),
    [
        ({OPENS: ["Apr 2"]}, {"plan": "stedy"}, "Did you mean 'steady'"),
        ({OPENS: ["Apr 2"]}, {"plan": 0, "parameters": "both"}, "nothing to refit"),
        ({"population.top_age": [20]}, {"plan": 0}, "shares one history"),
        ({"mortality.rate": [0.1]}, {"plan": 0}, "shares one history"),
    ],
)
def test_what_cannot_look_forward_is_refused(vary, how, message):
    with pytest.raises(InputError, match=message):
        seal_des.sweep(world(), vary, **how)


def test_settings_are_named_in_words():
    assert in_words("periods.ice_free.set.ice.dates.trend.Gulf") == (
        "Trend in break-up, days a decade (Gulf): ice free"
    )
    assert in_words("moult.hauled_out") == "Moult, hauled out"


def test_a_rule_sets_out_from_the_recorded_landings_as_in_the_advice():
    record = pd.DataFrame({"year": [2000], "boats_pups": 10_000, "boats_one_plus": 0})
    rule = {"kind": "constant", "landings": 26_000, "change_limit": 0.1}
    changes = {"fleets.boats.hunt": "record", "data.removals": record}
    scenario = world({**changes, "advice.plans.slow": {"rule": rule, "review": 1}})
    study = seal_des.sweep(scenario, {OPENS: ["Apr 1"]}, plan="slow", workers=1)
    assert study.trajectories["managed_landed"].tolist() == approx([11_000, 12_100, 13_310])


def test_the_plan_option_takes_a_catch_as_advise_does_and_reads_the_advice_settings(cli):
    Path("world.toml").write_text(to_toml(world()), encoding="utf-8")
    options = ("--plan", "4k", "--vary", f"{OPENS}=Apr 2", "--set", "advice.years=1")
    status, out, _ = cli("sweep", "world.toml", *options, "--out", "swept", "--workers", "1")
    assert status == 0 and "advice.years" not in out
    assert pd.read_csv("swept/trajectories.csv")["managed_landed"].tolist() == approx([4000] * 2)
