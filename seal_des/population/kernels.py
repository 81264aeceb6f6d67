"""The loops under ``Population``.

``rows`` is shaped (cell, replicate). A cell that is not ``occupied`` is empty in every
replicate, and is passed over. An empty ``tally`` means that nothing is to be booked.
"""

import numpy as np

from seal_des.arrays import Bools, Floats, Ints
from seal_des.compiled import kernel


@kernel
def gather(
    rows: Floats, occupied: Bools, cells: Ints, share: Floats, bins: Ints, bin_count: int
) -> Floats:
    """The seals within reach, by bin."""
    found = np.zeros((bin_count, rows.shape[1]))
    for i, cell in enumerate(cells):
        if occupied[cell]:
            bin_, within = bins[i], share[i]
            for r in range(rows.shape[1]):
                found[bin_, r] += within * rows[cell, r]
    return found


@kernel
def expect(
    rows: Floats, occupied: Bools, cells: Ints, age: Ints, bins: Ints, rates: Floats, born: Floats
) -> None:
    """Add to each bin its females times their rate. The last rate holds for older females."""
    for cell in cells:
        if occupied[cell]:
            females, total = rows[cell], born[bins[cell]]
            rate = rates[min(age[cell], len(rates) - 1)]
            for r in range(len(females)):
                total[r] += females[r] * rate[r]


@kernel
def bear(rows: Floats, occupied: Bools, cells: Ints, born: Floats) -> None:
    """Divide the pups born in each region between its two cells, one for each sex."""
    for region, pups in enumerate(born):
        if pups.any():
            for cell in cells[region]:
                occupied[cell] = True
                for r in range(len(pups)):
                    rows[cell, r] += pups[r] / 2


@kernel
def decay(
    rows: Floats, occupied: Bools, kind: Ints, survival: Floats, account: Ints, tally: Floats
) -> None:
    """Leave in each cell the share that survives, if its kind has a row in ``survival``."""
    for cell in range(len(rows)):
        if occupied[cell] and kind[cell] < len(survival):
            seals, alive = rows[cell], survival[kind[cell]]
            if len(tally):
                booked = tally[account[cell]]
                for r in range(len(seals)):
                    booked[r] += seals[r] * (1.0 - alive[r])
                    seals[r] *= alive[r]
            else:
                for r in range(len(seals)):
                    seals[r] *= alive[r]


@kernel
def kill(
    rows: Floats,
    occupied: Bools,
    cells: Ints,
    share: Floats,
    bins: Ints,
    chance: Floats,
    account: Ints,
    tally: Floats,
) -> Floats:
    """Take each bin's chance of the seals within reach, and return the dead by bin."""
    killed = np.zeros(chance.shape)
    for i, cell in enumerate(cells):
        if occupied[cell]:
            seals, dies, total, within = rows[cell], chance[bins[i]], killed[bins[i]], share[i]
            if len(tally):
                booked = tally[account[cell]]
                for r in range(len(seals)):
                    dead = seals[r] * (within * min(dies[r], 1.0))
                    seals[r] -= dead
                    total[r] += dead
                    booked[r] += dead
            else:
                for r in range(len(seals)):
                    dead = seals[r] * (within * min(dies[r], 1.0))
                    seals[r] -= dead
                    total[r] += dead
    return killed


@kernel
def kill_together(
    rows: Floats,
    cells: Ints,
    share: Floats,
    bins: Ints,
    chance: Floats,
    accounts: Ints,
    tally: Floats,
) -> Floats:
    """As ``kill``, for claims sorted by cell. Those on one cell share any shortage pro rata.

    A claim that reaches fewer of a cell's seals than another can ask for no more than those.
    """
    killed, first, replicates = np.zeros(chance.shape), 0, rows.shape[1]
    while first < len(cells):
        seals, asked, last, widest = rows[cells[first]], np.zeros(replicates), first, 0.0
        while last < len(cells) and cells[last] == cells[first]:
            last, widest = last + 1, max(widest, share[last])
        for i in range(first, last):
            dies, within, most = chance[bins[i]], share[i], np.inf if share[i] == widest else 1.0
            for r in range(replicates):
                asked[r] += within * min(dies[r], most)
        for r in range(replicates):
            open_to_claims = seals[r] * (widest / max(asked[r], widest, 1e-200))
            seals[r] *= 1.0 - min(asked[r], widest)
            asked[r] = open_to_claims
        for i in range(first, last):
            dies, within, most = chance[bins[i]], share[i], np.inf if share[i] == widest else 1.0
            total = killed[bins[i]]
            for r in range(replicates):
                total[r] += asked[r] * within * min(dies[r], most)
            if len(tally):
                booked = tally[accounts[i]]
                for r in range(replicates):
                    booked[r] += asked[r] * within * min(dies[r], most)
        first = last
    return killed


@kernel
def move(
    rows: Floats, occupied: Bools, cells: Ints, share: Floats, targets: Ints, scale: Floats
) -> None:
    """Send a share of each cell to its target. ``scale`` multiplies it, or is empty."""
    for i, cell in enumerate(cells):
        if occupied[cell]:
            here, there, going = rows[cell], rows[targets[i]], share[i]
            if len(scale):
                for r in range(len(here)):
                    leaving = going * scale[r] * here[r]
                    here[r] -= leaving
                    there[r] += leaving
            else:
                for r in range(len(here)):
                    leaving = going * here[r]
                    here[r] -= leaving
                    there[r] += leaving
            occupied[targets[i]] = True
            occupied[cell] = going < 1.0 or len(scale) > 0


@kernel
def grow_older(rows: Floats, occupied: Bools, age: Ints, batch: Ints, batches: int) -> None:
    """Move every seal up an age. Those already of the oldest age stay where they are."""
    oldest = age[-1]
    for cell in range(len(rows) - 1, -1, -1):
        if occupied[cell] and age[cell] < oldest:
            target = cell + 1 if age[cell] else cell + batches - batch[cell]
            here, there = rows[cell], rows[target]
            for r in range(len(here)):
                there[r] += here[r]
                here[r] = 0.0
            occupied[target], occupied[cell] = True, False
