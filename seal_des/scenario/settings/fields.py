"""How a setting is declared, and the kinds of value that it can have."""

import math
from collections.abc import Callable
from typing import Annotated, Any

import attrs

from seal_des.language import Message
from seal_des.scenario.settings.when import Condition, Place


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


Conditions = Condition | tuple[Condition, ...]
Sentence = str | Callable[[Place], Message | None]


@attrs.frozen(kw_only=True)
class Use:
    """When a setting is read, and what a report says is assumed by it."""

    read: Conditions = ()
    assumed: Sentence | None = None
    neutral: Any = None


def setting(
    doc: str,
    default: Any = attrs.NOTHING,
    *,
    factory: Any = None,
    read: Conditions = (),
    assumed: Sentence | None = None,
    neutral: Any = None,
    each: Use | None = None,
) -> Any:
    """An attrs field that says all there is to say of a setting.

    ``doc`` goes in the manual and in written scenarios. TOML cannot write ``None``, so a setting
    that may be ``None`` must default to it.

    ``read`` has the conditions, from ``when.py``, without which it has no effect. A user who
    changes it in vain is told which one fails. Those of a table hold for all that is in it.

    ``assumed`` is the sentence by which reports list it, while it is read and is not zero, empty or
    ``neutral``. That is a template, marked with ``N_``, or a function that makes the message. A
    template can use ``value``, the innermost ``name`` and the outermost ``owner`` in its key, and
    the settings in it or beside it.

    ``each`` says the same of every entry in a table of names.
    """
    is_assumed = assumed or (each and each.assumed)
    use = Use(read=read, assumed=assumed, neutral=neutral)
    metadata = {"doc": f"{doc} Assumed." if is_assumed else doc, "use": use, "each": each}
    return attrs.field(default=default, factory=factory, metadata=metadata)
