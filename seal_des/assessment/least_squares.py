"""Gauss-Newton for many small problems at once.

SciPy's optimisers take one problem at a time. Here a single run of the model carries a trial
point for every replicate that has yet to converge.
"""

from collections.abc import Callable

import attrs
import numpy as np

from seal_des.arrays import Bools, Floats, Ints

Residuals = Callable[[Floats, Ints], Floats]
"""From points (parameter, column), and each column's problem, to (residual, column)."""

_DIFFERENCE = 1e-7  # The step of a forward difference.
_ROUNDS = 60
_AT_A_KINK = 1e-3
"""Where a cohort runs out the slope jumps, and may promise a gain that no step delivers. A
point that cannot be bettered counts as the minimum if the promised gain is under this."""


@attrs.frozen(eq=False)
class Minimum:
    """Each problem's best point, its sum of squares, and whether that is a minimum."""

    point: Floats
    value: Floats
    found: Bools
    residuals: Floats


@attrs.frozen
class Effort:
    """How hard to look. Both values are falls in the sum of squares."""

    tolerance: float
    """Stop when a further step promises less than this."""
    fresh_slopes: float
    """Measure the slopes again after a step that promised more than this."""


def minimise(
    residuals: Residuals, start: Floats, which: Ints, bounds: Floats, effort: Effort
) -> Minimum:
    """Descend from each column of ``start``, within bounds shaped (2, parameter)."""
    lower, upper = bounds[:, :, None]
    free, count = np.flatnonzero(bounds[0] < bounds[1]), len(which)
    point = np.clip(start, lower, upper)
    if not len(free):
        current = residuals(point, which)
        return Minimum(point, _squares(current), np.ones(count, dtype=bool), current)
    current, slopes = _with_slopes(residuals, point, which, free)
    reach, stale = np.ones(count), np.zeros(count, dtype=bool)
    found, active = np.zeros(count, dtype=bool), np.arange(count)
    for _ in range(_ROUNDS):
        at_bound = 1 * (point[:, active] >= upper) - 1 * (point[:, active] <= lower)
        step, gain = _newton_step(slopes[..., active], current[:, active], at_bound[free])
        stopped = ~(reach[active] * gain > effort.tolerance)
        found[active[stopped]] = gain[stopped] <= _AT_A_KINK * (
            1 + _squares(current[:, active[stopped]])
        )
        active, step, gain = active[~stopped], step[:, ~stopped], gain[~stopped]
        if not len(active):
            break
        trial = point[:, active]
        trial[free] += reach[active] * step
        trial = np.clip(trial, lower, upper)
        tried = residuals(trial, which[active])
        better = _squares(tried) < _squares(current[:, active])
        moved = active[better]
        point[:, moved], current[:, moved] = trial[:, better], tried[:, better]
        renew = np.where(better, reach[active] * gain > effort.fresh_slopes, stale[active])
        reach[active] = np.where(better, np.minimum(2 * reach[active], 1), reach[active] / 4)
        stale[moved] = True
        if len(again := active[renew]):
            _, slopes[..., again] = _with_slopes(
                residuals, point[:, again], which[again], free, current[:, again]
            )
            stale[again] = False
    return Minimum(point, _squares(current), found, current)


def _squares(residuals: Floats) -> Floats:
    return np.asarray(sum(row * row for row in residuals) + np.zeros(residuals.shape[1]))


def _with_slopes(
    residuals: Residuals, point: Floats, which: Ints, free: Ints, known: Floats | None = None
) -> tuple[Floats, Floats]:
    """The residuals, and their slopes shaped (free parameter, residual, column), in one run."""
    nudges = np.eye(len(point))[free, :, None] * _DIFFERENCE
    points = [point + nudge for nudge in nudges] + ([point] if known is None else [])
    values = np.split(
        residuals(np.hstack(points), np.tile(which, len(points))), len(points), axis=1
    )
    here = values.pop() if known is None else known
    return here, (np.array(values) - here) / _DIFFERENCE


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
