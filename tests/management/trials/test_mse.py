"""Management trials: the paper's tables, the closed loop, and the command."""

import numpy as np
import pandas as pd
import pytest
from worlds import DATA

import seal_des
from seal_des.assessment.fitting import Fitter, fit_block
from seal_des.assessment.objective import SumOfSquares
from seal_des.conditions.catches import catches_in
from seal_des.engines.record import Record
from seal_des.management.trials.cases import CaseSetup
from seal_des.management.trials.evidence import Evidence
from seal_des.management.trials.performance import METRICS, Performance
from seal_des.management.trials.sampling import Sampling
from seal_des.management.trials.survey_assessor import SurveyAssessor
from seal_des.management.trials.truth import profiled
from seal_des.scenario.settings.mse import Case

TOLERANCES = {
    ("true", 2010): {"mean": 0.03, "l20": 0.05},
    ("true", 2015): {"mean": 0.07, "l20": 0.10},
    ("estimated", 2010): {"mean": 0.06, "l20": 0.07},
    ("estimated", 2015): {"mean": 0.16, "l20": 0.19},
}


def trial(changes=None, rules=("constant",), own_rules=None, **top_level):
    """A short trial on the 2005 record, with the matrix engine unless told otherwise."""
    settings = {"engine": "matrix", "replicates": 10, "mse.years": 10, **(changes or {})}
    scenario = seal_des.load("nwa-2005", settings, **top_level)
    return seal_des.mse(scenario, rules=rules, own_rules=own_rules, workers=1)


def totals(evaluation, view="true", statistic="mean"):
    """By year: the truth, or each assessment's estimate of its own year."""
    rows = evaluation.trajectory.query("view == @view")
    rows = rows if view == "true" else rows[rows.year == rows.assessed]
    return rows.set_index("year")[statistic]


def metric(evaluation, name):
    return evaluation.performance.set_index("metric").value[name]


@pytest.fixture(scope="module")
def paper():
    return seal_des.mse(rules=["constant"], workers=1)


def test_the_cases_are_those_of_table_1(paper):
    table = pd.read_csv(DATA / "leaper2006-scenarios.csv", index_col="scenario")
    assert list(paper.trials) == list(table.index)
    for name, row in table.iterrows():
        setup = paper.trials[name].setup
        for key in ("survey_bias", "mortality_factor", "pup_mortality_factor", "landings"):
            assert getattr(setup.case, key) == row[key]
        for side, scenario in (("true", setup.truth), ("assumed", setup.assessed)):
            for fleet in (scenario.fleets["landsmen"], scenario.fleets["large_vessels"]):
                assert fleet.struck_and_lost.pups == row[f"struck_lost_{side}"]
                assert fleet.reporting == row[f"reporting_{side}"]


def test_depletion_is_as_in_table_4(paper):
    keys = ["scenario", "assessed", "year", "view", "statistic"]
    both = pd.read_csv(DATA / "leaper2006-depletion.csv").merge(paper.depletion, on=keys)
    assert len(both) == len(paper.depletion) == 208
    now = both[both.year == both.assessed]
    for row in now[now.year < 2020].itertuples():
        assert abs(row.ratio_y - row.ratio_x) <= TOLERANCES[row.view, row.year][row.statistic], row
    means = now.query("statistic == 'mean'").pivot(index=keys[:2], columns="view").ratio_y
    assert (means["estimated"] > means["true"]).sum() >= 38


def test_nmax_is_as_in_table_5(paper):
    keys = ["scenario", "view", "assessed"]
    both = pd.read_csv(DATA / "leaper2006-nmax.csv").merge(paper.nmax, on=keys)
    errors = (both.nmax_y / both.nmax_x - 1).abs().groupby(both.view).max()
    assert len(both) == 52
    assert errors["true"] < 0.05
    assert errors["estimated"] < 0.07
    assert paper.true_fits["F2"].parameters.mortality.mean() == pytest.approx(0.0524, abs=0.003)


def test_other_losses_restate_the_record_by_equation_8(paper):
    recorded, truth = paper.scenario, paper.trials["F2"].setup.truth
    for year, pups in ((1970, 1 / 0.85), (2000, 0.95 / (0.9 * 0.85))):
        before, after = (
            catches_in(each.in_year(year), year, recorded.streams(range(1)))
            for each in (recorded, truth)
        )
        raised = after["landsmen"].amount / before["landsmen"].amount
        assert raised[:, 0] == pytest.approx([pups, 1 / 0.85])
        assert after["greenland"].amount == pytest.approx(before["greenland"].amount)


def test_the_profile_is_as_good_as_a_search_at_either_end(paper):
    truth = paper.trials["A"].setup.truth
    objective = SumOfSquares.of(truth, truth.streams(range(5)))
    fit = profiled(objective, Fitter.of(truth).at_means.parameters, (1.0, 3.0))
    for gamma in (1.0, 3.0):
        held = truth.set({"mortality.pup_multiplier": gamma})
        searched = fit_block(SumOfSquares.of(held, held.streams(range(5))))
        assert (fit.objective <= searched.objective + 1e-4).all()


