"""Compilation of the hot loops."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# Fast-math stays off, so that a replicate's result does not depend on its place in a block.
# Kernels are inlined into their callers. A cached caller's own copy of a callee can otherwise clash
# with the callee's cached code, which then fails to return its arrays.
_OPTIONS = {"nogil": True, "error_model": "numpy", "inline": "always"}


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code if any cache folder is writable.

    Numba looks only at a kernel's own file for changes, so it must call none from another file.
    """
    try:
        return cast(Function, numba.njit(function, cache=True, **_OPTIONS))
    except RuntimeError:
        return cast(Function, numba.njit(function, **_OPTIONS))
