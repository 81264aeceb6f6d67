"""Settings for a projection."""

from collections.abc import Mapping
from typing import Any

import attrs

from seal_des.scenario.settings.advice import Plan
from seal_des.scenario.settings.fields import Year, setting


@attrs.frozen(kw_only=True)
class ProjectionSettings:
    """What seal-des project asks of the years after the history. Its arguments are kept here."""

    to: Year | None = setting(
        "The last year. If not given, advice.years after the first year of the plan.", None
    )
    since: Year | None = setting(
        "The year in which the changes begin, which may be one of the history. If not given, the "
        "year after the history.",
        None,
    )
    set: Mapping[str, Any] = setting(
        "The settings that differ from the first projected year on, under their usual keys.",
        factory=dict,
    )
    plan: Plan | None = setting("The harvest plan. If not given, recent landings go on.", None)
