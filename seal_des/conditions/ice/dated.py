"""Ice that goes on a date, and drowns the pups that are then too young."""

from collections.abc import Callable

import attrs
import numpy as np

from seal_des.arrays import Floats, ratio, spread
from seal_des.conditions.ice.break_ups import BreakUps
from seal_des.conditions.ice.drowning import Drowning, drowning_of, implied_break_up
from seal_des.conditions.ice.recorded import recorded_losses
from seal_des.conditions.vital_rates import Values
from seal_des.conditions.whelping_places import whelping_places
from seal_des.conditions.year import Conditions
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.births import Births
from seal_des.scenario.settings.dates import YEAR, Window
from seal_des.scenario.settings.parameters import BREAK_UP


@attrs.frozen
class DatedIce:
    """An ``IceModel``."""

    settings: Scenario
    needs_working_out = True
    days_of_loss = ()

    def completed(
        self, conditions: Conditions, values: Values, pups_by_herd: Callable[[], Floats] | None
    ) -> Conditions:
        settings = self.settings
        pups: Floats
        if settings.seasonal and pups_by_herd:
            pups = whelping_places(settings, values) * pups_by_herd()
        else:
            shares = [[herd.share] for _, herd in sorted(settings.herds.items())]
            pups = whelping_places(settings, {}) * np.array(shares)
        break_ups = conditions.break_ups or _break_ups(conditions, values, pups)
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

    def losses(self, conditions: Conditions, pups: Callable[[], Floats]) -> list[Floats]:
        return [1 - conditions.regional_ice_survival[r] for r in sorted(self.settings.regions)]

    def break_ups(self, conditions: Conditions) -> BreakUps:
        assert conditions.break_ups
        return conditions.break_ups

    def drowning(self, births: Births, born: Window) -> Drowning | None:
        dates = self.settings.ice.dates
        return drowning_of(births, dates.drowning, dates.days, born)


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


def _break_ups(conditions: Conditions, values: Values, pups: Floats) -> BreakUps:
    """A date that is given comes first, then a loss that is given, and then the fit's date."""
    settings, dates = conditions.settings, conditions.settings.ice.dates
    regions, losses = sorted(settings.regions), recorded_losses(conditions, pups.sum(axis=1))
    moments, implied = {}, {}
    for region in settings.ice_regions:
        row = regions.index(region)
        if (given := settings.given_break_up(region, conditions.year)) is not None:
            moment = np.array([settings.season.in_spring(given)])
        elif BREAK_UP + region in values and not conditions.ice_is_given:
            moment = settings.season.new_year + values[BREAK_UP + region]
            if losses[row].any():
                moment = _with_further_loss(settings, region, moment, pups[row], losses[row])
        else:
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


def _with_further_loss(
    settings: Scenario, region: str, moment: Floats, pups: Floats, loss: Floats
) -> Floats:
    """The earlier date that also kills a share of the pups that a fitted date would spare."""
    herds = herds_drowning(settings, shifted=False)
    dead = sum(born * herd.loss(moment) for born, herd in zip(pups, herds, strict=True))
    both = 1 - (1 - ratio(np.asarray(dead), pups.sum(axis=0))) * (1 - loss)
    return np.where(loss > 0, np.minimum(_implied(settings, region, pups, both), moment), moment)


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
