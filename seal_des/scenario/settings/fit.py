"""Settings for the fit: its method, and the integrated fit's priors."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

import attrs
import numpy as np
from scipy.special import expit, logit

from seal_des.arrays import Floats
from seal_des.errors import InputError
from seal_des.inputs.draws import Draws
from seal_des.language import Message
from seal_des.scenario.settings.biology import Abundance, Hazard
from seal_des.scenario.settings.fields import Amount, Between, Use, Year, setting
from seal_des.scenario.settings.parameters import BREAK_UP, ONLY_SEASONAL
from seal_des.scenario.settings.when import (
    BY_DATES,
    FOR_A_FIT,
    INTEGRATED,
    SEASONAL,
    Condition,
    NoEffect,
    Place,
    for_commands,
    unless_given,
    when,
    when_given,
)

Spread = Annotated[float, Between(0, 10)]


@attrs.frozen(kw_only=True)
class Prior:
    """What is believed of a parameter before the data are seen."""

    median: float = setting("Its middle value.")
    sd: Amount = setting("Its standard deviation, on the scale of its shape. With 0 it is fixed.")
    shape: Literal["normal", "lognormal", "logit-normal"] = setting(
        "Whether the value, its log, or its logit is normal.", "normal"
    )

    def __attrs_post_init__(self) -> None:
        if self.shape == "lognormal" and self.median <= 0:
            raise InputError("a lognormal prior is for a positive value. Give a median above 0.")
        if self.shape == "logit-normal" and not 0 < self.median < 1:
            raise InputError("a logit-normal prior is for a share. Give a median within 0 to 1.")
        if self.shape != "normal" and self.sd > 10:
            raise InputError(
                f"the sd of a {self.shape} prior is not in seals. Try one such as 0.5."
            )

    @property
    def centre(self) -> float:
        """The median, on the scale on which the prior is normal."""
        return float(self.to_scale(np.array(self.median)))

    def to_scale(self, values: Floats) -> Floats:
        return {"normal": np.asarray, "lognormal": np.log, "logit-normal": logit}[self.shape](
            values
        )

    def from_scale(self, values: Floats) -> Floats:
        if self.shape == "lognormal":
            return np.exp(np.clip(values, -50, 50))
        return values if self.shape == "normal" else expit(values)


@attrs.frozen(kw_only=True)
class CovariateEffect:
    """The change in a yearly parameter for each unit of a covariate. Its prior is normal."""

    median: float = setting("The prior's middle value.", 0.0)
    sd: Amount = setting("The prior's standard deviation.", 1.0)
    lead: Annotated[int, Between(-10, 10)] = setting(
        "The covariate is that of this many years later.", 0
    )


@attrs.frozen(kw_only=True)
class YearlyParameter:
    """A parameter with a value for each year: a level, plus covariates, plus a year effect."""

    level: Prior | None = setting(
        "The prior of its usual value, on whose scale the rest is added. Zero if not given.", None
    )
    sd: Spread = setting("The prior median of the year effects' SD. With 0 there are none.", 0.5)
    sd_spread: Spread = setting("The prior SD of that SD's log. With 0 the SD is fixed.", 0.5)
    correlation: Annotated[float, Between(0, 0.99)] = setting(
        "Between one year's effect and the next's.", 0.0
    )
    covariates: Mapping[str, CovariateEffect] = setting(
        "By column of data.climate, data.ice_cover or data.covariates.", factory=dict
    )
    description: str = setting("Where its form and priors come from. The report says it.", "")

    def priors(self, name: str) -> dict[str, Prior]:
        """Those of its level and of its covariates' effects, by the name of each."""
        priors = {f"{name}_level": self.level} if self.level else {}
        for covariate, effect in self.covariates.items():
            priors[f"{name}_per_{covariate}"] = Prior(median=effect.median, sd=effect.sd)
        return priors

    def moved(self, values: Floats, change: Floats) -> Floats:
        """Its values with a change on the scale of its prior, where covariates act."""
        return (
            self.level.from_scale(self.on_scale(values) + change) if self.level else values + change
        )

    def on_scale(self, values: Floats) -> Floats:
        return self.level.to_scale(values) if self.level else values

    @property
    def follows(self) -> str | None:
        """Its only covariate, if it follows that one for one. Its level is then the gap."""
        fixed = [(effect.median, effect.sd) for effect in self.covariates.values()] == [(1, 0)]
        return next(iter(self.covariates)) if fixed else None

    @property
    def sd_prior(self) -> Prior:
        return Prior(median=self.sd, sd=self.sd_spread, shape="lognormal")


