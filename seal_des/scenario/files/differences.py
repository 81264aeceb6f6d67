"""The settings that a user has chosen, whether in a file, in Python or on the command line."""

from collections.abc import Iterator, Mapping
from typing import Any

import attrs

from seal_des.inputs.tables.dataset import Dataset
from seal_des.scenario.convert import unstructure
from seal_des.scenario.document import dotted
from seal_des.scenario.files.loading import built_in_settings
from seal_des.scenario.keys import KeyPath, key_of
from seal_des.scenario.model import Scenario


def chosen_keys(scenario: Scenario) -> list[str]:
    """The keys that differ from the built-in scenario that this began as, or from the defaults."""
    usual, files = built_in_settings(scenario.based_on or scenario.name)
    differences = ((key_of(*path), value) for path, value in _differences(scenario, usual, ()))
    return [
        key
        for key, value in differences
        if not (isinstance(value, Dataset) and value.name == files.get(key))
    ]


def _differences(value: Any, usual: Any, path: KeyPath) -> Iterator[tuple[KeyPath, Any]]:
    fields = attrs.fields(type(value)) if attrs.has(type(value)) else ()
    if settings := [field for field in fields if "doc" in field.metadata]:
        for field in settings:
            default = getattr(field.default, "factory", lambda field=field: field.default)()
            own = getattr(value, field.name)
            yield from _differences(own, getattr(usual, field.name, default), (*path, field.name))
    elif isinstance(value, Mapping):
        for name, entry in value.items():
            before = usual.get(name) if isinstance(usual, Mapping) else None
            yield from _differences(entry, before, (*path, name))
    elif isinstance(value, Dataset) or _plain(value) != _plain(usual):
        yield path, value


def _plain(value: Any) -> Any:
    """A period keeps its lists as they were given: as lists, tuples or arrays."""
    is_list = isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) == 1
    return [_plain(entry) for entry in value] if is_list else value


def settings_that_differ(one: Scenario, other: Scenario) -> dict[str, tuple[Any, Any]]:
    """By key, the value in each scenario. It is ``None`` in one that lacks the key."""

    def comparable(value: Any) -> Any:
        return value.csv() if isinstance(value, Dataset) else _plain(value)

    ours, theirs = (dotted(unstructure(scenario)) for scenario in (one, other))
    pairs = {key: (ours.get(key), theirs.get(key)) for key in ours | theirs if key != "fit.draws"}
    return {key: (a, b) for key, (a, b) in pairs.items() if comparable(a) != comparable(b)}
