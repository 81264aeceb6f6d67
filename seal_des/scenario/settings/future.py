"""Settings for the years after the record."""

from collections.abc import Mapping
from typing import Annotated, Literal

import attrs

from seal_des.language import N_, Message
from seal_des.scenario.settings.fields import Amount, Between, Factor, Share, Use, Year, setting
from seal_des.scenario.settings.hunting import catch_ages_in_words
from seal_des.scenario.settings.ice import LOSS_IS_READ
from seal_des.scenario.settings.when import (
    DRAWN,
    INTEGRATED,
    Place,
    not_in,
    unless_given,
    when_given,
)


@attrs.frozen(kw_only=True)
class OtherCatch:
    """The catch of a fleet that no plan controls."""

    landings: tuple[Amount, Amount] = setting("Drawn each year, uniformly between these two.")
    pup_share: Share = setting("The share of them that are pups.")


def _follows_the_record(at: Place) -> bool:
    fleet = at.settings.fleets.get(at.names[-1])
    return not (at.settings.data.removals and fleet and fleet.hunt != "record")


def _others_take_older_seals(at: Place) -> bool:
    return any(other.pup_share < 1 and any(other.landings) for other in at.table.others.values())


def _span(limits: tuple[float, float]) -> Message:
    low, high = sorted(limits)
    if low == high:
        return Message("{value:number}", value=low)
    return Message("{low:number} to {high:number}", low=low, high=high)


def _fleets_in_words(at: Place) -> Message:
    weights = {name: weight for name, weight in at.value.items() if weight}
    each = N_("{name:name} {share:percent}") if len(weights) > 1 else "{name:name}"
    whole = sum(weights.values())
    fleets = [Message(each, name=name, share=weight / whole) for name, weight in weights.items()]
    return Message(
        "Unless a plan says otherwise, the managed catch is landed by {fleets}.", fleets=fleets
    )


def _known_landings_in_words(at: Place) -> Message | None:
    landings = [
        Message("{landed:count} in {year}", landed=landed, year=year)
        for year, landed in sorted(at.value)
        if year >= at.settings.modelled_years[-1]
    ]
    return Message("Landings are known to be {landings}.", landings=landings) if landings else None


def _overrun_in_words(at: Place) -> Message:
    return Message("Landings are {overrun} times the quota.", overrun=_span(at.value))


def _ice_losses_in_words(at: Place) -> Message | None:
    if at.settings.integrated and not any(at.value):
        return None
    return Message(
        "A year's loss of pups to the ice is drawn from {ice_losses:percent}, unless ice.survival "
        "or data.ice gives it.",
        ice_losses=at.value,
    )


def _other_catch_in_words(at: Place) -> Message:
    return Message(
        "Outside the plans, {landings} are taken a year ({name:name}), {pup_share:percent} of them "
        "pups, besides any struck and lost.",
        name=at.names[-1],
        landings=_span(at.value.landings),
        pup_share=at.value.pup_share,
    )


def _trends_in_words(at: Place) -> Message:
    years = at.table.years_of_trend(at.settings.modelled_years)
    return Message(
        "These go on changing as they did in {first}-{last}, in a straight line: {names}.",
        first=years[0],
        last=years[-1],
        names=", ".join(at.value),
    )


def past_years_in_words(at: Place) -> Message | None:
    if not at.settings.integrated:
        return None
    first, last = at.value.years_to_repeat(at.settings.modelled_years)
    if at.value.year_effects == "new":
        return Message(
            "Each year takes its climate and ice from a past year, drawn from {first}-{last}. Its "
            "other year effects are new, and are on average neither good nor bad.",
            first=first,
            last=last,
        )
    return Message(
        "Each year takes its climate, ice and other year effects together from a past year, drawn "
        "from {first}-{last}.",
        first=first,
        last=last,
    )


