"""Trials whose truth is an integrated fit, and the three kinds of manager."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, logit

import seal_des
from seal_des.conditions.record import history
from seal_des.engines.replicates import at_first_year
from seal_des.management.trials.cases import CaseSetup
from seal_des.management.trials.sampling import Sampling
from seal_des.management.trials.survey_assessor import smoothed_pregnancy
from seal_des.management.trials.trend import SurveySeries, survey_trend
from seal_des.management.trials.truth import Truth
from seal_des.management.trials.verdicts import verdicts
from seal_des.report import describe
from seal_des.scenario.settings.mse import Case


def strategy(changes=None, **top_level):
    settings = {"mse.years": 8, "replicates": 6, **(changes or {})}
    return seal_des.load("nwa-strategy", settings, **top_level)


def truth_of(scenario, case=None, with_ages=False):
    setup = CaseSetup.of(scenario, "x", case or Case())
    sampling = Sampling.of(setup.truth, scenario.mse.samples, with_ages=with_ages)
    return Truth.of(setup, None, scenario.streams(range(scenario.replicate_count)), sampling)


def true_means(evaluation):
    rows = evaluation.trajectory.query("view == 'true'")
    return rows.set_index(["scenario", "rule", "year"])["mean"].sort_index()


@pytest.fixture(scope="module")
def shipped():
    return seal_des.mse(strategy(), rules=["no_hunt", "trend"], workers=1)


def test_each_case_shares_the_fitted_history_and_departs_from_it_as_named(shipped):
    means = true_means(shipped).xs("no_hunt", level="rule").unstack(0)
    fitted = seal_des.run(strategy()).replicates("total").mean(axis=1)
    for case in means:
        assert means[case].loc[:2021].tolist() == pytest.approx(fitted.loc[:2021].tolist())
    change = means.loc[2030] / means.loc[2030, "as_fitted"] - 1
    assert (change[["earlier_ice", "poorer_climate", "greenland_catch"]] < -0.01).all()
    assert (change[["biased_surveys", "fewer_surveys"]] == 0).all()
    quota = shipped.catch.query("rule == 'trend' and year == 2023").set_index("scenario").quota
    assert quota["biased_surveys"] == pytest.approx(1.2 * quota["as_fitted"])
    assert shipped.trials["fewer_surveys"].setup.survey_years == []


def test_a_manager_without_a_model_has_no_estimates(shipped):
    assert set(shipped.trajectory.query("rule == 'trend'").view) == {"true"}
    assert (
        shipped.performance.query("rule == 'trend' and metric == 'p_unnoticed'").value.isna().all()
    )


def test_the_report_names_cases_in_words_and_opens_with_one_figure(shipped):
    report = describe(shipped)
    first, *rest = report.sections
    assert all(section.folded for section in rest)
    (axes,) = first.charts[0].figure().axes
    assert "A poorer climate" in [label.get_text() for label in axes.get_yticklabels()]


@pytest.mark.parametrize(
    ("replicates", "opening"),
    [(100, "The rule 'none' holds up in every case"), (5, "No rule is shown to hold up")],
)
def test_the_headline_follows_the_verdicts(replicates, opening):
    rules = {
        "none": {"kind": "constant", "landings": 0},
        "all": {"kind": "constant", "landings": 1e6},
    }
    changes = {"mse.rules": rules, "mse.years": 8}
    scenario = seal_des.load("nwa-2005", changes, engine="matrix", replicates=replicates)
    findings = describe(seal_des.mse(scenario, workers=1)).findings
    assert findings[0].startswith(opening)
    assert findings[1].startswith("The rule 'all' fails wherever it was tried.")


def test_the_managers_data_are_drawn_about_the_truth():
    scenario = strategy(replicates=400)
    truth = truth_of(scenario, Case(survey_bias=1.2), with_ages=True)
    seals, evidence = at_first_year(scenario, truth.fit.parameters), truth.evidence
    years = history(scenario, scenario.streams(range(400)))[:-1]
    true = {year.year: seals.advance(year, detail=True) for year in years}

    real = scenario.surveys
    errors = evidence.surveys.pups[:-1] / [true[year].pups for year in real.years[:-1]] / 1.2
    assert errors.mean() == pytest.approx(1, abs=0.005)
    assert errors.std(axis=1) == pytest.approx((real.se / real.estimate)[:-1], rel=0.12)

    seen, then = evidence.past[2000 - 1952], true[2000]
    killed = sum(catch.amount for catch in seen.catches.values())
    assert killed[0] == pytest.approx(truth.fit.parameters["pup_harvest"][48] * then.pups)
    assert seen.pregnant[-1].mean() / 50 == pytest.approx(
        then.detail.pregnancy[8].mean() / 0.95, abs=0.01
    )
    older = then.detail.one_plus_by_age[4:]
    assert (seen.at_age.sum(axis=0) == 75).all()
    assert seen.at_age.mean(axis=1) / 75 == pytest.approx(
        (older / older.sum(axis=0)).mean(axis=1), abs=0.006
    )
    assert evidence.past[1978 - 1952].at_age is None
    lasting = np.mean([census.detail.pregnancy[8] / 0.95 for census in true.values()])
    assert smoothed_pregnancy(evidence)[:, 8].mean() == pytest.approx(lasting, abs=0.01)


def test_a_covariate_moves_each_draw_by_its_own_effect():
    truth = truth_of(strategy(), Case(covariate_shifts={"climate": 0.5, "gulf_ice": -0.2}))
    before, after = truth.fit.parameters, truth.simulation.parameters
    effect = before["pregnancy_effect"] + 0.5 * before["pregnancy_effect_per_climate"]
    loss = expit(logit(before["ice_loss_Gulf"]) - 0.2 * before["ice_loss_Gulf_per_gulf_ice"])
    assert after["pregnancy_effect"] == pytest.approx(effect)
    assert after["ice_loss_Gulf"] == pytest.approx(loss)


def test_the_trend_rule_takes_its_share_less_a_cut_for_decline():
    years = np.array([1990, 2000, 2005, 2010])
    pups = 1e6 * np.exp(np.outer(years - 2010, [0.02, -0.03, -0.15, 0.0]))
    pups[0] = [1e6, 1e6, 1e6, 4e6]
    quota = survey_trend(SurveySeries(2011, years, pups, pups), take=0.1, gain=10, surveys=3)
    assert quota == pytest.approx([100_000, 70_000, 0, 0])


def test_the_integrated_manager_finds_the_truth_and_takes_levels_from_either_size():
    seen = {}

    def noting(name):
        def rule(estimate):
            seen[name, estimate.year] = (estimate.levels.n70, estimate.nmax, estimate.l20)
            return 0.0

        return rule

    own = {name: noting(name) for name in ("rebuilding_k", "rebuilding_nmax")}
    changes = {"mse.years": 2, "mse.integrated": {"replicates": 1, "draws": 30}}
    evaluation = seal_des.mse(
        strategy(changes), rules=["trend"], cases=["as_fitted"], own_rules=own, workers=1
    )
    assert evaluation.verdicts.replicates.tolist() == [6, 1, 1]
    rows = evaluation.trajectory.query("rule == 'rebuilding_k' and year < 2023")
    true, estimated = (
        rows[rows.assessed.fillna(0) == year]["mean"].to_numpy() for year in (0, 2022)
    )
    assert np.abs(estimated / true - 1).mean() < 0.15
    n70, nmax, l20 = seen["rebuilding_nmax", 2022]
    assert n70 == pytest.approx(0.7 * estimated.max()) and nmax == pytest.approx(estimated.max())
    assert 0.75 * estimated[-1] < l20 < estimated[-1]
    k = truth_of(strategy(replicates=1)).capacity
    assert seen["rebuilding_k", 2022][0] == pytest.approx(0.7 * k, rel=0.3)
    assert seen["rebuilding_k", 2022][0] != pytest.approx(n70)


def test_blocks_and_the_engine_change_nothing_and_draws_are_used_again():
    def course(changes=None, **top_level):
        scenario = strategy(changes, replicates=3, **top_level)
        return true_means(
            seal_des.mse(scenario, cases=["poorer_climate"], rules=["tiers_k"], workers=1)
        ).to_numpy()

    whole = course()
    assert course({"mse.block_size": 2}) == pytest.approx(whole, rel=1e-6)
    assert course(engine="events", calendar="annual") == pytest.approx(whole, rel=2e-3)
    setup = CaseSetup.of(strategy(replicates=5000), "x", Case())
    sampling = Sampling.of(setup.truth, setup.settings.samples, with_ages=False)
    first, later = (
        Truth.of(setup, None, setup.truth.streams(range(n, n + 2)), sampling) for n in (0, 3000)
    )
    assert first.past == pytest.approx(later.past)
    assert (first.capacity != later.capacity).all()


def test_a_saved_fit_with_exact_catches_and_only_surveys_is_a_truth(cli):
    priors = {
        "initial_abundance": {"shape": "lognormal", "median": 2e6, "sd": 0.3},
        "mortality": {"shape": "lognormal", "median": 0.06, "sd": 0.3},
    }
    fit = {"method": "integrated", "removals_cv": 0, "parameters": priors}
    rules = {"refit": {"kind": "pbr", "manager": "integrated_fit"}, "pbr": {"kind": "pbr"}}
    trial = {"years": 3, "rules": rules, "integrated": {"replicates": 2, "draws": 20}}
    scenario = seal_des.load("nwa-2005", {"fit": fit, "mse": trial}, engine="matrix", replicates=2)
    seal_des.save(seal_des.run(scenario), "fit")
    status, _, errors = cli("mse", "fit", "--workers", 1, "--out", "out")
    assert status == 0, errors
    assert set(pd.read_csv("out/levels.csv").reference) == {"nmax"}
    rows = pd.read_csv("out/trajectory.csv").query("year == 2005 and not assessed > 2005")
    means = rows.pivot(index="rule", columns="view", values="mean")
    assert means.estimated.tolist() == pytest.approx(means.true.tolist(), rel=0.2)


@pytest.mark.parametrize(
    ("start", "worst", "replicates", "expected"),
    [
        (0.0, 0.1, 1000, ("every_year", "holds")),
        (0.0, 0.3, 1000, ("every_year", "fails")),
        (0.0, 0.4, 10, ("every_year", "too close to tell")),
        (0.3, 0.4, 10, ("every_year", "too close to tell")),
        (0.5, 0.6, 1000, ("last_year", "holds")),
    ],
)
def test_a_verdict_needs_enough_replicates_and_excuses_the_start(
    start, worst, replicates, expected
):
    row = {"scenario": "a", "rule": "b", "reference": "nmax", "level": "n70", "at_end": 0.1}
    risk = pd.DataFrame(
        [row | {"replicates": replicates, "at_start": start, "in_worst_year": worst}]
    )
    assert tuple(verdicts(seal_des.load(), risk).loc[0, ["judged", "verdict"]]) == expected


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("nwa-2022", {"mse.rules.x": {"kind": "tiers", "levels": "k"}}, "no carrying capacity"),
        ("nwa-2022", {"mse.rules.x": {"kind": "trend", "levels": "k"}}, "uses no model"),
        (
            "nwa-2005",
            {"mse.rules.x": {"kind": "pbr", "manager": "integrated_fit"}},
            "no integrated",
        ),
        ("nwa-2022", {"mse.cases.x.covariate_shifts.climat": 1}, "Did you mean 'climate'"),
        ("nwa-strategy", {"mse.integrated.cases": ["as_fited"]}, "Did you mean 'as_fitted'"),
    ],
)
def test_what_a_manager_cannot_know_is_refused(name, changes, message):
    with pytest.raises(seal_des.InputError, match=message):
        seal_des.mse(seal_des.load(name, changes))
