"""The map: play any year, and beside it the same year with its ice or its hunt changed.

The whole year goes to the browser at once, and ``player.js`` plays it there. The years that follow
a change take longer to work out, and are sent after it.
"""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from shiny import ui

from seal_des import Scenario
from seal_des.app import explanation, parts, sea_map, year_controls, year_tables, years_after
from seal_des.app.baseline import Baseline
from seal_des.app.diary import DAYS, STAGES, Diary
from seal_des.app.downloads import TakeHome
from seal_des.app.question import Answer, Progress, Settings
from seal_des.app.spring import Spring, date_of, whelping_regions
from seal_des.app.words import _, meanings, named
from seal_des.colours import herd_colours
from seal_des.language import N_, current_language, day, month

if TYPE_CHECKING:
    from seal_des.management.projection import Projection

TITLE = N_("Play a year")


def layout(scenario: Scenario) -> ui.TagList:
    dates = [date_of(scenario, each) for each in DAYS]
    months = {each: month(date) for each, date in enumerate(dates) if date.endswith(" 1")}
    return parts.view(
        _("What if the ice or the hunt were different?"),
        year_controls.simple(scenario),
        year_controls.advanced(scenario),
        above=parts.player("day", _("Date"), DAYS, 0, lambda n: day(dates[int(n)]), months),
    )


def answer(baseline: Baseline, settings: Settings, progress: Progress) -> Answer:
    usual, yours = baseline.carried_on(), Spring.of(baseline.scenario, settings)
    unchanged = yours.unchanged()
    before = baseline.kept(unchanged.alone(), partial(Diary.of, usual, unchanged, progress))
    small_print = " ".join([_assumed(baseline.scenario, yours), *baseline.which_fit()])
    if yours == unchanged:
        shown = _one_year(baseline, before, yours, by_fleet=settings["fleets"])
        said = [explanation.what_happened(before), *year_controls.in_words(usual.scenario, yours)]
        title = _("The spring of {year}", year=yours.year)
        return Answer(shown, lambda: TakeHome(usual, title, [*said, small_print]))

    def both(progress: Progress | None) -> tuple["Projection", "Projection"]:
        without = partial(unchanged.project, usual, years_after.YEARS, progress)
        return yours.project(usual, years_after.YEARS, progress), baseline.kept(
            (unchanged, "after"), without
        )

    after = Diary.of(usual, yours, progress)
    why = explanation.why_they_differ(*map(explanation.Books.of, (after, before)))

    def take_home() -> TakeHome:
        changed, without = both(None)
        said = [why, *year_controls.in_words(usual.scenario, yours)]
        said += [years_after.in_the_end(changed, without), small_print]
        title = _("The spring of {year}, changed", year=yours.year)
        return TakeHome(changed.against(without), title, said)

    shown = _two_years(baseline, before, after, yours, why)
    return Answer(
        shown, take_home, lambda progress: years_after.shown(*both(progress), yours.lasts)
    )


def _one_year(baseline: Baseline, diary: Diary, spring: Spring, *, by_fleet: bool) -> ui.TagList:
    beside = ui.div(
        _key(diary.scenario),
        year_tables.by_cause(diary, by_fleet=by_fleet),
        ui.h2(_("Happening now")),
        ui.tags.ul(*year_tables.events(diary), class_="events"),
    )
    invitation = _("Move a control to play it again, changed.")
    return ui.TagList(
        ui.p(ui.strong(explanation.what_happened(diary)), " ", invitation, class_="verdict"),
        ui.div(sea_map.drawing(diary, diary), beside, class_="day"),
        _small_print(baseline, spring),
    )


