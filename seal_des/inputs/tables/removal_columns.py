"""The columns of a table of removals: by age group, and by source or region."""

import re
from collections.abc import Collection, Iterable, Mapping

import numpy as np

from seal_des.arrays import Floats
from seal_des.inputs.cells.headers import AGE_GROUPS, COUNT, SE, is_total, name_of, squashed
from seal_des.inputs.cells.reshaping import widened
from seal_des.inputs.cells.table import Table
from seal_des.language import Message

ARCTIC_PUP_SHARE = 0.034
"""Of the Canadian Arctic's landings, where the table gives only their total."""

GROUPS = ("pups", "one_plus")
SOURCES = {"can": "canada", "by": "bycatch", "groenland": "greenland", "arctique": "arctic"}
OLDER = [word for word, group in AGE_GROUPS.items() if group == 1]
_GROUP = "|".join(map(re.escape, sorted([*AGE_GROUPS, "1plus"], key=len, reverse=True)))
_NOT_PLACES = {*SE, "se", "cv", "share", "lower", "upper", "quota", "tac", "set_aside"}
SYNONYMS = {
    "pups": [word for word, group in AGE_GROUPS.items() if group == 0 and word != "0"],
    "canada_pups": ("canpup",),
    "canada_one_plus": ("can1plus",),
    "bycatch_pups": ("bypup",),
    "bycatch_one_plus": ("by1plus",),
    "greenland": ("groenland",),
    "greenland_pup_share": ("ppupgrnlnd",),
    "arctic": ("arctique",),
}


def one_row_a_year(table: Table) -> Table:
    """A row for each year, from rows for each age, source or region."""
    one_a_year = len(set(table.text("year"))) == len(table.lines)
    labels = {"age": ("age_group", "group"), "source": ("fleet", "flottille")}
    long = table.known_as(labels | {"region": ("area", "herd"), "pups": SYNONYMS["pups"]})
    by, name = (["source"], _by_source) if _has_sources(long, one_a_year) else ([], _by_region)
    if not by and len(set(long.cells.get("region", ()))) > 1 and not one_a_year:
        by = ["region"]
    if "age" in long.cells and not (one_a_year and len(table.lines) > 1):
        long = long.known_as(
            {"number": (*COUNT, "killed", "landed", "landings", "debarques", "debarquements")}
        )
        return widened(long, [*by, "age"], ["number"], name if by else lambda age, _: age)
    if by and "pups" in long.cells:
        return widened(long.known_as({"one_plus": OLDER}), by, GROUPS, name)
    return table


def _has_sources(table: Table, one_a_year: bool) -> bool:
    """Whether the column ``source`` says who took the seals. It may instead cite a document."""
    if "source" not in table.cells:
        return False
    names = {name_of(cell) for cell in table.cells["source"]}
    known = bool(names & {*SOURCES, *SOURCES.values()})
    ages = {name_of(cell) for cell in table.cells.get("age", ())}
    if not ages <= AGE_GROUPS.keys() and len(names) == 1:
        if known:
            source = min(names)
            table.warn(
                Message(
                    "The seals of '{source}' are given by age, so they were taken as all seals "
                    "killed, with none added for struck and lost. Give landings as pups and 1+.",
                    source=source,
                )
            )
        return False
    if known or name_of(table.heads["source"]) != "source" or (len(names) > 1 and not one_a_year):
        return True
    if (
        len(names) == 1
        and re.fullmatch(r"\D+", only := min(names))
        and only not in ("all", "total")
    ):
        table.warn(
            Message(
                "The source '{only}' is not known, so the seals were taken as all those killed. "
                "If they are its landings, head that column 'fleet'. If not, set unused = "
                '["source"].',
                only=only,
            )
        )
    return False


def _group(word: str) -> str:
    return GROUPS[AGE_GROUPS[name]] if (name := name_of(word)) in AGE_GROUPS else word


def _by_source(source: str, group: str, *_: str) -> str:
    return f"{source}_{_group(group)}"


