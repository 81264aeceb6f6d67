import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from worlds import DATA, final, fleet, imbalance, parameters_of, plain

import seal_des
from seal_des.conditions.record import history
from seal_des.engines import ENGINES
from seal_des.engines.matrix.compiled_history import CompiledHistory
from seal_des.scenario.settings.dates import Date

PROFILES = str(DATA / "lett1978-fleet-age-shares.csv")
shares = st.floats(0, 1).map(lambda share: round(share, 3))
catches = st.sampled_from([0.0, 500.0, 20_000.0, 150_000.0, 3e6])
moments = st.sampled_from(["start", "mid-year", "Mar 20", "Dec 1"])


def days(first, last):
    return st.integers(first, last).map(lambda day: str(Date.parse("Feb 15").plus(day)))


@st.composite
def windows(draw, first, last):
    opens, closes = sorted(draw(st.tuples(*[st.integers(first, last)] * 2)))
    return {"opens": draw(days(opens, opens)), "closes": draw(days(closes, closes))}


@st.composite
def fleets(draw):
    def season():
        return {
            "region": draw(st.sampled_from(["Gulf", "Front", "Arctic", "Greenland"])),
            **draw(windows(40, 300)),
            "takes": draw(st.sampled_from(["all", "pups", "one_plus"])),
            "hauled_out": draw(st.booleans()),
            "quota": "shared",
            "daily_capacity": draw(catches),
            **draw(st.sampled_from([{}, {"female_shares": "female_share_large_vessel_front"}])),
            **draw(st.sampled_from([{}, {"stages": ["beater"]}, {"stages": ["whitecoat"]}])),
        }

    return {
        "hunt": draw(st.sampled_from(["landings", "rate", "quota"])),
        "landings": {"pups": draw(catches), "one_plus": draw(catches), "pup_cv": draw(shares)},
        "rate": {"pups": draw(shares), "one_plus": draw(shares)},
        "ages": draw(st.sampled_from([{}, {"greenland": 1}])),
        "split": draw(st.sampled_from([{}, {}, {"Gulf": 1, "Front": 2}])),
        "struck_and_lost": {"pups": 0.05, "one_plus": draw(shares) / 2},
        "reporting": draw(st.sampled_from([1.0, 0.85])),
        "seasons": {f"season{n}": season() for n in range(draw(st.integers(1, 2)))},
    }


@st.composite
def scenarios(draw):
    plus_group = draw(st.booleans())
    return plain(
        {
            "deterministic": False,
            "replicates": 3,
            "years.last": 2004,
            "data.age_profiles": PROFILES,
            "population": {
                "top_age": draw(st.integers(8 if plus_group else 2, 30)),
                "plus_group": plus_group,
                "female_shares": draw(st.sampled_from([None, "female_share_initial"])),
            },
            "mortality": {
                "rate": draw(shares) / 4,
                "top_age_multiplier": 1 + draw(shares),
                "sd": draw(st.sampled_from([0.0, 0.02])),
            },
            "pregnancy": {
                "rates": draw(st.lists(shares, min_size=1, max_size=6)),
                "lag": draw(st.integers(0, 1)),
            },
            "annual": {key: draw(moments) for key in ("ice", "pup_catch", "one_plus_catch")},
            "season.step": draw(st.sampled_from([3.3, 7, 30])),
            "herds.Gulf.whelping": {
                **draw(windows(0, 35)),
                "displaced": draw(shares),
                "displaced_to": "Front",
            },
            "ice": {
                "survival": draw(shares),
                "break_up": draw(days(0, 60)),
                "exposure": {"Front": draw(shares)},
                "vulnerability": {"beater": draw(shares)},
            },
            "mixing": {
                "herd": "Gulf",
                "region": "Front",
                "shares": [draw(shares)],
                "leaves": "Mar 20",
                "returns": draw(days(50, 300)),
            },
            "migration": {
                "north": draw(windows(61, 150)),
                "south": draw(windows(151, 364)),
                "summer": {"Arctic": [draw(shares), 1], "Greenland": [1, draw(shares)]},
            },
            "quotas.shared": {"limit": draw(catches), "closure_delay": 3 * draw(shares)},
            "fleets": {f"fleet{n}": draw(fleets()) for n in range(draw(st.integers(0, 3)))},
        }
    )


def assert_same(events, matrix, floor=0.0):
    np.testing.assert_allclose(
        events.numbers_at_age.number, matrix.numbers_at_age.number, rtol=1e-9, atol=floor
    )
    keys = ["year", "herd", "cause", "fleet", "age_group"]
    both = events.ledger.merge(matrix.ledger, on=keys, how="outer").fillna(0.0)
    np.testing.assert_allclose(both.number_x, both.number_y, rtol=1e-9, atol=1e-6)


@pytest.mark.parametrize("ages", ["recorded", "proportional", "fleet"])
def test_the_engines_agree_on_the_record(ages):
    scenario = seal_des.load(
        "nwa-2005", {"catch.one_plus_ages": ages}, calendar="annual", replicates=20
    )
    comparison = seal_des.compare(scenario)
    # A cohort that is hunted out is zero in one engine, and rounding error in the other.
    assert_same(comparison.events, comparison.matrix, floor=1e-8)


@given(scenarios())
def test_the_engines_agree_on_any_annual_scenario(scenario):
    comparison = seal_des.compare(scenario.set(calendar="annual"))
    assert_same(comparison.events, comparison.matrix, floor=1e-8)


