"""The report of an integrated fit's checks, with the sections on its shortened fits."""

from functools import partial

import pandas as pd
from matplotlib.figure import Figure

from seal_des.assessment.integrated.forecasts import IntegratedDiagnosis
from seal_des.language import _, listed, number, percentage, seals
from seal_des.report.assumptions import assumptions
from seal_des.report.cautions import few_replicates, fit_warnings
from seal_des.report.content import Chart, Report, Section, describe
from seal_des.report.pages.history.figures import draw_surveys
from seal_des.report.pages.integrated.check_sections import (
    ages_sections,
    profile_section,
    runs_section,
    starts_section,
)
from seal_des.report.pages.integrated.verdicts import findings, verdict_table
from seal_des.report.style import COLOURS, band, count_seals, count_years, panels
from seal_des.report.words import from_to, model_name


@describe.register
def _report(diagnosis: IntegratedDiagnosis) -> Report:
    scenario, checks, rows = diagnosis.scenario, diagnosis.checks, diagnosis.forecasts
    warnings = [
        *fit_warnings(scenario, diagnosis.at_means, diagnosis.fit),
        *few_replicates(scenario),
    ]
    if failed := diagnosis.retrospective.query("not converged")["until"].tolist():
        warnings.append(
            _("With the data to {failed} alone, the fit did not converge.", failed=listed(failed))
        )
    return Report(
        title=_("Checks of the fit: {name}", name=scenario.name),
        scenario=scenario,
        command="diagnose",
        findings=findings(diagnosis, warned=bool(warnings)),
        details=[
            _(
                "The forecasts' log scores sum to {score}; higher is better.",
                score=number(rows["score"].sum(), 1),
            ),
            _("These are checks of {model}.", model=model_name(scenario)),
        ],
        warnings=warnings,
        sections=[
            profile_section(checks.profile, scenario.modelled_years[-1]),
            starts_section(checks.starts),
            runs_section(checks.runs),
            *ages_sections(checks.ages),
            _forecasts(diagnosis),
            _retrospective(diagnosis),
            assumptions(scenario),
        ],
        tables={
            "forecasts": rows,
            "retrospective": diagnosis.retrospective,
            "retrospective_trajectories": diagnosis.trajectories,
            "checks": verdict_table(diagnosis),
            "starts": checks.starts.table,
            "runs": checks.runs.table,
            "yearly_residuals": checks.runs.residuals,
            "age_tests": checks.ages.table,
            "age_residuals": checks.ages.residuals,
            "naive_forecasts": checks.skill.table,
            "total_profile": checks.profile.table,
        },
    )


def _forecasts(diagnosis: IntegratedDiagnosis) -> Section:
    rows = diagnosis.forecasts
    text = _(
        "Each survey is forecast from the surveys and samples up to an earlier year. Later "
        "catches and covariates are taken as known, so a true forecast is harder. The score is "
        "the log of the forecast's density at the survey, the survey's error included, with pups "
        "in millions."
    )
    shown = {
        _("Data to"): rows["until"],
        _("Survey"): rows["year"],
        _("Counted"): rows["estimate"].map(seals),
        _("Forecast"): rows["forecast"].map(seals),
        _("95% interval"): rows["q025"].map(seals).combine(rows["q975"].map(seals), from_to),
        _("Last survey"): diagnosis.checks.skill.table["naive"].map(seals),
        _("Score"): rows["score"].map(partial(number, places=1, signed=True)),
    }
    caption = _(
        "Left: the full fit with its 95% interval, and each shortened fit, which is dotted after "
        "its last data. Right: each forecast with its 95% interval, beside its survey."
    )
    chart = Chart("forecasts", caption, partial(_figure, diagnosis))
    return Section(_("Forecasts"), [text], [chart], [pd.DataFrame(shown)])


def _retrospective(diagnosis: IntegratedDiagnosis) -> Section:
    rows = diagnosis.retrospective
    text = _(
        "If each new year of data moves the answer the same way, the model is missing something."
    )
    shown = {
        _("Data to"): rows["until"],
        _("Total in that year"): rows["total"].map(seals),
        _("Against the full fit"): rows["difference"].map(
            partial(percentage, places=1, signed=True)
        ),
        _("Total in {last}", last=diagnosis.scenario.modelled_years[-1]): rows["final_total"].map(
            seals
        ),
    }
    return Section(_("Retrospective"), [text], tables=[pd.DataFrame(shown)])


def _figure(diagnosis: IntegratedDiagnosis) -> Figure:
    figure, (totals, pups) = panels(2)
    fits = diagnosis.trajectories.query("quantity == 'total'").groupby("until", sort=False)
    for index, (until, rows) in enumerate(fits):
        if not index:
            band(totals, rows, _("All data"))
            continue
        line, colour = rows.set_index("year")["mean"], COLOURS[index % len(COLOURS)]
        totals.plot(line[line.index <= until], color=colour, label=_("To {until}", until=until))
        totals.plot(line[line.index >= until], ":", color=colour)
    totals.set(title=_("All seals"), ylim=(0, None))
    totals.legend(loc="upper left")
    rows = diagnosis.forecasts
    count_seals(pups.yaxis)
    count_years(pups.xaxis)
    errors = [(rows["forecast"] - rows["q025"]).abs(), (rows["q975"] - rows["forecast"]).abs()]
    pups.errorbar(rows["year"] + 0.4, rows["forecast"], errors, fmt="s", label=_("Forecasts"))
    draw_surveys(pups, rows)
    pups.set(title=_("Pups born"), ylim=(0, None))
    pups.legend(loc="lower left")
    return figure
