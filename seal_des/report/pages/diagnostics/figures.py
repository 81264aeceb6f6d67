"""Figures of the checks on a fit."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from seal_des.assessment.diagnostics import Diagnosis
from seal_des.assessment.profiles import RISE_95
from seal_des.language import _, compact
from seal_des.report.pages.history.figures import draw_residuals, draw_surveys
from seal_des.report.style import COLOURS, INK, LINES, count_seals, count_years, panels

_RISES = (0, 2.3, 6, 14, 50, 200)


def goodness(diagnosis: Diagnosis) -> Figure:
    figure, (pups, errors) = panels(2, height=3.8)
    full = diagnosis.retrospective.trajectories.query("dropped == 0")
    pups.plot(full["year"], full["pups"], lw=2.2, label=_("Model"))
    draw_surveys(pups, diagnosis.residuals)
    _over_years(pups, _("Pups born"))
    pups.legend(loc="upper left")
    draw_residuals(errors, diagnosis.residuals)
    return figure


def surface(diagnosis: Diagnosis) -> Figure:
    figure, (axes,) = panels(height=4.6)
    table, best = diagnosis.profiles.surface, diagnosis.fit.parameters
    abundance, mortality, squares = (
        table[name].to_numpy().reshape(table["mortality"].nunique(), -1)
        for name in ("initial_abundance", "mortality", "objective")
    )
    rise = np.maximum(squares - diagnosis.profiles.least, 0)
    shades = ["#08306b", "#2171b5", "#6baed6", "#b5d4e9", "#e3eef8"]
    bands = axes.contourf(abundance, mortality, rise, _RISES, colors=shades)
    figure.colorbar(
        bands,
        label=_("Rise in the sum of squares"),
        format=FuncFormatter(lambda rise, _place: compact(rise)),
    )
    axes.plot(best.initial_abundance, best.mortality, "o", color=COLOURS[1], mec="white", ms=9)
    labels = _labels(diagnosis)
    axes.set(xlabel=labels["initial_abundance"], ylabel=labels["mortality"], title=_("The ridge"))
    count_seals(axes.xaxis)
    return figure


def profiles(diagnosis: Diagnosis) -> Figure:
    curves = diagnosis.profiles.curves.groupby("parameter")
    figure, axes = panels(len(curves), height=3.6, sharey=True)
    for panel, (name, curve) in zip(axes, curves, strict=True):
        panel.plot(curve["value"], curve["objective"] - diagnosis.profiles.least, lw=2.2)
        panel.axhline(RISE_95, color=INK, lw=1, ls="--")
        panel.set(title=_labels(diagnosis)[str(name)], ylim=(0, 16))
        panel.locator_params(axis="x", nbins=5)
        if name == "initial_abundance":
            count_seals(panel.xaxis)
    axes[0].set(ylabel=_("Rise in the sum of squares"))
    return figure


def retrospective(diagnosis: Diagnosis) -> Figure:
    figure, axes = panels(2, height=4.6)
    peels = diagnosis.retrospective
    for dropped, last in enumerate(peels.fits["last_survey"]):
        rows: pd.DataFrame = peels.trajectories[peels.trajectories["dropped"] == dropped]
        seen, unseen = rows[rows["year"] <= last], rows[rows["year"] >= last]
        colour = COLOURS[dropped - 1] if dropped else INK
        for panel, quantity in zip(axes, ("total", "pups"), strict=True):
            panel.plot(
                seen["year"], seen[quantity], color=colour, lw=2, label=_("To {last}", last=last)
            )
            panel.plot(unseen["year"], unseen[quantity], LINES[3], color=colour, lw=2)
            panel.plot(last, seen[quantity].iloc[-1], "D", color=colour, ms=6)
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=6)
    draw_surveys(axes[1], diagnosis.residuals)
    full = peels.trajectories.query("dropped == 0")
    for panel, quantity, title in zip(
        axes, ("total", "pups"), (_("All seals"), _("Pups born")), strict=True
    ):
        _over_years(panel, title)
        panel.set_ylim(top=min(panel.get_ylim()[1], 3 * max(full[quantity].max(), 1)))
    return figure


def _over_years(axes: Axes, title: str) -> None:
    axes.set(title=title, ylim=(0, None))
    count_seals(axes.yaxis)
    count_years(axes.xaxis)


def _labels(diagnosis: Diagnosis) -> dict[str, str]:
    return {
        "initial_abundance": _("1+ seals in {first}", first=diagnosis.scenario.years.first),
        "mortality": _("Natural mortality of 1+"),
    }
