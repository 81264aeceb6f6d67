"""All of a run's replicates at the start of a year, from which many futures can be tried."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Self

import attrs
import pandas as pd

from seal_des.arrays import Floats
from seal_des.engines.loop import forward
from seal_des.engines.record import Record
from seal_des.engines.replicates import YearStarts, each_block
from seal_des.engines.result import Result
from seal_des.engines.simulation import Simulation
from seal_des.errors import InputError
from seal_des.management.future import Future, check_known_landings, first_year_of_plans
from seal_des.management.harvest import Harvest
from seal_des.management.quotas import Knowledge, Quotas
from seal_des.management.reference_points import ReferencePoints
from seal_des.management.uncertainty import starting_block
from seal_des.population.ledger import REPORTED
from seal_des.scenario.model import Scenario
from seal_des.summaries import variation


@attrs.frozen(eq=False)
class Branch:
    """It never changes: ``follow`` returns a later one. All that branch from it share its draws."""

    scenario: Scenario
    blocks: Sequence[Simulation]
    futures: Sequence[Future]
    """One for each block."""
    record: Record
    """What was kept of the years that led here, from the last modelled one."""
    last_landed: float
    """The managed landings of the year before the plans."""

    @classmethod
    def after(
        cls,
        result: Result,
        scenario: Scenario,
        keep: Collection[str] = ("total",),
        workers: int | None = None,
    ) -> Self:
        """A fitted history, carried through the known landings to the first year of the plans."""
        fit, starts = result.fit, result.year_starts
        if scenario.deterministic and not result.scenario.deterministic:
            fit, starts = result.at_means, YearStarts(scenario, result.at_means.parameters)
        start_of = partial(starting_block, scenario, fit, result.at_means, starts)
        begin = partial(_begin, scenario, start_of)
        blocks, futures = zip(*each_block(begin, scenario, workers=workers), strict=True)
        nothing, landed = Record(scenario.replicate_count), recent_landings(result, scenario)
        start = cls(scenario, blocks, futures, nothing, landed)
        known = first_year_of_plans(scenario) - start.year
        return start.follow(Quotas.steady(Harvest(scenario), 0.0), known, keep)

    @property
    def year(self) -> int:
        return self.blocks[0].year

    @property
    def one_plus(self) -> float:
        """The mean number of 1+ seals as this year begins."""
        seals = sum(block.numbers_at_age().sum() for block in self.blocks)
        return float(seals) / self.scenario.replicate_count

    def follow(self, quotas: Quotas, years: int, keep: Collection[str] = ()) -> Self:
        """The branch after so many years of a plan."""
        blocks = [block.copy() for block in self.blocks]
        records = (
            forward(block, quotas.policy(future), years, keep)
            for block, future in zip(blocks, self.futures, strict=True)
        )
        record = self.record.then(Record.joined(records, self.record.replicates))
        return attrs.evolve(self, blocks=blocks, record=record)

    def steady(self, harvest: Harvest, catch: float, years: int, *keep: str) -> Record:
        """The record of so many years, from this one, under a constant quota."""
        return self.follow(Quotas.steady(harvest, catch), years, keep).record.within(self.year)

    def totals(self, harvest: Harvest, catch: float, years: int) -> Floats:
        """Totals under a constant quota, from this year to so many on: (year, replicate)."""
        return self.steady(harvest, catch, years + 1, "total")["total"]

    def present(self, harvest: Harvest) -> tuple[int, Floats]:
        """The last year whose totals no plan can change, and those totals."""
        if self.record.rows:
            return self.year - 1, self.record["total"][-1]
        return self.year, self.totals(harvest, 0.0, 0)[0]

    def knowledge(self, levels: ReferencePoints) -> Knowledge:
        """What a plan's rule is told, if the plan begins here."""
        _, totals = self.present(Harvest(self.scenario))
        return Knowledge(levels.size, variation(totals), self.last_landed)

    def facing(self, scenario: Scenario) -> Self:
        """The same seals and the same past, with the future of another scenario."""
        futures = [Future(scenario, future.streams) for future in self.futures]
        return attrs.evolve(self, scenario=scenario, futures=futures)


def _begin(
    scenario: Scenario, start: Callable[[range], Simulation], block: range
) -> tuple[Simulation, Future]:
    return start(block), Future(scenario, scenario.streams(block))


def check_start(scenario: Scenario) -> None:
    """Refuse settings from which no branch can start, before any work is done."""
    if scenario.integrated and scenario.advice.uncertainty != "paired":
        raise InputError(
            "advice.uncertainty: each draw of an integrated fit carries on with all its own "
            'parameters. Set it to "paired".'
        )
    check_known_landings(scenario)


def last_landings(result: Result) -> pd.DataFrame:
    """The ledger's mean landings in the year before the last modelled one."""
    ledger, year = result.ledger, result.scenario.modelled_years[-1] - 1
    return ledger[(ledger["year"] == year) & ledger["cause"].isin(REPORTED)]


def recent_landings(result: Result, scenario: Scenario) -> float:
    """The managed fleets' landings in the last year for which they are known or recorded."""
    year = first_year_of_plans(scenario) - 1
    if year >= scenario.modelled_years[-1]:
        return dict(scenario.in_year(year).future.known_landings)[year]
    landed = last_landings(result)
    return float(landed.loc[landed["fleet"].isin(list(scenario.future.fleets)), "number"].sum())
