"""Checks of settings against each other and against the data."""

from collections.abc import Collection

from seal_des.errors import InputError, check_known
from seal_des.inputs import limits
from seal_des.inputs.tables.dataset import Dataset
from seal_des.scenario.checks.ice import check_conditions, check_ice
from seal_des.scenario.checks.ordering import check_order
from seal_des.scenario.checks.top_age import check_top_age
from seal_des.scenario.settings.parameters import BREAK_UP
from seal_des.scenario.settings.whole import Settings


def check_run(scenario: Settings) -> None:
    """Check what holds for the whole run: its years, data and periods."""
    years = scenario.modelled_years
    if scenario.years.last is None and not (scenario.data.removals or scenario.data.surveys):
        raise InputError("years.last: with no removals or surveys to follow, it is needed. Add it.")
    if not 2 <= len(years) <= limits.YEARS:
        raise InputError(
            f"years: the run would go from {years.start} to {years.stop - 1}. Set years.first "
            f"and years.last to cover 2 to {limits.YEARS:,} years."
        )
    if len(years) * scenario.replicate_count > limits.REPLICATE_YEARS:
        raise InputError(
            f"replicates: {scenario.replicates:,} of {len(years)} years each are past the limit of "
            f"{limits.REPLICATE_YEARS:,} replicate-years. Ask for fewer."
        )
    if len(set(scenario.regions)) != len(scenario.regions):
        raise InputError("regions: a region is named twice. Name each once.")
    shares = sum(herd.share for herd in scenario.herds.values())
    if abs(shares - 1) > 1e-6:
        raise InputError(f"herds: their shares sum to {shares:g}. Make them sum to 1.")
    for key in ("initial_abundance", "mortality"):
        least, most = getattr(scenario.fit, key)
        if least >= most:
            raise InputError(f"fit.{key}: the range is empty. Give the least, then the most.")
    _check_start(scenario)
    _check_removals(scenario)
    _check_fit(scenario)
    _check_surveys(scenario)


def check_year(settings: Settings) -> None:
    """Check the settings in force in one year."""
    regions = settings.regions
    for name, herd in settings.herds.items():
        check_known(f"herds.{name}.home", [herd.home], regions)
        check_known(f"herds.{name}.whelping.displaced_to", [herd.whelping.displaced_to], regions)
        moves = herd.whelping.displaced or herd.whelping.moves_without_ice
        if moves and not herd.whelping.displaced_to:
            raise InputError(f"herds.{name}.whelping.displaced_to: name the region that they use.")
    check_ice(settings)
    _check_trends(settings)
    if settings.mixing:
        check_known("mixing.herd", [settings.mixing.herd], settings.herds)
        check_known("mixing.region", [settings.mixing.region], regions)
    if settings.migration:
        _check_summer(settings, settings.migration.summer)
    if (
        not (settings.pregnancy.rates or settings.pregnancy.curve)
        and settings.data.pregnancy is None
    ):
        raise InputError("data.pregnancy: there are no rates. Name a file, or set pregnancy.rates.")
    _check_fleets(settings)
    check_order(settings)
    check_top_age(settings)


def _check_trends(settings: Settings) -> None:
    if not (settings.future.trends and settings.integrated):
        return
    check_known("future.trends", settings.future.trends, settings.fit_as_made.yearly)
    if len(settings.future.years_of_trend(settings.modelled_years)) < 2:
        raise InputError(
            "future.trend_years: a trend needs at least two of the modelled years. Give the "
            "earlier first."
        )


def _profiles(scenario: Settings) -> Collection[str]:
    return scenario.data.age_profiles.profiles if scenario.data.age_profiles else ()


def _check_summer(settings: Settings, summer: Collection[str]) -> None:
    assert settings.migration
    check_known("migration.summer", summer, settings.regions)
    weights = list(settings.migration.summer.values())
    ages = range(max(map(len, weights), default=1))
    if not all(weights) or not all(any(w[min(age, len(w) - 1)] for w in weights) for age in ages):
        raise InputError("migration.summer: some age has nowhere to go. Give it a weight above 0.")
    for herd in settings.herds.values():
        if herd.home in summer:
            raise InputError(f"migration.summer: {herd.home} is a herd's home. Name other regions.")


def _check_fleets(settings: Settings) -> None:
    for name, fleet in settings.fleets.items():
        key = f"fleets.{name}"
        check_known(f"{key}.split", fleet.split, settings.regions)
        check_known(f"{key}.ages", fleet.ages, _profiles(settings))
        for label, season in fleet.seasons.items():
            where = f"{key}.seasons.{label}"
            check_known(f"{where}.region", [season.region], settings.regions)
            check_known(f"{where}.quota", [season.quota], settings.quotas)
            check_known(f"{where}.female_shares", [season.female_shares], _profiles(settings))
            check_conditions(settings, where, season)
            ready = season.quota and season.daily_capacity is not None
            if fleet.hunt == "quota" and season.open and not ready:
                raise InputError(
                    f"{where}: the fleet hunts by quota. Set quota and daily_capacity."
                )


def _check_start(scenario: Settings) -> None:
    population, table = scenario.population, scenario.data.initial_numbers
    check_known("population.female_shares", [population.female_shares], _profiles(scenario))
    if population.start == "table":
        row = table.in_year(scenario.years.first) if table else None
        if row is None or not row.any():
            raise InputError(
                f"data.initial_numbers: there are no seals for {scenario.years.first}, the first "
                "year. Give a table with a row for it, or change years.first."
            )
    rates = scenario.data.pregnancy
    given = not (scenario.pregnancy.rates or (rates and rates.samples))
    if rates and given and rates.years[0] > scenario.years.first:
        raise InputError(
            f"{rates.origin}: the rates begin in {rates.years[0]}, after the first modelled year, "
            f"{scenario.years.first}. Add the years between, or set years.first."
        )


