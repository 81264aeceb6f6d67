"""Surveys of pups born."""

from typing import Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Bools, Floats, Ints
from seal_des.inputs.dataset import Dataset
from seal_des.inputs.table import Table


@attrs.frozen(eq=False, kw_only=True)
class Surveys(Dataset):
    """One estimate of pup production a year, with its standard error, in order of year."""

    years: Ints
    estimate: Floats
    se: Floats
    method: tuple[str, ...]

    @classmethod
    def read(cls, table: Table) -> Self:
        table = table.by_year()
        return cls(
            origin=table.origin,
            years=table.whole_numbers("year"),
            estimate=table.numbers("estimate", positive=True),
            se=table.numbers("se", positive=True),
            method=tuple(table.cells.get("method", [""] * len(table.lines))),
        )

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(
            {"year": self.years, "estimate": self.estimate, "se": self.se, "method": self.method}
        )

    def only(self, kept: Bools) -> Self:
        return attrs.evolve(
            self,
            years=self.years[kept],
            estimate=self.estimate[kept],
            se=self.se[kept],
            method=tuple(self.method[row] for row in np.flatnonzero(kept)),
        )
