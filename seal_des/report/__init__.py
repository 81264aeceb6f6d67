"""Figures, the HTML page and the folder of results, for the outcome of any command.

- ``content.py``: what a ``Report`` is made of. Each folder in ``pages`` fills one in.
- ``files.py`` and ``folder.py``: from a report to files, and those onto the disk.
- ``assumptions.py``, ``cautions.py``, ``changes.py``, ``words.py`` and ``style.py``: what the
  pages share.
- ``reading.py``: the account that ``seal-des check`` gives.
"""

import os
from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from seal_des.errors import InputError, suggest
from seal_des.language import speaking
from seal_des.report.content import Chart, Report
from seal_des.report.files import files_of
from seal_des.report.folder import write_folder
from seal_des.report.pages import describe, for_notices

__all__ = ["Report", "describe", "notes", "plot", "save", "summary", "warnings"]


def summary(outcome: object, *, language: str | None = None) -> str:
    """The findings and warnings of a result, in a few plain lines.

    Here, and in ``plot``, ``save`` and ``warnings``, ``language`` is ``"en"`` or ``"fr"``.
    """
    with speaking(language):
        return describe(outcome).summary()


def plot(outcome: object, name: str | None = None, *, language: str | None = None) -> Figure:
    """One of the figures in a result's report: the first, or the one named.

    A run has ``abundance``, ``herds``, ``ages``, ``removals``, ``year`` and ``fit``. The guides
    name those of other outcomes, and so does the error for a name that is not known.
    """
    with speaking(language):
        return _chart(outcome, name).figure()


def _chart(outcome: object, name: str | None) -> Chart:
    charts = {chart.name: chart for part in describe(outcome).sections for chart in part.charts}
    if not charts:
        raise InputError(f"The report of a {type(outcome).__name__} has no figure.")
    name = name or next(iter(charts))
    if name not in charts:
        raise InputError(f"There is no figure '{name}'. {suggest(name, charts)}")
    return charts[name]


def save(
    outcome: object,
    folder: str | os.PathLike[str],
    *,
    language: str | None = None,
    title: str | None = None,
    opening: Sequence[str] = (),
) -> Path:
    """Write a result's report, tables and scenario to a folder. Returns the report's path.

    The report can have your own ``title``, and ``opening`` paragraphs. Its own then move to
    "Further findings", and its warnings stay.
    """
    with speaking(language):
        write_folder(Path(folder), files_of(describe(outcome).headed(title, opening)))
    return Path(folder) / "report.html"


def warnings(outcome: object, *, language: str | None = None) -> list[str]:
    """What a reader must know before relying on a result, such as a poor fit."""
    with speaking(language):
        return for_notices(outcome).told("warning")


def notes(outcome: object, *, language: str | None = None) -> list[str]:
    """What was assumed or set aside on the way to a result, and which settings had no effect."""
    with speaking(language):
        return for_notices(outcome).told("note", "reading")
