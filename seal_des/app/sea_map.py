"""The year on a map of the Northwest Atlantic, or on open water if a stock lives elsewhere."""

import math
from collections.abc import Iterator
from pathlib import Path

import attrs
import numpy as np
import pandas as pd
from shiny import ui

from seal_des import Scenario
from seal_des.app import parts
from seal_des.app.diary import DAYS, Diary
from seal_des.app.spring import date_of, whelping_regions
from seal_des.app.words import _, named
from seal_des.colours import herd_colours
from seal_des.language import N_, day

Point = tuple[float, float]

WIDTH, HEIGHT = 560, 620
COASTLINE = Path(__file__).with_name("static") / "coastline.svg"

_CENTRE, _SCALE = (-55.0, 57.6), 1330  # Longitude and latitude; units in the Earth's radius.
# By longitude and latitude: each region, and then the way from it to the Labrador Sea.
_ROUTES = {
    "Gulf": [(-61.7, 47.9), (-59.2, 50.0), (-56.6, 51.5), (-54.6, 52.6), (-55.0, 55.5)],
    "Front": [(-51.3, 52.4), (-55.0, 55.5)],
    "Arctic": [(-61.5, 63.6), (-59.5, 60.0), (-55.0, 55.5)],
    "Greenland": [(-54.6, 66.3), (-53.0, 61.0), (-55.0, 55.5)],
}
_LABEL_SIDES = {"Arctic": -1}  # To the left of the seals. Others are to the right.
_LABELS_MOVED = {"Gulf": (-221, -84)}  # Over Quebec, where there is room for its counts.
_LANDS = {
    N_("Quebec"): (-72.5, 55.2),
    N_("Labrador"): (-62.3, 53.9),
    N_("Newfoundland"): (-52.6, 47.3),
}
_WHELPING_GROUNDS = (0, 368, WIDTH, 222)
_LARGEST = 36  # The radius of a circle that would hold every seal.
_FORMING = 60  # The model has no freeze-up. The ice is drawn forming in the year's last days.


@attrs.frozen
class _Place:
    route: list[Point]
    side: int = 1
    label_moved: Point = (0, 0)


def shows(scenario: Scenario) -> bool:
    """Whether the coastline is that of the scenario's seals."""
    return {*whelping_regions(scenario)} <= {"Gulf", "Front"}


def projected(longitude: float, latitude: float) -> Point:
    """Where a place is on the map, which is a Lambert azimuthal equal-area projection."""
    east, north, middle = np.radians([longitude - _CENTRE[0], latitude, _CENTRE[1]]).tolist()
    level = math.cos(north) * math.cos(east)
    scale = _SCALE * math.sqrt(
        2 / (1 + math.sin(middle) * math.sin(north) + math.cos(middle) * level)
    )
    x = math.cos(north) * math.sin(east)
    y = math.cos(middle) * math.sin(north) - math.sin(middle) * level
    return round(WIDTH / 2 + scale * x, 1), round(HEIGHT / 2 - scale * y, 1)


def drawing(diary: Diary, scale: Diary, *, close: bool = False) -> ui.HTML:
    """Every day at once: ``player.js`` shows the day that the visitor has reached.

    Sizes are on the ``scale`` of some diary, so that two maps can be compared. A ``close`` map
    has only the whelping regions.
    """
    scenario = diary.scenario
    places, colours = _places(scenario), herd_colours(scenario.herds)
    most = max(scale.alive.sum(axis=1).max(), 1)
    hunts = [hunt for hunt in diary.hunts if not scenario.fleets[hunt[0]].bycatch]
    most_pups = max(*(scale.born(region=str(region)).iloc[-1] for region in scale.ice), 1)
    regions: list[dict[str, object]] = [
        {
            "name": region,
            "label": named(region),
            "place": place,
            "herds": _circles(diary.herds_in(region) / most),
            "total": diary.herds_in(region).sum(axis=1),
            "hunts": [(begins, ends) for _fleet, where, begins, ends in hunts if where == region],
            "ground": _ground(diary, region, most_pups) if region in diary.ice else None,
        }
        for region, place in places.items()
        if region in diary.ice or not close
    ]
    return parts.from_template(
        "map.html",
        frame=_frame(scenario, places) if close else (0, 0, WIDTH, HEIGHT),
        description=_("A map of the herds, the ice and the fleets on the day chosen."),
        lands={_(name): projected(*at) for name, at in _LANDS.items()} if shows(scenario) else {},
        regions=regions,
        herds={herd: (named(herd), colour) for herd, colour in colours.items()},
        passages=list(_passages(diary, places)),
        departures=list(_departures(diary, places, most_pups)),
        words={
            "drowned": _("drowned"),
            "landed": _("landed"),
            "mothers": _("mothers"),
            "seals": _("seals"),
        },
    )


