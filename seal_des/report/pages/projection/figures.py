"""Figures of a projection, and of a difference."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seal_des.colours import herd_colours
from seal_des.engines.difference import Difference
from seal_des.engines.result import Result
from seal_des.language import _, plain
from seal_des.management.projection import Projection
from seal_des.report.pages.history import figures as history
from seal_des.report.style import COLOURS, INK, band, count_seals, count_years, panels

_YEARS_BEFORE = 10  # Of those in which a difference is still zero.


def marked(figure: Figure, projection: Projection) -> Figure:
    """A figure over the years, with a line where the history ends."""
    for axes in figure.axes:
        _mark_present(axes, projection)
    return figure


def _mark_present(axes: Axes, result: Result) -> None:
    if isinstance(result, Projection):
        axes.axvline(min(result.first_year - 1, result.departs_in), color=INK, ls=":", lw=1.2)


def deaths(table: pd.DataFrame, years: range) -> Figure:
    """A bar for each region, with the mean year's deaths, or their change, stacked by cause."""
    figure, axes = panels(2, height=3.8, sharey=True)
    regions, causes = (sorted(table[name].unique()) for name in ("region", "cause"))
    titles = {"pups": _("Pups, in the mean year"), "one_plus": _("Ages 1+, in the mean year")}
    for panel, (group, title) in zip(axes, titles.items(), strict=True):
        sums = table[table["age_group"] == group].groupby(["cause", "region"])["number"].sum()
        left, right = pd.Series(0.0, regions), pd.Series(0.0, regions)
        for index, cause in enumerate(causes):
            dead = pd.Series([sums.get((cause, name), 0.0) for name in regions], regions) / len(
                years
            )
            colour, start = COLOURS[index % len(COLOURS)], right.where(dead >= 0, left)
            panel.barh(
                [*map(plain, regions)], dead, left=start, color=colour, lw=0, label=plain(cause)
            )
            left, right = left + dead.clip(upper=0), right + dead.clip(lower=0)
        panel.axvline(0, color=INK, lw=1)
        panel.use_sticky_edges = False
        panel.set(title=title)
        panel.locator_params(axis="x", nbins=5)
        count_seals(panel.xaxis)
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    return figure


def effect(difference: Difference) -> Figure:
    """Both totals, beside the paired difference."""
    figure, (both, gap) = panels(2)
    shown = _years_shown(difference)
    runs = {_("Baseline"): difference.baseline, _("With the change"): difference.changed}
    for index, (label, result) in enumerate(runs.items()):
        band(both, _rows(result.trajectory, "total", shown), label, index)
    band(gap, _rows(difference.table, "total", shown), _("Difference"), colour=COLOURS[1])
    both.set(title=_("All seals"), ylim=(0, None))
    both.legend(loc="lower left")
    _about_zero(gap, _("Changed less baseline"))
    for axes in (both, gap):
        _mark_present(axes, difference.changed)
        count_years(axes.xaxis, 7)
    return figure


def effect_on_herds(difference: Difference) -> Figure:
    figure, axes = panels(2)
    colours, shown = herd_colours(difference.changed.scenario.herds), _years_shown(difference)
    titles = {"total": _("Change in all seals"), "pups": _("Change in pups born")}
    for panel, (quantity, title) in zip(axes, titles.items(), strict=True):
        herds = _rows(difference.herds, quantity, shown).groupby("herd")
        for index, (herd, rows) in enumerate(herds):
            band(panel, rows, plain(herd), index, colours[str(herd)])
        _about_zero(panel, title)
        count_years(panel.xaxis, 7)
    axes[0].legend(loc="best")
    return figure


def abundance(projection: Projection) -> Figure:
    return marked(history.abundance(projection), projection)


def herds(projection: Projection) -> Figure:
    return marked(history.herds(projection), projection)


def removals(projection: Projection) -> Figure:
    return marked(history.removals(projection), projection)


def _years_shown(difference: Difference) -> range:
    years, moved = difference.years, difference.moved_years
    return range(max((moved or years).start - _YEARS_BEFORE, years.start), years.stop)


def _rows(table: pd.DataFrame, quantity: str, years: range) -> pd.DataFrame:
    return table[(table["quantity"] == quantity) & table["year"].isin(years)]


def _about_zero(axes: Axes, title: str) -> None:
    axes.axhline(0, color=INK, lw=1)
    low, high = axes.get_ylim()
    axes.set(title=title, ylim=(min(low, -1), max(high, 1)))