def _files_of(table: Dataset, later: Dataset | None) -> str:
    """Where a table's rows came from, for a message. Later rows may be in a second file."""
    return f"{table.origin} (followed by {later.name})" if later else table.origin


def _check_removals(scenario: Settings) -> None:
    removals, years = scenario.data.removals, scenario.modelled_years
    if removals is None:
        return
    recorded = set(removals.years.tolist())
    for year in years[:-1]:
        if year not in recorded:
            files = _files_of(removals, scenario.data.later_removals)
            raise InputError(
                f"{files}: there is no row for the year {year}, and the run covers "
                f"{years[0]}-{years[-1]}. Add the row (with zeros if no seals were taken), or "
                "set years.first and years.last."
            )
    if not scenario.fleets:
        raise InputError("fleets: there are removals and nobody to take them. Add a fleet.")
    shares = scenario.data.source_shares
    sources = list(removals.landings) or (shares.sources if shares else ())
    fleets = {fleet.source or name for name, fleet in scenario.fleets.items()}
    for source in sources:
        if source not in fleets:
            raise InputError(
                f"fleets: no fleet takes the removals of the source '{source}'. Give one "
                f'source = "{source}". To stop a fleet, keep it and set its hunt = "landings".'
            )


def _check_fit(scenario: Settings) -> None:
    fit, curve = scenario.fit, scenario.pregnancy.curve
    if fit.method == "held" and fit.draws is None:
        raise InputError('fit.draws: fit.method is "held", and there are no draws. Name a file.')
    if fit.method == "held" and fit.until:
        _check_withheld(scenario, fit.until)
    if curve and curve.youngest > curve.adult:
        raise InputError("pregnancy.curve: youngest is above adult. Make it the smaller.")
    if curve and "pregnancy" not in scenario.estimated:
        raise InputError(
            'pregnancy.curve: it needs fit.method = "integrated" and a prior in '
            'fit.parameters.pregnancy. Give those, or set it to "none".'
        )
    if fit.method != "integrated":
        return
    for name in {"initial_abundance", "mortality"} - scenario.given.keys() - fit.parameters.keys():
        raise InputError(f"fit.parameters.{name}: the integrated fit needs its prior. Add it.")
    for name, yearly in fit.yearly.items():
        is_share = name.startswith(("ice_loss_", "displaced_"))
        if is_share and (yearly.level is None or yearly.level.shape != "logit-normal"):
            raise InputError(f"fit.yearly.{name}.level: it is a share. Give a logit-normal prior.")
        if name.startswith(BREAK_UP) and yearly.level is None:
            raise InputError(
                f"fit.yearly.{name}.level: it is a day of the year, and needs a prior. Give one "
                "such as { median = 90, sd = 10 }."
            )
        herd = scenario.herds.get(name.removeprefix("displaced_"))
        if is_share and herd and not herd.whelping.displaced_to:
            raise InputError(f"fit.yearly.{name}: set that herd's whelping.displaced_to as well.")


def _check_withheld(scenario: Settings, until: int) -> None:
    """Data that held parameters were fitted to cannot be withheld from them afterwards."""
    assert scenario.saved_fit
    summary = scenario.saved_fit.summary
    last = summary.query("data != 'removals'")["last_year"].max() if len(summary) else until
    if last > until:
        raise InputError(
            f"fit.until: the parameters that are held were fitted to data up to {last}. Take this "
            "key out, or set it in the scenario that they were fitted with."
        )


def _check_surveys(scenario: Settings) -> None:
    surveys, years = scenario.surveys, scenario.modelled_years
    fitted, count = scenario.held.count(None), len(set(surveys.years)) if surveys else 0
    check_known("data.survey_herds", scenario.data.survey_herds.values(), scenario.herds)
    regions = (region.casefold() for region in scenario.data.survey_herds)
    check_known("data.survey_herds", regions, surveys.regions if surveys else ())
    files = _files_of(surveys, scenario.data.later_surveys) if surveys else "data.surveys"
    if surveys and count and surveys.years[-1] > years[-1]:
        late, removals, steps = surveys.years[-1], scenario.data.removals, []
        if removals and removals.years[-1] < late - 1:
            steps.append(f"add the removals up to {late - 1}")
        if scenario.years.last is not None:
            steps.append(f'set years.last, now {years[-1]}, to {late} or to "none"')
        raise InputError(
            f"{files}, column 'year': the survey of {late} is outside the modelled years, "
            f"{years[0]}-{years[-1]}. Remove it, or {' and '.join(steps)}."
        )
    if scenario.fit.method != "surveys":
        fitted = int(scenario.fit.method == "integrated")
        if count < fitted:
            raise InputError(
                f"data.surveys: the integrated fit needs a pup survey within {years[0]}-"
                f"{scenario.fit.until or years[-1]}. Add one, or set a later fit.until."
            )
    if count < fitted:
        raise InputError(
            f"{files}: fitting {fitted} parameter(s) takes "
            f"as many surveys within {years[0]}-{years[-1]}, and there are {count}. Add surveys, "
            "or hold population.initial_abundance or mortality.rate."
        )


def refuse_held_pair(scenario: Settings, command: str) -> None:
    """Refuse a held initial abundance and mortality in a command that must fit them itself."""
    if scenario.fit.method == "held" and not scenario.integrated:
        raise InputError(
            f"fit.method: {command} makes its own fits, and cannot use held parameters. Set it to "
            '"surveys".'
        )
