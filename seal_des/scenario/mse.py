"""Settings for management trials."""

import attrs


@attrs.frozen(kw_only=True)
class MseSettings:
    """Management trials."""
