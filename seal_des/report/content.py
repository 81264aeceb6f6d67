"""What a report is made of. Each module in ``pages`` describes one kind of outcome this way."""

from collections.abc import Callable, Mapping, Sequence
from functools import singledispatch

import attrs
import pandas as pd
from matplotlib.figure import Figure

from seal_des.errors import InputError
from seal_des.language import ENGLISH, N_, _, current_language, translated, translated_note
from seal_des.report.no_effect import no_effect_notes
from seal_des.report.style import house_style
from seal_des.report.words import coverage, labelled
from seal_des.scenario.doubts import doubts_on_counts
from seal_des.scenario.model import Scenario
from seal_des.scenario.notes import notes_on_use
from seal_des.scenario.unread_by_command import looks_forward

_UNOFFICIAL = N_("not official advice")
_TRANSLATION = N_(
    "This page was translated by a language model, and no native speaker has reviewed it yet."
)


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
    folded: bool = True
    """Whether the page shows only the title, until it is clicked or printed. The first section is
    always open."""


@attrs.frozen(eq=False, kw_only=True)
class Report:
    """A page that opens with its findings and warnings, and the CSV files that go with it."""

    title: str
    scenario: Scenario | None
    findings: Sequence[str]
    """The answer first, and then the little else that the first screen needs."""
    details: Sequence[str] = ()
    """Further findings. The summary has them, and the page folds them under its first section."""
    warnings: Sequence[str] = ()
    sections: Sequence[Section] = ()
    tables: Mapping[str, pd.DataFrame] = attrs.Factory(dict)
    """By file name, without ``.csv``."""
    data_years: str | None = None
    """A sentence on the years of the data, if these are not the scenario's own tables."""
    description: str | None = None
    """A line under the title, in place of the scenario's description."""
    command: str = "run"
    """Which command's outcome this is. Each command reads settings of its own."""

    @property
    def about(self) -> str:
        """The scenario's description, less the words that ``standing`` has."""
        text = translated_note(self.scenario.description) if self.scenario else ""
        return self.description or text.removesuffix(f", {_(_UNOFFICIAL)}")

    @property
    def standing(self) -> list[str]:
        """The years of the data, and that this is not official advice, unless the findings say."""
        scenario, said = self.scenario, " ".join(self.findings)
        years = self.data_years or ""
        if scenario and not years:
            years = coverage(scenario, forward=looks_forward(scenario, self.command))
        caveat = translated(scenario.caveat) if scenario else ""
        lines = [text for text in (years, caveat) if text not in said]
        if not any(_(_UNOFFICIAL) in text for text in (said, *lines)):
            lines.append(_("These are the results of a model, not official advice."))
        return lines if current_language() == ENGLISH else [*lines, _(_TRANSLATION)]

    @property
    def all_warnings(self) -> list[str]:
        """Doubts about how the files were read, and then the outcome's own warnings."""
        if self.scenario is None:
            return list(dict.fromkeys(self.warnings))
        tables = self.scenario.data.tables().values()
        read = [labelled(t.name, translated_note(text)) for t in tables for text in t.warnings]
        return list(
            dict.fromkeys(
                [*read, *map(translated, doubts_on_counts(self.scenario)), *self.warnings]
            )
        )

    @property
    def notes(self) -> list[str]:
        """What was set aside or assumed in using the scenario's data, and what has no effect."""
        if self.scenario is None:
            return []
        notes = (note for note in notes_on_use(self.scenario) if note != self.scenario.caveat)
        return [*map(translated, notes), *no_effect_notes(self.scenario, self.command)]

    @property
    def reading_notes(self) -> list[str]:
        """What was passed over or assumed in each file."""
        tables = self.scenario.data.tables().values() if self.scenario else ()
        return [
            labelled(t.name, " ".join(map(translated_note, t.notes))) for t in tables if t.notes
        ]

    def summary(self) -> str:
        warnings = (_("Warning: {text}", text=text) for text in self.all_warnings)
        notes = (_("Note: {text}", text=text) for text in (*self.notes, *self.reading_notes))
        return "\n".join([*self.findings, *self.details, *self.standing, *warnings, *notes])


@singledispatch
def describe(outcome: object) -> Report:
    """The report of an outcome."""
    if isinstance(outcome, Report):
        return outcome
    raise InputError(f"A {type(outcome).__name__} has no report. Pass what a run returned.")
