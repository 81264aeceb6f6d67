"""Sequential population analysis."""

import numpy as np
import pandas as pd
import pytest
from worlds import DATA, fleet, plain

import seal_des
from seal_des.scenario.files.writing import to_toml

TABLE_1 = DATA / "lett1978-catch-at-age.csv"
TABLE_3 = pd.read_csv(DATA / "lett1978-numbers-at-age.csv", index_col="year").iloc[:, :25]
TERMINAL = {"last_year": TABLE_3.loc[1977], "oldest": TABLE_3["25"]}


def simulated(engine, plus_group):
    """Numbers and catch by year and age, under rates that differ by year."""
    years = np.arange(2000, 2013)
    rates = pd.Series(0.02 + 0.01 * (years % 5), years)
    changes = {
        "years.last": 2012,
        "population": {"top_age": 8, "plus_group": plus_group},
        "mortality": {"rate": 0.1, "pup_multiplier": 2.5},
        "annual.one_plus_catch": "start",
        "fleets.boats": fleet(hunt="rate", rate={"pups": 0.3}),
        **{
            f"periods.{year}": {"years": [year], "set.fleets.boats.rate.one_plus": rate}
            for year, rate in rates.items()
        },
    }
    result = seal_des.run(plain(changes, engine=engine, calendar="annual"))
    numbers = result.numbers_at_age.pivot_table("number", "year", "age", aggfunc="sum")
    catch = numbers.mul(rates, axis=0)
    catch[0] = 0.3 * numbers[0]
    np.testing.assert_allclose(
        catch.sum(axis=1).iloc[:-1], result.replicates("landed")[0].iloc[:-1]
    )
    return numbers, catch.rename(columns={8: "8+" if plus_group else 8}).reset_index(), rates


def test_table_3_is_rebuilt_from_table_1():
    cohorts = seal_des.cohort_analysis(TABLE_1, **TERMINAL)
    np.testing.assert_allclose(cohorts.numbers_at_age, TABLE_3.loc[1974:], rtol=0, atol=2)


@pytest.mark.parametrize("engine", ["events", "matrix"])
def test_simulated_numbers_come_back_from_terminal_numbers_or_rates(engine):
    numbers, catch, rates = simulated(engine, plus_group=False)
    by_numbers = {"last_year": numbers.loc[2012], "oldest": numbers[8]}
    by_rates = {"last_year_rates": rates[2012], "oldest_rates": list(rates)}
    for terminal in (by_numbers, by_rates):
        cohorts = seal_des.cohort_analysis(catch, mortality=0.1, **terminal)
        np.testing.assert_allclose(cohorts.numbers_at_age, numbers.loc[:, 1:], rtol=1e-9)
        np.testing.assert_allclose(cohorts.exploitation[3], rates)
        np.testing.assert_allclose(cohorts.pup_mortality(numbers[0])["mortality"], 0.25)


def test_a_plus_group_comes_back_too():
    numbers, catch, _ = simulated("matrix", plus_group=True)
    cohorts = seal_des.cohort_analysis(catch, last_year=numbers.loc[2012])
    np.testing.assert_allclose(cohorts.numbers_at_age, numbers.loc[:, 1:], rtol=1e-9)
    with pytest.raises(seal_des.InputError, match="is a plus group"):
        seal_des.cohort_analysis(catch, last_year=numbers.loc[2012], oldest_rates=0.1)


def test_mortality_may_differ_by_age():
    catch = pd.DataFrame({"year": [2000, 2001], 1: [10, 0], 2: [20, 0], 3: [5, 0]})
    halving = {1: np.log(2), 2: 0, 3: 0}
    cohorts = seal_des.cohort_analysis(catch, mortality=halving, last_year=100, oldest=[50])
    np.testing.assert_allclose(cohorts.numbers_at_age.loc[2000], [210, 120, 50])


def test_a_scenario_starts_from_the_result_and_can_be_saved(tmp_path):
    cohorts = seal_des.cohort_analysis(TABLE_1, mortality=0.12, **TERMINAL)
    changes = {"data.initial_numbers": cohorts, "years": {"first": 1975, "last": 1976}}
    scenario = seal_des.load("lett-1978", changes, deterministic=True)
    (tmp_path / "scenario.toml").write_text(to_toml(scenario))
    for each in (scenario, seal_des.load(tmp_path)):
        ages = seal_des.run(each).numbers_at_age.query("year == 1975 and age > 0")
        started = ages.groupby("age")["number"].sum()
        np.testing.assert_allclose(started, cohorts.numbers_at_age.loc[1975])


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"oldest": None}, "give either oldest"),
        ({"last_year_rates": 0.1}, "give either last_year"),
        ({"last_year": [1e5] * 24}, "24 values, and 25 are needed"),
        ({"oldest": {1974: 1e4, 1975: 1e4}}, "oldest: there is no value for year 1976"),
        ({"oldest": 100}, "oldest, year 1974: 100 is less than the catch, 210"),
        ({"oldest": None, "oldest_rates": 0}, "oldest_rates, year 1974: with a rate"),
        ({"oldest": None, "oldest_rates": 1.2}, "1.2 will not do"),
        ({"mortality": np.nan}, "mortality, age 1: nan will not do"),
        ({"mortality": "high"}, "mortality: these are not numbers"),
    ],
)
def test_bad_values_are_named(changes, told):
    with pytest.raises(seal_des.InputError, match=told):
        seal_des.cohort_analysis(TABLE_1, **{**TERMINAL, **changes})


def test_a_missing_year_is_named():
    with pytest.raises(seal_des.InputError, match="no row for 1975"):
        seal_des.cohort_analysis(pd.read_csv(TABLE_1).query("year != 1975"), **TERMINAL)


def test_the_catch_may_have_its_ages_down_or_a_row_for_each():
    catch = pd.read_csv(TABLE_1, index_col="year").rename_axis(columns="age")
    expected = seal_des.cohort_analysis(TABLE_1, **TERMINAL).numbers_at_age
    for form in (catch.T, catch.stack().rename("catch").reset_index()):
        rebuilt = seal_des.cohort_analysis(form, **TERMINAL).numbers_at_age
        pd.testing.assert_frame_equal(rebuilt, expected)
