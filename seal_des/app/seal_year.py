"""A seal's year: the herds on a map, the events under way, and the count of births and deaths."""

from collections.abc import Callable, Iterable
from functools import partial

import pandas as pd
from shiny import Inputs, Outputs, Session, module, render, ui

import seal_des
from seal_des import Scenario
from seal_des.app import parts
from seal_des.app.answering import answered, offer_downloads
from seal_des.app.baseline import Baseline
from seal_des.app.diary import DAYS, Diary
from seal_des.app.schematic_map import schematic_map
from seal_des.blocks import Progress
from seal_des.report.cautions import fit_warnings
from seal_des.report.words import plain
from seal_des.scenario.dates import Date

TITLE = "A seal's year"

_PERIOD = "followed_day_by_day"
_EVENTS = {
    "whelping": ("Whelping", "Females give birth on the ice"),
    "ice": ("Ice break-up", "In a bad year, some pups drown"),
    "mixing": ("Mixing", "Young seals visit another ground"),
    "moult": ("Moult", "Seals shed their coats on the ice"),
    "migration": ("Migration", "The herds swim"),
}
_FLEETS = {"landsmen": "Sealers in small boats", "large_vessels": "Sealing ships"}
_CAUSES = {
    "natural": "Natural causes",
    "ice": "Poor ice",
    "landed": "Landed",
    "struck_and_lost": "Struck and lost",
    "unreported": "Unreported",
    "bycatch": "Bycatch",
}
_TERMS = {
    "Landed": "taken in a hunt, and reported.",
    "Struck and lost": "killed in a hunt, but not recovered.",
    "Bycatch": "drowned in fishing gear.",
    "Gulf": "the Gulf of St. Lawrence.",
    "Front": "the ice off Labrador and Newfoundland. Some dates, and where seals summer, are "
    "assumed.",
}


@module.ui
def layout(baseline: Baseline) -> ui.Tag:
    scenario = baseline.scenario
    years, start = scenario.modelled_years[:-1] or scenario.modelled_years, scenario.season.start
    ice = scenario.data.ice.survival if scenario.data.ice else {}
    eventful = max((year for year in years if ice.get(year, 1) < 1), default=years[-1])
    return parts.view(
        "Where are the seals, and what happens to them?",
        [
            parts.slider("year", "Year", years, eventful, str),
            ui.div(ui.h2("Happening now"), ui.output_ui("events"), class_="now"),
        ],
        [
            parts.slider("pace", "Days a second", (2, 5, 10, 20, 40), 10, str),
            ui.input_checkbox("by_fleet", "Count the catch by fleet"),
        ],
        ui.div(
            ui.tags.button("Play", class_="btn", data_pace=module.resolve_id("pace")),
            parts.slider("day", "Date", DAYS, 0, lambda day: str(start.plus(day))),
            _months(start),
            class_="player",
        ),
        ui.output_ui("warnings"),
        ui.output_ui("today", class_="day"),
    )


@module.server
def server(
    input: Inputs,
    output: Outputs,
    session: Session,
    baseline: Baseline,
    in_view: Callable[[], bool],
) -> None:
    def scenario() -> Scenario:
        daily = {"first": input.year(), "last": input.year(), "set": {"season.step": 1}}
        return baseline.at_means().set({f"periods.{_PERIOD}": daily})

    diary = answered(scenario, partial(_follow, baseline), in_view)
    offer_downloads("year", scenario, seal_des.run)

    @render.ui
    def events() -> ui.Tag:
        return _events(diary(), input.day())

    @render.ui
    def warnings() -> ui.TagList:
        result = diary().result
        return parts.cautions(fit_warnings(result.scenario, result.at_means, result.fit))

    @render.ui
    def today() -> ui.TagList:
        counts = _counts(diary(), input.day(), by_fleet=input.by_fleet())
        return ui.TagList(schematic_map(diary(), input.day()), ui.div(counts, parts.terms(_TERMS)))


def _follow(baseline: Baseline, scenario: Scenario, progress: Progress) -> Diary:
    year = scenario.periods[_PERIOD].span[0]
    return baseline.kept(year, partial(Diary.of, scenario, year, progress))


def _months(start: Date) -> ui.Tag:
    marks = [
        ui.span(date.removesuffix(" 1"), style=f"left: {day / DAYS[-1]:.2%}")
        for day in DAYS
        if (date := str(start.plus(day))).endswith(" 1")
    ]
    return ui.div(*marks, class_="months", aria_hidden="true")


def _events(diary: Diary, day: int) -> ui.Tag:
    """A fleet's season is left out in a year when that fleet takes nothing."""
    fleets, items = diary.result.scenario.in_year(diary.year).fleets, []
    for name, lines in diary.events_on(day).groupby("event", sort=False):
        event, places = str(name), list(lines["where"])
        title, text = _EVENTS.get(event, (plain(event).capitalize(), "Under way"))
        if event in fleets:
            if event not in diary.changes["fleet"].to_numpy():
                continue
            title, text = (
                f"Hunt: {plain(event).capitalize()}",
                _FLEETS.get(event, "The season is open"),
            )
            if fleets[event].bycatch:
                title, text = "Bycatch", "Some seals drown in nets"
            places = list(dict.fromkeys(place.partition(",")[0] for place in places))
        where = f" {places[0]}" if event == "migration" else f" ({', '.join(places)})"
        where = "" if places == [event.capitalize()] else where
        items.append(ui.tags.li(ui.strong(title), ui.br(), f"{text}{where}."))
    quiet = ui.tags.li(ui.strong("At sea"), ui.br(), "The seals are feeding.")
    return ui.tags.ul(*items or [quiet], class_="events")


def _counts(diary: Diary, day: int, *, by_fleet: bool) -> ui.Tag:
    counts = diary.counts_by(day, "event", "fleet").reset_index()
    born = counts[counts["event"] == "births"]
    deaths = counts.drop(born.index)
    causes = deaths["event"].map(lambda cause: _CAUSES.get(cause, plain(cause).capitalize()))
    order = [_CAUSES["natural"], _CAUSES["ice"], *(c for c in _CAUSES.values() if c in set(causes))]
    if by_fleet:
        takers = deaths["fleet"].map(lambda fleet: plain(fleet).capitalize())
        causes, order = takers.where(takers != "", causes), order[:2]
    start = diary.result.scenario.season.start
    heads = (ui.tags.th(text, scope="col") for text in (f"Since {start}", "Pups", "Older"))
    return ui.tags.table(
        ui.tags.thead(ui.tags.tr(*heads)),
        ui.tags.tbody(
            _row("Born", _summed(born), "total"),
            _row("Died", _summed(deaths), "total"),
            *(_row(c, _summed(deaths[causes == c])) for c in dict.fromkeys([*order, *causes])),
            _row(f"Alive, {start.plus(day)}", diary.alive[day], "total"),
        ),
        class_="counts",
    )


def _summed(counts: pd.DataFrame) -> tuple[float, float]:
    return counts["pups"].sum(), counts["one_plus"].sum()


def _row(title: str, numbers: Iterable[float], kind: str | None = None) -> ui.Tag:
    cells = (ui.tags.td(parts.whole(round(number, -2))) for number in numbers)
    return ui.tags.tr(ui.tags.th(title, scope="row"), *cells, class_=kind)
