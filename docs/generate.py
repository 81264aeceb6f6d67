"""Rewrite the pages that are made from the code: python docs/generate.py [PAGE ...]"""

import ast
import inspect
import re
import sys
import types
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from pathlib import Path
from pkgutil import resolve_name
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import attrs
import pandas as pd
import typer

import seal_des
from seal_des.cli.shared import SHARED_OPTIONS, app
from seal_des.inputs.draws import Draws
from seal_des.inputs.tables.dataset import Dataset
from seal_des.language import plain
from seal_des.report import describe
from seal_des.scenario.files.writing import inline
from seal_des.scenario.settings.dates import Date
from seal_des.scenario.settings.periods import YEARLY
from seal_des.validation.claims import Kind

HERE = Path(__file__).parent
USUAL = "nwa-2005"


def table(header: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    header = list(header)
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(
        "| " + " | ".join(str(c).replace("|", r"\|") for c in line) + " |" for line in lines
    )


def page(title: str, *parts: str) -> str:
    return "\n\n".join([f"# {title}", "<!-- Made by docs/generate.py. -->", *parts]) + "\n"


def validation(reproduction: object = None) -> str:
    report = describe(reproduction or seal_des.reproduce())
    parts = [
        "`seal-des reproduce` recomputes these values. Its report also lists those that only "
        "repeat another. The tolerances are ours.",
        " ".join(report.findings),
        *(f"**Warning:** {warning}" for warning in report.warnings),
    ]
    for section in report.sections:
        (claims,) = section.tables
        if "Note" in claims:
            claims = _briefly(claims)
        parts += [f"## {section.title}", *section.text, table(claims, claims.to_numpy())]
    checks = (
        "The tests also show that the two engines agree to 1e-9 on the annual calendar, on the "
        "record and on generated scenarios; that the ledger balances under any calendar and catch; "
        "that each process has the effect worked out by hand; and that surveys simulated from "
        "known parameters give those parameters back."
    )
    return page("Validation", *parts, "## Other checks", checks)


def _briefly(claims: pd.DataFrame) -> pd.DataFrame:
    """Without the claims that repeat another, and with a note that several share given once."""
    claims = claims[claims["Evidence"] != plain(Kind.REPEATED)]
    notes = claims["Note"]
    return claims.assign(Note=notes.mask((notes != "") & (notes == notes.shift()), "Likewise."))


def commands() -> str:
    def options(parameters: Iterable[Any]) -> str:
        rows = ((f"`{' '.join(filter(None, [p.opts[0], p.metavar]))}`", p.help) for p in parameters)
        return table(("Option", "Effect"), rows)

    every = dict(typer.main.get_command(app).commands)
    shared = [p for p in every["run"].params if p.name in SHARED_OPTIONS]
    parts = [
        "Most commands take the form `seal-des COMMAND [SCENARIO]`. Name a scenario that ships, a "
        "TOML file, or a folder with a `scenario.toml` in it. The findings appear in the terminal, "
        "and the [results](results.md) on disk. Bad input gets one message and exit status 2.",
        "## Shared options",
        "Unless its own section says otherwise, a command that takes a scenario begins with "
        f"`{USUAL}` and has all of these options.",
        options(shared),
        "A `--set` value is TOML, or else plain text, so dates need no quotes of their own: "
        '`--set "ice.break_up=Mar 20"`. The value `none` takes a setting or a named entry away.',
    ]
    for name, command in sorted(every.items()):
        source = next((p for p in command.params if p.name == "scenario"), None)
        parts += [f"## {name}", " ".join(command.help.split())]
        taken = {p.name for p in command.params} if source else set()
        if source:
            lacking = [f"`{p.opts[0]}`" for p in shared if p.name not in taken]
            if source.default != USUAL:
                parts[-1] += f" Its default scenario is `{source.default}`."
            if lacking:
                parts[-1] += f" It has no {', '.join(lacking)}."
        if own := [
            p
            for p in command.params
            if p is not source and p.name not in taken & SHARED_OPTIONS.keys()
        ]:
            parts.append(options(own))
    return page("Commands", *parts)


def scenario_keys() -> str:
    parts = [
        "A scenario file needs `format = 1`. With a `base`, which is a built-in scenario or "
        "another file, it lists just its changes. Tables are merged key by key, lists are "
        'replaced whole, and `"none"` takes a key away. Paths start from the folder of the file.',
        'A date is written `"Mar 28"`, or `"start"` or `"mid-year"` of the seal year. `NAME` '
        "stands for a name of your choice. A default holds when neither a file nor its base gives "
        "the key: `seal-des init` writes out a built-in scenario's values.",
        f"A period can change the keys under {', '.join(f'`{name}`' for name in YEARLY)}, apart "
        "from `mortality.rate`, `season.start` and a herd's share and home.",
    ]
    sections: dict[str, list[tuple[str, ...]]] = {}
    for key, *rest in _keys(seal_des.Scenario, "", {}):
        sections.setdefault(key.split(".")[0] if "." in key else "Top level", []).append(
            (f"`{key}`", *rest)
        )
    for name, rows in sections.items():
        parts += [f"## {name}", table(("Key", "Value", "Default", "Meaning"), rows)]
    return page("Scenario keys", *parts)


def _keys(kind: type, prefix: str, listed: dict[type, str]) -> Iterator[tuple[str, str, str, str]]:
    """A row for each key. Those of a class that is already ``listed`` get one row in all."""
    like = next((each for each in kind.__mro__ if each in listed), None)
    if like:
        yield f"{prefix}*", "", "", f"The keys of `{listed[like]}*`."
    elif len(attrs.fields(kind)) > 1:
        listed[kind] = prefix
    for field in attrs.fields(kind):
        if "doc" not in field.metadata or like is kind or (like and field.inherited):
            continue
        key, inner, default = prefix + field.name, _required(field.type), field.default
        if get_origin(inner) is Mapping and _is_section(get_args(inner)[1]):
            yield from _keys(get_args(inner)[1], f"{key}.NAME.", listed)
        elif _is_section(inner):
            yield from _keys(inner, f"{key}.", listed)
        else:
            default = default.factory() if isinstance(default, attrs.Factory) else default
            shown = (
                "required"
                if default is attrs.NOTHING
                else ""
                if default in (None, {}, ())
                else f"`{inline(default)}`"
            )
            yield key, _kind(inner), shown, field.metadata["doc"]


def _required(kind: Any) -> Any:
    return get_args(kind)[0] if get_origin(kind) in (Union, types.UnionType) else kind


def _is_section(kind: Any) -> bool:
    return attrs.has(kind) and kind is not Date and not issubclass(kind, Dataset | Draws)


def _kind(kind: Any) -> str:
    origin, inner = get_origin(kind), get_args(kind)
    if origin is Annotated:
        limits = inner[1]
        return (
            f"{limits.least:,.15g} or more"
            if limits.most >= 1e10
            else str(limits).removeprefix("from ")
        )
    if origin is Literal:
        return ", ".join(f"`{choice}`" for choice in inner)
    if origin is tuple:
        return (
            f"list of {_kind(inner[0])}"
            if inner[-1] is ...
            else f"[{', '.join(map(_kind, inner))}]"
        )
    if origin is Mapping:
        return "table" if inner[1] is Any else f"table of {_kind(inner[1])}"
    names = {bool: "true or false", str: "text", Date: "date", float: "number", int: "whole number"}
    return names.get(kind, "any" if kind is Any else "file")


_RETURNED = """
    management.projection.Projection engines.difference.Difference
    runs.comparison.Comparison assessment.diagnostics.Diagnosis
    assessment.integrated.forecasts.IntegratedDiagnosis studies.variants.Timing studies.sweep.Sweep
    management.advice.tables.Advice management.yields.curves.YieldCurves
    management.trials.evaluation.Evaluation tracking.following.Lives tracking.following.Seal
    assessment.tagging.mark_recapture.TagEstimates tracking.tag_experiment.TagExperiment
    assessment.cohort_analysis.Cohorts validation.claims.Reproduction
"""
_GIVEN = {
    "season.year.SealYear": "number settings parameters population ice now date at signal uniform "
    "shared open_season close_season",
    "season.ice_cover.IceCover": "",
    "population.population.Population": "year date herds regions frame",
    **{
        f"population.groups.{name}": "" for name in ("Seals", "Herd", "SubHerd", "Cohort", "Region")
    },
    "engines.simulation.Census": "year pups one_plus total detail",
    "engines.simulation.Detail": "",
    "conditions.feedbacks.Past": "one_plus two_plus",
    "management.estimate.Estimate": "",
}
"""Each class, with the members to show if not all of them are for scripts."""
_INNER = """
    of built year_starts departs_in note_hunted pups_at_means by_alternative settings_in
    strikes_with_others bookings expected compared moved_years pairs axes courses no_hunt solutions
    risks limits as_published ices levels_from has_ceiling other_fleets killed
    projection_with_no_hunt reference present present_year trials procedures resumed sets start
"""
"""Members that mainly serve the reports. Those that were released stay: see tests/release."""
_IN_GUIDES = ("Likelihood", "Process", "Population", "Estimate")
"""Classes whose use a guide shows, so that their first paragraph will do."""


def api() -> str:
    public = [getattr(seal_des, name) for name in sorted(seal_des.__all__)]
    return page(
        "Python API",
        "`import seal_des`. These names, and the attributes of what they return that the guides "
        "show, are the public interface. `help(seal_des.run)` also gives the types, and `help` on "
        "a result gives all its members.",
        "`...` stands for three arguments that never change a result. `workers` is the number of "
        "cores, by default all. `scheduler` is the address of a [cluster](cluster.md). `progress` "
        "is called with the work done and the work in all.",
        "## Functions",
        *(_function(thing) for thing in public if inspect.isfunction(thing)),
        "## Classes",
        *(_class(thing) for thing in public if inspect.isclass(thing)),
        "## What the functions return",
        *(_class(resolve_name(f"seal_des.{path}")) for path in _RETURNED.split()),
        "## What your own code is given",
        "A process gets the `year`, and from it the population and its groups, which all offer "
        "what `Seals` does. A likelihood gets a "
        "census, a feedback the past totals, and a harvest rule an estimate.",
        *(_class(resolve_name(f"seal_des.{path}"), only) for path, only in _GIVEN.items()),
    )


def _function(function: Any) -> str:
    return f"### {function.__name__}\n\n`{_call(function)}`\n\n{_markdown(function.__doc__)}"


def _class(kind: type, only: str = "") -> str:
    """Its description, and the first paragraph of each of its own members that has one."""
    members = {name: text for name, text in _members(kind) if not only or name in only.split()}
    members = {name: text for name, text in members.items() if name not in _INNER.split()}
    files = re.findall(r"`(\w+)\.csv`", (HERE / "results.md").read_text(encoding="utf-8"))
    saved = [name for name in members if name in files and kind is seal_des.Result]
    lines = [f"- {text}" for name, text in members.items() if name not in saved]
    if saved:
        lines.append(
            f"- {', '.join(f'`{name}`' for name in saved)}: as in [the files](results.md)."
        )
    described = _markdown(kind.__doc__).split("\n\n")[: 1 if kind.__name__ in _IN_GUIDES else None]
    return "\n\n".join([f"### {kind.__name__}", *described, "\n".join(lines)]).strip()


def _members(kind: type) -> Iterator[tuple[str, str]]:
    """A field's description is the text under it, which only the source has."""
    (definition,) = ast.parse(inspect.getsource(kind)).body
    for node, following in pairwise([*definition.body, None]):
        if isinstance(node, ast.FunctionDef):
            name, text = node.name, ast.get_docstring(node)
        elif isinstance(node, ast.AnnAssign | ast.Assign) and isinstance(following, ast.Expr):
            target = node.target if isinstance(node, ast.AnnAssign) else node.targets[0]
            name, text = target.id, following.value.value
        else:
            continue
        if text and not name.startswith("_"):
            shown = _call(member) if inspect.isfunction(member := vars(kind).get(name)) else name
            yield name, f"`{shown}`: " + _markdown(text).split("\n\n")[0]


def _call(function: Any) -> str:
    """Its name and arguments, without their types."""
    arguments = inspect.signature(function).parameters.values()
    bare = [each.replace(annotation=each.empty) for each in arguments if each.name != "self"]
    call = f"{function.__name__}{inspect.Signature(bare)}".replace("(/, ", "(")
    call = call.replace("workers=None, scheduler=None, progress=None", "...")
    return re.sub(r"<(\w+\.\w+): \d+>", r"\1", call)  # An enum, as it is typed.


def _markdown(docstring: str | None) -> str:
    """Each paragraph on one line. One that is indented is code, and is kept as it is."""
    paragraphs = inspect.cleandoc(docstring or "").split("\n\n")
    return "\n\n".join(
        text
        if text.startswith("    ")
        else " ".join(text.replace("``", "`").replace("::", ":").split())
        for text in paragraphs
    )


PAGES = {"api": api, "commands": commands, "scenario-keys": scenario_keys, "validation": validation}

if __name__ == "__main__":
    for name in sys.argv[1:] or PAGES:
        (HERE / f"{name}.md").write_text(PAGES[name](), encoding="utf-8")