def _two_years(
    baseline: Baseline, before: Diary, after: Diary, spring: Spring, why: str
) -> ui.TagList:
    diaries = {
        _("Good ice") if spring.assumed.good_ice else _("Unchanged"): before,
        _("Changed"): after,
    }
    draw = partial(sea_map.drawing, scale=before, close=True)
    drawings = baseline.kept((before, current_language()), partial(draw, before)), draw(after)
    maps = (
        ui.tags.figure(ui.tags.figcaption(f"{name}, {spring.year}"), drawing)
        for name, drawing in zip(diaries, drawings, strict=True)
    )
    return ui.TagList(
        ui.p(ui.strong(why), class_="verdict"),
        ui.div(
            *maps,
            ui.div(_key(before.scenario), year_tables.by_region(diaries)),
            parts.place_for_later(_("Working out the next twenty years")),
            class_="springs",
        ),
        _small_print(baseline, spring),
    )


def _key(scenario: Scenario) -> ui.Tag:
    herds = (
        ui.tags.li(
            ui.tags.i(class_="dots", style=f"color: {colour}"), _("{herd} herd", herd=named(herd))
        )
        for herd, colour in herd_colours(scenario.herds).items()
    )
    stages = (ui.tags.li(ui.tags.i(class_=f"block {stage}"), named(stage)) for stage in STAGES)
    ice = ui.tags.li(ui.tags.i(class_="block floe"), _("Whelping ice"))
    return ui.tags.ul(*herds, ice, *stages, class_="key")


def _small_print(baseline: Baseline, spring: Spring) -> ui.TagList:
    scenario = baseline.scenario
    terms = parts.terms(
        meanings(*scenario.regions), *baseline.which_fit(), *_notes(scenario, spring)
    )
    summary = ui.tags.summary(_assumed(scenario, spring))
    return ui.TagList(
        ui.tags.details(summary, terms, class_="terms assumed"),
        baseline.notices(baseline.at_means()),
    )


def _assumed(scenario: Scenario, spring: Spring) -> str:
    if spring.year > scenario.modelled_years[-1]:
        return _("One run of one fit, in an average year. The pace and the drowning are assumed.")
    return _(
        "One run of one fit. The usual quota is the catch. Its pace and the drowning are assumed."
    )


def _notes(scenario: Scenario, spring: Spring) -> Iterator[str]:
    assumed, last = spring.assumed, scenario.modelled_years[-1]
    yield _("Every input is at its most likely value, so no uncertainty is shown.")
    if spring.year > last:
        yield _("A year after {last} is an average one, and recent landings go on.", last=last)
        yield _("Earlier ice can cost far more in an average year than over good and bad ones.")
    yield _("The chart of later years counts each year's pups too.")
    if spring.year < last and "pup_harvest" in scenario.estimated:
        yield _("In the later years of the history, hunts take the same share of the seals.")
    if any(name.endswith("_density") for name in scenario.estimated):
        yield _("Seals do better when there are fewer, so one herd can gain from another's loss.")
    if assumed.good_ice:
        yield _("The dates of good ice are assumed.")
    else:
        yield from _where_the_dates_come_from(scenario, spring.year)
    if scenario.ice.amount_covariate:
        yield _(
            "With less ice than any survey saw, more mothers may stay and lose their pups than the "
            "model shows."
        )
    yield _(
        "Unless you set it, the quota is what was landed. The boats land it at a steady pace, "
        "which sets the day on which it is filled. A closed region's share goes unused."
    )
    if assumed.on_ice:
        yield _("They take pups only on the ice.")
    else:
        yield _("They go on hunting when the whelping ice has gone.")
    yield _(
        "Only the whelping ice is drawn, and not the loose ice on which seals later moult. Its "
        "size shows the share of mothers that find room on it. Its shape, its freeze-up and the "
        "routes are illustrations."
    )
    if sea_map.shows(scenario):
        yield _("Coastline: Natural Earth.")
    else:
        yield _("The app has no coastline for these regions.")


def _where_the_dates_come_from(scenario: Scenario, year: int) -> Iterator[str]:
    settings = scenario.in_year(year)
    for region in whelping_regions(scenario):
        if settings.given_break_up(region, year):
            yield _("{region}: the date of break-up is given.", region=named(region))
        elif region in settings.regions_with_fitted_dates:
            yield _("{region}: the date of break-up is estimated.", region=named(region))
        else:
            yield _(
                "{region}: the date of break-up is implied by the pups lost.", region=named(region)
            )
