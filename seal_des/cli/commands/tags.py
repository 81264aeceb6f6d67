"""``tags``."""

from pathlib import Path
from typing import Annotated

import attrs
import typer

import seal_des
from seal_des.cli.shared import Request, scenario_command
from seal_des.errors import InputError

_SCENARIO = "nwa-2005"


@scenario_command(
    "tags",
    default=_SCENARIO,
    argument=("FILE", "A table of tags, or a scenario."),
)
def tags(
    request: Request,
    from_year: Annotated[
        int | None,
        typer.Option(metavar="J", help="Use recaptures from this year after tagging on."),
    ] = None,
    loss: Annotated[
        float | None, typer.Option(metavar="SHARE", help="Correct for this share of tags lost.")
    ] = None,
    reporting: Annotated[
        float | None, typer.Option(metavar="SHARE", help="Correct for only this share reported.")
    ] = None,
    simulate: Annotated[
        bool, typer.Option("--simulate", help="Run the scenario's tagging experiment instead.")
    ] = False,
) -> None:
    """Estimate pup production from tags.

    The table has the columns cohort, tagged, pup_catch, recaptured and examined, and perhaps year.
    Without one, the Greenland Sea tags of Oien and Oritsland (1992) are used.
    """
    options = {"from_year": from_year, "assumed_loss": loss, "assumed_reporting": reporting}
    changes: dict[str, object] = {key: value for key, value in options.items() if value is not None}
    if simulate:
        changes["simulate"] = True
    if _is_table(request.source):
        if simulate:
            raise InputError(
                f"{request.source}: --simulate takes a scenario, and makes its own tags."
            )
        changes["recoveries.file"] = request.source
        request = attrs.evolve(request, source=_SCENARIO, out=request.folder)
    scenario = request.load({f"tagging.{key}": value for key, value in changes.items()})
    if scenario.tagging.simulate:
        request.deliver(
            lambda bar: seal_des.tag_experiment(scenario, **request.how(bar)),
            "Tagging",
        )
        return
    if idle := [key for key in request.changes if not _bears_on_estimates(key)]:
        typer.echo(f"Note: without --simulate, nothing depends on {', '.join(idle)}.", err=True)
    if request.source == _SCENARIO and not request.out:
        request = attrs.evolve(request, out=Path("results") / "tags")
    request.deliver(lambda _: seal_des.tag_estimates(scenario), "Estimating")


def _is_table(source: str) -> bool:
    from seal_des.scenario.files.loading import built_in

    return not (source in built_in() or source.lower().endswith(".toml") or Path(source).is_dir())


def _bears_on_estimates(key: str) -> bool:
    return key.startswith("tagging") and not key.startswith("tagging.experiment")
