"""One verdict for every plan, and a headline that agrees with the rest of the report."""

import re

import pandas as pd
import pytest
from scipy.stats import binomtest
from worlds import fleet, plain

import seal_des
from seal_des import advise
from seal_des.management.trials.verdicts import verdicts
from seal_des.management.verdict import Judge

PLANS = ("250k", "350k")


@pytest.fixture(scope="module")
def fitted():
    return seal_des.run(seal_des.load(engine="matrix", replicates=300), workers=1)


@pytest.fixture(scope="module")
def advice(fitted):
    plans = {name: fitted.scenario.advice.plans[name] for name in PLANS}
    return advise(fitted, plans=plans, workers=1)


def barren(changes=None):
    """1,000,000 seals that neither breed nor die. Only the plan takes any."""
    future = {"fleets": {"boats": 1}, "pup_share": 0.0}
    settings = {"engine": "matrix", "fleets.boats": fleet(), "pregnancy.rates": [0.0]}
    return plain(settings | {"future": future}).set(changes or {})


def test_a_plan_has_one_verdict_however_it_is_written(fitted):
    rule = {"kind": "constant", "landings": 500_000}
    plans = {"one": [500_000], "two": [500_000] * 2, "rule": {"catches": [500_000], "rule": rule}}
    table = advise(fitted, plans=plans, solvers=[]).decisions
    columns = ["horizon_year", "least_p_above_n70", "verdict", "first_year_missed"]
    assert len(table[columns].drop_duplicates()) == 1
    assert table[["horizon_year", "verdict"]].iloc[0].tolist() == [2016, "misses"]
    assert not table["meets_objective"].any()


def test_the_verdict_covers_the_horizon_and_then_what_comes_after():
    # 700,000 are left after 300,000 / catch years, counted from 2001.
    plans = {"small": 11_000, "later": 29_000, "large": 31_000}
    advice = advise(barren(), plans=plans, solvers=["safe_catch"])
    table = advice.decisions
    assert table["meets_objective"].tolist() == [True, True, False]
    assert table["meets_beyond"].tolist() == [True, False, False]
    assert table["first_year_missed"].fillna(0).tolist() == [0, 2012, 2011]
    assert advice["safe_catch"] == pytest.approx(300_000 / 10, abs=25)
    assert 0 <= 300_000 / 25 - advice["lasting_catch"] <= 200
    assert "does not last: it is missed under plan 'later' in 2012" in seal_des.summary(advice)


