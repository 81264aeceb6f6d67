"""One seal year, noted down at the end of every day."""

from typing import Self

import attrs
import numpy as np
import pandas as pd

import seal_des
from seal_des import Result, Scenario, Simulator
from seal_des.blocks import Progress
from seal_des.scenario.dates import YEAR

DAYS = range(int(YEAR))


@attrs.frozen(eq=False)
class Diary:
    """Days count from the start of the seal year."""

    result: Result
    year: int
    calendar: pd.DataFrame
    whereabouts: list[dict[str, dict[str, float]]]
    """By day, region and herd: the seals there."""
    alive: list[tuple[float, float]]
    """By day: pups, and older seals."""
    changes: pd.DataFrame
    """The year's births and deaths, from the event log."""

    @classmethod
    def of(cls, scenario: Scenario, year: int, progress: Progress) -> Self:
        result = seal_des.run(scenario, workers=1)
        simulator, whereabouts, alive = Simulator(result, log=True), [], []
        for day in DAYS:
            seals = simulator.run_to(year, str(scenario.season.start.plus(day)))
            numbers, layout = seals.numbers.mean(axis=-1), seals.layout
            by_region = zip(layout.regions, numbers.sum(axis=(2, 3)).tolist(), strict=True)
            whereabouts.append({r: dict(zip(layout.herds, n, strict=True)) for r, n in by_region})
            pups, older = np.split(numbers, [layout.batches], axis=-1)
            alive.append((float(pups.sum()), float(older.sum())))
            progress(day, len(DAYS))
        log = simulator.events
        changes = log[(log["year"] == year) & log["event"].isin(result.ledger["cause"])]
        return cls(result, year, simulator.calendar, whereabouts, alive, changes)

    def events_on(self, day: int) -> pd.DataFrame:
        """The lines of the calendar that are under way."""
        return self.calendar[(self.calendar["begins"] < day + 1) & (self.calendar["ends"] > day)]

    def counts_by(self, day: int, *keys: str) -> pd.DataFrame:
        """Births and deaths so far, by age group. Those still to come have a row of zeros."""
        so_far = self.changes["number"].where(self.changes["day"] < day + 1, 0.0)
        counts = so_far.groupby([self.changes[key] for key in (*keys, "age_group")]).sum()
        return counts.unstack().reindex(columns=["pups", "one_plus"]).fillna(0.0)
