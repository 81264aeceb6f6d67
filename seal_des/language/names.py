"""The names in shipped scenarios and in result tables that reports translate. Others are kept."""

from seal_des.language.sentences import N_, _

# fmt: off
GLOSSARY = frozenset({
    # Places
    N_("Gulf"), N_("Front"), N_("Arctic"), N_("Greenland"), N_("gulf"), N_("front"), N_("north"),
    N_("south"), N_("pups north"),
    N_("everywhere"),
    # Fleets
    N_("canada"), N_("bycatch"), N_("landsmen"),
    N_("landsmen front"), N_("landsmen gulf"), N_("large vessels"), N_("front moult"),
    N_("front pups"), N_("gulf moult"), N_("gulf pups"), N_("by record"), N_("by rate"),
    N_("by quota"),
    N_("by landings"),
    # Periods
    N_("gulf closed to large vessels"), N_("poor gulf ice"), N_("storms at the front"),
    N_("whitecoat era"), N_("projected years"), N_("fast hunts"),
    # Events
    N_("whelping"), N_("ice"), N_("mixing"), N_("moult"), N_("migration"),
    N_("males and immatures"), N_("adult females"), N_("start"), N_("mid-year"), N_("born"),
    N_("weaned"), N_("whelped"), N_("died"), N_("female"), N_("male"), N_("pups"),
    # Causes
    N_("natural"), N_("old age"), N_("landed"), N_("struck and lost"), N_("unreported"),
    # Data
    N_("surveys"), N_("removals"), N_("pregnancy"), N_("ages"), N_("climate"), N_("ice cover"),
    N_("ice dates"), N_("covariates"), N_("source shares"), N_("age profiles"),
    N_("initial numbers"), N_("published totals"), N_("maturity"), N_("fecundity"),
    N_("pup surveys"), N_("age samples"), N_("pregnancy samples"), N_("climate index"),
    N_("pup counts"), N_("all"), N_("gulf ice"), N_("front ice"), N_("later surveys"),
    N_("later removals"), N_("last ice"), N_("ice max"),
    # Plans and published advice
    N_("closed"), N_("no_catch"), N_("no catch"), N_("sealers"), N_("Main"),
    N_("recent"), N_("rebuilding"), N_("DFO (2025)"),
    N_("Hammill and Stenson (2005)"),
    # Settings
    N_("annual"), N_("seasonal"), N_("held"), N_("refitted"), N_("mean"), N_("median"), N_("on"),
    N_("off"), N_("steep"), N_("whelping age"), N_("pup mortality"), N_("own"), N_("baseline"),
    N_("none"), N_("main"), N_("last year"), N_("every year"), N_("new"), N_("repeated"),
    # Verdicts
    N_("healthy"), N_("cautious"), N_("depleted"), N_("critical"), N_("holds"), N_("fails"),
    N_("too close to tell"), N_("true"), N_("estimated"), N_("reproduced"), N_("not reproduced"),
    N_("independent"), N_("reading chosen to agree"), N_("solved backwards"),
    N_("repeats another value"), N_("tolerance from our runs"), N_("no test"),
})
# fmt: on
_IN_WORDS = {
    "one_plus": "1+",
    "greenland": N_("Greenland Inuit"),
    "arctic": N_("Inuit of Arctic Canada"),
}
"""The keys that would not tell a reader what, or whom, they stand for."""


def plain(name: object) -> str:
    """A name from a scenario or a table, in words."""
    key = str(name)
    return _(_IN_WORDS[key]) if key in _IN_WORDS else named(key.replace("_", " "))


def named(name: object) -> str:
    """A name as it was written, or in translation if it is in the glossary."""
    return _(str(name)) if name in GLOSSARY else str(name)
