"""Density dependence: rates that answer to the size of the population.

There is one rule for combining them. A fit's own density dependence acts first, and each feedback
is then given the rate so far. But a feedback that says which rate it ``acts_on`` and responds to
numbers takes the place of the fitted dependence of that rate. So crowding is not counted twice.

Equation numbers are those of Lett, Mohn and Gray (1978).
"""

import math
from collections.abc import Iterator
from typing import ClassVar

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints, columns
from seal_des.language import N_, Notice
from seal_des.scenario.changes import as_projected
from seal_des.scenario.model import AnnualAddition, Scenario
from seal_des.scenario.notices import gives_notices
from seal_des.scenario.settings.feedbacks import MEMORY as MEMORY
from seal_des.scenario.settings.feedbacks import (
    Line,
    PregnancyCurve,
    PupMortalityCurve,
    WhelpingAgeCurve,
)
from seal_des.scenario.settings.parameters import DENSITIES
from seal_des.scenario.walk import years_met


@attrs.frozen(eq=False)
class Past:
    """Totals at the start of this year and of earlier ones, by replicate.

    A lag of 0 is this year. Beyond the earliest year known, that year holds.
    """

    totals: tuple[Floats, ...] = ()
    """Latest last. Each is shaped (2, replicate): the 1+ total and the yearlings."""

    def one_plus(self, lag: int = 0) -> Floats:
        return np.asarray(self._at(lag)[0])

    def two_plus(self, lag: int = 0) -> Floats:
        return np.asarray(self._at(lag)[0] - self._at(lag)[1])

    def then(self, totals: Floats) -> "Past":
        return Past((*self.totals[-MEMORY:], totals))

    def select(self, replicates: Ints) -> "Past":
        return Past(tuple(columns(totals, replicates) for totals in self.totals))

    def _at(self, lag: int) -> Floats:
        if not 0 <= lag <= MEMORY:
            raise ValueError(f"A lag must be from 0 to {MEMORY} years.")
        return self.totals[max(len(self.totals) - 1 - lag, 0)]


class Feedback(AnnualAddition):
    """Density dependence. Override either method, and pass an instance to ``Scenario.add``."""

    acts_on: ClassVar[str | None] = None
    """``"pregnancy"`` or ``"pup_mortality"``, if it is to take the place of the density dependence
    that a fit estimated for that rate. With ``None`` it acts on top of the fitted one."""
    responds_to_numbers: bool = True
    """Whether it depends on how many seals there are. If not, it gives them no ceiling."""

    def pregnancy(self, rates: Floats, past: Past) -> Floats:
        """Pups per female this year, shaped like ``rates``: (age from 0, replicate)."""
        return rates

    def pup_mortality(self, mortality: Floats, escapement: Floats) -> Floats:
        """The pups' natural mortality for the year, given how many escaped the ice and the hunt."""
        return mortality


@attrs.frozen
class WhelpingAge(Feedback):
    """Equations 12 and 13: the ogive of maturity shifts with the 1+ total of some years before.

    Rates of mature females are multiplied by the ogive. Rates of all females already hold one,
    so they are scaled by the shifted ogive over the unshifted.
    """

    curve: WhelpingAgeCurve
    responds_to_numbers: bool
    mature_rates: bool
    acts_on = "pregnancy"

    def pregnancy(self, rates: Floats, past: Past) -> Floats:
        curve, ages = self.curve, np.arange(len(rates), dtype=float)[:, None]
        mature = usual = self._ogive(ages - curve.reference)
        if self.responds_to_numbers:
            mean_age = np.maximum(_along(curve.line, past.one_plus(curve.lag)), curve.least)
            mature = self._ogive(ages - mean_age)
        if self.mature_rates:
            return rates * mature
        scale = np.divide(mature, usual, out=np.ones_like(mature), where=usual > 0)
        return np.minimum(rates * scale, 1.0)

    def _ogive(self, years_past_mean: Floats) -> Floats:
        return np.sin(np.radians(np.clip(_along(self.curve.ogive, years_past_mean), 0.0, 90.0)))


@attrs.frozen
class PregnancyRate(Feedback):
    """Equation 8: the rate falls with the 2+ total of the year in which the females conceived."""

    curve: PregnancyCurve
    steep: bool
    acts_on = "pregnancy"

    def pregnancy(self, rates: Floats, past: Past) -> Floats:
        curve = self.curve
        rate = _along(curve.steep_line if self.steep else curve.line, past.two_plus(curve.lag))
        return np.minimum(rates * (np.clip(rate, 0.0, curve.most) / curve.reference), 1.0)


