"""Settings for following single seals."""

from typing import Annotated, Literal

import attrs

from seal_des.scenario.settings.fields import Between, Year, setting


@attrs.frozen(kw_only=True)
class FollowingSettings:
    """The seals that seal_des.follow takes through the history. Its arguments are kept here."""

    seals: Annotated[int, Between(1, 10_000_000)] = setting("How many.", 20)
    born: Year | None = setting(
        "Their year of birth. If not given, the last that leaves their years, or else twenty.", None
    )
    years: Annotated[int, Between(1, 9999)] | None = setting(
        "The years for which they are followed. To the end of the run if not given.", None
    )
    until: str | None = setting(
        'The calendar date to which they are followed, such as "2032-06-30", in place of years.',
        None,
    )
    herds: tuple[str, ...] | None = setting("Their herds. All if not given.", None)
    sex: tuple[Literal["female", "male"], ...] | None = setting(
        "Their sexes. Both if not given.", None
    )
    replicate: Annotated[int, Between(0, 999_999)] | None = setting(
        "The replicate in whose history they live, from 0. If not given, the history with every "
        "input at its mean.",
        None,
    )
