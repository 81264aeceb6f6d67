"""Who takes how many seals, with those landed apart from those lost."""

from collections.abc import Iterator

import pandas as pd

from seal_des.language import _, plain, significant
from seal_des.management.advice.tables import Advice, killed_by_fleet
from seal_des.report.content import Section
from seal_des.report.words import capital

_INUIT = {"greenland", "arctic"}
"""The fleets that are Inuit harvests, in the Northwest Atlantic."""


def section(advice: Advice) -> Section:
    """The last year of the record, beside what is assumed for the years ahead."""
    year = advice.scenario.modelled_years[-1] - 1
    then = killed_by_fleet(advice.result.ledger, range(year, year + 1))
    ahead, fleets = advice.killed(advice.no_hunt), advice.scenario.fleets
    names = then.sum(axis=1).add(ahead.sum(axis=1), fill_value=0).sort_values(ascending=False).index
    then, ahead = (table.reindex(names, fill_value=0.0) for table in (then, ahead))
    managed = advice.scenario.future.fleets
    hunts = [name for name in names if name in fleets and not fleets[name].bycatch]
    rows = [
        (
            _("Managed hunt ({fleet})", fleet=plain(name))
            if name in managed
            else capital(plain(name)),
            *_landed_and_lost(then, name),
            *((_("by plan"),) * 2 if name in managed else _landed_and_lost(ahead, name)),
        )
        for name in hunts
    ]
    columns = [
        _("Hunt"),
        _("Landed in {year}", year=year),
        _("Lost in {year}", year=year),
        _("Landed a year, assumed"),
        _("Lost a year, assumed"),
    ]
    return Section(
        _("Who takes how many?"),
        tables=[pd.DataFrame(rows, columns=columns)] if rows else [],
        notes=[" ".join(_notes(advice, hunts, ahead))],
    )


def _landed_and_lost(killed: pd.DataFrame, fleet: str) -> tuple[str, str]:
    """To two figures: these are means of draws, which would blur a third."""
    return significant(killed["landed"][fleet], 2), significant(killed["struck_and_lost"][fleet], 2)


def _notes(advice: Advice, hunts: list[str], ahead: pd.DataFrame) -> Iterator[str]:
    if advice.scenario.population.stock == "Northwest Atlantic" and set(hunts) >= _INUIT:
        yield _(
            "The plans are for Canada's commercial hunt. Inuit hunt for subsistence, with no "
            "quota. Their harvest in Labrador is not separated in the data."
        )
    yield _("Lost seals are killed but not recovered, at an assumed rate.")
    yield _("The latest catches may be provisional or assumed.")
    if drowned := ahead["bycatch"].sum():
        yield _(
            "Fishing gear is assumed to drown {count} more a year.", count=significant(drowned, 2)
        )
    if any(fleet.reporting < 1 for fleet in advice.scenario.fleets.values()):
        yield _("Catches that go unreported come on top.")
