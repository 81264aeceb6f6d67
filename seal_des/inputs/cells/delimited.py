"""Text in which commas, semicolons, tabs, bars or spaces divide the cells."""

import csv
import re
from collections.abc import Collection, Iterator
from itertools import islice

from seal_des.errors import InputError
from seal_des.inputs import limits
from seal_des.inputs.cells.grid import TOP, Grid, header_among
from seal_des.inputs.cells.rows import Row, tidy_rows

_ALIGNED = "  "
_SEPARATORS = ("\t", ";", ",", "|", _ALIGNED, " ")


def grid_of(text: str, origin: str, keys: Collection[str]) -> Grid:
    """Split text by the separator under which its first lines look most like a table."""
    lines = re.split(r"\r\n?|\n", text)
    if len(lines) > limits.LINES:
        limits.check_size(origin, len(lines), 1)
    if declared := re.fullmatch(r'"?sep=([,;|\t])"?\s*', lines[0], re.IGNORECASE):
        separator, lines[0] = declared[1], ""
    else:
        top = list(islice(filter(str.strip, lines), 2 * TOP))
        separator = max(_SEPARATORS, key=lambda separator: _merit(top, separator, keys))
    return Grid(origin, _rows(lines, separator, origin), separator)


def _merit(lines: list[str], separator: str, keys: Collection[str]) -> tuple[bool, bool, int]:
    try:
        rows = tidy_rows(_split([line[:20_000] for line in lines], separator, ""), "")
    except InputError:
        # Whatever is wrong is reported once this separator is used in earnest.
        rows = [Row(0, line.replace('"', "").split(separator)[:50]) for line in lines]
    place, keyed = header_among(rows, keys) if rows else (0, False)
    if not rows or (width := len(rows[place].cells)) < 2:
        return False, False, 0
    regular = sum(len(row.cells) == width for row in rows[place:])
    if not separator.strip(" ") and re.search("[,;|]", "".join(rows[place].cells)):
        # A word in a sentence, such as "an" or "year", makes no header.
        keyed = keyed and regular > max(1, len(rows) / 2)
    return keyed, keyed and bool(separator.strip(" ")), regular


def _rows(lines: list[str], separator: str, origin: str) -> list[Row]:
    return tidy_rows(_split(lines, separator, origin), origin)


def _split(lines: list[str], separator: str, origin: str) -> Iterator[tuple[int, list[str]]]:
    if separator == _ALIGNED:
        lines, separator = [re.sub(" {2,}", "\t", line.strip()) for line in lines], "\t"
    elif separator == " ":
        lines = [re.sub(r"^# +", "#", line.strip().replace("\t", " ")) for line in lines]
    # Spaces after a closing quote are harmless, but a quote left open would swallow rows.
    padding = re.compile(rf'" +(?={re.escape(separator)}|$)' if separator != " " else '"$')
    reader = csv.reader(
        (padding.sub('"', line) + "\n" for line in lines),
        delimiter=separator,
        skipinitialspace=True,
        strict=True,
    )
    begins = 1
    try:
        for cells in reader:
            yield begins, cells
            begins = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{origin}, row {begins}: this is not a row of a table ({error}). Close its "
            "quotation marks, or save the file again as CSV."
        ) from None
