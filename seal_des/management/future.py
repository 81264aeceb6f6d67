"""The years after the record: all that is drawn for them, and a managed catch on top."""

from collections.abc import Callable, Mapping
from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats, Ints
from seal_des.conditions.catches import landing, own_ages
from seal_des.conditions.record import conditions_in
from seal_des.conditions.year import Catch, Conditions
from seal_des.engines.loop import Policy
from seal_des.errors import InputError, suggest
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.future import OtherCatch
from seal_des.streams import AT_MEANS, Streams


@attrs.frozen(eq=False)
class FutureYear:
    """One year's draws. Every plan and rule is put to the same ones."""

    unmanaged: Conditions
    """The year as it would be with no managed catch."""
    overrun: Floats
    """Landings over quota, by replicate."""

    @classmethod
    def draw(cls, scenario: Scenario, year: int, streams: Streams) -> Self:
        """The last modelled year keeps its recorded rates, and any year keeps ice given for it."""
        conditions = conditions_in(scenario, year, streams)
        settings, future = conditions.settings, conditions.settings.future

        def between(limits: tuple[float, float], stream: str) -> Floats:
            low, high = limits
            if low == high:
                return np.array([low])
            return low + (high - low) * streams.uniform(stream, year)[0]

        # A fleet that hunts by its own landings, rate or quota goes on doing so.
        catches = {
            name: catch
            for name, catch in conditions.catches.items()
            if name not in future.fleets and settings.fleets[name].hunt != "record"
        }
        for name, other in sorted(other_catches(settings).items()):
            landed = between(other.landings, f"future catch of {name}")
            catches[name] = _catch(settings, name, landed, other.pup_share)
        conditions = attrs.evolve(conditions, catches=catches, recorded=False)
        if year > scenario.modelled_years[-1]:
            conditions = attrs.evolve(conditions, pregnancy_factor=future.pregnancy_factor)
            if scenario.integrated:
                conditions = attrs.evolve(conditions, like_year=_like_year(scenario, year, streams))
            if not conditions.ice_is_given and any(future.ice_losses):
                ice = 1 - _ice_loss(future.ice_losses, year, streams)
                conditions = attrs.evolve(
                    conditions, ice_survival=ice, ice_is_given=True, ice_differs=True
                )
        return cls(conditions, between(future.overrun, "overrun"))

    def under(self, quota: Floats | float) -> Conditions:
        """The year with this quota and its overrun, or else with its known landings."""
        known = dict(self.unmanaged.settings.future.known_landings).get(self.unmanaged.year)
        allowed = np.atleast_1d(quota if known is None else known)
        sought = allowed * self.overrun if known is None else allowed
        return attrs.evolve(
            self.unmanaged, catches=self.catches(sought), quota=allowed, sought=sought
        )

    def catches(self, landed: Floats) -> dict[str, Catch]:
        """Every fleet's catch, if the managed ones land so many seals."""
        settings = self.unmanaged.settings
        managed = {
            name: _catch(settings, name, landed * share, settings.future.pup_share)
            for name, share in managed_shares(settings, needed=landed.any()).items()
        }
        return {**self.unmanaged.catches, **managed}

    def with_settings(self, settings: Scenario) -> Self:
        """The same draws, under other settings."""
        return attrs.evolve(self, unmanaged=attrs.evolve(self.unmanaged, settings=settings))


@attrs.frozen(eq=False)
class Future:
    """The years to come of one block of replicates: by default, with every draw at its mean."""

    scenario: Scenario
    streams: Streams = AT_MEANS
    altered: Callable[[Conditions], Conditions] | None = None
    """A change to each year's conditions, once they have been drawn."""
    _years: dict[int, FutureYear] = attrs.field(factory=dict, init=False)

    def in_year(self, year: int) -> FutureYear:
        """A year's draws, which are kept for whatever else is put to them."""
        if year not in self._years:
            self._years[year] = self.draw(year)
        return self._years[year]

    def draw(self, year: int) -> FutureYear:
        """The same draws, made afresh and not kept."""
        drawn = FutureYear.draw(self.scenario, year, self.streams)
        return (
            attrs.evolve(drawn, unmanaged=self.altered(drawn.unmanaged)) if self.altered else drawn
        )

    def under(self, quota: Floats | float) -> Policy:
        """The policy of a steady quota."""
        return lambda seals: self.in_year(seals.year).under(quota)


