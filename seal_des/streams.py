"""Named streams of random numbers.

A draw is fixed by the seed, the stream's name, the year and the replicate's number. So it is
the same whatever the engine, the block, the number of replicates or the plan under comparison.
"""

import zlib

import attrs
import numpy as np
from scipy.special import ndtri

from seal_des.arrays import Floats, Ints


@attrs.frozen(eq=False)
class Streams:
    """The draws of one block of replicates. Deterministic streams give each draw's mean."""

    seed: int
    block: range
    deterministic: bool = False
    chosen: Ints | None = None
    """Places in the block, if not all of it is in use. They may repeat."""

    @property
    def replicates(self) -> Ints:
        """The number of the replicate in each column."""
        places = np.arange(len(self.block)) if self.chosen is None else self.chosen
        return self.block.start + places

    def uniform(self, name: str, year: int, rows: int = 1) -> Floats:
        """Draws between 0 and 1, shaped (rows, replicate)."""
        if self.deterministic:
            return np.full((rows, len(self.replicates)), 0.5)
        bits = np.random.PCG64(self._key(name, year))
        bits.advance(self.block.start * rows)
        draws = np.random.Generator(bits).random((len(self.block), rows))
        return np.ascontiguousarray((draws if self.chosen is None else draws[self.chosen]).T)

    def normal(self, name: str, year: int, rows: int = 1) -> Floats:
        """Standard normal draws, shaped (rows, replicate)."""
        return ndtri(np.maximum(self.uniform(name, year, rows), 2.0**-54))

    def generators(self, name: str, year: int) -> list[np.random.Generator]:
        """A generator for each replicate, for when the number of draws is not known."""
        key = self._key(name, year)
        return [np.random.default_rng([*key, 1, number]) for number in self.replicates.tolist()]

    def select(self, replicates: Ints) -> "Streams":
        chosen = replicates if self.chosen is None else self.chosen[replicates]
        return Streams(self.seed, self.block, self.deterministic, chosen)

    def _key(self, name: str, year: int) -> list[int]:
        return [self.seed, zlib.crc32(name.encode()), year]


AT_MEANS = Streams(0, range(1), deterministic=True)
"""One replicate, with every draw at its mean."""
