"""The oldest class has one value of each rate, so none may change at a greater age."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from seal_des.errors import InputError
from seal_des.scenario.settings.whole import Settings


def check_top_age(settings: Settings) -> None:
    """Refuse a plus group whose seals should differ by age."""
    population = settings.population
    if not population.plus_group:
        return
    age, key = max(_last_changes(settings), default=(0, ""))
    if age > population.top_age:
        raise InputError(
            f"population.top_age: all seals of {population.top_age} and over are one class, but "
            f"under {key} they differ up to the age of {age}. Set it to {age} or more."
        )


def _last_changes(settings: Settings) -> Iterator[tuple[int, str]]:
    """For each setting that goes by age, the age from which it changes no more."""
    use, table, feedbacks = settings.pregnancy, settings.data.pregnancy, settings.feedbacks
    lagged = " with pregnancy.lag" * use.lag
    if use.curve:
        yield use.curve.adult, "pregnancy.curve"
    elif use.rates:
        yield use.lag + _last_change([0.0, *use.rates]), f"pregnancy.rates{lagged}"
    elif table:
        by_age = np.pad(table.mean, ((0, 0), (int(table.ages[0]), 0)))
        yield use.lag + _last_change(by_age), f"data.pregnancy{lagged}"
    curve = feedbacks.whelping_age_curve
    if (feedbacks.whelping_age == "on" or feedbacks.mature_rates) and curve.ogive[1] > 0:
        all_mature = curve.reference + (90 - curve.ogive[0]) / curve.ogive[1]
        yield math.ceil(min(all_mature, 100)), "feedbacks.whelping_age_curve"
    if settings.seasonal and settings.migration:
        for weights in settings.migration.summer.values():
            yield _last_change(weights), "migration.summer"
    if settings.seasonal and settings.mixing:
        yield _last_change([0.0, *settings.mixing.shares, 0.0]), "mixing.shares"


def _last_change(values: ArrayLike) -> int:
    """Of values by age from 0, with perhaps a row for each year."""
    changes = np.diff(np.atleast_2d(values)).any(axis=0)
    return int(np.flatnonzero(changes).max(initial=-1)) + 1
