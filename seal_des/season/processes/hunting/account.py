"""How a fleet's seasons divide its catch for the year."""

from collections.abc import Mapping, Sequence
from functools import lru_cache, reduce
from typing import TYPE_CHECKING

import attrs
import numpy as np

from seal_des.arrays import Floats, ratio, spread
from seal_des.compiled import kernel
from seal_des.conditions.year import Catch
from seal_des.population.changes import Reach
from seal_des.population.layout import Layout
from seal_des.population.ledger import Ledger
from seal_des.scenario.settings.dates import YEAR
from seal_des.scenario.settings.hunting import Fleet
from seal_des.season.process import Process
from seal_des.season.processes.hunting.ground import classes_of, in_groups, per_class
from seal_des.season.steps import Phase
from seal_des.season.year import Events, SealYear

if TYPE_CHECKING:
    from seal_des.season.processes.hunting.hunt import Hunt

NEGLIGIBLE = 1e-6  # Seals.


class CatchAccount:
    """A fleet's catch for the year, as its seasons divide it.

    When a season opens it claims a part of what is unclaimed: its region's part of the seals
    in the regions of the seasons that have yet to open, each weighted by its effort there. When
    it closes, it hands on what it could not take. With a fixed ``split`` the weights stand for
    the seals, and nothing is handed on unless the fleet may ``transfer`` it.
    """

    def __init__(
        self, catch: Catch, hunts: Sequence["Hunt"], fleet: Fleet, replicates: int
    ) -> None:
        wanted = per_class(catch.amount, catch.ages)
        self.unclaimed = spread(wanted, len(wanted), replicates).copy()
        self.missed: Floats | float = 0.0
        self.transfers = fleet.transfer
        self._split = fleet.split
        self._hands_on = fleet.transfer or not fleet.split
        self._prevented: dict[str, Floats] = {}
        self._aged, self._waiting = catch.ages is not None, list(hunts)
        self._group = np.minimum(np.arange(len(wanted)), 1)
        self._hunts, self.has_leftovers = hunts, False

    def rows(self, groups: Floats) -> Floats:
        """A value or a row for pups, and one for 1+, as a row for each class."""
        return groups[self._group].reshape(len(self._group), -1)

    def claim(self, hunt: "Hunt", year: SealYear) -> Floats:
        self._waiting.remove(hunt)
        takes, rivals = self._takes(hunt), [h for h in self._waiting if self._rivals(hunt, h)]
        if self._split:
            mine, *theirs = (
                self._split.get(h.ground.region or "", 0.0) * h.effort for h in (hunt, *rivals)
            )
            takes = self.rows(ratio(mine, mine + sum(theirs)))
        elif rivals:
            mine, *theirs = (self._present(h, year) for h in (hunt, *rivals))
            return _claim_part(self.unclaimed, mine, reduce(np.add, theirs), takes[:, 0])
        claimed = self.unclaimed * takes
        self.unclaimed -= claimed
        return claimed

    def top_up(self, hunt: "Hunt", owed: Floats, able: Floats | float = 1.0) -> Floats:
        """Take over what closed seasons left, of each age group that no season has yet to claim."""
        if self.has_leftovers:
            awaited = sum((self._takes(other) for other in self._waiting), 0.0)
            extra = self.unclaimed * self._takes(hunt) * (awaited == 0) * able
            self.unclaimed -= extra
            owed += extra
            self.has_leftovers = bool(self.unclaimed.max() > NEGLIGIBLE)
        return owed

    def hand_back(self, owed: Floats) -> None:
        if self._hands_on:
            self.unclaimed += owed
            self.has_leftovers |= bool(owed.max() > NEGLIGIBLE)
        else:
            self.missed = self.missed + owed

    def note_prevented(self, reason: str, seals: Floats) -> None:
        """Note seals of each class that a season gives up for some reason other than a shortage."""
        self._prevented[reason] = self._prevented.get(reason, 0.0) + seals.sum(axis=0)

    def book_shortfall(self, fleet: str, ledger: Ledger) -> None:
        """Enter what was not taken. As far as a closure or a capacity accounts for it, say so."""
        missed = in_groups(self.unclaimed + self.missed)
        ledger.book_shortfall(fleet, missed)
        if not all(hunted := [any(h.ground.groups[g] for h in self._hunts) for g in (0, 1)]):
            self.note_prevented("closed", missed[np.logical_not(hunted)])
        left = missed.sum(axis=0)
        for reason, seals in sorted(self._prevented.items(), reverse=True):
            part = np.minimum(seals, left)
            ledger.prevented[reason], left = ledger.prevented.get(reason, 0.0) + part, left - part

    def closes_with_another(self, hunt: "Hunt") -> bool:
        last = hunt.outings[-1].moment
        together = (h for h in self._hunts if h is not hunt and h.outings[-1].moment == last)
        return self._hands_on and any(self._rivals(hunt, other) for other in together)

    def _takes(self, hunt: "Hunt") -> Floats:
        return self.rows(1.0 * np.array(hunt.ground.groups))

    @staticmethod
    def _rivals(hunt: "Hunt", other: "Hunt") -> bool:
        return any(a and b for a, b in zip(hunt.ground.groups, other.ground.groups, strict=True))

    def _present(self, hunt: "Hunt", year: SealYear) -> Floats:
        """The seals in a season's region, and the pups yet to be born there, times its effort."""
        layout, region = year.population.layout, hunt.ground.region
        seals = year.population.gather(
            _whole_region(layout, region, hunt.ground.groups, self._aged)
        )
        if region and hunt.ground.groups[0] and year.unborn.any():
            seals[0] += year.pups_due()[layout.regions.index(region)]
        seals *= self.rows(hunt.effort)
        return seals


class Accounts(dict[str, CatchAccount]):
    """The year's accounts, by fleet."""


@attrs.frozen(eq=False)
class FleetAccounts(Process):
    """Opens the account of each fleet that is to take a number, and books its shortfall."""

    hunts: Mapping[str, Sequence["Hunt"]]

    def run(self, year: SealYear) -> Events:
        for fleet, catch in year.conditions.catches.items():
            if catch.kind == "number":
                hunts = [hunt for hunt in self.hunts[fleet] if hunt.outings]
                hunters, replicates = year.settings.fleets[fleet], year.population.replicates
                if not year.settings.seasonal:
                    hunters = attrs.evolve(hunters, split={})
                year.shared(Accounts)[fleet] = CatchAccount(catch, hunts, hunters, replicates)
        if ledger := year.population.ledger:
            yield year.at(YEAR, Phase.MOVEMENT)
            for fleet, account in year.shared(Accounts).items():
                account.book_shortfall(fleet, ledger)


@lru_cache(maxsize=256)
def _whole_region(
    layout: Layout, region: str | None, groups: tuple[bool, bool], aged: bool
) -> Reach:
    cells = layout.where(regions=region) * np.array(groups)[layout.age_group]
    return Reach.of(1.0 * cells, *classes_of(layout, aged))


@kernel
def _claim_part(unclaimed: Floats, mine: Floats, theirs: Floats, takes: Floats) -> Floats:
    """Take from each class by its seals here and elsewhere. Where there are none, take it all."""
    claimed = np.empty(unclaimed.shape)
    for row in range(len(claimed)):
        left, here, elsewhere, part = unclaimed[row], mine[row], theirs[row], claimed[row]
        for r in range(len(left)):
            everyone = here[r] + elsewhere[r]
            part[r] = left[r] * (here[r] / everyone if everyone > 1e-200 else takes[row])
            left[r] -= part[r]
    return claimed
