"""Harvest advice, against closed forms, its own definitions and the 2005 paper."""

import numpy as np
import pandas as pd
import pytest
from worlds import fleet, plain

import seal_des
from seal_des import InputError, advise
from seal_des.management.reference_points import ZONES, ReferencePoints
from seal_des.management.uncertainty import lognormal_pairs, starting_block

LOGNORMAL = {"advice.uncertainty": "lognormal"}
FRESH = "fresh_mortality"


@pytest.fixture(scope="module")
def fitted():
    return seal_des.run(seal_des.load(engine="matrix"), workers=1)


@pytest.fixture(scope="module")
def advice(fitted):
    return advise(fitted, workers=1)


def hunted(changes=None):
    """1,200,000 deathless seals in 2001, which bear 240,000 pups. Only the plan takes any."""
    future = {"fleets": {"boats": 1}, "pup_share": 1.0}
    settings = {"engine": "matrix", "fleets.boats": fleet(), "future": future, "advice.years": 4}
    return plain(settings).set(changes or {})


def column(advice, name, plan=None):
    table = advice.projections
    return table[table.plan == (plan or table.plan[0])].set_index("year")[name]


def test_pbr_follows_wades_formula():
    assert seal_des.pbr(5e6, 0.2, rmax=0.12, recovery=1) == pytest.approx(253_923, rel=1e-3)
    with pytest.raises(InputError, match="rmax: 12 is out of range"):
        seal_des.pbr(5e6, 0.2, rmax=12)


def test_a_total_on_a_level_is_in_the_zone_above_it():
    zones = ReferencePoints.of(np.array([40.0, 100.0, 80.0])).zone(np.array([70, 69, 50, 49, 29]))
    assert [ZONES[zone] for zone in zones] == [
        *("healthy", "cautious", "cautious", "depleted", "critical")
    ]


def test_a_plan_takes_its_catches_and_then_what_follows():
    plans = {"stop": {"catches": [40_000, 80_000], "then": "no_catch"}, "same": [40_000, 80_000]}
    advice = advise(hunted(), plans=plans, solvers=[])
    for name, catches in {"stop": [4e4, 8e4, 0, 0, 0], "same": [4e4, *[8e4] * 4]}.items():
        one_plus, totals = 1.2e6, []
        for catch in catches:
            totals.append(1.2 * one_plus)
            one_plus = 1.2 * one_plus - catch
        assert column(advice, "catch", name).tolist() == catches
        assert column(advice, "mean", name).tolist() == pytest.approx(totals)


def test_both_yields_of_deathless_seals_are_their_births():
    scenario = hunted({"future.pup_share": 0.5, "fleets.boats.struck_and_lost.one_plus": 0.5})
    advice = advise(scenario, plans={"closed": 0})
    for name in ("sustainable_yield", "replacement_yield"):
        assert advice[name] == pytest.approx(240_000 / 1.5, rel=2e-4)


def test_pbr_leaves_what_other_hunts_and_losses_do_not_use():
    nets = {"landings": [10_000, 10_000], "pup_share": 1.0}
    changes = {
        "fleets.nets": fleet(struck_and_lost={"pups": 0.5}),
        "fleets.boats.struck_and_lost.pups": 0.2,
        "future": {"others.nets": nets, "overrun": [1.0, 1.5]},
    }
    advice = advise(hunted(changes), plans={"closed": 0}, solvers=["pbr"])
    assert advice["pbr"] == pytest.approx(0.06 * 1.44e6)
    assert advice["pbr_left"] == pytest.approx(86_400 - 20_000)
    assert advice["pbr_quota"] == pytest.approx(66_400 * 0.8 / 1.25)


