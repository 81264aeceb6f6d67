"""R's own files: rds, rda and RData. Each data frame in one counts as a sheet. No code is run."""

import bz2
import gzip
import io
import lzma
import math
import re
import warnings
from collections.abc import Callable, Hashable, Iterator, Mapping
from functools import lru_cache
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from seal_des.errors import InputError, suggest
from seal_des.inputs import limits
from seal_des.inputs.cells.grid import Grid
from seal_des.inputs.cells.headers import KEYS, is_year
from seal_des.inputs.cells.numerals import Stored
from seal_des.inputs.cells.rows import tidy_rows
from seal_des.inputs.cells.selection import chosen_rows
from seal_des.inputs.cells.source import Hints
from seal_des.inputs.cells.text import decode

_PACKED: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9]1AY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_ZSTD = rb"\x28\xb5\x2f\xfd"
_PLAIN = rb"(RD[XAB][23]\r?\n)?(X\n\0\0\0|B\n[\2\3]\0|A\r?\n[23]\r?\n[0-9]{6})"


def is_r_file(content: bytes) -> bool:
    return any(re.match(start, content) for start in (*_PACKED, _ZSTD, _PLAIN))


def grids_of(content: bytes, origin: str, hints: Hints) -> list[Grid]:
    """The data frame that ``sheet`` names, or else every one. Rows have their numbers in R."""
    frames = _frames(content, origin)
    if not frames:
        raise InputError(f"{origin}: it holds no data frame. In R, save the table as one.")
    names = list(frames)
    if hints.sheet is not None:
        wanted = hints.sheet.strip().casefold()
        names = [n for n in frames if wanted in (n.casefold(), n.casefold().split("$")[0])]
        if not names:
            raise InputError(
                f"{origin}: there is no data frame '{hints.sheet}'. {suggest(hints.sheet, frames)}"
            )
    grids, refusals = [], []
    for name in names:
        label = f"{origin}, sheet '{name}'" if len(frames) > 1 else origin
        try:
            grids.append(_grid(frames[name], label, hints, [n for n in frames if n != name]))
        except InputError as error:  # A workspace may hold much else.
            refusals.append(error)
    if not grids:
        raise refusals[0]
    return grids


def _grid(frame: pd.DataFrame, origin: str, hints: Hints, others: list[str]) -> Grid:
    """Rows are chosen first, so that the limit on rows holds for those that are read."""
    limits.check_size(origin, 1, frame.shape[1])
    if frame.size > limits.CELLS:
        limits.check_size(origin, *frame.shape)
    headers = [_cell(header, origin) for header in frame.columns]
    columns = [frame.iloc[:, place] for place in range(len(headers))]
    if set(KEYS).isdisjoint(hints.names(headers)):
        years = all(is_year(str(label)) for label in frame.index)
        if years or frame.index.dtype.kind not in "iu":
            headers, columns = (
                ["year" if years else "", *headers],
                [pd.Series(frame.index), *columns],
            )
    chosen = chosen_rows(
        origin, headers, lambda at: _column(columns[at], origin), len(frame), hints
    )
    if len(chosen) > limits.ROWS:
        raise InputError(
            f"{origin}: the table is past the limit of {limits.ROWS:,} rows. Choose some in the "
            'scenario, as in where = { area = 5, variable = "last.ice" }.'
        )
    cells = zip(*(_column(column.iloc[list(chosen)], origin) for column in columns), strict=True)
    rows = zip((row + 1 for row in chosen), cells, strict=False)
    return Grid(origin, tidy_rows([(0, headers), *rows], origin), other_sheets=others)


def _column(values: "pd.Series[Any]", origin: str) -> list[str]:
    written = lru_cache(maxsize=1000, typed=True)(_cell)
    return [written(v, origin) if isinstance(v, Hashable) else "" for v in values.tolist()]


