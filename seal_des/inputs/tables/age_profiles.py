"""Named profiles by age: the ages that each fleet takes, and shares of females."""

from collections.abc import Mapping
from typing import Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Floats
from seal_des.errors import InputError
from seal_des.inputs.cells.table import Table
from seal_des.inputs.tables.dataset import Dataset


@attrs.frozen(eq=False, kw_only=True)
class AgeProfiles(Dataset):
    """Columns of shares, each running from age 1."""

    profiles: Mapping[str, Floats]

    @classmethod
    def read(cls, table: Table) -> Self:
        ages, names = table.ages(), sorted(set(table.numeric_columns()) - {"age"})
        table.refuse_repeats("age", ages.tolist())
        if sorted(ages) != list(range(1, len(ages) + 1)) or not names:
            raise InputError(
                f"{table.origin}: give one row for each age from 1 up, and a column of shares."
            )
        order = np.argsort(ages)
        profiles = {name: table.numbers(name, most=1)[order] for name in names}
        return cls(origin=table.origin, profiles=profiles)

    def frame(self) -> pd.DataFrame:
        profiles = pd.DataFrame(dict(self.profiles))
        profiles.insert(0, "age", np.arange(1, len(profiles) + 1))
        return profiles
