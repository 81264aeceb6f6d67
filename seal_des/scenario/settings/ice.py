"""Settings for the ice, and for the pups that are lost when it breaks up."""

from collections.abc import Mapping
from typing import Annotated, Literal

import attrs

from seal_des.language import N_, Message
from seal_des.scenario.settings.dates import Date
from seal_des.scenario.settings.fields import Between, Days, Factor, Share, Use, Year, setting
from seal_des.scenario.settings.parameters import ONLY_SEASONAL
from seal_des.scenario.settings.when import (
    BY_DATES,
    DRAWN,
    SEASONAL,
    Condition,
    Place,
    has_additions,
    only_if,
    unless_given,
    when,
    when_given,
)

Shift = Annotated[float, Between(-120, 120)]
Duration = Annotated[float, Between(0, 120)]


def _regions_without_dates(at: Place) -> list[str]:
    return [name for name in at.settings.ice_regions if name not in at.settings.ice.dates.break_up]


def _some_region_lacks_a_day(at: Place) -> bool:
    return not at.table.regional_break_up.keys() >= set(at.settings.ice_regions)


def _a_loss_gives_its_date(at: Place) -> bool:
    settings = at.settings
    given = (
        settings.ice.survival is not None or settings.data.ice or any(settings.future.ice_losses)
    )
    return bool(given) or at.names[-1] not in settings.regions_with_fitted_dates


def _a_season_waits(at: Place) -> bool:
    return any(season.poor_ice_delay for season in at.settings.open_seasons)


def _amount_acts_on_any_calendar(at: Place) -> bool:
    covariate, yearly = (
        at.settings.ice.amount_covariate.get(at.names[-1]),
        at.settings.fit_as_made.yearly,
    )
    return any(
        covariate in y.covariates for n, y in yearly.items() if not n.startswith(ONLY_SEASONAL)
    )


_MOVES_SOMETHING_READ = SEASONAL | _amount_acts_on_any_calendar
_NO_DATES = when("ice.model", "recorded")
_IMPLIED = unless_given("ice.dates.break_up.NAME") | _NO_DATES
LOSS_IS_READ = unless_given("ice.dates.break_up", _regions_without_dates) | _NO_DATES
"""A year's loss of pups is not read once every region's ice has a date."""


def _recorded(by_dates: str) -> tuple[Condition, ...]:
    """Read only with a recorded loss. Ice that goes by dates has another setting for the same."""
    return SEASONAL, only_if(lambda at: not at.settings.ice.by_dates, "replaced", by_dates)


def _implied_in_words(at: Place) -> Message | None:
    fitted = at.settings.regions_with_fitted_dates
    if not (regions := [name for name in _regions_without_dates(at) if name not in fitted]):
        return None
    return Message(
        "Where no date is given, the ice of {regions:name} goes on the date that gives the year's "
        "loss of pups. Those dates are implied, not observed.",
        regions=regions,
    )


def _drowning_in_words(at: Place) -> Message:
    points = [
        Message("{chance:percent} at {age:number} days", chance=chance, age=age)
        for age, chance in at.value
    ]
    return Message(
        "A pup whose ice goes dies with a chance of {points}. This curve is assumed.", points=points
    )


def _trend_in_words(at: Place) -> Message:
    region, settings = at.names[-1], at.settings
    return Message(
        "After {after}, the {region:name} region's break-up moves by {days:signed} days a decade.",
        after=settings.ice.dates.trend_after.get(region, settings.modelled_years[-1]),
        region=region,
        days=at.value,
    )


def _covariates_in_words(at: Place) -> Message:
    slopes = [
        Message("{slope:signed} days for each unit of {name:name}", slope=slope, name=name)
        for name, slope in at.value.items()
    ]
    return Message(
        "The {region:name} region's break-up moves by {slopes}.", region=at.names[-1], slopes=slopes
    )


@attrs.frozen(kw_only=True)
class Vulnerability:
    """Multiplies the chance that break-up kills a pup, by the pup's stage."""

    whitecoat: Share = setting("For nursing pups, and those born after break-up.", 1.0)
    ragged_jacket: Share = setting("For weaned, moulting pups.", 1.0)
    beater: Share = setting("For beaters.", 1.0)


