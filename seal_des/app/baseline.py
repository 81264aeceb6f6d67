"""A scenario on offer in the app, and the fits that its views build on."""

import threading
from collections import defaultdict
from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, Any, TypeVar, cast

import attrs
from shiny import ui

import seal_des
from seal_des import Result, Scenario
from seal_des.app import parts, years_after
from seal_des.app.words import _
from seal_des.language import current_language

if TYPE_CHECKING:
    from seal_des.management.projection import Projection

Kept = TypeVar("Kept")

_MOST_KEPT = 400
_ABSENT = object()


@attrs.frozen(eq=False)
class Baseline:
    """What all visitors share."""

    scenario: Scenario
    _kept: dict[Hashable, Any] = attrs.Factory(dict)
    _making: dict[Hashable, threading.Lock] = attrs.Factory(lambda: defaultdict(threading.Lock))

    def at_means(self) -> Result:
        """The history on the seasonal calendar, with every input at its mean."""
        return self._fitted("events", deterministic=True)

    def which_fit(self) -> list[str]:
        """A sentence to say so, if that history is of only one among several pooled fits."""
        if (count := len(self.scenario.fit_as_made.pooled)) < 2:
            return []
        return [
            _(
                "This is only one of the {count} fits that the History view pools, so the numbers "
                "there differ.",
                count=count,
            )
        ]

    def carried_on(self) -> "Projection":
        """That history, with recent landings going on for as long as any view looks ahead."""

        def project() -> "Projection":
            last = self.scenario.modelled_years[-1] + 2 * years_after.YEARS
            return seal_des.project(self.at_means(), to=last, workers=1)

        return self.kept("carried on", project)

    def notices(self, history: Result) -> ui.Tag | None:
        """The warnings and notes of one of these histories, which are slow to work out."""
        return self.kept((history, current_language()), lambda: parts.notices(history))

    def uncertain(self, engine: str = "matrix") -> Result:
        """The history of each replicate, in the matrix model or on the seasonal calendar."""
        return self._fitted(engine, deterministic=False)

    def kept(self, key: Hashable, make: Callable[[], Kept]) -> Kept:
        """Something that is made when first needed, and kept until it has long been out of use."""
        with self._making[key]:
            found = self._kept.pop(key, _ABSENT)
            self._kept[key] = found = make() if found is _ABSENT else found
        for unused in list(self._kept)[:-_MOST_KEPT]:
            self._kept.pop(unused, None)
        return cast(Kept, found)

    def _fitted(self, engine: str, *, deterministic: bool) -> Result:
        def fit() -> Result:
            settings = {"engine": engine, "calendar": "seasonal", "deterministic": deterministic}
            plain = {"population.whole_numbers": False, "projection": None}
            if deterministic:  # Or a number of replicates would be pointed out as unused.
                plain["replicates"] = None
            smooth = self.scenario.set(plain, **settings)
            return seal_des.run(smooth, workers=1)

        return self.kept((engine, deterministic), fit)
