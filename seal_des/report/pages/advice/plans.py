"""Harvest plans, and what comes of them, for a reader who is no specialist."""

from collections.abc import Mapping
from functools import reduce
from itertools import groupby
from typing import Any

from seal_des.language import N_, _, chance, listed, named, ngettext, number, percent, plain, seals
from seal_des.management.advice.plans import PlanOutcome
from seal_des.management.advice.tables import Advice
from seal_des.management.solvers import Solution
from seal_des.report.cautions import FEW_REPLICATES
from seal_des.scenario.settings.advice import Plan

_RULES = {
    "rebuilding": N_("the rebuilding rule"),
    "constant": N_("a constant-catch rule"),
    "replacement": N_("the replacement yield"),
    "tiers": N_("the tiered rule"),
    "pbr": N_("Potential Biological Removal"),
}
_VERDICTS = {
    "meets": N_("It meets the objective."),
    "misses": N_("It misses the objective."),
    "too_close": N_("There are too few replicates to tell whether it meets the objective."),
}
VERDICTS = {
    "meets": N_("Meets"),
    "misses": N_("Misses"),
    "too_close": N_("Too close to tell"),
}
CATCH_NAMES = {
    "sustainable_yield": N_("the sustainable yield"),
    "replacement_yield": N_("the replacement yield"),
    "safe_catch": N_("the largest quota that meets the objective"),
    "lasting_catch": N_("the largest quota that goes on meeting the objective"),
}
"""What readers are told that each solved catch is. None is called safe."""


def odds(advice: Advice, share: float) -> str:
    """A chance. Few replicates are counted out, so that three in three is not read as over 99%."""
    count = advice.scenario.replicate_count
    if 1 < count < FEW_REPLICATES:
        return _("{some} in {count}", some=round(share * count), count=count)
    return chance(share)


def rule_name(kind: str) -> str:
    return _(_RULES[kind])


def answer(solution: Solution | None) -> str:
    if solution is None:
        return ""
    return _("no answer") if solution.catch is None else seals(solution.catch)


def quotas(plan: Plan, first_year: int) -> str:
    """``325,000 a year in 2006-2009, then 160,000 in 2010``."""
    if plan.open_ended and plan.catches:
        return _(
            "{catches} a year from {first_year}",
            catches=number(plan.catches[0]),
            first_year=first_year,
        )
    parts, year = [], first_year
    for catch, run in groupby(plan.catches):
        last = year + len(list(run)) - 1
        parts.append(
            _("{catch} a year in {year}-{last}", catch=number(catch), year=year, last=last)
            if last > year
            else _("{catch} in {year}", catch=number(catch), year=year)
        )
        year = last + 1
    if plan.rule:
        rule = rule_name(plan.rule.kind)
        parts.append(
            ngettext(
                "a quota set each year by {rule}",
                "a quota set every {years} years by {rule}",
                plan.review,
                years=plan.review,
                rule=rule,
            )
        )
    if not parts:
        return _("no seals") if plan.then == "no_catch" else _("the sustainable yield")
    return reduce(
        lambda earlier, later: _("{earlier}, then {later}", earlier=earlier, later=later), parts
    )


def sentences(advice: Advice, row: Mapping[Any, Any]) -> str:
    """One row of the decisions, in words."""
    course, year = advice.courses[row["plan"]], advice.horizon_year
    then = advice.projections.set_index(["plan", "year"]).loc[row["plan"]]
    allowed = quotas(course.plan, advice.first_year) + how_taken(course.plan)
    text = [_("Plan {plan} allows {allowed}.", plan=named(row["plan"]), allowed=allowed)]
    if not (course.plan.open_ended or course.plan.rule):
        text.append(_("It is followed by {sequel}.", sequel=sequel(course)))
    text.append(
        _(
            "It leaves about {median} seals in {year}.",
            median=seals(then["median"][year]),
            year=year,
        )
    )
    if not advice.scenario.deterministic:
        text.append(
            _(
                "The chance of being above N70 is then {p_above_n70}.",
                p_above_n70=chance(then["p_above_n70"][year]),
            )
        )
    text.append(_(_VERDICTS[row["verdict"]]))
    if row["verdict"] != "misses" and row["verdict_beyond"] == "misses":
        text.append(
            _(
                "It falls short of the objective in {first_year_missed}.",
                first_year_missed=row["first_year_missed"],
            )
        )
    return " ".join(text)


def sequel(course: PlanOutcome) -> str:
    """What is taken once the plan's own catches are over."""
    later = course.books["catch"][-1]
    if course.plan.rule:
        return _("its rule")
    if not later:
        return _("no catch")
    if course.plan.then == "sustainable_yield":
        return _("the sustainable yield of {later} a year", later=seals(later))
    return _("{later} a year", later=seals(later))


def weights(shares: Mapping[str, float]) -> str:
    """``Gulf 30% and Front 70%``, or the name alone if there is only one."""
    used = {plain(name): weight for name, weight in shares.items() if weight}
    if len(used) == 1:
        return listed(used)
    return listed(f"{name} {percent(weight / sum(used.values()))}" for name, weight in used.items())


def how_taken(plan: Plan) -> str:
    parts = (
        [] if plan.pup_share is None else [_("{pup_share} pups", pup_share=percent(plan.pup_share))]
    )
    parts += [weights(shares) for shares in (plan.fleets, plan.regions) if shares]
    if plan.transfer:
        parts.append(_("what one region cannot land goes to the others"))
    return f" ({'; '.join(parts)})" if parts else ""
