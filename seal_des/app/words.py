"""The app's catalogue, and the names that it can translate."""

from collections.abc import Iterable

from seal_des.colours import COLOURS
from seal_des.language import N_, Domain, number, percentage, plain, significant

_CATALOGUE = Domain("app")
_, ngettext = _CATALOGUE.gettext, _CATALOGUE.ngettext

_NAMES = {
    "Gulf": N_("Gulf"),
    "Front": N_("Front"),
    "Arctic": N_("Arctic"),
    "Greenland": N_("Greenland"),
    "landsmen": N_("Small boats"),
    "large_vessels": N_("Large vessels"),
    "natural": N_("Natural causes"),
    "ice": N_("Poor ice"),
    "landed": N_("Landed"),
    "struck_and_lost": N_("Struck and lost"),
    "unreported": N_("Unreported"),
    "bycatch": N_("Bycatch"),
    "whitecoat": N_("Whitecoats"),
    "ragged_jacket": N_("Ragged-jackets"),
    "beater": N_("Beaters"),
}
_MEANINGS = {
    "landed": N_("Taken in a hunt, and reported."),
    "struck_and_lost": N_("Killed in a hunt, but not recovered."),
    "bycatch": N_("Drowned in fishing gear."),
    "Gulf": N_("The Gulf of St. Lawrence."),
    "Front": N_("The ice off Labrador and Newfoundland."),
}
CAUSES = ("natural", "ice", "landed", "struck_and_lost", "unreported", "bycatch")
_CAUSE_COLOURS = dict(zip(CAUSES, ("#a9b1b7", *COLOURS[5:1:-1], COLOURS[6]), strict=True))


def named(name: str) -> str:
    """A region, herd, fleet, stage or cause of death. A user's own name is left as it is."""
    return _(_NAMES[name]) if name in _NAMES else plain(name)


def meanings(*names: str) -> dict[str, str]:
    """Those of some names that a newcomer may not know, explained."""
    return {named(name): _(text) for name, text in _MEANINGS.items() if name in names}


def cause_colours(causes: Iterable[str]) -> dict[str, str]:
    """Some causes of death in their usual order, each with its colour."""
    given = list(causes)
    ordered = (cause for cause in dict.fromkeys([*CAUSES, *given]) if cause in given)
    return {cause: _CAUSE_COLOURS.get(cause, COLOURS[7]) for cause in ordered}


def about(count: float) -> str:
    """The size of a number of seals in figures, to three of them, and to the nearest ten."""
    return significant(round(abs(count), -1), 3)


def days_moved(days: float) -> str:
    """A date's move, as ``7 days earlier``."""
    if not days:
        return _("no change")
    count = abs(int(days))
    if days < 0:
        return ngettext("{days} day earlier", "{days} days earlier", count, days=number(count))
    return ngettext("{days} day later", "{days} days later", count, days=number(count))


def departure(factor: float) -> str:
    """A multiplier as ``+20%``."""
    return _("no change") if factor == 1 else percentage(factor - 1, signed=True)
