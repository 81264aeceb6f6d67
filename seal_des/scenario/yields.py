"""Settings for yield curves."""

import attrs


@attrs.frozen(kw_only=True)
class YieldSettings:
    """Yield curves."""
