"""Herds, sub-herds, cohorts and regions: live views of a population.

Each ``number`` is a vector over replicates, and is read when asked for. So a cohort that is
kept while the simulation runs goes on showing the same seals as they age.
"""

from typing import TYPE_CHECKING

import attrs
import numpy as np

from seal_des.arrays import Floats
from seal_des.errors import InputError
from seal_des.population.layout import SEXES, position

if TYPE_CHECKING:
    from seal_des.population.population import Population


@attrs.frozen
class Cohort:
    """The seals of one herd and sex that were born in one year.

    At the top age, a cohort stands for the whole of the oldest class.
    """

    population: "Population" = attrs.field(repr=False)
    herd: str
    sex: str
    born: int

    @property
    def age(self) -> int:
        return self.population.year - self.born

    @property
    def numbers(self) -> Floats:
        """A view into the population, shaped (region, batch, replicate). Only pups have batches."""
        layout, age = self.population.layout, min(self.age, self.population.layout.top_age)
        first = layout.batches + age - 1
        classes = slice(first, first + 1) if age else slice(layout.batches)
        herd, sex = position(self.herd, layout.herds), position(self.sex, SEXES)
        return self.population.numbers[:, herd, sex, classes]

    @property
    def number(self) -> Floats:
        return np.asarray(self.numbers.sum(axis=(0, 1)))

    def number_in(self, region: str) -> Floats:
        return np.asarray(
            self.numbers[position(region, self.population.layout.regions)].sum(axis=0)
        )


@attrs.frozen
class SubHerd:
    """The females, or the males, of a herd."""

    population: "Population" = attrs.field(repr=False)
    herd: str
    sex: str

    @property
    def number(self) -> Floats:
        return self.population.count(herds=self.herd, sex=self.sex)

    @property
    def cohorts(self) -> list[Cohort]:
        """From the year's pups to the oldest class."""
        year = self.population.year
        return [self.cohort(year - age) for age in range(self.population.layout.top_age + 1)]

    def cohort(self, born: int) -> Cohort:
        if born > self.population.year:
            raise InputError(f"It is {self.population.year}: run on to {born} to see its cohort.")
        return Cohort(self.population, self.herd, self.sex, born)


@attrs.frozen
class Herd:
    """The seals that belong to one whelping ground, wherever they now are."""

    population: "Population" = attrs.field(repr=False)
    name: str

    @property
    def number(self) -> Floats:
        return self.population.count(herds=self.name)

    @property
    def females(self) -> SubHerd:
        return SubHerd(self.population, self.name, "female")

    @property
    def males(self) -> SubHerd:
        return SubHerd(self.population, self.name, "male")


@attrs.frozen
class Region:
    """The seals that are now in one place, whatever their herd."""

    population: "Population" = attrs.field(repr=False)
    name: str

    @property
    def number(self) -> Floats:
        return self.population.count(regions=self.name)

    def number_of(self, herd: str) -> Floats:
        return self.population.count(regions=self.name, herds=herd)
