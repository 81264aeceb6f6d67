"""Potential Biological Removal as advice: what it allows, and what is left for the managed hunt."""

from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats
from seal_des.management.advice.harvest import Harvest
from seal_des.management.advice.projection import Projection
from seal_des.management.advice.uncertainty import variation
from seal_des.management.pbr import pbr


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
    def of(cls, start: Projection, harvest: Harvest, totals: Floats) -> Self:
        """From the replicates' latest totals."""
        use, abundance = start.scenario.advice.pbr, float(totals.mean())
        cv = variation(totals) if use.cv is None else use.cv
        removals = float(pbr(abundance, cv, use.rmax, use.recovery))
        others = start.through([0.0], harvest, books=True).booked("removals")[-1]
        quotas = [e.quota_within(removals) for e in start.estimates(harvest, abundance, cv)]
        return cls(abundance, cv, removals, float(others), float(np.concatenate(quotas).mean()))

    @property
    def left(self) -> float:
        """The seals that the managed hunt may kill. Below zero, the others alone exceed PBR."""
        return self.pbr - self.others
