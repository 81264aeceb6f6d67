"""The scenario behind whatever a public function was given."""

import os

from seal_des.engines.result import Result
from seal_des.errors import InputError
from seal_des.scenario.files.loading import load
from seal_des.scenario.model import Scenario


def as_scenario(source: Scenario | Result | str) -> Scenario:
    """A scenario, from itself, its name or path, or a result of it."""
    if isinstance(source, Result):
        return source.scenario
    if isinstance(source, Scenario):
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            f"A {type(source).__name__} is no scenario. Pass one, or its name or path."
        )
    return load(source)


def on_event_engine(source: Result | Scenario | str) -> Scenario:
    """The scenario for the event engine. A matrix result keeps the timing it was fitted with."""
    if not isinstance(source, Result):
        return as_scenario(source).set(engine="events")
    if source.scenario.engine == "events":
        return source.scenario
    return source.scenario.set(engine="events", calendar="annual")
