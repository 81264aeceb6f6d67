"""The constant catches that meet some aim, such as the sustainable yield, from any year."""

import math
from collections.abc import Callable

import attrs
import numpy as np

from seal_des.arrays import Floats, ratio
from seal_des.engines.record import FOR_SHORTFALL, Shortfall
from seal_des.language import Message
from seal_des.management.branch import Branch
from seal_des.management.harvest import Harvest
from seal_des.management.quotas import Quotas
from seal_des.management.reference_points import ReferencePoints
from seal_des.management.search import FIRST_GUESS, largest_catch
from seal_des.management.verdict import Judge
from seal_des.summaries import statistic

UNBOUNDED = Message("no catch is too large, up to one as large as the 1+ population")
NONE_MEETS = Message("the objective is missed even with no managed catch")
_STEPS = 5000  # Round quotas are multiples of about this part of K or Nmax.


@attrs.frozen
class Solution:
    """A quota in seals landed each year, or else the reason why there is none."""

    catch: float | None
    why_not: str = ""
    shortfall: Shortfall = Shortfall()
    """What could not be taken under that catch."""
    best_chance: float | None = None
    """Where no catch meets the objective: the chance of being above N70 with none."""
    monte_carlo_range: tuple[float | None, float] | None = None
    """The largest quota that clearly meets the objective, if any does, and the least that clearly
    misses it, which may be infinite. Between them the replicates are too few to tell."""

    @property
    def shortfall_share(self) -> float:
        return self.shortfall.share


def sustainable_yield(start: Branch, harvest: Harvest) -> Solution:
    """The catch at which the total is the same ten and twenty years on."""
    return _level(start, harvest, *start.scenario.advice.sustainable_yield.years)


def replacement_yield(start: Branch, harvest: Harvest) -> Solution:
    """The catch that leaves next year's total the same as this year's."""
    return _level(start, harvest, 0, 1)


def equilibrium_catch(start: Branch, harvest: Harvest, years: int) -> Solution:
    """The catch that leaves the 1+ total the same so many years on."""

    def growth(catch: float) -> float:
        return start.follow(Quotas.steady(harvest, catch), years).one_plus - start.one_plus

    failing = Message(
        "the 1+ total falls from {first} to {last}", first=start.year, last=start.year + years
    )
    return _solved(growth, start, harvest, years, failing)


def risks(start: Branch, harvest: Harvest, levels: ReferencePoints, catch: float) -> Floats:
    """The chance of being under N70, N50 and N30, in the worst year that the objective judges."""
    objective = start.scenario.advice.objective
    totals = start.totals(harvest, catch, objective.horizon)
    judged = totals[objective.judged_years(objective.horizon)]
    return np.array([(judged < level).mean(axis=1).max() for level in levels.levels.values()])


