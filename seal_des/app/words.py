"""The app's catalogue, and the names that it can translate."""

from seal_des.language import N_, Domain, percentage, plain

_ = Domain("app").gettext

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


def named(name: str) -> str:
    """A region, herd, fleet, stage or cause of death. A user's own name is left as it is."""
    return _(_NAMES[name]) if name in _NAMES else plain(name)


def meanings(*names: str) -> dict[str, str]:
    """Those of some names that a newcomer may not know, explained."""
    return {named(name): _(text) for name, text in _MEANINGS.items() if name in names}


def departure(factor: float) -> str:
    """A multiplier as ``+20%``."""
    return _("no change") if factor == 1 else percentage(factor - 1, signed=True)
