"""The draws of several fits as one. Replicate k is from fit k modulo their number."""

from collections.abc import Mapping, Sequence

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Floats
from seal_des.inputs.draws import SavedFit
from seal_des.scenario.settings.parameters import ALTERNATIVE


def pooled(fits: Mapping[str, SavedFit]) -> SavedFit:
    """The first fit gives the mode and the comparison with the data. Each gives its own draws.

    A parameter that a fit lacks is zero in its draws, where it does nothing.
    """
    each = list(fits.values())
    count = sum(len(fit.converged) for fit in each)
    examples = {name: values for fit in each for name, values in fit.mode.items()}
    mode = {name: np.zeros_like(values) for name, values in examples.items()} | dict(each[0].mode)
    draws = {
        name: _interleaved([fit.draws.get(name) for fit in each], values.shape[:-1], count)
        for name, values in examples.items()
    }
    summaries = {name: fit.summary.assign(found=fit.found) for name, fit in fits.items()}
    return attrs.evolve(
        each[0],
        mode=mode | {ALTERNATIVE: np.zeros(1)},
        draws=draws | {ALTERNATIVE: 1.0 * (np.arange(count) % len(each))},
        converged=_interleaved([1.0 * fit.converged for fit in each], (), count) > 0,
        alternatives=pd.concat(summaries, names=[ALTERNATIVE]).reset_index(ALTERNATIVE),
    )


def _interleaved(parts: Sequence[Floats | None], years: tuple[int, ...], count: int) -> Floats:
    whole = np.zeros((*years, count))
    for place, part in enumerate(parts):
        if part is not None:
            whole[..., place :: len(parts)] = part
    return whole
