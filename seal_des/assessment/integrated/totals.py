"""The population's total as if it were a kind of data, so that the model predicts or holds it."""

from collections.abc import Sequence

import attrs
import numpy as np

from seal_des.arrays import Floats
from seal_des.assessment.integrated.likelihood import Likelihood
from seal_des.assessment.integrated.model import Model
from seal_des.engines.simulation import Census


class Totals(Likelihood):
    """Predictions are logs. By default it is so vague that it holds nothing."""

    def __init__(self, years: Sequence[int], log_total: float = 0.0, se: float = 1e6) -> None:
        self.years = np.array(years)
        self.observed, self.se = np.full(len(years), log_total), np.full(len(years), se)

    def predict(self, census: Census) -> Floats:
        return np.log(np.maximum(census.total, 1.0))


def last_total(model: Model, log_total: float = 0.0, se: float = 1e6) -> Totals:
    return Totals(model.scenario.modelled_years[-1:], log_total, se)


def last_totals(model: Model, points: Floats) -> Floats:
    return np.exp(attrs.evolve(model, likelihoods=[last_total(model)]).predict(points)[0])
