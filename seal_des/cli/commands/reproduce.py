"""``reproduce``."""

from pathlib import Path
from typing import Annotated

import typer

import seal_des
from seal_des.cli.shared import Language, Request, Scheduler, app

Out = Annotated[Path, typer.Option(metavar="DIR", help="Where to write.")]
Workers = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Cores to use. By default, all.")
]
Samples = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="DFO's raw pregnancy samples, to check the smoother too."),
]


@app.command()
def reproduce(
    out: Out = Path("results/reproduce"),
    workers: Workers = None,
    scheduler: Scheduler = None,
    pregnancy: Samples = None,
    language: Language = None,
) -> None:
    """Recompute the five papers' published values.

    The exit status is 1 if a value that should be reproduced is not.
    """
    request = Request("reproduce", "", {}, out, workers, language=language, scheduler=scheduler)
    reproduction = request.deliver(
        lambda bar: seal_des.reproduce(pregnancy=pregnancy, **request.how(bar)),
        "Recomputing",
    )
    if len(reproduction.failures):
        raise typer.Exit(1)
