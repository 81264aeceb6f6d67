"""Where the posterior's mass lies, which is not at its mode.

A posterior that is wider on one side has its mass on that side. Let H be its precision, as a
function of the unknowns. The mass is then centred at the mode plus H⁻¹g, where g is minus half the
gradient of log det H. All of that gradient would take a linearisation for each unknown, so it is
measured only in the few directions that move the population's total most.
"""

from functools import partial

import attrs
import numpy as np
from scipy.linalg import solve_triangular
from threadpoolctl import threadpool_limits

from seal_des.arrays import Floats
from seal_des.assessment.integrated.mode import Approximation, linearised
from seal_des.assessment.integrated.totals import Totals
from seal_des.blocks import work_through

_DIRECTIONS = 12
_STEP = 0.02  # In posterior SDs.
_STEEP = 3.0
"""A slope that is steeper than this is measured on the other side too. Where a hunt runs out of
seals the model has a kink, and a step across it would be taken for a great curvature."""


def shift_from_mode(mode: Approximation, workers: int | None = 1) -> Floats:
    """What to add to the mode, for each unknown, to centre the draws."""
    root = mode.given(mode.sds)[2]
    moves = solve_triangular(root.T, _main_directions(mode, root))  # Each is one SD long.
    slopes = work_through(partial(_slope_of_log_det, mode), list(moves.T), workers=workers)
    return -moves @ np.array(list(slopes)) / 2


def _main_directions(mode: Approximation, root: Floats) -> Floats:
    """Unit vectors, in unknowns that are scaled to be independent under the posterior."""
    if len(root) <= _DIRECTIONS:
        return np.eye(len(root))
    totals = Totals(mode.model.scenario.modelled_years)
    of_totals = attrs.evolve(mode, model=attrs.evolve(mode.model, likelihoods=[totals]))
    scaled = solve_triangular(root, np.nan_to_num(_linearised_at(of_totals).slopes).T, lower=True)
    return np.linalg.svd(scaled, full_matrices=False)[0][:, :_DIRECTIONS]


def _slope_of_log_det(mode: Approximation, move: Floats) -> float:
    def slope(step: float) -> float:
        there = _linearised_at(mode, step * move)
        return (there.log_det - mode.log_det) / step if np.isfinite(there.slopes).all() else 0.0

    with threadpool_limits(1):
        ahead = slope(_STEP)
        return ahead if abs(ahead) < _STEEP else float(np.median([ahead, slope(-_STEP), 0.0]))


def _linearised_at(mode: Approximation, move: Floats | float = 0.0) -> Approximation:
    return linearised(mode.model, mode.point + move, mode.sds, np.empty((len(mode.point), 0)))[0]
