"""Each process changes the result, by an amount that can be worked out by hand."""

import numpy as np
import pytest
from pytest import approx
from worlds import DATA, booked, final, fleet, imbalance, plain

import seal_des
from seal_des import run

MIGRATION = {
    "north": {"opens": "May 1", "closes": "May 31"},
    "south": {"opens": "Oct 1", "closes": "Oct 31"},
    "summer": {"Greenland": [0.8, 0.25], "Arctic": [0.2, 0.75]},
}
MIXING = {
    "herd": "Gulf",
    "region": "Front",
    "shares": [0.79, 0.69, 0.11],
    "leaves": "Mar 20",
    "returns": "May 20",
}
PROFILES = {"data.age_profiles": str(DATA / "lett1978-fleet-age-shares.csv")}
EVERY_SEAL = {"hunt": "rate", "rate": {"pups": 1, "one_plus": 1}}
AT_AGE = 1e6 * (1 - np.exp(-0.11)) * np.exp(-0.11 * np.arange(24))


def test_later_whelping_has_fewer_mothers_left():
    for day, date in ((14.5, "Mar 1"), (24.5, "Mar 11")):
        changes = {"mortality.rate": 0.2, "herds.Gulf.whelping": {"opens": date, "closes": date}}
        born = booked(run(plain(changes)), year=2000, herd="Gulf", cause="births")
        assert born == approx(60_000 * np.exp(-0.2 * day / 365))


def test_births_follow_the_triangle_and_pups_keep_their_dates():
    whelping = {"opens": "Mar 1", "closes": "Mar 10"}
    simulator = seal_des.Simulator(plain({"herds.Gulf.whelping": whelping, "season.step": 1}))
    pups = simulator.run_to(2000, "Mar 2").herds["Gulf"].females.cohort(2000)
    assert pups.number == approx(30_000 * 2**2 / (10 * 5))
    simulator.run_to(2000, "Jun 1")
    by_day = pups.numbers.sum(axis=0)[:, 0]
    assert by_day == approx(30_000 * np.array([1, 3, 5, 7, 9, 9, 7, 5, 3, 1]) / 50)


def test_natural_mortality_is_exact_between_events():
    result = run(plain({"mortality.rate": 0.1}))
    pups = [(60_000, 14.5), (140_000, 22.5)]
    yearlings = sum(n * np.exp(-0.1 * day / 365 - 0.3 * (365 - day) / 365) for n, day in pups)
    assert final(result, "one_plus") == approx(1e6 * np.exp(-0.1) + yearlings, rel=1e-12)


@pytest.mark.parametrize("plus_group", [True, False])
def test_ageing_keeps_or_drops_the_oldest(plus_group):
    result = run(plain({"population.plus_group": plus_group}))
    before, after = (
        rows.groupby("age").number.sum() for _, rows in result.numbers_at_age.groupby("year")
    )
    assert after.to_numpy()[1:25] == approx(before.to_numpy()[:24])
    assert after[25] == approx(before[24] + plus_group * before[25])
    assert booked(result, cause="old_age") == approx((not plus_group) * before[25])


@pytest.mark.parametrize(
    ("ice", "gulf", "front"),
    [
        ({"survival": 0.9}, 6_000, 14_000),
        ({"survival": 0.9, "exposure": {"Front": 0}}, 20_000, 0),
        ({"survival": 0.5, "exposure": {"Front": 0}}, 60_000, 40_000),
        ({"survival": 0.9, "break_up": "Feb 20"}, 6_000, 14_000),
        ({"regional_survival": {"Gulf": 0.25}}, 45_000, 0),
        # On Mar 14 the Gulf's pups are 13 days old and weaned, and the Front's are nursing.
        ({"survival": 0.9, "vulnerability": {"ragged_jacket": 0.5}}, 3_000, 14_000),
        ({"survival": 0.9, "vulnerability": {"beater": 0}, "break_up": "Mar 28"}, 0, 14_000),
    ],
)
def test_ice_keeps_the_years_total_and_falls_by_region_and_stage(ice, gulf, front):
    result = run(plain({"ice": ice}))
    assert [booked(result, cause="ice", herd=herd) for herd in ("Gulf", "Front")] == approx(
        [gulf, front]
    )


