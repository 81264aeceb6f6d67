"""What a reader must be told about a fit before trusting anything built on it."""

from collections.abc import Iterable, Iterator
from functools import partial

import pandas as pd

from seal_des.assessment.kinds import Goodness, kind_of
from seal_des.engines.record import Shortfall
from seal_des.engines.result import Fit
from seal_des.language import _, listed, number, percent, translated
from seal_des.scenario.document import dotted
from seal_des.scenario.model import Scenario

FOR_AN_INTERVAL = 40  # With fewer replicates, none is expected in each 2.5% tail.
FEW_REPLICATES = 100
MUCH_SHORTFALL = 0.01  # From this share of the intended catch on, a shortfall is a warning.


def fit_warnings(scenario: Scenario, at_means: Fit, fit: Fit) -> list[str]:
    """What the fit has to say of itself, in the language in use."""
    return [translated(notice) for notice in kind_of(scenario).notices(at_means, fit)]


def few_replicates(scenario: Scenario) -> list[str]:
    """A warning for pages that give chances."""
    if scenario.deterministic:
        return [
            _("Every input is at its mean, so no risk is shown: each chance is all or nothing.")
        ]
    if scenario.replicates < FEW_REPLICATES:
        return [
            _(
                "With fewer than {few_replicates} replicates, the chances and L20 are only rough.",
                few_replicates=FEW_REPLICATES,
            )
        ]
    return []


def causes_of_shortfall(shortfalls: Iterable[Shortfall]) -> str:
    """Why part of the catch was not taken: each cause of a tenth of it or more, in any run."""
    shortfalls = [each for each in shortfalls if each.seals]
    reasons = {
        "closed": _(
            "Seasons were closed, or ended with the ice. To let other regions land what is left, "
            "give the plan or the fleet transfer = true."
        ),
        "capacity": _("The fleets lacked the days to land it at their daily capacity."),
        "absent": _("The seals were not there to be taken, where and when the fleets hunt."),
    }
    return " ".join(
        text
        for why, text in reasons.items()
        if any(getattr(each, why) >= 0.1 * each.seals for each in shortfalls)
    )


def lapsed_periods(scenario: Scenario) -> Iterator[str]:
    """A warning for each run of years whose settings end just as the projections begin."""
    last = scenario.modelled_years[-1]
    for name, period in scenario.periods.items():
        end = last if period.covers(last) else last - 1
        if period.covers(end) and period.covers(end - 1) and not period.covers(end + 1):
            yield (
                _(
                    "The period {name} ends in {end}, so the projections go back to the usual "
                    "{keys}. If the change lasts, give the period no last year.",
                    name=name,
                    end=end,
                    keys=listed(dotted(period.set)),
                )
            )


def goodness_of_fit(goodness: Goodness) -> str:
    text = _(
        "The weighted sum of squares is {squares} for {surveys} surveys.",
        squares=number(goodness.squares, 2),
        surveys=goodness.surveys,
    )
    if goodness.freedom <= 0:
        return text
    worse = percent(max(goodness.p_value, 1e-9))
    expected = _(
        "If the model were right, survey error alone would give about {freedom}, and a worse fit "
        "than this {worse} of the time.",
        freedom=goodness.freedom,
        worse=worse,
    )
    return f"{text} {expected}"


def residual_table(residuals: pd.DataFrame) -> pd.DataFrame:
    """Each survey beside the model, for a page."""
    return pd.DataFrame(
        {
            _("Year"): residuals["year"],
            _("Survey"): residuals["estimate"].map(number),
            _("Standard error"): residuals["se"].map(number),
            _("Model"): residuals["fitted"].map(number),
            _("Residual"): residuals["residual"].map(partial(number, places=2, signed=True)),
        }
    )


def with_bands(caption: str, scenario: Scenario) -> str:
    """A figure's caption. A single run has no bands to explain."""
    if scenario.replicate_count == 1:
        return caption
    return " ".join([caption, _("Bands are 95% intervals.")])
