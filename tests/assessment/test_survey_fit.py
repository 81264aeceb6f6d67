import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import minimize
from worlds import DATA, booked, final, parameters_of, plain

import seal_des
from seal_des import load, run
from seal_des.assessment.fitting import fit_block
from seal_des.assessment.least_squares import Effort, minimise
from seal_des.assessment.objective import SumOfSquares
from seal_des.conditions.record import conditions_in

PROPORTIONAL = {"catch.one_plus_ages": "proportional", "engine": "matrix"}


@pytest.mark.parametrize("model", [{"engine": "matrix"}, {"calendar": "annual"}])
def test_the_2005_assessment_is_reproduced(model):
    result = run(load("nwa-2005", model, deterministic=True))
    total, pups = result.replicates("total")[0], result.replicates("pups")[0]
    assert result.parameters.mortality[0] == approx(0.057, abs=0.001)
    assert total[[2004, 2005]].tolist() == approx([5.74e6, 5.82e6], rel=0.02)
    assert pups[[1971, 2004]].tolist() == approx([393_000, 986_000], rel=0.02)
    assert total[1971] == approx(1.88e6, rel=0.05)


def test_the_spread_of_mortality_is_that_of_the_2010_paper():
    parameters = run(load("nwa-2005", PROPORTIONAL)).parameters
    assert round(parameters.mortality.std(), 3) == 0.003
    assert parameters.mortality.corr(parameters.initial_abundance) > 0.95


def test_the_seasonal_model_fits_the_record():
    result = run(workers=1)
    assert len(result.parameters) == 1000
    assert result.at_means.objective[0] < 10
    assert 5.3e6 < final(result) < 6.3e6
    assert result.herds.query("quantity == 'pups'").q025.min() > 50_000
    assert result.shortfall_share < 0.01
    assert result.parameters.converged.mean() >= 0.999


def test_every_recorded_seal_is_in_the_ledger(at_means):
    recorded = pd.read_csv(DATA / "hs2005-removals-at-age.csv", index_col="year").drop(
        columns="total"
    )
    ledger = at_means.ledger[at_means.ledger.fleet != ""]
    assert ledger.groupby("year").number.sum().tolist() == approx(
        recorded.loc[1960:].sum(axis=1).tolist()
    )
    for year, survival in ((1981, 0.75), (1998, 0.94), (2002, 0.75)):
        lost = booked(at_means, year=year, cause="ice") / booked(
            at_means, year=year, cause="births"
        )
        assert lost == approx(1 - survival, rel=0.01)
    assert booked(at_means, year=1998, cause="ice", herd="Front") == 0
    assert booked(at_means, year=1983, fleet="large_vessels") == 0


def test_halving_the_step_hardly_moves_the_answer(at_means):
    finer = at_means.scenario.set({"season.step": at_means.scenario.season.step / 2})
    assert final(run(finer)) == approx(final(at_means), rel=0.002)


@pytest.mark.parametrize("model", [{"engine": "matrix"}, PROPORTIONAL, {}])
@pytest.mark.parametrize("truth", [(2.1e6, 0.06), (6e6, 0.11)])
def test_simulated_surveys_give_their_parameters_back(model, truth):
    scenario = load("nwa-2005", model, deterministic=True)
    known = run(
        scenario.set({"population.initial_abundance": truth[0], "mortality.rate": truth[1]})
    )
    surveys = known.residuals[["year", "se"]].assign(estimate=known.residuals.fitted)
    fitted = run(scenario.set({"data.surveys": surveys})).parameters.iloc[0]
    assert (fitted.initial_abundance, fitted.mortality) == approx(truth, rel=1e-4)


@pytest.mark.parametrize("key", ["population.initial_abundance", "mortality.rate"])
def test_either_parameter_can_be_held(key):
    scenario = load(engine="matrix", deterministic=True)
    free = run(scenario).parameters.iloc[0]
    value = free.mortality if key == "mortality.rate" else free.initial_abundance
    held = run(scenario.set({key: value})).parameters.iloc[0]
    assert held.tolist() == approx(free.tolist(), rel=1e-5)


@pytest.mark.parametrize("start", [(3e5, 0.25), (5e7, 0.005), (1.5e6, 0.06), (4e6, 0.02)])
def test_a_poor_start_still_finds_the_true_minimum(start):
    scenario = load("nwa-2005", PROPORTIONAL, replicates=10)
    objective = SumOfSquares.of(scenario, scenario.streams(range(10)))
    fit = fit_block(objective, parameters_of(*np.array(start)[:, None]))
    assert fit.converged.all()
    assert fit.objective == approx(run(scenario).parameters.objective, abs=1e-6)


