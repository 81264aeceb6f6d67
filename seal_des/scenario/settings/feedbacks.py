"""Settings for density dependence. The defaults are those of Lett, Mohn and Gray (1978)."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

import attrs

from seal_des.errors import InputError
from seal_des.scenario.settings.biology import Hazard
from seal_des.scenario.settings.fields import Between, Factor, Share, setting

MEMORY = 20
"""The years of past totals that a feedback can look back on."""

Switch = Literal["off", "on"]
Strength = Literal["off", "on", "steep"]
Lag = Annotated[int, Between(0, MEMORY)]
MeanAge = Annotated[float, Between(1, 100)]
Line = tuple[float, float]


@attrs.frozen(kw_only=True)
class WhelpingAgeCurve:
    """The mean age of whelping (MAW), and the ogive that it shifts."""

    line: Line = setting("Its intercept, and its rise for each 1+ seal.", (3.875, 9.126e-7))
    lag: Lag = setting("It answers to the 1+ total of this many years before.", 5)
    least: MeanAge = setting("It never falls below this.", 4.5)
    reference: MeanAge = setting("Its value with the feedback off.", 4.5)
    ogive: Line = setting(
        "The share of females that are mature is the sine of an angle: its degrees at the mean "
        "age, and its rise for each year of age.",
        (31.34, 19.91),
    )


@attrs.frozen(kw_only=True)
class PregnancyCurve:
    """The pregnancy rate of mature females."""

    line: Line = setting("Its intercept, and its change for each 2+ seal.", (1.02297, -7.3734e-8))
    steep_line: Line = setting("The same, in the steep variant.", (1.05, -9e-8))
    lag: Lag = setting("It answers to the 2+ total of this many years before.", 1)
    most: Share = setting("It never rises above this.", 0.98)
    reference: Annotated[float, Between(0.01, 1)] = setting(
        "The value at which the scenario's own rates are left as they are.", 0.92
    )


@attrs.frozen(kw_only=True)
class PupMortalityCurve:
    """The natural mortality of the pups that escape the ice and the hunt."""

    line: Line = setting("Its intercept, and its rise for each such pup.", (-0.3507, 2.35e-6))
    steep_line: Line = setting("The same, in the steep variant.", (-0.764, 3.925e-6))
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
        "Multiplies the pups born, to stand for mothers older than the top age.", 1.0
    )
    whelping_age_curve: WhelpingAgeCurve = setting("The age of whelping.", factory=WhelpingAgeCurve)
    pregnancy_curve: PregnancyCurve = setting("The pregnancy rate.", factory=PregnancyCurve)
    pup_mortality_curve: PupMortalityCurve = setting("Pup mortality.", factory=PupMortalityCurve)

    def switched(self, switches: Mapping[str, Any]) -> Self:
        """The same curves, with these feedbacks off, on or steep."""
        return attrs.evolve(self, **switches)
