"""Harvest rules, on a population whose answers can be worked out by hand."""

import numpy as np
import pytest
from worlds import fleet, parameters_of, plain

from seal_des.engines.matrix.simulation import MatrixSimulation
from seal_des.management import rules
from seal_des.management.estimate import Estimate
from seal_des.management.future import Future
from seal_des.scenario.settings.rules import RuleSettings


def estimate(one_plus=(1e6,), highest=0.0, cv=0.0, mortality=0.0, changes=None, reference=None):
    """Each seal of 1+ bears 0.2 pups a year, and the managed catch is all pups."""
    future = {"fleets": {"sealers": 1}, "pup_share": 1.0}
    scenario = plain({"fleets.sealers": fleet(), "future": future}, engine="matrix")
    scenario = scenario.set({"mortality.pup_multiplier": 0, **(changes or {})})
    parameters = parameters_of(np.array(one_plus), np.full(len(one_plus), mortality))
    model, outlook = MatrixSimulation(scenario, parameters), Future(scenario)
    return Estimate(model, outlook, highest, cv, reference=reference)


def test_replacement_yield_is_births_less_deaths():
    seals = np.array([1e6, 3e6])
    quota = rules.replacement_yield(estimate(seals, mortality=0.1))
    assert quota == pytest.approx(seals * (0.2 - (1 - np.exp(-0.1))), rel=1e-4)


def test_replacement_yield_is_nothing_in_a_population_that_falls_unhunted():
    assert rules.replacement_yield(estimate(mortality=0.3)) == 0


def test_pbr_counts_other_catches_and_the_hunts_own_losses():
    others = {
        "fleets.sealers.struck_and_lost.pups": 0.2,
        "fleets.nets": fleet(landings={"pups": 53_923}),
    }
    quota = rules.potential_removal(estimate([5e6 / 1.2, 1e5], cv=0.2, changes=others))
    assert quota == pytest.approx([0.8 * 200_000, 0], rel=1e-3)


@pytest.mark.parametrize("depletion", [1.0, 0.6])
def test_the_tiers_bring_l20_to_n70_at_the_horizon(depletion):
    seen = estimate(highest=1.2e6 / depletion, cv=0.1, mortality=0.1)
    quota = rules.canadian_tiers(seen, horizon=5)
    one_plus = 1e6
    for _ in range(5):
        one_plus = one_plus * (np.exp(-0.1) + 0.2) - quota[0]
    l20 = 1.2 * one_plus / np.exp(0.842 * np.sqrt(np.log(1.01)))
    assert l20 == pytest.approx(0.7 * 1.2e6 / depletion, rel=1e-4)


def test_the_tiers_leave_a_remnant_under_n50_and_nothing_under_n30():
    seen = estimate([0.49e6, 0.31e6, 0.29e6], highest=1.2e6)
    assert rules.canadian_tiers(seen, remnant=500).tolist() == [500, 500, 0]


GROWTH = np.exp(-0.1) + 0.2


def quota_that_leaves(total, years, one_plus=1e6):
    """From the sum of a geometric series. The total is 1.2 times the 1+ seals."""
    return (one_plus * GROWTH**years - total / 1.2) * (GROWTH - 1) / (GROWTH**years - 1)


def test_a_fixed_reference_size_sets_the_levels_even_under_the_present_total():
    sizes = np.array([1.4e6, 1.6e6])
    seen = estimate([1e6, 1e6], highest=5e6, mortality=0.1, reference=sizes)
    quota = rules.canadian_tiers(seen, horizon=5)
    assert quota == pytest.approx(quota_that_leaves(0.7 * sizes, 5), rel=1e-4)


def test_rebuilding_reaches_n70_in_its_year_and_closes_under_n30():
    seen = estimate([1e6] * 3, mortality=0.1, reference=np.array([1.5e6, 3e6, 4.1e6]))
    # The estimate is of 2000, and the record ends in 2001.
    expected = [quota_that_leaves(1.05e6, 5), quota_that_leaves(2.1e6, 12), 0]
    assert rules.rebuilding(seen, horizon=5, rebuild_years=11) == pytest.approx(expected, rel=1e-4)


def test_rebuilding_allows_nothing_if_the_stock_cannot_rebuild_in_time():
    seen = estimate(mortality=0.1, reference=3e6)
    assert rules.rebuilding(seen, horizon=2, rebuild_years=3) == 0


def test_the_year_of_rebuilding_does_not_recede():
    first = estimate(mortality=0.1, reference=3e6)
    quota, model, outlook = rules.rebuilding(first, 5, 12), first._model.copy(), first._future
    for year in range(first.year, first.year + 4):
        model.advance(outlook.in_year(year).under(quota))
    later = Estimate(model, outlook, 0.0, 0.0, reference=3e6)
    assert rules.rebuilding(later, 5, 12) == pytest.approx(quota, rel=1e-4)


def test_a_limit_on_change_binds_both_ways_but_not_a_closed_hunt():
    limited = RuleSettings(kind="pbr", change_limit=0.1)
    quota = rules.yearly_quota(limited, np.array([0, 105, 500, 500]), np.array([100, 100, 100, 0]))
    assert quota == pytest.approx([90, 105, 110, 500])


def test_a_phase_out_takes_a_fifth_a_year_whatever_the_limit():
    settings = RuleSettings(kind="pbr", change_limit=0.05, phase_out_after=5)
    quotas = [rules.yearly_quota(settings, np.array(100.0), 100.0, age) for age in range(5, 12)]
    assert quotas == pytest.approx([100, 80, 60, 40, 20, 0, 0])
