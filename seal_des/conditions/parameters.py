"""Named values for each replicate: what a fit estimates, and what a year's rates are made from."""

from collections.abc import Mapping, Sequence
from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints, columns


@attrs.frozen(eq=False)
class Parameters:
    """Each value is shaped (replicate,), or (year from ``first_year``, replicate) if it is yearly.

    A yearly value may have a replicate axis of length one, which all replicates share. The names
    that the model reads are in ``scenario.parameters``. A user's process can read any other.
    """

    named: Mapping[str, Floats]
    first_year: int = 0

    @classmethod
    def of(cls, **named: Floats) -> Self:
        return cls(named)

    @classmethod
    def joined(cls, blocks: Sequence[Self]) -> Self:
        """Consecutive blocks as one."""
        first, named = blocks[0], {}
        for name, values in first.named.items():
            shared = values.shape[1:] == (1,)
            shared = shared and all(np.array_equal(block[name], values) for block in blocks)
            parts = (np.broadcast_to(b[name], (*values.shape[:-1], len(b))) for b in blocks)
            named[name] = values if shared else np.concatenate(list(parts), axis=-1)
        return cls(named, first.first_year)

    def __len__(self) -> int:
        """The number of replicates."""
        return len(self.initial_abundance)

    def __getitem__(self, name: str) -> Floats:
        return self.named[name]

    def __contains__(self, name: str) -> bool:
        return name in self.named

    @property
    def initial_abundance(self) -> Floats:
        """1+ seals at the start of the first year."""
        return self.named["initial_abundance"]

    @property
    def mortality(self) -> Floats:
        """Natural mortality of ages 1+ (m)."""
        return self.named["mortality"]

    @property
    def constants(self) -> dict[str, Floats]:
        """The values that are the same in every year."""
        return {name: values for name, values in self.named.items() if values.ndim == 1}

    @property
    def yearly(self) -> dict[str, Floats]:
        return {name: values for name, values in self.named.items() if values.ndim > 1}

    def years_of(self, name: str) -> Ints:
        """The years for which a yearly value is known."""
        return self.first_year + np.arange(len(self.named[name]))

    def replaced(self, **named: Floats) -> Self:
        """A copy with these values changed or added."""
        return type(self)({**self.named, **named}, self.first_year)

    def select(self, replicates: Ints) -> Self:
        """The chosen replicates, which may repeat."""
        chosen = {name: values[replicates] for name, values in self.constants.items()}
        chosen |= {name: columns(values, replicates) for name, values in self.yearly.items()}
        return type(self)(chosen, self.first_year)

    def in_year(self, year: int, like: Ints | None = None) -> Mapping[str, Floats]:
        """Each value in a year, by replicate.

        Past its last year a yearly value is left out, unless ``like`` gives each replicate an
        earlier year to repeat, or a column of years to average.
        """
        if not (yearly := self.yearly):
            return self.named
        values, row = self.constants, year - self.first_year
        rows = None if like is None else np.maximum(like - self.first_year, 0)
        for name, series in yearly.items():
            if row < len(series):
                values[name] = series[row]
            elif rows is not None:
                repeated = series[np.minimum(rows, len(series) - 1), np.arange(series.shape[1])]
                values[name] = repeated if repeated.ndim == 1 else repeated.mean(axis=0)
        return values
