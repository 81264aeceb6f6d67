"""The event log."""

from collections.abc import Iterable
from typing import NamedTuple

import attrs
import pandas as pd

from seal_des.arrays import Floats
from seal_des.population.layout import AGE_GROUPS
from seal_des.population.ledger import Fate
from seal_des.scenario.settings.dates import Date


class Entry(NamedTuple):
    """One change to one herd and age group. ``number`` is summed over a block's replicates."""

    year: int
    day: float
    date: str
    phase: str
    process: str
    event: str
    fleet: str
    herd: str
    age_group: str
    number: float


@attrs.define
class EventLog:
    """Every birth, death and move, in the order in which they happened."""

    replicates: int
    entries: list[Entry] = attrs.Factory(list)

    def add(
        self,
        when: tuple[int, float, Date, str],
        process: str,
        fate: Fate,
        herds: tuple[str, ...],
        seals: Floats,
    ) -> None:
        year, day, date, phase = when
        for event, part in fate.divide(seals.sum(axis=2, keepdims=True)):
            for herd, groups in zip(herds, part[:, :, 0].tolist(), strict=True):
                self.entries += [
                    Entry(year, day, str(date), phase, process, event, fate.fleet, herd, group, n)
                    for group, n in zip(AGE_GROUPS, groups, strict=True)
                    if n
                ]

    def frame(self) -> pd.DataFrame:
        return event_table(self.entries, self.replicates)


def event_table(entries: Iterable[Entry], replicates: int) -> pd.DataFrame:
    """The entries of all the blocks as one table, whose ``number`` is the mean over replicates."""
    table = pd.DataFrame(entries, columns=Entry._fields)
    table = table.groupby(list(Entry._fields[:-1]), sort=False, as_index=False).sum()
    table["number"] /= replicates
    return table.sort_values(["year", "day"], kind="stable", ignore_index=True)
