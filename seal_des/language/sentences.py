"""Whole sentences, looked up in the gettext catalogue of the language in use."""

import io
import re
from functools import cache
from gettext import GNUTranslations, NullTranslations
from pathlib import Path

import attrs
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

from seal_des.language.current import ENGLISH, current_language, locale


@attrs.frozen
class Domain:
    """The sentences of one part of the program. Named values fill their ``{placeholders}``."""

    name: str

    def gettext(self, sentence: str, /, **values: object) -> str:
        return _filled(self._translations().gettext(sentence) if sentence else "", values)

    def ngettext(self, one: str, many: str, count: float, /, **values: object) -> str:
        """The form that suits a count. French, unlike English, has the singular for 0 and 1.5."""
        like = 1 if locale().plural_form(abs(count)) == "one" else 2
        return _filled(self._translations().ngettext(one, many, like), values)

    def pgettext(self, context: str, sentence: str, /, **values: object) -> str:
        """For English words that have more than one translation."""
        return _filled(self._translations().pgettext(context, sentence), values)

    def path(self, language: str) -> Path:
        return Path(__file__).parent / language / f"{self.name}.po"

    def _translations(self) -> NullTranslations:
        return _read(self, current_language())


def N_(sentence: str) -> str:
    """Mark a constant for the catalogue. Pass it to ``_`` where it is shown."""
    return sentence


def _filled(sentence: str, values: dict[str, object]) -> str:
    return with_one_stop(sentence.format_map(values)) if values else sentence


def with_one_stop(sentence: str) -> str:
    """A French date such as ``26 avr.`` brings its own full stop to the end of a sentence."""
    return re.sub(r"(\d\s[a-zé]+)\.\.(?=\s|$)", r"\1.", sentence)


@cache
def _read(domain: Domain, language: str) -> NullTranslations:
    if language == ENGLISH:
        return NullTranslations()
    compiled = io.BytesIO()
    with domain.path(language).open("rb") as file:
        write_mo(compiled, read_po(file))
    compiled.seek(0)
    return GNUTranslations(compiled)


_REPORTS = Domain("reports")
_, ngettext, pgettext = _REPORTS.gettext, _REPORTS.ngettext, _REPORTS.pgettext
