"""What a run gives, whichever engine made it."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Bools, Floats, Ints
from seal_des.conditions.parameters import Parameters
from seal_des.engines import tables
from seal_des.engines.difference import Difference
from seal_des.engines.estimates import estimates
from seal_des.engines.record import Record
from seal_des.errors import InputError, suggest
from seal_des.population.layout import position
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.fit import OWN_FIT
from seal_des.scenario.settings.parameters import ALTERNATIVE
from seal_des.season.log import event_table
from seal_des.summaries import summarise

SERIES = ("pups", "one_plus", "landed", "struck_and_lost", "removals", "shortfall", "ice")
KEPT = (
    *(*SERIES, "own_deaths", "herd_pups", "herd_one_plus", "region_pups"),
    *("closing_day", "filled", "break_up", "implied_break_up"),
    *("at_age", "ledger", "deaths_by_region", "prevented"),
)
"""What a result's record keeps."""
_COUNTS = ("pups", "one_plus", "total")


@attrs.frozen(eq=False)
class Fit:
    """Parameters by replicate, each with its weighted sum of squares."""

    parameters: Parameters
    objective: Floats
    converged: Bools

    @classmethod
    def joined(cls, blocks: Sequence[Self]) -> Self:
        return cls(
            Parameters.joined([block.parameters for block in blocks]),
            np.concatenate([block.objective for block in blocks]),
            np.concatenate([block.converged for block in blocks]),
        )

    def block(self, replicates: Sequence[int]) -> Self:
        chosen = np.asarray(replicates)
        return type(self)(
            self.parameters.select(chosen), self.objective[chosen], self.converged[chosen]
        )

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "replicate": np.arange(len(self.parameters)),
                "initial_abundance": self.parameters.initial_abundance,
                "mortality": self.parameters.mortality,
                "objective": self.objective,
                "converged": self.converged,
            }
            | self.parameters.constants
        )


@attrs.frozen(eq=False, slots=False)
class Centre:
    """A central fit against the surveys. That can take a run, so it waits until it is wanted."""

    score: Callable[[], tuple[Fit, Floats]]

    @cached_property
    def scored(self) -> tuple[Fit, Floats]:
        return self.score()


