"""Each check of an integrated fit fires on made-up data that have its fault, and not otherwise.

The stock is simulated here, by a Leslie matrix of the test's own.
"""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from worlds import plain

import seal_des
from seal_des.assessment.integrated.checks.ages import AgeResiduals, one_step_ahead
from seal_des.assessment.integrated.checks.hindcasts import Skill, retrospective_verdict
from seal_des.assessment.integrated.checks.profile import TotalProfile
from seal_des.assessment.integrated.checks.runs import Runs, runs_test
from seal_des.assessment.integrated.checks.starts import Starts
from seal_des.assessment.integrated.checks.verdict import Verdict
from seal_des.assessment.integrated.fitting import mode_of
from seal_des.assessment.integrated.likelihood import Likelihood
from seal_des.assessment.integrated.model import Model
from seal_des.language import speaking
from seal_des.report import describe

PASSED, FAILED, UNKNOWN = Verdict.PASSED, Verdict.FAILED, Verdict.UNKNOWN
YEARS = np.arange(2000, 2016)
TOP, BIRTHS, MORTALITY = 8, 0.4, 0.1
START = 1e5 * 0.8 ** np.arange(TOP)
PRIORS = {
    "fit.method": "integrated",
    "population.initial_abundance": None,
    "fit.parameters.initial_abundance": {"median": 1e6, "sd": 2e5},
}


def truth():
    """The 1+ seals by year and age. Half are females, and all ages die alike."""
    seals = [START]
    for _ in YEARS[1:]:
        older = np.array([BIRTHS / 2 * seals[-1].sum(), *seals[-1][:-1]])
        older[-1] += seals[-1][-1]
        seals.append(older * np.exp(-MORTALITY))
    return np.array(seals)


def stock(counted=1.0, aged=1.0, years=slice(None), seed=0, **changes):
    """``counted`` biases each year's survey, and ``aged`` each age's chance of being sampled."""
    rng, seals = np.random.default_rng(seed), truth()
    pups = BIRTHS / 2 * seals.sum(axis=1) * counted
    surveys = {"year": YEARS, "estimate": rng.normal(pups, 0.03 * pups), "se": 0.03 * pups}
    shares = seals * aged / (seals * aged).sum(axis=1, keepdims=True)
    ages = [rng.multinomial(300, rng.dirichlet(400 * each)) for each in shares]
    ages = pd.DataFrame(ages, columns=[*map(str, range(1, TOP)), f"{TOP}+"])
    settings = {
        **PRIORS,
        "years.last": int(YEARS[-1]),
        "population.top_age": TOP,
        "population.start": "table",
        "data.initial_numbers": pd.DataFrame(
            {"year": 2000, "age": range(1, TOP + 1), "number": START}
        ),
        "mortality.rate": None,
        "mortality.pup_multiplier": 1,
        "fit.youngest_aged": 1,
        "fit.parameters.initial_abundance": {"shape": "lognormal", "median": 5e5, "sd": 0.5},
        "fit.parameters.mortality": {"shape": "lognormal", "median": 0.12, "sd": 0.5},
        "data.surveys": pd.DataFrame(surveys)[years],
        "data.ages": ages.assign(year=YEARS)[["year", *ages]][years],
    }
    return plain(settings | changes, engine="matrix")


def mode(scenario):
    return mode_of(Model.of(scenario))


def one_survey():
    """Pups are a fifth of the 1+ seals. So the survey says 1.3 million, with an SE of 100,000."""
    surveys = pd.DataFrame({"year": [2000], "estimate": [260_000], "se": [20_000]})
    return plain(PRIORS | {"data.surveys": surveys}, engine="matrix")


class Adults(Likelihood):
    def __init__(self, count):
        self.years, self.observed, self.se = [2000], [count], [1e5]

    def predict(self, census):
        return census.one_plus


@pytest.fixture(scope="module")
def sound():
    return seal_des.diagnose(stock())


@pytest.fixture(scope="module")
def drifting():
    """After 2009, each survey misses a further 15% of the pups."""
    return seal_des.diagnose(stock(0.85 ** np.maximum(YEARS - 2009, 0), **{"data.ages": None}))


def test_a_right_model_fails_no_check(sound):
    verdicts = sound.checks.verdicts
    assert verdicts.pop("profile") != FAILED and set(verdicts.values()) == {PASSED}
    assert sound.checks.starts.table["total"].to_numpy() == approx(
        truth()[-1].sum() * 1.2, rel=0.04
    )


def test_surveys_that_drift_fail_the_runs_the_retrospective_and_the_forecasts(drifting):
    verdicts = drifting.checks.verdicts
    assert [verdicts[name] for name in ("runs", "retrospective", "forecasts")] == [FAILED] * 3
    assert drifting.mohns_rho > 0.2 and verdicts["ages"] == UNKNOWN


def test_two_surveys_are_too_little_to_tell():
    verdicts = seal_des.diagnose(stock(years=slice(0, None, 15))).checks.verdicts
    assert {verdicts[name] for name in ("runs", "ages", "retrospective", "forecasts")} == {UNKNOWN}


def test_scattered_starts_find_both_answers_of_data_that_allow_two():
    class Distance(Adults):
        """The seals are 300,000 from 1.1 million, on one side or the other."""

        def predict(self, census):
            return (census.one_plus - 1.1e6) ** 2 / 1e5

    vague = pd.DataFrame({"year": [2000], "estimate": [220_000], "se": [200_000]})
    starts = Starts.of(mode(one_survey().set({"data.surveys": vague}).add(Distance(9e5))), 1)
    assert starts.verdict == FAILED
    assert starts.table["total"][0] == approx(0.8e6 * 1.2**2, rel=0.02)
    assert starts.rivals["total"].to_numpy() == approx(1.4e6 * 1.2**2, rel=0.02)


