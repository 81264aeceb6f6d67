"""Pups lost to poor ice, when the loss is recorded or estimated."""

from functools import cached_property

import attrs
import numpy as np

from seal_des.arrays import Floats, spread
from seal_des.population.changes import Reach, Risk
from seal_des.population.ledger import ICE
from seal_des.scenario.settings.dates import Window
from seal_des.season.process import Booking, Process
from seal_des.season.processes.whelping import Nursery
from seal_des.season.steps import Phase
from seal_des.season.year import Events, SealYear


@attrs.frozen(eq=False)
class BreakUp(Process):
    """The year's loss of pups falls on the regions by their exposure, each on its own day.

    Pups born after the break-up are born on poor ice, and die at once at the whitecoats' rate.
    Those that have gone north by then have left the ice, and are safe.
    """

    nursery: Nursery
    moments: tuple[float, ...]
    """By region, in the layout's order."""
    vulnerability: tuple[float, ...] = (1.0, 1.0, 1.0)
    shown: tuple[str, ...] = ()
    """The regions that have whelping ice, for the printed calendar."""

    @property
    def name(self) -> str:
        return "ice"

    def run(self, year: SealYear) -> Events:
        if not year.conditions.poor_ice:
            return
        chance = None
        for moment, reach in self._steps:
            yield year.at(moment, Phase.ICE)
            if chance is None:
                chance = self._chances(year)
            year.population.strike([Risk(reach, chance, ICE)])

    @cached_property
    def _steps(self) -> list[tuple[float, Reach]]:
        """Each moment of break-up, and each birth after one, with the pups first exposed then."""
        layout, nursery, steps = self.nursery.layout, self.nursery, []
        births = {batch.moment for batches in nursery.batches for batch in batches}
        first, spared = min(self.moments), layout.age == 0
        for moment in sorted({*self.moments, *(birth for birth in births if birth > first)}):
            struck = spared & (np.array(self.moments) <= moment)[layout.region]
            struck &= nursery.by_stage(moment, (1.0, 1.0, 1.0)) > 0
            exposed = struck * nursery.by_stage(moment, self.vulnerability)
            steps.append((moment, Reach.of(exposed, layout.region, len(layout.regions))))
            spared = spared & ~struck
        return steps

    def bookings(self) -> list[Booking]:
        moments = dict(zip(self.nursery.layout.regions, self.moments, strict=True))
        return [
            Booking("ice", name, Window(moments[name], moments[name]), Phase.ICE)
            for name in self.shown
        ]

    def _chances(self, year: SealYear) -> Floats:
        """By region. The annual calendar gives all regions the same, as the matrix does."""
        regions, replicates = self.nursery.layout.regions, year.population.replicates
        if not year.settings.seasonal:
            return spread(1 - year.conditions.ice_survival, len(regions), replicates)
        return np.array([year.ice.loss(region) for region in regions])
