"""The cases and rules of a management trial, in words."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from seal_des.language import N_, _, listed, ngettext, number, percent, seals, years
from seal_des.management.trials.evaluation import Evaluation
from seal_des.management.trials.procedures import SURVEYS_ALONE, Procedure
from seal_des.report.content import Section
from seal_des.report.pages.mse.names import case_names, rule_names
from seal_des.report.words import model_name
from seal_des.scenario.document import dotted, nested
from seal_des.scenario.settings.mse import Case, MseSettings

_MANAGERS = {
    "survey_fit": N_("Fits initial abundance and a constant mortality to the pup surveys."),
    "integrated_fit": N_("Makes the integrated fit, without covariates, and projects its draws."),
    SURVEYS_ALONE: N_("Fits no model."),
}


def design(evaluation: Evaluation) -> Section:
    settings, trials = evaluation.scenario.mse, evaluation.trials
    case_name, rule_name = case_names(evaluation), rule_names(evaluation)
    cases = pd.DataFrame(
        {_("Case"): case_name[name], _("Key"): name, **_case(trial.setup.case)}
        for name, trial in trials.items()
    )
    rules = pd.DataFrame(
        {
            _("Rule"): rule_name[name],
            _("Key"): name,
            _("Its manager"): _(_MANAGERS[each.manager]),
            _("Its quota"): _rule(each, own=name in evaluation.own_rules),
        }
        for name, each in evaluation.procedures.items()
    )
    text = [" ".join(_truth(evaluation)), " ".join(_monitoring(evaluation))]
    if changes := _differences(settings):
        text.append(_("Unless a case says otherwise, {changes}.", changes=changes))
    used = cases.loc[:, cases.ne("").any()]
    return Section(_("Cases and rules"), text, tables=[used, rules])


def _truth(evaluation: Evaluation) -> Iterator[str]:
    models = dict.fromkeys(model_name(trial.setup.truth) for trial in evaluation.trials.values())
    yield _("The truth is {models}.", models=listed(models))
    if evaluation.scenario.integrated:
        yield (
            _(
                "Each true population is a draw from the integrated fit. The manager sees none of "
                "the real data: past and future surveys, samples and landings are all simulated "
                "from it."
            )
        )


def _monitoring(evaluation: Evaluation) -> Iterator[str]:
    settings = evaluation.scenario.mse
    yield ngettext(
        "Unless a case says otherwise, pups are surveyed every year, with a CV of {cv}.",
        "Unless a case says otherwise, pups are surveyed every {years} years, with a CV of {cv}.",
        settings.survey_interval,
        years=settings.survey_interval,
        cv=number(settings.survey_cv, None),
    )
    yield ngettext(
        "The quota is reset {lag} year after a survey.",
        "The quota is reset {lag} years after a survey.",
        settings.lag,
        lag=settings.lag,
    )
    if settings.last_survey:
        yield _("There are no surveys after {last_survey}.", last_survey=settings.last_survey)
    if any(each.manager == "survey_fit" for each in evaluation.procedures.values()):
        yield _("The fit to the surveys has no density dependence, unless it is given some.")
        if settings.ice_known:
            yield _("It learns each year's loss to the ice.")
        else:
            yield _("It does not learn each year's loss to the ice.")


def _case(case: Case) -> dict[str, str]:
    def factor(value: float) -> str:
        return "" if value == 1 else number(value, None)

    return {
        _("Survey bias"): factor(case.survey_bias),
        _("Mortality factor"): factor(case.mortality_factor),
        _("For pups, a further"): factor(case.pup_mortality_factor),
        _("Yearly worsening of ice"): percent(case.ice_decline) if case.ice_decline else "",
        _("Covariates"): ", ".join(
            f"{name} {number(by, None, signed=True)}" for name, by in case.covariate_shifts.items()
        ),
        _("Constant catch"): "" if case.landings is None else seals(case.landings),
        _("Other settings"): "; ".join(filter(None, [_settings(case.set), _differences(case)])),
    }


def _differences(owner: Case | MseSettings) -> str:
    sides = {_("the truth"): owner.truth.set, _("the assessment"): owner.assessment.set}
    return "; ".join(
        _("{side} has {each}", side=side, each=_settings(each))
        for side, each in sides.items()
        if each
    )


def _settings(changes: Mapping[str, Any]) -> str:
    return ", ".join(f"{key} = {value}" for key, value in dotted(nested(changes)).items())


def _rule(procedure: Procedure, *, own: bool) -> str:
    use = procedure.settings
    constant = _("The case's constant catch") if use.landings is None else seals(use.landings)
    kinds = {
        "constant": _("{constant}, whatever the estimate.", constant=constant),
        "replacement": _("The catch that leaves next year's estimated total equal to this year's."),
        "tiers": _(
            "The largest catch that keeps L20 above N70 for {horizon}, or has it back by "
            "then, and at least {remnant}. Only that remnant under N50, and nothing under N30.",
            horizon=years(use.horizon),
            remnant=seals(use.remnant),
        ),
        "rebuilding": _(
            "The largest catch that keeps L20 above N70 for {horizon}, or has it back there "
            "{rebuild_years} after the trial began. Nothing if no catch does, or under N30.",
            horizon=years(use.horizon),
            rebuild_years=years(use.rebuild_years),
        ),
        "trend": _(
            "{take} of the pups, cut by {gain} times their yearly rate of decline over the last "
            "{surveys} surveys. Nothing under 30% of the highest count.",
            take=percent(use.take),
            gain=number(use.gain, None),
            surveys=use.surveys,
        ),
        "pbr": _(
            "What Potential Biological Removal (Rmax {rmax}, recovery factor {recovery}) leaves "
            "after other catches and the hunt's own losses.",
            rmax=number(use.rmax, None),
            recovery=number(use.recovery, None),
        ),
    }
    parts = [_("A function written in Python.") if own else kinds[use.kind]]
    if use.reference_size:
        parts.append(
            _(
                "Its levels come from a fixed size of {reference_size}.",
                reference_size=seals(use.reference_size),
            )
        )
    elif use.levels == "k":
        parts.append(_("Its levels come from the manager's own estimate of K."))
    if use.change_limit is not None:
        parts.append(
            _(
                "It changes by at most {change_limit} a year.",
                change_limit=percent(use.change_limit),
            )
        )
    if use.phase_out_after is not None:
        parts.append(
            _(
                "It loses {phase_out_rate} for each year by which the last survey is over "
                "{phase_out_after} old.",
                phase_out_rate=percent(use.phase_out_rate),
                phase_out_after=years(use.phase_out_after),
            )
        )
    return " ".join(parts)
