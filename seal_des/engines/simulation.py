"""What both engines can do: carry a block of replicates through one year after another."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import ClassVar, Self

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints
from seal_des.conditions.estimated import with_estimated_catches
from seal_des.conditions.ice.break_ups import BreakUps
from seal_des.conditions.ice.model import ice_of, with_ice
from seal_des.conditions.parameters import Parameters
from seal_des.conditions.vital_rates import VitalRates
from seal_des.conditions.year import Conditions
from seal_des.engines.start import initial_past
from seal_des.population.ledger import Closing, Ledger
from seal_des.scenario.model import Scenario


@attrs.frozen(eq=False)
class Detail:
    """What a year's census holds besides its totals. Herds and regions are in order of name."""

    herds: Floats
    """Shaped (herd, age group, replicate): pups born, and 1+ seals at the start."""
    at_age: Floats
    """Shaped (herd, sex, age from 0), summed over replicates. Age 0 is pups born."""
    ledger: Ledger
    one_plus_by_age: Floats
    """At the start of the year, shaped (age from 1, replicate)."""
    pups_by_region: Floats
    """Where they were born, shaped (region, replicate)."""
    pregnancy: Floats
    """Pups per female, as in ``VitalRates``."""

    @property
    def births_by_age(self) -> Floats:
        """In proportion to the pups borne at each age from 1, summed over replicates."""
        ages = np.arange(1, len(self.one_plus_by_age) + 1)
        rates = self.pregnancy[np.minimum(ages, len(self.pregnancy) - 1)]
        return np.asarray((self.one_plus_by_age * rates).sum(axis=1))


@attrs.frozen(eq=False)
class Census:
    """One year's count, by replicate."""

    year: int
    pups: Floats
    """Pups born."""
    one_plus: Floats
    """Older seals, at the start of the year."""
    detail: Detail | None = None
    closings: Mapping[str, Closing] = attrs.Factory(dict)
    """By quota, on the seasonal calendar."""
    break_ups: BreakUps | None = None
    """When the ice went, under ``ice.model = "dates"``."""
    days_hunted: Mapping[tuple[str, str], Floats] = attrs.Factory(dict)
    """By fleet and season, the days at work. Kept with ``detail``, on the seasonal calendar."""

    @property
    def total(self) -> Floats:
        return self.pups + self.one_plus


class Simulation(ABC):
    """A block of replicates. Between years it can be copied, pickled or carried on."""

    block_size: ClassVar[int]
    """How many replicates it carries best at once."""

    def __init__(self, scenario: Scenario, parameters: Parameters) -> None:
        self.year = scenario.years.first
        self.parameters = parameters
        self.past = initial_past(scenario, parameters)
        self._rates: VitalRates | None = None

    @abstractmethod
    def advance(
        self, conditions: Conditions, *, detail: bool = False, by_region: bool = False
    ) -> Census:
        """Live through the year at whose start this stands.

        ``detail`` keeps its ledger, and ``by_region`` adds where the deaths took place.
        """

    @abstractmethod
    def numbers_at_age(self) -> Floats:
        """Seals at the start of the year, shaped (age from 1, replicate)."""

    def select(self, replicates: Ints) -> Self:
        """A copy that holds the chosen replicates, which may repeat."""
        chosen = copy.copy(self)
        chosen.parameters, chosen.past = (
            self.parameters.select(replicates),
            self.past.select(replicates),
        )
        return chosen

    def copy(self) -> Self:
        return self.select(np.arange(len(self.parameters)))

    def smoothed(self) -> Self:
        """The same seals in a model that draws no whole seals, as an assessment's does not."""
        return self

    def _open_year(self, conditions: Conditions, totals: Floats) -> VitalRates:
        """Note the 1+ total and the yearlings, shaped (2, replicate), and set the year's rates."""
        if conditions.year != self.year:
            raise ValueError(f"The simulation stands at {self.year}, not {conditions.year}.")
        self.past = self.past.then(totals)
        rates = self._rates = VitalRates.of(conditions, self.parameters, self.past, self._rates)
        if (
            rates.values is self.parameters.named
            and not ice_of(conditions.settings).needs_working_out
        ):
            return rates
        conditions = with_estimated_catches(
            with_ice(conditions, rates.values, lambda: self._pups_due(rates.pregnancy)),
            rates.values,
            lambda: np.stack([self._pups_due(rates.pregnancy).sum(axis=0), totals[0]]),
        )
        return attrs.evolve(rates, conditions=conditions)

    @abstractmethod
    def _pups_due(self, pregnancy: Floats) -> Floats:
        """The pups that the females now alive would bear at these rates.

        It is shaped (herd, replicate), with one row if the engine keeps no herds apart.
        """
