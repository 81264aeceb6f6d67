"""One seal year in progress: the SimPy environment, and all that the processes share.

There is one ordering rule. Events run by moment, then by phase, then by the name of their
process, with the hunts last. Natural mortality is brought up to date before each one.
"""

from collections.abc import Callable, Generator, Sequence
from typing import Any, TypeVar, cast

import numpy as np
import simpy

from seal_des.arrays import Bools, Floats, spread
from seal_des.conditions.vital_rates import Values, VitalRates
from seal_des.conditions.year import Conditions
from seal_des.errors import InputError, explaining_plain_if
from seal_des.population.changes import Risk
from seal_des.population.layout import position
from seal_des.population.ledger import NATURAL, Closing, Fate
from seal_des.population.population import Population
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.dates import YEAR, Date
from seal_des.season.clock import Appointment, Clock
from seal_des.season.ice_cover import IceCover
from seal_des.season.log import EventLog
from seal_des.season.steps import Phase, on_tick

Events = Generator[simpy.Event, Any, None]
Shared = TypeVar("Shared")

_RANKS = 10_000  # Room in each phase for the processes, and for what must follow them all.
_DATES = (str, Date)


class SealYear:
    """What a process sees of the year that it runs in."""

    def __init__(
        self,
        population: Population,
        conditions: Conditions,
        rates: VitalRates,
        processes: Sequence[tuple[str, Callable[["SealYear"], Events]]],
        log: EventLog | None = None,
    ) -> None:
        self.population, self.conditions, self.rates, self.log = population, conditions, rates, log
        self.env = Clock()
        layout, replicates = population.layout, population.replicates
        self.hazards = rates.hazards.copy()
        """Natural mortality, laid out as in ``VitalRates``. A process may change it."""
        self.born = np.zeros((len(layout.regions), len(layout.herds), replicates))
        """Pups born so far, shaped (region, herd, replicate)."""
        self.unborn = np.ones(len(layout.herds))
        """The share of each herd's whelping that is still to come."""
        self.hauled_out = 1.0 * (layout.age == 0)
        """The share of each cell that is on the ice. Pups count as hauled out."""
        self.closings: dict[str, Closing] = {}
        self.ice = IceCover(self)
        """The share of each region's ice that is left, and what it will cost the pups."""
        self.days_hunted: dict[tuple[str, str], Floats] = {}
        """By fleet and season, the days at work so far. Kept only with a ledger."""
        self.allowed: dict[tuple[str, str], Floats] = {}
        """By fleet and season, 0 in the replicates where a process has closed it."""
        self._shared: dict[type, Any] = {}
        self._signals: dict[str, simpy.Event] = {}
        self._accrued_to, self._pups_accrued_to, self._phase = 0.0, 0.0, int(Phase.BIRTHS)
        self._risks: list[Risk] = []
        self._settlement: Appointment | None = None
        population.journal, population.clock = self.note if log else None, lambda: self.now
        self._processes: dict[simpy.Process | None, tuple[int, str]] = {
            self.env.process(run(self)): (rank, name) for rank, (name, run) in enumerate(processes)
        }

    @property
    def number(self) -> int:
        """The calendar year in which this seal year began."""
        return self.conditions.year

    @property
    def settings(self) -> Scenario:
        return self.conditions.settings

    @property
    def parameters(self) -> Values:
        """This year's value of each parameter, by name. Each is a vector over replicates."""
        return self.rates.values

    @property
    def now(self) -> float:
        """Days since the seal year began."""
        return float(self.env.now)

    @property
    def date(self) -> Date:
        return self.settings.season.start.plus(min(self.now, YEAR - 0.5))

    def at(
        self,
        when: str | Date | float,
        phase: Phase = Phase.HUNTS,
        *,
        by_shares: bool = False,
        pups_only: bool = False,
    ) -> simpy.Event:
        """The event of reaching a date, such as ``"Jun 1"``, or so many days into the year.

        Say ``by_shares`` if the process will only move or mark shares of the seals. The result
        is the same before natural deaths as after, so those are put off unless each is logged.
        With ``pups_only``, those of older seals are put off, and the process must not count them.
        """
        if isinstance(when, _DATES):
            when = Date.parse(when).moment(self.settings.season.start)
        delay = on_tick(when) - self.env.now
        if delay < 0 or when > YEAR:
            start = self.settings.season.start
            raise InputError(
                f"The process '{self._acting()[1]}' waits for {start.plus(when)} on {self.date}. "
                f"Wait for dates in their order within the seal year, which begins on {start}."
            )
        event = Appointment(self.env, delay, phase * _RANKS + self._acting()[0])
        if not (by_shares or pups_only) or self.population.watched:
            event.callbacks.append(self._arrive)
        elif not by_shares:
            event.callbacks.append(self._accrue_pups)
        return event

    def signal(self, name: str) -> simpy.Event:
        """An event that one process sets off and others wait for, such as ``"canada filled"``.

        A process that has waited for one should call ``at(year.now)`` before it acts, to take
        its turn in a phase.
        """
        if name not in self._signals:
            self._signals[name] = self.env.event()
        return self._signals[name]

    def strike(self, risks: list[Risk]) -> tuple[simpy.Event, slice]:
        """Put in risks, to be carried out together with every other hunt of this moment.

        The event's value lists the dead of all those risks, and the slice picks out these.
        """
        if self._settlement is None:
            self._settlement = Appointment(self.env, 0.0, (Phase.HUNTS + 1) * _RANKS - 1, [])
            self._settlement.callbacks.append(self._settle)
        self._risks += risks
        return self._settlement, slice(len(self._risks) - len(risks), len(self._risks))

    def close_season(self, fleet: str, season: str, where: Floats | Bools | bool = True) -> None:
        """Stop a season's hunting, in every replicate or in those where ``where`` is true."""
        self._allow(fleet, season, where, 0.0)

    def open_season(self, fleet: str, season: str, where: Floats | Bools | bool = True) -> None:
        """Undo ``close_season``. The season still keeps to its own dates and conditions."""
        self._allow(fleet, season, where, 1.0)

    def note_days(self, fleet: str, season: str, days: Floats | float) -> None:
        """Add to ``days_hunted``."""
        if self.population.ledger:
            if (fleet, season) not in self.days_hunted:
                self.days_hunted[fleet, season] = np.zeros(self.population.replicates)
            self.days_hunted[fleet, season] += days

    def shared(self, kind: type[Shared]) -> Shared:
        """This year's one instance of a class, in which processes keep what they share."""
        if kind not in self._shared:
            self._shared[kind] = kind()
        return self._shared[kind]

    def uniform(self, stream: str) -> Floats:
        """This year's draw from a named stream, between 0 and 1, for each replicate."""
        return self.conditions.streams.uniform(stream, self.number)[0]

    def pups_due(self) -> Floats:
        """Pups still to be born this year, shaped (region, replicate)."""
        due = np.zeros_like(self.born[:, 0])
        for herd, share in enumerate(self.unborn):
            if share > 0:
                due += share * self.population.expected_births(herd, self.rates.pregnancy)
        return due

    def note(self, fate: Fate, seals: Floats) -> None:
        """Write in the event log. Seals are shaped (herd, age group, replicate)."""
        if self.log:
            phase = "" if fate == NATURAL else Phase(self._phase).name.lower()
            process = "hunt" if fate.fleet else self._acting()[1]
            when = (self.number, self.now, self.date, phase)
            self.log.add(when, process, fate, self.population.layout.herds, seals)

    def run_to(self, moment: float) -> None:
        """Let every event up to and including a moment happen."""
        stop = Appointment(self.env, on_tick(moment) - self.env.now, (Phase.CENSUS + 1) * _RANKS)
        with explaining_plain_if("A process", "seals.kill(0.5 * (draw < 0.3), cause)"):
            self.env.run(stop)
        self.accrue()

    def _allow(self, fleet: str, season: str, where: Floats | Bools | bool, value: float) -> None:
        position(fleet, tuple(self.settings.fleets))
        position(season, tuple(self.settings.fleets[fleet].seasons))
        if not self.settings.seasonal:
            raise InputError('calendar: the annual one has no seasons. Set it to "seasonal".')
        if np.size(where) not in (1, self.population.replicates):
            raise InputError("where: give one value, or one for each of the replicates.")
        before = self.allowed.get((fleet, season), np.ones(self.population.replicates))
        self.allowed[fleet, season] = np.where(np.ravel(where), value, before)

    def _acting(self) -> tuple[int, str]:
        """The rank and name of the process at work. Between events, only mortality is."""
        return self._processes.get(self.env.active_process, (0, "mortality"))

    def _arrive(self, event: simpy.Event) -> None:
        self.accrue()
        self._phase = cast(Appointment, event).priority // _RANKS

    def accrue(self) -> None:
        """Bring natural deaths up to date."""
        if days := (now := self.env.now) - self._accrued_to:
            exponent = spread(self.hazards, len(self.hazards), self.population.replicates)
            exponent = exponent * (-days / YEAR)
            if self._pups_accrued_to > self._accrued_to:
                exponent[0] *= (now - self._pups_accrued_to) / days
            self._accrued_to = self._pups_accrued_to = now
            self.population.decay(np.exp(exponent, out=exponent))

    def _accrue_pups(self, _event: simpy.Event) -> None:
        days, self._pups_accrued_to = self.env.now - self._pups_accrued_to, self.env.now
        survival = np.exp(self.hazards[:1] * (-days / YEAR))
        self.population.decay(spread(survival, 1, self.population.replicates))

    def _settle(self, event: simpy.Event) -> None:
        risks, self._risks, self._settlement = self._risks, [], None
        self.accrue()
        cast(list[Floats], event.value).extend(self.population.strike(risks))
