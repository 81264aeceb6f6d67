"""The record of some single seals, as a tidy table."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray

from seal_des.arrays import Floats, Ints
from seal_des.population.individuals import LifeEvent
from seal_des.population.layout import SEXES, Layout
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.dates import YEAR, Date

EVENTS = ("born", "weaned", "moved", "whelped", "died")
_FIRST_OF_MARCH = Date.parse("Mar 1").day


def histories_of(
    life_events: Sequence[LifeEvent], birth_cells: Ints, layout: Layout, settings: Scenario
) -> pd.DataFrame:
    """A row for each event of one cohort's seals. The layout and settings are of their first year.

    ``year`` is the seal year, ``day`` counts from its start, and ``age`` is the age class.
    """
    born = life_events[0].year
    life_events = [*life_events, _weaning(life_events, len(birth_cells), settings.stages.weaned)]
    sizes = [len(life_event.seals) for life_event in life_events]
    tag = np.concatenate([life_event.seals for life_event in life_events], dtype=np.int32)
    day = np.concatenate([life_event.day for life_event in life_events])
    year = np.repeat(np.array([life_event.year for life_event in life_events], np.int16), sizes)
    order = np.lexsort((day, year, tag))
    tag, day, year = tag[order], day[order], year[order]
    source = np.repeat(np.arange(len(life_events), dtype=np.int32), sizes)[order]
    region = np.concatenate([life_event.region for life_event in life_events])[order]

    def named(codes: NDArray[Any], names: Sequence[str]) -> ExtensionArray:
        return pd.Categorical.from_codes(codes, pd.Index(names))

    def labels(texts: list[str]) -> ExtensionArray:
        names = pd.Index(sorted(set(texts) - {""}), dtype=str)
        return pd.Categorical.from_codes(names.get_indexer(pd.Index(texts)), names).take(source)

    columns = {
        "tag": tag,
        "herd": named(layout.herd[birth_cells], layout.herds).take(tag),
        "sex": named(layout.sex[birth_cells], SEXES).take(tag),
        "date": _dates(year, day, settings.season.start),
        "year": year,
        "day": day,
        "age": year - born,
        "event": named(np.array([EVENTS.index(h.event) for h in life_events]), EVENTS).take(source),
        "region": named(region, layout.regions),
        "cause": labels([life_event.cause for life_event in life_events]),
        "fleet": labels([life_event.fleet for life_event in life_events]),
    }
    return pd.DataFrame(columns, copy=False)


def _weaning(life_events: Sequence[LifeEvent], seals: int, nursing: float) -> LifeEvent:
    """Weaning changes no number, so it is worked out: so many days after birth, for the living."""
    year = life_events[0].year
    day, region = np.full(seals, np.inf), np.zeros(seals, dtype=np.int16)
    for life_event in (life_event for life_event in life_events if life_event.year == year):
        if life_event.event == "born":
            day[life_event.seals] = life_event.day + nursing
        sooner = life_event.day <= day[life_event.seals]
        region[life_event.seals[sooner]] = life_event.region[sooner]
        if life_event.event == "died":
            day[life_event.seals[sooner]] = np.inf
    weaned = np.flatnonzero(day < YEAR)
    return LifeEvent("weaned", "", "", year, day[weaned], weaned, region[weaned])


def _dates(year: NDArray[np.int16], day: Floats, start: Date) -> NDArray[np.datetime64]:
    """Calendar dates. The model's year has no 29 February."""
    days = start.day + np.arange(int(YEAR))
    years = np.arange(year.min(), year.max() + 1)[:, None] + days // int(YEAR)
    days %= int(YEAR)
    leap = (years % 4 == 0) & ((years % 100 != 0) | (years % 400 == 0))
    new_year = (years - 1970).astype("datetime64[Y]").astype("datetime64[D]")
    calendar = (new_year + days + (leap & (days >= _FIRST_OF_MARCH))).astype("datetime64[s]")
    return calendar[year - year.min(), np.minimum(day, YEAR - 1).astype(np.int16)]
