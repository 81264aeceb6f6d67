"""What every kind of input table can do."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Self

import attrs
import pandas as pd

from seal_des.errors import InputError
from seal_des.inputs.table import Table


@attrs.frozen(eq=False, kw_only=True)
class Dataset(ABC):
    """A table that has been read and checked. ``origin`` names where it came from."""

    origin: str

    @classmethod
    @abstractmethod
    def read(cls, table: Table) -> Self:
        """Check a table's cells and take their values."""

    @abstractmethod
    def frame(self) -> pd.DataFrame:
        """The values in a form that ``read`` takes back unchanged."""

    @classmethod
    def load(cls, source: object) -> Self:
        """Read from a path, a DataFrame, or a scenario's ``{origin, rows}``."""
        if isinstance(source, cls):
            return source
        if isinstance(source, str | Path):
            return cls.read(Table.from_file(Path(source)))
        if isinstance(source, pd.DataFrame):
            return cls.read(Table.from_text(source.to_csv(index=False), "a DataFrame"))
        if isinstance(source, Mapping) and isinstance(source.get("rows"), str):
            return cls.read(Table.from_text(source["rows"], str(source.get("origin", "rows"))))
        raise InputError("this is not a file. Write a path in quotes.")

    @property
    def name(self) -> str:
        """The origin without its folder."""
        return Path(self.origin).name

    def csv(self) -> str:
        text = self.frame().to_csv(index=False, lineterminator="\n", float_format=_shortest)
        return str(text)


def _shortest(value: Any) -> str:
    return repr(float(value)).removesuffix(".0")
