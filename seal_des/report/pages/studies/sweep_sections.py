"""The sections of a sweep's report."""

from functools import partial

import pandas as pd

from seal_des.language import _, day, listed, plain
from seal_des.report.content import Chart, Section
from seal_des.report.pages.studies import cautions
from seal_des.report.pages.studies import sweep_figures as figures
from seal_des.report.setting_names import value_in_words
from seal_des.report.words import with_range
from seal_des.studies.pairing import TOTAL, Measure
from seal_des.studies.sweep import Cell, Sweep


def keys(cell: Cell) -> str:
    return listed(f"{key} = {value}" for key, value in cell.values.items())


def differences(study: Sweep) -> Section:
    text = [
        _(
            "Each replicate is compared with itself in the scenario as it stands, so the "
            "intervals show the uncertainty of the difference, and not that of the population. "
            "Deaths are summed over all years."
        ),
        *(map(_, cautions.HELD_OR_REFITTED) if study.scenario.timing.plan is None else ()),
    ]
    along = _("Mean differences from the scenario as it stands, with 95% intervals.")
    if len(study.axes) == 1:
        charts = [Chart("lines", along, partial(figures.lines, study, study.treatments))]
        return Section(_("Paired differences"), text, charts)
    across = _("Mean differences from the scenario as it stands. Hatched cells have no answer.")
    charts = []
    for treatment, suffix in zip(study.treatments, ("", "-refitted"), strict=False):
        charts += [
            Chart(f"map{suffix}", across, partial(figures.heat_map, study, treatment)),
            Chart(f"lines{suffix}", along, partial(figures.lines, study, [treatment])),
        ]
    return Section(_("Paired differences"), text, charts)


def every_run(study: Sweep) -> Section:
    runs = figures.rows_of(study, TOTAL).reset_index()
    table = runs[list(study.axes)].map(value_in_words)
    table[_("Parameters")] = runs["parameters"].map(plain)
    for measure, title in figures.titles(study).items():
        if measure == TOTAL or figures.moves(study, measure):
            rows = figures.rows_of(study, measure)
            table[title] = [_entry(measure, row) for _unused, row in rows.iterrows()]
    text = _("Seals are differences, with their 95% intervals. The file sweep.csv has more.")
    tables = [table]
    if problems := [(keys(cell), cell.problem) for cell in study.cells if cell.problem]:
        tables.append(pd.DataFrame(problems, columns=[_("Not run"), _("Why")]))
    return Section(_("Every run"), [text], tables=tables)


def _entry(measure: Measure, row: pd.Series) -> str:
    if pd.isna(row["mean"]):
        return _("impossible") if row["problem"] and measure == TOTAL else ""
    if measure[0] == "closing_day":
        return day(row["date"])
    lower, upper = cautions.signed(row["q025"]), cautions.signed(row["q975"])
    difference = cautions.signed(row["difference"])
    return difference if lower == upper else with_range(difference, lower, upper)
