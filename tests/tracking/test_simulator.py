import numpy as np
import pytest
from pytest import approx

import seal_des


def test_a_script_can_look_at_the_seals_on_any_date(at_means):
    simulator = seal_des.Simulator(at_means)
    population = simulator.run_to(1983)
    cohort = population.herds["Gulf"].females.cohort(1982)
    expected = at_means.numbers_at_age.query("year == 1983 and herd == 'Gulf' and sex == 'female'")
    assert cohort.number == approx(expected.number.iloc[1])
    assert np.shares_memory(cohort.numbers, population.rows)

    simulator.run_to(1983, "Mar 20")
    assert (simulator.year, simulator.date) == (1983, "Mar 20")
    assert cohort.number_in("Front") / cohort.number == approx(0.79)
    simulator.run_to(1983, "Aug 1")
    assert population.regions["Gulf"].number == 0
    assert sum(herd.number for herd in population.herds.values()) == approx(
        population.frame().number.sum()
    )
    simulator.run_to(1984)
    assert cohort.age == 2
    assert population.count() == approx(at_means.replicates("one_plus").loc[1984, 0], rel=1e-12)
    with pytest.raises(seal_des.InputError, match="cannot go back"):
        simulator.run_to(1983, "Dec 1")


def test_the_event_log_adds_up_to_the_ledger(at_means):
    result = seal_des.run(at_means.scenario, hold=at_means, log=True)
    keys = ["year", "herd", "cause", "fleet", "age_group"]
    ledger = result.ledger.query("cause != 'shortfall'").set_index(keys).number
    logged = result.events.rename(columns={"event": "cause"}).groupby(keys).number.sum()
    assert logged[ledger.index].tolist() == approx(ledger.tolist())
    assert {"to Greenland", "hauled out", "ice"} <= set(result.events.event)
    assert result.events.groupby("year").day.is_monotonic_increasing.all()


def test_the_printed_calendar_has_a_days_events_in_their_order():
    scenario = seal_des.load(calendar="annual", deterministic=True)
    events = seal_des.Simulator(scenario).calendar.event.tolist()
    assert events[:4] == ["whelping", "whelping", "ice", "ice"]


def test_the_printed_calendar_says_whom_each_hunt_takes():
    calendar = seal_des.Simulator(seal_des.load(deterministic=True)).calendar
    where = set(calendar.query("event == 'large_vessels'")["where"])
    assert where == {"Gulf, pups", "Front, pups", "Gulf, 1+", "Front, 1+"}
