"""The parameters of a year after the fit, where its covariates are already known."""

from collections.abc import Mapping

import numpy as np

from seal_des.arrays import Floats
from seal_des.conditions.parameters import Parameters
from seal_des.conditions.year import Conditions


def values_in(conditions: Conditions, parameters: Parameters) -> Mapping[str, Floats]:
    """Each parameter in a year. One that repeats a past year takes its own known covariates.

    It keeps the rest of that year: its year effect, and the covariates that are not known yet.
    """
    settings, year, like = conditions.settings, conditions.year, conditions.like_year
    if like is None or not conditions.knows_covariates:
        return parameters.in_year(year, like)
    tables, moved = settings.data.covariate_tables(), {}
    for name, yearly in settings.fit_as_made.yearly.items():
        changes = []
        for covariate, effect in sorted(yearly.covariates.items()):
            if covariate not in tables or f"{name}_per_{covariate}" not in parameters:
                continue
            table, years = (
                tables[covariate],
                parameters.first_year + np.arange(len(parameters[name])),
            )
            (now,) = table.in_years(covariate, np.array([year + effect.lead]))
            if not np.isnan(now) and year > years[-1]:
                then = table.in_years(covariate, years + effect.lead)
                then[np.isnan(then)] = np.nanmean(table.columns[covariate])
                changes.append(np.outer(now - then, parameters[f"{name}_per_{covariate}"]))
        if changes:
            series, level, change = parameters[name], yearly.level, np.sum(changes, axis=0)
            moved[name] = (
                level.from_scale(level.to_scale(series) + change) if level else series + change
            )
    return (parameters.replaced(**moved) if moved else parameters).in_year(year, like)
