"""Which of a user's settings have no effect, and why."""

from collections.abc import Iterator, Mapping
from typing import Literal

import attrs

from seal_des.language import N_, Notice
from seal_des.scenario.changes import LATER_YEARS, as_projected
from seal_des.scenario.document import dotted
from seal_des.scenario.files.differences import chosen_keys
from seal_des.scenario.keys import in_period, key_of, path_of, within
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.when import NoEffect, Reason
from seal_des.scenario.walk import Visit, walk, years_met

_SENTENCES: dict[Reason, str] = {
    "seasonal_only": N_(
        "{keys}: no effect on the annual calendar or in the matrix model. Use the event engine on "
        "the seasonal calendar."
    ),
    "annual_only": N_('{keys}: no effect on the seasonal calendar. Set calendar = "annual".'),
    "always_annual": N_("{keys}: no effect, since the matrix engine is always annual."),
    "needs_value": N_("{keys}: no effect unless {related} = {value}."),
    "needs_setting": N_("{keys}: no effect without {related}."),
    "replaced": N_("{keys}: no effect, since {related} is used instead."),
    "not_named": N_("{keys}: no effect, since nothing in {related} uses it."),
    "outside_years": N_("{keys}: no effect, since the period covers no year of this run."),
    "other_command": N_("{keys}: no effect on seal-des {related}. Another command reads it."),
}
_MOST_LISTED = 2
"""More keys than this within one unread table are given as that table."""


def without_effect(scenario: Scenario, command: str = "run") -> list[NoEffect]:
    """The chosen settings that nothing reads when a command, such as ``"advise"``, is run.

    A setting is chosen if it differs from the built-in scenario that this one began as. One
    scenario serves all commands, so the settings that belong to another are left out.
    """
    if command == "project" and scenario.projection.set:
        changed = as_projected(scenario)
        changed = attrs.evolve(changed, projection=attrs.evolve(changed.projection, set={}))
        ours = f"periods.{LATER_YEARS}.set."
        unread = without_effect(changed, command)
        return [attrs.evolve(each, key=each.key.removeprefix(ours)) for each in unread]
    if not (keys := chosen_keys(scenario)):
        return []
    years = years_met(scenario, command)
    walks = {one: walk(scenario, one, command) for one in set(map(scenario.in_year, years))}
    found: dict[NoEffect, list[str]] = {}
    for key in keys:
        why = _in_every_year(scenario, key, years, walks)
        if why and why.reason != "not_its_table":
            found.setdefault(why, []).append(key)
    return [
        attrs.evolve(rule, key=key)
        for rule, own in found.items()
        for key in (own if len(own) <= _MOST_LISTED else _tables(own, rule))
    ]


def calendar_needed(scenario: Scenario, key: str) -> Literal["annual", "seasonal"] | None:
    """The other calendar, if it alone would read this setting."""
    other: Literal["annual", "seasonal"] = "annual" if scenario.seasonal else "seasonal"
    for settings in set(map(scenario.in_year, years_met(scenario, "advise"))):
        reasons = _reasons(walk(scenario, settings, "check"), key)
        if all(why.reason != f"{other}_only" for why in reasons):
            return None
    return other


def of_other_commands(scenario: Scenario, command: str) -> list[str]:
    """The keys that this command leaves to others."""
    visits = walk(scenario, scenario, command).items()
    return [key for key, v in visits if any(why.reason == "not_its_table" for why in v.unread)]


def no_effect_notices(scenario: Scenario, command: str) -> Iterator[Notice]:
    """One for each reason why some of the user's settings have no effect."""
    keys: dict[tuple[Reason, str, str], list[str]] = {}
    for found in without_effect(scenario, command):
        keys.setdefault((found.reason, found.related, found.value), []).append(found.key)
    for (reason, related, value), names in keys.items():
        yield Notice("note", _SENTENCES[reason], keys=names, related=related, value=value)


def _reasons(visits: Mapping[str, Visit], key: str) -> list[NoEffect]:
    """Why a key is unread. If the scenario lacks it, why the nearest table around it is."""
    path = path_of(key)
    around = (key_of(*path[:length]) for length in range(len(path), 0, -1))
    reasons = next((visits[each].unread for each in around if each in visits), ())
    return sorted(reasons, key=lambda why: why.reason != "not_its_table")


def _in_every_year(
    scenario: Scenario, key: str, years: list[int], walks: Mapping[Scenario, Mapping[str, Visit]]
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
    reasons = [_reasons(walks[one], setting) for one in dict.fromkeys(map(scenario.in_year, years))]
    return reasons[0][0] if all(reasons) else None


def _tables(keys: list[str], rule: NoEffect) -> list[str]:
    """The tables that hold these keys, as deep as the rule names them."""
    depth = len(path_of(rule.key))
    in_a_period = rule.reason != "outside_years"
    paths = (path_of(key)[: depth + 3 * bool(in_a_period and in_period(key)[0])] for key in keys)
    return list(dict.fromkeys(key_of(*path) for path in paths))
