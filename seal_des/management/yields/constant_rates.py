"""A stock carried forward under constant harvest rates, many pairs of them at once."""

from collections.abc import Mapping, Sequence
from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints, ratio
from seal_des.blocks import split
from seal_des.conditions.parameters import Parameters
from seal_des.conditions.year import Catch, Conditions
from seal_des.engines.loop import forward
from seal_des.engines.record import Record
from seal_des.engines.replicates import at_last_year
from seal_des.engines.simulation import Simulation
from seal_des.management.future import FutureYear, check_fleets, managed_shares
from seal_des.population.layout import ONE_PLUS, PUPS
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.whole import Years
from seal_des.streams import Streams

HERD_STATISTICS = ("one_plus", "pups", "surviving_pups", "pup_catch", "one_plus_catch")
_EVERY_YEAR = ("one_plus", "pups")
_LAST_YEAR = (*_EVERY_YEAR, "herd_one_plus", "herd_pups", "herd_surviving_pups", "herd_landed")


@attrs.frozen(eq=False)
class AtRates:
    """A record of several pairs of rates. The last two axes of its values are (pair, replicate)."""

    record: Record
    pairs: int
    """Its columns run through these for the first replicate, then for the next."""

    @classmethod
    def joined(cls, blocks: Sequence[Self]) -> Self:
        columns = sum(block.record.replicates for block in blocks)
        return cls(Record.joined((block.record for block in blocks), columns), blocks[0].pairs)

    @property
    def one_plus(self) -> Floats:
        """By year."""
        return self._by_pair(self.record["one_plus"])

    @property
    def pups(self) -> Floats:
        """By year."""
        return self._by_pair(self.record["pups"])

    @property
    def herds(self) -> Floats:
        """The last year's ``HERD_STATISTICS``, by herd."""
        last = self.record.rows[self.record.years[-1]]
        by_herd = [
            [last[f"herd_{name}", herd] for name in HERD_STATISTICS[:3]]
            + [last["herd_landed", (herd, group)] for group in (PUPS, ONE_PLUS)]
            for herd in self.record.parts("herd_pups")
        ]
        return self._by_pair(np.swapaxes(by_herd, 0, 1))

    @property
    def landed(self) -> Floats:
        """The last year's catch by all fleets: pups, and 1+."""
        return self.herds[-2:].sum(axis=1)

    @property
    def catch(self) -> Floats:
        return self.landed.sum(axis=0)

    @property
    def growth_rate(self) -> Floats:
        """The yearly change in the 1+ total, over the last five years."""
        return ratio(self.one_plus[-1], self.one_plus[-6]) ** (1 / 5) - 1

    def _by_pair(self, values: Floats) -> Floats:
        return values.reshape(*values.shape[:-1], -1, self.pairs).swapaxes(-1, -2)


@attrs.frozen(eq=False)
class Stock:
    """One population where its record ends, or at its first year if it has no record."""

    scenario: Scenario
    start: Simulation

    @classmethod
    def of(cls, scenario: Scenario, parameters: Parameters) -> Self:
        check_fleets(scenario, scenario.future.fleets, "future.fleets")
        scenario = attrs.evolve(scenario, deterministic=True)
        if not (scenario.data.removals or scenario.surveys):
            first = scenario.years.first
            scenario = attrs.evolve(scenario, years=Years(first=first, last=first))
        return cls(scenario, at_last_year(scenario, parameters, range(1)))

    @property
    def years(self) -> range:
        return range(self.start.year, self.start.year + self.scenario.yields.years + 1)

    @property
    def one_plus(self) -> float:
        return float(self.start.numbers_at_age().sum())

    def under(self, switches: Mapping[str, str]) -> Self:
        """The same seals, with these feedbacks from now on."""
        feedbacks = self.scenario.feedbacks.switched(switches)
        return attrs.evolve(self, scenario=attrs.evolve(self.scenario, feedbacks=feedbacks))

    def years_ahead(self, streams: Streams | None = None) -> "YearsAhead":
        """The years ahead: as these streams draw them, or with every input at its mean."""
        streams = streams or self.scenario.streams(range(1))
        use = self.scenario.yields
        cv = np.array([[use.pup_cv], [use.one_plus_cv]])
        return YearsAhead(
            self.start,
            [FutureYear.draw(self.scenario, year, streams).unmanaged for year in self.years],
            [1 + cv * streams.normal("harvest rate", year, 2) for year in self.years],
        )


@attrs.frozen(eq=False)
class YearsAhead:
    """A block of replicates' years ahead. Every pair of rates is put to the same draws."""

    start: Simulation
    unmanaged: Sequence[Conditions]
    effort: Sequence[Floats]
    """By year, the factors on the pup rate and the 1+ rate, shaped (2, replicate)."""

    def hunted_at(self, rates: Floats, also_keep: Sequence[str] = ()) -> AtRates:
        """Hunt at these rates, shaped (2, pair): the shares of pups and of 1+ that are killed."""
        replicate, pair = np.indices((self.effort[0].shape[1], rates.shape[1])).reshape(2, -1)
        blocks = (
            self._carry(rates[:, pair[block]], replicate[block], (*_LAST_YEAR, *also_keep))
            for block in split(len(pair), self.start.block_size)
        )
        return AtRates(Record.joined(blocks, len(pair)), rates.shape[1])

    def _carry(self, rates: Floats, replicates: Ints, keep_of_last_year: Sequence[str]) -> Record:
        def at_rates(seals: Simulation) -> Conditions:
            row = seals.year - self.start.year
            year = self.unmanaged[row].select(replicates)
            hunted = np.clip(rates * self.effort[row][:, replicates], 0.0, 1.0)
            shares = managed_shares(year.settings).items()
            managed = {fleet: Catch(hunted * share, kind="rate") for fleet, share in shares}
            return attrs.evolve(year, catches={**year.catches, **managed})

        seals = self.start.select(np.zeros_like(replicates))
        earlier = forward(seals, at_rates, len(self.unmanaged) - 1, _EVERY_YEAR)
        return earlier.then(forward(seals, at_rates, 1, keep_of_last_year))
