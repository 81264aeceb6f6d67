"""The first screen of a trial's report: which rule holds up, and where."""

from collections.abc import Iterator
from functools import partial
from itertools import product

import attrs
import pandas as pd

from seal_des.language import _, number, percent, plain, seals
from seal_des.management.trials.evaluation import Evaluation
from seal_des.management.trials.verdicts import FAILS, HOLDS, UNCLEAR
from seal_des.report.content import Chart, Section
from seal_des.report.pages.mse import figures
from seal_des.report.pages.mse.names import case_names, rule_names
from seal_des.report.words import quoted

_MOST_NAMED = 4
_MISLED = 1.1  # An estimate of more than this times the truth is pointed out.


def outcomes(evaluation: Evaluation) -> pd.DataFrame:
    """A row for each case and rule: its verdict, its measures, and both names in words.

    The column of each level has the chance of being above it in every year.
    """
    keys = ["scenario", "rule"]
    measures = evaluation.performance.pivot(index=keys, columns="metric", values="value")
    table = evaluation.verdicts.join(measures, on=keys)
    under = evaluation.risk.pivot(index=[*keys, "reference"], columns="level", values="in_any_year")
    return table.join(1 - under, on=[*keys, "reference"]).assign(
        case_name=table["scenario"].map(case_names(evaluation)),
        rule_name=table["rule"].map(rule_names(evaluation)),
    )


def findings(evaluation: Evaluation, table: pd.DataFrame) -> Iterator[str]:
    cases = len(evaluation.trials)
    rules = table.assign(held=table["verdict"] == HOLDS, failed=table["verdict"] == FAILS)
    ranked = (
        rules.groupby("rule_name", sort=False)
        .agg(
            held=("held", "sum"),
            failed=("failed", "sum"),
            tried=("held", "size"),
            landed=("mean_catch", "mean"),
        )
        .sort_values(["held", "landed"], ascending=False, kind="stable")
    )
    everywhere = ranked.index[ranked["held"] == cases]
    if len(everywhere) == 1:
        yield _(
            "The rule {everywhere} holds up in every case tried.", everywhere=quoted(everywhere)
        )
    elif len(everywhere):
        yield _(
            "The rules {everywhere} hold up in every case tried.", everywhere=quoted(everywhere)
        )
    elif (ranked["failed"] == 0).any():
        yield _("No rule is shown to hold up in every case.")
    else:
        yield _("No rule holds up in every case tried.")
    hunting = ranked[(ranked["landed"] > 0) & (ranked["held"] > 0)]
    if len(hunting):
        rows = table[table["rule_name"] == hunting.index[0]]
        yield " ".join(_best(rows, cases, rivals=(ranked["landed"] > 0).sum() > 1))
    elif spread := list(_spread(table)):
        yield " ".join(spread)
    nowhere = ranked.index[ranked["failed"] == ranked["tried"]]
    if failures := [*_failures(table, nowhere), *_misled(evaluation, table)]:
        yield " ".join(failures)
    yield _objective(evaluation, table)


def _best(rows: pd.DataFrame, cases: int, *, rivals: bool) -> Iterator[str]:
    held = rows[rows["verdict"] == HOLDS]
    landed = seals(held["mean_catch"].mean())
    name = rows["rule_name"].iloc[0]
    if rivals:
        yield _("Of the rules that allow a hunt, '{rule_name}' does best.", rule_name=name)
    else:
        yield _("The one rule that allows a hunt is '{rule_name}'.", rule_name=name)
    if len(held) == cases:
        yield _("It lands {landed} a year on average.", landed=landed)
    else:
        yield _(
            "It holds up in {count} of the {cases} cases, and there lands {landed} a year.",
            count=len(held),
            cases=cases,
            landed=landed,
        )
    if len(rows) < cases:
        yield _("It was tried in only {count} of them.", count=len(rows))
    if 0 < len(failed := rows.loc[rows["verdict"] == FAILS, "case_name"]) <= _MOST_NAMED:
        yield _("It fails under {failed}.", failed=quoted(failed))
    if 0 < len(close := rows.loc[rows["verdict"] == UNCLEAR, "case_name"]) <= _MOST_NAMED:
        yield _("There are too few replicates to tell under {close}.", close=quoted(close))


def _spread(table: pd.DataFrame) -> Iterator[str]:
    """Where no hunt holds up, how far apart the rules still are in the first case."""
    rows = table[(table["scenario"] == table["scenario"].iloc[0]) & (table["mean_catch"] > 0)]
    rows = rows[rows["replicates"] == rows["replicates"].max()].sort_values("chance")
    if rows["chance"].nunique() < 2:
        return
    worst, best = rows.iloc[0], rows.iloc[-1]
    yield (
        _(
            "In the case '{case_name}', the best chance of being above N70 with a hunt is "
            "{chance}, under '{rule_name}' with yearly landings of {mean_catch}. The worst is "
            "{worst_chance}, under '{worst_rule}' with {worst_catch}.",
            case_name=best["case_name"],
            chance=percent(best["chance"]),
            rule_name=best["rule_name"],
            mean_catch=seals(best["mean_catch"]),
            worst_chance=percent(worst["chance"]),
            worst_rule=worst["rule_name"],
            worst_catch=seals(worst["mean_catch"]),
        )
    )


