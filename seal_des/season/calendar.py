"""The two calendars: from a year's settings to the processes that live through it."""

import math
from collections.abc import Callable
from functools import cached_property

import attrs
import numpy as np
import pandas as pd

from seal_des.conditions.ice.model import ice_of
from seal_des.errors import InputError
from seal_des.population.layout import Layout
from seal_des.population.ledger import Fate
from seal_des.scenario.model import AnnualAddition, Scenario
from seal_des.scenario.settings.dates import Date, Window
from seal_des.scenario.settings.hunting import HuntingSeason
from seal_des.season.process import Process, in_order
from seal_des.season.processes.ageing import Ageing, Escapement
from seal_des.season.processes.drowning import IceGoing
from seal_des.season.processes.hunting.account import FleetAccounts
from seal_des.season.processes.hunting.ground import Ground
from seal_des.season.processes.hunting.hunt import Hunt
from seal_des.season.processes.hunting.outing import Outing
from seal_des.season.processes.hunting.pace import Pace, share_out
from seal_des.season.processes.hunting.quota import Quota, QuotaSeason
from seal_des.season.processes.ice import BreakUp
from seal_des.season.processes.migration import Migration
from seal_des.season.processes.mixing import Mixing
from seal_des.season.processes.moult import Moult
from seal_des.season.processes.whelping import Nursery, PupBatch, Whelping
from seal_des.season.steps import Phase, cuts_around, steps_of
from seal_des.season.year import Events, SealYear


@attrs.frozen(eq=False, slots=False)
class Calendar:
    """A year's processes, in their order within a phase. It holds no state, so years share it."""

    start: Date
    nursery: Nursery
    processes: tuple[Process, ...]

    @cached_property
    def runs(self) -> list[tuple[str, Callable[[SealYear], Events]]]:
        """Each process's name, and the function that takes it through a year."""
        return [(process.name, process.run) for process in self.processes]

    @property
    def layout(self) -> Layout:
        return self.nursery.layout

    def frame(self) -> pd.DataFrame:
        """The calendar for printing: each event's dates, and its days from the year's start."""
        bookings = [booking for process in self.processes for booking in process.bookings()]
        bookings.sort(key=lambda b: (b.window.begins + min(b.window.days, 0.5), b.phase))
        rows = [
            (
                *(event, where),
                str(self.start.plus(window.begins)),
                str(self.start.plus(max(window.begins, math.ceil(window.ends) - 1))),
                *(window.begins, window.ends),
            )
            for event, where, window, _ in bookings
        ]
        return pd.DataFrame(rows, columns=["event", "where", "opens", "closes", "begins", "ends"])


def calendar_of(settings: Scenario, *, poor_ice: bool = False) -> Calendar:
    """The calendar for the settings in force in a year, with the user's processes added.

    Steps are cut at the break-up only with ``poor_ice``. In other years its date changes nothing.
    Ice that goes by dates differs by replicate, and cuts no steps.
    """
    poor_ice = poor_ice and settings.seasonal and bool(ice_of(settings).days_of_loss)
    key = (Calendar, poor_ice)
    if key not in settings.built:
        nursery, processes = (
            _seasonal(settings, poor_ice) if settings.seasonal else _annual(settings)
        )
        processes.append(Ageing(settings.population.plus_group))
        for addition in settings.additions:
            if isinstance(addition, Process):
                processes.append(addition)
            elif not isinstance(addition, AnnualAddition):
                raise InputError(
                    f"{addition!r} cannot be added. Pass a Process, a Feedback or a Likelihood."
                )
        settings.built[key] = Calendar(settings.season.start, nursery, in_order(processes))
    return settings.built[key]


def _nursery(settings: Scenario, whelping: list[Whelping]) -> Nursery:
    batches = tuple(herd.batches for herd in whelping)
    regions, herds = tuple(sorted(settings.regions)), tuple(herd.herd for herd in whelping)
    ages = settings.population
    layout = Layout(regions, herds, ages.top_age, max(map(len, batches)), ages.plus_group)
    return Nursery(layout, batches, settings.stages)


def _homes(settings: Scenario) -> tuple[str, ...]:
    return tuple(sorted({herd.home for herd in settings.herds.values()}))


