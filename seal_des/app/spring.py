"""The dates that the timing view can move, as days from the start of the seal year."""

from collections.abc import Sequence
from typing import Self

import attrs

from seal_des import Scenario
from seal_des.report.words import plain
from seal_des.scenario.dates import Date


@attrs.frozen
class PupHunt:
    """A season in which pups are hunted on a whelping ground."""

    control: str
    key: str
    fleet: str
    region: str
    opens: int
    closes: int


@attrs.frozen
class Spring:
    """Whelping, break-up and the hunts of pups. The fleets that still hunt come first."""

    start: Date
    whelping: dict[str, tuple[int, int]]
    ice: int
    hunts: list[PupHunt]

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        start, homes = scenario.season.start, {herd.home for herd in scenario.herds.values()}

        def day(date: Date) -> int:
            return int(date.moment(start))

        hunts: list[PupHunt] = []
        for name in sorted(scenario.fleets, key=lambda name: name not in scenario.future.fleets):
            fleet, title = scenario.fleets[name], plain(name).capitalize()
            for label, season in fleet.open_seasons.items():
                if season.region in homes and season.takes != "one_plus" and not fleet.bycatch:
                    control, key = f"opens_{len(hunts)}", f"fleets.{name}.seasons.{label}.opens"
                    dates = day(season.opens), day(season.closes)
                    hunts.append(PupHunt(control, key, title, season.region, *dates))
        whelping = {
            name: (day(herd.whelping.opens), day(herd.whelping.closes))
            for name, herd in scenario.herds.items()
        }
        return cls(start, whelping, day(scenario.ice.break_up), hunts)

    @property
    def days(self) -> range:
        """From the first births to the day after the last hunt."""
        ends = [last for _, last in self.whelping.values()] + [hunt.closes for hunt in self.hunts]
        return self.up_to(max(ends) + 1)

    def up_to(self, last: int) -> range:
        return range(min(first for first, _ in self.whelping.values()), last + 1)

    def date(self, day: float) -> str:
        return str(self.start.plus(day))

    def swapped(self, ice: int, openings: Sequence[int]) -> int:
        """The day of a break-up that is on the other side of the hunts."""
        if ice < self.days[-1]:
            return self.days[-1]
        return max(min([self.ice, *(day - 1 for day in openings)]), self.days[0])
