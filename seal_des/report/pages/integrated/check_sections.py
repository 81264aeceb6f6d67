"""A section, with its figure, for each check that is made at the most probable values."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy import stats

from seal_des.assessment.integrated.checks.ages import AgeResiduals
from seal_des.assessment.integrated.checks.profile import ALL, CLEAR, TotalProfile
from seal_des.assessment.integrated.checks.runs import Runs
from seal_des.assessment.integrated.checks.starts import Starts
from seal_des.assessment.integrated.checks.verdict import Verdict
from seal_des.language import N_, _, chance, number, plain, seals
from seal_des.report.content import Chart, Section
from seal_des.report.pages.integrated.verdicts import NAMES, VERDICTS, part_name
from seal_des.report.style import COLOURS, INK, LINES, count_seals, count_years, panels
from seal_des.report.words import capital

_AGE_TESTS = {
    "spread": N_("Spread (root mean square)"),
    "shape": N_("Shape (Shapiro-Wilk)"),
    "age": N_("Means by age (chi-square)"),
}


def profile_section(profile: TotalProfile, last: int) -> Section:
    text = _(
        "The total is held at up to three SDs on each side of its most probable value, and all "
        "else is fitted again. The SDs of year effects and the precision of the ages stay as "
        "fitted. A kind of data disagrees if its misfit falls by more than {clear}. The answer is "
        "then a compromise, which depends on the weight that each kind is given.",
        clear=number(CLEAR, 2),
    )
    caption = _(
        "The misfit of each kind of data as the total for {last} is moved. Each prefers the total "
        "at which its line is lowest, and disagrees if it falls under the dotted line.",
        last=last,
    )
    rows = profile.preferences
    shown = {
        _("Data"): rows["data"].map(part_name).map(capital),
        _("Best of the totals tried"): rows["total"].map(seals),
        _("Fall in misfit"): rows["gain"].map(partial(number, places=1)),
    }
    chart = Chart("total_profile", caption, partial(_profile_figure, profile, last))
    return Section(_title("profile"), [text], [chart], [pd.DataFrame(shown)])


def starts_section(starts: Starts) -> Section:
    text = _(
        "The search is made again from parameters drawn from their priors. The gain is in log "
        "probability, over the fit's own answer. The check fails if a start does clearly better, "
        "or nearly as well with another total."
    )
    caption = _("The last year's total where each search began, and where it ended.")
    rows = starts.table[1:]
    shown = {
        _("Total at the start"): rows["total_at_start"].map(seals),
        _("Total at the end"): rows["total"].map(seals).where(rows["total"].notna(), ""),
        _("Gain"): rows["gain"].map(partial(number, places=1)).where(rows["gain"].notna(), ""),
        _("Converged"): rows["converged"].map({True: _("yes"), False: _("no")}),
    }
    chart = Chart("starts", caption, partial(_starts_figure, starts))
    return Section(_title("starts"), [text], [chart], [pd.DataFrame(shown)])


def runs_section(runs: Runs) -> Section:
    text = _(
        "A run is a stretch of years whose residuals have one sign. Too few runs mean that the "
        "model misses a trend. Year effects can absorb a trend, so data that have them pass more "
        "easily. Removals are not tested, since each has its own harvest rate."
    )
    caption = _(
        "Data less model, in standard errors, with each year pooled. For ages, it is the mean age."
    )
    rows = runs.table
    shown = {
        _("Data"): rows["data"].map(plain).map(capital),
        _("Years"): rows["years"],
        _("Runs of one sign"): rows["runs"],
        _("Chance of so few"): rows["p_value"].map(chance),
        _("Verdict"): [_(VERDICTS[Verdict(verdict)]) for verdict in rows["verdict"]],
    }
    chart = Chart("runs", caption, partial(_runs_figure, runs))
    return Section(_title("runs"), [text], [chart], [pd.DataFrame(shown)])


def ages_sections(ages: AgeResiduals) -> list[Section]:
    if ages.verdict == Verdict.UNKNOWN:
        return []
    text = _(
        "These are one-step-ahead residuals: each age's count is judged given the counts of the "
        "younger ages. If the model is right, they are independent and standard normal. With many "
        "samples, even a small fault fails the check, so look at its size."
    )
    caption = _(
        "Left: each residual, red where more seals were sampled than expected. Middle: each age's "
        "mean, with its 95% interval. Right: the residuals in order, which should follow the line."
    )
    shown = {
        _("Test"): [_(_AGE_TESTS[test]) for test in ages.table["test"]],
        _("Value"): ages.table["statistic"].map(partial(number, places=3)),
        _("Chance if the model is right"): ages.table["p_value"].map(chance),
    }
    chart = Chart("age_residuals", caption, partial(_ages_figure, ages.residuals))
    return [Section(_title("ages"), [text], [chart], [pd.DataFrame(shown)])]


def _title(check: str) -> str:
    return capital(_(NAMES[check]))


def _profile_figure(profile: TotalProfile, last: int) -> Figure:
    figure, (axes,) = panels(height=3.4)
    for index, (name, rows) in enumerate(profile.usable.groupby("data", sort=False)):
        line = rows.set_index("total")["misfit"]
        if name == ALL:
            axes.plot(line, color=INK, lw=3, label=_("All together"))
        else:
            label = capital(part_name(str(name)))
            axes.plot(line, ls=LINES[index % 3], marker="osD^vP"[index % 6], ms=5, label=label)
    axes.axhline(-CLEAR, color=INK, ls=":", lw=1.2)
    axes.set(xlabel=_("Total in {last}", last=last), ylabel=_("Change in misfit"))
    count_seals(axes.xaxis)
    figure.legend(loc="outside right center")
    return figure


def _starts_figure(starts: Starts) -> Figure:
    figure, (axes,) = panels(height=3)
    own, rows = starts.table["total"][0], starts.table[1:]
    axes.axvline(own, color=INK, ls=":", label=_("The fit"))
    axes.hlines(rows["start"], rows["total_at_start"], rows["total"], color=COLOURS[0], lw=1)
    axes.plot(
        rows["total_at_start"], rows["start"], "o", mfc="white", label=_("Total at the start")
    )
    axes.plot(rows["total"], rows["start"], "s", label=_("Total at the end"))
    axes.set(yticks=[], xlim=(0, None))
    count_seals(axes.xaxis)
    figure.legend(loc="outside right center")
    return figure


def _runs_figure(runs: Runs) -> Figure:
    kinds = runs.residuals.groupby("data", sort=False)
    figure, each = panels(rows=kinds.ngroups, height=0.6 + 1.7 * kinds.ngroups, sharex=True)
    for axes, (name, rows) in zip(each, kinds, strict=True):
        colours = np.where(rows["residual"] > 0, COLOURS[1], COLOURS[0])
        axes.bar(rows["year"], rows["residual"], color=colours, lw=0)
        axes.axhline(0, color=INK, lw=1)
        axes.set(title=capital(plain(name)))
        count_years(axes.xaxis)
    return figure


def _ages_figure(residuals: pd.DataFrame) -> Figure:
    figure, (cells, means, ordered) = panels(3, width_ratios=[1.6, 1, 1])
    grid = residuals.pivot_table(index="age", columns="year", values="residual")
    grid = grid.reindex(columns=range(min(residuals["year"]), max(residuals["year"]) + 1))
    mesh = cells.pcolormesh(grid.columns, grid.index, grid, cmap="RdBu_r", vmin=-4, vmax=4)
    figure.colorbar(mesh, ax=cells)
    cells.set(title=_("Data less model"), ylabel=_("Age"))
    cells.grid(visible=False)
    count_years(cells.xaxis, 4)
    by_age = residuals.groupby("age")["residual"]
    errors = stats.norm.isf(0.025) / np.sqrt(by_age.size())
    means.errorbar(grid.index, by_age.mean(), errors, fmt="o", ms=4, lw=1)
    means.axhline(0, color=INK, lw=1)
    means.set(title=_("Mean by age"), xlabel=_("Age"))
    for axis in (cells.yaxis, means.xaxis):
        count_years(axis, 5)
    ordered.plot(*stats.probplot(residuals["residual"], fit=False), ".")
    ordered.axline((0, 0), slope=1, color=INK, lw=1)
    ordered.set(title=_("In order"), xlabel=_("If normal"))
    return figure
