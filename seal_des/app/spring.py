"""A spring as the map's controls describe it, and the projection that plays it.

This turns controls into a scenario's settings, and ``project`` does the rest. Days count from the
start of the seal year. A whelping region's controls are named after its rank, as in ``ice_0``.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Self

import attrs
import pandas as pd

import seal_des
from seal_des import Scenario
from seal_des.app.question import Progress, Settings

if TYPE_CHECKING:
    from seal_des.management.projection import Projection
    from seal_des.scenario.settings.hunting import HuntingSeason

AS_IT_WAS = -1
"""The stop of a slider that leaves the year its own value."""

_USUAL_DAYS = 20  # In which the boats land their quota, if the scenario gives no pace.
_GOOD_ICE = 45  # Days from the last birth to the break-up, if the scenario has no such date.
_GOING = 20  # The days over which good ice goes.
_BUSIEST = 0.8  # The most of a short season that its quota is assumed to need.
_MOST_SHIFT = 120


@attrs.frozen
class Ground:
    """What is changed in one whelping region."""

    ice_later: int = 0
    ice_amount: float = 1.0
    opens_later: int = 0
    closed: bool = False


@attrs.frozen
class Assumptions:
    """What holds in the changed spring and in the unchanged one."""

    days: int = AS_IT_WAS
    """The days in which the boats could land their quota."""
    on_ice: bool = False
    """Whether they reach only the pups on the ice."""
    safe: float | None = None
    """The age, in days, from which a pup no longer drowns."""
    good_ice: bool = False
    """Whether the dates of a good year stand in for the year's own."""
    quota: float = AS_IT_WAS


