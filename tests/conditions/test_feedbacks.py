"""The three feedbacks, and the scenario of Lett, Mohn and Gray (1978)."""

import math

import numpy as np
import pandas as pd
import pytest
from worlds import DATA, booked, imbalance, plain

import seal_des
from seal_des.assessment.cohort_analysis import pup_production

TABLE_3 = pd.read_csv(DATA / "lett1978-numbers-at-age.csv", index_col="year").iloc[:, :25]
ENGINES = ["events", "matrix"]


def lett(changes=None, **top_level):
    return seal_des.load("lett-1978", {"years.last": 1978, **(changes or {})}, **top_level)


def first(result, quantity):
    return result.replicates(quantity).iloc[0, 0]


def ogive(years_past_mean):
    return np.sin(np.radians(np.clip(31.34 + 19.91 * years_past_mean, 0, 90)))


@pytest.mark.parametrize("whelping_age", ["off", "on"])
@pytest.mark.parametrize("pregnancy", ["off", "on", "steep"])
def test_births_follow_equation_14_with_each_lag(whelping_age, pregnancy):
    females = pd.read_csv(DATA / "lett1978-fleet-age-shares.csv")["female_share_initial"]
    two_plus = TABLE_3.loc[1976].iloc[1:].sum()
    rate = {"off": 0.92, "on": 1.02297 - 7.3734e-8 * two_plus, "steep": 1.05 - 9e-8 * two_plus}
    mean_age = {"off": 4.5, "on": 3.875 + 9.126e-7 * TABLE_3.loc[1972].sum()}
    mature = ogive(np.arange(1, 26) - mean_age[whelping_age]) * females.to_numpy()
    switches = {"feedbacks.whelping_age": whelping_age, "feedbacks.pregnancy": pregnancy}
    result = seal_des.run(lett(switches, calendar="annual", deterministic=True))
    expected = 1.06 * rate[pregnancy] * mature @ TABLE_3.loc[1977].to_numpy()
    assert first(result, "pups") == pytest.approx(expected)


def test_births_are_at_their_limits_in_a_small_stock():
    switches = {"whelping_age": "on", "pregnancy": "on"}
    small = {"population.initial_abundance": 1e5, "feedbacks": switches}
    assert first(seal_des.run(plain(small)), "pups") == pytest.approx(20_000 * 0.98 / 0.92)


def test_rates_of_all_females_are_scaled_by_the_shift_of_the_ogive():
    numbers = pd.DataFrame({"year": [2000], **{age: [3e6 * (age == 6)] for age in range(1, 7)}})
    start = {"population.start": "table", "population.initial_abundance": None}
    result = seal_des.run(
        plain({**start, "data.initial_numbers": numbers, "feedbacks.whelping_age": "on"})
    )
    shift = ogive(6 - 3.875 - 9.126e-7 * 3e6) / ogive(6 - 4.5)
    assert first(result, "pups") == pytest.approx(3e6 * 0.5 * 0.4 * shift)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("strength", "pups", "mortality"),
    [("on", 250e3, 0.2368), ("steep", 250e3, 0.21725), ("on", 100e3, 0.03), ("on", 500e3, 0.5)],
)
def test_pup_mortality_follows_equation_15(engine, strength, pups, mortality):
    changes = {"population.initial_abundance": 5 * pups, "feedbacks.pup_mortality": strength}
    ages = seal_des.run(plain(changes, engine=engine)).numbers_at_age
    yearlings = ages.query("year == 2001 and age == 1")["number"].sum()
    assert yearlings == pytest.approx(pups * math.exp(-mortality))


