"""The catches of a year, where its parameters give them."""

from collections.abc import Callable
from functools import reduce

import attrs
import numpy as np

from seal_des.arrays import Floats, ratio
from seal_des.conditions.catches import fleet_ages, source_parts
from seal_des.conditions.vital_rates import Values
from seal_des.conditions.year import Catch, Conditions
from seal_des.scenario.settings.parameters import HARVESTS


def with_estimated_catches(
    conditions: Conditions, values: Values, seals: Callable[[], Floats]
) -> Conditions:
    """Put ``pup_harvest`` and ``one_plus_harvest`` in place of the recorded catches.

    Each is a share of ``seals()``: the pups due, and the 1+ seals at the year's start. The kill is
    divided among the sources in the proportions of ``pup_harvest_SOURCE`` and the like. A fleet
    that does not follow the record keeps its own catch.
    """
    if not conditions.recorded or not all(name in values for name in HARVESTS):
        return conditions
    settings, catches = conditions.settings, dict(conditions.catches)
    prefix = f"{HARVESTS[0]}_"
    weights = {
        source: np.array([values[f"{harvest}_{source}"] for harvest in HARVESTS])
        for source in sorted(n.removeprefix(prefix) for n in values if n.startswith(prefix))
    }
    killed = seals() * np.array([values[name] for name in HARVESTS])
    whole = reduce(np.add, weights.values(), np.zeros((len(HARVESTS), 1)))
    for source, weight in weights.items():
        if not weight.any():
            continue
        share = ratio(weight, whole)
        for name, part in source_parts(settings, source, conditions.year).items():
            fleet = settings.fleets[name]
            if fleet.hunt == "record" and part:
                ages = catches[name].ages if name in catches else fleet_ages(settings, fleet)
                catches[name] = Catch(part * share * killed, ages)
    return attrs.evolve(conditions, catches=dict(sorted(catches.items())))
