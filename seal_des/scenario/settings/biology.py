"""Settings for the seals themselves: herds, ages, deaths and births."""

from collections.abc import Callable, Mapping
from typing import Annotated, Literal, get_args

import attrs

from seal_des.language import N_, Message
from seal_des.scenario.settings.dates import Date
from seal_des.scenario.settings.fields import Age, Between, Days, Factor, Share, Year, setting
from seal_des.scenario.settings.parameters import DENSITIES
from seal_des.scenario.settings.when import (
    BY_DATES,
    DRAWN,
    LOOKING_FORWARD,
    SEASONAL,
    Condition,
    Place,
    estimating,
    has_additions,
    unless_given,
    when,
    when_given,
)

Abundance = Annotated[float, Between(1, 1e10)]
Hazard = Annotated[float, Between(0, 5)]


def _start_in_words(at: Place) -> Message | None:
    first = at.settings.years.first
    return {
        "mortality": Message(
            "In {first}, numbers fall with age at the rate of natural mortality.", first=first
        ),
        "hunting-selection": Message(
            "Before {first}, the pups born were a fixed multiple of the pup catch.", first=first
        ),
    }.get(at.value)


def _decline_in_words(at: Place) -> Message | None:
    if at.table.start != "geometric":
        return None
    return Message(
        "In {first}, numbers fall with age at a rate of {decline:number} a year. The first ten "
        "years or so depend on this.",
        first=at.settings.years.first,
        decline=at.value,
    )


def _spreads_a_plus_group(at: Place) -> bool:
    return bool((removals := at.settings.data.removals) and removals.plus_group)


def _not_estimating(name: str) -> Callable[[Place], bool]:
    return lambda at: name not in at.settings.estimated


@attrs.frozen(kw_only=True)
class PopulationSettings:
    """Which seals these are, their age classes, and those that the first year starts with."""

    stock: str = setting('The name of the stock, such as "White Sea". It changes no result.', "")
    species: Literal["harp", "hooded", "other"] = setting(
        "The species. It changes no result: reports cite what is known of it.", "other"
    )
    top_age: Annotated[int, Between(2, 100)] = setting("The oldest age class (A).", 25)
    plus_group: bool = setting(
        "Whether the oldest class holds all older seals. If not, seals leave after it.", True
    )
    initial_abundance: Abundance | None = setting(
        "1+ seals at the start of the first year. Fitted if not given.", None
    )
    start: Literal["geometric", "mortality", "table", "hunting-selection"] = setting(
        "The first year's ages: a geometric decline, at a given rate or at that of natural "
        "mortality; that year's row of data.initial_numbers; or the survivors of earlier cohorts, "
        "each a multiple of its pup catch.",
        "geometric",
        assumed=_start_in_words,
    )
    whole_numbers: bool = setting(
        "Whether births, deaths and moves are drawn as whole seals. Event engine only.",
        False,
        assumed=N_("Births, deaths and moves are drawn as whole seals."),
    )
    decline: Annotated[float, Between(0.001, 5)] = setting(
        "In a geometric start, numbers fall with age at this rate.",
        0.11,
        read=when(".start", "geometric", holds=lambda at: at.table.start != "table")
        | _spreads_a_plus_group,
        assumed=_decline_in_words,
    )
    usual_size: Abundance = setting(
        "The 1+ total at which the parameters pregnancy_density and pup_mortality_density leave "
        "the rates as they are.",
        4e6,
        read=when_given("fit.parameters.pregnancy_density", estimating(*DENSITIES.values())),
    )
    female_shares: str | None = setting(
        "The column of data.age_profiles with the starting share of females. Half if not given.",
        None,
    )


@attrs.frozen(kw_only=True)
class Mortality:
    """Natural mortality, as a hazard per year."""

    rate: Hazard | None = setting("Mortality of ages 1+ (m). Fitted if not given.", None)
    pup_multiplier: Factor = setting(
        "Pups die at this multiple of m (gamma).",
        3.0,
        read=(
            *(
                unless_given(f"fit.parameters.{name}", _not_estimating(name))
                for name in ("pup_mortality", "pup_multiplier")
            ),
            unless_given("feedbacks.pup_mortality"),
        ),
        assumed=N_("Pups die of natural causes at {value:number} times the rate of older seals."),
    )
    top_age_multiplier: Factor = setting("The oldest class dies at this multiple of m.", 1.0)
    prime_ages: tuple[Age, Age] = setting(
        "The ages between which mortality is m, if the parameters mortality_youth and "
        "mortality_old_age change it outside them.",
        (6, 10),
        read=when_given(
            "fit.parameters.mortality_youth", estimating("mortality_youth", "mortality_old_age")
        ),
    )
    factor: Factor = setting("Multiplies the mortality of every age; meant for periods.", 1.0)
    pup_factor: Factor = setting("Multiplies the mortality of pups again; meant for periods.", 1.0)
    sd: Hazard = setting("Standard deviation of 1+ mortality from year to year.", 0.0, read=DRAWN)
    pup_sd: Hazard = setting(
        "Standard deviation of pup mortality from year to year.", 0.0, read=DRAWN
    )


@attrs.frozen(kw_only=True)
class PregnancyByAge:
    """Pregnancy that rises with age, as the parameters pregnancy and pregnancy_youth have it."""

    youngest: Annotated[int, Between(1, 100)] = setting("The youngest age that whelps.", 4)
    adult: Annotated[int, Between(1, 100)] = setting("The age from which it rises no more.", 8)


