"""The chances that one seal meets, for runs that draw whole seals or follow single ones."""

from typing import NamedTuple, Self

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints, ratio
from seal_des.population import kernels
from seal_des.population.changes import Risk
from seal_des.population.layout import Layout
from seal_des.population.ledger import Fate


class DeathByCause(NamedTuple):
    """One way to die of one risk, such as being struck and lost by a certain fleet."""

    risk: int
    cause: str
    fleet: str
    share: Floats
    """Its part of the risk's dead, in each cell within reach."""

    @property
    def fate(self) -> Fate:
        return attrs.evolve(Fate.of(self.cause), fleet=self.fleet)


@attrs.frozen(eq=False)
class JointRisk:
    """The risks that strike at one moment. A seal can die of only one of them."""

    cells: Ints
    """Those within reach, in order."""
    chances: Floats
    """Shaped (risk, cell within reach, replicate)."""
    causes: tuple[DeathByCause, ...]

    @classmethod
    def of(cls, risks: list[Risk], layout: Layout) -> Self:
        cells = np.unique(np.concatenate([risk.reach.cells for risk in risks]))
        causes = (
            DeathByCause(index, cause, risk.fate.fleet, np.array(shares)[layout.age_group[cells]])
            for index, risk in enumerate(risks)
            for cause, *shares in risk.fate.causes
        )
        return cls(cells, _joint_chances(risks, cells), tuple(causes))

    def chance_of(self, death: DeathByCause) -> Floats:
        """Shaped (cell within reach, replicate)."""
        return self.chances[death.risk] * death.share[:, None]


@attrs.define(eq=False)
class Pregnancies:
    """How far a year's whelping has come. A female bears one pup at most."""

    _delivered: dict[int, Floats] = attrs.Factory(dict)

    def due(self, herd: int, rates: Floats, share: float, top_age: int) -> Floats:
        """The chance, shaped (age from 0, replicate), that one who has not whelped does so now."""
        now = share * rates[np.minimum(np.arange(top_age + 1), len(rates) - 1)]
        now[0] = 0.0
        before = self._delivered.get(herd, np.zeros_like(now))
        self._delivered[herd] = before + now
        return np.minimum(ratio(now, 1 - before), 1.0)


def _joint_chances(risks: list[Risk], cells: Ints) -> Floats:
    """The chance that a seal dies of each of some risks that strike at one moment.

    Shaped (risk, cell, replicate), for sorted ``cells`` that include all those within reach.
    """
    # These are the dead that ``kill_together`` finds among one seal in each cell.
    places = np.concatenate([np.searchsorted(cells, risk.reach.cells) for risk in risks])
    owners = np.repeat(np.arange(len(risks)), [len(risk.reach.cells) for risk in risks])
    order, replicates = np.argsort(places, kind="stable"), risks[0].chance.shape[1]
    chances = np.zeros((len(risks), len(cells), replicates))
    chances[owners, places] = kernels.kill_together(
        np.ones((len(cells), replicates)),
        places[order],
        np.concatenate([risk.reach.share for risk in risks])[order],
        order,
        np.vstack([risk.chance[risk.reach.bins] for risk in risks]),
        order,
        np.empty((0, 0)),
    )
    return chances
