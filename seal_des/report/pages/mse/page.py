"""The report of management trials."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from matplotlib.figure import Figure

from seal_des.language import _, listed, number, percent, plain
from seal_des.management.trials.evaluation import Evaluation
from seal_des.report.assumptions import assumptions, future_assumptions
from seal_des.report.changes import what_was_changed
from seal_des.report.content import Chart, Report, Section, describe
from seal_des.report.pages.mse import answer, figures
from seal_des.report.pages.mse.cautions import warnings
from seal_des.report.pages.mse.design import design

_MOST_PANELS = 24
_TABLES = (
    "deaths_by_region",
    "verdicts",
    "risk",
    "levels",
    "depletion",
    "performance",
    "nmax",
    "trajectory",
    "catch",
)


@describe.register
def _report(evaluation: Evaluation) -> Report:
    scenario, table = evaluation.scenario, answer.outcomes(evaluation)
    findings = list(answer.findings(evaluation, table))
    if own := evaluation.own_rules:
        findings.append(
            _(
                "scenario.toml cannot hold rules written in Python: give {own} again.",
                own=listed(own),
            )
        )
    return Report(
        title=_("Management trials: {name}", name=scenario.name),
        scenario=scenario,
        command="mse",
        changes=what_was_changed(scenario, scenario),
        findings=findings,
        warnings=list(warnings(evaluation, table)),
        sections=[
            answer.verdict_section(evaluation, table),
            design(evaluation),
            *answer.levels_section(evaluation, table),
            _risks(table),
            _trajectories(evaluation, table),
            _vigilance(evaluation, table),
            *_depletion(evaluation, table),
            future_assumptions(scenario, "mse"),
            assumptions(scenario),
        ],
        tables={name: getattr(evaluation, name) for name in _TABLES},
    )


def _risks(table: pd.DataFrame) -> Section:
    text = _(
        "All rules face the same draws. 'Above N70' is the chance in the worst year that is "
        "judged. 'Variation' is the mean change in landings between years, and 'Largest cut' the "
        "deepest fall in the quota after the rule's first year. Each is a mean over replicates."
    )
    caption = _("Each point is one rule in one case. High and to the right is better.")
    chart = Chart("risk", caption, partial(figures.risk_against_catch, table))
    tables = [answer.outcome_table(table)]
    return Section(_("Risk, landings and their steadiness"), [text], [chart], tables)


def _trajectories(evaluation: Evaluation, table: pd.DataFrame) -> Section:
    first = table.iloc[0]
    in_case = table[table["scenario"] == first["scenario"]]
    under_rule = table[table["rule"] == first["rule"]]

    def draw(rows: pd.DataFrame, titles: str) -> Figure:
        return figures.true_against_estimated(evaluation, rows.head(_MOST_PANELS), titles)

    charts = [
        Chart(
            "trajectories",
            _(
                "All seals in the case '{case_name}', by rule: means and 95% intervals. The "
                "dotted lines are the true N70, N50 and N30.",
                case_name=first["case_name"],
            ),
            partial(draw, in_case, "rule_name"),
        ),
        Chart(
            "landings",
            _("What each rule lands in the case '{case_name}'.", case_name=first["case_name"]),
            partial(figures.landings, evaluation, in_case),
        ),
    ]
    if len(evaluation.trials) > 1:
        caption = _(
            "All seals under the rule '{rule_name}', by case.", rule_name=first["rule_name"]
        )
        charts.append(Chart("cases", caption, partial(draw, under_rule, "case_name")))
    text = _(
        "Each replicate is a true population, which is hunted and surveyed. The manager sees only "
        "surveys, samples and reported catches. Surveys count pups, and a pup that dies is not "
        "missed until it would have bred, so the estimate is slow to follow the truth."
    )
    return Section(_("True against estimated"), [text], charts)


def _vigilance(evaluation: Evaluation, table: pd.DataFrame) -> Section:
    text = _(
        "A decline is a total {decline} below its highest. 'Years to notice' runs from a true "
        "decline to the first assessment that shows one. It leaves out the declines that were "
        "still not noticed when the trial ended, whose share stands beside it.",
        decline=percent(evaluation.scenario.mse.decline),
    )
    shown = pd.DataFrame(
        {
            _("Case"): table["case_name"],
            _("Rule"): table["rule_name"],
            _("Chance of a decline"): table["p_decline"].map(percent),
            _("Years to notice"): table["years_to_notice"].map(partial(number, places=1), "ignore"),
            _("Never noticed"): table["p_unnoticed"].map(percent, "ignore"),
            _("Failed fits"): table["failed_fits"].map(percent),
        },
        dtype=object,
    )
    return Section(_("Noticing a decline"), [text], tables=[shown.fillna("-")])


def _depletion(evaluation: Evaluation, table: pd.DataFrame) -> Iterator[Section]:
    now = evaluation.depletion.query("year == assessed").merge(table, on=["scenario", "rule"])
    if not len(estimated := now[now["view"] == "estimated"]):
        return
    first = estimated.iloc[0]
    now = now[now["rule"] == first["rule"]]
    cells: dict[tuple[str, str], dict[str, str]] = {}
    for (case, view, year), pair in now.groupby(["case_name", "view", "year"], sort=False):
        row = cells.setdefault(
            (str(case), str(view)), {_("Case"): str(case), _("View"): plain(view)}
        )
        row[str(year)] = "{} ({})".format(*(number(ratio, 2) for ratio in pair["ratio"]))
    text = _(
        "The mean total under the rule '{rule_name}', with its 20th percentile in brackets. As in "
        "Leaper and Matthews (2006), each is divided by the highest mean total before the trial: "
        "the true one for the truth, and the assessment's own for the estimate.",
        rule_name=first["rule_name"],
    )
    headings = [_("Case"), _("View"), *map(str, sorted(now["year"].unique()))]
    shown = pd.DataFrame(cells.values(), columns=headings).fillna("-")
    yield Section(_("Depletion at each assessment"), [text], tables=[shown])
