"""The scenario that the app was started with, and the fits that its views build on."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import attrs

import seal_des
from seal_des import Result, Scenario
from seal_des.blocks import Progress

Kept = TypeVar("Kept")


@attrs.frozen(eq=False)
class Baseline:
    """What all visitors share."""

    scenario: Scenario
    _kept: dict[Hashable, Any] = attrs.Factory(dict)

    def at_means(self) -> Scenario:
        """The seasonal calendar, with every input at its mean."""
        return self._smooth(engine="events", calendar="seasonal", deterministic=True)

    def uncertain(self, engine: str) -> Scenario:
        """The scenario's replicates, in the matrix model or on the seasonal calendar."""
        return self._smooth(engine=engine, calendar="seasonal", deterministic=False)

    def fitted(self, like: Scenario, progress: Progress | None) -> Result:
        """The fit of whichever of those two a changed scenario was made from."""

        def fit() -> Result:
            scenario = self.at_means() if like.deterministic else self.uncertain(like.engine)
            return seal_des.run(scenario, workers=1, progress=progress)

        return self.kept((like.engine, like.deterministic), fit)

    def kept(self, key: Hashable, make: Callable[[], Kept]) -> Kept:
        """Something that is made when it is first needed."""
        if key not in self._kept:
            self._kept[key] = make()
        return self._kept[key]

    def _smooth(self, **settings: object) -> Scenario:
        return self.scenario.set({"population.whole_numbers": False}, **settings)
