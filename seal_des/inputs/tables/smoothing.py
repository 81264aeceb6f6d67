"""Pregnancy rates from raw samples: the kernel smoother of Hammill and Stenson (2005)."""

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints

BANDWIDTHS = np.geomspace(0.5, 100, 200)
"""In years. Cross-validation chooses among these, which lie under 3% apart."""


@attrs.frozen(eq=False)
class Samples:
    """Females of one age that were examined (n) and found pregnant (y), in the years with any."""

    years: Ints
    sampled: Floats
    pregnant: Floats

    def rates(self, years: Ints, bandwidth: float) -> tuple[Floats, Floats]:
        """The smoothed rate in each year (their equation 6), and its binomial standard error."""
        weights = self._weights(years, bandwidth)
        examined = weights @ self.sampled
        rate = np.minimum(weights @ self.pregnant / examined, 1.0)
        return rate, np.sqrt(rate * (1 - rate) * (weights**2 @ self.sampled)) / examined

    def prediction_error(self, bandwidth: float) -> float:
        """The generalized cross-validation score, with each year weighted by its sample's size."""
        weights = self._weights(self.years, bandwidth)
        examined = weights @ self.sampled
        misses = self.pregnant / self.sampled - weights @ self.pregnant / examined
        freedom = 1 - np.mean(self.sampled / examined)
        # A curve that passes through every sample predicts nothing.
        return float(np.mean(self.sampled * misses**2) / freedom**2) if freedom > 1e-6 else np.inf

    def best_bandwidth(self) -> float:
        """The bandwidth with the least prediction error, and the widest of any that tie."""
        return float(min(BANDWIDTHS[::-1], key=self.prediction_error))

    def _weights(self, years: Ints, bandwidth: float) -> Floats:
        """Gaussian, shaped (year, sample). The nearest has weight 1, so that no row vanishes."""
        distance = ((years[:, None] - self.years) / bandwidth) ** 2
        return np.exp((distance.min(axis=1, keepdims=True) - distance) / 2)
