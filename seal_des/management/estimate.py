"""What a manager knows when a quota is set."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import count

import attrs
import numpy as np

from seal_des.arrays import Floats, spread
from seal_des.engines.loop import forward
from seal_des.engines.record import Record
from seal_des.engines.simulation import Census, Simulation
from seal_des.management.future import Future
from seal_des.management.pbr import lognormal_l20
from seal_des.management.reference_points import ReferencePoints
from seal_des.management.search import largest_catches


@attrs.frozen(eq=False, slots=False)
class Estimate:
    """A population as an assessment sees it, by replicate. It is all that a rule is given.

    ``Estimate(simulation, Future(scenario), highest, cv)`` takes a simulation that stands at
    the start of a year, and leaves it as it is. That must not move on while this is in use.
    """

    _model: Simulation
    _future: Future
    """The years to come, as the manager expects them."""
    _highest: Floats | float
    """The highest total of earlier years."""
    cv: Floats | float
    """The coefficient of variation of this year's total."""
    _low_model: Simulation | None = None
    """The model at its 20th percentile. Without one, this year's CV holds in every year."""
    _reference: Floats | float | None = attrs.field(default=None, kw_only=True)
    """A fixed size from which the levels follow: carrying capacity, or a given Nmax."""
    _began: int | None = attrs.field(default=None, kw_only=True)
    """The year in which management began. The last modelled year if not given."""
    _tried: dict[tuple[int, int], list[tuple[Floats, Floats]]] = attrs.field(
        factory=dict, init=False
    )
    """By model and years ahead, the quotas that have been projected, with their totals."""

    @property
    def year(self) -> int:
        """The first year of the quota that is to be set."""
        return self._model.year

    @property
    def pups(self) -> Floats:
        """Pups born this year."""
        return self._census.pups

    @property
    def total(self) -> Floats:
        """Those pups, and the older seals."""
        return self._census.total

    @cached_property
    def l20(self) -> Floats:
        """The 20th percentile of this year's total."""
        return self.projected(0.0, 0, l20=True)[0]

    @property
    def nmax(self) -> Floats:
        """The highest total so far."""
        return np.maximum(self._highest, self.total)

    @property
    def levels(self) -> ReferencePoints:
        """N70, N50 and N30: of the fixed reference size if there is one, and else of ``nmax``."""
        size = self.nmax if self._reference is None else self._reference
        return ReferencePoints(spread(size, len(self.total)))

    @property
    def years_managed(self) -> int:
        """The years since management began."""
        return self.year - (self._began or self._future.scenario.modelled_years[-1])

    @property
    def settled_years(self) -> int:
        """How many years, from this one on, have landings that are already known."""
        known = dict(self._future.scenario.future.known_landings)
        return next(years for years in count() if self.year + years not in known)

    def projected(self, quota: Floats | float, years: int, *, l20: bool = False) -> Floats:
        """Totals under a steady quota, shaped (year, replicate), from now to ``years`` ahead."""
        model = self._low_model if l20 and self._low_model else self._model
        totals = self._totals(model, spread(quota, len(model.parameters)).copy(), years)
        return lognormal_l20(totals, self.cv) if l20 and not self._low_model else totals

    def largest_quota(self, surplus: Callable[[Floats], Floats]) -> Floats:
        """The quota that uses up a surplus of seals, or zero if there is none to use.

        The surplus must fall as the quota rises. The quota never exceeds the total.
        """
        return largest_catches(surplus, self.total)

    def quota_within(self, removals: Floats | float) -> Floats:
        """The quota that brings all the seals killed by people this year to ``removals``."""
        coming, seals = self._future.in_year(self.year), self._census
        present = np.stack([seals.pups, seals.one_plus])

        def killed(quota: float) -> Floats:
            catches = coming.catches(quota * coming.overrun).values()
            amounts = (c.amount * present if c.kind == "rate" else c.amount for c in catches)
            return sum(amounts, np.zeros_like(present)).sum(axis=0)

        return np.maximum((removals - killed(0.0)) / (killed(1.0) - killed(0.0)), 0.0)

    @cached_property
    def _census(self) -> Census:
        record = self._carried_on(self._model, 0.0, 0, ["pups", "one_plus"])
        return Census(self.year, record["pups"][0], record["one_plus"][0])

    def _totals(self, model: Simulation, quota: Floats, years: int) -> Floats:
        """A search changes the quotas of ever fewer replicates, so only those are run again."""
        totals, known = np.empty((years + 1, len(quota))), np.zeros(len(quota), dtype=bool)
        for earlier, theirs in (tried := self._tried.setdefault((id(model), years), [])):
            np.copyto(totals, theirs, where=earlier == quota)
            known |= earlier == quota
        if len(new := np.flatnonzero(~known)):
            whole = self._future.under(quota)
            record = forward(
                model.select(new), lambda s: whole(s).select(new), years + 1, ["total"]
            )
            totals[:, new] = record["total"]
            tried.append((quota, totals.copy()))
        return totals

    def _carried_on(
        self, model: Simulation, quota: Floats | float, years: int, keep: Sequence[str] = ("total",)
    ) -> Record:
        policy = self._future.under(spread(quota, len(model.parameters)))
        return forward(model.copy(), policy, years + 1, keep)
