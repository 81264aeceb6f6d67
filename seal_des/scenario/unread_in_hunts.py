"""The settings of fleets and quotas that are not read, and those that only a hunt would read."""

from collections.abc import Iterator
from itertools import pairwise

import attrs

from seal_des.scenario.keys import key_of
from seal_des.scenario.model import Scenario
from seal_des.scenario.no_effect import NoEffect, inside, needs, replaced
from seal_des.scenario.settings.biology import STAGES
from seal_des.scenario.settings.hunting import Fleet


def unread_in_hunts(settings: Scenario, *, forward: bool) -> Iterator[NoEffect]:
    if (
        not settings.additions and not settings.later_additions
    ):  # A user's process may read anything.
        yield from _for_hunts_alone(settings)
    later = _hunting_later(settings) if forward else set()
    worked: set[str | None] = set()
    for name, fleet in settings.fleets.items():
        yield from _fleet(name, fleet, settings)
        if name not in later:
            yield from _own_catch(key_of("fleets", name), fleet)
        if fleet.hunt == "quota":
            worked |= {season.quota for season in fleet.open_seasons.values()}
    for name in sorted(settings.quotas.keys() - worked):
        yield NoEffect(key_of("quotas", name), "not_named", "fleets")
    if not settings.data.removals:
        yield from needs("data.removals", "", "data.source_shares", "data.later_removals")
    elif settings.data.removals.landings:
        yield from replaced("data.removals", "data.source_shares")


def _hunting_later(settings: Scenario) -> set[str]:
    """The fleets that are given a catch after the record."""
    plans = (
        plan.fleets for plan in (*settings.advice.plans.values(), settings.projection.plan) if plan
    )
    return set().union(settings.future.fleets, settings.future.others, *plans)


def _own_catch(key: str, fleet: Fleet) -> Iterator[NoEffect]:
    """What the fleet's own way of hunting does not read, though a plan's catch would."""
    if fleet.hunt in ("rate", "quota"):
        yield from needs(f"{key}.hunt", '"landings"', f"{key}.split", f"{key}.transfer")
    if fleet.hunt in ("landings", "rate"):
        for group, more in (("pups", []), ("one_plus", [f"{key}.ages"])):
            if not getattr(getattr(fleet, fleet.hunt), group):
                lost = f"{key}.struck_and_lost.{group}"
                yield from needs(f"{key}.{fleet.hunt}.{group}", "", lost, *more)


def _fleet(name: str, fleet: Fleet, settings: Scenario) -> Iterator[NoEffect]:
    key = key_of("fleets", name)
    for hunt, names in (("landings", "landings"), ("rate", "rate"), ("quota", "pup_share")):
        if fleet.hunt != hunt:
            yield from needs(f"{key}.hunt", f'"{hunt}"', *inside(key, names))
    if not (fleet.split or settings.additions or settings.later_additions):
        yield from needs(f"{key}.split", "", f"{key}.transfer")
    if not settings.data.removals:
        yield from needs("data.removals", "", *inside(key, "source share"))
    elif (sources := settings.data.removals.landings) and (fleet.source or name) not in sources:
        yield from (NoEffect(k, "not_named", "data.removals") for k in inside(key, "source share"))
    if settings.catch.one_plus_ages == "proportional" and settings.future.one_plus_ages != "fleet":
        yield from needs("catch.one_plus_ages", '"fleet"', f"{key}.ages")
    for label, season in fleet.seasons.items():
        where = key_of("fleets", name, "seasons", label)
        if fleet.hunt != "quota":
            keys = inside(where, "quota" if season.at_capacity else "quota daily_capacity")
            yield from needs(f"{key}.hunt", '"quota"', *keys)
        else:
            yield from replaced(f"{where}.quota", *inside(where, "at_capacity stride"))
        if season.takes == "pups":
            yield from needs(f"{where}.takes", '"all"', *inside(where, "hauled_out female_shares"))
        if season.takes == "one_plus":
            yield from needs(f"{where}.takes", '"all"', *inside(where, "stages on_ice"))


def _for_hunts_alone(settings: Scenario) -> Iterator[NoEffect]:
    """The moult and the pups' stages change no number by themselves."""
    seasons = [s for fleet in settings.fleets.values() for s in fleet.open_seasons.values()]
    if not any(season.hauled_out for season in seasons):
        yield from needs("fleets.*.seasons.*.hauled_out", "true", "moult")
    if not any(season.poor_ice_delay for season in seasons):
        yield from needs("fleets.*.seasons.*.poor_ice_delay", "", "ice.poor_loss")
    by_stage = [[stage in s.stages for stage in STAGES] for s in seasons if s.stages is not None]
    by_stage += [[False, False, True] for season in seasons if season.opens_at_beaters]
    if not settings.ice.by_dates:
        by_stage.append(list(attrs.astuple(settings.ice.vulnerability)))
    for key, (before, after) in zip(("weaned", "beater"), pairwise(range(3)), strict=True):
        if all(weights[before] == weights[after] for weights in by_stage):
            yield from needs("fleets.*.seasons.*.stages", "", f"stages.{key}")
