"""Settings for harvest advice."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Literal, get_args

import attrs

from seal_des.errors import InputError
from seal_des.language import Message
from seal_des.scenario.settings.biology import Abundance
from seal_des.scenario.settings.fields import Amount, Between, Factor, Share, Year, setting
from seal_des.scenario.settings.rules import RuleSettings
from seal_des.scenario.settings.when import (
    INTEGRATED,
    SEASONAL,
    Condition,
    Place,
    for_commands,
    only_if,
    when,
    when_given,
)

Span = Annotated[int, Between(1, 200)]
Chance = Annotated[float, Between(0.01, 1)]
Solver = Literal["sustainable_yield", "replacement_yield", "safe_catch", "pbr", "risk_curve"]
SOLVERS: tuple[Solver, ...] = get_args(Solver)


_TO_ADVISE = for_commands("advise")
_FOR_PLANS = for_commands("advise", "project")


def _solving(*solvers: Solver) -> Condition:
    """Read if one of these is asked for, by advice.solvers or by what follows a plan."""

    def asked(at: Place) -> bool:
        advice = at.settings.advice
        plans = filter(None, [*advice.plans.values(), at.settings.projection.plan])
        return not {*advice.solvers, *(plan.then for plan in plans)}.isdisjoint(solvers)

    return only_if(asked, "not_named", "advice.solvers")


def _uncertainty_in_words(at: Place) -> Message:
    if at.settings.integrated:
        return Message("Each draw of the fit carries on with all its own parameters.")
    return {
        "paired": Message("Each replicate carries on with its own fitted abundance and mortality."),
        "fresh_mortality": Message(
            "Each replicate carries on from its own age vector, with a fresh mortality."
        ),
        "lognormal": Message(
            "Initial abundance and mortality are drawn as lognormals about the central fit, "
            "correlated {correlation:number}.",
            correlation=at.table.lognormal.correlation,
        ),
    }[at.value]


@attrs.frozen(kw_only=True)
class Plan:
    """A harvest plan. It begins in the first year whose landings are not known."""

    catches: tuple[Amount, ...] = setting("The quota of each year in turn, in seals landed.", ())
    then: Literal["same", "sustainable_yield", "no_catch"] = setting(
        "What follows its catches: the last one again, the sustainable yield of the seals that "
        "are left, or no catch.",
        "same",
    )
    rule: RuleSettings | None = setting(
        "A rule that sets the quota once its catches, if any, are over. None if not given.", None
    )
    review: Span = setting(
        "The years from one use of its rule to the next.", 5, read=when_given(".rule")
    )
    pup_share: Share | None = setting(
        "The share of its catch that is pups. future.pup_share if not given.", None
    )
    fleets: Mapping[str, Factor] = setting(
        "The fleets that land it, with their weights. future.fleets if not given.", factory=dict
    )
    regions: Mapping[str, Factor] = setting(
        "Weights of the regions in its catch, on the seasonal calendar. Each fleet's own split if "
        "not given.",
        factory=dict,
        read=SEASONAL,
    )
    transfer: bool = setting(
        "Whether the part of the quota that one region cannot land goes to the others.",
        False,
        read=SEASONAL,
    )

    @property
    def open_ended(self) -> bool:
        """Whether one catch or one rule holds throughout, so that the plan has no last year."""
        constant = self.then == "same" and not self.rule and len(self.catches) == 1
        return constant or not self.catches


def plan_settings(plan: object) -> object:
    """A plan as a scenario takes it, from itself, a constant catch or a list of catches."""
    if isinstance(plan, Mapping | Plan):
        return plan
    return {
        "catches": list(plan)
        if isinstance(plan, Iterable) and not isinstance(plan, str)
        else [plan]
    }


@attrs.frozen(kw_only=True)
class Lognormals:
    """The two fitted parameters as correlated lognormals, whose means are the central fit."""

    correlation: Annotated[float, Between(-1, 1)] = setting("Of their logarithms (r).", 0.9)
    abundance_cv: Share | None = setting(
        "The CV of initial abundance. That of the fitted replicates if not given.", None
    )
    mortality_cv: Share | None = setting(
        "The CV of mortality. That of the fitted replicates if not given.", None
    )


@attrs.frozen(kw_only=True)
class Objective:
    """The management objective: a good chance of being above N70."""

    chance: Chance = setting("The least chance that will do.", 0.8)
    horizon: Span = setting("The years over which every plan and catch is judged.", 10)
    judged: Literal["every_year", "last_year"] = setting(
        "Whether it must be met in each of those years, or only by the last.", "every_year"
    )

    def judged_years(self, horizon: int, until: int | None = None) -> slice:
        """The years that count, from a plan's first as 0, to a horizon or on ``until`` later."""
        return slice(1 if self.judged == "every_year" else horizon, (until or horizon) + 1)


