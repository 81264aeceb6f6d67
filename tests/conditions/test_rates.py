"""What both engines are given. Their agreement cannot check it, so each value is worked by hand."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.special import expit, logit
from worlds import booked, final, fleet, plain

from seal_des import Process, run
from seal_des.conditions.parameters import Parameters
from seal_des.conditions.record import history
from seal_des.engines import ENGINES
from seal_des.engines.tables import by_year

AT_AGE = 1e6 * np.append(np.diff(-np.exp(-0.11 * np.arange(25))), np.exp(-0.11 * 24))
AGES = np.arange(1, 26)
both_engines = pytest.mark.parametrize("engine", ENGINES)


def censuses(scenario, mortality=(0.0, 0.0), **named):
    """Two replicates with these parameters, through every year."""
    named = {"initial_abundance": [1e6, 1e6], "mortality": mortality, **named}
    parameters = Parameters({name: np.array(v, dtype=float) for name, v in named.items()}, 2000)
    simulation = ENGINES[scenario.engine](scenario, parameters)
    years = history(scenario, scenario.streams(range(2)))
    return [simulation.advance(year, detail=True) for year in years]


WITH_A_PRIOR = {
    "fit.method": "integrated",
    "fit.parameters.pregnancy": {"shape": "logit-normal", "median": 0.75, "sd": 1},
    "data.surveys.rows": "year,estimate,se\n2000,200000,10000\n",
}


def annual(engine, changes=None):
    return plain(changes, engine=engine, calendar="annual")


def test_the_interval_holds_95_percent_and_the_low_value_20():
    row = by_year([2000], {"total": np.arange(1001.0)[None]}).iloc[0]
    assert row[["q025", "q20", "median", "q975", "mean"]].tolist() == approx(
        [25, 200, 500, 975, 500]
    )
    assert row["sd"] == approx(np.sqrt(1001 * 1002 / 12))


@both_engines
def test_only_the_oldest_class_has_the_top_age_multiplier(engine):
    changes = {"mortality.rate": 0.1, "mortality.top_age_multiplier": 4, "pregnancy.rates": [0]}
    expected = AT_AGE[:-1].sum() * np.exp(-0.1) + AT_AGE[-1] * np.exp(-0.4)
    assert final(run(annual(engine, changes))) == approx(expected)


@pytest.mark.parametrize(("lag", "rate", "youngest"), [(0, 0.5, 3), (1, 0.2, 4)])
def test_a_lag_takes_last_years_rate_for_last_years_age(lag, rate, youngest):
    table = pd.DataFrame({"year": [1999, 2000, 2001], "age": 3, "mean": [0.2, 0.5, 0.9], "se": 0})
    result = run(plain({"pregnancy": {"rates": None, "lag": lag}, "data.pregnancy": table}))
    assert result.replicates("pups").loc[2000, 0] == approx(rate * AT_AGE[youngest - 1 :].sum() / 2)


def test_pregnancy_draws_have_their_spread_and_correlation():
    table = pd.DataFrame({"year": 2000, "age": [3, 4], "mean": [0.3, 0.6], "se": [0.02, 0.05]})
    changes = {"pregnancy": {"rates": None, "correlation": 0.6, "factor": 0.5}}
    scenario = plain(changes | {"data.pregnancy": table}, deterministic=False)
    rates = history(scenario, scenario.streams(range(20_000)))[0].pregnancy[3:]
    assert rates.mean(axis=1) == approx([0.15, 0.3], rel=0.003)
    assert rates.std(axis=1) == approx([0.01, 0.025], rel=0.02)
    assert np.corrcoef(rates)[0, 1] == approx(0.6, abs=0.02)


def test_a_fleets_share_is_that_of_the_year_itself():
    record = pd.DataFrame({"year": [2000, 2001], "canada_pups": 1_000, "canada_one_plus": 0})
    fleets = {name: fleet(hunt="record", source="canada") for name in "ab"}
    fleets["a"]["share"] = [[1999, 1.0], [2003, 0.0]]
    result = run(plain({"fleets": fleets, "data.removals": record, "years.last": 2002}))
    landed = [booked(result, cause="landed", fleet="a", year=year) for year in (2000, 2001)]
    assert landed == approx([750, 500])


@both_engines
def test_mortality_can_differ_by_age_and_replicate(engine):
    shape = {"mortality_youth": [1.0, 0.0], "mortality_old_age": [0.0, 0.5]}
    years = censuses(annual(engine), [0.1, 0.05], pup_mortality=[0.7, 0.2], **shape)
    young = 0.1 * np.exp(np.maximum(6 - AGES, 0) / 5)
    old = 0.05 * np.exp(0.5 * (np.maximum(AGES - 10, 0) / 10) ** 2)
    expected = [AT_AGE @ np.exp(-h) + 2e5 * np.exp(-m0) for h, m0 in ((young, 0.7), (old, 0.2))]
    assert years[1].one_plus == approx(expected)
    assert years[0].detail.one_plus_by_age[:, 1] == approx(AT_AGE)


@both_engines
def test_pregnancy_follows_its_curve_the_year_and_the_density(engine):
    changes = {"pregnancy": {"rates": None, "curve": {"youngest": 4}, "live_births": 0.9}}
    scenario = annual(engine, changes | {"population.usual_size": 5e5, **WITH_A_PRIOR})
    curve = {"pregnancy": [0.8, 0.6], "pregnancy_youth": [0.1, 0.2], "pregnancy_density": [0, 0.3]}
    pups = censuses(scenario, pregnancy_effect=[[0.5, -1], [9, 9]], **curve)[0].pups
    under = np.maximum(8 - AGES, 0) ** 2
    logits = [logit(0.8) - 0.1 * under + 0.5, logit(0.6) - 0.2 * under - 1 - 0.3]
    assert pups == approx([0.45 * (AT_AGE * expit(each))[3:].sum() for each in logits])


@both_engines
def test_year_effects_and_density_act_on_mortality(engine):
    scenario = annual(engine, {"population.usual_size": 2e6, "years.last": 2002})
    years = censuses(
        scenario,
        [0.1, 0.1],
        pup_mortality_effect=[[0.0, 1.0], [-1.0, 0.0]],
        mortality_effect=[[0.0, np.log(2)], [0.0, 0.0]],
        pup_mortality_density=[0.4, 0.0],
    )
    pups = 2e5 * np.exp(-0.3 * np.exp([-0.2, 1.0]))
    assert years[1].one_plus == approx(1e6 * np.exp([-0.1, -0.2]) + pups)
    hazard = 0.3 * np.exp(-1 + 0.4 * (years[1].one_plus[0] / 2e6 - 1))
    assert years[2].detail.one_plus_by_age[0, 0] == approx(years[1].pups[0] * np.exp(-hazard))


@pytest.mark.parametrize("model", [{"engine": "matrix"}, {"calendar": "annual"}, {}])
def test_harvest_rates_and_ice_can_differ_by_replicate(model):
    fleets = {"a": fleet(hunt="record"), "b": fleet(hunt="record")}
    sources = {"pup_harvest_a": [[3]], "pup_harvest_b": [[1]]}
    sources |= {"one_plus_harvest_a": [[0]], "one_plus_harvest_b": [[1]]}
    rates = {"pup_harvest": [[0.1, 0.2]], "one_plus_harvest": [[0.01, 0.03]], **sources}
    first, last = censuses(plain({"fleets": fleets}, **model), ice_loss_Gulf=[[0.5, 0]], **rates)
    ledger = first.detail.ledger
    assert ledger.total("landed", fleet="a") == approx([15_000, 30_000])
    assert ledger.total("landed", fleet="b") == approx([15_000, 40_000])
    assert ledger.total("ice") == approx([30_000, 0])
    assert last.detail.ledger.total("landed", "ice") == approx([0, 0])


def test_a_census_gives_pups_by_region_as_each_replicates_mothers_moved():
    scenario = plain({"herds.Gulf.whelping.displaced_to": "Front"})
    census = censuses(scenario, displaced_Gulf=[[0.25, 1.0]], share_Gulf=[0.4, 0.2])[0]
    _, front, _, gulf = census.detail.pups_by_region
    assert (gulf, front) == (approx([60_000, 0]), approx([140_000, 200_000]))


def test_a_process_reads_a_parameter_of_its_own():
    class Disease(Process):
        def run(self, year):
            yield year.at("Jun 1")
            year.population.one_plus.kill(year.parameters["disease"], "disease")

    census = censuses(plain().add(Disease()), disease=[[0.1, 0.3], [0, 0]])[0]
    assert census.detail.ledger.total("disease") == approx([1e5, 3e5])


def test_a_year_after_the_fit_repeats_each_replicates_chosen_year():
    parameters = Parameters(
        {"initial_abundance": np.ones(2), "x": np.array([[1, 2], [3, 4]])}, 2000
    )
    assert "x" not in parameters.in_year(2002)
    assert parameters.in_year(2002, np.array([2001, 2000]))["x"].tolist() == [3, 2]
    assert parameters.select(np.array([1, 1])).in_year(2001)["x"].tolist() == [4, 4]


def test_a_run_with_no_surveys_has_an_empty_table_of_residuals():
    result = run(plain())
    assert list(result.residuals) == ["year", "estimate", "se", "fitted", "residual"]
    assert repr(result) == "<Result of scenario: 1,440,000 seals in 2001>"
