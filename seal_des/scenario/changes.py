"""Changes to a scenario: as they are saved and shown, and as they begin in a later year."""

import os
from collections.abc import Collection, Mapping
from typing import Any

import attrs
import numpy as np
import pandas as pd

from seal_des.errors import InputError
from seal_des.inputs.tables.dataset import Dataset
from seal_des.scenario.by_year import first_changed_year
from seal_des.scenario.document import dotted
from seal_des.scenario.keys import path_of, within
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.dates import Date
from seal_des.scenario.settings.periods import WHOLE_RUN, YEARLY

LATER_YEARS = "projected_years"
"""The name of the period that holds changes which begin after the history."""

_OF_THE_HISTORY = {
    "mortality.rate": "To raise or lower mortality from then on, change mortality.factor.",
    "herds.*.share": "To move seals between regions, add a process.",
    "herds.*.home": "To move mothers, change that herd's whelping.displaced.",
    "fleets.*.source": "To change a fleet's catch, change future.others or the plan.",
    "fleets.*.share": "To change a fleet's catch, change future.others or the plan.",
    "data.ice": "To change the ice from then on, change ice.survival or future.ice_losses.",
    "data.pregnancy": "To change births from then on, change pregnancy.factor.",
    "data.removals": "To change the catch from then on, give a plan or change future.others.",
    "years.last": "To go further, give the last year as 'to' (or --to).",
    "advice.plans": "To follow another plan, give it as 'plan' (or --plan).",
}
"""Settings that cannot begin in a later year, each with the way to get what was likely meant."""

_WITH_OWN_YEARS = ("periods", "data.ice_dates", "future.known_landings")


def portable(scenario: Scenario, key: str, value: Any) -> Any:
    """A value as a scenario file holds it. An input table becomes its rows, not its path."""
    section, _, kind = key.rpartition(".")
    is_table = section == "data" and isinstance(value, str | os.PathLike | pd.DataFrame)
    if is_table and (table := getattr(scenario.set({key: value}).data, kind)):
        return {"origin": table.name, "rows": table.csv()}
    if isinstance(value, Mapping):
        return {name: portable(scenario, f"{key}.{name}", entry) for name, entry in value.items()}
    if isinstance(value, list | tuple | range | np.ndarray):
        return [portable(scenario, key, entry) for entry in value]
    if isinstance(value, np.generic):
        return value.item()
    return "none" if value is None else str(value) if isinstance(value, Date) else value


def shown(value: Any) -> Any:
    """A value as a table shows it: a number stays one, and the rest is text."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return value
    if isinstance(value, Dataset):
        return value.name
    if isinstance(value, Mapping):
        pairs = (f"{key} = {shown(entry)}" for key, entry in dotted(value).items())
        return value["origin"] if value.keys() == {"origin", "rows"} else ", ".join(pairs)
    if isinstance(value, list | tuple):
        return f"[{', '.join(str(shown(entry)) for entry in value)}]"
    return "none" if value is None else str(value)


def can_begin_later(key: str) -> bool:
    return within(key, YEARLY) and not within(key, WHOLE_RUN)


def from_year(first: int, changes: Mapping[str, Any]) -> dict[str, Any]:
    """The settings that make these changes from a year on."""
    # It has a last year so that it wins over any period that has none.
    period = {"first": first, "last": first + 1000, "set": dict(changes)}
    return {f"periods.{LATER_YEARS}": period} if changes else {}


def as_projected(scenario: Scenario) -> Scenario:
    """The scenario with the changes of its ``projection`` settings made."""
    return changed_after_history(
        scenario, scenario.projection.set, since=first_changed_year(scenario)
    )


def changed_after_history(
    scenario: Scenario,
    changes: Mapping[str, Any],
    *,
    as_they_are: Collection[str] = (),
    since: int | None = None,
) -> Scenario:
    """The scenario with changes that begin after its modelled years, and so need no new fit.

    ``since`` begins them in another year. If that is in the history, its fit is still kept.
    The sections named in ``as_they_are`` have no bearing on the history, and are simply set.
    """
    first, plain, later = since or scenario.modelled_years.stop, {}, {}
    for key, value in dotted(changes).items():
        lower = key.lower()
        if within(lower, [*as_they_are, *_WITH_OWN_YEARS]):
            plain[key] = value
        elif can_begin_later(lower) and not within(lower, _OF_THE_HISTORY):
            later[key] = value
        else:
            _refuse(scenario, key, value, first)
    if not changes:
        return scenario
    try:
        changed = scenario.set(plain | from_year(first, later))
    except InputError as error:
        # The period is ours, and its name would mean nothing to the user.
        ours = f"periods.{LATER_YEARS}" in str(error) and error.__context__
        raise InputError(str(ours or error)) from None
    _check_history_stands(scenario, changed, first)
    return changed


def _refuse(scenario: Scenario, key: str, value: Any, first: int) -> None:
    if path_of(key)[0].lower() not in attrs.fields_dict(Scenario):
        scenario.set({key: value})  # It names the nearest key.
    instead = next((f"{way} " for k, way in _OF_THE_HISTORY.items() if within(key, [k])), "")
    when = "within" if first in scenario.modelled_years else "after"
    raise InputError(
        f"{key}: the history is already fitted, and this setting cannot begin {when} it, in "
        f"{first}. {instead}To change it for all years, set it in the scenario (Scenario.set, or "
        "--set)."
    )


def _check_history_stands(fitted: Scenario, changed: Scenario, first: int) -> None:
    """Refuse changes that reach into the years before the ``first`` that may change."""
    years = range(fitted.years.first, first)
    why = "the changes begin later"
    if first == fitted.modelled_years.stop:
        why = "the history is already fitted"
    for name in sorted({*fitted.periods, *changed.periods}):
        before, after = fitted.periods.get(name), changed.periods.get(name)
        if before != after and min(p.first_year for p in (before, after) if p) < years.stop:
            raise InputError(
                f"periods.{name}: {why}, and this covers a year before {first}. "
                f"Give it only years after {years.stop - 1}, or set it in the scenario "
                "(Scenario.set, or --set)."
            )
    for year in (year for year in years if fitted.in_year(year).ice.by_dates):
        before_and_after = (fitted.in_year(year), changed.in_year(year))
        for region in fitted.regions:
            if len({one.given_break_up(region, year) for one in before_and_after}) > 1:
                raise InputError(
                    f"data.ice_dates: {why}, and this changes the break-up of {year}. Begin in "
                    "that year (since, or --since), or set it in the scenario (Scenario.set, or "
                    "--set)."
                )
