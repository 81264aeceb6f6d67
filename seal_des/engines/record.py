"""The one record of yearly results. ``QUANTITIES`` lists all that it can keep."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import Any, Self

import attrs
import numpy as np

from seal_des.arrays import Floats, spread
from seal_des.conditions.year import Conditions
from seal_des.engines.simulation import Census, Detail
from seal_des.population.layout import ONE_PLUS, PUPS
from seal_des.population.ledger import BIRTHS, CAUSES, REPORTED, SHORTFALL, UNSEEN, Fate, Ledger
from seal_des.season.log import Entry

Key = tuple[str, Any]
"""A quantity, and what it is of: a herd, a region, a cause or a quota. The whole is ``""``."""

Parts = Mapping[Any, Any]


@attrs.frozen
class Year:
    """What a quantity is read from."""

    census: Census
    conditions: Conditions

    @property
    def detail(self) -> Detail:
        assert self.census.detail
        return self.census.detail

    @property
    def ledger(self) -> Ledger:
        return self.detail.ledger


@attrs.frozen
class Quantity:
    read: Callable[[Year], Parts]
    """Gives a year's values, by what they are of."""
    needs_detail: bool = True
    summed: bool = False
    """Whether its values are sums over the replicates. Otherwise there is one for each."""
    at_whelping: bool = False
    """Whether it is known once the pups are born, so that the last year of a run has it."""


def _booked(*causes: str) -> Quantity:
    return Quantity(lambda year: {"": year.ledger.total(*causes)})


def _of_herds(group: int) -> Quantity:
    def read(year: Year) -> Parts:
        return dict(zip(year.ledger.herds, year.detail.herds[:, group], strict=True))

    return Quantity(read, at_whelping=True)


def _pups_by_region(year: Year) -> Parts:
    regions = zip(sorted(year.conditions.settings.regions), year.detail.pups_by_region, strict=True)
    return {region: pups.copy() for region, pups in regions if pups.any()}


def _deaths(year: Year, leaving_out: Collection[str] = ()) -> Parts:
    causes = (cause for cause in year.ledger.causes if cause not in leaving_out)
    return {cause: dead for cause in causes if (dead := year.ledger.total(cause)).any()}


def _managed_landed(year: Year) -> Parts:
    fleets = sorted(year.conditions.settings.future.fleets)
    return {"": sum(year.ledger.total(*REPORTED, fleet=name) for name in fleets)}


def _landed_by_herd(year: Year) -> Parts:
    landed = np.zeros_like(year.detail.herds)
    for cause, _, seals in year.ledger.entries():
        if cause == "landed":
            landed += seals
    return {
        (herd, group): landed[row, group]
        for row, herd in enumerate(year.ledger.herds)
        for group in (PUPS, ONE_PLUS)
    }


def _surviving_pups(year: Year) -> Parts:
    dead = sum(seals[:, PUPS] for fate, seals in year.ledger.accounts.items() if fate != BIRTHS)
    surviving = np.maximum(year.detail.herds[:, PUPS] - dead, 0.0)
    return dict(zip(year.ledger.herds, surviving, strict=True))


def _by_cause_and_fleet(accounts: Iterable[tuple[Fate, Floats]]) -> Parts:
    lines: dict[tuple[str, str], Floats] = {}
    for fate, seals in accounts:
        for cause, part in fate.divide(seals.sum(axis=2, keepdims=True)):
            lines[cause, fate.fleet] = lines.get((cause, fate.fleet), 0.0) + part[..., 0]
    return lines


def _ledger(year: Year) -> Parts:
    missed = {(SHORTFALL, fleet): n.sum(axis=1)[None] for fleet, n in year.ledger.shortfall.items()}
    return {**_by_cause_and_fleet(year.ledger.accounts.items()), **missed}


def _deaths_by_region(year: Year) -> Parts:
    return _by_cause_and_fleet(item for item in year.ledger.by_region.items() if item[0] != BIRTHS)


def _break_ups(year: Year) -> Parts:
    return year.census.break_ups.moments if year.census.break_ups else {}


def _implied_break_ups(year: Year) -> Parts:
    return year.census.break_ups.implied if year.census.break_ups else {}


QUANTITIES = {
    # Seals, by replicate. Pups are those born, and 1+ seals those alive at the year's start.
    "pups": Quantity(lambda year: {"": year.census.pups}, False, at_whelping=True),
    "one_plus": Quantity(lambda year: {"": year.census.one_plus}, False, at_whelping=True),
    "total": Quantity(lambda year: {"": year.census.total}, False, at_whelping=True),
    "herd_pups": _of_herds(PUPS),
    "herd_one_plus": _of_herds(ONE_PLUS),
    "region_pups": Quantity(_pups_by_region, at_whelping=True),
    "herd_surviving_pups": Quantity(_surviving_pups),
    # Deaths, by replicate.
    "landed": _booked("landed"),
    "struck_and_lost": _booked("struck_and_lost"),
    "removals": _booked(*REPORTED, *UNSEEN),
    "shortfall": _booked(SHORTFALL),
    "ice": _booked("ice"),
    "deaths": Quantity(_deaths),
    "own_deaths": Quantity(lambda year: _deaths(year, CAUSES)),
    "herd_landed": Quantity(_landed_by_herd),
    # The managed hunt and the calendar, by replicate.
    "quota": Quantity(lambda year: {"": year.conditions.quota}, False),
    "sought": Quantity(lambda year: {"": year.conditions.sought}, False),
    "managed_landed": Quantity(_managed_landed),
    "days_hunted": Quantity(lambda y: {".".join(k): n for k, n in y.census.days_hunted.items()}),
    "closing_day": Quantity(lambda y: {q: c.moment for q, c in y.census.closings.items()}, False),
    "filled": Quantity(lambda y: {q: c.filled for q, c in y.census.closings.items()}, False),
    "break_up": Quantity(_break_ups, False, at_whelping=True),
    "implied_break_up": Quantity(_implied_break_ups, False, at_whelping=True),
    # Finer tables, summed over replicates.
    "at_age": Quantity(lambda year: {"": year.detail.at_age}, summed=True, at_whelping=True),
    "mothers": Quantity(lambda year: {"": year.detail.births_by_age}, summed=True),
    "ledger": Quantity(_ledger, summed=True),
    "deaths_by_region": Quantity(_deaths_by_region, summed=True),
    "prevented": Quantity(
        lambda year: {why: n.sum() for why, n in year.ledger.prevented.items()}, summed=True
    ),
}
_SUMS = {"total": ("pups", "one_plus"), "herd_total": ("herd_pups", "herd_one_plus")}
"""These need not be kept, if their parts are."""
FOR_SHORTFALL = ("shortfall", "removals", "prevented")
"""What must be kept to give ``Record.shortfall``."""


