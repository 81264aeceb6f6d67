"""Pup surveys, with normal errors. Predictions are logs, in which the model is nearly linear."""

from typing import Any, Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Floats, Ints
from seal_des.assessment.integrated.likelihood import Likelihood
from seal_des.engines.simulation import Census
from seal_des.scenario.model import Scenario
from seal_des.scenario.regional_counts import region_counts

ALL = "all"


@attrs.frozen(eq=False)
class PupCounts(Likelihood):
    """On the seasonal calendar, a survey that counted every whelping region is fitted by region."""

    years: Ints
    observed: Floats
    se: Floats
    places: tuple[str, ...]
    """The region of each count, or ``ALL``."""
    regions: tuple[str, ...]
    """The scenario's, in order of name."""

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        surveys, rows = scenario.data.surveys, list[tuple[Any, ...]]()
        assert surveys
        homes = {herd.home for herd in scenario.herds.values()}
        regional = region_counts(scenario, surveys) if scenario.seasonal else {}
        for row, year in enumerate(surveys.years.tolist()):
            parts = [(year, *counts[:, row], region) for region, counts in regional.items()]
            complete = homes <= regional.keys() and all(c[1, row] > 0 for c in regional.values())
            rows += parts if complete else [(year, surveys.estimate[row], surveys.se[row], ALL)]
        years, observed, se, places = zip(*rows, strict=True)
        regions = tuple(sorted(scenario.regions))
        return cls(np.array(years), np.array(observed), np.array(se), places, regions)

    def predict(self, census: Census) -> Floats:
        assert census.detail
        born = dict(zip(self.regions, census.detail.pups_by_region, strict=True))
        places = (self.places[row] for row in np.flatnonzero(self.years == census.year))
        return np.log(np.maximum([born.get(place, census.pups) for place in places], 1e-6))

    def log_density(self, predicted: Floats) -> Floats:
        return super().log_density(np.exp(predicted))

    def gradient(self, predicted: Floats) -> Floats:
        return np.exp(predicted) * super().gradient(np.exp(predicted))

    def information(self, predicted: Floats) -> Floats:
        return np.exp(2 * predicted) / self.se**2

    def expected(self, predicted: Floats) -> Floats:
        return np.exp(predicted)

    def compared(self, predicted: Floats) -> pd.DataFrame:
        return super().compared(np.exp(predicted)).assign(group=list(self.places))
