"""Settings for management trials."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

import attrs

from seal_des.language import N_
from seal_des.scenario.settings.biology import Abundance
from seal_des.scenario.settings.fields import Amount, Between, Factor, Share, Year, setting
from seal_des.scenario.settings.rules import RuleSettings
from seal_des.scenario.settings.when import (
    INTEGRATED,
    Place,
    only_if,
    unless_given,
    when,
    when_given,
)

Span = Annotated[int, Between(1, 200)]


def _a_rule_lacks_landings(at: Place) -> bool:
    rules = at.settings.mse.rules.values()
    return not rules or any(rule.kind == "constant" and rule.landings is None for rule in rules)


def _a_manager_fits_all_data(at: Place) -> bool:
    return any(rule.manager == "integrated_fit" for rule in at.table.rules.values())


@attrs.frozen(kw_only=True)
class View:
    """How the truth, or the assessment, departs from the scenario."""

    set: Mapping[str, Any] = setting(
        "The settings that differ, under their usual keys.", factory=dict
    )


@attrs.frozen(kw_only=True)
class Case:
    """One way in which the world may differ from what the manager believes."""

    description: str = setting("A few words by which the report names it.", "")
    survey_bias: Annotated[float, Between(0.1, 10)] = setting(
        "Surveys count this multiple of the pups truly born.", 1.0
    )
    mortality_factor: Factor = setting(
        "Multiplies the true natural mortality of every age, once the trial begins.", 1.0
    )
    pup_mortality_factor: Factor = setting("Multiplies that of pups again.", 1.0)
    ice_decline: Share = setting(
        "The share of pups that truly survive the ice falls by this much each year.", 0.0
    )
    covariate_shifts: Mapping[str, float] = setting(
        "Added to covariates of an integrated truth, by name, once the trial begins.", factory=dict
    )
    landings: Amount | None = setting(
        "The catch under a constant rule. The latest landings if not given.",
        None,
        read=only_if(_a_rule_lacks_landings, "not_named", "mse.rules"),
    )
    set: Mapping[str, Any] = setting(
        "Settings that differ in this case, for truth and assessment alike.", factory=dict
    )
    truth: View = setting("What differs in the truth alone.", factory=View)
    assessment: View = setting("What differs in the assessment alone.", factory=View)


@attrs.frozen(kw_only=True)
class TrialRule(RuleSettings):
    """A harvest rule, and the manager who applies it."""

    kind: Literal["constant", "replacement", "tiers", "pbr", "rebuilding", "trend"] = setting(  # type: ignore[assignment]
        "A constant catch, replacement yield, the Canadian tiers, Potential Biological Removal, "
        "rebuilding to N70 by a fixed year, or a share of the pups that follows the surveys' trend."
    )
    description: str = setting("A few words by which the report names it.", "")
    manager: Literal["survey_fit", "integrated_fit"] = setting(
        "The assessment: two parameters fitted to the surveys, as in 2005, or the integrated fit. "
        "The trend rule has none.",
        "survey_fit",
    )
    levels: Literal["nmax", "k"] = setting(
        "Whether N70, N50 and N30 come from the assessment's highest total, or from its carrying "
        "capacity.",
        "nmax",
    )
    reference_size: Abundance | None = setting(
        "A fixed Nmax or K, in place of the assessment's own. None if not given.",
        None,
        read=when(".kind", "tiers", "rebuilding"),
    )
    take: Share = setting(
        "Under the trend rule, the quota as a share of the pups born.",
        0.1,
        read=when(".kind", "trend"),
    )
    gain: Amount = setting(
        "Under the trend rule, the quota is cut by this times the pups' yearly rate of decline.",
        10.0,
        read=when(".kind", "trend"),
    )
    surveys: Annotated[int, Between(2, 100)] = setting(
        "Under the trend rule, how many of the latest surveys give the trend.",
        4,
        read=when(".kind", "trend"),
    )


@attrs.frozen(kw_only=True)
class SampleSizes:
    """The samples that are simulated each year from an integrated truth. Assumed."""

    young_females: Annotated[int, Between(1, 1000)] = setting(
        "Females examined for pregnancy at each age under pregnancy.curve.adult.", 4
    )
    adult_females: Annotated[int, Between(1, 1000)] = setting("Adult females examined.", 50)
    aged: Annotated[int, Between(0, 1000)] = setting("Seals aged, as a random sample.", 75)


@attrs.frozen(kw_only=True)
class IntegratedManager:
    """The manager who makes the integrated fit, which takes seconds for each assessment."""

    replicates: Annotated[int, Between(1, 1_000_000)] = setting(
        "Its rules are tried on no more than this many replicates.", 10
    )
    cases: tuple[str, ...] | None = setting(
        "Its rules are tried only in these cases, unless mse.use_cases is given. In all if not "
        "given.",
        None,
    )
    draws: Annotated[int, Between(10, 1000)] = setting(
        "The draws from each of its fits that are projected.", 100
    )


@attrs.frozen(kw_only=True)
class MseSettings:
    """Management trials. They begin in the last modelled year."""

    years: Span = setting("The years for which the hunt is managed.", 25)
    survey_interval: Span = setting("Years from one pup survey to the next.", 5)
    survey_cv: Annotated[float, Between(0.0001, 2)] = setting(
        "The coefficient of variation of a future survey.", 0.08
    )
    last_survey: Year | None = setting(
        "Surveys lapse after this year, and assessments go on. They never do if not given.", None
    )
    lag: Span = setting("Years from a survey to the first quota that rests on it.", 1)
    biased_methods: tuple[str, ...] | None = setting(
        "The methods in data.surveys that carry a case's bias. All if not given. Future surveys "
        "always carry it.",
        None,
    )
    pup_multiplier: tuple[Factor, Factor] | None = setting(
        "The range within which the truth's mortality.pup_multiplier is profiled. Held if not "
        "given.",
        None,
    )
    vary_pregnancy: bool = setting(
        "Whether the true pregnancy rates are drawn. The assessment always uses their means.",
        True,
        read=unless_given("pregnancy.rates") | when_given("pregnancy.curve"),
    )
    ice_known: bool = setting(
        "Whether the assessment learns each year's loss to the ice. If not, it assumes the mean.",
        False,
    )
    decline: Annotated[float, Between(0.01, 0.99)] = setting(
        "A population has declined once it is this share below its highest total.", 0.1
    )
    block_size: Annotated[int, Between(1, 100_000)] = setting(
        "Replicates that are worked, and saved, together.", 500
    )
    use_cases: tuple[str, ...] | None = setting("The cases to try. All if not given.", None)
    use_rules: tuple[str, ...] | None = setting(
        "The rules to try, by name or by kind. All of mse.rules if not given.", None
    )
    samples: SampleSizes = setting(
        "Simulated samples.",
        factory=SampleSizes,
        read=INTEGRATED,
        assumed=N_(
            "Each year's samples are {young_females} young females of each age, {adult_females} "
            "adult females and {aged} seals that are aged."
        ),
    )
    integrated: IntegratedManager = setting(
        "The integrated manager.",
        factory=IntegratedManager,
        read=when("mse.rules.*.manager", "integrated_fit", holds=_a_manager_fits_all_data),
    )
    truth: View = setting("What differs in the truth of every case.", factory=View)
    assessment: View = setting("What differs in the assessment of every case.", factory=View)
    cases: Mapping[str, Case] = setting(
        "The cases, by name. One with no bias if not given.", factory=dict
    )
    rules: Mapping[str, TrialRule] = setting(
        "The harvest rules, by name. Constant, replacement, tiers and pbr if not given.",
        factory=dict,
    )