@given(scenarios(), st.sampled_from([{}, {}, {"calendar": "annual"}, {"engine": "matrix"}]))
def test_the_ledger_balances_and_no_number_is_negative(scenario, model):
    result = seal_des.run(scenario.set(model))
    assert imbalance(result) < 1e-12
    assert (result.numbers_at_age.number >= 0).all()
    assert all((result.replicates(name) >= 0).all(axis=None) for name in result.quantities)


@given(scenarios())
def test_a_catch_is_either_taken_or_booked_as_shortfall(scenario):
    scenario = scenario.set(deterministic=True)
    ledger = seal_des.run(scenario).ledger.query("year == 2000")
    for name, hunters in scenario.fleets.items():
        if hunters.hunt == "landings":
            intended = (
                np.array([hunters.landings.pups, hunters.landings.one_plus]) / hunters.reported
            )
            assert ledger[ledger.fleet == name].number.sum() == pytest.approx(intended.sum())


@pytest.mark.parametrize("model", [{"engine": "matrix"}, {"calendar": "annual"}])
def test_one_year_follows_equations_1_to_4(model):
    m, start = 0.1, np.array([300.0, 200.0, 100.0])
    scenario = plain(
        {
            "population": {"top_age": 3, "start": "table", "initial_abundance": None},
            "data.initial_numbers": pd.DataFrame({"year": [2000], "1": 300, "2": 200, "3": 100}),
            "data.removals": pd.DataFrame({"year": [2000], "0": 20, "1": 30, "2": 10, "3+": 5}),
            "mortality.rate": m,
            "pregnancy.rates": [0.0, 0.5, 0.8],
            "ice.survival": 0.75,
            "fleets.all": fleet(hunt="record"),
            **model,
        }
    )
    pups = 0.5 * (0.5 * 200 + 0.8 * 100)
    older = (start * np.exp(-m / 2) - [30, 10, 5]) * np.exp(-m / 2)
    expected = [(pups * 0.75 - 20) * np.exp(-3 * m), older[0], older[1] + older[2]]
    numbers = seal_des.run(scenario).numbers_at_age.groupby(["year", "age"]).number.sum()
    assert numbers[2000, 0] == pytest.approx(pups)
    assert numbers[2001].to_numpy()[1:] == pytest.approx(expected)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_simulation_can_be_copied_or_pickled_between_years(engine):
    scenario = seal_des.load(engine=engine)
    years = history(scenario, scenario.streams(range(2)))[:6]
    simulation = ENGINES[engine](
        scenario, parameters_of(np.array([2e6, 2.2e6]), np.array([0.05, 0.06]))
    )
    for conditions in years[:3]:
        simulation.advance(conditions)
    twins = [simulation.copy(), pickle.loads(pickle.dumps(simulation)), simulation]
    totals = [[twin.advance(conditions).total for conditions in years[3:]] for twin in twins]
    np.testing.assert_array_equal(totals[0], totals[2])
    np.testing.assert_array_equal(totals[1], totals[2])


def test_feedbacks_of_the_users_own_act_alike_in_both_engines():
    class Crowding(seal_des.Feedback):
        def pregnancy(self, rates, past):
            return rates * 1e6 / past.one_plus(lag=1)

        def pup_mortality(self, mortality, escapement):
            return escapement / 1e6

    hunt = {"years.last": 2002, "fleets.a": fleet(landings={"pups": 50_000})}
    comparison = seal_des.compare(plain(hunt, calendar="annual").add(Crowding()))
    assert_same(comparison.events, comparison.matrix)
    second_year = 1e6 + 150_000 * np.exp(-0.15)
    for result in (comparison.events, seal_des.run(plain(hunt).add(Crowding()))):
        assert result.replicates("one_plus").loc[2001, 0] == pytest.approx(second_year)
        assert final(result, "pups") == pytest.approx(
            0.2 * final(result, "one_plus") * 1e6 / second_year
        )


@given(scenarios())
def test_a_compiled_history_bears_the_pups_of_the_year_by_year_model(scenario):
    # A hunt at a rate that has its own ages is never compiled.
    ages = {f"fleets.{name}.ages": None for name, f in scenario.fleets.items() if f.hunt == "rate"}
    scenario = scenario.set({"mortality.sd": 0, **ages}, engine="matrix")
    years, which = history(scenario, scenario.streams(range(3))), np.arange(200) % 3
    parameters = parameters_of(np.linspace(1e5, 3e6, 200), np.linspace(0.0, 0.3, 200))
    simulation = ENGINES["matrix"](scenario, parameters)
    pups = np.array([simulation.advance(year.select(which)).pups for year in years])
    rows = np.array([0, 2, 4])
    np.testing.assert_array_equal(
        CompiledHistory.of(scenario, years).pups(parameters, which, rows), pups[rows]
    )


@pytest.mark.parametrize("engine", ENGINES)
def test_a_feedback_may_work_in_place_and_must_keep_the_shape(engine):
    class InPlace(seal_des.Feedback):
        def pup_mortality(self, mortality, escapement):
            mortality *= 1.5
            return mortality

    class ByAge(seal_des.Feedback):
        def pregnancy(self, rates, past):
            return rates[:, 0]

    scenario = plain({"mortality.rate": 0.06, "years.last": 2010}, engine=engine, calendar="annual")
    expected = final(seal_des.run(scenario.set({"mortality.pup_multiplier": 4.5})))
    assert final(seal_des.run(scenario.add(InPlace()))) == pytest.approx(expected)
    with pytest.raises(seal_des.InputError, match=r"ByAge\.pregnancy gave the shape"):
        seal_des.run(scenario.add(ByAge()))