@attrs.frozen
class OlderMothers(Feedback):
    """The factor of equation 14, for the pups of females that have left the oldest class."""

    factor: float
    acts_on = "pregnancy"
    responds_to_numbers = False

    def pregnancy(self, rates: Floats, past: Past) -> Floats:
        return rates * self.factor


@attrs.frozen
class PupMortality(Feedback):
    """Equation 15: mortality rises with escapement. ``factor`` is the year's, for every age."""

    curve: PupMortalityCurve
    steep: bool
    factor: float
    acts_on = "pup_mortality"

    def pup_mortality(self, mortality: Floats, escapement: Floats) -> Floats:
        curve = self.curve
        hazard = _along(curve.steep_line if self.steep else curve.line, escapement)
        return self.factor * np.clip(hazard, curve.least, curve.most)


def feedbacks_of(settings: Scenario) -> tuple[Feedback, ...]:
    """The feedbacks at work in a year, in the order in which they act: the user's own last."""
    use = settings.feedbacks
    chosen: list[Feedback] = []
    if use.pregnancy != "off":
        chosen.append(PregnancyRate(use.pregnancy_curve, use.pregnancy == "steep"))
    if (responds := use.whelping_age == "on") or use.mature_rates:
        chosen.append(WhelpingAge(use.whelping_age_curve, responds, use.mature_rates))
    if use.birth_factor != 1:
        chosen.append(OlderMothers(use.birth_factor))
    if use.pup_mortality != "off":
        steep = use.pup_mortality == "steep"
        chosen.append(PupMortality(use.pup_mortality_curve, steep, settings.mortality.factor))
    return (*chosen, *own_feedbacks(settings))


def replaced_rates(settings: Scenario) -> set[str | None]:
    """The rates whose fitted density dependence gives way to a feedback."""
    return {each.acts_on for each in feedbacks_of(settings) if each.responds_to_numbers}


def fits_density(scenario: Scenario) -> bool:
    """Whether the fit estimates how crowding acts on births or deaths, and so estimates K."""
    return not scenario.estimated.keys().isdisjoint(DENSITIES.values())


def is_density_dependent(settings: Scenario) -> bool:
    """Whether anything in a year slows the population's growth as it gets larger."""
    return fits_density(settings) or bool(replaced_rates(settings))


@gives_notices
def _replacements(scenario: Scenario) -> Iterator[Notice]:
    sentences = {
        "pregnancy": N_(
            "A feedback on pregnancy takes the place of the density dependence that the fit "
            "estimated for it. The two are never applied together."
        ),
        "pup_mortality": N_(
            "A feedback on pup mortality takes the place of the density dependence that the fit "
            "estimated for it. That of Lett, Mohn and Gray sets the whole rate, so the fitted "
            "level and year effects go too, and the total can be far from the fit's."
        ),
    }
    later = scenario.projection.set
    ahead = as_projected(scenario) if later and fits_density(scenario) else scenario
    years = set(map(ahead.in_year, years_met(ahead, "project")))
    for rate, parameter in DENSITIES.items():
        if parameter in scenario.estimated and any(rate in replaced_rates(each) for each in years):
            yield Notice("warning", sentences[rate])


def own_feedbacks(scenario: Scenario) -> tuple[Feedback, ...]:
    """Those of a user's additions that need no calendar, so that either engine can run them."""
    return tuple(own for own in scenario.additions if isinstance(own, Feedback))


def youngest_mother(settings: Scenario) -> int:
    """The youngest age that can whelp, whatever is drawn and however the feedbacks answer."""
    use, table, curve = (
        settings.pregnancy,
        settings.data.pregnancy,
        settings.feedbacks.whelping_age_curve,
    )
    if use.curve:
        return use.curve.youngest
    youngest = (
        int(table.ages[0])
        if table and not use.rates
        else 1 + int(np.argmax(np.array(use.rates) > 0))
    )
    intercept, slope = curve.ogive
    if settings.feedbacks.mature_rates and slope > 0:
        earliest = min(curve.least, curve.reference) - intercept / slope
        return max(youngest + use.lag, math.floor(earliest) + 1)
    return youngest + use.lag


def _along(line: Line, values: Floats) -> Floats:
    intercept, slope = line
    return intercept + slope * values
