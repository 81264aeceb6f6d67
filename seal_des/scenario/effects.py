"""Which of a user's settings have no effect, and why."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal

import attrs

from seal_des.scenario.changes import LATER_YEARS, changed_after_history
from seal_des.scenario.document import dotted
from seal_des.scenario.files.differences import chosen_keys
from seal_des.scenario.keys import in_period, key_of, lies_in, path_of, within
from seal_des.scenario.model import Scenario
from seal_des.scenario.no_effect import NoEffect
from seal_des.scenario.unread import unread_in_year, unread_on_calendar
from seal_des.scenario.unread_by_command import looks_forward, of_other_commands, unread_by_command

_MOST_LISTED = 2
"""More keys than this within one unread table are given as that table."""


def without_effect(scenario: Scenario, command: str = "run") -> list[NoEffect]:
    """The chosen settings that nothing reads when a command, such as ``"advise"``, is run.

    A setting is chosen if it differs from the built-in scenario that this one began as. One
    scenario serves all commands, so the settings that belong to another are left out.
    """
    if command == "project" and scenario.projection.set:
        changed = changed_after_history(scenario, scenario.projection.set)
        changed = attrs.evolve(changed, projection=attrs.evolve(changed.projection, set={}))
        ours = f"periods.{LATER_YEARS}.set."
        unread = without_effect(changed, command)
        return [attrs.evolve(each, key=each.key.removeprefix(ours)) for each in unread]
    theirs = of_other_commands(scenario, command)
    if not (keys := [key for key in chosen_keys(scenario) if not within(key, theirs)]):
        return []
    years, varied = _years(scenario, command), list(_varied(scenario, command))
    by_command = list(unread_by_command(scenario, command))
    forward = looks_forward(scenario, command)
    rules: dict[Scenario, list[NoEffect]] = {}
    for settings in {scenario.in_year(year) for year in years}:
        calendars = [list(unread_on_calendar(one)) for one in _as_run(settings, command)]
        on_all = [rule for rule in calendars[0] if all(rule in other for other in calendars)]
        rules[settings] = [
            rule
            for rule in (*on_all, *unread_in_year(settings, forward=forward))
            if not any(within(rule.related, [key]) or within(key, [rule.related]) for key in varied)
            and (command, rule.key) != ("follow", "stages.weaned")  # A life shows its weaning.
        ]
    found: dict[NoEffect, list[str]] = {}
    for key in keys:
        if rule := _first(by_command, key) or _in_every_year(scenario, key, years, rules):
            found.setdefault(rule, []).append(key)
    return [
        attrs.evolve(rule, key=key)
        for rule, own in found.items()
        for key in (own if len(own) <= _MOST_LISTED else _tables(own, rule))
    ]


def calendar_needed(scenario: Scenario, key: str) -> Literal["annual", "seasonal"] | None:
    """The other calendar, if it alone would read this setting."""
    every_year = {scenario.in_year(year) for year in _years(scenario, "advise")}
    if all(_first(list(unread_on_calendar(settings)), key) for settings in every_year):
        return "annual" if scenario.seasonal else "seasonal"
    return None


def _first(rules: list[NoEffect], key: str) -> NoEffect | None:
    return next((rule for rule in rules if lies_in(key, rule.key)), None)


def _in_every_year(
    scenario: Scenario, key: str, years: list[int], rules: dict[Scenario, list[NoEffect]]
) -> NoEffect | None:
    """Why a setting is unread, if it is in each year to which it applies."""
    name, setting = in_period(key)
    if name:
        years = list(filter(scenario.periods[name].covers, years))
        if not years:
            return NoEffect(key_of("periods", name), "outside_years")
    if setters := [n for n, p in scenario.periods.items() if within(setting, dotted(p.set))]:
        winners = {y: [n for n in scenario.periods_in(y) if n in setters][-1:] for y in years}
        years = [year for year, winner in winners.items() if winner in ([], [name])]
        if not years:
            return NoEffect(setting, "replaced", key_of("periods", *min(winners.values())))
    reasons = [_first(rules[one], setting) for one in dict.fromkeys(map(scenario.in_year, years))]
    return reasons[0] if all(reasons) else None


def _tables(keys: list[str], rule: NoEffect) -> list[str]:
    """The tables that hold these keys, as deep as the rule names them."""
    depth = len(path_of(rule.key))
    in_a_period = rule.reason != "outside_years"
    paths = (path_of(key)[: depth + 3 * bool(in_a_period and in_period(key)[0])] for key in keys)
    return list(dict.fromkeys(key_of(*path) for path in paths))


def _years(scenario: Scenario, command: str) -> list[int]:
    """Years that between them show every mix of periods that the command meets."""
    years = set(scenario.modelled_years)
    if looks_forward(scenario, command):
        years.add(after := scenario.modelled_years.stop)
        for period in scenario.periods.values():
            edges = period.years or (period.first or after, (period.last or after) + 1)
            years |= {year for year in edges if year >= after}
    return sorted(years)


def _as_run(settings: Scenario, command: str) -> list[Scenario]:
    """The settings on each calendar that the command uses."""
    if command in ("compare", "timing"):
        return [attrs.evolve(settings, engine=engine) for engine in ("events", "matrix")]
    return [settings]


def _varied(scenario: Scenario, command: str) -> Iterator[str]:
    """The keys that a command changes from run to run. A setting that needs one may be read."""
    timing, mse = scenario.timing, scenario.mse
    views = [view for case in mse.cases.values() for view in (case.truth, case.assessment)]
    views += [mse.truth, mse.assessment]
    tables: dict[str, list[Mapping[str, Any]]] = {
        "sweep": [timing.sweep.vary],
        "timing": [variant.set for variant in timing.variants.values()],
        "mse": [view.set for view in views] + [case.set for case in mse.cases.values()],
        "yield": [{"feedbacks": None}],
    }
    for table in tables.get(command, ()):
        for key in dotted(table):
            yield "calendar" if key == "engine" else in_period(key)[1]
