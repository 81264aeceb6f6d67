"""Whether the advice depends on which of the pooled fits is right."""

from collections.abc import Iterator

import pandas as pd

from seal_des.language import _, chance, named, seals
from seal_des.management.advice.tables import Advice
from seal_des.report.content import Section
from seal_des.report.pages.advice.plans import VERDICTS
from seal_des.report.pages.integrated.alternatives import name_of_fit
from seal_des.report.words import quoted


def if_it_matters(advice: Advice) -> Iterator[str]:
    if _split(advice):
        count = advice.by_alternative["alternative"].nunique()
        yield _(
            "A plan's verdict depends on which of the {count} pooled fits is right.", count=count
        )


def _split(advice: Advice) -> list[str]:
    """The plans that clearly meet the objective in one fit, or the pool, and miss it in another."""
    pool = advice.decisions.set_index("plan")["verdict"]
    by_plan = advice.by_alternative.groupby("plan", sort=False)["verdict"]
    return [str(p) for p, verdicts in by_plan if {"meets", "misses"} <= {*verdicts, pool[str(p)]}]


def finding(advice: Advice) -> Iterator[str]:
    table, pool = advice.by_alternative, advice.decisions.set_index("plan")["verdict"]
    if (count := table["alternative"].nunique()) < 2:
        return
    by_plan = dict(list(table.groupby("plan", sort=False)))
    if split := _split(advice):
        for plan in split:
            yield _in_words(advice, str(plan), by_plan[plan])
    elif all((rows["verdict"] == pool[plan]).all() for plan, rows in by_plan.items()):
        yield _("Each of the {count} pooled fits gives the same verdicts alone.", count=count)
    else:
        yield _(
            "None of the {count} pooled fits clearly gives the opposite verdict, but there are too "
            "few replicates to show that they agree.",
            count=count,
        )


def _in_words(advice: Advice, plan: str, rows: pd.DataFrame) -> str:
    worst, best = (rows.iloc[rows["least_p_above_n70"].argsort().iloc[end]] for end in (0, -1))
    return _(
        "Under plan '{plan}' the chance of being above N70 is from {low} with {worst} to {high} "
        "with {best}.",
        plan=named(plan),
        low=chance(worst["least_p_above_n70"]),
        worst=quoted([name_of_fit(advice.scenario, worst["alternative"])]),
        high=chance(best["least_p_above_n70"]),
        best=quoted([name_of_fit(advice.scenario, best["alternative"])]),
    )


def section(advice: Advice) -> list[Section]:
    if (table := advice.by_alternative).empty:
        return []
    shown = [
        {
            _("Fit"): name_of_fit(advice.scenario, str(name)),
            _("Total in {year}", year=advice.present_year): seals(rows["present"].iloc[0]),
            "N70": seals(rows["n70"].iloc[0]),
            **{
                _("plan '{name}'", name=named(row["plan"])): (
                    f"{_(VERDICTS[row['verdict']])} ({chance(row['least_p_above_n70'])})"
                )
                for row in rows.to_dict("records")
            },
        }
        for name, rows in table.groupby("alternative", sort=False)
    ]
    text = _(
        "Each plan's chance of being above N70, were one fit right. Each fit has its own N70 and "
        "only its share of the replicates, so these chances are rougher than those of the pool."
    )
    return [Section(_("If one fit is right"), [text], tables=[pd.DataFrame(shown)])]
