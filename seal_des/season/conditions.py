"""What one year holds in store for a block of replicates. Either engine takes this."""

from collections.abc import Mapping
from typing import Literal, Self

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints, columns
from seal_des.scenario.model import Scenario
from seal_des.streams import Streams


@attrs.frozen(eq=False)
class Catch:
    """What a fleet sets out to kill in a year, struck and lost included.

    ``amount`` is shaped (2, replicate), for pups and 1+. It counts seals, unless ``kind`` is
    ``"rate"``: then it is the share of those within reach. A ``"quota"`` is worked day by day
    on the seasonal calendar, and ``amount`` is what stands for it in the matrix. ``ages``
    divides the 1+ kill among the ages from 1; without it the kill follows their numbers.
    """

    amount: Floats
    ages: Floats | None = None
    kind: Literal["number", "rate", "quota"] = "number"

    def select(self, replicates: Ints) -> "Catch":
        if self.amount.shape[1] == 1:
            return self
        return Catch(columns(self.amount, replicates), self.ages, self.kind)


@attrs.frozen(eq=False, kw_only=True)
class Conditions:
    """A year's inputs, already drawn. A replicate axis of length one is shared by all."""

    year: int
    settings: Scenario
    """The scenario as it stands in this year."""
    streams: Streams
    """For whatever else is drawn in the year."""
    pregnancy: Floats
    """Pups per female, shaped (age from 0, replicate). The last row holds for older females."""
    ice_survival: Floats
    """The share of all pups that survive the ice (w), by replicate."""
    catches: Mapping[str, Catch]
    """By fleet."""
    mortality_shift: Floats = attrs.Factory(lambda: np.zeros((2, 1)))
    """Added to the natural mortality of pups and of 1+, shaped (2, replicate)."""

    def select(self, replicates: Ints) -> Self:
        """The conditions of the chosen replicates, which may repeat."""
        return type(self)(
            year=self.year,
            settings=self.settings,
            streams=self.streams.select(replicates),
            pregnancy=columns(self.pregnancy, replicates),
            ice_survival=columns(self.ice_survival, replicates),
            catches={fleet: catch.select(replicates) for fleet, catch in self.catches.items()},
            mortality_shift=columns(self.mortality_shift, replicates),
        )
