import datetime

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from worlds import plain

import seal_des

MANY = 40_000


def within_error(count, share):
    return count == approx(MANY * share, abs=3.5 * np.sqrt(MANY * share * (1 - share)))


@pytest.fixture(scope="module")
def lives(at_means):
    return seal_des.follow(at_means, MANY, born=1981, years=10)


def test_many_seals_survive_as_their_cohort_does(lives, at_means):
    cohort = at_means.numbers_at_age.query("year - age == 1981").groupby("age").number.sum()
    for age, alive in enumerate(lives.survivors, start=1):
        assert within_error(alive, cohort[age] / cohort[0])


def test_pups_die_of_what_the_ledger_says(lives, at_means):
    ledger = at_means.ledger.query("year == 1981 and age_group == 'pups' and cause != 'shortfall'")
    booked = ledger.groupby(["cause", "fleet"]).number.sum()
    born, deaths = booked.pop(("births", "")), lives.histories.query("event == 'died' and age == 0")
    assert {"ice", "natural", "landed", "struck_and_lost", "bycatch"} == set(deaths.cause)
    for (cause, fleet), number in booked.items():
        theirs = (deaths.cause == cause) & (deaths.fleet == fleet if fleet else deaths.fleet.isna())
        assert within_error(theirs.sum(), number / born)


def test_they_are_where_their_cohort_is(lives, at_means):
    simulator = seal_des.Simulator(at_means)
    born = at_means.replicates("pups").loc[1981, 0]
    for date, day in (("Apr 1", "1983-04-01"), ("Aug 1", "1983-08-01")):
        population = simulator.run_to(1983, date)
        last = lives.histories[lives.histories.date <= day].groupby("tag").tail(1)
        counts = last[last.event != "died"].groupby(["herd", "region"], observed=False).size()
        for (herd, region), count in counts.items():
            cohort = population.count(herds=herd, regions=region, ages=2)[0]
            assert within_error(count, cohort / born)


def test_females_whelp_once_a_year_at_the_pregnancy_rate():
    changes = {"herds.Gulf.whelping": {"opens": "Feb 22", "closes": "Mar 21"}, "years.last": 2002}
    lives = seal_des.follow(plain(changes, pregnancy={"rates": [0.9]}), MANY, herds="Gulf")
    assert set(lives.table.herd) == {"Gulf"}
    assert lives.table.groupby("sex", observed=True).pups.max().to_dict() == {
        "female": 1,
        "male": 0,
    }
    assert within_error(lives.table.pups.sum(), 0.5 * 0.9)


def test_natural_deaths_are_dated_by_their_hazard():
    scenario = plain({"mortality": {"rate": 2, "pup_multiplier": 1}}, calendar="annual")
    deaths = seal_des.follow(scenario, MANY).histories.query("event == 'died'")
    for days in (10, 100, 300):
        assert within_error((deaths.day < days).sum(), 1 - np.exp(-2 * days / 365))


def test_a_users_process_acts_on_single_seals():
    class Stranding(seal_des.Process):
        def run(self, year):
            yield year.at("Jan 10")
            year.population.move(1.0, "Arctic", ages=0)
            year.population.kill(1.0, "stranded", regions="Arctic", sex="male")

    lives = seal_des.follow(plain().add(Stranding()), 30, herds="Front")
    male, female = (next(s for s in lives if s.sex == sex) for sex in ("male", "female"))
    assert male.history[["event", "date", "region"]].astype(str).values.tolist() == [
        ["born", "2000-03-09", "Front"],
        ["weaned", "2000-03-21", "Front"],
        ["moved", "2001-01-10", "Arctic"],
        ["died", "2001-01-10", "Arctic"],
    ]
    assert (male.born, male.cause, male.fleet) == (datetime.date(2000, 3, 9), "stranded", None)
    assert not male.alive
    assert (female.alive, female.region, female.herd) == (True, "Arctic", "Front")


def test_seals_leave_after_the_top_age_even_if_whelping_dates_change():
    later = {"first": 2002, "set": {"herds.Gulf.whelping.closes": "Mar 30"}}
    changes = {"population": {"top_age": 3, "plus_group": False}, "periods.later": later}
    lives = seal_des.follow(plain(changes, years={"last": 2005}), 50)
    assert lives.survivors.tolist() == [50, 50, 50, 0, 0]
    assert set(lives.table.cause) == {"old_age"}
    assert (lives.table.region.astype(str) == lives.table.herd.astype(str)).all()


def test_a_history_is_in_order(lives):
    events = lives.histories.groupby("tag").event
    assert (events.first() == "born").all()
    assert lives.table.died.notna().sum() == (events.last() == "died").sum()
    unweaned = lives.table[~lives.table.tag.isin(lives.histories.query("event == 'weaned'").tag)]
    assert (unweaned.died - unweaned.born).max() <= pd.Timedelta(days=12)


def test_a_replicate_is_the_same_from_a_scenario_or_its_result():
    scenario = seal_des.load(calendar="annual", replicates=3)
    one, other = (
        seal_des.follow(source, 200, years=3, replicate=2).histories
        for source in (scenario, seal_des.run(scenario))
    )
    pd.testing.assert_frame_equal(one, other, atol=0.01)


def test_the_report_has_a_timeline_and_the_histories(at_means, tmp_path):
    lives = seal_des.follow(at_means, 4, years=3)
    seal_des.save(lives, tmp_path)
    assert len(pd.read_csv(tmp_path / "histories.csv")) == len(lives.histories)
    assert len(seal_des.plot(lives, "timeline").axes[0].get_yticklabels()) == 4


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({}, {"seals": 0}, "seals: 0"),
        ({}, {"born": 2001}, "born: 2001"),
        ({}, {"years": 5}, "years: 5"),
        ({}, {"herds": "Golf"}, "Did you mean 'Gulf'"),
        ({}, {"replicate": 1}, "replicate: 1"),
        ({"pregnancy.rates": [0]}, {}, "no such pups"),
        ({"population.whole_numbers": True}, {}, "population.whole_numbers"),
    ],
)
def test_bad_requests_are_refused(changes, options, message):
    with pytest.raises(seal_des.InputError, match=message):
        seal_des.follow(plain(changes), **options)
