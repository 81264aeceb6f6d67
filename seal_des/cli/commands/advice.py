"""``advise``."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

import seal_des
from seal_des.cli.catches import catch_in
from seal_des.cli.shared import Request, scenario_command
from seal_des.errors import InputError, suggest

if TYPE_CHECKING:
    from seal_des.scenario.model import Scenario

_CATCH = "A quota, such as 300000 or 300k, in place of the scenario's plans. May be repeated."
_YEARS = "End each --catch after N years, and follow it with the sustainable yield."
_PUPS = "The share of the catch that is pups, from 0 to 1, unless a plan has its own."
_PLAN = "Project this one of the scenario's plans, and not the rest. May be repeated."


@scenario_command("advise")
def advise(
    request: Request,
    catch: Annotated[list[str] | None, typer.Option(metavar="SEALS", help=_CATCH)] = None,
    years: Annotated[int | None, typer.Option(metavar="N", help=_YEARS)] = None,
    plan: Annotated[list[str] | None, typer.Option(metavar="NAME", help=_PLAN)] = None,
    pup_share: Annotated[float | None, typer.Option(metavar="SHARE", help=_PUPS)] = None,
    no_solvers: Annotated[
        bool, typer.Option("--no-solvers", help="Project the plans, and solve for nothing else.")
    ] = False,
) -> None:
    """Show what each harvest plan risks, and how much can be taken."""
    if years is not None and (not catch or not 1 <= years <= 200):
        raise InputError(f"--years {years}: write from 1 to 200, and give a --catch for it to end.")
    changes: dict[str, Any] = {"advice.solvers": []} if no_solvers else {}
    scenario = request.load(
        changes | ({} if pup_share is None else {"future.pup_share": pup_share})
    )
    plans = _chosen(scenario, plan or []) | dict(_plan(text, years) for text in catch or [])
    request.deliver(
        lambda bar: seal_des.advise(scenario, plans=plans or None, **request.how(bar)),
        "Fitting and projecting",
    )


def _chosen(scenario: "Scenario", names: list[str]) -> dict[str, Any]:
    known = scenario.advice.plans
    for name in names:
        if name not in known:
            raise InputError(f"--plan {name}: there is no such plan. {suggest(name, known)}")
    return {name: known[name] for name in names}


def _plan(text: str, years: int | None) -> tuple[str, dict[str, Any]]:
    """The name and the settings of the plan that a ``--catch`` stands for."""
    if (seals := catch_in(text)) is None:
        raise InputError(f"--catch {text}: write a number of seals, such as 300000 or 300k.")
    if years is None:
        return f"catch-{seals:.0f}", {"catches": [seals]}
    return f"catch-{seals:.0f}", {"catches": [seals] * years, "then": "sustainable_yield"}
