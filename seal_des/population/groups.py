"""Herds, sub-herds, cohorts and regions: live groups of a population's seals.

A group can be counted, killed, moved, and narrowed to a smaller group. Its ``number`` is a vector
over replicates, read when asked for. So a cohort that is kept while the simulation runs goes on
showing the same seals as they age.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Self, Unpack

import attrs
import numpy as np

from seal_des.arrays import Floats, spread
from seal_des.errors import InputError
from seal_des.population.changes import Flow, Reach, Risk
from seal_des.population.layout import SEXES, Choice, position
from seal_des.population.ledger import Fate
from seal_des.scenario.settings.biology import STAGES

if TYPE_CHECKING:
    from seal_des.population.population import Population


class Seals:
    """What can be done with any seals: a group of them, or the whole population.

    ``count``, ``kill``, ``move`` and ``only`` take further conditions: ``regions``, ``herds``,
    ``sex``, ``ages``, ``stages`` and ``born``. Each is one value or a list of them.
    """

    if TYPE_CHECKING:

        @property
        def population(self) -> "Population": ...
        @property
        def choices(self) -> tuple[Choice, ...]: ...

    @property
    def number(self) -> Floats:
        """Its seals, by replicate."""
        return self.count()

    @property
    def females(self) -> "Group":
        return self.only(sex="female")

    @property
    def males(self) -> "Group":
        return self.only(sex="male")

    @property
    def pups(self) -> "Group":
        return self.only(ages=0)

    @property
    def one_plus(self) -> "Group":
        return self.only(ages=range(1, self.population.layout.top_age + 1))

    def cohort(self, born: int) -> "Group":
        """Those born in one year. At the top age, they stand for the whole of the oldest class."""
        if born > self.population.year:
            raise InputError(f"It is {self.population.year}: run on to {born} to see its cohort.")
        return self.only(born=born)

    def only(self, **choice: Unpack[Choice]) -> "Group":
        """A smaller group, such as ``gulf.only(stages="whitecoat")``."""
        return Group(self.population, (*self.choices, choice))

    def number_in(self, region: str) -> Floats:
        """Its seals that are now in a region."""
        return self.count(regions=region)

    def count(self, **choice: Unpack[Choice]) -> Floats:
        """Its seals that meet every condition given, by replicate."""
        return np.asarray(self.population.gather(Reach.of(self._shares(choice)))[0])

    def kill(self, chance: float | Floats, cause: str, **choice: Unpack[Choice]) -> Floats:
        """Each seal dies with this chance, which may differ by replicate.

        Books the dead under ``cause``, and returns their number by replicate.
        """
        chances = self._by_replicate(chance, f"the chance of '{cause}'")
        risk = Risk(Reach.of(self._shares(choice)), chances[None], Fate.of(cause))
        return np.asarray(self.population.carry_out(risk)[0][0])

    def move(self, share: float | Floats, to: str, **choice: Unpack[Choice]) -> None:
        """Send a share of the seals to a region. It may differ by replicate."""
        shares = self._by_replicate(share, f"the share moving to {to}")
        cells, layout = self._shares(choice), self.population.layout
        if np.ndim(share):
            self.population.carry_out(attrs.evolve(Flow.to(to, cells, layout), scale=shares))
        else:
            self.population.carry_out(Flow.to(to, cells * share, layout))

    def _shares(self, further: Choice) -> Floats:
        """The share of each cell that is in the group. Only a stage takes part of a cell."""
        population, layout = self.population, self.population.layout
        cells, stages = np.ones(len(layout.age), dtype=bool), None
        for choice in (*self.choices, further):
            for unknown in choice.keys() - Choice.__annotations__:
                position(unknown, tuple(Choice.__annotations__))
            cells &= layout.where(
                regions=choice.get("regions"),
                herds=choice.get("herds"),
                sex=choice.get("sex"),
                ages=choice.get("ages"),
            )
            if (born := choice.get("born")) is not None:
                years = born if isinstance(born, Iterable) else [born]
                cells &= layout.where(ages=[layout.age_class(population.year - y) for y in years])
            if (names := choice.get("stages")) is not None:
                named = {
                    position(n, STAGES) for n in ([names] if isinstance(names, str) else names)
                }
                stages = named if stages is None else stages & named
        if stages is None:
            return 1.0 * cells
        return cells * population.pups_in_stages([1.0 * (s in stages) for s in range(len(STAGES))])

    def _by_replicate(self, share: float | Floats, what: str) -> Floats:
        shares, replicates = np.asarray(share, dtype=float), self.population.replicates
        if shares.size not in (1, replicates):
            raise InputError(f"{what} must be one number, or one for each of the replicates.")
        if not np.all((shares >= 0) & (shares <= 1)):
            raise InputError(f"{what} must be from 0 to 1.")
        return spread(shares.ravel(), replicates).copy()


@attrs.frozen(eq=False)
class Group(Seals):
    """The seals that meet some conditions."""

    population: "Population" = attrs.field(repr=False)
    choices: tuple[Choice, ...] = ()


@attrs.frozen(eq=False, kw_only=True)
class Cohort(Group):
    """The seals of one herd and sex that were born in one year."""

    herd: str
    sex: str
    born: int

    @property
    def age(self) -> int:
        return self.population.year - self.born

    @property
    def numbers(self) -> Floats:
        """A view into the population, shaped (region, batch, replicate). Only pups have batches."""
        layout = self.population.layout
        if (age := layout.age_class(self.age)) > layout.top_age:
            return np.zeros((len(layout.regions), 1, self.population.replicates))
        first = layout.batches + age - 1
        classes = slice(first, first + 1) if age else slice(layout.batches)
        herd, sex = position(self.herd, layout.herds), position(self.sex, SEXES)
        return self.population.numbers[:, herd, sex, classes]


@attrs.frozen(eq=False, kw_only=True)
class SubHerd(Group):
    """The females, or the males, of a herd."""

    herd: str
    sex: str

    @property
    def cohorts(self) -> list[Cohort]:
        """From the year's pups to the oldest class."""
        year = self.population.year
        return [self.cohort(year - age) for age in range(self.population.layout.top_age + 1)]

    def cohort(self, born: int) -> Cohort:
        choices = super().cohort(born).choices
        return Cohort(self.population, choices, herd=self.herd, sex=self.sex, born=born)


@attrs.frozen(eq=False, kw_only=True)
class Herd(Group):
    """The seals that belong to one whelping ground, wherever they now are."""

    name: str

    @classmethod
    def of(cls, population: "Population", name: str) -> Self:
        return cls(population, ({"herds": name},), name=name)

    @property
    def females(self) -> SubHerd:
        return SubHerd(self.population, super().females.choices, herd=self.name, sex="female")

    @property
    def males(self) -> SubHerd:
        return SubHerd(self.population, super().males.choices, herd=self.name, sex="male")


@attrs.frozen(eq=False, kw_only=True)
class Region(Group):
    """The seals that are now in one place, whatever their herd."""

    name: str

    @classmethod
    def of(cls, population: "Population", name: str) -> Self:
        return cls(population, ({"regions": name},), name=name)

    def number_of(self, herd: str) -> Floats:
        """The seals of one herd that are here."""
        return self.count(herds=herd)
