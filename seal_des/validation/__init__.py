"""The published values of the five papers, computed afresh. One module for each paper.

``seasons.py`` holds the calendar against what has been observed.
"""

import os
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from seal_des.blocks import Progress, takes_scheduler
from seal_des.inputs.tables.pregnancy import PregnancyRates
from seal_des.validation import hammill2005, hammill2010, leaper2006, lett1978, oien1992, seasons
from seal_des.validation.claims import Claim, Paper, Reproduction


@takes_scheduler
def reproduce(
    *,
    pregnancy: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Reproduction:
    """Recompute the published values, and judge each against its tolerance.

    ``pregnancy`` is a file of DFO's raw samples, which do not ship. With it, the smoother is
    checked too.
    """
    samples = None if pregnancy is None else PregnancyRates.load(Path(pregnancy))
    papers: dict[Paper, Callable[[], Iterable[Claim]]] = {
        hammill2005.PAPER: partial(hammill2005.claims, samples, workers),
        hammill2010.PAPER: partial(hammill2010.claims, workers),
        lett1978.PAPER: partial(lett1978.claims, workers),
        leaper2006.PAPER: partial(leaper2006.claims, workers),
        oien1992.PAPER: oien1992.claims,
    }
    claims = {}
    for done, (paper, work) in enumerate(papers.items()):
        if progress:
            progress(done, len(papers))
        claims[paper] = list(work())
    return Reproduction(claims, seasons.patterns(workers))
