"""The report of pup production estimated from tags."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from seal_des.assessment.tagging.mark_recapture import GREENLAND_SEA, TagEstimates
from seal_des.language import (
    N_,
    _,
    listed,
    number,
    percent,
    percentage,
    seals,
)
from seal_des.report.content import Chart, Report, Section, describe
from seal_des.report.pages.tags import figures
from seal_des.scenario.settings.tagging import TaggingSettings

FEW_RECAPTURES = 10
"""With fewer, Chapman's estimate may be biased, and its interval is not to be trusted."""

_HEADINGS = {
    "tagged": N_("Tagged"),
    "examined": N_("Examined"),
    "recaptured": N_("Recaptured"),
    "pup_catch": N_("Pup catch"),
    "estimate": N_("Pups born"),
    "lower": N_("Lower 95%"),
    "upper": N_("Upper 95%"),
}


@describe.register
def _report(result: TagEstimates) -> Report:
    tables = {"estimates": result.estimates, "tag_loss": result.loss_bias()}
    sections = [_estimates(result), _tag_loss(result)]
    if len(result.published):
        tables["published"] = result.published
    if result.recoveries.year is not None:
        tables |= {"series": result.series, "trends": result.trends}
        sections.insert(1, _series(result))
    findings = [_finding(result)]
    if result.recoveries.name == GREENLAND_SEA:
        findings.append(
            _(
                "These are harp seal pups of the Greenland Sea, tagged by Øien and Øritsland "
                "(1992). That is a different population from the Northwest Atlantic one, so these "
                "estimates say nothing of the Gulf or the Front."
            ),
        )
    first, last = result.recoveries.cohort.min(), result.recoveries.cohort.max()
    return Report(
        title=_("Pup production from tags"),
        scenario=result.scenario,
        command="tags",
        description=_("Mark-recapture estimates from {file}", file=result.recoveries.name),
        findings=findings,
        details=[method(result.scenario.tagging), *_against_published(result)],
        warnings=list(_warnings(result)),
        data_years=_("The data are of the cohorts born in {first}-{last}.", first=first, last=last),
        sections=sections,
        tables=tables,
    )


def method(settings: TaggingSettings) -> str:
    if settings.assumed_seen == 1:
        text = [
            _(
                "The estimates are Chapman's, plus the pup catch, with no correction for lost or "
                "unreported tags."
            )
        ]
    else:
        lost, unreported = settings.assumed_loss, 1 - settings.assumed_reporting
        text = [
            _(
                "The estimates are Chapman's, plus the pup catch, corrected for {lost} of tags "
                "being lost and {unreported} of recoveries going unreported.",
                lost=percent(lost),
                unreported=percent(unreported),
            )
        ]
    if settings.from_year > 1:
        text.append(
            _(
                "They rest on recaptures from year {from_year} after tagging on.",
                from_year=settings.from_year,
            )
        )
    return " ".join(text)


def shown(estimates: pd.DataFrame) -> pd.DataFrame:
    """Estimates, and the counts behind them, as a table for the page."""
    counts = {_(heading): estimates[name].map(number) for name, heading in _HEADINGS.items()}
    return pd.DataFrame({_("Cohort"): estimates["cohort"], **counts})


def _finding(result: TagEstimates) -> str:
    table = result.estimates.set_index("cohort")
    pups, last = table["estimate"], table.iloc[-1]
    latest = _(
        "In {year}, an estimated {estimate} pups were born (95% interval {lower} to {upper}).",
        year=table.index[-1],
        estimate=seals(last["estimate"]),
        lower=seals(last["lower"]),
        upper=seals(last["upper"]),
    )
    if len(table) == 1:
        return latest
    least_year, most_year = pups.idxmin(), pups.idxmax()
    spread = _(
        "The tags of {count} cohorts put pup production between {least} ({least_year}) and {most} "
        "({most_year}).",
        count=len(table),
        least=seals(pups.min()),
        least_year=least_year,
        most=seals(pups.max()),
        most_year=most_year,
    )
    return f"{spread} {latest}"


