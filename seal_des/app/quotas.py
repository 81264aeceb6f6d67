"""What the two views of harvests share: rules, levels, verdicts and catches of a fitting size."""

from statistics import fmean

from shiny import ui

from seal_des import Scenario
from seal_des.app import parts
from seal_des.app.charts import round_step
from seal_des.app.words import _
from seal_des.language import N_, chance, percentage, seals

LEVELS = ("n70", "n50", "n30")
NO_HUNT = "#777777"

_VERDICTS = {
    "meets": N_("Meets the objective of {wanted}."),
    "misses": N_("Misses the objective of {wanted}."),
    "too_close": N_("Too few futures to tell if it meets {wanted}."),
}
_SIZES = {
    "nmax": N_("70%, 50% and 30% of the largest population, {size}."),
    "k": N_("70%, 50% and 30% of the carrying capacity, {size}: the size if people killed none."),
}
_RULES = {
    "constant": (N_("Fixed quota"), N_("A fixed quota stays the same, whatever the seals do.")),
    "trend": (
        N_("A share of the pups"),
        N_("The quota is a share of the pups counted, and is cut further if the counts fall."),
    ),
    "tiers": (
        N_("Precautionary tiers"),
        N_("The tiers take the most that keeps the seals above N70, and cut the quota under it."),
    ),
    "rebuilding": (
        N_("Rebuilding"),
        N_("Rebuilding takes only what lets the seals return to N70 by a set year."),
    ),
    "replacement": (
        N_("Replacement yield"),
        N_("Replacement yield takes what keeps the seals level, however few they are."),
    ),
    "pbr": (
        N_("Potential Biological Removal"),
        N_("Potential Biological Removal takes a fixed share of a low estimate of the seals."),
    ),
}


def rule_names() -> dict[str, str]:
    return {kind: _(name) for kind, (name, _how) in _RULES.items()}


def how_it_works(kind: str) -> str:
    return _(_RULES[kind][1])


def chance_card(
    name: str,
    title: str,
    share: float,
    verdict: str,
    wanted: float,
    *,
    year: int,
    landed: float,
    colour: str,
    every_year: bool = False,
) -> ui.Tag:
    """The chance of being above N70, as the reports give it, and what is landed for it."""
    meaning = (
        _("chance of being above N70, in the worst year to {year}.", year=year)
        if every_year
        else _("chance of being above N70 in {year}.", year=year)
    )
    return parts.card(
        name,
        title,
        chance(share),
        meaning,
        ui.strong(_(_VERDICTS[verdict], wanted=percentage(wanted))),
        _("Lands {catch} a year.", catch=seals(landed)) if landed else "",
        colour=colour,
    )


def levels_explained(reference: str, size: float) -> dict[str, str]:
    meaning = _(_SIZES[reference], size=seals(size)), _("N70 is the precautionary level.")
    return {"N70, N50, N30": " ".join(meaning)}


def catches_to(most: float) -> range:
    """Some tens of round steps from no catch."""
    step = int(round_step(most, 60))
    return range(0, int(most) + step, step)


def usual_quotas(scenario: Scenario) -> tuple[float, float]:
    """The least and the most of the scenario's level plans, or else shares of its pups."""
    plans = scenario.advice.plans.values()
    level = {plan.catches[0] for plan in plans if len(set(plan.catches)) == 1} - {0}
    if len(level) > 1:
        return min(level), max(level)
    least = max(level, default=0) or round_step(_pups(scenario), 20)
    return least, 2 * least


def quotas(scenario: Scenario) -> range:
    return catches_to(max(1.7 * usual_quotas(scenario)[1], 0.6 * _pups(scenario)))


def other_catches(scenario: Scenario) -> dict[str, float]:
    """The mean catch of each fleet outside the plans, largest first."""
    means = {name: fmean(other.landings) for name, other in scenario.future.others.items()}
    return dict(sorted(means.items(), key=lambda item: -item[1]))


def _pups(scenario: Scenario) -> float:
    """About how many are born in a year, as far as can be told without a fit."""
    if scenario.surveys and len(scenario.surveys.years):
        return float(scenario.surveys.estimate[-1])
    return (scenario.held[0] or 1e6) / 4
