"""Many years of the matrix model in one compiled call, for a fit that needs only the pups.

It calls the same equations as ``MatrixSimulation.advance``, and holds no lock, so threads can share
the work.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from seal_des.arrays import Floats, Ints
from seal_des.conditions.feedbacks import Past, feedbacks_of
from seal_des.conditions.ice.model import with_ice
from seal_des.conditions.parameters import Parameters
from seal_des.conditions.vital_rates import VitalRates
from seal_des.conditions.year import Conditions
from seal_des.engines.matrix.equations import Survival, losses_in, pups_through
from seal_des.engines.start import initial_female_share, initial_numbers
from seal_des.scenario.model import Scenario


class CompiledHistory(NamedTuple):
    """A history's inputs as arrays shaped (year, row, replicate or 1)."""

    scenario: Scenario
    first: Conditions
    pregnancy: Floats
    losses: Floats
    at_age: Floats

    @classmethod
    def of(cls, scenario: Scenario, history: Sequence[Conditions]) -> Self | None:
        """``None`` unless every year has the same natural mortality and timing, and no feedback."""
        if not history or scenario.additions or scenario.integrated:
            return None
        usual, pregnancy, losses = history[0], [], []
        for year in history:
            settings = year.settings
            if (
                feedbacks_of(settings)
                or year.mortality_shift.any()
                or year.catches.together.rate_at_age is not None
                or len(year.pregnancy) != len(usual.pregnancy)
                or (settings.mortality, settings.annual)
                != (usual.settings.mortality, usual.settings.annual)
            ):
                return None
            rates = np.minimum(year.pregnancy * year.pregnancy_factor, 1.0)
            pregnancy.append(rates * settings.pregnancy.live_births)
            losses.append(losses_in(with_ice(year, {})))
        return cls(scenario, usual, *map(_stacked, (pregnancy, *zip(*losses, strict=True))))

    def pups(self, parameters: Parameters, which: Ints, rows: Ints) -> Floats:
        """Pups born in these rows of the history. ``which`` names each column's replicate."""
        first = self.first.select(np.zeros(1, dtype=np.intp))
        survival = Survival.of(VitalRates.of(first, parameters, Past(), None), None)
        return pups_through(
            initial_numbers(self.scenario, parameters),
            initial_female_share(self.scenario),
            (
                survival.pups,
                survival.before,
                survival.after,
            ),
            (self.pregnancy, self.losses, self.at_age),
            np.ascontiguousarray(which),
            np.ascontiguousarray(rows),
            survival.ice_first,
            self.scenario.population.plus_group,
        )


def _stacked(arrays: Sequence[Floats]) -> Floats:
    return np.array(np.broadcast_arrays(*arrays))
