"""Reading scenario files."""

import os
import tomllib
from collections.abc import Mapping
from importlib import resources
from pathlib import Path
from typing import Any

from seal_des.errors import InputError, suggest
from seal_des.inputs.text import read_text
from seal_des.scenario.document import Document, nested, overlaid
from seal_des.scenario.model import Scenario

FORMAT = 1
DEFAULT = "nwa-2005"


def built_in() -> dict[str, Path]:
    """The files of the scenarios that ship, by name."""
    folder = Path(str(resources.files("seal_des.scenarios")))
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def load(
    scenario: str | os.PathLike[str] = DEFAULT,
    changes: Mapping[str, Any] | None = None,
    /,
    **top_level: Any,
) -> Scenario:
    """Read a built-in scenario by name, or a TOML file, with changes as in ``Scenario.set``."""
    path = _find(os.fspath(scenario), Path())
    changed = nested({**(changes or {}), **top_level})
    document = _document(path, ())
    try:
        return Scenario.from_document(overlaid(document, changed))
    except InputError as error:
        shipped = path in built_in().values()
        raise InputError(str(error) if shipped else f"{path}: {error}") from None


def _find(name: str, folder: Path) -> Path:
    shipped, path = built_in(), folder / Path(name).expanduser()
    if name in shipped:
        return shipped[name]
    if (path / "scenario.toml").is_file():
        return path / "scenario.toml"
    if not path.exists() and not path.suffix and len(Path(name).parts) == 1:
        raise InputError(f"'{name}' is not a built-in scenario or a file. {suggest(name, shipped)}")
    return path


def _document(path: Path, within: tuple[Path, ...]) -> Document:
    """A file's tables, laid over those of its base."""
    if path.resolve() in within:
        raise InputError(f"{path}: base: it is its own base. Name another.")
    try:
        document = nested(tomllib.loads(read_text(path)))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: this is not valid TOML: {error}. Mend that line.") from None
    version = document.pop("format", None)
    if version is None:
        raise InputError(f"{path}: format: this key is missing. Begin with format = {FORMAT}.")
    if version != FORMAT:
        raise InputError(
            f"{path}: format: this version of seal-des reads format {FORMAT}, not {version!r}. "
            "Correct it, or upgrade seal-des."
        )
    document.setdefault("name", path.stem)
    _anchor_paths(document, path.parent)
    if "base" not in document:
        return document
    base = _document(_find(str(document.pop("base")), path.parent), (*within, path.resolve()))
    base.pop("description", None)
    return overlaid(base, document)


def _anchor_paths(document: Document, folder: Path) -> None:
    tables = document.get("data")
    for key, source in tables.items() if isinstance(tables, dict) else ():
        if isinstance(source, str) and source != "none":
            tables[key] = os.path.normpath(folder / Path(source).expanduser())  # type: ignore[index]
