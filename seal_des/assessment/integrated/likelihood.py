"""What one kind of data must tell the integrated fit."""

import re
from abc import ABC, abstractmethod
from typing import Self

import numpy as np
import pandas as pd

from seal_des.arrays import Bools, Floats, Ints
from seal_des.engines.simulation import Census
from seal_des.scenario.model import AnnualAddition


class Likelihood(AnnualAddition, ABC):
    """A kind of data for the integrated fit. Pass an instance to ``Scenario.add``.

    Give it ``years``, ``observed`` and ``se``, each with a value for every observation, and write
    ``predict``. Errors are normal unless you override the other methods::

        class AdultCounts(Likelihood):
            years, observed, se = [2005, 2015], [5.1e6, 4.4e6], [6e5, 5e5]

            def predict(self, census):
                return census.one_plus

    ``fit.until`` withholds its later years.
    """

    is_data = True

    years: Ints
    observed: Floats
    se: Floats

    @property
    def name(self) -> str:
        """What the report calls these data."""
        return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", type(self).__name__).lower()

    @abstractmethod
    def predict(self, census: Census) -> Floats:
        """The model's value for each observation of the census's year, by replicate."""

    def log_density(self, predicted: Floats) -> Floats:
        """Shaped like ``predicted``, (observation, replicate), less any constant."""
        errors = (np.asarray(self.observed)[:, None] - predicted) / np.asarray(self.se)[:, None]
        return -(errors**2) / 2

    def gradient(self, predicted: Floats) -> Floats:
        """The slope of the log density in each of one replicate's predictions."""
        return (self.observed - predicted) / np.square(self.se)

    def information(self, predicted: Floats) -> Floats:
        """The expected fall in that slope for each unit of each prediction."""
        return 1.0 / np.square(self.se)

    def expected(self, predicted: Floats) -> Floats:
        """Predictions, shaped (observation, replicate), in the units that the report shows."""
        return predicted

    def compared(self, predicted: Floats) -> pd.DataFrame:
        """Each observation's ``year``, ``group``, ``observed`` value, ``se`` and ``residual``."""
        return self._table("", self.observed, self.se, (self.observed - predicted) / self.se)

    def tuned(self, predicted: Floats, used: Bools) -> Self:
        """A copy with any parameter of its own, such as a precision, fitted to the rows used."""
        return self

    def _table(self, group: object, observed: Floats, se: Floats, residual: Floats) -> pd.DataFrame:
        columns = {"group": group, "observed": observed, "se": se, "residual": residual}
        return pd.DataFrame({"year": self.years, **columns}).astype({"group": str})
