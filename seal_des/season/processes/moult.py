"""The moult, which puts seals on the ice."""

import math
from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Bools
from seal_des.population.layout import FEMALE, Layout
from seal_des.population.ledger import Fate
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.dates import Window
from seal_des.season.process import Booking, Process
from seal_des.season.steps import Phase
from seal_des.season.year import Events, SealYear


@attrs.frozen(eq=False)
class Moult(Process):
    """One group of seals hauls out, and some weeks later goes back to sea."""

    group: str
    cells: Bools
    window: Window
    hauled_out: float

    @classmethod
    def groups(cls, settings: Scenario, layout: Layout) -> list[Self]:
        moult, older = settings.moult, layout.age > 0
        adult_females = older & (layout.sex == FEMALE) & (layout.age >= moult.adult_age)
        moults = []
        for group, cells, date in (
            ("males and immatures", older & ~adult_females, moult.males_and_immatures),
            ("adult females", adult_females, moult.adult_females),
        ):
            begins = math.floor(date.moment(settings.season.start))
            moults.append(cls(group, cells, Window(begins, begins + moult.days), moult.hauled_out))
        return moults

    @property
    def name(self) -> str:
        return f"moult ({self.group})"

    def run(self, year: SealYear) -> Events:
        for moment, share, event in (
            (self.window.begins, self.hauled_out, "hauled out"),
            (self.window.ends, 0.0, "back to sea"),
        ):
            yield year.at(moment, Phase.MOVEMENT, by_shares=True)
            year.hauled_out[self.cells] = share
            if year.log:
                cells = np.flatnonzero(self.cells)
                group = year.population.by_herd(cells, np.full(len(cells), self.hauled_out))
                year.note(Fate.of(event), group)

    def bookings(self) -> list[Booking]:
        return [Booking("moult", self.group, self.window, Phase.MOVEMENT)]
