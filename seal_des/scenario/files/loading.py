"""Reading scenario files."""

import os
import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from importlib import resources
from pathlib import Path
from typing import Any

from seal_des.errors import InputError, suggest
from seal_des.inputs import dfo_workbooks
from seal_des.inputs.cells.text import read_text, refuse_escapes
from seal_des.scenario.convert import structure
from seal_des.scenario.document import Document, in_lower_case, nested, overlaid
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.fit import FitSettings

FORMAT = 1
DEFAULT = "nwa-2005"

_SLIPS = {
    "[\u201c\u201d\u00ab\u00bb]": 'Use straight quotation marks (").',
    r'"[^"]*\\': "Write a path with / in place of each backslash.",
    r"=\s*[0-9]+[, ][0-9]": "Write a number with a decimal point, and no thousands separator.",
    r"(?i)=\s*(true|false)\b": "Write true or false in lower case, once for each key.",
    r"=\s*[A-Za-z]": "Put text in quotes.",
}


def built_in() -> dict[str, Path]:
    """The files of the scenarios that ship, by name."""
    folder = Path(str(resources.files("seal_des.scenarios")))
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def load(
    scenario: str | os.PathLike[str] = DEFAULT,
    changes: Mapping[str, Any] | None = None,
    /,
    *,
    data_dir: str | os.PathLike[str] | None = None,
    **top_level: Any,
) -> Scenario:
    """Read a built-in scenario by name, or a TOML file, with changes as in ``Scenario.set``.

    ``data_dir`` is the folder that holds DFO's workbooks, for ``nwa-dfo``. Without it they are
    taken from the folder in the environment variable ``SEAL_DES_DATA_DIR``, or downloaded once.
    """
    path = _find(os.fspath(scenario), Path())
    changed = nested(_with_files({**(changes or {}), **top_level}))
    document = _with_workbooks(overlaid(_document(path, ()), changed), data_dir)
    try:
        return Scenario.from_document(document)
    except InputError as error:
        shipped = path in built_in().values()
        raise InputError(str(error) if shipped else f"{path}: {error}") from None


def description(name: str) -> str:
    """A built-in scenario's line about itself. Its data are not read."""
    return str(_parsed(built_in()[name]).get("description", ""))


@cache
def built_in_settings(name: str) -> tuple[Scenario | None, dict[str, str]]:
    """A built-in scenario with no file read, and the name of the file of each of its tables.

    ``"starter"`` is the file that ``init --new`` writes. An unknown name gives nothing.
    """
    known = built_in() | {"starter": Path(__file__).parent / "templates" / "new.toml"}
    if name not in known:
        return None, {}
    document = _document(known[name], ())
    files, tables = {}, document.get("data", {})
    for key, source in list(tables.items()):
        file = source.get("file") if isinstance(source, dict) else source
        if isinstance(file, str):
            files[f"data.{key}"] = Path(file.removeprefix(dfo_workbooks.PREFIX)).name
    document.get("fit", {}).pop("draws", None)
    return structure(document | {"data": {}}, Scenario), files


def _with_workbooks(document: Document, data_dir: str | os.PathLike[str] | None) -> Document:
    """The document with a path in place of each name such as ``dfo:Reprodat_v1.xlsx``."""
    tables, named = document.get("data"), {}
    for key, source in tables.items() if isinstance(tables, dict) else ():
        entry = source if isinstance(source, dict) else {"file": source}
        if isinstance(file := entry.get("file"), str) and file.startswith(dfo_workbooks.PREFIX):
            named[key] = entry | {"file": file.removeprefix(dfo_workbooks.PREFIX)}
    if not named:
        return document
    folder = dfo_workbooks.folder_with([entry["file"] for entry in named.values()], data_dir)
    found = {key: entry | {"file": str(folder / entry["file"])} for key, entry in named.items()}
    return document | {"data": document["data"] | found}


