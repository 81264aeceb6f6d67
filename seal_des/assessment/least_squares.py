"""Gauss-Newton for many small problems at once.

SciPy's optimisers take one problem at a time. Here a single run of the model carries a trial
point for every replicate that has yet to converge.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from seal_des.arrays import Bools, Floats, Ints

Residuals = Callable[[Floats, Ints], Floats]
"""From points (parameter, column), and each column's problem, to (residual, column)."""

_DIFFERENCE = 1e-7  # The step of a forward difference.
_ROUNDS, _FEW = 60, 50
_AT_A_KINK = 1e-3
"""Where a cohort runs out the slope jumps, and may promise a gain that no step delivers. A
point that cannot be bettered is the minimum if the promised gain is under this share of it."""


class Minimum(NamedTuple):
    """Each problem's best point, and whether that is a minimum. The last axis is the problem."""

    point: Floats
    value: Floats
    """The sum of squares."""
    found: Bools
    residuals: Floats
    slopes: Floats
    """Shaped (free parameter, residual, problem)."""

    def select(self, problems: Ints | Bools) -> "Minimum":
        return Minimum._make(values[..., problems] for values in self)

    def put(self, problems: Ints, other: "Minimum") -> None:
        for ours, theirs in zip(self, other, strict=True):
            ours[..., problems] = theirs


class Effort(NamedTuple):
    """How hard to look. Each value is a fall in the sum of squares that a step promises."""

    negligible: float
    """A step that promises less is not taken."""
    trusted: float
    """A step that promises less is the last, and is taken without running the model again."""
    fresh_slopes: float
    """After a step that promised more, the slopes are measured again."""


def minimise(
    residuals: Residuals,
    start: Floats,
    which: Ints,
    bounds: Floats,
    effort: Effort,
    slopes: Floats | None = None,
) -> Minimum:
    """Descend from each column of ``start``, within bounds shaped (2, parameter).

    ``slopes`` are good guesses at those of the start, and save measuring them.
    """
    lower, upper = bounds[:, :, None]
    free, count = np.flatnonzero(bounds[0] < bounds[1]), len(which)
    point, stale = np.clip(start, lower, upper), np.full(count, slopes is not None)
    if slopes is None:
        current, slopes = with_slopes(residuals, point, which, free)
    else:
        current = residuals(point, which)
        slopes = np.broadcast_to(slopes, (*slopes.shape[:2], count)).copy()
    reach, found = np.ones(count), np.full(count, not len(free))
    active = np.flatnonzero(~found)
    for _ in range(_ROUNDS if len(free) else 0):
        trial = point[:, active]
        at_bound = 1 * (trial >= upper) - 1 * (trial <= lower)
        step, gain = _newton_step(slopes[..., active], current[:, active], at_bound[free])
        trial[free] += reach[active] * step
        trial = np.clip(trial, lower, upper)

        close = (gain <= effort.trusted) & (gain > effort.negligible) & (reach[active] == 1)
        last, shift = active[close], (trial - point[:, active])[free][:, close]
        current[:, last] += (slopes[..., last] * shift[:, None]).sum(axis=0)
        point[:, last] = trial[:, close]
        done = close | ~(reach[active] * gain > effort.negligible)
        flat = gain <= _AT_A_KINK * (10 + _squares(current[:, active]))
        found[active[close | (done & flat)]] = True
        active, trial, gain = active[~done], trial[:, ~done], gain[~done]
        if not len(active):
            break

        # A run of so few columns costs hardly more with their slopes, and often saves another.
        few = len(active) <= _FEW
        tried, fresh = with_slopes(residuals, trial, which[active], free if few else free[:0])
        better = _squares(tried) < _squares(current[:, active])
        moved = active[better]
        point[:, moved], current[:, moved] = trial[:, better], tried[:, better]
        far = reach[active] * gain > effort.fresh_slopes
        renew = np.where(better, far, stale[active])
        reach[active] = np.where(better, np.minimum(2 * reach[active], 1), reach[active] / 4)
        stale[moved] = True
        if few:
            known = renew & better
            slopes[..., active[known]], stale[active[known]] = fresh[..., known], False
            renew &= ~known
        if len(again := active[renew]):
            _, slopes[..., again] = with_slopes(
                residuals, point[:, again], which[again], free, current[:, again]
            )
            stale[again] = False
    return Minimum(point, _squares(current), found, current, slopes)


def with_slopes(
    residuals: Residuals, point: Floats, which: Ints, free: Ints, known: Floats | None = None
) -> tuple[Floats, Floats]:
    """The residuals, and their slopes in the free parameters, from one run of the model."""
    nudges = np.eye(len(point))[free, :, None] * _DIFFERENCE
    points = [point + nudge for nudge in nudges] + ([point] if known is None else [])
    values = residuals(np.hstack(points), np.tile(which, len(points)))
    runs = values.reshape(len(values), len(points), len(which)).swapaxes(0, 1)
    here = runs[-1].copy() if known is None else known
    return here, (runs[: len(free)] - here) / _DIFFERENCE


def _squares(residuals: Floats) -> Floats:
    """Summed row by row, so that a column's sum does not depend on how many there are."""
    return sum((row * row for row in residuals), np.zeros(residuals.shape[1]))


def _newton_step(slopes: Floats, residuals: Floats, at_bound: Ints) -> tuple[Floats, Floats]:
    """The step to the linear model's minimum, and the fall that it promises.

    A parameter that the step would push past its bound stays where it is.
    """
    step, gain = _solve(slopes, residuals)
    if at_bound.any():
        pinned = at_bound * step > 0
        step, gain = _solve(slopes * ~pinned[:, None], residuals)
    return step, gain


def _solve(slopes: Floats, residuals: Floats) -> tuple[Floats, Floats]:
    by_residual = slopes.swapaxes(0, 1)
    gradient = np.asarray(sum(j * r for j, r in zip(by_residual, residuals, strict=True)))
    curvature = np.asarray(sum(j[:, None] * j for j in by_residual))
    diagonal = np.arange(len(slopes))
    curvature[diagonal, diagonal] = curvature[diagonal, diagonal] * (1 + 1e-12) + 1e-30
    step = -np.linalg.solve(curvature.T, gradient.T[:, :, None])[:, :, 0].T
    return step, -(step * gradient).sum(axis=0)