def test_a_solver_with_no_answer_says_so():
    dying = hunted({"mortality.rate": 0.3})
    advice = advise(dying, plans={"a": {"catches": [0], "then": "sustainable_yield"}})
    for name, found in advice.solutions.items():
        assert np.isnan(advice[name])
        assert "even with no managed catch" in found.why_not
    assert "There is no sustainable yield" in seal_des.summary(advice)
    assert "No catch follows plan a" in seal_des.summary(advice)

    # A hunt for pups alone cannot bring deathless seals down, however large its quota.
    unbounded = advise(hunted(), plans={"closed": 0}, solvers=["safe_catch"])
    assert unbounded.solutions["safe_catch"].catch is None
    assert "no catch is too large" in seal_des.summary(unbounded)


def test_a_catch_that_is_not_there_is_a_shortfall():
    advice = advise(hunted(), plans={"greedy": 300_000}, solvers=[])
    assert column(advice, "landed")[2001] == pytest.approx(240_000)
    assert column(advice, "shortfall")[2001] == pytest.approx(60_000)
    assert "shortfall under plan greedy (20%)" in seal_des.summary(advice)


def test_a_rule_sets_the_quota_at_each_review():
    plan = {"catches": [0], "rule": {"kind": "pbr"}, "review": 2}
    advice = advise(hunted(), plans={"pbr": plan}, solvers=[])
    total, catch = column(advice, "mean"), column(advice, "catch")
    assert catch.tolist() == pytest.approx([0, *0.06 * total[[2002, 2002, 2004, 2004]]])


def test_a_plan_divides_its_catch_among_fleets_and_regions():
    gulf = {"region": "Gulf", "opens": "Apr 1", "closes": "Apr 30"}
    changes = {
        "engine": "events",
        "advice.years": 1,
        "fleets.boats.seasons.gulf": gulf,
        "fleets.guns": fleet(struck_and_lost={"pups": 0.5}),
    }
    plans = {
        "gulf": {"catches": [100_000], "regions": {"Gulf": 1}},
        "guns": {"catches": [100_000], "fleets": {"boats": 3, "guns": 1}},
    }
    advice = advise(hunted(changes), plans=plans, solvers=[], workers=1)
    assert column(advice, "landed", "gulf")[2001] == pytest.approx(0.3 * 240_000)
    assert column(advice, "landed", "guns")[2001] == pytest.approx(100_000)
    assert column(advice, "removals", "guns")[2001] == pytest.approx(125_000)


def test_a_result_takes_changes_to_its_future_alone():
    result = seal_des.run(hunted())
    losses = {"first": 2002, "set.fleets.boats.struck_and_lost.pups": 0.5}
    changes = {"periods.later": losses, "future.pregnancy_factor": 0.5, "future.ice_losses": [0.1]}
    advice = advise(result, changes, plans={"a": 10_000}, solvers=[])
    assert column(advice, "removals")[[2001, 2002]].tolist() == pytest.approx([10_000, 20_000])
    assert column(advice, "mean")[2003] == pytest.approx(1.1 * (1.43e6 * 1.09 - 20_000))
    for key, value in {"mortality.rate": 0.1, "periods.later": losses | {"first": 2000}}.items():
        with pytest.raises(InputError, match="history is already fitted"):
            advise(result, {key: value}, plans={"a": 0})


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ({}, r"advice\.plans\.a: the plan sets no catch"),
        (-5, r"advice\.plans\.a\.catches: -5 is out of range"),
        ([1] * 5, "Set advice.years to 5 or more"),
        ({"rule": {"kind": "constant"}}, r"advice\.plans\.a\.rule\.landings"),
        ({"rule": {"kind": "pbr"}, "then": "no_catch"}, "Keep one"),
        ({"catches": [1], "fleets": {"boat": 1}}, "Did you mean 'boats'"),
        ({"catches": [1], "regions": {"Gulf": 1}}, "boats has no open season in Gulf"),
    ],
)
def test_a_bad_plan_is_refused(plan, message):
    with pytest.raises(InputError, match=message):
        advise(hunted(), plans={"a": plan})