def _by_region(region: str, group: str, *_: str) -> str:
    return f"{_group(group)}_{region}"


def _divided(table: Table) -> dict[str, tuple[str, str]]:
    """The age group and the place of each column such as ``Pups Gulf``."""
    found = ((name, re.fullmatch(f"({_GROUP})_(.+)", name)) for name in table.numeric_columns())
    return {
        name: (_group(parts[1]), parts[2])
        for name, parts in found
        if parts and name not in AGE_GROUPS and parts[2] not in _NOT_PLACES
    }


def source_first(table: Table) -> Table:
    """``Pups Canada`` is a source's column, and so are those like it. ``Pups Total`` is a total."""
    divided = _divided(table)
    sources = {*SOURCES, *SOURCES.values()}
    by_source = any(place in sources for _, place in divided.values())
    turned = {
        f"{place}_{group}": [name]
        for name, (group, place) in divided.items()
        if by_source or is_total(place)
    }
    return table.known_as(turned)


def killed_in(table: Table) -> tuple[Floats, dict[str, Floats]]:
    """Pups and 1+, and their parts by region. An age group with no column is the sum of those."""
    divided, killed = _divided(table), np.zeros((len(table.lines), 2))
    regions: dict[str, Floats] = {}
    for index, group in enumerate(GROUPS):
        columns = {place: name for name, (of, place) in divided.items() if of == group}
        if group in table.cells or not columns:
            killed[:, index] = table.known_as({group: [f"total_{group}"]}).numbers(group)
            continue
        for place, name in sorted(columns.items()):
            regions.setdefault(place, np.full_like(killed, np.nan))[:, index] = table.numbers(name)
            killed[:, index] += regions[place][:, index]
        table.check(f"total_{group}", killed[:, index], Message("the sum of the regions"))
    if regions:
        table.note(note_on_regions(regions))
    return killed, dict(sorted(regions.items()))


def note_on_regions(regions: Iterable[str]) -> str:
    return Message(
        "The regions {regions} are kept in the table. The model takes their sum, and the fleets' "
        "seasons and split say where.",
        regions=", ".join(sorted(regions)),
    )


def outside(names: Iterable[str], regions: Collection[str]) -> list[str]:
    known = [squashed(name_of(region)) for region in regions]
    return [name for name in names if not any(region in squashed(name) for region in known)]


def source_columns(table: Table) -> dict[str, dict[str, str]]:
    """Each source's columns: its pups and 1+, or else its total and its share of pups."""
    sources: dict[str, dict[str, str]] = {}
    for name in table.cells:
        parts = re.fullmatch(f"(.+?)_({_GROUP}|pup_share)", name)
        if parts and not is_total(name) and name not in AGE_GROUPS:
            group = AGE_GROUPS.get(name_of(parts[2]))
            part = parts[2] if group is None else GROUPS[group]
            columns = sources.setdefault(SOURCES.get(parts[1], parts[1]), {})
            if columns.setdefault(part, name) != name:
                raise table.error(0, name, f"'{columns[part]}' says the same. Keep one column.")
    if sources or "pups" not in table.cells:
        for source in sorted(table.cells.keys() & set(SOURCES.values())):
            sources.setdefault(source, {})
    return dict(sorted(sources.items()))


def landed_by(table: Table, source: str, columns: Mapping[str, str]) -> Floats:
    if source not in table.cells or columns.keys() & GROUPS:
        names = [columns.get(group, f"{source}_{group}") for group in GROUPS]
        return np.column_stack([table.numbers(name) for name in names])
    total = table.numbers(source)
    if source == "arctic" and not columns:
        share = np.full(len(total), ARCTIC_PUP_SHARE)
        table.note(
            Message(
                "Pups are taken as {arctic_pup_share:.1%} of the Arctic's landings. A column "
                "'arctic_pup_share' would change that.",
                arctic_pup_share=ARCTIC_PUP_SHARE,
            )
        )
    else:
        share = table.numbers(columns.get("pup_share", f"{source}_pup_share"), most=1)
    return np.column_stack([total * share, total * (1 - share)])
