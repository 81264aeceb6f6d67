"""What has been observed of the seals' year, beside what the calendar of nwa-2024 gives."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from seal_des.arrays import Floats
from seal_des.assessment.kinds.kind import Goodness
from seal_des.engines.record import Key
from seal_des.engines.result import Result
from seal_des.language import Message
from seal_des.runs.running import run
from seal_des.scenario.files.loading import load
from seal_des.scenario.settings.births import Births
from seal_des.scenario.settings.dates import Date
from seal_des.summaries import summarise
from seal_des.tracking.simulator import Simulator
from seal_des.validation.claims import Pattern, Use

_SCENARIO, _REPLICATES = "nwa-2024", 200
_SURVEYED = (1990, 1994, 1999, 2004, 2008, 2012, 2017)
_BORN_IN_THE_GULF = ("region_pups", "Gulf")
_MANY = 0.1
"""This share of the pups or mothers counts as many, and shares agree if they differ by less."""
_FEW_THOUSAND = 10_000
_DAYS_FOR_A_HUNT, _DAYS_FOR_TAGS = 7, 14
"""Dates that are no more than this far apart agree."""
_TAGS = Message("Our rough reading of the tracks in jamesgrecian/harpTrack")
_HUNT = Message("A secondary account of the 2008 hunt")
_POOR_ICE = Message("Stenson and Hammill, DFO Research Document 2011/108")
_SURVEY = Message("DFO Science Advisory Report 2020/020")


def patterns(workers: int | None) -> list[Pattern]:
    history = run(load(_SCENARIO, replicates=_REPLICATES), workers=workers)
    daily = {"periods.daily": {"years": [2004, 2008, 2019], "set.season.step": 1}}
    likeliest = load(_SCENARIO, daily, deterministic=True)
    return [
        *_poor_ice(history),
        *_births(history),
        *_hunt(Simulator(likeliest, log=True)),
        *_migration(Simulator(likeliest)),
    ]


def _in_year(history: Result, year: int, key: str | Key) -> Floats:
    return np.asarray(history.record[key][history.years.index(year)])


def _share_of_pups(history: Result, year: int, key: str | Key) -> Floats:
    return _in_year(history, year, key) / _in_year(history, year, "pups")


def _in_words(shares: Floats) -> Message:
    middle, low, high = map(float, summarise(shares, ["median", "q025", "q975"]).values())
    return Message("{middle:.0%} ({low:.0%} to {high:.0%})", middle=middle, low=low, high=high)


def _poor_ice(history: Result) -> Iterator[Pattern]:
    first, second = (_share_of_pups(history, year, "ice") for year in (2010, 2011))
    yield Pattern(
        Message("Many young died in 2010 and 2011"),
        _POOR_ICE,
        Message("{first} and {second} drown", first=_in_words(first), second=_in_words(second)),
        Use.PRIOR,
        min(np.median(first), np.median(second)) >= _MANY,
    )
    yield Pattern(
        Message("Probably more died in 2011"),
        _POOR_ICE,
        Message("More drown in {share:.0%} of the draws", share=float(np.mean(second > first))),
        Use.TEST,
        np.mean(second > first) > 0.5,
    )
    herd = _in_year(history, 2010, ("herd_pups", "Gulf"))
    moved = 1 - _in_year(history, 2010, _BORN_IN_THE_GULF) / herd
    yield Pattern(
        Message("In 2010 some mothers used poor ice, and others moved"),
        _POOR_ICE,
        Message("{moved} of the Gulf's mothers move", moved=_in_words(moved)),
        Use.SET,
        _MANY <= np.median(moved) <= 1 - _MANY,
    )
    for year, judged in ((1998, 0.06), (2000, 0.12), (2002, 0.25)):
        drowned = _share_of_pups(history, year, "ice")
        yield Pattern(
            Message("About {judged:.0%} of pups died in {year}", judged=judged, year=year),
            Message("Judged from field reports by Hammill and Stenson 2005"),
            _in_words(drowned),
            Use.PRIOR,
            _holds(drowned, judged),
        )


def _holds(values: Floats, observed: float) -> bool:
    low, high = summarise(values, ["q025", "q975"]).values()
    return bool(low <= observed <= high)


def _births(history: Result) -> Iterator[Pattern]:
    born = summarise(_in_year(history, 2021, _BORN_IN_THE_GULF), ["median", "q025", "q975"])
    middle, low, high = map(float, born.values())
    yield Pattern(
        Message("The southern Gulf had only a few thousand pups in 2021"),
        Message("DFO, as reported by VOCM on 12 April 2021"),
        Message(
            "{middle:estimate} ({low:estimate} to {high:estimate}), with the northern Gulf's",
            middle=middle,
            low=low,
            high=high,
        ),
        Use.TEST,
        middle < _FEW_THOUSAND,
    )
    seasons = {
        tuple(Births.of(herd.whelping, settings.season) for herd in settings.herds.values())
        for settings in map(history.settings_in, history.years)
    }
    yield Pattern(
        Message(
            "Births were late in 2010 and 2011. In 2017 they were late in the southern Gulf, and "
            "early at the Front"
        ),
        Message("{first}; {second}", first=_POOR_ICE, second=_SURVEY),
        Message("Births have the same dates in every year") if len(seasons) == 1 else "",
        Use.TEST,
        len(seasons) > 1,
    )
    saved = history.scenario.saved_fit
    assert saved
    counts = saved.summary.query("data == 'pup counts'").iloc[0]
    squares, count = float(counts["squares"]), int(counts["observations"])
    shares = [float(np.median(_share_of_pups(history, y, _BORN_IN_THE_GULF))) for y in _SURVEYED]
    yield Pattern(
        Message(
            "The Gulf's share of the pups in {years}. It was 4% in the last",
            years=[str(y) for y in _SURVEYED],
        ),
        Message("DFO's surveys, whose regional counts do not ship"),
        Message(
            "{shares:percent}. Chi-square is {squares:.0f} on all {count} counts",
            shares=shares,
            squares=squares,
            count=count,
        ),
        Use.FITTED,
        not Goodness(squares, count, count).poor,
    )


def _dates(observed: str, source: str, date: str, ours: str, use: Use, within: int) -> Pattern:
    apart = abs(Date.parse(date).day - Date.parse(ours).day)
    text = Message("{event} on {date:day}", event=observed, date=date)
    return Pattern(text, source, Message("{date:day}", date=ours), use, apart <= within)


def _hunt(seals: Simulator) -> Iterator[Pattern]:
    seals.run_to(2009)
    landings = seals.events.query("year == 2008 and event == 'landed' and fleet == 'landsmen'")
    # The log has herds, not regions. The Front's is hunted only at home, and the Gulf's first.
    gulf, front = (landings[landings["herd"] == herd] for herd in ("Gulf", "Front"))
    for event, date, hunt in (
        (Message("In 2008 the southern Gulf opened"), "Mar 28", gulf),
        (Message("In 2008 the Front opened"), "Apr 12", front),
    ):
        yield _dates(event, _HUNT, date, hunt["date"].iloc[0], Use.TEST, _DAYS_FOR_A_HUNT)
    by_then = front["day"] <= Date.parse("Apr 18").moment(seals.scenario.season.start)
    share = float(front["number"][by_then].sum() / front["number"].sum())
    yield Pattern(
        Message("By 18 April the Front's longliners had 79% of their quota"),
        _HUNT,
        Message("{share:.0%} of the Front's landings", share=share),
        Use.SET,
        abs(share - 0.79) < _MANY,
    )


def _migration(seals: Simulator) -> Iterator[Pattern]:
    """Seals move in an instant, so the day on which they leave is also that of their arrival."""

    def in_the_north(year: int, ages: range) -> pd.Series:
        assert seals.scenario.migration
        summer, shares = list(seals.scenario.migration.summer), {}
        for date in (str(Date.parse("Apr 1").plus(days)) for days in range(275)):
            now = seals.run_to(year, date)
            shares[date] = (now.count(regions=summer, ages=ages) / now.count(ages=ages))[0]
        return pd.Series(shares)

    adults, young = in_the_north(2004, range(5, 37)), in_the_north(2019, range(1))
    greenland = Message("Greenland Institute of Natural Resources")
    for event, source, date, ours, use in (
        (
            Message("The first adults reach Greenland"),
            greenland,
            "May 15",
            adults[adults > 0].index[0],
            Use.SET,
        ),
        (
            Message("Half of 17 tagged seals had crossed 55°N northward"),
            _TAGS,
            "Jul 3",
            adults[adults >= 0.5].index[0],
            Use.SET,
        ),
        (
            Message("Half of 9 tagged young had crossed it"),
            _TAGS,
            "Jul 30",
            young[young >= 0.5].index[0],
            Use.SET,
        ),
        (
            Message("Half of 7 tagged seals had crossed it southward"),
            _TAGS,
            "Dec 1",
            adults[adults >= 0.5].index[-1],
            Use.TEST,
        ),
    ):
        yield _dates(event, source, date, ours, use, _DAYS_FOR_TAGS)
