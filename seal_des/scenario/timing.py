"""Settings for timing studies."""

import attrs


@attrs.frozen(kw_only=True)
class TimingSettings:
    """Timing studies."""
