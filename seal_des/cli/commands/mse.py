"""``mse``."""

import os
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

import seal_des
from seal_des.cli.shared import Request, scenario_command


def _option(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, show_default=False)


@scenario_command("mse", default="leaper-2006")
def mse(
    request: Request,
    cases: Annotated[
        list[str] | None, _option("--case", "NAME", "Try only this case. May be repeated.")
    ] = None,
    rules: Annotated[
        list[str] | None, _option("--rule", "NAME", "Try only this rule. May be repeated.")
    ] = None,
    checkpoint: Annotated[
        Path | None,
        _option("--checkpoint", "DIR", "Where finished blocks wait. By default, beside --out."),
    ] = None,
) -> None:
    """Test harvest rules against a truth that the assessment cannot see."""
    chosen = {"mse.use_cases": cases, "mse.use_rules": rules}
    scenario = request.load({key: names for key, names in chosen.items() if names})
    folder = checkpoint or _beside(request.folder)
    work = partial(seal_des.mse, checkpoint=folder)
    try:
        outcome: Any = request.deliver(
            lambda bar: work(scenario, **request.how(bar)), "Trying rules"
        )
    except KeyboardInterrupt:
        if folder.exists():
            typer.echo(f"Finished blocks are in {folder}. Run this again to resume.", err=True)
        raise
    outcome.checkpoint.clear()
    if outcome.resumed:
        typer.echo(f"Resumed, with {outcome.resumed:,} block(s) from an earlier run.")


def _beside(results: Path) -> Path:
    """A hidden folder that leaves earlier results as they are, unless only theirs is writable."""
    results = results.resolve()
    locked = results.parent.exists() and not os.access(results.parent, os.W_OK)
    return (results if locked else results.parent) / f".{results.name}-checkpoint"
