"""Sentences, numbers and dates in the reader's language.

    with speaking("fr"):
        _("The risk in {year} is {risk}.", year=2032, risk=chance(0.2))

``_`` and its relatives here read the reports' catalogue. The app has a ``Domain`` of its own.
Code that runs before a report is written returns a ``Message``, which the report translates.
A ``Notice`` is a message with a level, such as a warning.
"""

from seal_des.language.current import ENGLISH, LANGUAGES, current_language, speaking
from seal_des.language.formats import (
    chance,
    compact,
    day,
    listed,
    month,
    number,
    percent,
    percentage,
    seals,
    significant,
    years,
)
from seal_des.language.messages import Level, Message, Notice, translated
from seal_des.language.names import named, plain
from seal_des.language.sentences import N_, Domain, _, ngettext, pgettext

__all__ = [
    "ENGLISH",
    "LANGUAGES",
    "N_",
    "Domain",
    "Level",
    "Message",
    "Notice",
    "_",
    "chance",
    "compact",
    "current_language",
    "day",
    "listed",
    "month",
    "named",
    "ngettext",
    "number",
    "percent",
    "percentage",
    "pgettext",
    "plain",
    "seals",
    "significant",
    "speaking",
    "translated",
    "years",
]
