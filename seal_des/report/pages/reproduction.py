"""The report that sets published values beside computed ones."""

import math
from collections.abc import Sequence
from itertools import groupby

import pandas as pd

from seal_des.report.content import Report, Section, describe
from seal_des.report.words import listed
from seal_des.validation.claims import NOT_REPRODUCED, REPRODUCED, Claim, Reproduction


@describe.register
def _(reproduction: Reproduction) -> Report:
    table, failures = reproduction.table, reproduction.failures
    missed = table[(table["status"] == NOT_REPRODUCED) & ~table["expected"]]
    warnings = []
    if len(failures):
        named = listed(f"{row.quantity} ({row.paper})" for row in failures.head(10).itertuples())
        warnings.append(f"{len(failures)} value(s) should be reproduced and are not: {named}.")
    return Report(
        title="Published values, recomputed",
        scenario=None,
        findings=[
            f"{(table['status'] == REPRODUCED).sum()} of {len(table)} published values are "
            f"reproduced. {len(missed)} are known not to be, and each has its reason.",
            *(
                f"{paper.name}: {sum(claim.reproduced for claim in claims)} of {len(claims)}."
                for paper, claims in reproduction.claims.items()
            ),
        ],
        warnings=warnings,
        sections=[
            Section(paper.name, [paper.method], tables=[_table(of)])
            for paper, of in reproduction.claims.items()
        ],
        tables={"reproduction": table},
    )


def _table(claims: Sequence[Claim]) -> pd.DataFrame:
    """A line for each claim. A group is shown by the one that comes off worst."""
    rows = []
    for name, members in groupby(claims, lambda claim: claim.group or claim.quantity):
        group = list(members)
        worst = max(group, key=_miss)
        status = REPRODUCED if worst.reproduced else NOT_REPRODUCED
        if len(group) > 1:
            name += f" (the worst of {len(group)})"
        note = "" if worst.reproduced and not worst.note else worst.reason
        numbers = map(_number, (worst.published, worst.computed, worst.tolerance))
        rows.append((name, *numbers, status, note))
    columns = ["Quantity", "Published", "Computed", "Tolerance", "Status", "Note"]
    return pd.DataFrame(rows, columns=columns)


def _miss(claim: Claim) -> float:
    gap = abs(claim.computed - claim.published)
    return math.inf if math.isnan(gap) else gap / (claim.tolerance if claim.tolerance > 0 else 1)


def _number(value: float) -> str:
    if math.isnan(value):
        return ""
    if abs(value) >= 1e6:
        return f"{value / 1e6:.2f} million"
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
