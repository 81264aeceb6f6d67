"""The kinds of value that a setting can have."""

import math
from typing import Annotated, Any

import attrs


@attrs.frozen
class Between:
    """The values that a number may take, both ends included."""

    least: float
    most: float = math.inf

    def __str__(self) -> str:
        if self.most == math.inf:
            return f"{self.least:,.15g} or more"
        return f"from {self.least:,.15g} to {self.most:,.15g}"


Share = Annotated[float, Between(0, 1)]
Amount = Annotated[float, Between(0, 1e12)]
Factor = Annotated[float, Between(0, 100)]
Days = Annotated[float, Between(0, 365)]
Year = Annotated[int, Between(1, 9999)]
Age = Annotated[int, Between(0, 100)]
Stride = Annotated[int, Between(1, 365)]


def setting(doc: str, default: Any = attrs.NOTHING, *, factory: Any = None) -> Any:
    """An attrs field with the sentence that the manual and written scenarios give for it.

    TOML cannot write ``None``, so a setting that may be ``None`` must default to it.
    """
    return attrs.field(default=default, factory=factory, metadata={"doc": doc})
