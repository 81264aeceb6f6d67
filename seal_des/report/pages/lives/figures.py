"""Single seals' lives."""

from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from seal_des.colours import herd_colours
from seal_des.language import _, plain
from seal_des.report.style import COLOURS, INK, Percentages, count_years, panels
from seal_des.report.words import labelled
from seal_des.scenario.settings.dates import YEAR
from seal_des.tracking.following import Lives

MOST_SHOWN = 30
_MARKS = {"born": "o", "weaned": "|", "whelped": "^", "died": "X"}


def timeline(lives: Lives) -> Figure:
    """A bar for each of the first seals, coloured by where it is."""
    shown = lives.table.head(MOST_SHOWN)
    events = lives.histories[lives.histories["tag"] < len(shown)]
    start = lives.scenario.season.start.day
    events = events.assign(time=events["year"] + (start + events["day"]) / YEAR)
    end = lives.years.stop + start / YEAR
    herds = lives.scenario.herds  # Their homes come first, so that each has its herd's colour.
    places = [*(herds[name].home for name in herd_colours(herds)), *lives.scenario.regions]
    regions = dict(zip(dict.fromkeys(places), cycle(COLOURS)))

    figure, (axes,) = panels(height=1.7 + 0.32 * len(shown))
    until = events.groupby("tag")["time"].shift(-1).fillna(end)
    stays = events.assign(lasts=until - events["time"])[events["event"] != "died"]
    colours = [regions[region] for region in stays["region"]]
    axes.barh(stays["tag"], stays["lasts"], 0.55, stays["time"], color=colours, lw=0)
    key: list[Line2D | Patch] = [Patch(color=c, label=plain(name)) for name, c in regions.items()]
    for event, marker in _MARKS.items():
        marked = events[events["event"] == event]
        fill = INK if event == "died" else "white"
        key += axes.plot(
            marked["time"],
            marked["tag"],
            marker,
            mec=INK,
            mfc=fill,
            mew=1,
            ms=7,
            label=plain(event),
        )
    labels = [
        labelled(tag, f"{plain(seal['herd'])} {plain(seal['sex'])}")
        for tag, seal in shown.iterrows()
    ]
    axes.set_yticks(range(len(shown)), labels, size="small")
    axes.secondary_yaxis("right").set_yticks(range(len(shown)), endings(shown), size="small")
    axes.set(ylim=(len(shown) - 0.4, -0.6), xlim=(lives.years.start - len(lives.years) / 80, end))
    axes.grid(visible=False, axis="y")
    count_years(axes.xaxis)
    figure.legend(handles=key, loc="outside upper center", ncols=8, fontsize="small")
    return figure


def fates(lives: Lives) -> Figure:
    """The share still alive, and what became of them all."""
    figure, (alive, ends) = panels(2)
    ages = np.arange(len(lives.years) + 1)
    alive.plot(ages, np.append(len(lives), lives.survivors) / len(lives), "o-", ms=4)
    alive.set(title=_("Still alive"), xlabel=_("Age"), ylim=(0, 1.03))
    alive.yaxis.set_major_formatter(Percentages())
    count_years(alive.xaxis)
    shares = pd.Series(endings(lives.table)).value_counts(normalize=True, ascending=True)
    ends.barh(shares.index, shares)
    ends.set(title=_("What became of them"))
    ends.xaxis.set_major_formatter(Percentages(decimals=0))
    ends.grid(visible=False, axis="y")
    return figure


def endings(seals: pd.DataFrame) -> list[str]:
    """What became of each seal, in words."""
    return [
        _ending(cause, fleet) if pd.notna(cause) else _("alive")
        for cause, fleet in zip(seals["cause"], seals["fleet"], strict=True)
    ]


def _ending(cause: str, fleet: str) -> str:
    if pd.notna(fleet) and fleet != cause:
        return f"{plain(cause)} ({plain(fleet)})"
    return _("natural death") if cause == "natural" else plain(cause)
