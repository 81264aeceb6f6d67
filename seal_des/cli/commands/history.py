"""``run``, ``compare`` and ``diagnose``."""

from typing import Annotated

import typer

import seal_des
from seal_des.cli.shared import Request, scenario_command


@scenario_command("run")
def run(
    request: Request,
    log: Annotated[bool, typer.Option("--log", help="Also write the event log.")] = False,
) -> None:
    """Fit the model to the record, and write tables and a report."""
    scenario = request.load()
    request.deliver(lambda bar: seal_des.run(scenario, log=log, **request.how(bar)))


@scenario_command("compare", without=["engine"])
def compare(request: Request) -> None:
    """Set the event model beside the matrix model."""
    scenario = request.load()
    request.deliver(lambda bar: seal_des.compare(scenario, **request.how(bar)))


@scenario_command("diagnose")
def diagnose(request: Request) -> None:
    """Check the fit: goodness, profiles, a retrospective and forecast errors."""
    scenario = request.load()
    request.deliver(lambda bar: seal_des.diagnose(scenario, **request.how(bar)), "Checking")
