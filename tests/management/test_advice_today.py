"""Advice from an integrated fit: carrying capacity, its levels, and the largest quotas."""

import numpy as np
import pytest
from scipy.special import logit
from worlds import fleet, parameters_of, plain

import seal_des
from seal_des import InputError, advise
from seal_des.engines.replicates import at_last_year
from seal_des.management.capacity import carrying_capacity
from seal_des.management.future import Future

CLOSED = {"plans": {"closed": 0}, "solvers": []}


@pytest.fixture(scope="module")
def fitted():
    return seal_des.run(seal_des.load("nwa-2022", engine="matrix", replicates=100), workers=1)


@pytest.fixture(scope="module")
def advice(fitted):
    return advise(fitted, plans={"a": 100_000}, solvers=["safe_catch"], workers=1)


@pytest.mark.parametrize("engine", ["matrix", "events"])
def test_carrying_capacity_is_where_births_balance_deaths(engine):
    hunt = {"fleets.boats": fleet(landings={"one_plus": 20_000}), "mortality.pup_multiplier": 1}
    scenario = plain(hunt, engine=engine, calendar="annual")
    strengths = np.array([2.0, 4.0])
    parameters = parameters_of(np.full(2, 1e6), np.full(2, 0.1))
    seals = at_last_year(scenario, parameters.replaced(pregnancy_density=strengths), range(2))
    streams = scenario.streams(range(2))
    k = carrying_capacity(seals, Future(scenario, streams))
    # N = (N + pups) exp(-m), and pups = N x pregnancy / 2, with logit(pregnancy) linear in N.
    pups_each = np.exp(0.1) - 1
    crowding = (logit(0.4) - logit(2 * pups_each)) / strengths
    one_plus = scenario.population.usual_size * (1 + crowding)
    assert k == pytest.approx(one_plus * (1 + pups_each), rel=1e-3)


def test_the_levels_come_from_k_unless_a_setting_says_otherwise(fitted, advice):
    assert (advice.levels_from, advice.has_ceiling) == ("k", True)
    assert advice["n70"] == pytest.approx(0.7 * advice["k"])
    assert advice["k_q025"] < advice["k"] < advice["k_q975"]
    assert advice["k"] < advice["k_earlier"]
    by_nmax = advise(fitted, {"advice.levels_from": "nmax"}, **CLOSED)
    largest = fitted.replicates("total").mean(axis=1).max()
    assert by_nmax["n30"] == pytest.approx(0.3 * largest)
    assert "70% of the largest population seen" in seal_des.summary(by_nmax)
    given = advise(fitted, {"advice.k": 6.9e6}, **CLOSED)
    assert given["n70"] == pytest.approx(4.83e6)
    assert not given.reference.capacities
    assert "4.83 million" in seal_des.summary(given)


def test_our_k_is_inside_the_interval_that_dfo_published(advice):
    assert 5.27e6 < advice["k"] < 8.48e6
    assert "DFO (2025) puts the precautionary level at 4.80 million" in seal_des.summary(advice)


def test_the_chance_of_each_zone_is_that_of_the_fitted_totals(fitted, advice):
    shares = fitted.replicates("total").loc[2022] / advice["k"]
    counts, _ = np.histogram(shares, [0, 0.3, 0.5, 0.7, np.inf])
    assert advice.zones["chance"].tolist() == pytest.approx(counts[::-1] / 100)


@pytest.mark.parametrize(
    "poorer",
    [
        {"future.like_years": [2009, 2012]},
        {"future.pregnancy_factor": 0.8},
        {
            "periods.dates": {
                "first": 2023,
                "set.ice": {"model": "dates", "dates.trend": {"Gulf": -10, "Front": -10}},
            }
        },
    ],
)
def test_a_poorer_future_lowers_the_population_and_not_the_levels(fitted, advice, poorer):
    worse = advise(fitted, poorer, plans={"a": 100_000}, solvers=[])
    assert worse["n70"] == pytest.approx(advice["n70"])
    assert worse.replicates("a").iloc[-1].median() < 0.9 * advice.replicates("a").iloc[-1].median()


