"""Settings for mark-recapture estimates, and for simulated tagging experiments."""

from typing import Annotated

import attrs

from seal_des.inputs.tables.tags import TagRecoveries
from seal_des.scenario.settings.dates import Date
from seal_des.scenario.settings.fields import Between, Share, Year, setting
from seal_des.scenario.settings.when import (
    SEASONAL,
    unless_given,
    when,
)

YearsAfter = Annotated[int, Between(1, 99)]


@attrs.frozen(kw_only=True)
class Emigration:
    """Some pups leave the usual cycle for a time, and are not in the catches that are examined."""

    staying: Share = setting("The share of pups that keep to the usual cycle (alpha).", 1.0)
    tags_staying: Share | None = setting(
        "The share of the tags that is put on those pups (beta). In proportion if not given.", None
    )
    returning: Share = setting(
        "The share of those away that return each year, from the second on (gamma).", 0.0
    )
    all_back_at: YearsAfter | None = setting(
        "The age at which all have returned, as at maturity. No such age if not given.", None
    )


@attrs.frozen(kw_only=True)
class Experiment:
    """What really happens in a simulated experiment. Each replicate is one experiment."""

    cohorts: tuple[Year, ...] | None = setting(
        "The years in which pups are tagged. If not given, the last with all its years to come.",
        None,
    )
    tags: Annotated[int, Between(1, 1_000_000)] = setting("Pups tagged in each cohort.", 2000)
    date: Date | None = setting("The day of tagging. When the last pup is born if not given.", None)
    regions: tuple[str, ...] | None = setting(
        "Where pups are tagged, at random. Everywhere if not given.", None, read=SEASONAL
    )
    years: YearsAfter = setting(
        "Years of recoveries after the year of birth, as far as the run goes.", 10
    )
    fleets: tuple[str, ...] | None = setting(
        "The fleets whose 1+ landings are examined for tags. All if not given.", None
    )
    tag_loss: Share = setting("The share of tags that are lost soon after tagging (pi).", 0.0)
    reporting: Share = setting("The share of the tags on landed seals that are reported.", 1.0)
    emigration: Emigration = setting("Temporary emigration.", factory=Emigration)


@attrs.frozen(kw_only=True)
class TaggingSettings:
    """Estimates of pup production from tags, after Øien and Øritsland (1992)."""

    recoveries: TagRecoveries | None = setting(
        "The tags and their recoveries. The Greenland Sea cohorts of that paper if not given.",
        None,
        read=unless_given(".simulate"),
    )
    simulate: bool = setting(
        "Whether seal-des tags runs the experiment, in place of reading recoveries.", False
    )
    from_year: YearsAfter = setting("Use recaptures from this year after tagging on (j).", 1)
    assumed_loss: Annotated[float, Between(0, 0.99)] = setting(
        "Estimates are corrected for this share of tags being lost.", 0.0
    )
    assumed_reporting: Annotated[float, Between(0.01, 1)] = setting(
        "Estimates are corrected for only this share of recovered tags being reported.", 1.0
    )
    experiment: Experiment = setting(
        "The simulated experiment.", factory=Experiment, read=when(".simulate", True)
    )

    @property
    def assumed_seen(self) -> float:
        """The chance, as the correction has it, that a tagged seal once landed counts as one."""
        return (1 - self.assumed_loss) * self.assumed_reporting
