"""The one interface to the ice, whichever ``ice.model`` a scenario has."""

from collections.abc import Callable
from typing import Protocol

import attrs

from seal_des.arrays import Floats
from seal_des.conditions.ice.break_ups import BreakUps
from seal_des.conditions.ice.dated import DatedIce
from seal_des.conditions.ice.drowning import Drowning
from seal_des.conditions.ice.recorded import RecordedIce
from seal_des.conditions.vital_rates import Values
from seal_des.conditions.year import Conditions
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.births import Births
from seal_des.scenario.settings.dates import Window


class IceModel(Protocol):
    """The ice under one year's settings."""

    @property
    def needs_working_out(self) -> bool:
        """Whether a year's loss is still to be found, even if nothing about it is estimated."""

    @property
    def days_of_loss(self) -> tuple[float, ...]:
        """By region, the moment at which the loss falls, if it is the same in all replicates."""

    def completed(
        self, conditions: Conditions, values: Values, pups_by_herd: Callable[[], Floats] | None
    ) -> Conditions:
        """The conditions with the survival of all pups, and with any dates of break-up."""

    def losses(self, conditions: Conditions, pups: Callable[[], Floats]) -> list[Floats]:
        """By region, the share of its pups that the ice kills. ``pups`` gives those born there."""

    def break_ups(self, conditions: Conditions) -> BreakUps:
        """When the ice goes. It is an ``InputError`` if the model has no dates."""

    def drowning(self, births: Births, born: Window) -> Drowning | None:
        """What break-up does to the pups born in a part of a season, if their age matters."""


def ice_of(settings: Scenario) -> IceModel:
    return DatedIce(settings) if settings.ice.by_dates else RecordedIce(settings)


def with_ice(
    conditions: Conditions, values: Values, pups_by_herd: Callable[[], Floats] | None = None
) -> Conditions:
    """The conditions with their ice complete.

    A loss that is given for the year takes the place of an estimated one. The annual calendar needs
    no ``pups_by_herd``, the pups due, since its herds keep their shares.
    """
    names = {region: f"ice_loss_{region}" for region in conditions.settings.regions}
    survival = {region: 1 - values[name] for region, name in names.items() if name in values}
    if survival and not conditions.ice_is_given:
        conditions = attrs.evolve(conditions, regional_ice_survival=survival, ice_differs=True)
    return ice_of(conditions.settings).completed(conditions, values, pups_by_herd)
