"""The one loop that takes seals through the years, past or future.

A *policy* gives each year its conditions, catches included. A history takes them from the record,
a plan from its quotas, a yield curve from its rates and a trial from its manager.
"""

from collections.abc import Callable, Collection, Sequence
from functools import partial

from seal_des.conditions.record import conditions_in
from seal_des.conditions.year import Conditions
from seal_des.engines.record import QUANTITIES, Record
from seal_des.engines.simulation import Census, Simulation
from seal_des.scenario.model import Scenario
from seal_des.streams import Streams

Policy = Callable[[Simulation], Conditions]
"""Gives the conditions of the year at whose start the seals stand. It is asked once a year."""

Observer = Callable[[Census, Conditions], None]
"""Is shown each year once it is over, with its detail."""


def forward(
    seals: Simulation,
    policy: Policy,
    years: int,
    keep: Collection[str] = (),
    observer: Observer | None = None,
) -> Record:
    """Move the seals on by so many years, and record the ``QUANTITIES`` named in ``keep``."""
    record = Record(len(seals.parameters))
    detail = bool(observer) or any(QUANTITIES[name].needs_detail for name in keep)
    by_region = "deaths_by_region" in keep
    for _ in range(years):
        conditions = policy(seals)
        census = seals.advance(conditions, detail=detail, by_region=by_region)
        record.enter(census, conditions, keep)
        if observer:
            observer(census, conditions)
    return record


def replay(
    seals: Simulation,
    years: Sequence[Conditions],
    keep: Collection[str] = (),
    observer: Observer | None = None,
) -> Record:
    """``forward``, through years whose conditions are all known beforehand."""
    return forward(seals, as_given(years), len(years), keep, observer)


def as_given(years: Sequence[Conditions]) -> Policy:
    """The policy of consecutive years whose conditions are all known beforehand."""
    return lambda seals: years[seals.year - years[0].year]


def as_recorded(scenario: Scenario, streams: Streams) -> Policy:
    """The policy of a scenario's history."""
    return partial(_recorded_year, scenario, streams)


def _recorded_year(scenario: Scenario, streams: Streams, seals: Simulation) -> Conditions:
    return conditions_in(scenario, seals.year, streams)
