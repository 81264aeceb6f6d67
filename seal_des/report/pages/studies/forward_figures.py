"""Figures of a study that looks forward."""

import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np
import seaborn as sns
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from seal_des.language import _, plain
from seal_des.report.style import COLOURS, INK, LINES, Percentages, count_seals, count_years, panels
from seal_des.studies.pairing import TOTAL, Measure, RunSummary

RISKS = ("under_n70", "ever_under_n70")
_MOST_NAMED = 12


def titles(answer: RunSummary) -> dict[Measure, str]:
    """The measures that the report presents, each with its title."""
    first, last = answer.years[0], answer.years[-1]
    named = {
        TOTAL: _("All seals in {last}", last=last),
        ("managed_landed", ""): _("Landed under the plan, {first}-{last}", first=first, last=last),
        ("ice", ""): _("Pups lost to the ice, {first}-{last}", first=first, last=last),
        ("days_hunted", ""): _("Days of hunting a year"),
        **{
            m: _("Pups born in {last} ({region})", last=last, region=plain(m[1]))
            for m in answer.measures
            if m[0] == "pups" and m[1]
        },
        ("under_n70", ""): _("Chance of being above N70 in {last}", last=last),
        ("ever_under_n70", ""): _("Chance of being above N70 in every year"),
    }
    return {measure: title for measure, title in named.items() if measure in answer.measures}


def as_shown(measure: Measure, values: Any) -> Any:
    """The tables hold the chance of being under N70. Every page gives that of being above it."""
    return 1 - values if measure[0] in RISKS else values


def label_axis(axis: Axis, measure: Measure) -> None:
    if measure[0] in RISKS:
        axis.set_major_formatter(Percentages(decimals=0))
    else:
        count_seals(axis)


def by_year(baseline: RunSummary, runs: Mapping[str, RunSummary], legend: str | None) -> Figure:
    """The mean of each run, year by year, with the baseline in black."""
    named = {
        TOTAL: _("All seals"),
        ("under_n70", ""): _("Chance of being above N70"),
        ("managed_landed", ""): _("Landed under the plan"),
        ("ice", ""): _("Pups lost to the ice"),
    }
    figure, axes = panels(2, 2, height=7.4, sharex=True)
    colours = COLOURS if len(runs) <= len(COLOURS) else sns.color_palette("viridis", len(runs))
    every = -(-len(runs) // _MOST_NAMED)
    for panel, (measure, title) in zip(axes, named.items(), strict=True):
        usual = as_shown(measure, baseline.series[measure])
        panel.plot(baseline.years, usual, color=INK, lw=3, label=_("Unchanged"))
        for index, (name, answer) in enumerate(runs.items()):
            label = None if index % every else textwrap.fill(name, 40)
            line, colour = LINES[index % len(LINES)], colours[index]
            values = as_shown(measure, answer.series[measure])
            panel.plot(answer.years, values, line, color=colour, lw=2, label=label)
        top = 1.0 if measure[0] in RISKS else max(panel.dataLim.y1, 1.0)
        if measure == TOTAL and baseline.n70:
            top = max(top, baseline.n70)
            panel.axhline(baseline.n70, color=INK, lw=1, ls="--")
            panel.text(baseline.years[0], baseline.n70, " N70", va="bottom")
        panel.set(title=title, ylim=(-0.02 * top, 1.1 * top if top > 1 else 1.02))
        label_axis(panel.yaxis, measure)
        count_years(panel.xaxis, 6)
    handles = axes[0].get_legend_handles_labels()
    figure.legend(*handles, title=legend, loc="outside lower center", ncols=4)
    return figure


def outcomes(runs: Mapping[str, RunSummary]) -> Figure:
    """Each run's mean of each measure."""
    named = max(map(titles, runs.values()), key=len)
    rows = -(-len(named) // 2)
    figure, axes = panels(2, rows, height=rows * (0.9 + 0.3 * len(runs)), sharey=True)
    for panel, (measure, title) in zip(axes, named.items(), strict=False):
        means = [np.mean(answer.measures.get(measure, np.nan)) for answer in runs.values()]
        panel.barh(range(len(runs)), as_shown(measure, np.array(means)), 0.6, color=COLOURS[0])
        panel.set_yticks(range(len(runs)), list(runs))
        panel.set(title=title, xlim=(0, 1 if measure[0] in RISKS else None))
        panel.grid(visible=False, axis="y")
        panel.locator_params(axis="x", nbins=5)
        label_axis(panel.xaxis, measure)
    axes[0].invert_yaxis()
    for spare in axes[len(named) :]:
        spare.remove()
    return figure
