"""What a scenario assumes of the ice, and of the hunts that depend on it, in words."""

from collections.abc import Iterator

from seal_des.language import _, day, listed, number, percent
from seal_des.report.words import plain
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.hunting import HuntingSeason

Rows = Iterator[tuple[str, str]]
"""Each assumption, with the key that changes it."""


def ice_assumptions(scenario: Scenario) -> Rows:
    """The rows for the scenario itself, or for the first period in which the ice has dates."""
    years = [(period.years or period.span)[0] for period in scenario.periods.values()]
    dated = [s for s in (scenario, *map(scenario.in_year, sorted(years))) if s.ice.by_dates]
    if scenario.seasonal and not scenario.ice.by_dates:
        yield (
            _("Poor ice breaks up on {break_up} (assumed).", break_up=day(scenario.ice.break_up)),
            "ice",
        )
    if dated:
        yield from _drowning(dated[0])
        for region in dated[0].ice_regions:
            yield from _dates(dated[0], region)
    if scenario.seasonal:
        yield from _seasons(dated[0] if dated else scenario)


def _drowning(settings: Scenario) -> Rows:
    dates = settings.ice.dates
    points = listed(
        _("{chance} at {age} days", chance=percent(chance), age=number(age, None))
        for age, chance in dates.drowning
    )
    yield (
        _(
            "A pup whose ice goes dies with a chance of {points}. This curve is assumed.",
            points=points,
        ),
        "ice.dates.drowning",
    )
    yield (
        _(
            "Each region's ice goes evenly over {days} days (assumed).",
            days=number(dates.days, None),
        ),
        "ice.dates.days",
    )
    for name, herd in settings.herds.items():
        key, whelping = f"herds.{name}.whelping", herd.whelping
        if share := whelping.moves_without_ice:
            yield (
                _(
                    "Of the {name} herd's females that find no ice, {share} go to the "
                    "{displaced_to} region (assumed).",
                    name=plain(name),
                    share=percent(share),
                    displaced_to=plain(whelping.displaced_to),
                ),
                f"{key}.moves_without_ice",
            )
        if whelping.shift or whelping.trend:
            yield (
                _(
                    "The {name} herd's whelping is moved by {shift} days, and by {trend} days a "
                    "decade.",
                    name=plain(name),
                    shift=number(whelping.shift, signed=True),
                    trend=number(whelping.trend, None, signed=True),
                ),
                key,
            )


def _dates(settings: Scenario, region: str) -> Rows:
    dates, table = settings.ice.dates, settings.data.ice_dates
    if table and any(table.day(year, region) is not None for year, _unused in table.days):
        yield (
            _(
                "The {region} region's ice goes on the dates in {name}, in the years listed.",
                region=plain(region),
                name=table.name,
            ),
            "data.ice_dates",
        )
    if date := dates.break_up.get(region):
        yield (
            _(
                "The {region} region's ice goes on {date}, in place of any recorded loss.",
                region=plain(region),
                date=day(date),
            ),
            f"ice.dates.break_up.{region}",
        )
    else:
        yield (
            _(
                "Where no date is given, the {region} region's ice goes on the date that gives "
                "the year's loss of pups. Those dates are implied, not observed.",
                region=plain(region),
            ),
            "ice.dates",
        )
    if shift := dates.shift.get(region):
        yield (
            _("Its break-up is moved by {shift} days.", shift=number(shift, None, signed=True)),
            f"ice.dates.shift.{region}",
        )
    if trend := dates.trend.get(region):
        after = dates.trend_after.get(region, settings.modelled_years[-1])
        yield (
            _(
                "After {after}, its break-up moves by {trend} days a decade.",
                after=after,
                trend=number(trend, None, signed=True),
            ),
            f"ice.dates.trend.{region}",
        )
    for name, slope in dates.covariates.get(region, {}).items():
        yield (
            _(
                "Its break-up moves by {slope} days for each unit of {name}.",
                slope=number(slope, None, signed=True),
                name=plain(name),
            ),
            f"ice.dates.covariates.{region}",
        )
    if sd := dates.sd.get(region):
        yield (
            _(
                "Its break-up varies between years with a standard deviation of {sd} days.",
                sd=number(sd, None),
            ),
            f"ice.dates.sd.{region}",
        )


def _seasons(settings: Scenario) -> Rows:
    for name, fleet in settings.fleets.items():
        for label, season in fleet.open_seasons.items():
            if season.conditional:
                text = _(
                    "The {label} season of the {name} has conditions.",
                    label=plain(label),
                    name=plain(name),
                )
                yield " ".join([text, *_conditions(season)]), f"fleets.{name}.seasons.{label}"


def _conditions(season: HuntingSeason) -> Iterator[str]:
    if season.at_capacity and season.daily_capacity:
        yield _(
            "It lands at most {daily_capacity} seals a day.",
            daily_capacity=number(season.daily_capacity),
        )
    if season.on_ice:
        yield _("It takes no pups from the water.")
    if season.opens_at_beaters:
        yield _(
            "It waits until {opens_at_beaters} of the pups are beaters.",
            opens_at_beaters=percent(season.opens_at_beaters),
        )
    if season.poor_ice_delay:
        yield _(
            "It opens {poor_ice_delay} days later in poor ice.",
            poor_ice_delay=number(season.poor_ice_delay, None),
        )
    if season.closes_with_ice:
        yield _("It closes when the ice has gone.")
