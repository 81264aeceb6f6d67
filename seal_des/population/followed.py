"""A population in which some single seals are followed."""

from collections.abc import Sequence

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints
from seal_des.population.chances import JointRisk, Pregnancies
from seal_des.population.changes import Flow, Reach, Risk
from seal_des.population.individuals import NOWHERE, Individuals, LifeEvent
from seal_des.population.layout import FEMALE, SEXES, Layout
from seal_des.population.ledger import OLD_AGE, REPORTED
from seal_des.population.population import Population


@attrs.define(eq=False, repr=False, kw_only=True)
class FollowedPopulation(Population):
    """Each followed seal meets every change with the chance that its cohort does.

    The followed seals are a sample of their cohorts and no addition to them, so the cohorts'
    numbers are just what they would be with nobody followed.
    """

    drawn = True

    seals: Individuals
    only_deaths: bool = False
    """Whether to leave moves and whelping out of the record."""
    unborn: Ints | None = None
    """For each seal, the cell that it is to be born into this year."""
    births: Floats = attrs.field(init=False)
    """This year's pups born so far, shaped (cell, replicate)."""
    landings: dict[str, Floats] = attrs.field(init=False)
    """This year's reported catch so far, by fleet, shaped (age from 0, replicate)."""
    _decayed_to: float = attrs.field(init=False)
    _pregnancies: Pregnancies = attrs.field(init=False)

    def open_year(self, generators: Sequence[np.random.Generator]) -> None:
        """Take the year's draws."""
        self.seals.open_year(generators)
        self._decayed_to, self._pregnancies = 0.0, Pregnancies()
        self.landings = {}

    def give_birth(self, herd: int, batch: int, rates: Floats, share: float) -> Floats:
        layout, seals = self.layout, self.seals
        if not self.only_deaths:
            chances = self._pregnancies.due(herd, rates, share, layout.top_age)[layout.age]
            due = seals.meet(chances * ((layout.herd == herd) & (layout.sex == FEMALE))[:, None])
            self._record("whelped", due[~seals.has_whelped[due]])
            seals.has_whelped[due] = True
        if self.unborn is not None:
            nursery = np.flatnonzero((layout.herd == herd) & (layout.batch == batch))
            pups = np.flatnonzero(np.isin(self.unborn, nursery))
            seals.cell[pups], self.unborn[pups] = self.unborn[pups], NOWHERE
            self._record("born", pups)
        born = super().give_birth(herd, batch, rates, share)
        self.births.reshape(*layout.shape, -1)[:, herd, :, batch] += born[:, None] / len(SEXES)
        return born

    def decay(self, survival: Floats) -> None:
        """A death is dated within the days since the last decay, through which the hazard held."""
        seals, since, self._decayed_to = self.seals, self._decayed_to, self.day
        chances = 1 - survival[self.layout.hazard_rows(len(survival))]
        dead = seals.meet(chances)
        chance = np.minimum(chances[seals.cell[dead], dead // seals.count], 1 - 1e-15)
        elapsed = np.log1p(-seals.draw[dead] * chance) / np.log1p(-chance)
        self._record("died", dead, "natural", day=since + elapsed * (self._decayed_to - since))
        seals.cell[dead] = NOWHERE
        super().decay(survival)

    def strike(self, risks: list[Risk]) -> list[Floats]:
        if risks:
            joint = JointRisk.of(risks, self.layout)
            self._draw_deaths(joint)
            self._count_landings(joint)
        return super().strike(risks)

    def flow(self, flow: Flow) -> None:
        chances, targets = self._no_chance(), np.arange(len(self.layout.age))
        chances[flow.cells], targets[flow.cells] = flow.chances, flow.targets
        movers = self.seals.meet(chances)
        self.seals.cell[movers] = targets[self.seals.cell[movers]]
        if not self.only_deaths:
            self._record("moved", movers)
        super().flow(flow)

    def grow_older(self, plus_group: bool) -> None:
        layout = self.layout
        oldest = layout.age == layout.top_age
        if not plus_group:
            leaving = Risk(Reach.of(1.0 * oldest), np.ones((1, self.replicates)), OLD_AGE)
            self._draw_deaths(JointRisk.of([leaving], layout))
        super().grow_older(plus_group)
        steps = np.where(layout.age == 0, layout.batches - layout.batch, ~oldest)
        self.seals.relocate(np.arange(len(steps)) + steps)

    def rearrange(self, layout: Layout) -> None:
        if layout != self.layout:
            cells = np.full(len(self.layout.age), NOWHERE)
            cells[self.layout.age > 0] = np.flatnonzero(layout.age > 0)
            self.seals.relocate(cells)
        super().rearrange(layout)
        self.births = self._no_chance()

    def _draw_deaths(self, joint: JointRisk) -> None:
        """Find the dead. What is left of each one's draw then settles its cause."""
        seals, chances = self.seals, self._no_chance()
        chances[joint.cells] = joint.chances.sum(axis=0)
        dead = seals.meet(chances)
        if not len(dead):
            return
        rows, replicates = np.searchsorted(joint.cells, seals.cell[dead]), dead // seals.count
        parts = [joint.chances[e.risk, rows, replicates] * e.share[rows] for e in joint.causes]
        bounds = np.cumsum(parts, axis=0)
        met = (seals.draw[dead] * bounds[-1] >= bounds[:-1]).sum(axis=0)
        for index, death in enumerate(joint.causes):
            self._record("died", dead[met == index], death.cause, death.fleet)
        seals.cell[dead] = NOWHERE

    def _count_landings(self, joint: JointRisk) -> None:
        ages = np.arange(self.layout.top_age + 1)[:, None] == self.layout.age[joint.cells]
        for death in joint.causes:
            if death.fleet and death.cause in REPORTED:
                landed = ages @ (joint.chance_of(death) * self.rows[joint.cells])
                self.landings[death.fleet] = self.landings.get(death.fleet, 0.0) + landed

    def _record(
        self, event: str, seals: Ints, cause: str = "", fleet: str = "", day: Floats | None = None
    ) -> None:
        if len(seals):
            day = np.broadcast_to(self.day, len(seals)) if day is None else day
            region = self.layout.region[self.seals.cell[seals]].astype(np.int16)
            self.seals.life_events.append(
                LifeEvent(event, cause, fleet, self.year, day, seals, region)
            )

    def _no_chance(self) -> Floats:
        return np.zeros((len(self.layout.age), self.replicates))
