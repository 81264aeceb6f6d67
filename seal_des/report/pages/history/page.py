"""The report of a fitted history."""

import pandas as pd

from seal_des.engines.record import Shortfall
from seal_des.engines.result import Result
from seal_des.inputs.tables.pregnancy import PregnancyRates
from seal_des.language import _, ngettext, number, percent, seals
from seal_des.report.assumptions import assumptions
from seal_des.report.cautions import (
    FOR_AN_INTERVAL,
    MUCH_SHORTFALL,
    causes_of_shortfall,
    fit_warnings,
)
from seal_des.report.content import Report, describe
from seal_des.report.pages.history import sections as parts
from seal_des.report.pages.integrated import sections as integrated
from seal_des.report.words import labelled, model_name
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
    if scenario.integrated:
        tables["estimates"] = result.estimates
        if scenario.saved_fit and len(scenario.saved_fit.comparison):
            tables["observations"] = scenario.saved_fit.comparison
    return tables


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
    if scenario.integrated:
        sections[1:1] = [*integrated.beside_others(result), integrated.deaths(result)]
        more = (integrated.responses, integrated.data_sets, integrated.parameters)
        sections += [part(result) for part in more]
    elif len(result.residuals):
        sections.append(parts.fit(result))
    sections.append(assumptions(scenario))
    return Report(
        title=labelled(
            f"{_species(scenario)}, {result.years[0]}-{result.years[-1]}", scenario.name
        ),
        scenario=scenario,
        findings=[
            finding(result),
            _course(result),
            *_extinction(result),
            *(integrated.surprises(result) if scenario.integrated else []),
        ],
        details=[method(result), *shortfall(result)],
        warnings=warnings(result),
        sections=sections,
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
    if result.scenario.integrated:
        return integrated.method(result)
    scenario, table = result.scenario, result.parameters
    rate, model = number(table["mortality"].mean(), 4), model_name(scenario)
    held = scenario.fit.method == "held"
    if held or scenario.held[1] is not None:
        text = [_("Natural mortality of seals aged 1+ is {rate} a year (held).", rate=rate)]
    elif len(table) > 1:
        sd = table["mortality"].std()
        text = [
            _(
                "Natural mortality of seals aged 1+ is {rate} a year (SD {sd}).",
                rate=rate,
                sd=number(sd, 4),
            )
        ]
    else:
        text = [_("Natural mortality of seals aged 1+ is {rate} a year.", rate=rate)]
    if scenario.deterministic:
        text.append(_("This is {model} with every input at its mean.", model=model))
    else:
        text.append(
            ngettext(
                "This is {model} with {count} replicate.",
                "This is {model} with {count} replicates.",
                len(table),
                model=model,
                count=number(len(table)),
            )
        )
    if held:
        text.append(_("The parameters are held from an earlier fit."))
    if None in scenario.held:
        squares = number(result.at_means.objective[0], 2)
        if held or not table["converged"].all():
            text.append(_("Weighted sum of squares {squares}.", squares=squares))
        else:
            text.append(
                ngettext(
                    "Weighted sum of squares {squares}; converged.",
                    "Weighted sum of squares {squares}; all converged.",
                    len(table),
                    squares=squares,
                )
            )
    return " ".join(text)


def shortfall(result: Result) -> list[str]:
    """A small shortfall is a finding. A large one is a warning."""
    whole_seals = result.replicates("shortfall").sum().mean() >= 0.5
    return (
        [shortfall_in_words(result.record.shortfall)]
        if whole_seals and result.shortfall_share < MUCH_SHORTFALL
        else []
    )


def warnings(result: Result) -> list[str]:
    told = fit_warnings(result.scenario, result.at_means, result.fit)
    if result.scenario.integrated:
        told += integrated.prior_warnings(result)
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
