"""The herds on a sketch of the Northwest Atlantic, whose outline is ``templates/map.svg``."""

import math
from itertools import cycle

import jinja2
from shiny import ui

from seal_des.app.diary import Diary
from seal_des.report.style import COLOURS
from seal_des.report.words import listed, seals

_PLACES = {"Gulf": (160, 428), "Front": (410, 345), "Arctic": (165, 82), "Greenland": (345, 135)}
_LARGEST = 58  # The radius of a circle that would hold every seal.

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("seal_des.app"), autoescape=True, undefined=jinja2.StrictUndefined
)


def schematic_map(diary: Diary, day: int) -> ui.Tag:
    """A herd is a colour and a shape, whose area is its number in the region."""
    regions, most = diary.whereabouts[day], max(max(map(sum, diary.alive)), 1.0)
    elsewhere = [region for region in regions if region not in _PLACES]
    places = _PLACES | {name: (500, 45 + 100 * row) for row, name in enumerate(elsewhere)}
    events = diary.events_on(day)
    totals = {region: sum(herds.values()) for region, herds in regions.items()}
    drawing = _TEMPLATES.get_template("map.svg").render(
        description=listed(f"{seals(n)} seals in the {r} region" for r, n in totals.items()),
        herds=list(zip(diary.result.scenario.herds, cycle(COLOURS))),
        regions=[
            {
                "name": region,
                "place": places[region],
                "total": seals(round(totals[region])),
                "radii": {herd: _LARGEST * math.sqrt(n / most) for herd, n in herds.items()},
            }
            for region, herds in regions.items()
        ],
        heading=next(iter(events.loc[events["event"] == "migration", "where"]), None),
        day=day,
    )
    return ui.div(ui.HTML(drawing), class_="map")