@attrs.frozen(eq=False, repr=False, slots=False)
class Result:
    """A fitted history. Counts are seals, and tables without a ``replicate`` column are means."""

    scenario: Scenario
    fit: Fit
    record: Record
    centre: "Centre"

    @property
    def at_means(self) -> Fit:
        """The fit with every input at its mean. Of an integrated fit, that is its mode."""
        return self.centre.scored[0]

    @property
    def pups_at_means(self) -> Floats:
        """That fit's pups in the surveyed years."""
        return self.centre.scored[1]

    @property
    def years(self) -> range:
        """The years that it covers."""
        return self.record.years

    def replicates(self, quantity: str, *, herd: str | None = None) -> pd.DataFrame:
        """One quantity, with a row for each year and a column for each replicate.

        The quantities are ``pups``, ``one_plus``, ``total``, ``landed``, ``struck_and_lost``,
        ``removals`` (all seals killed by people), ``shortfall``, ``ice`` and any cause of death
        of your own. The first three are also kept for each ``herd``.
        """
        known = self.quantities if herd is None else _COUNTS
        if quantity not in known:
            raise InputError(f"'{quantity}' is not kept. {suggest(quantity, known)}")
        if herd is not None:
            position(herd, tuple(self.scenario.herds))
            values = self.record[f"herd_{quantity}", herd]
        else:
            values = self.record[
                quantity if quantity in (*SERIES, "total") else ("own_deaths", quantity)
            ]
        return tables.by_replicate(self.years, values)

    @property
    def quantities(self) -> tuple[str, ...]:
        """The names that ``replicates`` takes."""
        return tuple(dict.fromkeys([*_COUNTS, *SERIES, *self.record.parts("own_deaths")]))

    def against(self, baseline: "Result") -> Difference:
        """How this differs from another run or projection, replicate by replicate."""
        if not isinstance(baseline, Result):
            raise InputError(
                f"A {type(baseline).__name__} cannot be compared. Pass a run or a projection."
            )
        return Difference(self, baseline)

    @cached_property
    def trajectory(self) -> pd.DataFrame:
        """Pups born, 1+ seals at the year's start and their total, with their uncertainty."""
        return tables.by_year(self.years, {name: self.record.each_year(name) for name in _COUNTS})

    @cached_property
    def herds(self) -> pd.DataFrame:
        """The trajectory of each herd."""

        def of(herd: str) -> pd.DataFrame:
            series = {name: self.record.each_year((f"herd_{name}", herd)) for name in _COUNTS}
            return tables.by_year(self.years, series)

        return tables.stacked({herd: of(herd) for herd in sorted(self.scenario.herds)}, "herd", 1)

    @cached_property
    def regions(self) -> pd.DataFrame:
        """The pups born in each region where any are, whatever their herd."""
        regions = self.record.parts("region_pups")
        each = {
            region: tables.by_year(
                self.years, {"pups": self.record.each_year(("region_pups", region))}
            )
            for region in regions
        }
        return tables.stacked(each or {"": tables.by_year(self.years, {})}, "region", 1)

    @property
    def parameters(self) -> pd.DataFrame:
        """Each replicate's fit, with its weighted sum of squares and whether it converged.

        If several fits are pooled, ``alternative`` names the one that it is from.
        """
        table = self.fit.frame()
        if ALTERNATIVE in table:
            table[ALTERNATIVE] = table[ALTERNATIVE].map(
                dict(enumerate(self.scenario.fit_as_made.pooled))
            )
        return table

    @property
    def by_alternative(self) -> dict[str, Ints]:
        """The replicates of each fit that is pooled and has any. Empty if there is only one fit."""
        if ALTERNATIVE not in (parameters := self.fit.parameters):
            return {}
        names = enumerate(self.scenario.fit_as_made.pooled)
        each = {name: np.flatnonzero(parameters[ALTERNATIVE] == place) for place, name in names}
        return {name: replicates for name, replicates in each.items() if len(replicates)}

    @cached_property
    def alternatives(self) -> pd.DataFrame:
        """The trajectory of each fit that is pooled, from its own replicates alone."""

        def of(replicates: Ints | slice) -> pd.DataFrame:
            series = {n: (year[replicates] for year in self.record.each_year(n)) for n in _COUNTS}
            return tables.by_year(self.years, series)

        each = {name: of(replicates) for name, replicates in self.by_alternative.items()}
        return tables.stacked(each or {OWN_FIT: self.trajectory}, ALTERNATIVE)

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """Each parameter's interval, by year if it is yearly, and beside any prior."""
        last_total = self.record["total"][len(self.scenario.modelled_years) - 1]
        return estimates(self.scenario, self.at_means.parameters, self.fit.parameters, last_total)

    @property
    def numbers_at_age(self) -> pd.DataFrame:
        """Pups born (age 0), and older seals at the start of the year."""
        return tables.numbers_at_age(self.record, self.scenario)

    @cached_property
    def ledger(self) -> pd.DataFrame:
        """Births, deaths by cause and fleet, and shortfall. The last year has only its births."""
        return tables.ledger(self.record, self.scenario)

    @cached_property
    def deaths_by_region(self) -> pd.DataFrame:
        """The ledger's deaths by where they took place.

        The annual calendar and the matrix model move no seals, so there each dies at its home.
        """
        return tables.deaths_by_region(self.record, self.scenario)

    @property
    def closings(self) -> pd.DataFrame:
        """When each quota's hunt ended: ``day`` counts from the start of the seal year."""
        start = self.scenario.season.start
        parts = [
            pd.DataFrame(
                {
                    "year": year,
                    "quota": quota,
                    "replicate": np.arange(len(day)),
                    "day": day,
                    "date": pd.Series(np.ceil(day - 1e-6) - 1).map(lambda d: str(start.plus(d))),
                    "filled": self.record.rows[year]["filled", quota] > 0,
                }
            )
            for year, quota, day in self.record.entries("closing_day")
        ]
        columns = ["year", "quota", "replicate", "day", "date", "filled"]
        return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=columns)

    @property
    def break_ups(self) -> pd.DataFrame:
        """When half of each region's ice had gone in each year, if the ice goes by dates.

        ``break_up`` is the median date, and ``day`` the same in days since the seal year began,
        with its 95% interval. An ``implied`` date was worked out from the loss of pups.
        """
        rows = []
        for year, region, moments in self.record.entries("break_up"):
            settings = self.settings_in(year)
            days = [float(day) for day in summarise(moments, ["median", "q025", "q975"]).values()]
            implied = ("implied_break_up", region) in self.record.rows[year]
            rows.append((year, region, str(settings.season.start.plus(days[0])), *days, implied))
        columns = ["year", "region", "break_up", "day", "q025", "q975", "implied"]
        return pd.DataFrame(rows, columns=columns)

    @property
    def residuals(self) -> pd.DataFrame:
        """Each survey against the fit at the means. A residual is in standard errors."""
        surveys = self.scenario.surveys
        if surveys is None:
            return pd.DataFrame(columns=["year", "estimate", "se", "fitted", "residual"])
        return surveys.residuals(self.pups_at_means)

    @property
    def events(self) -> pd.DataFrame:
        """The event log, if the run kept one."""
        if self.record.events is None:
            raise InputError("This run kept no event log. Run the event engine with log=True.")
        return event_table(self.record.events, self.record.replicates)

    @property
    def shortfall_share(self) -> float:
        """The part of the intended removals that could not be taken, over all years."""
        return self.record.shortfall.share

    def settings_in(self, year: int) -> Scenario:
        """The settings that were in force in one of its years."""
        return self.scenario.in_year(year)

    def __repr__(self) -> str:
        total = self.replicates("total").iloc[-1].mean()
        kind, last = type(self).__name__, self.years[-1]
        return f"<{kind} of {self.scenario.name}: {total:,.0f} seals in {last}>"
