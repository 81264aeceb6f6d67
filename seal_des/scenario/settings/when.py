"""When a setting is read: the conditions that ``setting(read=...)`` takes.

    rate: Rates = setting("Its harvest rate.", read=when(".hunt", "rate"))

A key with a leading dot is beside the setting, and each further dot goes up one table. ``NAME``
stands for the innermost name that the user chose, such as a region. ``a | b`` holds if either does.
"""

from collections.abc import Callable, Mapping
from functools import reduce
from typing import TYPE_CHECKING, Any, Literal

import attrs

from seal_des.scenario.keys import KeyPath, key_of

if TYPE_CHECKING:
    from seal_des.scenario.settings.whole import Settings

Reason = Literal[
    "seasonal_only",
    "annual_only",
    "always_annual",
    "needs_value",
    "needs_setting",
    "replaced",
    "not_named",
    "outside_years",
    "other_command",
    "not_its_table",
]
LOOKING_FORWARD = ("advise", "project", "mse", "yield")
"""The commands that go on past the modelled years."""


@attrs.frozen
class NoEffect:
    """A setting, or a table of them, that nothing reads."""

    key: str
    reason: Reason
    related: str = ""
    """The key that it needs or that overrules it, or the command that does not read it."""
    value: str = ""
    """The value that the related key needs, as a scenario file has it."""
    in_saved_fit: bool = False
    """Whether it was read when a saved fit was made, so that the results still rest on it."""


@attrs.frozen(eq=False)
class Place:
    """One setting of a scenario, as a command meets it in some year."""

    scenario: "Settings"
    settings: "Settings"
    """The scenario as it stands in that year."""
    command: str
    path: KeyPath = ()
    names: tuple[str, ...] = ()
    """The parts of the path that the user chose, such as a fleet and its season."""
    table: Any = None
    """What holds the setting."""
    value: Any = None

    @property
    def key(self) -> str:
        return key_of(*self.path)

    def inside(self, part: str, value: Any) -> "Place":
        names = (*self.names, part) if isinstance(self.value, Mapping) else self.names
        path = (*self.path, part)
        return Place(self.scenario, self.settings, self.command, path, names, self.value, value)

    def find(self, key: str) -> tuple[str, Any]:
        """Another setting's whole key, and its value or ``None``."""
        dots = len(key) - len(rest := key.lstrip("."))
        parts = (self.names[-1] if part == "NAME" else part for part in rest.split("."))
        path = (*self.path[:-dots], *parts) if dots else tuple(parts)
        return key_of(*path), reduce(_entry, path, self.settings)

    def runs(self, *commands: str) -> bool:
        """Whether it is one of these. A study under a plan counts as advise, and check as all."""
        under_plan = self.command in ("timing", "sweep") and self.scenario.timing.plan
        return self.command in (*commands, "check") or bool(under_plan and "advise" in commands)


def _entry(table: Any, part: str) -> Any:
    return table.get(part) if isinstance(table, Mapping) else getattr(table, part, None)


Test = Callable[[Place], object]


@attrs.frozen
class Condition:
    """``unmet`` says why a setting is not read, or gives ``None`` if it is."""

    unmet: Callable[[Place], NoEffect | None]

    def __or__(self, other: "Condition | Test") -> "Condition":
        """Met if either is. If neither is, the first gives the reason."""

        second = other if isinstance(other, Condition) else only_if(other, "needs_setting")
        return Condition(lambda at: (why := self.unmet(at)) and second.unmet(at) and why)


def only_if(holds: Test, reason: Reason, related: str = "") -> Condition:
    """Read if a test holds. ``related`` completes the reason, and is the command if not given."""
    return Condition(
        lambda at: None if holds(at) else NoEffect(at.key, reason, related or at.command)
    )


def when(key: str, *values: str | bool, holds: Test | None = None) -> Condition:
    """Read if another setting has one of these values. The user is told of the first.

    Here and below, ``holds`` stands in for that test, where the key is only the way to meet it.
    """
    wanted = str(values[0]).lower() if isinstance(values[0], bool) else f'"{values[0]}"'
    return _on(key, lambda value: value in values, holds, "needs_value", wanted)


def when_given(key: str, holds: Test | None = None) -> Condition:
    """Read if another setting is given, and is not zero or empty."""
    return _on(key, bool, holds, "needs_setting")


def unless_given(key: str, holds: Test | None = None) -> Condition:
    """Read unless another setting is given, which is then used in its place."""
    return _on(key, lambda value: value in (None, False, (), "off"), holds, "replaced")


def for_commands(*commands: str) -> Condition:
    """Belongs to these commands. A scenario serves every command, so the rest pass it over."""
    return only_if(lambda at: at.runs(*commands), "not_its_table")


def not_in(command: str) -> Condition:
    """Not read by a command that reads the rest of its table."""
    return only_if(lambda at: at.command != command, "other_command")


def _on(
    key: str, test: Callable[[Any], bool], holds: Test | None, reason: Reason, wanted: str = ""
) -> Condition:
    def unmet(place: Place) -> NoEffect | None:
        related, value = place.find(key)
        met = holds(place) if holds else test(value)
        return None if met else NoEffect(place.key, reason, related, wanted)

    return Condition(unmet)


def estimating(*names: str) -> Test:
    """Whether the fit has any of these parameters."""
    return lambda at: not at.settings.estimated.keys().isdisjoint(names)


def has_additions(at: Place) -> bool:
    """A user's own process may read anything."""
    return bool(at.settings.additions or at.settings.later_additions)


def _unmet_for_a_fit(at: Place) -> NoEffect | None:
    why = when("fit.method", "integrated").unmet(at)
    return why and attrs.evolve(why, in_saved_fit=at.settings.integrated)


SEASONAL = only_if(lambda at: at.settings.seasonal, "seasonal_only", "calendar")
ANNUAL = only_if(lambda at: not at.settings.seasonal, "annual_only", "calendar")
BY_DATES = when("ice.model", "dates")
INTEGRATED = when("fit.method", "integrated", holds=lambda at: at.settings.integrated)
"""After an integrated fit, whether it is made now or was saved."""
FOR_A_FIT = Condition(_unmet_for_a_fit)
"""Only while an integrated fit is being made."""
DRAWN = (not_in("diagnose") | INTEGRATED, when("deterministic", False))
"""Only by random draws. The checks of a fit to the surveys keep every input at its mean."""
