"""Whelping, and the stages that pups pass through."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats, spread
from seal_des.conditions.feedbacks import youngest_mother
from seal_des.conditions.ice.drowning import Drowning
from seal_des.conditions.ice.model import ice_of
from seal_des.conditions.whelping_places import displaced
from seal_des.population.changes import Flow, Reach
from seal_des.population.layout import FEMALE, Layout
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.biology import Stages
from seal_des.scenario.settings.births import Births
from seal_des.scenario.settings.dates import YEAR, Window
from seal_des.season.process import Booking, Process
from seal_des.season.steps import Phase, on_tick, steps_of
from seal_des.season.year import Events, SealYear


@attrs.frozen
class PupBatch:
    """The pups born in one step of a herd's whelping, who keep these birth dates."""

    born: Window
    share: float
    moment: float
    """Their mean birth date, at which they are added to the population."""
    drowning: Drowning | None = None
    """What break-up does to them, if the ice goes by dates."""

    def in_stages(
        self, moments: Floats | float, stages: Stages, weights: Sequence[float]
    ) -> Floats:
        """The mean over its pups of a weight for each stage. It is 0 before they are born."""
        mean = np.full(np.shape(moments), float(weights[0]))
        for age, change in zip((stages.weaned, stages.beater), np.diff(weights), strict=True):
            past = moments - age - self.born.begins
            if change:
                days = self.born.days
                mean += change * (np.clip(past / days, 0.0, 1.0) if days else past >= 0)
        return mean * (self.moment <= moments)


@attrs.frozen
class Whelping(Process):
    """A herd's females bear their pups, batch by batch.

    Displaced females whelp in another region, as may some that find no ice at home. Those that no
    migration takes away from it are home again, with their pups, by the year's end.
    """

    herd: str
    batches: tuple[PupBatch, ...]
    displaced_to: str | None = None

    @classmethod
    def over(cls, herd: str, settings: Scenario, cuts: Sequence[float]) -> Self:
        dates, ice = settings.herds[herd].whelping, ice_of(settings)
        births = Births.of(dates, settings.season)

        def batch(step: Window) -> PupBatch:
            daily = np.diff(births.born_by(np.arange(step.begins, step.ends + 1)))
            mean = np.average(step.begins + 0.5 + np.arange(len(daily)), weights=daily)
            drowning = ice.drowning(births, step)
            return PupBatch(step, float(daily.sum()), on_tick(float(mean)), drowning)

        steps = steps_of(births.window, settings.season.step, cuts)
        return cls(herd, tuple(map(batch, steps)), dates.displaced_to)

    @property
    def name(self) -> str:
        return f"whelping ({self.herd})"

    def run(self, year: SealYear) -> Events:
        population, rates = year.population, year.rates.pregnancy
        herd = population.layout.herds.index(self.herd)
        home, refuge = year.settings.herds[self.herd].home, self.displaced_to
        away = displaced(year.settings, self.herd, year.parameters) if refuge else 0.0
        if refuge and np.any(away):
            yield year.at(0.0, Phase.MOVEMENT)
            self._move(year, away, refuge, youngest_mother(year.settings))
        without_ice = np.zeros(1)
        for index, batch in enumerate(self.batches):
            yield year.at(batch.moment, Phase.BIRTHS)
            year.born[:, herd] += population.give_birth(herd, index, rates, batch.share)
            year.unborn[herd] = sum(later.share for later in self.batches[index + 1 :])
            if refuge and batch.drowning:
                without_ice = without_ice + batch.share * self._leave(year, index, home, refuge)
        if refuge and without_ice.any():
            # Births are shared out by where the females are, so these move once all have whelped.
            self._move(
                year, np.minimum(without_ice, 1.0), refuge, youngest_mother(year.settings), home
            )
        if refuge and (np.any(away) or without_ice.any()):
            yield year.at(YEAR, Phase.MOVEMENT)
            population.flow(_route(population.layout, self.herd, home, refuge))

    def _move(
        self,
        year: SealYear,
        share: Floats | float,
        to: str,
        youngest: int,
        start: str | None = None,
    ) -> None:
        """Move a share of the herd's breeding females."""
        flow = _route(year.population.layout, self.herd, to, start, youngest)
        scale = spread(share, year.population.replicates)
        year.population.flow(attrs.evolve(flow, scale=scale))

    def _leave(self, year: SealYear, index: int, home: str, refuge: str) -> Floats:
        """Place in the refuge the newborn whose mothers left for lack of ice. Gives their share."""
        population, layout = year.population, year.population.layout
        break_ups, drowning = year.conditions.break_ups, self.batches[index].drowning
        assert break_ups and drowning
        moves = year.settings.herds[self.herd].whelping.moves_without_ice
        if (share := break_ups.leaving(home, drowning, moves)).any():
            cells = 1.0 * (layout.where(regions=home, herds=self.herd) & (layout.batch == index))
            (before,) = population.gather(newborn := Reach.of(cells))
            flow = Flow.to(refuge, cells, layout)
            population.flow(attrs.evolve(flow, scale=spread(share, population.replicates)))
            moved, herd = before - population.gather(newborn)[0], layout.herds.index(self.herd)
            year.born[layout.regions.index(home), herd] -= moved
            year.born[layout.regions.index(refuge), herd] += moved
        return share

    def bookings(self) -> list[Booking]:
        window = Window(self.batches[0].born.begins, self.batches[-1].born.ends)
        return [Booking("whelping", self.herd, window, Phase.BIRTHS)]


@lru_cache(maxsize=256)
def _route(
    layout: Layout, herd: str, to: str, start: str | None, youngest_mother: int | None = None
) -> Flow:
    """For all of a herd's seals, or for its females from some age."""
    cells = layout.where(regions=start, herds=herd)
    if youngest_mother is not None:
        cells &= (layout.sex == FEMALE) & (layout.age >= youngest_mother)
    return Flow.to(to, 1.0 * cells, layout)


@attrs.frozen
class Nursery:
    """The batches of every herd's pups, in the layout's order of herds."""

    layout: Layout
    batches: tuple[tuple[PupBatch, ...], ...]
    stages: Stages

    def by_stage(self, moment: float, weights: Sequence[float]) -> Floats:
        """For each cell of pups born by now, the mean of a weight for each stage. Others get 0."""
        shares = np.zeros(self.layout.shape)
        for herd, batches in enumerate(self.batches):
            for index, batch in enumerate(batches):
                shares[:, herd, :, index] = batch.in_stages(moment, self.stages, weights)
        return np.clip(shares.ravel(), 0.0, 1.0)

    def share_in_stages(self, herd: int, moments: Floats, weights: Sequence[float]) -> Floats:
        """The share of a herd's pups for the year that are born and in these stages."""
        batches = self.batches[herd]
        return np.sum(
            [b.share * b.in_stages(moments, self.stages, weights) for b in batches], axis=0
        )
