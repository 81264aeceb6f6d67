"""``project``."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

import seal_des
from seal_des.cli.catches import catch_in
from seal_des.cli.shared import Request, assignments, parse_value, scenario_command

if TYPE_CHECKING:
    from seal_des.blocks import Progress

_TO = "The last year. By default, advice.years after the first year of the plan."
_PLAN = (
    "One of the scenario's advice.plans, a quota such as 40000 or 40k, or yearly quotas such as "
    "[40000, 20000]. By default, the latest landings go on."
)
_CHANGE = "Change a setting from the first projected year on. May be repeated."
_SINCE = "Begin the changes in this year, which may be one of the history. Nothing is refitted."


@scenario_command("project", default="nwa-2022")
def project(
    request: Request,
    to: Annotated[int | None, typer.Option(metavar="YEAR", help=_TO)] = None,
    plan: Annotated[str | None, typer.Option("--plan", metavar="PLAN", help=_PLAN)] = None,
    change: Annotated[list[str] | None, typer.Option(metavar="KEY=VALUE", help=_CHANGE)] = None,
    since: Annotated[int | None, typer.Option(metavar="YEAR", help=_SINCE)] = None,
) -> None:
    """Ask what if: carry the fitted history into the future.

    With a change, it also runs without it, and reports the difference.
    """
    scenario, changes = request.load(), assignments("--change", change, "mortality.factor=1.2")
    chosen: Any = plan
    if plan is not None and plan not in scenario.advice.plans:
        chosen = parse_value(plan) if (catch := catch_in(plan)) is None else catch
        chosen = chosen if catch is not None or isinstance(chosen, list | dict) else plan

    def work(bar: "Progress") -> object:
        changed = seal_des.project(
            scenario, changes, to=to, plan=chosen, since=since, **request.how(bar)
        )
        return (
            changed.against(changed.unchanged(**request.how(bar))) if changed.changes else changed
        )

    request.deliver(work, "Projecting")