@attrs.frozen(kw_only=True)
class CapacitySettings:
    """Carrying capacity (K): the mean total in years 51 to 100 if people kill no seals."""

    recent_years: tuple[Year, Year] | None = setting(
        "The first and last of the past years whose conditions give the K that sets the levels. "
        "The last twenty modelled years if not given.",
        None,
    )
    earlier_years: tuple[Year, Year] | None = setting(
        "Those of a second K, shown for comparison. The thirty before them if not given.", None
    )


@attrs.frozen(kw_only=True)
class LimitSettings:
    """The table of the largest quotas that meet the objective. It comes with safe_catch."""

    wanted: bool | None = setting(
        "Whether to work it out. If not given, only after an integrated fit.", None
    )
    older_shares: tuple[Share, ...] = setting(
        "The shares of the catch that are seals aged 1+.", (0.05, 0.1, 0.5)
    )
    chances: tuple[Chance, ...] = setting("The chances of being above N70.", (0.5, 0.8, 0.95))
    years: Span = setting("One horizon, in years.", 15)
    generations: Annotated[float, Between(0.1, 5)] = setting("The other, in generations.", 1.5)
    generation_time: Annotated[float, Between(1, 100)] | None = setting(
        "A generation, in years. If not given, the mean age of the mothers as the plans begin.",
        None,
    )

    def __attrs_post_init__(self) -> None:
        if not self.older_shares or not self.chances:
            raise InputError("older_shares and chances each need a value. Give at least one.")


@attrs.frozen(kw_only=True)
class Published:
    """Another assessment's figures, to show beside these. They change no result."""

    source: str = setting("Who published them.")
    first_year: Year = setting(
        "They are shown beside plans that begin in this year. With a year of its own, its "
        "estimate and levels are shown beside any plans."
    )
    year: Year | None = setting("The year of its estimate and its verdict.", None)
    total: Abundance | None = setting("Its estimate of all seals in that year.", None)
    total_interval: tuple[Abundance, Abundance] | None = setting("The 95% interval of that.", None)
    zone: Literal["healthy", "cautious", "depleted", "critical"] | None = setting(
        "The zone in which it puts the stock in that year.", None
    )
    p_above_n70: Share | None = setting("Its chance that the stock was then above its N70.", None)
    k: Abundance | None = setting("Its carrying capacity.", None)
    k_interval: tuple[Abundance, Abundance] | None = setting("The 95% interval of its K.", None)
    n70: Abundance | None = setting("Its precautionary level.", None)
    n30: Abundance | None = setting("Its critical level.", None)
    sustainable_yield: Amount | None = setting("Its sustainable yield.", None)
    projections: tuple[tuple[Amount, Span, Abundance, Abundance], ...] = setting(
        "Its projections, each as [constant quota, years of it, median total after them, L20].", ()
    )


@attrs.frozen(kw_only=True)
class SustainableYield:
    """The constant catch that leaves the total the same in two later years."""

    years: tuple[Span, Span] = setting(
        "Those years, counted from that of its first.", (10, 20), read=_solving("sustainable_yield")
    )
    statistic: Literal["mean", "median"] = setting(
        "How the replicates' totals are summed up, here and for the replacement yield.", "mean"
    )


