"""The surveys' counts by region, matched to the scenario's herds."""

import numpy as np

from seal_des.arrays import Floats
from seal_des.inputs.tables.surveys import Surveys
from seal_des.scenario.model import Scenario


def regions_by_herd(scenario: Scenario) -> dict[str, list[str]]:
    """The surveys' regional columns that count each herd. ``sgulf`` counts the herd ``Gulf``."""
    given = {region.casefold(): herd for region, herd in scenario.data.survey_herds.items()}
    herds: dict[str, list[str]] = {}
    for region in scenario.surveys.regions if scenario.surveys else ():
        named = [herd for herd in scenario.herds if herd.casefold() in region.replace("_", " ")]
        if herd := given.get(region, named[0] if len(named) == 1 else None):
            herds.setdefault(herd, []).append(region)
    return herds


def region_counts(scenario: Scenario, surveys: Surveys) -> dict[str, Floats]:
    """The pups counted in each herd's home region, and their error, shaped (2, survey).

    A region's areas are summed, with independent errors. It is NaN where one was not counted.
    """
    areas: dict[str, list[str]] = {}
    for herd, names in regions_by_herd(scenario).items():
        areas.setdefault(scenario.herds[herd].home, []).extend(names)
    counts = {}
    for region, names in sorted(areas.items()):
        pups, se = np.stack([surveys.regions[name] for name in names], axis=1)
        counts[region] = np.stack([pups.sum(axis=0), np.sqrt((se**2).sum(axis=0))])
    return counts