def _against_published(result: TagEstimates) -> Iterator[str]:
    table = result.published
    if len(table):
        yield (
            _(
                "With every year's recaptures and no correction, {agrees} of the {count} "
                "published estimates are reproduced to within 0.1%.",
                agrees=table["agrees"].sum(),
                count=len(table),
            )
        )
    for row in table[~table["agrees"]].to_dict("records"):
        text = _(
            "For {cohort}, the {recaptured} recaptures give {estimate} pups, and {published} was "
            "published.",
            cohort=row["cohort"],
            recaptured=number(row["recaptured"]),
            estimate=number(row["estimate"]),
            published=number(row["published"]),
        )
        if row["implied_recaptures"] != row["recaptured"]:
            text += " " + _(
                "A count of {implied_recaptures} would give {implied_estimate}.",
                implied_recaptures=number(row["implied_recaptures"]),
                implied_estimate=number(row["implied_estimate"]),
            )
        yield text


def _warnings(result: TagEstimates) -> Iterator[str]:
    table, recoveries = result.estimates, result.recoveries
    yield from recoveries.notices
    if len(few := table.loc[table["recaptured"] < FEW_RECAPTURES, "cohort"]):
        yield (
            _(
                "There are fewer than {few_recaptures} recaptures for {few}. So few may give a "
                "biased estimate, and an interval that is too narrow or goes below zero.",
                few_recaptures=FEW_RECAPTURES,
                few=listed(few),
            )
        )
    if result.left_out:
        yield (
            _(
                "There is no estimate for {left_out}: no tag was recovered {from_year} or more "
                "years after tagging.",
                left_out=listed(result.left_out),
                from_year=result.scenario.tagging.from_year,
            )
        )


def _estimates(result: TagEstimates) -> Section:
    text = [
        _(
            "Pups are tagged on the ice. In later years, the share of their cohort's catch that "
            "bears a tag shows what share of the pups was tagged, and so how many there were. The "
            "pups caught in their first season are added back."
        ),
        _(
            "This assumes that tagged and untagged seals mix, and die alike. The intervals hold "
            "only sampling error. If some pups stay away for their first years and were not "
            "tagged in proportion, the error can be far larger, in either direction: leaving out "
            "the early recaptures (--from-year) reduces it."
        ),
    ]
    draw = partial(
        figures.estimates, result.estimates, result.published, "published", _("Published")
    )
    chart = Chart("estimates", _("Each cohort's pup production, with its 95% interval."), draw)
    return Section(_("Estimates"), text, [chart], [shown(result.estimates)])


def _series(result: TagEstimates) -> Section:
    text = _(
        "If the assumptions hold, a cohort's estimate settles as recoveries accumulate. A steady "
        "rise or fall points to seals that return late, or to tags that go on being lost. "
        "Successive estimates share their data, so P overstates the evidence for a trend."
    )
    trends, unknown = result.trends, _("too few years")
    table = pd.DataFrame(
        {
            _("Cohort"): trends["cohort"],
            _("Change a year"): [
                percentage(t, 1, signed=True) if pd.notna(t) else unknown for t in trends["trend"]
            ],
            "P": [number(p, 2) if pd.notna(p) else unknown for p in trends["p"]],
        }
    )
    caption = _("Each cohort's estimate and 95% interval, from the recoveries up to each year.")
    chart = Chart("series", caption, partial(figures.series, result))
    return Section(_("As years accumulate"), [text], [chart], [table])


def _tag_loss(result: TagEstimates) -> Section:
    text = _(
        "A lost or unreported tag makes the pups seem more numerous than they were. The table "
        "shows by how much each uncorrected estimate is too high, if so many tags were lost. To "
        "correct the estimates, give --loss or --reporting."
    )
    if result.scenario.population.species == "harp":
        text += " " + _("Double tagging of harp seals has put the loss at about 5%.")
    biases = result.loss_bias().pivot(index="cohort", columns="loss", values="bias")
    table = biases.map(partial(percentage, signed=True)).rename(
        columns=lambda loss: _("{loss} lost", loss=percentage(loss))
    )
    return Section(_("Lost tags"), [text], tables=[table.reset_index(names=_("Cohort"))])
