"""The rates of birth and natural death that apply in a year, feedbacks included."""

from collections.abc import Mapping
from typing import Self

import attrs
import numpy as np
from scipy.special import expit, logit

from seal_des.arrays import Floats, spread
from seal_des.conditions.covariates import values_in
from seal_des.conditions.feedbacks import Feedback, Past, feedbacks_of, replaced_rates
from seal_des.conditions.parameters import Parameters
from seal_des.conditions.year import Conditions
from seal_des.errors import InputError, explaining_plain_if
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.parameters import DENSITIES

Values = Mapping[str, Floats]
"""The parameters as they stand in one year, each by replicate."""

_CHOICE = "np.where(past.one_plus() > 4e6, 0.9 * rates, rates)"


@attrs.frozen(eq=False)
class VitalRates:
    """One year's rates.

    With a feedback on pup mortality, pups meet no natural mortality until their escapement is
    counted, and the whole of the year's after it.
    """

    pregnancy: Floats
    """Pups per female, shaped (age from 0, replicate). The last row holds for older females."""
    hazards: Floats
    """Natural mortality, with a row for each age from 0. If it does not change with age, there are
    only three rows: pups, 1+ seals, and the oldest class."""
    conditions: Conditions
    values: Values
    pup_feedbacks: tuple[Feedback, ...]
    expected_pup_mortality: Floats
    basis: object
    """All that the hazards depend on. If it is as it was last year, their array is used again."""

    @classmethod
    def of(
        cls, conditions: Conditions, parameters: Parameters, past: Past, last_year: Self | None
    ) -> Self:
        settings, shift = conditions.settings, conditions.mortality_shift
        values = values_in(conditions, parameters)
        feedbacks = feedbacks_of(settings)
        pregnancy = _pregnancy(conditions, values, past)
        if feedbacks:
            pregnancy = _with_feedbacks(pregnancy, feedbacks, past, settings, len(parameters))
        pregnancy = spread(pregnancy, len(pregnancy), len(parameters))
        on_pups = tuple(f for f in feedbacks if type(f).pup_mortality is not Feedback.pup_mortality)
        basis = (parameters, settings.mortality, bool(on_pups), shift.tobytes())
        varies = values is not parameters.named or "pup_mortality_density" in values
        if last_year and last_year.basis == basis and not varies:
            hazards, expected = last_year.hazards, last_year.expected_pup_mortality
        else:
            expected = pup_hazard(settings, values, past)
            pups = np.maximum(expected * settings.mortality.pup_factor + shift[0], 0.0)
            older = np.maximum(one_plus_hazards(settings, values) + shift[1], 0.0)
            hazards = np.vstack([pups * (not on_pups), older])
        return cls(pregnancy, hazards, conditions, values, on_pups, expected, basis)

    def pup_mortality(self, escapement: Floats) -> Floats:
        """The year's natural mortality of pups, as the feedbacks set it."""
        mortality = self.expected_pup_mortality.copy()
        for feedback in self.pup_feedbacks:
            with explaining_plain_if(type(feedback).__name__, _CHOICE):
                mortality = feedback.pup_mortality(mortality, escapement)
        mortality = mortality * self.conditions.settings.mortality.pup_factor
        return np.asarray(np.maximum(mortality + self.conditions.mortality_shift[0], 0.0))


def pup_hazard(settings: Scenario, values: Values, past: Past) -> Floats:
    """The pups' natural mortality, before ``mortality.pup_factor`` and the year's random shift."""
    use = settings.mortality
    if "pup_mortality" in values:
        hazard = use.factor * values["pup_mortality"]
    else:
        hazard = values.get("pup_multiplier", use.pup_multiplier) * (
            use.factor * values["mortality"]
        )
    change = _change("pup_mortality", 1.0, settings, values, past)
    return hazard if change is None else hazard * np.exp(change)


def one_plus_hazards(settings: Scenario, values: Values) -> Floats:
    """A row for each age from 1, or only two: for the younger ages and for the oldest class."""
    use = settings.mortality
    hazard = use.factor * values["mortality"]
    if "mortality_effect" in values:
        hazard = hazard * np.exp(values["mortality_effect"])
    if "mortality_youth" not in values and "mortality_old_age" not in values:
        return np.stack([hazard, hazard * use.top_age_multiplier])
    ages, (adult, old) = np.arange(1, settings.population.top_age + 1)[:, None], use.prime_ages
    youth, old_age = np.maximum(adult - ages, 0) / max(adult - 1, 1), np.maximum(ages - old, 0) / 10
    hazards = hazard * np.exp(
        youth * values.get("mortality_youth", 0.0)
        + old_age**2 * values.get("mortality_old_age", 0.0)
    )
    hazards[-1] *= use.top_age_multiplier
    return hazards


def pregnancy_logits(settings: Scenario, values: Values) -> Floats:
    """The pregnancy curve in a usual year, shaped (age from 0 to the adult age, replicate)."""
    curve = settings.pregnancy.curve
    assert curve
    ages = np.arange(curve.adult + 1)[:, None]
    youth = (curve.adult - ages) ** 2 * values.get("pregnancy_youth", 0.0)
    return np.where(ages >= curve.youngest, logit(values["pregnancy"]) - youth, -np.inf)


def _pregnancy(conditions: Conditions, values: Values, past: Past) -> Floats:
    settings, rates = conditions.settings, conditions.pregnancy
    change = _change("pregnancy", -1.0, settings, values, past)
    factor = conditions.pregnancy_factor
    if settings.pregnancy.curve:
        logits = pregnancy_logits(settings, values)
        rates = expit(logits if change is None else logits + change)
        factor *= settings.pregnancy.factor
    elif change is not None:
        rates = expit(logit(rates) + change)
    if factor != 1:
        rates = np.minimum(rates * factor, 1.0)
    live = settings.pregnancy.live_births
    return rates if live == 1 else rates * live


def _change(
    rate: str, sign: float, settings: Scenario, values: Values, past: Past
) -> Floats | None:
    """The year's effect on a rate plus that of density, or ``None`` if it has neither."""
    change = values.get(f"{rate}_effect")
    strength = values.get(DENSITIES[rate])
    if strength is not None and rate not in replaced_rates(settings):
        crowding = sign * strength * (past.one_plus() / settings.population.usual_size - 1)
        change = crowding if change is None else change + crowding
    return change


def _with_feedbacks(
    pregnancy: Floats,
    feedbacks: tuple[Feedback, ...],
    past: Past,
    settings: Scenario,
    replicates: int,
) -> Floats:
    ages = np.minimum(np.arange(settings.population.top_age + 1), len(pregnancy) - 1)
    pregnancy = spread(pregnancy[ages], len(ages), replicates)
    for feedback in feedbacks:
        with explaining_plain_if(type(feedback).__name__, _CHOICE):
            rates = np.maximum(feedback.pregnancy(pregnancy, past), 0.0)
        if rates.shape not in (pregnancy.shape, (len(ages), 1)):
            raise InputError(
                f"{type(feedback).__name__}.pregnancy gave the shape {rates.shape}. Return "
                f"that of the rates it is given, {pregnancy.shape}: ages by replicates."
            )
        pregnancy = spread(rates, len(ages), replicates)
    return pregnancy
