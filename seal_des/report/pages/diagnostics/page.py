"""The report of the checks on a fit."""

import math
from collections.abc import Callable
from functools import partial

import pandas as pd

from seal_des.assessment.diagnostics import Diagnosis
from seal_des.assessment.kinds import Goodness
from seal_des.language import _, listed, number, percent, percentage, seals
from seal_des.report.assumptions import assumptions
from seal_des.report.cautions import fit_warnings, goodness_of_fit, residual_table
from seal_des.report.content import Chart, Report, Section, describe
from seal_des.report.pages.diagnostics import figures
from seal_des.report.words import model_name, with_range


@describe.register
def _report(diagnosis: Diagnosis) -> Report:
    scenario, goodness = diagnosis.scenario, diagnosis.goodness
    profiles, peels = diagnosis.profiles, diagnosis.retrospective
    warnings = fit_warnings(scenario, diagnosis.fit, diagnosis.fit)
    if failed := peels.fits.query("dropped > 0 and not converged")["last_survey"].tolist():
        warnings.append(
            _(
                "With the surveys to {failed} alone, the fit ended on a bound or at no clear "
                "minimum, or its population later died out. It is kept in the retrospective.",
                failed=listed(failed),
            )
        )
    overall = {
        "objective": goodness.squares,
        "surveys": goodness.surveys,
        "degrees_of_freedom": goodness.freedom,
        "p_value": goodness.p_value,
        "mohns_rho": peels.mohns_rho,
    }
    return Report(
        title=_("Checks of the fit: {name}", name=scenario.name),
        scenario=scenario,
        command="diagnose",
        findings=[_answer(goodness), *_hindsight(diagnosis)],
        details=[
            goodness_of_fit(goodness),
            _intervals(diagnosis),
            _(
                "These are checks of {model}, with every input at its mean.",
                model=model_name(scenario),
            ),
        ],
        warnings=warnings,
        sections=[
            _goodness(diagnosis),
            _profiles(diagnosis),
            *([_retrospective(diagnosis), _forecasts(diagnosis)] if len(peels.forecasts) else []),
            assumptions(scenario),
        ],
        tables={
            "goodness": pd.DataFrame([overall]),
            "residuals": diagnosis.residuals,
            "surface": profiles.surface,
            "profiles": profiles.curves,
            "intervals": profiles.intervals,
            "retrospective": peels.fits,
            "retrospective_trajectories": peels.trajectories,
            "forecasts": peels.forecasts,
        },
    )


def _answer(goodness: Goodness) -> str:
    count = goodness.surveys
    if goodness.freedom <= 0:
        return _("There are too few pup surveys to tell whether the model fits them.")
    if goodness.poor:
        return _(
            "The model misses the {count} pup surveys by more than their errors can explain.",
            count=count,
        )
    return _(
        "The model matches the {count} pup surveys as closely as their errors allow.", count=count
    )


def hindsight(rho: float) -> str:
    """What Mohn's rho says."""
    share = percent(abs(rho))
    if rho > 0:
        return _(
            "Without the later data, the total at the time is on average {share} above the full "
            "fit's (Mohn's rho {rho}).",
            share=share,
            rho=number(rho, 2, signed=True),
        )
    return _(
        "Without the later data, the total at the time is on average {share} below the full fit's "
        "(Mohn's rho {rho}).",
        share=share,
        rho=number(rho, 2, signed=True),
    )


def _intervals(diagnosis: Diagnosis) -> str:
    parts = []
    for name, *values in diagnosis.profiles.intervals.itertuples(index=False):
        what, show = _shown(name, diagnosis.scenario.years.first)
        best, lower, upper = (_("no bound found") if math.isnan(v) else show(v) for v in values)
        parts.append(f"{what} {with_range(best, lower, upper)}")
    return _(
        "Best values, with 95% intervals from survey error alone: {parts}.", parts="; ".join(parts)
    )


