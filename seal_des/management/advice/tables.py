"""Harvest advice, and its tables."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Floats, Ints, ratio
from seal_des.engines import tables
from seal_des.engines.record import Record
from seal_des.engines.result import Result
from seal_des.errors import InputError, suggest
from seal_des.management.advice.allowance import Allowance
from seal_des.management.advice.ices import IcesCatches, table_of
from seal_des.management.advice.limits import Limit, Limits
from seal_des.management.advice.plans import PlanOutcome
from seal_des.management.capacity import has_ceiling
from seal_des.management.levels import Reference
from seal_des.management.reference_points import LEVELS, ZONES, ReferencePoints
from seal_des.management.solvers import Solution
from seal_des.management.verdict import Judge
from seal_des.population.ledger import REPORTED, UNSEEN
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.advice import Published
from seal_des.summaries import INTERVAL, statistic, summarise, variation

_DRAWN = {
    "k_new_effects": ", with new year effects",
    "k_repeated_effects": ", with their own year effects",
}
_AT_END = ("mean", "median", "l20", "p_above_n70", "p_above_n70_se", "zone")


@attrs.frozen(eq=False, repr=False, slots=False, kw_only=True)
class Advice:
    """What each plan risks, and how much can be taken. Catches are seals landed in a year."""

    scenario: Scenario
    result: Result
    """The fitted history that the projections carry on from."""
    reference: Reference
    """Nmax, carrying capacity, and the levels in use."""
    first_year: int
    """The first year of every plan."""
    present_year: int
    """The last year whose total no plan can change."""
    present: Floats
    """That year's totals, by replicate."""
    courses: Mapping[str, PlanOutcome]
    """By plan."""
    no_hunt: PlanOutcome
    """The same futures with no managed hunt. It is one of the plans if one takes nothing."""
    solutions: Mapping[str, Solution]
    """The constant catches from the first year that were solved for, by name."""
    allowance: Allowance | None
    risks: Mapping[float, Floats]
    """By constant catch: the chance of being under N70, N50 and N30."""
    limits: Limits | None
    """The largest quotas that meet the objective in each of its forms."""
    published: Published | None
    """The figures of another assessment for the same years."""
    as_published: Mapping[tuple[float, int], Floats]
    """By constant quota and years of it: our totals for each published projection."""
    ices: tuple[IcesCatches, ...] = ()
    """The catches of ``advice.ices``, for ``future.pup_share`` and then for each other share."""

    @property
    def levels(self) -> ReferencePoints:
        return self.reference.levels

    @property
    def levels_from(self) -> str:
        """``"k"`` or ``"nmax"``: what the levels are shares of."""
        return "nmax" if self.levels.k is None else "k"

    @property
    def has_ceiling(self) -> bool:
        """Whether anything in the model slows the population's growth as it gets larger."""
        return has_ceiling(self.scenario, self.first_year + self.scenario.advice.years)

    @property
    def horizon_year(self) -> int:
        """The year to which every plan is judged."""
        return self.first_year + self.scenario.advice.horizon

    @property
    def last_year(self) -> int:
        """The last year projected."""
        return self.first_year + self.scenario.advice.years

    @property
    def zones(self) -> pd.DataFrame:
        """The chance of being in each zone in the present year.

        Where K is estimated, ``chance_own_k`` holds each replicate to the levels of its own K.
        """
        table = pd.DataFrame({"zone": ZONES})
        ways = {"chance": self.levels}
        if recent := self.reference.capacities.get("k"):
            ways["chance_own_k"] = ReferencePoints(self.levels.nmax, recent.draws)
        for name, levels in ways.items():
            counts = np.bincount(levels.zone(self.present), minlength=len(ZONES))
            table[name] = counts / len(self.present)
        return table

    @property
    def catch_limits(self) -> pd.DataFrame:
        """The largest constant quota for each share of older seals, chance and horizon.

        Where none meets the objective, zero included, ``catch`` is empty and ``note`` says so.
        ``p_above_n70`` and ``p_under_n30`` are the worst judged under that catch, or under none.
        """
        rows = [attrs.asdict(limit) for limit in self.limits.cells] if self.limits else []
        return pd.DataFrame(rows, columns=list(attrs.fields_dict(Limit))).astype({"catch": float})

    @property
    def ices_catches(self) -> pd.DataFrame:
        """ICES's three catches for each share of pups. One with no answer has only a note."""
        return table_of(self.ices)

    @property
    def cv(self) -> float:
        """The coefficient of variation of the present year's total."""
        return variation(self.present)

    @property
    def zone(self) -> str:
        """The management zone of the present year, judged by its L20."""
        return _zone(self.present, self.levels)

    @cached_property
    def sensitivity(self) -> pd.DataFrame:
        """The present year's chance of being above N70, and its zone, under other assumptions.

        There is a row for each K that was worked out, if the levels come from K, and for each of
        the pooled fits. ``size`` is the K or Nmax of which N70 is a share.
        """
        capacities = self.reference.capacities if self.levels_from == "k" else {}
        cases = [
            ("k", name, self.present, ReferencePoints(self.levels.nmax, capacity.median))
            for name, capacity in capacities.items()
        ]
        for name, own in self.result.by_alternative.items():
            cases.append(("fit", name, self.present[own], self._levels_of(own)))
        rows = [
            (kind, name, by.size, by.n70, (totals >= by.n70).mean(), _zone(totals, by))
            for kind, name, totals, by in cases
        ]
        columns = ["assumption", "choice", "size", "n70", "p_above_n70", "zone"]
        return pd.DataFrame(rows, columns=columns)

    @cached_property
    def against_no_hunt(self) -> pd.DataFrame:
        """No managed hunt, whose ``plan`` is empty, and then each plan, to ``horizon_year``.

        ``landed`` and ``struck_and_lost`` are the managed hunt's yearly means. ``change`` is the
        share by which the median total in that year differs from that with no managed hunt.
        """
        rows = []
        for name, course in {"": self.no_hunt, **self.courses}.items():
            years, killed = self._projection(course).set_index("year"), self.killed(course)
            fleets = list(course.plan.fleets or self.scenario.future.fleets)
            managed = killed[killed.index.isin(fleets)].sum()
            judged = _judged(years["p_above_n70"].loc[self.first_year :], self.scenario)
            rows.append(
                {"plan": name, **managed[["landed", "struck_and_lost"]]}
                | {"median": years["median"][self.horizon_year]}
                | {key: judged[key] for key in ("least_p_above_n70", "verdict")}
            )
        table = pd.DataFrame(rows)
        medians = table["median"].to_numpy()
        table.insert(4, "change", ratio(medians - medians[0], medians[0]))
        return table

    @property
    def other_fleets(self) -> list[str]:
        """The fleets that go on killing seals when there is no managed hunt."""
        killing = self.killed(self.no_hunt).index
        return [name for name in killing if name not in self.scenario.future.fleets]

    def killed(self, course: PlanOutcome) -> pd.DataFrame:
        """The seals that each fleet kills in a mean year to the horizon, by cause."""
        years = range(self.first_year, self.horizon_year)
        return killed_by_fleet(tables.ledger(course.record, self.scenario), years)

    def replicates(self, plan: str) -> pd.DataFrame:
        """A plan's totals, with a row for each year and a column for each replicate."""
        if plan not in self.courses:
            raise InputError(f"There is no plan '{plan}'. {suggest(plan, self.courses)}")
        course = self.courses[plan]
        return tables.by_replicate(course.years, course.totals)

    @cached_property
    def projections(self) -> pd.DataFrame:
        """Each plan's catch and total by year, and its chance of being above each level."""
        return self._by_plan(self._projection)

    @cached_property
    def projection_with_no_hunt(self) -> pd.DataFrame:
        """The same for no managed hunt."""
        return self._projection(self.no_hunt)

    @cached_property
    def pups(self) -> pd.DataFrame:
        """Pups born under each plan, by year and region. The region ``all`` is their sum."""
        table = self._summary("pups", "region", lambda record: ["", *record.parts("region_pups")])
        return table.replace({"region": {"": "all"}})

    @cached_property
    def herds(self) -> pd.DataFrame:
        """Each herd's total under each plan, by year."""
        return self._summary("herd", "herd", lambda record: record.parts("herd_pups"))

    @cached_property
    def deaths(self) -> pd.DataFrame:
        """Deaths under each plan, by year and cause, with their uncertainty."""
        return self._summary("deaths", "cause", lambda record: record.parts("deaths"))

    @cached_property
    def ledger(self) -> pd.DataFrame:
        """Each plan's mean births and deaths by herd, cause and fleet, as in a run's ledger."""
        return self._by_plan(lambda course: tables.ledger(course.record, self.scenario))

    @cached_property
    def deaths_by_region(self) -> pd.DataFrame:
        """Those deaths by where they took place, as in a run."""
        return self._by_plan(lambda course: tables.deaths_by_region(course.record, self.scenario))

    @cached_property
    def decisions(self) -> pd.DataFrame:
        """A row for each plan: its verdict, where it stands at its own end, and what can follow it.

        Every plan is judged to ``horizon_year``, with whatever follows its own catches.
        ``meets_beyond`` carries the same test on to the last year projected. Those two columns
        take the replicates' share as the chance. The verdicts, and ``first_year_missed``, allow
        for their being a sample. ``total_catch`` is ``total_quota`` less any part not landed.
        A year or a catch that there is not, or that was not asked for, is left empty.
        """
        rows, by_plan = [], self.projections.set_index("year").groupby("plan")
        for name, course in self.courses.items():
            table = by_plan.get_group(name)
            under = table.index[table["l20"] < self.levels.n70]
            own = table.loc[self.first_year : course.end]
            judged = _judged(table["p_above_n70"].loc[self.first_year :], self.scenario)
            quota, sought, landed = (
                course.record.within(self.first_year, course.end)[name]
                for name in ("quota", "sought", "managed_landed")
            )
            rows.append(
                {
                    "plan": name,
                    "end_year": course.end,
                    "total_quota": quota.mean(axis=1).sum(),
                    "total_catch": (quota * ratio(landed, sought)).mean(axis=1).sum(),
                    **{column: own[column].iloc[-1] for column in _AT_END},
                    **judged,
                    "first_year_under_n70": under.min() if len(under) else None,
                    **{
                        f"{key}_after": course.afterwards.get(key, Solution(None)).catch
                        for key in ("sustainable_yield", "safe_catch")
                    },
                }
            )
        catches = {"sustainable_yield_after": float, "safe_catch_after": float}
        years = {"first_year_under_n70": "Int64", "first_year_missed": "Int64"}
        return pd.DataFrame(rows).astype(catches | years)

    @cached_property
    def by_alternative(self) -> pd.DataFrame:
        """Each plan's verdict if one of the pooled fits is right. Empty if there is only one fit.

        Each fit is held to its own levels, unless ``advice.k`` or ``advice.nmax`` gives them.
        """
        use, rows = self.scenario.advice, []
        for name, own in self.result.by_alternative.items():
            n70, judge = self._levels_of(own).n70, Judge(use.objective.chance, len(own))
            for plan, course in self.courses.items():
                totals = course.totals[course.years.index(self.first_year) :, own]
                least = (totals >= n70).mean(axis=1)[use.objective.judged_years(use.horizon)].min()
                present = self.present[own].mean()
                rows.append((name, plan, len(own), present, n70, least, judge.verdict(least)))
        columns = ["alternative", "plan", "replicates", "present", "n70", "least_p_above_n70"]
        return pd.DataFrame(rows, columns=[*columns, "verdict"])

    def _levels_of(self, replicates: Ints) -> ReferencePoints:
        use, history = self.scenario.advice, self.result.record["total"][:, replicates]
        nmax = use.nmax or float(history.mean(axis=1).max())
        if self.levels.k is None or use.k:
            return ReferencePoints(nmax, use.k if self.levels.k else None)
        capacities = self.reference.capacities["k"].draws[replicates]
        return ReferencePoints(nmax, float(np.median(capacities)))

    @property
    def reference_points(self) -> pd.DataFrame:
        """The levels and the solved catches. One with no answer has no value, and a note."""
        rows: list[tuple[str, Floats | float | None, str]] = [("nmax", self.levels.nmax, "")]
        basis = "" if self.levels.k is None else "from k"
        rows += [(name, level, basis) for name, level in self.levels.levels.items()]
        capacities = dict(self.reference.capacities)
        if given := self.scenario.advice.k:
            rows.append(("k", given, "as set"))
            capacities = {"k_fitted" if n == "k" else n: c for n, c in capacities.items()}
        for name, capacity in capacities.items():
            note = "in the conditions of {}-{}".format(*capacity.years) if capacity.years else ""
            note += _DRAWN.get(name, "")
            names = (name, f"{name}_q025", f"{name}_q975")
            values = (capacity.median, *capacity.interval)
            rows += [(n, value, note) for n, value in zip(names, values, strict=True)]
        for name, found in self.solutions.items():
            rows.append((name, found.catch, found.why_not))
            if found.monte_carlo_range:
                low, high = found.monte_carlo_range
                rows += [
                    (f"{name}_low", low, "the largest quota that clearly meets the objective"),
                    (
                        f"{name}_high",
                        None if high == np.inf else high,
                        "the least that clearly misses it",
                    ),
                ]
        for usual in self.ices[:1]:
            named = {"equilibrium_catch": usual.equilibrium, "n70_catch": usual.n70}
            rows += [(name, found.catch, found.why_not) for name, found in named.items()]
        if allowance := self.allowance:
            rows += [
                ("pbr", allowance.pbr, "seals killed by all sources"),
                ("pbr_other_removals", allowance.others, "seals killed outside the plan"),
                ("pbr_left", allowance.left, "seals that the managed hunt may kill"),
                ("pbr_quota", allowance.quota, "seals that it may land"),
            ]
        return pd.DataFrame(rows, columns=["name", "value", "note"]).astype({"value": float})

    @property
    def risk_curve(self) -> pd.DataFrame:
        """For each constant catch, the chance of being under each level in the worst year."""
        columns = [f"p_under_{name}" for name in LEVELS]
        table = pd.DataFrame(list(self.risks.values()), columns=columns, dtype=float)
        table.insert(0, "catch", list(self.risks))
        return table.assign(**{f"{name}_se": self._error(table[name]) for name in columns})

    def __getitem__(self, name: str) -> float:
        """A reference point by name: ``advice["n70"]``. One with no answer is NaN."""
        values = self.reference_points.set_index("name")["value"]
        if name not in values.index:
            raise InputError(f"'{name}' was not worked out. {suggest(name, values.index)}")
        return float(values[name])

    def __repr__(self) -> str:
        plans = ", ".join(self.courses)
        return f"<Advice on {self.scenario.name} from {self.first_year}: {plans}>"

    def _projection(self, course: PlanOutcome) -> pd.DataFrame:
        totals, books = course.totals, dict(course.books)
        found = summarise(totals, ["mean", "median", "q20", "sd", "q025", "q80", "q975"])
        mean, median, l20 = (found.pop(name) for name in ("mean", "median", "q20"))
        above = {
            f"p_above_{key}": (totals >= level).mean(axis=1)
            for key, level in self.levels.levels.items()
        }
        return pd.DataFrame(
            {
                **{"year": course.years, "catch": books.pop("catch")},
                **{"mean": mean, "median": median, "l20": l20},
                **above,
                **{f"{key}_se": self._error(chance) for key, chance in above.items()},
                "zone": np.array(ZONES)[self.levels.zone(l20)],
                **found,
                **books,
            }
        )

    def _by_plan(self, table: Callable[[PlanOutcome], pd.DataFrame]) -> pd.DataFrame:
        return tables.stacked({name: table(each) for name, each in self.courses.items()}, "plan")

    def _summary(
        self, quantity: str, label: str, parts: Callable[[Record], list[str]]
    ) -> pd.DataFrame:
        def table(course: PlanOutcome) -> pd.DataFrame:
            series = {of: course.series(quantity, of) for of in parts(course.record)}
            return tables.by_year(course.years, series, label, INTERVAL)

        return self._by_plan(table)

    def _error(self, chance: "Floats | pd.Series[float]") -> Floats:
        """The Monte Carlo standard error of a chance."""
        return np.asarray(np.sqrt(chance * (1 - chance) / self.scenario.replicate_count))


