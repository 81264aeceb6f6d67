"""The integrated fit, on small stocks whose answer is known."""

import shutil

import attrs
import numpy as np
import pandas as pd
import pytest
from fitted_worlds import YEARS, one_survey, small_stock
from pytest import approx
from scipy import optimize, stats
from scipy.special import expit
from worlds import final

import seal_des
from seal_des import InputError, run
from seal_des.assessment.integrated import fitting
from seal_des.assessment.integrated.forecasts import log_score
from seal_des.assessment.integrated.model import Model


@pytest.fixture(scope="module")
def fitted():
    return run(small_stock())


@pytest.fixture
def no_refit(monkeypatch, fitted):
    monkeypatch.setattr(fitting, "fit_integrated", lambda *_, **__: pytest.fail("It refitted."))


@pytest.mark.parametrize("model", [{}, {"engine": "events"}])
def test_a_linear_normal_problem_has_its_closed_form_posterior(model):
    result = run(one_survey(deterministic=False, replicates=2000, **model), workers=1)
    row = result.estimates.set_index("parameter").loc["initial_abundance"]
    variance = 1 / (1 / 2e5**2 + 1 / 1e5**2)
    assert row["mode"] == approx(
        variance * (1e6 / 2e5**2 + 1.3e6 / 1e5**2), abs=0.02 * variance**0.5
    )
    assert (row["mean"], row["sd"]) == (approx(1.24e6, rel=0.01), approx(variance**0.5, rel=0.05))
    # The prior has a fifth of the weight, so one SD of it is worth 40,000 seals.
    assert row["informed"] and row["prior_effect"] == approx(40_000 / 1.24e6, rel=0.1)


def test_each_likelihood_agrees_with_scipy_and_with_its_own_gradient():
    model = Model.of(small_stock())
    start = model.unknowns.first_guess()
    predicted = model.predict(np.column_stack([start, start + 0.05]))
    (pups, a), (pregnancy, b), (ages, c), (kills, d) = model.parts()

    def by_scipy(values):
        each_year = zip(ages.observed.reshape(4, -1), np.exp(values[c]).reshape(4, -1), strict=True)
        return [
            stats.norm.logpdf(2.4e5, np.exp(values[a]), 2e4).sum(),
            stats.binom.logpmf(pregnancy.observed, 80, expit(values[b])).sum(),
            sum(stats.dirichlet_multinomial.logpmf(n, 100 * p, n.sum()) for n, p in each_year),
            stats.norm.logpdf(
                np.tile(np.log([2e4, 5e3]), 11), values[d], np.log(1.01) ** 0.5
            ).sum(),
        ]

    theirs = np.subtract(by_scipy(predicted[:, 1]), by_scipy(predicted[:, 0]))
    for (data, rows), expected in zip(model.parts(), theirs, strict=True):
        assert np.diff(data.log_density(predicted[rows]).sum(axis=0))[0] == approx(expected)
        around = data.log_density(predicted[rows, :1] + [-1e-5, 1e-5])
        slopes = np.diff(around)[:, 0] / 2e-5
        assert data.gradient(predicted[rows, 0]) == approx(slopes, rel=1e-4, abs=1e-4)
    assert (len(pups.years), len(kills.years)) == (4, 22)


def test_the_mode_is_the_one_that_scipy_finds():
    mode = fitting.mode_of(Model.of(small_stock({"fit.yearly.pregnancy_effect.sd_spread": 0})))
    scale = mode.model.unknowns.sd

    def cost_and_slopes(x):
        points = (x[:, None] + np.column_stack([0 * x, 1e-7 * np.eye(len(x))])) * scale[:, None]
        cost = -mode.log_posterior(points, mode.model.predict(points))
        return cost[0], (cost[1:] - cost[0]) / 1e-7

    best = optimize.minimize(cost_and_slopes, mode.model.unknowns.first_guess() / scale, jac=True)
    assert mode.found and cost_and_slopes(mode.point / scale)[0] == approx(best.fun, abs=0.03)


def test_the_sd_of_year_effects_is_that_of_well_measured_years():
    effects = np.array([0.9, -0.9] * 6)
    samples = {"year": YEARS, "age": 4, "n": 100_000, "pregnant": (1e5 * expit(effects)).round()}
    changes = {"data.pregnancy": pd.DataFrame(samples)}
    changes["data.surveys"] = pd.DataFrame({"year": [2001], "estimate": 2e5, "se": 5e4})
    changes["fit.yearly.pregnancy_effect"] = {"sd_spread": 10}
    constants = run(small_stock(changes, replicates=400)).estimates.set_index("parameter")
    sd = constants.loc["pregnancy_effect_sd"]
    assert sd["mode"] == approx(effects.std(ddof=1), rel=0.02)
    assert sd["sd"] / sd["mean"] == approx(1 / np.sqrt(2 * 11), rel=0.3)


