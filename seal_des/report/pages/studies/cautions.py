"""What a reader must be told about the runs of a timing study or a sweep."""

from collections.abc import Iterable, Sequence

from seal_des.assessment.kinds import kind_of
from seal_des.language import N_, _, listed, number, percent, plain, seals
from seal_des.report.cautions import (
    FOR_AN_INTERVAL,
    MUCH_SHORTFALL,
    causes_of_shortfall,
    fit_warnings,
)
from seal_des.report.words import labelled
from seal_des.scenario.model import Scenario
from seal_des.studies.changes import Override
from seal_des.studies.pairing import RunSummary, Treatment

HELD_OR_REFITTED = (
    N_(
        "Held means that each run keeps the parameters that were fitted to its baseline. It shows "
        "what the change itself does to the seals, compounded year after year, and such a run "
        "need no longer match the pup surveys."
    ),
    N_(
        "Refitted means that the parameters are fitted again under the change. The model must "
        "still match "
        "the same data, so the fitted values absorb much of it. It shows how far an assessment "
        "would be out if it had that assumption wrong."
    ),
)
_MOST_NAMED = 3

Run = tuple[str, Treatment, RunSummary]
"""A run's name in a sentence, the treatment of its parameters, and its answer."""


def run_warnings(runs: Sequence[Run]) -> list[str]:
    """Poor fits among the runs that were fitted, and large shortfalls among them all."""
    poor = [
        (name, told)
        for name, treatment, answer in runs
        if treatment == "refitted"
        and (told := fit_warnings(answer.scenario, answer.at_means, answer.fit))
    ]
    warnings = [labelled(name, text) for name, told in poor[:_MOST_NAMED] for text in told]
    if others := [name for name, _unused in poor[_MOST_NAMED:]]:
        warnings.append(
            _("The fit is also poor, or did not converge, for {others}.", others=some_of(others))
        )
    short = [run for run in runs if run[2].shortfall_share >= MUCH_SHORTFALL]
    if short:
        short.sort(key=lambda run: -run[2].shortfall_share)
        named = [
            _(
                "{shortfall_share} for {name} ({how})",
                shortfall_share=percent(a.shortfall_share),
                name=name,
                how=plain(how),
            )
            for name, how, a in short
        ]
        warnings.append(
            _(
                "Part of the catch could not be taken. This shortfall, as a share of the removals, "
                "is {named}. {causes}",
                named=some_of(named),
                causes=causes_of_shortfall(answer.shortfall for *_unused, answer in short),
            )
        )
    return warnings


def small_shortfall(runs: Sequence[Run]) -> list[str]:
    """A finding, if some catch fell short but too little for a warning."""
    most = max(answer.shortfall_share for _unused, _unused, answer in runs)
    if not 1e-9 < most < MUCH_SHORTFALL:
        return []
    return [
        _(
            "The largest shortfall of catch in any run is {most} of the removals.",
            most=percent(most),
        )
    ]


def override_warnings(overrides: Iterable[Override]) -> list[str]:
    return [
        _(
            "The change to {key} does not reach {years}, where the period {period} has its own "
            "value. To change that, use periods.{period}.set.{key}.",
            key=one.key,
            years=_years(one.years),
            period=one.period,
        )
        for one in dict.fromkeys(overrides)
    ]


def nothing_fitted(scenario: Scenario) -> list[str]:
    return [_(why)] if (why := kind_of(scenario).without_refit) else []


def draws(scenario: Scenario) -> str:
    count = number(scenario.replicates)
    if scenario.deterministic:
        return _("Runs are compared with every input at its mean.")
    if scenario.replicates < FOR_AN_INTERVAL:
        return _(
            "Runs are compared on the same draws for {count} replicates (too few for the "
            "intervals to be trusted).",
            count=count,
        )
    return _("Runs are compared on the same draws for {count} replicates.", count=count)


def fits_surveys(answer: RunSummary) -> bool:
    return not kind_of(answer.scenario).goodness(answer.at_means).poor


def signed(count: float) -> str:
    return "0" if abs(count) < 0.5 else f"{'+' if count > 0 else '-'}{seals(abs(count))}"


def some_of(names: Sequence[str]) -> str:
    rest = len(names) - _MOST_NAMED
    return "; ".join(
        [*names[:_MOST_NAMED], *([_("and {rest} more", rest=number(rest))] if rest > 0 else [])]
    )


def _years(years: Sequence[int]) -> str:
    consecutive = len(years) > 2 and years[-1] - years[0] == len(years) - 1
    return f"{years[0]}-{years[-1]}" if consecutive else listed(years)
