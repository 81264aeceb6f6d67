"""A year's parameters, as the settings move them from what was fitted.

Each move is made on the scale of the parameter's prior, where its covariates act.
"""

from collections.abc import Iterator, Mapping
from functools import reduce

import numpy as np

from seal_des.arrays import Floats, Ints
from seal_des.conditions.parameters import Parameters
from seal_des.conditions.year import Conditions

_MOST_LOGIT = 9.0


def values_in(conditions: Conditions, parameters: Parameters) -> Mapping[str, Floats]:
    """Each parameter in a year. A year after the fit repeats a past one, year effects and all."""
    settings, year, like = conditions.settings, conditions.year, conditions.like_year
    moved = {}
    for name, yearly in settings.fit_as_made.yearly.items():
        if name not in parameters:
            continue
        moves = list(_by_amount_of_ice(conditions, parameters, name))
        if like is not None and year > (years := parameters.years_of(name))[-1]:
            moves += _by_known_covariates(conditions, parameters, name, years)
            if name in settings.future.trends:
                moves.append(_by_trend(conditions, yearly.on_scale(parameters[name]), years))
        if moves:
            moved[name] = yearly.moved(parameters[name], reduce(np.add, moves))
    return (parameters.replaced(**moved) if moved else parameters).in_year(year, like)


def _by_amount_of_ice(
    conditions: Conditions, parameters: Parameters, name: str
) -> Iterator[Floats]:
    ice = conditions.settings.ice
    for region, multiple in sorted(ice.amount.items()):
        if (effect := f"{name}_per_{ice.amount_covariate.get(region)}") in parameters:
            yield np.log(multiple) * parameters[effect]


def _by_known_covariates(
    conditions: Conditions, parameters: Parameters, name: str, years: Ints
) -> Iterator[Floats]:
    """Where the tables reach a later year, it takes its own values in place of each past year's."""
    settings = conditions.settings
    tables = settings.data.covariate_tables() if conditions.knows_covariates else {}
    for covariate, effect in sorted(settings.fit_as_made.yearly[name].covariates.items()):
        if covariate not in tables or f"{name}_per_{covariate}" not in parameters:
            continue
        table = tables[covariate]
        (now,) = table.in_years(covariate, np.array([conditions.year + effect.lead]))
        if not np.isnan(now):
            then = table.in_years(covariate, years + effect.lead)
            then[np.isnan(then)] = np.nanmean(table.columns[covariate])
            yield np.outer(now - then, parameters[f"{name}_per_{covariate}"])


def _by_trend(conditions: Conditions, series: Floats, years: Ints) -> Floats:
    """Each replicate's least-squares slope, times the years from each past year to this one."""
    settings = conditions.settings
    within = np.isin(years, settings.future.years_of_trend(settings.modelled_years))
    apart = years[within] - years[within].mean()
    # A saved share may have been rounded to 0 or 1, whose logit is infinite.
    finite = np.nan_to_num(series[within], posinf=_MOST_LOGIT, neginf=-_MOST_LOGIT)
    return np.outer(conditions.year - years, apart @ finite / (apart @ apart))
