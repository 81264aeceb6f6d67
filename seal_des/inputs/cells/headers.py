"""From headers as people write them to the names that the readers use."""

import re
import unicodedata
from functools import lru_cache

from seal_des.inputs.cells.dates import year_of

KEYS = ("year", "age", "cohort", "from_year")
"""Every table has one of these columns, so they show which row is the header."""

AGE_GROUPS = {
    **dict.fromkeys(("pups", "pup", "0", "yoy", "young_of_the_year", "petits", "chiots"), 0),
    **dict.fromkeys(("one_plus", "1+", "older", "adults", "adult", "adultes"), 1),
    **dict.fromkeys(("1_and_older", "1+_seals", "older_seals", "non_pups"), 1),
    **dict.fromkeys(("blanchons", "blanchon", "jeunes_de_l_annee"), 0),
    **dict.fromkeys(("phoques_1+", "plus_ages", "phoques_plus_ages"), 1),
    **dict.fromkeys(("seals_aged_1+", "phoques_d_un_an_et_plus", "un_an_et_plus"), 1),
}
COUNT = ("n", "count", "catch", "removals", "seals", "value", "nombre", "prises", "captures")
"""Other headers for the ``number`` column of a long table."""
LABELS = ("age", "age_group", "group", "source", "fleet", "flottille", "region", "herd", "area")
"""Columns that divide a year among several rows."""
IDS = ("id", "seal", "seal_id", "sample_id", "specimen", "identifiant", "phoque")
"""Columns that tell one seal from another."""
SE = ("sd", "stderr", "std_error", "standard_error", "erreur_type", "et", "ecart_type")
LOOSE = ("blanchons", "blanchon", "ecart_type", "value")
"""Headers that give way to any other that could be the same column."""

_SYNONYMS = {
    **dict.fromkeys(("years", "yr", "annee", "annees", "an"), "year"),
    **dict.fromkeys(("ages", "age_class", "classe_d_age"), "age"),
    "cohorte": "cohort",
}
_UNITS = r"[(\[]\s*(%|n|no\.?|numbers?|seals|years?|yrs?|ans|nombre|phoques)\s*[)\]]"
_PLUS = r"\+|plus|(?:and|or|et|ou)_?(?:\+|plus|over|older|above|more|up)|older|over"
_AGE_UNIT = r"(?:_(?:ans?|years?|yrs?))?"
_PLUS_GROUPS = {
    r"(?:≥|⩾|>=|=>)\s*([0-9]{1,3})": r"\1+",
    # R puts a point in place of each sign in a header, and X before one that begins with a digit.
    r"^(?:x|age)\.\.([0-9]{1,3})$": r"\1+",
    r"^x\.([5-9]|[1-9][0-9])$": r"\1+",
    r"^((?:x|age?[._]?|a)[0-9]{1,3}|[a-z_.]*[a-z][._]?1)\.$": r"\1+",
    r"^x1\.[._](?=[a-z])": "1+ ",
    r"^<\s*1$": "0",
}
_SCALED = r"\b(thousands|millions|milliers)\b|\(\s*['x\u00d7]?\s*(1[ ,]?)?000\s*s?\)|'000|\b000s\b"


@lru_cache(maxsize=4096)
def name_of(header: str) -> str:
    """Lower case, with no accents or units, and ``_`` between words.

    ``Age 25 plus``, ``>=25``, ``>24`` and R's ``X25.`` are all ``25+``.
    """
    letters = unicodedata.normalize("NFKD", year_of(header)).casefold()
    text = re.sub(_UNITS, "", "".join(c for c in letters if not unicodedata.combining(c)))
    text = re.sub(r"^([0-9]+)([.,]0+|e\+00)$", r"\1", text.strip())
    for spelling, plain in _PLUS_GROUPS.items():
        text = re.sub(spelling, plain, text)
    text = re.sub(r"^(?:age\s*)?>\s*([0-9]{1,3})\b", lambda over: f"{int(over[1]) + 1}+", text)
    name = re.sub(r"(?:[^\w+]|_)+", "_", text).strip("_")
    age = rf"(?:age|a|x)?_?([0-9]{{1,4}}){_AGE_UNIT}_?({_PLUS})?{_AGE_UNIT}"
    if (match := re.fullmatch(age, name)) and not text.startswith("-"):
        return f"{int(match[1])}{'+' if match[2] else ''}"
    return _SYNONYMS.get(name, name)


def squashed(name: str) -> str:
    """A name without its gaps, so that ``N_gulf_se`` and ``Ngulf SE`` are the same."""
    return name.replace("_", "").replace("+", "plus")


def age_in(name: str) -> int | None:
    """The age that a name such as ``7`` or ``25+`` stands for."""
    return int(name.rstrip("+")) if re.fullmatch(r"[0-9]{1,3}\+?", name) else None


def is_year(name: str) -> bool:
    return bool(re.fullmatch(r"[12][0-9]{3}", name))


def is_total(name: str) -> bool:
    return bool(re.match(r"(grand_)?(totals?|totaux|sum|somme)(_|$)", name))


def is_unit(text: str) -> bool:
    return not text or bool(re.fullmatch(_UNITS, f"({text.strip('()[]').casefold()})"))


def speaks_of_thousands(text: str) -> bool:
    return bool(re.search(_SCALED, text, re.IGNORECASE))
