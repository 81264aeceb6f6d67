"""There is one density dependence, whether it is fitted, switched on, or a user's own."""

import numpy as np
import pytest
from pytest import approx

import seal_des
from seal_des import Feedback, InputError

QUICK = {"engine": "matrix", "deterministic": True}
BOTH = {"feedbacks.pregnancy": "on", "feedbacks.pup_mortality": "on"}
FROM_K = {"advice.levels_from": "k"}


def advice_with(period, **changes):
    scenario = seal_des.load("nwa-2005", {"periods.p": period, **changes}, **QUICK)
    return seal_des.advise(scenario, plans={"none": 0}, solvers=[])


def test_capacity_is_the_same_whether_the_feedbacks_begin_before_the_plans_or_with_them():
    early, late = (advice_with({"first": year, "set": BOTH}, **FROM_K) for year in (2005, 2006))
    assert late.levels.k == approx(early.levels.k, rel=0.01) == approx(10.6e6, rel=0.02)


def test_feedbacks_that_end_give_no_capacity():
    with pytest.raises(InputError, match="no density dependence"):
        advice_with({"first": 2006, "last": 2012, "set": BOTH}, **FROM_K)


class Fewer(Feedback):
    responds_to_numbers = False

    def pregnancy(self, rates, past):
        return 0.99 * rates


@pytest.mark.parametrize(
    ("changes", "added"),
    [
        ({"feedbacks.birth_factor": 1.01}, ()),
        ({"feedbacks.mature_rates": True}, ()),
        ({}, [Fewer()]),
    ],
)
def test_a_constant_is_no_ceiling(changes, added):
    scenario = seal_des.load("nwa-2005", changes, **QUICK).add(*added)
    advice = seal_des.advise(scenario, plans={"none": 0}, solvers=[])
    assert any("has no ceiling" in warning for warning in seal_des.warnings(advice))
    with pytest.raises(InputError, match="no density dependence"):
        seal_des.advise(scenario.set(FROM_K))


@pytest.fixture(scope="module")
def today():
    return seal_des.run(seal_des.load("nwa-2022", **QUICK))


class Watcher(Feedback):
    """Leaves the rates as they are, and keeps the adults' of 2023."""

    def __init__(self, acts_on):
        self.acts_on, self.seen = acts_on, []

    def pregnancy(self, rates, past):
        self.seen.append((rates[-1].item(), past.one_plus().item()))
        return rates


def test_a_feedback_that_names_its_rate_takes_the_place_of_the_fitted_density(today):
    on_top, instead = Watcher(None), Watcher("pregnancy")
    for watcher in (on_top, instead):
        projection = seal_des.project(today, to=2023, plan=0, add=[watcher])
        told = any("takes the place" in warning for warning in seal_des.warnings(projection))
        assert told == (watcher is instead)
    (crowded, seals), (usual, _) = on_top.seen[-1], instead.seen[-1]
    live, strength = today.scenario.pregnancy.live_births, today.parameters.pregnancy_density[0]

    def logit(rate):
        return np.log(rate / (live - rate))

    crowding = seals / today.scenario.population.usual_size - 1
    assert logit(usual) - logit(crowded) == approx(strength * crowding)
    assert abs(strength * crowding) > 0.01


@pytest.mark.parametrize("rate", ["pregnancy", "pup_mortality"])
def test_both_of_letts_feedbacks_say_that_they_replace_the_fitted_density(today, rate):
    projection = seal_des.project(today, {f"feedbacks.{rate}": "on"}, to=2024, plan=0)
    (warning,) = [text for text in seal_des.warnings(projection) if "takes the place" in text]
    assert rate.replace("_", " ") in warning


@pytest.mark.parametrize("engine", ["matrix", "events"])
def test_a_given_loss_to_the_ice_takes_the_place_of_the_estimated_one(engine):
    ice = {"rows": "year,pup_survival\n2010,0.5\n", "origin": "ice.csv"}
    scenario = seal_des.load("nwa-2022", {"data.ice": ice}, deterministic=True, engine=engine)
    no_hunt = {f"fleets.{name}.hunt": "landings" for name in scenario.fleets}
    result = seal_des.run(scenario.set(no_hunt | {"mortality.pup_factor": 0}))
    lost = (result.replicates("ice") / result.replicates("pups"))[0]
    assert lost[2010] == approx(0.5, rel=1e-3) and lost[2011] > 0.01
    (note,) = [text for text in seal_des.notes(result) if "ice.csv" in text]
    assert "The other years keep the estimate" in note
