"""What every kind of input table can do."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Self

import attrs
import pandas as pd

from seal_des.arrays import Ints
from seal_des.errors import InputError
from seal_des.inputs.cells.grid import NotThisTable
from seal_des.inputs.cells.reading import spans
from seal_des.inputs.cells.source import Hints, texts_in
from seal_des.inputs.cells.table import Table, several_sheets
from seal_des.language import Level, Message, Notice


@attrs.frozen(eq=False, kw_only=True)
class Dataset(ABC):
    """A table that has been read and checked. ``origin`` names where it came from."""

    origin: str
    notes: tuple[str, ...] = ()
    """What was assumed or passed over in reading it."""
    warnings: tuple[str, ...] = ()
    """Doubts that could change a result, such as numbers that were left unread."""
    read_as: Mapping[str, str] = attrs.Factory(dict)
    """What each of the file's headers was taken for."""
    derived: bool = False
    """Whether it was worked out from other tables, and so has no file of its own."""
    saved: bool = False
    """Whether it was written out in a scenario, with its origin."""

    @classmethod
    @abstractmethod
    def read(cls, table: Table) -> Self:
        """Check a table's cells and take their values."""

    @abstractmethod
    def frame(self) -> pd.DataFrame:
        """The values in a form that ``read`` takes back unchanged."""

    @classmethod
    def load(cls, source: object) -> Self:
        """Read from a path, a DataFrame, or a scenario's table with ``file`` or ``rows``."""
        if isinstance(source, cls):
            return source
        if isinstance(source, str | Path):
            source = {"file": source}
        saved = isinstance(source, Mapping) and "origin" in source
        if isinstance(source, pd.DataFrame):
            rows = source.to_csv(index=any(source.index.names))
            source = {"rows": rows, "origin": "a DataFrame"}
        if not isinstance(source, Mapping):
            raise InputError("this is not a file. Write a path in quotes.")
        entry = {str(key).lower(): value for key, value in source.items()}
        hints, file, text = Hints.of(entry), entry.get("file"), entry.get("rows")
        if isinstance(file, str | Path) and text is None:
            return cls._from_file(Path(file), hints)
        if not isinstance(text, str) or file is not None:
            raise InputError('it needs one file. Write file = "its path", or else give rows.')
        table = Table.from_text(text, str(entry.get("origin", "rows")), hints)
        table.reading.notes += texts_in(entry, "notes")
        table.reading.warnings += texts_in(entry, "warnings")
        return attrs.evolve(cls._noted(table), saved=saved)

    @classmethod
    def _from_file(cls, path: Path, hints: Hints) -> Self:
        """Of a workbook's sheets, the only one that has the columns of this kind of table."""
        outcomes: list[tuple[Table, Self | InputError]] = []
        for table in Table.each_in(path, hints):
            try:
                outcomes.append((table, cls._noted(table)))
            except InputError as error:
                outcomes.append((table, error))
        fitting = [pair for pair in outcomes if not isinstance(pair[1], NotThisTable)]
        if len(fitting) > 1:
            raise several_sheets(path, [table for table, _ in fitting])
        _, outcome = (fitting or outcomes)[0]
        if isinstance(outcome, InputError):
            raise outcome
        return outcome

    @classmethod
    def _noted(cls, table: Table) -> Self:
        dataset, reading = cls.read(table), table.reading
        used = {head: reading.used[head] for head in reading.columns if head in reading.used}
        notes, warnings = reading.all_notes(), reading.all_warnings()
        return attrs.evolve(dataset, notes=notes, warnings=warnings, read_as=used)

    @property
    def name(self) -> str:
        """The origin without its folder."""
        return Path(self.origin).name

    def doubts(self) -> Iterable[Message]:
        """Warnings of values that are hard to believe beside the others."""
        return ()

    @property
    def notices(self) -> list[Notice]:
        """Its warnings and notes, each under the file's name."""
        return [*self.notices_of_reading, *self.notices_of_doubt()]

    @property
    def notices_of_reading(self) -> list[Notice]:
        return [
            *_labelled("warning", self.name, self.warnings),
            *_labelled("reading", self.name, self.notes),
        ]

    def notices_of_doubt(self, later: "Dataset | None" = None) -> list[Notice]:
        """Its doubts. If rows were added from a ``later`` table, the cause may be in either."""
        files = f"{self.name} + {later.name}" if later else self.name
        return _labelled("warning", files, dict.fromkeys(self.doubts()))

    def _notes_after(self, later: "Dataset", years: Ints, last: int) -> tuple[str, ...]:
        """Its notes, and one that says from where years were added. ``last`` is its own last."""
        added = (
            Message(
                "The years from {year} on are from {file}.", year=int(years[0]), file=later.name
            )
            if years[0] > last
            else Message(
                "It lacks these years, which are from {file}: {years}.",
                years=spans(years.tolist()),
                file=later.name,
            )
        )
        return (*self.notes, added)

    def csv(self) -> str:
        """The frame as text, in which nothing can be taken for a formula by a spreadsheet."""
        frame = self.frame().map(_as_text).rename(columns=_as_text)
        return str(frame.to_csv(index=False, lineterminator="\n", float_format=_shortest))


def _labelled(level: Level, label: str, texts: Iterable[str]) -> list[Notice]:
    return [Notice(level, "{label}: {text}", label=label, text=_as_message(t)) for t in texts]


def _as_message(text: str) -> Message:
    return text if isinstance(text, Message) else Message(text)


def _as_text(cell: Any) -> Any:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@")) else cell


def _shortest(value: Any) -> str:
    return repr(float(value)).removesuffix(".0")
