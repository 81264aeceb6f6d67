"""Links that the releases handed out. ``test_browser.py`` opens one."""

import json
from urllib.parse import parse_qsl

import pytest
from pytest import approx

import seal_des
from seal_des.app.baseline import Baseline
from seal_des.app.links import brought_up_to_date
from seal_des.app.spring import Spring


@pytest.fixture(scope="module")
def on_offer():
    return {name: seal_des.load(name) for name in ("nwa-2024", "nwa-2022", "nwa-2005")}


@pytest.mark.parametrize(
    ("link", "scenario"),
    [
        ("", None),
        ("view=plans&language=fr", None),
        ("view=year&year.year=1965", "nwa-2022"),
        ("view=timing", "nwa-2022"),
        ("scenario=nwa-2005&view=timing", "nwa-2005"),
    ],
)
def test_settings_with_no_scenario_are_those_of_the_released_one(on_offer, link, scenario):
    query = brought_up_to_date(dict(parse_qsl(link)), on_offer)
    assert query.get("scenario") == scenario
    assert brought_up_to_date(query, on_offer) == query  # Or the browser would be sent round.


def test_a_scenario_that_was_asked_for_stays_the_first(on_offer):
    own = {"nwa-2005": on_offer["nwa-2005"]} | on_offer
    assert "scenario" not in brought_up_to_date({"view": "timing", "timing.days": "5"}, own)


def test_a_date_that_cannot_be_read_is_passed_over(on_offer):
    link = {"view": "timing", "timing.ice_0": "9" * 5000, "timing.opens_1": "soon"}
    assert brought_up_to_date(link, on_offer) == brought_up_to_date({"view": "timing"}, on_offer)


@pytest.mark.slow
def test_a_timing_link_gives_the_ten_years_that_it_gave(on_offer):
    link = "view=timing&timing.ice_1=60&timing.opens_0=30&timing.quota=100000&timing.days=10"
    query = brought_up_to_date(dict(parse_qsl(link)), on_offer)
    settings = {k[5:]: json.loads(value) for k, value in query.items() if k.startswith("year.")}
    usual = Baseline(on_offer["nwa-2022"]).carried_on()
    spring = Spring.of(usual.scenario, settings)

    def as_released(gulf_ice, front_ice, gulf_opens):
        pace = {"on_ice": True, "at_capacity": True}
        changes = {
            "ice.model": "dates",
            "ice.dates": {"break_up": {"Gulf": gulf_ice, "Front": front_ice}, "days": 20},
            "fleets.landsmen.seasons.gulf": pace | {"opens": gulf_opens, "daily_capacity": 3200},
            "fleets.landsmen.seasons.front": pace | {"daily_capacity": 6800},
        }
        return seal_des.project(usual.history, changes, to=2033, plan=100_000)

    for ours, dates in (
        (spring, ("Mar 15", "Apr 16", "Mar 17")),
        (spring.unchanged(), ("Apr 26", "May 10", "Mar 25")),
    ):
        now, then = ours.project(usual, 10, None), as_released(*dates)
        for quantity, tolerance in (("total", 0.005), ("ice", 0.03)):
            a, b = (each.replicates(quantity)[0].loc[2023:].tolist() for each in (now, then))
            assert a == approx(b, rel=tolerance, abs=1)
