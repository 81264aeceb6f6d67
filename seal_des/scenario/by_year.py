"""The settings in force in a year, under its periods and any trend in whelping."""

from collections.abc import Mapping
from functools import reduce
from typing import TypeVar

import attrs

from seal_des.errors import InputError
from seal_des.scenario.checks.consistency import check_year
from seal_des.scenario.convert import structure, unstructure
from seal_des.scenario.document import nested, overlaid
from seal_des.scenario.settings.whole import Settings

Whole = TypeVar("Whole", bound=Settings)


def settings_in(scenario: Whole, year: int) -> Whole:
    """Years with the same periods and the same shifts in whelping share one object."""
    settings = scenario
    if names := scenario.periods_in(year):
        if (key := ("periods", names)) not in scenario.built:
            scenario.built[key] = _under_periods(scenario, names, year)
        settings = scenario.built[key]
    if scenario.later_additions and year >= first_changed_year(scenario):
        if "added to" not in settings.built:
            every = scenario.additions + scenario.later_additions
            settings.built["added to"] = attrs.evolve(
                settings, additions=every, later_additions=(), periods={}
            )
        settings = settings.built["added to"]
    shifts = {
        name: round(
            dates.trend * max(year - (dates.trend_after or scenario.modelled_years[-1]), 0) / 10
        )
        for name, herd in settings.herds.items()
        if (dates := herd.whelping).trend
    }
    if not any(shifts.values()):
        return settings
    if (shifted := ("whelping", *shifts.items())) not in settings.built:
        settings.built[shifted] = _whelping_later(settings, shifts, year)
    later: Whole = settings.built[shifted]
    return later


def first_changed_year(scenario: Settings) -> int:
    """The year in which a projection's changes and added processes begin."""
    return scenario.projection.since or scenario.modelled_years.stop


def _under_periods(scenario: Whole, names: tuple[str, ...], year: int) -> Whole:
    changes = [nested(scenario.periods[name].set) for name in names]
    # Only the sections that change are read again, beside those that must be given.
    sections = {"regions", "years", "herds"} | {key.lower() for c in changes for key in c}
    document = {key: value for key, value in _document(scenario).items() if key in sections}
    try:
        changed = structure(reduce(overlaid, changes, document), type(scenario))
        variant = attrs.evolve(scenario, **{key: getattr(changed, key) for key in sections})
        variant = attrs.evolve(variant, periods={})
        check_year(variant)
    except InputError as error:
        where = ", ".join(f"periods.{name}" for name in names)
        raise InputError(f"in {year}, under {where}: {error}") from None
    return variant


def _document(scenario: Whole) -> Mapping[str, object]:
    if "document" not in scenario.built:
        scenario.built["document"] = unstructure(scenario)
    document: Mapping[str, object] = scenario.built["document"]
    return document


def _whelping_later(settings: Whole, shifts: Mapping[str, int], year: int) -> Whole:
    herds = dict(settings.herds)
    for name, days in shifts.items():
        dates = herds[name].whelping
        dates = attrs.evolve(dates, shift=dates.shift + days, trend=0.0)
        herds[name] = attrs.evolve(herds[name], whelping=dates)
    variant = attrs.evolve(settings, herds=herds, periods={})
    try:
        check_year(variant)
    except InputError as error:
        raise InputError(f"in {year}, under the trend in whelping: {error}") from None
    return variant
