"""Whether a value is believable beside its neighbours."""

import re

import numpy as np

from seal_des.arrays import Bools, Floats

_CODE = re.compile(r"-9+(\.9+)?|99+(\.9+)?|-888+|-3276[78]|-?[0-9.]+e\+[23][0-9]")
_FEWEST = 5
"""Fewer values than this do not show what is usual."""


def is_code(value: float) -> bool:
    """Whether a number is one that people write for "missing", such as -999 or 99.99."""
    return bool(_CODE.fullmatch(f"{value:.7g}"))


def codes_among(values: Floats) -> Bools:
    """Those that look like codes for "missing", and lie well beyond all the others."""
    codes = np.array([is_code(value) for value in values.tolist()], dtype=bool)
    others = values[~codes & ~np.isnan(values)]
    if not len(others):
        return codes & (values <= -99)
    low, high = others.min(), others.max()
    far = (values < low - 3 * (high - low)) | (values > high + 3 * (high - low))
    return codes & (far & (len(others) >= _FEWEST) | (values <= -99) & (values < 3 * low))


def wild_values(values: Floats) -> Bools:
    """Of measurements, those far outside the range that holds most of the others."""
    known = values[~np.isnan(values)]
    if len(np.unique(known)) < _FEWEST:
        return np.zeros(len(values), dtype=bool)
    trimmed = max(len(known) // 10, 1)
    low, high = np.sort(known)[[trimmed, -1 - trimmed]]
    reach = 5 * (high - low) or np.inf
    return (values < low - reach) | (values > high + reach)


def wild_counts(counts: Floats) -> Bools:
    """Counts vary too much for that test. A wild one dwarfs all but itself."""
    some = np.sort(counts[counts > 0])
    return counts > (8 * some[-2] if len(some) >= _FEWEST else np.inf)


def in_thousands(counts: Floats, shortest: int = 1) -> Bools:
    """Runs of counts that are about a thousandth of those beside them.

    A hunt that dwindles has years with no catch, so a run with a zero in it does not count.
    """
    found = np.zeros(len(counts), dtype=bool)
    for series, marks in ((counts, found), (counts[::-1], found[::-1])):
        for step in np.flatnonzero(series[:-1] > 100 * series[1:]).tolist():
            usual = np.median(series[max(step - 2, 0) : step + 1])
            after = series[step + 1 :]
            run = after[: np.argmax(np.append(after, np.inf) > usual / 50)]
            if len(run) >= shortest and run.all() and 150 < usual / np.median(run[:3]) < 7000:
                marks[step + 1 : step + 1 + len(run)] = True
    return found
