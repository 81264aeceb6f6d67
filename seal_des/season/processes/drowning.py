"""Pups that drown as the ice goes, when ``ice.model`` is ``"dates"``."""

import math
from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats, ratio
from seal_des.compiled import kernel
from seal_des.conditions.ice.break_ups import BreakUps
from seal_des.conditions.ice.dated import days_of_birth
from seal_des.conditions.whelping_places import displaced
from seal_des.population.changes import Reach, Risk
from seal_des.population.ledger import ICE
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.dates import YEAR, Window
from seal_des.season.process import Booking, Process
from seal_des.season.processes.whelping import Nursery
from seal_des.season.steps import Phase
from seal_des.season.year import Events, SealYear


@attrs.frozen(eq=False)
class IceGoing(Process):
    """At noon each day, pups die with the ice that goes that day in their region and replicate.

    Pups born after their ice has gone die as they are born, at the newborn's chance.
    """

    nursery: Nursery
    broods: tuple[tuple[str, int, int], ...]
    """The region, herd and batch of each group of pups that can be on whelping ice."""
    reach: Reach
    """With a bin for each of those groups."""
    given: tuple[Booking, ...]

    @classmethod
    def of(cls, settings: Scenario, nursery: Nursery) -> Self:
        layout, dates = nursery.layout, settings.ice.dates
        broods = tuple(
            (region, herd, batch)
            for region in settings.ice_regions
            for herd, batches in enumerate(nursery.batches)
            for batch in range(len(batches))
        )
        bins = np.full(layout.shape, -1)
        for index, (region, herd, batch) in enumerate(broods):
            bins[layout.regions.index(region), herd, :, batch] = index
        given = []
        for region, date in sorted(dates.break_up.items()):
            middle = settings.season.in_spring(date) + dates.shift.get(region, 0.0)
            window = Window(max(middle - dates.days / 2, 0.0), max(middle + dates.days / 2, 0.0))
            given.append(Booking("ice", region, window, Phase.ICE))
        reach = Reach.of(1.0 * (bins.ravel() >= 0), bins.ravel(), len(broods))
        return cls(nursery, broods, reach, tuple(given))

    @property
    def name(self) -> str:
        return "ice"

    def run(self, year: SealYear) -> Events:
        break_ups, population = year.conditions.break_ups, year.population
        assert break_ups
        if year.conditions.ice_survival.min() >= 1 and not population.drawn:
            return
        moments = self._moments(year, break_ups)
        dead = np.zeros((len(moments) + 1, len(self.broods), population.replicates))
        for place, brood in enumerate(self.broods):
            dead[1:, place] = self._dead_by(moments, *brood, year, break_ups)
        for moment, chance in zip(moments.tolist(), _daily_chances(dead), strict=True):
            if chance.any() or population.drawn:
                yield year.at(
                    moment, Phase.ICE, by_shares=population.ledger is None, pups_only=True
                )
                population.strike([Risk(self.reach, chance, ICE)])

    def bookings(self) -> list[Booking]:
        return list(self.given)

    def _moments(self, year: SealYear, break_ups: BreakUps) -> Floats:
        """Every birth, and every noon on which ice goes in any replicate.

        Whole seals are drawn at each event, so they get the same days whatever the block holds.
        """
        births = [batch.moment for batches in self.nursery.batches for batch in batches]
        oldest, chance = year.settings.ice.dates.drowning[-1]
        last_born = max(batches[-1].born.ends for batches in self.nursery.batches)
        first, last = min(births), YEAR if chance else min(last_born + oldest, YEAR)
        if not year.population.drawn:
            middles = np.concatenate(list(break_ups.moments.values()))
            first = max(first, middles.min() - break_ups.days / 2 - 1)
            last = min(last, middles.max() + break_ups.days / 2 + 1)
        return np.union1d(births, np.arange(math.floor(first), math.ceil(last)) + 0.5)

    def _dead_by(
        self,
        moments: Floats,
        region: str,
        herd: int,
        index: int,
        year: SealYear,
        break_ups: BreakUps,
    ) -> Floats:
        """The share of a batch in a region that has died by the end of each moment's day."""
        batch, name = self.nursery.batches[herd][index], self.nursery.layout.herds[herd]
        home, whelping = year.settings.herds[name].home, year.settings.herds[name].whelping
        assert batch.drowning
        break_up, midnights = break_ups.moments[region], np.floor(moments[:, None]) + 1
        dead = batch.drowning.loss(break_up, midnights)
        away = break_ups.leaving(home, batch.drowning, whelping.moves_without_ice)
        if away.any() and region == home:
            dead = ratio(np.maximum(dead - away * batch.drowning.newborn, 0.0), 1 - away)
        elif away.any() and region == whelping.displaced_to:
            # The mothers that come for lack of ice are mostly the later ones of their batch.
            early = displaced(year.settings, name, year.parameters)
            born, lost = early * batch.share + 0 * away, early * batch.share * dead
            for day, share, pups in days_of_birth(year.settings, name):
                if batch.born.begins < day.middle < batch.born.ends:
                    come = (
                        (1 - early)
                        * share
                        * break_ups.leaving(home, pups, whelping.moves_without_ice)
                    )
                    born, lost = born + come, lost + come * pups.loss(break_up, midnights)
            dead = np.where(born > 0, ratio(lost, born), dead)
        dead[moments < batch.moment] = 0.0
        return dead


@kernel
def _daily_chances(dead: Floats) -> Floats:
    """From the shares dead by each day, shaped (day, brood, replicate), each day's chance."""
    chances = np.zeros((len(dead) - 1, dead.shape[1], dead.shape[2]))
    for day in range(len(chances)):
        for brood in range(dead.shape[1]):
            before, after, chance = dead[day, brood], dead[day + 1, brood], chances[day, brood]
            for r in range(len(chance)):
                if before[r] < 1.0:
                    chance[r] = min(max(after[r] - before[r], 0.0) / (1.0 - before[r]), 1.0)
    return chances
