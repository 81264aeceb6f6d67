"""The event engine under a script's control."""

import copy
import datetime
from collections import defaultdict
from itertools import product, repeat
from typing import Any, Self

import attrs
import numpy as np
import pandas as pd

from seal_des.assessment.kinds import fitted
from seal_des.conditions.parameters import Parameters
from seal_des.conditions.year import Conditions
from seal_des.engines.events import EventSimulation
from seal_des.engines.loop import Policy, as_recorded, forward
from seal_des.engines.replicates import at_first_year, independent_copy
from seal_des.engines.result import Result
from seal_des.engines.sources import as_scenario, on_event_engine
from seal_des.errors import InputError
from seal_des.management.projection import Projection, project
from seal_des.population.changes import Flow, Risk
from seal_des.population.layout import AGE_GROUPS
from seal_des.population.ledger import BIRTHS
from seal_des.population.population import Population
from seal_des.scenario.files.loading import DEFAULT
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.dates import Date, seal_year_and_day
from seal_des.season.calendar import calendar_of
from seal_des.season.ice_cover import IceCover
from seal_des.season.log import EventLog
from seal_des.streams import Streams


@attrs.frozen(eq=False)
class Stop:
    """A moment at which a script stopped the year, and what it then did to the seals."""

    moment: float
    actions: list[Risk | Flow]