def test_a_year_with_no_covariate_is_uncertain():
    warmth = pd.DataFrame({"year": [1998, 1999, 2000], "warmth": [-1, 1, 0.0]})
    effect = {"sd": 0, "covariates": {"warmth": {"median": 0.5, "sd": 0}}}
    changes = {"data.climate": warmth, "fit.yearly.pregnancy_effect": effect}
    table = run(one_survey(changes, deterministic=False)).estimates.dropna(subset="year")
    assert table["sd"].tolist() == approx([0, 0.5 * np.std([-1, 1, 0])], rel=0.06)


def test_year_effects_keep_their_sd_and_correlation():
    effect = {"sd": 0.4, "sd_spread": 0, "correlation": 0.7}
    result = run(one_survey({"fit.yearly.mortality_effect": effect}, deterministic=False))
    effects = result.fit.parameters["mortality_effect"]
    assert np.cov(effects).ravel() == approx(0.16 * np.array([1, 0.7, 0.7, 1]), rel=0.12)


def test_regional_counts_give_the_share_of_mothers_that_moved():
    counts = {"year": [2000], "estimate": 2e5, "se": 9e9, "gulf_n": 15_000, "gulf_se": 100}
    changes = {
        "population.initial_abundance": 1e6,
        "data.surveys": pd.DataFrame(counts | {"front_n": 185_000, "front_se": 1_000}),
        "herds.Gulf.whelping.displaced_to": "Front",
        "fit.yearly.displaced_Gulf.level": {"shape": "logit-normal", "median": 0.3, "sd": 2},
    }
    result = run(one_survey(changes, engine="events"))
    assert result.at_means.parameters["displaced_Gulf"][0, 0] == approx(0.75, abs=0.002)
    assert result.regions.query("year == 2000")["mean"].tolist() == approx([185e3, 15e3], rel=0.01)


def test_a_users_process_and_data_take_part_in_the_fit():
    class Disease(seal_des.Process):
        def run(self, year):
            yield year.at("Jun 1")
            year.population.kill(year.parameters["disease"], "disease")

    class Counts(seal_des.Likelihood):
        years, observed, se = [2001], [900_000], [100]

        def predict(self, census):
            return census.one_plus

    changes = {
        "population.initial_abundance": 1e6,
        "fit.parameters.disease": {"shape": "logit-normal", "median": 0.1, "sd": 2},
    }
    scenario = one_survey(changes, engine="events")
    result = run(scenario.add(Disease(), Counts()))
    assert result.parameters["disease"][0] == approx(0.25, abs=1e-3)
    assert "counts from 2001-2001" in seal_des.summary(result)
    with pytest.raises(InputError, match=r"fit\.parameters\.disease: the model reads no such"):
        run(scenario)


def test_age_samples_after_the_last_year_are_set_aside_without_arithmetic_warnings(tmp_path):
    ages = pd.DataFrame({"year": [2005, 2015], "2": 40, "3": 30, "4": 20})
    seal_des.save(run(small_stock({"data.ages": ages}, deterministic=True)), tmp_path)
    compared = pd.read_csv(tmp_path / "observations.csv")
    assert set(compared.query("data == 'age samples'")["year"]) == {2005}


def test_withheld_samples_have_no_say(fitted):
    def total(pups):
        surveys = pd.DataFrame({"year": YEARS[1::3], "estimate": [2.4e5] * 3 + [pups], "se": 2e4})
        return final(run(small_stock({"fit.until": 2008, "data.surveys": surveys})))

    assert total(2.4e5) == total(9e5) != final(fitted)


def test_the_draws_are_the_same_however_many_there_are(fitted):
    few = run(small_stock(replicates=7)).replicates("total")
    assert few.to_numpy() == approx(fitted.replicates("total").to_numpy()[:, :7], rel=1e-9)
    assert fitted.fit.converged.all() and fitted.replicates("total").iloc[-1].std() > 1e4


@pytest.mark.slow
def test_a_folder_serves_every_command_without_a_refit(fitted, no_refit, cli):
    seal_des.save(fitted, "first")
    shutil.move("first", "fit")
    for command in (
        "run",
        "run --engine events --calendar annual --replicates 5",
        "compare --calendar annual",
        "advise --catch 10000 --no-solvers",
        "sweep --vary mortality.factor=1.1,1.2",
        "yield --feedbacks own --set yields.points=5 --set yields.years=5",
        "tags --simulate --engine events --calendar annual --replicates 2 "
        "--set tagging.experiment.years=3",
        "init",
    ):
        name, *options = command.split()
        status, _, errors = cli(name, "fit", *options, "--out", command.replace(" ", ""))
        assert status == 0, errors
        assert seal_des.load(command.replace(" ", "")).fit.draws
    pd.testing.assert_frame_equal(pd.read_csv("run/trajectory.csv"), fitted.trajectory)


def test_a_result_can_be_walked_and_followed(fitted, no_refit):
    seals = seal_des.Simulator(fitted).run_to(2007).count()
    assert seals == approx(fitted.replicates("one_plus").loc[2007].to_numpy())
    assert len(seal_des.follow(fitted, 5, replicate=3)) == 5


