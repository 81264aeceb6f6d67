"""Starting a scenario's replicates on its engine, block by block."""

from collections.abc import Callable, Collection, Iterator
from typing import TypeVar

import attrs

from seal_des.blocks import Progress, split, work_through
from seal_des.conditions.parameters import Parameters
from seal_des.conditions.record import history
from seal_des.engines import ENGINES
from seal_des.engines.events import EventSimulation
from seal_des.engines.loop import Policy, forward, replay
from seal_des.engines.record import Record
from seal_des.engines.simulation import Simulation
from seal_des.errors import InputError
from seal_des.scenario.model import Scenario
from seal_des.season.log import EventLog

Done = TypeVar("Done")


def at_first_year(scenario: Scenario, parameters: Parameters) -> Simulation:
    """A block of replicates at its start, in whole seals if the scenario asks for them.

    A fit starts its engine directly, and so always has the smooth model.
    """
    check_whole_numbers(scenario)
    simulation = ENGINES[scenario.engine](scenario, parameters)
    if scenario.population.whole_numbers and isinstance(simulation, EventSimulation):
        simulation.draw_whole_seals()
    return simulation


def at_last_year(scenario: Scenario, parameters: Parameters, block: range) -> Simulation:
    """A block of replicates at the start of the last modelled year, ready to be carried on."""
    simulation = at_first_year(scenario, parameters)
    replay(simulation, history(scenario, scenario.streams(block))[:-1])
    return simulation


def to_whelping(
    seals: Simulation, policy: Policy, last: int, keep: Collection[str], *, log: bool
) -> Record:
    """The record of some seals from now until the pups of the ``last`` year are born."""
    events = None
    if log and isinstance(seals, EventSimulation):
        seals.log = EventLog(len(seals.parameters))
        events = seals.log.entries
    record = forward(seals, policy, last + 1 - seals.year, keep)
    return attrs.evolve(record, events=events).ending_at_whelping()


def each_block(
    work: Callable[[range], Done],
    scenario: Scenario,
    *,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Iterator[Done]:
    """Do some work on each block of a scenario's replicates, and yield the outcomes in order."""
    blocks = split(scenario.replicate_count, ENGINES[scenario.engine].block_size)
    threads = scenario.engine == "matrix"  # Its results cost more to send than to make.
    return work_through(work, blocks, workers=workers, progress=progress, threads=threads)


def check_whole_numbers(scenario: Scenario) -> None:
    if scenario.population.whole_numbers and scenario.engine != "events":
        raise InputError(
            "population.whole_numbers: only the event engine draws whole seals, and this run uses "
            'the matrix model. Set it to false, or run with engine = "events".'
        )
