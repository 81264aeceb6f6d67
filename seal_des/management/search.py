"""The search for the largest catch that leaves something to spare.

A *margin* is a function of the catch. It falls as the catch rises, and the catch sought is where it
reaches zero. The search raises the catch until the margin runs out, and SciPy narrows it down.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq
from scipy.optimize.elementwise import find_root

from seal_des.arrays import Bools, Floats, Ints

FIRST_GUESS = 0.06
"""The first catch tried, as a share of the most that could be taken."""

_CATCH_PRECISION, _MARGIN_PRECISION = 2e-5, 1e-6  # As shares of that most.


def largest_catch(margin: Callable[[float], float], most: float) -> float | None:
    """One whole catch for all the replicates, whose margin has been tried and is not negative.

    It is ``None`` if even no catch has a negative margin, and infinite if ``most`` has not.
    """
    tried: dict[int, float] = {}

    def at(catch: float) -> float:
        if (whole := math.floor(catch)) not in tried:
            tried[whole] = margin(whole)
        return tried[whole]

    low, high, unbounded = _bracket(lambda catch: np.array(at(float(catch)) >= 0), most, 1.5)
    if unbounded:
        return math.inf
    if at(float(low)) < 0:
        return None
    brentq(at, float(low), float(high), xtol=max(_CATCH_PRECISION * most, 1.0))
    return float(max(catch for catch, spare in tried.items() if spare >= 0))


def largest_catches(margin: Callable[[Floats], Floats], most: Floats) -> Floats:
    """Each replicate's own catch, from 0 to its ``most``, for a margin that is in seals."""
    some_to_spare = margin(np.zeros_like(most)) > 0
    # Those with nothing to spare stay at no catch, so that they cost no more work.
    low, high, unbounded = _bracket(lambda tried: margin(tried) > 0, most * some_to_spare, 2.0)
    catches, sought = np.where(unbounded, high, low), np.flatnonzero(some_to_spare & ~unbounded)

    def share_left(tried: Floats, replicates: Ints) -> Floats:
        catches[replicates] = tried
        return margin(catches)[replicates] / most[replicates]

    if len(sought):
        ends, close = (low[sought], high[sought]), {"fatol": _MARGIN_PRECISION, "xatol": 1e-3}
        catches[sought] = find_root(share_left, ends, args=(sought,), tolerances=close).x
    return catches


def _bracket(
    passes: Callable[[Floats], Bools], most: Floats | float, growth: float
) -> tuple[Floats, Floats, Bools]:
    """The last catch that passed or else zero, the next one tried, and whether it passed too."""
    low, high = np.zeros_like(most), FIRST_GUESS * np.asarray(most)
    while (rising := (passed := passes(high)) & (high < most)).any():
        low = np.where(rising, high, low)
        high = np.where(rising, np.minimum(growth * high, most), high)
    return low, high, passed
