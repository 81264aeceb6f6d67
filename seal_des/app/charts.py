"""Charts that stretch to any screen, while their labels stay the size of the other text."""

from collections.abc import Iterable, Mapping, Sequence

import attrs
import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator
from shiny import ui

from seal_des.app.parts import from_template
from seal_des.colours import INK
from seal_des.language import compact


@attrs.frozen(eq=False)
class Mark:
    """Values by year: a ``line``, ``dashes``, ``dots`` or a ``band``. Some have a range."""

    kind: str
    label: str
    colour: str
    values: "pd.Series[float]"
    upper: "pd.Series[float] | None" = None
    lower: "pd.Series[float] | None" = None


def line(
    label: str, values: "pd.Series[float]", colour: str = INK, *, dashed: bool = False
) -> Mark:
    return Mark("dashes" if dashed else "line", label, colour, values.dropna())


def band(label: str, table: pd.DataFrame, colour: str = INK) -> Mark:
    """The 95% interval of a table whose index is the year."""
    return Mark("band", label, colour, table["q975"], table["q975"], table["q025"])


def dots(
    label: str, values: "pd.Series[float]", reach: "pd.Series[float] | float", colour: str = INK
) -> Mark:
    return Mark("dots", label, colour, values, values + reach, (values - reach).clip(lower=0))


def round_step(span: float, steps: int) -> float:
    """The least of 1, 2, 5, 10 and so on that covers a span in so many steps."""
    first, second, *_rest = MaxNLocator(steps, steps=[1, 2, 5, 10]).tick_values(0, max(span, steps))
    return float(second - first)


def by_year(
    title: str,
    marks: Sequence[Mark],
    *,
    levels: Mapping[str, float] | None = None,
    moments: Mapping[str, float] | None = None,
    top: float | None = None,
) -> ui.HTML:
    """Seals, against zero. ``levels`` are lines across, and ``moments`` are lines down."""
    years, levels = np.concatenate([mark.values.index for mark in marks]), levels or {}
    first, last = years.min(), max(years.max(), years.min() + 1)
    highest = [(mark.values if mark.upper is None else mark.upper).max() for mark in marks]
    ceiling = 1.05 * max(top or np.nanmax(highest), *levels.values(), 0)
    floor = 1.05 * min(*(mark.values.min() for mark in marks), 0)
    ceiling = max(ceiling, floor + 1)
    count_step = round_step(ceiling - floor, 5)
    counts = np.arange(np.ceil(floor / count_step) * count_step, ceiling + 1e-9, count_step) + 0.0

    def x(year: float) -> float:
        return round(1 + 98 * float(year - first) / float(last - first), 2)

    def y(count: float) -> float:
        return round(100 * (ceiling - count) / (ceiling - floor), 2)

    def points(values: "pd.Series[float]") -> list[tuple[float, float]]:
        return [(x(year), y(count)) for year, count in zip(values.index, values, strict=True)]

    step = int(round_step(last - first, 5))
    return from_template(
        "chart.html",
        title=title,
        marks=marks,
        key={mark.label: mark for mark in marks if mark.label}.values(),
        points=points,
        counts=[(y(n), compact(n)) for n in counts],
        zero=y(0) if floor else None,
        years=[(x(year), year) for year in range(first, last + 1) if year % step == 0],
        levels=[(y(count), name) for name, count in levels.items()],
        moments=[(x(year), name) for name, year in (moments or {}).items()],
    )


def stacked(title: str, table: pd.DataFrame, colours: Iterable[str]) -> ui.HTML:
    """A bar for each row, of a part for each column, with its sum at the end."""
    return from_template(
        "bars.html",
        title=title,
        parts=list(zip(table.columns, colours, strict=False)),
        rows=[(name, list(row), row.sum()) for name, row in table.iterrows()],
        longest=max(table.sum(axis=1).max(), 1),
        say=lambda count: compact(float(f"{count:.3g}")),
    )


def side_by_side(*charts: ui.TagChild) -> ui.Tag:
    return ui.div(*charts, class_="charts")
