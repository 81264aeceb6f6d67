"""Yield curves, against Lett, Mohn and Gray (1978) and against plain runs."""

import numpy as np
import pandas as pd
import pytest

import seal_des

SMALL = {"yields.feedbacks": ["set-1"], "yields.points": 8, "yields.years": 30}


def curves(changes=None, name="lett-1978", **top_level):
    top_level = {"engine": "matrix", "deterministic": True, **top_level}
    scenario = seal_des.load(name, {**SMALL, **(changes or {})}, **top_level)
    return seal_des.yield_curves(scenario, workers=1)


@pytest.fixture(scope="module")
def published():
    scenario = seal_des.load("lett-1978", engine="matrix", replicates=50)
    return seal_des.yield_curves(scenario, workers=1)


@pytest.mark.parametrize(
    ("name", "catch"), [("set-1", 215e3), ("set-4", 255e3), ("set-5", 225e3), ("set-6", 230e3)]
)
def test_the_msy_is_as_published(published, name, catch):
    assert published.msy.loc[name, "catch"] == pytest.approx(catch, rel=0.05)


def test_the_stock_at_the_msy_is_as_published(published):
    stock = published.msy["one_plus"]
    assert list(stock.index) == [f"set-{number}" for number in range(1, 7)]
    assert stock["set-1"] == pytest.approx(1.4e6, rel=0.15)
    assert stock["set-6"] == pytest.approx(2.5e6, rel=0.15)
    assert 2.9e6 < stock["set-4"] < 4.1e6


def test_growth_and_its_ceilings_are_as_published(published):
    ceilings = published.ceilings
    assert ceilings.loc["none", "growth_rate"] == pytest.approx(0.09, abs=0.005)
    largest = {"pregnancy": 10e6, "whelping_age": 8e6, "whelping_age+pregnancy": 5.5e6}
    largest["whelping_age+pregnancy+pup_mortality"] = 4.2e6
    assert ceilings["largest"][list(largest)].to_dict() == pytest.approx(largest, rel=0.1)


def test_the_catch_is_four_fifths_pups_wherever_older_seals_are_hunted(published):
    hunted = published.curves.query("one_plus_rate > 0")
    assert len(hunted) > 6 * 20
    np.testing.assert_allclose(hunted["pup_share"], 0.8, atol=0.005)


def test_each_curve_runs_from_no_hunt_to_collapse(published):
    for _, curve in published.curves.groupby("feedbacks"):
        assert curve["pup_rate"].iloc[0] == 0
        assert curve["catch"].iloc[0] == pytest.approx(11_800)
        assert list(curve["p_collapse"].iloc[[0, -1]]) == [0, 1]
        assert curve["one_plus"].idxmin() == curve.index[-1]


def test_the_peak_is_what_a_plain_run_at_its_rates_gives(published):
    peak = published.msy.loc["set-1"]
    rate = {"pups": peak["pup_rate"], "one_plus": peak["one_plus_rate"]}
    changes = {f"fleets.landsmen_{region}.landings": None for region in ("front", "gulf")}
    changes |= {"fleets.large_vessels": {"hunt": "rate", "rate": rate, "ages": None}}
    changes |= {"years.last": 2028}
    run = seal_des.run(seal_des.load("lett-1978", changes, calendar="annual", deterministic=True))
    assert run.replicates("landed").loc[2027, 0] == pytest.approx(peak["catch"])
    assert run.replicates("one_plus").loc[2027, 0] == pytest.approx(peak["one_plus"])
    ages = run.numbers_at_age.query("year == 2028 and age == 1 and herd == 'Gulf'")
    herds = curves({"yields.points": 25, "yields.years": 50}).herds.set_index(["herd", "quantity"])
    assert herds.loc[("Gulf", "surviving_pups"), "mean"] == pytest.approx(ages["number"].sum())


def test_the_herds_sum_to_the_whole(published):
    herds = published.herds.pivot_table("mean", "feedbacks", "quantity", aggfunc="sum")
    np.testing.assert_allclose(herds["one_plus"], published.msy["one_plus_mean"])
    catch = herds["pup_catch"] + herds["one_plus_catch"]
    np.testing.assert_allclose(catch, published.msy["catch_mean"])


def test_more_pups_in_the_catch_give_a_larger_msy():
    shares = [0, 0.3, 0.8]
    peaks = pd.concat([curves({"yields.pup_share": share}).msy for share in [*shares, 1]])
    assert peaks["catch"].is_monotonic_increasing
    assert peaks["pup_rate"].iloc[0] == peaks["one_plus_rate"].iloc[-1] == 0
    np.testing.assert_allclose(peaks["pup_share"].iloc[1:3], shares[1:], atol=0.001)


def test_a_share_that_the_other_fleets_forbid_is_told():
    assert "could not be made 100% pups" in seal_des.summary(curves({"yields.pup_share": 1}))


def test_the_engines_give_the_same_curve_and_spread():
    drawn = {"deterministic": False, "replicates": 5}
    events, matrix = (curves(engine=engine, **drawn) for engine in ("events", "matrix"))
    assert matrix.msy["catch_sd"].item() > 0
    pd.testing.assert_frame_equal(events.curves, matrix.curves, rtol=1e-7)


def test_on_the_seasonal_calendar_the_share_of_pups_is_met_too():
    result = curves({"yields.calendar": "seasonal", "yields.years": 5}, engine="events")
    assert result.scenario.seasonal
    assert result.msy["pup_share"].item() == pytest.approx(0.8, abs=0.005)
    assert "cannot be kept up" in seal_des.summary(result)


def test_a_fitted_scenario_starts_where_its_record_ends():
    result = curves(name="nwa-2005")
    history = seal_des.run(seal_des.load(engine="matrix", deterministic=True))
    assert result.years[0] == 2005
    assert result.start == pytest.approx(history.replicates("one_plus").loc[2005, 0])


def test_another_mix_of_feedbacks_gets_a_curve_of_its_own():
    changes = {"yields.feedbacks": None, "feedbacks.whelping_age": "off", "yields.years": 5}
    own = curves(changes).sets["own"]
    assert own == {"whelping_age": "off", "pregnancy": "on", "pup_mortality": "on"}


@pytest.mark.slow
def test_the_command_writes_a_scenario_that_repeats_it(cli, tmp_path):
    options = ["--feedbacks", "set-6", "--pup-share", 0.7, "--set", "yields.points=6"]
    status, output, _ = cli("yield", *options, "--replicates", 3, "--workers", 1, "--out", "a")
    assert (status, "Under set-6" in output, "70% pups" in output) == (0, True, True)
    written = pd.read_csv(tmp_path / "a" / "yield.csv")
    assert list(written)[:5] == ["feedbacks", "pup_rate", "one_plus_rate", "one_plus", "catch"]
    again = seal_des.yield_curves(seal_des.load(tmp_path / "a"), workers=1)
    pd.testing.assert_frame_equal(written, again.curves, rtol=1e-12, check_dtype=False)


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"yields.feedbacks": ["set-7"]}, "yields.feedbacks: 'set-7' is not a choice"),
        ({"yields.feedbacks": []}, "at least one set"),
        ({"future.fleets.large_vessels": 0}, "future.fleets: no fleet"),
        ({"future.fleets.large_vessel": 1}, "Did you mean 'large_vessels'"),
    ],
)
def test_bad_yield_settings_name_their_key(changes, told):
    with pytest.raises(seal_des.InputError, match=told):
        curves(changes)
