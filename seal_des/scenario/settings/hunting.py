"""Settings for fleets, their seasons and their quotas."""

from collections.abc import Mapping
from typing import Annotated, Literal

import attrs
import numpy as np

from seal_des.arrays import Floats
from seal_des.language import N_, Message
from seal_des.scenario.settings.biology import Stage
from seal_des.scenario.settings.dates import Date
from seal_des.scenario.settings.fields import (
    Amount,
    Between,
    Days,
    Factor,
    Share,
    Stride,
    Year,
    setting,
)
from seal_des.scenario.settings.when import (
    DRAWN,
    LOOKING_FORWARD,
    SEASONAL,
    Condition,
    NoEffect,
    Place,
    has_additions,
    only_if,
    unless_given,
    when,
    when_given,
)


def _hunts_later(at: Place) -> bool:
    """Whether the fleet is given a catch after the record."""
    future, plans = (
        at.settings.future,
        [*at.settings.advice.plans.values(), at.settings.projection.plan],
    )
    fleets = set().union(future.fleets, future.others, *(plan.fleets for plan in plans if plan))
    return at.runs(*LOOKING_FORWARD) and at.names[0] in fleets


def _takes(group: str) -> Condition:
    """A fleet's own landings or rate may leave out pups, or older seals."""

    def unmet(at: Place) -> NoEffect | None:
        if (hunt := at.settings.fleets[at.names[0]].hunt) not in ("landings", "rate"):
            return None
        return when_given(f"fleets.NAME.{hunt}.{group}").unmet(at)

    return Condition(unmet) | _hunts_later


def _has_landings(at: Place) -> bool:
    removals = at.settings.data.removals
    return (
        not (removals and removals.landings)
        or (at.table.source or at.names[0]) in removals.landings
    )


def _is_worked(at: Place) -> bool:
    fleets = (fleet for fleet in at.settings.fleets.values() if fleet.hunt == "quota")
    return any(s.quota == at.names[0] for fleet in fleets for s in fleet.open_seasons.values())


_OF_PUPS = (SEASONAL, when(".takes", "all", "pups"))
_OF_ONE_PLUS = (SEASONAL, when(".takes", "all", "one_plus"))
_BY_QUOTA = when("...hunt", "quota")
_PACED = (SEASONAL, unless_given(".quota", lambda at: at.find("...hunt")[1] != "quota"))
_FOR_A_NUMBER = (SEASONAL, when(".hunt", "landings", "record") | _hunts_later)
_IN_THE_RECORD = (when_given("data.removals"), only_if(_has_landings, "not_named", "data.removals"))
WORKED = only_if(_is_worked, "not_named", "fleets")
"""Of a quota: some fleet hunts by it."""
REACHES_THE_MOULT = (
    when(
        "fleets.*.seasons.*.hauled_out",
        True,
        holds=lambda at: any(s.hauled_out for s in at.settings.open_seasons),
    )
    | has_additions
)
"""The moult changes no number by itself."""


def fleets_in_words(at: Place) -> Message | None:
    if not at.settings.seasonal:
        return None
    return Message(
        "A fleet's catch divides among its regions by the seals present, unless its split is "
        "fixed. The fleets' dates and shares are assumed."
    )


def _share_in_words(at: Place) -> Message:
    return Message(
        "Of the removals by {source:name}, the {fleet:name} take {points}.",
        source=at.table.source or at.names[0],
        fleet=at.names[0],
        points=[Message("{share:percent} in {year}", share=s, year=year) for year, s in at.value],
    )


def catch_ages_in_words(at: Place) -> Message:
    return {
        "recorded": Message(
            "The ages of the 1+ catch are as recorded, or each fleet's usual ones where the "
            "record has none."
        ),
        "proportional": Message("The ages of the 1+ catch follow the numbers at age."),
        "fleet": Message("The ages of the 1+ catch are each fleet's usual ones."),
        "equal": Message("The ages of the 1+ catch are all alike."),
    }[at.value]


