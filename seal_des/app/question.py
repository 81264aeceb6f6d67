"""What a browser asks, and what a view answers."""

import json
from collections.abc import Callable, Mapping
from typing import Any, Self

import attrs

from seal_des.app.downloads import TakeHome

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
    take_home: Callable[[], TakeHome] | None = None
    """Gives what a download holds. Large results are worked out again."""
    later: Callable[[Progress], object] | None = None
    """Gives a slower part of the answer, which is sent after the rest, to ``place_for_later``."""
