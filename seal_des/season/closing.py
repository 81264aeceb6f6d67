"""How a quota's hunt ended."""

import attrs

from seal_des.arrays import Floats


@attrs.frozen(eq=False)
class Closing:
    """The moment at which hunting stopped, and 1 if the quota was filled, by replicate."""

    moment: Floats
    filled: Floats
