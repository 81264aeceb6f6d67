"""The length of the steps, and events that do nothing, leave the answer as it is."""

import numpy as np
import pytest
import simpy
from pytest import approx
from scipy.optimize import brentq
from worlds import DATA, booked, final, fleet, plain

import seal_des
from seal_des import run
from seal_des.season.clock import Appointment, Clock

MIGRATION = {
    "north": {"opens": "Apr 1", "closes": "Apr 30"},
    "south": {"opens": "Oct 1", "closes": "Oct 31"},
    "summer": {"Greenland": [1]},
}


def held(at_means, changes, *additions):
    return final(run(at_means.scenario.set(changes).add(*additions), hold=at_means))


def test_a_daily_step_moves_the_held_total_by_under_a_fifth_of_a_percent(at_means):
    assert held(at_means, {"season.step": 1}) == approx(final(at_means), rel=0.002)


@pytest.mark.parametrize("date", ["Feb 10", "Mar 9", "Apr 22"])
def test_a_break_up_that_kills_nothing_changes_nothing(at_means, date):
    no_ice = {"data.ice": None}
    assert held(at_means, no_ice | {"ice.break_up": date}) == held(at_means, no_ice)


def test_a_process_that_only_waits_changes_nothing(at_means):
    class Idle(seal_des.Process):
        def run(self, year):
            yield year.at("Apr 22")

    assert held(at_means, {}, Idle()) == approx(final(at_means), rel=1e-9)


def test_ice_that_goes_before_the_year_begins_meets_every_newborn():
    ice = {"survival": 0.9, "break_up": "Feb 10", "vulnerability": {"whitecoat": 0.5}}
    assert booked(run(plain({"ice": ice, "migration": MIGRATION})), cause="ice") == approx(10_000)


@pytest.mark.parametrize("step", [1, 3, 7, 30])
@pytest.mark.parametrize(
    ("hunt", "daily"),
    [
        ({"landings": {"one_plus": 1e7}}, 0.1),
        ({"hunt": "rate", "rate": {"one_plus": 0.5}}, 0.1 * (1 - 0.5 ** (1 / 11))),
    ],
)
def test_each_day_finds_a_fresh_share_hauled_out(step, hunt, daily):
    hunters = fleet("Front", "Apr 16", "Apr 26", {"hauled_out": True, "takes": "one_plus"}, **hunt)
    result = run(plain({"moult.hauled_out": 0.1, "fleets.a": hunters, "season.step": step}))
    assert booked(result, cause="landed") == approx(700_000 * (1 - (1 - daily) ** 11))


@pytest.mark.parametrize("step", [1, 7, 30])
def test_a_liking_for_males_thins_the_sexes_as_competing_hazards(step):
    """At age 10 the weight on females is 0.17, so they survive as x^0.17 and males as x^0.83."""
    season = {"female_shares": "female_share_large_vessel_front"}
    changes = {
        "fleets.a": fleet("Front", "Apr 1", "Apr 14", season, landings={"one_plus": 280_000}),
        "data.age_profiles": str(DATA / "lett1978-fleet-age-shares.csv"),
        "season.step": step,
    }
    numbers = run(plain(changes)).numbers_at_age.query("herd == 'Front' and sex == 'female'")
    females = numbers.set_index(["year", "age"])["number"]
    x = brentq(lambda x: (x**0.17 + x**0.83) / 2 - 0.6, 1e-9, 1)
    assert females[2001, 11] / females[2000, 10] == approx(x**0.17, rel=1e-4)


@pytest.mark.parametrize("step", [1, 7])
def test_effort_falls_as_the_seals_migrate_away(step):
    """Day d of April has 1 - d / 30 of the effort, so the mean seal dies 29 / 3 days in."""
    hunters = fleet(landings={"one_plus": 10_000})
    changes = {"fleets.a": hunters, "migration": MIGRATION, "season.step": step}
    log = run(plain(changes), log=True).events.query("event == 'landed'")
    assert np.average(log["day"], weights=log["number"]) == approx(45.5 + 29 / 3, abs=1e-6)
    assert log["number"].sum() == approx(10_000)


@pytest.mark.parametrize("step", [1, 7, 30])
def test_births_follow_both_sides_of_a_lopsided_triangle(step):
    """Births run from day 14 to day 34, with their peak at 18.5."""
    whelping = {"opens": "Mar 1", "peak": "Mar 5", "closes": "Mar 20"}
    result = run(plain({"herds.Gulf.whelping": whelping, "season.step": step}), log=True)
    log = result.events.query("event == 'births' and herd == 'Gulf' and year == 2000")
    assert np.average(log["day"], weights=log["number"]) == approx((14 + 18.5 + 34) / 3, abs=0.01)
    if step < 30:
        assert log.query("day > 28")["number"].sum() == approx(60_000 * 6**2 / (20 * 15.5))


def test_simpy_orders_appointments_by_moment_and_then_by_priority():
    clock, order = Clock(), []
    for delay, priority in ((2, 5), (1, 30), (1, 10), (1, 20)):
        event = Appointment(clock, delay, priority, (delay, priority))
        event.callbacks.append(lambda event: order.append(event.value))
    clock.run()
    assert isinstance(clock, simpy.Environment)
    assert order == [(1, 10), (1, 20), (1, 30), (2, 5)]
