"""The ledger: every birth and death of one year, by herd, region, cause and fleet."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats
from seal_des.population.layout import AGE_GROUPS, Layout
from seal_des.scenario.settings.hunting import Fleet

SHORTFALL = "shortfall"
REPORTED = ("landed", "bycatch")
UNSEEN = ("struck_and_lost", "unreported")
CAUSES = ("natural", "ice", "old_age", *REPORTED, *UNSEEN)
"""The model's own causes of death. A user's process can add others."""

_USUAL_FATES = 8  # Room is made for more when they come.


@attrs.frozen(cache_hash=True)
class Fate:
    """What befalls some seals, as the share of pups and of 1+ that goes to each cause."""

    causes: tuple[tuple[str, float, float], ...]
    fleet: str = ""

    @classmethod
    def of(cls, cause: str) -> Self:
        return cls(((cause, 1.0, 1.0),))

    @classmethod
    def at_hands_of(cls, name: str, fleet: Fleet) -> Self:
        """Of the seals that a fleet kills, some are lost, and some of the rest go unreported."""
        lost = np.array([fleet.struck_and_lost.pups, fleet.struck_and_lost.one_plus])
        shares = {
            "bycatch" if fleet.bycatch else "landed": fleet.reported,
            "struck_and_lost": lost,
            "unreported": (1 - lost) * (1 - fleet.reporting),
        }
        causes = ((cause, float(s[0]), float(s[1])) for cause, s in shares.items() if s.any())
        return cls(tuple(causes), name)

    def divide(self, seals: Floats) -> Iterator[tuple[str, Floats]]:
        """Each cause's part of seals that are shaped (..., age group, replicate)."""
        for cause, pups, one_plus in self.causes:
            yield cause, seals * np.array([[pups], [one_plus]])


@lru_cache(maxsize=1024)
def _shares_of(fate: Fate, causes: tuple[str, ...]) -> Floats | None:
    """The share of a fate's pups, and of its 1+, that goes to these causes, if any does."""
    shares = [shares for cause, *shares in fate.causes if cause in causes]
    return np.sum(shares, axis=0) if shares else None


BIRTHS, NATURAL, ICE, OLD_AGE = map(Fate.of, ("births", "natural", "ice", "old_age"))


@attrs.define
class Ledger:
    """Seals at the year's start, plus births, less deaths, are the seals at the next start.

    ``accounts`` are shaped (herd, age group, replicate). ``shortfall`` is what each fleet was
    to kill and could not, shaped (age group, replicate): it is no part of the balance.
    """

    herds: tuple[str, ...]
    replicates: int
    accounts: dict[Fate, Floats] = attrs.Factory(dict)
    shortfall: dict[str, Floats] = attrs.Factory(dict)
    prevented: dict[str, Floats] = attrs.Factory(dict)
    """The parts of the shortfall that were not for lack of seals, by replicate: those left when a
    season was ``"closed"``, or when a fleet had reached its ``"capacity"``."""
    by_region: dict[Fate, Floats] = attrs.Factory(dict)
    """If asked for: the accounts shaped (region, age group, 1), summed over replicates."""

    def book(self, fate: Fate, seals: Floats) -> None:
        self.accounts[fate] = self.accounts[fate] + seals if fate in self.accounts else seals

    def book_shortfall(self, fleet: str, seals: Floats) -> None:
        self.shortfall[fleet] = self.shortfall.get(fleet, 0.0) + seals

    @property
    def causes(self) -> list[str]:
        """The causes of death that have an account."""
        return sorted({cause for fate in self.accounts for cause, *_ in fate.causes} - {"births"})

    def entries(self) -> Iterator[tuple[str, str, Floats]]:
        """Each cause and fleet, with its seals."""
        for fate, seals in self.accounts.items():
            for cause, part in fate.divide(seals):
                yield cause, fate.fleet, part

    def total(self, *causes: str, fleet: str | None = None) -> Floats:
        """The seals booked to any of these causes, by replicate."""
        total = np.zeros(self.replicates)
        for fate, seals in self.accounts.items():
            if fleet in (None, fate.fleet) and (shares := _shares_of(fate, causes)) is not None:
                total += np.einsum("g,hgr->r", shares, seals)
        for name, seals in self.shortfall.items() if SHORTFALL in causes else ():
            if fleet in (None, name):
                total += seals.sum(axis=0)
        return total


class Tallies:
    """The births and deaths of the year under way, which the kernels add to in place.

    Each fate has a run of ``rows``, one for each region, herd and age group.
    """

    def __init__(self, layout: Layout, replicates: int) -> None:
        self._shape = (len(layout.regions), len(layout.herds), len(AGE_GROUPS), replicates)
        self._size = math.prod(self._shape[:-1])
        self.rows = np.zeros((_USUAL_FATES * self._size, replicates))
        self._first_rows: dict[Fate, int] = {}
        self._reported: dict[Fate, Floats] = {}

    def first_row(self, fate: Fate) -> int:
        """Where a fate's rows begin. Making room for a new fate can replace ``rows``."""
        first = self._first_rows.setdefault(fate, len(self._first_rows) * self._size)
        if first == len(self.rows):
            self.rows = np.vstack([self.rows, np.zeros_like(self.rows)])
        return first

    def of(self, fate: Fate) -> Floats:
        """A view of a fate's rows."""
        first = self.first_row(fate)
        return self.rows[first : first + self._size]

    def by_place(self, fate: Fate) -> Floats:
        """The same view, shaped (region, herd, age group, replicate)."""
        return self.of(fate).reshape(self._shape)

    def news(self, fate: Fate) -> Floats:
        """What has been added since this was last asked, shaped (herd, age group, replicate)."""
        before = self._reported.get(fate, 0.0)
        now = self._reported[fate] = self.by_place(fate).sum(axis=0)
        return now - before

    def enter_in(self, ledger: Ledger, *, by_region: bool) -> None:
        for fate in self._first_rows:
            seals = self.by_place(fate)
            ledger.book(fate, seals.sum(axis=0))
            if by_region:
                ledger.by_region[fate] = seals.sum(axis=3).sum(axis=1)[..., None]


@attrs.frozen(eq=False)
class Closing:
    """The moment at which hunting stopped, and 1 if the quota was filled, by replicate."""

    moment: Floats
    filled: Floats
