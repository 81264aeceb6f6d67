"""The integrated fit from start to end, and its draws kept in the scenario."""

from collections.abc import Callable
from itertools import count

import attrs
import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from seal_des.arrays import Floats
from seal_des.assessment.integrated.mode import Approximation, find_mode
from seal_des.assessment.integrated.model import Model
from seal_des.assessment.integrated.pooling import pooled
from seal_des.assessment.integrated.sampling import BLOCK_SIZE, Sampler
from seal_des.assessment.integrated.start_search import searched_start
from seal_des.blocks import Progress, in_parts, split, work_through, workers_starting
from seal_des.conditions.parameters import Parameters
from seal_des.errors import InputError, suggest
from seal_des.inputs.draws import Draws, SavedFit
from seal_des.scenario.files.fingerprint import fingerprint
from seal_des.scenario.model import AnnualAddition, Scenario
from seal_des.scenario.settings.parameters import HARVESTS, YEARLY, meanings

_USUAL_STEPS = 15  # For the progress bar.
_MANY = 5000
"""Fewer draws than this from the matrix model are not worth starting processes for."""


def fit_integrated(
    scenario: Scenario, *, workers: int | None = None, progress: Progress | None = None
) -> Draws:
    """Fit the scenario and each of its alternatives, side by side, and pool their draws."""
    scenarios = list(scenario.alternatives().values())[: 1 if scenario.deterministic else None]
    for each in scenarios:
        _check_names(each)
    if (count := len(scenarios)) == 1:
        fits = _fit_one((scenarios[0], range(scenario.replicates)), workers, progress)
    else:
        tasks = [(one, range(i, scenario.replicates, count)) for i, one in enumerate(scenarios)]
        separate = list(work_through(_fit_one, tasks, workers=workers, progress=progress))
        names = list(scenario.fit.pooled)
        fits = {
            c: pooled(dict(zip(names, (f[c] for f in separate), strict=True))) for c in separate[0]
        }
    return Draws(fits=fits, fingerprint=fingerprint(scenario), settings=scenario.fit.to_save())


def _fit_one(
    task: tuple[Scenario, range], workers: int | None = 1, progress: Progress | None = None
) -> dict[str, SavedFit]:
    """By calendar, a scenario's fit with the draws of some replicates."""
    scenario, replicates = task
    finding, drawing = in_parts(progress, 2)
    if scenario.deterministic or (scenario.engine == "matrix" and len(replicates) < _MANY):
        workers = 1
    with workers_starting(workers, __name__):
        modes = modes_of(scenario, finding)
    return {
        mode.model.scenario.fitted_calendar: _saved(mode, replicates, workers, part)
        for mode, part in zip(modes, in_parts(drawing, len(modes)), strict=True)
    }


def modes_of(scenario: Scenario, progress: Progress | None = None) -> list[Approximation]:
    """A scenario's mode in each calendar, its own last.

    The matrix model is fitted first, and from there the event model if its answer can differ. Both
    are kept, unless the user's own process leaves the matrix model's without meaning.
    """
    own = tuple(a for a in scenario.additions if isinstance(a, AnnualAddition))
    annual = Model.of(attrs.evolve(scenario, engine="matrix", additions=own))
    has_process = len(own) < len(scenario.additions)
    if not (scenario.seasonal or has_process):
        return [mode_of(annual, progress=progress)]
    first, second = in_parts(progress, 2)
    can_fit_annual = len(annual.unknowns.centre) or not scenario.seasonal
    near = mode_of(annual, progress=first) if can_fit_annual else None
    mode = mode_of(Model.of(scenario), near, progress=second)
    return [mode] if has_process or near is None else [near, mode]


def mode_of(
    model: Model, near: Approximation | None = None, *, progress: Progress | None = None
) -> Approximation:
    """A model's mode, from a rough guess or from the mode of a similar model."""
    unknowns, start, sds = model.unknowns, model.unknowns.first_guess(), {}
    if not len(start):
        raise InputError("fit.parameters: every parameter is fixed. Give one a prior with an sd.")
    if near:
        start = unknowns.carried_over(near.model.unknowns, near.point)
        sds = {name: sd for name, sd in near.sds.items() if name in unknowns.estimated_sds}
    exact_catches = model.scenario.data.removals and not unknowns.kills
    if exact_catches and (not near or model.scenario.seasonal):
        start = searched_start(model, start)
    with threadpool_limits(1):  # Faster at this size, and the same on any number of cores.
        return find_mode(model, start, sds, _counting(progress))


def _counting(progress: Progress | None) -> Callable[[], None]:
    steps = count()
    return lambda: progress(min(next(steps), _USUAL_STEPS - 1), _USUAL_STEPS) if progress else None


def _saved(
    mode: Approximation, replicates: range, workers: int | None, progress: Progress | None
) -> SavedFit:
    model, scenario = mode.model, mode.model.scenario
    sds = {f"{name}_sd": np.array([sd]) for name, sd in mode.sds.items()}
    centre = model.unknowns.parameters(mode.point[:, None]).replaced(**sds)
    drawn, predicted, converged = {}, mode.predicted[:, None], np.empty(0, dtype=bool)
    if replicates and not scenario.deterministic:
        ranges = [replicates[b.start : b.stop] for b in split(len(replicates), BLOCK_SIZE)]
        with threadpool_limits(1):
            draw = Sampler.of(mode, workers).draw
        blocks = work_through(draw, ranges, workers=workers, progress=progress)
        # The first blocks are enough for the intervals of the predictions.
        kept = [
            b._replace(predicted=b.predicted[:, : (i < 4) * BLOCK_SIZE].copy())
            for i, b in enumerate(blocks)
        ]
        drawn = dict(Parameters.joined([block.parameters for block in kept]).named)
        predicted = np.hstack([block.predicted for block in kept])
        converged = np.concatenate([block.converged for block in kept])
    by_source = _rates_by_source(centre)
    comparison = model.comparison(mode.predicted, predicted)
    return SavedFit(
        first_year=scenario.years.first,
        last_year=scenario.modelled_years[-1],
        mode={**centre.named, **by_source},
        found=mode.found,
        draws=drawn and drawn | by_source,
        converged=converged,
        comparison=comparison,
        summary=_summary(comparison),
    )


def _rates_by_source(mode: Parameters) -> dict[str, Floats]:
    """Each source's harvest rate at the mode. Every draw divides its own rate in those ratios."""
    return {
        name: share * mode[harvest]
        for harvest in HARVESTS
        for name, share in mode.yearly.items()
        if name.startswith(f"{harvest}_")
    }


def _summary(comparison: pd.DataFrame) -> pd.DataFrame:
    fitted = comparison[comparison["fitted"]].assign(squares=lambda rows: rows["residual"] ** 2)
    return fitted.groupby("data", sort=False, as_index=False).agg(
        first_year=("year", "min"),
        last_year=("year", "max"),
        observations=("year", "size"),
        squares=("squares", "sum"),
    )


def _check_names(scenario: Scenario) -> None:
    """A name that the model does not read is a slip, unless a user's process may read it."""
    known, fit = meanings(scenario.herds, scenario.regions), scenario.fit
    yearly = meanings(scenario.herds, scenario.regions, YEARLY).keys()
    for key, names, allowed in (
        ("parameters", fit.parameters, known.keys() - yearly),
        ("yearly", fit.yearly, yearly - set(HARVESTS)),
    ):
        for name in names.keys() - allowed:
            if name in known or not scenario.additions:
                raise InputError(
                    f"fit.{key}.{name}: the model reads no such parameter here. "
                    + suggest(name, sorted(allowed))
                )
