"""A population of whole seals, whose births, deaths and moves are drawn."""

from collections.abc import Collection, Hashable, Sequence

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints, ratio
from seal_des.population.chances import DeathByCause, JointRisk, Pregnancies
from seal_des.population.changes import Flow, Risk
from seal_des.population.layout import AGE_GROUPS, FEMALE, MALE
from seal_des.population.ledger import BIRTHS, NATURAL, Fate
from seal_des.population.population import Population


@attrs.define(eq=False, repr=False)
class WholePopulation(Population):
    """Each seal meets the chance that, in a smooth cohort, is the share affected.

    A fleet that hunts for a number is the exception. It takes that number, to the nearest seal.
    """

    drawn = True

    _generators: Sequence[np.random.Generator] = attrs.field(init=False, default=())
    _counting: Collection[str] = attrs.field(init=False, default=())
    _remainders: dict[Hashable, Floats] = attrs.field(init=False, factory=dict)
    _pregnancies: Pregnancies = attrs.field(init=False, factory=Pregnancies)
    _yet_to_whelp: dict[int, Floats] = attrs.field(init=False, factory=dict)
    """By herd, the share of the females of each age."""

    def open_year(
        self, generators: Sequence[np.random.Generator], counting: Collection[str]
    ) -> None:
        """Take the year's draws, and the fleets that hunt for a number. Rounds the first year."""
        self._generators, self._counting = generators, counting
        self._remainders, self._pregnancies, self._yet_to_whelp = {}, Pregnancies(), {}
        self.rows[:] = self._rounded(self.rows, "start")

    def give_birth(self, herd: int, batch: int, rates: Floats, share: float) -> Floats:
        layout = self.layout
        females = self.numbers[:, herd, FEMALE, layout.batches :]
        waiting = self._yet_to_whelp.get(herd, 1.0) * females
        waiting = self._rounded(waiting.reshape(-1, self.replicates)).reshape(females.shape)
        mothers = self._draw(waiting, self._pregnancies.due(herd, rates, share, layout.top_age)[1:])
        self._yet_to_whelp[herd] = ratio((waiting - mothers).sum(axis=0), females.sum(axis=0))

        born = mothers.sum(axis=1)
        daughters = self._draw(born, np.array(0.5))
        nursery = np.arange(len(self.rows)).reshape(layout.shape)[:, herd, :, batch]
        cells = np.concatenate([nursery[:, FEMALE], nursery[:, MALE]])
        pups = np.concatenate([daughters, born - daughters])
        self._add(cells, pups)
        self._enter(BIRTHS, cells, pups)
        return born

    def decay(self, survival: Floats) -> None:
        cells = np.flatnonzero(self.occupied)
        dead = self._draw(
            self.rows[cells], 1 - survival[self.layout.hazard_rows(len(survival))[cells]]
        )
        self.rows[cells] -= dead
        self._enter(NATURAL, cells, dead)

    def flow(self, flow: Flow) -> None:
        leaving = self._draw(self.rows[flow.cells], flow.chances)
        self.rows[flow.cells] -= leaving
        self.occupied[flow.cells] = self.rows[flow.cells].any(axis=1)
        self._add(flow.targets, leaving)
        if self.journal:
            self.journal(Fate.of(f"to {flow.region}"), self._by_account(flow.cells, leaving))

    def strike(self, risks: list[Risk]) -> list[Floats]:
        """A fleet that hunts for a number is told its dead before they are rounded.

        Otherwise it would make up for every rounding down and for no rounding up.
        """
        if not risks:
            return []
        joint = JointRisk.of(risks, self.layout)
        cells, told = joint.cells, np.zeros_like(joint.chances)
        present, spared = self.rows[cells], np.ones_like(told[0])
        for death in joint.causes:
            chance, left = joint.chance_of(death), self.rows[cells]
            if death.fleet in self._counting:
                wanted = np.minimum(chance * present, left)
                dead = self._counted(death, cells, wanted)
            else:
                wanted = dead = self._draw(left, ratio(chance, spared))
            spared -= chance
            told[death.risk] += wanted
            self.rows[cells] -= dead
            self._enter(death.fate, cells, dead)
        return [
            _summed(dead[np.searchsorted(cells, r.reach.cells)], r.reach.bins, r.reach.bin_count)
            for r, dead in zip(risks, told, strict=True)
        ]

    def _draw(self, seals: Floats, chance: Floats) -> Floats:
        """How many of these seals meet a chance. Each replicate draws from its own generator."""
        shape = (-1, self.replicates)
        chances = np.broadcast_to(np.clip(chance, 0.0, 1.0), seals.shape).reshape(shape)
        trials = seals.reshape(shape).astype(np.int64) * (chances > 0)
        met, rows = np.zeros(trials.shape), np.flatnonzero(trials.any(axis=1))
        trials, chances = trials[rows].T, chances[rows].T
        for column in np.flatnonzero(trials.any(axis=1)).tolist():
            met[rows, column] = self._generators[column].binomial(trials[column], chances[column])
        return met.reshape(seals.shape)

    def _counted(self, death: DeathByCause, cells: Ints, wanted: Floats) -> Floats:
        dead = np.zeros_like(wanted)
        for group in range(len(AGE_GROUPS)):
            mine = self.layout.age_group[cells] == group
            dead[mine] = self._rounded(wanted[mine], (death.fleet, death.cause, group))
        return dead

    def _rounded(self, seals: Floats, account: Hashable = None) -> Floats:
        """Whole seals, shaped (row, replicate), that are right on average and to one in total.

        Fractions are summed down the rows from a random start, and a row gets a seal when the
        sum passes a whole number. An account's remainder is carried on through the year.
        """
        if account not in self._remainders:
            self._remainders[account] = np.array([draws.random() for draws in self._generators])
        whole, fractions = np.divmod(seals, 1.0)
        sums = np.cumsum(np.vstack([self._remainders[account], fractions]), axis=0)
        self._remainders[account] = sums[-1] % 1.0
        return whole + np.minimum(np.diff(np.floor(sums), axis=0), 1.0)

    def _add(self, cells: Ints, seals: Floats) -> None:
        np.add.at(self.rows, cells, seals)
        self.occupied[cells[seals.any(axis=1)]] = True

    def _enter(self, fate: Fate, cells: Ints, seals: Floats) -> None:
        if self.tallies:
            np.add.at(self.tallies.of(fate), self.layout.tally_row[cells], seals)
            self._log(fate)

    def _by_account(self, cells: Ints, seals: Floats) -> Floats:
        herds, groups = len(self.layout.herds), len(AGE_GROUPS)
        return _summed(seals, self.layout.account[cells], herds * groups).reshape(herds, groups, -1)


def _summed(seals: Floats, bins: Ints, bin_count: int) -> Floats:
    totals = np.zeros((bin_count, seals.shape[1]))
    np.add.at(totals, bins, seals)
    return totals
