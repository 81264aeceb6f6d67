"""Figures of an integrated fit."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import expit, logit

from seal_des.arrays import Floats, by_age
from seal_des.conditions.feedbacks import Past
from seal_des.conditions.vital_rates import one_plus_hazards, pup_hazard
from seal_des.engines.result import Result
from seal_des.language import N_, _, plain
from seal_des.report.pages.history.figures import draw_residuals
from seal_des.report.style import (
    COLOURS,
    INK,
    LINES,
    Percentages,
    band,
    count_seals,
    count_years,
    panels,
)
from seal_des.report.words import capital, parameter_name
from seal_des.runs.running import run
from seal_des.scenario.files.loading import load
from seal_des.scenario.settings.parameters import BREAK_UP
from seal_des.summaries import summarise

_CAUSES = {"natural": N_("Natural causes"), "old_age": N_("Natural causes"), "ice": N_("Poor ice")}


def beside_others(result: Result) -> Figure:
    figure, (axes,) = panels(height=4.2)
    band(axes, result.trajectory.query("quantity == 'total'"), _("This fit"))
    for index, name in enumerate(result.scenario.fit.compare_with, start=1):
        other = run(load(name, engine="matrix", deterministic=True)).replicates("total")
        axes.plot(other, LINES[index % 4], color=COLOURS[index % 8], lw=2.2, label=name)
    if table := result.scenario.data.published_totals:
        total, lower, upper = (table.columns[name] for name in ("total", "lower", "upper"))
        errors = np.abs([total - lower, upper - total])
        axes.errorbar(table.years, total, errors, fmt="D", color=INK, label=_("Published"))
    axes.set(title=_("All seals"), ylim=(0, None))
    axes.legend(loc="upper left")
    return figure


def data_against_model(rows: pd.DataFrame) -> Figure:
    """A panel for each group of one kind of data, and one for all its residuals."""
    groups = rows.groupby("group", sort=True)
    columns = 2 if len(groups) in (1, 3) else 3
    lines = math.ceil((len(groups) + 1) / columns)
    figure, axes = panels(columns, lines, height=3.2 * lines)
    for panel, (group, each) in zip(axes, groups, strict=False):
        years, sparse = each["year"], len(each) < 20
        if sparse:
            errors = np.abs([each["model"] - each["q025"], each["q975"] - each["model"]])
            panel.errorbar(years + 0.6, each["model"], errors, fmt="s", ms=4, label=_("Model"))
        else:
            band(panel, each.assign(mean=each["model"]), _("Model"))
        bars = 1.96 * each["se"] if sparse else None
        panel.errorbar(years, each["observed"], bars, fmt="o", color=INK, ms=3.5, label=_("Data"))
        title = _("Age {group}", group=group) if str(group).isdigit() else plain(str(group))
        panel.set(title=capital(title), ylim=(min(0, each["observed"].min()), None))
        count_seals(panel.yaxis)
        count_years(panel.xaxis, 4)
    axes[0].legend(fontsize="small")
    draw_residuals(axes[len(groups)], rows, N_("Data less model"))
    count_years(axes[len(groups)].xaxis, 4)
    for spare in axes[len(groups) + 1 :]:
        spare.set_axis_off()
    return figure


def ages_against_model(rows: pd.DataFrame) -> Figure:
    figure, (means, residuals) = panels(2)
    rows = rows.assign(age=rows["group"].astype(int))
    ages = rows[["observed", "model"]].mul(rows["age"], axis=0).groupby(rows["year"]).sum()
    means.plot(ages["model"], lw=2.2, label=_("Model"))
    means.plot(ages["observed"], "o", color=INK, ms=4, label=_("Data"))
    means.set(
        title=_("Mean age of seals aged {least} or more", least=rows["age"].min()), ylim=(0, None)
    )
    means.legend()
    grid = rows.pivot_table(index="age", columns="year", values="residual")
    cells = residuals.pcolormesh(grid.columns, grid.index, grid, cmap="RdBu_r", vmin=-4, vmax=4)
    figure.colorbar(cells, ax=residuals, label=_("Standard errors"))
    residuals.set(title=_("Data less model"), ylabel=_("Age"))
    residuals.grid(visible=False)
    for panel in (means, residuals):
        count_years(panel.xaxis, 5)
    return figure


def priors_and_posteriors(result: Result) -> Figure:
    """Every interval is drawn on its prior's scale, so that the priors all look alike."""
    priors, rows = (
        result.scenario.fit_as_made.priors(),
        result.estimates.dropna(subset="prior_median"),
    )
    figure, (axes,) = panels(height=1.2 + 0.3 * len(rows))
    axes.axvspan(-1.96, 1.96, color="#dddddd", lw=0, label=_("Prior"))
    for place, row in enumerate(rows.to_dict("records")):
        prior, vague = priors[row["parameter"]], row["informed"] is False
        ends = prior.to_scale(np.array([row["q025"], row["median"], row["q975"]]))
        lower, middle, upper = (ends - prior.centre) / prior.sd
        label = _("Not informed by the data") if vague else _("After the fit")
        style: dict[str, Any] = {"color": COLOURS[vague], "mfc": "white" if vague else COLOURS[0]}
        axes.errorbar(
            middle, place, [[middle - lower], [upper - middle]], fmt="o", label=label, **style
        )
    axes.set_yticks(range(len(rows)), list(map(parameter_name, rows["parameter"])))
    axes.set(xlabel=_("Prior SDs from the prior's median"), ylim=(len(rows) - 0.5, -0.5))
    handles, labels = axes.get_legend_handles_labels()
    named = dict(zip(labels, handles, strict=True))
    figure.legend(named.values(), named.keys(), loc="outside upper center", ncols=3)
    return figure


