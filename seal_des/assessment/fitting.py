"""Finding the true minimum.

The two parameters lie along a narrow ridge, and beside it the population collapses, where the
objective is flat. So descent alone ends in false minima, and a search comes first.
"""

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints, columns
from seal_des.assessment.least_squares import Effort, Minimum, minimise
from seal_des.assessment.objective import ABUNDANCE, MORTALITY, Objective
from seal_des.engines.result import Fit
from seal_des.scenario.model import Scenario
from seal_des.season.feedbacks import Feedback
from seal_des.season.vital_rates import Parameters
from seal_des.streams import Streams

# A fall of 1e-6 is a move of a thousandth of a standard error.
_EFFORT = {"matrix": Effort(1e-9, fresh_slopes=1e-3), "events": Effort(1e-6, fresh_slopes=0.3)}
_MORTALITIES, _HALVINGS, _CANDIDATES = 40, 18, 3


def fit_block(objective: Objective, start: Parameters | None = None) -> Fit:
    """Fit every replicate: from ``start`` where that leads to a minimum, and else by search."""
    everyone = np.arange(objective.replicates)
    if start is None:
        best = _search(objective, everyone)
    else:
        point = objective.point(start)
        best = _descend(objective, np.broadcast_to(point, (len(point), len(everyone))), everyone)
        if len(lost := np.flatnonzero(~best.found)):
            again = _search(objective, lost)
            kept = again.value <= best.value[lost] + 1e-6
            for ours, theirs in zip(
                *(attrs.astuple(m, recurse=False) for m in (best, again)), strict=True
            ):
                ours[..., lost[kept]] = theirs[..., kept]
    return Fit(objective.parameters(best.point), best.value, best.found)


@attrs.frozen(eq=False)
class Fitter:
    """A scenario's fit with every input at its mean, from which each replicate sets out.

    The event engine is guided by the matrix engine, which is far cheaper: a replicate starts as
    far from the events' central fit as its matrix fit is from the matrix's.
    """

    scenario: Scenario
    at_means: Fit
    pups_at_means: Floats
    guide: "Fitter | None" = None

    @classmethod
    def of(cls, scenario: Scenario) -> "Fitter":
        objective = Objective.of(scenario, Streams(scenario.seed, range(1), deterministic=True))
        guide = start = None
        if None not in scenario.held:
            start = objective.parameters(objective.bounds[0, :, None])
        elif scenario.engine != "matrix":
            feedbacks = tuple(a for a in scenario.additions if isinstance(a, Feedback))
            guide = cls.of(attrs.evolve(scenario, engine="matrix", additions=feedbacks))
            start = _best_nearby(objective, guide.at_means.parameters)
        fit = fit_block(objective, start)
        pups = objective.pups(fit.parameters, np.zeros(1, dtype=np.intp))
        return cls(scenario, fit, pups[:, 0], guide)

    def fit(self, objective: Objective) -> Fit:
        """Fit a block of this scenario's replicates."""
        if self.scenario.deterministic and objective.replicates == 1:
            return self.at_means
        start = self.at_means.parameters
        if self.guide:
            guided = self.guide.fit(attrs.evolve(objective, scenario=self.guide.scenario))
            gap = objective.point(start) - objective.point(self.guide.at_means.parameters)
            start = objective.parameters(objective.point(guided.parameters) + gap)
        return fit_block(objective, start)


def _descend(objective: Objective, start: Floats, which: Ints) -> Minimum:
    """Gauss-Newton. A point is no minimum if it lies on a bound or the population has died out."""
    bounds, effort = objective.bounds, _EFFORT[objective.scenario.engine]
    best = minimise(objective.residuals, start, which, bounds, effort)
    fitted = [row for row in (ABUNDANCE, MORTALITY) if bounds[0, row] < bounds[1, row]]
    if not fitted:
        return best
    lower, upper = bounds[:, fitted, None]
    inside = ((lower < best.point[fitted]) & (best.point[fitted] < upper)).all(axis=0)
    pups = columns(objective.observed, which) + best.residuals * columns(objective.se, which)
    return attrs.evolve(best, found=best.found & inside & (pups[-1] > 1e-3))


def _search(objective: Objective, which: Ints) -> Minimum:
    """Trace the ridge over the whole range of mortality, and descend from its lowest points.

    Pups rise with initial abundance and fall with mortality. So at each mortality, bisection
    finds the abundance at which the model is on the whole neither above nor below the surveys.
    """
    lower, upper = objective.bounds
    both = bool((lower < upper)[[ABUNDANCE, MORTALITY]].all())
    axis = ABUNDANCE if lower[ABUNDANCE] < upper[ABUNDANCE] else MORTALITY
    grid = _MORTALITIES if both else 1
    owner = np.repeat(which, grid)
    point = np.tile(((lower + upper) / 2)[:, None], len(owner))
    if both:
        spacing = np.linspace(0.0, 1.0, grid + 2)[1:-1] ** 2  # Closest where seals live long.
        point[MORTALITY] = np.tile(
            lower[MORTALITY] + spacing * (upper - lower)[MORTALITY], len(which)
        )
    weights = np.abs(columns(objective.observed, owner) / columns(objective.se, owner))
    upward = (upper - lower)[axis] * (1 if axis == ABUNDANCE else -1)
    for halving in range(2, _HALVINGS + 2):
        too_few = (weights * objective.residuals(point, owner)).sum(axis=0) < 0
        point[axis] += np.where(too_few, upward, -upward) / 2**halving
    value = (objective.residuals(point, owner) ** 2).sum(axis=0).reshape(len(which), grid)
    lowest = np.argsort(value, axis=1, kind="stable")[:, :_CANDIDATES]
    starts = (lowest + grid * np.arange(len(which))[:, None]).ravel()
    ends = _descend(objective, point[:, starts], owner[starts])
    ranking = (ends.value + 1e-6 * ~ends.found).reshape(lowest.shape)
    best = ranking.argmin(axis=1) + lowest.shape[1] * np.arange(len(which))
    return Minimum(*(values[..., best] for values in attrs.astuple(ends, recurse=False)))


def _best_nearby(objective: Objective, guess: Parameters) -> Parameters:
    """The best of a line of points through a guess, which crosses the ridge."""
    offsets = np.linspace(-1.0, 1.0, 121) ** 3
    point = np.tile(objective.point(guess), len(offsets))
    if objective.scenario.held[ABUNDANCE] is None:
        point[ABUNDANCE] += offsets
    else:
        point[MORTALITY] *= np.exp(offsets)
    value = (objective.residuals(point, np.zeros(len(offsets), dtype=np.intp)) ** 2).sum(axis=0)
    return objective.parameters(point[:, [np.argmin(value)]])
