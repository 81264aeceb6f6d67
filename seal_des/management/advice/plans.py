"""Following one harvest plan to the end of the advice's years."""

from collections.abc import Collection

import attrs

from seal_des.arrays import Floats
from seal_des.engines.record import FOR_SHORTFALL, Record, Shortfall
from seal_des.errors import InputError
from seal_des.management.branch import Branch
from seal_des.management.quotas import Quotas
from seal_des.management.reference_points import ReferencePoints
from seal_des.management.solvers import AboveN70, Solution, sustainable_yield
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.advice import Plan

KEPT = (
    *("total", "pups", "region_pups", "herd_pups", "herd_one_plus", "deaths", "days_hunted"),
    *("quota", "sought", "managed_landed", "ledger", "deaths_by_region", *FOR_SHORTFALL),
)
"""What is kept of each plan's years."""

_RECORDED_AS = {"catch": "quota", "landed": "managed_landed", "herd": "herd_total"}


@attrs.frozen(eq=False)
class PlanOutcome:
    """What came of a plan, from the last modelled year on."""

    plan: Plan
    end: int
    """The first year after its own catches. For an open-ended plan, the objective's last."""
    record: Record
    shortfall: Shortfall
    """What could not be taken over the horizon."""
    afterwards: dict[str, Solution]
    """The catches solved for from its end, by name."""

    @property
    def years(self) -> range:
        return self.record.years

    @property
    def totals(self) -> Floats:
        """Shaped (year, replicate)."""
        return self.record["total"]

    @property
    def books(self) -> dict[str, Floats]:
        """The mean ``catch`` (the quota), ``landed``, ``removals`` and ``shortfall``, by year."""
        names = ("catch", "landed", "removals", "shortfall")
        return {name: self.series(name).mean(axis=1) for name in names}

    @property
    def shortfall_share(self) -> float:
        return self.shortfall.share

    def series(self, quantity: str, of: str = "") -> Floats:
        """One quantity, shaped (year, replicate).

        It is one of ``books``, or ``pups``, perhaps ``of`` a region; a ``herd``; the ``deaths`` of
        a cause; or the ``days_hunted`` of a ``"fleet.season"``.
        """
        name = "region_pups" if quantity == "pups" and of else _RECORDED_AS.get(quantity, quantity)
        return self.record[name, of]


def quotas_of(scenario: Scenario, name: str) -> Quotas:
    """One of ``advice.plans``, if it can be followed."""
    plan, key = scenario.advice.plans[name], f"advice.plans.{name}"
    if len(plan.catches) > scenario.advice.years:
        raise InputError(
            f"{key}.catches: they outlast the projection. Set advice.years to "
            f"{len(plan.catches)} or more."
        )
    return Quotas.of(scenario, plan, key)


def follow_plan(
    quotas: Quotas, start: Branch, levels: ReferencePoints, keep: Collection[str] = KEPT
) -> PlanOutcome:
    plan, use = quotas.plan, start.scenario.advice
    at_end, solved = start.follow(quotas, len(plan.catches), keep), {}
    wanted = () if plan.open_ended else use.solvers
    if "sustainable_yield" in wanted or plan.then == "sustainable_yield":
        solved["sustainable_yield"] = sustainable_yield(at_end, quotas.harvest)
    if "safe_catch" in wanted:
        solved["safe_catch"] = AboveN70(at_end, quotas.harvest, levels).safe_catch()
    if plan.then == "sustainable_yield":
        quotas = attrs.evolve(quotas, later=solved["sustainable_yield"].catch or 0.0)
    if plan.rule:
        quotas = attrs.evolve(quotas, knowledge=start.knowledge(levels))
    record = at_end.follow(quotas, use.years + 1 - len(plan.catches), keep).record
    horizon = start.year + use.horizon
    end = horizon if plan.open_ended else at_end.year
    return PlanOutcome(plan, end, record, record.within(0, horizon).shortfall, solved)
