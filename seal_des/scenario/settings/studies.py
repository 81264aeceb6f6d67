"""Settings for timing studies."""

from collections.abc import Mapping
from typing import Any, Literal

import attrs

from seal_des.scenario.settings.fields import setting
from seal_des.scenario.settings.when import (
    for_commands,
)


@attrs.frozen(kw_only=True)
class Variant:
    """A variant of your own, which is run beside the four named orderings."""

    set: Mapping[str, Any] = setting("The settings that differ, under their usual keys.")
    description: str = setting("A line that says what it stands for.", "")


@attrs.frozen(kw_only=True)
class SweepSettings:
    """A sweep of one or two settings."""

    vary: Mapping[str, Any] = setting(
        "The settings to sweep, under their usual keys. Each has a list of values, or a range "
        'such as "Mar 5 to Apr 16 by 7" or "0.7 to 1 by 0.1".',
        factory=dict,
    )
    parameters: Literal["held", "refitted", "both"] = setting(
        "Whether initial abundance and mortality stay as fitted to the unchanged scenario, or are "
        "fitted afresh for every value.",
        "held",
    )


@attrs.frozen(kw_only=True)
class TimingSettings:
    """Timing studies."""

    plan: str | None = setting(
        "One of advice.plans, under which studies look forward for advice.years: their changes "
        "then begin with the plan. If not given, they change the history.",
        None,
    )
    variants: Mapping[str, Variant] = setting(
        "Variants of your own, by name.", factory=dict, read=for_commands("timing")
    )
    sweep: SweepSettings = setting("The sweep.", factory=SweepSettings, read=for_commands("sweep"))
