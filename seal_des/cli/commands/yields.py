"""``yield``."""

from typing import Annotated, Any

import typer

import seal_des
from seal_des.cli.shared import Request, scenario_command

Sets = Annotated[
    list[str] | None,
    typer.Option("--feedbacks", metavar="SET", help="set-1 to set-6, or own. May be repeated."),
]
PupShare = Annotated[
    float | None,
    typer.Option("--pup-share", metavar="SHARE", help="Pups' share of the catch, from 0 to 1."),
]


@scenario_command("yield", default="lett-1978")
def yield_(request: Request, feedbacks: Sets = None, pup_share: PupShare = None) -> None:
    """Find the catch that constant harvest rates sustain, under density dependence."""
    options: dict[str, Any] = {
        "yields.feedbacks": feedbacks or None,
        "yields.pup_share": pup_share,
        "yields.calendar": request.changes.get("calendar"),
    }
    scenario = request.load({key: value for key, value in options.items() if value is not None})
    request.deliver(
        lambda bar: seal_des.yield_curves(scenario, **request.how(bar)),
        "Solving for the rates",
    )
