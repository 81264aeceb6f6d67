"""The weighted sum of squares between modelled and surveyed pups."""

from collections.abc import Sequence
from functools import cached_property
from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints, columns
from seal_des.conditions.parameters import Parameters
from seal_des.conditions.record import history
from seal_des.conditions.year import Conditions
from seal_des.engines import ENGINES
from seal_des.engines.loop import replay
from seal_des.engines.matrix.compiled_history import CompiledHistory
from seal_des.scenario.model import Scenario
from seal_des.streams import Streams

ABUNDANCE, MORTALITY, PUP_MULTIPLIER = range(3)


@attrs.frozen(eq=False, slots=False)
class SumOfSquares:
    """What a block of replicates is fitted to.

    A point is shaped (parameter, replicate). Its rows are the log of initial abundance, the
    mortality, and the pup multiplier if a range is given for it.
    """

    scenario: Scenario
    history: Sequence[Conditions]
    """The conditions of each year from the first, at least as far as the last survey."""
    years: Ints
    """The surveyed years, in order."""
    observed: Floats
    """Shaped (survey, replicate)."""
    se: Floats
    """Shaped (survey, replicate), or (survey, 1)."""
    pup_multiplier: tuple[float, float] | None = None

    @classmethod
    def of(cls, scenario: Scenario, streams: Streams) -> Self:
        """The scenario's own surveys and history, redrawn for each replicate."""
        surveys, conditions = scenario.surveys, history(scenario, streams)
        if surveys is None or not len(surveys.years):
            nothing = np.empty((0, len(streams.replicates)))
            return cls(scenario, conditions, np.empty(0, dtype=np.intp), nothing, nothing)
        se = surveys.se[:, None]
        # Two surveys of one year get independent errors.
        earlier = np.arange(len(surveys.years)) - np.searchsorted(surveys.years, surveys.years)
        pairs = zip(surveys.years.tolist(), earlier.tolist(), strict=True)
        errors = np.vstack([streams.normal("survey" + "+" * n, year) for year, n in pairs])
        errors *= not scenario.integrated  # Its draws are not fits to redrawn surveys.
        return cls(scenario, conditions, surveys.years, surveys.estimate[:, None] + se * errors, se)

    @property
    def replicates(self) -> int:
        return int(self.observed.shape[1])

    @cached_property
    def bounds(self) -> Floats:
        """Shaped (2, parameter). Both bounds of a parameter that is held are its value."""
        (abundance, mortality), limits = self.scenario.held, self.scenario.fit
        ranges = [
            np.log(limits.initial_abundance if abundance is None else (abundance, abundance)),
            limits.mortality if mortality is None else (mortality, mortality),
            *([self.pup_multiplier] if self.pup_multiplier else []),
        ]
        return np.array(ranges, dtype=float).T

    @property
    def free(self) -> Ints:
        """The rows of a point that are fitted."""
        return np.flatnonzero(self.bounds[0] < self.bounds[1])

    def parameters(self, point: Floats) -> Parameters:
        held = self.scenario.held[ABUNDANCE]
        abundance = np.exp(point[ABUNDANCE]) if held is None else np.full(point.shape[1], held)
        others = dict(zip(("mortality", "pup_multiplier"), point[MORTALITY:].copy(), strict=False))
        return Parameters.of(initial_abundance=abundance, **others)

    def point(self, parameters: Parameters) -> Floats:
        rows = [np.log(parameters.initial_abundance), parameters.mortality]
        if self.pup_multiplier:
            usual = np.full(len(parameters), self.scenario.mortality.pup_multiplier)
            rows.append(parameters.named.get("pup_multiplier", usual))
        return np.array(rows)

    def pups(self, parameters: Parameters, which: Ints) -> Floats:
        """Pups in the surveyed years. ``which`` names each column's replicate, and may repeat."""
        engine, rows = ENGINES[self.scenario.engine], self.years - self.scenario.years.first
        if self._compiled:
            return self._compiled.pups(parameters, which, rows)
        needed, pups = self._needed, np.empty((len(rows), len(which)))
        for part in np.array_split(np.arange(len(which)), max(len(which) // engine.block_size, 1)):
            simulation, chosen = engine(self.scenario, parameters.select(part)), which[part]
            as_they_are = np.array_equal(chosen, np.arange(self.replicates))
            years = needed if as_they_are else [year.select(chosen) for year in needed]
            pups[:, part] = replay(simulation, years, ["pups"])["pups"][rows]
        return pups

    def value(self, pups: Floats) -> Floats:
        """The weighted sum of squares of every replicate's pups in the surveyed years."""
        return (((pups - self.observed) / self.se) ** 2).sum(axis=0)

    def residuals(self, point: Floats, which: Ints) -> Floats:
        """Modelled less observed pups, in standard errors."""
        pups = self.pups(self.parameters(point), which)
        return (pups - columns(self.observed, which)) / columns(self.se, which)

    @property
    def _needed(self) -> Sequence[Conditions]:
        """The years up to the last survey."""
        return self.history[: (self.years - self.scenario.years.first).max(initial=-1) + 1]

    @cached_property
    def _compiled(self) -> CompiledHistory | None:
        return (
            CompiledHistory.of(self.scenario, self._needed)
            if self.scenario.engine == "matrix"
            else None
        )
