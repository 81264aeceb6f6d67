"""Hunts that work a quota, day by day, until it is filled."""

import attrs
import numpy as np

from seal_des.arrays import Floats, ratio
from seal_des.population.ledger import Closing
from seal_des.scenario.settings.dates import Window
from seal_des.season.process import Process
from seal_des.season.processes.hunting.access import Access
from seal_des.season.processes.hunting.ground import Reachable, in_groups, per_class
from seal_des.season.processes.hunting.hunt import Hunt
from seal_des.season.processes.hunting.outing import Attempt, go_out
from seal_des.season.steps import Phase
from seal_des.season.year import Events, SealYear

_NEAR_ENOUGH = 1e-3
"""A quota counts as filled once landings are within this many seals of it."""


@attrs.frozen(eq=False)
class QuotaSeason:
    """A season under a quota. Each array is shaped (2, 1), for pups and 1+."""

    hunt: Hunt
    daily_kill: Floats
    reported: Floats

    def landed(self, killed: Floats) -> Floats:
        return np.asarray((self.reported * in_groups(killed)).sum(axis=0))


@attrs.frozen(eq=False)
class Quota(Process):
    """All the seasons that share one limit on landings.

    Each lands its daily capacity, or as many seals as it can reach. The closure bites ``delay``
    days after the limit is met, at a moment that differs by replicate. Once every replicate has
    met it, the signal ``"<quota> filled"`` goes off. A quota of nothing never opens.

    ``year.closings`` shows from day to day which replicates have met it.
    """

    quota: str
    limit: float
    delay: float
    seasons: tuple[QuotaSeason, ...]
    steps: tuple[Window, ...]
    strikes_with_others = True

    @property
    def name(self) -> str:
        return f"quota ({self.quota})"

    def run(self, year: SealYear) -> Events:
        catches = year.conditions.catches
        fleets = {name for name, catch in catches.items() if catch.kind == "quota"}
        seasons = [season for season in self.seasons if season.hunt.fleet in fleets]
        if not seasons:
            return
        landed = np.zeros(year.population.replicates)
        opens = min(season.hunt.window.begins for season in seasons)
        closes = np.full_like(landed, np.inf if self.limit else opens)
        self._announce(closes, seasons, year)
        access = {s: Access.of(year, s.hunt.fleet, s.hunt.season, s.hunt.window) for s in seasons}
        for step in self.steps:
            if closes.max() <= step.begins:
                break
            at_work = [
                s for s in seasons if s.hunt.window.begins < step.middle < s.hunt.window.ends
            ]
            if not at_work:
                continue
            yield year.at(step.middle, Phase.HUNTS)
            efforts = [(s, *self._full_effort(s, step, access[s])) for s in at_work]
            pace = sum(s.landed(kill) for s, _, kill in efforts)
            to_fill = np.minimum(ratio(self.limit - landed, np.asarray(pace)), 1.0)
            due = step.begins + to_fill * step.days + self.delay
            worked = np.clip(
                (np.where(closes < np.inf, closes, due) - step.begins) / step.days, 0, 1
            )
            attempts = [
                Attempt(
                    season.hunt.key,
                    reachable,
                    reachable.risk(worked * kill, season.hunt.fate),
                    step.days * worked * kill.any(axis=0),
                    access[season],
                )
                for season, reachable, kill in efforts
            ]
            for season, dead in zip(at_work, (yield from go_out(year, attempts)), strict=True):
                landed += season.landed(dead)
            met = (landed >= self.limit - _NEAR_ENOUGH) & (closes == np.inf)
            closes[met] = due[met]
            self._announce(closes, seasons, year)

    def _announce(self, closes: Floats, seasons: list[QuotaSeason], year: SealYear) -> None:
        """Post when hunting stops: at the closure if there is one yet, or at the seasons' end."""
        last = max(season.hunt.window.ends for season in seasons)
        year.closings[self.quota] = Closing(np.minimum(closes, last), 1.0 * (closes < np.inf))
        filled = year.signal(f"{self.quota} filled")
        if closes.max() < np.inf and not filled.triggered:
            filled.succeed()

    @staticmethod
    def _full_effort(season: QuotaSeason, step: Window, access: Access) -> tuple[Reachable, Floats]:
        """The seals within a season's reach, and those it would kill in the whole of a step."""
        year = access.year
        ages = year.conditions.catches[season.hunt.fleet].ages
        reachable = season.hunt.ground.reachable(year, aged=ages is not None)
        kill = per_class(season.daily_kill * step.days, ages) * access.is_open()
        return reachable, access.within_reach(kill, reachable)