def _misled(evaluation: Evaluation, table: pd.DataFrame) -> Iterator[str]:
    """A rule that fails in the first case may do so only because its manager sees too many."""
    case = table["scenario"].iloc[0]
    failed = table[(table["scenario"] == case) & (table["verdict"] == FAILS)].sort_values("chance")
    start, totals = evaluation.trials[case].setup.years[0], evaluation.trajectory
    totals = totals[(totals["scenario"] == case) & (totals["year"] == start)]
    for row in failed[failed["mean_catch"] > 0].to_dict("records"):
        first = totals[totals["rule"] == row["rule"]].groupby("view")["mean"].first()
        if first.get("estimated", 0.0) > _MISLED * first["true"]:
            yield _(
                "The manager who applies '{rule_name}' is misled from the start: in the case "
                "'{case_name}' the estimate is {estimated}, when the truth is {true}.",
                rule_name=row["rule_name"],
                case_name=row["case_name"],
                estimated=seals(first["estimated"]),
                true=seals(first["true"]),
            )
            return


def _failures(table: pd.DataFrame, nowhere: "pd.Index[str]") -> Iterator[str]:
    """The rules that always fail, and the cases that no rule could save."""
    closed = table[(table["mean_quota"] == 0) & (table["verdict"] == FAILS)]
    if closed["scenario"].nunique() == table["scenario"].nunique():
        best = percent(closed["chance"].max())
        yield _(
            "Even closing the managed hunt fails in every case, with a chance of {best} at best.",
            best=best,
        )
    elif len(closed):
        yield _(
            "Even closing the managed hunt fails under {case_name}.",
            case_name=quoted(closed["case_name"].unique()),
        )
    if len(nowhere) == 1:
        yield _("The rule {nowhere} fails wherever it was tried.", nowhere=quoted(nowhere))
    elif len(nowhere) > _MOST_NAMED:
        yield _("In all, {count} rules fail wherever they were tried.", count=len(nowhere))
    elif len(nowhere):
        yield _("The rules {nowhere} fail wherever they were tried.", nowhere=quoted(nowhere))
    if (worst := table.loc[table["rule_name"].isin(nowhere), "n30"].min()) < 1:
        yield _(
            "At worst, {worst} of the true populations stay above the limit, N30.",
            worst=percent(worst),
        )


def _objective(evaluation: Evaluation, table: pd.DataFrame) -> str:
    years = next(iter(evaluation.trials.values())).setup.years
    needed, (first, *_unused) = (
        percent(evaluation.scenario.advice.objective.chance),
        table.itertuples(),
    )
    aim = (
        _(
            "To hold up, a rule must give a chance of {needed} or more that the true population "
            "is above N70 in each year from {first} to {last}.",
            needed=needed,
            first=years[0],
            last=years[-1],
        )
        if first.judged == "every_year"
        else _(
            "To hold up, a rule must give a chance of {needed} or more that the true population "
            "is above N70 in {last}, whatever it was before.",
            needed=needed,
            last=years[-1],
        )
    )
    if first.reference == "k":
        level = _("N70 is 70% of the size that it would keep unhunted in that case (K).")
    else:
        level = _("N70 is 70% of its highest size before the trial (Nmax).")
    return f"{aim} {level}"


def verdict_section(evaluation: Evaluation, table: pd.DataFrame) -> Section:
    caption = _(
        "The chance of being above N70, in the worst year that is judged, and the mean yearly "
        "landings. A verdict is given only if the 95% interval of that chance lies on one side of "
        "the objective. A darker failure is a worse one. Rules rank by the cases in which they "
        "hold up, and then by their landings."
    )
    chart = Chart("verdicts", caption, partial(figures.verdicts, table))
    return Section(_("Which rule holds up, and where"), charts=[chart])


def levels_section(evaluation: Evaluation, table: pd.DataFrame) -> Iterator[Section]:
    """For each two rules that differ only in where their levels come from."""
    settings = {
        name: each.settings
        for name, each in evaluation.procedures.items()
        if name not in evaluation.own_rules
    }
    by_rule, rows = table.set_index(["rule", "scenario"]).sort_index(), []
    for (nmax, one), (k, other) in product(settings.items(), repeat=2):
        same = attrs.evolve(
            other, levels="nmax", reference_size=one.reference_size, description=one.description
        )
        if other.levels == "k" and same == one:
            for case, rule in product(evaluation.trials, (nmax, k)):
                if (rule, case) in by_rule.index:
                    rows.append(by_rule.loc[[(rule, case)]])
    if rows:
        text = _(
            "Each pair of rules differs only in whether the manager takes the levels from Nmax or "
            "from K. Both face the same true populations, and are judged by the same true levels."
        )
        shown = outcome_table(pd.concat(rows))
        yield Section(_("Levels from K against levels from Nmax"), [text], tables=[shown])


def outcome_table(table: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            _("Case"): table["case_name"],
            _("Rule"): table["rule_name"],
            _("Replicates"): table["replicates"].map(number),
            _("Verdict"): table["verdict"].map(plain),
            _("Above N70"): table["chance"].map(percent),
            _("Always above N50"): table["n50"].map(percent),
            _("Always above N30"): table["n30"].map(percent),
            _("Mean landings"): table["mean_catch"].map(seals),
            _("Variation"): table["catch_variation"].map(percent),
            _("Largest cut"): table["largest_cut"].map(percent),
        }
    ).reset_index(drop=True)
