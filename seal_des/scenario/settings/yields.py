"""Settings for yield curves."""

from typing import Annotated, Literal

import attrs

from seal_des.errors import InputError
from seal_des.scenario.settings.fields import Between, Factor, Share, setting
from seal_des.scenario.settings.when import (
    DRAWN,
    only_if,
)

FeedbackSet = Literal["set-1", "set-2", "set-3", "set-4", "set-5", "set-6", "own"]


@attrs.frozen(kw_only=True)
class YieldSettings:
    """Yield curves. The fleets of future.fleets hunt at constant rates, and the others go on."""

    feedbacks: tuple[FeedbackSet, ...] | None = setting(
        "The curves to draw: set-1 to set-6 of Lett, Mohn and Gray, or own for the scenario's "
        "switches. If not given, the six, and own if it is another mix; or only own, after "
        "a fit that estimates density dependence.",
        None,
    )
    pup_share: Share = setting("The share of the whole catch that is to be pups.", 0.8)
    years: Annotated[int, Between(5, 1000)] = setting(
        "The stock and its catch are read after this many years at constant rates.", 50
    )
    points: Annotated[int, Between(5, 200)] = setting("Points on a curve, besides its peak.", 25)
    calendar: Literal["annual", "seasonal"] = setting(
        "The event engine's calendar for yield curves. On the annual one, a single rate holds "
        "for every age, sex and herd.",
        "annual",
        read=only_if(lambda at: at.settings.engine == "events", "always_annual"),
    )
    pup_cv: Factor = setting(
        "The pup rate's coefficient of variation between years.", 0.0, read=DRAWN
    )
    one_plus_cv: Factor = setting(
        "The 1+ rate's coefficient of variation between years.", 0.0, read=DRAWN
    )
    collapse: Share = setting(
        "A stock has collapsed once its 1+ total falls below this share of its start.", 0.25
    )

    def __attrs_post_init__(self) -> None:
        named = self.feedbacks
        if named is not None and not 0 < len(named) == len(set(named)):
            raise InputError("feedbacks must name at least one set. Name each once.")
