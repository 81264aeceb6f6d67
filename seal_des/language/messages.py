"""Sentences that are made before it is known in which language they will be read."""

import numbers
import string
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, Literal, Self

from babel.numbers import get_decimal_symbol, get_group_symbol

from seal_des.language.current import ENGLISH, locale, speaking
from seal_des.language.formats import day, listed, number, percent, seals, significant
from seal_des.language.names import plain
from seal_des.language.sentences import _, with_one_stop

Level = Literal["warning", "note", "reading"]
"""A warning could change what a reader concludes. A note says what was assumed or set aside. A
reading note says how a file was taken, and pages fold those away."""

_STYLES: dict[str, Callable[[Any], str]] = {
    "count": number,
    "day": lambda date: plain(day(date)),
    "estimate": lambda value: seals(value) if abs(value) >= 100 else significant(value, 2),
    "name": plain,
    "number": partial(number, places=None),
    "percent": percent,
    "signed": partial(number, places=None, signed=True),
}
"""How a template can ask for a value to be written, as in ``{share:percent}``."""


class Message(str):
    """English text that keeps its template and values, so that a report can translate it.

    ``Message("{count:,} rows of {file} were left out.", count=1200, file="ice.csv")``. Give numbers
    as numbers, and several things as a list. A value may be another message.
    """

    template: str
    values: dict[str, object]

    def __new__(cls, template: str, /, **values: object) -> Self:
        with speaking(ENGLISH):
            return cls._of(_filled(template, values), template, values)

    @classmethod
    def _of(cls, text: str, template: str, values: dict[str, object]) -> Self:
        message = str.__new__(cls, text)
        message.template, message.values = template, values
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._of, (str(self), self.template, self.values), self.__dict__


class Notice(Message):
    """Something to tell the user: ``Notice("warning", "{file} is old.", file=name)``."""

    level: Level

    def __new__(cls, level: Level, template: str, /, **values: object) -> Self:
        notice = super().__new__(cls, template, **values)
        notice.level = level
        return notice

    @classmethod
    def of(cls, level: Level, text: str) -> Self:
        """From a message, or from text that is in the reader's language already."""
        template, values = (text.template, text.values) if isinstance(text, Message) else (text, {})
        notice = cls._of(text, template, values)
        notice.level = level
        return notice


def translated(text: str) -> str:
    """A message in the language in use. Other text is kept, unless the catalogue has it."""
    if not isinstance(text, Message):
        return _(text)
    template = _(text.template)
    if template == text.template and isinstance(text, _Restored):
        return str(text)
    try:
        return _filled(template, text.values)
    except (LookupError, TypeError, ValueError):
        if isinstance(text, _Restored):  # Its values have been edited.
            return str(text)
        raise


class _Restored(Message):
    """From a user's file. Its template is filled in only if it is one of the catalogue's."""


def saved(value: Any) -> Any:
    """A message as a scenario file holds it, so that it can be translated when it is read back."""
    if isinstance(value, Message) and value.values:
        values = {name: saved(each) for name, each in value.values.items()}
        return {"text": str(value), "template": value.template, "values": values}
    if isinstance(value, list | tuple):
        return [saved(each) for each in value]
    return value if isinstance(value, numbers.Real) else str(value)


def restored(entry: Any) -> Any:
    """The message, or the plain value, that ``saved`` wrote."""
    if isinstance(entry, Mapping) and isinstance(values := entry.get("values"), Mapping):
        text, template = (str(entry.get(key, "")) for key in ("text", "template"))
        return _Restored._of(text, template, {name: restored(v) for name, v in values.items()})
    return [restored(each) for each in entry] if isinstance(entry, list) else entry


class _LocalFormatter(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Message):
            return translated(value)
        if isinstance(value, list | tuple):
            return listed(self.format_field(item, format_spec) for item in value)
        if format_spec in _STYLES:
            return _STYLES[format_spec](value)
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
    return with_one_stop(_LocalFormatter().vformat(template, (), values)) if values else template
