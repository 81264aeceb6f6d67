"""The report of harvest advice."""

from functools import partial

import attrs
import pandas as pd

from seal_des.language import _, chance, named, seals
from seal_des.management.advice.tables import Advice
from seal_des.report.assumptions import assumptions, future_assumptions
from seal_des.report.changes import what_was_changed
from seal_des.report.content import Chart, Report, Section, describe, for_notices
from seal_des.report.pages.advice import (
    alternatives,
    catches,
    figures,
    first_page,
    headline,
    ices,
    levels,
)
from seal_des.report.pages.advice import plans as say
from seal_des.report.pages.advice.plans import VERDICTS
from seal_des.report.pages.advice.warnings import warnings
from seal_des.report.pages.history import page as history
from seal_des.report.pages.integrated import ice


@for_notices.register
def _with_only_notices(advice: Advice) -> Report:
    title = _(
        "Harvest advice from {first_year}: {name}",
        first_year=advice.first_year,
        name=advice.scenario.name,
    )
    own = warnings(advice)
    return Report(
        title=title, scenario=advice.scenario, command="advise", findings=[], warnings=own
    )


@describe.register
def _report(advice: Advice) -> Report:
    scenario = advice.scenario
    tables = {
        "advice": advice.projections,
        "decisions": advice.decisions,
        "against_no_hunt": advice.against_no_hunt,
        "sensitivity": advice.sensitivity,
        "reference_points": advice.reference_points,
        "alternatives": advice.by_alternative,
        "zones": advice.zones,
        "catch_limits": advice.catch_limits,
        "ices_catches": advice.ices_catches,
        "risk": advice.risk_curve,
        "projected_pups": advice.pups,
        "projected_herds": advice.herds,
        "projected_deaths": advice.deaths,
        "ledger": advice.ledger,
        "deaths_by_region": advice.deaths_by_region,
    }
    plans = [say.sentences(advice, row) for row in advice.decisions.to_dict("records")]
    return attrs.evolve(
        _with_only_notices(advice),
        changes=what_was_changed(scenario, advice.result.scenario),
        findings=headline.findings(advice),
        first_page=first_page.sections(advice),
        details=[*headline.details(advice), *ice.finding(advice.result)],
        sections=[
            _decisions(advice),
            *alternatives.section(advice),
            *ices.section(advice),
            *catches.limits(advice),
            levels.levels(advice),
            *levels.published(advice),
            _projections(advice),
            *([_risk(advice)] if advice.risks else []),
            *catches.solved(advice),
            *catches.afterwards(advice),
            Section(_("The plans in words"), plans),
            _basis(advice),
            future_assumptions(scenario, "advise"),
            assumptions(scenario),
        ],
        tables={name: table for name, table in tables.items() if len(table)},
    )


def _decisions(advice: Advice) -> Section:
    year, last, rows = advice.horizon_year, advice.last_year, []
    for row in advice.decisions.to_dict("records"):
        own = advice.projections[advice.projections["plan"] == row["plan"]].set_index("year")
        later = _(VERDICTS[row["verdict_beyond"]])
        if row["verdict_beyond"] == "misses" and row["verdict"] != "misses":
            later = _("Misses in {first_year_missed}", first_year_missed=row["first_year_missed"])
        rows.append(
            {
                _("Plan"): named(row["plan"]),
                _("Mean quota"): seals(own["catch"].loc[advice.first_year : year - 1].mean()),
                _("Median in {year}", year=year): seals(own["median"][year]),
                _("L20 in {year}", year=year): seals(own["l20"][year]),
                _("Chance above N70"): chance(row["least_p_above_n70"]),
                _("Objective to {year}", year=year): _(VERDICTS[row["verdict"]]),
                **({_("On to {last}", last=last): later} if last > year else {}),
            }
        )
    text = _(
        "Every plan is judged to {year}, together with whatever follows its own catches. There is "
        "an even chance that the total is then above the median, and four chances in five that it "
        "is above L20. The chance above N70 is that of the worst year judged. Each replicate is "
        "one simulated future, and more of them settle a close call.",
        year=year,
    )
    rules = _(
        "A plan with a rule gives each future its own quotas, from its true numbers at each "
        "review. The rule expects average years, so it can miss the objective that it aims at."
    )
    ruled = any(course.plan.rule for course in advice.courses.values())
    caption = _(
        "The past population in black, and its middle future under each plan. The shading holds "
        "95% of the plans' outcomes. The dotted line marks {year}, the year to which they are "
        "judged.",
        year=year,
    )
    chart = Chart("outlook", caption, partial(figures.outlook, advice))
    return Section(
        _("How the plans fare"), [text, rules] if ruled else [text], [chart], [pd.DataFrame(rows)]
    )


def _projections(advice: Advice) -> Section:
    caption = _(
        "All seals under each plan and whatever follows it, after the fitted history in black. "
        "Four futures in five lie above the dashed L20 line."
    )
    return Section(_("Projections"), charts=[Chart("fans", caption, partial(figures.fans, advice))])


def _risk(advice: Advice) -> Section:
    objective = advice.scenario.advice.objective
    first, year = advice.first_year, advice.first_year + objective.horizon
    if objective.judged == "every_year":
        caption = _(
            "The chance of being above each level in the worst year to {year}, with the same "
            "quota every year from {first}. Bands show Monte Carlo error.",
            year=year,
            first=first,
        )
    else:
        caption = _(
            "The chance of being above each level in {year}, with the same quota every year from "
            "{first}. Bands show Monte Carlo error.",
            year=year,
            first=first,
        )
    chart = Chart("risk", caption, partial(figures.risk, advice))
    return Section(_("The chance against the catch"), charts=[chart])


def _basis(advice: Advice) -> Section:
    result = advice.result
    fitted = _(
        "The history covers {first}-{last}; later years are projected.",
        first=result.years[0],
        last=result.years[-1],
    )
    return Section(_("The fit"), [fitted, history.method(result), *history.shortfall(result)])