def test_each_largest_quota_passes_and_a_thousand_more_fails(fitted, advice):
    table = advice.catch_limits
    assert len(table) == 18
    assert 0 < table["catch"].count() < 18
    for cell in table.itertuples():
        none = np.isnan(cell.catch)
        catches = {"more": 0} if none else {"at": cell.catch, "more": cell.catch + 1000}
        share = 1 - cell.older_share
        plans = {name: {"catches": [catch], "pup_share": share} for name, catch in catches.items()}
        again = advise(fitted, {"advice.years": cell.years}, plans=plans, solvers=[])
        above = {n: (again.replicates(n).iloc[-1] >= advice["n70"]).mean() for n in catches}
        # A solved quota has one replicate to spare.
        assert above["more"] <= cell.chance
        assert none or above["at"] == cell.p_above_n70 > cell.chance


def test_the_largest_quotas_of_seals_whose_future_is_known():
    # Deathless seals that bear 0.2 pups each: n years on there are 1.2^n N - C (1.2^n - 1) / 0.2.
    changes = {
        "fleets.boats": fleet(),
        "future.fleets": {"boats": 1},
        "advice": {"k": 1e6, "objective.judged": "last_year"},
        "advice.limits": {"wanted": True, "older_shares": [1], "chances": [0.8], "years": 3},
        "advice.limits.generation_time": 4,
    }
    advice = advise(plain(changes, engine="matrix"), plans={"a": 0}, solvers=["safe_catch"])
    growth = 1.2 ** np.array([3, 6])
    exact = (1.2e6 * growth - 0.7e6 / 1.2) * 0.2 / (growth - 1)
    assert advice.catch_limits["years"].tolist() == [3, 6]
    assert advice.catch_limits["catch"].tolist() == (exact // 200 * 200).tolist()


def test_a_generation_is_the_mean_age_of_the_mothers():
    changes = {
        "pregnancy.rates": [0, 0, 0, 0, 0.5, 0.5, 0],
        "fleets.boats": fleet(),
        "future.fleets": {"boats": 1},
        "advice.limits": {"wanted": True, "older_shares": [1], "chances": [0.8]},
    }
    scenario = plain(changes, engine="matrix")
    advice = advise(scenario, plans={"a": 0}, solvers=["safe_catch"])
    ages = advice.result.numbers_at_age.query("year == 2001").groupby("age")["number"].sum()
    assert advice.limits.generation_time == pytest.approx(np.average([5, 6], weights=ages[[5, 6]]))


def test_projected_births_and_deaths_account_for_the_total(advice):
    total = advice.replicates("a").mean(axis=1)
    born = advice.pups.pivot(index="year", columns="region", values="mean")
    dead = advice.deaths.groupby("year")["mean"].sum()
    np.testing.assert_allclose(born["Gulf"] + born["Front"], born["all"])
    np.testing.assert_allclose(advice.herds.groupby("year")["mean"].sum(), total)
    np.testing.assert_allclose((total - dead).iloc[:-1], (total - born["all"]).iloc[1:])


def test_settings_that_can_give_no_levels_are_refused(fitted):
    with pytest.raises(InputError, match="no density dependence, and so no carrying capacity"):
        advise(seal_des.load("nwa-2005", {"advice.levels_from": "k"}))
    with pytest.raises(InputError, match="recent_years: give two years from 1952 to 2022"):
        advise(fitted, {"advice.capacity.recent_years": [2000, 2030]})
    with pytest.raises(InputError, match='Set it to "paired"'):
        advise(fitted, {"advice.uncertainty": "lognormal"})


def test_yield_curves_add_no_feedbacks_to_those_that_were_fitted():
    changes = {"yields.points": 5, "yields.years": 20}
    curves = seal_des.yield_curves(
        seal_des.load("nwa-2022", changes, engine="matrix", replicates=2)
    )
    assert list(curves.sets) == ["own"]
    assert "counted twice" not in seal_des.summary(curves)
