"""Figures of management trials."""

import math
from textwrap import fill
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import MaxNLocator

from seal_des.language import N_, _, percentage, seals
from seal_des.management.reference_points import LEVELS
from seal_des.management.trials.evaluation import Evaluation
from seal_des.management.trials.verdicts import FAILS, HOLDS, UNCLEAR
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

_MARKERS = "osD^vP*X<>"
_YEARS_BEFORE = 15
_VERDICTS = {
    HOLDS: ("#a6cee8", "✓", N_("Holds up")),
    UNCLEAR: ("#ececec", "?", N_("Too close to tell")),
    FAILS: ("#f0a860", "✗", N_("Fails")),
}


def verdicts(table: pd.DataFrame) -> Figure:
    """A cell for each case and rule. The more numerous of the two run down the page."""
    down, across = sorted(("case_name", "rule_name"), key=lambda name: -table[name].nunique())
    rows, columns = (list(table[name].unique()) for name in (down, across))
    narrow = len(columns) > 4
    figure, (axes,) = panels(height=1.3 + 0.42 * len(rows))
    for cell in table.to_dict("records"):
        x, y = columns.index(cell[across]), rows.index(cell[down])
        colour, mark, _unused = _VERDICTS[cell["verdict"]]
        depth = 1 - 0.9 * cell["chance"] if cell["verdict"] == FAILS else 1.0
        axes.add_patch(Rectangle((x - 0.49, y - 0.47), 0.98, 0.94, color=colour, lw=0, alpha=depth))
        gap = "\n" if narrow else "   "
        text = f"{mark} {percentage(cell['chance'])}{gap}{seals(cell['mean_catch'])}"
        axes.text(x, y, text, ha="center", va="center", size=9.5 if narrow else 10.5)
    axes.set_xticks(range(len(columns)), [fill(n, 80 // len(columns)) for n in columns], size=10)
    axes.set_yticks(range(len(rows)), [fill(name, 26 if narrow else 42) for name in rows], size=10)
    axes.set(xlim=(-0.5, len(columns) - 0.5), ylim=(len(rows) - 0.5, -0.5))
    axes.tick_params(labeltop=True, labelbottom=False)
    axes.grid(False)
    axes.spines[:].set_visible(False)
    key = [Patch(color=c, label=f"{mark} {_(words)}") for c, mark, words in _VERDICTS.values()]
    figure.legend(handles=key, loc="outside lower center", ncols=3)
    return figure


def true_against_estimated(evaluation: Evaluation, shown: pd.DataFrame, titles: str) -> Figure:
    """A panel for each row of the outcomes, headed by its value in the column ``titles``."""
    columns = min(len(shown), 2 if len(shown) <= 4 else 3)
    rows = math.ceil(len(shown) / columns)
    height = 0.6 + rows * {1: 4.2, 2: 3.1}.get(columns, 2.3)
    figure, axes = panels(columns, rows, height=height, sharey=True)
    for panel, (_index, row) in zip(axes, shown.iterrows(), strict=False):
        _trajectories(panel, evaluation, row, small=columns > 2)
        panel.set_title(fill(row[titles], 96 // columns), size=10 if columns > 2 else 12)
    for unused in axes[len(shown) :]:
        unused.set_visible(False)
    axes[0].set(ylim=(0, None))
    key = max((panel.get_legend_handles_labels() for panel in axes), key=lambda k: len(k[0]))
    figure.legend(*key, loc="outside lower center", ncols=4)
    return figure


def _trajectories(
    axes: Axes, evaluation: Evaluation, shown: "pd.Series[Any]", *, small: bool
) -> None:
    case, table = shown["scenario"], evaluation.trajectory
    rows = table[(table["scenario"] == case) & (table["rule"] == shown["rule"])]
    size = evaluation.levels.set_index(["scenario", "reference"])["size"][case, shown["reference"]]
    start = evaluation.trials[case].setup.years[0]
    rows = rows[rows["year"] >= start - _YEARS_BEFORE]
    band(axes, rows[rows["view"] == "true"], _("True"))

    estimated, colour = rows[rows["view"] == "estimated"], COLOURS[1]
    now = estimated[estimated["year"] == estimated["assessed"]]
    axes.plot(
        now["year"], now["mean"], "o", color=colour, ms=4 if small else 6, label=_("Estimated")
    )
    axes.vlines(now["year"], now["q025"], now["q975"], color=colour, lw=1.2)
    for index, (assessed, seen) in enumerate(estimated.groupby("assessed")):
        label = None if index else _("As each assessment saw it")
        back, ahead = seen[seen["year"] <= assessed], seen[seen["year"] >= assessed]
        axes.plot(back["year"], back["mean"], color=colour, lw=0.9, alpha=0.6, label=label)
        label = None if index else _("As it projected")
        axes.plot(ahead["year"], ahead["mean"], LINES[1], color=colour, lw=1.4, label=label)
    for name, share in LEVELS.items():
        axes.axhline(share * size, color=INK, lw=0.8, ls=LINES[3])
        if not small:
            place = axes.get_yaxis_transform()
            axes.text(1.005, share * size, name.upper(), transform=place, va="center", size=9)
    axes.xaxis.set_major_locator(MaxNLocator(3 if small else 6, integer=True, steps=[1, 2, 5, 10]))


def risk_against_catch(table: pd.DataFrame) -> Figure:
    figure, axes = panels(len(LEVELS), height=4.6, sharex=True, sharey=True)
    for panel, level in zip(axes, LEVELS, strict=True):
        for index, (_unused, cases) in enumerate(table.groupby("rule", sort=False)):
            panel.plot(
                cases["mean_catch"],
                cases[level],
                _MARKERS[index % len(_MARKERS)],
                color=COLOURS[index % len(COLOURS)],
                ms=8,
                alpha=0.8,
                mew=0,
            )
        panel.set(title=_("Above {level}", level=level.upper()), xlabel=_("Mean landings a year"))
    most = max(1.08 * table["mean_catch"].max(), 1.0)
    axes[0].set(ylabel=_("Chance of staying above"), ylim=(-0.04, 1.04), xlim=(0, most))
    axes[0].yaxis.set_major_formatter(Percentages())
    count_seals(axes[0].xaxis)
    figure.legend(axes[0].lines, table["rule_name"].unique(), loc="outside lower center", ncols=3)
    return figure


def landings(evaluation: Evaluation, shown: pd.DataFrame) -> Figure:
    """``shown`` has the outcomes of one case."""
    figure, (axes,) = panels(height=4.2)
    table = evaluation.catch[evaluation.catch["scenario"] == shown["scenario"].iloc[0]]
    for index, rule in enumerate(shown["rule"]):
        rows = table[table["rule"] == rule]
        rounds, place = divmod(index, len(COLOURS))
        colour, line = COLOURS[place], LINES[(index + rounds) % len(LINES)]
        axes.step(rows["year"], rows["landed"], line, where="mid", color=colour, lw=2.2)
    axes.set(title=_("Mean landings"), ylim=(0, None))
    count_seals(axes.yaxis)
    count_years(axes.xaxis)
    figure.legend(axes.lines, shown["rule_name"], loc="outside lower center", ncols=3)
    return figure
