"""What a user should know of how a scenario's data are used."""

from collections.abc import Iterator

import numpy as np

from seal_des.arrays import Floats
from seal_des.inputs.tables.surveys import Surveys
from seal_des.language import Message
from seal_des.scenario.model import Scenario

_LONG_AFTER = 5
"""A table that ends more than this many years before the run does is likely out of date."""


def notes_on_use(scenario: Scenario) -> list[str]:
    """What is set aside, and what is assumed where the data stop."""
    kinds = (_caveat, _surveys, _samples, _removals, _pregnancy, _ice, _ice_dates, _additions)
    return [note for notes in kinds for note in notes(scenario)]


def regions_by_herd(scenario: Scenario) -> dict[str, list[str]]:
    """The surveys' regional columns that count each herd. ``sgulf`` counts the herd ``Gulf``."""
    given = {region.casefold(): herd for region, herd in scenario.data.survey_herds.items()}
    herds: dict[str, list[str]] = {}
    for region in scenario.surveys.regions if scenario.surveys else ():
        named = [herd for herd in scenario.herds if herd.casefold() in region.replace("_", " ")]
        if herd := given.get(region, named[0] if len(named) == 1 else None):
            herds.setdefault(herd, []).append(region)
    return herds


def region_counts(scenario: Scenario, surveys: Surveys) -> dict[str, Floats]:
    """The pups counted in each herd's home region, and their error, shaped (2, survey).

    A region's areas are summed, with independent errors. It is NaN where one was not counted.
    """
    areas: dict[str, list[str]] = {}
    for herd, names in regions_by_herd(scenario).items():
        areas.setdefault(scenario.herds[herd].home, []).extend(names)
    counts = {}
    for region, names in sorted(areas.items()):
        pups, se = np.stack([surveys.regions[name] for name in names], axis=1)
        counts[region] = np.stack([pups.sum(axis=0), np.sqrt((se**2).sum(axis=0))])
    return counts


def _caveat(scenario: Scenario) -> Iterator[str]:
    if scenario.caveat:
        yield scenario.caveat


def _samples(scenario: Scenario) -> Iterator[str]:
    data, years, until = scenario.data, scenario.modelled_years, scenario.fit.until
    if until and until < years[-1]:
        if scenario.integrated:
            yield Message(
                "Surveys and samples after {until} are withheld from the fit.", until=until
            )
        else:
            yield Message("Surveys after {until} are withheld from the fit.", until=until)
    if scenario.fit.method == "surveys":
        for table in filter(None, (data.ages, data.climate, data.ice_cover, data.covariates)):
            if _ice_covariates(scenario).isdisjoint(getattr(table, "columns", ())):
                yield Message(
                    '{name} is not used: only fit.method = "integrated" reads it.', name=table.name
                )
    elif scenario.fit.method == "integrated":
        samples = data.pregnancy if scenario.pregnancy.curve else None
        if samples and not samples.samples:
            yield Message(
                "{name} is not used: pregnancy.curve is fitted to samples, not to rates.",
                name=samples.name,
            )
        for each in filter(None, (data.ages, samples)):
            if not each.frame()["year"].isin(years).all():
                yield Message(
                    "The samples in {name} outside {first}-{last} are set aside.",
                    name=each.name,
                    first=years[0],
                    last=years[-1],
                )


def _surveys(scenario: Scenario) -> Iterator[str]:
    surveys, first = scenario.data.surveys, scenario.years.first
    if surveys is None:
        return
    if early := [str(year) for year in surveys.years if year < first]:
        yield Message(
            "Surveys before the first modelled year, {first}, are set aside: {early}.",
            first=first,
            early=", ".join(early),
        )
    placed = {region for regions in regions_by_herd(scenario).values() for region in regions}
    if strays := sorted(surveys.regions.keys() - placed):
        yield (
            Message(
                "The regional counts of {strays} match no herd, and are not drawn. "
                "data.survey_herds can name their herds.",
                strays=", ".join(strays),
            )
        )


def _removals(scenario: Scenario) -> Iterator[str]:
    removals, last = scenario.data.removals, scenario.modelled_years[-1]
    if removals is None or scenario.holds_harvest_rates:
        return
    if removals.years[-1] > last:
        yield Message(
            "The removals go on to {last}, but years.last ends the run in {end}.",
            last=removals.years[-1],
            end=last,
        )
    recorded = {f.source or name for name, f in scenario.fleets.items() if f.hunt == "record"}
    if removals.landings and (idle := sorted(recorded - removals.landings.keys())):
        yield Message(
            "{name} has no landings for {idle}, so none are taken.",
            name=removals.name,
            idle=", ".join(idle),
        )
    if removals.killed is not None and not removals.aged:
        yield Message(
            "{name} is taken as all seals killed, with those struck and lost included.",
            name=removals.name,
        )
    oldest = 0 if removals.killed is None else removals.killed.shape[1] - 1
    if removals.plus_group and oldest < scenario.population.top_age:
        yield (
            Message(
                "Removals aged {oldest}+ are spread over the older ages, falling at the rate "
                "population.decline.",
                oldest=oldest,
            )
        )


