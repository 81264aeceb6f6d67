"""What a reader must be told about the fits behind a trial."""

from collections.abc import Iterator

import pandas as pd

from seal_des.assessment.kinds import fitted
from seal_des.language import _, ngettext, percent
from seal_des.management.trials.evaluation import Evaluation
from seal_des.report.cautions import FEW_REPLICATES, MUCH_SHORTFALL, few_replicates, fit_warnings
from seal_des.report.pages.mse.names import case_names
from seal_des.report.words import quoted


def warnings(evaluation: Evaluation, table: pd.DataFrame) -> Iterator[str]:
    rough = few_replicates(evaluation.scenario)
    few = table[table["replicates"] < FEW_REPLICATES]
    if len(few) and not rough:
        rough = [
            _(
                "These rules have only {most} replicates, so their results are rough: "
                "{rule_name}. Raise mse.integrated.replicates for more.",
                most=few["replicates"].max(),
                rule_name=quoted(few["rule_name"].unique()),
            )
        ]
    yield from rough
    last, known = evaluation.scenario.modelled_years[-1], evaluation.scenario.future.known_landings
    if known and evaluation.scenario.data.removals and max(known)[0] < last:
        yield (
            _(
                "The future settings were written for an earlier record, and may be out of date. "
                "The landings that future.known_landings gives for {known} are passed over, since "
                "the record runs to {year}. Check future.others too.",
                known=max(known)[0],
                year=last - 1,
            )
        )
    yield from _central_fits(evaluation)
    if troubles := list(_troubles(evaluation, table)):
        opening = _("In some replicates a fit failed or the hunt fell short, and all are kept.")
        yield " ".join([opening, *troubles])


def _central_fits(evaluation: Evaluation) -> Iterator[str]:
    names, true, assessed = case_names(evaluation), dict[str, list[str]](), dict[str, list[str]]()
    for case, trial in evaluation.trials.items():
        setup, fitter = trial.setup, trial.true_fitter
        fit = fitter.at_means if fitter else fitted(setup.truth).centre
        for text in fit_warnings(setup.truth, fit, fit):
            true.setdefault(text, []).append(names[case])
        if fitter := trial.assessed_fitter:
            for text in fit_warnings(setup.assessed, fitter.at_means, fitter.at_means):
                assessed.setdefault(text, []).append(names[case])
    for text, cases in true.items():
        where = _where(cases, len(names))
        in_some = _("The truth's fit is in doubt {where}. {text}", where=where, text=text)
        yield text if len(cases) == len(names) else in_some
    for text, cases in assessed.items():
        yield (
            _(
                "The first assessment is in doubt {where}. {text}",
                where=_where(cases, len(names)),
                text=text,
            )
        )


def _where(cases: list[str], tried: int) -> str:
    if len(cases) == tried:
        return _("in every case tried")
    return ngettext("in the case {cases}", "in the cases {cases}", len(cases), cases=quoted(cases))


def _troubles(evaluation: Evaluation, table: pd.DataFrame) -> Iterator[str]:
    if failed := max(1 - fit.converged.mean() for fit in evaluation.true_fits.values()):
        yield _(
            "At worst, the fits of {failed} of the true populations did not converge.",
            failed=percent(failed),
        )
    if table["failed_fits"].any():
        row = table.iloc[int(table["failed_fits"].argmax())]
        yield (
            _(
                "At worst, {failed_fits} of the assessments did not converge, under '{rule_name}' "
                "in the case '{case_name}'. The rule was then given the best point found.",
                failed_fits=percent(row["failed_fits"]),
                rule_name=row["rule_name"],
                case_name=row["case_name"],
            )
        )
    missed = (table["shortfall"] / (table["shortfall"] + table["mean_catch"])).fillna(0)
    if missed.max() >= MUCH_SHORTFALL:
        row = table.iloc[int(missed.argmax())]
        yield (
            _(
                "At worst, {most} of the quota could not be landed because the seals were not "
                "there, under '{rule_name}' in the case '{case_name}'.",
                most=percent(missed.max()),
                rule_name=row["rule_name"],
                case_name=row["case_name"],
            )
        )
