"""What a scenario can say about how a file is to be read."""

from collections.abc import Mapping, Sequence
from typing import Any, Self

import attrs

from seal_des.errors import InputError, suggest
from seal_des.inputs.cells.headers import KEYS, name_of
from seal_des.language.messages import restored

SOURCE_KEYS = (
    "file",
    "sheet",
    "columns",
    "where",
    "unused",
    "decimal",
    "rows",
    "origin",
    "notes",
    "warnings",
)


def texts_in(source: Mapping[str, Any], key: str) -> list[str]:
    """A key's list of texts, or its one text."""
    given = source.get(key, [])
    texts = map(restored, given if isinstance(given, list | tuple) else [given])
    return [text if isinstance(text, str) else str(text) for text in texts]


def _where(given: object, within: str = "") -> dict[str, list[str]]:
    """A header with a point in it, as R's often have, arrives as a table within the table."""
    if not isinstance(given, Mapping):
        raise InputError('where is not a table. Write where = { header = "the value to keep" }.')
    where: dict[str, list[str]] = {}
    for header, wanted in given.items():
        if isinstance(wanted, Mapping):
            where |= _where(wanted, f"{within}{header}.")
        elif values := texts_in(given, header):
            where[f"{within}{header}"] = values
        else:
            raise InputError(f"where.{within}{header} is empty. Give the values to keep.")
    return where


@attrs.frozen(kw_only=True)
class Hints:
    """The sheet, the rows, the headers that are not known, and the decimal mark."""

    sheet: str | None = None
    columns: Mapping[str, str] = attrs.Factory(dict)
    where: Mapping[str, Sequence[str]] = attrs.Factory(dict)
    """By header, the values of the rows that are to be read."""
    decimal: str | None = None
    unused: frozenset[str] = frozenset()
    """The names of columns that are known not to be needed."""

    @classmethod
    def of(cls, source: Mapping[str, Any]) -> Self:
        """From a table's entry in a scenario."""
        for key in source:
            if key not in SOURCE_KEYS:
                raise InputError(f"there is no key '{key}'. {suggest(key, SOURCE_KEYS)}")
        sheet, columns = source.get("sheet"), source.get("columns", {})
        if not isinstance(columns, Mapping):
            raise InputError('columns is not a table. Write columns.estimate = "its header".')
        if source.get("decimal") not in (None, ".", ","):
            raise InputError('decimal is not a decimal mark. Write "." or ",".')
        headers = {str(name): str(header) for name, header in columns.items()}
        if len(set(map(name_of, headers.values()))) < len(headers):
            raise InputError("columns gives one header two names. Give each its own.")
        sheet = None if sheet is None else str(sheet)
        unused = frozenset(map(name_of, texts_in(source, "unused")))
        where, decimal = _where(source.get("where", {})), source.get("decimal")
        return cls(sheet=sheet, columns=headers, where=where, decimal=decimal, unused=unused)

    @property
    def keys(self) -> frozenset[str]:
        """The names by which the header row is known."""
        return frozenset([*KEYS, *map(name_of, self.columns.values())])

    def names(self, headers: Sequence[str]) -> list[str]:
        """The name of each column. One is set aside if ``columns`` gives its name to another."""
        given = {name_of(header): name_of(name) for name, header in self.columns.items()}
        return [
            given.get(name, f"{name}_set_aside" if name in given.values() else name)
            for name in map(name_of, headers)
        ]
