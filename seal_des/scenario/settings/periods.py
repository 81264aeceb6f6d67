"""Settings that differ by year."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from seal_des.scenario.settings.fields import Year, setting

YEARLY = (
    *("annual", "catch", "feedbacks", "fleets", "future", "herds", "ice", "migration", "mixing"),
    *("mortality", "moult", "pregnancy", "quotas", "season", "stages"),
)
"""The sections that a period may change. The rest describe the run as a whole."""
WHOLE_RUN = ("mortality.rate", "season.start", "herds.*.share", "herds.*.home")
"""The keys within those sections that cannot differ by year."""


@attrs.frozen(kw_only=True)
class Period:
    """Years in which some settings differ. Where periods overlap, the shorter one wins.

    An open end reaches only as far as the modelled years and the periods that it overlaps.
    """

    set: Mapping[str, Any] = setting("The settings that differ, under their usual keys.")
    first: Year | None = setting("Its first year. Open if not given.", None)
    last: Year | None = setting("Its last year. Open if not given.", None)
    years: tuple[Year, ...] | None = setting("Its years, if they are not consecutive.", None)

    @property
    def span(self) -> range:
        return range(self.first or 1, (self.last or 9999) + 1)

    @property
    def first_year(self) -> int:
        return min(self.years or self.span[:1], default=1)

    def covers(self, year: int) -> bool:
        return year in self.span and (self.years is None or year in self.years)

    def years_within(self, first: int, last: int) -> Sequence[int]:
        """Its years, with these in place of its open ends."""
        if self.years is not None:
            return sorted(filter(self.covers, set(self.years)))
        return range(self.first or first, (self.last or last) + 1)


def lengths_in(
    year: int, periods: Mapping[str, Period], modelled: range
) -> dict[str, tuple[int, bool]]:
    """The length of each period that covers a year, and whether it goes on for ever."""
    covering = {name: period for name, period in periods.items() if period.covers(year)}
    named = [year, modelled.start, modelled.stop - 1]
    for period in covering.values():
        named += period.years or filter(None, (period.first, period.last))
    return {
        name: (len(period.years_within(min(named), max(named))), not (period.last or period.years))
        for name, period in covering.items()
    }
