"""One walk through a scenario's settings, which finds those that are unread and those assumed.

Each setting declares both for itself: see ``setting`` in ``settings/fields.py``.
"""

import string
from collections.abc import Iterator, Mapping
from typing import Any

import attrs

from seal_des.language import Message
from seal_des.scenario.document import dotted
from seal_des.scenario.keys import in_period, within
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.fields import Use
from seal_des.scenario.settings.when import LOOKING_FORWARD, Condition, NoEffect, Place


@attrs.frozen(eq=False)
class Visit:
    """A setting, a table of them, or a named entry."""

    place: Place
    use: Use
    unread: tuple[NoEffect, ...]
    """Each reason why nothing reads it, beginning with those of the tables that hold it."""

    @property
    def assumption(self) -> Message | None:
        """What a report says of it, if the results rest on it as an assumption."""
        sentence, place = self.use.assumed, self.place
        if not sentence or not all(why.in_saved_fit for why in self.unread):
            return None
        neutral = not place.value if self.use.neutral is None else place.value == self.use.neutral
        if neutral:
            return None
        if not isinstance(sentence, str):
            return sentence(place)
        blanks = (name for _, name, _, _ in string.Formatter().parse(sentence) if name)
        return Message(sentence, **{name: _blank(place, name) for name in blanks})


def walk(scenario: Scenario, settings: Scenario, command: str) -> dict[str, Visit]:
    """By key, all the ``settings`` of one of a scenario's years, as a command meets them."""
    varied = list(_varied(scenario, command))

    def stands(why: NoEffect) -> bool:
        return not any(within(why.related, [key]) or within(key, [why.related]) for key in varied)

    def visit(place: Place, use: Use, each: Use | None, above: tuple[NoEffect, ...]) -> None:
        conditions = (use.read,) if isinstance(use.read, Condition) else use.read
        own = (why for condition in conditions if (why := condition.unmet(place)) and stands(why))
        found[place.key] = Visit(place, use, unread := (*above, *own))
        if not any(why.reason == "not_its_table" for why in unread):
            for inner in _inside(place, each):
                visit(*inner, unread)

    found: dict[str, Visit] = {}
    reads_no_model = command == "tags" and not scenario.tagging.simulate
    for place, use, each in _inside(Place(scenario, settings, command, value=settings), None):
        unread = reads_no_model and place.key != "tagging"
        visit(place, use, each, (NoEffect(place.key, "not_its_table", command),) * unread)
    return found


def assumed(scenario: Scenario, command: str = "run") -> dict[str, Message]:
    """By key, what a command assumes in the scenario itself, or else in the first year it can."""
    sentences: dict[str, Message] = {}
    for settings in dict.fromkeys(
        [scenario, *map(scenario.in_year, years_met(scenario, "advise"))]
    ):
        for key, visit in walk(scenario, settings, command).items():
            if key not in sentences and (sentence := visit.assumption):
                sentences[key] = sentence
    return sentences


def looks_forward(scenario: Scenario, command: str) -> bool:
    """Whether a command goes on past the modelled years."""
    return Place(scenario, scenario, command).runs(*LOOKING_FORWARD)


def _inside(place: Place, each: Use | None) -> Iterator[tuple[Place, Use, Use | None]]:
    """What a table holds: each with its own declaration, and that of its entries."""
    if isinstance(table := place.value, Mapping):
        for name, entry in table.items():
            yield place.inside(name, entry), each or Use(), None
    elif attrs.has(type(table)):
        for field in attrs.fields(type(table)):
            if "use" in field.metadata:
                inner = place.inside(field.name, getattr(table, field.name))
                yield inner, field.metadata["use"], field.metadata["each"]


def _blank(place: Place, name: str) -> Any:
    """What fills a blank in the sentence of an assumption."""
    if name in ("name", "owner"):
        return place.names[-1 if name == "name" else 0]
    if name == "value":
        return place.value
    return getattr(place.value if hasattr(place.value, name) else place.table, name)


def years_met(scenario: Scenario, command: str) -> list[int]:
    """Years that between them show every mix of periods that the command meets."""
    years = set(scenario.modelled_years)
    if looks_forward(scenario, command):
        years.add(after := scenario.modelled_years.stop)
        for period in scenario.periods.values():
            edges = period.years or (period.first or after, (period.last or after) + 1)
            years |= {year for year in edges if year >= after}
    return sorted(years)


def _varied(scenario: Scenario, command: str) -> Iterator[str]:
    """The keys that a command changes from run to run. A setting that needs one may be read."""
    timing, mse = scenario.timing, scenario.mse
    views = [view for case in mse.cases.values() for view in (case.truth, case.assessment)]
    views += [mse.truth, mse.assessment]
    tables: dict[str, list[Mapping[str, Any]]] = {
        "sweep": [timing.sweep.vary],
        "timing": [variant.set for variant in timing.variants.values()],
        "mse": [view.set for view in views] + [case.set for case in mse.cases.values()],
        "yield": [{"feedbacks": None}],
    }
    for table in tables.get(command, ()):
        for key in dotted(table):
            yield "calendar" if key == "engine" else in_period(key)[1]
    if command in ("compare", "timing") and scenario.calendar == "seasonal":
        yield "calendar"  # They run both.
