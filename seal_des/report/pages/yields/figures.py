"""Figures of yield curves, after Figures 8-11 of Lett, Mohn and Gray (1978)."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seal_des.assessment.cohort_analysis import pup_production
from seal_des.language import _, listed, plain
from seal_des.management.yields.curves import FEEDBACKS, YieldCurves
from seal_des.report.style import COLOURS, INK, LINES, Percentages, count_seals, count_years, panels


def mix_name(mix: str) -> str:
    """A mix of feedbacks in words."""
    names = mix.split("+")
    return _("all three") if len(names) == len(FEEDBACKS) else listed(map(plain, names))


def curves(result: YieldCurves) -> Figure:
    figure, (by_stock, by_rate) = panels(2, sharey=True, height=4.8)
    rate, label = _leading_rate(result)
    for name, rows, look in _sets(result):
        peak = result.msy.loc[name]
        for axes, column in ((by_stock, "one_plus"), (by_rate, rate)):
            axes.plot(rows[column], rows["catch"], label=name, **look)
            axes.plot(peak[column], peak["catch"], "o", color=look["color"], mec="white", ms=9)
    by_stock.set(title=_("Yield and stock"), xlabel=_("1+ seals"), ylabel=_("Seals landed a year"))
    by_rate.set(title=_("Yield and harvest rate"), xlabel=label, xlim=(0, None))
    _in_seals(by_stock)
    by_rate.xaxis.set_major_formatter(Percentages(decimals=0))
    _legend(figure, by_stock, 7)
    return figure


def spread(result: YieldCurves) -> Figure:
    columns = min(len(result.sets), 3)
    rows_of_panels = math.ceil(len(result.sets) / columns)
    height = 1.2 + 2.4 * rows_of_panels
    figure, axes = panels(columns, rows_of_panels, height=height, sharey=True)
    for panel, (name, rows, look) in zip(axes, _sets(result), strict=False):
        stock = rows["one_plus_mean"]
        low, high = rows["catch_q025"], rows["catch_q975"]
        panel.fill_between(stock, low, high, color=look["color"], alpha=0.2, lw=0)
        panel.plot(stock, rows["catch_mean"], color=look["color"], lw=2.2)
        panel.set(title=name)
        _in_seals(panel)
    axes[0].set(ylim=(0, 1.05 * max(result.curves["catch_q975"].max(), 1)))
    for unused in axes[len(result.sets) :]:
        unused.set_visible(False)
    figure.supxlabel(_("1+ seals"), size="medium")
    figure.supylabel(_("Seals landed a year"), size="medium")
    return figure


def collapse(result: YieldCurves) -> Figure:
    figure, (by_stock, by_rate) = panels(2, sharey=True, height=4.2)
    rate, label = _leading_rate(result)
    for name, rows, look in _sets(result):
        by_stock.plot(rows["one_plus"], rows["p_collapse"], label=name, **look)
        by_rate.plot(rows[rate], rows["p_collapse"], **look)
    by_stock.set(title=_("Chance of collapse, by stock"), xlabel=_("1+ seals, with no variation"))
    by_stock.set(xlim=(0, result.start), ylim=(-0.03, 1.03))
    by_rate.set(title=_("By harvest rate"), xlabel=label, xlim=(0, None))
    count_seals(by_stock.xaxis)
    for axis in (by_stock.yaxis, by_rate.xaxis):
        axis.set_major_formatter(Percentages(decimals=0))
    _legend(figure, by_stock, 7)
    return figure


def recruitment(result: YieldCurves) -> Figure:
    figure, (axes,) = panels(height=4.8)
    for name, rows, look in _sets(result):
        axes.plot(rows["one_plus"], rows["pups"], label=name, **look)
    scenario = result.scenario
    if scenario.population.start == "table" and (table := scenario.data.initial_numbers):
        label = _("From the numbers of {first}-{last}", first=table.years[0], last=table.years[-1])
        stock, pups = table.numbers.sum(axis=1), pup_production(scenario)
        axes.plot(stock, pups, "o", color=INK, mfc="none", ms=5, label=label)
    axes.set(title=_("Pups born"), xlabel=_("1+ seals"))
    _in_seals(axes)
    axes.legend(loc="lower right", ncols=2)
    return figure


def growth(result: YieldCurves) -> Figure:
    figure, (axes,) = panels(height=5.2)
    for index, (mix, rows) in enumerate(result.growth.groupby("feedbacks", sort=False)):
        axes.plot(rows["year"], rows["one_plus"], label=mix_name(str(mix)), **_look(index))
    bounded = result.ceilings["largest"].drop(["none", "pup_mortality"], errors="ignore")
    axes.set(title=_("1+ seals with no managed catch"), ylim=(0, 1.2 * max(bounded.max(), 1)))
    count_seals(axes.yaxis)
    count_years(axes.xaxis)
    _legend(figure, axes, 3)
    return figure


def _sets(result: YieldCurves) -> Iterator[tuple[str, pd.DataFrame, dict[str, Any]]]:
    for index, (name, rows) in enumerate(result.curves.groupby("feedbacks", sort=False)):
        yield str(name), rows, _look(index)


def _look(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "ls": LINES[index % len(LINES)], "lw": 2.2}


def _leading_rate(result: YieldCurves) -> tuple[str, str]:
    if result.scenario.yields.pup_share >= 0.5:
        return "pup_rate", _("Share of pups killed")
    return "one_plus_rate", _("Share of 1+ seals killed")


def _in_seals(axes: Axes) -> None:
    axes.set(xlim=(0, None), ylim=(0, None))
    count_seals(axes.xaxis)
    count_seals(axes.yaxis)


def _legend(figure: Figure, axes: Axes, columns: int) -> None:
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=columns)
