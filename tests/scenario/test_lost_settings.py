"""Settings that were once lost, ignored or misread."""

import copy
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from worlds import booked, built_in_cases, fleet, plain

import seal_des
from seal_des import InputError, Simulator, load, run
from seal_des.scenario.effects import without_effect
from seal_des.scenario.files.starters import Starter
from seal_des.scenario.files.writing import to_toml
from seal_des.scenario.keys import key_of, path_of

MODELS = [{"engine": "matrix"}, {"calendar": "annual"}, {"calendar": "seasonal"}]


@pytest.fixture(scope="module")
def fitted():
    return run(load(engine="matrix", replicates=3))


def test_a_held_run_stays_held_when_it_is_saved(fitted, tmp_path):
    changed = fitted.scenario.set({"data.ice": None})
    held = run(changed, hold=fitted)
    seal_des.save(held, tmp_path)
    again = run(load(tmp_path))
    pd.testing.assert_frame_equal(again.trajectory, held.trajectory)
    assert again.parameters.mortality.equals(fitted.parameters.mortality)
    assert not run(changed).parameters.mortality.equals(fitted.parameters.mortality)


def test_a_parameter_that_the_scenario_sets_is_not_held(fitted):
    held = run(fitted.scenario.set({"mortality.rate": 0.05}), hold=fitted).parameters
    assert (held.mortality == 0.05).all()
    assert held.initial_abundance.equals(fitted.parameters.initial_abundance)


def test_parameters_are_held_for_another_last_year_but_not_another_first(fitted):
    longer = fitted.scenario.set({"data.removals": None, "years.last": 2010})
    assert run(longer, hold=fitted).years[-1] == 2010
    with pytest.raises(InputError, match="abundance of 1960 cannot be held for 1970"):
        run(fitted.scenario.set({"years.first": 1970}), hold=fitted)


@pytest.mark.parametrize("model", MODELS)
def test_rates_past_the_top_age_are_refused_and_not_dropped(model):
    world = {"pregnancy": {"rates": [0.2, 0.8], "lag": 1}, "population.decline": 0.1, **model}
    with pytest.raises(InputError, match="Set it to 3 or more"):
        plain(world | {"population.top_age": 2})
    aged_two, older = np.exp(-0.1) - np.exp(-0.2), np.exp(-0.2)
    born = run(plain(world | {"population.top_age": 3})).replicates("pups").iloc[0, 0]
    assert born == approx(1e6 / 2 * (0.2 * aged_two + 0.8 * older)) == approx(336_103, abs=1)


@pytest.mark.parametrize(("top_age", "lag", "least"), [(6, 0, 8), (8, 1, 9)])
def test_the_least_top_age_for_a_table_of_rates_is_named(top_age, lag, least):
    with pytest.raises(InputError, match=f"data.pregnancy.*Set it to {least} or more"):
        load("nwa-2005", {"population.top_age": top_age, "pregnancy.lag": lag})


def with_periods(**periods):
    """From 1960 to 2005. The first period sets a survival of 0.1, and the second 0.2."""
    tables = {
        name: {**years, "set.ice.survival": survival}
        for (name, years), survival in zip(periods.items(), (0.1, 0.2), strict=True)
    }
    return plain(years={"first": 1960, "last": 2005}, periods=tables)


@pytest.mark.parametrize(
    ("shorter", "longer", "year"),
    [
        ({"first": 2003}, {"last": 2003}, 2003),
        ({"last": 1961}, {"first": 1960, "last": 1990}, 1961),
        ({"first": 2010}, {"first": 2006}, 2012),
        ({"first": 2010, "last": 2030}, {"first": 2003}, 2020),
        ({"first": 2003, "last": 2030}, {"first": 2003}, 2004),
        ({"years": [1970, 2000]}, {"first": 1999, "last": 2001}, 2000),
    ],
)
def test_the_shorter_period_wins_whatever_its_name(shorter, longer, year):
    assert with_periods(a=shorter, b=longer).in_year(year).ice.survival == 0.1
    assert with_periods(b=shorter, a=longer).in_year(year).ice.survival == 0.1


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({"first": 1990, "last": 1995}, {"first": 1995, "last": 2000}),
        ({"first": 2010}, {"first": 2010}),
        ({"years": [1970, 2040]}, {"years": [1980, 2040]}),
    ],
)
def test_periods_of_one_length_may_not_disagree(one, other):
    with pytest.raises(InputError, match=r"periods.a and periods.b both set ice\.survival"):
        with_periods(a=one, b=other)
    same = {"set.ice.survival": 0.5}
    agreed = plain(periods={"a": one | same, "b": other | same | {"set.mortality.factor": 2}})
    assert len(agreed.periods) == 2


