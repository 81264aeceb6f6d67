"""Settings that differ by year."""

from collections.abc import Mapping
from typing import Any

import attrs

from seal_des.scenario.fields import Year, setting

YEARLY = (
    *("annual", "catch", "feedbacks", "fleets", "future", "herds", "ice", "migration", "mixing"),
    *("mortality", "moult", "pregnancy", "quotas", "season", "stages"),
)
"""The sections that a period may change. The rest describe the run as a whole."""


@attrs.frozen(kw_only=True)
class Period:
    """Years in which some settings differ. Where periods overlap, the shorter one wins."""

    set: Mapping[str, Any] = setting("The settings that differ, under their usual keys.")
    first: Year | None = setting("Its first year. Open if not given.", None)
    last: Year | None = setting("Its last year. Open if not given.", None)
    years: tuple[Year, ...] | None = setting("Its years, if they are not consecutive.", None)

    @property
    def span(self) -> range:
        return range(self.first or 1, (self.last or 9999) + 1)

    @property
    def length(self) -> int:
        return len(self.span if self.years is None else self.years)

    def covers(self, year: int) -> bool:
        return year in self.span and (self.years is None or year in self.years)