@pytest.mark.parametrize("model", [{"engine": "matrix"}, PROPORTIONAL])
def test_scipy_cannot_better_a_replicates_fit(model):
    scenario = load("nwa-2005", model, replicates=2)
    objective = SumOfSquares.of(scenario, scenario.streams(range(2)))
    for row in run(scenario).parameters.itertuples():

        def squares(point, which=row.replicate):
            return (objective.residuals(point[:, None], np.array([which])) ** 2).sum()

        best = minimize(
            squares, [np.log(2.1e6), 0.055], method="Nelder-Mead", options={"xatol": 1e-7}
        )
        assert row.objective == approx(best.fun, abs=1e-5)


def test_a_fit_that_ends_on_a_bound_is_kept_and_reported():
    result = run(load("nwa-2005", {"fit.mortality": [0.06, 0.3]}, engine="matrix", replicates=40))
    failed = result.parameters[~result.parameters.converged]
    assert len(result.parameters) == 40 and 0 < len(failed) < 40
    assert failed.mortality.tolist() == approx([0.06] * len(failed))
    assert f"did not converge in {len(failed)} of 40" in seal_des.summary(result)


def test_pregnancy_draws_have_the_tables_moments_and_the_stated_correlation():
    scenario = load()
    rates = conditions_in(scenario, 2003, scenario.streams(range(20_000))).pregnancy
    assert rates.mean(axis=1) == approx([0, 0, 0, 0, 0.085, 0.189, 0.367, 0.671, 0.707], abs=0.002)
    assert rates[4:].std(axis=1) == approx([0.016, 0.049, 0.075, 0.069, 0.026], rel=0.02)
    assert np.corrcoef(rates[5], rates[8])[0, 1] == approx(0.85, abs=0.01)


def test_a_replicate_does_not_depend_on_the_others_or_on_the_workers():
    scenario = load(engine="matrix", replicates=4100)
    serial, parallel = run(scenario, workers=1), run(scenario, workers=2)
    pd.testing.assert_frame_equal(serial.parameters, parallel.parameters, check_exact=True)
    pd.testing.assert_frame_equal(serial.ledger, parallel.ledger, check_exact=True)
    few = run(scenario.set(replicates=5)).parameters
    pd.testing.assert_frame_equal(few, serial.parameters.head(5), rtol=1e-9)
    assert not np.allclose(
        run(scenario.set(replicates=5, seed=2)).parameters.mortality, few.mortality
    )


def test_draws_do_not_depend_on_the_block():
    scenario = load()
    whole, part = (
        scenario.streams(block).normal("x", 1990, 3) for block in (range(9), range(4, 9))
    )
    np.testing.assert_array_equal(whole[:, 4:], part)


def test_worker_processes_give_the_serial_result():
    changes = {
        "years.last": 1981,
        "data.surveys": load().surveys.frame().head(3),
        "mortality.rate": 0.057,
    }
    scenario = load("nwa-2005", changes, replicates=1010)
    serial, parallel = run(scenario, workers=1), run(scenario, workers=2)
    pd.testing.assert_frame_equal(serial.trajectory, parallel.trajectory, check_exact=True)


def test_held_parameters_are_not_refitted():
    fitted = run(load(engine="matrix", replicates=10))
    held = run(fitted.scenario.set({"data.ice": None}), hold=fitted)
    assert held.parameters.mortality.tolist() == fitted.parameters.mortality.tolist()
    assert final(held) > final(fitted)
    assert held.at_means.objective[0] > fitted.at_means.objective[0]


@pytest.mark.parametrize("changes", [{}, {"feedbacks.pregnancy": "on"}])
def test_a_guided_seasonal_fit_is_near_its_exhaustive_minimum(changes):
    scenario = load("nwa-2005", changes, replicates=30)
    fit, objective = run(scenario).fit, SumOfSquares.of(scenario, scenario.streams(range(30)))
    start, exhaustive = objective.point(fit.parameters), Effort(1e-8, 0.0, 0.0)
    best = minimise(objective.residuals, start, np.arange(30), objective.bounds, exhaustive)
    assert (fit.objective - best.value).max() < 0.005


@pytest.mark.parametrize("engine", ["matrix", "events"])
def test_two_surveys_of_a_year_are_both_fitted_with_their_own_errors(engine):
    rows = "year,estimate,se\n2000,200000,10000\n2000,250000,20000\n"
    changes = {"data.surveys.rows": rows, "population.initial_abundance": None}
    scenario = plain(changes, engine=engine, calendar="annual", deterministic=False)
    pups = seal_des.run(scenario, workers=1).replicates("pups").iloc[0]
    assert (pups.mean(), pups.std()) == pytest.approx((210_000, (1e-8 + 0.25e-8) ** -0.5), abs=800)
