"""The report that sets published values beside computed ones."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from seal_des.language import N_, _, listed, ngettext, number, plain, seals, significant, translated
from seal_des.report.content import Chart, Report, Section, describe
from seal_des.report.style import panels
from seal_des.report.words import capital
from seal_des.validation.claims import (
    NOT_REPRODUCED,
    REPRODUCED,
    Claim,
    Kind,
    Pattern,
    Reproduction,
    Use,
)

_MEANINGS = {
    Kind.INDEPENDENT: N_(
        "Computed from the paper's printed inputs, with nothing chosen to match it. Several "
        "values from one paper may still come from one fit."
    ),
    Kind.CHOSEN: N_(
        "The paper is unclear or misprinted, and our reading was chosen against these values."
    ),
    Kind.SOLVED: N_("An input was changed until it gave the published value."),
    Kind.REPEATED: N_(
        "It follows from a value that is already counted, or is the same fit on the other engine."
    ),
    Kind.OWN_TOLERANCE: N_("The tolerance was taken from our own results."),
    Kind.UNTESTED: N_("The data are not at hand, or no tolerance can be set."),
}


@describe.register
def _report(reproduction: Reproduction) -> Report:
    table, failures = reproduction.table, reproduction.failures
    warnings = []
    if len(failures):
        failed = [
            (paper, claim)
            for paper, claims in reproduction.claims.items()
            for claim in claims
            if claim.expected and not claim.reproduced
        ]
        named = listed(f"{translated(c.quantity)} ({translated(p.name)})" for p, c in failed[:10])
        warnings.append(
            ngettext(
                "{count} value should be reproduced and is not: {named}.",
                "{count} values should be reproduced and are not: {named}.",
                len(failures),
                count=len(failures),
                named=named,
            )
        )
    caption = _("The published values that are reproduced, by how much their agreement shows.")
    chart = Chart("evidence", caption, partial(_figure, reproduction))
    return Report(
        title=_("Published values, recomputed"),
        scenario=None,
        findings=list(_findings(reproduction)),
        warnings=warnings,
        sections=[
            Section(_("Kinds of evidence"), charts=[chart], tables=[_kinds(reproduction)]),
            *(
                Section(translated(paper.name), [translated(paper.method)], tables=[_table(of)])
                for paper, of in reproduction.claims.items()
            ),
            *_seasons(reproduction.patterns),
        ],
        tables={"reproduction": table, "seasons": reproduction.seasons},
    )


def _seasons(patterns: Sequence[Pattern]) -> list[Section]:
    if not patterns:
        return []
    tests = [pattern for pattern in patterns if pattern.use == Use.TEST]
    text = [
        _(
            "The calendar of nwa-2024 agrees with {agree} of the {tests} observations that are a "
            "true test. The other {others} went into the model, and it still misses {missed}.",
            agree=sum(pattern.agrees for pattern in tests),
            tests=len(tests),
            others=len(patterns) - len(tests),
            missed=sum(not pattern.agrees for pattern in patterns if pattern.use != Use.TEST),
        ),
        _(
            "Ours are medians, with 95% intervals. A hunt's date agrees within a week, a tag's "
            "within two, and a judged loss if it is in our interval. 'Many' is a tenth or more, "
            "and 'a few thousand' is under 10,000. The tags miss early leavers. The model's seals "
            "move in an instant, whereas real ones leave the north weeks before they cross 55°N."
        ),
    ]
    rows = [
        (
            *map(translated, (p.observed, p.ours)),
            _(p.use),
            _("yes") if p.agrees else _("no"),
            translated(p.source),
        )
        for p in patterns
    ]
    columns = [_("Observed"), _("Ours"), _("Use"), _("Agrees"), _("Source")]
    return [
        Section(_("The seasons, as observed"), text, tables=[pd.DataFrame(rows, columns=columns)])
    ]


def _findings(reproduction: Reproduction) -> Iterator[str]:
    table, (agree, count) = reproduction.table, reproduction.count(Kind.INDEPENDENT)
    independent, agrees = table["evidence"] == Kind.INDEPENDENT, table["status"] == REPRODUCED
    yield _(
        "{agree} of the {count} published values that are an independent test are reproduced.",
        agree=agree,
        count=count,
    )
    for paper, claims in reproduction.claims.items():
        tests = (claim for claim in claims if claim.evidence == Kind.INDEPENDENT)
        if missed := [translated(claim.quantity) for claim in tests if not claim.reproduced]:
            yield _(
                "From {name}, these are not: {missed}.",
                name=translated(paper.name),
                missed=listed(missed),
            )
    if not independent.all():
        others, agreeing = (~independent).sum(), (agrees & ~independent).sum()
        yield _(
            "Of the other {others} values, {agreeing} agree. That shows less: most rest on a "
            "reading of a paper that was chosen because it agrees.",
            others=others,
            agreeing=agreeing,
        )
    if untested := [
        translated(p.name)
        for p in reproduction.claims
        if not reproduction.count(Kind.INDEPENDENT, p)[1]
    ]:
        yield _(
            "No value from these papers is an independent test: {untested}.",
            untested=listed(untested),
        )


def _kinds(reproduction: Reproduction) -> pd.DataFrame:
    rows = [(capital(plain(kind)), *reproduction.count(kind), _(_MEANINGS[kind])) for kind in Kind]
    return pd.DataFrame(rows, columns=[_("Evidence"), _("Reproduced"), _("Of"), _("Meaning")])


def _figure(reproduction: Reproduction) -> Figure:
    figure, (axes,) = panels(height=2.9)
    names = [capital(plain(kind)) for kind in Kind]
    agree, counts = np.transpose([reproduction.count(kind) for kind in Kind])
    axes.barh(names, agree, 0.6, label=_("Reproduced"))
    bars = axes.barh(names, counts - agree, 0.6, agree, color="#cccccc", label=_("Not reproduced"))
    axes.bar_label(
        bars,
        [
            _("{part} of {whole}", part=part, whole=whole)
            for part, whole in zip(agree, counts, strict=True)
        ],
        padding=5,
    )
    axes.set(xlabel=_("Published values"), xlim=(0, 1.2 * counts.max()))
    axes.invert_yaxis()
    axes.grid(visible=False, axis="y")
    axes.legend(loc="lower right")
    return figure


def _table(claims: Sequence[Claim]) -> pd.DataFrame:
    """A line for each claim. A group is shown by the one that comes off worst."""
    rows = []
    for name, members in groupby(claims, lambda claim: claim.group or claim.quantity):
        group = list(members)
        worst = max(group, key=_miss)
        status = REPRODUCED if worst.reproduced else NOT_REPRODUCED
        label = translated(name)
        if len(group) > 1:
            label = _("{label} (the worst of {count})", label=label, count=len(group))
        note = "" if worst.reproduced and not worst.note else translated(worst.reason)
        numbers = map(_number, (worst.published, worst.computed, worst.tolerance))
        rows.append((label, *numbers, plain(status), plain(worst.evidence), note))
    columns = [
        _("Quantity"),
        _("Published"),
        _("Computed"),
        _("Tolerance"),
        _("Status"),
        _("Evidence"),
        _("Note"),
    ]
    return pd.DataFrame(rows, columns=columns)


def _miss(claim: Claim) -> float:
    gap = abs(claim.computed - claim.published)
    return math.inf if math.isnan(gap) else gap / (claim.tolerance if claim.tolerance > 0 else 1)


def _number(value: float) -> str:
    if math.isnan(value):
        return ""
    if abs(value) >= 1e6:
        return seals(value)
    return number(value) if abs(value) >= 100 else significant(value, 3)
