"""Ice whose toll of pups is recorded or estimated, and only has to be placed in the year."""

from collections.abc import Callable

import attrs
import numpy as np

from seal_des.arrays import Floats, ratio
from seal_des.conditions.ice.break_ups import BreakUps
from seal_des.conditions.ice.drowning import Drowning
from seal_des.conditions.vital_rates import Values
from seal_des.conditions.year import Conditions
from seal_des.errors import InputError
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.births import Births
from seal_des.scenario.settings.dates import Window


@attrs.frozen
class RecordedIce:
    """An ``IceModel``."""

    settings: Scenario
    needs_working_out = False

    @property
    def days_of_loss(self) -> tuple[float, ...]:
        ice, season = self.settings.ice, self.settings.season
        dates = (ice.regional_break_up.get(r, ice.break_up) for r in sorted(self.settings.regions))
        return tuple(max(season.in_spring(date), 0.0) for date in dates)

    def completed(
        self, conditions: Conditions, values: Values, pups_by_herd: Callable[[], Floats] | None
    ) -> Conditions:
        """The annual calendar has no regions, so it is given the survival of all pups."""
        survival, herds = conditions.regional_ice_survival, sorted(self.settings.herds.items())
        if self.settings.seasonal or not survival:
            return conditions
        lost = sum(herd.share * (1 - survival.get(herd.home, 1.0)) for _, herd in herds)
        return attrs.evolve(conditions, ice_survival=conditions.ice_survival * (1 - lost))

    def losses(self, conditions: Conditions, pups: Callable[[], Floats]) -> list[Floats]:
        if not self.settings.seasonal:
            return [1 - conditions.ice_survival] * len(self.settings.regions)
        born = pups()
        return list(recorded_losses(conditions, born) * (born > 0))

    def break_ups(self, conditions: Conditions) -> BreakUps:
        raise InputError('ice.model: the recorded ice has no dates to read. Set it to "dates".')

    def drowning(self, births: Births, born: Window) -> Drowning | None:
        return None


def recorded_losses(conditions: Conditions, pups: Floats) -> Floats:
    """Each region's chance, such that they add up to the year's loss. Both are (region, replicate).

    The loss falls on the regions by their exposure. If the exposed pups are too few, others die.
    """
    ice, regions = conditions.settings.ice, sorted(conditions.settings.regions)
    exposure = np.array([[ice.exposure.get(name, 1.0)] for name in regions])
    loss = (1 - conditions.ice_survival) * pups.sum(axis=0)
    chance = np.minimum(exposure * ratio(loss, (exposure * pups).sum(axis=0)), 1.0)
    excess = np.maximum(loss - (chance * pups).sum(axis=0), 0.0)
    chance += (1 - chance) * ratio(excess, ((1 - chance) * pups).sum(axis=0))
    local = ice.regional_survival if conditions.settings.seasonal else {}
    by_region = [
        1 - (1 - row) * local.get(name, 1.0) * conditions.regional_ice_survival.get(name, 1.0)
        for name, row in zip(regions, chance, strict=True)
    ]
    return np.array(np.broadcast_arrays(*by_region))
