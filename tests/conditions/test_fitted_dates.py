"""Dates of break-up that come from the fit, and the years to come that repeat them."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from worlds import fleet, plain

import seal_des
from seal_des import InputError

YEARS = np.arange(2000, 2012)
LAST_ICE = np.array([112, 78, 95, 84, 120, 73, 90, 81, 104, 76, 88, 99])
VOLUME = np.array([30, 5, 20, 10, 40, 2.5, 20, 10, 30, 5, 10, 20])
STOCK = {
    "years.last": 2011,
    "population.top_age": 12,
    "mortality.rate": 0.1,
    "ice.model": "dates",
    "ice.dates.break_up.Front": "May 1",
    "herds.Gulf.whelping.displaced_to": "Front",
    "fleets.boats": fleet(),
    "future.fleets.boats": 1,
    "data.surveys": pd.DataFrame({"year": [2000], "estimate": 2e5, "se": 1e4}),
}


def fitted(changes=None, lag=(9, 0), **top_level):
    """The Gulf's ice goes a lag before its last ice. Mothers' odds of staying follow its volume."""
    settings = {
        "population.initial_abundance": None,
        "fit.method": "integrated",
        "fit.parameters.initial_abundance": {"median": 1e6, "sd": 1e5},
        "fit.yearly.break_up_Gulf": {"sd": 0, "level": {"median": -lag[0], "sd": lag[1]}},
        "fit.yearly.break_up_Gulf.covariates.last_ice": {"median": 1, "sd": 0},
        "fit.yearly.displaced_Gulf": {"sd": 0, "covariates.volume": {"median": -1, "sd": 0}},
        "fit.yearly.displaced_Gulf.level": {"shape": "logit-normal", "median": 0.2, "sd": 0},
        "data.covariates": pd.DataFrame({"year": YEARS, "last_ice": LAST_ICE, "volume": VOLUME}),
        "data.log.volume": 20,
        "ice.amount_covariate.Gulf": "volume",
    }
    return plain(STOCK, **top_level).set(settings).set(changes)


def with_given_dates(lag, **top_level):
    dates = pd.Timestamp("2000-12-31") + pd.to_timedelta(LAST_ICE - lag, "D")
    table = pd.DataFrame({"year": YEARS, "Gulf": dates.strftime("%b %d")})
    return plain(STOCK | {"data.ice_dates": table}, **top_level)


def gulf_dates(result):
    return result.break_ups.query("region == 'Gulf'").set_index("year")


def staying(result):
    born = result.regions.query("region == 'Gulf'").set_index("year")["mean"]
    return (born / result.replicates("pups", herd="Gulf")[0]).to_numpy()


@pytest.mark.parametrize("start", ["Feb 15", "Dec 1"])
def test_a_fitted_date_drowns_the_pups_that_the_same_date_would_if_given(start):
    same = {"engine": "matrix", "season": {"start": start}}
    ours, given = seal_des.run(fitted(**same)), seal_des.run(with_given_dates(9, **same))
    assert gulf_dates(ours).loc[2001, ["break_up", "implied"]].tolist() == ["Mar 10", False]
    # Born on 1 March, the pups are then 9 days old, give or take 5, and seven tenths drown.
    assert ours.replicates("ice")[0][2001] == approx(
        0.3 * 0.7 * ours.replicates("pups")[0][2001], rel=0.002
    )
    assert ours.replicates("ice").to_numpy() == approx(given.replicates("ice").to_numpy(), rel=1e-4)


def test_the_engines_agree_on_the_annual_calendar_with_dates_in_the_fit():
    uncertain = fitted(
        {"herds.Gulf.whelping": {"closes": "Mar 12", "moves_without_ice": 0.5}},
        lag=(12, 4),
        deterministic=False,
        replicates=30,
    )
    matrix = seal_des.run(uncertain.set(engine="matrix"))
    events = seal_des.run(uncertain.set(calendar="annual"))
    assert matrix.replicates("ice").loc[2003].std() > 1000
    for quantity in ("total", "ice"):
        assert events.replicates(quantity).to_numpy() == approx(
            matrix.replicates(quantity).to_numpy(), rel=1e-6
        )


@pytest.mark.parametrize("lag", [4, 17])
def test_a_lag_is_recovered_from_large_samples_of_ages(lag):
    truth = seal_des.run(with_given_dates(lag, engine="matrix")).numbers_at_age
    numbers = truth.query("age > 0 and year > 2003").pivot_table("number", "year", "age", "sum")
    shares = numbers.div(numbers.sum(axis=1), axis=0)
    ages = pd.DataFrame(np.random.default_rng(lag).multinomial(5000, shares), numbers.index)
    ages = ages.rename(columns=lambda place: str(place + 1)).reset_index()
    data = {"data.ages": ages, "fit.youngest_aged": 1}
    scenario = fitted(data, lag=(10, 6), engine="matrix", deterministic=False, replicates=100)
    found = seal_des.run(scenario).estimates.set_index("parameter").loc["break_up_Gulf_level"]
    assert found["q025"] < -lag < found["q975"] and found["sd"] < 1


def test_a_given_date_or_loss_overrules_the_fits_date():
    given = {
        "data.ice_dates": pd.DataFrame({"year": [2001], "Gulf": ["Apr 20"]}),
        "periods.storm": {"years": [2004], "set.ice.survival": 0.5},
    }
    result = seal_des.run(fitted(given, engine="matrix"))
    lost = result.replicates("ice")[0] / result.replicates("pups")[0]
    assert (lost[2001], lost[2004]) == approx((0, 0.3 * 0.5))  # The Front's date is given.
    assert gulf_dates(result).query("implied").index.tolist() == [2004]


def test_a_further_local_loss_brings_the_fits_date_forward():
    still = {"fit.yearly.displaced_Gulf": None, "mortality.rate": 0.0}
    usual = seal_des.run(fitted(still))
    stormy = seal_des.run(usual.scenario.set({"ice.regional_survival.Gulf": 0.6}))
    before, after = (
        1 - run.replicates("ice")[0][:-1] / run.replicates("pups", herd="Gulf")[0][:-1]
        for run in (usual, stormy)
    )
    assert after.to_numpy() == approx(0.6 * before.to_numpy(), abs=1e-3)


def test_the_odds_that_a_mother_stays_follow_the_amount_of_ice():
    result = seal_des.run(fitted())
    odds = 4 * VOLUME / 20
    assert staying(result) == approx(odds / (1 + odds))
    halved = seal_des.run(result.scenario.set({"ice.amount.Gulf": 0.5}))
    assert staying(halved) == approx(odds / (2 + odds))


def test_a_later_year_repeats_the_date_and_the_amount_of_one_past_year():
    scenario = fitted({"future.run_of_years": 1}, deterministic=False, replicates=1)
    future = seal_des.project(scenario, to=2030, plan=0)
    pairs = list(zip(gulf_dates(future)["day"].round(6), staying(future).round(6), strict=True))
    assert set(pairs[12:]) <= set(pairs[:12]) and len(set(pairs[12:])) > 5


def test_a_later_year_repeats_a_date_that_was_given_in_place_of_the_fits():
    given = pd.DataFrame({"year": YEARS[:6], "Gulf": "Mar 1"})
    days = gulf_dates(seal_des.project(fitted({"data.ice_dates": given}), to=2015, plan=0))["day"]
    assert days[2000] == days[2005] != days[2006]
    assert days[2015] == approx(days.loc[:2011].mean())


def test_a_saved_fit_takes_later_covariates_only_beside_those_of_its_own_years():
    history = seal_des.run(fitted(engine="matrix"))
    held = seal_des.run(history.scenario, hold=history).scenario
    usual = gulf_dates(seal_des.project(held, to=2014, plan=0))["day"]
    later = pd.DataFrame({"year": [2012, 2013], "last_ice": [60, 100], "volume": 20})
    alone = seal_des.project(held.set({"data.covariates": later}), to=2014, plan=0)
    assert gulf_dates(alone)["day"].tolist() == usual.tolist()
    assert "'last_ice' is not used" in seal_des.summary(alone)
    whole = pd.concat([held.data.covariates.frame(), later])
    beside = seal_des.project(held.set({"data.covariates": whole}), to=2014, plan=0)
    assert gulf_dates(beside)["day"][2012] - usual[2000] == approx(60 - LAST_ICE[0])
    assert "data.covariates: no effect" not in seal_des.summary(beside)


def test_a_trend_moves_each_repeated_year_for_the_time_since():
    history = seal_des.run(fitted(engine="matrix"))
    changes = {"future.trends": ["break_up_Gulf"], "future.trend_years": [2000, 2009]}
    days = gulf_dates(seal_des.project(history, changes, to=2030, plan=0))["day"]
    slope = np.polyfit(YEARS[:10], LAST_ICE[:10], 1)[0]
    assert days[2030] == approx(days.loc[:2011].mean() + slope * (2030 - YEARS.mean()))
    assert days.loc[:2011].tolist() == gulf_dates(history)["day"].tolist()


def test_dates_that_the_ice_model_does_not_read_are_pointed_out():
    saved = seal_des.load("nwa-2024", {"ice.model": "recorded"}, engine="matrix", replicates=2)
    assert "they drown no pups" in seal_des.summary(seal_des.run(saved))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"future.trends": ["break_up_gulph"]}, "Did you mean 'break_up_Gulf'"),
        ({"future": {"trends": ["break_up_Gulf"], "trend_years": [2011, 2050]}}, "at least two"),
        ({"fit.yearly.break_up_Gulf.level": None}, "it is a day of the year"),
        ({"data.log": None, "ice.amount.Gulf": 2}, "volume must be a log"),
        ({"data.covariates": pd.DataFrame({"year": [2000, 2001], "volume": [3, 0]})}, "0 in 2001"),
    ],
)
def test_settings_that_cannot_be_used_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        fitted().set(changes)


def test_new_year_effects_have_their_own_spread_and_keep_a_past_years_ice():
    effects = {"sd": 4, "sd_spread": 0, "correlation": 0.6}
    changes = {"fit.yearly.break_up_Gulf": effects, "future.like_years": [2001, 2001]}
    history = seal_des.run(fitted(changes, engine="matrix", deterministic=False, replicates=2000))
    repeated, new = (
        seal_des.project(history, {"future.year_effects": way}, to=2040, plan=0).record[
            "break_up", "Gulf"
        ]
        for way in ("repeated", "new")
    )
    assert repeated[-1] == approx(repeated[1])
    # Day 78 less the lag of 9 is noon on 10 March, which is 23.5 days into the seal year.
    assert (new[-1].mean(), new[-1].std()) == approx((23.5, 4), abs=0.25)
    pairs = ((11, 12), (36, 37), (38, 40), (1, 40))  # Across the fit's end, and later.
    found = [np.corrcoef(new[a], new[b])[0, 1] for a, b in pairs]
    assert found == approx([0.6, 0.6, 0.36, 0], abs=0.06)


def test_older_draws_cannot_have_new_year_effects():
    older = seal_des.load("nwa-2022", engine="matrix", replicates=2)
    with pytest.raises(InputError, match="do not keep the year effects apart"):
        seal_des.project(older, {"future.year_effects": "new"}, to=2024)