def test_projections_carry_on_from_the_fitted_replicates(fitted, advice):
    totals = advice.replicates("300k")
    np.testing.assert_allclose(totals.loc[2005], fitted.replicates("total").loc[2005])
    assert column(advice, "catch", "300k").loc[:2010].tolist() == [329_829, *[300_000] * 5]
    above = (totals >= advice["n70"]).mean(axis=1)
    assert column(advice, "p_above_n70", "300k").tolist() == above.tolist()
    error = column(advice, "p_above_n70_se", "300k")[2020]
    assert error == pytest.approx((totals.loc[2020] >= advice["n70"]).sem(), rel=1e-3)
    first = advice.decisions.set_index("plan").first_year_under_n70["300k"]
    assert first == (totals.quantile(0.2, axis=1) < advice["n70"]).idxmax()


def test_all_plans_meet_the_same_draws(fitted, advice):
    alone = advise(fitted, plans={"alone": [300_000] * 5}, solvers=[]).replicates("alone")
    pd.testing.assert_frame_equal(alone.loc[:2011], advice.replicates("300k").loc[:2011])


def test_a_solved_catch_meets_its_own_definition(fitted, advice):
    plans = {name: found.catch for name, found in advice.solutions.items()}
    again = advise(fitted, plans={**plans, "more": plans["safe_catch"] + 2000}, solvers=[])
    steady = column(again, "mean", "sustainable_yield")
    replaced = column(again, "mean", "replacement_yield")
    assert steady[2026] == pytest.approx(steady[2016], rel=5e-4)
    assert replaced[2007] == pytest.approx(replaced[2006], rel=1e-4)
    assert column(again, "p_above_n70", "safe_catch").loc[:2016].min() >= 0.8
    assert column(again, "p_above_n70", "more").loc[:2016].min() < 0.8


def test_the_catches_after_a_plan_meet_their_definitions(fitted, advice):
    steady = column(advice, "mean", "350k")
    assert steady[2031] == pytest.approx(steady[2021], rel=5e-4)
    safe = advice.decisions.set_index("plan").safe_catch_after["350k"]
    again = advise(fitted, plans={"a": [350_000] * 5 + [safe]}, solvers=[])
    assert 0.8 <= column(again, "p_above_n70").loc[:2021].min() <= 0.802


def test_the_risk_curve_is_that_of_constant_plans(fitted, advice):
    chances = column(advise(fitted, plans={"a": 400_000}, solvers=[]), "p_above_n50")
    risk = advice.risk_curve.set_index("catch").p_under_n50[400_000]
    assert risk == pytest.approx(1 - chances.loc[:2016].min())


def test_table_6_of_the_2005_paper(fitted):
    loose, tight = (
        advise(fitted, LOGNORMAL | {"advice.lognormal.correlation": r}, solvers=[], workers=1)
        for r in (0.9, 0.99)
    )
    assert loose["n70"] == pytest.approx(4.08e6, rel=0.02)
    medians = loose.decisions["median"].head(5).tolist()
    assert medians[0] == pytest.approx(5.72e6, rel=0.08)
    assert medians[1:] == pytest.approx([5.77e6, 5.65e6, 5.52e6, 5.40e6], rel=0.05)
    published = np.array([4.42e6, 4.14e6, 4.05e6, 3.88e6, 3.75e6])
    assert (loose.decisions.l20.head(5) < published).all()
    assert (published < tight.decisions.l20.head(5)).all()
    assert loose.cv > tight.cv


def test_lognormal_pairs_have_their_means_spreads_and_correlation(fitted):
    pairs = lognormal_pairs(fitted.scenario, fitted.fit, fitted.at_means, range(50_000))
    drawn, central = np.array([pairs.initial_abundance, pairs.mortality]), fitted.at_means.frame()
    means = [central.initial_abundance[0], central.mortality[0]]
    assert drawn.mean(axis=1) == pytest.approx(means, rel=4e-4)
    assert drawn.std(axis=1) / means == pytest.approx([0.013, 0.0243], rel=0.01)
    assert np.corrcoef(np.log(drawn))[0, 1] == pytest.approx(0.9, abs=0.003)


