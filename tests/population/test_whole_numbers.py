import numpy as np
import pytest
from pytest import approx
from worlds import booked, fleet, imbalance, plain

import seal_des

WHOLE = {"population.whole_numbers": True, "deterministic": False}


class Epidemic(seal_des.Process):
    def run(self, year):
        yield year.at("Jun 1")
        year.population.kill(0.1, "epidemic", sex="male")


def busy(**changes):
    """A small herd that meets ice, mixing, migration and three kinds of hunt."""
    losses = {"pups": 0.1, "one_plus": 0.5}
    return plain(
        {
            "population": {"initial_abundance": 400, "top_age": 6},
            "years.last": 2004,
            "season.step": 30,
            "mortality.rate": 0.08,
            "ice.survival": 0.8,
            "herds.Gulf.whelping": {"opens": "Feb 22", "closes": "Mar 21"},
            "migration": {
                "north": {"opens": "May 1", "closes": "Jun 30"},
                "south": {"opens": "Oct 1", "closes": "Oct 31"},
                "summer": {"Greenland": [0.8, 0.4], "Arctic": [0.2, 0.6]},
            },
            "fleets.boats": fleet(landings={"pups": 7, "one_plus": 3}, struck_and_lost=losses),
            "fleets.rivals": fleet(hunt="rate", rate={"pups": 0.1, "one_plus": 0.02}),
            "fleets.inuit": fleet("Greenland", "Jul 1", "Jul 31", hunt="rate", rate={"pups": 0.2}),
        }
    ).set(changes)


@pytest.fixture(scope="module")
def drawn():
    return seal_des.run(busy(**WHOLE, replicates=300).add(Epidemic()), workers=1)


@pytest.mark.parametrize("quantity", ["pups", "one_plus", "landed", "struck_and_lost", "ice"])
def test_the_mean_of_whole_runs_is_the_cohort_run(drawn, quantity):
    smooth = seal_des.run(busy().add(Epidemic())).replicates(quantity)[0]
    seals = drawn.replicates(quantity)
    assert (seals % 1 == 0).all(axis=None)
    assert seals.iloc[1].std() > 0
    assert (abs(seals.mean(axis=1) - smooth) <= 3.5 * seals.sem(axis=1) + 1e-9).all()


def test_the_ledger_balances_and_a_set_catch_is_met(drawn):
    assert imbalance(drawn) < 1e-12
    assert booked(drawn, cause="landed", fleet="boats", age_group="pups") == approx(4 * 7)
    assert booked(drawn, cause="landed", fleet="boats", age_group="one_plus") == approx(4 * 3)
    assert booked(drawn, cause="shortfall") == 0


def test_a_replicate_does_not_depend_on_the_others(drawn):
    few = seal_des.run(drawn.scenario.set(replicates=3), workers=1)
    assert few.replicates("total").equals(drawn.replicates("total").iloc[:, :3])


def test_a_small_herd_dies_out_as_often_as_it_should():
    barren = {"population.initial_abundance": 3, "mortality.rate": 0.5, "pregnancy.rates": [0]}
    scenario = plain(WHOLE | barren, calendar="annual", replicates=1000, years={"last": 2003})
    gone = (seal_des.run(scenario, workers=1).replicates("total").iloc[-1] == 0).mean()
    expected = (1 - np.exp(-0.5 * 3)) ** 3
    assert gone == approx(expected, abs=3 * np.sqrt(expected * (1 - expected) / 1000))


def test_a_female_whelps_once_however_long_the_season():
    season = {"herds.Gulf.whelping": {"opens": "Feb 22", "closes": "Mar 21"}}
    scenario = plain(WHOLE | season, replicates=5).set(
        {"pregnancy.rates": [1], "population.initial_abundance": 200}
    )
    simulator = seal_des.Simulator(scenario)
    population = simulator.run_to(2000, "Apr 1")
    females = population.count(sex="female", ages=range(1, 26))
    assert population.count(ages=0).tolist() == females.tolist()


def test_the_oldest_leave_and_the_log_holds_whole_moves():
    scenario = busy(**WHOLE, replicates=1).set({"population.plus_group": False})
    result = seal_des.run(scenario, log=True)
    moves = result.events[result.events.event == "to Greenland"].number
    assert moves.sum() > 0
    assert (moves % 1 == 0).all()
    assert booked(result, cause="old_age") > 0
    assert imbalance(result) < 1e-12


def test_the_fit_is_that_of_the_smooth_model():
    smooth = seal_des.load(calendar="annual", replicates=2)
    fitted, whole = seal_des.run(smooth), seal_des.run(smooth.set(WHOLE))
    assert whole.parameters.equals(fitted.parameters)
    assert (whole.replicates("total") % 1 == 0).all(axis=None)
    assert whole.replicates("total").values == approx(fitted.replicates("total").values, rel=0.02)


def test_the_matrix_engine_refuses(cli):
    status, _, errors = cli("run", "--engine", "matrix", "--set", "population.whole_numbers=true")
    assert status == 2
    assert "population.whole_numbers: only the event engine" in errors
