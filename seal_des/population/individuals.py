"""Single seals, held as arrays, and the record of what befalls them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seal_des.arrays import Bools, Floats, Ints
from seal_des.compiled import kernel

NOWHERE = -1
"""The cell of a seal that is dead, or not yet followed."""

_ALMOST_ONE = 1 - 2.0**-53


class LifeEvent(NamedTuple):
    """One thing that befell some seals in one year. Each array has a value for each of them."""

    event: str
    cause: str
    fleet: str
    year: int
    day: Floats
    seals: Ints
    region: NDArray[np.int16]


class Individuals:
    """So many seals in each replicate. Seal ``i`` of replicate ``r`` has index ``r * count + i``.

    A seal has one uniform ``draw`` a year, between 0 and 1. It meets a chance if its draw
    is below it. Either way, the part of the range that the draw fell in is then stretched to the
    whole, which leaves a uniform draw that is independent of what has happened. So a seal's life
    depends neither on the other seals nor on how finely the year is cut into steps.
    """

    def __init__(self, replicates: int, count: int) -> None:
        self.count = count
        self.cell = np.full(replicates * count, NOWHERE, dtype=np.intp)
        self.draw = np.zeros(replicates * count)
        self.has_whelped = np.zeros(replicates * count, dtype=bool)
        self.life_events: list[LifeEvent] = []

    @property
    def alive(self) -> Bools:
        return np.asarray(self.cell != NOWHERE)

    def open_year(self, generators: Sequence[np.random.Generator]) -> None:
        self.draw = np.concatenate([generator.random(self.count) for generator in generators])
        self.has_whelped[:] = False

    def meet(self, chances: Floats) -> Ints:
        """The seals that meet a chance, which is shaped (cell, replicate)."""
        return np.flatnonzero(_meet(self.cell, self.draw, np.ascontiguousarray(chances.T)))

    def relocate(self, cells: Ints) -> None:
        """Move every living seal to the cell that is given for its own."""
        self.cell = np.append(cells, NOWHERE)[self.cell]


@kernel
def _meet(cell: Ints, draw: Floats, chances: Floats) -> Bools:
    met, count = np.zeros(len(cell), dtype=np.bool_), len(cell) // len(chances)
    for replicate in range(len(chances)):
        by_cell = chances[replicate]
        for seal in range(replicate * count, (replicate + 1) * count):
            chance = 0.0 if cell[seal] == NOWHERE else by_cell[cell[seal]]
            if chance > 0:
                if draw[seal] < chance:
                    met[seal], stretched = True, draw[seal] / chance
                else:
                    stretched = (draw[seal] - chance) / (1 - chance)
                draw[seal] = min(stretched, _ALMOST_ONE)
    return met
