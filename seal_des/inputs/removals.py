"""The record of seals removed by people."""

from collections.abc import Mapping
from typing import Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Floats, Ints
from seal_des.inputs.dataset import Dataset
from seal_des.inputs.table import Table


@attrs.frozen(eq=False, kw_only=True)
class Removals(Dataset):
    """Either seals killed by all sources together, or landings by source.

    ``killed`` includes seals struck and lost. It is shaped (year, age from 0) if ``aged``, and
    otherwise (year, 2) for pups and 1+. Each source's ``landings`` are shaped (year, 2).
    """

    years: Ints
    killed: Floats | None = None
    aged: bool = False
    landings: Mapping[str, Floats] = attrs.field(factory=dict)

    @classmethod
    def read(cls, table: Table) -> Self:
        table = table.by_year()
        years = table.whole_numbers("year")

        def groups(prefix: str) -> Floats:
            return np.column_stack([table.numbers(prefix + end) for end in ("pups", "one_plus")])

        if sources := [name[:-5] for name in table.cells if name.endswith("_pups")]:
            landings = {source: groups(f"{source}_") for source in sources}
            return cls(origin=table.origin, years=years, landings=landings)
        if "pups" in table.cells:
            return cls(origin=table.origin, years=years, killed=groups(""))
        return cls(origin=table.origin, years=years, killed=table.age_columns(0), aged=True)

    def frame(self) -> pd.DataFrame:
        values: dict[str, Floats | Ints] = {"year": self.years}
        for source, landed in self.landings.items():
            values |= {f"{source}_pups": landed[:, 0], f"{source}_one_plus": landed[:, 1]}
        if self.killed is not None:
            heads = map(str, range(self.killed.shape[1])) if self.aged else ("pups", "one_plus")
            values |= dict(zip(heads, self.killed.T, strict=True))
        return pd.DataFrame(values)
