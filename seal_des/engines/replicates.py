"""Starting a scenario's replicates on its engine, block by block."""

import copy
import threading
from collections.abc import Callable, Collection, Iterator
from typing import Any, TypeVar

import attrs
import numpy as np

from seal_des.blocks import Progress, split, work_through
from seal_des.conditions.parameters import Parameters
from seal_des.engines import ENGINES
from seal_des.engines.events import EventSimulation
from seal_des.engines.loop import Policy, as_recorded, forward
from seal_des.engines.record import Record
from seal_des.engines.simulation import Simulation
from seal_des.errors import InputError
from seal_des.scenario.by_year import first_changed_year
from seal_des.scenario.model import Scenario
from seal_des.season.log import EventLog

Done = TypeVar("Done")

Kind = TypeVar("Kind", bound=Simulation)

_MOST_KEPT = 2500
"""Replicates in all of a history's kept starts. Each takes a few kilobytes."""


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
    return _lived_to(simulation, scenario, block, scenario.modelled_years[-1])


class YearStarts:
    """A fitted history's seals as its years begin.

    The starts last asked for are kept, so that the years before them are lived through only once.
    """

    def __init__(self, scenario: Scenario, parameters: Parameters) -> None:
        self._scenario, self._parameters = scenario, parameters
        self._kept: dict[tuple[range, int], Simulation] = {}
        self._keeping = threading.Lock()

    def of(self, year: int, block: range) -> Simulation:
        """A block of replicates at the start of a modelled year, for the caller alone."""
        with self._keeping:
            earlier = [kept for its, kept in self._kept if its == block and kept <= year]
            seals = independent_copy(self._kept[block, max(earlier)]) if earlier else None
        if seals is None:
            seals = at_first_year(self._scenario, self._parameters.select(np.asarray(block)))
        _lived_to(seals, self._scenario, block, year)
        with self._keeping:
            self._kept.pop((block, year), None)
            self._kept[block, year] = independent_copy(seals)
            while sum(len(its) for its, _ in self._kept) > _MOST_KEPT:
                del self._kept[next(iter(self._kept))]
        return seals

    def of_last_year(self, scenario: Scenario, block: range) -> Simulation:
        """The same at the last modelled year, after any changes that a scenario begins earlier."""
        last = scenario.modelled_years[-1]
        seals = self.of(min(first_changed_year(scenario), last), block)
        return _lived_to(seals, scenario, block, last)

    def __reduce__(self) -> tuple[Any, ...]:
        """What is kept is not sent to a worker."""
        return type(self), (self._scenario, self._parameters)


def independent_copy(simulation: Kind) -> Kind:
    """A copy between years, which does not even share the random numbers of whole seals."""
    apart = simulation.copy()
    if isinstance(apart, EventSimulation) and apart.population.drawn:
        apart.population = copy.deepcopy(apart.population)
    return apart


def _lived_to(seals: Simulation, scenario: Scenario, block: range, year: int) -> Simulation:
    forward(seals, as_recorded(scenario, scenario.streams(block)), year - seals.year)
    return seals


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
