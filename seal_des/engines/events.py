"""The event engine: a SimPy calendar drives the herds through each year.

``begin`` and ``finish`` are the whole of a year. ``season/calendar.py`` lists what happens in it.
"""

from functools import lru_cache
from typing import Any, Self, TypeVar

import numpy as np

from seal_des.arrays import Floats, Ints, aligned_zeros
from seal_des.conditions.parameters import Parameters
from seal_des.conditions.year import Conditions
from seal_des.engines.simulation import Census, Detail, Simulation
from seal_des.engines.start import herd_shares, initial_female_share, initial_numbers
from seal_des.population.changes import Reach
from seal_des.population.followed import FollowedPopulation
from seal_des.population.individuals import Individuals
from seal_des.population.layout import SEXES, Layout
from seal_des.population.ledger import Ledger, Tallies
from seal_des.population.population import Population
from seal_des.population.whole import WholePopulation
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.dates import YEAR
from seal_des.season.calendar import calendar_of
from seal_des.season.log import EventLog
from seal_des.season.year import SealYear

Kind = TypeVar("Kind", bound=Population)


class EventSimulation(Simulation):
    """``advance`` takes a whole year. To stop within one, ``begin`` it and later ``finish`` it.

    Cohorts are smooth, as a fit needs them, until ``draw_whole_seals`` is called.
    """

    block_size = 1250

    def __init__(self, scenario: Scenario, parameters: Parameters) -> None:
        super().__init__(scenario, parameters)
        layout = calendar_of(scenario.in_year(self.year)).layout
        numbers, female = initial_numbers(scenario, parameters), initial_female_share(scenario)
        by_sex = np.stack([female, 1 - female])[:, :, None] * numbers
        seals = aligned_zeros(*layout.shape, len(parameters))
        for index, (name, share) in enumerate(herd_shares(scenario, parameters).items()):
            seals[layout.regions.index(scenario.herds[name].home), index, :, layout.batches :] = (
                share * by_sex
            )
        rows = seals.reshape(-1, len(parameters))
        self.population = Population(layout, self.year, rows, scenario.season.start)
        self.log: EventLog | None = None
        """Set this to keep an event log."""
        self.under_way: SealYear | None = None
        self._at_start: Floats | None = None

    def draw_whole_seals(self) -> None:
        """From the next year to begin, draw births, deaths and moves as whole seals."""
        self.population = self._as(WholePopulation)

    def smoothed(self) -> Self:
        smooth = self.copy()
        smooth.population = smooth._as(Population)
        return smooth

    def follow(self, count: int, *, only_deaths: bool = False) -> FollowedPopulation:
        """Make room for so many single seals in each replicate, from the next year to begin."""
        seals = Individuals(self.population.replicates, count)
        self.population = followed = self._as(
            FollowedPopulation, seals=seals, only_deaths=only_deaths
        )
        return followed

    def advance(
        self, conditions: Conditions, *, detail: bool = False, by_region: bool = False
    ) -> Census:
        self.begin(conditions, detail=detail, by_region=by_region)
        return self.finish()

    def begin(
        self, conditions: Conditions, *, detail: bool = False, by_region: bool = False
    ) -> SealYear:
        population = self.population
        self.hand_out_draws(conditions)
        # The year's rates, ice and catches, some of which depend on the seals now alive.
        older, yearlings = population.gather(_older_and_yearlings(population.layout))
        rates = self._open_year(conditions, np.stack([older + yearlings, yearlings]))
        conditions = rates.conditions
        # Its processes: whelping, ice, hunts, moult, migration, the user's own, and ageing.
        calendar = calendar_of(conditions.settings, poor_ice=conditions.poor_ice)
        population.rearrange(calendar.layout)
        population.stages = lambda weights: calendar.nursery.by_stage(population.day, weights)
        self._open_books(detail)
        self.under_way = SealYear(population, conditions, rates, calendar.runs, self.log)
        population.before_move = self.under_way.accrue if by_region else None
        return self.under_way

    def finish(self) -> Census:
        year = self.under_way
        assert year
        year.run_to(YEAR)  # SimPy runs the processes, with natural deaths between their events.
        detail = self._close_books(year)
        self.population.close_year()
        self.under_way, self.year = None, self.year + 1
        pups, one_plus = year.born.sum(axis=0).sum(axis=0), self.past.one_plus()
        break_ups = year.conditions.break_ups
        return Census(
            year.number, pups, one_plus, detail, year.closings, break_ups, year.days_hunted
        )

    def numbers_at_age(self) -> Floats:
        return np.asarray(self._by_herd_sex_and_age().sum(axis=(0, 1))[1:])

    def select(self, replicates: Ints) -> Self:
        if self.under_way:
            raise ValueError("A simulation can be copied only between years.")
        chosen = super().select(replicates)
        chosen.population, chosen.log = self.population.select(replicates), None
        return chosen

    def _pups_due(self, pregnancy: Floats) -> Floats:
        herds = range(len(self.population.layout.herds))
        return np.sum([self.population.expected_births(h, pregnancy) for h in herds], axis=1)

    def hand_out_draws(self, conditions: Conditions) -> None:
        """Give a population that is drawn its random numbers for the year."""
        population, generators = self.population, conditions.streams.generators
        if isinstance(population, WholePopulation):
            counting = {name for name, catch in conditions.catches.items() if catch.kind != "rate"}
            population.open_year(generators("whole seals", self.year), counting)
        elif isinstance(population, FollowedPopulation):
            population.open_year(generators("single seals", self.year))

    def _open_books(self, detail: bool) -> None:
        population, layout = self.population, self.population.layout
        population.ledger = Ledger(layout.herds, population.replicates) if detail else None
        population.tallies = Tallies(layout, population.replicates) if detail or self.log else None
        self._at_start = self._by_herd_sex_and_age() if detail else None

    def _close_books(self, year: SealYear) -> Detail | None:
        population, at_start, self._at_start = self.population, self._at_start, None
        if at_start is None or not (population.ledger and population.tallies):
            return None
        population.tallies.enter_in(population.ledger, by_region=bool(population.before_move))
        born, at_age = year.born.sum(axis=0), at_start.sum(axis=3)
        at_age[:, :, 0] = born.sum(axis=1)[:, None] / len(SEXES)
        return Detail(
            herds=np.stack([born, at_start.sum(axis=(1, 2))], axis=1),
            at_age=at_age,
            ledger=population.ledger,
            one_plus_by_age=at_start.sum(axis=(0, 1))[1:],
            pups_by_region=year.born.sum(axis=1),
            pregnancy=year.rates.pregnancy,
        )

    def _as(self, kind: type[Kind], **more: Any) -> Kind:
        """The same seals, in another kind of population."""
        seals = self.population
        return kind(seals.layout, seals.year, seals.rows, seals.year_begins, **more)

    def _by_herd_sex_and_age(self) -> Floats:
        layout = self.population.layout
        shape = (len(layout.herds), len(SEXES), layout.top_age + 1)
        bins = np.ravel_multi_index((layout.herd, layout.sex, layout.age), shape)
        everyone = Reach.of(np.ones(len(bins)), bins, int(np.prod(shape)))
        return self.population.gather(everyone).reshape(*shape, -1)


@lru_cache(maxsize=64)
def _older_and_yearlings(layout: Layout) -> Reach:
    return Reach.of(1.0 * (layout.age > 0), (layout.age == 1).astype(np.intp), 2)
