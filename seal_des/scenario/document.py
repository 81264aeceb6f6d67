"""Scenarios as nested tables, and how one is laid over another."""

from collections.abc import Mapping
from typing import Any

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


def overlaid(base: Document, changes: Document) -> Document:
    """The base with the changes made. ``None`` or ``"none"`` takes a key away."""
    return _merge(base, changes, removing=True)


def _merge(base: Document, changes: Document, *, removing: bool) -> Document:
    merged = dict(base)
    for key, value in changes.items():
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
