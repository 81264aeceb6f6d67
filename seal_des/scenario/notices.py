"""What a user should know of a scenario: what is set aside, assumed, or perhaps misread.

To add a notice, write a function that yields it, and mark it ``@gives_notices``.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from importlib import resources

import numpy as np
import pandas as pd

from seal_des.inputs.cells.headers import name_of
from seal_des.inputs.cells.neighbours import wild_values
from seal_des.language import Notice
from seal_des.scenario import ice_notices
from seal_des.scenario.changes import as_projected
from seal_des.scenario.document import dotted
from seal_des.scenario.effects import no_effect_notices
from seal_des.scenario.files.loading import built_in_settings
from seal_des.scenario.ice_notices import LONG_AFTER
from seal_des.scenario.keys import within
from seal_des.scenario.model import Scenario
from seal_des.scenario.regional_counts import regions_by_herd
from seal_des.scenario.settings.parameters import BREAK_UP

_FEW = 5_000
"""Counts in thousands stay below this, since no hunt or herd has five million pups in a year."""

Source = Callable[[Scenario], Iterable[Notice]]
_SOURCES: list[Source] = []


def notices_on(scenario: Scenario, command: str) -> list[Notice]:
    """All that there is to say of a scenario before it is run."""
    as_run = as_projected(scenario) if command == "project" else scenario
    own = (notice for source in _SOURCES for notice in source(as_run))
    return [*own, *no_effect_notices(scenario, command)]


def gives_notices(source: Source) -> Source:
    """Have what a function yields shown in the terminal, the report and the app."""
    _SOURCES.append(source)
    return source


@gives_notices
def _files(scenario: Scenario) -> Iterator[Notice]:
    """Later rows are doubted once, in the table that they were added to."""
    tables = scenario.data.tables()
    for key, table in tables.items():
        yield from table.notices_of_reading
        if not key.startswith("later_"):
            yield from table.notices_of_doubt(tables.get(f"later_{key}"))


@gives_notices
def _samples(scenario: Scenario) -> Iterator[Notice]:
    data, years, until = scenario.data, scenario.modelled_years, scenario.fit.until
    if until and until < years[-1]:
        yield Notice(
            "note", "Surveys and samples after {until} are withheld from the fit.", until=until
        )
    if scenario.fit.method == "integrated":
        samples = data.pregnancy if scenario.pregnancy.curve else None
        if samples and not samples.samples:
            yield Notice(
                "note",
                "{name} is not used: pregnancy.curve is fitted to samples, not to rates.",
                name=samples.name,
            )
        for each in filter(None, (data.ages, samples)):
            if not each.frame()["year"].isin(years).all():
                yield Notice(
                    "note",
                    "The samples in {name} outside {first}-{last} are set aside.",
                    name=each.name,
                    first=years[0],
                    last=years[-1],
                )


@gives_notices
def _covariates(scenario: Scenario) -> Iterator[Notice]:
    """A prior on an effect assumes a covariate that is usually near 0, and varies by about 1."""
    data, last = scenario.data, scenario.modelled_years[-1]
    tables, yearly = data.covariate_tables(), scenario.fit_as_made.yearly.values()
    for name, table in tables.items() if scenario.integrated else ():
        effects = [each.covariates[name] for each in yearly if name in each.covariates]
        known = ~np.isnan(values := table.columns[name])
        if not effects or not known.any():
            continue
        if not table.has_any(name, np.array(scenario.modelled_years)):
            yield Notice(
                "warning",
                "{file}: '{name}' is not used. It has no value in the fitted years, against which "
                "later ones are set. Add those years.",
                file=table.name,
                name=name,
            )
            continue
        if (end := int(table.years[known][-1])) > last + min(each.lead for each in effects):
            yield Notice(
                "note",
                "A projection uses the known values of {name}, to {end}.",
                name=name,
                end=end,
            )
        usual = values[known & ~wild_values(values)]
        mean, sd = float(usual.mean()), float(usual.std())
        # An effect on a date is in days, so its size says nothing of the covariate's scale.
        on_rates = (y for n, y in scenario.fit_as_made.yearly.items() if not n.startswith(BREAK_UP))
        priors = [each.covariates[name] for each in on_rates if name in each.covariates]
        size = max((math.hypot(each.median, each.sd) for each in priors), default=0.0)
        off_centre = abs(mean) > 2 * sd and abs(mean) * size > 1
        if sd and size and (off_centre or not 0.02 < sd * size < 5):
            centre, scale = (
                next((v for n, v in by.items() if name_of(n) == name), neutral)
                for by, neutral in ((data.centre, 0.0), (data.scale, 1.0))
            )
            yield Notice(
                "warning",
                "{file}: '{name}' has a mean of {mean:.3g} and an SD of {sd:.3g}, far from the "
                "scale that the prior of its effect assumes. Set data.centre.{name} = {centre} and "
                "data.scale.{name} = {scale}, or change the prior.",
                file=table.name,
                name=name,
                mean=mean,
                sd=sd,
                centre=f"{centre + scale * mean:.4g}",
                scale=f"{scale * sd:.3g}",
            )


@gives_notices
def _surveys(scenario: Scenario) -> Iterator[Notice]:
    surveys, first = scenario.data.surveys, scenario.years.first
    if surveys is None:
        return
    if early := [str(year) for year in surveys.years if year < first]:
        yield Notice(
            "note",
            "Surveys before the first modelled year, {first}, are set aside: {early}.",
            first=first,
            early=", ".join(early),
        )
    placed = {region for regions in regions_by_herd(scenario).values() for region in regions}
    if strays := sorted(surveys.regions.keys() - placed):
        yield (
            Notice(
                "note",
                "The regional counts of {strays} match no herd, and are not drawn. "
                "data.survey_herds can name their herds.",
                strays=", ".join(strays),
            )
        )


@gives_notices
def _later_surveys(scenario: Scenario) -> Iterator[Notice]:
    """A user who gives a new survey here may think that it is added to those that ship."""
    surveys, own = scenario.data.surveys, scenario.data.later_surveys
    shipped = built_in_settings(scenario.based_on or scenario.name)[1].get("data.later_surveys")
    if surveys and own and shipped and own.name != shipped:
        with (resources.files("seal_des.data") / shipped).open(encoding="utf-8") as file:
            lost = np.setdiff1d(pd.read_csv(file)["year"], surveys.years)
        if len(lost):
            yield Notice(
                "warning",
                "{own} takes the place of {shipped}, so there is no survey for {years}. To keep "
                "those, add them to your table.",
                own=own.name,
                shipped=shipped,
                years=[str(year) for year in lost],
            )


@gives_notices
def _future_in_the_past(scenario: Scenario) -> Iterator[Notice]:
    since, last = scenario.projection.since, scenario.modelled_years[-1]
    keys = [key for key in dotted(scenario.projection.set) if within(key, ["future"])]
    if since and since < last and (late := [k for k in keys if k != "future.known_landings"]):
        yield Notice(
            "note", "{keys}: no effect before the history ends, in {last}.", keys=late, last=last
        )


@gives_notices
def _removals(scenario: Scenario) -> Iterator[Notice]:
    removals, last = scenario.data.removals, scenario.modelled_years[-1]
    if removals is None or scenario.holds_harvest_rates:
        return
    if removals.years[-1] >= last:
        yield Notice(
            "note",
            "The removals go on to {last}, but years.last ends the run in {end}.",
            last=removals.years[-1],
            end=last,
        )
    recorded = {f.source or name for name, f in scenario.fleets.items() if f.hunt == "record"}
    if removals.landings and (idle := sorted(recorded - removals.landings.keys())):
        yield Notice(
            "note",
            "{name} has no landings for {idle}, so none are taken.",
            name=removals.name,
            idle=", ".join(idle),
        )
    if removals.killed is not None and not removals.aged:
        yield Notice(
            "note",
            "{name} is taken as all seals killed, with those struck and lost included.",
            name=removals.name,
        )
    oldest = 0 if removals.killed is None else removals.killed.shape[1] - 1
    if removals.plus_group and oldest < scenario.population.top_age:
        yield (
            Notice(
                "note",
                "Removals aged {oldest}+ are spread over the older ages, falling at the rate "
                "population.decline.",
                oldest=oldest,
            )
        )


@gives_notices
def _pregnancy(scenario: Scenario) -> Iterator[Notice]:
    rates, years = scenario.data.pregnancy, scenario.modelled_years
    if rates is None or scenario.pregnancy.rates or scenario.pregnancy.curve:
        return
    if (maturity := scenario.data.maturity) and (fecundity := scenario.data.fecundity):
        yield (
            Notice(
                "note",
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
                Notice(
                    "note",
                    "From the last year of removals on, fecundity is {mean:.3f}, the mean of its "
                    "table.",
                    mean=fecundity.mean.mean(),
                )
            )
        return
    if rates.years[0] > years[0]:
        yield Notice(
            "note",
            "Pregnancy samples begin in {first}, whose rates stand for earlier years.",
            first=rates.years[0],
        )
    if years[-1] - rates.years[-1] > 2 * LONG_AFTER:
        yield Notice(
            "note",
            "Pregnancy rates end in {last}, and are held from then to {end}.",
            last=rates.years[-1],
            end=years[-1],
        )


gives_notices(ice_notices.of_losses)
gives_notices(ice_notices.of_dates)
gives_notices(ice_notices.of_changes)


@gives_notices
def _additions(scenario: Scenario) -> Iterator[Notice]:
    present = {
        type(addition).__name__ for addition in scenario.additions + scenario.later_additions
    }
    if absent := [name for name in scenario.added_in_python if name not in present]:
        yield (
            Notice(
                "note",
                "This scenario was saved with {absent} added in Python, and now runs without. Use "
                "Scenario.add, or project's add, to repeat that run.",
                absent=", ".join(absent),
            )
        )


@gives_notices
def _thousands(scenario: Scenario) -> Iterator[Notice]:
    """Counts that are small, and either have fractions or are dwarfed by the other table's."""
    removals, surveys = scenario.data.removals, scenario.data.surveys
    taken = removals.totals if removals else np.zeros(1)
    born = surveys.estimate if surveys else np.zeros(1)
    for table, counts, other in ((removals, taken, born), (surveys, born, taken)):
        if table and 0 < counts.max() < _FEW:
            fractional = np.mean(counts[counts > 0] % 1 > 1e-6) > 0.5
            if other.max() > 200 * counts.max() or (fractional and other.max() < _FEW):
                yield (
                    Notice(
                        "warning",
                        "{name} looks as if it is in thousands: its largest year has only "
                        "{most:,.6g} seals. If so, multiply its counts by 1,000.",
                        name=table.name,
                        most=counts.max(),
                    )
                )


@gives_notices
def _regions(scenario: Scenario) -> Iterator[Notice]:
    removals = scenario.data.removals
    if removals and (strays := removals.regions_outside(scenario.regions)):
        first = strays[0]
        yield (
            Notice(
                "warning",
                "{name}: The columns for {strays} were added up as regions, but the scenario has "
                "no such regions. If they are landings by source, put the source first in each "
                "header, as in '{first}_pups'.",
                name=removals.name,
                strays=", ".join(strays),
                first=first,
            )
        )
