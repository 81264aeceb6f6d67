"""How one run or projection differs from another that met the same random draws."""

from functools import cached_property
from typing import TYPE_CHECKING

import attrs
import numpy as np
import pandas as pd

from seal_des.engines import tables
from seal_des.errors import InputError, suggest
from seal_des.summaries import INTERVAL

if TYPE_CHECKING:
    from seal_des.engines.result import Result

_COUNTS = ("pups", "one_plus", "total")


@attrs.frozen(eq=False, repr=False, slots=False)
class Difference:
    """Each replicate of one result, less the same replicate of a baseline.

    Both met the same draws, so most of their uncertainty cancels, and what is left is the effect
    of whatever was changed.
    """

    changed: "Result"
    """The result whose ``against`` was called."""
    baseline: "Result"
    """The result that it was given."""

    def __attrs_post_init__(self) -> None:
        ours, theirs = self.changed.scenario, self.baseline.scenario
        keys = ["deterministic"] if ours.deterministic else ["deterministic", "replicates", "seed"]
        for key in keys:
            if getattr(ours, key) != getattr(theirs, key):
                raise InputError(
                    f"{key}: it is {getattr(ours, key)} in one run and {getattr(theirs, key)} in "
                    "the other, so their replicates are not pairs. Give both the same."
                )
        if not self.years:
            raise InputError("years: the two runs have none in common, so they cannot be compared.")

    @property
    def years(self) -> range:
        """The years that both cover."""
        ours, theirs = self.changed.years, self.baseline.years
        return range(max(ours.start, theirs.start), min(ours.stop, theirs.stop))

    @property
    def moved_years(self) -> range:
        """From the first year in which anything differs by a seal or more. It may be empty."""
        table, deaths = self.table, self.deaths_by_region
        moved = [
            *table["year"][table[["mean", "q025", "q975"]].abs().max(axis=1) >= 1],
            *deaths["year"][deaths["number"].abs() >= 1],  # The table has no natural deaths.
        ]
        return range(min(moved, default=self.years.stop), self.years.stop)

    @property
    def quantities(self) -> tuple[str, ...]:
        """The names that ``replicates`` takes."""
        return tuple(dict.fromkeys([*self.changed.quantities, *self.baseline.quantities]))

    def replicates(self, quantity: str, *, herd: str | None = None) -> pd.DataFrame:
        """The differences in one quantity, by year and replicate, as in ``Result.replicates``.

        Deaths are not known for the last year of a run, so their difference is zero there.
        """
        if quantity not in self.quantities:
            raise InputError(f"'{quantity}' is not kept. {suggest(quantity, self.quantities)}")
        ours, theirs = (
            result.replicates(quantity, herd=herd).loc[self.years[0] : self.years[-1]].to_numpy()
            if quantity in result.quantities
            else 0.0
            for result in (self.changed, self.baseline)
        )
        gaps = np.asarray(ours - theirs)
        if quantity not in _COUNTS:
            gaps[-1] = 0.0
        return tables.by_replicate(self.years, gaps)

    @cached_property
    def table(self) -> pd.DataFrame:
        """The mean difference in each year and quantity, with its median and 95% interval."""
        series = {name: self.replicates(name).to_numpy() for name in self.quantities}
        table = tables.by_year(self.years, series, statistics=INTERVAL)
        known = table["quantity"].isin(_COUNTS) | (table["year"] < self.years[-1])
        return table[known].reset_index(drop=True)

    @cached_property
    def herds(self) -> pd.DataFrame:
        """The same for the seals of each herd that both have."""

        def of(herd: str) -> pd.DataFrame:
            series = {name: self.replicates(name, herd=herd).to_numpy() for name in _COUNTS}
            return tables.by_year(self.years, series, statistics=INTERVAL)

        names = sorted(self.changed.scenario.herds.keys() & self.baseline.scenario.herds.keys())
        each = {herd: of(herd) for herd in names}
        return tables.stacked(each or {"": tables.by_year((), {}, statistics=INTERVAL)}, "herd", 1)

    @cached_property
    def deaths_by_region(self) -> pd.DataFrame:
        """The mean difference in the deaths of each year, region, cause, fleet and age group."""
        keys = ["year", "region", "cause", "fleet", "age_group"]
        ours, theirs = (
            table[table["year"].isin(self.years[:-1])].set_index(keys)["number"]
            for table in (self.changed.deaths_by_region, self.baseline.deaths_by_region)
        )
        return ours.sub(theirs, fill_value=0.0).reset_index()

    def __repr__(self) -> str:
        total = self.replicates("total").iloc[-1].mean()
        return f"<Difference: {total:+,.0f} seals in {self.years[-1]}>"
