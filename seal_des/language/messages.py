"""Sentences that are made before it is known in which language they will be read."""

import numbers
import re
import string
from functools import cache
from typing import Any, Self

from babel.messages.pofile import read_po
from babel.numbers import get_decimal_symbol, get_group_symbol

from seal_des.language.current import ENGLISH, current_language, locale, speaking
from seal_des.language.formats import listed
from seal_des.language.sentences import Domain, _

_SAVED = ("inputs/", "scenario/files/starters.py")
"""Where the messages are made that are written into scenario files."""


class Message(str):
    """English text that keeps its template and values, so that a report can translate it.

    ``Message("{count:,} rows of {file} were left out.", count=1200, file="ice.csv")``. Give numbers
    as numbers, and several things as a list. A value may be another message.
    """

    template: str
    values: dict[str, object]

    def __new__(cls, template: str, /, **values: object) -> Self:
        with speaking(ENGLISH):
            message = super().__new__(cls, _filled(template, values))
        message.template, message.values = template, values
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, object]]:
        return (self.template,), self.values


def translated(text: str) -> str:
    """A message in the language in use. Other text is kept, unless the catalogue has it."""
    return _filled(_(text.template), text.values) if isinstance(text, Message) else _(text)


def translated_note(note: str) -> str:
    """A note on a file, or a description. One that was saved in a scenario has no template."""
    if isinstance(note, Message) or current_language() == ENGLISH:
        return translated(note)
    for pattern, template in _notes_in(current_language()):
        if found := pattern.fullmatch(note):
            return re.sub(r":[^{}]*(?=})", "", _(template)).format_map(found.groupdict())
    return _(note)


@cache
def _notes_in(language: str) -> list[tuple[re.Pattern[str], str]]:
    """The template of each saved message, after a pattern for its text. The longest come first."""
    with Domain("reports").path(language).open("rb") as file:
        notes = [m for m in read_po(file) if any(f.startswith(_SAVED) for f, _n in m.locations)]
    found = []
    for template in sorted((str(note.id) for note in notes), key=len, reverse=True):
        parts = string.Formatter().parse(template)
        pattern = "".join(re.escape(t) + (f"(?P<{n}>.*?)" if n else "") for t, n, *_rest in parts)
        found.append((re.compile(pattern, re.DOTALL), template))
    return found


class _LocalFormatter(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Message):
            return translated(value)
        if isinstance(value, list | tuple):
            return listed(self.format_field(item, format_spec) for item in value)
        text = format(value, format_spec)
        if not isinstance(value, numbers.Real):
            return text
        marks = {
            ",": get_group_symbol(locale()),
            ".": get_decimal_symbol(locale()),
            "%": locale().percent_formats[None].suffix[0],
        }
        return "".join(marks.get(character, character) for character in text)


def _filled(template: str, values: dict[str, object]) -> str:
    return _LocalFormatter().vformat(template, (), values) if values else template
