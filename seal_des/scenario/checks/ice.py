"""Checks of the ice's settings, and of the seasons that depend on it."""

from itertools import pairwise

from seal_des.errors import InputError, check_known
from seal_des.inputs.cells.headers import name_of
from seal_des.scenario.settings.hunting import HuntingSeason
from seal_des.scenario.settings.whole import Settings


def check_ice(settings: Settings) -> None:
    ice, dates = settings.ice, settings.ice.dates
    for key in ("regional_break_up", "exposure", "regional_survival", "amount"):
        check_known(f"ice.{key}", getattr(ice, key), settings.regions)
    check_known("ice.dates.break_up", dates.break_up, settings.regions)
    for key in ("without_loss", "shift", "trend", "trend_after", "sd", "covariates"):
        check_known(
            f"ice.dates.{key}",
            getattr(dates, key),
            settings.ice_regions if ice.by_dates else settings.regions,
        )
    if table := settings.data.ice_dates:
        check_known(table.origin, table.regions, [name_of(region) for region in settings.regions])
    for region, slopes in dates.covariates.items():
        check_known(f"ice.dates.covariates.{region}", slopes, settings.data.covariate_tables())
    _check_amounts(settings)
    if not dates.drowning or any(b[0] <= a[0] or b[1] > a[1] for a, b in pairwise(dates.drowning)):
        raise InputError(
            "ice.dates.drowning: give [age in days, chance] points whose ages rise and whose "
            "chances do not, such as [[0, 1], [12, 0.6], [30, 0]]."
        )


def _check_amounts(settings: Settings) -> None:
    data, yearly = settings.data, settings.fit_as_made.yearly.values()
    check_known("ice.amount_covariate", settings.ice.amount_covariate, settings.regions)
    for region, name in settings.ice.amount_covariate.items():
        if region not in settings.ice.amount:
            continue
        key, fitted = f"ice.amount_covariate.{region}", {c for y in yearly for c in y.covariates}
        check_known(key, [name], sorted(fitted))
        is_log = name in map(name_of, data.log) and name not in map(name_of, data.scale)
        if name in data.covariate_tables() and not is_log:
            raise InputError(
                f"{key}: {name} must be a log. Put it in data.log, and not data.scale."
            )


def check_conditions(settings: Settings, where: str, season: HuntingSeason) -> None:
    if season.at_capacity and season.daily_capacity is None:
        raise InputError(f"{where}.daily_capacity: at_capacity needs it. Give seals landed a day.")
    for key in (key for key in ("on_ice", "closes_with_ice") if getattr(season, key)):
        if not settings.ice.by_dates:
            raise InputError(f'{where}.{key}: it needs dates of ice. Set ice.model = "dates".')
        if season.region not in settings.ice_regions:
            raise InputError(
                f"{where}.{key}: {season.region} has no whelping ice. Give it a date in "
                "ice.dates.break_up."
            )
