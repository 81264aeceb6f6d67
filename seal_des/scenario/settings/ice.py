"""Settings for the ice, and for the pups that are lost when it breaks up."""

from collections.abc import Mapping
from typing import Annotated, Literal

import attrs

from seal_des.scenario.settings.dates import Date
from seal_des.scenario.settings.fields import Between, Days, Factor, Share, Year, setting

Shift = Annotated[float, Between(-120, 120)]
Duration = Annotated[float, Between(0, 120)]


@attrs.frozen(kw_only=True)
class Vulnerability:
    """Multiplies the chance that break-up kills a pup, by the pup's stage."""

    whitecoat: Share = setting("For nursing pups, and those born after break-up.", 1.0)
    ragged_jacket: Share = setting("For weaned, moulting pups.", 1.0)
    beater: Share = setting("For beaters.", 1.0)


@attrs.frozen(kw_only=True)
class IceDateSettings:
    """When each region's ice goes, and what that does to a pup of each age.

    A region's date is that of data.ice_dates, or else break_up, or else the date that gives the
    recorded or estimated loss. The shift, trend, covariates and random draw are added to it.
    """

    break_up: Mapping[str, Date] = setting(
        "By region, the day by which half of its ice has gone. If not given, the day is implied "
        "by the year's recorded or estimated loss of pups.",
        factory=dict,
    )
    days: Duration = setting(
        "The days, centred on the break-up, over which the ice goes evenly. Assumed.", 10.0
    )
    drowning: tuple[tuple[Days, Share], ...] = setting(
        "The chance that a pup dies when its ice goes, as [age in days, chance] points joined by "
        "lines. Assumed.",
        ((0.0, 1.0), (12.0, 0.6), (30.0, 0.0)),
    )
    without_loss: Mapping[str, Date] = setting(
        "By region, the implied break-up of a year with no loss. It is never before the first day "
        "that drowns no pup, which is used if none is given. Assumed.",
        factory=dict,
    )
    shift: Mapping[str, Shift] = setting(
        "By region, days added to the break-up. Negative is earlier.", factory=dict
    )
    trend: Mapping[str, Shift] = setting(
        "By region, days added to the break-up for each decade. Negative is earlier.", factory=dict
    )
    trend_after: Mapping[str, Year] = setting(
        "By region, the year after which its trend begins. The last modelled year if not given.",
        factory=dict,
    )
    sd: Mapping[str, Duration] = setting(
        "By region, the standard deviation in days of a normal draw added each year.", factory=dict
    )
    correlation: Share = setting("Correlation among the regions' draws in a year. Assumed.", 0.5)
    covariates: Mapping[str, Mapping[str, Annotated[float, Between(-1000, 1000)]]] = setting(
        "By region and then by covariate, days added for each unit of the covariate. A year "
        "without a value adds none.",
        factory=dict,
    )


@attrs.frozen(kw_only=True)
class Ice:
    """Pups lost when the ice breaks up."""

    model: Literal["recorded", "dates"] = setting(
        "Whether the loss is an input, which break_up only places in the year, or follows from "
        "the dates of births and of ice.dates.",
        "recorded",
    )
    survival: Share | None = setting(
        "The share of all pups that survive, in place of data.ice.", None
    )
    break_up: Date = setting(
        "The day of a recorded loss. A day shortly before season.start is before whelping. "
        "Assumed.",
        Date.parse("Mar 14"),
    )
    regional_break_up: Mapping[str, Date] = setting("Other days, by region.", factory=dict)
    exposure: Mapping[str, Factor] = setting(
        "By region, the weight with which its pups bear the year's loss; 1 if not given.",
        factory=dict,
    )
    regional_survival: Mapping[str, Share] = setting(
        "By region, the share of its pups that survive a further, local loss.", factory=dict
    )
    vulnerability: Vulnerability = setting("The recorded loss by stage.", factory=Vulnerability)
    poor_loss: Annotated[float, Between(0.001, 1)] = setting(
        "A region's ice counts as poor, for a season's poor_ice_delay, if it would kill at least "
        "this share of the pups born there.",
        0.1,
    )
    dates: IceDateSettings = setting('For ice.model = "dates".', factory=IceDateSettings)

    @property
    def by_dates(self) -> bool:
        return self.model == "dates"
