"""Arrays whose last axis is the replicate.

A last axis of length one means that every replicate has the same value.
"""

import math
from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]
Numbers = TypeVar("Numbers", Floats, Ints)


def columns(values: Numbers, chosen: Ints) -> Numbers:
    """The chosen replicates, which may repeat. A value that all share stays shared."""
    return values if values.shape[-1] == 1 else values.take(chosen, axis=-1)


def spread(values: Floats | float, *shape: int) -> Floats:
    """The values at full shape, contiguous as the kernels need them. Copies only if it must."""
    if isinstance(values, np.ndarray) and values.shape == shape and values.flags.carray:
        return values
    full = np.empty(shape)
    full[...] = values
    return full


def ratio(part: Floats | float, whole: Floats) -> Floats:
    """``part / whole``, and zero where the whole is nothing."""
    return np.divide(part, np.where(whole > 1e-200, whole, np.inf))


def by_age(values: Sequence[float] | Floats, ages: int) -> Floats:
    """One value for each of so many ages, the last one given holding for all older seals."""
    given = np.asarray(values, dtype=float)
    return given[np.minimum(np.arange(ages), len(given) - 1)]


def sd(values: Floats) -> Floats:
    """The standard deviation among replicates. A single replicate has none."""
    return values.std(axis=-1, ddof=int(values.shape[-1] > 1))


def aligned_zeros(*shape: int) -> Floats:
    """Zeros that begin on a cache line, which the kernels pass through a fifth faster."""
    spare = np.zeros(math.prod(shape) + 8)
    first = -spare.ctypes.data % 64 // 8
    return spare[first : first + math.prod(shape)].reshape(shape)
