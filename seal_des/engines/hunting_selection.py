"""The start of Leaper and Matthews (2006, equation 11).

In each year before the first, the pups born were s times the pups caught. The first year's seals
are what natural deaths and the recorded catches left of them. For a given mortality their total
is linear in s, so the initial abundance fixes s.
"""

from functools import lru_cache

import numpy as np

from seal_des.arrays import Floats
from seal_des.compiled import kernel
from seal_des.conditions.catches import catches_in
from seal_des.conditions.parameters import Parameters
from seal_des.errors import InputError
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.dates import YEAR
from seal_des.streams import AT_MEANS


def survivors_of_the_hunt(scenario: Scenario, parameters: Parameters) -> Floats:
    """Seals shaped (age from 1, replicate), which sum to the initial abundance."""
    settings = scenario.in_year(scenario.years.first)
    use, timing = settings.mortality, settings.annual
    hazards = np.outer([1.0, 1.0, use.top_age_multiplier], use.factor * parameters.mortality)
    hazards[0] *= use.pup_factor * parameters.named.get("pup_multiplier", use.pup_multiplier)
    dates = (timing.pup_catch, timing.one_plus_catch, timing.one_plus_catch)
    left = np.array([[1 - date.moment(settings.season.start) / YEAR] for date in dates])
    catches, plus_group = _early_catches(scenario), scenario.population.plus_group

    survival = np.exp(-hazards)
    births = np.zeros_like(catches)
    births[:, 0] = catches[:, 0]
    per_s = _carried_forward(births, survival, survival, plus_group)
    caught = _carried_forward(catches, np.exp(-left * hazards), survival, plus_group)
    s = (parameters.initial_abundance + sum(caught)) / sum(per_s)
    seals = np.maximum(s * per_s - caught, 0.0)
    return seals * (parameters.initial_abundance / sum(seals))


@lru_cache(maxsize=32)
def _early_catches(scenario: Scenario) -> Floats:
    """Seals killed, shaped (year, age from 0): the mean of the years before the first, then each.

    A 1+ catch with no ages falls with age at the rate ``population.decline``.
    """
    removals, first, population = scenario.data.removals, scenario.years.first, scenario.population
    years = [year for year in removals.years.tolist() if year < first] if removals else []
    usual = np.exp(-population.decline * np.arange(population.top_age))
    killed = np.zeros((len(years), population.top_age + 1))
    for row, year in zip(killed, years, strict=True):
        for catch in catches_in(scenario.in_year(year), year, AT_MEANS).values():
            if catch.kind != "rate":
                pups, one_plus = catch.amount[:, 0]
                row[0] += pups
                row[1:] += one_plus * (usual / usual.sum() if catch.ages is None else catch.ages)
    if not killed[:, 0].any() or years != list(range(years[0], first)):
        raise InputError(
            f"population.start: hunting selection needs a pup catch in data.removals for the years "
            f"just before {first}, with no gap. Add them, or set a later years.first."
        )
    return np.vstack([killed.mean(axis=0), killed])


@kernel
def _carried_forward(seals: Floats, rest: Floats, survival: Floats, plus_group: bool) -> Floats:
    """How many of these seals, shaped (year, age from 0), would be alive at the start.

    The first row stands for every earlier year too. ``rest`` is survival to the end of the year
    in which they are counted, and ``survival`` through a whole one: both are shaped
    (3, replicate), for pups, 1+ and the oldest class.
    """
    top, replicates = seals.shape[1] - 1, survival.shape[1]
    alive = np.zeros((top + 1, replicates))
    for age in range(top):
        for r in range(replicates):
            group = min(age, 1)
            alive[age + 1, r] = alive[age, r] * survival[group, r] + seals[0, age] * rest[group, r]
    for r in range(replicates if plus_group else 0):
        alive[top, r] += seals[0, top] * rest[2, r]
        alive[top, r] /= max(1.0 - survival[2, r], 1e-9)
    for year in seals[1:]:
        staying = alive[top] * survival[2] + year[top] * rest[2]
        for age in range(top - 1, -1, -1):
            older, younger, group = alive[age + 1], alive[age], min(age, 1)
            for r in range(replicates):
                older[r] = younger[r] * survival[group, r] + year[age] * rest[group, r]
        if plus_group:
            alive[top] += staying
    return alive[1:]
