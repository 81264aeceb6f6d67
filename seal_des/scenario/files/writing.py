"""Writing a scenario out in full, with a comment on each setting."""

import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

import attrs
import tomli_w

from seal_des.inputs.draws import FILE_NAME, Draws
from seal_des.inputs.tables.dataset import Dataset
from seal_des.language.messages import saved
from seal_des.scenario.files.loading import FORMAT
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.dates import Date


def to_toml(scenario: Scenario, paths: Mapping[str, str] | None = None) -> str:
    """TOML that needs no base. Tables are written into it, unless ``paths`` says where they are."""
    lines = [f"format = {FORMAT}"]
    lines += _section(scenario, (), paths or {}, set())
    return "\n".join(lines) + "\n"


def scenario_files(scenario: Scenario, paths: Mapping[str, str] | None = None) -> dict[str, bytes]:
    """``scenario.toml``, and beside it the draws of its fit if it has any."""
    draws = {FILE_NAME: scenario.fit.draws.content} if scenario.fit.draws else {}
    return {"scenario.toml": to_toml(scenario, paths).encode(errors="replace"), **draws}


def _section(
    settings: Any, path: tuple[str, ...], paths: Mapping[str, str], explained: set[type]
) -> Iterator[str]:
    """The lines of one table and those within it. Only the first of a kind gets comments."""
    explain = type(settings) not in explained
    explained.add(type(settings))
    if path:
        yield from ("", f"[{'.'.join(map(_key, path))}]")
        if explain:
            yield from _comment(type(settings).__doc__ or "")
    within: list[tuple[tuple[str, ...], Any]] = []
    for field in attrs.fields(type(settings)):
        value, name = getattr(settings, field.name), field.name
        if "doc" not in field.metadata:
            continue
        if isinstance(value, Dataset) and value.derived:
            value = None  # It is worked out again from the tables that are written.
        if _is_section(value):
            within.append(((*path, name), value))
        elif isinstance(value, Mapping) and value and all(map(_is_section, value.values())):
            within += [((*path, name, key), entry) for key, entry in value.items()]
        else:
            if explain:
                yield from _comment(field.metadata["doc"])
            if isinstance(value, Dataset):
                yield from _table(name, value, paths)
            elif isinstance(value, Draws):
                yield f"{name} = {inline(FILE_NAME)}"
            elif value is not None and value != {}:
                yield f"{name} = {inline(value)}"
            elif explain:
                yield f"# {name} ="
    for inner_path, inner in within:
        yield from _section(inner, inner_path, paths, explained)


def _is_section(value: object) -> bool:
    return attrs.has(type(value)) and not isinstance(value, Date | Dataset | Draws)


def _table(key: str, table: Dataset, paths: Mapping[str, str]) -> Iterator[str]:
    if key in paths:
        yield f"{key} = {inline(paths[key])}"
    else:
        yield f"{key}.origin = {inline(table.name)}"
        if table.notes:
            yield f"{key}.notes = {inline(saved(table.notes))}"
        if table.warnings:
            yield f"{key}.warnings = {inline(saved(table.warnings))}"
        yield f"{key}.{tomli_w.dumps({'rows': table.csv()}, multiline_strings=True)}"


def _comment(text: str) -> list[str]:
    return textwrap.wrap(" ".join(text.split()), 100, initial_indent="# ", subsequent_indent="# ")


def _key(name: str) -> str:
    return tomli_w.dumps({name: 0}).removesuffix(" = 0\n")


def inline(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = ", ".join(f"{_key(key)} = {inline(entry)}" for key, entry in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, tuple | list | range):
        return f"[{', '.join(map(inline, value))}]"
    plain = str(value) if isinstance(value, Date) else getattr(value, "item", lambda: value)()
    return tomli_w.dumps({"x": plain}).removeprefix("x = ").rstrip("\n")
