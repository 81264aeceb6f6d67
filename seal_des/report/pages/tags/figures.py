"""Mark-recapture estimates, real and simulated."""

import math

import pandas as pd
from matplotlib.figure import Figure

from seal_des.assessment.tagging.mark_recapture import TagEstimates
from seal_des.language import _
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
from seal_des.tracking.tag_experiment import TagExperiment


def estimates(table: pd.DataFrame, others: pd.DataFrame, column: str, label: str) -> Figure:
    """Each cohort's estimate and interval, beside a column of other values for some cohorts."""
    figure, (axes,) = panels()
    axes.errorbar(
        table["cohort"],
        table["estimate"],
        table["upper"] - table["estimate"],
        fmt="o",
        capsize=4,
        label=_("Estimate and 95% interval"),
    )
    if len(others):
        axes.plot(others["cohort"], others[column], "_", c=COLOURS[1], ms=20, mew=2, label=label)
    span = (table["cohort"].min() - 1, table["cohort"].max() + 1)
    axes.set(
        title=_("Pups born"), xlabel=_("Cohort"), xlim=span, ylim=(0, 1.08 * table["upper"].max())
    )
    count_seals(axes.yaxis)
    count_years(axes.xaxis)
    figure.legend(loc="outside upper right", ncols=2)
    return figure


def series(result: TagEstimates) -> Figure:
    """A panel for each cohort's estimate as its recoveries accumulate."""
    cohorts = result.series.rename(columns={"estimate": "mean", "lower": "q025", "upper": "q975"})
    count = cohorts["cohort"].nunique()
    rows = math.ceil(count / 3)
    figure, grid = panels(min(count, 3), rows, height=0.6 + 2.5 * rows, sharey=True)
    for axes, (cohort, steps) in zip(grid, cohorts.groupby("cohort"), strict=False):
        band(axes, steps, "")
        axes.plot(steps["year"], steps["mean"], "o", color=COLOURS[0], ms=4)
        axes.set(
            title=_("Born in {cohort}", cohort=cohort),
            xlim=(steps["year"].min() - 1, steps["year"].max() + 1),
        )
        axes.locator_params(axis="x", nbins=4)
    grid[0].set_ylim(bottom=0)
    for spare in grid[count:]:
        spare.set_visible(False)
    return figure


def fading(experiment: TagExperiment) -> Figure:
    """Bias and coverage against the first year whose recaptures are used."""
    figure, (bias, coverage) = panels(2, sharex=True)
    for index, (cohort, rows) in enumerate(experiment.by_first_year.groupby("cohort")):
        colour, line = COLOURS[index % len(COLOURS)], LINES[index % len(LINES)]
        first, margin = rows["from_year"], 2 * rows["bias_se"].fillna(0.0)
        bias.fill_between(
            first, rows["bias"] - margin, rows["bias"] + margin, color=colour, alpha=0.18, lw=0
        )
        bias.plot(
            first,
            rows["bias"],
            f"o{line}",
            color=colour,
            label=_("Born in {cohort}", cohort=cohort),
        )
        coverage.plot(first, rows["coverage"], f"o{line}", color=colour)
    coverage.set_ylim(-0.03, 1.03)
    for axes, title, ideal in (
        (bias, _("Bias"), 0),
        (coverage, _("Intervals that hold the truth"), 0.95),
    ):
        axes.axhline(ideal, color=INK, lw=1)
        axes.set(title=title, xlabel=_("First year after tagging that is used (j)"))
        axes.yaxis.set_major_formatter(Percentages())
        count_years(axes.xaxis)
    bias.legend()
    return figure
