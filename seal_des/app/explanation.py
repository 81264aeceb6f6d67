"""What a spring came to, and why, in a sentence. All of it is read from the books."""

import attrs

from seal_des.app.diary import Diary
from seal_des.app.spring import whelping_regions
from seal_des.app.words import _, about
from seal_des.language import listed

_FEWEST = 50  # Seals. A smaller difference is not worth a clause.
_LEAST_PART = 0.03  # Nor is one under this share of the largest.
_MAIN_PART = 0.1  # One under this share is told without what lies behind it.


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
        "In the model's {year}, {born} pups are born, {drowned} drown as the ice goes, and the "
        "commercial hunt lands {landed} seals.",
        year=diary.year,
        born=about(diary.born().iloc[-1]),
        drowned=about(books.drowned),
        landed=about(sum(diary.landed(region).iloc[-1] for region in diary.quotas)),
    )


@attrs.frozen
class _Reason:
    lost: float
    """The seals that the year ends without, for this reason. It may be negative."""
    clause: str
    aside: str = ""
    """What lies behind it."""


def why_they_differ(changed: Books, unchanged: Books) -> str:
    """Both begin with the same seals, so births and deaths account for all of the difference."""
    gap = changed.less(unchanged)
    sentence = _why(gap)
    if (mothers := _mothers(gap)) not in sentence:
        return _("{sentence} Meanwhile, {mothers}.", sentence=sentence, mothers=mothers)
    return sentence


def _why(gap: Books) -> str:
    every = [_drownings(gap), _hunt(gap), _other_deaths(gap), _births(gap)]
    every.sort(key=lambda reason: -abs(reason.lost))
    lost, largest = sum(reason.lost for reason in every), abs(every[0].lost)
    told = [each for each in every if abs(each.lost) >= max(_FEWEST, _LEAST_PART * largest)]

    def joined(reasons: list[_Reason]) -> str:
        return listed(
            _("{clause} ({aside})", clause=each.clause, aside=each.aside)
            if each.aside and abs(each.lost) >= _MAIN_PART * largest
            else each.clause
            for each in reasons
        )

    if not told and not _mothers(gap):
        return _("This changes next to nothing: as many pups drown, and as many seals are hunted.")
    if not told or abs(lost) < _FEWEST:
        offsets = joined(told) if told else _mothers(gap)
        return _("The year ends with about as many seals, although {offsets}.", offsets=offsets)
    if lost > 0:
        outcome = _("The year ends with {count} fewer seals", count=about(lost))
    else:
        outcome = _("The year ends with {count} more seals", count=about(lost))
    reasons = [each for each in told if each.lost * lost > 0]
    if against := [each for each in told if each not in reasons]:
        return _(
            "{outcome}, because {reasons}, although {offsets}.",
            outcome=outcome,
            reasons=joined(reasons or [each for each in every if each.lost * lost > 0]),
            offsets=joined(against),
        )
    return _("{outcome}, because {reasons}.", outcome=outcome, reasons=joined(reasons))


def _drownings(gap: Books) -> _Reason:
    if gap.drowned > 0:
        clause = _("{count} more pups drown", count=about(gap.drowned))
    else:
        clause = _("{count} fewer pups drown", count=about(gap.drowned))
    by_the_mothers = gap.drowned * gap.mothers_away < 0  # Those that flee early ice drown none.
    return _Reason(gap.drowned, clause, _mothers(gap) if by_the_mothers else "")


def _mothers(gap: Books) -> str:
    if abs(gap.mothers_away) < _FEWEST:
        return ""
    if gap.mothers_away > 0:
        return _("{count} more mothers leave to whelp elsewhere", count=about(gap.mothers_away))
    return _("{count} more mothers stay to whelp at home", count=about(gap.mothers_away))


def _hunt(gap: Books) -> _Reason:
    if gap.hunted > 0:
        clause = _("the hunt kills {count} more", count=about(gap.hunted))
    else:
        clause = _("the hunt kills {count} fewer", count=about(gap.hunted))
    aside = _("{count} more of its quota goes unused", count=about(gap.unlanded))
    return _Reason(gap.hunted, clause, aside if gap.unlanded >= _FEWEST else "")


def _other_deaths(gap: Books) -> _Reason:
    """A seal dies only once, so these offset the deaths of the spring."""
    dead, count, in_spring = gap.other_deaths, about(gap.other_deaths), gap.drowned + gap.hunted
    if in_spring >= -dead > 0:
        return _Reason(dead, _("{count} fewer are left to die of other causes", count=count))
    if in_spring <= -dead < 0:
        return _Reason(dead, _("{count} more are left to die of other causes", count=count))
    if dead > 0:
        clause = _("{count} more die of other causes", count=count)
        aside = _("a later hunt takes fewer pups that would have died anyway")
    else:
        clause = _("{count} fewer die of other causes", count=count)
        aside = _("an earlier hunt takes more pups that would have died anyway")
    by_its_date = abs(gap.hunted_on) >= 1 and gap.hunted_on * dead > 0
    return _Reason(dead, clause, aside if by_its_date else "")


def _births(gap: Books) -> _Reason:
    """These differ only if a hunt takes mothers before they whelp."""
    if gap.born > 0:
        return _Reason(-gap.born, _("{count} more pups are born", count=about(gap.born)))
    return _Reason(-gap.born, _("{count} fewer pups are born", count=about(gap.born)))
