"""Density dependence: rates that answer to the size of the population."""

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints, columns
from seal_des.scenario.model import Scenario

MEMORY = 20
"""The years of past totals that a feedback can look back on."""


@attrs.frozen(eq=False)
class Past:
    """Totals at the start of this year and of earlier ones, by replicate.

    A lag of 0 is this year. Beyond the earliest year known, that year holds.
    """

    totals: tuple[Floats, ...] = ()
    """Latest last. Each is shaped (2, replicate): the 1+ total and the yearlings."""

    def one_plus(self, lag: int = 0) -> Floats:
        return np.asarray(self._at(lag)[0])

    def two_plus(self, lag: int = 0) -> Floats:
        return np.asarray(self._at(lag)[0] - self._at(lag)[1])

    def then(self, totals: Floats) -> "Past":
        return Past((*self.totals[-MEMORY:], totals))

    def select(self, replicates: Ints) -> "Past":
        return Past(tuple(columns(totals, replicates) for totals in self.totals))

    def _at(self, lag: int) -> Floats:
        if not 0 <= lag <= MEMORY:
            raise ValueError(f"A lag must be from 0 to {MEMORY} years.")
        return self.totals[max(len(self.totals) - 1 - lag, 0)]


class Feedback:
    """Density dependence. Override either method, and pass an instance to ``Scenario.add``."""

    def pregnancy(self, rates: Floats, past: Past) -> Floats:
        """Pups per female this year, shaped like ``rates``: (age from 0, replicate)."""
        return rates

    def pup_mortality(self, mortality: Floats, escapement: Floats) -> Floats:
        """The pups' natural mortality for the year, given how many escaped the ice and the hunt."""
        return mortality


def feedbacks_of(settings: Scenario) -> tuple[Feedback, ...]:
    return tuple(addition for addition in settings.additions if isinstance(addition, Feedback))
