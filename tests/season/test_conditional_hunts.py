"""Hunts that depend on the ice, on the pups' ages, on their capacity or on a user's process."""

import numpy as np
import pytest
from pytest import approx
from worlds import booked, fleet, imbalance, parameters_of, plain

import seal_des
from seal_des import InputError, Phase, Process, Simulator
from seal_des.conditions.record import conditions_in
from seal_des.engines.events import EventSimulation
from seal_des.streams import AT_MEANS

CAPACITY = {"at_capacity": True, "daily_capacity": 2000}
BY_QUOTA = {"hunt": "quota", "seasons.only.quota": "all"}


def world(season, changes=None, ice="Apr 15", **top_level):
    """A fleet wants 50,000 of the Front's 140,000 pups in April. They are born on 9 March."""
    hunters = fleet(season={"takes": "pups", **season}, landings={"pups": 50_000})
    dates = {"break_up": {"Front": ice}, "days": 1, "drowning": [[0, 1], [20, 0]]}
    settings = {"fleets.boats": hunters, "ice": {"model": "dates", "dates": dates}}
    return plain(settings | {"quotas.all.limit": 50_000}).set(changes, **top_level)


def landed_and_days(scenario):
    simulation = EventSimulation(scenario, parameters_of(np.array([1e6]), np.zeros(1)))
    census = simulation.advance(conditions_in(scenario, 2000, AT_MEANS), detail=True)
    return census.detail.ledger.total("landed")[0], census.days_hunted["boats", "only"][0]


@pytest.mark.parametrize("hunt", [{}, BY_QUOTA], ids=["number", "quota"])
@pytest.mark.parametrize(
    ("season", "days"),
    [
        ({}, 25),
        ({"opens": "Apr 11"}, 20),
        ({"on_ice": True}, 15),
        ({"closes_with_ice": True, "opens": "Apr 6"}, 10),
        ({"opens_at_beaters": 0.9, "on_ice": True}, 12),  # All are 25 days old as 3 April ends.
        ({"poor_ice_delay": 10}, 25),
    ],
)
def test_a_fleet_lands_its_capacity_on_each_day_that_it_can_hunt(hunt, season, days):
    scenario = world(CAPACITY | season, {"fleets.boats": hunt})
    assert landed_and_days(scenario) == approx((2000 * days, days))


def test_capacity_counts_landings_and_what_is_left_is_shortfall():
    lost = {"fleets.boats.struck_and_lost.pups": 0.2}
    result = seal_des.run(world(CAPACITY | {"on_ice": True}, lost))
    assert booked(result, cause="landed") == approx(30_000)
    assert booked(result, cause="shortfall") == approx(20_000 / 0.8)
    assert imbalance(result) < 1e-12


def test_pups_that_have_taken_to_the_water_stay_out_of_reach():
    """A third of the ice has gone as the hunt opens, and the fleet wants more than all the pups."""
    changes = {"ice.dates.days": 30, "ice.dates.drowning": [[0, 0]]}
    changes |= {"fleets.boats.landings.pups": 1e6}
    scenario = world({"on_ice": True, "at_capacity": True, "daily_capacity": 1e6}, changes, "Apr 6")
    assert landed_and_days(scenario)[0] == approx(140_000 * 2 / 3)


def test_a_rate_reaches_only_the_pups_on_the_ice():
    changes = {"fleets.boats": {"hunt": "rate", "rate.pups": 0.5}, "ice.dates.days": 0}
    scenario = world({"on_ice": True}, changes | {"ice.dates.shift.Front": 0.5})
    assert landed_and_days(scenario) == approx((140_000 * (1 - 0.5 ** (15 / 30)), 15))


def test_only_the_replicates_with_poor_ice_open_late():
    changes = {"ice.dates.sd.Front": 8}
    season = CAPACITY | {"poor_ice_delay": 10}
    simulator = Simulator(world(season, changes, "Mar 25", deterministic=False, replicates=30))
    loss = simulator.ice.loss("Front")
    alive = simulator.run_to(2000, "May 1").regions["Front"].pups.number
    wanted = np.minimum(np.where(loss >= 0.1, 40_000, 50_000), 140_000 * (1 - loss))
    sure = simulator.ice.break_up("Front") < 44
    assert 5 < (loss[sure] >= 0.1).sum() < sure.sum() - 3
    assert (140_000 * (1 - loss) - alive)[sure] == approx(wanted[sure], abs=1)


@pytest.mark.parametrize(("survival", "days"), [(0.95, 25), (0.8, 20)])
def test_a_recorded_loss_can_delay_the_opening_too(survival, days):
    recorded = {"ice.model": "recorded", "ice.survival": survival}
    assert landed_and_days(world(CAPACITY | {"poor_ice_delay": 10}, recorded))[1] == approx(days)


def test_a_catch_that_the_ice_ends_in_one_region_passes_to_another():
    gulf = {"region": "Gulf", "opens": "Apr 1", "closes": "Apr 30", "takes": "pups"}
    result = seal_des.run(world({"on_ice": True}, {"fleets.boats.seasons.gulf": gulf}, "Mar 30"))
    assert booked(result, cause="landed", herd="Gulf") == approx(50_000)


class WaitForTheIce(Process):
    """The season is closed on 1 April, and opens on 21 April if the ice has gone by then."""

    def run(self, year):
        year.close_season("boats", "only")
        yield year.at("Apr 21", Phase.ICE)
        year.open_season("boats", "only", where=year.ice.left("Front") == 0)


@pytest.mark.parametrize(
    ("season", "ice", "landed"),
    [
        (CAPACITY, "Apr 15", 20_000),
        (CAPACITY, "Apr 25", 0),
        ({}, "Apr 15", 50_000),
        ({}, "May 5", 0),
    ],
)
def test_a_process_can_close_and_open_a_season(season, ice, landed):
    assert landed_and_days(world(season, ice=ice).add(WaitForTheIce()))[0] == approx(landed)


@pytest.mark.parametrize(
    ("season", "changes", "message"),
    [
        ({"at_capacity": True}, {}, "daily_capacity"),
        ({"on_ice": True}, {"ice.model": "recorded"}, 'Set ice.model = "dates"'),
        ({"closes_with_ice": True, "region": "Arctic"}, {}, "no whelping ice"),
    ],
)
def test_conditions_that_cannot_work_are_refused(season, changes, message):
    with pytest.raises(InputError, match=message):
        world(season, changes)
