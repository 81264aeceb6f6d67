"""The first screen of an integrated fit's checks: each one's verdict, and the reason."""

import pandas as pd

from seal_des.assessment.integrated.checks.hindcasts import FEWEST, RHO_LIMITS
from seal_des.assessment.integrated.checks.profile import PRIORS, YEAR_EFFECTS
from seal_des.assessment.integrated.checks.verdict import Verdict
from seal_des.assessment.integrated.forecasts import IntegratedDiagnosis
from seal_des.language import N_, _, listed, ngettext, number, percent, plain, seals
from seal_des.report.pages.diagnostics.page import hindsight
from seal_des.report.words import capital, labelled

_FAR_OUT = 1.96
NAMES = {
    "starts": N_("scattered starts"),
    "runs": N_("runs of residuals"),
    "ages": N_("residuals of ages"),
    "retrospective": N_("retrospective"),
    "forecasts": N_("forecasts"),
    "profile": N_("agreement of the data"),
}
VERDICTS = {
    Verdict.PASSED: N_("passed"),
    Verdict.FAILED: N_("failed"),
    Verdict.UNKNOWN: N_("too little to tell"),
}
_AGE_FAULTS = {
    "age": N_("Some ages are sampled more often than the model expects, and others less."),
    "spread": N_("The samples vary more than the model allows."),
    "shape": N_("The residuals are not normal."),
}


def part_name(name: str) -> str:
    """A kind of data, or another part of the misfit."""
    return _(name) if name in (PRIORS, YEAR_EFFECTS) else plain(name)


def findings(diagnosis: IntegratedDiagnosis, *, warned: bool) -> list[str]:
    """The headline, and then a line for each check."""
    verdicts = diagnosis.checks.verdicts
    reasons = (_starts, _runs, _ages, _retrospective, _forecasts, _profile)
    lines = [
        f"{labelled(capital(_(name)), _(VERDICTS[verdicts[key]]))}. {reason(diagnosis)}"
        for (key, name), reason in zip(NAMES.items(), reasons, strict=True)
    ]
    return [_headline(verdicts, warned=warned), *lines]


def verdict_table(diagnosis: IntegratedDiagnosis) -> pd.DataFrame:
    rows = [(name, str(verdict)) for name, verdict in diagnosis.checks.verdicts.items()]
    return pd.DataFrame(rows, columns=["check", "verdict"])


def _headline(verdicts: dict[str, Verdict], *, warned: bool) -> str:
    failed = [_(NAMES[key]) for key, verdict in verdicts.items() if verdict == Verdict.FAILED]
    counts = {"count": len(failed), "checks": len(verdicts)}
    if failed:
        said = [
            _(
                "The fit fails {count} of the {checks} checks: {names}.",
                names=listed(failed),
                **counts,
            )
        ]
    else:
        counts["count"] = list(verdicts.values()).count(Verdict.PASSED)
        said = [_("The fit passes {count} of the {checks} checks, and fails none.", **counts)]
    if unknown := list(verdicts.values()).count(Verdict.UNKNOWN):
        said.append(_("For {count} of the checks there is too little to tell.", count=unknown))
    if warned and not failed:
        said.append(_("Read the warnings before you rely on it."))
    return " ".join(said)


def _starts(diagnosis: IntegratedDiagnosis) -> str:
    starts = diagnosis.checks.starts
    own, count = starts.table.iloc[0], len(starts.table) - 1
    if len(starts.rivals):
        return _(
            "Another start ended at {other} seals, not {own}, and fits about as well or better.",
            other=seals(starts.rivals["total"].iloc[0]),
            own=seals(own["total"]),
        )
    if not own["converged"]:
        return _("The fit's own search did not converge.")
    return _(
        "Of {count} other starts, {same} reached the same total.", count=count, same=starts.agreeing
    )


