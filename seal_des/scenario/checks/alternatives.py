"""Checks that alternative fits can be pooled: their draws must all run under one scenario."""

from collections.abc import Mapping

from seal_des.errors import InputError
from seal_des.scenario.document import dotted
from seal_des.scenario.keys import key_of, within
from seal_des.scenario.settings.fit import OWN_FIT
from seal_des.scenario.settings.whole import Settings

_OF_THE_FIT = (
    *("fit.parameters", "fit.yearly", "fit.youngest_aged", "fit.removals_cv"),
    *("data.surveys", "data.later_surveys", "data.ages"),
)
_NIL_IF_LEFT_OUT = ("*_density", "*_effect", "*_youth", "*_old_age", "ice_loss_*", "displaced_*")
"""Parameters that do nothing at zero, so that one fit may have them and another not."""


def check_changes(scenario: Settings) -> None:
    """Refuse an alternative that would change the seals' world, and not only what is fitted."""
    alternatives, allowed = scenario.fit.alternatives, _may_differ(scenario)
    unchanged = [name for name, each in alternatives.items() if not each.set]
    if len(unchanged) > 1:
        raise InputError(
            f"fit.alternatives: {' and '.join(unchanged)} change nothing, so each is the "
            "scenario's own fit. Give them changes, or keep one."
        )
    if OWN_FIT in alternatives and not unchanged:
        raise InputError(
            f"fit.alternatives.{OWN_FIT}: that is the name of the scenario's own fit. Choose "
            "another."
        )
    for name, alternative in alternatives.items():
        for key in (key for key in dotted(alternative.set) if not within(key.lower(), allowed)):
            raise InputError(
                f"{key_of('fit', 'alternatives', name)}: {key} cannot differ among fits that are "
                f"pooled. An alternative can change {', '.join(allowed)}."
            )


def check_parameters(fits: Mapping[str, Settings]) -> None:
    """Refuse fits whose draws would not have the same meaning. The scenario's own is first."""
    own, *_ = fits.values()
    for name, other in fits.items():
        key = key_of("fit", "alternatives", name)
        ours, theirs = (one.estimated.keys() | one.given.keys() for one in (own, other))
        for lacking in (each for each in ours ^ theirs if not within(each, _NIL_IF_LEFT_OUT)):
            raise InputError(
                f"{key}: only one of it and the scenario has the parameter {lacking}. Give it to "
                "both. A prior with sd = 0 holds it at a value."
            )
        if bool(own.fit.removals_cv) != bool(other.fit.removals_cv):
            raise InputError(
                f"{key}: fit.removals_cv must be 0 in every fit that is pooled, or in none. Try a "
                "small value, such as 0.01."
            )


def _may_differ(scenario: Settings) -> list[str]:
    """Keys that act only through the parameters that are fitted."""
    keys = [*_OF_THE_FIT, *["data.pregnancy"] * bool(scenario.pregnancy.curve)]
    if not scenario.ice.dates.covariates:
        keys += ["data.climate", "data.ice_cover", "data.covariates"]
    given = {"initial_abundance": "population.initial_abundance", "mortality": "mortality.rate"}
    return keys + [key for name, key in given.items() if name not in scenario.given]
