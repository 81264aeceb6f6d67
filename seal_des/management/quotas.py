"""A harvest plan as a policy, which gives each year its quota."""

from typing import Self

import attrs

from seal_des.arrays import Floats
from seal_des.conditions.record import conditions_in
from seal_des.conditions.year import Conditions
from seal_des.engines.loop import Policy
from seal_des.engines.simulation import Simulation
from seal_des.errors import InputError
from seal_des.management.estimate import Estimate
from seal_des.management.future import Future, first_year_of_plans
from seal_des.management.harvest import Harvest
from seal_des.management.rules import Rule, quota_from, rule_of, yearly_quota
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.advice import Plan


@attrs.frozen
class Knowledge:
    """What a plan's rule is told, besides the true numbers."""

    size: Floats | float
    """That of which the reference levels are shares."""
    cv: float
    """The precision that it takes its estimates to have."""
    last_quota: float
    """The quota, or the landings, of the year before the plan."""


@attrs.frozen(eq=False)
class Quotas:
    """A plan that has been checked: its own catches, and then one catch for good or a rule."""

    plan: Plan
    harvest: Harvest
    first_year: int
    later: float
    """The quota after the plan's own catches, unless it has a rule."""
    rule: Rule | None = None
    knowledge: Knowledge | None = None
    """A rule cannot be followed without it."""

    @classmethod
    def of(cls, scenario: Scenario, plan: Plan, key: str) -> Self:
        """``key`` names the plan in errors."""
        if not plan.catches and not plan.rule and plan.then == "same":
            raise InputError(f"{key}: the plan sets no catch. Give it catches, or a rule.")
        if plan.rule and plan.then != "same":
            raise InputError(f"{key}: both its rule and its 'then' say what follows. Keep one.")
        try:
            rule = rule_of(plan.rule) if plan.rule else None
        except InputError as error:
            raise InputError(f"{key}.rule.{error}") from None
        later = plan.catches[-1] if plan.catches and plan.then == "same" else 0.0
        return cls(
            plan, Harvest.of(scenario, plan, key), first_year_of_plans(scenario), later, rule
        )

    @classmethod
    def steady(cls, harvest: Harvest, catch: float) -> Self:
        return cls(Plan(catches=(catch,)), harvest, first_year_of_plans(harvest.scenario), catch)

    @property
    def end(self) -> int:
        """The first year after the plan's own catches."""
        return self.first_year + len(self.plan.catches)

    def policy(self, future: Future) -> Policy:
        """For one block of replicates, in the history or after it."""
        return _Following(self, future, Future(self.harvest.scenario))


@attrs.define(eq=False)
class _Following:
    """A block of replicates under a plan. It keeps a rule's last quotas, and can be copied."""

    quotas: Quotas
    future: Future
    expected: Future
    """The average years that a rule looks ahead to."""
    advised: Floats | None = None
    last_quota: Floats | None = None

    def __call__(self, seals: Simulation) -> Conditions:
        quotas, future, year = self.quotas, self.future, seals.year
        if year < future.scenario.modelled_years[-1]:
            return conditions_in(future.scenario, year, future.streams)
        if year < quotas.first_year:
            return future.in_year(year).under(0.0)  # Its landings are known.
        quota: Floats | float = quotas.later
        if year < quotas.end:
            quota = quotas.plan.catches[year - quotas.first_year]
        elif quotas.rule:
            quota = self.last_quota = self._by_rule(quotas.rule, seals)
        return quotas.harvest.conditions(future.in_year(year), quota)

    def _by_rule(self, rule: Rule, seals: Simulation) -> Floats:
        """Each replicate gets the quota that the rule gives for its own true numbers."""
        plan, known = self.quotas.plan, self.quotas.knowledge
        assert plan.rule and known
        since_review = (seals.year - self.quotas.end) % plan.review
        if not since_review or self.advised is None:
            size, model = known.size, seals.smoothed()
            estimate = Estimate(model, self.expected, size, known.cv, reference=size)
            self.advised = quota_from(rule, estimate, "of the plan", len(seals.parameters))
        last: Floats | float = known.last_quota
        if self.last_quota is not None:
            last = self.last_quota
        elif plan.catches:
            settled = dict(self.future.scenario.in_year(seals.year - 1).future.known_landings)
            last = settled.get(seals.year - 1, plan.catches[-1])
        return yearly_quota(plan.rule, self.advised, last, since_review)