def _cell(value: object, origin: str) -> str:
    if isinstance(value, str):
        return str(value)
    if isinstance(value, bytes):
        return decode(value, origin)
    if isinstance(value, bool | np.bool_):
        return str(value).upper()
    if isinstance(value, int | float | np.integer | np.floating) and not math.isinf(value):
        return "" if math.isnan(value) else Stored(repr(float(value)).removesuffix(".0"))
    return "" if value is None or value is pd.NA else str(value)[:100]


@lru_cache(maxsize=2)  # One long table often serves several of a scenario's keys.
def _frames(content: bytes, origin: str) -> dict[str, pd.DataFrame]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Of each class that is read as its plain contents.
            return dict(_frames_in(_objects(_unpacked(content, origin), origin), ""))
    except (InputError, MemoryError):
        raise
    except Exception:  # Damage shows as any kind of error.
        raise InputError(
            f"{origin}: this is not a sound rds, rda or RData file. It may be damaged, or packed "
            "in another format. Save the data frame alone with saveRDS(), or as plain CSV."
        ) from None


def _unpacked(content: bytes, origin: str) -> bytes:
    for start, opened in _PACKED.items():
        if re.match(start, content):
            with opened(io.BytesIO(content)) as file:
                content = file.read(limits.UNPACKED_BYTES + 1)
            break
    if len(content) > limits.UNPACKED_BYTES:
        raise _too_large(origin)
    if not re.match(_PLAIN, content):
        raise ValueError("What was packed is not R's.")
    return content


def _too_large(origin: str) -> InputError:
    return InputError(
        f"{origin}: the file unpacks to more than the limit of {limits.UNPACKED_BYTES // 10**6} "
        "MB. Save the data frame alone, with saveRDS()."
    )


def _objects(content: bytes, origin: str) -> object:
    from rdata import conversion, parser

    room = limits.UNPACKED_BYTES - len(content)

    def counted(expand: Callable[[Any], Any]) -> Callable[[Any], Any]:
        """R keeps a sequence such as 1:1e9 as its length, start and step."""

        def within_limit(state: Any) -> Any:
            nonlocal room
            room -= 8 * abs(int(state.value[0]))
            if room < 0:
                raise _too_large(origin)
            return expand(state)

        return within_limit

    compact = {
        name: counted(expand) if name.startswith(b"compact_") else expand
        for name, expand in parser.DEFAULT_ALTREP_MAP.items()
    }
    parsed = parser.parse_data(content, altrep_constructor_dict=compact)
    classes: Any = {**conversion.DEFAULT_CLASS_MAP, "Date": _dates, "POSIXct": _moments}
    return conversion.convert(parsed, classes, default_encoding="utf-8")


def _dates(days: Any, _: Mapping[str, Any]) -> Any:
    return _written(pd.to_datetime(_numbers(days), unit="D"))


def _moments(seconds: Any, attributes: Mapping[str, Any]) -> Any:
    """With no zone, a moment is most likely some midnight in the zone where it was written."""
    moments = pd.to_datetime(_numbers(seconds), unit="s", utc=True)
    zone = str(next(iter(attributes.get("tzone", ())), ""))
    return _written(moments.tz_convert(zone) if zone else moments.round("D"))


def _numbers(values: Any) -> Any:
    return np.ma.filled(np.ma.asarray(values).astype(float), np.nan)


def _written(dates: pd.DatetimeIndex) -> Any:
    return dates.strftime("%Y-%m-%d").fillna("").to_numpy(dtype=str)


def _frames_in(value: Any, name: str) -> Iterator[tuple[str, pd.DataFrame]]:
    """Data frames and labelled matrices, however deep in lists and in the slots of S4 objects."""
    if hasattr(value, "to_pandas") and value.ndim == 2:
        value = value.to_pandas()
    if isinstance(value, SimpleNamespace):
        value = vars(value)
    if isinstance(value, list):
        value = dict(enumerate(value, start=1))
    if isinstance(value, pd.DataFrame):
        yield name or "data", value
    elif isinstance(value, dict):
        for key, inner in value.items():
            yield from _frames_in(inner, f"{name}${key}" if name else str(key))
