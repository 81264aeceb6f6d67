"""``run``, ``compare`` and ``diagnose``."""

from typing import Annotated

import typer

import seal_des
from seal_des.cli.shared import Job, scenario_command


@scenario_command("run")
def run(
    job: Job,
    log: Annotated[bool, typer.Option("--log", help="Also write the event log.")] = False,
) -> None:
    """Fit the model to the record, and write tables and a report."""
    scenario = job.load()
    job.deliver(lambda bar: seal_des.run(scenario, log=log, **job.how(bar)))


@scenario_command("compare", without=["engine"])
def compare(job: Job) -> None:
    """Set the event model beside the matrix model."""
    scenario = job.load()
    job.deliver(lambda bar: seal_des.compare(scenario, **job.how(bar)))


@scenario_command("diagnose")
def diagnose(job: Job) -> None:
    """Check the fit: goodness, profiles, a retrospective and forecast errors."""
    scenario = job.load()
    job.deliver(lambda bar: seal_des.diagnose(scenario, **job.how(bar)), "Checking")
