"""Potential Biological Removal."""

import numpy as np

from seal_des.arrays import Floats
from seal_des.errors import InputError

TWENTIETH_PERCENTILE = 0.842
"""Standard errors below the mean."""


def lognormal_l20(abundance: Floats | float, cv: Floats | float) -> Floats:
    """The 20th percentile of a lognormal estimate (Nmin)."""
    return abundance / np.exp(TWENTIETH_PERCENTILE * np.sqrt(np.log1p(np.square(cv))))


def pbr(
    abundance: Floats | float, cv: Floats | float, rmax: float = 0.12, recovery: float = 1.0
) -> Floats | float:
    """The seals that people may kill in a year, all sources and losses counted.

    It is Nmin x Rmax / 2 x the recovery factor, where Nmin is the 20th percentile of a
    lognormal estimate of abundance with this coefficient of variation.
    """
    for name, value in {"abundance": abundance, "cv": cv}.items():
        if np.any(np.less(value, 0)):
            raise InputError(f"{name}: it cannot be negative. Give 0 or more.")
    for name, share in {"rmax": rmax, "recovery": recovery}.items():
        if not 0 <= share <= 1:
            raise InputError(f"{name}: {share} is out of range. Give a number from 0 to 1.")
    return lognormal_l20(abundance, cv) * rmax / 2 * recovery
