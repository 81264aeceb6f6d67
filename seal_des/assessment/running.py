"""Fitting and simulating all of a scenario's replicates, block by block."""

import os
from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

import attrs
import numpy as np

from seal_des.assessment.fitting import Fitter
from seal_des.assessment.objective import Objective
from seal_des.blocks import Progress, split, work_through
from seal_des.engines import ENGINES
from seal_des.engines.events import EventSimulation
from seal_des.engines.outcome import Outcome
from seal_des.engines.result import Fit, Result
from seal_des.engines.simulation import Simulation
from seal_des.errors import InputError
from seal_des.scenario.loading import DEFAULT, load
from seal_des.scenario.model import Scenario
from seal_des.season.log import EventLog
from seal_des.season.record import history
from seal_des.season.vital_rates import Parameters
from seal_des.streams import AT_MEANS

Done = TypeVar("Done")
_WORTH_PROCESSES = 50_000  # Fewer matrix replicates are done before a process could start.


def run(
    scenario: Scenario | str = DEFAULT,
    *,
    hold: Result | None = None,
    log: bool = False,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Result:
    """Fit a scenario to its surveys, and simulate its history.

    ``hold`` takes each replicate's parameters from an earlier result, in place of a fit. ``log``
    keeps the event log. ``workers`` defaults to every core, and never changes the result.
    """
    scenario = as_scenario(scenario)
    if log and scenario.engine != "events":
        raise InputError('engine: only the event engine keeps a log. Set engine = "events".')
    _check_whole_numbers(scenario)
    if hold and len(hold.fit.parameters) != scenario.replicate_count:
        raise InputError("replicates: parameters can be held only for the same number of them.")
    fitted = not hold and None in scenario.held
    source = Fitter.of(scenario) if fitted else hold.fit if hold else _as_held(scenario)
    fits = []

    def outcomes() -> Iterator[Outcome]:
        work = partial(_run_block, scenario, source, log)
        after_centre = progress and (lambda done, total: progress(done + 1, total + 1))
        for fit, outcome in each_block(work, scenario, workers=workers, progress=after_centre):
            fits.append(fit)
            yield outcome

    outcome, fit = Outcome.joined(outcomes(), scenario.replicate_count), Fit.joined(fits)
    if isinstance(source, Fitter):
        return Result(scenario, fit, outcome, source.at_means, source.pups_at_means)
    objective, central = (
        Objective.of(scenario, AT_MEANS),
        hold.at_means if hold else source.block([0]),
    )
    if scenario.deterministic and not scenario.population.whole_numbers:
        pups = outcome.series["pups"][objective.years - scenario.years.first]
    else:
        pups = objective.pups(central.parameters, np.zeros(1, dtype=np.intp))
    at_means = attrs.evolve(central, objective=objective.value(pups))
    return Result(scenario, fit, outcome, at_means, pups[:, 0])


def refit(fitter: Fitter, *, workers: int | None = None, progress: Progress | None = None) -> Fit:
    """Each replicate's parameters alone, with no history kept."""
    work = partial(_fit_block, fitter)
    return Fit.joined(list(each_block(work, fitter.scenario, workers=workers, progress=progress)))


def at_first_year(scenario: Scenario, parameters: Parameters) -> Simulation:
    """A block of replicates at its start, in whole seals if the scenario asks for them.

    A fit starts its engine directly, and so always has the smooth model.
    """
    _check_whole_numbers(scenario)
    simulation = ENGINES[scenario.engine](scenario, parameters)
    if scenario.population.whole_numbers and isinstance(simulation, EventSimulation):
        simulation.draw_whole_seals()
    return simulation


def at_last_year(scenario: Scenario, parameters: Parameters, block: range) -> Simulation:
    """A block of replicates at the start of the last modelled year, ready to be carried on."""
    simulation = at_first_year(scenario, parameters)
    for conditions in history(scenario, scenario.streams(block))[:-1]:
        simulation.advance(conditions)
    return simulation


def each_block(
    work: Callable[[range], Done],
    scenario: Scenario,
    *,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Iterator[Done]:
    """Do some work on each block of a scenario's replicates, and yield the outcomes in order."""
    blocks = split(scenario.replicate_count, ENGINES[scenario.engine].block_size)
    threads = scenario.engine == "matrix" and scenario.replicate_count < _WORTH_PROCESSES
    return work_through(work, blocks, workers=workers, progress=progress, threads=threads)


def as_scenario(source: Scenario | Result | str) -> Scenario:
    """A scenario, from itself, its name or path, or a result of it."""
    if isinstance(source, Result):
        return source.scenario
    if isinstance(source, Scenario):
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            f"A {type(source).__name__} is no scenario. Pass one, or its name or path."
        )
    return load(source)


def on_event_engine(source: Result | Scenario | str) -> Scenario:
    """The scenario for the event engine. A matrix result keeps the timing it was fitted with."""
    if not isinstance(source, Result):
        return as_scenario(source).set(engine="events")
    if source.scenario.engine == "events":
        return source.scenario
    return source.scenario.set(engine="events", calendar="annual")


def _check_whole_numbers(scenario: Scenario) -> None:
    if scenario.population.whole_numbers and scenario.engine != "events":
        raise InputError(
            "population.whole_numbers: only the event engine draws whole seals, and this run uses "
            'the matrix model. Set it to false, or run with engine = "events".'
        )


def _fit_block(fitter: Fitter, block: range) -> Fit:
    return fitter.fit(Objective.of(fitter.scenario, fitter.scenario.streams(block)))


def _run_block(
    scenario: Scenario, source: Fitter | Fit, log: bool, block: range
) -> tuple[Fit, Outcome]:
    objective = Objective.of(scenario, scenario.streams(block))
    fit = source.fit(objective) if isinstance(source, Fitter) else source.block(block)
    simulation = at_first_year(scenario, fit.parameters)
    logs = []
    if log and isinstance(simulation, EventSimulation):
        simulation.log = EventLog(len(block))
        logs = [simulation.log]
    outcome = Outcome.of(simulation, objective.history)
    for kept in logs:
        last = scenario.modelled_years[-1]
        kept.entries = [e for e in kept.entries if e.year < last or e.event == "births"]
    pups = outcome.series["pups"][objective.years - scenario.years.first]
    if scenario.population.whole_numbers:
        pups = objective.pups(fit.parameters, np.arange(len(block)))
    return attrs.evolve(fit, objective=objective.value(pups)), attrs.evolve(outcome, logs=logs)


def _as_held(scenario: Scenario) -> Fit:
    """The parameters that a scenario sets for itself, for every replicate."""
    count = scenario.replicate_count
    abundance, mortality = (np.full(count, value, dtype=float) for value in scenario.held)
    return Fit(Parameters(abundance, mortality), np.zeros(count), np.ones(count, dtype=bool))
