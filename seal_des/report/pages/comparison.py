"""The report that sets the event engine beside the matrix model."""

from functools import partial

import pandas as pd
from matplotlib.figure import Figure

from seal_des.language import _, number, percent, seals
from seal_des.report.assumptions import assumptions
from seal_des.report.content import Chart, Report, Section, describe
from seal_des.report.pages.history.figures import mark_surveys
from seal_des.report.pages.history.page import shortfall, warnings
from seal_des.report.style import INK, LINES, Percentages, band, count_years, panels
from seal_des.report.words import labelled, model_name
from seal_des.runs.comparison import Comparison

_ROUNDING = 1e-9


@describe.register
def _report(comparison: Comparison) -> Report:
    events, table = comparison.events, comparison.table
    both = {_("Events"): events, _("Matrix"): comparison.matrix}
    totals = _differences(comparison).query("quantity == 'total'")
    last, widest = totals.iloc[-1], totals.iloc[int(totals["difference"].abs().argmax())]
    year, gap = widest["year"], percent(abs(widest["difference"]))
    if abs(widest["difference"]) < _ROUNDING:
        answer = _("The two agree to rounding error in every year.")
    elif widest["difference"] > 0:
        answer = _(
            "They differ most in {year}, when the event model is {gap} higher.", year=year, gap=gap
        )
    else:
        answer = _(
            "They differ most in {year}, when the event model is {gap} lower.", year=year, gap=gap
        )
    totals_then = _(
        "In {year}, {model} gives {events} seals, and the matrix model {matrix}.",
        year=last["year"],
        model=model_name(events.scenario),
        events=seals(last["events"]),
        matrix=seals(last["matrix"]),
    )
    findings = [
        f"{totals_then} {answer}",
        _(
            "The event model follows births, ice and hunts one after another. The matrix model "
            "takes each year in one step, as assessments usually do."
        ),
    ]
    fits = pd.DataFrame(
        {
            _("Model"): name,
            _("Initial 1+ seals"): seals(result.parameters["initial_abundance"].mean()),
            _("Natural mortality"): number(result.parameters["mortality"].mean(), 4),
            _("Weighted sum of squares"): number(result.at_means.objective[0], 2),
            _("Converged"): _(
                "{converged} of {count}",
                converged=number(result.fit.converged.sum()),
                count=number(len(result.fit.converged)),
            ),
        }
        for name, result in both.items()
    )
    text = _(
        "Each model is fitted to the same surveys and draws. Both must match the pups, so the "
        "fitted parameters absorb much of any difference in timing. What remains shows mainly in "
        "the seals that bear no pups, such as the males that a selective hunt takes."
    )
    caption = _("Means and 95% intervals from both models, and the difference between their means.")
    chart = Chart("comparison", caption, partial(_figure, comparison))
    return Report(
        title=_("Events against the matrix model: {name}", name=events.scenario.name),
        scenario=events.scenario,
        command="compare",
        findings=findings,
        details=[
            labelled(name, text) for name, result in both.items() for text in shortfall(result)
        ],
        warnings=[
            labelled(name, text) for name, result in both.items() for text in warnings(result)
        ],
        sections=[
            Section(_("The two models"), [text], [chart], [fits]),
            assumptions(events.scenario),
        ],
        tables={"comparison": table},
    )


def _differences(comparison: Comparison) -> pd.DataFrame:
    table = comparison.table
    return table.assign(difference=(table["events"] / table["matrix"] - 1).fillna(0.0))


def _figure(comparison: Comparison) -> Figure:
    figure, (total, pups, total_gap, pups_gap) = panels(2, 2, height=6.5, sharex=True)
    differences = _differences(comparison)
    for quantity, title, axes, gap in (
        ("total", _("All seals"), total, total_gap),
        ("pups", _("Pups born"), pups, pups_gap),
    ):
        for index, (name, result) in enumerate(
            ((_("Events"), comparison.events), (_("Matrix"), comparison.matrix))
        ):
            band(axes, result.trajectory[result.trajectory["quantity"] == quantity], name, index)
        if axes is pups:
            mark_surveys(pups, comparison.events)
        axes.set(title=title, ylim=(0, None))
        rows = differences[differences["quantity"] == quantity]
        gap.plot(rows["year"], rows["difference"], LINES[0], color=INK)
        limit = max(1.1 * differences["difference"].abs().max(), 0.01)
        gap.set(title=_("Events against matrix"), ylim=(-limit, limit))
        gap.yaxis.set_major_formatter(Percentages())
        count_years(gap.xaxis)
    pups.legend(loc="upper left")
    return figure