def _pregnancy(scenario: Scenario) -> Iterator[str]:
    rates, years = scenario.data.pregnancy, scenario.modelled_years
    if rates is None or scenario.pregnancy.rates or scenario.pregnancy.curve:
        return
    if (maturity := scenario.data.maturity) and (fecundity := scenario.data.fecundity):
        yield (
            Message(
                "Pregnancy is maturity, known from {least} to {most}, times fecundity, known from "
                "{first} to {last}. Each follows straight lines between its samples, and is held "
                "level before and after them.",
                least=maturity.periods.min(),
                most=maturity.periods.max(),
                first=fecundity.years[0],
                last=fecundity.years[-1],
            )
        )
        if scenario.data.mean_fecundity_later:
            yield (
                Message(
                    "From the last year of removals on, fecundity is {mean:.3f}, the mean of its "
                    "table.",
                    mean=fecundity.mean.mean(),
                )
            )
        return
    if rates.years[0] > years[0]:
        yield Message(
            "Pregnancy samples begin in {first}, whose rates stand for earlier years.",
            first=rates.years[0],
        )
    if years[-1] - rates.years[-1] > 2 * _LONG_AFTER:
        yield Message(
            "Pregnancy rates end in {last}, and are held from then to {end}.",
            last=rates.years[-1],
            end=years[-1],
        )


def _ice(scenario: Scenario) -> Iterator[str]:
    ice = scenario.data.ice
    if ice and scenario.ice.survival is None and not scenario.ice.by_dates:
        last = max(ice.survival)
        if scenario.modelled_years[-1] - last > _LONG_AFTER:
            span = f"{last + 1}-{scenario.modelled_years[-1]}"
            yield Message(
                "{name} lists no poor ice after {last}, so no pups are lost to it in {span}.",
                name=ice.name,
                last=last,
                span=span,
            )


def _dated(scenario: Scenario) -> dict[int, Scenario]:
    """The settings of each year in which the ice goes by dates: modelled, or a period's first."""
    starts = [period.first for period in scenario.periods.values() if period.first]
    years = {year: scenario.in_year(year) for year in (*scenario.modelled_years, *starts)}
    return {year: settings for year, settings in years.items() if settings.ice.by_dates}


def _ice_covariates(scenario: Scenario) -> set[str]:
    by_region = (s.ice.dates.covariates.values() for s in _dated(scenario).values())
    return {name for slopes in by_region for names in slopes for name in names}


def _ice_dates(scenario: Scenario) -> Iterator[str]:
    dated, ice = _dated(scenario), scenario.ice
    if not dated:
        return
    implied = any(s.given_break_up(r, y) is None for y, s in dated.items() for r in s.ice_regions)
    yield Message(
        "Pups drown by the dates of their births and of the ice, on an assumed drowning curve."
    )
    if implied:
        yield Message(
            "Dates of break-up that are not given are implied by the loss of pups, not observed."
        )
        (_, newborn), (_, oldest) = ice.dates.drowning[0], ice.dates.drowning[-1]
        if newborn < 1 or oldest > 0:
            yield (
                Message(
                    "With this drowning curve a region loses from {oldest:.0%} to {newborn:.0%} "
                    "of its pups. A recorded loss outside that range is not kept.",
                    oldest=oldest,
                    newborn=newborn,
                )
            )
    last = scenario.modelled_years[-1]
    if any(
        days and ice.dates.trend_after.get(r, last) >= last for r, days in ice.dates.trend.items()
    ):
        yield (
            Message(
                "A trend in the break-up leaves the years to {last} as they are, unless "
                "ice.dates.trend_after gives it an earlier start.",
                last=last,
            )
        )


def _additions(scenario: Scenario) -> Iterator[str]:
    present = {
        type(addition).__name__ for addition in scenario.additions + scenario.later_additions
    }
    if absent := [name for name in scenario.added_in_python if name not in present]:
        yield (
            Message(
                "This scenario was saved with {absent} added in Python, and now runs without. Use "
                "Scenario.add, or project's add, to repeat that run.",
                absent=", ".join(absent),
            )
        )
