"""Whether a share of the replicates meets an objective, or they are too few to tell."""

from bisect import bisect_left
from typing import Literal

import attrs
from scipy.special import betaincinv

from seal_des.scenario.model import Scenario

Verdict = Literal["meets", "misses", "too_close"]
_TAIL = 0.025


@attrs.frozen
class Judge:
    """Holds the share of some replicates that pass against the chance that is wanted."""

    wanted: float
    replicates: int
    drawn: bool = True
    """A run with no draws has no sampling error."""

    @classmethod
    def of(cls, scenario: Scenario, wanted: float | None = None) -> "Judge":
        """By the scenario's objective, unless another chance is wanted."""
        chance = wanted or scenario.advice.objective.chance
        return cls(chance, scenario.replicate_count, not scenario.deterministic)

    def interval(self, share: float) -> tuple[float, float]:
        """The exact (Clopper-Pearson) 95% interval of the chance that a share estimates."""
        passed = round(share * self.replicates)
        failed = self.replicates - passed
        if not self.drawn:
            return share, share
        lower = float(betaincinv(passed, failed + 1, _TAIL)) if passed else 0.0
        return lower, float(betaincinv(passed + 1, failed, 1 - _TAIL)) if failed else 1.0

    def verdict(self, share: float) -> Verdict:
        """It is too close to tell if that interval holds the chance wanted."""
        lower, upper = self.interval(share)
        return "meets" if lower >= self.wanted else "misses" if upper < self.wanted else "too_close"

    def fewest_for(self, *verdicts: Verdict) -> int:
        """The fewest replicates that must pass to get one of these. It may be more than all."""
        counts, whole = range(self.replicates + 1), self.replicates
        return bisect_left(counts, True, key=lambda count: self.verdict(count / whole) in verdicts)
