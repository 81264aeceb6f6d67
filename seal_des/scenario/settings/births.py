"""When in the seal year a herd's pups are born."""

from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Floats
from seal_des.scenario.settings.biology import WhelpingSeason
from seal_des.scenario.settings.dates import Window
from seal_des.scenario.settings.timetable import Season


@attrs.frozen
class Births:
    """Births rise evenly to a peak, and fall evenly after it."""

    window: Window
    peak: float

    @classmethod
    def of(cls, dates: WhelpingSeason, season: Season, *, shifted: bool = True) -> Self:
        window, shift = season.window(dates.opens, dates.closes), dates.shift * shifted
        peak = dates.peak.moment(season.start) if dates.peak else window.middle
        return cls(Window(window.begins + shift, window.ends + shift), peak + shift)

    def born_by(self, moments: Floats) -> Floats:
        """The share born by each moment: the triangular distribution function."""
        window = self.window
        rise, fall = self.peak - window.begins, window.ends - self.peak
        since = np.clip(moments - window.begins, 0.0, window.days)
        rising = since**2 / (window.days * (rise or 1.0))
        falling = 1 - (window.days - since) ** 2 / (window.days * (fall or 1.0))
        return np.where(since <= rise, rising, falling)

    def by_day(self) -> list[tuple[Window, float]]:
        """Each day of whelping, with its share of the births."""
        midnights = np.arange(self.window.begins, self.window.ends + 1)
        days = (Window(begins, begins + 1) for begins in midnights[:-1].tolist())
        return list(zip(days, np.diff(self.born_by(midnights)).tolist(), strict=True))