@attrs.frozen(eq=False)
class AboveN70:
    """Finds the quotas that keep the total above N70, and reuses the projections it has made."""

    start: Branch
    harvest: Harvest
    levels: ReferencePoints
    _totals: dict[float, Floats] = attrs.field(factory=dict, init=False)

    def safe_catch(self, *, with_range: bool = False) -> Solution:
        """The largest catch that gives the objective's chance."""
        objective = self.start.scenario.advice.objective
        judged, needed = objective.judged_years(objective.horizon), self._needed(objective.chance)
        failing = Message(
            "the chance of being above N70 is under {chance:g}%", chance=100 * objective.chance
        )
        found = _solved(
            lambda catch: self._margin(self.totals(catch, judged), needed),
            *(self.start, self.harvest, objective.horizon, failing),
        )
        if found.catch is None and found.why_not != UNBOUNDED:
            found = attrs.evolve(found, best_chance=self.chance(0.0, judged))
        return self._with_range(found, judged) if with_range else found

    def lasting_catch(self) -> Solution:
        """The largest round quota that meets the objective to the last year projected."""
        use = self.start.scenario.advice
        judged = use.objective.judged_years(use.horizon, use.years)
        return self._with_range(self.round_quota(use.objective.chance, judged), judged)

    def round_quota(self, chance: float, judged: slice) -> Solution:
        """The largest round quota that gives this chance in each judged year."""
        quota = self._round_quota(self._needed(chance), judged)
        if quota is None or quota == math.inf:
            return Solution(None, NONE_MEETS if quota is None else UNBOUNDED)
        return Solution(quota)

    def chance(self, catch: float, judged: slice) -> float:
        """Of being above N70 in the worst of the judged years."""
        return float((self.totals(catch, judged) >= self.levels.n70).mean(axis=1).min())

    def totals(self, catch: float, judged: slice) -> Floats:
        """In the judged years, under a constant quota: shaped (year, replicate)."""
        if len(self._totals.get(catch, ())) < judged.stop:
            self._totals[catch] = self.start.totals(self.harvest, catch, judged.stop - 1)
        return self._totals[catch][judged]

    @property
    def _step(self) -> float:
        return round_down(float(self.levels.size) / _STEPS)

    def _needed(self, chance: float) -> int:
        """The replicates that must pass. It is rounded up, and can leave one to spare."""
        count = self.start.scenario.replicate_count
        return count - math.floor(round(1 - chance, 12) * (count - 1))

    def _margin(self, totals: Floats, needed: int) -> float:
        """How far above N70 so many replicates are, in the worst year."""
        place = totals.shape[1] - needed
        return float(np.partition(totals, place)[:, place].min() - self.levels.n70)

    def _with_range(self, found: Solution, judged: slice) -> Solution:
        judge = Judge.of(self.start.scenario)
        if not judge.drawn or found.why_not == UNBOUNDED:
            return found
        clear, possible = judge.fewest_for("meets"), judge.fewest_for("meets", "too_close")
        low = self._round_quota(clear, judged) if found.catch is not None else None
        high = self._round_quota(possible, judged)
        return attrs.evolve(
            found, monte_carlo_range=(low, 0.0 if high is None else high + self._step)
        )

    def _round_quota(self, needed: int, judged: slice) -> float | None:
        """A quota that has been projected and passed, where one step more has failed.

        Each one that is tried is the answer for totals interpolated among those tried before.
        """

        def passes(steps: int) -> bool:
            return self._margin(self.totals(steps * self._step, judged), needed) >= 0

        def margin(catch: float) -> float:
            return self._margin(self._interpolated(catch, judged), needed)

        if not 0 < needed <= self.start.scenario.replicate_count:
            return None if needed else math.inf
        if not passes(0):
            return None
        most = math.ceil(max(self.start.one_plus, 1.0) / self._step)
        low, high = 0, most + 1
        while high > low + 1:
            guess = FIRST_GUESS * most * self._step
            if len(self._tried(judged)) > 1:
                guess = largest_catch(margin, most * self._step) or 0.0
            steps = int(np.clip(guess / self._step, low + 1, high - 1))
            low, high = (steps, high) if passes(steps) else (low, steps)
        return math.inf if low == most else low * self._step

    def _tried(self, judged: slice) -> list[float]:
        return sorted(catch for catch, totals in self._totals.items() if len(totals) >= judged.stop)

    def _interpolated(self, catch: float, judged: slice) -> Floats:
        """On the parabola through the totals of the three nearest quotas that have been tried.

        With only two, it is the line through them.
        """
        near = sorted(self._tried(judged), key=lambda tried: abs(tried - catch))[:3]
        weights = [math.prod((catch - b) / (a - b) for b in near if b != a) for a in near]
        return np.tensordot(weights, [self.totals(tried, judged) for tried in near], axes=1)


def round_down(most: float) -> float:
    """The largest of 1, 2, 5, 10, 20, 50 and so on that is no more than this, or else 1."""
    most = max(most, 1.0)
    power = 10.0 ** math.floor(math.log10(most))
    return max(size * power for size in (1, 2, 5) if size * power <= most)


def _level(start: Branch, harvest: Harvest, earlier: int, later: int) -> Solution:
    name = start.scenario.advice.sustainable_yield.statistic

    def growth(catch: float) -> float:
        before, after = statistic(start.totals(harvest, catch, later)[[earlier, later]], name)
        return float(ratio(after, before)) - 1

    failing = Message(
        "the {statistic} total falls from {first} to {last}",
        statistic=Message(name),
        first=start.year + earlier,
        last=start.year + later,
    )
    return _solved(growth, start, harvest, later, failing)


def _solved(
    margin: Callable[[float], float], start: Branch, harvest: Harvest, years: int, failing: str
) -> Solution:
    catch = largest_catch(margin, max(start.one_plus, 1.0))
    if catch is None:
        return Solution(None, Message("{failing} even with no managed catch", failing=failing))
    if catch == math.inf:
        return Solution(None, UNBOUNDED)
    return Solution(catch, shortfall=start.steady(harvest, catch, years, *FOR_SHORTFALL).shortfall)