def test_precise_unbiased_surveys_bring_the_estimate_to_the_truth():
    hidden = {"population.initial_abundance": 2.0e6, "mortality.rate": 0.054}
    known = {"mse.vary_pregnancy": False, "mse.ice_known": True, "mse.truth.set": hidden}
    errors = {}
    for cv in (0.3, 0.03, 0.0005):
        evaluation = trial({**known, "mse.survey_cv": cv, "mse.survey_interval": 2})
        errors[cv] = (totals(evaluation, "estimated") / totals(evaluation) - 1).abs().dropna()
    assert errors[0.0005][2005] > 0.05
    assert errors[0.3][2015] > errors[0.03][2015] > errors[0.0005][2015]
    assert errors[0.0005][2015] < 0.001


def test_the_assessments_cv_matches_the_spread_of_its_refits():
    scenario = seal_des.load(engine="matrix")
    sampling = Sampling.of(scenario, scenario.mse.samples, with_ages=False)
    evidence = Evidence.recorded(scenario, scenario.streams(range(1000)), sampling)
    assessor = SurveyAssessor.of(scenario, Fitter.of(scenario).at_means.parameters)
    _, assessment = assessor.assess(evidence)
    seen = assessment.estimate
    assert seen.cv.mean() == pytest.approx(seen.total.std() / seen.total.mean(), rel=0.1)
    assert seen.l20.mean() == pytest.approx(np.quantile(seen.total, 0.2), rel=0.01)


def test_a_rule_learns_of_a_hidden_change_only_through_a_survey():
    def quotas(lag, mortality_factor):
        changes = {"mse.lag": lag, "mse.cases.x.mortality_factor": mortality_factor}
        return trial(changes, ["tiers"]).catch.set_index("year").quota

    for lag in (1, 3):
        differs = ~np.isclose(quotas(lag, 1.0), quotas(lag, 1.5), rtol=1e-9)
        assert differs.tolist() == [year >= 2009 + lag for year in range(2005, 2015)]


def test_rules_face_the_same_draws_in_any_company_and_any_block():
    own = {"mine": lambda estimate: 329_829}
    together = trial({"mse.block_size": 3}, ["pbr", "constant"], own).depletion
    for rule, alike in (("constant", "mine"), ("pbr", "pbr")):
        ratios = together[together.rule == alike].ratio.to_numpy()
        assert ratios == pytest.approx(trial(rules=[rule]).depletion.ratio.to_numpy(), rel=1e-9)


def test_a_quota_is_phased_out_when_surveys_lapse():
    rule = {"kind": "constant", "landings": 100_000, "phase_out_after": 5}
    evaluation = trial({"mse.rules.wary": rule, "mse.last_survey": 2004}, ["wary"])
    assert evaluation.catch.quota[4:].tolist() == pytest.approx([1e5, 8e4, 6e4, 4e4, 2e4, 0])
    assert metric(evaluation, "largest_cut") == 1
    assert metric(evaluation, "first_cut") == pytest.approx(1 - 100_000 / 329_829)


def test_a_quota_falls_no_faster_than_its_limit_and_is_overrun():
    rule = {"kind": "constant", "landings": 0, "change_limit": 0.1}
    catch = trial({"mse.rules.slow": rule, "future.overrun": [1.1, 1.1]}, ["slow"]).catch
    assert catch.quota.to_numpy() == pytest.approx(329_829 * 0.9 ** np.arange(10))
    assert (catch.landed / catch.quota).tolist() == pytest.approx([1] + [1.1] * 9)


def test_worsening_ice_takes_its_share_of_the_pups():
    def true_totals(changes):
        return totals(trial({"future.ice_losses": [0], **changes}, deterministic=True))

    worsening = true_totals({"mse.cases.x.ice_decline": 0.1})
    assert worsening[2007] == pytest.approx(true_totals({"future.ice_losses": [0.1]})[2007])
    assert worsening[2008] < true_totals({"future.ice_losses": [0.1]})[2008]


def test_only_seals_that_are_there_are_landed():
    evaluation = trial({"mse.cases.x.landings": 2e6}, replicates=3)
    assert metric(evaluation, "mean_catch") < 1e6
    assert metric(evaluation, "mean_catch") + metric(evaluation, "shortfall") == pytest.approx(2e6)
    assert metric(evaluation, "p_below_n30") == 1
    assert "could not be landed" in seal_des.summary(evaluation)