@attrs.frozen
class Spring:
    """A year, and what differs in it. Equal springs have the same outcome."""

    year: int
    grounds: tuple[Ground, ...]
    quota: float = AS_IT_WAS
    split: float = AS_IT_WAS
    """The first whelping region's share of the quota."""
    lasts: int = 1
    """The years for which all this holds."""
    assumed: Assumptions = Assumptions()

    @classmethod
    def of(cls, scenario: Scenario, settings: Settings) -> Self:
        """A control that the scenario has no use for is not among the settings."""
        grounds = tuple(
            Ground(
                settings.get(f"ice_{rank}", 0),
                settings.get(f"amount_{rank}", 1.0),
                settings.get(f"opens_{rank}", 0),
                settings.get(f"closed_{rank}", False),
            )
            for rank in range(len(whelping_regions(scenario)))
        )
        quota = settings.get("quota", AS_IT_WAS)
        assumed = Assumptions(
            settings.get("days", AS_IT_WAS),
            settings.get("on_ice", False),
            settings.get("safe"),
            settings.get("good_ice", False),
            quota if settings.get("same_quota") else AS_IT_WAS,
        )
        split, lasts = settings.get("split", AS_IT_WAS), int(settings.get("lasts", 1))
        return cls(settings["year"], grounds, quota, split, lasts, assumed)

    def unchanged(self) -> Self:
        grounds = (Ground(),) * len(self.grounds)
        return attrs.evolve(self, grounds=grounds, quota=self.assumed.quota, split=AS_IT_WAS)

    def alone(self) -> Self:
        """Its first year, which is the same however long the change lasts."""
        return attrs.evolve(self, lasts=1)

    def project(self, usual: "Projection", years: int, progress: Progress | None) -> "Projection":
        """This spring and so many years after it. In all else they are as in ``usual``."""
        span, scenario = range(self.year, self.year + self.lasts), usual.future
        name = "_to_".join(map(str, sorted({span[0], span[-1]})))
        periods = {f"ice_in_{name}": {"years": list(span), "set": self._ice(scenario)}}
        known = dict(scenario.future.known_landings)
        for year in span:
            settings, managed = self._hunts(usual, year)
            if year == self.year:
                settings["season.step"] = 1  # The map shows each day.
            if settings:
                periods[f"hunt_in_{year}"] = {"years": [year], "set": settings}
            if managed is not None:
                known[year] = managed
        changes: dict[str, Any] = {f"periods.{key}": each for key, each in periods.items()}
        if known != dict(scenario.future.known_landings):
            changes["future.known_landings"] = sorted(known.items())
        return seal_des.project(
            usual.history,
            changes,
            since=self.year,
            to=self.year + years,
            plan=usual.quotas.later if scenario.future.fleets else None,
            workers=1,
            progress=progress,
        )

    def quotas(self, usual: "Projection", year: int) -> dict[str, dict[str, float]]:
        """By region, what each commercial fleet may land there if the region is open.

        Whatever is left as it was follows the landings of ``usual``.
        """
        settings, grounds = usual.settings_in(year), whelping_regions(usual.scenario)
        landed = _landings(usual, year).groupby(["region", "fleet"])["number"].sum().to_dict()
        fleets: dict[str, dict[str, float]] = defaultdict(dict)
        for fleet, _name, season in commercial_seasons(settings):
            fleets[season.region][fleet] = landed.get((season.region, fleet), 0.0)
        homes = {r: sum(h.share for h in settings.herds.values() if h.home == r) for r in fleets}
        shares = _shares({region: sum(each.values()) for region, each in fleets.items()}, homes)
        if self.split != AS_IT_WAS and grounds[0] in shares:
            others = _shares({r: n for r, n in shares.items() if r != grounds[0]}, homes)
            shares = {r: (1 - self.split) * share for r, share in others.items()}
            shares[grounds[0]] = self.split
        whole = sum(landed.values()) if self.quota == AS_IT_WAS else self.quota
        return {
            region: {
                fleet: whole * shares[region] * part
                for fleet, part in _shares(each, settings.future.fleets).items()
            }
            for region, each in fleets.items()
        }

    def _by_region(self, scenario: Scenario) -> dict[str, Ground]:
        return dict(zip(whelping_regions(scenario), self.grounds, strict=True))

    def _ice(self, scenario: Scenario) -> dict[str, Any]:
        settings = scenario.in_year(self.year)
        ice: dict[str, Any] = {"model": "dates"}
        herds, (oldest, _chance) = {}, settings.ice.dates.drowning[-1]
        if self.assumed.good_ice:
            dates = {r: date_of(scenario, day) for r, day in good_break_ups(scenario).items()}
            ice |= {"dates.break_up": dates, "dates.days": _GOING}
        if self.assumed.safe not in (None, oldest):
            stretch = (self.assumed.safe or 0) / (oldest or 1)
            ice["dates.drowning"] = [[age * stretch, p] for age, p in settings.ice.dates.drowning]
        for region, ground in self._by_region(scenario).items():
            if ground.ice_later:
                shift = settings.ice.dates.shift.get(region, 0) + ground.ice_later
                ice[f"dates.shift.{region}"] = min(max(shift, -_MOST_SHIFT), _MOST_SHIFT)
            if ground.ice_amount == 1:
                continue
            if amount_is_fitted(scenario, region):
                ice[f"amount.{region}"] = settings.ice.amount.get(region, 1) * ground.ice_amount
                continue
            for name in herds_that_move(scenario, region):
                staying = (1 - settings.herds[name].whelping.displaced) * ground.ice_amount
                herds[name] = {"whelping.displaced": 1 - staying}
        return {"ice": ice} | ({"herds": herds} if herds else {})

    def _hunts(self, usual: "Projection", year: int) -> tuple[dict[str, Any], float | None]:
        """A year's settings for the commercial fleets, and the landings of any under the plan."""
        settings, grounds = usual.settings_in(year), self._by_region(usual.scenario)
        quotas, landed = self.quotas(usual, year), _landings(usual, year)
        by_fleet: dict[str, dict[str, float]] = defaultdict(dict)
        for region, each in quotas.items():
            for fleet, quota in each.items():
                by_fleet[fleet][region] = 0.0 if grounds.get(region, Ground()).closed else quota
        planned = settings.future.fleets if year >= usual.scenario.modelled_years[-1] else {}
        fleets, managed = {}, dict[str, float]()
        for fleet, split in by_fleet.items():
            own, whole = landed[landed["fleet"] == fleet], sum(split.values())
            if own.empty and not whole:
                continue
            pup_share = settings.future.pup_share
            if not own.empty:
                pup_share = own["number"][own["age_group"] == "pups"].sum() / own["number"].sum()
            seasons = {
                name: self._season(settings, season, split[season.region], pup_share)
                for its_fleet, name, season in commercial_seasons(settings)
                if its_fleet == fleet and season.takes != "one_plus"
            }
            changed: dict[str, Any] = {"seasons": seasons} if seasons else {}
            if whole:
                changed["split"] = {region: round(n / whole, 6) for region, n in split.items()}
            if fleet in planned:
                managed[fleet] = round(whole)
            else:
                landings = {
                    "pups": round(whole * pup_share),
                    "one_plus": round(whole * (1 - pup_share)),
                }
                changed |= {"hunt": "landings", "landings": landings}
            fleets[fleet] = changed
        changes: dict[str, Any] = {"fleets": fleets} if fleets else {}
        if len(planned) > 1 and any(managed.values()):
            changes["future.fleets"] = dict.fromkeys(planned, 0.0) | _shares(managed, {})
        return changes, sum(managed.values()) if managed else None

    def _season(
        self, settings: Scenario, season: "HuntingSeason", quota: float, pup_share: float
    ) -> dict[str, Any]:
        """It lands its quota at a steady pace from its opening, and never runs past its end."""
        opens, closes = day_of(settings, season.opens), day_of(settings, season.closes)
        ground = self._by_region(settings).get(season.region)
        wanted = quota * (pup_share if season.takes == "pups" else 1)
        days = _days_needed(season) if self.assumed.days == AS_IT_WAS else self.assumed.days
        daily = wanted / min(days, _BUSIEST * (closes + 1 - opens))
        changed: dict[str, Any] = {"at_capacity": True, "daily_capacity": round(daily, 2)}
        if ground and ground.opens_later:
            changed["opens"] = date_of(settings, min(max(opens + ground.opens_later, 0), closes))
        return changed | ({"on_ice": True} if ground and self.assumed.on_ice else {})


