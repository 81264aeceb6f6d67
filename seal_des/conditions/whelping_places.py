"""Where each herd sets out to whelp."""

import numpy as np

from seal_des.arrays import Floats
from seal_des.conditions.vital_rates import Values
from seal_des.scenario.model import Scenario


def displaced(settings: Scenario, herd: str, values: Values) -> Floats | float:
    """The share of a herd's females that whelp away from home whatever the date of break-up."""
    given, estimated = settings.herds[herd].whelping.displaced, values.get(f"displaced_{herd}")
    return given if estimated is None else 1 - (1 - given) * (1 - estimated)


def whelping_places(settings: Scenario, values: Values) -> Floats:
    """The share of each herd that sets out to whelp in each region: (region, herd, replicate)."""
    regions, herds = sorted(settings.regions), sorted(settings.herds)
    away = [displaced(settings, herd, values) for herd in herds]
    shares = np.zeros((len(regions), len(herds), max(map(np.size, away))))
    for index, herd in enumerate(settings.herds[name] for name in herds):
        shares[regions.index(herd.home), index] += 1 - away[index]
        shares[regions.index(herd.whelping.displaced_to or herd.home), index] += away[index]
    return shares
