"""The matrix engine's ledger."""

import numpy as np

from seal_des.arrays import Floats, Ints, ratio, spread
from seal_des.compiled import kernel
from seal_des.conditions.vital_rates import VitalRates
from seal_des.conditions.year import Demand
from seal_des.engines.matrix.equations import PupYear, Survival
from seal_des.engines.simulation import Detail
from seal_des.population.ledger import BIRTHS, ICE, NATURAL, OLD_AGE, Fate, Ledger


def books(
    rates: VitalRates,
    numbers: Floats,
    females: Floats,
    pups: PupYear,
    survival: Survival,
    by_region: bool,
) -> Detail:
    """A year's detail, from the numbers at its start and their females summed over replicates."""
    conditions = rates.conditions
    settings, demand = conditions.settings, conditions.catches.together
    herds, nothing = tuple(sorted(settings.herds)), np.zeros_like(pups.born)
    shares = np.array([settings.herds[name].share for name in herds])[:, None, None]
    shares = shares / shares.sum()
    ledger = Ledger(herds, len(pups.born))

    def book(fate: Fate, of_pups: Floats, of_one_plus: Floats) -> None:
        ledger.book(fate, shares * np.stack([of_pups, of_one_plus]))

    rows = survival.rows(len(numbers))
    present = _present(numbers, survival.before, rows)
    aged = demand.of_each_age(present)
    met, (one_plus, killed, met_in_proportion, left, oldest_left) = _one_plus_fates(
        numbers,
        survival.before,
        survival.after,
        rows,
        spread(demand.share_of(present), len(present)),
        np.zeros((len(numbers), 1)) if aged is None else aged,
    )
    pups_met = ratio(pups.killed, demand.of_pups(pups.hunted))
    for name, catch in conditions.catches.items():
        own = Demand.of([catch])
        of_pups = own.of_pups(pups.hunted) * pups_met
        if (own_ages := own.of_each_age(present)) is None:
            of_one_plus = own.share_of(present) * met_in_proportion
        else:
            of_one_plus = np.einsum("ar,ar->r", own_ages, met)
        book(Fate.at_hands_of(name, settings.fleets[name]), of_pups, of_one_plus)
        if catch.kind != "rate":
            missed = catch.amount - np.stack([of_pups, of_one_plus])
            ledger.book_shortfall(name, np.maximum(missed, 0.0))
    book(BIRTHS, pups.born, nothing)
    book(ICE, pups.drowned, nothing)
    book(
        NATURAL,
        np.maximum(pups.born - pups.drowned - pups.killed - pups.survivors, 0.0),
        np.maximum(one_plus - killed - left, 0.0),
    )
    if not settings.population.plus_group:
        book(OLD_AGE, nothing, oldest_left)

    seals = np.append(pups.born.sum(), numbers.sum(axis=1))
    females = np.append(seals[0] / 2, females)
    at_age = shares * np.stack([females, seals - females])
    by_herd = shares * np.stack([pups.born, one_plus])
    homes = np.equal.outer(sorted(settings.regions), [settings.herds[name].home for name in herds])
    for fate, booked in ledger.accounts.items() if by_region else ():
        ledger.by_region[fate] = (homes @ booked.sum(axis=2))[..., None]
    born = np.einsum("gh,hr->gr", homes, by_herd[:, 0])
    return Detail(by_herd, at_age, ledger, numbers, born, rates.pregnancy)


@kernel
def _present(numbers: Floats, before: Floats, rows: Ints) -> Floats:
    """The 1+ seals that are alive when the catch comes."""
    present = np.zeros(numbers.shape[1])
    for age in range(len(numbers)):
        seals, alive = numbers[age], before[rows[age]]
        for r in range(len(present)):
            present[r] += seals[r] * alive[r]
    return present


@kernel
def _one_plus_fates(
    numbers: Floats, before: Floats, after: Floats, rows: Ints, share: Floats, aged: Floats
) -> tuple[Floats, Floats]:
    """The share of the catch at each age that could be taken, and five rows of totals.

    Those are the seals at the start; the killed; those hunted, times that share; the survivors;
    and the oldest survivors.
    """
    met, totals = np.empty(numbers.shape), np.zeros((5, numbers.shape[1]))
    start, killed, in_proportion = totals[0], totals[1], totals[2]
    left, oldest, dead = totals[3], totals[4], np.empty(numbers.shape[1])
    for age in range(len(numbers)):
        seals, first, second, taken = numbers[age], before[rows[age]], after[rows[age]], met[age]
        for r in range(len(seals)):
            taken[r] = aged[age, r if aged.shape[1] > 1 else 0]
        for r in range(len(seals)):
            hunted = seals[r] * first[r]
            wanted = share[r] * hunted + taken[r]
            dead[r] = min(wanted, hunted)
            taken[r] = dead[r] / wanted if wanted > 1e-200 else 0.0
        for r in range(len(seals)):
            start[r] += seals[r]
            in_proportion[r] += taken[r] * (seals[r] * first[r])
        for r in range(len(seals)):
            killed[r] += dead[r]
            oldest[r] = (seals[r] * first[r] - dead[r]) * second[r]
            left[r] += oldest[r]
    return met, totals
