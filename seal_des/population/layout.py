"""How seals are sorted into cells."""

from collections.abc import Collection, Iterable
from functools import cached_property
from typing import TypedDict

import attrs
import numpy as np

from seal_des.arrays import Bools, Ints
from seal_des.errors import InputError, suggest

SEXES = ("female", "male")
FEMALE, MALE = 0, 1
AGE_GROUPS = ("pups", "one_plus")
PUPS, ONE_PLUS = 0, 1

Names = str | Collection[str] | None
Ages = int | Iterable[int] | None


class Choice(TypedDict, total=False):
    """Conditions that pick out some seals. ``stages`` picks pups, and ``born`` years of birth."""

    regions: Names
    herds: Names
    sex: Names
    ages: Ages
    stages: Names
    born: Ages


@attrs.frozen(cache_hash=True, slots=False)
class Layout:
    """A cell holds the seals of one region, herd, sex and class.

    The first ``batches`` classes are the year's pups, in order of birth. Then comes one class
    for each age from 1 to ``top_age``. Each property below gives one value for every cell.
    """

    regions: tuple[str, ...]
    herds: tuple[str, ...]
    top_age: int
    batches: int
    plus_group: bool = True

    @cached_property
    def shape(self) -> tuple[int, int, int, int]:
        return len(self.regions), len(self.herds), len(SEXES), self.batches + self.top_age

    @cached_property
    def region(self) -> Ints:
        return self._along(0)

    @cached_property
    def herd(self) -> Ints:
        return self._along(1)

    @cached_property
    def sex(self) -> Ints:
        return self._along(2)

    @cached_property
    def age(self) -> Ints:
        return np.maximum(self._along(3) - self.batches + 1, 0)

    @cached_property
    def batch(self) -> Ints:
        """A pup's batch. Older seals have -1."""
        return np.where(self.age == 0, self._along(3), -1)

    @cached_property
    def age_group(self) -> Ints:
        return np.minimum(self.age, ONE_PLUS)

    @cached_property
    def account(self) -> Ints:
        """The ledger's row: one for each herd and age group."""
        return self.herd * len(AGE_GROUPS) + self.age_group

    @cached_property
    def tally_row(self) -> Ints:
        """The row in ``Tallies``: one for each region, herd and age group."""
        return self.region * len(self.herds) * len(AGE_GROUPS) + self.account

    def hazard_rows(self, rows: int) -> Ints:
        """Each cell's row in hazards that are given by age, or for pups, 1+ and the oldest."""
        return self.age if rows == self.top_age + 1 else self._three_hazards

    def age_class(self, age: int) -> int:
        """The class of seals so many years old. Without a plus group, they may be past the last."""
        return min(age, self.top_age) if self.plus_group else age

    @cached_property
    def _three_hazards(self) -> Ints:
        return self.age_group + (self.age == self.top_age)

    def where(
        self, *, regions: Names = None, herds: Names = None, sex: Names = None, ages: Ages = None
    ) -> Bools:
        """Whether each cell meets every condition given."""
        chosen = np.ones(len(self.age), dtype=bool)
        for names, known, index in (
            (regions, self.regions, self.region),
            (herds, self.herds, self.herd),
            (sex, SEXES, self.sex),
        ):
            if names is not None:
                wanted = [names] if isinstance(names, str) else names
                named = np.zeros(len(known), dtype=bool)
                named[[position(name, known) for name in wanted]] = True
                chosen &= named[index]
        if ages is not None:
            chosen &= np.isin(self.age, list(ages) if isinstance(ages, Iterable) else ages)
        return chosen

    def moved(self, cells: Ints, region: str) -> Ints:
        """The cells that these seals would be in, in another region."""
        steps = position(region, self.regions) - self.region[cells]
        return cells + steps * (len(self.age) // len(self.regions))

    def _along(self, axis: int) -> Ints:
        return np.indices(self.shape, dtype=np.intp)[axis].ravel().copy()


def position(name: str, known: tuple[str, ...]) -> int:
    if name not in known:
        raise InputError(f"'{name}' is not known. {suggest(name, known)}")
    return known.index(name)
