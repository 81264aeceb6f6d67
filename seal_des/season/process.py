"""What a process is."""

import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import ClassVar, NamedTuple

import joblib

from seal_des.errors import InputError
from seal_des.scenario.settings.dates import Window
from seal_des.season.steps import Phase
from seal_des.season.year import Events, SealYear


class Booking(NamedTuple):
    """A line of the printed calendar."""

    event: str
    where: str
    window: Window
    phase: Phase = Phase.HUNTS


class Process(ABC):
    """Something that happens to the seals every year.

    Write ``run`` as a generator that waits for dates and acts on ``year.population``::

        class Epidemic(Process):
            def run(self, year):
                yield year.at("Jun 1")
                year.population.regions["Greenland"].kill(0.02, "epidemic")

    It is started afresh each year, and many times over in a fit, so keep no state on ``self``.
    """

    strikes_with_others: ClassVar[bool] = False
    """True of the hunts. They act last in their phase, so the seals they count are still there."""

    @cached_property
    def name(self) -> str:
        """What the event log calls it. Within a phase, processes act by name, and hunts last.

        Set it, as in ``self.name = "first wave"``, to order several processes of one class.
        """
        return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", type(self).__name__).lower()

    @abstractmethod
    def run(self, year: SealYear) -> Events:
        """Live through one seal year."""

    def bookings(self) -> list[Booking]:
        """Its lines in the printed calendar."""
        return []


def in_order(processes: Sequence[Process]) -> tuple[Process, ...]:
    """By name, with the hunts last. Those of one name go by what they hold, not as listed."""
    names = Counter(process.name for process in processes)

    def place(process: Process) -> tuple[bool, str, str]:
        shared = names[process.name] > 1
        return process.strikes_with_others, process.name, _digest(process) if shared else ""

    return tuple(sorted(processes, key=place))


def _digest(process: Process) -> str:
    try:
        return str(joblib.hash([type(process).__qualname__, process.__getstate__()]))
    except Exception:  # Whatever it holds can fail to be pickled in its own way.
        raise InputError(
            f"Several processes are called '{process.name}', so their order on one day is not "
            'known. Give each its own name, as in process.name = "first wave".'
        ) from None
