"""What a reader must know before acting on harvest advice."""

from collections.abc import Iterator

import pandas as pd

from seal_des.language import N_, _, listed, named, percent, plain, seals, translated
from seal_des.management.advice.tables import Advice
from seal_des.management.branch import last_landings
from seal_des.management.capacity import has_ceiling
from seal_des.management.future import other_catches
from seal_des.report.cautions import (
    MUCH_SHORTFALL,
    causes_of_shortfall,
    few_replicates,
    lapsed_periods,
)
from seal_des.report.pages.advice import ices
from seal_des.report.pages.advice.plans import CATCH_NAMES
from seal_des.report.pages.history import page as history
from seal_des.scenario.model import Scenario

FLATTERED = N_("The totals rest on the smaller catch, which understates the quota's risk.")
_VAGUE = 4  # K is poorly known if the ends of its interval differ by more than this factor.
_UNLIKE, _SLIGHT = 2, 0.002  # A catch differs by this factor, and by this share of the seals.


def warnings(advice: Advice) -> list[str]:
    return [
        *history.warnings(advice.result),
        *ices.warnings(advice),
        *few_replicates(advice.scenario),
        *_ceiling(advice),
        *lapsed_periods(advice.scenario),
        *_other_catches(advice),
        *_plans(advice),
    ]


def no_ceiling(scenario: Scenario, totals: pd.DataFrame) -> Iterator[str]:
    """``totals`` has the ``year`` and ``q975`` of the projections."""
    if not has_ceiling(scenario, int(totals["year"].max())):
        yield _(
            "This model has no ceiling: nothing in it slows the population's growth as it "
            "gets larger. The upper end of its projections reaches {highest}. It has no "
            "density dependence, so rely on it only for the first years, and not on its high "
            "futures.",
            highest=seals(totals["q975"].max()),
        )


def _ceiling(advice: Advice) -> Iterator[str]:
    yield from no_ceiling(advice.scenario, advice.projections)
    if (recent := advice.reference.capacities.get("k")) and advice.levels_from == "k":
        low, high = recent.interval
        if not advice.scenario.advice.k and not high < _VAGUE * low:
            yield (
                _(
                    "Carrying capacity is poorly known, and so are the levels that follow from "
                    "it. Its 95% interval is {low} to {high}. "
                    'Compare the advice under advice.levels_from = "nmax".',
                    low=seals(low),
                    high=seals(high),
                )
            )


def _other_catches(advice: Advice) -> Iterator[str]:
    """Catches assumed for one record may have been left in place for another."""
    scenario = advice.scenario
    recorded = last_landings(advice.result).groupby("fleet")["number"].sum().to_dict()
    last = scenario.modelled_years[-1]
    for name, other in other_catches(scenario.in_year(last)).items() if recorded else ():
        assumed, then = sum(other.landings) / 2, recorded.get(name, 0.0)
        low, high = sorted((assumed, then))
        if high > _UNLIKE * low and high - low > _SLIGHT * advice.present.mean():
            yield (
                _(
                    "One catch ({name}) is assumed to be {assumed} a year, though it was {then} "
                    "in {year}. If that is not meant, set future.others.{key}.",
                    name=plain(name),
                    assumed=seals(assumed),
                    then=seals(then),
                    year=last - 1,
                    key=name,
                )
            )


def _plans(advice: Advice) -> Iterator[str]:
    scenario, courses = advice.scenario, advice.courses
    short = {_("plan {name}", name=named(name)): each.shortfall for name, each in courses.items()}
    short |= {_(CATCH_NAMES[name]): found.shortfall for name, found in advice.solutions.items()}
    if large := {name: each for name, each in short.items() if each.share >= MUCH_SHORTFALL}:
        cases = listed(f"{name} ({percent(each.share)})" for name, each in large.items())
        causes = causes_of_shortfall(large.values())
        absent = any(each.absent > 0.1 * each.seals for each in large.values())
        text = [_("There is a shortfall under {cases}.", cases=cases), causes]
        yield " ".join([*text, _(FLATTERED)] if absent else text)
    for name, course in courses.items():
        found = course.afterwards.get("sustainable_yield")
        if found and found.catch is None and course.plan.then == "sustainable_yield":
            yield _(
                "No catch follows plan {name}, for want of a sustainable yield: {why_not}.",
                name=named(name),
                why_not=translated(found.why_not),
            )
    if not scenario.seasonal and (split := [n for n, c in courses.items() if c.plan.regions]):
        yield _(
            "Only the seasonal calendar has regions: the split in {split} is not used.",
            split=listed(map(named, split)),
        )
    if fixed := sorted(y for y, _unused in scenario.future.known_landings if y > advice.first_year):
        yield _(
            "The known landings of {fixed} stand in for every plan's own catch.",
            fixed=listed(fixed),
        )
    if scenario.advice.horizon < scenario.advice.objective.horizon:
        yield (
            _(
                "The plans are judged only to {horizon_year}, where their projections end. Set "
                "advice.years to {horizon} for the whole horizon.",
                horizon_year=advice.horizon_year,
                horizon=scenario.advice.objective.horizon,
            )
        )
