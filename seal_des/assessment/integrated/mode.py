"""The most probable values of the unknowns, by Fisher scoring.

One run of the engine, with a replicate for each unknown, gives every derivative by finite
differences. So the fit needs no copy of the dynamics, and works with any process of a user's.
"""

from collections.abc import Callable, Mapping
from functools import cached_property

import attrs
import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.optimize import brentq

from seal_des.arrays import Floats
from seal_des.assessment.integrated.model import Model
from seal_des.errors import InputError

_NUDGE = 1e-6  # Of a prior SD, or of one unit if that is more: the step of a finite difference.
_LENGTHS = 0.5 ** np.arange(13)
_MOST_STEPS = 80
_GAIN, _SD_CHANGE = 2.5e-5, 0.01
"""It ends when a step promises less log density for each unknown, and no SD changes more."""
_FEW_UNKNOWNS, _GAIN_WITH_FEW = 10, 1e-7
"""So small a model takes no time to step, and its answer is compared with other programs'."""
_AT_A_KINK = 0.5
"""Where a hunt runs out of seals, the slopes can promise a small gain that no step delivers."""
_SETTLED = 30.0
"""SDs are updated only once a step promises less. Before that the effects mean little."""


@attrs.frozen(eq=False, slots=False)
class Approximation:
    """The model as a linear function of the unknowns near a point. Its posterior is normal."""

    model: Model
    point: Floats
    predicted: Floats
    slopes: Floats
    """Shaped (observation, unknown)."""
    sds: Mapping[str, float]
    """Of the year effects, by yearly parameter."""
    found: bool = False
    """Whether the point is the mode."""

    @cached_property
    def of_data(self) -> tuple[Floats, Floats, Floats]:
        """The data's gradient and information in the unknowns, and each observation's weight."""
        gradient, weights = self.model.gradient_and_information(self.predicted)
        weighted = self.slopes * np.sqrt(weights)[:, None]
        return gradient @ self.slopes, weighted.T @ weighted, weights

    @cached_property
    def log_det(self) -> float:
        """The log determinant of the posterior's precision, at its own SDs."""
        return float(2 * np.log(self.given(self.sds)[2].diagonal()).sum())

    def given(self, sds: Mapping[str, float]) -> tuple[Floats, Floats, Floats]:
        """With these SDs: the step to the mode, the prior's precision, and the posterior's root.

        The root is the lower Cholesky factor of the posterior's precision.
        """
        gradient, information, _ = self.of_data
        precision = self.model.unknowns.with_sds(sds) ** -2
        root, _ = cho_factor(information + np.diag(precision), lower=True, check_finite=False)
        pull = precision * (self.point - self.model.unknowns.centre)
        return cho_solve((root, True), gradient - pull), precision, np.tril(root)

    def covariance(self, sds: Mapping[str, float]) -> tuple[Floats, Floats]:
        """The mode and the posterior's covariance, with these SDs."""
        step, _, root = self.given(sds)
        return self.point + step, cho_solve((root, True), np.eye(len(root)))

    def log_posterior(self, points: Floats, predicted: Floats) -> Floats:
        unknowns = self.model.unknowns
        errors = (points.T - unknowns.centre) / unknowns.with_sds(self.sds)
        return self.model.log_density(predicted) - (errors**2).sum(axis=1) / 2


def find_mode(
    model: Model,
    start: Floats,
    sds: Mapping[str, float] | None = None,
    on_step: Callable[[], None] = lambda: None,
) -> Approximation:
    """Climb from a start. Each step's run also tries shorter steps, in case it does not gain."""
    sds = {name: p.median for name, p in model.unknowns.estimated_sds.items()} | dict(sds or {})
    here, _ = linearised(model, start, sds, np.empty((len(start), 0)))
    if not np.isfinite(here.slopes).all():
        raise InputError(
            "fit.parameters: the model cannot be run at the priors' medians. Give medians that "
            "are nearer to what is likely."
        )
    gain, enough = np.inf, _GAIN_WITH_FEW if len(start) <= _FEW_UNKNOWNS else _GAIN
    shortened = False
    for _ in range(_MOST_STEPS):
        on_step()
        before = here.sds
        if gain < _SETTLED:
            here = attrs.evolve(here, model=here.model.tuned(here.predicted))
            here = attrs.evolve(here, sds=_updated_sds(here))
        step, _, root = here.given(here.sds)
        settled, gain = gain < _SETTLED, float(np.sum((step @ root) ** 2) / 2)
        change = max((abs(np.log(here.sds[name] / before[name])) for name in before), default=0.0)
        if settled and gain < enough * len(step) and change < _SD_CHANGE:
            return attrs.evolve(here, found=True)
        there, shortened = _stepped(here, step, wary=shortened)
        if there is None:
            return attrs.evolve(here, found=gain < _AT_A_KINK)
        here = there
    return attrs.evolve(here, found=gain < _AT_A_KINK)


def _stepped(here: Approximation, step: Floats, *, wary: bool) -> tuple[Approximation | None, bool]:
    """The best of a step and its halves, or ``None`` if none gains; and whether it was shortened.

    The slopes at the whole step are measured in the same run, unless the search is ``wary`` that
    they would be wasted.
    """
    trials, there = here.point[:, None] + step[:, None] * _LENGTHS, None
    if wary:
        predicted = here.model.predict(trials)
    else:
        there, others = linearised(here.model, trials[:, 0], here.sds, trials[:, 1:])
        predicted = np.column_stack([there.predicted, others])
    points = np.column_stack([here.point, trials])
    values = here.log_posterior(points, np.column_stack([here.predicted, predicted]))
    best = int(np.argmax(values))
    if best == 0:
        return None, True
    shortened = bool(values[1] - values[0] < 0.5 * (values[best] - values[0]))
    if shortened or there is None:
        there, _ = linearised(
            here.model, points[:, best if shortened else 1], here.sds, trials[:, :0]
        )
    return there if np.isfinite(there.slopes).all() else None, shortened


def linearised(
    model: Model, point: Floats, sds: Mapping[str, float], others: Floats
) -> tuple[Approximation, Floats]:
    """The approximation at a point, and the predictions at some others, from one run."""
    nudges, count = _NUDGE * np.maximum(model.unknowns.sd, 1.0), len(point)
    predicted = model.predict(np.column_stack([point, point[:, None] + np.diag(nudges), others]))
    with np.errstate(invalid="ignore"):
        slopes = (predicted[:, 1 : count + 1] - predicted[:, :1]) / nudges
    return Approximation(model, point, predicted[:, 0], slopes, sds), predicted[:, count + 1 :]


def _updated_sds(here: Approximation) -> dict[str, float]:
    """The Fellner-Schall update, with each SD's prior.

    An SD's square is its effects' sum of squares over the number of them that the data determine.
    """
    unknowns, sds = here.model.unknowns, dict(here.sds)
    for _ in range(3 if sds else 0):
        mode, covariance = here.covariance(sds)
        for name, prior in unknowns.estimated_sds.items():
            rows = unknowns.places[name]
            determined = len(rows) - covariance[rows, rows].sum() / sds[name] ** 2
            terms = (np.sum(mode[rows] ** 2), determined, prior.centre, prior.sd)
            sds[name] = float(np.exp(brentq(_slope_in_log_sd, -100.0, 20.0, args=terms)))
    return sds


def _slope_in_log_sd(
    log_sd: float, squares: float, determined: float, centre: float, spread: float
) -> float:
    return float(squares * np.exp(-2 * log_sd) - determined - (log_sd - centre) / spread**2)
