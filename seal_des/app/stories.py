"""Three guided stories. Each is a link that opens a view, with a question and a control to move.

The tests move each story's control, and check that what it says to notice is so.
"""

from collections.abc import Mapping
from urllib.parse import urlencode

import attrs
from shiny import ui

from seal_des.app.words import _
from seal_des.language import N_, current_language

SCENARIO = "nwa-2024"
"""The scenario of which the stories are true."""


@attrs.frozen
class Story:
    question: str
    move: str
    notice: str
    view: str
    settings: Mapping[str, object]
    """The controls as the story opens."""
    control: str
    """The one to move."""


STORIES = {
    "less-ice": Story(
        N_("Can less ice mean that fewer pups drown?"),
        N_("In 2012 the Gulf's ice went too soon. Move its amount far to the left."),
        N_(
            "Notice that more mothers leave for the Front and fewer pups drown, but only because "
            "the Front's ice held."
        ),
        "year",
        {"year": 2012, "day": 45},
        "amount_0",
    ),
    "gulf-quota": Story(
        N_("Does moving the hunt out of the Gulf save seals?"),
        N_("Set the Gulf's share of the quota to 0%, which moves it all to the Front."),
        N_("Notice that the Gulf herd gains about as many seals as the Front herd loses."),
        "year",
        {"year": 2004, "day": 80, "lasts": 10},
        "split",
    ),
    "weak-cohort": Story(
        N_("Does a weak cohort ever catch up?"),
        N_("Few of the pups born around 2004 lived. Press Play, or move the year on."),
        N_("Notice that their short bars climb the pyramid, and never fill out."),
        "cohorts",
        {"born": 2004, "year": 2005},
        "year",
    ),
}


def address(name: str) -> str:
    story = STORIES[name]
    query = {
        "scenario": SCENARIO,
        "language": current_language(),
        "view": story.view,
        "story": name,
    }
    settings = {f"{story.view}.{control}": value for control, value in story.settings.items()}
    return f"?{urlencode(query | settings)}"


def links() -> ui.Tag:
    each = (ui.tags.li(ui.a(_(story.question), href=address(n))) for n, story in STORIES.items())
    title = _("Three stories to try")
    return ui.tags.nav(ui.h2(title), ui.tags.ol(*each), class_="stories", aria_label=title)


def guides(view: str) -> list[ui.Tag]:
    """Those of a view's stories. ``app.js`` shows the one that the address names."""
    names = list(STORIES)
    following = dict(zip(names, names[1:] + names[:1], strict=True))
    return [
        ui.div(
            ui.h1(_(story.question)),
            ui.p(
                f"{_(story.move)} {_(story.notice)} ",
                ui.a(_("Next story"), href=address(following[name])),
            ),
            class_="story",
            data_story=name,
            data_control=story.control,
            hidden=True,
        )
        for name, story in STORIES.items()
        if story.view == view
    ]
