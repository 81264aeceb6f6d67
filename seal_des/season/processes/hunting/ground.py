"""Whom a fleet can reach in one of its seasons, and how it picks among them."""

from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints, by_age, spread
from seal_des.compiled import inner_kernel, kernel
from seal_des.population.changes import Reach, Risk
from seal_des.population.layout import SEXES, Layout
from seal_des.population.ledger import Fate
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.biology import STAGES
from seal_des.scenario.settings.hunting import HuntingSeason
from seal_des.season.processes.whelping import Nursery
from seal_des.season.year import SealYear

_WHOLE = np.ones(2)


@attrs.frozen(eq=False)
class Reachable:
    """The seals within a fleet's reach at one moment.

    A catch is counted in classes: by age, or else as pups and 1+. ``seals`` is shaped (class,
    replicate). A fleet that prefers one sex also has them ``by_sex``: (sex, age, replicate).
    """

    reach: Reach
    seals: Floats
    by_sex: Floats | None = None
    female_share: Floats | None = None

    def risk(self, wanted: Floats, fate: Fate, part: Floats = _WHOLE) -> Risk:
        """The risk that kills the seals wanted of each class, as far as they are there.

        ``part`` is the share of the pups wanted, and of the 1+, to take now.
        """
        chance = _chances(spread(wanted, *self.seals.shape), part, self.seals)
        if self.by_sex is not None and self.female_share is not None:
            chance = _by_sex(chance, self.by_sex, self.female_share)
        return Risk(self.reach, chance, fate)

    def by_class(self, dead: Floats) -> Floats:
        """The dead of its risk, in the classes of the catch."""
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
            female_share = by_age([0.5, *profile], nursery.layout.top_age + 1)
        return cls(
            nursery,
            season.region,
            (season.takes != "one_plus", season.takes != "pups"),
            tuple(1.0 * (season.stages is None or stage in season.stages) for stage in STAGES),
            season.hauled_out,
            female_share,
        )

    def reachable(self, year: SealYear, aged: bool, days: float = 1.0) -> Reachable:
        """The seals within reach of an outing, by age if ``aged``, and otherwise as pups and 1+.

        Moulting seals come and go, so each of its ``days`` finds a fresh share of them on the ice.
        """
        key = (year.now, aged)
        if key not in self._reaches:
            self._reaches[key] = self._reach(*key)
        reach = self._reaches[key]
        if self.hauled_out:
            reach = reach.narrowed(1 - (1 - year.hauled_out) ** days)
        seals = year.population.gather(reach)
        if self.female_share is None:
            return Reachable(reach, seals)
        by_sex = seals.reshape(len(SEXES), -1, seals.shape[1])
        classes = by_sex.shape[1] if aged else 2
        return Reachable(reach, _in_classes(by_sex.sum(axis=0), classes), by_sex, self.female_share)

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


@kernel
def _chances(wanted: Floats, part: Floats, seals: Floats) -> Floats:
    chances = np.empty(seals.shape)
    for row in range(len(seals)):
        now = part[min(row, 1)]
        for r in range(seals.shape[1]):
            there = seals[row, r]
            chances[row, r] = now * wanted[row, r] / there if there > 1e-200 else 0.0
    return chances


@kernel
def _by_sex(chances: Floats, by_sex: Floats, female_share: Floats) -> Floats:
    """Each class's chance, as one for each sex and age.

    The liking for a sex is a weight on the seals left, so the preferred sex makes up less of the
    catch as it is thinned. One Runge-Kutta step follows that thinning through the outing, which
    keeps the outcome from depending on the length of the outing.
    """
    ages = by_sex.shape[1]
    sexed = np.empty((2 * ages, by_sex.shape[2]))
    for age in range(ages):
        chance, liking = chances[min(age, len(chances) - 1)], female_share[age]
        females, males, hers, his = by_sex[0, age], by_sex[1, age], sexed[age], sexed[ages + age]
        for r in range(len(chance)):
            f, m = females[r], males[r]
            taken, excess = min(chance[r], 1.0) * (f + m), max(chance[r], 1.0)
            first = _females_next(f, m, liking, 0.0, 0.0)
            second = _females_next(f, m, liking, taken / 2, first)
            third = _females_next(f, m, liking, taken / 2, second)
            last = _females_next(f, m, liking, taken, third)
            of_females = taken * (first + 2 * second + 2 * third + last) / 6
            of_females = min(max(of_females, taken - m), f)
            hers[r] = excess * of_females / max(f, 1e-200)
            his[r] = excess * max(taken - of_females, 0.0) / max(m, 1e-200)
    return sexed


@inner_kernel
def _females_next(females: float, males: float, liking: float, taken: float, share: float) -> float:
    """The chance that the next seal taken is female, after ``taken`` with this share of females."""
    liked = liking * max(females - share * taken, 0.0)
    return liked / max(liked + (1.0 - liking) * max(males - (1.0 - share) * taken, 0.0), 1e-200)
