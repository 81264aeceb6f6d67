"""Make the draws of a saved scenario again, by fitting the scenario that it is based on.

    python data/remake_draws.py nwa-2024 [FOLDER OF DFO'S FILES]

Only our estimates are kept. The table of observations is left out, as it holds DFO's data.
"""

import sys
from collections.abc import Mapping
from pathlib import Path

import attrs
import numpy as np
import pandas as pd

import seal_des
from seal_des.arrays import Floats
from seal_des.inputs.draws import Draws
from seal_des.scenario.settings.parameters import UNEXPLAINED

FITTED_AS = {"nwa-2022": "nwa-dfo", "nwa-2024": "nwa-dfo-2024"}


def rounded(values: Mapping[str, Floats]) -> dict[str, Floats]:
    return {
        name: _coarse(name, v) if v.ndim > 1 else v.astype(np.float32) for name, v in values.items()
    }


def _coarse(name: str, yearly: Floats) -> Floats:
    """To within a 500th of each value, which is far finer than it is known, and packs smaller."""
    if name.endswith(UNEXPLAINED):  # These change no year of the history.
        return (np.round(32 * yearly) / 32).astype(np.float16)
    fraction, exponent = np.frexp(yearly)
    return np.ldexp(np.round(512 * fraction) / 512, exponent).astype(np.float16)


def main(name: str, folder: str | None = None) -> None:
    result = seal_des.run(seal_des.load(FITTED_AS[name], data_dir=folder))
    assert result.scenario.fit.draws
    fits = {
        calendar: attrs.evolve(fit, draws=rounded(fit.draws), comparison=pd.DataFrame())
        for calendar, fit in result.scenario.fit.draws.fits.items()
    }
    path = Path(__file__).with_name(f"{name}.npz")
    path.write_bytes(Draws(fits=fits, settings=result.scenario.fit.to_save()).content)
    print(f"{seal_des.summary(result)}\nWrote {path}: {path.stat().st_size / 1e6:.2f} MB.")


if __name__ == "__main__":
    main(*sys.argv[1:])
