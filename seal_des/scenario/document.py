"""Scenarios as nested tables, and how one is laid over another."""

from collections.abc import Mapping
from typing import Any

from seal_des.errors import InputError

Document = dict[str, Any]


def nested(changes: Mapping[str, Any]) -> Document:
    """Turn dotted keys, such as ``"ice.break_up"``, into tables within tables."""
    document: Document = {}
    for key, value in changes.items():
        first, *rest = str(key).split(".")
        if rest:
            value = {".".join(rest): value}
        if isinstance(value, Mapping):
            value = nested(value)
        document = _merge(document, {first: value}, removing=False)
    return document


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


def dotted(changes: Mapping[str, Any]) -> dict[str, Any]:
    """Tables within tables, as keys such as ``"ice.break_up"``."""
    flat: dict[str, Any] = {}
    for key, value in changes.items():
        if isinstance(value, Mapping):
            flat |= {f"{key}.{inner}": entry for inner, entry in dotted(value).items()}
        else:
            flat[key] = value
    return flat