@attrs.frozen(kw_only=True)
class Alternative:
    """Another plausible fit of the same stock. Its keys may also be written without set."""

    set: Mapping[str, Any] = setting(
        "The priors that differ, and the tables that are replaced or left out, under their usual "
        "keys. With none, this is the name of the scenario's own fit.",
        factory=dict,
    )
    description: str = setting("A few words by which the report names it.", "")


OWN_FIT = "main"
"""The name of the scenario's own fit among its alternatives, unless it is given another."""
_SET_BY = {"initial_abundance": "population.initial_abundance", "mortality": "mortality.rate"}
_SAVED_WITH_DRAWS = ("removals_cv", "youngest_aged", "parameters", "yearly", "alternatives")


def _unmet_if_given(at: Place) -> NoEffect | None:
    name = at.path[-1]
    return NoEffect(at.key, "replaced", _SET_BY[name]) if name in at.settings.given else None


_IS_FREE = Condition(_unmet_if_given)
_TO_SURVEYS = when("fit.method", "surveys")
_ON_THIS_CALENDAR = SEASONAL | (lambda at: not at.names[-1].startswith(ONLY_SEASONAL))
_LOSS_IS_NOT_GIVEN = unless_given(
    "ice.survival",
    lambda at: (
        at.settings.ice.survival is None or not at.names[-1].startswith(("ice_loss_", BREAK_UP))
    ),
)
_DATES_ARE_READ = BY_DATES | (lambda at: not at.names[-1].startswith(BREAK_UP))


def _removals_in_words(at: Place) -> Message:
    return Message(
        "Each year's recorded kill is right on average, with an error of {cv:percent}. Runs that "
        "hold the parameters keep the share of the seals that is killed, and not their number.",
        cv=at.settings.fit_as_made.removals_cv,
    )


def _pooling_in_words(at: Place) -> Message:
    pooled = at.settings.fit_as_made.pooled.items()
    names = [Message("'{name}'", name=Message(one.description or name)) for name, one in pooled]
    return Message("These fits are equally likely to be right: {names:name}.", names=names)


def _sampling_in_words(at: Place) -> Message:
    age = at.settings.fit_as_made.youngest_aged
    return Message("From age {age}, every seal is as likely to be sampled.", age=age)


