"""What a report is made of. Each module in ``pages`` describes one kind of outcome this way."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, singledispatch

import attrs
import pandas as pd
from matplotlib.figure import Figure

from seal_des.errors import InputError
from seal_des.language import ENGLISH, N_, Level, Notice, _, current_language, translated
from seal_des.report.style import house_style
from seal_des.report.words import coverage
from seal_des.scenario.model import Scenario
from seal_des.scenario.notices import notices_on
from seal_des.scenario.walk import looks_forward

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
    """Whether the page shows only the title, until it is clicked. The first section is always
    open."""
    notes: Sequence[str] = ()
    """Small print, under the tables."""

    def as_text(self) -> list[str]:
        tables = (table.to_string(index=False) for table in self.tables)
        return ["", self.title, *self.text, *tables, *self.notes]


@attrs.frozen(eq=False, kw_only=True, slots=False)
class Report:
    """A page that opens with its findings and warnings, and the CSV files that go with it."""

    title: str
    scenario: Scenario | None
    findings: Sequence[str]
    """The answer first, and then the little else that the first screen needs."""
    changes: str = ""
    """What the user changed. The page has it before the findings."""
    first_page: Sequence[Section] = ()
    """Short sections that stand side by side under the findings, and print with them on one page.
    The first figure takes any room that is left."""
    details: Sequence[str] = ()
    """Further findings. The summary has them, and the page folds them under its first section."""
    warnings: Sequence[str] = ()
    """The outcome's own notices. Plain text counts as a warning."""
    sections: Sequence[Section] = ()
    tables: Mapping[str, pd.DataFrame] = attrs.Factory(dict)
    """By file name, without ``.csv``."""
    data_years: str | None = None
    """A sentence on the years of the data, if these are not the scenario's own tables."""
    description: str | None = None
    """A line under the title, in place of the scenario's description."""
    command: str = "run"
    """Which command's outcome this is. Each command reads settings of its own."""

    def headed(self, title: str | None, opening: Sequence[str]) -> "Report":
        """With any other title, and any other paragraphs in place of its findings."""
        report = attrs.evolve(self, title=title or self.title)
        if not opening:
            return report
        paragraphs = [opening] if isinstance(opening, str) else list(opening)
        return attrs.evolve(report, findings=paragraphs, details=[*self.findings, *self.details])

    @property
    def about(self) -> str:
        """The scenario's description, less the words that ``standing`` has."""
        text = translated(self.scenario.description) if self.scenario else ""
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

    @cached_property
    def notices(self) -> list[Notice]:
        """Those of the scenario, and then the outcome's own."""
        of_scenario = notices_on(self.scenario, self.command) if self.scenario else []
        own = (t if isinstance(t, Notice) else Notice.of("warning", t) for t in self.warnings)
        return list(dict.fromkeys([*of_scenario, *own]))

    def told(self, *levels: Level) -> list[str]:
        """The notices of these levels, in the language in use."""
        return [translated(n) for level in levels for n in self.notices if n.level == level]

    def summary(self) -> str:
        warnings = (_("Warning: {text}", text=text) for text in self.told("warning"))
        notes = (_("Note: {text}", text=text) for text in self.told("note", "reading"))
        first = [*self.findings, *filter(None, [self.changes])]
        if self.first_page:
            first += [*(line for part in self.first_page for line in part.as_text()), ""]
        return "\n".join([*first, *self.details, *self.standing, *warnings, *notes])


@singledispatch
def describe(outcome: object) -> Report:
    """The report of an outcome."""
    if isinstance(outcome, Report):
        return outcome
    raise InputError(f"A {type(outcome).__name__} has no report. Pass what a run returned.")


@singledispatch
def for_notices(outcome: object) -> Report:
    """A report with an outcome's notices. A page that is slow to fill can leave out the rest."""
    return describe(outcome)
