"""All the seals of a block of replicates, and the few ways in which their numbers change."""

import copy
import datetime
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import ClassVar, Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Bools, Floats, Ints, aligned_zeros
from seal_des.population import kernels
from seal_des.population.changes import Flow, Reach, Risk
from seal_des.population.groups import Herd, Region, Seals
from seal_des.population.layout import AGE_GROUPS, FEMALE, PUPS, SEXES, Choice, Layout
from seal_des.population.ledger import BIRTHS, NATURAL, OLD_AGE, Fate, Ledger, Tallies
from seal_des.scenario.settings.dates import YEAR, Date

Journal = Callable[[Fate, Floats], None]
"""Told of each change as it is made, with its seals shaped (herd, age group, replicate)."""

_NO_TALLY, _NO_SCALE = np.empty((0, 0)), np.empty(0)


@attrs.define(eq=False, repr=False)
class Population(Seals):
    """Numbers by cell and replicate.

    It offers all that a group does, and ``herds``, ``regions`` and ``frame``. A process acts
    through ``kill`` and ``move``, or through the operations beneath them: ``strike``, ``flow``,
    ``give_birth``, ``decay`` and ``grow_older``. Nothing else alters a number, which is why the
    ledger balances.
    """

    drawn: ClassVar[bool] = False
    choices: ClassVar[tuple[Choice, ...]] = ()

    layout: Layout
    year: int
    rows: Floats
    """Seals, shaped (cell, replicate)."""
    year_begins: Date = Date()
    ledger: Ledger | None = None
    tallies: Tallies | None = None
    journal: Journal | None = None
    clock: Callable[[], float] | None = None
    """Gives the days since the year began, while one is under way."""
    before_move: Callable[[], None] | None = None
    """Brings natural deaths up to date, so that they are booked to the region where they fell."""
    stages: Callable[[Sequence[float]], Floats] | None = None
    """Gives ``pups_in_stages`` while a year is under way."""
    actions: list[Risk | Flow] | None = None
    """If it is a list, each ``kill`` and ``move`` is added to it, so that it can be repeated."""
    occupied: Bools = attrs.field(init=False)

    def __attrs_post_init__(self) -> None:
        self.occupied = np.asarray(self.rows.any(axis=1))

    @property
    def replicates(self) -> int:
        return int(self.rows.shape[1])

    @property
    def population(self) -> Self:
        return self

    @property
    def day(self) -> float:
        """Days since the seal year began."""
        return self.clock() if self.clock else 0.0

    @property
    def date(self) -> datetime.date:
        """The calendar date. ``year`` is the seal year, which runs on into the next winter."""
        today = self.year_begins.plus(min(self.day, YEAR - 0.5))
        return today.in_seal_year(self.year, self.year_begins)

    @property
    def watched(self) -> bool:
        """Whether each change is logged or drawn, so that the order of any two matters."""
        return self.journal is not None or self.drawn

    @property
    def numbers(self) -> Floats:
        """A read-only view of the seals, shaped (region, herd, sex, class, replicate)."""
        view = self.rows.reshape(*self.layout.shape, -1)
        view.flags.writeable = False
        return view

    @property
    def herds(self) -> dict[str, Herd]:
        return {name: Herd.of(self, name) for name in self.layout.herds}

    @property
    def regions(self) -> dict[str, Region]:
        return {name: Region.of(self, name) for name in self.layout.regions}

    def carry_out(self, action: Risk | Flow) -> list[Floats]:
        """Strike with one risk and return its dead, or make one flow."""
        if self.actions is not None:
            self.actions.append(action)
        if isinstance(action, Risk):
            return self.strike([action])
        self.flow(action)
        return []

    def pups_in_stages(self, weights: Sequence[float]) -> Floats:
        """For each cell, the mean over its pups of a weight for each stage. Other cells get 0."""
        return self.stages(weights) if self.stages else np.zeros(len(self.layout.age))

    def frame(self) -> pd.DataFrame:
        """The mean over replicates of the seals in each region, herd, sex and age."""
        layout = self.layout
        cells = {
            "region": np.array(layout.regions)[layout.region],
            "herd": np.array(layout.herds)[layout.herd],
            "sex": np.array(SEXES)[layout.sex],
            "age": layout.age,
        }
        seals = pd.DataFrame(cells | {"number": self.rows.mean(axis=1)})
        return seals.groupby(list(cells), as_index=False).sum()

    def gather(self, reach: Reach) -> Floats:
        """The seals within reach, shaped (bin, replicate)."""
        return kernels.gather(
            self.rows, self.occupied, reach.cells, reach.share, reach.bins, reach.bin_count
        )

    def by_herd(self, cells: Ints, shares: Floats) -> Floats:
        """These shares of the seals in some cells, shaped (herd, age group, replicate)."""
        herds, groups = len(self.layout.herds), len(AGE_GROUPS)
        reach = Reach(cells, shares, self.layout.account[cells], herds * groups)
        return self.gather(reach).reshape(herds, groups, -1)

    def expected_births(self, herd: int, rates: Floats) -> Floats:
        """Pups that a herd would bear at rates shaped (age, replicate), by region."""
        layout, born = self.layout, np.zeros((len(self.layout.regions), self.replicates))
        mothers = _mothers(layout, herd)
        kernels.expect(self.rows, self.occupied, mothers, layout.age, layout.region, rates, born)
        return born

    def give_birth(self, herd: int, batch: int, rates: Floats, share: float) -> Floats:
        """A herd's females whelp where they are, at a share of their rates for the year.

        Half of the pups are female. Returns them all, shaped (region, replicate).
        """
        born = share * self.expected_births(herd, rates)
        kernels.bear(self.rows, self.occupied, _newborn(self.layout, herd, batch), born)
        if self.tallies:
            self.tallies.by_place(BIRTHS)[:, herd, PUPS] += born
            self._log(BIRTHS)
        return born

    def decay(self, survival: Floats) -> None:
        """Natural deaths. Survival has the rows of the hazards in ``VitalRates``, or only pups'."""
        layout, tally = self.layout, self._tally(NATURAL)
        kind = layout.hazard_rows(len(survival))
        kernels.decay(self.rows, self.occupied, kind, survival, layout.tally_row, tally)
        self._log(NATURAL)

    def strike(self, risks: list[Risk]) -> list[Floats]:
        """Carry out risks that strike at one moment. Returns each one's dead, by bin."""
        if len(risks) > 1:
            claims = np.bincount(np.concatenate([risk.reach.cells for risk in risks]), minlength=1)
            if claims.max() > 1:
                return self._strike_together(risks)
        return [self._strike_alone(risk) for risk in risks]

    def flow(self, flow: Flow) -> None:
        if self.before_move:
            self.before_move()
        if self.journal:
            leaving = self.by_herd(flow.cells, flow.share)
            scale = 1.0 if flow.scale is None else flow.scale
            self.journal(Fate.of(f"to {flow.region}"), leaving * scale)
        scales = _NO_SCALE if flow.scale is None else flow.scale
        kernels.move(self.rows, self.occupied, flow.cells, flow.share, flow.targets, scales)

    def grow_older(self, plus_group: bool) -> None:
        """End the year. Without a plus group, the oldest seals leave."""
        layout = self.layout
        if not plus_group:
            oldest = Reach.of(1.0 * (layout.age == layout.top_age))
            self.strike([Risk(oldest, np.ones((1, self.replicates)), OLD_AGE)])
        kernels.grow_older(self.rows, self.occupied, layout.age, layout.batch, layout.batches)
        self.year += 1

    def rearrange(self, layout: Layout) -> None:
        """Change the number of pup batches. Only between years, when there are no pups."""
        if layout != self.layout:
            rows = aligned_zeros(len(layout.age), self.replicates)
            rows[layout.age > 0] = self.rows[self.layout.age > 0]
            self.rows, self.occupied = rows, np.asarray(rows.any(axis=1))
        self.layout = layout

    def select(self, replicates: Ints) -> Self:
        """A copy that holds the chosen replicates, which may repeat."""
        chosen = copy.copy(self)
        chosen.rows, chosen.occupied = self.rows.take(replicates, axis=1), self.occupied.copy()
        chosen.close_year()
        return chosen

    def close_year(self) -> None:
        """Let go of all that belongs to the year under way."""
        self.ledger = self.tallies = self.journal = self.actions = None
        self.clock = self.before_move = self.stages = None

    def __repr__(self) -> str:
        return f"<Population on {self.date}: {self.count().mean():,.0f} seals>"

    def _strike_alone(self, risk: Risk) -> Floats:
        reach, tally = risk.reach, self._tally(risk.fate)
        killed = kernels.kill(
            self.rows,
            self.occupied,
            reach.cells,
            reach.share,
            reach.bins,
            risk.chance,
            self.layout.tally_row,
            tally,
        )
        self._log(risk.fate)
        return killed

    def _strike_together(self, risks: list[Risk]) -> list[Floats]:
        """Risks that reach the same seals are put end to end, and struck as one."""
        reaches, tallies = [risk.reach for risk in risks], self.tallies
        first_rows = np.array([tallies.first_row(risk.fate) if tallies else 0 for risk in risks])
        first_bins = np.cumsum([0] + [reach.bin_count for reach in reaches])
        cells = np.concatenate([reach.cells for reach in reaches])
        owner = np.repeat(np.arange(len(risks)), [len(reach.cells) for reach in reaches])
        claims = np.flatnonzero(self.occupied[cells])
        claims = claims[np.argsort(cells[claims], kind="stable")]
        killed = kernels.kill_together(
            self.rows,
            cells[claims],
            np.concatenate([reach.share for reach in reaches])[claims],
            (np.concatenate([reach.bins for reach in reaches]) + first_bins[owner])[claims],
            np.vstack([risk.chance for risk in risks]),
            (self.layout.tally_row[cells] + first_rows[owner])[claims],
            tallies.rows if tallies else _NO_TALLY,
        )
        for risk in risks:
            self._log(risk.fate)
        return [killed[first:last] for first, last in pairwise(first_bins)]

    def _tally(self, fate: Fate) -> Floats:
        return self.tallies.of(fate) if self.tallies else _NO_TALLY

    def _log(self, fate: Fate) -> None:
        if self.journal and self.tallies:
            self.journal(fate, self.tallies.news(fate))


@lru_cache(maxsize=64)
def _mothers(layout: Layout, herd: int) -> Ints:
    return np.flatnonzero((layout.herd == herd) & (layout.sex == FEMALE) & (layout.age > 0))


@lru_cache(maxsize=256)
def _newborn(layout: Layout, herd: int, batch: int) -> Ints:
    """A batch's cells, shaped (region, sex)."""
    return np.flatnonzero((layout.herd == herd) & (layout.batch == batch)).reshape(-1, len(SEXES))
