"""Settings for tagging experiments."""

import attrs


@attrs.frozen(kw_only=True)
class TaggingSettings:
    """Tagging experiments."""
