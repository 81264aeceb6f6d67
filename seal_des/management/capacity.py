"""Carrying capacity (K): where the total settles if people kill no seals."""

import attrs
import numpy as np

from seal_des.arrays import Floats
from seal_des.conditions.feedbacks import Feedback, is_density_dependent
from seal_des.conditions.year import Conditions
from seal_des.engines.loop import forward
from seal_des.engines.simulation import Simulation
from seal_des.management.future import Future
from seal_des.scenario.document import dotted
from seal_des.scenario.keys import within
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.periods import Period

SETTLING_YEARS, AVERAGED_YEARS = 50, 50


def has_ceiling(scenario: Scenario, year: int | None = None) -> bool:
    """Whether density dependence is at work in a year: by default, in the last that gives K."""
    last = scenario.modelled_years[-1] + SETTLING_YEARS + AVERAGED_YEARS - 1
    return is_density_dependent(scenario.in_year(year or last))


def carrying_capacity(seals: Simulation, future: Future) -> Floats:
    """By replicate, the mean total in years 51 to 100 with no hunt and no bycatch.

    The seals are left as they are.
    """

    def no_killing(unhunted: Simulation) -> Conditions:
        return attrs.evolve(
            future.draw(unhunted.year).unmanaged, catches={}, knows_covariates=False
        )

    forward(settling := seals.copy(), no_killing, SETTLING_YEARS)
    return np.asarray(
        forward(settling, no_killing, AVERAGED_YEARS, ["total"])["total"].mean(axis=0)
    )


def unchanging(scenario: Scenario, like_years: tuple[int, int] | None) -> Scenario:
    """The scenario with a future like some past years, whatever it supposes of the years to come.

    Its trends, its later periods and processes, and its changes to births and ice are left out.
    Otherwise a poorer future would lower K, and with it the levels by which that future is judged.
    Its density dependence is kept, whenever it begins, since there is no K without it.
    """
    years = scenario.modelled_years
    periods = {
        name: period if any(map(period.covers, years)) else _feedbacks_alone(period)
        for name, period in scenario.periods.items()
    }
    added = (a for a in scenario.later_additions if isinstance(a, Feedback))
    feedbacks = tuple(feedback for feedback in added if feedback.responds_to_numbers)
    future = attrs.evolve(scenario.future, like_years=like_years, pregnancy_factor=1.0, trends=())
    if scenario.estimates_ice_loss:
        future = attrs.evolve(future, ice_losses=(0.0,))
    herds = {
        name: attrs.evolve(herd, whelping=attrs.evolve(herd.whelping, trend=0.0))
        for name, herd in scenario.herds.items()
    }
    ice = attrs.evolve(scenario.ice, dates=attrs.evolve(scenario.ice.dates, trend={}))
    return attrs.evolve(
        scenario, periods=periods, future=future, herds=herds, ice=ice, later_additions=feedbacks
    )


def _feedbacks_alone(period: Period) -> Period:
    kept = {
        key: value
        for key, value in dotted(period.set).items()
        if within(key.lower(), ["feedbacks"]) and key.lower() != "feedbacks.birth_factor"
    }
    return attrs.evolve(period, set=kept)
