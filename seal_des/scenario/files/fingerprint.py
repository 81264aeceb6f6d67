"""Whether saved draws belong to a scenario."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from typing import Any

import attrs

from seal_des.inputs.tables.dataset import Dataset
from seal_des.scenario.files.writing import inline
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.dates import Date

_NOT_FITTED = (
    *("name", "description", "caveat", "based_on", "added_in_python"),
    *("engine", "calendar", "replicates", "deterministic"),
    *(
        "future",
        "projection",
        "timing",
        "advice",
        "yields",
        "mse",
        "tagging",
        "following",
        "event_log",
    ),
    *("fit.method", "fit.draws", "fit.forecasts", "fit.compare_with"),
    *(
        "population.whole_numbers",
        "population.stock",
        "population.species",
        "data.published_totals",
    ),
)


def fingerprint(scenario: Scenario) -> str:
    """A digest of the settings and data on which a fit depends.

    The engine and the number of replicates are left out, as saved draws say those for themselves.
    So are settings at their defaults, so that a release with new settings keeps old draws valid.
    """
    years, periods = scenario.modelled_years, scenario.periods
    later = [f"periods.{name}" for name in periods if not any(map(periods[name].covers, years))]
    idle = []
    if not any(scenario.in_year(year).ice.by_dates for year in years):
        idle = ["ice.dates", *(f"herds.{h}.whelping.moves_without_ice" for h in scenario.herds)]
    entries = dict(_entries(scenario, "", {*_NOT_FITTED, *later, *idle}))
    entries["additions"] = str([type(addition).__qualname__ for addition in scenario.additions])
    return hashlib.sha256(json.dumps(entries, sort_keys=True).encode()).hexdigest()


def _entries(value: Any, key: str, left_out: set[str]) -> Iterator[tuple[str, str]]:
    if isinstance(value, Dataset):
        yield key, value.csv()
    elif isinstance(value, Mapping):
        for name, entry in value.items():
            if f"{key}.{name}" not in left_out:
                yield f"{key}.{name} is given", ""
                yield from _entries(entry, f"{key}.{name}", left_out)
    elif attrs.has(type(value)) and not isinstance(value, Date):
        for field in attrs.fields(type(value)):
            entry, default = getattr(value, field.name), field.default
            default = default.factory() if hasattr(default, "factory") else default
            inner = f"{key}.{field.name}".lstrip(".")
            if "doc" in field.metadata and entry != default and inner not in left_out:
                if default is None:
                    yield f"{inner} is given", ""  # Even if all its own settings are defaults.
                yield from _entries(entry, inner, left_out)
    else:
        yield key, inline(value)
