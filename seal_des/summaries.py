"""The one way in which values are summed up over replicates."""

from collections.abc import Sequence

import numpy as np

from seal_des.arrays import Floats, sd

QUANTILES = {"q025": 0.025, "q20": 0.2, "median": 0.5, "q80": 0.8, "q975": 0.975}
INTERVAL = ("mean", "q025", "median", "q975")
IN_FULL = ("mean", "sd", "q025", "q20", "median", "q975")


def summarise(values: Floats, names: Sequence[str] = INTERVAL) -> dict[str, Floats]:
    """Statistics over the last axis, by name: ``mean``, ``sd`` or one of ``QUANTILES``.

    The quantiles are those of ``np.quantile``, found by a sort, which is several times as fast.
    """
    ordered, found = np.sort(values), {}
    for name in names:
        if name in QUANTILES:
            place = QUANTILES[name] * (ordered.shape[-1] - 1)
            below, above = ordered[..., int(np.floor(place))], ordered[..., int(np.ceil(place))]
            found[name] = below + (above - below) * (place % 1)
        else:
            found[name] = {"mean": _mean, "sd": sd}[name](values)
    return found


def statistic(values: Floats, name: str) -> Floats:
    """One statistic over the last axis."""
    return summarise(values, [name])[name]


def interval(values: Floats) -> tuple[Floats, Floats]:
    """The ends of the range that holds the middle 95% of the replicates."""
    low, high = summarise(values, ["q025", "q975"]).values()
    return low, high


def variation(values: Floats) -> float:
    """The coefficient of variation among replicates."""
    return float(sd(values) / values.mean()) if values.any() else 0.0


def _mean(values: Floats) -> Floats:
    return np.asarray(values.mean(axis=-1))
