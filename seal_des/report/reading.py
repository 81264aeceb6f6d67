"""How a scenario's inputs were read, and its calendar, as plain text."""

import textwrap
from collections.abc import Iterable, Iterator

from seal_des.conditions.record import history
from seal_des.inputs.cells.headers import name_of
from seal_des.inputs.tables.dataset import Dataset
from seal_des.inputs.tables.pregnancy import PregnancyRates
from seal_des.inputs.tables.removals import Removals
from seal_des.inputs.tables.surveys import Surveys
from seal_des.language import _, listed, ngettext, number, plain, significant
from seal_des.report.words import coverage, labelled, model_name
from seal_des.scenario.model import Scenario
from seal_des.scenario.notices import notices_on
from seal_des.season.calendar import calendar_of

_WIDTH = 100


def account(scenario: Scenario) -> str:
    """What was read from where, what is set aside or assumed, and the last full year's events."""
    years = history(scenario, scenario.streams(range(1)))
    for conditions in years:
        calendar_of(conditions.settings)  # Raises what a run would.
    lines = [f"{scenario.name}: {model_name(scenario)}.", coverage(scenario)]
    for key, table in scenario.data.tables().items():
        lines += ["", f"{key}: {table.origin}", *_indented(_details(table)), *_ends(table)]
    notices = notices_on(scenario, "check")
    if notes := [*filter(None, [scenario.caveat]), *(n for n in notices if n.level == "note")]:
        lines += ["", "Notes", *_indented(notes)]
    if warnings := [f"Warning: {notice}" for notice in notices if notice.level == "warning"]:
        lines += ["", *_indented(warnings)]
    shown = years[-2]
    events = calendar_of(shown.settings).frame()
    events = events[~events["event"].isin(scenario.fleets.keys() - shown.catches.keys())]
    lines += ["", f"The calendar of {shown.year}, which begins on {scenario.season.start}"]
    for event in events.to_dict("records"):
        dates = " to ".join(dict.fromkeys([event["opens"], event["closes"]]))
        lines.append(f"  {dates:<18}{plain(event['event'])}: {event['where']}")
    return "\n".join(lines)


def contents(table: Dataset) -> str:
    """What a table holds, in a phrase."""
    frame = table.frame()
    size = ngettext("{count} row", "{count} rows", len(frame), count=number(len(frame)))
    if "year" in frame:
        size += f", {frame['year'].min()}-{frame['year'].max()}"
    return labelled(size, kind) if (kind := _kind(table)) else size


def _kind(table: Dataset) -> str:
    match table:
        case Removals(killed=None):
            sources = listed(map(plain, table.landings))
            return _("landings of {sources}, to be raised for struck and lost", sources=sources)
        case Removals() if table.regions:
            return _(
                "all seals killed, as pups and 1+ in {regions}",
                regions=listed(map(plain, table.regions)),
            )
        case Removals():
            return (
                _("all seals killed, by age")
                if table.aged
                else _("all seals killed, as pups and 1+")
            )
        case PregnancyRates() if table.samples:
            return _(
                "raw samples for ages {first} to {last}+", first=table.ages[0], last=table.ages[-1]
            )
        case PregnancyRates():
            return _("rates for ages {first} to {last}+", first=table.ages[0], last=table.ages[-1])
        case Surveys() if table.regions:
            return _("totals, with regional counts for {regions}", regions=listed(table.regions))
    return ""


def smoothing(rates: PregnancyRates) -> str:
    age, widths = rates.ages[0], listed(significant(width, 3) for width in rates.bandwidths)
    if rates.cross_validated:
        return _(
            "The bandwidths, from age {age}, are {widths} years, chosen by generalized "
            "cross-validation.",
            age=age,
            widths=widths,
        )
    return _(
        "The bandwidths, from age {age}, are {widths} years, as given.", age=age, widths=widths
    )


def _details(table: Dataset) -> Iterator[str]:
    yield f"{contents(table)}."
    read = (h if name_of(h) == name else f"{h} as {name}" for h, name in table.read_as.items())
    yield f"Columns read: {', '.join(read)}."
    if isinstance(table, PregnancyRates) and table.samples:
        yield smoothing(table)
    yield from (f"Note: {note}" for note in table.notes)


def _ends(table: Dataset) -> list[str]:
    """The first and last rows as they were understood, in as many columns as fit."""
    frame = table.frame()
    ends = frame.iloc[sorted({0, len(frame) - 1})]
    cells = ends.map(lambda value: f"{value:.8g}" if isinstance(value, float) else value)
    cells = cells.replace("nan", "")
    while len(cells.to_string(index=False).split("\n")[0]) > _WIDTH - 8 and cells.shape[1] > 1:
        cells = cells.iloc[:, :-1]
    more = " ..." * (cells.shape[1] < ends.shape[1])
    return [f"    {line}{more}" for line in cells.to_string(index=False).splitlines()]


def _indented(paragraphs: Iterable[str]) -> Iterator[str]:
    for text in paragraphs:
        yield from textwrap.wrap(
            text, _WIDTH, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False
        )