@attrs.frozen(kw_only=True)
class Losses:
    """The share of seals killed that are not recovered (phi)."""

    pups: Annotated[float, Between(0, 0.99)] = setting("Of pups.", 0.0, read=_takes("pups"))
    one_plus: Annotated[float, Between(0, 0.99)] = setting(
        "Of older seals.", 0.0, read=_takes("one_plus")
    )


@attrs.frozen(kw_only=True)
class Landings:
    """Seals landed and reported in a year."""

    pups: Amount = setting("Pups.", 0.0)
    one_plus: Amount = setting("Older seals.", 0.0)
    pup_cv: Factor = setting(
        "The pup catch's coefficient of variation between years.", 0.0, read=DRAWN
    )
    one_plus_cv: Factor = setting(
        "The 1+ catch's coefficient of variation between years.", 0.0, read=DRAWN
    )


@attrs.frozen(kw_only=True)
class Rates:
    """The share of the seals within reach that are killed in a year, in each region (mu)."""

    pups: Share = setting("Of pups.", 0.0)
    one_plus: Share = setting("Of older seals.", 0.0)


@attrs.frozen(kw_only=True)
class HuntingSeason:
    """Where and when a fleet hunts, and whom it can take."""

    region: str = setting("Where.", read=SEASONAL)
    opens: Date = setting("The first day.")
    closes: Date = setting("The last day.")
    open: bool = setting("False closes the season; meant for periods.", True)
    takes: Literal["all", "pups", "one_plus"] = setting("Whom it takes.", "all")
    stages: tuple[Stage, ...] | None = setting(
        "The pup stages it may take. All if not given.", None, read=_OF_PUPS
    )
    hauled_out: bool = setting(
        "Whether it reaches only the 1+ seals hauled out to moult.", False, read=_OF_ONE_PLUS
    )
    female_shares: str | None = setting(
        "The column of data.age_profiles with the share of females that it would take from "
        "equal numbers of each sex.",
        None,
        read=_OF_ONE_PLUS,
    )
    quota: str | None = setting(
        "The quota that it works, when its fleet hunts by quota.", None, read=_BY_QUOTA
    )
    daily_capacity: Amount | None = setting(
        "Seals it can land in a day, under a quota or with at_capacity.",
        None,
        read=_BY_QUOTA | when_given(".at_capacity"),
    )
    at_capacity: bool = setting(
        "Whether a catch of a set number is landed at daily_capacity until it is complete, and "
        "not spread over the season. What is left at the close is shortfall.",
        False,
        read=_PACED,
        assumed=N_(
            "The {name:name} season of the {owner:name} lands at most {daily_capacity:count} "
            "seals a day."
        ),
    )
    on_ice: bool = setting(
        'Whether it reaches only the pups whose ice has not gone. Needs ice.model = "dates".',
        False,
        read=_OF_PUPS,
        assumed=N_("The {name:name} season of the {owner:name} takes no pups from the water."),
    )
    opens_at_beaters: Share = setting(
        "From its first day, it waits until this share of the region's pups are beaters.",
        0.0,
        read=SEASONAL,
        assumed=N_(
            "The {name:name} season of the {owner:name} waits until {value:percent} of the pups "
            "are beaters."
        ),
    )
    poor_ice_delay: Days = setting(
        "It opens so many days later when the region's ice is poor, as ice.poor_loss has it.",
        0.0,
        read=SEASONAL,
        assumed=N_(
            "The {name:name} season of the {owner:name} opens {value:number} days later in poor "
            "ice."
        ),
    )
    closes_with_ice: bool = setting(
        'Whether it closes once the region\'s ice has gone. Needs ice.model = "dates".',
        False,
        read=SEASONAL,
        assumed=N_("The {name:name} season of the {owner:name} closes when the ice has gone."),
    )
    effort_half_life: Annotated[float, Between(1, 365)] | None = setting(
        "The days in which its daily effort falls by half, so that most of the catch is taken "
        "early. The effort is even if not given.",
        None,
        read=(*_PACED, unless_given(".at_capacity")),
        assumed=N_(
            "In the {name:name} season of the {owner:name}, the daily effort falls by half every "
            "{value:number} days."
        ),
    )
    stride: Stride = setting("Its steps are this many times season.step.", 1, read=_PACED)

    @property
    def conditional(self) -> bool:
        """Whether what it can take depends on the ice, the pups or its capacity, day by day."""
        waits = self.opens_at_beaters or self.poor_ice_delay
        return bool(waits or self.at_capacity or self.on_ice or self.closes_with_ice)


