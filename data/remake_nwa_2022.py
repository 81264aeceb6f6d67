"""Fit nwa-dfo, and keep its draws as those of nwa-2022.

    python data/remake_nwa_2022.py [FOLDER OF WORKBOOKS]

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


def rounded(values: Mapping[str, Floats]) -> dict[str, Floats]:
    """Yearly values keep three digits, which is far finer than they are known."""
    return {name: v.astype(np.float16 if v.ndim > 1 else np.float32) for name, v in values.items()}


def main(folder: str | None = None) -> None:
    result = seal_des.run(seal_des.load("nwa-dfo", data_dir=folder))
    assert result.scenario.fit.draws
    fits = {
        calendar: attrs.evolve(fit, draws=rounded(fit.draws), comparison=pd.DataFrame())
        for calendar, fit in result.scenario.fit.draws.fits.items()
    }
    path = Path(__file__).with_name("nwa-2022.npz")
    path.write_bytes(Draws(fits=fits, settings=result.scenario.fit.to_save()).content)
    print(f"{seal_des.summary(result)}\nWrote {path}: {path.stat().st_size / 1e6:.2f} MB.")


if __name__ == "__main__":
    main(*sys.argv[1:])