def test_a_fresh_mortality_keeps_the_ages_and_loses_the_pairing(fitted):
    paired, fresh = (
        starting_block(scenario, fitted.fit, fitted.at_means, fitted.year_starts, range(1000))
        for scenario in (fitted.scenario, fitted.scenario.set({"advice.uncertainty": FRESH}))
    )
    np.testing.assert_array_equal(fresh.numbers_at_age(), paired.numbers_at_age())
    own, drawn = paired.parameters.mortality, fresh.parameters.mortality
    # Each tolerance is three standard errors in 1,000 draws.
    assert drawn.mean() == pytest.approx(own.mean(), abs=0.095 * own.std())
    assert drawn.std() == pytest.approx(own.std(), rel=0.067)
    assert abs(np.corrcoef(own, drawn)[0, 1]) < 0.095


def test_the_engines_give_the_same_advice_on_the_annual_calendar():
    scenario = seal_des.load("nwa-2010", {"advice.years": 4}, replicates=6, calendar="annual")
    result = seal_des.run(scenario, workers=1)
    held = seal_des.run(scenario.set(engine="matrix"), hold=result)
    plans = {"B": [300_000, 250_000, 170_000]}
    events, matrix = (
        advise(r, plans=plans, solvers=["safe_catch"], workers=1) for r in (result, held)
    )
    assert (events.present_year, events.first_year) == (2008, 2009)
    pd.testing.assert_frame_equal(events.projections, matrix.projections, rtol=1e-8, atol=1e-3)
    assert events["safe_catch"] == pytest.approx(matrix["safe_catch"], rel=1e-3)


def test_blocks_and_workers_do_not_change_a_replicate():
    changes = {"deterministic": False, "future.overrun": [1, 1.1], "future.ice_losses": [0, 0.3]}
    plans = {"a": 100_000, "rule": {"rule": {"kind": "replacement"}}}
    few, many = (
        advise(hunted(changes | {"replicates": n}), plans=plans, solvers=[], workers=workers)
        for n, workers in ((2010, 1), (4010, 2))
    )
    for name in plans:
        np.testing.assert_allclose(many.replicates(name).iloc[:, :2010], few.replicates(name))
    assert few.replicates("a").iloc[-1].nunique() == 2010


@pytest.mark.slow
def test_the_command_writes_advice_that_its_scenario_repeats(cli, tmp_path):
    options = ("--engine", "matrix", "--replicates", 30, "--workers", 1, "--out", "first")
    status, said, _ = cli("advise", "--catch", "312.5k", "--years", 2, "--plan", "250k", *options)
    assert status == 0
    assert "The sustainable yield" in said
    table = pd.read_csv(tmp_path / "first/advice.csv")
    assert list(table)[:7] == ["plan", "year", "catch", "mean", "median", "l20", "p_above_n70"]
    assert table.query("year == 2007").set_index("plan")["catch"].to_dict() == {
        "250k": 250_000,
        "catch-312500": 312_500,
    }
    page = (tmp_path / "first/report.html").read_text(encoding="utf-8")
    assert "allows 312,500 a year in 2006-2007" in page
    assert cli("advise", "first/scenario.toml", "--workers", 1, "--out", "again")[0] == 0
    for name in ("advice.csv", "decisions.csv", "reference_points.csv", "risk.csv"):
        assert (tmp_path / "again" / name).read_bytes() == (tmp_path / "first" / name).read_bytes()


@pytest.mark.parametrize(
    "options",
    [
        ("--catch", "lots"),
        ("--catch", "-5"),
        ("--catch", "300.000"),
        ("--years", 5),
        ("--plan", "x"),
    ],
)
def test_a_bad_option_is_named(cli, options):
    status, _, error = cli("advise", *options)
    assert status == 2
    assert f"{options[0]} {options[1]}:" in error
