"""Equations 1-4, with the ice and the catches wherever the annual calendar puts them.

Row 0 of ``numbers`` is age 1.
"""

from typing import NamedTuple, Self

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints
from seal_des.compiled import inner_kernel, kernel
from seal_des.conditions.vital_rates import VitalRates
from seal_des.conditions.year import Conditions
from seal_des.scenario.settings.dates import YEAR
from seal_des.scenario.settings.timetable import Annual

YEAR_ROWS = 6
"""Those of a ``PupYear``, and the 1+ total."""
_AT_ONCE = 160
_ICE, _PUPS, _PUP_RATE, _ONE_PLUS, _ONE_PLUS_RATE = range(5)


@attrs.frozen(eq=False)
class Survival:
    """Natural survival through each part of the year, by replicate."""

    hazards: Floats
    timing: Annual
    ice_first: bool
    pups: Floats
    """Up to the first of the ice and the catch, between the two, and after both."""
    before: Floats
    """Up to the 1+ catch, with the rows of the 1+ hazards."""
    after: Floats

    @classmethod
    def of(cls, rates: VitalRates, last_year: Self | None) -> Self:
        timing, start = rates.conditions.settings.annual, rates.conditions.settings.season.start
        if last_year and last_year.hazards is rates.hazards and last_year.timing == timing:
            return last_year
        dates = (timing.ice, timing.pup_catch, timing.one_plus_catch)
        ice, pup_catch, catch = (date.moment(start) / YEAR for date in dates)
        parts = np.diff([0.0, *sorted([ice, pup_catch]), 1.0])
        pups = np.exp(np.multiply.outer(-parts, rates.hazards[0]))
        before, after = np.exp(np.multiply.outer([-catch, catch - 1], rates.hazards[1:]))
        return cls(rates.hazards, timing, ice <= pup_catch, pups, before, after)

    def rows(self, ages: int) -> Ints:
        """For each age from 1, its row in ``before`` and ``after``."""
        rows = np.arange(ages)
        return rows if len(self.before) == ages else (rows == rows[-1]).astype(np.intp)


class PupYear(NamedTuple):
    """What became of a year's pups."""

    born: Floats
    hunted: Floats
    """Those there when the hunt came."""
    killed: Floats
    drowned: Floats
    survivors: Floats


def losses_in(conditions: Conditions) -> tuple[Floats, Floats]:
    """A year's ice and catches, as ``live_year`` takes them. Replicates may share one column.

    The first has five rows: ice survival, the pup catch and rate, and the 1+ catch that has no
    ages and its rate. The second is the 1+ catch that has ages.
    """
    demand = conditions.catches.together
    parts = (demand.pups, demand.pup_rate, demand.one_plus, demand.one_plus_rate)
    losses = np.empty((5, max(map(len, (conditions.ice_survival, *parts)))))
    losses[0], losses[1], losses[2], losses[3], losses[4] = conditions.ice_survival, *parts
    no_ages = np.zeros((conditions.settings.population.top_age, 1))
    return losses, no_ages if demand.at_age is None else demand.at_age


@kernel
def live_year(
    numbers: Floats,
    female: Floats,
    oldest_female: Floats,
    pregnancy: Floats,
    survival: tuple[Floats, Floats, Floats],
    losses: Floats,
    at_age: Floats,
    ice_first: bool,
    plus_group: bool,
    year: Floats,
) -> None:
    """One year, in place. It fills ``year`` with the rows of a ``PupYear`` and the new 1+ total."""
    of_pups, before, after = survival
    bear(numbers, female, oldest_female, pregnancy, year[0])
    _pup_fates(year, of_pups, losses, ice_first)
    share, catch, present, wanted = np.empty(len(year[0])), losses[_ONE_PLUS], year[5], 0
    for r in range(len(share)):
        present[r] = 0.0
        wanted += catch[r] > 0
    for row in range(len(numbers) if wanted else 0):
        seals, alive = numbers[row], before[_survival_row(row, numbers, before)]
        for r in range(len(share)):
            present[r] += seals[r] * alive[r]
    for r in range(len(share)):
        share[r] = losses[_ONE_PLUS_RATE, r]
        share[r] += catch[r] / present[r] if present[r] > 1e-200 else 0.0
    survive_and_age(
        numbers, female, oldest_female, before, after, at_age, share, year[4], plus_group, year[5]
    )


@inner_kernel
def _pup_fates(year: Floats, survival: Floats, losses: Floats, ice_first: bool) -> None:
    """Equation 1. From the pups born, fill in the hunted, killed, drowned and surviving."""
    born, hunted, killed, drowned, survivors = year[0], year[1], year[2], year[3], year[4]
    ice, catch, rate = losses[_ICE], losses[_PUPS], losses[_PUP_RATE]
    first, between, last = survival[0], survival[1], survival[2]
    if ice_first:
        for r in range(len(born)):
            drowned[r] = born[r] * first[r] * (1.0 - ice[r])
            hunted[r] = born[r] * first[r] * ice[r] * between[r]
        for r in range(len(born)):
            killed[r] = min(catch[r] + rate[r] * hunted[r], hunted[r])
            survivors[r] = (hunted[r] - killed[r]) * last[r]
    else:
        for r in range(len(born)):
            hunted[r] = born[r] * first[r]
            killed[r] = min(catch[r] + rate[r] * hunted[r], hunted[r])
            on_ice = (hunted[r] - killed[r]) * between[r]
            drowned[r] = on_ice * (1.0 - ice[r])
            survivors[r] = on_ice * ice[r] * last[r]


