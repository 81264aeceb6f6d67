"""The unknowns, the data, and the engine's run that joins them."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Bools, Floats, Ints
from seal_des.assessment.integrated.age_compositions import AgeCompositions
from seal_des.assessment.integrated.likelihood import Likelihood
from seal_des.assessment.integrated.pregnancy_samples import PregnancySamples
from seal_des.assessment.integrated.pup_counts import PupCounts
from seal_des.assessment.integrated.recorded_kills import RecordedKills
from seal_des.assessment.integrated.unknowns import Unknowns
from seal_des.conditions.record import history
from seal_des.conditions.year import Conditions
from seal_des.engines import ENGINES
from seal_des.engines.loop import replay
from seal_des.engines.simulation import Census
from seal_des.errors import InputError
from seal_des.scenario.model import Scenario
from seal_des.streams import AT_MEANS, Streams

KINDS_OF_DATA = (PupCounts, PregnancySamples, AgeCompositions, RecordedKills)


@attrs.frozen(eq=False, slots=False)
class Model:
    """Predictions are shaped (observation, replicate), with each likelihood's rows in turn.

    An observation that is withheld is still predicted, so that the forecast can be scored.
    """

    scenario: Scenario
    unknowns: Unknowns
    likelihoods: Sequence[Likelihood]

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        likelihoods: list[Likelihood] = [data for k in KINDS_OF_DATA if (data := k.of(scenario))]
        likelihoods += [data for data in scenario.additions if isinstance(data, Likelihood)]
        return cls(scenario, Unknowns.of(scenario), likelihoods)

    @cached_property
    def years(self) -> Ints:
        return np.concatenate([data.years for data in self.likelihoods])

    @cached_property
    def modelled(self) -> Bools:
        """Whether each observation falls in the modelled years."""
        return np.isin(self.years, self.scenario.modelled_years)

    @cached_property
    def fitted(self) -> Bools:
        """Whether each observation is fitted. ``fit.until`` withholds all but the removals."""
        fitted = self.modelled & (self.years <= (self.scenario.fit.until or np.inf))
        for data, rows in self.parts():
            fitted[rows] |= isinstance(data, RecordedKills)
        return fitted

    @cached_property
    def _usual_years(self) -> list[Conditions]:
        return history(self.scenario, AT_MEANS)

    def parts(self) -> Iterator[tuple[Likelihood, slice]]:
        first = 0
        for data in self.likelihoods:
            yield data, slice(first, first := first + len(data.years))

    def predict(self, points: Floats, streams: Streams = AT_MEANS) -> Floats:
        """Run the scenario's engine, with a replicate for each point."""
        scenario, predicted = self.scenario, np.zeros((len(self.years), points.shape[1]))

        def observe(census: Census, _conditions: Conditions) -> None:
            for data, rows in self.parts():
                if len(now := np.flatnonzero(self.years[rows] == census.year)):
                    values = data.predict(census)
                    try:
                        predicted[rows][now] = values
                    except ValueError:
                        raise InputError(
                            f"{type(data).__name__}.predict gave the shape {np.shape(values)} in "
                            f"{census.year}. Return a row for each of that year's {len(now)} "
                            "observations, and a column for each replicate."
                        ) from None

        with np.errstate(all="ignore"):  # A trial point may be absurd. It is then rejected.
            simulation = ENGINES[scenario.engine](scenario, self.unknowns.parameters(points))
            years = self._usual_years if streams is AT_MEANS else history(scenario, streams)
            replay(simulation, years, observer=observe)
        return predicted

    def log_density(self, predicted: Floats, among: Bools | None = None) -> Floats:
        """Of the fitted observations, by replicate. A run that broke down has minus infinity."""
        with np.errstate(all="ignore"):
            terms = np.vstack([data.log_density(predicted[rows]) for data, rows in self.parts()])
        total = terms[self.fitted if among is None else among].sum(axis=0)
        return np.where(np.isfinite(total), total, -np.inf)

    def gradient_and_information(self, predicted: Floats) -> tuple[Floats, Floats]:
        """Of one replicate's predictions. Observations that are not fitted have none."""
        pairs = [(d.gradient(predicted[r]), d.information(predicted[r])) for d, r in self.parts()]
        gradient, information = np.hstack(pairs) * self.fitted
        return gradient, information

    def tuned(self, predicted: Floats) -> Self:
        """With each likelihood's own parameters fitted to one replicate's predictions."""
        tuned = [data.tuned(predicted[rows], self.fitted[rows]) for data, rows in self.parts()]
        return attrs.evolve(self, likelihoods=tuned)

    def comparison(self, at_mode: Floats, drawn: Floats) -> pd.DataFrame:
        """Each observation beside the mode's value, and the draws' 95% interval."""
        tables = []
        for data, rows in self.parts():
            lower, upper = np.nanquantile(data.expected(drawn[rows]), [0.025, 0.975], axis=1)
            model = data.expected(at_mode[rows, None])[:, 0]
            table = data.compared(at_mode[rows]).assign(model=model, q025=lower, q975=upper)
            table.insert(0, "data", data.name)
            tables.append(table.assign(fitted=self.fitted[rows])[self.modelled[rows]])
        return pd.concat(tables, ignore_index=True)