@pytest.mark.parametrize("strength", ["on", "steep"])
@pytest.mark.parametrize("name", ["lett-1978", "nwa-2005"])
def test_the_engines_agree_with_every_feedback_on(name, strength):
    changes = {
        "feedbacks": {"whelping_age": "on", "pregnancy": strength, "pup_mortality": strength}
    }
    if name == "nwa-2005":
        changes |= {"population.initial_abundance": 3e6, "mortality.rate": 0.03}
    scenario = seal_des.load(name, changes, calendar="annual", replicates=4)
    events, matrix = (seal_des.run(scenario.set(engine=engine)) for engine in ENGINES)
    for quantity in ("pups", "one_plus", "landed"):
        np.testing.assert_allclose(events.replicates(quantity), matrix.replicates(quantity), 1e-9)


def test_a_period_switches_a_feedback_on():
    later = {"years.last": 2002, "periods.later": {"first": 2002, "set.feedbacks.pregnancy": "on"}}
    with_it, without = (seal_des.run(plain(changes)) for changes in (later, {"years.last": 2002}))
    # In 2001 the seals aged 2+ are the million that the run began with.
    expected = [1, 1, (1.02297 - 0.073734) / 0.92]
    np.testing.assert_allclose(
        with_it.replicates("pups")[0] / without.replicates("pups")[0], expected
    )


def test_a_feedback_of_the_users_own_acts_after_the_others():
    class Halved(seal_des.Feedback):
        def pregnancy(self, rates, past):
            return rates / 2

    scenario = lett(deterministic=True)
    halved, whole = seal_des.run(scenario.add(Halved())), seal_des.run(scenario)
    assert first(halved, "pups") == pytest.approx(first(whole, "pups") / 2)


def test_pup_production_is_as_published():
    published = pd.read_csv(DATA / "lett1978-pup-production.csv", index_col="year")["pups"]
    pups = pup_production(lett())
    assert pups[1977] == pytest.approx(330_000, rel=0.01)
    np.testing.assert_allclose(pups.loc[1968:1976], published.loc[1968:1976], rtol=0.04)


def test_fifty_seasonal_years_keep_both_herds_and_balance():
    result = seal_des.run(seal_des.load("lett-1978", replicates=4))
    assert imbalance(result) < 1e-9
    assert result.shortfall_share < 1e-6
    assert booked(result, cause="old_age") > 0
    stock = result.herds.query("quantity == 'one_plus'").pivot(index="year", columns="herd")["mean"]
    assert stock.loc[1977, "Front"] / stock.loc[1977].sum() == pytest.approx(0.68)
    assert (stock.loc[2027] > stock.loc[1977] / 2).all()


@pytest.mark.parametrize("calendar", ["seasonal", "annual"])
@pytest.mark.parametrize(("hunt", "pups"), [("landings", 90e3), ("quota", 90e3), ("rate", None)])
def test_large_vessels_hunt_by_number_quota_or_rate(calendar, hunt, pups):
    scenario = lett({"fleets.large_vessels.hunt": hunt}, calendar=calendar, deterministic=True)
    result = seal_des.run(scenario)
    landed = booked(result, fleet="large_vessels", cause="landed", age_group="pups")
    assert landed == pytest.approx(pups or 0.27 * first(result, "pups"), rel=0.01)


def test_the_older_catch_of_landsmen_varies_by_two_fifths():
    others = ("large_vessels", "landsmen_gulf", "greenland", "arctic")
    alone = {f"fleets.{fleet}.landings": None for fleet in others}
    landed = seal_des.run(lett(alone, engine="matrix", replicates=4000)).replicates("landed")
    assert landed.loc[1977].std() == pytest.approx(0.4 * 16_300, rel=0.05)


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"feedbacks.pregnancy": True}, "feedbacks.pregnancy.*off, on, steep"),
        ({"feedbacks.pup_mortality_curve.least": 0.6}, "pup_mortality_curve: least is above"),
        ({"feedbacks.whelping_age_curve.lag": 21}, "lag: 21 is out of range"),
    ],
)
def test_bad_feedback_settings_name_their_key(changes, told):
    with pytest.raises(seal_des.InputError, match=told):
        lett(changes)
