"""Settings for the years after the record."""

from collections.abc import Mapping
from typing import Annotated, Literal

import attrs

from seal_des.scenario.settings.fields import Amount, Between, Factor, Share, Year, setting


@attrs.frozen(kw_only=True)
class OtherCatch:
    """The catch of a fleet that no plan controls."""

    landings: tuple[Amount, Amount] = setting("Drawn each year, uniformly between these two.")
    pup_share: Share = setting("The share of them that are pups.")


@attrs.frozen(kw_only=True)
class FutureSettings:
    """What projections and management trials assume. The last modelled year is their first."""

    fleets: Mapping[str, Factor] = setting(
        "The fleets that land the managed catch, with their weights.", factory=dict
    )
    pup_share: Share = setting("The share of the managed catch that is pups. Assumed.", 0.9)
    known_landings: tuple[tuple[Year, Amount], ...] = setting(
        "Managed landings already made after the record, as [year, seals].", ()
    )
    overrun: tuple[Factor, Factor] = setting(
        "Landings over the quota, drawn each year uniformly between these two.", (1.0, 1.0)
    )
    ice_losses: tuple[Share, ...] = setting(
        "The share of pups lost to the ice is drawn from this list, in each year for which "
        "neither ice.survival nor data.ice gives it.",
        (0.0,),
    )
    like_years: tuple[Year, Year] | None = setting(
        "After an integrated fit, each year repeats the yearly parameters of a past year, drawn "
        "from the first of these to the second. The last twenty if not given.",
        None,
    )
    run_of_years: Annotated[int, Between(1, 100)] = setting(
        "Those past years are repeated in runs of this many consecutive years. With 1, each is "
        "drawn alone. A deterministic run uses their mean.",
        5,
    )
    pregnancy_factor: Factor = setting("Multiplies the pregnancy rates.", 1.0)
    one_plus_ages: Literal["proportional", "fleet", "equal"] = setting(
        "The ages of the 1+ catch: in proportion to numbers, each fleet's own, or all alike.",
        "proportional",
    )
    others: Mapping[str, OtherCatch] = setting(
        "Catches outside the plan, by fleet. If there is a record, only of fleets that follow it.",
        factory=dict,
    )
