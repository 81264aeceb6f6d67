"""Years of poor ice."""

from collections.abc import Mapping
from typing import Self

import attrs
import pandas as pd

from seal_des.inputs.cells.reshaping import years_down
from seal_des.inputs.cells.table import Table
from seal_des.inputs.tables.dataset import Dataset

_SURVIVAL = ("survival", "ice_survival", "w", "survie", "survie_des_petits")


@attrs.frozen(eq=False, kw_only=True)
class IceYears(Dataset):
    """The share of all pups that survive the ice (w). In a year not listed, all do."""

    survival: Mapping[int, float]

    @classmethod
    def read(cls, table: Table) -> Self:
        table = years_down(table).known_as({"pup_survival": _SURVIVAL}).by_year()
        years, survival = table.whole_numbers("year"), table.numbers("pup_survival", most=1)
        return cls(
            origin=table.origin, survival=dict(zip(years.tolist(), survival.tolist(), strict=True))
        )

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(list(self.survival.items()), columns=["year", "pup_survival"])