@inner_kernel
def _survival_row(row: int, numbers: Floats, survival: Floats) -> int:
    """Survival has a row for each age, or else one for the younger ages and one for the oldest."""
    return row if len(survival) == len(numbers) else int(row == len(numbers) - 1)


@inner_kernel
def survive_and_age(
    numbers: Floats,
    female: Floats,
    oldest_female: Floats,
    before: Floats,
    after: Floats,
    at_age: Floats,
    share: Floats,
    yearlings: Floats,
    plus_group: bool,
    total: Floats,
) -> None:
    """Equations 2 and 3, in place. The catch is ``at_age`` and a ``share`` of the seals present.

    It fills ``total`` with the new 1+ total.
    """
    top, replicates = len(numbers) - 1, numbers.shape[1]
    staying, spared = np.empty(replicates), np.empty(replicates)
    for r in range(replicates):
        staying[r] = total[r] = 0.0
    for row in range(top if plus_group else top - 1, -1, -1):
        seals, older = numbers[row], staying if row == top else numbers[row + 1]
        kind = _survival_row(row, numbers, before)
        first, second, catch = before[kind], after[kind], at_age[row]
        if row >= top - 1 or len(before) > 2:
            for r in range(replicates):
                spared[r] = first[r] * (1.0 - share[r])
        if len(catch) == 1:
            fixed = catch[0]
            for r in range(replicates):
                older[r] = max(seals[r] * spared[r] - fixed, 0.0) * second[r]
        else:
            for r in range(replicates):
                older[r] = max(seals[r] * spared[r] - catch[r], 0.0) * second[r]
        for r in range(replicates):
            total[r] += older[r]
    oldest, entering, youngest = numbers[top], female[top - 1], numbers[0]
    for r in range(replicates):
        oldest[r] += staying[r]
        kept = staying[r] / max(oldest[r], 1e-200)
        oldest_female[r] = entering + kept * (oldest_female[r] - entering)
    for r in range(replicates):
        youngest[r] = yearlings[r]
        total[r] += yearlings[r]
    for row in range(top, 0, -1):
        female[row] = female[row - 1]
    female[0] = 0.5


@kernel
def bear(
    numbers: Floats, female: Floats, oldest_female: Floats, pregnancy: Floats, born: Floats
) -> None:
    """Equation 4, into ``born``. ``pregnancy`` is from age 0, and its last row holds after it."""
    top, last = len(numbers) - 1, len(pregnancy) - 1
    for r in range(len(born)):
        born[r] = 0.0
    for row in range(top):
        seals, rate, share = numbers[row], pregnancy[min(row + 1, last)], female[row]
        for r in range(len(born)):
            born[r] += seals[r] * share * rate[r]
    seals, rate = numbers[top], pregnancy[min(top + 1, last)]
    for r in range(len(born)):
        born[r] += seals[r] * oldest_female[r] * rate[r]


def count(numbers: Floats) -> Floats:
    """The 1+ total and the yearlings, shaped (2, replicate)."""
    return np.stack([sum(numbers[1:], numbers[0]), numbers[0]])


@kernel
def pups_through(
    start: Floats,
    start_female: Floats,
    survival: tuple[Floats, Floats, Floats],
    inputs: tuple[Floats, Floats, Floats],
    which: Ints,
    rows: Ints,
    ice_first: bool,
    plus_group: bool,
) -> Floats:
    """``live_year``, year after year, on few enough replicates at once to stay in the cache.

    Its arguments are those that a ``CompiledHistory`` prepares.
    """
    pups, columns = np.empty((len(rows), len(which))), np.arange(len(which))
    # A plain True would be compiled as a type of its own, and so _pick twice over.
    in_full = len(which) > 0
    for first in range(0, len(which), _AT_ONCE):
        part, chosen = columns[first : first + _AT_ONCE], which[first : first + _AT_ONCE]
        numbers, of_pups = _pick(start, part, in_full), _pick(survival[0], part, in_full)
        before, after = _pick(survival[1], part, in_full), _pick(survival[2], part, in_full)
        female, oldest_female = np.empty(len(start_female)), np.empty(len(part))
        for row in range(len(female)):
            female[row] = start_female[row]
        for r in range(len(part)):
            oldest_female[r] = female[-1]
        fates, survey = np.empty((YEAR_ROWS, len(part))), np.intp(0)
        for year in range(len(inputs[0])):
            live_year(
                numbers,
                female,
                oldest_female,
                _pick(inputs[0][year], chosen, in_full),
                (of_pups, before, after),
                _pick(inputs[1][year], chosen, in_full),
                _pick(inputs[2][year], chosen, not in_full),
                ice_first,
                plus_group,
                fates,
            )
            while survey < len(rows) and rows[survey] == year:
                for r in range(len(part)):
                    pups[survey, first + r] = fates[0, r]
                survey += 1
    return pups


@inner_kernel
def _pick(values: Floats, chosen: Ints, in_full: bool) -> Floats:
    """The chosen columns. One that all replicates share is repeated only if asked ``in_full``."""
    shared = values.shape[1] == 1
    if shared and not in_full:
        return values
    picked = np.empty((len(values), len(chosen)))
    for row in range(len(values)):
        source, target = values[row], picked[row]
        if shared:
            for r in range(len(chosen)):
                target[r] = source[0]
        else:
            for r in range(len(chosen)):
                target[r] = source[np.uintp(chosen[r])]
    return picked