@attrs.frozen(kw_only=True)
class PbrSettings:
    """Potential Biological Removal, from the latest total."""

    rmax: Share = setting("The fastest yearly growth of the species (Rmax).", 0.12)
    recovery: Share = setting("The recovery factor.", 1.0)
    cv: Factor | None = setting("The total's CV. That of the replicates if not given.", None)


@attrs.frozen(kw_only=True)
class IcesSettings:
    """Catches as ICES advises them: the equilibrium catch, the catch that meets
    advice.objective, and PBR. Each is found for future.pup_share, unless there are no solvers.
    """

    years: Span = setting(
        "The equilibrium catch leaves the 1+ total the same so many years on.", 15
    )
    other_pup_shares: tuple[Share, ...] = setting("More shares of pups to find them for.", ())


@attrs.frozen(kw_only=True)
class AdviceSettings:
    """Harvest advice."""

    years: Span = setting(
        "Plans are projected this many years past their first.", 25, read=_FOR_PLANS
    )
    uncertainty: Literal["paired", "fresh_mortality", "lognormal"] = setting(
        "A projection starts from a replicate's own fitted pair, from its age vector with a fresh "
        "normal draw of mortality, or from a pair drawn as correlated lognormals.",
        "paired",
        read=_TO_ADVISE,
        assumed=_uncertainty_in_words,
    )
    nmax: Abundance | None = setting(
        "The largest population seen. The fitted history's largest mean total if not given.",
        None,
        read=_FOR_PLANS,
    )
    k: Abundance | None = setting(
        "Carrying capacity. The fit's median if not given.", None, read=_FOR_PLANS
    )
    levels_from: Literal["auto", "k", "nmax"] = setting(
        "What N70, N50 and N30 are shares of. With auto it is advice.k or else advice.nmax if "
        "given, K if the fit estimates density dependence, and otherwise Nmax.",
        "auto",
        read=_FOR_PLANS,
    )
    solvers: tuple[Solver, ...] = setting(
        "What is worked out besides the plans.", SOLVERS, read=_TO_ADVISE
    )
    risk_catches: tuple[Amount, ...] | None = setting(
        "The constant catches of the risk curve. Even steps from zero if not given.",
        None,
        read=(_TO_ADVISE, _solving("risk_curve")),
    )
    lognormal: Lognormals = setting(
        "For lognormal uncertainty.",
        factory=Lognormals,
        read=(_TO_ADVISE, when(".uncertainty", "lognormal")),
    )
    objective: Objective = setting(
        "The management objective.", factory=Objective, read=for_commands("advise", "mse")
    )
    capacity: CapacitySettings = setting(
        "Carrying capacity.", factory=CapacitySettings, read=(_FOR_PLANS, INTEGRATED)
    )
    limits: LimitSettings = setting(
        "The table of largest quotas.",
        factory=LimitSettings,
        read=(_TO_ADVISE, _solving("safe_catch")),
    )
    published: Published | None = setting(
        "Published figures. None if not given.", None, read=_TO_ADVISE
    )
    sustainable_yield: SustainableYield = setting(
        "Its definition.",
        factory=SustainableYield,
        read=(_FOR_PLANS, _solving("sustainable_yield", "replacement_yield")),
    )
    pbr: PbrSettings = setting(
        "Potential Biological Removal.", factory=PbrSettings, read=(_TO_ADVISE, _solving("pbr"))
    )
    ices: IcesSettings | None = setting(
        "Catches as ICES advises them. None if not given.",
        None,
        read=(_TO_ADVISE, when_given(".solvers")),
    )
    plans: Mapping[str, Plan] = setting(
        "The plans to compare, by name.", factory=dict, read=_FOR_PLANS
    )

    @property
    def horizon(self) -> int:
        """The years over which the plans are judged: the objective's, if they are projected."""
        return min(self.objective.horizon, self.years)
