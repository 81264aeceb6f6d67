"""What a user should know of a scenario's ice. ``notices.py`` gathers these with the rest."""

from collections.abc import Iterator

from seal_des.language import Notice
from seal_des.scenario.model import Scenario

LONG_AFTER = 5
"""A table that ends more than this many years before the run does is likely out of date."""


def of_losses(scenario: Scenario) -> Iterator[Notice]:
    ice, end = scenario.data.ice, scenario.modelled_years[-1]
    if ice is None or scenario.ice.survival is not None:
        return
    if scenario.estimates_ice_loss:
        yield Notice(
            "note",
            "In the years that {name} lists, its loss of pups takes the place of the estimated "
            "loss. The other years keep the estimate.",
            name=ice.name,
        )
    elif end - (last := max(ice.survival)) > LONG_AFTER and not scenario.ice.by_dates:
        yield Notice(
            "note",
            "{name} lists no poor ice after {last}, so no pups are lost to it in {first}-{end}.",
            name=ice.name,
            last=last,
            first=last + 1,
            end=end,
        )


def _by_year(scenario: Scenario) -> dict[int, Scenario]:
    """The settings of each modelled year, and of the first year of each period."""
    periods = scenario.periods.values()
    starts = [period.first_year for period in periods if period.first or period.years]
    return {year: scenario.in_year(year) for year in (*scenario.modelled_years, *starts)}


def of_dates(scenario: Scenario) -> Iterator[Notice]:
    years, ice = _by_year(scenario), scenario.ice
    dated = {year: settings for year, settings in years.items() if settings.ice.by_dates}
    if (fitted := scenario.regions_with_fitted_dates) and len(dated) < len(years):
        yield Notice(
            "warning",
            "The fit gives dates of break-up for {regions:name}, but they drown no pups unless "
            'ice.model is "dates".',
            regions=fitted,
        )
    if not dated:
        return
    unfitted = [r for r in scenario.ice_regions if r not in scenario.regions_with_fitted_dates]
    implied = any(s.given_break_up(r, y) is None for y, s in dated.items() for r in unfitted)
    yield Notice(
        "note",
        "Pups drown by the dates of their births and of the ice, on an assumed drowning curve.",
    )
    if implied:
        yield Notice(
            "note",
            "Dates of break-up that are not given are implied by the loss of pups, not observed.",
        )
        (_, newborn), (_, oldest) = ice.dates.drowning[0], ice.dates.drowning[-1]
        if newborn < 1 or oldest > 0:
            yield (
                Notice(
                    "note",
                    "With this drowning curve a region loses from {oldest:.0%} to {newborn:.0%} "
                    "of its pups. A recorded loss outside that range is not kept.",
                    oldest=oldest,
                    newborn=newborn,
                )
            )


def of_changes(scenario: Scenario) -> Iterator[Notice]:
    """Where a change to the ice will not do what a reader would expect."""
    last = scenario.modelled_years[-1]
    ices = {year: one.ice for year, one in _by_year(scenario).items() if one.ice.by_dates}
    moved = [
        year
        for year, ice in ices.items()
        if any([*ice.dates.shift.values(), *ice.dates.trend.values(), *ice.dates.break_up])
    ]
    if any(
        days and year <= last <= ice.dates.trend_after.get(region, last)
        for year, ice in ices.items()
        for region, days in ice.dates.trend.items()
    ):
        yield Notice(
            "note",
            "A trend in the break-up leaves the years to {last} as they are, unless "
            "ice.dates.trend_after gives it an earlier start.",
            last=last,
        )
    mothers_move = any(name.startswith("displaced_") for name in scenario.fit_as_made.yearly)
    if mothers_move and any(amount < 1 for ice in ices.values() for amount in ice.amount.values()):
        yield Notice(
            "note",
            "Less ice sends mothers to other ice, as the fit found, and that can spare their pups. "
            "With less than any survey saw, more may stay and lose them.",
        )
    if not (moved and scenario.regions_with_fitted_dates):
        return
    if mothers_move and not scenario.seasonal:
        yield Notice(
            "warning",
            "This model leaves out the mothers that move when ice is scarce, so it can double the "
            "cost of a change in one region's ice. Use the event engine on the seasonal calendar.",
        )
    if scenario.deterministic and max(moved) > last:
        yield Notice(
            "note",
            "Each year after {last} is an average one. A change in the ice can do twice as much "
            "there as over good and bad years, which a run with replicates has.",
            last=last,
        )
