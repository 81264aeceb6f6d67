"""Does the search end in the same place from wherever it begins?"""

from functools import partial
from typing import Self

import attrs
import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from seal_des.arrays import Floats
from seal_des.assessment.integrated.checks.verdict import Verdict
from seal_des.assessment.integrated.mode import Approximation, find_mode
from seal_des.assessment.integrated.model import Model
from seal_des.assessment.integrated.totals import last_totals
from seal_des.blocks import Progress, work_through
from seal_des.errors import InputError
from seal_des.streams import Streams

_STARTS, _CANDIDATES = 6, 200
_FEWEST = 3
_FAR_OFF = 10.0
"""A start's pups are within this factor of every count. Seals that die out give no slopes."""
SAME_TOTAL = 0.02
_BETTER, _RIVAL = 1.0, -3.0
"""In log probability, against the fit's own. A rival has at least a twentieth of its weight."""


@attrs.frozen(eq=False)
class Starts:
    table: pd.DataFrame
    """Start 0 is the fit's own. ``gain`` is in log probability, over the fit's own."""

    @classmethod
    def of(
        cls, mode: Approximation, workers: int | None = None, progress: Progress | None = None
    ) -> Self:
        model, starts = mode.model, _scattered(mode.model)
        climbs = work_through(
            partial(_climbed, model), list(starts.T), workers=workers, progress=progress
        )
        table = pd.DataFrame([_end(mode), *climbs], columns=["total", "gain", "converged"])
        table["gain"] -= table["gain"][0]
        begun = last_totals(model, np.column_stack([mode.point, starts]))
        table.insert(0, "total_at_start", [np.nan, *begun[1:]])
        return cls(table.rename_axis("start").reset_index())

    @property
    def agreeing(self) -> int:
        """The scattered starts that converged on the fit's own total."""
        return int((self._same & self.table["converged"])[1:].sum())

    @property
    def rivals(self) -> pd.DataFrame:
        """Ends that are better than the fit, or nearly as good with another total. Best first."""
        gain, elsewhere = self.table["gain"], ~self._same & self.table["converged"]
        rival = (gain > _BETTER) | (elsewhere & (gain > _RIVAL))
        return self.table[rival].sort_values("gain", ascending=False)

    @property
    def verdict(self) -> Verdict:
        failed = len(self.rivals) or not self.table["converged"][0]
        return Verdict.of(failed=failed, enough=self.agreeing >= _FEWEST)

    @property
    def _same(self) -> "pd.Series[bool]":
        return (self.table["total"] / self.table["total"][0] - 1).abs() <= SAME_TOTAL


def _scattered(model: Model) -> Floats:
    """Parameters from their priors, in opposite pairs. Year effects begin at zero."""
    unknowns = model.unknowns
    rows = [unknowns.places[name][0] for name, prior in unknowns.priors.items() if prior.sd]
    rows = rows or [row for name in unknowns.yearly for row in unknowns.places.get(name, ())]
    half = Streams(model.scenario.seed, range(_CANDIDATES // 2)).normal("starts", 0, len(rows))
    points = np.repeat(unknowns.first_guess()[:, None], _CANDIDATES, axis=1)
    steps = np.stack([half, -half], axis=2).reshape(len(rows), _CANDIDATES)
    points[rows] += unknowns.sd[rows, None] * steps
    predicted, (counts, own) = model.predict(points), next(model.parts())
    used = model.fitted[own]
    errors = np.abs(predicted[own][used] - np.log(counts.observed[used, None].clip(1)))
    usable = (errors < np.log(_FAR_OFF)).all(axis=0) & np.isfinite(model.log_density(predicted))
    return points[:, usable][:, :_STARTS]


def _climbed(model: Model, start: Floats) -> tuple[float, float, bool]:
    try:
        with threadpool_limits(1):
            return _end(find_mode(model, start))
    except (InputError, np.linalg.LinAlgError):  # The model broke down on the way.
        return np.nan, np.nan, False


def _end(mode: Approximation) -> tuple[float, float, bool]:
    """Each end has its own SDs, so its weight is by Laplace's approximation, with their priors."""
    point, precision = mode.point[:, None], mode.given(mode.sds)[1]
    weight = mode.log_posterior(point, mode.predicted[:, None])[0]
    weight += (np.log(precision).sum() - mode.log_det) / 2
    for name, prior in mode.model.unknowns.estimated_sds.items():
        weight -= ((np.log(mode.sds[name]) - prior.centre) / prior.sd) ** 2 / 2
    return float(last_totals(mode.model, point)[0]), float(weight), mode.found
