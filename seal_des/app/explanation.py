"""The one sentence that says what a spring came to, and why. All of it is read from the books."""

import attrs

from seal_des.app.diary import Diary
from seal_des.app.spring import whelping_regions
from seal_des.app.words import _
from seal_des.language import listed, seals

_FEWEST = 50  # Seals. A smaller difference is not worth a clause.
_LEAST_PART = 0.03  # Nor is one under this share of the largest.


@attrs.frozen
class Books:
    """A year's totals, or the differences between two. The three kinds of death are all deaths."""

    drowned: float
    hunted: float
    """By the commercial hunt, whether landed or lost."""
    other_deaths: float
    mothers_away: float
    unlanded: float
    """What is left of the commercial quota."""

    @classmethod
    def of(cls, diary: Diary) -> "Books":
        drowned, hunted = diary.dead(cause="ice"), diary.dead(fleet=diary.commercial_fleets)
        quotas = {**diary.quotas, **diary.closed}
        return cls(
            drowned.iloc[-1],
            hunted.iloc[-1],
            (diary.dead() - drowned - hunted).iloc[-1],
            diary.mothers_away(*whelping_regions(diary.scenario)).iloc[-1],
            sum(quota - diary.landed(region).iloc[-1] for region, quota in quotas.items()),
        )

    def less(self, other: "Books") -> "Books":
        pairs = zip(attrs.astuple(self), attrs.astuple(other), strict=True)
        return Books(*(ours - theirs for ours, theirs in pairs))


def what_happened(diary: Diary) -> str:
    books = Books.of(diary)
    return _(
        "In {year}, {born} pups are born, {drowned} drown as the ice goes, and the commercial hunt "
        "lands {landed} seals.",
        year=diary.year,
        born=_about(diary.born().iloc[-1]),
        drowned=_about(books.drowned),
        landed=_about(sum(diary.landed(region).iloc[-1] for region in diary.quotas)),
    )


def why_they_differ(changed: Books, unchanged: Books) -> str:
    """The same pups are born in both, so the deaths account for the whole of the difference."""
    gap = changed.less(unchanged)
    deaths = [
        (gap.drowned, _drownings(gap)),
        (gap.hunted, _hunt(gap)),
        (gap.other_deaths, _other_deaths(gap)),
    ]
    deaths.sort(key=lambda each: -abs(each[0]))
    more_dead, least = (
        sum(n for n, _clause in deaths),
        max(_FEWEST, _LEAST_PART * abs(deaths[0][0])),
    )
    if abs(deaths[0][0]) < _FEWEST:
        if abs(gap.mothers_away) < _FEWEST:
            return _("This changes nothing: as many pups drown, and as many seals are hunted.")
        return _("As many seals die in the year, although {offsets}.", offsets=_mothers(gap))
    told = [(n, clause) for n, clause in deaths if abs(n) >= least]
    if abs(more_dead) < _FEWEST:
        return _("As many seals die in the year, although {offsets}.", offsets=_joined(told))
    reasons, offsets = ([e for e in told if e[0] * more_dead * side > 0] for side in (1, -1))
    reasons = reasons or [each for each in deaths if each[0] * more_dead > 0]
    if more_dead > 0:
        outcome = _("The year ends with {count} fewer seals", count=_about(more_dead))
    else:
        outcome = _("The year ends with {count} more seals", count=_about(more_dead))
    if not offsets:
        return _("{outcome}, because {reasons}.", outcome=outcome, reasons=_joined(reasons))
    return _(
        "{outcome}, because {reasons}, although {offsets}.",
        outcome=outcome,
        reasons=_joined(reasons),
        offsets=_joined(offsets),
    )


def _drownings(gap: Books) -> str:
    if gap.drowned > 0:
        clause = _("{count} more pups drown", count=_about(gap.drowned))
    else:
        clause = _("{count} fewer pups drown", count=_about(gap.drowned))
    if abs(gap.mothers_away) < _FEWEST:
        return clause
    return _("{clause} ({aside})", clause=clause, aside=_mothers(gap))


def _mothers(gap: Books) -> str:
    if gap.mothers_away > 0:
        return _("{count} more mothers leave to whelp elsewhere", count=_about(gap.mothers_away))
    return _("{count} more mothers stay to whelp at home", count=_about(gap.mothers_away))


def _hunt(gap: Books) -> str:
    if gap.hunted > 0:
        clause = _("the hunt kills {count} more", count=_about(gap.hunted))
    else:
        clause = _("the hunt kills {count} fewer", count=_about(gap.hunted))
    if gap.unlanded < _FEWEST:
        return clause
    aside = _("{count} more of its quota goes unused", count=_about(gap.unlanded))
    return _("{clause} ({aside})", clause=clause, aside=aside)


def _other_deaths(gap: Books) -> str:
    count, cause = _about(gap.other_deaths), gap.drowned + gap.hunted
    if abs(cause) >= abs(gap.other_deaths) and cause * gap.other_deaths < 0:
        if cause > 0:
            return _("{count} fewer are left to die of other causes", count=count)
        return _("{count} more are left to die of other causes", count=count)
    if gap.other_deaths > 0:
        return _("{count} more die of other causes", count=count)
    return _("{count} fewer die of other causes", count=count)


def _joined(clauses: list[tuple[float, str]]) -> str:
    return listed(clause for _count, clause in clauses)


def _about(count: float) -> str:
    return seals(round(abs(count), -1))
