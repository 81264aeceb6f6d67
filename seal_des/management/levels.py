"""The size of which the reference levels are shares: carrying capacity, or else Nmax."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, Self

import attrs
import numpy as np

from seal_des.arrays import Floats
from seal_des.conditions.feedbacks import fits_density
from seal_des.engines.result import Result
from seal_des.errors import InputError
from seal_des.management.branch import Branch
from seal_des.management.capacity import carrying_capacity, has_ceiling, unchanging
from seal_des.management.reference_points import ReferencePoints
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.future import FutureSettings
from seal_des.summaries import interval

_RECENT, _EARLIER = 20, 30


@attrs.frozen(eq=False)
class Capacity:
    """Carrying capacity under the conditions of some past years."""

    years: tuple[int, int] | None
    """The first and last of them. Only an integrated fit has conditions that differ by year."""
    draws: Floats
    """By replicate."""
    future: FutureSettings
    """How those years are drawn: in what runs, and with their own year effects or new ones."""

    @classmethod
    def of(cls, start: Branch, years: tuple[int, int] | None, drawn: Mapping[str, Any]) -> Self:
        """``drawn`` has any changes to the scenario's way of drawing the years."""
        scenario = unchanging(start.scenario, years)
        future = attrs.evolve(scenario.future, **drawn)
        settled = start.facing(attrs.evolve(scenario, future=future))
        draws = np.concatenate([*map(carrying_capacity, settled.blocks, settled.futures)])
        return cls(years, draws, future)

    @property
    def median(self) -> float:
        return float(np.median(self.draws))

    @property
    def interval(self) -> tuple[float, float]:
        """The 95% interval."""
        low, high = interval(self.draws)
        return float(low), float(high)


@attrs.frozen(eq=False)
class Reference:
    """The levels by which plans are judged, and the estimates behind them."""

    levels: ReferencePoints
    capacities: Mapping[str, Capacity]
    """``k`` under recent conditions, if the levels or solvers call for it. Any others are for
    comparison: ``k_earlier``, and whichever of ``k_new_effects`` and ``k_repeated_effects`` draws
    the year effects in the way that ``k`` does not."""

    @classmethod
    def of(cls, result: Result, start: Branch) -> Self:
        scenario, use = start.scenario, start.scenario.advice
        nmax = use.nmax or float(result.replicates("total").to_numpy().mean(axis=1).max())
        from_k, capacities = _from_k(scenario), {}
        if (fits_density(scenario) and use.solvers) or (from_k and not use.k):
            capacities = {"k": Capacity.of(start, *_ways(scenario)["k"])}
        k = (use.k or capacities["k"].median) if from_k else None
        return cls(ReferencePoints(nmax, k), capacities)

    def comparisons(self, start: Branch) -> dict[str, Callable[[], Capacity]]:
        """The work of finding each other K, which takes a projection of a century."""
        ways = _ways(start.scenario) if self.capacities else {}
        return {name: partial(Capacity.of, start, *ways[name]) for name in ways if name != "k"}


def check_levels(scenario: Scenario) -> None:
    """Refuse settings that can give no levels, before any work is done."""
    if _from_k(scenario) and not scenario.advice.k and not has_ceiling(scenario):
        raise InputError(
            "advice.levels_from: this model has no density dependence, and so no carrying "
            'capacity. Set it to "nmax", or give advice.k.'
        )
    _ways(scenario)


def _from_k(scenario: Scenario) -> bool:
    use = scenario.advice
    if use.levels_from != "auto":
        return use.levels_from == "k"
    return bool(use.k) or (fits_density(scenario) and not use.nmax)


def _ways(scenario: Scenario) -> dict[str, tuple[tuple[int, int] | None, dict[str, Any]]]:
    """The past years of each K, and how they are drawn. A short history has no earlier K."""
    if not scenario.integrated:
        return {"k": (None, {})}
    use, first, last = scenario.advice.capacity, scenario.years.first, scenario.modelled_years[-1]
    for key, given in attrs.asdict(use).items():
        if given and not first <= given[0] <= given[1] <= last:
            raise InputError(
                f"advice.capacity.{key}: give two years from {first} to {last}, the earlier first."
            )
    recent = use.recent_years or (max(last - _RECENT + 1, first), last)
    earlier = use.earlier_years or (max(recent[0] - _EARLIER, first), recent[0] - 1)
    ways: dict[str, tuple[tuple[int, int] | None, dict[str, Any]]] = {"k": (recent, {})}
    if earlier[0] <= earlier[1]:
        ways["k_earlier"] = (earlier, {})
    if scenario.can_draw_year_effects:
        other = "new" if scenario.future.year_effects == "repeated" else "repeated"
        ways[f"k_{other}_effects"] = (recent, {"year_effects": other})
    return ways
