"""What the reports of timing studies and sweeps say when they look forward, under a plan."""

import re
from collections.abc import Iterator, Mapping
from functools import partial

import pandas as pd

from seal_des.language import _, chance, named, number, percent, percentage, seals
from seal_des.report.cautions import (
    FEW_REPLICATES,
    MUCH_SHORTFALL,
    causes_of_shortfall,
    fit_warnings,
)
from seal_des.report.content import Chart, Section
from seal_des.report.pages.studies import cautions
from seal_des.report.pages.studies import forward_figures as figures
from seal_des.report.words import from_to
from seal_des.studies.pairing import Measure, RunSummary

Pairs = Mapping[str, tuple[RunSummary, RunSummary]]
"""By a run's name, its answer and that of its baseline."""

_LANDED, _ICE, _RISK = ("managed_landed", ""), ("ice", ""), ("under_n70", "")


def findings(baseline: RunSummary, pairs: Pairs) -> Iterator[str]:
    """The range of effects, the unchanged future, and the runs with the fewest and most seals."""
    scenario, first, last = baseline.scenario, baseline.years[0], baseline.years[-1]
    if changes := [
        answer.change_from(base) for answer, base in pairs.values() if not answer.same_as(base)
    ]:
        effect = from_to(*(percentage(end(changes), 1, signed=True) for end in (min, max)))
        yield _(
            "The changes tried move the number of seals in {year} by {effect}.",
            year=last,
            effect=effect,
        )
    else:
        yield _("No run differs from the unchanged future.")
    plan, landed, ice = scenario.timing.plan, _value(baseline, _LANDED), _value(baseline, _ICE)
    unchanged = _(
        "Unchanged, the plan {plan} leads to {totals} seals in {last}. It lands {landed} over "
        "{first}-{last}, and the ice kills {ice} pups.",
        plan=_plan_name(str(plan)),
        totals=seals(baseline.totals[-1]),
        last=last,
        landed=landed,
        first=first,
        ice=ice,
    )
    yield f"{unchanged} {_risk(baseline)}"
    moved = [name for name, (answer, base) in pairs.items() if not answer.same_as(base)]
    moved.sort(key=lambda name: pairs[name][0].change_from(pairs[name][1]))
    for name in dict.fromkeys(moved[:1] + moved[-1:]):
        answer, base = pairs[name]
        landed, ice = (
            cautions.signed(answer.against(base, m)["difference"]) for m in (_LANDED, _ICE)
        )
        change = answer.change_from(base)
        changed = _(
            "{name}: the {last} total changes by {change}, landings by {landed} and ice deaths by "
            "{ice}.",
            name=name,
            last=last,
            change=percentage(change, 1, signed=True),
            landed=landed,
            ice=ice,
        )
        yield f"{changed} {_risk(answer)}"
    if scenario.advice.plans[str(scenario.timing.plan)].then == "sustainable_yield":
        yield _("After the plan's own catches, each run takes its own sustainable yield.")
    setting = _(
        "The changes begin in {first}, and leave the fitted history as it is. N70, the "
        "precautionary level, is {n70} seals, as in the advice for the unchanged scenario.",
        first=first,
        n70=seals(baseline.n70 or 0.0),
    )
    if first in scenario.modelled_years:
        setting += " " + _(
            "For the same answer from project, give it --since {first}.", first=first
        )
    yield f"{setting} {cautions.draws(scenario)}"


def warnings(baseline: RunSummary, pairs: Pairs) -> Iterator[str]:
    yield from fit_warnings(baseline.scenario, baseline.at_means, baseline.fit)
    runs = {_("the unchanged future"): baseline} | {name: pair[0] for name, pair in pairs.items()}
    name = max(runs, key=lambda name: runs[name].shortfall_share)
    if (share := runs[name].shortfall_share) >= MUCH_SHORTFALL:
        yield (
            _(
                "Not all of the catch could be taken. The largest shortfall is {share} of the "
                "removals ({name}). {causes}",
                causes=causes_of_shortfall([runs[name].shortfall]),
                share=percent(share),
                name=name,
            )
        )


def over_time(
    baseline: RunSummary, runs: Mapping[str, RunSummary], legend: str | None = None
) -> Section:
    chart = Chart(
        "by-year",
        _("The mean over replicates in each year of the plan."),
        partial(figures.by_year, baseline, runs, legend),
    )
    return Section(_("Year by year"), charts=[chart])


def every_run(runs: Mapping[str, RunSummary], heading: str) -> Section:
    titles = max(map(figures.titles, runs.values()), key=len)
    rows = [[name, *(_value(answer, m) for m in titles)] for name, answer in runs.items()]
    text = _(
        "These are means over the replicates. Days of hunting are summed over the seasons of the "
        "fleets that land the plan's catch. A season hunts on all its days, unless it lands its "
        "daily capacity or has conditions."
    )
    return Section(
        _("Every run"), [text], tables=[pd.DataFrame(rows, columns=[heading, *titles.values()])]
    )


def _plan_name(name: str) -> str:
    """A constant catch is named by its size."""
    if size := re.fullmatch(r"([0-9,]+) a year", name):
        return _("{catch} a year", catch=number(int(size[1].replace(",", ""))))
    return named(name)


def _risk(answer: RunSummary) -> str:
    if not answer.scenario.deterministic:
        return _("The chance of ending above N70 is {chance}.", chance=_value(answer, _RISK))
    under = answer.measures[_RISK].any()
    return _("The total ends under N70.") if under else _("The total ends above N70.")


def _value(answer: RunSummary, measure: Measure) -> str:
    if measure not in answer.measures:
        return ""
    mean = float(figures.as_shown(measure, answer.measures[measure].mean()))
    if measure[0] not in figures.RISKS:
        return seals(mean)
    if answer.scenario.deterministic:
        return _("yes") if mean else _("no")
    if (count := answer.scenario.replicates) < FEW_REPLICATES:
        return _("{some} in {count}", some=round(mean * count), count=count)
    return chance(mean)
