"""``scenarios``, ``init`` and ``check``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from seal_des.cli.shared import Request, app, scenario_command
from seal_des.errors import InputError

if TYPE_CHECKING:
    from seal_des.scenario.files.starters import Starter
    from seal_des.scenario.model import Scenario

_ICES = "Start from a folder of the six files in which ICES keeps a stock."
_NEW = "Start from the smallest scenario, for a stock of your own."


@app.command()
def scenarios() -> None:
    """List the built-in scenarios."""
    from seal_des.scenario.files.loading import built_in, description

    names = built_in()
    for name in names:
        typer.echo(f"{name:<{max(map(len, names))}}  {description(name)}")


@scenario_command("init", without=["workers"])
def init(
    request: Request,
    ices: Annotated[Path | None, typer.Option(metavar="DIR", help=_ICES)] = None,
    new: Annotated[bool, typer.Option("--new", help=_NEW)] = False,
) -> None:
    """Write an editable scenario, with its data beside it."""
    from seal_des.report.folder import write_folder
    from seal_des.scenario.files.writing import scenario_files

    starter = _starter(request, ices, new)
    scenario = starter.scenario().set(request.changes) if starter else request.load()
    # Their rows are already in the main tables. A second copy would ignore or undo an edit.
    scenario = scenario.set({f"data.later_{key}": None for key in _extended(scenario)})
    name = (scenario.name if ices else "stock") if starter else Path(request.source).stem
    folder, tables = request.out or Path(f"my-{name}"), scenario.data.tables()
    paths = {key: f"{key}.csv" for key in tables}
    files = {paths[key]: table.csv().encode() for key, table in tables.items()}
    files |= scenario_files(scenario, paths)
    if starter and not request.changes:
        files["scenario.toml"] = starter.text.encode()
    if starter and starter.guide:
        files["README.md"] = starter.guide.encode()
    write_folder(folder, files, keep_track=False)
    path = folder / "scenario.toml"
    typer.echo(f"Wrote {path} and {len(tables)} tables. Edit them, then: seal-des run {path}")
    if new:
        typer.echo(f"The numbers are made up. {folder / 'README.md'} says what to replace.")
    for warning in starter.warnings if starter else ():
        typer.echo(f"Warning: {warning}")


def _extended(scenario: "Scenario") -> list[str]:
    """The tables to which later rows have been added."""
    tables = scenario.data.tables()
    return [key for key in tables if f"later_{key}" in tables]


def _starter(request: Request, ices: Path | None, new: bool) -> "Starter | None":
    from seal_des.scenario.files.loading import DEFAULT
    from seal_des.scenario.files.starters import Starter

    if (request.source != DEFAULT) + (ices is not None) + new > 1:
        raise InputError("init starts from one thing. Give only one of SCENARIO, --ices and --new.")
    if ices is not None:
        return Starter.from_ices(ices)
    return Starter.new() if new else None


@scenario_command("check", without=["out", "workers", "language"])
def check(request: Request) -> None:
    """Show what was read from where, and the calendar. Nothing is fitted or written."""
    scenario = request.load()
    from seal_des.report.reading import account

    typer.echo(account(scenario))
