"""Settings for the seals themselves: herds, ages, deaths and births."""

from typing import Annotated, Literal, get_args

import attrs

from seal_des.scenario.settings.dates import Date
from seal_des.scenario.settings.fields import Age, Between, Days, Factor, Share, Year, setting

Abundance = Annotated[float, Between(1, 1e10)]
Hazard = Annotated[float, Between(0, 5)]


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
    )
    whole_numbers: bool = setting(
        "Whether births, deaths and moves are drawn as whole seals. Event engine only.", False
    )
    decline: Annotated[float, Between(0.001, 5)] = setting(
        "In a geometric start, numbers fall with age at this rate. Assumed.", 0.11
    )
    usual_size: Abundance = setting(
        "The 1+ total at which the parameters pregnancy_density and pup_mortality_density leave "
        "the rates as they are.",
        4e6,
    )
    female_shares: str | None = setting(
        "The column of data.age_profiles with the starting share of females. Half if not given.",
        None,
    )


@attrs.frozen(kw_only=True)
class Mortality:
    """Natural mortality, as a hazard per year."""

    rate: Hazard | None = setting("Mortality of ages 1+ (m). Fitted if not given.", None)
    pup_multiplier: Factor = setting("Pups die at this multiple of m (gamma). Assumed.", 3.0)
    top_age_multiplier: Factor = setting("The oldest class dies at this multiple of m.", 1.0)
    prime_ages: tuple[Age, Age] = setting(
        "The ages between which mortality is m, if the parameters mortality_youth and "
        "mortality_old_age change it outside them.",
        (6, 10),
    )
    factor: Factor = setting("Multiplies the mortality of every age; meant for periods.", 1.0)
    pup_factor: Factor = setting("Multiplies the mortality of pups again; meant for periods.", 1.0)
    sd: Hazard = setting("Standard deviation of 1+ mortality from year to year.", 0.0)
    pup_sd: Hazard = setting("Standard deviation of pup mortality from year to year.", 0.0)


@attrs.frozen(kw_only=True)
class PregnancyByAge:
    """Pregnancy that rises with age, as the parameters pregnancy and pregnancy_youth have it."""

    youngest: Annotated[int, Between(1, 100)] = setting("The youngest age that whelps.", 4)
    adult: Annotated[int, Between(1, 100)] = setting("The age from which it rises no more.", 8)


@attrs.frozen(kw_only=True)
class Pregnancy:
    """How the pregnancy rates are used."""

    rates: tuple[Share, ...] | None = setting(
        "Rates from age 1, the last holding for older seals, in place of data.pregnancy.", None
    )
    curve: PregnancyByAge | None = setting(
        "Rates from an estimated curve, in place of given ones. None if not given.", None
    )
    live_births: Annotated[float, Between(0.01, 1)] = setting(
        "The share of pregnancies that end in a pup that a survey can count. Assumed.", 1.0
    )
    correlation: Share = setting("Correlation among the ages' draws within a year.", 0.85)
    factor: Factor = setting("Multiplies every rate.", 1.0)
    lag: Annotated[int, Between(0, 1)] = setting(
        "With 1, a female whelps at the rate for her age in the year before.", 0
    )


@attrs.frozen(kw_only=True)
class WhelpingSeason:
    """Births rise evenly to a peak and fall evenly after it."""

    opens: Date = setting("The first day of births.", Date.parse("Mar 8"))
    closes: Date = setting("The last day of births.", Date.parse("Mar 11"))
    peak: Date | None = setting("The day of most births. The middle day if not given.", None)
    displaced: Share = setting("The share of breeding females that whelp away from home.", 0.0)
    displaced_to: str | None = setting("The region where they whelp.", None)
    moves_without_ice: Share = setting(
        'With ice.model = "dates", the share of the females that find no ice at home who go to '
        "displaced_to. The rest whelp where they are. Assumed.",
        0.0,
    )
    shift: Annotated[int, Between(-90, 90)] = setting(
        "Days added to the dates of whelping. Negative is earlier.", 0
    )
    trend: Annotated[float, Between(-90, 90)] = setting(
        "Days added to them for each decade. A year's shift is rounded to whole days.", 0.0
    )
    trend_after: Year | None = setting(
        "The year after which the trend begins. The last modelled year if not given.", None
    )


@attrs.frozen(kw_only=True)
class HerdSettings:
    """A breeding herd."""

    share: Share = setting("Its share of the first year's seals.")
    home: str = setting("The region where it whelps and winters.")
    whelping: WhelpingSeason = setting("When it whelps.", factory=WhelpingSeason)


Stage = Literal["whitecoat", "ragged_jacket", "beater"]
STAGES: tuple[Stage, ...] = get_args(Stage)


@attrs.frozen(kw_only=True)
class Stages:
    """A pup is a nursing whitecoat, then a weaned and moulting ragged-jacket, then a beater."""

    weaned: Days = setting("Days from birth to weaning.", 12.0)
    beater: Days = setting("Days from birth to becoming a beater.", 25.0)