@pytest.mark.parametrize("model", MODELS)
def test_a_hunt_at_a_rate_keeps_to_its_ages(model):
    everywhere = {"seasons.gulf": {"region": "Gulf", "opens": "Apr 1", "closes": "Apr 30"}}
    hunters = fleet(hunt="rate", rate={"one_plus": 0.04}, ages={"young": 1}) | everywhere
    profile = {"rows": "age,young\n1,0.75\n2,0.25\n3,0\n"}
    hunted = run(plain({"fleets.a": hunters, "data.age_profiles": profile, **model}))
    by_age = [
        result.numbers_at_age.query("year == 2001").groupby("age").number.sum()
        for result in (run(plain(model)), hunted)
    ]
    assert booked(hunted, cause="landed") == approx(40_000)
    assert (by_age[0] - by_age[1]).loc[2:5].tolist() == approx([30_000, 10_000, 0, 0], abs=1e-6)


def test_a_setting_with_no_effect_is_found_however_it_was_given(tmp_path):
    changes, file = {"ice.regional_survival.Gulf": 0.5, "engine": "matrix"}, tmp_path / "own.toml"
    file.write_text(
        'format = 1\nbase = "nwa-2005"\nengine = "matrix"\nice.regional_survival.Gulf = 0.5'
    )
    (in_full := tmp_path / "full.toml").write_text(to_toml(load(file)))
    for scenario in (load().set(changes), load("nwa-2005", changes), load(file), load(in_full)):
        found = [(each.key, each.reason) for each in without_effect(scenario)]
        assert found == [("ice.regional_survival.Gulf", "seasonal_only")]
    assert without_effect(load(file, engine="events")) == []
    assert without_effect(load(file), "compare") == []


@pytest.mark.parametrize("name", list(built_in_cases(but=["nwa-strategy"])))
def test_a_built_in_scenario_has_nothing_to_point_out(name):
    assert without_effect(load(name, engine="matrix", deterministic=True)) == []


def test_a_starter_has_nothing_to_point_out_until_its_dates_are_changed():
    starter = Starter.new().scenario()
    assert without_effect(starter) == []
    (found,) = without_effect(starter.set({"fleets.sealers.seasons.spring.opens": "Apr 1"}))
    assert found.reason == "seasonal_only"


def test_a_setting_that_periods_keep_out_or_never_reach_is_found():
    periods = {
        "always": {"first": 1990, "set.ice.survival": 0.5},
        "later": {"first": 2020, "set.mortality.factor": 2},
    }
    scenario = load("nwa-2005", {"years.first": 1990, "ice.survival": 0.9, "periods": periods})
    assert {(each.key, each.reason) for each in without_effect(scenario)} == {
        ("ice.survival", "replaced"),
        ("periods.later.set.mortality.factor", "outside_years"),
    }
    assert [each.key for each in without_effect(scenario, "advise")] == ["ice.survival"]


@given(st.lists(st.text("ab. '\"", min_size=1, max_size=4), min_size=1, max_size=3))
def test_a_key_reads_back_as_its_parts(path):
    assert path_of(key_of(*path)) == tuple(path)


