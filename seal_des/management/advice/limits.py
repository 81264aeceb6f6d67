"""The largest quotas that meet the objective, for several catches, chances and horizons."""

from collections.abc import Mapping, Sequence
from typing import Self

import attrs
import numpy as np

from seal_des.arrays import ratio
from seal_des.management.branch import Branch
from seal_des.management.harvest import Harvest
from seal_des.management.reference_points import ReferencePoints
from seal_des.management.solvers import AboveN70
from seal_des.management.verdict import Judge
from seal_des.scenario.settings.advice import Plan


@attrs.frozen
class Limit:
    """The largest quota for one share of older seals, one chance and one horizon."""

    older_share: float
    chance: float
    years: int
    catch: float | None
    p_above_n70: float
    p_under_n30: float
    near_zero: bool
    """Whether the replicates are too few to tell if even a catch of zero gives this chance."""
    note: str


@attrs.frozen(eq=False)
class Limits:
    """The table of largest quotas: its catches and horizons, and its cells once they are solved."""

    harvests: Mapping[float, Harvest]
    """By the share of older seals."""
    generation_time: float
    horizons: tuple[int, int]
    """In years: the one given in years, and the one given in generations."""
    cells: Sequence[Limit] = ()

    @classmethod
    def asked_for(cls, start: Branch, usual: Harvest) -> Self | None:
        scenario, use = start.scenario, start.scenario.advice.limits
        if not (scenario.integrated if use.wanted is None else use.wanted):
            return None
        harvests = {
            share: Harvest.of(scenario, Plan(pup_share=1 - share), "advice.limits.older_shares")
            for share in sorted(use.older_shares)
        }
        generation = use.generation_time or _age_of_mothers(start, usual)
        return cls(harvests, generation, (use.years, max(round(use.generations * generation), 1)))

    def solve(self, start: Branch, levels: ReferencePoints, older_share: float) -> list[Limit]:
        """The cells of one share. The longer horizon goes first, as its runs serve the shorter."""
        use, cells = start.scenario.advice, []
        search = AboveN70(start, self.harvests[older_share], levels)
        for years in sorted(set(self.horizons), reverse=True):
            judged = use.objective.judged_years(years)
            best = search.chance(0.0, judged)
            for chance in sorted(set(use.limits.chances)):
                found = search.round_quota(chance, judged)
                above = search.chance(found.catch or 0.0, judged)
                under = (search.totals(found.catch or 0.0, judged) < levels.n30).mean(axis=1).max()
                near_zero = Judge.of(start.scenario, chance).verdict(best) == "too_close"
                answer = (found.catch, above, float(under), near_zero, found.why_not)
                cells.append(Limit(older_share, chance, years, *answer))
        return sorted(cells, key=lambda cell: cell.years)


def _age_of_mothers(start: Branch, harvest: Harvest) -> float:
    """The mean age of the mothers of this year's pups. The oldest class counts at its first age."""
    ((*_, births),) = start.steady(harvest, 0.0, 1, "mothers").entries("mothers")
    return float(ratio(np.arange(1, len(births) + 1) @ births, births.sum()))
