"""What a changed spring does to the herds in the twenty years that follow."""

from itertools import cycle
from typing import TYPE_CHECKING

from shiny import ui

from seal_des.app import charts
from seal_des.app.words import _, about, named
from seal_des.colours import herd_colours
from seal_des.language import percent, seals

if TYPE_CHECKING:
    from seal_des.management.projection import Projection

YEARS = 20

_FEWEST = 50  # Seals. A smaller difference is called none.


def shown(changed: "Projection", unchanged: "Projection", lasts: int) -> ui.TagList:
    """The totals themselves would almost coincide, so the chart is of their difference."""
    effect, first = changed.against(unchanged), changed.first_year
    total, herds = effect.replicates("total")[0].loc[first:], changed.scenario.herds
    colours = herd_colours(herds if len(herds) > 1 else ())
    marks = [charts.line(_("All seals"), total)]
    for (herd, colour), dashed in zip(colours.items(), cycle((False, True))):
        gap = effect.replicates("total", herd=herd)[0].loc[first:]
        marks.append(charts.line(_("{herd} herd", herd=named(herd)), gap, colour, dashed=dashed))
    title = _("Seals gained or lost by {years} years of this change", years=lasts)
    return ui.TagList(
        charts.by_year(title if lasts > 1 else _("Seals gained or lost by this one year"), marks),
        ui.p(in_the_end(changed, unchanged), class_="in-the-end"),
    )


def in_the_end(changed: "Projection", unchanged: "Projection") -> str:
    year = changed.years[-1]
    without = unchanged.replicates("total")[0][year]
    gap = changed.replicates("total")[0][year] - without
    if abs(gap) < _FEWEST:
        return _("In {year} there are {total} seals either way.", year=year, total=seals(without))
    values = {"year": year, "count": about(gap), "total": seals(without)}
    values["share"] = percent(abs(gap) / max(without, 1))
    if gap > 0:
        return _("In {year} there are {count} more seals: {share} of {total}.", **values)
    return _("In {year} there are {count} fewer seals: {share} of {total}.", **values)
