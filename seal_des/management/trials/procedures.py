"""The rules that a trial puts to each case."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, get_args

import attrs

from seal_des.arrays import Floats
from seal_des.errors import InputError, suggest
from seal_des.management.estimate import Estimate
from seal_des.management.rules import Rule, quota_from, rule_of
from seal_des.management.trials.cases import CaseSetup
from seal_des.management.trials.evidence import Assessment
from seal_des.management.trials.trend import survey_trend
from seal_des.scenario.settings.mse import MseSettings, TrialRule

SURVEYS_ALONE = "surveys_alone"
_USUAL_RULES = ("constant", "replacement", "tiers", "pbr")


@attrs.frozen(eq=False)
class Procedure:
    """A rule, with its manager and the settings that limit its quota from year to year."""

    name: str
    settings: TrialRule
    rule: Callable[[Any], Floats | float]
    """Of an ``Estimate``, or of a ``SurveySeries`` if there is no model."""

    @property
    def manager(self) -> str:
        return SURVEYS_ALONE if self.settings.kind == "trend" else self.settings.manager

    def advise(self, assessment: Assessment) -> Floats:
        """The rule's quota, by replicate."""
        estimate = assessment.estimate
        if isinstance(estimate, Estimate):
            size: Floats | float | None = self.settings.reference_size
            if size is None and self.settings.levels == "k" and assessment.capacity:
                size = assessment.capacity()
            estimate = estimate if size is None else attrs.evolve(estimate, reference=size)
        return quota_from(self.rule, estimate, f"'{self.name}'", len(assessment.converged))


def rules_in_use(settings: MseSettings) -> dict[str, TrialRule]:
    """The rules to try. The name of a kind stands for that rule with its usual settings."""
    kinds = get_args(attrs.fields(TrialRule).kind.type)
    known = {kind: TrialRule(kind=kind) for kind in kinds} | dict(settings.rules)
    names = (settings.rules or _USUAL_RULES) if settings.use_rules is None else settings.use_rules
    for name in names:
        if name not in known:
            raise InputError(f"mse.use_rules: '{name}' is not a rule. {suggest(name, known)}")
    return {name: known[name] for name in names}


def procedures_for(setup: CaseSetup, own: Mapping[str, Rule]) -> list[Procedure]:
    """A user's function that has the name of one of ``mse.rules`` takes its place and limits."""
    procedures = {
        name: Procedure(name, settings, _shipped(setup, name, settings))
        for name, settings in rules_in_use(setup.settings).items()
        if name not in own
    }
    for name, rule in own.items():
        if not callable(rule):
            raise InputError(f"own_rules: '{name}' is not a function. Give one of an estimate.")
        limits = setup.settings.rules.get(name, TrialRule(kind="constant"))
        procedures[name] = Procedure(name, limits, rule)
    if not procedures:
        raise InputError("mse.use_rules: there is no rule to try. Name at least one.")
    for procedure in procedures.values():
        _check(setup, procedure)
    return list(procedures.values())


def _shipped(setup: CaseSetup, name: str, settings: TrialRule) -> Callable[[Any], Floats | float]:
    if settings.kind == "trend":
        return partial(
            survey_trend, take=settings.take, gain=settings.gain, surveys=settings.surveys
        )
    if settings.kind == "constant" and settings.landings is None:
        if setup.case.landings is None:
            raise InputError(
                f"mse.cases.{setup.name}.landings: the rule '{name}' has no catch to keep "
                "constant. Set this key, or the rule's own landings."
            )
        settings = attrs.evolve(settings, landings=setup.case.landings)
    return rule_of(settings)


def _check(setup: CaseSetup, procedure: Procedure) -> None:
    """Refuse a rule that asks of its manager what that manager cannot know."""
    key, use, assessed = f"mse.rules.{procedure.name}", procedure.settings, setup.assessed
    integrated = use.manager == "integrated_fit"
    if use.kind == "trend" and (integrated or use.levels == "k" or use.reference_size):
        raise InputError(
            f"{key}: the trend rule uses no model. Take out its manager, levels and reference_size."
        )
    if integrated and not assessed.integrated:
        raise InputError(
            f"{key}.manager: this scenario has no integrated fit to repeat. Start from one that "
            'has, such as nwa-2022, or set it to "survey_fit".'
        )
    if use.levels == "k" and not use.reference_size and not (integrated and setup.has_capacity):
        raise InputError(
            f"{key}.levels: this manager's model has no carrying capacity. Give K as "
            'reference_size, or use manager = "integrated_fit" on a fit with density dependence.'
        )
    fitted, surveys = assessed.held.count(None), assessed.surveys
    if procedure.manager == "survey_fit" and not fitted:
        raise InputError(
            "mse: the assessment holds both parameters, so no survey could correct it. Give "
            "data.surveys, and leave mortality.rate or population.initial_abundance to be "
            "fitted. For density dependence, switch on feedbacks in a fitted scenario."
        )
    needed = fitted if procedure.manager == "survey_fit" else 1
    if (len(surveys.years) if surveys else 0) < needed:
        raise InputError(
            f"data.surveys: the rule '{procedure.name}' needs at least {needed} past survey(s). "
            "Add them, or try another rule."
        )
