"""The matrix engine: equations 1-4 of Hammill and Stenson (2005).

It shares no dynamics with the event engine, so their agreement is evidence for both.
"""

from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints, ratio, spread
from seal_des.compiled import kernel
from seal_des.engines.simulation import Census, Detail, Simulation
from seal_des.engines.start import initial_female_share, initial_numbers
from seal_des.errors import InputError
from seal_des.population.ledger import BIRTHS, ICE, NATURAL, OLD_AGE, Fate, Ledger
from seal_des.scenario.dates import YEAR
from seal_des.scenario.model import Scenario
from seal_des.season.conditions import Catch, Conditions
from seal_des.season.feedbacks import Feedback
from seal_des.season.vital_rates import Parameters, VitalRates


@attrs.define
class _Demand:
    """What the fleets together set out to kill. Each part is a number, or a replicate vector."""

    pups: Floats | float = 0.0
    pup_rate: Floats | float = 0.0
    at_age: Floats | float = 0.0
    one_plus: Floats | float = 0.0
    one_plus_rate: Floats | float = 0.0

    def add(self, catch: Catch) -> Self:
        pups, one_plus = catch.amount
        if catch.kind == "rate":
            self.pup_rate, self.one_plus_rate = self.pup_rate + pups, self.one_plus_rate + one_plus
            return self
        self.pups = self.pups + pups
        if catch.ages is None:
            self.one_plus = self.one_plus + one_plus
        else:
            self.at_age = self.at_age + catch.ages[:, None] * one_plus
        return self

    def of_pups(self, present: Floats) -> Floats:
        return self.pups + self.pup_rate * present

    def share_of_one_plus(self, present: Floats) -> Floats:
        """The part of the kill that follows the numbers, as a share of the 1+ seals present."""
        return self.one_plus_rate + ratio(self.one_plus, present)


@attrs.frozen
class _PupYear:
    """What became of a year's pups."""

    born: Floats
    hunted: Floats
    """Those there when the hunt came."""
    killed: Floats
    drowned: Floats
    survivors: Floats


class MatrixSimulation(Simulation):
    """One population, by age. Its herds keep their first shares."""

    block_size = 2000

    def __init__(self, scenario: Scenario, parameters: Parameters) -> None:
        super().__init__(scenario, parameters)
        for addition in scenario.additions:
            if not isinstance(addition, Feedback):
                raise InputError(
                    f"engine: the matrix engine has no calendar, and cannot run "
                    f'{type(addition).__name__}. Set engine = "events".'
                )
        self._numbers = initial_numbers(scenario, parameters)
        self._female = initial_female_share(scenario)
        self._oldest_female = np.full(len(parameters), self._female[-1])

    def advance(self, conditions: Conditions, *, detail: bool = False) -> Census:
        settings, numbers, replicates = conditions.settings, self._numbers, len(self.parameters)
        totals = _totals(numbers)
        rates = self._open_year(conditions, totals)
        demand = _Demand()
        for catch in conditions.catches.values():
            demand.add(catch)
        born = _births(numbers, self._female, self._oldest_female, rates.pregnancy)
        pups = _pup_year(born, demand, rates)

        caught_at = settings.annual.one_plus_catch.moment(settings.season.start) / YEAR
        before, after = np.exp(np.multiply.outer([-caught_at, caught_at - 1], rates.hazards[1:]))
        present = (totals[0] - numbers[-1]) * before[0] + numbers[-1] * before[1]
        share = demand.share_of_one_plus(present)
        books = self._books(conditions, demand, pups, before, after) if detail else None
        _survive_and_age(
            numbers,
            self._female,
            self._oldest_female,
            before,
            after,
            _by_age(demand.at_age, len(numbers)),
            spread(share, replicates),
            pups.survivors,
            settings.population.plus_group,
        )
        self.year += 1
        return Census(conditions.year, born, totals[0], books)

    def numbers_at_age(self) -> Floats:
        return self._numbers.copy()

    def select(self, replicates: Ints) -> Self:
        chosen = super().select(replicates)
        chosen._numbers, chosen._female = (
            self._numbers.take(replicates, axis=1),
            self._female.copy(),
        )
        chosen._oldest_female = self._oldest_female[replicates]
        return chosen

    def _books(
        self, conditions: Conditions, demand: _Demand, pups: _PupYear, before: Floats, after: Floats
    ) -> Detail:
        """The year's ledger, worked out from the numbers at its start."""
        settings, numbers = conditions.settings, self._numbers
        herds, nothing = tuple(sorted(settings.herds)), np.zeros_like(pups.born)
        shares = np.array([settings.herds[name].share for name in herds])[:, None, None]
        shares = shares / shares.sum()
        ledger = Ledger(herds, len(pups.born))

        def book(fate: Fate, of_pups: Floats, of_one_plus: Floats) -> None:
            ledger.book(fate, shares * np.stack([of_pups, of_one_plus]))

        hazard = (np.arange(len(numbers)) == len(numbers) - 1).astype(int)
        hunted = numbers * before[hazard]
        present = hunted.sum(axis=0)
        wanted = demand.at_age + demand.share_of_one_plus(present) * hunted
        killed = np.minimum(wanted, hunted)
        met, pups_met = ratio(killed, wanted), ratio(pups.killed, demand.of_pups(pups.hunted))
        met_in_proportion = (met * hunted).sum(axis=0)
        for name, catch in conditions.catches.items():
            own = _Demand().add(catch)
            of_pups = own.of_pups(pups.hunted) * pups_met
            of_one_plus = own.share_of_one_plus(present) * met_in_proportion
            if catch.ages is not None and catch.kind != "rate":
                of_one_plus = catch.amount[1] * np.einsum("a,ar->r", catch.ages, met)
            book(Fate.at_hands_of(name, settings.fleets[name]), of_pups, of_one_plus)
            if catch.kind != "rate":
                missed = catch.amount - np.stack([of_pups, of_one_plus])
                ledger.book_shortfall(name, np.maximum(missed, 0.0))
        left = (hunted - killed) * after[hazard]
        one_plus = numbers.sum(axis=0)
        book(BIRTHS, pups.born, nothing)
        book(ICE, pups.drowned, nothing)
        book(
            NATURAL,
            np.maximum(pups.born - pups.drowned - pups.killed - pups.survivors, 0.0),
            np.maximum(one_plus - killed.sum(axis=0) - left.sum(axis=0), 0.0),
        )
        if not settings.population.plus_group:
            book(OLD_AGE, nothing, left[-1])

        seals = np.append(pups.born.sum(), numbers.sum(axis=1))
        females = seals * np.append(0.5, self._female)
        females[-1] = numbers[-1] @ self._oldest_female
        at_age = shares * np.stack([females, seals - females])
        return Detail(shares * np.stack([pups.born, one_plus]), at_age, ledger)


