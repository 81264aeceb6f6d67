"""The fits that are pooled, each beside the pool."""

from functools import partial

import pandas as pd
from matplotlib.figure import Figure

from seal_des.engines.result import Result
from seal_des.language import _, number, plain, seals, translated
from seal_des.report.content import Chart, Section
from seal_des.report.style import COLOURS, INK, LINES, band, count_seals, panels
from seal_des.report.words import with_range
from seal_des.scenario.changes import shown
from seal_des.scenario.document import dotted
from seal_des.scenario.model import Scenario


def finding(result: Result) -> list[str]:
    if len(last := _last_totals(result)) < 2:
        return []
    return [
        _(
            "This pools {count} plausible fits in equal parts. Alone, they put the {year} total at "
            "{low} to {high}.",
            count=len(last),
            year=result.scenario.modelled_years[-1],
            low=seals(last["mean"].min()),
            high=seals(last["mean"].max()),
        )
    ]


def section(result: Result) -> list[Section]:
    if not result.by_alternative:
        return []
    scenario, last = result.scenario, _last_totals(result)
    rows = [
        (
            name_of_fit(scenario, name),
            _changes(scenario, name),
            number(len(replicates)),
            with_range(*(seals(last[column][name]) for column in ("mean", "q025", "q975"))),
        )
        for name, replicates in result.by_alternative.items()
    ]
    total = _("Total in {year}", year=scenario.modelled_years[-1])
    table = pd.DataFrame(rows, columns=[_("Fit"), _("What differs"), _("Draws"), total])
    text = _(
        "Each fit has the same share of the draws, however well it matches the data. The interval "
        "of the pool covers the choice among these fits, and no other choice of model. The most "
        "probable values, and the comparisons with the data, are those of the first."
    )
    caption = _(
        "Each fit's mean total over the 95% interval of the pool, and the last year's intervals."
    )
    chart = Chart("alternatives", caption, partial(_figure, result))
    return [Section(_("The fits that are pooled"), [text], [chart], [table])]


def name_of_fit(scenario: Scenario, name: str) -> str:
    return translated(scenario.fit_as_made.pooled[name].description) or plain(name)


def _changes(scenario: Scenario, name: str) -> str:
    """An input table is shown by its name alone."""
    changes = dotted(scenario.fit_as_made.pooled[name].set)
    return str(shown({key: value for key, value in changes.items() if not key.endswith(".rows")}))


def _last_totals(result: Result) -> pd.DataFrame:
    rows, year = result.alternatives, result.scenario.modelled_years[-1]
    return rows[(rows["quantity"] == "total") & (rows["year"] == year)].set_index("alternative")


def _figure(result: Result) -> Figure:
    figure, (course, end) = panels(2, height=4.6, sharey=True, width_ratios=[4, 1])
    pool, last = result.trajectory.query("quantity == 'total'"), _last_totals(result)
    band(course, pool, _("All fits together"), colour=INK)
    year = result.scenario.modelled_years[-1]
    ends = [(pool.set_index("year").loc[year], INK)]
    each = result.alternatives.query("quantity == 'total'").groupby("alternative", sort=False)
    for index, (name, rows) in enumerate(each):
        colour, line = COLOURS[index % len(COLOURS)], LINES[1 + index % (len(LINES) - 1)]
        label = name_of_fit(result.scenario, str(name))
        course.plot(rows["year"], rows["mean"], line, color=colour, label=label)
        ends.append((last.loc[str(name)], colour))
    for place, (row, colour) in enumerate(ends):
        end.vlines(place, row["q025"], row["q975"], color=colour, lw=2)
        end.plot(place, row["mean"], "o", color=colour)
    course.set(title=_("All seals"), ylim=(0, None))
    end.set(title=str(year), xticks=[], xlim=(-0.7, len(ends) - 0.3))
    count_seals(course.yaxis)
    figure.legend(loc="outside lower center", ncols=2)
    return figure