def killed_by_fleet(ledger: pd.DataFrame, years: range) -> pd.DataFrame:
    """A mean year's deaths, with a column for each cause and a row for each fleet that kills."""
    causes = [*REPORTED, *UNSEEN]
    rows = ledger[ledger["year"].isin(years) & ledger["cause"].isin(causes)]
    sums = rows.groupby(["fleet", "cause"])["number"].sum().unstack(fill_value=0)
    return sums.reindex(columns=causes, fill_value=0.0) / len(years)


def _zone(totals: Floats, levels: ReferencePoints) -> str:
    return ZONES[int(levels.zone(float(statistic(totals, "q20"))))]


def _judged(above: "pd.Series[float]", scenario: Scenario) -> dict[str, Any]:
    """A plan's verdicts, from its chance of being above N70 in each year from its first."""
    use, judge = scenario.advice, Judge.of(scenario)
    within = above.iloc[use.objective.judged_years(use.horizon)]
    onwards = above.iloc[use.objective.judged_years(use.horizon, use.years)]
    missed = [year for year, share in onwards.items() if judge.verdict(share) == "misses"]
    return {
        "horizon_year": within.index[-1],
        "least_p_above_n70": within.min(),
        "meets_objective": within.min() >= judge.wanted,
        "verdict": judge.verdict(within.min()),
        "least_p_beyond": onwards.min(),
        "meets_beyond": onwards.min() >= judge.wanted,
        "verdict_beyond": judge.verdict(onwards.min()),
        "first_year_missed": missed[0] if missed else None,
    }