def _by_age(values: Floats | float, ages: int) -> Floats:
    return values if isinstance(values, np.ndarray) else np.zeros((ages, 1))


def _pup_year(born: Floats, demand: _Demand, rates: VitalRates) -> _PupYear:
    """Equation 1, with the ice and the catch wherever the annual calendar puts them."""
    conditions, hazard = rates.conditions, rates.hazards[0]
    timing, start = conditions.settings.annual, conditions.settings.season.start
    ice_at, catch_at = timing.ice.moment(start) / YEAR, timing.pup_catch.moment(start) / YEAR
    ice_loss = 1 - conditions.ice_survival

    def surviving(pups: Floats, years: float) -> Floats:
        return pups * np.exp(-years * hazard) if years else pups

    if ice_at <= catch_at:
        on_ice = surviving(born, ice_at)
        drowned = on_ice * ice_loss
        hunted = surviving(on_ice - drowned, catch_at - ice_at)
        killed = np.minimum(demand.of_pups(hunted), hunted)
        escaped = hunted - killed
    else:
        hunted = surviving(born, catch_at)
        killed = np.minimum(demand.of_pups(hunted), hunted)
        on_ice = surviving(hunted - killed, ice_at - catch_at)
        drowned = on_ice * ice_loss
        escaped = on_ice - drowned
    if rates.pup_feedbacks:
        survivors = escaped * np.exp(-rates.pup_mortality(escaped))
    else:
        survivors = surviving(escaped, 1 - max(ice_at, catch_at))
    return _PupYear(born, hunted, killed, drowned, survivors)


@kernel
def _totals(numbers: Floats) -> Floats:
    """The 1+ total, and the yearlings."""
    totals = np.zeros((2, numbers.shape[1]))
    total = totals[0]
    for age in range(len(numbers)):
        seals = numbers[age]
        for r in range(len(seals)):
            total[r] += seals[r]
    for r in range(len(total)):
        totals[1, r] = numbers[0, r]
    return totals


@kernel
def _births(numbers: Floats, female: Floats, oldest_female: Floats, pregnancy: Floats) -> Floats:
    """Equation 4. Row 0 of ``numbers`` is age 1, and row 0 of ``pregnancy`` is age 0."""
    top, last = len(numbers) - 1, len(pregnancy) - 1
    born = np.zeros(numbers.shape[1])
    for row in range(top):
        seals, rate, share = numbers[row], pregnancy[min(row + 1, last)], female[row]
        for r in range(len(born)):
            born[r] += seals[r] * share * rate[r]
    seals, rate = numbers[top], pregnancy[min(top + 1, last)]
    for r in range(len(born)):
        born[r] += seals[r] * oldest_female[r] * rate[r]
    return born


@kernel
def _survive_and_age(
    numbers: Floats,
    female: Floats,
    oldest_female: Floats,
    before: Floats,
    after: Floats,
    at_age: Floats,
    share: Floats,
    yearlings: Floats,
    plus_group: bool,
) -> None:
    """Equations 2 and 3, in place.

    ``before`` and ``after`` are survival on either side of the catch, for the younger ages and
    for the oldest. The catch is ``at_age`` and a ``share`` of the seals present.
    """
    top, replicates = len(numbers) - 1, numbers.shape[1]
    staying = np.zeros(replicates)
    for row in range(top, -1, -1):
        if row == top and not plus_group:
            continue
        seals, older = numbers[row], staying if row == top else numbers[row + 1]
        first, second, catch = before[int(row == top)], after[int(row == top)], at_age[row]
        if len(catch) == 1:
            fixed = catch[0]
            for r in range(replicates):
                older[r] = max(seals[r] * first[r] * (1.0 - share[r]) - fixed, 0.0) * second[r]
        else:
            for r in range(replicates):
                older[r] = max(seals[r] * first[r] * (1.0 - share[r]) - catch[r], 0.0) * second[r]
    oldest, entering = numbers[top], female[top - 1]
    for r in range(replicates):
        oldest[r] += staying[r]
        kept = staying[r] / oldest[r] if oldest[r] > 0.0 else 0.0
        oldest_female[r] = entering + kept * (oldest_female[r] - entering)
        numbers[0, r] = yearlings[r]
    for row in range(top, 0, -1):
        female[row] = female[row - 1]
    female[0] = 0.5
