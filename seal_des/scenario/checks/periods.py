"""Checks of the periods, each alone and against the others."""

from itertools import combinations

import numpy as np

from seal_des.errors import InputError, suggest
from seal_des.scenario.by_year import settings_in
from seal_des.scenario.document import dotted, nested
from seal_des.scenario.keys import within
from seal_des.scenario.settings.periods import YEARLY, Period, lengths_in
from seal_des.scenario.settings.whole import Settings


def check_periods(scenario: Settings) -> None:
    for name, period in scenario.periods.items():
        if period.first is None and period.last is None and period.years is None:
            others = set(scenario.periods) - {name}
            hint = f" If it is not meant to be new: {suggest(name, others)}" if others else ""
            raise InputError(f"periods.{name}: give it first, last or years.{hint}")
        if not period.years_within(1, 9999):
            raise InputError(f"periods.{name}: it has no years. Put first before last.")
        for section in nested(period.set):
            if section not in YEARLY:
                raise InputError(
                    f"periods.{name}.set.{section}: this cannot differ by year. "
                    + suggest(section, YEARLY)
                )
    for period in scenario.periods.values():
        _check_whole_run(scenario, period.first_year)
    for one, other in combinations(sorted(scenario.periods), 2):
        _check_one_is_shorter(scenario, one, other)


def _check_whole_run(scenario: Settings, year: int) -> None:
    """Refuse a year in which what must hold for the whole run differs, and name its period."""
    if fixed := _whole_run(settings_in(scenario, year)).items() ^ _whole_run(scenario).items():
        key = min(key for key, _ in fixed)
        setters = (
            name
            for name in reversed(scenario.periods_in(year))
            if any(within(own.lower(), [key.lower()]) for own in dotted(scenario.periods[name].set))
        )
        name = next(setters, scenario.periods_in(year)[-1])
        fix = "Use mortality.factor." if key == "mortality.rate" else "Set it for all years."
        raise InputError(f"periods.{name}.set.{key}: this cannot differ by year. {fix}")


def _whole_run(settings: Settings) -> dict[str, object]:
    return {
        "mortality.rate": settings.mortality.rate,
        "season.start": settings.season.start,
        **{f"herds.{name}": (herd.share, herd.home) for name, herd in settings.herds.items()},
    }


def _check_one_is_shorter(scenario: Settings, one: str, other: str) -> None:
    periods, modelled = scenario.periods, scenario.modelled_years
    latest = max(modelled.stop, periods[one].first_year, periods[other].first_year)
    years = set(periods[one].years_within(modelled.start, latest))
    years &= set(periods[other].years_within(modelled.start, latest))
    years |= {
        year
        for name in (one, other)
        for year in periods[name].years or ()
        if periods[one].covers(year) and periods[other].covers(year)
    }
    if not years or not (key := _disputed(periods[one], periods[other])):
        return
    for year in sorted(years):
        lengths = lengths_in(year, periods, modelled)
        if lengths[one] == lengths[other]:
            raise InputError(
                f"periods.{one} and periods.{other} both set {key} in {year}, and neither is the "
                "shorter. Change the years of one, or take that setting out of one."
            )


def _disputed(one: Period, other: Period) -> str | None:
    """A key to which the two give different values, if there is any."""
    theirs = dotted(other.set)
    for key, value in dotted(one.set).items():
        for rival, other_value in theirs.items():
            overlap = within(key.lower(), [rival.lower()]) or within(rival.lower(), [key.lower()])
            if overlap and not np.array_equal(value, other_value):
                return key
    return None
