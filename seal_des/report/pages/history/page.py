"""The report of a fitted history."""

import pandas as pd

from seal_des.assessment.kinds import kind_of
from seal_des.engines.record import Shortfall
from seal_des.engines.result import Result
from seal_des.inputs.tables.pregnancy import PregnancyRates
from seal_des.language import _, number, percent, seals, translated
from seal_des.report.assumptions import assumptions
from seal_des.report.cautions import (
    FOR_AN_INTERVAL,
    MUCH_SHORTFALL,
    causes_of_shortfall,
)
from seal_des.report.content import Report, describe
from seal_des.report.pages.history import sections as parts
from seal_des.report.pages.integrated import alternatives, ice
from seal_des.report.words import labelled
from seal_des.scenario.model import Scenario


def tables_of(result: Result) -> dict[str, pd.DataFrame]:
    """The CSV files of a run or a projection."""
    scenario = result.scenario
    tables = {
        "trajectory": result.trajectory,
        "parameters": result.parameters,
        "numbers_at_age": result.numbers_at_age,
        "ledger": result.ledger,
        "deaths_by_region": result.deaths_by_region,
        "herds": result.herds,
        "regions": result.regions,
        "residuals": result.residuals,
    }
    if result.record.parts("closing_day"):
        tables["closings"] = result.closings
    if result.record.parts("break_up"):
        tables["break_ups"] = result.break_ups
    if result.record.events is not None:
        tables["events"] = result.events
    if rates := _smoothed_rates(scenario):
        tables["pregnancy_rates"] = rates.rates()
    return tables | kind_of(scenario).tables(result)


def _smoothed_rates(scenario: Scenario) -> PregnancyRates | None:
    """The pregnancy rates, if the run uses ones that were smoothed from samples."""
    rates = (
        None if scenario.pregnancy.rates or scenario.pregnancy.curve else scenario.data.pregnancy
    )
    return rates if rates and rates.samples else None


@describe.register
def _report(result: Result) -> Report:
    scenario, rates = result.scenario, _smoothed_rates(result.scenario)
    sections = [
        parts.abundance(result),
        parts.herds(result),
        parts.ages(result),
        *([parts.removals(result)] if result.record["removals"].any() else []),
        *([parts.pregnancy(rates)] if rates else []),
        parts.seal_year(result),
    ]
    early, late = parts.of_fit(kind_of(scenario), result)
    return Report(
        title=labelled(
            f"{_species(scenario)}, {result.years[0]}-{result.years[-1]}", scenario.name
        ),
        scenario=scenario,
        findings=[
            finding(result),
            *alternatives.finding(result),
            _course(result),
            *_extinction(result),
        ],
        details=[method(result), *ice.finding(result), *shortfall(result)],
        warnings=warnings(result),
        sections=[sections[0], *early, *sections[1:], *late, assumptions(scenario)],
        tables=tables_of(result),
    )


def _species(scenario: Scenario) -> str:
    return {"harp": _("Harp seals"), "hooded": _("Hooded seals")}.get(
        scenario.population.species, _("Seals")
    )


def finding(result: Result) -> str:
    rows = result.trajectory.set_index(["quantity", "year"])
    totals, year, count = rows.loc["total"], result.years[-1], len(result.fit.parameters)
    last, pups = totals.iloc[-1], seals(rows.loc["pups"]["mean"].iloc[-1])
    total, low, high = (seals(last[column]) for column in ("mean", "q025", "q975"))
    if last["mean"] < 0.5:
        gone = totals["mean"].lt(0.5).idxmax()
        return _("In the model the population has died out by {year}.", year=gone)
    if not last["q975"] > last["q025"]:
        return _(
            "In {year} the model puts the population at {total} seals, with {pups} pups born.",
            year=year,
            total=total,
            pups=pups,
        )
    if count < FOR_AN_INTERVAL:
        return _(
            "In {year} the model puts the population at {total} seals ({low} to {high} in these "
            "{count} replicates, which are too few for an interval), with {pups} pups born.",
            year=year,
            total=total,
            low=low,
            high=high,
            count=count,
            pups=pups,
        )
    return _(
        "In {year} the model puts the population at {total} seals (95% interval {low} to {high}), "
        "with {pups} pups born.",
        year=year,
        total=total,
        low=low,
        high=high,
        pups=pups,
    )


def _course(result: Result) -> str:
    """Where the population began, and its lowest and highest points since."""
    totals = result.replicates("total").mean(axis=1)
    first, last = result.years[0], result.years[-1]
    text = [_("It began at {totals} in {first}.", totals=seals(totals[first]), first=first)]
    if (year := totals.idxmin()) == last:
        text.append(_("It is now at its lowest."))
    elif year != first:
        text.append(_("It was lowest in {year}, at {least}.", year=year, least=seals(totals.min())))
    if (year := totals.idxmax()) not in (first, last):
        text.append(_("It was highest in {year}, at {most}.", year=year, most=seals(totals.max())))
    return " ".join(text)


def method(result: Result) -> str:
    """A few sentences on the model and its fit."""
    return parts.method(kind_of(result.scenario), result)


def shortfall(result: Result) -> list[str]:
    """A small shortfall is a finding. A large one is a warning."""
    whole_seals = result.replicates("shortfall").sum().mean() >= 0.5
    return (
        [shortfall_in_words(result.record.shortfall)]
        if whole_seals and result.shortfall_share < MUCH_SHORTFALL
        else []
    )


def warnings(result: Result) -> list[str]:
    told = [translated(notice) for notice in kind_of(result.scenario).notices_on_history(result)]
    if result.shortfall_share >= MUCH_SHORTFALL:
        told.append(shortfall_in_words(result.record.shortfall))
    return told


def _extinction(result: Result) -> list[str]:
    gone = result.replicates("total").iloc[-1] < 0.5
    if gone.all() or not gone.any():
        return []
    return [
        _(
            "The population has died out in {gone} of {count} replicates.",
            gone=number(gone.sum()),
            count=number(len(gone)),
        )
    ]


def shortfall_in_words(missed: Shortfall) -> str:
    text = _(
        "A shortfall of {missed} seals ({shortfall_share} of the removals) could not be taken.",
        missed=seals(missed.seals),
        shortfall_share=percent(missed.share),
    )
    return f"{text} {causes_of_shortfall([missed])}"
