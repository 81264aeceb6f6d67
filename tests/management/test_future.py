"""What a scenario says of a year after the record is never overruled by the future's draws."""

import numpy as np
import pandas as pd
import pytest

import seal_des
from seal_des.conditions.parameters import Parameters
from seal_des.management.future import FutureYear
from seal_des.streams import AT_MEANS


def drawn(changes, year):
    scenario = seal_des.load("nwa-2005", changes)
    return FutureYear.draw(scenario, year, scenario.streams(range(200))).unmanaged


@pytest.mark.parametrize(
    "changes",
    [
        {"periods.bad": {"first": 2007, "set.ice.survival": 0.1}},
        {"data.ice": pd.DataFrame({"year": [2007], "pup_survival": [0.1]})},
    ],
)
def test_ice_that_is_given_stands_and_the_rest_is_drawn(changes):
    assert drawn(changes, 2007).ice_survival.tolist() == [0.1]
    assert np.unique(drawn(changes, 2006).ice_survival).tolist() == [0.8, 0.9, 1.0]


def test_a_fleet_can_be_stopped_in_the_future():
    stopped = {"periods.ban": {"first": 2007, "set.fleets.greenland.hunt": "landings"}}
    assert "greenland" in drawn(stopped, 2006).catches
    assert "greenland" not in drawn(stopped, 2007).catches


def test_a_fleets_own_ages_are_honoured_whatever_the_history_uses():
    def ages(name):
        scenario = seal_des.load(name, {"future.one_plus_ages": "fleet"})
        return FutureYear.draw(scenario, 2010, AT_MEANS).unmanaged.catches["greenland"].ages

    profile = seal_des.load("nwa-2010").data.age_profiles.profiles["greenland"]
    assert ages("nwa-2010")[0] == pytest.approx(profile[0] / profile.sum())
    assert ages("nwa-2010").tolist() == ages("nwa-2005").tolist()


def test_past_years_are_repeated_in_runs_and_all_are_as_likely():
    scenario = seal_des.load("nwa-2022")
    streams = scenario.streams(range(4000))
    like = [FutureYear.draw(scenario, y, streams).unmanaged.like_year for y in range(2023, 2030)]
    follows_on = (np.diff(like, axis=0) % 20 == 1).mean(axis=1)
    assert follows_on == pytest.approx([1, 1, 1, 1, 1 / 20, 1], abs=0.02)
    assert np.bincount(like[4] - 2003) / 4000 == pytest.approx(np.full(20, 1 / 20), abs=0.015)


def test_a_deterministic_future_has_the_mean_of_the_past_years():
    scenario = seal_des.load("nwa-2022", {"future.like_years": [2010, 2013]})
    like = FutureYear.draw(scenario, 2031, AT_MEANS).unmanaged.like_year
    effect = np.arange(1952.0, 2023.0)[:, None]
    parameters = Parameters({"initial_abundance": np.ones(1), "effect": effect}, 1952)
    assert parameters.in_year(2031, like)["effect"].tolist() == [2011.5]
