"""When each region's ice goes in a year, by replicate."""

from collections.abc import Mapping
from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints, columns
from seal_des.conditions.ice.drowning import Drowning


@attrs.frozen(eq=False)
class BreakUps:
    """Moments are days since the seal year began. Only regions with whelping ice are listed."""

    moments: Mapping[str, Floats]
    """By region, when half of its ice has gone."""
    days: float
    """The ice goes evenly over so many days."""
    implied: Mapping[str, Floats]
    """For a region whose date was not given, the moment that gives its recorded loss."""

    def left(self, region: str, moment: float) -> Floats:
        """The share of a region's ice that is left. A region with no whelping ice has none."""
        if region not in self.moments:
            return np.zeros(1)
        return np.clip(0.5 + (self.moments[region] - moment) / max(self.days, 1e-9), 0.0, 1.0)

    def leaving(self, region: str, pups: Drowning, share_that_moves: float) -> Floats:
        """The share of some pups that are born elsewhere, because their mothers find no ice here.

        A recorded loss already allows for the mothers that moved in that year. So where the date
        is implied, only those move who would have found ice at the implied date.
        """
        if not share_that_moves:
            return np.zeros(1)
        without_ice = pups.born_without_ice(self.moments[region])
        if region in self.implied:
            without_ice = np.maximum(without_ice - pups.born_without_ice(self.implied[region]), 0.0)
        return share_that_moves * without_ice

    def select(self, replicates: Ints) -> Self:
        moments, implied = (
            {region: columns(values, replicates) for region, values in each.items()}
            for each in (self.moments, self.implied)
        )
        return type(self)(moments, self.days, implied)
