"""The ice of the year under way, as processes and scripts read it."""

from functools import cached_property
from typing import TYPE_CHECKING

import attrs
import numpy as np

from seal_des.arrays import Floats, ratio, spread
from seal_des.conditions.ice.break_ups import BreakUps
from seal_des.conditions.ice.dated import herds_drowning
from seal_des.conditions.ice.model import ice_of
from seal_des.conditions.whelping_places import whelping_places
from seal_des.population.layout import position
from seal_des.scenario.settings.dates import Date

if TYPE_CHECKING:
    from seal_des.season.year import SealYear


@attrs.define
class _Floes:
    """A region's pups, as shares of those born, at the last moment that anyone asked."""

    gone: Floats | float = 0.0
    drowned: Floats | float = 0.0
    unhunted: Floats | float = 1.0
    """Of the pups on the ice, the share that hunts on the ice have left."""
    swimming: Floats | float = 0.0


class IceCover:
    """Each method takes a region's name, and gives a vector over replicates.

    ``loss`` and ``poor`` work with either ice model. The others need ``ice.model = "dates"``.
    """

    def __init__(self, year: "SealYear") -> None:
        self._year, self._model = year, ice_of(year.settings)
        self._floes: dict[str, _Floes] = {}

    def left(self, region: str, when: str | Date | float | None = None) -> Floats:
        """The share of its ice that is left now, or at noon on a date of this seal year."""
        if isinstance(when, str | Date):
            when = self._year.settings.season.in_spring(Date.parse(when))
        moment = self._year.now if when is None else when
        return self._by_replicate(self._break_ups(region).left(region, moment))

    def break_up(self, region: str) -> Floats:
        """When half of its ice has gone, in days since the seal year began."""
        moments = self._break_ups(region).moments
        return self._by_replicate(moments.get(region, np.array([np.nan])))

    def loss(self, region: str) -> Floats:
        """The share of the pups born there that this year's ice would kill, were none hunted."""
        return self._by_replicate(self._losses[self._row(region)])

    def poor(self, region: str) -> Floats:
        """1 where that loss is at least ``ice.poor_loss``, and 0 elsewhere."""
        return 1.0 * (self.loss(region) >= self._year.settings.ice.poor_loss - 1e-9)

    def pups_on_ice(self, region: str) -> Floats:
        """Of the pups now alive there, the share whose ice has not gone."""
        year, left = self._year, self.left(region)
        floes = self._floes.setdefault(region, _Floes())
        if (moment := self._break_ups(region).moments.get(region)) is not None:
            born, herds = year.born[self._row(region)], herds_drowning(year.settings)
            dead = sum(n * herd.loss(moment, year.now) for n, herd in zip(born, herds, strict=True))
            drowned = ratio(dead, born.sum(axis=0))
            survivors = (1 - left - floes.gone) - (drowned - floes.drowned)
            floes.swimming = np.maximum(floes.swimming + floes.unhunted * survivors, 0.0)
            floes.gone, floes.drowned = 1 - left, drowned
        on_ice = floes.unhunted * left
        return ratio(on_ice, on_ice + floes.swimming)

    def note_hunted(self, region: str, share: Floats) -> None:
        """Note that a hunt has killed a share of the pups on the ice, and none in the water."""
        floes = self._floes[region]
        floes.unhunted = floes.unhunted * np.maximum(1 - share, 0.0)

    @cached_property
    def _losses(self) -> list[Floats]:
        return self._model.losses(self._year.conditions, self._pups_by_region)

    def _pups_by_region(self) -> Floats:
        """Those born and those still due."""
        year = self._year
        if year.now > 0:
            return year.born.sum(axis=1) + year.pups_due()
        due = [  # Displaced females have yet to move.
            year.population.expected_births(herd, year.rates.pregnancy).sum(axis=0)
            for herd in range(len(year.unborn))
        ]
        return (whelping_places(year.settings, year.parameters) * due).sum(axis=1)

    def _break_ups(self, region: str) -> BreakUps:
        self._row(region)
        return self._model.break_ups(self._year.conditions)

    def _row(self, region: str) -> int:
        return position(region, self._year.population.layout.regions)

    def _by_replicate(self, values: Floats) -> Floats:
        return spread(values, self._year.population.replicates).copy()