@attrs.frozen(kw_only=True)
class IceDateSettings:
    """When each region's ice goes, and what that does to a pup of each age.

    A region's date is that of data.ice_dates, or else break_up, or else the fit's
    break_up_REGION, or else the date that gives the recorded or estimated loss. A loss that is
    given for a year overrules the fit's date. The shift, trend, covariates and draw are added.
    """

    break_up: Mapping[str, Date] = setting(
        "By region, the day by which half of its ice has gone. If not given, the day is the "
        "fit's, or is implied by the year's loss of pups.",
        factory=dict,
        each=Use(
            assumed=N_(
                "The {name:name} region's ice goes on {value:day}, in place of any recorded loss."
            )
        ),
    )
    days: Duration = setting(
        "The days, centred on the break-up, over which the ice goes evenly.",
        10.0,
        assumed=N_("Each region's ice goes evenly over {value:number} days."),
    )
    drowning: tuple[tuple[Days, Share], ...] = setting(
        "The chance that a pup dies when its ice goes, as [age in days, chance] points joined by "
        "lines.",
        ((0.0, 1.0), (12.0, 0.6), (30.0, 0.0)),
        assumed=_drowning_in_words,
    )
    without_loss: Mapping[str, Date] = setting(
        "By region, the implied break-up of a year with no loss. It is never before the first day "
        "that drowns no pup, which is used if none is given.",
        factory=dict,
        each=Use(
            read=(_IMPLIED, unless_given("fit.yearly", _a_loss_gives_its_date)),
            assumed=N_("In a year with no loss, the {name:name} region's ice goes on {value:day}."),
        ),
    )
    shift: Mapping[str, Shift] = setting(
        "By region, days added to the break-up. Negative is earlier.",
        factory=dict,
        each=Use(assumed=N_("The {name:name} region's break-up is moved by {value:signed} days.")),
    )
    trend: Mapping[str, Shift] = setting(
        "By region, days added to the break-up for each decade. Negative is earlier.",
        factory=dict,
        each=Use(assumed=_trend_in_words),
    )
    trend_after: Mapping[str, Year] = setting(
        "By region, the year after which its trend begins. The last modelled year if not given.",
        factory=dict,
        each=Use(read=when_given("..trend.NAME")),
    )
    sd: Mapping[str, Duration] = setting(
        "By region, the standard deviation in days of a normal draw added each year.",
        factory=dict,
        read=DRAWN,
        each=Use(
            assumed=N_(
                "The {name:name} region's break-up varies between years with a standard deviation "
                "of {value:number} days."
            )
        ),
    )
    correlation: Share = setting(
        "Correlation among the regions' draws in a year.",
        0.5,
        read=(*DRAWN, when_given(".sd", lambda at: any(at.table.sd.values()))),
        assumed=N_("The regions' break-ups vary together, with a correlation of {value:number}."),
    )
    covariates: Mapping[str, Mapping[str, Annotated[float, Between(-1000, 1000)]]] = setting(
        "By region and then by covariate, days added for each unit of the covariate. A year "
        "without a value adds none.",
        factory=dict,
        each=Use(assumed=_covariates_in_words),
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
        "The share of all pups that survive, in place of data.ice and of any estimated loss.",
        None,
        read=LOSS_IS_READ,
    )
    break_up: Date = setting(
        "The day of a recorded loss. A day shortly before season.start is before whelping.",
        Date.parse("Mar 14"),
        read=(
            *_recorded("ice.dates.break_up"),
            unless_given(".regional_break_up", _some_region_lacks_a_day),
        ),
        assumed=N_("Poor ice breaks up on {value:day}."),
    )
    regional_break_up: Mapping[str, Date] = setting(
        "Other days, by region.", factory=dict, read=_recorded("ice.dates.break_up")
    )
    exposure: Mapping[str, Factor] = setting(
        "By region, the weight with which its pups bear the year's loss; 1 if not given.",
        factory=dict,
        read=(SEASONAL | BY_DATES, LOSS_IS_READ),
    )
    regional_survival: Mapping[str, Share] = setting(
        "By region, the share of its pups that survive a further, local loss.",
        factory=dict,
        read=(SEASONAL, LOSS_IS_READ),
        each=Use(read=_IMPLIED),
    )
    vulnerability: Vulnerability = setting(
        "The recorded loss by stage.", factory=Vulnerability, read=_recorded("ice.dates.drowning")
    )
    poor_loss: Annotated[float, Between(0.001, 1)] = setting(
        "A region's ice counts as poor, for a season's poor_ice_delay, if it would kill at least "
        "this share of the pups born there.",
        0.1,
        read=(
            SEASONAL,
            when_given("fleets.*.seasons.*.poor_ice_delay", _a_season_waits) | has_additions,
        ),
    )
    amount: Mapping[str, Annotated[float, Between(0.01, 100)]] = setting(
        "By region, the amount of ice at whelping, as a multiple of the year's own. It moves "
        "mothers as the fit found.",
        factory=dict,
        each=Use(
            read=(_MOVES_SOMETHING_READ, when_given("..amount_covariate.NAME")),
            assumed=N_("The {name:name} region has {value:number} times the year's amount of ice."),
        ),
    )
    amount_covariate: Mapping[str, str] = setting(
        "By region, the covariate of the fit that is the log of its amount of ice.",
        factory=dict,
        each=Use(read=when_given("..amount.NAME")),
    )
    dates: IceDateSettings = setting(
        'For ice.model = "dates".',
        factory=IceDateSettings,
        read=BY_DATES,
        assumed=_implied_in_words,
    )

    @property
    def by_dates(self) -> bool:
        return self.model == "dates"
