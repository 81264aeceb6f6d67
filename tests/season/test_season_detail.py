"""The season's awkward corners: displaced mothers, late ice, empty quotas, impossible orders."""

import pickle

import pytest
from pytest import approx
from worlds import booked, fleet, imbalance, plain

import seal_des
from seal_des import run

MIGRATION = {
    "north": {"opens": "May 1", "closes": "May 31"},
    "south": {"opens": "Oct 1", "closes": "Oct 31"},
    "summer": {"Greenland": [1]},
}
DISPLACED = {"herds.Gulf.whelping": {"displaced": 0.5, "displaced_to": "Front"}}


def under_quota(capacity, region="Front"):
    season = {"quota": "canada", "daily_capacity": capacity, "takes": "pups"}
    return fleet(region, season=season, hunt="quota")


def test_displaced_females_and_their_pups_are_home_for_the_next_year():
    simulator = seal_des.Simulator(plain(DISPLACED))
    away = {"herds": "Gulf", "regions": "Front"}
    assert simulator.run_to(2000, "Mar 2").count(**away) == approx(75_000 + 30_000)
    assert simulator.run_to(2001).count(**away) == 0


def test_displaced_pups_can_be_hunted_before_the_fronts_own_are_born():
    early = {"fleets.a": fleet("Front", "Mar 2", "Mar 6", landings={"pups": 10_000})}
    result = run(plain({**early, **DISPLACED}))
    assert booked(result, cause="landed", herd="Gulf") == approx(10_000)
    assert imbalance(result) < 1e-12


def test_pups_that_have_gone_north_are_safe_from_the_ice():
    ice = {"survival": 0.9, "exposure": {"Front": 0}, "break_up": "May 16"}
    result = run(plain({"migration": MIGRATION, "ice": ice, "season.step": 1}))
    assert booked(result, cause="ice", herd="Front") == 0
    assert booked(result, cause="ice", herd="Gulf") == approx(20_000 * 16 / 31)


def test_a_pup_meets_the_ice_only_once():
    early = {"Gulf": "Mar 14", "Front": "Mar 14"}
    ice = {"survival": 0.9, "break_up": "May 25", "regional_break_up": early}
    assert booked(run(plain({"migration": MIGRATION, "ice": ice})), cause="ice") == approx(20_000)


def test_a_quota_of_nothing_has_no_overrun():
    quota = {"limit": 0, "closure_delay": 2}
    result = run(plain({"quotas.canada": quota, "fleets.a": under_quota(4_000)}))
    assert booked(result, cause="landed") == 0
    assert result.closings[["day", "filled"]].to_numpy().tolist() == [[45, True]]


def test_a_process_sees_which_replicates_have_filled_the_quota():
    seen = []

    class Observer(seal_des.Process):
        def run(self, year):
            for date in ("Apr 10", "Apr 11"):
                yield year.at(date, seal_des.Phase.CENSUS)
                seen.append(year.closings["canada"].filled[0])

    run(plain({"quotas.canada.limit": 42_000, "fleets.a": under_quota(4_000)}).add(Observer()))
    assert seen[:2] == [0, 1]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"fleets.a": fleet("Front", "Mar 2", "Mar 6")}, "closes on Mar 6, before whelping"),
        ({"fleets.a": fleet("Front", "Apr 9", "Apr 2")}, "closes on Apr 2, before it opens"),
        ({"ice.break_up": "Jul 1", "migration": MIGRATION}, "after the pups have gone north"),
        ({"stages.weaned": 30}, "weaned before it is a beater"),
    ],
)
def test_an_impossible_order_is_called_so(changes, words):
    with pytest.raises(seal_des.InputError, match=f"the order is impossible: .*{words}") as caught:
        plain(changes)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_pups_go_north_in_their_own_window():
    migration = {
        "north": {"opens": "May 1", "closes": "May 10"},
        "pups_north": {"opens": "Jul 1", "closes": "Jul 10"},
        "south": {"opens": "Nov 1", "closes": "Nov 10"},
        "summer.Greenland": [1],
    }
    hunt = fleet("Greenland", "May 1", "Oct 1", landings={"pups": 500, "one_plus": 700})
    scenario = plain({"migration": migration, "fleets.inuit": hunt})
    for day, pups in (("2000-06-15", 0), ("2000-07-15", 200_000)):
        north = seal_des.Simulator(scenario).run_to(day).population.regions["Greenland"]
        assert north.pups.number == approx(pups, rel=0.002)
        assert north.number - north.pups.number == approx(1e6, rel=0.002)
    assert booked(seal_des.run(scenario), cause="landed") == approx(1200)


def test_effort_that_halves_each_week_lands_half_of_a_long_seasons_catch_in_the_first():
    season = {"effort_half_life": 7}
    hunt = fleet("Front", "Apr 1", "May 5", season, landings={"pups": 31_000})
    seals = seal_des.Simulator(plain({"fleets.boats": hunt, "season.step": 1}))
    left = [seals.run_to(f"2000-04-{day}").population.pups.number[0] for day in ("07", "14")]
    assert left == approx([200_000 - 16_000, 200_000 - 24_000])
