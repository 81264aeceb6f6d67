"""Tagging pups in a simulated history, and counting the tags that the fleets send back."""

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Bools, Floats, Ints
from seal_des.conditions.parameters import Parameters
from seal_des.conditions.record import conditions_in
from seal_des.conditions.year import Conditions
from seal_des.engines.events import EventSimulation
from seal_des.engines.loop import replay
from seal_des.errors import InputError
from seal_des.population.followed import FollowedPopulation
from seal_des.population.ledger import REPORTED
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.tagging import Emigration, Experiment
from seal_des.season.calendar import calendar_of
from seal_des.season.steps import Phase


@attrs.define(eq=False, kw_only=True)
class _Release:
    """One cohort's tagged pups. ``seals`` indexes them, shaped (replicate, tag)."""

    cohort: int
    seals: Ints
    noticed: Bools
    """Whether the tag stays on, and would be reported."""
    homing: Floats
    """A seal is in the usual cycle once the share of tags that are there is above this."""
    tagged_share: Floats
    """Of the pups alive at tagging, by replicate."""
    first_season: dict[str, Floats] = attrs.Factory(dict)


def tag_returns(
    scenario: Scenario, cohorts: list[int], parameters: Parameters, block: range
) -> pd.DataFrame:
    """The counts of a block of experiments, by replicate, cohort and year of recovery."""
    plan, streams = scenario.tagging.experiment, scenario.streams(block)
    simulation = EventSimulation(scenario, parameters)
    replay(
        simulation,
        [conditions_in(scenario, y, streams) for y in range(simulation.year, cohorts[0])],
    )
    population = simulation.follow(len(cohorts) * plan.tags, only_deaths=True)
    places = np.arange(len(population.seals.cell)).reshape(len(block), len(cohorts), plan.tags)
    releases, tables = [], []
    for year in range(cohorts[0], min(cohorts[-1] + plan.years + 1, scenario.modelled_years[-1])):
        conditions = conditions_in(scenario, year, streams)
        under_way = simulation.begin(conditions)
        if year in cohorts:
            # After that moment's births, and before its ice and its hunts.
            under_way.env.run(under_way.at(_day_of_tagging(conditions.settings), Phase.ICE))
            releases.append(_tag(population, places[:, cohorts.index(year)], conditions))
        born = simulation.finish().pups
        for release in releases:
            if release.cohort == year:
                release.first_season = _first_season(release, population, scenario) | {"born": born}
            elif year - release.cohort <= plan.years:
                counts = release.first_season | _second_sample(release, population, conditions)
                keys = {"replicate": block, "cohort": release.cohort, "year": year}
                tables.append(pd.DataFrame(keys | counts))
        population.seals.life_events.clear()
    return pd.concat(tables).sort_values(["replicate", "cohort", "year"], ignore_index=True)


def present_at(age: int, emigration: Emigration) -> tuple[float, float]:
    """The share of a cohort, and of its tagged seals, that is in the usual cycle at an age."""
    staying = emigration.staying
    tags_staying = staying if emigration.tags_staying is None else emigration.tags_staying
    still_away = (1 - emigration.returning) ** (age - 1)
    if emigration.all_back_at is not None and age >= emigration.all_back_at:
        still_away = 0.0
    return 1 - (1 - staying) * still_away, 1 - (1 - tags_staying) * still_away


def _day_of_tagging(settings: Scenario) -> float:
    if date := settings.tagging.experiment.date:
        return date.moment(settings.season.start)
    return max(batches[-1].born.middle for batches in calendar_of(settings).nursery.batches)


def _tag(population: FollowedPopulation, seals: Ints, conditions: Conditions) -> _Release:
    plan, layout = conditions.settings.tagging.experiment, population.layout
    cells = np.flatnonzero(layout.where(regions=plan.regions, ages=0))
    pups = population.numbers.reshape(-1, population.replicates)[cells]
    _check_enough(plan, float(pups.sum(axis=0).min()), conditions.year)
    draws = []
    generators = conditions.streams.generators("tagging", conditions.year)
    for generator, mine, there in zip(generators, seals, pups.T, strict=True):
        population.seals.cell[mine] = generator.choice(cells, plan.tags, p=there / there.sum())
        draws.append(generator.random((2, plan.tags)))
    notice, homing = np.stack(draws, axis=1)
    return _Release(
        cohort=conditions.year,
        seals=seals,
        noticed=notice < (1 - plan.tag_loss) * plan.reporting,
        homing=homing,
        tagged_share=plan.tags / population.count(ages=0),
    )


def _check_enough(plan: Experiment, pups: float, year: int) -> None:
    if plan.tags > pups:
        raise InputError(
            f"tagging.experiment.tags: there are {plan.tags:,} tags, and in {year} as few as "
            f"{pups:,.0f} pups to put them on. Use fewer, or change the date or the regions."
        )
    staying, on_those = present_at(1, plan.emigration)
    if plan.tags * on_those > pups * staying or plan.tags * (1 - on_those) > pups * (1 - staying):
        raise InputError(
            f"tagging.experiment.emigration.tags_staying: {on_those:g} of the tags cannot be on "
            f"the {staying:g} of the pups that stay, with the rest on the rest: there are too few "
            "pups. Bring it nearer to staying."
        )


def _first_season(
    release: _Release, population: FollowedPopulation, scenario: Scenario
) -> dict[str, Floats]:
    """The pup catch of every fleet, and the tags at large once those found in it are taken off."""
    found = (_landed(release, population, None) & release.noticed).sum(axis=1)
    at_large = release.seals.shape[1] - np.rint(found / scenario.tagging.assumed_seen)
    return {
        "tagged": np.maximum(at_large, 0).astype(int),
        "pup_catch": np.rint(_catch_at(0, population, None)).astype(int),
    }


def _second_sample(
    release: _Release, population: FollowedPopulation, conditions: Conditions
) -> dict[str, Floats]:
    """One year's examined catch: tagged seals as they fell, and a drawn number of the untagged.

    Seals that are away run the same risks, but die where no catch is examined.
    """
    plan, age = conditions.settings.tagging.experiment, conditions.year - release.cohort
    present, tags_present = present_at(age, plan.emigration)
    tagged = _landed(release, population, plan.fleets) & (release.homing < tags_present)
    untagged = np.maximum(present - release.tagged_share * tags_present, 0.0)
    expected = untagged * _catch_at(age, population, plan.fleets)
    generators = conditions.streams.generators(f"catch of {release.cohort}", conditions.year)
    others = [generator.poisson(mean) for generator, mean in zip(generators, expected, strict=True)]
    return {
        "recaptured": (tagged & release.noticed).sum(axis=1),
        "examined": tagged.sum(axis=1) + others,
    }


def _landed(
    release: _Release, population: FollowedPopulation, fleets: tuple[str, ...] | None
) -> Bools:
    """Which of a release's seals these fleets have landed this year."""
    landed = np.zeros(len(population.seals.cell), dtype=bool)
    for death in population.seals.life_events:
        if death.fleet and death.cause in REPORTED and (fleets is None or death.fleet in fleets):
            landed[death.seals] = True
    return landed[release.seals]


def _catch_at(age: int, population: FollowedPopulation, fleets: tuple[str, ...] | None) -> Floats:
    catches = [c[age] for name, c in population.landings.items() if not fleets or name in fleets]
    return sum(catches, np.zeros(population.replicates))