def test_a_changed_scenario_is_fitted_afresh_unless_it_is_held(fitted, tmp_path):
    changed = fitted.scenario.set({"mortality.factor": 1.3})
    held, refitted = run(changed, hold=fitted), run(changed)
    assert final(held) < 0.8 * final(fitted) and final(refitted) == approx(final(fitted), rel=0.05)
    seal_des.save(held, tmp_path)
    again = run(tmp_path)
    assert final(again) == final(held)
    assert "held" in seal_des.summary(again) and "does not match" in seal_des.summary(again)


def test_the_report_warns_of_priors_a_poor_fit_and_failed_draws(fitted):
    assert "Warning" not in seal_des.summary(fitted).replace("Warning: The 2011 total rests", "")
    assert "No age samples are fitted" in seal_des.summary(run(small_stock({"data.ages": None})))
    far = {"fit.parameters.initial_abundance": {"median": 1e6, "sd": 1e4}}
    assert "poor fit to the pup counts" in seal_des.summary(run(one_survey(far)))
    failed = attrs.evolve(fitted, fit=attrs.evolve(fitted.fit, converged=np.arange(60) > 1))
    assert "2 of the 60 draws failed" in seal_des.summary(failed)


def test_a_parameter_with_no_value_and_no_prior_is_refused():
    with pytest.raises(InputError, match=r"fit\.parameters\.mortality: .* needs its prior"):
        one_survey({"mortality.rate": None})


def test_a_score_is_the_log_of_the_predictive_density():
    pups = stats.norm.ppf((np.arange(20_000) + 0.5) / 20_000, 9e5, 1.2e5)
    assert log_score(pups, 7e5, 5e4) == approx(stats.norm.logpdf(0.7, 0.9, 0.13), abs=1e-3)


def test_diagnose_forecasts_each_survey_from_the_data_before_it(fitted, tmp_path):
    diagnosis = seal_des.diagnose(fitted.scenario)
    assert diagnosis.forecasts[["until", "year"]].to_numpy().tolist()[-1] == [2007, 2010]
    shortened = run(small_stock({"fit.until": 2007}))
    expected = shortened.replicates("pups").loc[2010].mean()
    assert diagnosis.forecasts["forecast"].iloc[-1] == approx(expected)
    assert "Forecasts of 3 surveys" in seal_des.save(diagnosis, tmp_path).read_text()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"fit.parameters.mortality.sd": -1}, "out of range"),
        ({"fit.parameters.pregnancy_densty": {"median": 0, "sd": 1}}, "mean 'pregnancy_density'"),
        ({"fit.parameters.mortality": {"shape": "lognormal", "median": 0, "sd": 1}}, "above 0"),
        ({"fit.yearly.ice_loss_Gulf.sd": 1}, "logit-normal"),
        ({"fit.yearly.mortality_effect.covariates.warmt.sd": 1}, "mean 'warmth'"),
        ({"fit.until": 2000}, "needs a pup survey"),
        ({"fit.method": "held"}, "no draws"),
        ({"fit.draws": __file__}, "not a file of draws"),
    ],
)
def test_a_bad_fit_setting_is_explained(changes, words):
    with pytest.raises(InputError, match=words):
        run(small_stock(changes))


def test_a_saved_fit_is_not_reused_for_another_process_of_the_same_name(tmp_path):
    class Cull(seal_des.Process):
        def __init__(self, share):
            self.share = share

        def run(self, year):
            yield year.at("Apr 20")
            year.population.kill(self.share, "cull")

    survey = pd.DataFrame({"year": [2001], "estimate": 240_000, "se": 100})
    scenario = one_survey({"data.surveys": survey}, engine="events", calendar="annual")
    seal_des.save(run(scenario.add(Cull(0.1))), tmp_path)
    again = run(seal_des.load(tmp_path).add(Cull(0.2)))
    # The pups of 2001 are 0.2 x 1.2 x the share spared x the seals of 2000.
    assert again.fit.parameters.initial_abundance == approx(1e6 / 0.8, rel=1e-3)


def test_a_held_fit_may_withhold_only_what_it_was_not_fitted_to():
    early = run(small_stock({"fit.until": 2007}, deterministic=True))
    held = run(early.scenario, hold=early).scenario.set(seed=2)
    assert (held.fit.method, held.fit.until) == ("held", 2007)
    with pytest.raises(InputError, match="fitted to data up to 2007"):
        held.set({"fit.until": 2005})


def test_a_fit_in_which_no_seal_dies_has_a_report(tmp_path):
    assert "Deaths by cause" in seal_des.save(run(one_survey()), tmp_path).read_text()


def test_data_that_no_fit_would_read_are_refused():
    class Counts(seal_des.Likelihood):
        def predict(self, census):
            return census.one_plus

    for name in ("nwa-2005", "nwa-2022"):
        with pytest.raises(InputError, match="only the integrated fit reads Counts"):
            seal_des.load(name).add(Counts())
