"""Figures of harvest advice."""

import math
import textwrap

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from seal_des.language import _, named, percentage, seals
from seal_des.management.advice.tables import Advice
from seal_des.management.reference_points import LEVELS
from seal_des.report.style import COLOURS, INK, LINES, Percentages, count_seals, count_years, panels

_LEVEL_COLOURS = dict(zip(LEVELS, (COLOURS[4], COLOURS[1], COLOURS[3]), strict=True))
_YEARS_OF_HISTORY = 15


def outlook(advice: Advice) -> Figure:
    """The population under each plan, beside its chance of being above the precautionary level."""
    figure, (sizes, chances) = panels(2, height=3.6)
    past = advice.result.trajectory.query("quantity == 'total'").tail(2 * _YEARS_OF_HISTORY + 1)
    sizes.plot(past["year"], past["median"], color=INK, lw=2)
    sizes.fill_between(past["year"], past["q025"], past["q975"], color=INK, alpha=0.12, lw=0)
    plans = advice.projections.groupby("plan", sort=False)
    for index, (name, rows) in enumerate(plans):
        colour, line = COLOURS[index % len(COLOURS)], LINES[index // len(COLOURS) % len(LINES)]
        low, high = rows["q025"], rows["q975"]
        sizes.fill_between(rows["year"], low, high, color=INK, alpha=0.12 / len(plans), lw=0)
        sizes.plot(rows["year"], rows["median"], line, color=colour, lw=2)
        label = _("No managed hunt") if advice.courses[str(name)] is advice.no_hunt else named(name)
        chances.plot(rows["year"], rows["p_above_n70"], line, color=colour, lw=2, label=label)
    if advice.no_hunt not in advice.courses.values():
        rows, grey, label = advice.projection_with_no_hunt, "#888888", _("No managed hunt")
        sizes.plot(rows["year"], rows["median"], "-.", color=grey, lw=2)
        chances.plot(rows["year"], rows["p_above_n70"], "-.", color=grey, lw=2, label=label)
    _mark(sizes, float(advice.levels.n70), "N70")
    _mark(chances, advice.scenario.advice.objective.chance, _("Objective"))
    top = max(past["q975"].max(), advice.projections["q975"].max(), advice.levels.size)
    sizes.set(title=_("Number of seals"), ylim=(0, 1.05 * top or 1))
    chances.set(title=_("Chance of being above N70"), ylim=(0, 1.02))
    chances.yaxis.set_major_formatter(Percentages())
    count_seals(sizes.yaxis)
    for axes in (sizes, chances):
        axes.axvline(advice.horizon_year, color=INK, ls=":", lw=1.2)
        axes.margins(x=0)
        count_years(axes.xaxis, 7)
    figure.legend(loc="outside lower center", ncols=5)
    return figure


def _mark(axes: Axes, level: float, name: str) -> None:
    """A line across, whose name stands in the margin, where it can hide nothing."""
    axes.axhline(level, color=INK, ls="--", lw=1.2)
    place = axes.get_yaxis_transform()
    axes.annotate(name, (1, level), (4, 0), place, "offset points", va="center", fontsize=11)


def fans(advice: Advice) -> Figure:
    count = len(advice.courses)
    columns = count if count <= 3 else min((3, 4, 5), key=lambda n: (-count % n, n))
    rows = math.ceil(count / columns)
    height = 0.8 + rows * (3.6 if count <= 2 else 2.7)
    figure, axes = panels(columns, rows, height=height, sharey=True)
    for panel, name in zip(axes, advice.courses, strict=False):
        _fan(panel, advice, name)
        panel.set_title(textwrap.fill(named(name), 75 // columns), fontsize=11)
        panel.xaxis.set_major_locator(MaxNLocator(12 // columns + 1, integer=True, steps=[1, 2, 5]))
    for spare in axes[count:]:
        spare.remove()
    top = max(advice.projections["q975"].max(), 1.2 * float(advice.levels.size))
    axes[0].set(ylim=(0, 1.05 * top or 1), ylabel=_("All seals"))
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure


def _fan(axes: Axes, advice: Advice, plan: str) -> None:
    rows, blue = advice.projections[advice.projections["plan"] == plan], COLOURS[0]
    past = advice.result.replicates("total").tail(_YEARS_OF_HISTORY + 1).median(axis=1)
    years = rows["year"]
    axes.plot(past.index, past, color=INK, lw=1.5)
    axes.plot(years, rows["median"], color=blue, lw=2.2, label=_("Median"))
    axes.plot(years, rows["l20"], "--", color=blue, lw=1.6, label="L20")
    for low, high, share, alpha in (("l20", "q80", 0.6, 0.25), ("q025", "q975", 0.95, 0.12)):
        label = _("{share} of futures", share=percentage(share))
        axes.fill_between(years, rows[low], rows[high], color=blue, alpha=alpha, lw=0, label=label)
    for line, (name, level) in zip(LINES, advice.levels.levels.items(), strict=False):
        axes.axhline(float(level), color=_LEVEL_COLOURS[name], ls=line, lw=1.6, label=name.upper())
    axes.axvline(advice.horizon_year, color=INK, ls=":", lw=1.2, label=_("Horizon"))
    axes.margins(x=0)
    count_seals(axes.yaxis)


def risk(advice: Advice) -> Figure:
    figure, (axes,) = panels(height=4.2)
    curve, wanted = advice.risk_curve, advice.scenario.advice.objective.chance
    for line, (name, colour) in zip(LINES, _LEVEL_COLOURS.items(), strict=False):
        chance, error = 1 - curve[f"p_under_{name}"], 1.96 * curve[f"p_under_{name}_se"]
        label = _("Above {name}", name=name.upper())
        axes.plot(curve["catch"], chance, line, marker="o", ms=4, color=colour, lw=2.2, label=label)
        axes.fill_between(curve["catch"], chance - error, chance + error, color=colour, alpha=0.2)
    axes.axhline(wanted, color=INK, lw=1, label=_("Objective"))
    largest = advice.solutions.get("safe_catch")
    if largest and largest.catch is not None:
        label = _("Largest quota that meets it, {catch}", catch=seals(largest.catch))
        axes.plot(largest.catch, wanted, "D", color=INK, label=label)
    axes.set(xlabel=_("Quota each year, in seals landed"), ylabel=_("Chance"), ylim=(-0.02, 1.02))
    axes.yaxis.set_major_formatter(Percentages())
    count_seals(axes.xaxis)
    figure.legend(loc="outside lower center", ncols=3)
    return figure
