"""A seal's year: the herds on a map, the events under way, and the count of births and deaths.

The whole year goes to the browser at once, and ``year.js`` plays it there.
"""

import json
from collections.abc import Iterator
from functools import partial

import pandas as pd
from shiny import ui

from seal_des import Scenario
from seal_des.app import parts, sea_map
from seal_des.app.baseline import Baseline
from seal_des.app.diary import DAYS, STAGES, Diary, date_of
from seal_des.app.question import Answer, Progress, Settings
from seal_des.app.words import CAUSES, _, meanings, named
from seal_des.colours import herd_colours
from seal_des.language import N_, day, month, number

TITLE = N_("A seal's year")

_EVENTS = {
    "whelping": (N_("Whelping"), N_("Females give birth on the ice.")),
    "mixing": (N_("Mixing"), N_("Young seals visit another ground.")),
    "moult": (N_("Moult"), N_("Seals shed their coats on the ice.")),
    "north": (N_("Migration"), N_("The seals swim north to feed.")),
    "south": (N_("Migration"), N_("The seals swim south to whelp.")),
}
_AGE_GROUPS = ("pups", "one_plus")


def layout(scenario: Scenario) -> ui.TagList:
    years = scenario.modelled_years[:-1] or scenario.modelled_years
    ice = scenario.data.ice.survival if scenario.data.ice else {}
    eventful = max((year for year in years if ice.get(year, 1) < 1), default=years[-1])
    dates = [date_of(scenario, each) for each in DAYS]
    months = (
        ui.span(month(date), style=f"left: {each / DAYS[-1]:.2%}")
        for each, date in enumerate(dates)
        if date.endswith(" 1")
    )
    return parts.view(
        _("Where are the seals, and what happens to them?"),
        parts.slider("year", _("Year"), years, eventful, str),
        [
            parts.slider("pace", _("Days a second"), (2, 5, 10, 20, 40), 10, number, asks=False),
            parts.checkbox("fleets", _("Count the catch by fleet")),
        ],
        above=ui.div(
            ui.tags.button(_("Play"), type="button", data_other=_("Pause")),
            parts.slider("day", _("Date"), DAYS, 0, lambda n: day(dates[int(n)]), asks=False),
            ui.div(*months, class_="months", aria_hidden="true"),
            class_="player",
        ),
    )


def answer(baseline: Baseline, settings: Settings, progress: Progress) -> Answer:
    year, scenario = settings["year"], baseline.scenario
    diary = baseline.kept(year, partial(Diary.of, baseline.at_means(), year, progress))
    notes = [
        _("A boat marks a hunt, and a bar shows the pups by stage."),
        _("The dates of the ice are implied by the pups lost, and the drowning curve is assumed."),
        _("The routes, and the ice's shape and freeze-up, are only drawn."),
        _("Coastline: Natural Earth.")
        if sea_map.shows(scenario)
        else _("The app has no coastline for these regions."),
    ]
    beside = ui.div(
        _key(scenario),
        _counts(diary, by_fleet=settings["fleets"]),
        ui.h2(_("Happening now")),
        ui.tags.ul(*_events(diary), class_="events"),
        parts.terms(meanings(*scenario.regions), *notes),
    )
    shown = ui.TagList(
        ui.div(sea_map.drawing(diary), beside, class_="day"),
        parts.notices(diary.result),
    )
    return Answer(shown, lambda: diary.result)


def _key(scenario: Scenario) -> ui.Tag:
    herds = (
        ui.tags.li(
            ui.tags.i(class_="dots", style=f"color: {colour}"), _("{herd} herd", herd=named(herd))
        )
        for herd, colour in herd_colours(scenario.herds).items()
    )
    stages = (ui.tags.li(ui.tags.i(class_=f"block {stage}"), named(stage)) for stage in STAGES)
    return ui.tags.ul(*herds, *stages, class_="key")


def _events(diary: Diary) -> Iterator[ui.Tag]:
    """Each is shown in the spans of days that it lists."""
    spans: dict[tuple[str, str], list[float]] = {}

    def add(title: str, text: str, begins: float, ends: float) -> None:
        spans.setdefault((title, text), []).extend([float(begins), float(ends)])

    fleets = diary.result.scenario.in_year(diary.year).fleets
    for event, where, begins, ends in diary.lines():
        if words := _EVENTS.get(where if event == "migration" else event):
            add(_(words[0]), _(words[1]), begins, ends)
        elif event != "ice" and event not in fleets:
            add(named(event), "", begins, ends)
    for region, left in diary.ice.items():
        going = left.index[left.diff() < 0]
        if len(going):
            add(_("Break-up"), named(str(region)), going[0], going[-1] + 1)
    for fleet, region, begins, ends in diary.hunts():
        add(named(fleet), "" if fleet == region.lower() else named(region), begins, ends)
    for (title, text), days in spans.items():
        yield ui.tags.li(ui.strong(title), " ", text, data_days=json.dumps(days))


def _counts(diary: Diary, *, by_fleet: bool) -> ui.Tag:
    columns = diary.so_far.columns.to_frame()
    dead = columns["event"] != "births"
    causes = columns["event"]
    if by_fleet:
        causes = columns["fleet"].where(columns["fleet"] != "", causes)
    order = [cause for cause in dict.fromkeys([*CAUSES, *causes]) if (causes[dead] == cause).any()]

    def summed(chosen: "pd.Series[bool]") -> list["pd.Series[float]"]:
        wanted = (chosen & (columns["age_group"] == group) for group in _AGE_GROUPS)
        return [diary.so_far.loc[:, each].sum(axis=1) for each in wanted]

    since = _("Since {date}", date=day(diary.result.scenario.season.start))
    heads = (ui.tags.th(text, scope="col") for text in (since, _("Pups"), _("Older")))
    rows = (
        _row(_("Born"), summed(~dead), "total"),
        _row(_("Died"), summed(dead), "total"),
        *(_row(named(cause), summed(causes == cause)) for cause in order),
        _row(_("Alive"), [diary.alive[group] for group in _AGE_GROUPS], "total"),
    )
    return ui.tags.table(ui.tags.thead(ui.tags.tr(*heads)), ui.tags.tbody(*rows), class_="counts")


def _row(title: str, series: list["pd.Series[float]"], kind: str | None = None) -> ui.Tag:
    cells = (ui.tags.td(data_counts=json.dumps(s.round().astype(int).tolist())) for s in series)
    return ui.tags.tr(ui.tags.th(title, scope="row"), *cells, class_=kind)