def managed_shares(settings: Scenario, *, needed: bool | np.bool_ = True) -> dict[str, float]:
    """Each fleet's share of the managed catch. There need be no such fleet if there is no catch."""
    weights = settings.future.fleets
    if weights or needed:
        check_fleets(settings, weights, "future.fleets")
    return {name: w / sum(weights.values()) for name, w in sorted(weights.items()) if w}


def first_year_of_plans(scenario: Scenario) -> int:
    """The first year, from the last modelled one on, whose landings are not known."""
    year = scenario.modelled_years[-1]
    while year in dict(scenario.in_year(year).future.known_landings):
        year += 1
    return year


def check_known_landings(scenario: Scenario) -> None:
    known = [year for year, _ in scenario.future.known_landings]
    if len(set(known)) < len(known):
        raise InputError("future.known_landings: a year is given twice. Give each once.")


def other_catches(settings: Scenario) -> dict[str, OtherCatch]:
    """``future.others``, less any fleet that has been taken off the record to hunt its own way."""
    own_way = {name for name, fleet in settings.fleets.items() if fleet.hunt != "record"}
    others = settings.future.others.items()
    return {name: o for name, o in others if not (settings.data.removals and name in own_way)}


def _catch(settings: Scenario, fleet: str, landed: Floats, pup_share: float) -> Catch:
    if fleet not in settings.fleets:
        raise InputError(
            f"future.others: '{fleet}' is not a fleet. {suggest(fleet, settings.fleets)}"
        )
    catch = landing(settings, fleet, np.outer([pup_share, 1 - pup_share], landed))
    top_age = settings.population.top_age
    own = own_ages(settings, settings.fleets[fleet])
    ages = {"proportional": None, "fleet": own, "equal": np.full(top_age, 1 / top_age)}
    return attrs.evolve(catch, ages=ages[settings.future.one_plus_ages])


def _like_year(scenario: Scenario, year: int, streams: Streams) -> Ints:
    """The past year that each replicate repeats. With no draws, all of them, to be averaged.

    Good and bad years come in spells, so consecutive years are repeated in runs. A run that passes
    the last year goes on from the first, which makes every year as likely as any other.
    """
    last, future = scenario.modelled_years[-1], scenario.in_year(year).future
    into_run = (year - last - 1) % future.run_of_years
    first, last = future.years_to_repeat(scenario.modelled_years)
    years = np.arange(first, last + 1)
    if not len(years) or last > scenario.modelled_years[-1]:
        raise InputError("future.like_years: give two of the modelled years, the earlier first.")
    if streams.deterministic:
        return np.repeat(years[:, None], len(streams.replicates), axis=1)
    start = (streams.uniform("year to repeat", year - into_run)[0] * len(years)).astype(int)
    return years[(start + into_run) % len(years)]


def _ice_loss(losses: tuple[float, ...], year: int, streams: Streams) -> Floats:
    choices = np.array(losses)
    if streams.deterministic or len(choices) == 1:
        return choices.mean(keepdims=True)
    return choices[(streams.uniform("future ice", year)[0] * len(choices)).astype(int)]


def check_fleets(scenario: Scenario, weights: Mapping[str, float], key: str) -> None:
    """Refuse weights that cannot divide a managed catch among fleets."""
    if not any(weights.values()):
        raise InputError(f"{key}: no fleet lands the managed catch. Give one a weight above 0.")
    for name in weights:
        if name not in scenario.fleets:
            raise InputError(f"{key}: '{name}' is not a fleet. {suggest(name, scenario.fleets)}")
