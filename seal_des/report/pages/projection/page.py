"""The report of a projection."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from seal_des.engines.result import Result
from seal_des.language import _, chance, listed, number, plain, seals
from seal_des.management.projection import Projection
from seal_des.report.assumptions import assumptions, future_assumptions
from seal_des.report.cautions import FOR_AN_INTERVAL, MUCH_SHORTFALL, lapsed_periods, with_bands
from seal_des.report.content import Chart, Report, Section, describe
from seal_des.report.pages.advice.plans import how_taken, quotas
from seal_des.report.pages.advice.warnings import no_ceiling
from seal_des.report.pages.history import page as history
from seal_des.report.pages.history.figures import age_structure
from seal_des.report.pages.integrated import ice
from seal_des.report.pages.projection import figures
from seal_des.report.pages.studies.cautions import override_warnings
from seal_des.scenario.changes import from_year, shown
from seal_des.scenario.document import dotted
from seal_des.studies.changes import overrides


@describe.register
def _report(projection: Projection) -> Report:
    scenario = projection.scenario
    return Report(
        title=_("A projection to {last}: {name}", last=projection.years[-1], name=scenario.name),
        scenario=scenario,
        command="project",
        findings=[
            " ".join(_outlook(projection)),
            " ".join([plan_in_words(projection), *_changes(projection)]),
            " ".join(_deaths(projection)),
        ],
        details=[
            history.method(projection.history),
            *ice.finding(projection.history),
            *history.shortfall(projection),
        ],
        warnings=warnings(projection),
        sections=sections(projection),
        tables=tables_of(projection),
    )


def tables_of(projection: Projection) -> dict[str, pd.DataFrame]:
    return history.tables_of(projection) | {"catches": projection.catches}


def warnings(projection: Projection) -> list[str]:
    future, first = projection.future, projection.first_year
    ahead = projection.trajectory.query("quantity == 'total' and year >= @first")
    changes, years = (
        dotted(from_year(first, projection.changes)),
        range(first, projection.years.stop),
    )
    missed = projection.record.within(first - 1).shortfall
    unsolved = projection.quotas.plan.then == "sustainable_yield" and not projection.quotas.later
    return [
        *history.warnings(projection.history),
        *no_ceiling(future, ahead),
        *lapsed_periods(future),
        *override_warnings(overrides(future, changes, years)),
        *([history.shortfall_in_words(missed)] if missed.share >= MUCH_SHORTFALL else []),
        *([_("There is no sustainable yield, so no catch follows the plan's own.")] * unsolved),
    ]


def sections(projection: Projection) -> list[Section]:
    years = _years_of_deaths(projection)
    deaths = projection.deaths_by_region[projection.deaths_by_region["year"].isin(years)]
    ahead = projection.settings_in(projection.first_year)
    captions = {
        "abundance": with_bands(
            _("The total and the pups born. The dotted line marks the end of the history."),
            projection.scenario,
        ),
        "herds": with_bands(_("Each herd's seals and pups."), projection.scenario),
        "removals": _("Seals killed each year, by fleet."),
        "ages": _(
            "Seals by age and year, where each diagonal is one cohort growing older, and the last "
            "year's ages by sex. Age 0 is pups born."
        ),
        "deaths": _(
            "Deaths in {first}-{last}, by where they take place.", first=years[0], last=years[-1]
        ),
    }

    def chart(name: str, draw: Callable[..., Figure], *arguments: object) -> list[Chart]:
        return [Chart(name, captions[name], partial(draw, *(arguments or [projection])))]

    return [
        Section(_("Numbers"), charts=chart("abundance", figures.abundance)),
        Section(_("Herds"), charts=chart("herds", figures.herds)),
        Section(_("Age structure"), charts=chart("ages", age_structure)),
        *(
            [Section(_("Removals by fleet"), charts=chart("removals", figures.removals))]
            * bool(projection.record["removals"].any())
        ),
        *(
            [
                Section(
                    _("Deaths by region"),
                    no_regions(projection),
                    chart("deaths", figures.deaths, deaths, years),
                )
            ]
            * bool(len(deaths))
        ),
        *([future_assumptions(ahead, "project")] if ahead.future.fleets else []),
        assumptions(projection.future),
    ]


def no_regions(result: Result) -> list[str]:
    if result.scenario.seasonal:
        return []
    return [_("This model moves no seals, so each death is counted in its herd's home region.")]


def plan_in_words(projection: Projection) -> str:
    use, first = projection.quotas, projection.quotas.first_year
    if projection.scenario.projection.plan is None:
        if not projection.future.future.fleets:
            return _("There is no managed hunt.")
        return _(
            "The managed hunt goes on at its latest landings, {catch} a year.",
            catch=number(use.later),
        )
    text = _("The plan allows {allowed}.", allowed=quotas(use.plan, first) + how_taken(use.plan))
    if use.plan.open_ended or use.plan.rule:
        return text
    return " ".join([text, _("After that it allows {catch} a year.", catch=seals(use.later))])


def assignments(changes: Mapping[str, Any]) -> str:
    """A table is given by its name, and not by its rows."""
    named = {key.removesuffix(".origin"): value for key, value in changes.items()}
    rows = [f"{key}.rows" for key in named]
    return "; ".join(f"{key} = {shown(value)}" for key, value in named.items() if key not in rows)


def _changes(projection: Projection) -> Iterator[str]:
    first = projection.first_year
    if changes := projection.changes:
        yield _("Changed from {first}: {changes}.", first=first, changes=assignments(changes))
    if added := [type(one).__name__ for one in projection.scenario.later_additions]:
        yield _("Added from {first}: {names}.", first=first, names=listed(added))


def _outlook(projection: Projection) -> Iterator[str]:
    rows = projection.trajectory.query("quantity == 'total'").set_index("year")
    now, last = max(projection.first_year - 1, projection.years[0]), projection.years[-1]
    values = {"now": now, "present": seals(rows["mean"][now]), "last": last}
    values |= {"total": seals(rows["mean"][last])}
    if projection.scenario.replicate_count < FOR_AN_INTERVAL:
        yield _(
            "The model takes the population from {present} seals in {now} to {total} in {last}.",
            **values,
        )
        if not projection.scenario.deterministic:
            yield _("There are too few replicates for an interval.")
        return
    yield _(
        "The model takes the population from {present} seals in {now} to {total} in {last} (95% "
        "interval {low} to {high}).",
        low=seals(rows["q025"][last]),
        high=seals(rows["q975"][last]),
        **values,
    )
    totals = projection.replicates("total")
    fewer = float(np.mean(totals.loc[last].to_numpy() < totals.loc[now].to_numpy()))
    yield _(
        "The chance that there are then fewer seals than in {now} is {fewer}.",
        now=now,
        fewer=chance(fewer),
    )


def _years_of_deaths(projection: Projection) -> range:
    """The projected years whose deaths are known, or else the last of the history."""
    last = projection.years[-1]
    return range(min(projection.first_year, last - 1), last)


def _deaths(projection: Projection) -> Iterator[str]:
    years = _years_of_deaths(projection)
    record = projection.record.within(years.start, years.stop)
    managed, killed, drowned = (
        record[name].mean() for name in ("managed_landed", "removals", "ice")
    )
    yield _(
        "In the mean year of {first}-{last} the managed hunt lands {managed} seals. People kill "
        "{killed} in all, with other hunts, bycatch and seals struck and lost. The ice kills {ice} "
        "pups.",
        first=years[0],
        last=years[-1],
        managed=seals(managed),
        killed=seals(killed),
        ice=seals(drowned),
    )
    for cause in record.parts("own_deaths"):
        dead = seals(record["own_deaths", cause].sum(axis=0).mean())
        yield _("Over those years, {dead} seals die of '{cause}'.", dead=dead, cause=plain(cause))
