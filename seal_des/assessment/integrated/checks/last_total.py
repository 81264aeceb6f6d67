"""The last year's total, as an observation that a model can predict or be held to."""

import attrs
import numpy as np

from seal_des.arrays import Floats
from seal_des.assessment.integrated.likelihood import Likelihood
from seal_des.assessment.integrated.model import Model
from seal_des.engines.simulation import Census


class LastTotal(Likelihood):
    """Predictions are logs. By default it is so vague that it holds nothing."""

    def __init__(self, model: Model, log_total: float = 0.0, se: float = 1e6) -> None:
        self.years = np.array(model.scenario.modelled_years[-1:])
        self.observed, self.se = np.array([log_total]), np.array([se])

    def predict(self, census: Census) -> Floats:
        return np.log(np.maximum(census.total, 1e-6))


def last_totals(model: Model, points: Floats) -> Floats:
    return np.exp(attrs.evolve(model, likelihoods=[LastTotal(model)]).predict(points)[0])
