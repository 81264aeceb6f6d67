"""Young seals that spend the hunting season on another herd's ground."""

from typing import Self

import attrs
import numpy as np

from seal_des.arrays import by_age
from seal_des.population.changes import Flow
from seal_des.population.layout import Layout
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.dates import Window
from seal_des.season.process import Booking, Process
from seal_des.season.steps import Phase
from seal_des.season.year import Events, SealYear


@attrs.frozen(eq=False)
class Mixing(Process):
    """The visitors stay members of their own herd, and those still there go home."""

    stay: Window
    out: Flow
    back: Flow

    @classmethod
    def of(cls, settings: Scenario, layout: Layout) -> Self:
        mixing, start = settings.mixing, settings.season.start
        assert mixing
        home = settings.herds[mixing.herd].home
        shares = by_age([0.0, *mixing.shares, 0.0], layout.top_age + 1)[layout.age]
        going = shares * layout.where(herds=mixing.herd, regions=home)
        coming = np.sign(shares) * layout.where(herds=mixing.herd, regions=mixing.region)
        stay = Window(mixing.leaves.moment(start), mixing.returns.moment(start))
        return cls(stay, Flow.to(mixing.region, going, layout), Flow.to(home, coming, layout))

    def run(self, year: SealYear) -> Events:
        yield year.at(self.stay.begins, Phase.MOVEMENT, by_shares=True)
        year.population.flow(self.out)
        yield year.at(self.stay.ends, Phase.MOVEMENT, by_shares=True)
        year.population.flow(self.back)

    def bookings(self) -> list[Booking]:
        return [
            Booking("mixing", f"{self.back.region} to {self.out.region}", self.stay, Phase.MOVEMENT)
        ]
