"""Settings for density dependence."""

import attrs


@attrs.frozen(kw_only=True)
class FeedbackSettings:
    """Density dependence."""
