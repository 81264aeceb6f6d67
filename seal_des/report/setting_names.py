"""The settings that studies vary, named in words."""

import re

from seal_des.language import N_, _, day, number, plain
from seal_des.report.words import capital, labelled

_SEASON = r"fleets.(*).seasons.(*)."
_NAMES = {
    "annual.ice": N_("Date of the ice loss"),
    "annual.pup_catch": N_("Date of the pup catch"),
    "annual.one_plus_catch": N_("Date of the 1+ catch"),
    "ice.model": N_("Model of the ice"),
    "ice.break_up": N_("Date of break-up"),
    "ice.regional_break_up.(*)": N_("Date of break-up ({0})"),
    "ice.survival": N_("Share of pups that survive the ice"),
    "ice.regional_survival.(*)": N_("Share of pups that survive the ice ({0})"),
    "ice.poor_loss": N_("Loss of pups that counts as poor ice"),
    "ice.dates.break_up.(*)": N_("Date of break-up ({0})"),
    "ice.dates.days": N_("Days over which the ice goes"),
    "ice.dates.drowning": N_("Chance of drowning by age in days"),
    "ice.dates.shift": N_("Days added to the break-up"),
    "ice.dates.shift.(*)": N_("Days added to the break-up ({0})"),
    "ice.dates.trend": N_("Trend in break-up, days a decade"),
    "ice.dates.trend.(*)": N_("Trend in break-up, days a decade ({0})"),
    "ice.dates.trend_after.(*)": N_("Year after which the trend begins ({0})"),
    "ice.dates.sd.(*)": N_("SD of the break-up in days ({0})"),
    "herds.(*).whelping.displaced": N_("Share of mothers that whelp away ({0})"),
    "herds.(*).whelping.moves_without_ice": N_("Share that moves when there is no ice ({0})"),
    "herds.(*).whelping.shift": N_("Days added to whelping ({0})"),
    "herds.(*).whelping.trend": N_("Trend in whelping, days a decade ({0})"),
    f"{_SEASON}opens": N_("Opening date ({0}, {1})"),
    f"{_SEASON}closes": N_("Closing date ({0}, {1})"),
    f"{_SEASON}daily_capacity": N_("Daily capacity ({0}, {1})"),
    f"{_SEASON}poor_ice_delay": N_("Days of delay in poor ice ({0}, {1})"),
    f"{_SEASON}opens_at_beaters": N_("Share of beaters at the opening ({0}, {1})"),
    "fleets.(*).seasons": N_("Seasons ({0})"),
    "quotas.(*).limit": N_("Quota ({0})"),
    "quotas.(*).closure_delay": N_("Days of hunting after the quota is filled ({0})"),
    "mortality.rate": N_("Natural mortality"),
    "mortality.factor": N_("Factor on natural mortality"),
    "mortality.pup_multiplier": N_("Mortality of pups over that of adults"),
    "future.pup_share": N_("Share of pups in the managed catch"),
    "future.others.(*).landings": N_("Seals landed a year ({0})"),
    "future.others.(*).pup_share": N_("Share of pups in the catch ({0})"),
    "future.ice_losses": N_("Pups lost to the ice"),
    "future.pregnancy_factor": N_("Factor on future pregnancy rates"),
    "future.run_of_years": N_("Past years repeated in a run"),
    "future.year_effects": N_("Year effects in the future"),
    "fleets.(*).struck_and_lost.(*)": N_("Share struck and lost ({0}, {1})"),
    "advice.k": N_("Carrying capacity"),
    "advice.years": N_("Years projected"),
    "advice.objective.chance": N_("Chance that the objective asks for"),
    "advice.objective.horizon": N_("Years to look ahead"),
    "advice.objective.judged": N_("Years judged"),
    "mse.survey_interval": N_("Years between surveys"),
    "season.step": N_("Step of the calendar in days"),
}


def in_words(key: str) -> str:
    """A label for a setting. One that has no name of its own is spelled out from its key."""
    if in_period := re.fullmatch(r"periods\.([^.]+)\.set\.(.+)", key):
        return labelled(in_words(in_period[2]), plain(in_period[1]))
    for pattern, name in _NAMES.items():
        if found := re.fullmatch(pattern.replace(".", r"\.").replace("*", "[^.]+"), key):
            return _(name).format(*map(plain, found.groups()))
    return capital(", ".join(map(plain, key.split("."))))


def value_in_words(value: object) -> str:
    """One of the values that a setting is given."""
    return number(value, None) if isinstance(value, float) else day(value)


def variant_in_words(name: str) -> str:
    """A variant of the timing study. The user's own keep their names."""
    names = {
        "baseline": _("The usual order"),
        "seasonal-baseline": _("The seasonal calendar"),
        "hunt-before-ice": _("Pups hunted before the ice goes"),
        "all-catch-first": _("All catch at the start of the year"),
        "all-catch-midyear": _("All catch at mid-year"),
    }
    return names.get(name, name)


def parameters_title(treatment: object) -> str:
    return _("Parameters held") if treatment == "held" else _("Parameters refitted")
