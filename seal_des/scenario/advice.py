"""Settings for harvest advice."""

import attrs


@attrs.frozen(kw_only=True)
class AdviceSettings:
    """Harvest advice."""
