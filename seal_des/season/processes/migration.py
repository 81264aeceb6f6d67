"""Migration north for the summer, and home again."""

from collections.abc import Callable
from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Bools, Floats, by_age, ratio
from seal_des.population.changes import Flow
from seal_des.population.layout import Layout
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.dates import Window
from seal_des.scenario.settings.timetable import Passage
from seal_des.season.process import Booking, Process
from seal_des.season.steps import Phase, shares_of_rest, steps_of
from seal_des.season.year import Events, SealYear


@attrs.frozen(eq=False)
class Migration(Process):
    """Seals leave at an even pace through a window, and all have gone by its end."""

    heading: str
    window: Window
    steps: tuple[tuple[Window, tuple[Flow, ...]], ...]

    @classmethod
    def north(cls, settings: Scenario, layout: Layout) -> tuple[Self, Self]:
        """The passages of pups and of older seals. They are one, unless pups have their own."""
        assert settings.migration
        older, pups = settings.migration.north, settings.migration.pups_north
        if pups is None:
            return (cls._north("north", settings, layout, older, layout.age >= 0),) * 2
        return (
            cls._north("pups north", settings, layout, pups, layout.age == 0),
            cls._north("north", settings, layout, older, layout.age > 0),
        )

    @classmethod
    def _north(
        cls, heading: str, settings: Scenario, layout: Layout, dates: Passage, who: Bools
    ) -> Self:
        assert settings.migration
        summer = dict(sorted(settings.migration.summer.items()))
        weights = np.array([by_age(weight, layout.top_age + 1) for weight in summer.values()])
        bound_for = (weights / weights.sum(axis=0))[:, layout.age]
        in_south = who & ~layout.where(regions=summer)

        def flows(leaving: float) -> list[Flow]:
            # Each flow takes its share of the seals that the flows before it left behind.
            left = 1 - leaving + leaving * np.cumsum(bound_for[::-1], axis=0)[::-1]
            shares: Floats = in_south * ratio(leaving * bound_for, left)
            return [Flow.to(*route, layout) for route in zip(summer, shares, strict=True)]

        return cls._over(heading, settings, dates, flows)

    @classmethod
    def south(cls, settings: Scenario, layout: Layout) -> Self:
        assert settings.migration
        in_north = layout.where(regions=settings.migration.summer)

        def flows(leaving: float) -> list[Flow]:
            return [
                Flow.to(
                    settings.herds[herd].home, leaving * (in_north & (layout.herd == i)), layout
                )
                for i, herd in enumerate(layout.herds)
            ]

        return cls._over("south", settings, settings.migration.south, flows)

    @classmethod
    def _over(
        cls, heading: str, settings: Scenario, dates: Passage, flows: Callable[[float], list[Flow]]
    ) -> Self:
        window = settings.season.window(dates.opens, dates.closes)
        steps = steps_of(window, settings.season.step * dates.stride)
        leaving = shares_of_rest([step.days for step in steps])
        return cls(heading, window, tuple(zip(steps, map(tuple, map(flows, leaving)), strict=True)))

    @property
    def name(self) -> str:
        return f"migration {self.heading}"

    def run(self, year: SealYear) -> Events:
        for step, flows in self.steps:
            yield year.at(step.middle, Phase.MOVEMENT, by_shares=True)
            for flow in flows:
                year.population.flow(flow)

    def gone_by(self, moments: Floats) -> Floats:
        """The share that has left, at an even pace, before the day of each moment."""
        return np.clip((moments - 0.5 - self.window.begins) / self.window.days, 0.0, 1.0)

    def moved_by(self, moments: Floats) -> Floats:
        """The share that the steps have moved when the hunts of each moment take place."""
        days = [step.days * (step.middle < moments) for step, _ in self.steps]
        return np.sum(days, axis=0) / self.window.days

    def bookings(self) -> list[Booking]:
        return [Booking("migration", self.heading, self.window, Phase.MOVEMENT)]
