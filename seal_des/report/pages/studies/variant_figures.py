"""Figures of the timing study."""

from collections.abc import Collection, Sequence
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from seal_des.arrays import ratio
from seal_des.language import _, percentage
from seal_des.report.setting_names import parameters_title, variant_in_words
from seal_des.report.style import COLOURS, INK, LINES, Percentages, count_seals, count_years, panels
from seal_des.studies.variants import Timing

_MISFIT: dict[str, Any] = {"facecolor": "white", "edgecolor": "#777777", "hatch": "///"}


def changes(study: Timing, treatments: Sequence[str], misfits: Collection[str]) -> Figure:
    """``misfits`` names the variants whose held runs do not fit the surveys."""
    table = study.table.query("variant != against")
    figure, axes = panels(len(treatments), height=1.7 + 0.26 * len(table), sharey=True)
    for panel, treatment in zip(axes, treatments, strict=True):
        rows = table[table["parameters"] == treatment]
        baseline = (rows["final_total"] - rows["difference"]).to_numpy()
        lower, upper = (ratio(rows[end].to_numpy(), baseline) for end in ("q025", "q975"))
        places = np.arange(len(rows))
        colours = [_colour(study, name) for name in rows["variant"]]
        bars = panel.barh(places, rows["change"], 0.6, color=colours)
        for bar, name in zip(bars, rows["variant"], strict=True):
            if treatment == "held" and name in misfits:
                bar.set(**_MISFIT)
        panel.hlines(places, lower, upper, color=INK)
        panel.axvline(0, color=INK, lw=1)
        for place, change, least, most in zip(places, rows["change"], lower, upper, strict=True):
            end = max(most, change, 0.0) if change >= 0 else min(least, change)
            side, gap = ("left", 5) if change >= 0 else ("right", -5)
            panel.annotate(
                percentage(change, 1, signed=True),
                (end, place),
                (gap, 0),
                textcoords="offset points",
                ha=side,
                va="center",
            )
        reach = 1.8 * max(np.abs(np.r_[lower, upper, rows["change"]]).max(), 0.005)
        panel.set_yticks(places, [fill(variant_in_words(name), 26) for name in rows["variant"]])
        panel.set(
            title=parameters_title(treatment), xlim=(-reach, reach), xlabel=_("Change in total")
        )
        panel.xaxis.set_major_formatter(Percentages())
        panel.locator_params(axis="x", nbins=5, steps=[1, 2, 5, 10])
        panel.grid(visible=False, axis="y")
    axes[0].invert_yaxis()
    if table["variant"].isin(misfits).any():
        key = Patch(label=_("Does not fit the pup surveys"), **_MISFIT)
        figure.legend(handles=[key], loc="outside lower right")
    return figure


def totals(study: Timing, treatments: Sequence[str]) -> Figure:
    figure, axes = panels(len(treatments), height=4.6, sharey=True)
    by_run = study.trajectories.groupby(["parameters", "variant"])
    for panel, treatment in zip(axes, treatments, strict=True):
        for index, name in enumerate(study.trials):
            rows = by_run.get_group((treatment, name))
            line, colour = LINES[index % len(LINES)], _colour(study, name)
            panel.plot(
                rows["year"],
                rows["total"],
                line,
                color=colour,
                lw=2.2,
                label=variant_in_words(name),
            )
        panel.set(title=parameters_title(treatment))
        count_seals(panel.yaxis)
        count_years(panel.xaxis)
    axes[0].set(ylabel=_("All seals"), ylim=(0, None))
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def _colour(study: Timing, name: str) -> str:
    return COLOURS[list(study.trials).index(name) % len(COLOURS)]
