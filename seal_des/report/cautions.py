"""What a reader must be told about a fit before trusting anything built on it."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import pandas as pd

from seal_des.assessment.diagnostics import Goodness
from seal_des.engines.record import Shortfall
from seal_des.engines.result import Fit
from seal_des.language import _, listed, number, percent
from seal_des.report.words import plain
from seal_des.scenario.document import dotted
from seal_des.scenario.model import Scenario

FOR_AN_INTERVAL = 40  # With fewer replicates, none is expected in each 2.5% tail.
FEW_REPLICATES = 100
_MUCH_WORSE = 1.5  # With hundreds of observations, a slight excess of error is significant.
_SAMPLES = ("age samples", "pregnancy samples")
MUCH_SHORTFALL = 0.01  # From this share of the intended catch on, a shortfall is a warning.


def fits_poorly(scenario: Scenario, at_means: Fit) -> bool:
    """Whether the model is so far from its data that a headline must say so."""
    if scenario.integrated:
        return any(_missed(row) for row in _kinds_of_data(scenario))
    return bool(Goodness.of(scenario, at_means).poor)


def _kinds_of_data(scenario: Scenario) -> list[dict[Any, Any]]:
    saved = scenario.saved_fit
    return saved.summary.to_dict("records") if saved else []


def _missed(kind: dict[Any, Any]) -> bool:
    squares, count = kind["squares"], kind["observations"]
    return bool(Goodness(squares, count, count).poor and squares > _MUCH_WORSE * count)


def fit_warnings(scenario: Scenario, at_means: Fit, fit: Fit) -> list[str]:
    """Plain warnings of a poor fit, and of replicates that did not converge."""
    if scenario.integrated:
        return list(_integrated_warnings(scenario, at_means, fit))
    warnings, goodness = [], Goodness.of(scenario, at_means)
    if goodness.poor:
        warnings.append(
            _(
                "The model is a poor fit to the surveys. The weighted sum of squares is {squares} "
                "for {surveys} surveys, where about {freedom} is expected. Its numbers may be far "
                "from the truth, and their intervals too narrow. Do not rely on them, or on "
                "advice built on them.",
                squares=number(goodness.squares, 1),
                surveys=goodness.surveys,
                freedom=goodness.freedom,
            )
        )
    if goodness.surveys and not goodness.freedom:
        warnings.append(
            _("There are only as many surveys as fitted parameters, so the fit cannot be checked.")
        )
    if failed := int((~fit.converged).sum()):
        warnings.append(
            _(
                "The fit did not converge in {failed} of {count} replicates ({share}): it "
                "ended on a bound, or at no clear minimum. They are kept in every result.",
                failed=number(failed),
                count=number(len(fit.converged)),
                share=percent(failed / len(fit.converged)),
            )
        )
    return warnings


def _integrated_warnings(scenario: Scenario, mode: Fit, fit: Fit) -> Iterator[str]:
    kinds = _kinds_of_data(scenario)
    for row in kinds:
        if _missed(row):
            yield (
                _(
                    "The model is a poor fit to the {data}: chi-square is {squares} on {count} of "
                    "them. Its numbers may be far from the truth, and their intervals too narrow. "
                    "Do not rely on them, or on advice built on them.",
                    data=plain(row["data"]),
                    squares=number(row["squares"], 1),
                    count=number(row["observations"]),
                )
            )
    now = Goodness.of(scenario, mode)
    if scenario.fit.method == "held" and now.poor:
        yield (
            _(
                "With its parameters held, this run does not match the pup surveys: chi-square is "
                "{squares} on {surveys}.",
                squares=number(now.squares, 1),
                surveys=now.surveys,
            )
        )
    lacking = [plain(kind) for kind in _SAMPLES if kind not in {row["data"] for row in kinds}]
    if kinds and lacking:
        samples = lacking[0] if len(lacking) == 1 else _("age samples or pregnancy samples")
        yield _(
            "No {samples} are fitted, so the total rests on the priors and the given rates. A pup "
            "count cannot tell few seals from few births.",
            samples=samples,
        )
    if not mode.converged[0]:
        yield _(
            "The search for the most probable values did not converge. Do not rely on this fit."
        )
    if not scenario.deterministic and (failed := int((~fit.converged).sum())):
        yield (
            _(
                "{failed} of the {count} draws failed: they fit the data much worse than a draw "
                "should. They are kept in every result, and marked as not converged.",
                failed=number(failed),
                count=number(len(fit.converged)),
            )
        )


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
