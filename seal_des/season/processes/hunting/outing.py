"""One step of a season, in which seals are struck. Every kind of hunt goes out in this way."""

from collections.abc import Generator, Sequence
from typing import Any, NamedTuple

import attrs
import simpy

from seal_des.arrays import Floats
from seal_des.population.changes import Risk
from seal_des.season.processes.hunting.access import Access
from seal_des.season.processes.hunting.ground import Reachable
from seal_des.season.year import SealYear


@attrs.frozen(eq=False)
class Outing:
    """One step of a season. Each array has a value for pups, and one for 1+."""

    moment: float
    days: float
    effort: Floats
    """Its share of the fleet's effort in the region, over all its seasons there."""
    of_rest: Floats
    """Its share of what is left of its season's effort."""


class Attempt(NamedTuple):
    """What a season tries to kill in an outing, whether for a number, a rate or a quota."""

    season: tuple[str, str]
    """The fleet, and the season's name."""
    reachable: Reachable
    risk: Risk
    days: Floats | float
    """The days that it is at work."""
    access: Access | None = None


def go_out(
    year: SealYear, attempts: Sequence[Attempt]
) -> Generator[simpy.Event, Any, list[Floats]]:
    """Strike together with every other hunt of this moment. Gives each attempt's dead by class."""
    settled, mine = year.strike([attempt.risk for attempt in attempts])
    killed = []
    for attempt, dead in zip(attempts, (yield settled)[mine], strict=True):
        killed.append(attempt.reachable.by_class(dead))
        year.note_days(*attempt.season, attempt.days)
        if attempt.access:
            attempt.access.note_dead(killed[-1])
    return killed
