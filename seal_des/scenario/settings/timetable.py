"""Settings for the two calendars, and for the natural events of the seasonal one."""

from collections.abc import Mapping
from typing import Annotated

import attrs

from seal_des.language import N_, Message
from seal_des.scenario.settings.dates import YEAR, Date, Window
from seal_des.scenario.settings.fields import (
    Age,
    Between,
    Days,
    Factor,
    Share,
    Stride,
    Use,
    setting,
)
from seal_des.scenario.settings.when import (
    BY_DATES,
    SEASONAL,
    Place,
    has_additions,
    when,
)


def _annual_has_dates(at: Place) -> bool:
    return not all(date.landmark for date in attrs.astuple(at.settings.annual, recurse=False))


def _summer_in_words(at: Place) -> Message:
    pups, adults = (at.value[age] / sum(each[age] for each in at.table.values()) for age in (0, -1))
    return Message(
        "In summer, {pups:percent} of pups and {adults:percent} of adults migrate to "
        "{region:name}.",
        pups=pups,
        adults=adults,
        region=at.names[-1],
    )


@attrs.frozen(kw_only=True)
class Annual:
    """The timing of the annual calendar and the matrix engine. Pups are born at the start."""

    ice: Date = setting("When poor ice kills pups.", Date.parse("start"))
    pup_catch: Date = setting("When pups are caught.", Date.parse("start"))
    one_plus_catch: Date = setting("When older seals are caught.", Date.parse("mid-year"))


@attrs.frozen(kw_only=True)
class Season:
    """The seal year."""

    start: Date = setting(
        "The day on which it begins, just before whelping.",
        Date.parse("Feb 15"),
        read=SEASONAL | BY_DATES | _annual_has_dates,
    )
    step: Annotated[float, Between(1, 365)] = setting(
        "A window is taken in steps of about this many days, times its stride.", 7.0, read=SEASONAL
    )
    escapement: Date = setting(
        "When the pups that escaped the hunt are counted, for a feedback on their mortality.",
        Date.parse("May 15"),
        read=(SEASONAL, when("feedbacks.pup_mortality", "on", "steep") | has_additions),
    )

    def window(self, opens: Date, closes: Date) -> Window:
        return Window.of(opens, closes, self.start)

    def in_spring(self, date: Date) -> float:
        """The moment of a date around whelping. It is negative in the 90 days before ``start``."""
        moment = date.moment(self.start)
        return moment - YEAR if moment > YEAR - 90 else moment

    @property
    def new_year(self) -> float:
        """The moment to which a day of the year is added, for a date around whelping.

        With day 1, that gives noon on the 1 January that is nearest to the year's start.
        """
        return -0.5 - self.start.day + YEAR * (self.start.day > YEAR / 2)


@attrs.frozen(kw_only=True)
class MixingSettings:
    """Young seals of one herd spend the hunting season in another region."""

    herd: str = setting("The herd whose young visit.")
    region: str = setting("The region that they visit.")
    shares: tuple[Share, ...] = setting("The share that visits, from age 1. No older seal does.")
    leaves: Date = setting(
        "The day on which they arrive there.",
        assumed=N_(
            "From age 1, {shares:percent} of the {herd:name} herd are in the {region:name} "
            "region from {value:day}."
        ),
    )
    returns: Date = setting(
        "The day on which those still there return home.",
        assumed=N_("Those visitors return home on {value:day}."),
    )


@attrs.frozen(kw_only=True)
class MoultSettings:
    """Moulting seals haul out on the ice, where large vessels can reach them."""

    males_and_immatures: Date = setting(
        "When they haul out.",
        Date.parse("Apr 5"),
        assumed=N_("Males and immatures moult from {value:day}, for {days:number} days."),
    )
    adult_females: Date = setting(
        "When they haul out.",
        Date.parse("Apr 15"),
        assumed=N_("Adult females moult from {value:day}."),
    )
    adult_age: Age = setting(
        "The age from which a female moults with the adults.",
        5,
        assumed=N_("A female moults with the adults from the age of {value}."),
    )
    days: Days = setting("How long the moult lasts.", 25.0)
    hauled_out: Share = setting(
        "The share of moulting seals on the ice.",
        1.0,
        assumed=N_("On any day, {value:percent} of the moulting seals are on the ice."),
    )


@attrs.frozen(kw_only=True)
class Passage:
    """Seals leave at an even pace through a window."""

    opens: Date = setting("The day on which the first leave.")
    closes: Date = setting("The day on which the last leave.")
    stride: Stride = setting("Its steps are this many times season.step.", 1)


@attrs.frozen(kw_only=True)
class MigrationSettings:
    """North for the summer, and home again."""

    north: Passage = setting("The passage north.")
    pups_north: Passage | None = setting(
        "The passage north of the year's pups. That of the older seals if not given.", None
    )
    south: Passage = setting("The passage home.")
    summer: Mapping[str, tuple[Factor, ...]] = setting(
        "By region, the weight with which seals choose it, from age 0; the last holds for "
        "older seals.",
        each=Use(assumed=_summer_in_words),
    )
