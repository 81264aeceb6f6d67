"""Figures of a fitted history."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seal_des.colours import herd_colours
from seal_des.engines.result import Result
from seal_des.language import N_, _, plain
from seal_des.report.style import COLOURS, INK, band, count_seals, count_years, panels
from seal_des.scenario.regional_counts import region_counts


def abundance(result: Result) -> Figure:
    figure, (total, pups) = panels(2)
    by_quantity = result.trajectory.groupby("quantity")
    band(total, by_quantity.get_group("total"), _("Model"))
    band(pups, by_quantity.get_group("pups"), _("Model"))
    mark_surveys(pups, result)
    total.set(title=_("All seals"), ylim=(0, None))
    pups.set(title=_("Pups born"), ylim=(0, None))
    pups.legend(loc="upper left")
    return figure


def mark_surveys(axes: Axes, result: Result) -> None:
    if len(result.residuals):
        draw_surveys(axes, result.residuals)


def draw_surveys(axes: Axes, surveys: pd.DataFrame) -> None:
    years, estimate, se = surveys["year"], surveys["estimate"], surveys["se"]
    axes.errorbar(years, estimate, 1.96 * se, fmt="o", color=INK, ms=5, label=_("Surveys"))


def herds(result: Result) -> Figure:
    figure, axes = panels(2)
    colours = herd_colours(result.scenario.herds)
    for panel, quantity, title in zip(
        axes, ("total", "pups"), (_("All seals"), _("Pups born")), strict=True
    ):
        rows = result.herds[result.herds["quantity"] == quantity]
        for index, (herd, trajectory) in enumerate(rows.groupby("herd")):
            band(panel, trajectory, plain(herd), index, colours[str(herd)])
        panel.set(title=title, ylim=(0, None))
    axes[0].legend(loc="upper left")
    return figure


def regional_counts(result: Result) -> Figure:
    surveys = result.scenario.surveys
    assert surveys
    counts = region_counts(result.scenario, surveys)
    figure, axes = panels(len(counts), height=3.8)
    pups, of_herd = result.regions, herd_colours(result.scenario.herds)
    colours = {herd.home: of_herd[name] for name, herd in result.scenario.herds.items()}
    for index, (panel, (region, (estimate, se))) in enumerate(
        zip(axes, counts.items(), strict=True)
    ):
        band(panel, pups[pups["region"] == region], _("Model"), index, colours[region])
        table = pd.DataFrame({"year": surveys.years, "estimate": estimate, "se": np.nan_to_num(se)})
        draw_surveys(panel, table.dropna())
        panel.set(title=_("Pups born: {region}", region=plain(region)), ylim=(0, None))
        panel.legend(loc="upper left")
    return figure


def age_structure(result: Result) -> Figure:
    figure, (over_time, last) = panels(2)
    numbers, population = result.numbers_at_age, result.scenario.population
    by_age = numbers.pivot_table(index="age", columns="year", values="number", aggfunc="sum")
    cells = over_time.pcolormesh(by_age.columns, by_age.index, by_age, cmap="YlGnBu", vmin=0)
    count_seals(figure.colorbar(cells, ax=over_time, label=_("Seals")).ax.yaxis)
    count_years(over_time.xaxis)
    age = (
        _("Age ({top_age} includes older seals)", top_age=population.top_age)
        if population.plus_group
        else _("Age")
    )
    over_time.set(title=_("Cohorts"), ylabel=age)
    over_time.grid(visible=False)
    final = numbers[numbers["year"] == result.years[-1]]
    by_sex = final.pivot_table("number", "age", "sex", "sum")
    for sex, line in zip(by_sex, ("o-", "X--"), strict=False):
        last.plot(by_sex[sex], line, mec="w", label=plain(sex))
    last.set(
        title=_("Ages in {last}", last=result.years[-1]), xlabel=age, ylabel="", ylim=(0, None)
    )
    last.legend()
    count_seals(last.yaxis)
    return figure


def removals(result: Result) -> Figure:
    figure, axes = panels(2, sharey=True, height=4.4)
    ledger = result.ledger
    killed = ledger[(ledger["fleet"] != "") & (ledger["cause"] != "shortfall")]
    years, edges = pd.Index(result.years[:-1]), np.array(result.years) - 0.5
    for panel, group, title in zip(
        axes, ("pups", "one_plus"), (_("Pups"), _("Ages 1+")), strict=True
    ):
        below = np.zeros(len(years))
        for index, (fleet, rows) in enumerate(killed.groupby("fleet")):
            taken = rows[rows["age_group"] == group].groupby("year")["number"].sum()
            heights = taken.reindex(years, fill_value=0.0).to_numpy()
            colour = COLOURS[index % len(COLOURS)]
            label = plain(str(fleet))
            panel.stairs(
                below + heights, edges, baseline=below, fill=True, color=colour, lw=0, label=label
            )
            below = below + heights
        panel.set(title=title)
        count_seals(panel.yaxis)
        count_years(panel.xaxis)
    axes[0].set(ylabel=_("Seals killed"), ylim=(0, 1.05 * axes[0].get_ylim()[1]))
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    return figure


def draw_residuals(axes: Axes, table: pd.DataFrame, title: str = N_("Survey less model")) -> None:
    axes.axhspan(-1.96, 1.96, color=COLOURS[0], alpha=0.1, lw=0)
    axes.axhline(0, color=INK, lw=1)
    axes.vlines(table["year"], 0, table["residual"], color=COLOURS[0])
    axes.plot(
        table["year"], table["residual"], "o", color=COLOURS[0], ms=6 if len(table) < 30 else 2
    )
    axes.set(title=_(title), ylabel=_("Standard errors"))
    count_years(axes.xaxis)


def residuals(result: Result) -> Figure:
    figure, (errors, ridge) = panels(2, height=3.8)
    draw_residuals(errors, result.residuals)
    parameters = result.parameters.head(2000)
    alpha = 0.35 if len(parameters) > 50 else 1.0
    ridge.scatter(parameters["initial_abundance"], parameters["mortality"], alpha=alpha, lw=0)
    ridge.set(
        title=_("Fitted parameters"),
        xlabel=_("1+ seals in {first}", first=result.years[0]),
        ylabel=_("Natural mortality of 1+"),
    )
    ridge.locator_params(axis="x", nbins=5)
    count_seals(ridge.xaxis)
    return figure
