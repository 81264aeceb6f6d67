"""How a managed catch is taken: its share of pups, its fleets and its regions."""

from collections.abc import Iterable, Mapping
from typing import Self

import attrs

from seal_des.arrays import Floats
from seal_des.conditions.year import Conditions
from seal_des.errors import InputError, suggest
from seal_des.management.future import FutureYear, check_fleets
from seal_des.scenario.document import dotted
from seal_des.scenario.keys import key_of
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.advice import Plan


@attrs.frozen(eq=False)
class Harvest:
    """A way of taking the catch. It is a scenario with a plan's pup share, fleets and regions."""

    scenario: Scenario

    @classmethod
    def of(cls, scenario: Scenario, plan: Plan, key: str) -> Self:
        """The way in which a plan takes its catch. ``key`` names the plan in errors."""
        fleets = plan.fleets or scenario.future.fleets
        _check_fleets(scenario, fleets, f"{key}.fleets" if plan.fleets else "future.fleets")
        changes: dict[str, object] = {}
        if plan.pup_share is not None:
            changes["future.pup_share"] = plan.pup_share
        if plan.fleets:
            changes["future.fleets"] = dict.fromkeys(scenario.future.fleets) | dict(plan.fleets)
        if plan.regions:
            _check_regions(scenario, fleets, plan, f"{key}.regions")
            split = dict.fromkeys(scenario.regions, 0.0) | dict(plan.regions)
            changes |= {key_of("fleets", name, "split"): split for name in fleets}
        if plan.transfer:
            changes |= {key_of("fleets", name, "transfer"): True for name in fleets}
        if not changes:
            return cls(scenario)
        _check_no_period_sets(scenario, changes, key)
        return cls(scenario.set(changes))

    def conditions(self, future: FutureYear, quota: Floats | float) -> Conditions:
        """A year with this quota, or with its known landings."""
        return future.with_settings(self.scenario.in_year(future.unmanaged.year)).under(quota)


def _check_no_period_sets(scenario: Scenario, keys: Iterable[str], plan: str) -> None:
    """A period's changes are made last, so they would undo the plan's."""
    for name, period in scenario.periods.items():
        if max(period.years or period.span[-1:]) < scenario.modelled_years[-1]:
            continue
        for key in keys:
            if any(f"{own}.".startswith(f"{key}.") for own in dotted(period.set)):
                raise InputError(f"{plan}: it and periods.{name} both set {key}. Keep only one.")


def _check_fleets(scenario: Scenario, fleets: Mapping[str, float], key: str) -> None:
    check_fleets(scenario, fleets, key)
    for name in fleets:
        if name in scenario.future.others:
            raise InputError(
                f"{key}: {name} also has a catch of its own. Leave it out here, or set "
                f'future.others.{name} = "none".'
            )


def _check_regions(scenario: Scenario, fleets: Mapping[str, float], plan: Plan, key: str) -> None:
    regions = plan.regions
    if not any(regions.values()):
        raise InputError(f"{key}: the catch has nowhere to be taken. Give a weight above 0.")
    settings = scenario.in_year(scenario.modelled_years[-1] + 1)
    for region, weight in regions.items():
        if region not in scenario.regions:
            raise InputError(f"{key}: '{region}' is not known. {suggest(region, scenario.regions)}")
        for name in filter(fleets.get, fleets):
            seasons = settings.fleets[name].open_seasons.values()
            if weight and not plan.transfer and region not in {season.region for season in seasons}:
                raise InputError(
                    f"{key}: {name} has no open season in {region}. Give it one, leave the "
                    "region or the fleet out of the plan, or give the plan transfer = true."
                )