def test_displaced_females_whelp_on_the_fronts_ice():
    changes = {
        "ice.regional_survival.Gulf": 0.0,
        "herds.Gulf.whelping": {"displaced": 0.75, "displaced_to": "Front"},
    }
    result = run(plain(changes))
    assert booked(result, year=2000, cause="births", herd="Gulf") == approx(60_000)
    assert booked(result, cause="ice") == approx(15_000)


def test_the_kill_exceeds_the_landings_by_losses_and_under_reporting():
    hunters = fleet(landings={"one_plus": 8_000}, struck_and_lost={"one_plus": 0.5}, reporting=0.8)
    result = run(plain({"fleets.a": hunters}))
    causes = ("landed", "unreported", "struck_and_lost")
    assert [booked(result, cause=cause) for cause in causes] == approx([8_000, 2_000, 10_000])
    assert final(result, "one_plus") == approx(1.2e6 - 20_000)


def test_bycatch_is_booked_as_such():
    result = run(plain({"fleets.nets": fleet(landings={"pups": 3_000}, bycatch=True)}))
    assert (booked(result, cause="bycatch"), booked(result, cause="landed")) == approx((3_000, 0))


def test_a_later_hunt_takes_seals_that_might_have_died_anyway():
    def left(date):
        hunters = fleet(opens=date, closes=date, landings={"one_plus": 100_000})
        return final(run(plain({"fleets.a": hunters, "mortality.rate": 0.2})), "one_plus")

    gain = 100_000 * (np.exp(-0.2 * (365 - 45.5) / 365) - np.exp(-0.2 * (365 - 228.5) / 365))
    assert left("Oct 1") - left("Apr 1") == approx(gain)


def test_fleets_at_one_moment_share_a_shortage_pro_rata():
    day = {"opens": "Apr 1", "closes": "Apr 1"}
    fleets = {
        "a": fleet(**day, landings={"pups": 100_000}),
        "b": fleet(**day, landings={"pups": 300_000}),
    }
    result = run(plain({"fleets": fleets}))
    assert [booked(result, cause="landed", fleet=name) for name in "ab"] == approx(
        [35_000, 105_000]
    )
    assert [booked(result, cause="shortfall", fleet=name) for name in "ab"] == approx(
        [65_000, 195_000]
    )


@pytest.mark.parametrize(
    ("split", "gulf", "short"), [({}, 45_000, 0), ({"Gulf": 1, "Front": 1}, 60_000, 15_000)]
)
def test_a_catch_divides_by_the_seals_present_unless_its_split_is_fixed(split, gulf, short):
    hunters = fleet(landings={"pups": 150_000}, split=split)
    hunters["seasons"]["early"] = {"region": "Gulf", "opens": "Mar 2", "closes": "Mar 5"}
    result = run(plain({"fleets.a": hunters}))
    assert booked(result, cause="landed", herd="Gulf") == approx(gulf)
    assert booked(result, cause="shortfall") == approx(short)


def test_what_one_season_misses_is_handed_to_the_next():
    hunters = fleet(landings={"pups": 100_000})
    hunters["seasons"]["early"] = {
        "region": "Gulf",
        "opens": "Mar 2",
        "closes": "Mar 5",
        "stages": ["beater"],
    }
    assert booked(run(plain({"fleets.a": hunters})), cause="landed", herd="Front") == approx(
        100_000
    )


@pytest.mark.parametrize(
    ("stage", "dates", "landed"),
    [
        ("whitecoat", ("Mar 10", "Mar 15"), 50_000),
        ("whitecoat", ("Mar 25", "Apr 30"), 0),
        ("beater", ("Mar 10", "Mar 30"), 0),
        ("beater", ("Mar 10", "Apr 20"), 50_000),
    ],
)
def test_a_fleet_limited_to_a_stage_needs_pups_of_it(stage, dates, landed):
    hunters = fleet("Front", *dates, {"stages": [stage]}, landings={"pups": 50_000})
    assert booked(run(plain({"fleets.a": hunters})), cause="landed") == approx(landed)


