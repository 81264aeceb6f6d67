"""Draws from the posterior: from a normal approximation, centred, and corrected for curvature.

The model is not linear, so a raw draw predicts something other than the approximation promised,
and fits the data worse than a draw should. Gauss-Newton steps move it until it keeps that promise.
"""

from typing import NamedTuple, Self

import attrs
import numpy as np
from scipy.linalg import cho_solve, solve_triangular
from threadpoolctl import threadpool_limits

from seal_des.arrays import Bools, Floats, Ints
from seal_des.assessment.integrated.centring import shift_from_mode
from seal_des.assessment.integrated.mode import Approximation
from seal_des.conditions.parameters import Parameters
from seal_des.streams import Streams

BLOCK_SIZE = 500
_SETS_OF_SDS = 40
"""The SDs of the year effects are uncertain too. Each replicate uses one of so many draws."""
_CORRECTIONS, _FOR_A_FAILING_DRAW = 8, 30
_NEGLIGIBLE = 0.5
"""A draw is left as it is once a step promises less log density than this."""
_FAILED = 50.0
"""A draw has failed if its log density is still this far under what was promised."""


class Block(NamedTuple):
    parameters: Parameters
    predicted: Floats
    converged: Bools


@attrs.frozen(eq=False)
class Sampler:
    mode: Approximation
    shift: Floats
    """From the mode to the centre of the posterior's mass."""
    sds: list[dict[str, float]]

    @classmethod
    def of(cls, mode: Approximation, workers: int | None = 1) -> Self:
        """The logs of the SDs are normal, with the information that the data give on them."""
        unknowns, names = mode.model.unknowns, list(mode.sds)
        shift = shift_from_mode(mode, workers)
        if not names:
            return cls(mode, shift, [{}])
        sd = unknowns.with_sds(mode.sds)
        learned = np.eye(len(sd)) - mode.covariance(mode.sds)[1] / np.outer(sd, sd)
        rows = [unknowns.places[name] for name in names]
        information = 2 * np.array([[np.sum(learned[a][:, b] ** 2) for a in rows] for b in rows])
        information += np.diag([unknowns.estimated_sds[name].sd ** -2 for name in names])
        streams = Streams(mode.model.scenario.seed, range(_SETS_OF_SDS // 2))
        half = streams.normal("year effects' SDs", 0, len(names))
        normal = np.stack([half, -half], axis=2).reshape(len(names), -1)
        errors = solve_triangular(np.linalg.cholesky(information).T, normal)
        drawn = np.array(list(mode.sds.values())) * np.exp(errors.T)
        return cls(mode, shift, [dict(zip(names, row, strict=True)) for row in drawn.tolist()])

    def draw(self, block: range) -> Block:
        """These replicates' draws. Each meets its own draws of anything else that is random."""
        with threadpool_limits(1):
            return self._draw(block)

    def _draw(self, block: range) -> Block:
        mode, model = self.mode, self.mode.model
        streams = model.scenario.streams(range(block.start, block.stop))
        streams = streams.select(np.array(block) - block.start)
        sets = np.array(block) // block.step % len(self.sds)
        start = streams.normal("posterior", 0, len(mode.point))
        precision, roots = np.empty_like(start), {}
        for index in np.unique(sets).tolist():
            step, prior, roots[index] = mode.given(self.sds[index])
            own = sets == index
            errors = solve_triangular(roots[index].T, start[:, own])
            start[:, own] = (mode.point + step + self.shift)[:, None] + errors
            precision[:, own] = prior[:, None]
        promised = mode.predicted[:, None] + mode.slopes @ (start - mode.point[:, None])
        weights = mode.of_data[2][:, None]

        def misfit(points: Floats, predicted: Floats, own: Ints) -> Floats:
            squares = (weights * (predicted - promised[:, own]) ** 2).sum(axis=0)
            squares += (precision[:, own] * (points - start[:, own]) ** 2).sum(axis=0)
            return np.nan_to_num(squares / 2, nan=np.inf)

        def correct(active: Ints, corrections: int) -> None:
            predicted[:, active] = model.predict(points[:, active], streams.select(active))
            left[active] = misfit(points[:, active], predicted[:, active], active)
            length = np.ones(len(block))
            for correction in range(_FOR_A_FAILING_DRAW):
                pull = mode.slopes.T @ np.nan_to_num(weights * (promised - predicted)[:, active])
                pull -= (precision * (points - start))[:, active]
                step = np.empty_like(pull)
                for index, root in roots.items():
                    own = sets[active] == index
                    step[:, own] = cho_solve((root, True), pull[:, own], check_finite=False)
                worthwhile = length[active] * (step * pull).sum(axis=0) / 2 > _NEGLIGIBLE
                worthwhile &= (correction < corrections) | (left[active] >= _FAILED)
                if not len(active := active[worthwhile]):
                    break
                trial = points[:, active] + length[active] * step[:, worthwhile]
                tried = model.predict(trial, streams.select(active))
                now = misfit(trial, tried, active)
                better = now < left[active]
                moved = active[better]
                points[:, moved], predicted[:, moved] = trial[:, better], tried[:, better]
                left[moved] = now[better]
                length[active] = np.where(
                    better, np.minimum(1.5 * length[active], 1), length[active] / 3
                )

        points, predicted, left = start.copy(), np.empty_like(promised), np.empty(len(block))
        correct(np.arange(len(block)), _CORRECTIONS)
        # Exact catches can wipe out a raw draw's seals, and the slopes then say nothing of the way
        # back. A draw that has failed, or is worse than the mode, is approached from the mode.
        at_mode = misfit(mode.point[:, None], mode.predicted[:, None], np.arange(len(block)))
        if len(lost := np.flatnonzero(left >= np.clip(at_mode, _NEGLIGIBLE, _FAILED))):
            first = points.copy(), predicted.copy(), left.copy()
            points[:, lost] = mode.point[:, None]
            correct(lost, _FOR_A_FAILING_DRAW)
            for now, before in zip((points, predicted), first, strict=False):
                np.copyto(now, before, where=first[2] < left)
            left = np.minimum(left, first[2])

        sds = {f"{n}_sd": np.array([self.sds[index][n] for index in sets]) for n in mode.sds}
        parameters = model.unknowns.parameters(points).replaced(**sds)
        return Block(parameters, predicted, left < _FAILED)
