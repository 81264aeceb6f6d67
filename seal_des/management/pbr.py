"""Potential Biological Removal."""

import numpy as np

from seal_des.arrays import Floats

_TWENTIETH_PERCENTILE = 0.842


def pbr(
    abundance: Floats | float, cv: Floats | float, rmax: float = 0.12, recovery: float = 1.0
) -> Floats | float:
    """The seals that people may kill in a year, all sources and losses counted.

    It is Nmin x Rmax / 2 x the recovery factor, where Nmin is the 20th percentile of a
    lognormal estimate of abundance with this coefficient of variation.
    """
    least = abundance / np.exp(_TWENTIETH_PERCENTILE * np.sqrt(np.log1p(np.square(cv))))
    return least * rmax / 2 * recovery
