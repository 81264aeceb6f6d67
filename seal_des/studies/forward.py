"""Studies that look forward: changes to the years after the record, under a harvest plan."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from numbers import Real
from typing import Any

import attrs
import numpy as np

from seal_des.arrays import Floats
from seal_des.blocks import Progress, in_parts, work_through
from seal_des.engines.result import Result
from seal_des.errors import InputError, suggest
from seal_des.management.advice.plans import follow_plan, quotas_of
from seal_des.management.branch import Branch, check_start
from seal_des.management.future import first_year_of_plans
from seal_des.management.levels import Reference, check_levels
from seal_des.management.reference_points import ReferencePoints
from seal_des.runs.running import run
from seal_des.scenario.changes import can_begin_later, from_year
from seal_des.scenario.document import dotted
from seal_des.scenario.keys import within
from seal_des.scenario.model import Scenario
from seal_des.studies.pairing import IN_LAST_YEAR, TOTAL, Measure, RunSummary

_AS_THEY_ARE = ("periods", "advice.plans", "data.ice_dates")
_MEASURED = (
    *(*IN_LAST_YEAR, "managed_landed", "landed", "struck_and_lost", "ice", "shortfall", "removals"),
)
_KEPT = (*_MEASURED, "own_deaths", "days_hunted", "region_pups", "deaths_by_region", "prevented")


def with_plan(scenario: Scenario, plan: str | float | None) -> Scenario:
    """The scenario with the study's plan written into it: one of its own, or a constant catch."""
    if isinstance(plan, Real):
        name = f"{plan:,.0f} a year"
        scenario, plan = scenario.set({"advice.plans": {name: {"catches": [plan]}}}), name
    if plan is not None:
        scenario = scenario.set({"timing.plan": plan})
    name, plans = scenario.timing.plan, scenario.advice.plans
    if name is not None and name not in plans:
        raise InputError(
            f"timing.plan: '{name}' is not among advice.plans. Name one of them, or give a "
            f"constant catch to --plan. {suggest(name, plans)}"
        )
    return scenario


def as_applied(scenario: Scenario, changes: Mapping[str, Any]) -> dict[str, Any]:
    """A run's changes as settings. In a study that looks forward, they begin with the plan."""
    if scenario.timing.plan is None:
        return dict(changes)
    plain = {key: value for key, value in dotted(changes).items() if within(key, _AS_THEY_ARE)}
    later = {key: value for key, value in dotted(changes).items() if key not in plain}
    for key in (key for key in later if not can_begin_later(key)):
        raise InputError(
            f"{key}: under a plan every run shares one history, so this cannot differ among "
            "them. Set it for the whole scenario, or leave out the plan."
        )
    return plain | dotted(from_year(first_year_of_plans(scenario), later))


def project_pairs(
    scenario: Scenario,
    changed: Sequence[Scenario],
    *,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Iterator[RunSummary]:
    """Fit a scenario once. Yield its answer under the plan, and then that of each changed one."""
    for one in (scenario, *changed):
        quotas_of(one, str(one.timing.plan))  # Refuses a plan that cannot be followed.
    check_start(scenario)
    check_levels(scenario)
    first, *parts = in_parts(progress, 2 + len(changed))
    result = run(scenario, workers=workers, progress=first)
    start = Branch.after(result, _without_solvers(result.scenario), workers=workers)
    levels = Reference.of(result, start).levels
    futures = [attrs.evolve(one, fit=result.scenario.fit) for one in (scenario, *changed)]
    answers = work_through(partial(_answer, result, start, levels), futures, workers=workers)
    for answer, part in zip(answers, parts, strict=True):
        if part:
            part(1, 1)
        yield answer


def _without_solvers(scenario: Scenario) -> Scenario:
    """A study follows the plan, and solves for no catch that the plan does not need."""
    return attrs.evolve(scenario, advice=attrs.evolve(scenario.advice, solvers=()))


def _answer(result: Result, start: Branch, levels: ReferencePoints, future: Scenario) -> RunSummary:
    quick = _without_solvers(future)
    quotas = quotas_of(quick, str(future.timing.plan))
    record = follow_plan(quotas, start.facing(quick), levels, _KEPT).record.within(start.year)
    series: dict[Measure, Floats] = {(name, ""): record[name] for name in _MEASURED}
    if future.seasonal:
        settings = quotas.harvest.scenario.in_year(start.year)
        seasons = [
            record["days_hunted", f"{fleet}.{season}"]
            for fleet in settings.future.fleets
            for season in settings.fleets[fleet].seasons
        ]
        series["days_hunted", ""] = sum(seasons, np.zeros_like(series[TOTAL]))
        series |= {("pups", name): record["region_pups", name] for name in settings.ice_regions}
    under = series["under_n70", ""] = 1.0 * (series[TOTAL] < levels.n70)
    answer = RunSummary.of(result, future, record, series)
    measures = {**answer.measures, ("ever_under_n70", ""): under.max(axis=0)}
    return attrs.evolve(answer, measures=measures, n70=float(np.mean(levels.n70)))