def lost_by(result, *keys):
    """Seals that died in the first year, by their age in it."""
    numbers = result.numbers_at_age
    before, after = numbers[numbers.year == 2000], numbers[numbers.year == 2001]
    after = after.assign(age=after.age - 1)
    return before.groupby(list(keys)).number.sum() - after.groupby(list(keys)).number.sum()


def test_a_fleet_takes_its_own_ages():
    hunters = fleet(landings={"one_plus": 10_000}, ages={"landsmen_front": 1})
    lost = lost_by(run(plain({"fleets.a": hunters, **PROFILES})), "age")
    assert lost[[1, 2, 3]].tolist() == approx(10_000 * np.array([0.12, 0.10, 0.09]) / 0.98)


def test_a_liking_for_males_is_a_weight_that_causes_no_shortfall():
    def hunt(catch):
        season = {"female_shares": "female_share_large_vessel_front"}
        hunters = fleet("Front", "Apr 1", "Apr 1", season, landings={"one_plus": catch})
        return run(plain({"fleets.a": hunters, **PROFILES}))

    light, heavy = lost_by(hunt(7), "age", "sex")[10], hunt(700_000)
    assert light["female"] / light.sum() == approx(0.17, rel=1e-4)
    assert lost_by(heavy, "age", "sex")[10].tolist() == approx([0.35 * AT_AGE[9]] * 2)
    assert booked(heavy, cause="shortfall") == 0


@pytest.mark.parametrize(("returns", "visiting"), [("May 20", 1), ("Mar 30", 0)])
def test_mixing_brings_young_gulf_seals_under_the_fronts_hunt(returns, visiting):
    result = run(plain({"mixing": {**MIXING, "returns": returns}, "fleets.a": fleet(**EVERY_SEAL)}))
    expected = visiting * 0.3 * AT_AGE[:3] @ [0.79, 0.69, 0.11]
    assert booked(result, cause="landed", herd="Gulf") == approx(expected)


@pytest.mark.parametrize(
    ("moult", "reached"),
    [
        ({}, 500_000 + AT_AGE[:4].sum() / 2),
        ({"adult_females": "Apr 5"}, 1e6),
        ({"adult_females": "Apr 5", "hauled_out": 0.5}, 5e5),
        ({"males_and_immatures": "Apr 20"}, 0),
    ],
)
def test_the_moult_decides_who_is_hauled_out(moult, reached):
    hunters = fleet(
        "Front", "Apr 10", "Apr 10", {"hauled_out": True, "takes": "one_plus"}, **EVERY_SEAL
    )
    result = run(plain({"moult": moult, "fleets.a": hunters}))
    assert booked(result, cause="landed") == approx(0.7 * reached)


@pytest.mark.parametrize(
    ("region", "date", "reached"),
    [
        ("Greenland", "Apr 15", 0),
        ("Greenland", "Jul 15", 160_000 + 250_000),
        ("Arctic", "Jul 15", 40_000 + 750_000),
        ("Front", "Jul 15", 0),
        ("Greenland", "Nov 15", 0),
        ("Front", "Nov 15", 840_000),
    ],
)
def test_migration_decides_whom_a_fleet_can_reach(region, date, reached):
    result = run(
        plain({"migration": MIGRATION, "fleets.a": fleet(region, date, date, **EVERY_SEAL)})
    )
    assert booked(result, cause="landed") == approx(reached)


def test_a_rate_is_the_share_killed_over_the_whole_season():
    result = run(plain({"fleets.a": fleet(hunt="rate", rate={"pups": 0.3, "one_plus": 0.02})}))
    assert [booked(result, cause="landed", age_group=g) for g in ("pups", "one_plus")] == approx(
        [42_000, 14_000]
    )


