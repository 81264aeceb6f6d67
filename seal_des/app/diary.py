"""One seal year, noted down at the end of every day."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import attrs
import numpy as np
import pandas as pd

from seal_des import Scenario, Simulator
from seal_des.app.question import Progress
from seal_des.app.spring import Spring, commercial_seasons, date_of, whelping_regions

if TYPE_CHECKING:
    from seal_des.management.projection import Projection
    from seal_des.population.population import Population

    Counts = pd.Series[float]

DAYS = range(365)
STAGES = ("whitecoat", "ragged_jacket", "beater")

_FILLED = 0.995  # The share of a quota at which it counts as filled.
_WORTH_TELLING = 0.01


@attrs.frozen(eq=False, slots=False)
class Diary:
    """Each table has a row for every day, counted from the start of the seal year."""

    scenario: Scenario
    """The settings in force in the year."""
    year: int
    calendar: list[tuple[str, str, float, float]]
    """What happens, where, from when and to when."""
    whereabouts: pd.DataFrame
    """Seals, by region and herd."""
    pups: pd.DataFrame
    """By whelping region and stage."""
    ice: pd.DataFrame
    """The share that is left, by whelping region."""
    break_ups: Mapping[str, float]
    """The day by which half of it has gone."""
    staying: Mapping[str, float]
    """The share of each whelping region's mothers that find room on its ice as the year begins."""
    alive: pd.DataFrame
    """By age group."""
    births: pd.DataFrame
    """Since the year began, by region and herd."""
    deaths: pd.DataFrame
    """Since the year began, by region, cause, fleet and age group."""
    quotas: Mapping[str, float]
    """What the commercial hunt may land in each region that is open."""
    closed: Mapping[str, float]
    """What it might have landed in each that is closed."""

    @classmethod
    def of(cls, usual: "Projection", spring: Spring, progress: Progress) -> Self:
        year, played = spring.year, spring.alone().project(usual, 1, None)
        simulator, scenario = Simulator(played, start=year), played.settings_in(year)
        grounds = whelping_regions(scenario)
        places = [(r, herd) for r in sorted(scenario.regions) for herd in sorted(scenario.herds)]
        stages = [(region, stage) for region in grounds for stage in STAGES]
        whereabouts, young, pups, ice, births, deaths = [], [], [], [], [], []
        staying: dict[str, float] = {}
        last_moult = _all_beaters(scenario)
        for day in DAYS:
            seals = simulator.run_to(year, date_of(scenario, day))
            staying = staying or {region: _staying(simulator, region) for region in grounds}
            whereabouts.append(seals.numbers.sum(axis=(2, 3, 4)).ravel())
            young.append(seals.rows[seals.layout.age == 0].sum())
            pups.append(_by_stage(seals, grounds, all_beaters=day > last_moult))
            ice.append([simulator.ice.left(region)[0] for region in grounds])
            births.append(simulator.births)
            deaths.append(simulator.deaths)
            progress(day, len(DAYS))
        quotas = {r: sum(each.values()) for r, each in spring.quotas(usual, year).items()}
        closed = [r for r, ground in zip(grounds, spring.grounds, strict=True) if ground.closed]
        lines = simulator.calendar[["event", "where", "begins", "ends"]].to_numpy()
        return cls(
            scenario=scenario,
            year=year,
            calendar=list(map(tuple, lines)),
            whereabouts=pd.DataFrame(whereabouts, columns=pd.MultiIndex.from_tuples(places)),
            pups=pd.DataFrame(pups, columns=pd.MultiIndex.from_tuples(stages)),
            ice=pd.DataFrame(ice, columns=grounds),
            break_ups={region: simulator.ice.break_up(region)[0] for region in grounds},
            staying=staying,
            alive=pd.DataFrame({"pups": young, "one_plus": np.sum(whereabouts, axis=1) - young}),
            births=_table(births, ["region", "herd"]),
            deaths=_table(deaths, ["region", "cause", "fleet", "age_group"]),
            quotas={region: quota for region, quota in quotas.items() if region not in closed},
            closed={region: quota for region, quota in quotas.items() if region in closed},
        )

    def herds_in(self, region: str) -> pd.DataFrame:
        return pd.DataFrame(self.whereabouts[region])[list(self.scenario.herds)]

    def pups_in(self, region: str) -> pd.DataFrame:
        return pd.DataFrame(self.pups[region])

    def born(self, **chosen: str | list[str]) -> "Counts":
        """The pups born so far, of any ``region`` or ``herd`` that is given."""
        return _summed(self.births, chosen)

    def dead(self, **chosen: str | list[str]) -> "Counts":
        """Deaths so far, of any ``region``, ``cause``, ``fleet`` or ``age_group`` that is given."""
        return _summed(self.deaths, chosen)

    def mothers_away(self, *homes: str) -> "Counts":
        """The mothers from these regions that have so far whelped in another."""
        away = pd.Series(0.0, DAYS)
        for name, herd in self.scenario.herds.items():
            if herd.home in homes:
                away += self.born(herd=name) - self.born(herd=name, region=herd.home)
        return away

    @cached_property
    def commercial_fleets(self) -> list[str]:
        return sorted({fleet for fleet, *_season in commercial_seasons(self.scenario)})

    def landed(self, region: str) -> "Counts":
        """What the commercial hunt has so far landed there."""
        return self.dead(region=region, cause="landed", fleet=self.commercial_fleets)

    def filled_on(self, region: str) -> int | None:
        """The day on which a region's quota was filled, if it had one and it was."""
        quota = self.quotas.get(region, 0.0)
        days = np.flatnonzero(self.landed(region) >= _FILLED * quota)
        return int(days[0]) if quota >= 1 and len(days) else None

    def falls_short(self, region: str) -> bool:
        """Whether a region leaves unlanded a part of the whole quota that is worth telling."""
        unlanded = self.quotas.get(region, 0.0) - self.landed(region).iloc[-1]
        return bool(unlanded > max(_WORTH_TELLING * sum(self.quotas.values()), 1))

    @cached_property
    def hunts(self) -> list[tuple[str, str, float, float]]:
        """Each season that took anything: its fleet and region, and the days that it worked."""
        return list(self._hunts())

    def _hunts(self) -> Iterator[tuple[str, str, float, float]]:
        regions = sorted(self.scenario.regions, key=len, reverse=True)
        for fleet, where, begins, ends in self.calendar:
            if fleet not in self.scenario.fleets:
                continue
            region = next(region for region in regions if where.startswith(region))
            daily = np.diff(self.dead(region=region, fleet=fleet), prepend=0.0)
            worked = np.flatnonzero(daily[int(begins) : int(ends)] > 0.01) + int(begins)
            if len(worked):
                there = np.flatnonzero(self.herds_in(region).sum(axis=1) >= 1)
                last = worked[-1] if fleet in self.commercial_fleets else there.max(initial=0)
                yield fleet, region, begins, min(ends, float(last + 1))


