"""The one sentence that says what a spring came to, and why. All of it is read from the books."""

import attrs

from seal_des.app.diary import Diary
from seal_des.app.spring import whelping_regions
from seal_des.app.words import _, about
from seal_des.language import listed

_FEWEST = 50  # Seals. A smaller difference is not worth a clause.
_LEAST_PART = 0.03  # Nor is one under this share of the largest.


@attrs.frozen
class Books:
    """A year's totals, or the differences between two. The three kinds of death are all deaths."""

    born: float
    drowned: float
    hunted: float
    """By the commercial hunt, whether landed or lost."""
    other_deaths: float
    mothers_away: float
    unlanded: float
    """What is left of the commercial quota."""
    hunted_on: float
    """The mean day of the commercial hunt's kills, or NaN if it makes none."""

    @classmethod
    def of(cls, diary: Diary) -> "Books":
        drowned, hunted = diary.dead(cause="ice"), diary.dead(fleet=diary.commercial_fleets)
        quotas = {**diary.quotas, **diary.closed}
        return cls(
            diary.born().iloc[-1],
            drowned.iloc[-1],
            hunted.iloc[-1],
            (diary.dead() - drowned - hunted).iloc[-1],
            diary.mothers_away(*whelping_regions(diary.scenario)).iloc[-1],
            sum(quota - diary.landed(region).iloc[-1] for region, quota in quotas.items()),
            (1 - hunted / hunted.iloc[-1]).sum(skipna=False),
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
        born=about(diary.born().iloc[-1]),
        drowned=about(books.drowned),
        landed=about(sum(diary.landed(region).iloc[-1] for region in diary.quotas)),
    )


def why_they_differ(changed: Books, unchanged: Books) -> str:
    """Both begin with the same seals, so births and deaths account for all of the difference."""
    gap = changed.less(unchanged)
    losses = [
        (gap.drowned, _drownings(gap)),
        (gap.hunted, _hunt(gap)),
        (gap.other_deaths, _other_deaths(gap)),
        (-gap.born, _births(gap)),
    ]
    losses.sort(key=lambda each: -abs(each[0]))
    lost, least = sum(n for n, _clause in losses), max(_FEWEST, _LEAST_PART * abs(losses[0][0]))
    told = [(n, clause) for n, clause in losses if abs(n) >= least]
    if not told and abs(gap.mothers_away) < _FEWEST:
        return _("This changes next to nothing: as many pups drown, and as many seals are hunted.")
    if not told or abs(lost) < _FEWEST:
        offsets = _joined(told) if told else _mothers(gap)
        return _("The year ends with about as many seals, although {offsets}.", offsets=offsets)
    reasons = [each for each in told if each[0] * lost > 0]
    reasons = reasons or [each for each in losses if each[0] * lost > 0]
    against = [each for each in told if each[0] * lost < 0]
    if lost > 0:
        outcome = _("The year ends with {count} fewer seals", count=about(lost))
    else:
        outcome = _("The year ends with {count} more seals", count=about(lost))
    if not against:
        return _("{outcome}, because {reasons}.", outcome=outcome, reasons=_joined(reasons))
    return _(
        "{outcome}, because {reasons}, although {offsets}.",
        outcome=outcome,
        reasons=_joined(reasons),
        offsets=_joined(against),
    )


def _drownings(gap: Books) -> str:
    if gap.drowned > 0:
        clause = _("{count} more pups drown", count=about(gap.drowned))
    else:
        clause = _("{count} fewer pups drown", count=about(gap.drowned))
    if abs(gap.mothers_away) < _FEWEST:
        return clause
    return _("{clause} ({aside})", clause=clause, aside=_mothers(gap))


def _mothers(gap: Books) -> str:
    if gap.mothers_away > 0:
        return _("{count} more mothers leave to whelp elsewhere", count=about(gap.mothers_away))
    return _("{count} more mothers stay to whelp at home", count=about(gap.mothers_away))


def _hunt(gap: Books) -> str:
    if gap.hunted > 0:
        clause = _("the hunt kills {count} more", count=about(gap.hunted))
    else:
        clause = _("the hunt kills {count} fewer", count=about(gap.hunted))
    if gap.unlanded < _FEWEST:
        return clause
    aside = _("{count} more of its quota goes unused", count=about(gap.unlanded))
    return _("{clause} ({aside})", clause=clause, aside=aside)


def _other_deaths(gap: Books) -> str:
    count, cause = about(gap.other_deaths), gap.drowned + gap.hunted
    if abs(cause) >= abs(gap.other_deaths) and cause * gap.other_deaths < 0:
        if cause > 0:
            return _("{count} fewer are left to die of other causes", count=count)
        return _("{count} more are left to die of other causes", count=count)
    if gap.other_deaths > 0:
        clause = _("{count} more die of other causes", count=count)
        aside = _("a later hunt takes fewer pups that would have died anyway")
    else:
        clause = _("{count} fewer die of other causes", count=count)
        aside = _("an earlier hunt takes more pups that would have died anyway")
    explained = abs(gap.hunted_on) >= 1 and gap.hunted_on * gap.other_deaths > 0
    return _("{clause} ({aside})", clause=clause, aside=aside) if explained else clause


def _births(gap: Books) -> str:
    """These differ only if a hunt takes mothers before they whelp."""
    if gap.born > 0:
        return _("{count} more pups are born", count=about(gap.born))
    return _("{count} fewer pups are born", count=about(gap.born))


def _joined(clauses: list[tuple[float, str]]) -> str:
    return listed(clause for _count, clause in clauses)
