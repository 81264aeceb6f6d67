"""The pups that drown, given when they are born and when their ice goes."""

from collections.abc import Sequence
from functools import lru_cache

import attrs
import numpy as np

from seal_des.arrays import Floats, ratio
from seal_des.compiled import inner_kernel, kernel
from seal_des.scenario.settings.births import Births
from seal_des.scenario.settings.dates import YEAR, Window

Curve = tuple[tuple[float, float], ...]
"""The chance of dying when the ice goes, as (age in days, chance) points."""

_TICK = 1 / 16  # Days between the points at which the integrals are tabulated.


@attrs.frozen(eq=False)
class Drowning:
    """What break-up does to some pups of one herd.

    Each pup's ice goes at a moment that is spread evenly over ``days``, whatever its birth date.
    The pup then dies with the chance for its age, or the newborn's if it is born afterwards.
    Break-ups are the middles of those days, by replicate.
    """

    days: float
    newborn: float
    moments: Floats
    _deaths: Floats
    """The integral, up to each moment, of the share that would die if all the ice went then."""
    _unborn: Floats
    """The integral, up to each moment, of the share that is not yet born."""

    def loss(self, break_up: Floats, until: Floats | float = np.inf) -> Floats:
        """The share of the pups that die with the ice that has gone by a moment."""
        return self._mean(self._deaths, break_up, until)

    def born_without_ice(self, break_up: Floats) -> Floats:
        """The share of the pups whose mothers find that their ice has gone."""
        return self._mean(self._unborn, break_up, np.inf)

    def _mean(self, integral: Floats, break_up: Floats, until: Floats | float) -> Floats:
        """``until`` is one moment, or a column of them, which gives a row for each."""
        shares = _averaged(self.moments, integral, self.days, np.ravel(break_up), np.ravel(until))
        return shares if np.ndim(until) else shares[0]


@kernel
def _averaged(
    moments: Floats, integral: Floats, days: float, break_ups: Floats, untils: Floats
) -> Floats:
    """What an integral gains while each replicate's ice goes, up to each moment, over the days."""
    first, last = np.empty(len(break_ups)), np.empty(len(break_ups))
    for r, middle in enumerate(break_ups):
        first[r] = _looked_up(moments, integral, middle - days / 2)
        last[r] = _looked_up(moments, integral, middle + days / 2)
    shares = np.empty((len(untils), len(break_ups)))
    for row, until in enumerate(untils):
        reached = _looked_up(moments, integral, until)
        for r in range(len(break_ups)):
            shares[row, r] = min(max(min(reached, last[r]) - first[r], 0.0) / days, 1.0)
    return shares


@inner_kernel
def _looked_up(moments: Floats, integral: Floats, moment: float) -> float:
    """As ``np.interp``, with no search: all but the two outer points are evenly spaced."""
    if not moments[0] < moment < moments[-1]:
        return float(integral[0] if moment <= moments[0] else integral[-1])
    before = min(max(int(np.floor((moment - moments[1]) / _TICK)) + 1, 0), len(moments) - 2)
    way = (moment - moments[before]) / (moments[before + 1] - moments[before])
    return float(integral[before] + way * (integral[before + 1] - integral[before]))


@lru_cache(maxsize=512)
def drowning_of(births: Births, curve: Curve, days: float, born: Window | None = None) -> Drowning:
    """For all of a herd's pups, or for those ``born`` in a part of its whelping season."""
    born, (ages, chances) = born or births.window, np.array(curve).T
    weights = np.diff(births.born_by(np.arange(born.begins, born.ends + _TICK / 2, _TICK)))
    weights /= weights.sum()
    moments = np.arange(born.begins, born.ends + ages[-1] + 1, _TICK)
    by_age = np.interp(moments - born.begins, ages, chances)
    unborn = np.zeros(len(moments))
    unborn[: len(weights)] = np.cumsum(weights[::-1])[::-1] - weights / 2
    deaths = by_age[0] + np.convolve(weights, by_age - by_age[0])[: len(moments)]
    deaths[deaths < 1e-12] = 0.0
    # Before the first birth, and after the last pup has outgrown the curve, neither changes.
    edges = np.concatenate([[-2 * YEAR], moments, [3 * YEAR]])

    def integral(before: float, values: Floats) -> Floats:
        return np.append(0.0, np.cumsum(np.append(before, values) * np.diff(edges)))

    newborn = float(by_age[0])
    return Drowning(
        max(days, _TICK), newborn, edges, integral(newborn, deaths), integral(1.0, unborn)
    )


def implied_break_up(herds: Sequence[Drowning], pups: Floats, loss: Floats) -> Floats:
    """The first break-up that kills no more than a share of a region's pups, by replicate.

    ``pups`` is shaped (herd, replicate). A loss that no date can give gets the nearest that can.
    """
    dates, losses = _losses_by_date(tuple(herds))
    weights = ratio(pups + 1e-100, (pups + 1e-100).sum(axis=0))

    def loss_at(places: Floats) -> Floats:
        return np.asarray((losses[:, places.astype(np.intp)] * weights).sum(axis=0))

    early = np.zeros(np.broadcast(weights[0], loss).shape)
    late = early + len(dates) - 1
    loss = np.maximum(loss, loss_at(late) + 1e-12)
    for _ in range(len(dates).bit_length()):
        middle = (early + late) // 2
        too_early = loss_at(middle) > loss
        early, late = np.where(too_early, middle, early), np.where(too_early, late, middle)
    between = ratio(loss_at(early) - loss, loss_at(early) - loss_at(late))
    return np.asarray(dates[0] + _TICK * (early + np.clip(between, 0.0, 1.0)))


@lru_cache(maxsize=64)
def _losses_by_date(herds: tuple[Drowning, ...]) -> tuple[Floats, Floats]:
    """Every break-up at which the loss can change, and each herd's loss at each."""
    first = min(herd.moments[1] - herd.days / 2 for herd in herds)
    last = max(herd.moments[-2] + herd.days / 2 for herd in herds)
    dates = np.arange(first, last, _TICK)
    return dates, np.array([herd.loss(dates) for herd in herds])