def _shown(parameter: str, first_year: int) -> tuple[str, Callable[[float], str]]:
    if parameter == "mortality":
        return _("natural mortality"), partial(number, places=4)
    return _("1+ seals in {first_year}", first_year=first_year), seals


def _hindsight(diagnosis: Diagnosis) -> list[str]:
    peels = diagnosis.retrospective
    if not len(peels.forecasts):
        return [_("There are too few surveys to drop any, so there is no retrospective.")]
    errors = peels.next_surveys
    misses = errors["relative_error"].abs()
    worst = errors.iloc[int(misses.argmax())]
    return [
        hindsight(peels.mohns_rho),
        _(
            "A forecast of the next survey misses it by {misses} on average, and at worst by "
            "{relative_error}, in {year}.",
            misses=percent(misses.mean()),
            relative_error=percentage(worst["relative_error"], signed=True),
            year=int(worst["year"]),
        ),
    ]


def _goodness(diagnosis: Diagnosis) -> Section:
    text = _(
        "Each survey's difference from the model is divided by its standard error, squared and "
        "summed. If the model is right, the sum is near the number of surveys less the number of "
        "fitted parameters."
    )
    caption = _("Most surveys should lie in the shaded band, with no run on one side.")
    chart = Chart("goodness", caption, partial(figures.goodness, diagnosis))
    return Section(_("Goodness of fit"), [text], [chart], [residual_table(diagnosis.residuals)])


def _profiles(diagnosis: Diagnosis) -> Section:
    text = _(
        "A profile holds one parameter at each value and refits any other. Its interval takes the "
        "model as right and the pregnancy rates as known, so it is too narrow if the fit is poor."
    )
    caption = _("Values below the dashed line are within the 95% interval.")
    charts = [Chart("profiles", caption, partial(figures.profiles, diagnosis))]
    if diagnosis.profiles.surface["mortality"].nunique() > 1:
        caption = _(
            "The sum of squares around the best fit (the dot). A larger start with a higher "
            "mortality fits nearly as well. The two darkest bands are the joint 95% region."
        )
        charts.insert(0, Chart("surface", caption, partial(figures.surface, diagnosis)))
    return Section(_("Surface and profiles"), [text], charts)


def _retrospective(diagnosis: Diagnosis) -> Section:
    fits = diagnosis.retrospective.fits
    text = _(
        "The last surveys are dropped in turn, and the model is fitted to the rest. If each new "
        "survey moves the answer the same way, the model is missing something."
    )
    caption = _("Each fit is solid as far as its last survey (a diamond), and dotted after it.")
    shown = {
        _("Surveys to"): fits["last_survey"],
        _("Mortality"): fits["mortality"].map(partial(number, places=4)),
        _("Total in that year"): fits["total"].map(seals),
        _("Against the full fit"): fits["difference"].map(
            partial(percentage, places=1, signed=True)
        ),
        _("Total in {last}", last=diagnosis.scenario.modelled_years[-1]): fits["final_total"].map(
            seals
        ),
    }
    chart = Chart("retrospective", caption, partial(figures.retrospective, diagnosis))
    return Section(_("Retrospective"), [text], [chart], [pd.DataFrame(shown)])


def _forecasts(diagnosis: Diagnosis) -> Section:
    errors = diagnosis.retrospective.next_surveys
    text = _(
        "Each dropped survey is forecast from the surveys before it. The removals, ice and "
        "pregnancy rates of the years between are taken as known, so a true forecast is harder."
    )
    shown = {
        _("Year"): errors["year"],
        _("From surveys to"): errors["last_survey"],
        _("Survey"): errors["estimate"].map(seals),
        _("Forecast"): errors["forecast"].map(seals),
        _("Error"): errors["relative_error"].map(partial(percentage, signed=True)),
        _("In the survey's standard errors"): errors["standard_errors"].map(
            partial(number, places=1, signed=True)
        ),
    }
    return Section(_("Forecast errors"), [text], tables=[pd.DataFrame(shown)])
