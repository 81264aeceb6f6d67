"""Settings for density dependence. The defaults are those of Lett, Mohn and Gray (1978)."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

import attrs

from seal_des.errors import InputError
from seal_des.language import N_, Message
from seal_des.scenario.settings.biology import Hazard
from seal_des.scenario.settings.fields import Between, Factor, Share, setting
from seal_des.scenario.settings.when import (
    Place,
    unless_given,
    when,
    when_given,
)

MEMORY = 20
"""The years of past totals that a feedback can look back on."""

Switch = Literal["off", "on"]
Strength = Literal["off", "on", "steep"]
Lag = Annotated[int, Between(0, MEMORY)]
MeanAge = Annotated[float, Between(1, 100)]
Line = tuple[float, float]


_AGE_RESPONDS = when("..whelping_age", "on")


def _whelping_age_in_words(at: Place) -> Message:
    return Message(
        "The mean age of whelping is {line} for each million 1+ seals {ago}, and at least "
        "{least:number}.",
        line=_line_in_words(at.value),
        ago=_ago(at.table.lag),
        least=at.table.least,
    )


def _pregnancy_in_words(at: Place) -> Message:
    return Message(
        "The pregnancy rate is {line} for each million 2+ seals {ago}, and at most {most:number}.",
        line=_line_in_words(at.value),
        ago=_ago(at.table.lag),
        most=at.table.most,
    )


def _pup_mortality_in_words(at: Place) -> Message:
    return Message(
        "Pup mortality is {line} for each million pups that escape the hunt, within "
        "{least:number} to {most:number}.",
        line=_line_in_words(at.value),
        least=at.table.least,
        most=at.table.most,
    )


def _line_in_words(line: Line) -> Message:
    values = {"intercept": line[0], "step": abs(line[1]) * 1e6}
    if line[1] < 0:
        return Message("{intercept:number} less {step:number}", **values)
    return Message("{intercept:number} plus {step:number}", **values)


def _ago(lag: int) -> Message:
    recent = {0: Message("in the same year"), 1: Message("the year before")}
    return recent.get(lag, Message("{lag} years before", lag=lag))


@attrs.frozen(kw_only=True)
class WhelpingAgeCurve:
    """The mean age of whelping (MAW), and the ogive that it shifts."""

    line: Line = setting(
        "Its intercept, and its rise for each 1+ seal.",
        (3.875, 9.126e-7),
        read=_AGE_RESPONDS,
        assumed=_whelping_age_in_words,
    )
    lag: Lag = setting(
        "It answers to the 1+ total of this many years before.", 5, read=_AGE_RESPONDS
    )
    least: MeanAge = setting("It never falls below this.", 4.5, read=_AGE_RESPONDS)
    reference: MeanAge = setting(
        "Its value with the feedback off.",
        4.5,
        read=unless_given("..mature_rates") | when("..whelping_age", "off"),
    )
    ogive: Line = setting(
        "The share of females that are mature is the sine of an angle: its degrees at the mean "
        "age, and its rise for each year of age.",
        (31.34, 19.91),
    )


@attrs.frozen(kw_only=True)
class PregnancyCurve:
    """The pregnancy rate of mature females."""

    line: Line = setting(
        "Its intercept, and its change for each 2+ seal.",
        (1.02297, -7.3734e-8),
        read=when("..pregnancy", "on"),
        assumed=_pregnancy_in_words,
    )
    steep_line: Line = setting(
        "The same, in the steep variant.",
        (1.05, -9e-8),
        read=when("..pregnancy", "steep"),
        assumed=_pregnancy_in_words,
    )
    lag: Lag = setting("It answers to the 2+ total of this many years before.", 1)
    most: Share = setting("It never rises above this.", 0.98)
    reference: Annotated[float, Between(0.01, 1)] = setting(
        "The value at which the scenario's own rates are left as they are.", 0.92
    )


@attrs.frozen(kw_only=True)
class PupMortalityCurve:
    """The natural mortality of the pups that escape the ice and the hunt."""

    line: Line = setting(
        "Its intercept, and its rise for each such pup.",
        (-0.3507, 2.35e-6),
        read=when("..pup_mortality", "on"),
        assumed=_pup_mortality_in_words,
    )
    steep_line: Line = setting(
        "The same, in the steep variant.",
        (-0.764, 3.925e-6),
        read=when("..pup_mortality", "steep"),
        assumed=_pup_mortality_in_words,
    )
    least: Hazard = setting("It never falls below this.", 0.03)
    most: Hazard = setting("It never rises above this.", 0.5)

    def __attrs_post_init__(self) -> None:
        if self.least > self.most:
            raise InputError("least is above most. Make least the smaller.")


@attrs.frozen(kw_only=True)
class FeedbackSettings:
    """Density dependence. Each feedback is switched on its own."""

    whelping_age: Switch = setting(
        "Whether females whelp later when seals are many. It scales each age's pregnancy rate.",
        "off",
    )
    pregnancy: Strength = setting(
        "Whether fewer females whelp when seals are many. It scales every pregnancy rate.", "off"
    )
    pup_mortality: Strength = setting(
        "Whether more pups die when many escape the hunt. It replaces mortality.pup_multiplier.",
        "off",
    )
    mature_rates: bool = setting(
        "Whether the scenario's pregnancy rates are those of mature females alone, to be "
        "multiplied by the whelping ogive.",
        False,
    )
    birth_factor: Factor = setting(
        "Multiplies the pups born, to stand for mothers older than the top age.",
        1.0,
        assumed=N_("Births are multiplied by {value:number}, for mothers past the top age."),
        neutral=1,
    )
    whelping_age_curve: WhelpingAgeCurve = setting(
        "The age of whelping.",
        factory=WhelpingAgeCurve,
        read=when(".whelping_age", "on") | when_given(".mature_rates"),
    )
    pregnancy_curve: PregnancyCurve = setting(
        "The pregnancy rate.", factory=PregnancyCurve, read=when(".pregnancy", "on", "steep")
    )
    pup_mortality_curve: PupMortalityCurve = setting(
        "Pup mortality.", factory=PupMortalityCurve, read=when(".pup_mortality", "on", "steep")
    )

    def switched(self, switches: Mapping[str, Any]) -> Self:
        """The same curves, with these feedbacks off, on or steep."""
        return attrs.evolve(self, **switches)
