"""A year's ice: where a recorded loss falls, when the ice goes, and what those dates cost."""

from collections.abc import Callable

import attrs
import numpy as np

from seal_des.arrays import Floats, ratio, spread
from seal_des.conditions.break_ups import BreakUps
from seal_des.conditions.drowning import Drowning, drowning_of, implied_break_up
from seal_des.conditions.vital_rates import Values
from seal_des.conditions.year import Conditions
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.births import Births
from seal_des.scenario.settings.dates import YEAR, Window


def with_ice(
    conditions: Conditions, values: Values, pups_by_herd: Callable[[], Floats] | None = None
) -> Conditions:
    """The conditions with their ice complete: any estimated loss, or else the dates.

    The annual calendar has no regions, so it is given the survival of all pups. It needs no
    ``pups_by_herd``, the pups due, since its herds keep their shares.
    """
    settings = conditions.settings
    names = {region: f"ice_loss_{region}" for region in settings.regions}
    losses = {region: values[name] for region, name in names.items() if name in values}
    if losses:
        survival = {region: 1 - loss for region, loss in losses.items()}
        conditions = attrs.evolve(conditions, regional_ice_survival=survival, ice_differs=True)
    if not settings.ice.by_dates:
        if settings.seasonal or not losses:
            return conditions
        lost = sum(h.share * losses.get(h.home, 0.0) for _, h in sorted(settings.herds.items()))
        return attrs.evolve(conditions, ice_survival=conditions.ice_survival * (1 - lost))
    pups: Floats
    if settings.seasonal and pups_by_herd:
        pups = whelping_places(settings, values) * pups_by_herd()
    else:
        shares = [[herd.share] for _, herd in sorted(settings.herds.items())]
        pups = whelping_places(settings, {}) * np.array(shares)
    break_ups = conditions.break_ups or _break_ups(conditions, pups)
    born, dead = born_and_drowned(settings, break_ups, pups)
    survival_of_all = 1 - ratio(dead.sum(axis=0), born.sum(axis=0))
    return attrs.evolve(
        conditions,
        break_ups=break_ups,
        ice_survival=survival_of_all,
        regional_ice_survival=dict(
            zip(sorted(settings.regions), 1 - ratio(dead, born), strict=True)
        ),
    )


def recorded_losses(conditions: Conditions, pups: Floats) -> Floats:
    """Each region's chance, such that they add up to the year's loss. Both are (region, replicate).

    The loss falls on the regions by their exposure. If the exposed pups are too few, others die.
    """
    ice, regions = conditions.settings.ice, sorted(conditions.settings.regions)
    exposure = np.array([[ice.exposure.get(name, 1.0)] for name in regions])
    loss = (1 - conditions.ice_survival) * pups.sum(axis=0)
    chance = np.minimum(exposure * ratio(loss, (exposure * pups).sum(axis=0)), 1.0)
    excess = np.maximum(loss - (chance * pups).sum(axis=0), 0.0)
    chance += (1 - chance) * ratio(excess, ((1 - chance) * pups).sum(axis=0))
    local = ice.regional_survival if conditions.settings.seasonal else {}
    by_region = [
        1 - (1 - row) * local.get(name, 1.0) * conditions.regional_ice_survival.get(name, 1.0)
        for name, row in zip(regions, chance, strict=True)
    ]
    return np.array(np.broadcast_arrays(*by_region))


def displaced(settings: Scenario, herd: str, values: Values) -> Floats | float:
    """The share of a herd's females that whelp away from home whatever the date of break-up."""
    given, estimated = settings.herds[herd].whelping.displaced, values.get(f"displaced_{herd}")
    return given if estimated is None else 1 - (1 - given) * (1 - estimated)


def whelping_places(settings: Scenario, values: Values) -> Floats:
    """The share of each herd that sets out to whelp in each region: (region, herd, replicate)."""
    regions, herds = sorted(settings.regions), sorted(settings.herds)
    away = [displaced(settings, herd, values) for herd in herds]
    shares = np.zeros((len(regions), len(herds), max(map(np.size, away))))
    for index, herd in enumerate(settings.herds[name] for name in herds):
        shares[regions.index(herd.home), index] += 1 - away[index]
        shares[regions.index(herd.whelping.displaced_to or herd.home), index] += away[index]
    return shares


