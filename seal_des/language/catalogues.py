"""Keeping the catalogues in step with the sentences in the code."""

import ast
import re
import string
import tomllib
from collections.abc import Iterator
from importlib import resources
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

from seal_des.language.sentences import Domain

PACKAGE = Path(__file__).parents[1]
DOMAINS = (Domain("app"), Domain("reports"))

_LEADING_TEXTS = {"_": 1, "N_": 1, "Message": 1, "Notice": 2, "ngettext": 2, "pgettext": 2}
"""Babel's own extractor is not used for Python, since it passes over some nested calls."""


def sentences_of(domain: Domain) -> Catalog:
    """What the code marks for translation: in ``app`` for the app, and elsewhere for reports."""
    found = Catalog()
    for path in sorted(PACKAGE.rglob("*")):
        place = path.relative_to(PACKAGE)
        if (place.parts[0] == "app") == (domain.name == "app"):
            for sentence, context in marked_in(path):
                found.add(sentence, locations=[(place.as_posix(), 0)], context=context)
    if domain.name == "reports":
        for file in sorted(resources.files("seal_des.scenarios").iterdir(), key=str):
            if file.name.endswith(".toml"):
                for sentence in _described(tomllib.loads(file.read_text(encoding="utf-8"))):
                    found.add(sentence, locations=[(f"scenarios/{file.name}", 0)])
    return found


def _described(settings: dict[str, object]) -> Iterator[str]:
    """A built-in scenario's descriptions and caveat, which reports show."""
    for key, value in settings.items():
        if isinstance(value, dict):
            yield from _described(value)
        elif key in ("description", "caveat") and value:
            yield str(value)


def marked_in(path: Path) -> Iterator[tuple[str | tuple[str, ...], str | None]]:
    """Each marked sentence of a module or template, or its two forms, and any context."""
    if path.suffix == ".toml":  # A scenario to start from, with blanks that make it no TOML yet.
        text = path.read_text(encoding="utf-8")
        for line in re.findall(r'(?m)^(?:caveat|description) = "(.+)"$', text):
            yield line, None
    elif path.parent.name == "templates":
        for _line, sentence, _notes, context in extract_from_file("jinja2.ext:babel_extract", path):
            yield sentence, context
    elif path.suffix == ".py":
        calls = [n for n in ast.walk(ast.parse(path.read_bytes())) if isinstance(n, ast.Call)]
        for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
            name = call.func.id if isinstance(call.func, ast.Name) else ""
            leading = call.args[: _LEADING_TEXTS.get(name, 0)]
            if any(isinstance(text, ast.JoinedStr | ast.BinOp) for text in leading):
                raise ValueError(f"{path}:{call.lineno}: write a whole sentence, with {{names}}.")
            texts = tuple(str(text.value) for text in leading if isinstance(text, ast.Constant))
            if texts and len(texts) == len(leading):
                sentence = texts if name == "ngettext" else texts[-1]
                yield sentence, texts[0] if name == "pgettext" else None


def read(domain: Domain, language: str) -> Catalog:
    with domain.path(language).open("rb") as file:
        return read_po(file)


def write(catalogue: Catalog, path: Path) -> None:
    with path.open("wb") as file:
        write_po(file, catalogue, width=100, ignore_obsolete=True, include_lineno=False)


def update(domain: Domain, language: str) -> None:
    """Add new sentences and drop unused ones. A reworded one keeps its translation, as fuzzy."""
    catalogue = read(domain, language)
    catalogue.update(sentences_of(domain), update_creation_date=False)
    for message in catalogue:
        message.flags.discard("python-format")  # Babel takes "95% of" for a placeholder.
    write(catalogue, domain.path(language))


def faults(catalogue: Catalog, wanted: Catalog) -> list[str]:
    """Each translation that is missing, fuzzy or stale, or whose placeholders differ."""
    have, need = ({(m.id, m.context): m for m in each if m.id} for each in (catalogue, wanted))
    found = [("stale", key) for key in have if key not in need]
    found += [(fault, key) for key in need if (fault := _fault(have.get(key)))]
    return [f"{fault}: {sentence!r}" for fault, (sentence, _context) in found]


def _fault(message: Message | None) -> str | None:
    if message is None or not all(forms := _forms(message.string)):
        return "missing"
    if message.fuzzy:
        return "fuzzy"
    english = [_placeholders(form) for form in _forms(message.id)]
    if _placeholders(forms[-1]) != english[-1] or _placeholders(forms[0]) not in english:
        return "placeholders differ"
    return None


def _forms(text: str | tuple[str, ...] | list[str] | None) -> list[str]:
    return list(text) if isinstance(text, tuple | list) else [text or ""]


def _placeholders(sentence: str) -> set[str] | None:
    try:
        return {name for _, name, _, _ in string.Formatter().parse(sentence) if name is not None}
    except ValueError:
        return None
