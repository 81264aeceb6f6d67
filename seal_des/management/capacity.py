"""Carrying capacity (K): where the total settles if people kill no seals."""

import attrs
import numpy as np

from seal_des.arrays import Floats
from seal_des.conditions.feedbacks import feedbacks_of
from seal_des.conditions.year import Conditions
from seal_des.engines.loop import forward
from seal_des.engines.simulation import Simulation
from seal_des.management.future import Future
from seal_des.scenario.model import Scenario

SETTLING_YEARS, AVERAGED_YEARS = 50, 50
_DENSITY = ("pregnancy_density", "pup_mortality_density")


def fits_density(scenario: Scenario) -> bool:
    """Whether the fit estimates how crowding acts on births or deaths, and so estimates K."""
    return scenario.integrated and any(name in scenario.fit.parameters for name in _DENSITY)


def has_ceiling(scenario: Scenario) -> bool:
    """Whether anything slows the population's growth as it gets larger."""
    ahead = scenario.in_year(scenario.modelled_years[-1] + 1)
    return fits_density(scenario) or bool(feedbacks_of(ahead))


def carrying_capacity(seals: Simulation, future: Future) -> Floats:
    """By replicate, the mean total in years 51 to 100 with no hunt and no bycatch.

    The seals are left as they are.
    """

    def no_killing(unhunted: Simulation) -> Conditions:
        return attrs.evolve(future.draw(unhunted.year).unmanaged, catches={})

    forward(settling := seals.copy(), no_killing, SETTLING_YEARS)
    return np.asarray(
        forward(settling, no_killing, AVERAGED_YEARS, ["total"])["total"].mean(axis=0)
    )


def unchanging(scenario: Scenario, like_years: tuple[int, int] | None) -> Scenario:
    """The scenario with a future like some past years, whatever it supposes of the years to come.

    Its trends, its later periods and processes, and its changes to births and ice are left out.
    Otherwise a poorer future would lower K, and with it the levels by which that future is judged.
    """
    years = scenario.modelled_years
    periods = {name: p for name, p in scenario.periods.items() if any(map(p.covers, years))}
    future = attrs.evolve(scenario.future, like_years=like_years, pregnancy_factor=1.0)
    if any(name.startswith("ice_loss") for name in scenario.fit.yearly):
        future = attrs.evolve(future, ice_losses=(0.0,))
    herds = {
        name: attrs.evolve(herd, whelping=attrs.evolve(herd.whelping, trend=0.0))
        for name, herd in scenario.herds.items()
    }
    ice = attrs.evolve(scenario.ice, dates=attrs.evolve(scenario.ice.dates, trend={}))
    return attrs.evolve(
        scenario, periods=periods, future=future, herds=herds, ice=ice, later_additions=()
    )
