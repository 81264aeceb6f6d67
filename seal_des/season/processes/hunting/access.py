"""Whether a season is open, replicate by replicate, and how much it can take in an outing."""

from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats, ratio
from seal_des.scenario.settings.dates import Window
from seal_des.scenario.settings.hunting import HuntingSeason
from seal_des.season.processes.hunting.ground import Reachable, in_groups
from seal_des.season.year import SealYear


@attrs.define(eq=False)
class Access:
    """One season's conditions in the year under way. Arrays are by replicate."""

    year: SealYear
    key: tuple[str, str]
    """The fleet and the season."""
    rules: HuntingSeason
    ready: Floats
    """When the season would open in good ice. It is infinite until there are enough beaters."""
    _pups_on_ice: Floats | float = 0.0

    @classmethod
    def of(cls, year: SealYear, fleet: str, season: str, window: Window) -> Self:
        rules = year.settings.fleets[fleet].seasons[season]
        ready = np.inf if rules.opens_at_beaters else window.begins
        return cls(year, (fleet, season), rules, np.full(year.population.replicates, ready))

    def is_open(self) -> Floats:
        """1 where the season is open now, and 0 elsewhere."""
        year, rules = self.year, self.rules
        if rules.opens_at_beaters and np.isinf(self.ready).any():
            enough = self._share_of_beaters() >= rules.opens_at_beaters - 1e-9
            self.ready = np.where(enough, np.minimum(self.ready, np.floor(year.now)), self.ready)
        delay = rules.poor_ice_delay and rules.poor_ice_delay * year.ice.poor(rules.region)
        is_open = (year.now >= self.ready + delay) * self.lasts()[1]
        return np.asarray(is_open * year.allowed.get(self.key, 1.0))

    def lasts(self) -> Floats:
        """0 where the ice has ended the hunt of pups, and of 1+ seals. Shaped (2, replicate)."""
        rules, lasts = self.rules, np.ones((2, len(self.ready)))
        if rules.on_ice or rules.closes_with_ice:
            lasts[: 1 + rules.closes_with_ice] = self.year.ice.left(rules.region) > 0
        return lasts

    def within_reach(self, wanted: Floats, reachable: Reachable) -> Floats:
        """The seals wanted of each class, as far as they are there, with no pups from the water."""
        wanted = np.minimum(wanted, reachable.seals)
        if self.rules.on_ice:
            share = self.year.ice.pups_on_ice(self.rules.region)
            self._pups_on_ice = share * self.year.population.count(
                regions=self.rules.region, ages=0
            )
            wanted[0] = np.minimum(wanted[0], share * reachable.seals[0])
        return wanted

    def capacity_needed(self, wanted: Floats, days: float) -> Floats:
        """The landings that these kills would make, over what the season can land in the days."""
        landed = self.year.settings.fleets[self.key[0]].reported @ in_groups(wanted)
        return np.asarray(landed / max((self.rules.daily_capacity or 0.0) * days, 1e-100))

    def note_dead(self, dead: Floats) -> None:
        """Note the dead of each class in an outing, after ``within_reach``."""
        if self.rules.on_ice:
            share = ratio(dead[0], np.asarray(self._pups_on_ice))
            self.year.ice.note_hunted(self.rules.region, share)

    def _share_of_beaters(self) -> Floats:
        """Of the region's pups that are alive or still to be born."""
        year, region = self.year, self.rules.region
        pups = year.population.regions[region].pups
        due = year.pups_due()[year.population.layout.regions.index(region)]
        return ratio(pups.count(stages="beater"), pups.number + due)
