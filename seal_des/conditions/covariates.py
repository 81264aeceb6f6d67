"""A year's parameters, as the settings move them from what was fitted.

Each move is made on the scale of the parameter's prior, where its covariates act.
"""

from collections.abc import Iterator, Mapping
from functools import reduce

import numpy as np

from seal_des.arrays import Floats, Ints
from seal_des.conditions.parameters import Parameters
from seal_des.conditions.year import Conditions
from seal_des.errors import InputError
from seal_des.scenario.settings.dates import Date
from seal_des.scenario.settings.parameters import BREAK_UP, UNEXPLAINED

_MOST_LOGIT = 9.0
_YEARS_AT_A_TIME = 25
"""New effects are drawn for so many years at once, since each year needs all those before it."""


def values_in(conditions: Conditions, parameters: Parameters) -> Mapping[str, Floats]:
    """Each parameter in a year. A year after the fit repeats a past one."""
    settings, year, like = conditions.settings, conditions.year, conditions.like_year
    moved = {}
    for name, yearly in settings.fit_as_made.yearly.items():
        if name not in parameters:
            continue
        moves = list(_by_amount_of_ice(conditions, parameters, name))
        if like is not None and year > (years := parameters.years_of(name))[-1]:
            known = list(_by_known_covariates(conditions, parameters, name, years))
            moves += known or _by_given_dates(conditions, parameters, name, years)
            if settings.future.year_effects == "new" and yearly.sd:
                moves.append(_by_new_effects(conditions, parameters, name))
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
        if not np.isnan(now) and table.has_any(covariate, years + effect.lead):
            then = table.in_years(covariate, years + effect.lead)
            then[np.isnan(then)] = np.nanmean(table.columns[covariate])
            yield np.outer(now - then, parameters[f"{name}_per_{covariate}"])


def _by_given_dates(
    conditions: Conditions, parameters: Parameters, name: str, years: Ints
) -> Iterator[Floats]:
    """Where ``data.ice_dates`` overruled the fit's break-up, it is the one that is repeated."""
    settings, table = conditions.settings, conditions.settings.data.ice_dates
    if not (table and name.startswith(BREAK_UP)):
        return
    dates, season = parameters[name].copy(), settings.season
    for row, year in enumerate(years.tolist()):
        if (day := table.day(year, name.removeprefix(BREAK_UP))) is not None:
            dates[row] = season.in_spring(Date(day)) - season.new_year
    yearly = settings.fit_as_made.yearly[name]
    yield yearly.on_scale(dates) - yearly.on_scale(parameters[name])


def _by_new_effects(conditions: Conditions, parameters: Parameters, name: str) -> Floats:
    """In place of each past year's effect, one that carries on from the last of the fit's."""
    if name + UNEXPLAINED not in parameters:
        raise InputError(
            "future.year_effects: these saved draws do not keep the year effects apart from those "
            'of climate and ice. Set it to "repeated", use nwa-2024, or fit afresh with '
            "--set fit.draws=none."
        )
    past, first = parameters[name + UNEXPLAINED], parameters.years_of(name)[-1] + 1
    sd = parameters.named.get(f"{name}_sd", conditions.settings.fit_as_made.yearly[name].sd)
    kept, ahead = parameters.named.get(f"{name}_correlation", 0.0), conditions.year + 1 - first
    draws = [
        conditions.streams.normal(f"new effects on {name}", year, _YEARS_AT_A_TIME)
        for year in range(first, conditions.year + 1, _YEARS_AT_A_TIME)
    ]
    fading = kept ** np.arange(ahead)[::-1, None]
    new = sd * np.sqrt(1 - kept**2) * (fading * np.vstack(draws)[:ahead]).sum(axis=0)
    return np.asarray(kept**ahead * past[-1] + new - past)


def _by_trend(conditions: Conditions, series: Floats, years: Ints) -> Floats:
    """Each replicate's least-squares slope, times the years from each past year to this one."""
    settings = conditions.settings
    within = np.isin(years, settings.future.years_of_trend(settings.modelled_years))
    apart = years[within] - years[within].mean()
    # A saved share may have been rounded to 0 or 1, whose logit is infinite.
    finite = np.nan_to_num(series[within], posinf=_MOST_LOGIT, neginf=-_MOST_LOGIT)
    return np.outer(conditions.year - years, apart @ finite / (apart @ apart))
