"""Harvest advice: every plan, and every solver, from one fitted history."""

import math
import operator
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import attrs

from seal_des.blocks import Progress, in_parts, takes_scheduler, work_through, workers_starting
from seal_des.engines.result import Result
from seal_des.engines.sources import as_scenario
from seal_des.errors import InputError
from seal_des.management import solvers as solve
from seal_des.management.advice.allowance import Allowance
from seal_des.management.advice.ices import IcesCatches, pup_shares
from seal_des.management.advice.limits import Limits
from seal_des.management.advice.plans import KEPT, follow_plan, quotas_of
from seal_des.management.advice.tables import Advice
from seal_des.management.branch import Branch, check_start
from seal_des.management.harvest import Harvest
from seal_des.management.levels import Reference, check_levels
from seal_des.management.projection import Projection
from seal_des.management.quotas import Quotas
from seal_des.management.reference_points import ReferencePoints
from seal_des.management.solvers import Solution
from seal_des.runs.running import run
from seal_des.scenario.changes import changed_after_history
from seal_des.scenario.files.loading import DEFAULT
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.advice import Plan, Published, plan_settings


@takes_scheduler
def advise(
    source: Scenario | Result | str = DEFAULT,
    changes: Mapping[str, Any] | None = None,
    /,
    *,
    plans: Mapping[str, Any] | None = None,
    solvers: Iterable[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Advice:
    """Project a scenario's harvest plans, and solve for the catches that meet its objectives.

    Given a result, it carries on from those fitted replicates, and given a projection, with its
    changes and processes too. ``changes`` are as in ``Scenario.set``; with a result, they begin
    after its history. ``plans`` stands in for ``advice.plans``, each a constant catch, a list of
    catches or a table of settings. ``solvers`` stands in for ``advice.solvers``: an empty list is
    quickest.
    """
    scenario, changes = as_scenario(source), changes or {}
    if isinstance(source, Projection):
        scenario, source = source.future, source.history
    if isinstance(source, Result):
        scenario = changed_after_history(scenario, changes, as_they_are=("advice", "future"))
        changes = {}
    scenario = _changed(scenario, changes, plans, solvers)
    _check(scenario)
    usual = Harvest.of(scenario, Plan(), "future")
    quotas = {name: quotas_of(scenario, name) for name in scenario.advice.plans}

    if isinstance(source, Result):
        result = source
    else:
        fitting, progress = in_parts(progress, 2)
        result = run(scenario, workers=workers, progress=fitting)
        scenario = result.scenario
    threads, wanted = scenario.engine == "matrix", scenario.advice.solvers
    start = Branch.after(result, scenario, KEPT, workers)
    if len(quotas) == len(start.blocks) == 1 and not wanted:
        workers = 1  # It would be done before any had started.
    with workers_starting(1 if threads else workers, __name__):
        reference = Reference.of(result, start)
    levels, published = reference.levels, _published(scenario, start.year)
    present_year, present = start.present(usual)

    solver_tasks: dict[str, Callable[[], Solution]] = {
        "sustainable_yield": partial(solve.sustainable_yield, start, usual),
        "replacement_yield": partial(solve.replacement_yield, start, usual),
    }
    solver_tasks = {name: task for name, task in solver_tasks.items() if name in wanted}
    limits = None
    if "safe_catch" in wanted:
        solver_tasks["safe_catch"] = partial(_safe_catch, start, usual, levels)
        solver_tasks["lasting_catch"] = partial(_lasting_catch, start, usual, levels)
        limits = Limits.asked_for(start, usual)
    shares, central = pup_shares(scenario), start
    if shares:
        central = Branch.after(result, attrs.evolve(scenario, deterministic=True))
    closed = next((name for name, each in quotas.items() if _takes_nothing(each.plan)), None)
    no_hunt = partial(follow_plan, Quotas.steady(usual, 0.0), start, levels)
    courses, unlisted, solutions, risks, cells, as_published, ices, other_ks = _work_out(
        {name: partial(follow_plan, each, start, levels) for name, each in quotas.items()},
        {None: no_hunt} if closed is None else {},
        solver_tasks,
        {c: partial(solve.risks, start, usual, levels, c) for c in _risk_catches(scenario, levels)},
        {s: partial(limits.solve, start, levels, s) for s in limits.harvests} if limits else {},
        {
            (catch, years): partial(start.totals, usual, catch, years)
            for catch, years, *_ in (published.projections if published else ())
        },
        {share: partial(IcesCatches.of, start, central, levels, share) for share in shares},
        reference.comparisons(start),
        threads=threads,
        workers=workers,
        progress=progress,
    )
    return Advice(
        scenario=scenario,
        result=result,
        reference=attrs.evolve(reference, capacities={**reference.capacities, **other_ks}),
        first_year=start.year,
        present_year=present_year,
        present=present,
        courses=courses,
        no_hunt=(courses | unlisted)[closed],
        solutions=solutions,
        allowance=Allowance.of(start, usual, present) if "pbr" in wanted else None,
        risks=risks,
        limits=limits and attrs.evolve(limits, cells=[c for part in cells.values() for c in part]),
        published=published,
        as_published={key: totals[-1] for key, totals in as_published.items()},
        ices=tuple(ices.values()),
    )


def _takes_nothing(plan: Plan) -> bool:
    return not (any(plan.catches) or plan.rule or plan.then == "sustainable_yield")


def _safe_catch(start: Branch, harvest: Harvest, levels: ReferencePoints) -> Solution:
    return solve.AboveN70(start, harvest, levels).safe_catch(with_range=True)


def _lasting_catch(start: Branch, harvest: Harvest, levels: ReferencePoints) -> Solution:
    return solve.AboveN70(start, harvest, levels).lasting_catch()


def _published(scenario: Scenario, first_year: int) -> Published | None:
    """The scenario's published figures, less any that are for plans from another year."""
    published = scenario.advice.published
    if not published or published.first_year == first_year:
        return published
    dated = attrs.evolve(published, sustainable_yield=None, projections=())
    return dated if published.year else None


def _changed(
    scenario: Scenario,
    changes: Mapping[str, Any],
    plans: Mapping[str, Any] | None,
    solvers: Iterable[str] | None,
) -> Scenario:
    """The arguments as settings, so that the scenario alone repeats the advice."""
    changes = dict(changes)
    if solvers is not None:
        changes["advice.solvers"] = [solvers] if isinstance(solvers, str) else list(solvers)
    if plans is None:
        return scenario.set(changes) if changes else scenario
    if not isinstance(plans, Mapping):
        raise InputError('plans: give each plan a name, as in {"steady": 300_000}.')
    tables = {str(name): plan_settings(plan) for name, plan in plans.items()}
    return scenario.set({"advice.plans": None}).set({"advice.plans": tables, **changes})


def _check(scenario: Scenario) -> None:
    if not scenario.advice.plans:
        raise InputError("advice.plans: there is no plan. Add one, or give a catch with --catch.")
    check_start(scenario)
    check_levels(scenario)
    earlier, later = scenario.advice.sustainable_yield.years
    if earlier >= later:
        raise InputError("advice.sustainable_yield.years: give the earlier year, then the later.")


def _risk_catches(scenario: Scenario, levels: ReferencePoints) -> list[float]:
    """Unless they are given: round steps from no catch to about a tenth of K or Nmax."""
    settings = scenario.advice
    if "risk_curve" not in settings.solvers:
        return []
    if settings.risk_catches is not None:
        return sorted(settings.risk_catches)
    most = max(float(levels.size) / 10, 10.0)
    step = solve.round_down(most / 10)
    return [step * count for count in range(math.ceil(most / step) + 1)]


def _work_out(*groups: Mapping[Any, Callable[[], Any]], **how: Any) -> list[dict[Any, Any]]:
    """Share out several groups of tasks as one job. Each outcome comes back under its key."""
    tasks = [task for group in groups for task in group.values()]
    outcomes = iter(list(work_through(operator.call, tasks, **how)))
    return [{key: next(outcomes) for key in group} for group in groups]
