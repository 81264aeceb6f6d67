"""The look of every figure: large type, and colours that the colour-blind can tell apart."""

import io
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
import pandas as pd
from babel.numbers import get_decimal_symbol
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, PercentFormatter, ScalarFormatter

from seal_des.colours import COLOURS as COLOURS
from seal_des.colours import INK as INK
from seal_des.language import LANGUAGES, compact, current_language, percentage, speaking

LINES = ("-", "--", "-.", ":")
_DPI = 120

# Close to seaborn's "whitegrid" for notebooks. Importing seaborn would take most of a second.
_SETTINGS: Any = {
    **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.color", "ytick.color"), ".15"),
    **dict.fromkeys(("font.size", "axes.labelsize", "axes.titlesize", "legend.title_fontsize"), 12),
    **dict.fromkeys(("xtick.labelsize", "ytick.labelsize", "legend.fontsize"), 11),
    **dict.fromkeys(("axes.spines.right", "axes.spines.top", "xtick.bottom", "ytick.left"), False),
    **dict.fromkeys(("xtick.major.size", "ytick.major.size"), 6),
    "axes.axisbelow": True,
    "axes.edgecolor": ".8",
    "axes.grid": True,
    "axes.linewidth": 1.25,
    "axes.prop_cycle": f"cycler(color={list(COLOURS)})",
    "axes.titlelocation": "left",
    "axes.titleweight": "bold",
    "font.family": "DejaVu Sans",
    "grid.color": "#e4e4e4",
    "grid.linewidth": 1,
    "legend.frameon": False,
    "lines.solid_capstyle": "round",
    "patch.edgecolor": "w",
    "patch.force_edgecolor": True,
    "text.parse_math": False,  # Names from users' files stay text.
}
_drawing = threading.RLock()  # Matplotlib's settings are global.


@contextmanager
def house_style() -> Iterator[None]:
    with _drawing, mpl.rc_context(_SETTINGS):
        yield


class _LocalDecimals(ScalarFormatter):
    """Matplotlib's usual labels, with the decimal mark of the language in use."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        mark = get_decimal_symbol(LANGUAGES[current_language()])
        return super().__call__(x, pos).replace(".", mark)


class Percentages(PercentFormatter):
    """Labels for shares of one, in the language in use."""

    def __init__(self, decimals: int | None = None) -> None:
        super().__init__(1, decimals, symbol=None)

    def __call__(self, x: float, pos: int | None = None) -> str:
        _whole, _mark, decimals = super().__call__(x, pos).partition(".")
        return percentage(x, len(decimals))


class Sheet(Figure):
    """A figure that keeps its style and language when saved, and shows itself in a notebook."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.language = current_language()

    def draw(self, renderer: RendererBase) -> None:
        for axis in (axis for axes in self.axes for axis in (axes.xaxis, axes.yaxis)):
            if type(axis.get_major_formatter()) is ScalarFormatter:
                axis.set_major_formatter(_LocalDecimals())
        with speaking(self.language):
            super().draw(renderer)

    def savefig(self, *args: Any, **kwargs: Any) -> None:
        with house_style(), speaking(self.language):
            super().savefig(*args, **kwargs)

    def _repr_png_(self) -> bytes:
        return png(self)


def panels(
    columns: int = 1, rows: int = 1, *, height: float = 4.0, **shared: Any
) -> tuple[Figure, list[Axes]]:
    """A figure as wide as the page, and its axes row by row."""
    figure = Sheet(figsize=(10, height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **shared).flat)


def png(figure: Figure) -> bytes:
    """Laid out as it is drawn. ``savefig`` would draw it twice, to allow for a tight crop."""
    image, dpi = io.BytesIO(), figure.dpi
    with house_style():
        figure.dpi = _DPI
        FigureCanvasAgg(figure).print_png(image, metadata={"Software": None})  # type: ignore[no-untyped-call]
        figure.dpi = dpi
    return image.getvalue()


def count_seals(axis: Axis) -> None:
    """Label an axis in seals, with k for thousands and M for millions."""
    axis.set_major_formatter(FuncFormatter(lambda value, _: compact(value)))


def count_years(axis: Axis, most: int | None = None) -> None:
    axis.set_major_locator(MaxNLocator(most or "auto", integer=True, steps=[1, 2, 5, 10]))


def band(axes: Axes, rows: pd.DataFrame, label: str, index: int = 0, colour: str = "") -> None:
    """A trajectory's mean and 95% interval, in the line style and usual colour of this index."""
    colour, line = colour or COLOURS[index % len(COLOURS)], LINES[index % len(LINES)]
    axes.fill_between(rows["year"], rows["q025"], rows["q975"], color=colour, alpha=0.18, lw=0)
    axes.plot(rows["year"], rows["mean"], line, color=colour, lw=2.2, label=label)
    count_seals(axes.yaxis)
    count_years(axes.xaxis)
