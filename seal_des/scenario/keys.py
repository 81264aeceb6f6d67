"""Dotted keys, such as ``ice.break_up``. A name with a dot is quoted: ``herds."St. Pierre"``."""

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from functools import lru_cache

KeyPath = tuple[str, ...]

_PART = re.compile(r"""(?:"((?:[^"]|"")*)"|'([^']*)'|([^.]*))(\.|\Z)""")


@lru_cache(maxsize=8192)
def path_of(key: str) -> KeyPath:
    """The parts of a key, without their quotes."""
    parts = []
    for double, single, bare, dot in _PART.findall(key):
        parts.append(double.replace('""', '"') or single or bare)
        if not dot:
            break
    return tuple(parts)


@lru_cache(maxsize=65_536)
def key_of(*path: str) -> str:
    """The key that ``path_of`` reads back as these parts."""
    return ".".join(
        '"' + part.replace('"', '""') + '"' if "." in part or part[:1] in ('"', "'") else part
        for part in path
    )


def within(key: str, sections: Iterable[str]) -> bool:
    """Whether a key is one of these, or lies in one. ``*`` stands for any text within a part."""
    return any(lies_in(key, section) for section in sections)


@lru_cache(maxsize=65_536)
def lies_in(key: str, section: str) -> bool:
    path, pattern = path_of(key), path_of(section)
    return len(pattern) <= len(path) and all(map(_fits, path, pattern))


def in_period(key: str) -> tuple[str, str]:
    """The period that a key changes, if any, and the setting that it changes there."""
    match path_of(key):
        case ("periods", period, "set", *setting) if setting:
            return period, key_of(*setting)
    return "", key


def _fits(part: str, pattern: str) -> bool:
    return part == pattern or ("*" in pattern and fnmatchcase(part, pattern))