def _frame(scenario: Scenario, places: dict[str, _Place]) -> tuple[float, ...]:
    """The left, top, width and height of the part of the map that holds the whelping regions."""
    if shows(scenario):
        return _WHELPING_GROUNDS
    heights = [places[region].route[0][1] for region in whelping_regions(scenario)]
    return 0, min(heights) - 110, WIDTH, max(heights) - min(heights) + 220


def _ground(diary: Diary, region: str, most_pups: float) -> dict[str, object]:
    """What only a whelping region has: its ice, its pups and its quota."""
    forming = 1 - DAYS[::-1] / np.array(_FORMING)
    drowned, landed = diary.dead(region=region, cause="ice"), diary.landed(region)
    break_up = day(date_of(diary.scenario, diary.break_ups[region]))
    return {
        "ice": (diary.staying[region] * np.maximum(diary.ice[region], forming)) ** 0.5,
        "break_up": _("Ice goes {date}", date=break_up),
        "pups": diary.pups_in(region) / most_pups,
        "tallies": [
            (name, counts, first)
            for name, counts in (("drowned", drowned), ("landed", landed))
            for first in np.flatnonzero(counts >= 1)[:1].tolist()
        ],
        "quota": _end_of_the_hunt(diary, region),
    }


def _end_of_the_hunt(diary: Diary, region: str) -> tuple[float, str] | None:
    """The day from which a region's commercial hunt is over, and why it is."""
    if region in diary.closed:
        return 0, _("Hunt closed")
    if (filled := diary.filled_on(region)) is not None:
        return filled, _("Quota filled")
    if not diary.falls_short(region):
        return None
    fleets = diary.commercial_fleets
    ends = (end for f, where, _begins, end in diary.hunts if where == region and f in fleets)
    return max(ends, default=0), _("Quota not filled")


def _departures(
    diary: Diary, places: dict[str, _Place], most_pups: float
) -> Iterator[dict[str, object]]:
    """The mothers that whelp away from home, from the first of them until the seals go north."""
    for name, herd in diary.scenario.herds.items():
        if not (refuge := herd.whelping.displaced_to) or refuge == herd.home:
            continue
        mothers = diary.born(herd=name, region=refuge)
        if len(days := np.flatnonzero(mothers >= 1)):
            start, end = places[herd.home].route[0], places[refuge].route[0]
            leaving = [
                begins for event, _where, begins, _ends in diary.calendar if event == "migration"
            ]
            yield {
                "herd": name,
                "from": start,
                "length": math.dist(start, end),
                "angle": math.degrees(math.atan2(end[1] - start[1], end[0] - start[0])),
                "mothers": mothers,
                "width": mothers / most_pups,
                "days": (int(days[0]), min(leaving, default=len(DAYS))),
            }


def _places(scenario: Scenario) -> dict[str, _Place]:
    known = [region for region in scenario.regions if region in _ROUTES and shows(scenario)]
    places = {
        region: _Place(
            [projected(*at) for at in _ROUTES[region]],
            _LABEL_SIDES.get(region, 1),
            _LABELS_MOVED.get(region, (0, 0)),
        )
        for region in known
    }
    others = [region for region in scenario.regions if region not in known]
    x, meeting = (
        (WIDTH - 45, projected(*_ROUTES["Front"][-1])) if known else (190, (40, HEIGHT / 2))
    )
    for row, region in enumerate(others, start=1):
        y = HEIGHT * (1 - row / (len(others) + 1))
        places[region] = _Place([(x, y), meeting], -1 if known else 1)
    return places


def _circles(shares: pd.DataFrame) -> list[tuple[str, object, object]]:
    """Each herd's centre and radius by day. They stand in a row, and areas are numbers."""
    radii = _LARGEST * shares.clip(lower=0) ** 0.5
    centres = (2 * radii.cumsum(axis=1) - radii).sub(radii.sum(axis=1), axis=0)
    return [(str(herd), centres[herd], radii[herd]) for herd in shares]


def _passages(diary: Diary, places: dict[str, _Place]) -> Iterator[dict[str, object]]:
    """The way that each herd swims between its home and each region in which it summers."""
    scenario = diary.scenario
    for event, heading, begins, ends in diary.calendar:
        if event != "migration" or scenario.migration is None:
            continue
        for order, (name, herd) in enumerate(scenario.herds.items()):
            for summer in scenario.migration.summer:
                way = places[herd.home].route + places[summer].route[::-1]
                if summer != herd.home and diary.whereabouts[summer, name].any():
                    yield {
                        "herd": name,
                        "way": [(x + 9 * order, y) for x, y in way][
                            :: 1 if heading.startswith("north") else -1
                        ],
                        "days": (begins, ends),
                    }
