"""The dates that the timing view can move, and the future that follows from them.

A date is a number of days from the start of the seal year.
"""

from collections.abc import Mapping
from typing import Any, Self

import attrs
import pandas as pd

import seal_des
from seal_des import Result, Scenario
from seal_des.app.diary import date_of
from seal_des.app.question import Progress, Settings

GOING = 20  # The days over which the ice goes.
_YEARS = 10
_GOOD_ICE = 45  # Days from the last birth to the break-up, if the scenario has no such date.


@attrs.frozen
class PupHunt:
    """A season in which a managed fleet hunts pups on a whelping ground."""

    fleet: str
    season: str
    region: str
    opens: int
    closes: int

    @property
    def key(self) -> str:
        return f"{self.fleet}.seasons.{self.season}"


@attrs.frozen
class Spring:
    """The first and last days of births, the break-up, and the hunts, in each whelping region."""

    scenario: Scenario
    births: Mapping[str, tuple[int, int]]
    break_ups: Mapping[str, int]
    hunts: tuple[PupHunt, ...]

    @classmethod
    def with_good_ice(cls, scenario: Scenario) -> Self:
        def day(date: Any) -> int:
            return int(date.moment(scenario.season.start))

        settings, births = scenario.in_year(scenario.modelled_years[-1]), {}
        for region in scenario.regions:
            if dates := [h.whelping for h in settings.herds.values() if h.home == region]:
                births[region] = (
                    min(day(each.opens) + each.shift for each in dates),
                    max(day(each.closes) + each.shift for each in dates),
                )
        given = {**settings.ice.dates.break_up, **settings.ice.dates.without_loss}
        break_ups = {
            region: day(given[region]) if region in given else last + _GOOD_ICE
            for region, (_first, last) in births.items()
        }
        hunts = tuple(
            PupHunt(fleet, name, season.region, day(season.opens), day(season.closes))
            for region in births
            for fleet in settings.future.fleets
            for name, season in settings.fleets[fleet].open_seasons.items()
            if season.region == region and season.takes != "one_plus"
        )
        return cls(scenario, births, break_ups, hunts)

    @property
    def controls(self) -> dict[str, int]:
        """Each date, under the name of its slider."""
        ice = {f"ice_{rank}": day for rank, day in enumerate(self.break_ups.values())}
        return ice | {f"opens_{rank}": hunt.opens for rank, hunt in enumerate(self.hunts)}

    def moved(self, controls: Settings) -> Self:
        break_ups = {region: controls[f"ice_{n}"] for n, region in enumerate(self.break_ups)}
        hunts = (attrs.evolve(h, opens=controls[f"opens_{n}"]) for n, h in enumerate(self.hunts))
        return attrs.evolve(self, break_ups=break_ups, hunts=tuple(hunts))

    @property
    def days(self) -> range:
        """From before the first births until the ice has gone and the hunts are over."""
        first = min(first for first, _last in self.births.values()) - GOING // 2
        last = max([max(self.break_ups.values()) + GOING // 2, *(h.closes for h in self.hunts)])
        return range(max(first, 0), min(last + 1, 365))

    def ice_settings(self) -> dict[str, str]:
        """For ``ice.dates.break_up``."""
        return {region: date_of(self.scenario, day) for region, day in self.break_ups.items()}

    def hunt_settings(self) -> dict[str, str]:
        """For ``fleets``."""
        return {f"{hunt.key}.opens": date_of(self.scenario, hunt.opens) for hunt in self.hunts}


@attrs.frozen
class Assumptions:
    """What holds in the years to come, whatever the dates."""

    quota: float
    days: int
    """The days in which the sealers could land the quota."""
    on_ice: bool
    """Whether they reach only the pups on the ice."""
    safe: float
    """The age, in days, from which a pup no longer drowns."""

    @classmethod
    def of(cls, scenario: Scenario, settings: Settings) -> Self:
        quota = settings["quota"] if scenario.future.fleets else 0
        return cls(quota, settings["days"], settings["on_ice"], settings["safe"])

    def project(self, history: Result, spring: Spring, progress: Progress | None) -> pd.DataFrame:
        """The ``total``, the seals ``landed`` and the pups lost to the ``ice``, by year."""
        first = history.years[-1] + 1
        future = seal_des.project(
            history,
            self._changes(history, spring),
            to=first + _YEARS + 1,
            plan=self.quota,
            workers=1,
            progress=progress,
        )
        table = {name: future.replicates(name).mean(axis=1) for name in ("total", "ice")}
        landed = future.catches.set_index("year")["landed"]
        return pd.DataFrame(table | {"landed": landed}).loc[first : first + _YEARS]

    def study(self, history: Result, usual: Spring, yours: Spring) -> object:
        """The two springs as one study, which has a report."""
        vary = {"ice.dates.break_up": [yours.ice_settings()]}
        if yours.hunts != usual.hunts:
            vary["fleets"] = [yours.hunt_settings()]
        springs = {"first": history.years[-1] + 1, "set": self._changes(history, usual)}
        advice = {"years": _YEARS, "objective.horizon": _YEARS, "levels_from": "nmax"}
        scenario = history.scenario.set({"periods.springs_to_come": springs}, advice=advice)
        return seal_des.sweep(scenario, vary, plan=self.quota, workers=1)

    def _changes(self, history: Result, spring: Spring) -> dict[str, Any]:
        """Each hunt's capacity is in proportion to the herds that whelp where it hunts."""
        herds, curve = history.scenario.herds.values(), history.scenario.ice.dates.drowning
        stretch = self.safe / (curve[-1][0] or 1)
        future: dict[str, Any] = {
            "ice.model": "dates",
            "ice.dates.break_up": spring.ice_settings(),
            "ice.dates.days": GOING,
            "ice.dates.drowning": [[age * stretch, chance] for age, chance in curve],
            **{f"fleets.{key}": date for key, date in spring.hunt_settings().items()},
        }
        shares = [sum(h.share for h in herds if h.home == hunt.region) for hunt in spring.hunts]
        for hunt, share in zip(spring.hunts, shares, strict=True):
            daily = max(self.quota * share / sum(shares) / self.days, 1)
            limits = {"on_ice": self.on_ice, "at_capacity": True, "daily_capacity": daily}
            future |= {f"fleets.{hunt.key}.{key}": value for key, value in limits.items()}
        return future