def test_measures_of_a_course_worked_by_hand():
    scenario = seal_des.load(
        "nwa-2005", {"mse.years": 6, "years.first": 2003, "mortality.rate": 0.06}
    )
    quotas, record = [329_829, 200_000, 200_000, 100_000, 100_000, 150_000, 0], Record(1)
    for year, (total, quota) in enumerate(zip([100, 95, 85, 60, 45, 50, 55], quotas, strict=True)):
        values = {"total": total, **dict.fromkeys(["quota", "sought", "managed_landed"], quota)}
        record.rows[2005 + year] = {(name, ""): np.array([1.0 * n]) for name, n in values.items()}
    estimated = [np.full((9, 1), 100.0) for _ in ("2005", "2010", "2011")]
    estimated[1][7] = 80.0
    converged = [np.array([fine]) for fine in (True, False, True)]
    setup, past = CaseSetup.of(scenario, "x", Case()), np.array([[90.0], [100.0]])
    course = Performance(setup, past, record, estimated, converged)
    expected = [1, 1, 0, 0.45, 0.55, 150_000, 150_000, 0, 0.25, 0.5, 1 - 200_000 / 329_829]
    expected += [1, 0, 2010 - 2007, 1 / 3]
    assert dict(zip(METRICS, course.measures()[:, 0], strict=True)) == pytest.approx(
        dict(zip(METRICS, expected, strict=True))
    )


def test_the_event_engine_on_the_annual_calendar_gives_the_same_trial():
    events = trial(rules=["tiers"], engine="events", calendar="annual", replicates=3)
    matrix = trial(rules=["tiers"], replicates=3)
    assert totals(events).to_numpy() == pytest.approx(totals(matrix).to_numpy(), rel=2e-3)


def test_a_seasonal_truth_with_a_feedback_is_assessed_without_either():
    evaluation = trial({"feedbacks.pregnancy": "on"}, ["pbr"], engine="events", deterministic=True)
    setup = evaluation.trials["unbiased"].setup
    assert (setup.truth.seasonal, setup.truth.feedbacks.pregnancy) == (True, "on")
    assert (setup.assessed.engine, setup.assessed.feedbacks.pregnancy) == ("matrix", "off")
    plain = seal_des.run(seal_des.load(engine="matrix", deterministic=True))
    assert totals(evaluation, "estimated")[2005] == pytest.approx(
        plain.replicates("total").iloc[-1, 0], rel=1e-4
    )
    assert totals(evaluation)[2005] == pytest.approx(
        seal_des.run(setup.truth).replicates("total").iloc[-1, 0], rel=1e-4
    )


@pytest.mark.parametrize("answer", [-1.0, np.nan, "many", None, np.ones(3)])
def test_a_users_rule_must_give_a_quota(answer):
    with pytest.raises(seal_des.InputError, match="The rule 'mine' gave"):
        trial(rules=[], own_rules={"mine": lambda estimate: answer})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--case", "F22"], "Did you mean 'F2'"),
        (["--rule", "tier"], "Did you mean 'tiers'"),
        (["--set", "mse.cases.A.truth.set.mortalty.sd=1"], "mse.cases.A.truth.set: mortalty"),
        (["--set", "mse.assessment.set.engine=events"], "mse.assessment.set.engine: this cannot"),
        (["--set", "mse.cases.A.set.seed=3"], "cannot differ between cases"),
        (["--set", "mse.biased_methods=['arial']"], "Did you mean 'aerial'"),
        (["--set", "mse.years=1"], "mse.years"),
        (["--scheduler", "127.0.0.1"], "this is not an address"),
    ],
)
def test_bad_settings_get_one_message(cli, tmp_path, arguments, message):
    status, _, errors = cli("mse", *arguments)
    assert status == 2
    assert message in errors
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_the_written_scenario_repeats_the_run(cli, tmp_path):
    options = ["--case", "F2", "--case", "G", "--rule", "pbr", "--replicates", 5, "--workers", 1]
    assert cli("mse", *options, "--out", "first")[0] == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["first"]
    again = seal_des.mse(seal_des.load(tmp_path / "first"), workers=1)
    columns = {
        "depletion": "scenario,rule,assessed,year,view,statistic,ratio",
        "performance": "scenario,rule,metric,value",
    }
    for name, heading in columns.items():
        written = (tmp_path / "first" / f"{name}.csv").read_text()
        assert written.startswith(heading + "\n")
        assert written == getattr(again, name).to_csv(index=False, lineterminator="\n")


def test_an_assessment_that_cannot_learn_from_surveys_is_refused():
    held = {"population.initial_abundance": 2.0e6, "mortality.rate": 0.054}
    with pytest.raises(seal_des.InputError, match="no survey could correct"):
        trial(held, deterministic=True)


def test_a_longer_record_overtakes_the_known_landings():
    landings = pd.DataFrame({"year": range(1960, 2013), "canada_pups": 200_000})
    landings = landings.assign(canada_one_plus=7000, greenland_pups=5000, greenland_one_plus=40_000)
    landings.loc[landings.year == 2012, "canada_pups"] = 63_000
    slow = {"kind": "constant", "landings": 1e6, "change_limit": 0.1}
    changes = {"data.removals": landings, "mse.rules.slow": slow, "mse.years": 2}
    evaluation = trial(changes, ["constant", "slow"], deterministic=True)
    assert evaluation.catch.quota.tolist() == pytest.approx([70_000, 70_000, 77_000, 84_700])
    assert "gives for 2005 are passed over" in seal_des.summary(evaluation)
