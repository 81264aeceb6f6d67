"""Timing: move the break-up and the hunts' openings, and compare with a spring of good ice."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from shiny import ui

from seal_des import Scenario
from seal_des.app import charts, parts, quotas
from seal_des.app.baseline import Baseline
from seal_des.app.diary import date_of
from seal_des.app.question import Answer, Progress, Settings
from seal_des.app.spring import GOING, Assumptions, Spring
from seal_des.app.words import _, named
from seal_des.colours import COLOURS
from seal_des.language import N_, day, month, number, percentage, seals

TITLE = N_("Timing")

_EARLIER, _LATER = 42, 28  # Days by which the buttons move the ice and the openings.
_YOURS, _ICE, _HUNT, _BIRTHS = COLOURS[3], COLOURS[5], COLOURS[4], COLOURS[6]


def layout(scenario: Scenario) -> ui.TagList:
    spring = Spring.with_good_ice(scenario)
    usual, first = spring.controls, spring.days[0]
    early = usual | {n: max(d - _EARLIER, first) for n, d in usual.items() if n.startswith("ice")}
    late = {f"opens_{n}": min(h.opens + _LATER, h.closes) for n, h in enumerate(spring.hunts)}

    def date(name: str, region: str, last: int) -> ui.Tag:
        days = range(first, last + 1)
        return parts.slider(
            name, named(region), days, early[name], lambda n: day(date_of(scenario, n))
        )

    ice = (date(f"ice_{n}", region, spring.days[-1]) for n, region in enumerate(spring.break_ups))
    hunts = [date(f"opens_{n}", hunt.region, hunt.closes) for n, hunt in enumerate(spring.hunts)]
    quota, safe = quotas.usual_quotas(scenario)[0], scenario.ice.dates.drowning[-1][0]
    return parts.view(
        _("What if the ice goes earlier, or the hunt opens later?"),
        [
            parts.group(_("The ice breaks up"), *ice),
            parts.group(_("The hunt opens"), *hunts) if hunts else None,
            ui.div(
                parts.preset(_("Early ice"), **early),
                parts.preset(_("Late hunt"), **usual | late) if hunts else None,
                parts.preset(_("Good ice"), **usual),
                class_="buttons",
            ),
        ],
        [
            parts.slider("quota", _("Quota"), quotas.quotas(scenario), quota, number),
            parts.slider("days", _("Days needed to land it"), range(5, 41, 5), 20, number),
            parts.checkbox("on_ice", _("Pups are taken only on the ice"), checked=True),
            parts.slider(
                "safe", _("Days for which a pup needs ice"), range(15, 46, 5), safe, number
            ),
        ],
    )


def answer(baseline: Baseline, settings: Settings, progress: Progress) -> Answer:
    history, usual = baseline.at_means(), Spring.with_good_ice(baseline.scenario)
    yours, assumed = usual.moved(settings), Assumptions.of(baseline.scenario, settings)
    before = baseline.kept(assumed, partial(assumed.project, history, usual, None))
    after = assumed.project(history, yours, progress)
    totals = [
        charts.line(_("Good ice, usual openings"), before["total"]),
        charts.line(_("Your dates"), after["total"], _YOURS, dashed=True),
    ]
    shown = ui.TagList(
        _findings(before, after),
        _offset(before, after),
        parts.notices(history),
        charts.side_by_side(_timeline(yours, usual.days), charts.by_year(_("All seals"), totals)),
        parts.terms({}, *_notes(assumed, before.index[0])),
    )
    return Answer(shown, partial(assumed.study, history, usual, yours))


def _findings(before: pd.DataFrame, after: pd.DataFrame) -> ui.Tag:
    def yearly(name: str, title: str, colour: str) -> ui.Tag:
        usual = _("With good ice and the usual openings: {count}.", count=_rounded(before[name]))
        return parts.card(name, title, _rounded(after[name]), usual, colour=colour)

    usual, yours = before["total"].iloc[-1], after["total"].iloc[-1]
    change = percentage(yours / usual - 1 if usual else 0, 1, signed=True)
    return parts.cards(
        yearly("ice", _("Pups drowned each year"), _ICE),
        yearly("landed", _("Seals landed each year"), _HUNT),
        parts.card(
            "total",
            _("All seals in {year}", year=after.index[-1]),
            seals(yours),
            _(
                "That is {change}, against {count} with good ice.",
                change=change,
                count=seals(usual),
            ),
            colour=_YOURS,
        ),
    )


def _rounded(yearly: "pd.Series[float]") -> str:
    return seals(round(yearly.mean(), -2))


def _offset(before: pd.DataFrame, after: pd.DataFrame) -> ui.Tag | None:
    """Why the population may change less than the drownings suggest, or even grow."""
    landed, drowned = ((after[name] - before[name]).mean() for name in ("landed", "ice"))
    if landed > -100 or drowned < 100:
        return None
    if after["total"].iloc[-1] < before["total"].iloc[-1]:
        text = _("More pups drown. The hunt takes fewer seals, but that does not make up for it.")
    else:
        text = _("More pups drown, but the hunt takes fewer seals, which makes up for it.")
    return ui.p(text, class_="verdict")


def _timeline(spring: Spring, days: range) -> ui.HTML:
    """For each region, a bar for its ice, its births and each of its hunts."""

    def place(moment: float) -> float:
        return round(100 * min(max((moment - days[0]) / len(days), 0), 1), 2)

    def bars(region: str) -> Iterator[tuple[str, str, float, float, float]]:
        """What it is, its colour, its start, where it begins to fade, and its end."""
        middle, (first, last) = spring.break_ups[region] + 0.5, spring.births[region]
        yield _("Ice"), _ICE, 0, place(middle - GOING / 2), place(middle + GOING / 2)
        yield _("Whelping"), _BIRTHS, place(first), place(last + 1), place(last + 1)
        for hunt in (hunt for hunt in spring.hunts if hunt.region == region):
            yield (
                _("Hunt"),
                _HUNT,
                place(hunt.opens),
                place(hunt.closes + 1),
                place(hunt.closes + 1),
            )

    dates = {each: date_of(spring.scenario, each) for each in days}
    return parts.from_template(
        "timeline.html",
        title=_("Your dates"),
        regions={named(region): list(bars(region)) for region in spring.births},
        months=[(place(n), month(date)) for n, date in dates.items() if date.endswith(" 1")],
    )


def _notes(assumed: Assumptions, first: int) -> list[str]:
    return [
        _("The dates hold in every year from {year}, and all else is at its mean.", year=first),
        _(
            "It is assumed that a pup needs ice for {safe} days, and that the sealers need {days} "
            "days to land a quota of {quota}.",
            safe=number(assumed.safe),
            days=number(assumed.days),
            quota=number(assumed.quota),
        ),
        _("They take pups only on the ice.") if assumed.on_ice else "",
        _("The dates of good ice are assumed too."),
    ]
