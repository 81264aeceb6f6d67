"""Whom a fleet can reach in one of its seasons, and how it picks among them."""

from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints, by_age, ratio
from seal_des.population.changes import Reach, Risk
from seal_des.population.layout import SEXES, Layout
from seal_des.population.ledger import Fate
from seal_des.scenario.hunting import HuntingSeason
from seal_des.scenario.model import Scenario
from seal_des.season.whelping import STAGES, Nursery
from seal_des.season.year import SealYear


@attrs.frozen(eq=False)
class Quarry:
    """The seals within a fleet's reach at one moment.

    A catch is counted in classes: by age, or else as pups and 1+. ``seals`` is shaped (class,
    replicate). A fleet that prefers one sex also has them ``by_sex``: (sex, age, replicate).
    """

    reach: Reach
    seals: Floats
    by_sex: Floats | None = None
    female_share: Floats | None = None

    def risk(self, wanted: Floats, fate: Fate) -> Risk:
        """The risk that kills the seals wanted of each class, as far as they are there."""
        chance = ratio(wanted, self.seals)
        if self.by_sex is None or self.female_share is None:
            return Risk(self.reach, chance, fate)
        females, males = self.by_sex
        chance = chance[np.minimum(np.arange(len(females)), len(chance) - 1)]
        # The liking for a sex is a weight. When that sex runs out, the other makes up the catch.
        taken = np.minimum(chance, 1.0) * (females + males)
        liked = self.female_share * females
        of_females = taken * ratio(liked, liked + (1 - self.female_share) * males)
        of_females = np.minimum(np.maximum(of_females, taken - males), females)
        chances = np.stack([ratio(of_females, females), ratio(taken - of_females, males)])
        chances = np.maximum(chances, 0.0) * np.maximum(chance, 1.0)
        return Risk(self.reach, chances.reshape(self.reach.bin_count, -1), fate)

    def by_class(self, dead: Floats) -> Floats:
        """The dead of this quarry's risk, in the classes of the catch."""
        if self.by_sex is None:
            return dead
        return _in_classes(dead.reshape(self.by_sex.shape).sum(axis=0), len(self.seals))


@attrs.frozen(eq=False)
class Ground:
    """A season's place and limits."""

    nursery: Nursery
    region: str | None
    """``None`` is everywhere."""
    groups: tuple[bool, bool]
    """Whether pups, and whether 1+ seals, may be taken."""
    stages: tuple[float, ...] = (1.0, 1.0, 1.0)
    hauled_out: bool = False
    female_share: Floats | None = None
    _reaches: dict[tuple[float, bool], Reach] = attrs.field(factory=dict, init=False)

    @classmethod
    def of(cls, season: HuntingSeason, settings: Scenario, nursery: Nursery) -> Self:
        female_share = None
        if season.female_shares and settings.data.age_profiles:
            profile = settings.data.age_profiles.profiles[season.female_shares]
            female_share = by_age([0.5, *profile], nursery.layout.top_age + 1)[:, None]
        return cls(
            nursery,
            season.region,
            (season.takes != "one_plus", season.takes != "pups"),
            tuple(1.0 * (season.stages is None or stage in season.stages) for stage in STAGES),
            season.hauled_out,
            female_share,
        )

    def quarry(self, year: SealYear, aged: bool) -> Quarry:
        """The seals within reach now, by age if ``aged``, and otherwise as pups and 1+."""
        key = (year.now, aged)
        if key not in self._reaches:
            self._reaches[key] = self._reach(*key)
        reach = self._reaches[key]
        if self.hauled_out:
            reach = reach.narrowed(year.hauled_out)
        seals = year.population.gather(reach)
        if self.female_share is None:
            return Quarry(reach, seals)
        by_sex = seals.reshape(len(SEXES), -1, seals.shape[1])
        classes = by_sex.shape[1] if aged else 2
        return Quarry(reach, _in_classes(by_sex.sum(axis=0), classes), by_sex, self.female_share)

    def _reach(self, moment: float, aged: bool) -> Reach:
        layout = self.nursery.layout
        pups, one_plus = self.groups
        shares = pups * self.nursery.by_stage(moment, self.stages) + one_plus * (layout.age > 0)
        shares *= layout.where(regions=self.region)
        if self.female_share is None:
            return Reach.of(shares, *classes_of(layout, aged))
        ages = layout.top_age + 1
        return Reach.of(shares, layout.sex * ages + layout.age, len(SEXES) * ages)


def classes_of(layout: Layout, aged: bool) -> tuple[Ints, int]:
    """Each cell's class in a catch, and the number of classes."""
    return (layout.age, layout.top_age + 1) if aged else (layout.age_group, 2)


def in_groups(seals: Floats) -> Floats:
    """Seals by class, as pups and 1+."""
    return _in_classes(seals, 2)


def per_class(groups: Floats, ages: Floats | None) -> Floats:
    """Pups and 1+, with the 1+ divided among the ages if there are any."""
    return groups if ages is None else np.vstack([groups[:1], ages[:, None] * groups[1]])


def _in_classes(seals: Floats, classes: int) -> Floats:
    return seals if len(seals) == classes else np.stack([seals[0], seals[1:].sum(axis=0)])