def _with_files(changes: Mapping[str, Any]) -> dict[str, Any]:
    """Let ``data.surveys`` name a file while ``data.surveys.sheet`` says how to read it."""
    detailed = {".".join(key.split(".")[:2]) for key in changes if re.match(r"data\..+\.", key)}
    return {
        f"{key}.file" if key in detailed and isinstance(value, str | Path) else key: value
        for key, value in changes.items()
    }


def _find(name: str, folder: Path) -> Path:
    shipped, path = built_in(), Path(_anchored(name, folder))
    if name in shipped:
        return shipped[name]
    if os.path.isfile(path / "scenario.toml"):  # noqa: PTH113 (Path's raises for a long name)
        return path / "scenario.toml"
    if not os.path.lexists(path) and not path.suffix and len(Path(name).parts) == 1:
        refuse_escapes(name)
        raise InputError(f"'{name}' is not a built-in scenario or a file. {suggest(name, shipped)}")
    return path


def _document(path: Path, within: tuple[Path, ...]) -> Document:
    """A file's tables, laid over those of its base."""
    document, real = _parsed(path), Path(os.path.realpath(path))
    if real in within:
        raise InputError(f"{path}: base: it is its own base. Name another.")
    version = document.pop("format", None)
    if version is None:
        raise InputError(f"{path}: format: this key is missing. Begin with format = {FORMAT}.")
    if str(version) != str(FORMAT):
        raise InputError(
            f"{path}: format: this version of seal-des reads format {FORMAT}, not {version!r}. "
            "Correct it, or upgrade seal-des."
        )
    document.setdefault("name", path.stem)
    if path in built_in().values():
        document["based_on"] = path.stem
    _anchor_paths(document, path.parent)
    if "base" in document:
        base = _document(_find(str(document.pop("base")), path.parent), (*within, real))
        base.pop("description", None)
        document = overlaid(base, document)
    _note_priors(document.get("fit"))
    return document


def _note_priors(fit: object) -> None:
    """Older files of draws lack their priors. The file that names them has those, unchanged."""
    if isinstance(fit, dict) and fit.get("method") == "held" and isinstance(fit.get("draws"), str):
        with suppress(InputError):  # It is reported later, under its whole key.
            settings = structure(fit | {"draws": None}, FitSettings).to_save()
            fit["draws"] = {"file": fit["draws"], "settings": settings}


def _parsed(path: Path) -> Document:
    # No-break spaces come with text that is copied from a page.
    text = read_text(path).replace("\u00a0", " ").replace("\u202f", " ")
    try:
        document = in_lower_case(nested(tomllib.loads(text)))
        if isinstance(tables := document.get("data"), dict):
            document["data"] = {
                key: in_lower_case(source) if isinstance(source, dict) else source
                for key, source in in_lower_case(tables).items()
            }
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (ValueError, RecursionError) as error:
        place = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1] if place else text.rstrip().split("\n")[-1]
        fixes = (fix for slip, fix in _SLIPS.items() if re.search(slip, line))
        fix = next(fixes, "Correct that line.")
        raise InputError(f"{path}: this is not valid TOML: {error}. {fix}") from None
    return document


def _anchor_paths(document: Document, folder: Path) -> None:
    with suppress(AttributeError, KeyError, TypeError):  # What is no table is refused later.
        for alternative in document["fit"]["alternatives"].values():
            _anchor_paths(alternative.get("set", {}), folder)
    for section, only in (("data", None), ("tagging", "recoveries"), ("fit", "draws")):
        tables = document.get(section)
        if not isinstance(tables, dict):
            continue
        for key, source in tables.items():
            if only not in (None, key):
                continue
            if isinstance(source, str) and source != "none":
                tables[key] = _anchored(source, folder)
            elif isinstance(source, dict) and isinstance(source.get("file"), str):
                source["file"] = _anchored(source["file"], folder)


def _anchored(name: str, folder: Path) -> str:
    """A path from a folder. One written on Windows serves anywhere."""
    if name.startswith(dfo_workbooks.PREFIX):
        return name
    return os.path.normpath(folder / os.path.expanduser(name.replace("\\", "/")))  # noqa: PTH111