def under_quota(capacity, region="Front", opens="Apr 1", **settings):
    season = {"quota": "canada", "daily_capacity": capacity, "takes": "pups"}
    return fleet(region, opens, season=season, hunt="quota", **settings)


@pytest.mark.parametrize(
    ("quota", "landed", "days", "date", "filled"),
    [
        ({"limit": 42_000}, 42_000, 10.5, "Apr 11", True),
        ({"limit": 42_000, "closure_delay": 2}, 50_000, 12.5, "Apr 13", True),
        ({"limit": 130_000}, 120_000, 30, "Apr 30", False),
    ],
)
def test_a_quota_is_worked_until_filled_or_the_season_ends(quota, landed, days, date, filled):
    hunters = under_quota(4_000, struck_and_lost={"pups": 0.05})
    result = run(plain({"quotas.canada": quota, "fleets.a": hunters}))
    closing = result.closings.iloc[0]
    assert booked(result, cause="landed") == approx(landed)
    assert (closing["day"], closing["date"], closing["filled"]) == (approx(45 + days), date, filled)


def test_fleets_share_a_quota_and_the_first_to_open_gets_more():
    fleets = {"a": under_quota(2_000, "Gulf"), "b": under_quota(6_000, opens="Apr 11")}
    result = run(plain({"quotas.canada.limit": 60_000, "fleets": fleets}))
    assert [booked(result, cause="landed", fleet=name) for name in "ab"] == approx([30_000, 30_000])


def test_the_closing_date_differs_by_replicate_when_seals_run_short():
    fleets = {"a": under_quota(20_000, "Gulf"), "b": under_quota(4_000)}
    changes = {
        "quotas.canada.limit": 100_000,
        "fleets": fleets,
        "mortality": {"rate": 0.3, "pup_sd": 0.3},
    }
    result = run(plain(changes, deterministic=False, replicates=5))
    assert result.closings["day"].nunique() == 5
    assert result.replicates("landed").loc[2000].tolist() == approx([100_000] * 5)


def test_a_process_can_wait_for_a_quota_to_be_filled():
    class Storm(seal_des.Process):
        def run(self, year):
            yield year.signal("canada filled")
            yield year.at(year.now + 1)
            year.population.kill(0.5, "storm", regions="Gulf", ages=0)

    scenario = plain({"quotas.canada.limit": 42_000, "fleets.a": under_quota(4_000)}).add(Storm())
    result = run(scenario, log=True)
    storm = result.events.query("event == 'storm'").iloc[0]
    assert (storm["date"], storm["process"], storm["number"]) == ("Apr 12", "storm", approx(30_000))
    assert imbalance(result) < 1e-12
    with pytest.raises(seal_des.InputError, match="matrix engine"):
        run(scenario.set(engine="matrix"))


def test_phases_order_the_events_of_one_day():
    hunters = fleet("Front", "Mar 9", "Mar 9", hunt="rate", rate={"pups": 1})
    result = run(plain({"ice": {"survival": 0.5, "break_up": "Mar 9"}, "fleets.a": hunters}))
    assert booked(result, cause="landed") == approx(70_000)


def test_any_setting_can_differ_by_period():
    periods = {
        "open": {"first": 2001, "set": {"fleets.a.landings.pups": 2_000}},
        "late": {
            "years": [2002],
            "set": {"fleets.a.landings.pups": 3_000, "herds.Gulf.whelping.closes": "Mar 30"},
        },
    }
    result = run(
        plain({"years.last": 2004, "fleets.a": fleet(landings={"pups": 1_000}), "periods": periods})
    )
    assert result.replicates("landed")[0].tolist() == approx([1_000, 2_000, 3_000, 2_000, 0])
    assert imbalance(result) < 1e-12


def test_seasons_that_close_together_make_up_each_others_losses():
    hunters = fleet(landings={"pups": 100_000})
    hunters["seasons"]["gulf"] = {"region": "Gulf", "opens": "Mar 10", "closes": "Apr 30"}
    ice = {"regional_survival": {"Gulf": 0.0}, "break_up": "Mar 11"}
    result = run(plain({"fleets.a": hunters, "ice": ice}))
    assert booked(result, cause="landed") == approx(100_000)


