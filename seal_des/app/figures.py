"""Figures for the back of a room: few lines, large type, and no meaning in colour alone."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from seal_des import Result
from seal_des.app.spring import Spring
from seal_des.arrays import Floats
from seal_des.management.advice.tables import Advice
from seal_des.management.reference_points import ReferencePoints
from seal_des.management.trials.evaluation import Evaluation
from seal_des.report.style import COLOURS, INK, count_seals, house_style, panels

_BLUE, _ORANGE, _GREY = COLOURS[0], COLOURS[1], COLOURS[6]
_YEARS_BEFORE = 15


@contextmanager
def _large() -> Iterator[None]:
    sizes: Any = {"font.size": 12.5, "axes.titlesize": 13, "legend.fontsize": 12.5}
    sizes |= {"xtick.labelsize": 12.5, "ytick.labelsize": 12.5, "lines.linewidth": 3}
    with house_style(), mpl.rc_context(sizes):
        yield


@_large()
def timing(spring: Spring, usual: Result, held: Result, refitted: Result) -> Figure:
    figure, (dates, gaps) = panels(2, height=3.9, width_ratios=(1, 1.25))
    _spring(dates, spring)
    baseline, largest = usual.replicates("total")[0], 0.01
    gaps.axhline(0, color=_GREY, lw=2, label="Baseline")
    for result, line, colour, name in (
        (held, "-", _BLUE, "Held"),
        (refitted, "--", _ORANGE, "Refitted"),
    ):
        gap = (result.replicates("total")[0] / baseline - 1).fillna(0)
        gaps.plot(gap, line, color=colour, label=name)
        largest = max(largest, gap.abs().max())
    gaps.set(title="All seals, against the baseline", ylim=(-1.15 * largest, 1.15 * largest))
    gaps.yaxis.set_major_formatter(
        FuncFormatter(lambda gap, _: f"{100 * gap:+g}%" if round(gap, 9) else "0")
    )
    gaps.legend(loc="best")
    _years(gaps)
    return figure


def _spring(axes: Axes, spring: Spring) -> None:
    bars = [(f"Whelping, {herd}", *days, "#bbbbbb") for herd, days in spring.whelping.items()]
    hunts = sorted(spring.hunts, key=lambda hunt: hunt.closes)
    bars += [(f"{h.fleet}, {h.region}", h.opens, h.closes, _GREY) for h in hunts]
    for row, (_, first, last, colour) in enumerate(bars):
        axes.barh(row, last + 1 - first, 0.55, first, color=colour)
    axes.axvline(spring.ice + 0.5, color=INK, ls=":")
    firsts = [day for day in spring.days if spring.date(day).endswith(" 1")]
    axes.set_yticks(range(len(bars)), [bar[0] for bar in bars])
    axes.set_xticks(firsts, map(spring.date, firsts))
    axes.set(ylim=(len(bars) - 0.5, -1.3), xlim=(spring.days[0] - 3, spring.days[-1] + 4))
    late = spring.ice > (spring.days[0] + spring.days[-1]) / 2
    axes.text(spring.ice + 0.5, -0.65, " Break-up ", ha="right" if late else "left", weight="bold")
    axes.set_title("Your dates")
    axes.grid(False, axis="y")


@_large()
def fans(advice: Advice) -> Figure:
    figure, axes = panels(len(advice.courses), height=3.9, sharey=True)
    past = advice.result.replicates("total").tail(_YEARS_BEFORE + 1).median(axis=1)
    for panel, colour, (plan, rows) in zip(
        axes, COLOURS, advice.projections.groupby("plan"), strict=False
    ):
        years = rows["year"]
        panel.plot(past, color=INK, label="Past")
        panel.plot(years, rows["median"], color=colour, label="Middle future")
        for low, high, part, alpha in (("l20", "q80", 60, 0.35), ("q025", "q975", 95, 0.16)):
            label = f"{part}% of futures"
            panel.fill_between(
                years, rows[low], rows[high], color=colour, alpha=alpha, lw=0, label=label
            )
        panel.axvline(advice.courses[str(plan)].end, color=INK, ls=":", lw=2, label="Year judged")
        panel.set_title(f"All seals under plan {plan}")
        _levels(panel, advice.levels.levels)
        _years(panel)
    axes[0].set_ylim(0, 1.75 * float(advice.levels.nmax) or 1)
    _legend(figure, axes[0])
    return figure


@_large()
def truth(trial: Evaluation) -> Figure:
    figure, (totals, landings) = panels(2, height=3.9, width_ratios=(2, 1))
    start, course = trial.catch["year"].min(), trial.trajectory
    true, seen = (course[course["view"] == view] for view in ("true", "estimated"))
    levels = ReferencePoints.of(true.loc[true["year"] < start, "mean"].to_numpy()).levels
    true = true[true["year"] >= start - _YEARS_BEFORE]
    past = seen[(seen["assessed"] == start) & seen["year"].between(start - _YEARS_BEFORE, start)]
    seen = seen[seen["year"] == seen["assessed"]]
    totals.plot(true["year"], true["mean"], color=_BLUE, label="True")
    label = "95% of true futures"
    totals.fill_between(
        true["year"], true["q025"], true["q975"], color=_BLUE, alpha=0.18, lw=0, label=label
    )
    totals.plot(past["year"], past["mean"], "--", color=_ORANGE)
    totals.plot(
        seen["year"], seen["mean"], "o--", color=_ORANGE, ms=9, label="Estimated, after each survey"
    )
    top = max(true["mean"].max(), seen["mean"].max())
    totals.set(title="All seals", ylim=(0, 1.3 * top or 1))
    _levels(totals, levels)
    landings.step(trial.catch["year"], trial.catch["landed"], where="mid", color=_GREY)
    landings.set(title="Seals landed", ylim=(0, 1.2 * trial.catch["landed"].max() or 1))
    count_seals(landings.yaxis)
    _years(totals)
    _years(landings, 3)
    _legend(figure, totals)
    return figure


def _levels(axes: Axes, levels: Mapping[str, Floats | float]) -> None:
    """Each level is named at the end of its line."""
    for name, level in levels.items():
        axes.axhline(float(level), color=INK, lw=1.2, ls="--")
        place = axes.get_yaxis_transform()
        axes.text(1.01, float(level), name.upper(), transform=place, va="center", weight="bold")
    axes.grid(False)
    count_seals(axes.yaxis)


def _years(axes: Axes, most: int = 5) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(most, integer=True, steps=[1, 2, 5, 10]))
    axes.margins(x=0.02)


def _legend(figure: Figure, axes: Axes) -> None:
    lines, labels = axes.get_legend_handles_labels()
    figure.legend(lines, labels, loc="outside lower center", ncols=len(lines), columnspacing=1.2)