@pytest.mark.parametrize("count", [10, 200])
def test_a_verdict_needs_an_exact_interval_that_leaves_out_the_objective(count):
    scenario = seal_des.load(replicates=count)
    for above in range(count // 3, count + 1):
        low, high = binomtest(above, count).proportion_ci()
        expected = "meets" if low > 0.8 else "misses" if high < 0.8 else "too_close"
        assert Judge.of(scenario).verdict(above / count) == expected


def test_ten_replicates_are_too_few_to_tell():
    few = advise(seal_des.load(engine="matrix", replicates=10), plans={"a": 400_000}, solvers=[])
    assert 0.5 <= few.decisions["least_p_above_n70"].item() < 0.8
    assert re.search(r"(?m)^ +a .* in 10 +Too close to tell$", seal_des.summary(few))


def test_advice_from_a_poor_fit_says_so_first():
    far = {"population.initial_abundance": 4e6, "mortality.rate": 0.05}
    scenario = seal_des.load("nwa-2005", far, engine="matrix", deterministic=True)
    said = seal_des.summary(advise(scenario, plans={"a": 100_000}, solvers=[]))
    assert said.startswith("The model fits its data poorly")


def test_the_headline_says_that_the_plans_fail_later(advice):
    said, years = seal_des.summary(advice), advice.decisions["first_year_missed"]
    assert said.splitlines()[0] == (
        "Every plan meets the conservation objective for 2016. None goes on meeting it to 2031."
    )
    assert all(str(year) in said for year in years)
    assert advice["lasting_catch"] < advice["sustainable_yield"] < advice["safe_catch"]
    assert "This model has no ceiling" in said


def test_no_catch_is_called_safe(advice, tmp_path):
    seal_des.save(advice, tmp_path / "out")
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "largest quota" in page
    assert not re.search(r"\bsafer?\b", re.sub(r"base64,[^\"]*", "", page), re.IGNORECASE)


def test_the_2005_advice_shows_the_papers_figures_beside_its_own(fitted, advice):
    said = seal_des.summary(advice)
    ours = advise(fitted, plans={"a": 300_000}, solvers=[]).replicates("a").loc[2011].quantile(0.2)
    assert "published a sustainable yield of 250,000" in said
    assert f"more than 4.05 million seals, where this model gives {ours / 1e6:.2f} million" in said
    later = {"future.known_landings": [[2005, 329_829], [2006, 354_867]]}
    assert "published" not in seal_des.summary(advise(fitted, later, plans={"a": 0}, solvers=[]))


def test_a_tiers_rule_uses_the_levels_reported():
    plans = {"tiers": {"rule": {"kind": "tiers"}}}
    for nmax in (800_000, 1_200_000):
        advice = advise(barren({"advice.nmax": nmax}), plans=plans, solvers=[])
        assert advice.projections["catch"][0] == pytest.approx((1e6 - 0.7 * nmax) / 10, rel=1e-3)


def test_a_limit_on_change_starts_from_the_last_landings():
    plans = {"a": {"rule": {"kind": "constant", "landings": 50_000, "change_limit": 0.1}}}
    advice = advise(barren({"fleets.boats.landings.one_plus": 7_000}), plans=plans, solvers=[])
    assert advice.projections["catch"][:2].tolist() == pytest.approx([7_700, 8_470])


def test_a_period_that_ends_with_the_record_is_noted():
    def said(**years):
        period = {"first": 2000, "set.mortality.factor": 1.5, **years}
        return seal_des.summary(
            advise(barren({"periods.hard": period}), plans={"a": 0}, solvers=[])
        )

    assert "period hard ends in 2001, so the projections go back" in said(last=2001)
    assert "period hard" not in said()


def test_an_assumed_catch_that_is_unlike_the_record_is_noted(fitted):
    changes = {"future.others.greenland.landings": [300_000, 300_000]}
    changed, usual = (advise(fitted, c, plans={"a": 0}, solvers=[]) for c in (changes, {}))
    assert "(Greenland Inuit) is assumed to be 300,000 a year" in seal_des.summary(changed)
    assert "is assumed to be" not in seal_des.summary(usual)


def test_whole_seals_can_be_advised_on():
    whole = {"engine": "events", "calendar": "annual", "population.whole_numbers": True}
    scenario = barren(whole | {"deterministic": False, "replicates": 3, "advice.years": 2})
    plans = {"a": {"rule": {"kind": "pbr"}}}
    advice = advise(scenario, plans=plans, solvers=["pbr"], workers=1)
    assert advice["pbr_quota"] == pytest.approx(0.06 * 1e6, rel=1e-3)
    assert advice.replicates("a").loc[2002].tolist() == pytest.approx([940_000] * 3, rel=1e-3)


def test_advice_and_trials_give_one_verdict():
    scenario = seal_des.load(replicates=100)
    row = {"scenario": "a", "rule": "b", "reference": "nmax", "level": "n70", "replicates": 100}
    for above, ours, theirs in [(88, "too_close", "too close to tell"), (89, "meets", "holds")]:
        risk = pd.DataFrame([row | {"at_start": 0, "at_end": 0, "in_worst_year": 1 - above / 100}])
        found = verdicts(scenario, risk).iloc[0]
        assert (Judge.of(scenario).verdict(above / 100), found["verdict"]) == (ours, theirs)
        assert [found["lower"], found["upper"]] == pytest.approx(
            binomtest(above, 100).proportion_ci()
        )


def test_a_year_that_is_too_close_to_tell_is_not_also_missed():
    today = seal_des.load("nwa-2022", engine="matrix", replicates=100)
    advice = advise(today, plans={"a": 160_000}, solvers=[])
    row = advice.decisions.iloc[0]
    assert row["verdict"] == "too_close" and not row["meets_objective"]
    assert pd.isna(row["first_year_missed"]) or row["first_year_missed"] > 2038
    assert "plan 'a' in 2038" not in seal_des.summary(advice)


def test_the_largest_quota_has_a_range_that_narrows_with_more_replicates(fitted, advice):
    low, high = advice["safe_catch_low"], advice["safe_catch_high"]
    assert low < advice["safe_catch"] < high
    assert f"range is {low:,.0f} to {high:,.0f}" in seal_des.summary(advice)
    plans = {str(quota): quota for quota in (low, low + 1000, high - 1000, high)}
    around = advise(fitted, plans=plans, solvers=[]).decisions["verdict"].tolist()
    assert around == ["meets", "too_close", "too_close", "misses"]
    fewer = advise(fitted.scenario.set(replicates=30), plans={"a": 0}, solvers=["safe_catch"])
    assert fewer["safe_catch_high"] - fewer["safe_catch_low"] > 2 * (high - low)
