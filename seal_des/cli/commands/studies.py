"""``timing`` and ``sweep``."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

import seal_des
from seal_des.cli.catches import catch_in
from seal_des.cli.shared import Request, parse_value, scenario_command
from seal_des.errors import InputError

if TYPE_CHECKING:
    from seal_des.scenario.model import Scenario

_VARY = typer.Option(
    "--vary",
    metavar="KEY=VALUES",
    help='A setting and its values: a list, as in "ice.survival=0.7,0.9", or a range, as in '
    '"ice.break_up=Mar 5 to May 14 by 7". Give it once or twice.',
    show_default=False,
)
_PARAMETERS = typer.Option(
    "--parameters",
    metavar="held|refitted|both",
    help="Whether each run keeps the scenario's fit, as it does by default, or has its own.",
    show_default=False,
)
_PLAN = typer.Option(
    "--plan",
    metavar="NAME|CATCH",
    help="Look forward, under one of the scenario's advice.plans or a constant yearly catch.",
    show_default=False,
)


@scenario_command("timing", without=["engine"])
def timing(request: Request, plan: Annotated[str | None, _PLAN] = None) -> None:
    """Show what the order of ice and hunts does to the answer, held and refitted.

    Add a variant of your own with --set "timing.variants.NAME.set.KEY=VALUE".
    """
    scenario, chosen = _load(request, plan)
    request.deliver(lambda bar: seal_des.timing(scenario, plan=chosen, **request.how(bar)))


@scenario_command("sweep")
def sweep(
    request: Request,
    vary: Annotated[list[str] | None, _VARY] = None,
    parameters: Annotated[str | None, _PARAMETERS] = None,
    plan: Annotated[str | None, _PLAN] = None,
) -> None:
    """Take one or two settings, such as dates, through their values on the same draws."""
    scenario, chosen = _load(request, plan)
    axes = _axes(vary) if vary else None
    request.deliver(
        lambda bar: seal_des.sweep(
            scenario, axes, parameters=parameters, plan=chosen, **request.how(bar)
        ),
        "Sweeping",
    )


def _load(request: Request, plan: str | None) -> tuple["Scenario", str | float | None]:
    """The scenario, and what ``--plan`` means in it: one of its plans, or else a catch."""
    if plan is None:
        return request.load(), None
    scenario = request.load({"timing.plan": plan})  # So that the advice's settings count as read.
    catch = None if plan in scenario.advice.plans else catch_in(plan)
    return scenario, plan if catch is None else catch


def _axes(options: list[str]) -> dict[str, Any]:
    axes = {}
    for option in options:
        key, _, text = (part.strip() for part in option.partition("="))
        if not key or not text:
            raise InputError(f"--vary {option}: write KEY=VALUES, such as ice.survival=0.7,0.9.")
        if key in axes:
            raise InputError(f"--vary {key}: it is given twice. Give all its values at once.")
        axes[key] = _values(text)
    return axes


def _values(text: str) -> Any:
    """A TOML list, with or without its brackets and quotes, or else a range."""
    from seal_des.studies.ranges import is_range

    for attempt in (text, f"[{text}]"):
        if isinstance(values := parse_value(attempt), list):
            return values
    return text if is_range(text) else [parse_value(part) for part in text.split(",")]
