"""Settings for harvest advice."""

from collections.abc import Mapping
from typing import Annotated, Literal, get_args

import attrs

from seal_des.scenario.biology import Abundance
from seal_des.scenario.fields import Amount, Between, Factor, Share, setting
from seal_des.scenario.rules import RuleSettings

Span = Annotated[int, Between(1, 200)]
Solver = Literal["sustainable_yield", "replacement_yield", "safe_catch", "pbr", "risk_curve"]
SOLVERS: tuple[Solver, ...] = get_args(Solver)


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
    review: Span = setting("The years from one use of its rule to the next.", 5)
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
    )

    @property
    def open_ended(self) -> bool:
        """Whether one catch or one rule holds throughout, so that the plan has no last year."""
        constant = self.then == "same" and not self.rule and len(self.catches) == 1
        return constant or not self.catches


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

    chance: Annotated[float, Between(0.01, 1)] = setting("The least chance that will do.", 0.8)
    horizon: Span = setting("The years for which a safe catch must meet it.", 10)
    judged: Literal["every_year", "last_year"] = setting(
        "Whether it must be met in each of those years, or only by the last.", "every_year"
    )


@attrs.frozen(kw_only=True)
class SustainableYield:
    """The constant catch that leaves the total the same in two later years."""

    years: tuple[Span, Span] = setting("Those years, counted from that of its first.", (10, 20))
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
class AdviceSettings:
    """Harvest advice."""

    years: Span = setting("Plans are projected this many years past their first.", 25)
    uncertainty: Literal["paired", "fresh_mortality", "lognormal"] = setting(
        "A projection starts from a replicate's own fitted pair, from its age vector with a fresh "
        "normal draw of mortality, or from a pair drawn as correlated lognormals.",
        "paired",
    )
    nmax: Abundance | None = setting(
        "The largest population seen. The fitted history's largest mean total if not given.", None
    )
    solvers: tuple[Solver, ...] = setting("What is worked out besides the plans.", SOLVERS)
    risk_catches: tuple[Amount, ...] | None = setting(
        "The constant catches of the risk curve. Even steps from zero if not given.", None
    )
    lognormal: Lognormals = setting("For lognormal uncertainty.", factory=Lognormals)
    objective: Objective = setting("The management objective.", factory=Objective)
    sustainable_yield: SustainableYield = setting("Its definition.", factory=SustainableYield)
    pbr: PbrSettings = setting("Potential Biological Removal.", factory=PbrSettings)
    plans: Mapping[str, Plan] = setting("The plans to compare, by name.", factory=dict)
