"""Settings for harvest rules."""

from typing import Annotated, Literal

import attrs

from seal_des.language import N_
from seal_des.scenario.settings.fields import Amount, Between, Share, setting
from seal_des.scenario.settings.when import (
    only_if,
    when,
    when_given,
)

_IN_A_TRIAL = only_if(lambda at: at.path[0] == "mse" or at.command == "check", "other_command")
"""A plan has no surveys that could lapse."""


@attrs.frozen(kw_only=True)
class RuleSettings:
    """A harvest rule, which turns an estimate of the population into a quota of landings."""

    kind: Literal["constant", "replacement", "tiers", "pbr", "rebuilding"] = setting(
        "A constant catch, replacement yield, the Canadian tiers at N70, N50 and N30, Potential "
        "Biological Removal, or rebuilding to N70 by a fixed year."
    )
    landings: Amount | None = setting(
        "The constant catch. In a management trial, the case's landings if not given.",
        None,
        read=when(".kind", "constant"),
    )
    horizon: Annotated[int, Between(1, 100)] = setting(
        "Under the tiers or rebuilding, the years over which L20 must stay above N70. Under the "
        "tiers it has as long to return there.",
        10,
        read=when(".kind", "tiers", "rebuilding"),
    )
    rebuild_years: Annotated[int, Between(1, 100)] = setting(
        "Under rebuilding, L20 must be back at N70 this many years after the last modelled one.",
        30,
        read=when(".kind", "rebuilding"),
    )
    remnant: Amount = setting(
        "Under the tiers, the least quota of a hunt that is still open.",
        10_000.0,
        read=when(".kind", "tiers"),
        assumed=N_(
            "Under the tiers, a hunt that is still open lands at least {value:count} seals."
        ),
    )
    rmax: Share = setting(
        "Under PBR, the greatest rate of increase.", 0.12, read=when(".kind", "pbr")
    )
    recovery: Share = setting("Under PBR, the recovery factor.", 1.0, read=when(".kind", "pbr"))
    change_limit: Share | None = setting(
        "The share by which the quota may change between years. No limit if not given.", None
    )
    phase_out_after: Annotated[int, Between(0, 100)] | None = setting(
        "The age, in years, beyond which the last survey brings a phase-out. None if not given.",
        None,
        read=_IN_A_TRIAL,
    )
    phase_out_rate: Share = setting(
        "The share of the quota lost in each year of phase-out.",
        0.2,
        read=(
            _IN_A_TRIAL,
            when_given(".phase_out_after", lambda at: at.table.phase_out_after is not None),
        ),
    )
