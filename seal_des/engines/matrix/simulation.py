"""The matrix engine: equations 1-4 of Hammill and Stenson (2005).

It shares no dynamics with the event engine, so their agreement is evidence for both.
"""

from typing import Self

import numpy as np

from seal_des.arrays import Floats, Ints, spread
from seal_des.conditions.parameters import Parameters
from seal_des.conditions.year import Conditions
from seal_des.engines.matrix.books import books
from seal_des.engines.matrix.equations import (
    YEAR_ROWS,
    PupYear,
    Survival,
    bear,
    count,
    live_year,
    losses_in,
)
from seal_des.engines.simulation import Census, Simulation
from seal_des.engines.start import initial_female_share, initial_numbers
from seal_des.errors import InputError
from seal_des.scenario.model import AnnualAddition, Scenario


def refuse_processes(scenario: Scenario) -> None:
    for addition in scenario.additions:
        if not isinstance(addition, AnnualAddition):
            raise InputError(
                f"engine: the matrix engine has no calendar, and cannot run "
                f"{type(addition).__name__}. Use the event engine alone, or leave it out."
            )


class MatrixSimulation(Simulation):
    """One population, by age. Its herds keep their first shares."""

    block_size = 5000

    def __init__(self, scenario: Scenario, parameters: Parameters) -> None:
        super().__init__(scenario, parameters)
        refuse_processes(scenario)
        self._numbers = initial_numbers(scenario, parameters)
        self._totals = count(self._numbers)
        # A cohort keeps its share of females. Only the oldest class, a blend, differs by replicate.
        self._female = initial_female_share(scenario)
        self._oldest_female = np.full(len(parameters), self._female[-1])
        self._survival: Survival | None = None

    def advance(
        self, conditions: Conditions, *, detail: bool = False, by_region: bool = False
    ) -> Census:
        numbers, one_plus = self._numbers, self._totals[0]
        rates = self._open_year(conditions, self._totals)
        survival = self._survival = Survival.of(rates, self._survival)
        at_start = (numbers.copy(), self._females()) if detail else None
        losses, at_age = losses_in(rates.conditions)
        if (rate_at_age := rates.conditions.catches.together.rate_at_age) is not None:
            present = (numbers * survival.before[survival.rows(len(numbers))]).sum(axis=0)
            at_age = at_age + rate_at_age * present
        *fates, total = year = np.empty((YEAR_ROWS, len(one_plus)))
        live_year(
            numbers,
            self._female,
            self._oldest_female,
            rates.pregnancy,
            (survival.pups, survival.before, survival.after),
            spread(losses, len(losses), len(one_plus)),
            at_age,
            survival.ice_first,
            conditions.settings.population.plus_group,
            year,
        )
        pups = PupYear(*fates)
        if rates.pup_feedbacks:
            numbers[0] *= np.exp(-rates.pup_mortality(pups.survivors))
            pups, total = pups._replace(survivors=numbers[0].copy()), count(numbers)[0]
        self._totals = np.stack([total, pups.survivors])
        self.year += 1
        kept = books(rates, *at_start, pups, survival, by_region) if at_start else None
        return Census(
            conditions.year, pups.born.copy(), one_plus, kept, break_ups=rates.conditions.break_ups
        )

    def numbers_at_age(self) -> Floats:
        return self._numbers.copy()

    def select(self, replicates: Ints) -> Self:
        chosen = super().select(replicates)
        chosen._numbers = self._numbers.take(replicates, axis=1)
        chosen._totals = self._totals.take(replicates, axis=1)
        chosen._female, chosen._oldest_female = self._female.copy(), self._oldest_female[replicates]
        return chosen

    def _females(self) -> Floats:
        """By age, summed over replicates."""
        younger = self._female[:-1] * self._numbers[:-1].sum(axis=1)
        return np.append(younger, self._numbers[-1] @ self._oldest_female)

    def _pups_due(self, pregnancy: Floats) -> Floats:
        born = np.empty(len(self.parameters))
        bear(self._numbers, self._female, self._oldest_female, pregnancy, born)
        return born[None]
