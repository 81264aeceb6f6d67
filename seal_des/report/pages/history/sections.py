"""The sections of a fitted history's report."""

from functools import partial, singledispatch

from seal_des.assessment.kinds import FitKind, kind_of
from seal_des.engines.result import Result
from seal_des.inputs.tables.pregnancy import PregnancyRates
from seal_des.language import _, day, listed, ngettext, number, plain, seals
from seal_des.report.cautions import (
    goodness_of_fit,
    residual_table,
    with_bands,
)
from seal_des.report.content import Chart, Section
from seal_des.report.pages.history import figures
from seal_des.report.pages.history.cohorts import weak_cohorts
from seal_des.report.pages.history.pregnancy_figure import smoothed
from seal_des.report.pages.history.timeline import timeline
from seal_des.report.reading import smoothing
from seal_des.report.words import labelled, model_name
from seal_des.scenario.regional_counts import regions_by_herd
from seal_des.scenario.settings.parameters import ONLY_SEASONAL


def abundance(result: Result) -> Section:
    text = [
        _(
            "A total counts the seals aged one or more (1+) as the year opens, and that spring's "
            "pups."
        )
    ]
    if len(result.scenario.given) < 2:
        text.append(
            _(
                "Pups can be counted on the ice, and older seals cannot. The model works out how "
                "many there must have been to bear the pups counted, and to withstand the "
                "removals."
            )
        )
    caption = with_bands(_("The total and the pups born."), result.scenario)
    if len(result.residuals):
        caption += " " + _("Each survey has its 95% interval.")
    return Section(
        _("Numbers"),
        [" ".join(text)],
        [Chart("abundance", caption, partial(figures.abundance, result))],
    )


def herds(result: Result) -> Section:
    last = result.herds.query("quantity == 'total'").groupby("herd")["mean"].last()
    sizes = listed(f"{plain(herd)} {seals(size)}" for herd, size in last.items())
    text = [_("In {last}: {sizes}.", last=result.years[-1], sizes=sizes)]
    fitted_by_region = result.scenario.seasonal and any(
        name.startswith(ONLY_SEASONAL) for name in result.scenario.estimated
    )
    if fitted_by_region:
        text.append(
            _(
                "Surveys count pups where they were born, so they cannot tell a small herd from "
                "one whose females whelp elsewhere. The split between herds rests on its prior."
            )
        )
    elif result.scenario.seasonal:
        text.append(
            _(
                "The split is not fitted: it is assumed at the start, and then follows the ice "
                "and the hunts."
            )
        )
    else:
        text.append(_("The split is not fitted: it is assumed at the start, and kept."))
    caption = with_bands(_("Each herd's seals and pups."), result.scenario)
    charts = [Chart("herds", caption, partial(figures.herds, result))]
    if regions := regions_by_herd(result.scenario):
        sums = "; ".join(
            labelled(plain(herd), " + ".join(names)) for herd, names in regions.items()
        )
        caption = _(
            "The pups born in each region beside its counts ({sums}), with 95% intervals.",
            sums=sums,
        )
        if not fitted_by_region:
            caption += " " + _(
                "These counts are not fitted, so they are a test of the assumed split."
            )
        charts.append(Chart("regions", caption, partial(figures.regional_counts, result)))
    return Section(_("Herds"), [" ".join(text if len(last) > 1 else text[:1])], charts)


def pregnancy(rates: PregnancyRates) -> Section:
    text = _(
        "Samples are small and some years have none, so each age's rate is a weighted mean of the "
        "samples in the years around it."
    )
    caption = _("Smoothed rates with 95% intervals. Each dot is a sample, larger for more females.")
    return Section(
        _("Pregnancy rates"),
        [f"{text} {smoothing(rates)}"],
        [Chart("pregnancy", caption, partial(smoothed, rates))],
    )


def ages(result: Result) -> Section:
    caption = _(
        "Seals by age and year, where each diagonal is one cohort growing older, and the last "
        "year's ages by sex. Age 0 is pups born."
    )
    chart = Chart("ages", caption, partial(figures.age_structure, result))
    return Section(_("Age structure"), weak_cohorts(result), [chart])


def removals(result: Result) -> Section:
    landed, killed = (result.replicates(name).sum().mean() for name in ("landed", "removals"))
    first, last = result.years[0], result.years[-2]
    text = _(
        "From {first} to {last} people killed {killed} seals.",
        first=first,
        last=last,
        killed=seals(killed),
    )
    if landed < 0.999 * killed:
        text = _(
            "From {first} to {last} people killed {killed} seals, of which {landed} were landed "
            "and reported. The rest were struck and lost (killed but not recovered), went "
            "unreported, or drowned in fishing gear as bycatch.",
            first=first,
            last=last,
            killed=seals(killed),
            landed=seals(landed),
        )
    chart = Chart(
        "removals", _("Seals killed each year, by fleet."), partial(figures.removals, result)
    )
    return Section(_("Removals by fleet"), [text], [chart])


def seal_year(result: Result) -> Section:
    """The calendar of the year in which most fleets were at work, the latest of any such."""
    scenario, ledger = result.scenario, result.ledger
    at_work = ledger[ledger["fleet"] != ""].groupby("year")["fleet"].agg(frozenset).to_dict()
    year = max(result.years[:-1], key=lambda year: (len(at_work.get(year, ())), year))
    idle = frozenset(scenario.fleets) - at_work.get(year, frozenset())
    caption = _("The seal year of {year}.", year=year)
    text = _(
        "The seal year begins on {start}. Natural deaths go on throughout it.",
        start=day(scenario.season.start),
    )
    chart = Chart("year", caption, partial(timeline, scenario.in_year(year), idle))
    return Section(_("The seal year"), [text], [chart])


def fit(result: Result) -> Section:
    text = [
        goodness_of_fit(kind_of(result.scenario).goodness(result.at_means)),
        _(
            "That is with every input at its mean. A replicate is a fresh fit to its own draw of "
            "the surveys and pregnancy rates. For profiles, a retrospective and forecast errors, "
            "run: seal-des diagnose scenario.toml"
        ),
    ]
    caption = _(
        "Left: most surveys should lie in the shaded band, with no run on one side. Right: one "
        "point for each replicate. A larger start with a higher mortality fits nearly as well."
    )
    chart = Chart("fit", caption, partial(figures.residuals, result))
    return Section(_("The fit"), text, [chart], [residual_table(result.residuals)])


@singledispatch
def of_fit(kind: FitKind, result: Result) -> tuple[list[Section], list[Section]]:
    """The sections on the fit: those that follow the numbers, and those that come last."""
    return [], [fit(result)] if len(result.residuals) else []


@singledispatch
def method(kind: FitKind, result: Result) -> str:
    """A few sentences on the model and its fit. A kind of fit may register its own."""
    scenario, table = result.scenario, result.parameters
    rate, model = number(table["mortality"].mean(), 4), model_name(scenario)
    held = not kind.can_refit
    if held or "mortality" in scenario.given:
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
    if kind.fitted_to_surveys:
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
