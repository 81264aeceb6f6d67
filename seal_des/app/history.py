"""The history: the total and the pups against the surveys, the catch, and the causes of death."""

from itertools import cycle

import pandas as pd
from shiny import ui

from seal_des import Result, Scenario
from seal_des.app import charts, parts, stories
from seal_des.app.baseline import Baseline
from seal_des.app.downloads import TakeHome
from seal_des.app.question import Answer, Progress, Settings
from seal_des.app.words import _, cause_colours, meanings, named
from seal_des.colours import COLOURS, herd_colours
from seal_des.language import N_, number, percent, seals

TITLE = N_("History")

_DEATHS = {
    "all": (N_("All seals"), N_("What killed the seals: deaths a year")),
    "pups": (N_("Pups"), N_("What killed the pups: deaths a year")),
    "one_plus": (N_("Older seals"), N_("What killed the older seals: deaths a year")),
}
_SURVEY_REACH = 1.96  # Standard errors, for a 95% interval.


def layout(scenario: Scenario) -> ui.TagList:
    ages = {key: _(label) for key, (label, _title) in _DEATHS.items()}
    usual = next((n for n in (5, 10, 20) if len(scenario.modelled_years) <= 8 * n), 50)
    return parts.view(
        _("How many seals are there, and how did it come to that?"),
        [
            parts.checkbox("herds", _("Show each herd"), checked=len(scenario.herds) > 1),
            parts.group(
                _("Causes of death"),
                parts.menu("ages", _("Among"), ages),
                parts.slider("period", _("Years in a period"), (5, 10, 20), usual, number),
            ),
            stories.links() if scenario.name == stories.SCENARIO else None,
        ],
        parts.engine_menu(),
    )


def answer(baseline: Baseline, settings: Settings, progress: Progress) -> Answer:
    result = baseline.uncertain(settings["engine"])
    total, pups = (_course(result.trajectory, quantity) for quantity in ("total", "pups"))
    shown = ui.TagList(
        _findings(result, total, pups),
        charts.side_by_side(
            _total(result, total, by_herd=settings["herds"]),
            _pups(result, pups),
            _catch(result),
            _deaths(result, settings["ages"], settings["period"]),
        ),
        parts.terms(
            meanings(*result.ledger["cause"].unique()),
            _("Surveys count only pups. The total comes from the model."),
            _("This is the annual matrix model.") if settings["engine"] == "matrix" else "",
        ),
        baseline.notices(result),
    )
    return Answer(shown, lambda: TakeHome(result))


def _course(table: pd.DataFrame, quantity: str) -> pd.DataFrame:
    return table[table["quantity"] == quantity].set_index("year")


def _findings(result: Result, total: pd.DataFrame, pups: pd.DataFrame) -> ui.Tag:
    def latest(name: str, title: str, course: pd.DataFrame) -> ui.Tag:
        low, mean, high = map(seals, course[["q025", "mean", "q975"]].iloc[-1])
        interval = _("The 95% interval is {low} to {high}.", low=low, high=high)
        return parts.card(name, title, mean, interval)

    year, mean = result.years[-1], total["mean"]
    if (peak_year := mean.idxmax()) == year:
        since = _("The population has never been larger in these years.")
    else:
        fall = percent(1 - mean.iloc[-1] / mean.max())
        since = _("By {year} it was {share} lower.", year=year, share=fall)
    return parts.cards(
        latest("total", _("All seals in {year}", year=year), total),
        latest("pups", _("Pups born in {year}", year=year), pups),
        parts.card("peak", _("The peak, in {year}", year=peak_year), seals(mean.max()), since),
    )


def _total(result: Result, total: pd.DataFrame, *, by_herd: bool) -> ui.HTML:
    marks = [charts.line(_("Model"), total["mean"]), charts.band(_("95% interval"), total)]
    herds = _course(result.herds, "total")
    for (herd, colour), dashed in zip(
        herd_colours(result.scenario.herds if by_herd else ()).items(), cycle((False, True))
    ):
        mean = herds.loc[herds["herd"] == herd, "mean"]
        marks.append(charts.line(named(herd), mean, colour, dashed=dashed))
    return charts.by_year(_("All seals"), marks)


def _pups(result: Result, pups: pd.DataFrame) -> ui.HTML:
    marks = [charts.line(_("Model"), pups["mean"]), charts.band(_("95% interval"), pups)]
    if len(surveys := result.residuals.set_index("year")):
        reach = _SURVEY_REACH * surveys["se"]
        marks.append(charts.dots(_("Surveys"), surveys["estimate"], reach, COLOURS[2]))
    return charts.by_year(_("Pups born"), marks)


def _catch(result: Result) -> ui.HTML:
    years = max(len(result.years) - 1, 1)  # The last year ends when its pups are born.
    killed, landed = (result.replicates(q).mean(axis=1)[:years] for q in ("removals", "landed"))
    marks = [
        charts.line(named("landed"), landed, cause_colours(["landed"])["landed"]),
        charts.line(_("All killed by people"), killed, dashed=True),
    ]
    return charts.by_year(_("The catch"), marks)


def _deaths(result: Result, ages: str, length: int) -> ui.HTML | None:
    ledger, years = result.ledger, pd.Series(result.years[:-1])
    dead = ledger[~ledger["cause"].isin(["births", "shortfall"])]
    if ages != "all":
        dead = dead[dead["age_group"] == ages]
    if dead.empty:
        return None
    yearly = dead.pivot_table("number", "year", "cause", "sum").reindex(years).fillna(0.0)
    colours = cause_colours(yearly.columns)
    spans = years.groupby(years // length).transform(_span).to_numpy()
    means = yearly[list(colours)].groupby(spans).mean().rename(columns=named)
    return charts.stacked(_(_DEATHS[ages][1]), means, colours.values())


def _span(years: "pd.Series[int]") -> str:
    return "-".join(dict.fromkeys([str(years.min()), str(years.max())]))