def test_the_chance_of_so_few_runs_is_that_among_all_sequences_of_signs():
    every = [1 + np.count_nonzero(np.diff(signs)) for signs in product([-1, 1], repeat=9)]
    runs, p_value = runs_test(np.array([1, 2, 1, -1, -3, -1, -1, 2, 2]))
    assert (runs, p_value) == (3, approx(np.mean(np.array(every) <= 3)))


def test_a_trend_in_the_ages_sampled_fails_their_runs_test():
    older_later = np.exp(0.015 * np.outer(YEARS - YEARS.mean(), np.arange(TOP)))
    assert Runs.of(mode(stock(aged=older_later))).kinds(FAILED) == ["age samples"]


def test_one_step_ahead_residuals_are_independent_and_standard_normal():
    rng, weights = np.random.default_rng(2), np.array([12.0, 6.0, 1.0, 9.0])
    samples = rng.multinomial(30, rng.dirichlet(weights, 300))
    residuals = np.array([one_step_ahead(each, weights, rng.random(4)) for each in samples])
    assert min(stats.kstest(column, "norm").pvalue for column in residuals.T) > 0.01
    assert np.corrcoef(residuals.T) == approx(np.eye(3), abs=3 / np.sqrt(300))


def test_an_age_that_is_seldom_sampled_fails_the_residuals_of_ages():
    ages = AgeResiduals.of(mode(stock(aged=np.where(np.arange(1, TOP + 1) == 3, 0.6, 1))))
    assert "age" in ages.faults and ages.verdict == FAILED
    assert ages.residuals.groupby("age")["residual"].mean().idxmin() == 3


@pytest.mark.parametrize(("adults", "verdict"), [(1.25e6, PASSED), (0.7e6, FAILED)])
def test_the_profile_has_its_closed_form_and_shows_which_data_disagree(adults, verdict):
    profile = TotalProfile.of(mode(one_survey().add(Adults(adults))), 1)
    misfits = profile.table.pivot_table(index="total", columns="data", values="misfit")
    seals, best = misfits.index.to_numpy() / 1.2**2, (4 * 1.3e6 + 4 * adults + 1e6) / 9
    for name, centre, sd in (
        ("pup counts", 1.3e6, 1e5),
        ("adults", adults, 1e5),
        ("priors", 1e6, 2e5),
    ):
        expected = ((seals - centre) ** 2 - (best - centre) ** 2) / sd**2 / 2
        assert misfits[name].to_numpy() == approx(expected, abs=0.01)
    assert profile.verdict == verdict
    if verdict == FAILED:
        steps = profile.dissenters.set_index("data")["step"]
        assert steps["adults"] < 0 < steps["pup counts"]


def test_one_kind_of_data_has_none_to_disagree_with():
    assert TotalProfile.of(mode(one_survey()), 1).verdict == UNKNOWN


@pytest.mark.parametrize(("se", "verdict"), [(5, PASSED), (200, UNKNOWN)])
def test_mase_by_hand(se, verdict):
    surveys = pd.DataFrame({"year": YEARS[:4], "estimate": [1000, 1200, 1100, 1400], "se": se})
    forecasts = surveys[1:].assign(until=YEARS[:3], forecast=[1150, 1250, 1300])
    skill = Skill.of(stock(**{"data.surveys": surveys}), forecasts)
    assert skill.mase == approx((50 + 150 + 100) / (200 + 100 + 300))
    assert (skill.closer, skill.verdict) == (2, verdict)


def test_a_retrospective_that_did_not_converge_gives_no_verdict():
    fits = pd.DataFrame({"difference": [-0.1, -0.2, -0.3], "converged": True})
    assert retrospective_verdict(fits) == FAILED
    assert retrospective_verdict(fits.assign(converged=[True, True, False])) == UNKNOWN


def test_the_first_screen_has_every_verdict(drifting):
    report = describe(drifting)
    assert report.findings[0].startswith("The fit fails 3 of the 6 checks: runs of residuals,")
    for line, verdict in zip(report.findings[1:], drifting.checks.verdicts.values(), strict=True):
        assert f": {verdict}. " in line
    assert report.tables["checks"]["verdict"].tolist() == list(drifting.checks.verdicts.values())


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("case", ["sound", "drifting"])
def test_the_report_is_written(request, tmp_path, case, language):
    with speaking(language):
        page = seal_des.save(request.getfixturevalue(case), tmp_path).read_text()
    assert ("too little to tell" in page or "passed" in page) == (language == "en")
    assert page.count("<figure") == (5 if case == "sound" else 4)
    assert len(pd.read_csv(tmp_path / "total_profile.csv").query("data == 'all'")) == 7


@pytest.mark.slow
def test_the_seasonal_calendar_is_checked_on_its_own_mode():
    diagnosis = seal_des.diagnose(stock().set(engine="events"), workers=2)
    total = seal_des.run(diagnosis.scenario).replicates("total").iloc[-1, 0]
    assert diagnosis.scenario.seasonal and diagnosis.checks.starts.verdict == PASSED
    assert diagnosis.checks.starts.table["total"][0] == approx(total)


@pytest.mark.slow
def test_false_alarms_are_rare():
    """Each check is at 5%. Over 5 alarms in 40 would then come about once in 70 times."""
    modes = [mode(stock(seed=seed)) for seed in range(1, 41)]
    for check in (Runs.of, AgeResiduals.of, lambda each: TotalProfile.of(each, 1)):
        assert sum(check(each).verdict == FAILED for each in modes) <= 5
