"""What if? One fitted history, carried on under a plan, with changes and processes of your own."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

import attrs
import pandas as pd

from seal_des.blocks import Progress, in_parts, takes_scheduler
from seal_des.conditions.feedbacks import Feedback
from seal_des.engines.loop import Policy
from seal_des.engines.matrix.simulation import refuse_processes
from seal_des.engines.record import Record
from seal_des.engines.replicates import at_last_year, each_block, to_whelping
from seal_des.engines.result import KEPT, Fit, Result
from seal_des.engines.sources import as_scenario
from seal_des.errors import InputError, suggest
from seal_des.inputs import limits
from seal_des.management.branch import Branch, last_landings, recent_landings
from seal_des.management.future import Future, check_known_landings, first_year_of_plans
from seal_des.management.harvest import Harvest
from seal_des.management.levels import Reference, check_levels
from seal_des.management.quotas import Quotas
from seal_des.management.solvers import sustainable_yield
from seal_des.runs.running import run
from seal_des.scenario.changes import changed_after_history, portable
from seal_des.scenario.document import dotted
from seal_des.scenario.files.loading import DEFAULT
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.advice import Plan, plan_settings
from seal_des.scenario.settings.future import FutureSettings
from seal_des.season.process import Process
from seal_des.streams import Streams


@attrs.frozen(eq=False, repr=False, slots=False, kw_only=True)
class Projection(Result):
    """A result that goes on past its history. Each of its tables covers all its years."""

    history: Result
    """The fitted history that it carries on from."""
    future: Scenario
    """The scenario with the changes made and the processes added, from ``first_year`` on."""
    quotas: Quotas

    @property
    def first_year(self) -> int:
        """The first projected year, in which the changes and the added processes begin."""
        return self.scenario.modelled_years.stop

    @property
    def changes(self) -> dict[str, Any]:
        """The settings that differ from that year on, by key."""
        return dotted(self.scenario.projection.set)

    @property
    def catches(self) -> pd.DataFrame:
        """The mean ``quota`` of the managed hunt, and what it ``landed``, in each year of it."""
        record = self.record.within(self.first_year - 1, self.years[-1])
        means = (record[name].mean(axis=1) for name in ("quota", "managed_landed"))
        return pd.DataFrame(
            dict(zip(("year", "quota", "landed"), (record.years, *means), strict=True))
        )

    def unchanged(self, **how: Any) -> "Projection":
        """The same history and plan, with no changes and nothing added."""
        use = attrs.evolve(self.scenario.projection, set={})
        later = {type(one).__name__ for one in self.scenario.later_additions}
        names = tuple(name for name in self.scenario.added_in_python if name not in later)
        plain = attrs.evolve(
            self.scenario, projection=use, later_additions=(), added_in_python=names
        )
        return project(attrs.evolve(self.history, scenario=plain), **how)

    def settings_in(self, year: int) -> Scenario:
        under_plan = year >= self.quotas.first_year
        return (self.quotas.harvest.scenario if under_plan else self.future).in_year(year)

    def policy(self, streams: Streams) -> Policy:
        return self.quotas.policy(Future(self.future, streams))


@takes_scheduler
def project(
    source: Scenario | Result | str = DEFAULT,
    changes: Mapping[str, Any] | None = None,
    *,
    to: int | None = None,
    plan: Any = None,
    add: Process | Feedback | Iterable[Process | Feedback] = (),
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Projection:
    """Carry a fitted history on ``to`` a later year.

    ``source`` is a scenario, a result or a result folder. ``changes``, as in ``Scenario.set``, and
    the processes and feedbacks in ``add`` begin in the year after the history, so nothing is
    refitted. ``plan`` is a constant quota, a list of quotas whose last goes on, the name of one of
    ``advice.plans``, or a table of a plan's settings. Without one, the latest landings go on.

    The arguments are kept in the scenario's ``projection`` settings. So a projection, or its
    folder, can itself be the source, and keeps whatever is not given again.
    """
    history = source if isinstance(source, Result) else None
    if isinstance(source, Projection):
        history = source.history
    scenario = _with_arguments(as_scenario(source), changes, to, plan, _additions(add))
    future = _future(scenario)
    if future.future.fleets and scenario.projection.plan:
        Quotas.of(future, scenario.projection.plan, "plan")  # Refuses a bad one before the fit.

    if history is None:
        fitting, progress = in_parts(progress, 2)
        history = run(scenario, workers=workers, progress=fitting)
        scenario, future = (attrs.evolve(s, fit=history.scenario.fit) for s in (scenario, future))
    if not future.future.fleets:
        future = _with_managed_fleets(future, history)
    quotas = _quotas(history, future, workers)
    work = partial(_project_block, future, history.fit, quotas)
    blocks = each_block(work, future, workers=workers, progress=progress)
    later = Record.joined(blocks, scenario.replicate_count)
    record = history.record.within(0, later.years.start).then(later)
    return Projection(
        scenario=scenario,
        fit=history.fit,
        record=record,
        centre=history.centre,
        history=history,
        future=future,
        quotas=quotas,
    )


def _project_block(future: Scenario, fit: Fit, quotas: Quotas, block: range) -> Record:
    seals = at_last_year(future, fit.block(block).parameters, block)
    policy, keep = (
        quotas.policy(Future(future, future.streams(block))),
        (*KEPT, "quota", "managed_landed"),
    )
    assert future.projection.to
    return to_whelping(seals, policy, future.projection.to, keep, log=future.event_log)


def _additions(add: Any) -> tuple[object, ...]:
    added = tuple(add) if isinstance(add, Iterable) and not isinstance(add, str) else (add,)
    for one in added:
        if isinstance(one, type):
            raise InputError(f"add: {one.__name__} is a class. Give an instance: {one.__name__}().")
        if not isinstance(one, Process | Feedback):
            raise InputError(
                f"add: a {type(one).__name__} will not do. Give a Process or a Feedback."
            )
    return added


def _with_arguments(
    scenario: Scenario, changes: Any, to: Any, plan: Any, added: tuple[object, ...]
) -> Scenario:
    """The arguments as settings, so that the scenario alone repeats the projection."""
    if not isinstance(changes or {}, Mapping):
        raise InputError('changes: give keys with their values, as in {"ice.survival": 0.8}.')
    if isinstance(plan, str):
        if plan not in (plans := scenario.advice.plans):
            raise InputError(f"plan: there is no plan '{plan}'. {suggest(plan, plans)}")
        plan = plans[plan]
    if to is None:
        to = scenario.projection.to or first_year_of_plans(scenario) + scenario.advice.years
    values = {key: portable(scenario, key, value) for key, value in dotted(changes or {}).items()}
    settings = {"to": to, "set": values} | ({} if plan is None else {"plan": plan_settings(plan)})
    try:
        if plan is not None and scenario.projection.plan:
            scenario = scenario.set({"projection.plan": None})
        scenario = scenario.set(projection=settings)
    except InputError as error:
        raise InputError(str(error).removeprefix("projection.")) from None
    names = dict.fromkeys([*scenario.added_in_python, *(type(one).__name__ for one in added)])
    return attrs.evolve(
        scenario, added_in_python=tuple(names), later_additions=scenario.later_additions + added
    )


def _future(scenario: Scenario) -> Scenario:
    """The scenario with the projection's changes, unless it cannot be projected."""
    to, years = scenario.projection.to or 0, scenario.modelled_years
    if to < years.stop:
        raise InputError(f"to: the history already goes to {years[-1]}. Give a later year.")
    most = min(limits.YEARS, limits.REPLICATE_YEARS // scenario.replicate_count)
    if to >= years.start + most:
        raise InputError(f"to: {to} is too far ahead. Give {years.start + most - 1} at the most.")
    future = changed_after_history(scenario, scenario.projection.set)
    check_known_landings(future)
    if future.engine == "matrix":
        refuse_processes(future.in_year(years.stop))
    return future


def _with_managed_fleets(future: Scenario, history: Result) -> Scenario:
    """If no fleet is named to land the plan, those of the record share it as they last did."""
    settings, landed = future.in_year(future.modelled_years[-1]), last_landings(history)
    recorded = [name for name, fleet in settings.fleets.items() if fleet.hunt == "record"]
    landed = landed[
        landed["fleet"].isin(recorded) & ~landed["fleet"].isin(list(settings.future.others))
    ]
    if landed.empty:
        return future
    shares = landed["number"] / landed["number"].sum()
    managed: dict[str, Any] = {"fleets": shares.groupby(landed["fleet"]).sum().to_dict()}
    if future.future.pup_share == FutureSettings().pup_share:
        managed["pup_share"] = min(shares[landed["age_group"] == "pups"].sum(), 1.0)
    return future.set(future=managed)


def _quotas(history: Result, future: Scenario, workers: int | None) -> Quotas:
    """The plan, with whatever must first be worked out from all the replicates together."""
    plan = future.projection.plan or Plan(catches=(recent_landings(history, future),))
    if not future.future.fleets and plan == Plan(catches=(0.0,)):
        return Quotas.steady(Harvest(future), 0.0)
    quotas = Quotas.of(future, plan, "plan")
    if not plan.rule and plan.then != "sustainable_yield":
        return quotas
    alone = attrs.evolve(future.advice, uncertainty="paired", solvers=())
    start = Branch.after(history, attrs.evolve(future, advice=alone), workers=workers)
    if plan.rule:
        # The levels are those of the unchanged scenario, so that no change moves its own target.
        unchanged = start.facing(attrs.evolve(history.scenario, advice=alone))
        check_levels(unchanged.scenario)
        levels = Reference.of(history, unchanged).levels
        return attrs.evolve(quotas, knowledge=start.knowledge(levels))
    found = sustainable_yield(start.follow(quotas, len(plan.catches)), quotas.harvest)
    return attrs.evolve(quotas, later=found.catch or 0.0)
