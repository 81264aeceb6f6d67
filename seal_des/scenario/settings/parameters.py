"""The names of the parameters that the model reads."""

from collections.abc import Iterable, Mapping

from seal_des.language import N_, Message

CONSTANTS = {
    "initial_abundance": N_("1+ seals at the start of the first year"),
    "mortality": N_("Natural mortality of adults, a year"),
    "mortality_youth": N_("Log of the mortality of yearlings over that of adults"),
    "mortality_old_age": N_(
        "Log of the mortality ten years past the prime ages over that of adults"
    ),
    "pup_multiplier": N_("Mortality of pups over that of adults"),
    "pup_mortality": N_("Natural mortality of pups, a year"),
    "pup_mortality_density": N_("Rise in log pup mortality, from the usual size to twice that"),
    "pregnancy": N_("Share of adult females that are pregnant"),
    "pregnancy_youth": N_("Fall in logit pregnancy for each squared year under the adult age"),
    "pregnancy_density": N_("Fall in logit pregnancy, from the usual size to twice that"),
    "share_HERD": N_("Share of the first year's seals in the {place} herd"),
}
"""Each with its meaning. HERD and REGION stand for names in the scenario, and so does ``place``."""

YEARLY = {
    "pregnancy_effect": N_("Year effect on logit pregnancy"),
    "pup_mortality_effect": N_("Year effect on log pup mortality"),
    "mortality_effect": N_("Year effect on log mortality of 1+ seals"),
    "ice_loss_REGION": N_("Share of the pups born in the {place} region that are lost to the ice"),
    "break_up_REGION": N_("Day of the year by which half of the {place} region's ice has gone"),
    "displaced_HERD": N_("Share of the {place} herd's females that whelp away from home"),
    "pup_harvest": N_("Share of the pups born that people kill"),
    "one_plus_harvest": N_("Share of the 1+ seals that people kill"),
}

DENSITIES = {"pregnancy": "pregnancy_density", "pup_mortality": "pup_mortality_density"}
"""By rate, the parameter with which a fit makes it respond to the number of seals."""
ALTERNATIVE = "alternative"
"""In pooled draws, the place in ``FitSettings.pooled`` of the fit that each is from."""
BREAK_UP = "break_up_"
"""With a region's name, the yearly parameter that gives its date. Day 1 is 1 January."""
UNEXPLAINED = "_unexplained"
"""After a yearly parameter's name, its year effects alone, without its level and covariates."""
HARVESTS = ("pup_harvest", "one_plus_harvest")
ONLY_SEASONAL = ("share_", "displaced_")
"""How the names begin of those that only the seasonal calendar reads."""


def meanings(
    herds: Iterable[str], regions: Iterable[str], among: Mapping[str, str] = CONSTANTS | YEARLY
) -> dict[str, str]:
    """Every name that the model reads in a scenario with these herds and regions."""
    places = {"HERD": list(herds), "REGION": list(regions)}
    known: dict[str, str] = {}
    for name, meaning in among.items():
        stand_in = next((word for word in places if word in name), None)
        if stand_in is None:
            known[name] = Message(meaning)
            continue
        for place in places[stand_in]:
            known[name.replace(stand_in, place)] = Message(meaning, place=Message(place))
    return known
