"""Hunts for a set number of seals, or at a set rate."""

from functools import cached_property

import attrs
import numpy as np

from seal_des.arrays import Floats, spread
from seal_des.compiled import kernel
from seal_des.conditions.year import Catch
from seal_des.population.ledger import Fate
from seal_des.scenario.settings.dates import Window
from seal_des.season.process import Booking, Process
from seal_des.season.processes.hunting.access import Access
from seal_des.season.processes.hunting.account import NEGLIGIBLE, Accounts, CatchAccount
from seal_des.season.processes.hunting.ground import Ground, Reachable, in_groups, per_class
from seal_des.season.processes.hunting.outing import Attempt, Outing, go_out
from seal_des.season.steps import Phase
from seal_des.season.year import Events, SealYear


@attrs.frozen(eq=False)
class Hunt(Process):
    """One season of one fleet. What an outing fails to take is added to those that follow."""

    fleet: str
    season: str
    fate: Fate
    ground: Ground
    window: Window
    outings: tuple[Outing, ...]
    conditional: bool = False
    """Whether its settings make it depend on the ice, the pups or its capacity."""
    strikes_with_others = True

    @cached_property
    def effort(self) -> Floats:
        """Its share of the fleet's effort in its region, for pups and for 1+."""
        return sum((outing.effort for outing in self.outings), np.zeros(2))

    @property
    def key(self) -> tuple[str, str]:
        return self.fleet, self.season

    @property
    def name(self) -> str:
        return f"hunt ({self.fleet}, {self.season})"

    def run(self, year: SealYear) -> Events:
        catch = year.conditions.catches.get(self.fleet)
        if catch and catch.kind == "rate":
            yield from self._at_rate(year, catch)
        elif catch and catch.kind == "number" and self.outings:
            yield from self._for_number(year, catch)

    def bookings(self) -> list[Booking]:
        where = self.ground.region or "everywhere"
        whom = {(True, False): ", pups", (False, True): ", 1+"}.get(self.ground.groups, "")
        return [Booking(self.fleet, where + whom, self.window)]

    def _at_rate(self, year: SealYear, catch: Catch) -> Events:
        access = None
        for outing in self.outings:
            yield year.at(outing.moment, Phase.HUNTS)
            access = access or self._access(year)
            reachable = self.ground.reachable(year, aged=catch.ages is not None, days=outing.days)
            yield from go_out(year, [self._for_a_share(year, outing, reachable, access, catch)])

    def _for_a_share(
        self,
        year: SealYear,
        outing: Outing,
        reachable: Reachable,
        access: Access | None,
        catch: Catch,
    ) -> Attempt:
        chance = 1 - (1 - catch.amount) ** outing.effort[:, None]
        if self.ground.hauled_out and 0 < (on_ice := year.settings.moult.hauled_out) < 1:
            daily = on_ice * (1 - (1 - chance[1]) ** (1 / outing.days))
            chance[1] = (1 - (1 - daily) ** outing.days) / (1 - (1 - on_ice) ** outing.days)
        reached, is_open = reachable.seals, spread(1.0, 1)
        if access:
            is_open, reached = access.is_open(), access.within_reach(reachable.seals, reachable)
        wanted = per_class(is_open * chance * in_groups(reached), catch.ages)
        days = outing.days * is_open * wanted.any(axis=0)
        return Attempt(self.key, reachable, reachable.risk(wanted, self.fate), days, access)

    def _access(self, year: SealYear) -> Access | None:
        """``None`` while nothing but its dates limits the season, as in most years."""
        limited = self.conditional or self.key in year.allowed
        return Access.of(year, self.fleet, self.season, self.window) if limited else None

    def _claims_by_shares(self, year: SealYear) -> bool:
        """Whether natural deaths leave its claim as it is, and so can be put off."""
        last_birth = max(batches[-1].moment for batches in self.ground.nursery.batches)
        later = last_birth < self.window.begins < self.outings[0].moment - 0.5
        return later and len(year.hazards) == 3 and year.settings.mortality.top_age_multiplier == 1

    def _for_number(self, year: SealYear, catch: Catch) -> Events:
        # The claim is made on the opening day, whatever the length of the steps that follow.
        opening = min(self.window.begins + 0.5, self.outings[0].moment)
        yield year.at(opening, Phase.HUNTS, by_shares=self._claims_by_shares(year))
        account, aged = year.shared(Accounts)[self.fleet], catch.ages is not None
        owed, access = account.claim(self, year), None
        for outing in self.outings:
            if outing.moment > year.now:
                yield year.at(outing.moment, Phase.HUNTS)
            reachable = self.ground.reachable(year, aged, outing.days)
            if access := access or self._access(year):
                yield from self._as_allowed(outing, reachable, access, account, owed)
                continue
            risk = reachable.risk(account.top_up(self, owed), self.fate, outing.of_rest)
            days = _days_at_work(owed, float(outing.days)) if year.population.ledger else 0.0
            _pay_off(owed, *(yield from go_out(year, [Attempt(self.key, reachable, risk, days)])))
        account.hand_back(owed)
        if not access and account.closes_with_another(self):
            # Each of those seasons gets a last try at what the others have just handed back.
            yield year.at(year.now, Phase.HUNTS)
            if account.has_leftovers:
                owed, reachable = account.top_up(self, 0 * owed), self.ground.reachable(year, aged)
                (dead,) = year.population.strike([reachable.risk(owed, self.fate)])
                _pay_off(owed, reachable.by_class(dead))
                account.hand_back(owed)

    def _as_allowed(
        self,
        outing: Outing,
        reachable: Reachable,
        access: Access,
        account: CatchAccount,
        owed: Floats,
    ) -> Events:
        """Take what the conditions allow, and lower ``owed``. Hand on what a closure has ended."""
        year, lasts, is_open = access.year, account.rows(access.lasts()), access.is_open()
        if account.transfers:
            lasts = lasts * year.allowed.get(access.key, 1.0)
        account.hand_back(ended := owed * (1 - lasts))
        account.note_prevented("closed", ended)
        owed *= lasts
        account.top_up(self, owed, lasts * is_open)
        at_capacity = access.rules.at_capacity
        pace = 1.0 if at_capacity else account.rows(outing.of_rest)
        wanted = access.within_reach(is_open * pace * owed, reachable)
        worked = 1.0 * (wanted.max(axis=0) > NEGLIGIBLE)
        if at_capacity:
            needed = access.capacity_needed(wanted, outing.days)
            wanted, worked = wanted / np.maximum(needed, 1.0), np.minimum(needed, worked)
        risk, days = reachable.risk(wanted, self.fate), outing.days * worked
        _pay_off(
            owed, *(yield from go_out(year, [Attempt(self.key, reachable, risk, days, access)]))
        )
        if outing is self.outings[-1]:
            account.note_prevented("closed", owed * (1 - is_open))
            if at_capacity:
                account.note_prevented("capacity", owed * (needed > 1))


@kernel
def _days_at_work(owed: Floats, days: float) -> Floats:
    """By replicate: these days if any seals are still owed, and otherwise none."""
    worked = np.zeros(owed.shape[1])
    for row in range(len(owed)):
        for r in range(owed.shape[1]):
            if owed[row, r] > NEGLIGIBLE:
                worked[r] = days
    return worked


@kernel
def _pay_off(owed: Floats, dead: Floats) -> None:
    for row in range(len(owed)):
        for r in range(owed.shape[1]):
            owed[row, r] = max(owed[row, r] - dead[row, r], 0.0)
