"""The most that seal-des takes in. Each is far above real use."""

from seal_des.errors import InputError

FILE_BYTES = 10_000_000
UNPACKED_BYTES = 50_000_000
UNPACKED_RATIO = 20
"""A saved fit may unpack to more than that, up to this many times its own size."""
ROWS = 100_000
LINES = 1_100_000
"""Blank ones included: a spreadsheet may export every row that it has."""
COLUMNS = 2_000
CELLS = 1_000_000
YEARS = 1_000
AGE = 100
REPLICATE_YEARS = 100_000_000


def check_size(origin: str, rows: int, columns: int) -> None:
    """Refuse a table that is too large to be meant."""
    if rows > ROWS or columns > COLUMNS or rows * columns > CELLS:
        raise InputError(
            f"{origin}: the table is past the limit of {ROWS:,} rows, {COLUMNS:,} columns or "
            f"{CELLS:,} cells. Remove what is not data, and any stray cell far from it."
        )