@attrs.frozen(eq=False)
class Record:
    """Yearly values of some replicates.

    ``record["pups"]`` and ``record["deaths", "ice"]`` are shaped (year, replicate). What did not
    happen in a year is zero.
    """

    replicates: int
    rows: dict[int, dict[Key, Floats]] = attrs.Factory(dict)
    """By year. Records that have years in common share these, so they are never changed."""
    events: list[Entry] | None = None
    """The event log, if one was kept."""

    @classmethod
    def joined(cls, blocks: Iterable[Self], replicates: int) -> Self:
        """Consecutive blocks of replicates as one. Each can be let go once it has been copied."""
        whole, done, events = cls(replicates), 0, None
        for block in blocks:
            if block.replicates == replicates:
                whole = block
                continue
            place = slice(done, done := done + block.replicates)
            for year, row in block.rows.items():
                kept = whole.rows.setdefault(year, {})
                for key, values in row.items():
                    if QUANTITIES[key[0]].summed:
                        kept[key] = kept.get(key, 0.0) + values
                    else:
                        if key not in kept:
                            kept[key] = np.zeros(replicates)
                        kept[key][place] = values
            if block.events is not None:
                events = [*(events or ()), *block.events]
        return whole if events is None else attrs.evolve(whole, events=events)

    def enter(self, census: Census, conditions: Conditions, keep: Collection[str]) -> None:
        year, row = Year(census, conditions), self.rows.setdefault(census.year, {})
        for name in keep:
            quantity = QUANTITIES[name]
            for of, values in quantity.read(year).items():
                row[name, of] = values if quantity.summed else spread(values, self.replicates)

    @property
    def years(self) -> range:
        return range(min(self.rows, default=0), max(self.rows, default=-1) + 1)

    def __getitem__(self, key: str | Key) -> Floats:
        return np.array(list(self.each_year(key))).reshape(-1, self.replicates)

    def each_year(self, key: str | Key) -> Iterator[Floats]:
        """The same values a year at a time, which copies nothing."""
        name, of = (key, "") if isinstance(key, str) else key
        if name in _SUMS and not self.parts(name):
            return map(np.add, *(self.each_year((part, of)) for part in _SUMS[name]))
        nothing = np.zeros(self.replicates)
        return (row.get((name, of), nothing) for row in self.rows.values())

    def parts(self, quantity: str) -> list[Any]:
        """What a quantity was of, in any year."""
        return sorted({of for row in self.rows.values() for name, of in row if name == quantity})

    def entries(self, quantity: str) -> Iterator[tuple[int, Any, Floats]]:
        """Each year and part for which a quantity has values, in order, with those values."""
        for year, row in self.rows.items():
            for of in sorted(of for name, of in row if name == quantity):
                yield year, of, row[quantity, of]

    def within(self, first: int, stop: int = 10_000) -> Self:
        """The years from ``first`` up to ``stop``, which is left out."""
        rows = {year: row for year, row in self.rows.items() if first <= year < stop}
        events = self.events and [entry for entry in self.events if first <= entry.year < stop]
        return type(self)(self.replicates, rows, events)

    def then(self, later: Self) -> Self:
        """This record, followed by a later one of the same replicates."""
        events = None if later.events is None else [*(self.events or ()), *later.events]
        return type(self)(self.replicates, self.rows | later.rows, events)

    def ending_at_whelping(self) -> Self:
        """With no more of its last year than the births, as every run ends."""
        last = self.years[-1]
        row = {
            key: values
            for key, values in self.rows[last].items()
            if QUANTITIES[key[0]].at_whelping or key == ("ledger", ("births", ""))
        }
        events = self.events and [e for e in self.events if e.year < last or e.event == "births"]
        return type(self)(self.replicates, self.rows | {last: row}, events)

    @property
    def shortfall(self) -> "Shortfall":
        """What could not be taken, over all its years."""
        missed, taken = (
            float(sum(map(np.sum, self.each_year(name)))) for name in ("shortfall", "removals")
        )
        prevented = {"closed": 0.0, "capacity": 0.0}
        for _, why, seals in self.entries("prevented"):
            prevented[why] += float(seals) / self.replicates
        share = missed / (missed + taken) if missed else 0.0
        return Shortfall(missed / self.replicates, share, **prevented)


@attrs.frozen
class Shortfall:
    """Seals that the fleets set out to kill and did not, in the mean replicate."""

    seals: float = 0.0
    share: float = 0.0
    """Of the intended removals."""
    closed: float = 0.0
    """The seals that were spared because a season was closed."""
    capacity: float = 0.0
    """Those that a fleet lacked the days to land."""

    @property
    def absent(self) -> float:
        """Those that were not there to be taken."""
        return max(self.seals - self.closed - self.capacity, 0.0)
