"""Potential Biological Removal as advice: what it allows, and what is left for the managed hunt."""

from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats
from seal_des.management.branch import Branch
from seal_des.management.estimate import Estimate
from seal_des.management.future import Future
from seal_des.management.harvest import Harvest
from seal_des.management.pbr import pbr
from seal_des.summaries import variation


@attrs.frozen
class Allowance:
    """PBR counts every seal that people kill, so the managed hunt gets only part of it."""

    abundance: float
    cv: float
    pbr: float
    others: float
    """Seals killed outside the plan in its first year, struck and lost included."""
    quota: float
    """The landings whose kill, with losses and the mean overrun, uses up what is left."""

    @classmethod
    def of(cls, start: Branch, harvest: Harvest, totals: Floats) -> Self:
        """From the replicates' latest totals."""
        use, abundance = start.scenario.advice.pbr, float(totals.mean())
        cv = variation(totals) if use.cv is None else use.cv
        removals = float(pbr(abundance, cv, use.rmax, use.recovery))
        others = start.steady(harvest, 0.0, 1, "removals")["removals"].mean()
        expected = Future(harvest.scenario)
        estimates = (Estimate(block.smoothed(), expected, abundance, cv) for block in start.blocks)
        quotas = [estimate.quota_within(removals) for estimate in estimates]
        return cls(abundance, cv, removals, float(others), float(np.concatenate(quotas).mean()))

    @property
    def left(self) -> float:
        """The seals that the managed hunt may kill. Below zero, the others alone exceed PBR."""
        return self.pbr - self.others