@attrs.frozen(kw_only=True)
class Pregnancy:
    """How the pregnancy rates are used."""

    rates: tuple[Share, ...] | None = setting(
        "Rates from age 1, the last holding for older seals, in place of data.pregnancy.",
        None,
        read=unless_given(".curve"),
    )
    curve: PregnancyByAge | None = setting(
        "Rates from an estimated curve, in place of given ones. None if not given.", None
    )
    live_births: Annotated[float, Between(0.01, 1)] = setting(
        "The share of pregnancies that end in a pup that a survey can count.",
        1.0,
        assumed=N_("{value:percent} of pregnancies end in a pup that can be counted."),
        neutral=1,
    )
    correlation: Share = setting(
        "Correlation among the ages' draws within a year.",
        0.85,
        read=(*DRAWN, unless_given(".curve"), unless_given(".rates")),
        assumed=N_(
            "The errors of a year's pregnancy rates are correlated {value:number} among ages."
        ),
    )
    factor: Factor = setting("Multiplies every rate.", 1.0)
    lag: Annotated[int, Between(0, 1)] = setting(
        "With 1, a female whelps at the rate for her age in the year before.",
        0,
        read=unless_given(".curve"),
    )


def _displacement_is_estimated(at: Place) -> bool:
    return f"displaced_{at.names[0]}" in at.settings.estimated


def _may_go_on(at: Place) -> bool:
    """Unless it is given an earlier start, a trend begins after the modelled years."""
    periods = at.scenario.periods.values()
    return at.runs(*LOOKING_FORWARD) or any("herds" in period.set for period in periods)


@attrs.frozen(kw_only=True)
class WhelpingSeason:
    """Births rise evenly to a peak and fall evenly after it."""

    opens: Date = setting("The first day of births.", Date.parse("Mar 8"))
    closes: Date = setting("The last day of births.", Date.parse("Mar 11"))
    peak: Date | None = setting("The day of most births. The middle day if not given.", None)
    displaced: Share = setting("The share of breeding females that whelp away from home.", 0.0)
    displaced_to: str | None = setting(
        "The region where they whelp.",
        None,
        read=when_given(".displaced") | BY_DATES | _displacement_is_estimated,
    )
    moves_without_ice: Share = setting(
        'With ice.model = "dates", the share of the females that find no ice at home who go to '
        "displaced_to. The rest whelp where they are.",
        0.0,
        read=BY_DATES,
        assumed=N_(
            "Of the {name:name} herd's females that find no ice, {value:percent} go to the "
            "{displaced_to:name} region."
        ),
    )
    shift: Annotated[int, Between(-90, 90)] = setting(
        "Days added to the dates of whelping. Negative is earlier.",
        0,
        assumed=N_("The {name:name} herd's whelping is moved by {value:signed} days."),
    )
    trend: Annotated[float, Between(-90, 90)] = setting(
        "Days added to them for each decade. A year's shift is rounded to whole days.",
        0.0,
        read=when_given(".trend_after") | _may_go_on,
        assumed=N_("The {name:name} herd's whelping moves by {value:signed} days a decade."),
    )
    trend_after: Year | None = setting(
        "The year after which the trend begins. The last modelled year if not given.",
        None,
        read=when_given(".trend", lambda at: at.scenario.herds[at.names[0]].whelping.trend)
        | _may_go_on,
    )


@attrs.frozen(kw_only=True)
class HerdSettings:
    """A breeding herd."""

    share: Share = setting("Its share of the first year's seals.")
    home: str = setting("The region where it whelps and winters.")
    whelping: WhelpingSeason = setting(
        "When it whelps.", factory=WhelpingSeason, read=SEASONAL | BY_DATES
    )


def herds_in_words(at: Place) -> Message | None:
    herds: Mapping[str, HerdSettings] = at.value
    if at.settings.seasonal and estimating(*(f"share_{name}" for name in herds))(at):
        return Message("The herds breed and die at the same rates.")
    if len(herds) == 1:
        return None
    shares = [
        Message("{name:name} {share:percent}", name=name, share=herd.share)
        for name, herd in herds.items()
    ]
    return Message(
        "The herds start as {shares}, and breed and die at the same rates.", shares=shares
    )


Stage = Literal["whitecoat", "ragged_jacket", "beater"]
STAGES: tuple[Stage, ...] = get_args(Stage)


def _parts_two_stages(earlier: int) -> Condition:
    """The day between two stages matters only if the ice or a hunt treats them differently."""

    def differ(at: Place) -> bool:
        ice, seasons = at.settings.ice, at.settings.open_seasons
        by_stage = [[each in s.stages for each in STAGES] for s in seasons if s.stages is not None]
        by_stage += [[False, False, True] for season in seasons if season.opens_at_beaters]
        if not ice.by_dates:
            by_stage.append(list(attrs.astuple(ice.vulnerability)))
        return any(weights[earlier] != weights[earlier + 1] for weights in by_stage)

    return when_given("fleets.*.seasons.*.stages", differ) | has_additions


@attrs.frozen(kw_only=True)
class Stages:
    """A pup is a nursing whitecoat, then a weaned and moulting ragged-jacket, then a beater."""

    weaned: Days = setting(
        "Days from birth to weaning.",
        12.0,
        read=_parts_two_stages(0) | (lambda at: at.runs("follow")),
    )
    beater: Days = setting("Days from birth to becoming a beater.", 25.0, read=_parts_two_stages(1))
