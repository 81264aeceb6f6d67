"""Fitting and simulating all of a scenario's replicates, block by block."""

from collections.abc import Iterator
from functools import partial

import attrs
import numpy as np

from seal_des.assessment.kinds import kind_of, with_parameters_of
from seal_des.assessment.kinds.kind import BlockFitter
from seal_des.assessment.objective import SumOfSquares
from seal_des.blocks import Progress, in_parts, takes_scheduler
from seal_des.engines.loop import as_given
from seal_des.engines.record import Record
from seal_des.engines.replicates import at_first_year, check_whole_numbers, each_block, to_whelping
from seal_des.engines.result import KEPT, Centre, Fit, Result
from seal_des.engines.sources import as_scenario
from seal_des.errors import InputError
from seal_des.scenario.files.loading import DEFAULT
from seal_des.scenario.model import Scenario


@takes_scheduler
def run(
    scenario: Scenario | str = DEFAULT,
    *,
    hold: Result | None = None,
    log: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Result:
    """Fit a scenario to its data, and simulate its history.

    ``hold`` takes each replicate's parameters from an earlier result, in place of a fit. ``log``
    keeps the event log. Both are written into the result's scenario, which therefore repeats the
    run. ``workers`` defaults to every core, and ``scheduler`` is the address of a Dask cluster.
    Neither changes the result.
    """
    scenario = as_scenario(scenario)
    if log and scenario.engine != "events":
        raise InputError('engine: only the event engine keeps a log. Set engine = "events".')
    check_whole_numbers(scenario)
    if log:
        scenario = attrs.evolve(scenario, event_log=True)
    if hold:
        scenario = with_parameters_of(hold, scenario)
        if len(hold.fit.parameters) != scenario.replicate_count:
            raise InputError("replicates: parameters can be held only for the same number of them.")
    kind = kind_of(scenario)
    fitting, progress = in_parts(progress, 2) if kind.is_slow else (None, progress)
    kind = kind.fit_if_needed(workers=workers, progress=fitting)
    scenario, fit_block = kind.scenario, kind.for_blocks()
    fits = []

    def records() -> Iterator[Record]:
        work = partial(_run_block, scenario, fit_block)
        after_centre = progress and (lambda done, total: progress(done + 1, total + 1))
        for fit, record in each_block(work, scenario, workers=workers, progress=after_centre):
            fits.append(fit)
            yield record

    record, fit = Record.joined(records(), scenario.replicate_count), Fit.joined(fits)
    centre = Centre(partial(kind.against_surveys, record))
    if scenario.additions:  # A script may go on to alter its own objects.
        _ = centre.scored
    return Result(scenario, fit, record, centre)


def _run_block(scenario: Scenario, fit_block: BlockFitter, block: range) -> tuple[Fit, Record]:
    objective = SumOfSquares.of(scenario, scenario.streams(block))
    fit = fit_block(objective, block)
    seals, last = at_first_year(scenario, fit.parameters), scenario.modelled_years[-1]
    record = to_whelping(seals, as_given(objective.history), last, KEPT, log=scenario.event_log)
    pups = record["pups"][objective.years - scenario.years.first]
    if scenario.population.whole_numbers:
        pups = objective.pups(fit.parameters, np.arange(len(block)))
    return attrs.evolve(fit, objective=objective.value(pups)), record
