"""The counts and events beside the map. ``player.js`` shows those of the day that is reached."""

import json
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING

from shiny import ui

from seal_des.app import parts
from seal_des.app.diary import DAYS, Diary
from seal_des.app.spring import date_of, herds_that_move, whelping_regions
from seal_des.app.words import CAUSES, _, named
from seal_des.language import N_, day

if TYPE_CHECKING:
    from seal_des.app.diary import Counts

_EVENTS = {
    "whelping": (N_("Whelping"), N_("Females give birth.")),
    "mixing": (N_("Mixing"), N_("Young seals visit another ground.")),
    "moult": (N_("Moult"), N_("Older seals shed their coats.")),
    "north": (N_("Migration"), N_("The seals swim north to feed.")),
    "south": (N_("Migration"), N_("The seals swim south to whelp.")),
}
_AGE_GROUPS = ("pups", "one_plus")


def events(diary: Diary) -> Iterator[ui.Tag]:
    """Each is shown in the spans of days that it lists."""
    spans: dict[tuple[str, str], list[float]] = {}

    def add(title: str, text: str, begins: float, ends: float) -> None:
        spans.setdefault((title, text), []).extend([float(begins), float(ends)])

    for event, where, begins, ends in diary.calendar:
        if words := _EVENTS.get(where.partition(",")[0] if event == "migration" else event):
            add(_(words[0]), _(words[1]), begins, ends)
        elif event != "ice" and event not in diary.scenario.fleets:
            add(named(event), "", begins, ends)
    for region, left in diary.ice.items():
        going = left.index[left.diff() < 0]
        if len(going):
            add(_("Break-up"), named(str(region)), going[0], going[-1] + 1)
    for fleet, region, begins, ends in diary.hunts:
        add(named(fleet), "" if fleet == region.lower() else named(region), begins, ends)
    for (title, text), days in spans.items():
        yield ui.tags.li(ui.strong(title), " ", text, data_days=json.dumps(days))


def by_cause(diary: Diary, *, by_fleet: bool) -> ui.Tag:
    """One year's births and deaths, of pups and of older seals."""
    booked = diary.deaths.columns.to_frame()
    fleets = sorted(set(booked["fleet"]) - {""}) if by_fleet else []
    rest = booked.loc[~booked["fleet"].isin(fleets), "cause"].tolist()
    causes = [cause for cause in dict.fromkeys([*CAUSES, *rest]) if cause in rest]

    def dead(**chosen: str) -> list["Counts"]:
        return [diary.dead(age_group=group, **chosen) for group in _AGE_GROUPS]

    heads = (ui.tags.th(text, scope="col") for text in (_since(diary), _("Pups"), _("Older")))
    rows = (
        _row(_("Born"), [diary.born(), 0 * diary.born()], "total"),
        _row(_("Died"), dead(), "total"),
        *(_row(named(cause), dead(cause=cause)) for cause in causes),
        *(_row(named(fleet), dead(fleet=fleet)) for fleet in fleets),
        _row(_("Alive"), [diary.alive[group] for group in _AGE_GROUPS], "total"),
    )
    return ui.tags.table(ui.tags.thead(ui.tags.tr(*heads)), ui.tags.tbody(*rows), class_="counts")


def by_region(diaries: Mapping[str, Diary]) -> ui.Tag:
    """Some springs side by side, under their names, in each whelping region."""
    first = next(iter(diaries.values()))
    grounds = whelping_regions(first.scenario)
    counts: dict[str, Callable[[Diary, str], Counts]] = {
        _("Mothers that left"): Diary.mothers_away,
        _("Pups born"): lambda diary, region: diary.born(region=region),
        _("Pups drowned"): lambda diary, region: diary.dead(region=region, cause="ice"),
        _("Seals landed"): Diary.landed,
    }
    if not any(herds_that_move(first.scenario, region) for region in grounds):
        del counts[_("Mothers that left")]
    regions = (ui.tags.th(named(r), colspan=len(diaries), scope="colgroup") for r in grounds)
    heads = ui.tags.thead(
        ui.tags.tr(ui.tags.th(_since(first), rowspan=2, scope="col"), *regions),
        ui.tags.tr(*(ui.tags.th(name, scope="col") for _region in grounds for name in diaries)),
    )
    rows = (
        _row(title, [count(diary, region) for region in grounds for diary in diaries.values()])
        for title, count in counts.items()
    )
    filled = (_filled(diary, region) for region in grounds for diary in diaries.values())
    closings = ui.tags.tr(ui.tags.th(_("Quota filled"), scope="row"), *filled)
    body = ui.tags.tbody(*rows, closings if first.commercial_fleets else None)
    return ui.tags.table(heads, body, class_="counts paired")


def _filled(diary: Diary, region: str) -> ui.Tag:
    if (filled := diary.filled_on(region)) is None:
        return ui.tags.td()
    date = day(date_of(diary.scenario, filled))
    return ui.tags.td(ui.span(date, data_days=json.dumps([filled, len(DAYS)])))


def _since(diary: Diary) -> str:
    return _("Since {date}", date=day(diary.scenario.season.start))


def _row(title: str, series: list["Counts"], kind: str | None = None) -> ui.Tag:
    cells = (ui.tags.td(data_counts=parts.counts(each)) for each in series)
    return ui.tags.tr(ui.tags.th(title, scope="row"), *cells, class_=kind)