@attrs.frozen(kw_only=True)
class Fleet:
    """People who kill seals, on purpose or in their nets."""

    seasons: Mapping[str, HuntingSeason] = setting(
        "Its seasons, by name.", read=SEASONAL | when(".hunt", "quota")
    )
    hunt: Literal["record", "landings", "rate", "quota"] = setting(
        "What sets its catch: data.removals, its landings, its rate, or its seasons' quotas.",
        "record",
    )
    source: str | None = setting(
        "Its source in the record. The fleet's name if not given.", None, read=_IN_THE_RECORD
    )
    share: tuple[tuple[Year, Share], ...] | None = setting(
        "Its share of that source, as [year, share] points joined by lines. Fleets without "
        "one divide the rest.",
        None,
        read=_IN_THE_RECORD,
        assumed=_share_in_words,
    )
    landings: Landings = setting(
        "Its catch, when it hunts by landings.", factory=Landings, read=when(".hunt", "landings")
    )
    rate: Rates = setting(
        "Its harvest rate, when it hunts by rate.", factory=Rates, read=when(".hunt", "rate")
    )
    pup_share: Share = setting(
        "Pups' share of a quota's landings, in seasons that take all.",
        0.9,
        read=when(".hunt", "quota"),
    )
    split: Mapping[str, Factor] = setting(
        "Fixed weights of the regions in its catch. By the seals present if not given.",
        factory=dict,
        read=_FOR_A_NUMBER,
    )
    transfer: bool = setting(
        "Whether the part of its catch that one region cannot land goes to the others, in spite of "
        "its split. A season that a process closes then passes on its part at once.",
        False,
        read=(*_FOR_A_NUMBER, when_given(".split") | has_additions),
    )
    ages: Mapping[str, Factor] = setting(
        "Columns of data.age_profiles, with weights, that give the ages of its 1+ catch. In "
        "proportion to numbers if not given.",
        factory=dict,
        read=(
            when("catch.one_plus_ages", "fleet", "recorded")
            | when("future.one_plus_ages", "fleet"),
            _takes("one_plus"),
        ),
    )
    struck_and_lost: Losses = setting("Seals killed and not recovered.", factory=Losses)
    reporting: Annotated[float, Between(0.01, 1)] = setting(
        "The share of recovered seals that is reported (r).", 1.0
    )
    bycatch: bool = setting("Whether its catch is booked as bycatch, not as landed.", False)

    @property
    def reported(self) -> Floats:
        """The share of pups killed, and of 1+ killed, that appears in the landings."""
        lost = self.struck_and_lost
        return self.reporting * (1 - np.array([lost.pups, lost.one_plus]))

    @property
    def open_seasons(self) -> dict[str, HuntingSeason]:
        return {name: season for name, season in sorted(self.seasons.items()) if season.open}

    def daily_landings(self, season: HuntingSeason) -> Floats:
        """The pups and the 1+ seals that a season can land in a day, under a quota."""
        pups = {"pups": 1.0, "one_plus": 0.0, "all": self.pup_share}[season.takes]
        return (season.daily_capacity or 0.0) * np.array([pups, 1 - pups])


@attrs.frozen(kw_only=True)
class QuotaSettings:
    """A limit on landings, shared by the seasons that name it."""

    limit: Amount = setting("Seals that may be landed in a year.")
    closure_delay: Days = setting(
        "Days for which hunting goes on after it is filled.", 0.0, read=SEASONAL
    )


@attrs.frozen(kw_only=True)
class CatchSettings:
    """How catches are laid on the ages."""

    one_plus_ages: Literal["recorded", "proportional", "fleet"] = setting(
        "The ages of the 1+ catch: as recorded (each fleet's own where the record has none), in "
        "proportion to numbers, or always each fleet's own.",
        "recorded",
        assumed=catch_ages_in_words,
    )
