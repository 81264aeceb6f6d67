"""The record of some single seals, as a tidy table."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray

from seal_des.arrays import Floats, Ints
from seal_des.population.individuals import Happening
from seal_des.population.layout import SEXES, Layout
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.dates import YEAR, Date

EVENTS = ("born", "weaned", "moved", "whelped", "died")
_FIRST_OF_MARCH = Date.parse("Mar 1").day


def histories_of(
    happenings: Sequence[Happening], birth_cells: Ints, layout: Layout, settings: Scenario
) -> pd.DataFrame:
    """A row for each event of one cohort's seals. The layout and settings are of their first year.

    ``year`` is the seal year, ``day`` counts from its start, and ``age`` is the age class.
    """
    born = happenings[0].year
    happenings = [*happenings, _weaning(happenings, len(birth_cells), settings.stages.weaned)]
    sizes = [len(happening.seals) for happening in happenings]
    tag = np.concatenate([happening.seals for happening in happenings], dtype=np.int32)
    day = np.concatenate([happening.day for happening in happenings])
    year = np.repeat(np.array([happening.year for happening in happenings], np.int16), sizes)
    order = np.lexsort((day, year, tag))
    tag, day, year = tag[order], day[order], year[order]
    source = np.repeat(np.arange(len(happenings), dtype=np.int32), sizes)[order]
    region = np.concatenate([happening.region for happening in happenings])[order]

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
        "event": named(np.array([EVENTS.index(h.event) for h in happenings]), EVENTS).take(source),
        "region": named(region, layout.regions),
        "cause": labels([happening.cause for happening in happenings]),
        "fleet": labels([happening.fleet for happening in happenings]),
    }
    return pd.DataFrame(columns, copy=False)


def _weaning(happenings: Sequence[Happening], seals: int, nursing: float) -> Happening:
    """Weaning changes no number, so it is worked out: so many days after birth, for the living."""
    year = happenings[0].year
    day, region = np.full(seals, np.inf), np.zeros(seals, dtype=np.int16)
    for happening in (happening for happening in happenings if happening.year == year):
        if happening.event == "born":
            day[happening.seals] = happening.day + nursing
        sooner = happening.day <= day[happening.seals]
        region[happening.seals[sooner]] = happening.region[sooner]
        if happening.event == "died":
            day[happening.seals[sooner]] = np.inf
    weaned = np.flatnonzero(day < YEAR)
    return Happening("weaned", "", "", year, day[weaned], weaned, region[weaned])


def _dates(year: NDArray[np.int16], day: Floats, start: Date) -> NDArray[np.datetime64]:
    """Calendar dates. The model's year has no 29 February."""
    days = start.day + np.arange(int(YEAR))
    years = np.arange(year.min(), year.max() + 1)[:, None] + days // int(YEAR)
    days %= int(YEAR)
    leap = (years % 4 == 0) & ((years % 100 != 0) | (years % 400 == 0))
    new_year = (years - 1970).astype("datetime64[Y]").astype("datetime64[D]")
    calendar = (new_year + days + (leap & (days >= _FIRST_OF_MARCH))).astype("datetime64[s]")
    return calendar[year - year.min(), np.minimum(day, YEAR - 1).astype(np.int16)]
