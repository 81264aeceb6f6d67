"""One year's inputs for a block of replicates. Either engine takes them."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Literal, Self

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints, columns, ratio
from seal_des.conditions.ice.break_ups import BreakUps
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
        return Catch(columns(self.amount, replicates), self.ages, self.kind)


@attrs.frozen(eq=False)
class Demand:
    """What some fleets together set out to kill. ``at_age`` is shaped (age from 1, replicate)."""

    pups: Floats
    pup_rate: Floats
    one_plus: Floats
    """The 1+ kill that has no ages."""
    one_plus_rate: Floats
    at_age: Floats | None
    rate_at_age: Floats | None
    """The kill of each age, as a share of all the 1+ seals present."""
    follows_numbers: bool
    """Whether any of the 1+ kill is in proportion to the numbers at age."""

    @classmethod
    def of(cls, catches: Iterable[Catch]) -> Self:
        pups = pup_rate = one_plus = one_plus_rate = np.zeros(1)
        at_age = rate_at_age = None
        for catch in catches:
            young, older = catch.amount
            if catch.kind == "rate":
                pup_rate = pup_rate + young
                if catch.ages is None:
                    one_plus_rate = one_plus_rate + older
                else:
                    rate_at_age = _plus(catch.ages[:, None] * older, rate_at_age)
                continue
            pups = pups + young
            if catch.ages is None:
                one_plus = one_plus + older
            else:
                at_age = _plus(catch.ages[:, None] * older, at_age)
        follows_numbers = bool(one_plus.any() or one_plus_rate.any())
        return cls(pups, pup_rate, one_plus, one_plus_rate, at_age, rate_at_age, follows_numbers)

    def of_pups(self, present: Floats) -> Floats:
        return self.pups + self.pup_rate * present

    def of_each_age(self, present: Floats) -> Floats | None:
        """The 1+ kill that has ages, given all the 1+ seals present."""
        if self.rate_at_age is None:
            return self.at_age
        return _plus(self.rate_at_age * present, self.at_age)

    def share_of(self, present: Floats) -> Floats:
        """The 1+ kill that follows the numbers, as a share of the 1+ seals present."""
        return self.one_plus_rate + ratio(self.one_plus, present)


def _plus(seals: Floats, more: Floats | None) -> Floats:
    return seals if more is None else seals + more


class Catches(Mapping[str, Catch]):
    """A year's catches, by fleet."""

    def __init__(self, catches: Mapping[str, Catch]) -> None:
        self._catches = dict(catches)

    @cached_property
    def together(self) -> Demand:
        return Demand.of(self._catches.values())

    def select(self, replicates: Ints) -> "Catches":
        if all(catch.amount.shape[1] == 1 for catch in self._catches.values()):
            return self
        return Catches({fleet: catch.select(replicates) for fleet, catch in self.items()})

    def __getitem__(self, fleet: str) -> Catch:
        return self._catches[fleet]

    def __iter__(self) -> Iterator[str]:
        return iter(self._catches)

    def __len__(self) -> int:
        return len(self._catches)


def _as_catches(catches: Mapping[str, Catch]) -> Catches:
    return catches if type(catches) is Catches else Catches(catches)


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
    pregnancy_factor: float = 1.0
    """Multiplies the rates, whether they are these or come from the parameters."""
    ice_survival: Floats
    """The share of all pups that survive the ice (w), by replicate."""
    ice_is_given: bool = False
    """Whether the scenario gives that share for this year, in place of any estimated loss."""
    regional_ice_survival: Mapping[str, Floats] = attrs.Factory(dict)
    """By region, the share of its pups that survive a further loss, by replicate."""
    break_ups: BreakUps | None = None
    """When the ice goes, under ``ice.model = "dates"``. Unless they are given, they are worked out
    as the year opens. The two survivals above then become those that the dates lead to."""
    ice_differs: bool = False
    """Whether the ice differs by replicate. It then counts as poor in all, so that a replicate's
    calendar does not depend on the others in its block."""
    catches: Catches = attrs.field(converter=_as_catches)
    mortality_shift: Floats = attrs.Factory(lambda: np.zeros((2, 1)))
    """Added to the natural mortality of pups and of 1+, shaped (2, replicate)."""
    recorded: bool = True
    """Whether the catches are those of the record, for which estimated harvest rates may stand."""
    quota: Floats | None = None
    """After the record: the year's quota, or its managed landings where they are known."""
    sought: Floats | None = None
    """The landings that the managed fleets set out to make: the quota, with any overrun."""
    like_year: Ints | None = None
    """For a year after the fit, the past year whose yearly parameters each replicate repeats.
    Shaped (year, replicate), it is several past years, whose mean is taken."""
    knows_covariates: bool = True
    """Whether such a year takes its own covariates, where the tables reach it."""

    @property
    def poor_ice(self) -> bool:
        """Whether the ice can kill any pups this year."""
        regional = self.settings.ice.regional_survival.values()
        return self.ice_differs or self.ice_survival.min() < 1 or min(regional, default=1) < 1

    def select(self, replicates: Ints) -> Self:
        """The conditions of the chosen replicates, which may repeat."""
        return attrs.evolve(
            self,
            streams=self.streams.select(replicates),
            pregnancy=columns(self.pregnancy, replicates),
            ice_survival=columns(self.ice_survival, replicates),
            regional_ice_survival={
                region: columns(survival, replicates)
                for region, survival in self.regional_ice_survival.items()
            },
            break_ups=self.break_ups and self.break_ups.select(replicates),
            like_year=None if self.like_year is None else columns(self.like_year, replicates),
            catches=self.catches.select(replicates),
            mortality_shift=columns(self.mortality_shift, replicates),
        )
