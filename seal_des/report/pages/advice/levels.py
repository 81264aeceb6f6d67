"""The reference levels and zones, and another assessment's figures beside ours."""

from collections.abc import Iterator

import pandas as pd

from seal_des.language import _, chance, named, plain, seals
from seal_des.management.advice.tables import Advice
from seal_des.management.levels import Capacity
from seal_des.report.content import Section
from seal_des.report.pages.advice.plans import odds
from seal_des.report.words import capital, with_range
from seal_des.summaries import summarise


def levels(advice: Advice) -> Section:
    text = [
        _("The levels are shares of carrying capacity (K).")
        if advice.levels_from == "k"
        else _("The levels are shares of the largest population seen (Nmax).")
    ]
    if advice.reference.capacities:
        text.append(
            _(
                "K is the mean total in years 51 to 100 of a projection in which people kill no "
                "seals. It is worked out for each replicate, and given as their median and 95% "
                "interval. It lies beyond the data, and rests on the form assumed for density "
                "dependence."
            )
        )
    text.append(_("In the tables of projections, a year's zone is that of its L20."))
    table = pd.DataFrame(_levels(advice), columns=[_("Level"), _("Seals"), _("Meaning")])
    tables = [table, _zones(advice), *_by_capacity(advice)]
    return Section(_("Reference levels and zones"), text, tables=tables)


def finding(advice: Advice) -> Iterator[str]:
    """K and the zone, under each way of drawing the recent years."""
    rows = advice.sensitivity.query("assumption == 'k'").set_index("choice")
    ways = rows[rows.index != "k_earlier"]
    for name, row in ways.iterrows() if len(ways) > 1 else ():
        yield _(
            "With {drawn}, K is {k} and the stock is in the {zone} zone.",
            drawn=_drawn(advice.reference.capacities[str(name)]),
            k=seals(row["size"]),
            zone=plain(row["zone"]),
        )


def _drawn(capacity: Capacity) -> str:
    if capacity.future.year_effects == "new":
        return _("the past climate and ice but new year effects")
    return _("past years repeated whole")


def _conditions(advice: Advice, capacity: Capacity) -> str:
    if not capacity.years:
        return _("Carrying capacity under the scenario's feedbacks.")
    years = dict(zip(("first", "last"), capacity.years, strict=True))
    if advice.scenario.deterministic and capacity.future.year_effects != "new":
        return _("Carrying capacity in the conditions of {first}-{last}.", **years)
    return _(
        "Carrying capacity in the conditions of {first}-{last}, with {drawn}.",
        drawn=_drawn(capacity),
        **years,
    )


def _name_of_k(advice: Advice, name: str) -> str:
    others = {
        "k_earlier": _("K, earlier"),
        "k_new_effects": _("K, new year effects"),
        "k_repeated_effects": _("K, repeated year effects"),
    }
    return others.get(name, _("K, fitted") if advice.scenario.advice.k else "K")


def _by_capacity(advice: Advice) -> list[pd.DataFrame]:
    """Where the stock would stand, were the levels taken from each K."""
    rows = [
        {
            _("Levels from"): _name_of_k(advice, row["choice"]),
            "N70": seals(row["n70"]),
            _("Chance above N70"): odds(advice, row["p_above_n70"]),
            _("Zone in {year}", year=advice.present_year): capital(plain(row["zone"])),
        }
        for row in advice.sensitivity.query("assumption == 'k'").to_dict("records")
    ]
    return [pd.DataFrame(rows)] if len(rows) > 1 else []


def _levels(advice: Advice) -> Iterator[tuple[str, str, str]]:
    points, use = advice.levels, advice.scenario.advice
    if use.k:
        yield "K", seals(use.k), _("Carrying capacity, as set.")
    for name, capacity in advice.reference.capacities.items():
        yield _name_of_k(advice, name), _with_interval(capacity), _conditions(advice, capacity)
    largest = (
        _("The largest population seen: as set.")
        if use.nmax
        else _("The largest population seen: the largest fitted mean total.")
    )
    size = "K" if advice.levels_from == "k" else "Nmax"
    for name, value, meaning in (
        ("Nmax", points.nmax, largest),
        (
            "N70",
            points.n70,
            _("70% of {size}. Above it the zone is healthy, and under it cautious.", size=size),
        ),
        ("N50", points.n50, _("50% of {size}. Under it the zone is depleted.", size=size)),
        ("N30", points.n30, _("30% of {size}. Under it the zone is critical.", size=size)),
    ):
        yield name, seals(float(value)), meaning


def _with_interval(capacity: Capacity) -> str:
    low, high = capacity.interval
    median = seals(capacity.median)
    return with_range(median, seals(low), seals(high)) if low < high else median


def _zones(advice: Advice) -> pd.DataFrame:
    zones = (
        advice.zones.set_index("zone").rename(index=lambda zone: capital(plain(zone))).map(chance)
    )
    heads = {
        "chance": _("Chance in {present_year}", present_year=advice.present_year),
        "chance_own_k": _("With each replicate's own K"),
    }
    return zones.rename(columns=heads).rename_axis(_("Zone")).reset_index()


def published(advice: Advice) -> list[Section]:
    if not (theirs := advice.published):
        return []
    k, rows = advice.reference.capacities.get("k"), []
    if theirs.k:
        size = seals(theirs.k)
        if theirs.k_interval:
            size = with_range(size, *map(seals, theirs.k_interval))
        rows.append(("K", size, _with_interval(k) if k else _("not worked out")))
    for name, value in (("n70", theirs.n70), ("n30", theirs.n30)):
        if value:
            rows.append((name.upper(), seals(value), seals(advice[name])))
    if theirs.sustainable_yield is not None:
        found = advice.solutions.get("sustainable_yield")
        ours = seals(found.catch) if found and found.catch is not None else _("not worked out")
        rows.append((_("Sustainable yield"), seals(theirs.sustainable_yield), ours))
    for catch, years, *sizes in theirs.projections:
        own = map(float, summarise(advice.as_published[catch, years], ["median", "q20"]).values())
        year = advice.first_year + years
        label = _("Median and L20 in {year}, after {catch} a year", year=year, catch=seals(catch))
        rows.append((label, "; ".join(map(seals, sizes)), "; ".join(map(seals, own))))
    text = [_("The published figures are for comparison, and play no part in these results.")]
    if theirs.projections:
        text.append(
            _(
                "The further L20 lies under the median, the wider is the spread and the greater "
                "the risk. The spread here depends on the setting advice.uncertainty."
            )
        )
    table = pd.DataFrame(
        rows,
        columns=[
            _("Figure"),
            _("Published by {source}", source=named(theirs.source)),
            _("Here"),
        ],
    )
    return [Section(_("Beside the published figures"), text, tables=[table])] if rows else []
