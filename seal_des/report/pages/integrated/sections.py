"""The parts of a run's report that show an integrated fit."""

from functools import partial

import pandas as pd

from seal_des.assessment.kinds.integrated import SavedIntegratedFit
from seal_des.engines.estimates import NOT_INFORMED, parameter_meanings
from seal_des.engines.result import Result
from seal_des.language import (
    _,
    listed,
    ngettext,
    number,
    percentage,
    plain,
    seals,
    significant,
    translated,
)
from seal_des.report.cautions import residual_table
from seal_des.report.content import Chart, Section
from seal_des.report.pages.history import sections as history
from seal_des.report.pages.integrated import alternatives, figures, ice
from seal_des.report.words import capital, model_name, parameter_name, with_range


@history.of_fit.register
def _sections(kind: SavedIntegratedFit, result: Result) -> tuple[list[Section], list[Section]]:
    later = [responses(result), data_sets(result), parameters(result)]
    early = [*alternatives.section(result), *beside_others(result), *ice.section(result)]
    return [*early, deaths(result)], later


@history.method.register
def _method(kind: SavedIntegratedFit, result: Result) -> str:
    scenario = result.scenario
    model, count = model_name(scenario), scenario.replicates
    if scenario.deterministic:
        text = [_("This is {model}, at its most probable values.", model=model)]
    else:
        text = [
            ngettext(
                "This is {model}, with {count} draw.",
                "This is {model}, with {count} draws.",
                count,
                model=model,
                count=number(count),
            )
        ]
    if not kind.can_refit:
        text.append(_("The parameters are held from an earlier fit."))
    if count := len(result.residuals):
        text.append(
            _(
                "Chi-square is {objective} on {count} pup surveys.",
                objective=number(result.at_means.objective[0], 1),
                count=count,
            )
        )
    return " ".join(text)


def beside_others(result: Result) -> list[Section]:
    scenario, published = result.scenario, result.scenario.data.published_totals
    if not (published or scenario.fit.compare_with):
        return []
    caption = _("This fit's total with its 95% interval, beside other estimates and theirs.")
    tables, totals = [], result.trajectory.query("quantity == 'total'").set_index("year")
    if published:
        ours = totals.reindex(published.years)
        shown = {
            _("Year"): published.years,
            _("Published"): _intervals(published.frame(), "total", "lower", "upper"),
            _("This fit"): _intervals(ours, "mean", "q025", "q975"),
        }
        tables.append(pd.DataFrame(shown))
    chart = Chart("others", caption, partial(figures.beside_others, result))
    return [Section(_("Beside other estimates"), charts=[chart], tables=tables)]


def deaths(result: Result) -> Section:
    text = _(
        "Deaths at the hands of people follow the record. The rest are inferred, and the data say "
        "little about how they divide between poor ice and other natural causes."
    )
    chart = Chart(
        "deaths", _("Mean deaths in each year, by cause."), partial(figures.deaths, result)
    )
    return Section(_("Deaths by cause"), [text], [chart])


def responses(result: Result) -> Section:
    caption = _(
        "Each estimated response, with its 95% interval, when all else is usual. Survival here "
        "leaves out ice and people."
    )
    chart = Chart("curves", caption, partial(figures.curves, result))
    return Section(_("Age, density, climate and ice"), charts=[chart])


def data_sets(result: Result) -> Section:
    saved = result.scenario.saved_fit
    assert saved
    text = [
        _(
            "A residual is an observation less the model's most probable value, in standard "
            "errors. If the model is right, their squares sum to about their number, or to less "
            "where the fit has a parameter for each year."
        )
    ]
    charts = []
    for name, rows in saved.comparison.groupby("data", sort=False) if len(saved.comparison) else ():
        draw = figures.ages_against_model if name == "age samples" else figures.data_against_model
        caption = _("The {name} against the model, with 95% intervals.", name=plain(name))
        if not rows["fitted"].all():
            caption += " " + _(
                "Those after {until} were not fitted.", until=result.scenario.fit.until
            )
        charts.append(Chart(str(name).replace(" ", "_"), caption, partial(draw, rows)))
    if not charts:
        text.append(_("The parameters are held, so the first table is of the fit that made them."))
    tables = [residual_table(result.residuals)] if len(result.residuals) else []
    if len(rows := saved.summary):
        shown = {
            _("Data"): rows["data"].map(plain).map(capital),
            _("Years"): rows["first_year"].astype(str) + "-" + rows["last_year"].astype(str),
            _("Observations"): rows["observations"].map(number),
            _("Sum of squared residuals"): rows["squares"].map(partial(number, places=1)),
        }
        tables.insert(0, pd.DataFrame(shown))
    return Section(_("The data against the model"), text, charts, tables)


def parameters(result: Result) -> Section:
    rows, year = result.estimates.dropna(subset="prior_median"), result.years[-1]
    text = _(
        "A prior is what was assumed before the data were seen. A parameter counts as not "
        "informed if the data left {not_informed} or more of its prior's SD.",
        not_informed=percentage(NOT_INFORMED),
    )
    if rows["informed"].isna().all():
        text += " " + _("There are too few draws to tell.")
    else:
        vague = rows.loc[~rows["informed"].astype(bool), "parameter"]
        text += " " + _("Those are: {vague}.", vague=listed(map(parameter_name, vague)))
    meanings = parameter_meanings(result.scenario)
    shown = {
        _("Parameter"): rows["parameter"],
        _("Meaning"): [translated(meanings.get(name, "")) for name in rows["parameter"]],
        _("Estimate"): _intervals(rows, "median", "q025", "q975"),
        _("Prior"): _intervals(rows, "prior_median", "prior_q025", "prior_q975"),
        _("{year} total, were the prior one SD higher", year=year): rows["prior_effect"].map(
            lambda effect: "" if pd.isna(effect) else percentage(effect, 1, signed=True)
        ),
    }
    caption = _("The 95% interval of each parameter, against its prior's.")
    chart = Chart("priors", caption, partial(figures.priors_and_posteriors, result))
    shown_with_ice = ice.ABOUT_ICE if result.scenario.regions_with_fitted_dates else ()
    yearly = result.scenario.fit_as_made.yearly.items()
    notes = [translated(y.description) for n, y in yearly if not n.startswith(shown_with_ice)]
    return Section(
        _("Priors and estimates"), [text, *filter(None, notes)], [chart], [pd.DataFrame(shown)]
    )


def _number(value: float) -> str:
    return seals(value) if abs(value) >= 100 else significant(value, 2)


def _intervals(table: pd.DataFrame, *columns: str) -> list[str]:
    return [
        "" if pd.isna(row[0]) else with_range(*map(_number, row))
        for row in table[list(columns)].to_numpy()
    ]