def _staying(simulator: Simulator, region: str) -> float:
    """Of the oldest females that belong to a region, the share that are there."""
    scenario = simulator.scenario
    herds = [name for name, herd in scenario.herds.items() if herd.home == region]
    oldest = scenario.population.top_age
    adults = simulator.population.females.only(herds=herds, ages=range(oldest // 2, oldest + 1))
    return float(adults.number_in(region)[0] / max(adults.number[0], 1e-9))


def _by_stage(seals: "Population", regions: list[str], *, all_beaters: bool) -> list[float]:
    """Each region's pups in each stage. It is the slowest count, so all regions share it."""
    numbers, rows = seals.numbers[..., 0], [seals.layout.regions.index(r) for r in regions]
    counts = np.zeros((len(regions), len(STAGES)))
    for stage, weights in enumerate([] if all_beaters else np.eye(len(STAGES))[:-1]):
        shares = seals.pups_in_stages(weights.tolist()).reshape(numbers.shape)
        counts[:, stage] = (shares * numbers)[rows].sum(axis=(1, 2, 3))
    pups = numbers[rows, ..., : seals.layout.batches].sum(axis=(1, 2, 3))
    counts[:, -1] = np.maximum(pups - counts.sum(axis=1), 0.0)
    return list(counts.ravel())


def _all_beaters(scenario: Scenario) -> float:
    """A day by which the last pups to be born have become beaters."""
    start, births = scenario.season.start, [herd.whelping for herd in scenario.herds.values()]
    return max(b.closes.moment(start) + b.shift for b in births) + scenario.stages.beater + 1


def _table(days: list[dict[Any, float]], names: list[str]) -> pd.DataFrame:
    """Running totals, so the last day has every key."""
    keys = list(days[-1])
    rows = np.array([[day.get(key, 0.0) for key in keys] for day in days])
    return pd.DataFrame(rows, columns=pd.MultiIndex.from_tuples(keys, names=names))


def _summed(table: pd.DataFrame, chosen: Mapping[str, str | list[str]]) -> "Counts":
    wanted, keys = np.ones(table.shape[1], dtype=bool), table.columns.tolist()
    for level, names in chosen.items():
        place = table.columns.names.index(level)
        among = [names] if isinstance(names, str) else names
        wanted &= np.array([key[place] in among for key in keys], dtype=bool)
    return pd.Series(table.to_numpy()[:, wanted].sum(axis=1))
