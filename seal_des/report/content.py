"""What a report is made of. Each module in ``pages`` describes one kind of outcome this way."""

from collections.abc import Callable, Mapping, Sequence
from functools import singledispatch

import attrs
import pandas as pd
from matplotlib.figure import Figure

from seal_des.errors import InputError
from seal_des.report.style import house_style
from seal_des.scenario.model import Scenario
from seal_des.scenario.notes import notes_on_reading, notes_on_use


@attrs.frozen
class Chart:
    """A figure that is drawn only when it is needed. The caption is also its alt text."""

    name: str
    caption: str
    draw: Callable[[], Figure]

    def figure(self) -> Figure:
        with house_style():
            return self.draw()


@attrs.frozen(eq=False)
class Section:
    """Paragraphs of plain text, then figures, then tables whose cells are shown as they are."""

    title: str
    text: Sequence[str] = ()
    charts: Sequence[Chart] = ()
    tables: Sequence[pd.DataFrame] = ()


@attrs.frozen(eq=False, kw_only=True)
class Report:
    """A page that opens with its warnings and findings, and the CSV files that go with it."""

    title: str
    scenario: Scenario | None
    findings: Sequence[str]
    warnings: Sequence[str] = ()
    sections: Sequence[Section] = ()
    tables: Mapping[str, pd.DataFrame] = attrs.Factory(dict)
    """By file name, without ``.csv``."""

    @property
    def notes(self) -> list[str]:
        """What was set aside, passed over or assumed in the scenario's data."""
        if self.scenario is None:
            return []
        return [*notes_on_use(self.scenario), *notes_on_reading(self.scenario)]

    def summary(self) -> str:
        notes = (f"Note: {text}" for text in self.notes)
        return "\n".join([*self.findings, *notes, *(f"Warning: {text}" for text in self.warnings)])


@singledispatch
def describe(outcome: object) -> Report:
    """The report of an outcome."""
    if isinstance(outcome, Report):
        return outcome
    raise InputError(f"A {type(outcome).__name__} has no report. Pass what a run returned.")