def _runs(diagnosis: IntegratedDiagnosis) -> str:
    runs = diagnosis.checks.runs
    sentences = {
        Verdict.FAILED: N_("The {data} stay on one side of the model for too many years together."),
        Verdict.PASSED: N_("The {data} show no long runs."),
        Verdict.UNKNOWN: N_("The {data} cover too few years."),
    }
    return " ".join(
        _(sentence, data=listed(map(plain, kinds)))
        for verdict, sentence in sentences.items()
        if (kinds := runs.kinds(verdict))
    )


def _ages(diagnosis: IntegratedDiagnosis) -> str:
    ages = diagnosis.checks.ages
    if ages.verdict == Verdict.UNKNOWN:
        return _("Few age samples are fitted, or none.")
    faults = [_(sentence) for test, sentence in _AGE_FAULTS.items() if test in ages.faults]
    return " ".join(faults) or _("They look like chance, at every age.")


def _retrospective(diagnosis: IntegratedDiagnosis) -> str:
    if diagnosis.checks.retrospective == Verdict.UNKNOWN:
        limits = _("A verdict takes {count} shortened fits, all converged.", count=FEWEST)
    else:
        low, high = (number(limit, 2, signed=True) for limit in RHO_LIMITS)
        limits = _("The limits are {low} and {high}.", low=low, high=high)
    said, differences = (
        [hindsight(diagnosis.mohns_rho), limits],
        diagnosis.retrospective["difference"],
    )
    if len(differences) >= FEWEST and (differences * diagnosis.mohns_rho > 0).all():
        said.append(
            _("All {count} shortened fits differ in that direction.", count=len(differences))
        )
    return " ".join(said)


def _forecasts(diagnosis: IntegratedDiagnosis) -> str:
    rows = diagnosis.forecasts
    outside = (rows["estimate"] - rows["estimate"].clip(rows["q025"], rows["q975"])).abs()
    missed = rows.loc[outside > _FAR_OUT * rows["se"], "year"]
    verdict = (
        _("It clearly missed {missed}.", missed=listed(missed))
        if len(missed)
        else _("None is a clear miss.")
    )
    error = percent((rows["forecast"] / rows["estimate"] - 1).abs().mean())
    forecast = ngettext(
        "The forecast of {count} survey from earlier data was out by {error}.",
        "Forecasts of {count} surveys from earlier data were out by {error} on average.",
        len(rows),
        count=len(rows),
        error=error,
    )
    return f"{forecast} {verdict} {_against_naive(diagnosis)}"


def _against_naive(diagnosis: IntegratedDiagnosis) -> str:
    skill = diagnosis.checks.skill
    if len(skill.table) < FEWEST:
        return _("A verdict takes forecasts of {count} surveys.", count=FEWEST)
    if skill.verdict == Verdict.UNKNOWN:
        return _("The model and a repeat of the last survey are both within the surveys' error.")
    return _(
        "Their error is {mase} times that of repeating the last survey (MASE), and they were "
        "closer for {closer} of {count}.",
        mase=number(skill.mase, 2),
        closer=skill.closer,
        count=len(skill.table),
    )


def _profile(diagnosis: IntegratedDiagnosis) -> str:
    profile, last = diagnosis.checks.profile, diagnosis.scenario.modelled_years[-1]
    if profile.verdict == Verdict.PASSED:
        return _("No kind of data clearly prefers another total for {last}.", last=last)
    if profile.verdict == Verdict.UNKNOWN and len(profile.telling) > 1:
        return _("Too few of the profile's fits converged.")
    if profile.verdict == Verdict.UNKNOWN:
        return _("Fewer than two kinds of data say anything of the total for {last}.", last=last)
    parts, sides = profile.preferences.sort_values("gain", ascending=False), {}
    for side, sign in (("higher", 1), ("lower", -1)):
        pulling = parts.loc[sign * parts["step"] > 0, "data"].tolist()
        clear = [name for name in pulling if name in profile.dissenters["data"].tolist()]
        sides[side] = listed(map(part_name, clear or pulling[:1])) or _("other data")
    return _(
        "The {higher} pull the total for {last} up, and the {lower} pull it down.",
        last=last,
        **sides,
    )