def _annual(settings: Scenario) -> tuple[Nursery, list[Process]]:
    """The matrix model's timing: every event takes a moment, and reaches all seals alike."""
    start, timing = settings.season.start, settings.annual
    whelping = [
        Whelping(herd, (PupBatch(Window(0, 0), 1.0, 0.0),)) for herd in sorted(settings.herds)
    ]
    nursery = _nursery(settings, whelping)
    break_up, pup_catch = timing.ice.moment(start), timing.pup_catch.moment(start)
    ice = BreakUp(nursery, (break_up,) * len(settings.regions), shown=_homes(settings))

    def hunt(fleet: str, whom: str, moment: float, groups: tuple[bool, bool]) -> Hunt:
        fate, effort = Fate.at_hands_of(fleet, settings.fleets[fleet]), 1.0 * np.array(groups)
        outings = (Outing(moment, 1.0, effort, effort),)
        return Hunt(
            fleet, whom, fate, Ground(nursery, None, groups), Window(moment, moment), outings
        )

    hunts = {
        fleet: [
            hunt(fleet, "pups", pup_catch, (True, False)),
            hunt(fleet, "one_plus", timing.one_plus_catch.moment(start), (False, True)),
        ]
        for fleet in settings.fleets
    }
    return nursery, [
        *whelping,
        ice,
        *(season for seasons in hunts.values() for season in seasons),
        FleetAccounts(hunts),
        Escapement(max(break_up, pup_catch)),
    ]


def _seasonal(settings: Scenario, poor_ice: bool) -> tuple[Nursery, list[Process]]:
    """The real year."""
    season, days_of_loss = settings.season, ice_of(settings).days_of_loss
    single_days = [(moment, Phase.ICE) for moment in days_of_loss if poor_ice]
    whelping = [
        Whelping.over(name, settings, cuts_around(single_days, Phase.BIRTHS))
        for name in sorted(settings.herds)
    ]
    nursery = _nursery(settings, whelping)
    layout, vulnerability = nursery.layout, attrs.astuple(settings.ice.vulnerability)
    ice = (
        BreakUp(nursery, days_of_loss, vulnerability, _homes(settings))
        if days_of_loss
        else IceGoing.of(settings, nursery)
    )
    moults, mixing, passages = Moult.groups(settings, layout), [], None
    if settings.mixing:
        mixing = [Mixing.of(settings, layout)]
        if any(settings.mixing.shares):
            single_days += [(moment, Phase.MOVEMENT) for moment in attrs.astuple(mixing[0].stay)]
    if settings.migration:
        passages = (*Migration.north(settings, layout), Migration.south(settings, layout))
    hunts = _hunts(nursery, Pace(settings, moults, passages, cuts_around(single_days, Phase.HUNTS)))
    return nursery, [
        *whelping,
        ice,
        *mixing,
        *(hunt for seasons in hunts.values() for hunt in seasons),
        *_quotas(settings, hunts),
        *moults,
        Escapement(season.escapement.moment(season.start)),
        *dict.fromkeys(passages or ()),
        FleetAccounts(hunts),
    ]


def _hunts(nursery: Nursery, pace: Pace) -> dict[str, list[Hunt]]:
    """By fleet, its open seasons."""
    settings = pace.settings

    def hunt(fleet: str, name: str, dates: HuntingSeason) -> Hunt:
        ground = Ground.of(dates, settings, nursery)
        window = settings.season.window(dates.opens, dates.closes)
        fate = Fate.at_hands_of(fleet, settings.fleets[fleet])
        stride = None if dates.conditional else dates.stride
        outings = pace.outings(ground, window, stride, dates.effort_half_life)
        return Hunt(fleet, name, fate, ground, window, outings, dates.conditional)

    return {
        name: share_out([hunt(name, *dates) for dates in fleet.open_seasons.items()])
        for name, fleet in sorted(settings.fleets.items())
    }


def _quotas(settings: Scenario, hunts: dict[str, list[Hunt]]) -> list[Quota]:
    quotas = []
    for name, quota in settings.quotas.items():
        seasons = []
        for hunt in (hunt for fleet in hunts.values() for hunt in fleet):
            fleet = settings.fleets[hunt.fleet]
            if (dates := fleet.seasons[hunt.season]).quota == name:
                kill = fleet.daily_landings(dates) / fleet.reported
                seasons.append(QuotaSeason(hunt, kill[:, None], fleet.reported[:, None]))
        if seasons:
            edges = [edge for season in seasons for edge in attrs.astuple(season.hunt.window)]
            days = range(int(min(edges)), int(max(edges)))
            steps = steps_of(Window(min(edges), max(edges)), min(settings.season.step, 1.0), days)
            quotas.append(
                Quota(name, quota.limit, quota.closure_delay, tuple(seasons), tuple(steps))
            )
    return quotas