class Simulator:
    """Walk through a fitted history and the years after it, and look at the seals on any date.

    Takes a projection, a result, or a scenario, which it fits first. Without a projection, the
    latest landings go on after the history. ``log`` keeps the event log. A ``copy`` goes on by
    itself from the same day, to show what would follow from some change.

    It stands at the start of the first year, or of the year ``start``. A result keeps the seals of
    the years last started from, so the next simulator of that year is made at once.
    """

    def __init__(
        self,
        source: Result | Scenario | str = DEFAULT,
        *,
        log: bool = False,
        start: int | None = None,
    ) -> None:
        source = projected_if_saved(source)
        self.scenario = on_event_engine(source)
        fit = source.fit if isinstance(source, Result) else fitted(self.scenario).draws()
        self._source = source if isinstance(source, Result) else self.scenario
        self._streams = self.scenario.streams(range(len(fit.parameters)))
        self._policy = policy_of(source, self.scenario, self._streams)
        self._last_year = last_year_of(source, self.scenario)
        self._simulation = self._started(fit.parameters, start)
        self._conditions = self._policy(self._simulation)
        """Those of the year that was last begun."""
        if self.scenario.population.whole_numbers:
            self._simulation.hand_out_draws(self._conditions)
        self._simulation.log = EventLog(len(fit.parameters)) if log else None
        self._at_year_start = self._simulation
        self._stops: list[Stop] = []

    @property
    def population(self) -> Population:
        """The seals now: their ``date``, ``herds``, ``regions``, ``count(...)`` and ``frame()``."""
        return self._simulation.population

    @property
    def year(self) -> int:
        """The seal year, which bears the number of the calendar year in which it began."""
        return self._simulation.year

    @property
    def date(self) -> str:
        """The day that has been reached."""
        under_way = self._simulation.under_way
        return str(under_way.date if under_way else self.scenario.season.start)

    @property
    def calendar(self) -> pd.DataFrame:
        """The events of the present year, with their dates."""
        return calendar_of(self._foreseen().settings).frame()

    @property
    def ice(self) -> IceCover:
        """This seal year's ice: ``left(region, date)``, ``break_up(region)``, ``loss(region)``."""
        return (self._simulation.under_way or self._simulation.copy().begin(self._foreseen())).ice

    @property
    def births(self) -> dict[tuple[str, str], float]:
        """The mean number of pups born so far in this seal year, by region and herd."""
        year, layout = self._simulation.under_way, self.population.layout
        places = product(layout.regions, layout.herds)
        born = year.born.mean(axis=2).ravel().tolist() if year else repeat(0.0)
        return dict(zip(places, born, strict=False))

    @property
    def deaths(self) -> dict[tuple[str, str, str, str], float]:
        """The mean deaths so far in this seal year, by region, cause, fleet and age group.

        By the year's end they are a result's ``deaths_by_region``.
        """
        population, tallies = self.population, self.population.tallies
        if tallies is None:
            return {}
        dead: dict[tuple[str, str, str, str], float] = defaultdict(float)
        places = list(product(population.layout.regions, AGE_GROUPS))
        for fate in tallies.fates:
            by_region = tallies.by_place(fate).sum(axis=(1, 3))[..., None]
            for cause, seals in fate.divide(by_region / population.replicates):
                for (region, group), number in zip(places, seals.ravel().tolist(), strict=True):
                    if number and fate != BIRTHS:
                        dead[region, cause, fate.fleet, group] += number
        return dict(dead)

    @property
    def events(self) -> pd.DataFrame:
        """The event log so far."""
        if self._simulation.log is None:
            raise InputError("No event log was kept. Make the Simulator with log=True.")
        return self._simulation.log.frame()

    def run_to(self, year: int | str | datetime.date, date: str | None = None) -> Population:
        """Go on to the end of a calendar date, such as ``"2030-07-20"``.

        Or give a seal year and a day in it, or that year alone for its start. A seal year runs on
        into the next winter, so ``run_to(2011, "Jan 1")`` reaches January 2012.

        The population returned is live: it changes as the simulator runs on.
        """
        simulation, start = self._simulation, self.scenario.season.start
        day, moment = None if date is None else Date.parse(date), -1.0
        if isinstance(year, str | datetime.date):
            if day:
                raise InputError(f"'{year}' is a whole date, so leave out '{date}'.")
            year, day = seal_year_and_day(year, start)
        if day:
            moment = day.moment(start) + (0.0 if day.landmark else 0.499)
        if (year, moment) < (
            self.year,
            self.population.day - 0.01 if simulation.under_way else -1.0,
        ):
            raise InputError(
                f"The simulator is at {self.population.date}, in the seal year that began on "
                f"{start} of {self.year}, and cannot go back. Make a new one."
            )
        if year > self._last_year:
            self._go_past_the_end(int(year))
        self.population.actions = None
        while self.year < year:
            self._begin()
            simulation.finish()
            self._at_year_start, self._stops = simulation, []
        if day:
            self._stop_at(moment)
        return self.population

    def copy(self) -> Self:
        """An independent simulator on the same day, with all that has been done to the seals."""
        return copy.copy(self)

    def __getstate__(self) -> dict[str, Any]:
        """A year under way is made of generators, so it is given as its start and its stops."""
        state = vars(self) | {"_simulation": independent_copy(self._at_year_start)}
        apart = {"_at_year_start": None, "_policy": copy.copy(self._policy)}
        return state | apart | {"log": self._simulation.log}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Live through the present year again, as far as the original has gone."""
        log, stops = state.pop("log"), state.pop("_stops")
        vars(self).update(state, _at_year_start=state["_simulation"], _stops=[])
        self._simulation.log = log and EventLog(log.replicates)
        for stop in stops:
            self._stop_at(stop.moment)
            for action in stop.actions:
                self.population.carry_out(action)
        if self._simulation.log:
            self._simulation.log.entries = list(log.entries)

    def _started(self, parameters: Parameters, year: int | None) -> EventSimulation:
        """The seals as a year begins. A result of this engine may have kept them."""
        source, first = self._source, self.scenario.years.first
        year = first if year is None else year
        if not isinstance(year, int | np.integer) or not first <= year <= self._last_year:
            raise InputError(
                f"start: {year!r} will not do. Give a year, {first} to {self._last_year}."
            )
        if isinstance(source, Result) and source.scenario is self.scenario:
            shared = min(year, source.departs_in) if isinstance(source, Projection) else year
            seals = source.year_starts.of(shared, range(len(parameters)))
        else:
            seals = at_first_year(self.scenario, parameters)
        assert isinstance(seals, EventSimulation)
        forward(seals, self._policy, year - seals.year)
        return seals

    def _go_past_the_end(self, year: int) -> None:
        last = self._last_year
        if isinstance(self._source, Projection):
            raise InputError(f"The projection ends in {last}. Project it to {year} to go that far.")
        if self._conditions.year == last:
            raise InputError(
                f"The simulator has begun {last} as the history ends it, with no catch. To stop in "
                f"{last} and then go on, make it from seal_des.project(result, to={year})."
            )
        self._policy = project(self._source, to=last + 1).policy(self._streams)
        self._last_year = datetime.MAXYEAR - 1

    def _foreseen(self) -> Conditions:
        """This year's conditions. If it has not begun, the policy is left as it was."""
        begun = self._conditions.year == self.year
        return self._conditions if begun else copy.copy(self._policy)(self._simulation)

    def _begin(self, *, with_books: bool = False) -> None:
        if self._conditions.year != self.year:
            self._conditions = self._policy(self._simulation)
        if self._simulation.under_way is None:
            self._simulation.begin(self._conditions, detail=with_books, by_region=with_books)

    def _stop_at(self, moment: float) -> None:
        self.population.actions = None
        if not self._stops:
            self._at_year_start = independent_copy(self._simulation)
        self._begin(with_books=True)
        assert self._simulation.under_way
        self._simulation.under_way.run_to(moment)
        self._stops.append(stop := Stop(moment, []))
        self.population.actions = stop.actions


def projected_if_saved(source: Result | Scenario | str) -> Result | Scenario:
    """A projection's folder, or its scenario, stands for that projection."""
    if isinstance(source, Result):
        return source
    scenario = as_scenario(source)
    return project(scenario) if scenario.projection.to else scenario


def policy_of(source: object, scenario: Scenario, streams: Streams) -> Policy:
    return (
        source.policy(streams) if isinstance(source, Projection) else as_recorded(scenario, streams)
    )


def last_year_of(source: object, scenario: Scenario) -> int:
    return (source.years if isinstance(source, Result) else scenario.modelled_years)[-1]
