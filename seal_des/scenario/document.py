"""Scenarios as nested tables, and how one is laid over another."""

from collections.abc import Iterator, Mapping
from functools import cache, reduce
from types import UnionType
from typing import Any, Union, get_args, get_origin

import attrs

from seal_des.errors import InputError
from seal_des.scenario.keys import KeyPath, key_of, path_of
from seal_des.scenario.settings.whole import Settings

Document = dict[str, Any]


def nested(changes: Mapping[str, Any]) -> Document:
    """Turn dotted keys, such as ``"ice.break_up"``, into tables within tables.

    In a table of named entries, such as ``herds``, a name may have dots of its own.
    """
    return _with_sets(_nested(changes, Settings))


def _with_sets(document: Document) -> Document:
    """An alternative fit's changes may stand straight under its name. Put them under ``set``."""
    fit = document.get("fit")
    alternatives = fit.get("alternatives") if isinstance(fit, dict) else None
    for entry in alternatives.values() if isinstance(alternatives, dict) else ():
        if isinstance(entry, dict) and isinstance(entry.get("set", {}), dict):
            bare = {key: entry.pop(key) for key in list(entry) if key.lower() in _fields(Settings)}
            entry |= {key: bare.pop(key) for key in list(bare) if key.lower() == "description"}
            if bare:
                entry["set"] = _merge(entry.get("set", {}), bare, removing=False)
    return document


def dotted(changes: Mapping[str, Any]) -> dict[str, Any]:
    """Tables within tables, as keys such as ``"ice.break_up"``."""
    return {key_of(*path): value for path, value in _flat(changes, Settings)}


def _nested(table: Mapping[str, Any], kind: Any) -> Document:
    document: Document = {}
    for key, value in table.items():
        path = _path(str(key), value, kind)
        if isinstance(value, Mapping):
            value = _nested(value, reduce(_kind_within, path, kind))
        for part in reversed(path):
            value = {part: value}
        document = _merge(document, value, removing=False)
    return document


def _flat(table: Mapping[str, Any], kind: Any) -> Iterator[tuple[KeyPath, Any]]:
    for key, value in table.items():
        path = _path(str(key), value, kind)
        if isinstance(value, Mapping):
            for rest, entry in _flat(value, reduce(_kind_within, path, kind)):
                yield (*path, *rest), entry
        else:
            yield path, value


def _path(key: str, value: Any, kind: Any) -> KeyPath:
    """The parts of a key in a table of this kind. Among names, it may be one name with dots."""
    path = path_of(key)
    if len(path) == 1 or get_origin(kind) is not Mapping:
        return path
    entry = _kind_within(kind, key)
    settings = _fields(entry)
    if not settings:
        is_name = get_origin(entry) is not Mapping or isinstance(value, Mapping)
    elif isinstance(value, Mapping):
        given = {path_of(str(inner))[0].lower() for inner in value}
        is_name = given <= settings.keys() or path[1].lower() not in settings
    else:
        is_name = isinstance(value, entry) or (value is None and path[1].lower() not in settings)
    return (key,) if is_name else path


def _kind_within(kind: Any, part: str) -> Any:
    """What a table of this kind holds under a key. A table of changes holds a scenario's keys."""
    inner = get_args(kind)[1] if get_origin(kind) is Mapping else _fields(kind).get(part.lower())
    if get_origin(inner) in (Union, UnionType):
        inner = get_args(inner)[0]
    return Settings if inner == Mapping[str, Any] else inner


@cache
def _fields(kind: Any) -> dict[str, Any]:
    fields = attrs.fields(kind) if isinstance(kind, type) and attrs.has(kind) else ()
    return {field.name: field.type for field in fields if "doc" in field.metadata}


def in_lower_case(table: Mapping[str, Any]) -> Document:
    """A table of settings, whose keys may be written in any letter case."""
    lowered: Document = {}
    for key, value in table.items():
        if key.lower() in lowered:
            raise InputError(f"'{key.lower()}' is given twice, in different case. Keep one.")
        lowered[key.lower()] = value
    return lowered


def overlaid(base: Document, changes: Document) -> Document:
    """The base with the changes made. ``None`` or ``"none"`` takes a key away."""
    return _merge(_beneath(base, changes), changes, removing=True)


def _beneath(base: Document, changes: Document) -> Document:
    """The base's input tables, ready for changes. A sheet or columns belong to one file."""
    old, new = base.get("data"), changes.get("data")
    if not isinstance(old, dict) or not isinstance(new, dict):
        return base
    tables = dict(old)
    for key, source in new.items():
        if isinstance(source, dict) and source.keys() & {"file", "rows"}:
            tables.pop(key, None)
        elif isinstance(source, dict) and isinstance(old.get(key), str):
            tables[key] = {"file": old[key]}
    return base | {"data": tables}


def _merge(base: Document, changes: Document, *, removing: bool) -> Document:
    merged = dict(base)
    spellings = {key.casefold(): key for key in base} if removing else {}
    for written, value in changes.items():
        key = written if written in base else spellings.get(written.casefold(), written)
        if isinstance(value, dict):
            below = base[key] if isinstance(base.get(key), dict) else {}
            # A period's own changes are kept as written, to be made in its years.
            merged[key] = _merge(below, value, removing=removing and key != "set")
        elif value is None or (isinstance(value, str) and value == "none"):
            # A key that was never there stays, as None, so that a misspelling is reported.
            if removing and key in base:
                del merged[key]
            else:
                merged[key] = None if removing else "none"
        else:
            merged[key] = value
    return merged