def whelping_regions(scenario: Scenario) -> list[str]:
    homes = {herd.home for herd in scenario.herds.values()}
    return [region for region in scenario.regions if region in homes]


def date_of(scenario: Scenario, day: float) -> str:
    """A day of the seal year, as a scenario would write it."""
    return str(scenario.season.start.plus(day))


def day_of(scenario: Scenario, date: Any) -> int:
    return int(date.moment(scenario.season.start))


def commercial_seasons(settings: Scenario) -> list[tuple[str, str, "HuntingSeason"]]:
    """The fleet, name and settings of each open season of the fleets that hunt at whelping."""
    grounds = whelping_regions(settings)
    return [
        (name, label, season)
        for name, fleet in settings.fleets.items()
        if not fleet.bycatch and name not in settings.future.others
        if any(season.region in grounds for season in fleet.open_seasons.values())
        for label, season in fleet.open_seasons.items()
    ]


def todays_seasons(scenario: Scenario) -> dict[str, tuple[int, int]]:
    """By whelping region that has a hunt of pups, the days on which it now opens and closes."""
    settings = scenario.in_year(scenario.modelled_years[-1])
    seasons = sorted(commercial_seasons(settings), key=lambda s: s[0] not in settings.future.fleets)
    days: dict[str, tuple[int, int]] = {}
    for region in whelping_regions(scenario):
        for *_names, season in seasons:
            if season.region == region and season.takes != "one_plus":
                days.setdefault(
                    region, (day_of(scenario, season.opens), day_of(scenario, season.closes))
                )
    return days


def good_break_ups(scenario: Scenario) -> dict[str, int]:
    """By whelping region, the day on which the ice is assumed to go in a good year."""
    settings, days = scenario.in_year(scenario.modelled_years[-1]), {}
    given = {**settings.ice.dates.break_up, **settings.ice.dates.without_loss}
    for region in whelping_regions(scenario):
        births = (herd.whelping for herd in settings.herds.values() if herd.home == region)
        last = max(day_of(scenario, each.closes) + each.shift for each in births)
        days[region] = day_of(scenario, given[region]) if region in given else last + _GOOD_ICE
    return days


def amount_is_fitted(scenario: Scenario, region: str) -> bool:
    """Whether the fit says how mothers respond to the amount of a region's ice."""
    return region in scenario.ice.amount_covariate


def herds_that_move(scenario: Scenario, region: str) -> list[str]:
    """The herds of a region whose mothers have somewhere else to whelp."""
    return [n for n, h in scenario.herds.items() if h.home == region and h.whelping.displaced_to]


def _days_needed(season: "HuntingSeason") -> float:
    """A steady pace whose catch has the same mean date as that of a fading effort."""
    half_life = season.effort_half_life
    return 2 * half_life / math.log(2) if half_life else _USUAL_DAYS


def _landings(usual: "Projection", year: int) -> pd.DataFrame:
    """The commercial fleets' rows of ``deaths_by_region``."""
    fleets = {fleet for fleet, *_season in commercial_seasons(usual.settings_in(year))}
    dead = usual.deaths_by_region[usual.deaths_by_region["year"] == year]
    return dead[(dead["cause"] == "landed") & dead["fleet"].isin(fleets)]


def _shares(amounts: Mapping[str, float], otherwise: Mapping[str, float]) -> dict[str, float]:
    """Each one's share of some amounts. If there are none, of other weights, or else equal."""
    choices = (amounts, {n: otherwise.get(n, 0.0) for n in amounts}, dict.fromkeys(amounts, 1.0))
    weights = next((each for each in choices if any(each.values())), {})
    return {name: weight / sum(weights.values()) for name, weight in weights.items()}