def herds_drowning(settings: Scenario, *, shifted: bool = True) -> list[Drowning]:
    """What break-up does to each herd's pups, in order of name."""
    dates = settings.ice.dates
    return [
        drowning_of(
            Births.of(herd.whelping, settings.season, shifted=shifted), dates.drowning, dates.days
        )
        for _, herd in sorted(settings.herds.items())
    ]


def born_and_drowned(
    settings: Scenario, break_ups: BreakUps, pups: Floats
) -> tuple[Floats, Floats]:
    """The pups born in each region once mothers have moved, and those that its ice would kill.

    ``pups`` is shaped (region, herd, replicate), and each result (region, replicate).
    """
    regions, moments = sorted(settings.regions), break_ups.moments
    replicates = max(pups.shape[2], *map(len, moments.values()))
    born = spread(pups.sum(axis=1), len(regions), replicates).copy()
    dead = np.zeros_like(born)
    for index, (name, drowning) in enumerate(
        zip(sorted(settings.herds), herds_drowning(settings), strict=True)
    ):
        herd = settings.herds[name]
        for region, moment in moments.items():
            dead[regions.index(region)] += pups[regions.index(region), index] * drowning.loss(
                moment
            )
        if (refuge := herd.whelping.displaced_to) and herd.whelping.moves_without_ice:
            home, away = regions.index(herd.home), regions.index(refuge)
            for _, share, batch in days_of_birth(settings, name):
                leaving = break_ups.leaving(herd.home, batch, herd.whelping.moves_without_ice)
                if not leaving.any():
                    break
                moved = pups[home, index] * share * leaving
                born[home] -= moved
                dead[home] -= moved * batch.newborn
                born[away] += moved
                dead[away] += moved * batch.loss(moments[refuge])
    return born, np.clip(dead, 0.0, np.maximum(born, 0.0))


def days_of_birth(settings: Scenario, herd: str) -> list[tuple[Window, float, Drowning]]:
    """Each day, last first, with its share of a herd's pups and what break-up does to them."""
    if (key := (Drowning, herd)) not in settings.built:
        births, dates = (
            Births.of(settings.herds[herd].whelping, settings.season),
            settings.ice.dates,
        )
        settings.built[key] = [
            (day, share, drowning_of(births, dates.drowning, dates.days, day))
            for day, share in reversed(births.by_day())
        ]
    return list(settings.built[key])


def _break_ups(conditions: Conditions, pups: Floats) -> BreakUps:
    settings, dates = conditions.settings, conditions.settings.ice.dates
    regions, losses = sorted(settings.regions), recorded_losses(conditions, pups.sum(axis=1))
    moments, implied = {}, {}
    for region in settings.ice_regions:
        if (given := settings.given_break_up(region, conditions.year)) is not None:
            moment = np.array([settings.season.in_spring(given)])
        else:
            row = regions.index(region)
            moment = implied[region] = _implied(settings, region, pups[row], losses[row])
        moments[region] = np.clip(moment + _days_added(conditions, region), -YEAR, YEAR)
    return BreakUps(moments, dates.days, implied)


def _implied(settings: Scenario, region: str, pups: Floats, loss: Floats) -> Floats:
    """The date that gives the loss with the usual whelping dates, and no more mothers moving."""
    herds = herds_drowning(settings, shifted=False)
    own = [[1e-9 * (herd.home == region)] for _, herd in sorted(settings.herds.items())]
    pups = pups + own
    if not loss.any():
        pups, loss = 1.0 * (pups > 0), loss[:1]
    moment = implied_break_up(herds, pups, loss)
    if usual := settings.ice.dates.without_loss.get(region):
        return np.where(loss > 0, moment, np.maximum(moment, settings.season.in_spring(usual)))
    return moment


def _days_added(conditions: Conditions, region: str) -> Floats | float:
    settings, year, dates = conditions.settings, conditions.year, conditions.settings.ice.dates
    since = max(year - dates.trend_after.get(region, settings.modelled_years[-1]), 0)
    days = dates.shift.get(region, 0.0) + dates.trend.get(region, 0.0) * since / 10
    for name, slope in sorted(dates.covariates.get(region, {}).items()):
        values = settings.data.covariate_tables()[name].in_years(name, np.array([year]))
        days += slope * float(np.nan_to_num(values[0]))
    if not (sd := dates.sd.get(region)):
        return days
    shared, own = (conditions.streams.normal(n, year)[0] for n in ("break-up", f"ice of {region}"))
    return np.asarray(
        days + sd * (np.sqrt(dates.correlation) * shared + np.sqrt(1 - dates.correlation) * own)
    )
