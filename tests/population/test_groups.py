"""Herds, cohorts and regions can be narrowed, and can act."""

import numpy as np
import pytest
from pytest import approx
from worlds import booked, imbalance, plain

import seal_des

AGE_16 = 1e6 * (1 - np.exp(-0.11)) * np.exp(-0.11 * 15)


def acting(action, date="Mar 15"):
    class Action(seal_des.Process):
        def run(self, year):
            yield year.at(date)
            action(year.population)

    return Action()


def test_a_cohort_kills_its_own_seals_and_books_them():
    def cull(population):
        population.herds["Gulf"].females.cohort(1984).kill(0.5, "cull")

    result = seal_des.run(plain().add(acting(cull)))
    assert booked(result, cause="cull", herd="Gulf") == approx(0.3 * 0.5 * 0.5 * AGE_16)
    assert booked(result, cause="cull", herd="Front") == 0 and imbalance(result) < 1e-12


def test_pups_can_be_picked_by_stage():
    """On Mar 15 the Gulf's pups are 14 days old, and the Front's 6."""
    population = seal_des.Simulator(plain()).run_to(2000, "Mar 15")
    assert population.count(stages="whitecoat") == approx(140_000)
    assert population.regions["Gulf"].count(stages=["ragged_jacket", "beater"]) == approx(60_000)
    assert population.only(stages="whitecoat").count(stages="ragged_jacket") == 0
    population.move(0.5, "Arctic", stages="ragged_jacket")
    assert population.regions["Arctic"].number == approx(30_000)
    assert population.herds["Front"].males.kill(0.1, "storm", stages="whitecoat") == approx(7_000)


def test_conditions_add_up_as_a_group_is_narrowed():
    population = seal_des.Simulator(plain()).run_to(2000, "Mar 15")
    gulf = population.herds["Gulf"]
    assert (gulf.pups.number, gulf.one_plus.males.number) == (approx(60_000), approx(150_000))
    assert gulf.cohort(1984).number == approx(0.3 * AGE_16)
    assert gulf.count(born=[1984, 2000]) == approx(0.3 * AGE_16 + 60_000)
    assert gulf.females.count(sex="male") == gulf.count(herds="Front") == 0
    assert population.regions["Front"].number_of("Front") == approx(840_000)


@pytest.mark.parametrize("whole", [False, True])
def test_a_share_that_moves_may_differ_by_replicate(whole):
    scenario = plain({"population.whole_numbers": whole}, deterministic=False, replicates=3)
    simulator = seal_des.Simulator(scenario, log=True)
    population = simulator.run_to(2000, "Feb 20")
    population.regions["Gulf"].move(np.array([0, 0.5, 1]), "Arctic")
    assert population.regions["Arctic"].number == approx(
        [0, 150_000, 300_000], abs=1e3 if whole else 1e-6
    )
    assert simulator.events.query("event == 'to Arctic'")["number"].sum() == approx(1.5e5, abs=400)


@pytest.mark.parametrize(("plus_group", "left"), [(True, 0.15e6 * np.exp(-0.11 * 23)), (False, 0)])
def test_a_cohort_past_the_top_age_is_the_oldest_class_or_has_left(plus_group, left):
    population = seal_des.Simulator(plain({"population.plus_group": plus_group})).run_to(2001)
    cohort = population.herds["Gulf"].females.cohort(1975)
    assert (cohort.number, cohort.numbers.sum()) == (approx(left), approx(left))


@pytest.mark.parametrize(
    ("action", "words"),
    [
        (lambda seals: seals.count(stage="beater"), "Did you mean 'stages'"),
        (lambda seals: seals.count(stages="whitecot"), "Did you mean 'whitecoat'"),
        (lambda seals: seals.pups.kill(1.5, "storm"), "from 0 to 1"),
        (lambda seals: seals.pups.move([0.1, 0.2], "Front"), "one for each of the replicates"),
    ],
)
def test_a_wrong_condition_or_share_is_explained(action, words):
    with pytest.raises(seal_des.InputError, match=words):
        action(seal_des.Simulator(plain()).run_to(2000, "Mar 15"))
