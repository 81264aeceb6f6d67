"""The vector of unknowns that the fit moves, and the parameters that it stands for."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple, Self

import attrs
import numpy as np
from scipy.special import expit, logit

from seal_des.arrays import Floats, Ints, ratio
from seal_des.assessment.integrated.recorded_kills import kills_by_source
from seal_des.conditions.parameters import Parameters
from seal_des.errors import InputError, suggest
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.fit import Prior, YearlyParameter
from seal_des.scenario.settings.parameters import HARVESTS, ONLY_SEASONAL, UNEXPLAINED

_HARVEST_PRIOR = (-3.0, 4.0)  # Of a logit. So wide that the record alone decides.
_ONE_PLUS_A_PUP = 4.5  # Only for a first guess at the harvest rates.


class Part(NamedTuple):
    """Some unknowns with one normal prior."""

    name: str
    size: int
    centre: float
    sd: float


@attrs.frozen(eq=False)
class Unknowns:
    """Points are shaped (unknown, replicate). Each unknown has an independent normal prior.

    They are the parameters, each on its prior's scale; the year effects; the covariates in the
    years that lack them; and the logit of each harvest rate.
    """

    scenario: Scenario
    priors: Mapping[str, Prior]
    yearly: Mapping[str, YearlyParameter]
    covariates: Mapping[str, tuple[int, Floats]]
    """Each one's first year and its values, with NaN where they are not known."""
    kills: Mapping[str, Floats]
    """By source, shaped (year, age group)."""
    places: Mapping[str, Ints]
    """The rows of each part."""
    centre: Floats
    sd: Floats

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        def read(name: str) -> bool:
            return scenario.seasonal or not name.startswith(ONLY_SEASONAL)

        fit, years = scenario.fit, len(scenario.modelled_years)
        yearly = {name: fit.yearly[name] for name in sorted(fit.yearly) if read(name)}
        priors = {name: fit.parameters[name] for name in sorted(fit.parameters) if read(name)}
        priors |= {name: Prior(median=value, sd=0.0) for name, value in scenario.given.items()}
        for name, parameter in yearly.items():
            priors |= dict(sorted(parameter.priors(name).items()))
        covariates, kills = dict(_covariates(scenario, yearly)), kills_by_source(scenario)
        parts = [Part(name, 1, p.centre, p.sd) for name, p in priors.items() if p.sd]
        parts += [Part(name, years, 0.0, y.sd) for name, y in yearly.items() if y.sd]
        for name, (_, values) in covariates.items():
            known = scenario.data.covariate_tables()[name].columns[name]
            missing = int(np.isnan(values).sum())
            usual, spread = float(np.nanmean(known)), float(np.nanstd(known))
            parts.append(Part(f"unknown {name}", missing, usual, spread))
        for name, killed in zip(HARVESTS, _total(kills, years - 1).T, strict=True):
            parts.append(Part(name, int(np.count_nonzero(killed)), *_HARVEST_PRIOR))
        names, sizes, centres, sds = zip(*parts, strict=True)
        rows = np.split(np.arange(sum(sizes)), np.cumsum(sizes)[:-1])
        places = dict(zip(names, rows, strict=True))
        centre, sd = np.repeat(centres, sizes), np.repeat(sds, sizes)
        return cls(scenario, priors, yearly, covariates, kills, places, centre, sd)

    @property
    def estimated_sds(self) -> dict[str, Prior]:
        """The prior of each SD of year effects that is estimated, by its yearly parameter."""
        return {name: y.sd_prior for name, y in self.yearly.items() if y.sd and y.sd_spread}

    def with_sds(self, sds: Mapping[str, float]) -> Floats:
        """The prior SD of every unknown, when the year effects have these."""
        sd = self.sd.copy()
        for name, value in sds.items():
            sd[self.places[name]] = value
        return sd

    def first_guess(self) -> Floats:
        """The priors' centres, and the harvest rates if the pups were as surveyed."""
        point, surveys, years = self.centre.copy(), self.scenario.surveys, self._years[:-1]
        assert surveys
        pups = np.interp(years, surveys.years, surveys.estimate)
        rates = _total(self.kills, len(years)) / np.outer(pups, [1.0, _ONE_PLUS_A_PUP])
        for name, rate, most in zip(HARVESTS, rates.T, (0.5, 0.05), strict=True):
            point[self.places[name]] = logit(np.minimum(rate[rate > 0], most))
        return point

    def carried_over(self, other: "Unknowns", point: Floats) -> Floats:
        """Another fit's point as a start for this one, as far as they have the same parts."""
        start = self.first_guess()
        for name, rows in self.places.items():
            if len(other.places.get(name, ())) == len(rows) > 0:
                start[rows] = point[other.places[name]]
        return start

    def parameters(self, points: Floats) -> Parameters:
        """What the engines take."""
        scaled = {
            name: points[self.places[name][0]] if p.sd else np.full(points.shape[1], p.centre)
            for name, p in self.priors.items()
        }
        named = {name: prior.from_scale(scaled[name]) for name, prior in self.priors.items()}
        for name, yearly in self.yearly.items():
            effects = self._year_effects(name, points)
            if yearly.sd:
                named[name + UNEXPLAINED] = effects
            if yearly.sd and yearly.correlation:
                named[f"{name}_correlation"] = np.full(points.shape[1], yearly.correlation)
            values = effects + scaled.get(f"{name}_level", 0.0)
            for covariate, effect in yearly.covariates.items():
                known = self._covariate(covariate, effect.lead, points)
                values += scaled[f"{name}_per_{covariate}"] * known
            named[name] = yearly.level.from_scale(values) if yearly.level else values
        total = _total(self.kills, len(self._years) - 1)
        for group, name in enumerate(HARVESTS if self.kills else ()):
            named[name] = np.zeros((len(total), points.shape[1]))
            named[name][total[:, group] > 0] = expit(points[self.places[name]])
            for source, killed in self.kills.items():
                named[f"{name}_{source}"] = ratio(killed, total)[:, [group]]
        return Parameters(named, self.scenario.years.first)

    @property
    def _years(self) -> Ints:
        return np.array(self.scenario.modelled_years)

    def _year_effects(self, name: str, points: Floats) -> Floats:
        """The unknowns are independent. Each year's effect keeps a part of the year before's."""
        if not self.yearly[name].sd:
            return np.zeros((len(self._years), points.shape[1]))
        effects, kept = points[self.places[name]], self.yearly[name].correlation
        for row in range(1, len(effects) if kept else 0):
            effects[row] = kept * effects[row - 1] + np.sqrt(1 - kept**2) * effects[row]
        return effects

    def _covariate(self, name: str, lead: int, points: Floats) -> Floats:
        first, known = self.covariates[name]
        values = np.repeat(known[:, None], points.shape[1], axis=1)
        values[np.isnan(known)] = points[self.places[f"unknown {name}"]]
        return values[self._years + lead - first]


def _total(kills: Mapping[str, Floats], years: int) -> Floats:
    return sum(kills.values(), np.zeros((years, len(HARVESTS))))


def _covariates(
    scenario: Scenario, yearly: Mapping[str, YearlyParameter]
) -> Iterator[tuple[str, tuple[int, Floats]]]:
    tables, years = scenario.data.covariate_tables(), scenario.modelled_years
    leads: dict[str, list[int]] = {}
    for name, parameter in yearly.items():
        for covariate, effect in parameter.covariates.items():
            key = f"fit.yearly.{name}.covariates.{covariate}"
            if covariate not in tables:
                raise InputError(
                    f"{key}: no table of covariates has this column. {suggest(covariate, tables)}"
                )
            if not np.nanstd(tables[covariate].columns[covariate]):
                raise InputError(
                    f"{key}: it has only one value. Give its other years, or take it out."
                )
            leads[covariate] = [*leads.get(covariate, []), effect.lead]
    for covariate, each in sorted(leads.items()):
        needed = np.arange(years[0] + min(each), years[-1] + max(each) + 1)
        yield covariate, (int(needed[0]), tables[covariate].in_years(covariate, needed))
