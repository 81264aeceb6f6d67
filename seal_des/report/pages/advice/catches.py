"""How much can be taken: the table of largest quotas, and the other solved catches."""

from collections.abc import Iterator

import pandas as pd

from seal_des.language import (
    _,
    chance,
    named,
    ngettext,
    number,
    percent,
    percentage,
    plain,
    seals,
    translated,
    years,
)
from seal_des.management.advice.limits import Limit
from seal_des.management.advice.tables import Advice
from seal_des.management.solvers import NONE_MEETS
from seal_des.report.cautions import MUCH_SHORTFALL, causes_of_shortfall
from seal_des.report.content import Section
from seal_des.report.pages.advice import plans as say
from seal_des.report.pages.advice.warnings import FLATTERED
from seal_des.report.words import capital


def limits(advice: Advice) -> list[Section]:
    if not (found := advice.limits):
        return []
    use = advice.scenario.advice
    rows: dict[tuple[str, ...], dict[str, str]] = {}
    for cell in sorted(found.cells, key=lambda cell: (cell.years, cell.older_share)):
        row = {
            _("Horizon"): _(
                "{years}, to {year}", years=years(cell.years), year=advice.first_year + cell.years
            ),
            _("Older seals in the catch"): percentage(cell.older_share, None),
        }
        rows.setdefault(tuple(row.values()), row)[
            _("{chance} chance", chance=percent(cell.chance))
        ] = _cell(cell)
    text = [
        _(
            "Each is the largest quota, the same every year, that gives that chance of being "
            "above N70 in every year to the horizon."
        )
        if use.objective.judged == "every_year"
        else _(
            "Each is the largest quota, the same every year, that gives that chance of being "
            "above N70 in the horizon's last year."
        ),
        _(
            "Other hunts and bycatch go on, and seals struck and lost come on top. An older seal "
            "costs the population more than a pup does, since many pups would die before breeding."
        ),
        ngettext(
            "The horizon of {horizons} years is {generations} generation of {generation_time} "
            "years.",
            "The horizon of {horizons} years is {generations} generations of {generation_time} "
            "years.",
            use.limits.generations,
            horizons=found.horizons[1],
            generations=number(use.limits.generations, None),
            generation_time=number(found.generation_time, 1),
        ),
        _(
            "Unless it is set, a generation is the mean age of the mothers in {first_year}.",
            first_year=advice.first_year,
        ),
    ]
    if any(cell.note == NONE_MEETS for cell in found.cells):
        text.append(
            _(
                "'None' means that no quota meets the objective, zero included. The chance with "
                "no managed catch is given beside it."
            )
        )
    if any(cell.near_zero for cell in found.cells):
        text.append(
            _("* There are too few replicates to tell whether even zero gives this chance.")
        )
    if worst := max((c.p_under_n30 for c in found.cells if c.catch is not None), default=0.0):
        text.append(
            _(
                "Under these quotas the chance of being above the critical level, N30, can be as "
                "low as {least}.",
                least=percent(1 - worst),
            )
        )
    table = pd.DataFrame(list(rows.values()))
    return [Section(_("The largest quotas that meet the objective"), text, tables=[table])]


def _cell(cell: Limit) -> str:
    mark = "*" * cell.near_zero
    if cell.catch is not None:
        return f"{number(cell.catch)}{mark}"
    return (
        _("None ({p_above_n70})", p_above_n70=chance(cell.p_above_n70)) + mark
        if cell.note == NONE_MEETS
        else _("No limit")
    )


def solved(advice: Advice) -> list[Section]:
    text = list(_solved(advice))
    return [Section(_("Other measures of what can be taken"), text)] if text else []


def _solved(advice: Advice) -> Iterator[str]:
    use, first = advice.scenario.advice, advice.first_year
    earlier, later = (first + ahead for ahead in use.sustainable_yield.years)
    statistic, following = plain(use.sustainable_yield.statistic), first + 1
    horizon = first + use.objective.horizon
    meanings = {
        "sustainable_yield": _(
            "It leaves the {statistic} total the same in {later} as in {earlier}.",
            statistic=statistic,
            later=later,
            earlier=earlier,
        ),
        "replacement_yield": _(
            "It leaves the {statistic} total the same in {later} as in {earlier}.",
            statistic=statistic,
            later=following,
            earlier=first,
        ),
        "safe_catch": _("It looks no further than {year}.", year=horizon),
        "lasting_catch": _("It looks no further than {year}.", year=advice.last_year),
    }
    for name, found in advice.solutions.items():
        what = _(say.CATCH_NAMES[name])
        if found.catch is None:
            yield _(
                "There is no answer for {what}: {why_not}.",
                what=what,
                why_not=translated(found.why_not),
            )
        else:
            yield " ".join(
                [
                    capital(_("{what} is {catch} a year.", what=what, catch=seals(found.catch))),
                    meanings[name],
                ]
            )
    if allowance := advice.allowance:
        left = (
            _("That leaves a quota of {quota} for the managed hunt.", quota=seals(allowance.quota))
            if allowance.left > 0
            else _("That leaves nothing for the managed hunt.")
        )
        yield (
            _(
                "Potential Biological Removal is {pbr} seals killed by all sources. Other hunts "
                "and bycatch kill {others}. {left} It is a formula, from {abundance} seals with a "
                "CV of {cv}, Rmax {rmax} and a recovery factor of {recovery}. It takes no account "
                "of the objective, or of the fitted births and deaths.",
                pbr=seals(allowance.pbr),
                others=seals(allowance.others),
                left=left,
                abundance=seals(allowance.abundance),
                cv=number(allowance.cv, 2),
                rmax=number(use.pbr.rmax, None),
                recovery=number(use.pbr.recovery, None),
            )
        )


def afterwards(advice: Advice) -> list[Section]:
    """What can be taken once the plans that have a last catch are over."""
    ended = {name: course for name, course in advice.courses.items() if course.afterwards}
    if not ended:
        return []
    table = pd.DataFrame(
        {
            _("Plan"): named(name),
            _("From"): course.end,
            _("Sustainable yield"): say.answer(course.afterwards.get("sustainable_yield")),
            _("Largest quota"): say.answer(course.afterwards.get("safe_catch")),
            _("Followed here by"): say.sequel(course),
        }
        for name, course in ended.items()
    )
    use = advice.scenario.advice
    text = [
        _(
            "These constant catches begin when a plan's own are over. A sustainable yield holds "
            "the {statistic} total steady, and takes no account of risk. The largest quota meets "
            "the objective for {horizon} from then.",
            statistic=plain(use.sustainable_yield.statistic),
            horizon=years(use.objective.horizon),
        )
    ]
    answers = [
        (name, *item) for name, course in ended.items() for item in course.afterwards.items()
    ]
    if (worst := max(found.shortfall_share for *_unused, found in answers)) >= MUCH_SHORTFALL:
        text += [
            _("Under them there is a shortfall of up to {worst}.", worst=percent(worst)),
            causes_of_shortfall(found.shortfall for *_unused, found in answers),
            _(FLATTERED),
        ]
    text += [
        _(
            "After plan {name}, there is no answer for {what}: {why}.",
            name=named(name),
            what=_(say.CATCH_NAMES[what]),
            why=translated(found.why_not),
        )
        for name, what, found in answers
        if found.catch is None
    ]
    return [Section(_("After each plan"), text, tables=[table.loc[:, (table != "").any()]])]