def curves(result: Result) -> Figure:
    """Each estimated response, with everything else at its usual value."""
    found = [*_age_curve(result), *_density_curves(result), *_covariate_curves(result)]
    columns = min(len(found), 3)
    lines = math.ceil(len(found) / columns)
    figure, axes = panels(columns, lines, height=3.1 * lines)
    for panel, (title, across, x, shares) in zip(axes, found, strict=False):
        lower, middle, upper = summarise(shares, ["q025", "median", "q975"]).values()
        panel.fill_between(x, lower, upper, color=COLOURS[0], alpha=0.18, lw=0)
        panel.plot(x, middle, lw=2.2)
        panel.set(xlabel=across, ylim=(0, min(1.0, 1.1 * upper.max())))
        panel.set_title(title, fontsize="medium")
        panel.yaxis.set_major_formatter(Percentages(decimals=0))
        count_seals(panel.xaxis)
    for spare in axes[len(found) :]:
        spare.set_axis_off()
    return figure


Curve = tuple[str, str, Floats, Floats]
"""A title, what lies across, its values, and shares shaped (value, replicate)."""


def _age_curve(result: Result) -> list[Curve]:
    top, draws = result.scenario.population.top_age, result.fit.parameters.constants
    hazards = one_plus_hazards(result.scenario, draws)
    if len(hazards) < top:
        hazards = np.vstack([by_age(hazards[:1], top - 1), hazards[1:]])
    return [(_("Yearly survival"), _("Age"), np.arange(1.0, top + 1), np.exp(-hazards))]


def _density_curves(result: Result) -> list[Curve]:
    draws, seals = result.fit.parameters.constants, result.replicates("one_plus").mean(axis=1)
    sizes = np.linspace(seals.min(), seals.max(), 30)
    crowding = sizes[:, None] / result.scenario.population.usual_size - 1
    found = []
    for rate, sign in (("pregnancy", -1), ("pup_mortality", 1)):
        if f"{rate}_density" in draws:
            change = sign * crowding * draws[f"{rate}_density"]
            title, shares = _response(result, f"{rate}_effect", change)
            found.append((title, _("Seals aged 1+"), sizes, shares))
    return found


def _covariate_curves(result: Result) -> list[Curve]:
    draws, tables = result.fit.parameters.constants, result.scenario.data.covariate_tables()
    found = []
    for name, yearly in result.scenario.fit_as_made.yearly.items():
        if name.startswith(BREAK_UP):  # Dates have a figure of their own.
            continue
        for covariate in (c for c in yearly.covariates if f"{name}_per_{c}" in draws):
            known = tables[covariate].columns[covariate] if covariate in tables else [-1.0, 1.0]
            values = np.linspace(np.nanmin(known), np.nanmax(known), 30)
            title, shares = _response(
                result, name, np.outer(values, draws[f"{name}_per_{covariate}"])
            )
            across = capital(plain(covariate))
            if covariate in result.scenario.ice.amount_covariate.values():
                across, values = _("Amount of ice, over the usual"), np.exp(values)
            elif covariate in result.scenario.data.log:
                across = _("Log of {name}", name=plain(covariate))
            found.append((title, across, values, shares))
    return found


def _response(result: Result, name: str, change: Floats) -> tuple[str, Floats]:
    """What a change in a yearly parameter means, as a share."""
    scenario, draws = result.scenario, result.fit.parameters.constants
    if name == "pup_mortality_effect":
        usual = Past((np.full((2, 1), scenario.population.usual_size),))
        return _("First-year survival"), np.exp(
            -pup_hazard(scenario, draws, usual) * np.exp(change)
        )
    if name == "mortality_effect":
        return _("Adult survival"), np.exp(-draws["mortality"] * np.exp(change))
    if name == "pregnancy_effect" and "pregnancy" in draws:
        return _("Adults pregnant"), expit(logit(draws["pregnancy"]) + change)
    level = scenario.fit_as_made.yearly[name].level if name in scenario.fit_as_made.yearly else None
    if level is None:
        return _("{name}, from 50%", name=capital(plain(name))), expit(change)
    title = plain(name)
    if (region := name.removeprefix("ice_loss_")) != name:
        title = _("Pups lost to ice: {region}", region=plain(region))
    elif (herd := name.removeprefix("displaced_")) != name:
        title = _("Whelping away: {herd}", herd=plain(herd))
    return title, level.from_scale(level.to_scale(draws[f"{name}_level"]) + change)


def deaths(result: Result) -> Figure:
    figure, axes = panels(2, height=4.4)
    dead = result.ledger.query("cause not in ('births', 'shortfall')")
    causes = dead["cause"].map(
        lambda cause: _(_CAUSES[cause]) if cause in _CAUSES else capital(plain(cause))
    )
    dead = dead.assign(cause=causes.where(dead["fleet"] == "", _("People")))
    table = dead.pivot_table("number", "year", ["age_group", "cause"], "sum")
    for panel, group, title in zip(
        axes, ("pups", "one_plus"), (_("Pups"), _("Ages 1+")), strict=True
    ):
        _stacked(panel, table, group, sorted(set(dead["cause"])))
        panel.set(title=title)
    axes[0].set(ylabel=_("Deaths"))
    if len(dead):
        figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    return figure


def _stacked(axes: Axes, table: pd.DataFrame, group: str, causes: list[str]) -> None:
    layers = table.reindex(columns=[(group, cause) for cause in causes]).fillna(0.0)
    if causes:
        axes.stackplot(table.index, layers.T, labels=causes, lw=0)
    count_seals(axes.yaxis)
    count_years(axes.xaxis)