@pytest.mark.parametrize("step", [1, 1.5, 3.5, 7])
def test_the_step_never_reorders_a_days_events(step):
    hunters = fleet("Front", "Mar 11", "Mar 11", hunt="rate", rate={"pups": 0.5})
    changes = {"ice": {"survival": 0.5, "break_up": "Mar 11"}, "season.step": step}
    assert booked(run(plain({**changes, "fleets.a": hunters})), cause="landed") == approx(35_000)


def season(region, opens, closes=None, **settings):
    return {"region": region, "opens": opens, "closes": closes or opens, **settings}


@pytest.mark.parametrize("whole", [False, True])
def test_a_rival_does_not_widen_a_fleets_reach(whole):
    fleets = {
        "a": fleet("Front", "Apr 20", "Apr 20", {"hauled_out": True}, landings={"one_plus": 5e5}),
        "b": fleet("Front", "Apr 20", "Apr 20", landings={"one_plus": 5e5}),
    }
    changes = {"moult.hauled_out": 0.1, "fleets": fleets, "population.whole_numbers": whole}
    landed = [booked(run(plain(changes)), cause="landed", fleet=name) for name in "ab"]
    assert landed == approx([70_000, 500_000], abs=2)


FRONT_IN_TWO = {"a": season("Front", "Apr 1", "Apr 15"), "b": season("Front", "Apr 16", "Apr 30")}


def test_a_rate_is_spread_over_all_of_a_regions_seasons():
    hunters = {"hunt": "rate", "rate": {"pups": 0.3}, "seasons": FRONT_IN_TWO}
    assert booked(run(plain({"fleets.a": hunters})), cause="landed") == approx(42_000)


@pytest.mark.parametrize(("split", "gulf"), [({}, 9_000), ({"Gulf": 1, "Front": 1}, 15_000)])
def test_a_region_with_two_seasons_counts_once(split, gulf):
    seasons = {"gulf": season("Gulf", "Mar 25", "Apr 30"), **FRONT_IN_TWO}
    hunters = {"hunt": "landings", "landings": {"pups": 30_000}, "split": split, "seasons": seasons}
    result = run(plain({"fleets.a": hunters}))
    landed = [booked(result, cause="landed", herd=herd) for herd in ("Gulf", "Front")]
    assert landed == approx([gulf, 30_000 - gulf])


def test_a_later_season_for_older_seals_does_not_hold_back_the_pups():
    seasons = {
        "gulf": season("Gulf", "Mar 25", "Mar 30", takes="pups"),
        "front": season("Front", "Mar 25", "Apr 30"),
        "late": season("Front", "Jun 1", takes="one_plus"),
    }
    hunters = {"hunt": "landings", "landings": {"pups": 50_000}, "seasons": seasons}
    ice = {"regional_survival": {"Gulf": 0.0}, "break_up": "Mar 26"}
    assert booked(run(plain({"fleets.a": hunters, "ice": ice})), cause="landed") == approx(50_000)


def test_nothing_comes_between_a_hunts_aim_and_its_kill():
    class Storm(seal_des.Process):
        def run(self, year):
            yield year.at("Apr 1")
            year.population.kill(0.5, "storm", ages=0)

    scenario = plain({"fleets.a": fleet(closes="Apr 1", landings={"pups": 60_000})})
    assert booked(run(scenario.add(Storm())), cause="landed") == approx(60_000)


def test_a_process_can_set_one_hazard_for_all_replicates():
    class Disease(seal_des.Process):
        def run(self, year):
            yield year.at(0)
            year.hazards = np.array([[50.0], [0.1], [0.1]])

    result = run(plain(deterministic=False, replicates=6).add(Disease()))
    assert result.replicates("one_plus").loc[2001].tolist() == approx([1e6 * np.exp(-0.1)] * 6)
