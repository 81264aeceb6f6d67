"""Phases, and the steps in which a window is taken."""

import math
from collections.abc import Iterable, Sequence
from enum import IntEnum
from itertools import pairwise

from seal_des.scenario.settings.dates import Window


class Phase(IntEnum):
    """The order of events at one moment: BIRTHS, ICE, HUNTS, MOVEMENT and CENSUS."""

    BIRTHS = 1
    ICE = 2
    HUNTS = 3
    MOVEMENT = 4
    CENSUS = 5


def on_tick(moment: float) -> float:
    """The nearest moment that adds and subtracts exactly, so that equal times stay equal."""
    return round(moment * 1024) / 1024


def steps_of(window: Window, step: float, cuts: Iterable[float] = ()) -> list[Window]:
    """Cut a window at every multiple of the step, and at ``cuts``. Each step acts at its middle.

    All windows are cut on the one grid, so fleets at work together act at the same moments. The
    grid falls on midnights, so that a single day is never split and keeps its phases.
    """
    multiples = range(math.floor(window.begins / step), math.ceil(window.ends / step) + 1)
    grid = (math.floor(step * n) for n in multiples)
    inner = {cut for cut in map(on_tick, (*grid, *cuts)) if window.begins < cut < window.ends}
    return [Window(*ends) for ends in pairwise([window.begins, *sorted(inner), window.ends])]


def cuts_around(events: Iterable[tuple[float, Phase]], phase: Phase) -> list[float]:
    """Cuts that keep a window's days on the right side of events that take a single day."""
    return [math.floor(moment) + (phase < other) for moment, other in events]


def shares_of_rest(weights: Sequence[float]) -> list[float]:
    """For each weight, its share of itself and those after it. The last that is not zero has 1."""
    shares, rest = [], 0.0
    for weight in reversed(weights):
        rest += weight
        shares.append(weight / rest if weight else 0.0)
    return shares[::-1]
