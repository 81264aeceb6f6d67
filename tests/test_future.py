"""What a scenario says of a year after the record is never overruled by the future's draws."""

import numpy as np
import pandas as pd
import pytest

import seal_des
from seal_des.management.future import FutureYear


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
