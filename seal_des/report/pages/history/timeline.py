"""The seal year as a timeline."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from seal_des.language import _, day, month, plain
from seal_des.report.style import COLOURS, panels
from seal_des.report.words import from_to, labelled
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.dates import YEAR, Date
from seal_des.season.calendar import calendar_of

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def timeline(settings: Scenario, idle: frozenset[str] = frozenset()) -> Figure:
    """The calendar of one year's settings, without the fleets that are idle in it."""
    events = calendar_of(settings).frame()
    events = events[~events["event"].isin(idle)]
    figure, (axes,) = panels(height=1.5 + 0.3 * len(events))
    for row, event in enumerate(events.to_dict("records")):
        colour, begins, ends = (
            COLOURS[event["event"] in settings.fleets],
            event["begins"],
            event["ends"],
        )
        if ends > begins:
            axes.barh(row, ends - begins, 0.6, begins, color=colour, lw=0)
        else:
            axes.plot(begins, row, "D", color=colour, clip_on=False)
        dates = from_to(day(event["opens"]), day(event["closes"]))
        late = ends > YEAR * 0.8
        axes.text(
            begins - 4 if late else ends + 4,
            row,
            dates,
            ha="right" if late else "left",
            va="center",
            size="small",
        )
    axes.set_yticks(range(len(events)), list(map(_label, events["event"], events["where"])))
    key = [
        Patch(color=COLOURS[0], label=_("Natural events")),
        Patch(color=COLOURS[1], label=_("Fleets")),
    ]
    figure.legend(handles=key, loc="outside lower center", ncols=2)
    axes.invert_yaxis()
    axes.grid(visible=False, axis="y")
    mark_months(axes, settings.season.start)
    return figure


def _label(event: str, where: str) -> str:
    origin, moving, destination = where.partition(" to ")
    place = (
        _("{origin} towards {destination}", origin=plain(origin), destination=plain(destination))
        if moving
        else ", ".join(map(plain, where.split(", ")))
    )
    return plain(event) if where.lower() == event.lower() else labelled(plain(event), place)


def mark_months(axes: Axes, start: Date) -> None:
    """Label an axis of days since the seal year's start with the first of each month."""
    firsts = [f"{name} 1" for name in _MONTHS]
    axes.set_xticks([Date.parse(date).moment(start) - 0.5 for date in firsts], map(month, firsts))
    axes.set_xlim(0, YEAR)
