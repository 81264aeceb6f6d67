"""Warnings of values that are unlike their neighbours. They hold for a saved table too."""

from collections.abc import Iterator, Mapping

import numpy as np

from seal_des.arrays import Bools, Floats, Ints
from seal_des.inputs.cells.neighbours import in_thousands, wild_counts
from seal_des.inputs.cells.reading import spans
from seal_des.language import Message


def far_from_the_rest(column: str, years: Ints, values: Floats, wild: Bools) -> Iterator[Message]:
    if wild.any():
        yield Message(
            "Under '{header}', {value:,.10g} is far from the other values, and was used as it "
            "stands. Check these years: {years}.",
            header=column,
            value=float(values[wild][0]),
            years=spans(years[wild].tolist()),
        )


def doubts_of_counts(years: Ints, columns: Mapping[str, Floats]) -> Iterator[Message]:
    """Of a count that dwarfs the rest, and of years that seem to be in another unit.

    The columns are parts of one whole. A part may really be tiny for a year or two, and so may the
    whole in a year that lacks one of its usual parts.
    """
    wild = {column: wild_counts(counts) for column, counts in columns.items()}
    for column, counts in columns.items():
        yield from far_from_the_rest(column, years, counts, wild[column])
    tame = ~np.any(list(wild.values()), axis=0)
    parts = np.array(list(columns.values()))[:, tame]
    complete = parts[np.mean(parts > 0, axis=1) > 0.5].all(axis=0)
    runs = [in_thousands(parts.sum(axis=0) * complete), *(in_thousands(p, 3) for p in parts)]
    scaled = years[tame][np.any(runs, axis=0)].tolist()
    if scaled:
        yield Message(
            "Counts in {years} are about a thousandth of those in the years beside them. If they "
            "are in thousands, multiply them by 1,000.",
            years=spans(scaled),
        )