@attrs.frozen(kw_only=True)
class FutureSettings:
    """What projections and management trials assume. The last modelled year is their first."""

    fleets: Mapping[str, Factor] = setting(
        "The fleets that land the managed catch, with their weights.",
        factory=dict,
        assumed=_fleets_in_words,
    )
    pup_share: Share = setting(
        "The share of the managed catch that is pups.",
        0.9,
        read=unless_given("yields.pup_share", lambda at: at.command != "yield"),
        assumed=N_("Unless a plan says otherwise, the managed catch is {value:percent} pups."),
    )
    known_landings: tuple[tuple[Year, Amount], ...] = setting(
        "Managed landings already made after the record, as [year, seals].",
        (),
        read=not_in("yield"),
        assumed=_known_landings_in_words,
    )
    overrun: tuple[Factor, Factor] = setting(
        "Landings over the quota, drawn each year uniformly between these two.",
        (1.0, 1.0),
        read=not_in("yield"),
        assumed=_overrun_in_words,
        neutral=(1, 1),
    )
    ice_losses: tuple[Share, ...] = setting(
        "The share of pups lost to the ice is drawn from this list, in each year for which "
        "neither ice.survival nor data.ice gives it. Unless they are all 0, they take the place "
        "of any estimated loss.",
        (0.0,),
        read=(
            unless_given("ice.survival", lambda at: at.settings.ice.survival is None),
            LOSS_IS_READ,
        ),
        assumed=_ice_losses_in_words,
    )
    like_years: tuple[Year, Year] | None = setting(
        "After an integrated fit, each year repeats the yearly parameters of a past year, drawn "
        "from the first of these to the second. The last twenty if not given.",
        None,
        read=INTEGRATED,
    )
    run_of_years: Annotated[int, Between(1, 100)] = setting(
        "Those past years are repeated in runs of this many consecutive years. With 1, each is "
        "drawn alone. A deterministic run uses their mean.",
        5,
        read=(*DRAWN, INTEGRATED),
        assumed=N_("Those past years are repeated in runs of {value}."),
    )
    year_effects: Literal["repeated", "new"] = setting(
        "Whether a year repeats the past year's effects too, or only its climate and ice. New "
        "effects are drawn about zero, with their fitted SD and correlation.",
        "repeated",
        read=INTEGRATED,
    )
    trends: tuple[str, ...] = setting(
        "Yearly parameters that follow their past trend, such as break_up_Gulf. A year that is "
        "repeated is then moved along a straight line, for the time that has passed since.",
        (),
        read=INTEGRATED,
        assumed=_trends_in_words,
    )
    trend_years: tuple[Year, Year] | None = setting(
        "The first and last of the years through which that line is fitted. All if not given.",
        None,
        read=when_given(".trends"),
    )
    pregnancy_factor: Factor = setting(
        "Multiplies the pregnancy rates.",
        1.0,
        assumed=N_("Pregnancy rates are {value:number} times what they would otherwise be."),
        neutral=1,
    )
    one_plus_ages: Literal["proportional", "fleet", "equal"] = setting(
        "The ages of the 1+ catch: in proportion to numbers, each fleet's own, or all alike.",
        "proportional",
        read=not_in("yield") | _others_take_older_seals,
        assumed=catch_ages_in_words,
    )
    others: Mapping[str, OtherCatch] = setting(
        "Catches outside the plan, by fleet. If there is a record, only of fleets that follow it.",
        factory=dict,
        each=Use(
            read=unless_given("fleets.NAME.hunt", _follows_the_record),
            assumed=_other_catch_in_words,
        ),
    )

    def years_to_repeat(self, modelled: range) -> tuple[int, int]:
        """The first and last of the past years that later ones are like."""
        first, last = self.like_years or (modelled[-1] - 19, modelled[-1])
        return max(first, modelled[0]), last

    def years_of_trend(self, modelled: range) -> range:
        first, last = self.trend_years or (modelled[0], modelled[-1])
        return range(max(first, modelled[0]), min(last, modelled[-1]) + 1)