@attrs.frozen(kw_only=True)
class FitSettings:
    """How the parameters are estimated."""

    method: Literal["surveys", "integrated", "held"] = setting(
        "Fit initial abundance and mortality to the surveys; fit the named parameters to all the "
        "data; or fit nothing, and use fit.draws whatever else has changed.",
        "surveys",
    )
    until: Year | None = setting(
        "The last year whose surveys and samples are fitted. All if not given.",
        None,
        read=when_given("data.surveys"),
    )
    initial_abundance: tuple[Abundance, Abundance] = setting(
        "The least and most that the fit to the surveys tries.",
        (100.0, 1e8),
        read=(_TO_SURVEYS, _IS_FREE),
    )
    mortality: tuple[Hazard, Hazard] = setting(
        "The least and most that the fit to the surveys tries.",
        (0.001, 0.3),
        read=(_TO_SURVEYS, _IS_FREE),
    )
    removals_cv: Annotated[float, Between(0, 1)] = setting(
        "In the integrated fit, the error of each year's recorded kill. With 0 it is exact.",
        0.1,
        read=FOR_A_FIT,
        assumed=_removals_in_words,
    )
    youngest_aged: Annotated[int, Between(1, 99)] = setting(
        "The youngest age in data.ages that is fitted. Younger seals are sampled unevenly.",
        5,
        read=(FOR_A_FIT, when_given("data.ages")),
        assumed=_sampling_in_words,
    )
    forecasts: tuple[tuple[Year, Year], ...] | None = setting(
        "For diagnose on an integrated fit, as [last year fitted, survey to forecast]. If not "
        "given, each of the last four surveys from the one before.",
        None,
        read=(for_commands("diagnose"), INTEGRATED),
    )
    compare_with: tuple[str, ...] = setting(
        "Built-in scenarios whose totals are drawn beside those of an integrated fit.",
        (),
        read=INTEGRATED,
    )
    draws: Draws | None = setting(
        "A file of fitted parameters, as a result folder keeps them. The integrated fit uses them "
        "if they were made with these very settings and data, and otherwise fits afresh.",
        None,
        read=when(".method", "held", "integrated"),
    )
    parameters: Mapping[str, Prior] = setting(
        "What the integrated fit estimates, by name.",
        factory=dict,
        read=FOR_A_FIT,
        each=Use(read=(_ON_THIS_CALENDAR, _IS_FREE)),
    )
    yearly: Mapping[str, YearlyParameter] = setting(
        "What it estimates for each year, by name.",
        factory=dict,
        read=FOR_A_FIT,
        each=Use(read=(_ON_THIS_CALENDAR, _LOSS_IS_NOT_GIVEN, _DATES_ARE_READ)),
    )

    alternatives: Mapping[str, Alternative] = setting(
        "Other plausible fits, by name. The replicates are divided equally among them and the "
        "scenario's own.",
        factory=dict,
        read=(FOR_A_FIT, when("deterministic", False)),
        assumed=_pooling_in_words,
    )

    @property
    def pooled(self) -> dict[str, Alternative]:
        """Every fit that is pooled: the scenario's own, and then the others in order of name."""
        others = {name: each for name, each in sorted(self.alternatives.items()) if each.set}
        own = {name: each for name, each in self.alternatives.items() if not each.set}
        return (own or {OWN_FIT: Alternative()}) | others

    def priors(self) -> dict[str, Prior]:
        """The prior of every parameter that is not itself yearly."""
        priors = dict(self.parameters)
        for name, yearly in self.yearly.items():
            priors |= yearly.priors(name) | ({f"{name}_sd": yearly.sd_prior} if yearly.sd else {})
        return priors

    def to_save(self) -> dict[str, Any]:
        """What draws keep of the settings that made them, as plain values."""
        plain = attrs.asdict(attrs.evolve(self, draws=None))
        return {key: plain[key] for key in _SAVED_WITH_DRAWS}

    def with_saved(self, saved: Mapping[str, Any]) -> Self:
        """These settings, with what ``to_save`` gave in place of their own."""

        def yearly(level: Any, covariates: Mapping[str, Any], **rest: Any) -> YearlyParameter:
            effects = {name: CovariateEffect(**each) for name, each in covariates.items()}
            return YearlyParameter(level=level and Prior(**level), covariates=effects, **rest)

        try:
            return attrs.evolve(
                self,
                removals_cv=saved["removals_cv"],
                youngest_aged=saved["youngest_aged"],
                parameters={name: Prior(**each) for name, each in saved["parameters"].items()},
                yearly={name: yearly(**each) for name, each in saved["yearly"].items()},
                alternatives={
                    n: Alternative(**a) for n, a in saved.get("alternatives", {}).items()
                },
            )
        except (AttributeError, KeyError, TypeError):
            raise InputError("fit.draws: its priors are damaged. Restore the file.") from None
