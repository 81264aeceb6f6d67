"""What a browser asks, and what a view answers."""

import json
from collections.abc import Callable, Mapping
from typing import Any, Self

import attrs

Settings = Mapping[str, Any]
"""The value of each of a view's controls, by name."""
Progress = Callable[[int, int], None]


@attrs.frozen
class Question:
    """Visitors who ask equal questions share one answer."""

    scenario: str
    language: str
    view: str
    settings: tuple[tuple[str, Any], ...]

    @classmethod
    def parse(cls, text: str) -> Self:
        asked = json.loads(text)
        return cls(**asked | {"settings": tuple(asked["settings"].items())})


@attrs.frozen
class Answer:
    html: str = attrs.field(converter=str)
    outcome: Callable[[], object] | None = None
    """Gives what ``seal_des.save`` writes for a download. Large ones are worked out again."""
    later: Callable[[Progress], object] | None = None
    """Gives a slower part of the answer, which is sent after the rest, to ``place_for_later``."""
