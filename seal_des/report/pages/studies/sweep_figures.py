"""Figures of a sweep: a panel for each measure that it moves."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seal_des.errors import InputError
from seal_des.language import N_, _, compact, day, number, plain
from seal_des.report.pages.studies import forward_figures as forward
from seal_des.report.setting_names import in_words, parameters_title, value_in_words
from seal_des.report.style import COLOURS, INK, LINES, count_seals, panels
from seal_des.scenario.settings.dates import Date
from seal_des.studies.pairing import TOTAL, Measure, Treatment
from seal_des.studies.sweep import Sweep

_MOST_TICKS, _MOST_WRITTEN = 6, 7
_UNITS = {
    "closing_day": N_("Days later"),
    "days_hunted": N_("Difference in days"),
    **dict.fromkeys(forward.RISKS, N_("Difference in percentage points")),
}


def titles(study: Sweep) -> dict[Measure, str]:
    """The measures that the report presents, each with its title."""
    if study.scenario.timing.plan is not None:
        return forward.titles(study.baseline)
    return {
        TOTAL: _("All seals in {last}", last=study.scenario.modelled_years[-1]),
        ("landed", ""): _("Seals landed"),
        ("struck_and_lost", ""): _("Seals struck and lost"),
        ("ice", ""): _("Pups lost to the ice"),
        **{
            m: _("Closing date ({quota})", quota=m[1])
            for m in study.measures
            if m[0] == "closing_day"
        },
    }


def rows_of(study: Sweep, measure: Measure) -> pd.DataFrame:
    table = study.table
    of = table["quota"] + table["region"]
    rows = table[(table["quantity"] == measure[0]) & (of == measure[1])]
    if measure[0] in forward.RISKS:
        # Each replicate is under or not, so the interval is that of the mean difference.
        points, error = -100 * rows["difference"], 196 * rows["se"]
        chances = {name: forward.as_shown(measure, rows[name]) for name in ("mean", "baseline")}
        return rows.assign(difference=points, q025=points - error, q975=points + error, **chances)
    return rows


def moves(study: Sweep, measure: Measure) -> bool:
    """Whether a measure is anywhere half a seal, or a hundredth of a day, from the baseline."""
    rows, least = rows_of(study, measure), 0.01 if measure[0] in _UNITS else 0.5
    unpaired = rows["mean"].notna() & rows["baseline"].isna()
    return bool(
        (rows[["q025", "q975", "difference"]].abs() >= least).any(axis=None) or unpaired.any()
    )


def lines(study: Sweep, treatments: Sequence[Treatment]) -> Figure:
    """Differences along the first setting: a line for each value of the second, or treatment."""
    (key, values), *second = study.axes.items()
    by, series = second[0] if second else ("parameters", treatments)
    figure, shown = _panels(study, height=3.4)
    places = _places(values, study.scenario.season.start)
    many = len(series) > len(COLOURS)
    colours = sns.color_palette("viridis", len(series)) if many else COLOURS
    for measure, panel in shown.items():
        rows = rows_of(study, measure)
        rows = rows[rows["parameters"].isin(treatments)]
        for index, value in enumerate(series):
            label = parameters_title(value) if by == "parameters" else value_in_words(value)
            style = {"color": colours[index], "label": label}
            if places is None:
                aside = 0.4 * ((index + 0.5) / len(series) - 0.5)
                _points(panel, np.arange(len(values)) + aside, rows[rows[by] == value], style)
            else:
                _curve(panel, places, rows[rows[by] == value], style, LINES[index % len(LINES)])
        _label_values(panel, values, places)
        panel.set(xlabel=_wrapped(key), ylabel=_unit(rows))
        count_seals(panel.yaxis)
        if rows["baseline"].notna().any():
            panel.axhline(0, color=INK, lw=1)
    handles = next(iter(shown.values())).get_legend_handles_labels()
    looks_back, title = study.scenario.timing.plan is None, in_words(by) if second else None
    if second and looks_back:
        title = _(
            "{title}, with parameters {treatments}", title=title, treatments=plain(treatments[0])
        )
    if second or looks_back:
        figure.legend(*handles, title=title, loc="outside lower center", ncols=min(len(series), 6))
    return figure


def heat_map(study: Sweep, treatment: Treatment) -> Figure:
    """Differences over both settings. Cells that have none are hatched."""
    (across, columns), (up, levels) = study.axes.items()
    figure, shown = _panels(study, height=3.8)
    for measure, panel in shown.items():
        rows = rows_of(study, measure).query("parameters == @treatment")
        grid = _drawn(rows).reshape(len(columns), len(levels)).T
        reach = float(np.abs(np.nan_to_num(grid)).max()) or 1.0
        paired = rows["baseline"].notna().any()
        scale: Any = (
            {"cmap": "RdBu", "vmin": -reach, "vmax": reach} if paired else {"cmap": "Blues"}
        )
        cells = panel.imshow(grid, origin="lower", aspect="auto", **scale)
        count_seals(figure.colorbar(cells, ax=panel, label=_unit(rows)).ax.yaxis)
        panel.patch.set(hatch="///", edgecolor="#bbbbbb")
        panel.grid(visible=False)
        panel.set_xticks(*_ticks(range(len(columns)), columns))
        panel.set_yticks(*_ticks(range(len(levels)), levels))
        panel.set(xlabel=_wrapped(across), ylabel=_wrapped(up))
        if max(grid.shape) <= _MOST_WRITTEN:
            for row, column in np.argwhere(~np.isnan(grid)):
                value = grid[row, column]
                dark = sum(cells.to_rgba(value)[:3]) < 1.5
                ink = "white" if dark else INK
                panel.text(column, row, _brief(value), color=ink, size=9, ha="center", va="center")
    if study.scenario.timing.plan is None:
        figure.suptitle(parameters_title(treatment))
    return figure


def _panels(study: Sweep, height: float) -> tuple[Figure, dict[Measure, Axes]]:
    shown = {m: title for m, title in titles(study).items() if m == TOTAL or moves(study, m)}
    rows = math.ceil(len(shown) / 2)
    figure, axes = panels(min(len(shown), 2), rows, height=0.7 + rows * height)
    figure.set_layout_engine("constrained", hspace=0.07, wspace=0.05)
    for panel, title in zip(axes, shown.values(), strict=False):
        panel.set(title=title)
    for spare in axes[len(shown) :]:
        spare.remove()
    return figure, dict(zip(shown, axes, strict=False))


def _drawn(rows: pd.DataFrame) -> Any:
    """The differences, or the closing days themselves of a quota that the baseline lacks."""
    return rows["difference" if rows["baseline"].notna().any() else "mean"].to_numpy()


def _unit(rows: pd.DataFrame) -> str:
    if rows["baseline"].isna().all():
        return _("Day of the seal year")
    return _(_UNITS.get(rows["quantity"].iloc[0], N_("Difference in seals")))


def _curve(panel: Axes, places: Sequence[float], rows: pd.DataFrame, style: Any, line: str) -> None:
    x, rows = np.sort(places), rows.iloc[np.argsort(places)]
    panel.fill_between(x, rows["q025"], rows["q975"], color=style["color"], alpha=0.18, lw=0)
    panel.plot(x, _drawn(rows), line, marker="o", ms=4, lw=2.2, **style)


def _points(panel: Axes, places: Any, rows: pd.DataFrame, style: Any) -> None:
    panel.vlines(places, rows["q025"], rows["q975"], color=style["color"], lw=2)
    panel.plot(places, _drawn(rows), "o", ms=8, **style)


def _places(values: Sequence[Any], start: Date) -> list[float] | None:
    """Where numbers or dates lie along an axis. Other values have no order."""
    if not any(isinstance(value, str) for value in values):
        return list(values)
    try:
        return [Date.parse(value).moment(start) for value in values]
    except InputError:
        return None


def _label_values(panel: Axes, values: Sequence[Any], places: Sequence[float] | None) -> None:
    if places is None:
        labels = [
            textwrap.fill(value_in_words(value), max(45 // len(values), 8)) for value in values
        ]
        panel.set_xticks(range(len(values)), labels)
        panel.set_xlim(-0.5, len(values) - 0.5)
    elif isinstance(values[0], str):
        ordered = sorted(zip(places, values, strict=True))
        panel.set_xticks(*_ticks(*zip(*ordered, strict=True)))
    else:
        panel.locator_params(axis="x", nbins=_MOST_TICKS)
        count_seals(panel.xaxis)


def _ticks(places: Sequence[float], values: Sequence[Any]) -> tuple[Sequence[float], list[str]]:
    """Few enough ticks that their labels do not touch."""
    every = math.ceil(len(values) / _MOST_TICKS)
    labels = (
        day(value) if isinstance(value, str) else number(value, None) for value in values[::every]
    )
    return places[::every], [textwrap.fill(label, 14) for label in labels]


def _wrapped(key: str) -> str:
    return textwrap.fill(in_words(key), 42)


def _brief(value: float) -> str:
    if abs(value) < 0.05:
        return "0"
    return ("+" if value > 0 else "") + compact(float(f"{value:.2g}"))
