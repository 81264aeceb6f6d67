"""The catches that ICES advises: the equilibrium catch, the catch that holds N70, and PBR."""

from collections.abc import Iterator

import pandas as pd

from seal_des.language import _, number, percent, percentage, seals
from seal_des.management.advice.tables import Advice
from seal_des.management.solvers import UNBOUNDED, Solution
from seal_des.report.content import Section


def finding(advice: Advice) -> Iterator[str]:
    """The three catches for the chosen share of pups, for the headline."""
    if not advice.ices:
        return
    usual = advice.ices[0]
    yield _(
        "These catches follow ICES's methods, with {pup_share} of them pups.",
        pup_share=percent(usual.pup_share),
    )
    if usual.equilibrium.catch is not None:
        yield _("The equilibrium catch is {catch} a year.", catch=seals(usual.equilibrium.catch))
    elif usual.equilibrium.why_not == UNBOUNDED:
        yield _("There is no equilibrium catch: the 1+ total grows under every catch tried.")
    else:
        yield _("There is no equilibrium catch: the 1+ total falls even with no catch.")
    if usual.n70.catch is not None:
        yield _("The catch that holds N70 is {catch} a year.", catch=seals(usual.n70.catch))
    elif usual.n70.why_not == UNBOUNDED:
        yield _("The catch that holds N70 has no limit: every catch tried meets the objective.")
    else:
        yield _("No catch holds N70: the objective is missed even with no catch.")
    yield _(
        "Potential Biological Removal (PBR) allows {catch} a year.",
        catch=seals(usual.pbr.catch or 0.0),
    )


def warnings(advice: Advice) -> Iterator[str]:
    if not advice.ices:
        return
    usual = advice.ices[0]
    if advice.present.mean() < advice.levels.n30:
        yield (
            _(
                "The population is under the critical level, N30, where ICES advises no catch. "
                "The equilibrium catch and PBR take no account of that."
            )
        )
    elif usual.n70.why_not != UNBOUNDED and (usual.pbr.catch or 0.0) > (usual.n70.catch or 0.0):
        yield (
            _(
                "A catch as large as PBR would miss the objective. PBR assumes a rate of growth, "
                "and takes no account of the fitted births and deaths."
            )
        )
    if advice.scenario.deterministic and usual.n70.catch is not None:
        yield (
            _(
                "The catch that holds N70 is too high, because this run has no uncertainty. Run "
                "it with replicates to allow for the risk."
            )
        )


def section(advice: Advice) -> list[Section]:
    use, first = advice.scenario.advice, advice.first_year
    if not advice.ices or not use.ices:
        return []
    text = [
        _("Each catch is in seals landed, and is the same every year from {first}.", first=first),
        _(
            "The equilibrium catch leaves the 1+ total the same in {year} as in {first}. It comes "
            "from the best fit alone, and takes no account of risk.",
            year=first + use.ices.years,
            first=first,
        ),
        _(
            "The catch that holds N70 is the largest that meets the objective: a chance of "
            "{chance} of being above N70, judged to {year}.",
            chance=percent(use.objective.chance),
            year=first + use.objective.horizon,
        ),
        _(
            "PBR is a formula, with a greatest rate of growth of {rmax} and a recovery factor of "
            "{recovery}. It counts a pup and an older seal alike.",
            rmax=number(use.pbr.rmax, None),
            recovery=number(use.pbr.recovery, None),
        ),
    ]
    if any(found.catch is None for each in advice.ices for found in each.by_name.values()):
        text.append(_("'None' means that even a catch of zero is too large."))
    table = pd.DataFrame(
        {
            _("Pups in the catch"): percentage(each.pup_share, None),
            _("Equilibrium catch"): _cell(each.equilibrium),
            _("Catch that holds N70"): _cell(each.n70),
            _("PBR"): _cell(each.pbr),
        }
        for each in sorted(advice.ices, key=lambda each: each.pup_share)
    )
    return [Section(_("Catches by ICES's methods"), text, tables=[table])]


def _cell(found: Solution) -> str:
    if found.catch is None:
        return _("No limit") if found.why_not == UNBOUNDED else _("None")
    return number(found.catch)
