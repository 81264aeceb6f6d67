"""How a season's effort is spread over its days."""

import math
from collections.abc import Sequence

import attrs
import numpy as np

from seal_des.arrays import Floats, ratio
from seal_des.scenario.checks.ordering import share_whelping_in
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.dates import Window
from seal_des.season.processes.hunting.ground import Ground
from seal_des.season.processes.hunting.hunt import Hunt
from seal_des.season.processes.hunting.outing import Outing
from seal_des.season.processes.migration import Migration
from seal_des.season.processes.moult import Moult
from seal_des.season.steps import shares_of_rest, steps_of

_FAINT = 1e-9


@attrs.frozen
class Pace:
    """Effort follows the share of the seals that the calendar puts within reach.

    So a fleet takes little in the weeks when most seals have left, are not yet born, are of the
    wrong stage or are not hauled out, and does not save its catch for them.
    """

    settings: Scenario
    moults: Sequence[Moult]
    passages: tuple[Migration, Migration, Migration] | None
    """North for pups, north for older seals, and south."""
    cuts: Sequence[float]

    def outings(
        self, ground: Ground, window: Window, stride: int | None, half_life: float | None
    ) -> tuple[Outing, ...]:
        """A season's outings, with efforts that ``share_out`` has yet to make shares.

        With no ``stride`` there is one each day.
        """
        steps = self._steps(ground, window, stride) if stride else steps_of(window, 1.0)
        days = np.arange(window.begins, window.ends) + 0.5
        daily = self._within_reach(ground, days) * self._present(ground, days, stepwise=False)
        if half_life:
            daily = daily * 0.5 ** ((days[:, None] - window.begins) / half_life)
        weights = np.add.reduceat(daily, [int(step.begins - window.begins) for step in steps])
        # Seals are born and move in steps too, and an outing that would find none is dropped.
        middles = np.array([step.middle for step in steps])
        found = self._within_reach(ground, middles) * self._present(ground, middles, stepwise=True)
        weights *= found > 1e-9
        for group in np.flatnonzero(weights.any(axis=0)):
            mean_day = np.average(days, weights=daily[:, group])
            weights[:, group] = _with_mean(weights[:, group], middles, mean_day)
        if not weights.any():
            # A process of the user's own may yet bring seals here.
            weights = _FAINT * np.array([[step.days] for step in steps]) * ground.groups
        of_rest = np.array([shares_of_rest(column) for column in weights.T.tolist()]).T
        return tuple(
            Outing(step.middle, step.days, weights[i], of_rest[i])
            for i, step in enumerate(steps)
            if weights[i].any()
        )

    def _steps(self, ground: Ground, window: Window, stride: int) -> list[Window]:
        """A season that takes the sexes unequally has half steps.

        Another fleet then acts between the two halves, and finds the sexes as they are in the
        middle of its own step, not as they were at the start.
        """
        step, cuts = self.settings.season.step * stride, list(self.cuts)
        if ground.hauled_out:
            cuts += [round(edge) for moult in self.moults for edge in attrs.astuple(moult.window)]
        if ground.hauled_out or ground.female_share is not None:
            cuts += [math.floor(whole.middle) for whole in steps_of(window, step, self.cuts)]
        return steps_of(window, step, cuts)

    def _within_reach(self, ground: Ground, moments: Floats) -> Floats:
        """The share of pups, and of 1+ seals, that is within reach, shaped (moment, 2)."""
        herds = [self.settings.herds[name] for name in ground.nursery.layout.herds]
        born_here = [herd.share * share_whelping_in(ground.region, herd) for herd in herds]
        shares = np.zeros((len(moments), 2))
        for herd, weight in enumerate(born_here if any(born_here) else [h.share for h in herds]):
            shares[:, 0] += weight * ground.nursery.share_in_stages(herd, moments, ground.stages)
        for window in (moult.window for moult in self.moults):
            shares[:, 1] += (window.begins < moments) & (moments <= window.ends)
        if not ground.hauled_out:
            shares[:, 1] = 1.0
        return shares * ground.groups

    def _present(self, ground: Ground, moments: Floats, *, stepwise: bool) -> Floats:
        """The share of pups, and of 1+, that migration leaves in the region, shaped (moment, 2)."""
        if self.passages is None or self.settings.migration is None:
            return np.ones((len(moments), 2))
        *north, south = ((p.moved_by if stepwise else p.gone_by)(moments) for p in self.passages)
        away = np.transpose(north) - south[:, None]
        return away if ground.region in self.settings.migration.summer else 1 - away


def _with_mean(weights: Floats, moments: Floats, mean: float) -> Floats:
    """The weights, tilted so that the mean date of the catch is the same at any step.

    That date matters because a seal killed later might have died of natural causes first.
    """
    offsets = moments - np.average(moments, weights=weights)
    if (variance := np.average(offsets**2, weights=weights)) < 1e-9:
        return weights
    slope = np.average(mean - moments, weights=weights) / variance
    return weights * np.clip(1 + slope * offsets, 0.5, 1.5)


def share_out(hunts: Sequence[Hunt]) -> list[Hunt]:
    """A fleet's seasons, with efforts that sum to 1 in each region."""
    shared = []
    for hunt in hunts:
        total = sum((h.effort for h in hunts if h.ground.region == hunt.ground.region), np.zeros(2))
        outings = (attrs.evolve(each, effort=ratio(each.effort, total)) for each in hunt.outings)
        shared.append(attrs.evolve(hunt, outings=tuple(outings)))
    return shared