def test_names_with_dots_are_written_and_read_back(tmp_path):
    (file := tmp_path / "dots.toml").write_text(
        """
        format = 1
        base = "nwa-2005"
        regions = ["Gulf", "Front", "Arctic", "Greenland", "St. Pierre"]
        herds.Front.share = 0.58
        ice.exposure."St. Pierre" = 2
        advice.plans."0.5 PBR".rule = { kind = "pbr", recovery = 0.5 }
        advice.plans."old.rule".catches = [1000]
        periods."c. 1990" = { years = [1990], set.herds."St. Pierre".whelping.shift = 2 }
        [herds."St. Pierre"]
        share = 0.1
        home = "St. Pierre"
        """
    )
    scenario = load(file).set({'herds."St. Pierre".whelping.shift': 1})
    file.write_text(to_toml(scenario))
    again = load(file)
    assert to_toml(again) == to_toml(scenario)
    assert {"0.5 PBR", "old.rule"} < again.advice.plans.keys()
    assert again.ice.exposure == {"St. Pierre": 2}
    assert [again.in_year(y).herds["St. Pierre"].whelping.shift for y in (1989, 1990)] == [1, 2]
    assert "0.5 PBR" not in again.set({'advice.plans."0.5 PBR"': None}).advice.plans
    with pytest.raises(InputError, match="Did you mean 'share'"):
        again.set({"herds.Gulf.shaer": 0.3})


def test_a_name_with_a_dot_can_be_given_by_flag_and_by_argument(cli, fitted):
    assert cli("init", "--out", "own", "--set", 'advice.plans."0.5 PBR".catches=[9]')[0] == 0
    assert load("own").advice.plans["0.5 PBR"].catches == (9,)
    advice = seal_des.advise(fitted, {"advice.years": 2}, plans={"1.5k": 1500}, solvers=[])
    assert list(advice.courses) == ["1.5k"]


@pytest.mark.parametrize("whole_numbers", [False, True])
@pytest.mark.parametrize(
    "duplicate", [Simulator.copy, copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]
)
def test_a_simulator_is_copied_in_mid_year_with_all_that_was_done(duplicate, whole_numbers):
    world = {"fleets.a": fleet(landings={"pups": 50_000}), "mortality.rate": 0.1}
    world |= {"years.last": 2003, "population.whole_numbers": whole_numbers}
    scenario = plain(world, deterministic=False, replicates=2)

    def halfway():
        simulator = Simulator(scenario, log=True)
        simulator.population.kill(0.1, "storm")
        simulator.run_to(2001).kill(0.1, "storm")
        simulator.run_to(2001, "Mar 5").one_plus.kill(np.array([0.1, 0.3]), "virus")
        simulator.run_to(2001, "Apr 10").move(0.5, "Arctic", ages=0)
        return simulator

    original, untouched = halfway(), halfway()
    twin, what_if = duplicate(original), duplicate(duplicate(original))
    assert (twin.year, twin.date) == (2001, "Apr 10")
    what_if.population.kill(0.5, "virus")
    what_if.run_to(2003)
    assert np.array_equal(original.population.rows, untouched.population.rows)
    for simulator in (twin, original, untouched):
        simulator.run_to(2003)
    for simulator in (twin, original):
        assert np.array_equal(simulator.population.rows, untouched.population.rows)
        assert simulator.events.equals(untouched.events)
    assert what_if.population.count() == approx(untouched.population.count() / 2, rel=0.1)


def test_the_period_that_sets_what_must_hold_for_all_years_is_the_one_named():
    period = {"first": 1970, "last": 2000, "set.season.start": "Feb 10"}
    with pytest.raises(InputError, match=r"^periods\.p\.set\.season\.start: this cannot differ"):
        load("nwa-2005", {"periods.p": period})


@pytest.mark.parametrize(
    ("key", "value"), [("pup_share", 0.5), ("overrun", [1, 2]), ("one_plus_ages", "equal")]
)
def test_what_yield_curves_do_not_read_of_the_future_is_found(key, value):
    scenario = load("lett-1978", {f"future.{key}": value})
    assert [each.key for each in without_effect(scenario, "yield")] == [f"future.{key}"]
    assert without_effect(scenario, "advise") == []
