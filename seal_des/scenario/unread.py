"""The settings that the model does not read, given the others."""

from collections.abc import Iterator

import attrs

from seal_des.scenario.keys import key_of
from seal_des.scenario.model import Scenario
from seal_des.scenario.no_effect import NoEffect, inside, needs, replaced
from seal_des.scenario.settings.dates import Date
from seal_des.scenario.unread_in_hunts import unread_in_hunts

OF_DRAWS = (
    *("replicates", "mortality.sd", "mortality.pup_sd", "pregnancy.correlation"),
    *("fleets.*.landings.*_cv", "ice.dates.sd", "ice.dates.correlation"),
    *("yields.*_cv", "future.run_of_years"),
)
"""The settings that only random draws read."""


def unread_on_calendar(settings: Scenario) -> Iterator[NoEffect]:
    """What only the other calendar reads."""
    if settings.seasonal:
        yield NoEffect("annual", "annual_only", "calendar")
        return
    keys = [
        *inside("ice", "break_up regional_* vulnerability poor_loss"),
        *inside("season", "step escapement"),
        *("stages", "mixing", "moult", "migration", "fleets.*.split", "quotas.*.closure_delay"),
        *("fleets.*.transfer", "*.plans.*.transfer", "projection.plan.regions"),
        "projection.plan.transfer",
        *("fit.parameters.share_*", "fit.yearly.displaced_*", "advice.plans.*.regions"),
        "tagging.experiment.regions",
    ]
    if not settings.ice.by_dates:
        keys += ["herds.*.whelping", "ice.exposure"]
    for name, fleet in settings.fleets.items():
        if fleet.hunt != "quota":
            keys.append(key_of("fleets", name, "seasons"))
    keys += inside(
        "fleets.*.seasons.*",
        "region stages hauled_out female_shares at_capacity on_ice opens_at_beaters "
        "poor_ice_delay closes_with_ice stride",
    )
    if not settings.ice.by_dates and all(date.landmark for date in _annual_dates(settings)):
        keys.append("season.start")
    yield from (NoEffect(key, "seasonal_only", "calendar") for key in keys)


def unread_in_year(settings: Scenario, *, forward: bool) -> Iterator[NoEffect]:
    """What is unread on either calendar, under the settings of one year.

    ``forward`` says whether the command goes on past the modelled years.
    """
    for part in (_draws, _start, _fit, _pregnancy, _mortality, _feedbacks, _ice, _herds):
        yield from part(settings)
    yield from unread_in_hunts(settings, forward=forward)
    if settings.engine == "matrix":
        yield from needs("engine", '"events"', "event_log")


def _annual_dates(settings: Scenario) -> tuple[Date, ...]:
    return attrs.astuple(settings.annual, recurse=False)


def _draws(settings: Scenario) -> Iterator[NoEffect]:
    if settings.deterministic:
        yield from needs("deterministic", "false", *OF_DRAWS)


def _start(settings: Scenario) -> Iterator[NoEffect]:
    start, removals = settings.population.start, settings.data.removals
    if start != "table":
        yield from needs("population.start", '"table"', "data.initial_numbers")
    elif not (removals and removals.plus_group):
        yield from needs("population.start", '"geometric"', "population.decline")


def _fit(settings: Scenario) -> Iterator[NoEffect]:
    fit = settings.fit
    ranges = inside("fit", "initial_abundance mortality")
    if fit.method == "surveys":
        keys = inside("fit", "removals_cv youngest_aged forecasts compare_with parameters yearly")
        yield from needs("fit.method", '"integrated"', *keys, "data.published_totals")
        yield from needs("fit.method", '"held"', "fit.draws")
    else:
        yield from needs("fit.method", '"surveys"', *ranges)
    if fit.method == "held":
        keys = inside("fit", "removals_cv youngest_aged parameters yearly")
        yield from needs("fit.method", '"integrated"', *keys, *_tables_for_a_fit(settings))
    if not settings.data.surveys:
        yield from needs("data.surveys", "", "fit.until", "data.later_surveys")
    if not settings.data.ages:
        yield from needs("data.ages", "", "fit.youngest_aged")
    for name, key in (
        ("initial_abundance", "population.initial_abundance"),
        ("mortality", "mortality.rate"),
    ):
        if name in settings.given:
            yield from replaced(key, f"fit.{name}", f"fit.parameters.{name}")
    if not _estimates(settings, "pregnancy_density", "pup_mortality_density"):
        yield from needs("fit.parameters.pregnancy_density", "", "population.usual_size")
    if not settings.integrated:
        yield from needs("fit.method", '"integrated"', "future.like_years", "future.run_of_years")


def _tables_for_a_fit(settings: Scenario) -> Iterator[str]:
    """The tables that act only through the parameters that are fitted to them."""
    yield "data.ages"
    if settings.pregnancy.curve:
        yield "data.pregnancy"
    of_ice = {name for slopes in settings.ice.dates.covariates.values() for name in slopes}
    for key in ("climate", "ice_cover", "covariates"):
        if (table := getattr(settings.data, key)) and of_ice.isdisjoint(table.columns):
            yield f"data.{key}"


def _estimates(settings: Scenario, *names: str) -> bool:
    return settings.integrated and not settings.fit.parameters.keys().isdisjoint(names)


def _pregnancy(settings: Scenario) -> Iterator[NoEffect]:
    use = settings.pregnancy
    if not settings.data.fecundity:
        yield from needs("data.fecundity", "", "data.mean_fecundity_later", "data.exact_fecundity")
    if use.curve:
        keys = inside("pregnancy", "rates correlation lag")
        yield from replaced("pregnancy.curve", *keys, "data.bandwidths")
    elif use.rates:
        keys = ["data.pregnancy", "data.bandwidths", "pregnancy.correlation", "mse.vary_pregnancy"]
        keys += inside("data", "maturity fecundity mean_fecundity_later exact_fecundity")
        yield from replaced("pregnancy.rates", *keys)


def _mortality(settings: Scenario) -> Iterator[NoEffect]:
    if not _estimates(settings, "mortality_youth", "mortality_old_age"):
        yield from needs("fit.parameters.mortality_youth", "", "mortality.prime_ages")
    for name in ("pup_mortality", "pup_multiplier"):
        if _estimates(settings, name):
            yield from replaced(f"fit.parameters.{name}", "mortality.pup_multiplier")
    if settings.feedbacks.pup_mortality != "off":
        yield from replaced("feedbacks.pup_mortality", "mortality.pup_multiplier")


def _feedbacks(settings: Scenario) -> Iterator[NoEffect]:
    use = settings.feedbacks
    for name in ("pregnancy", "pup_mortality"):
        switch, curve = f"feedbacks.{name}", f"feedbacks.{name}_curve"
        if getattr(use, name) != "steep":
            yield from needs(switch, '"steep"', f"{curve}.steep_line")
        if getattr(use, name) != "on":
            yield from needs(switch, '"on"', f"{curve}.line")
        if getattr(use, name) == "off":
            yield from needs(switch, '"on"', curve)
    if use.pup_mortality == "off" and not settings.additions:
        yield from needs("feedbacks.pup_mortality", '"on"', "season.escapement")
    curve = "feedbacks.whelping_age_curve"
    if use.whelping_age == "off":
        keys = inside(curve, "line lag least") if use.mature_rates else [curve]
        yield from needs("feedbacks.whelping_age", '"on"', *keys)
    elif use.mature_rates:
        yield from replaced("feedbacks.mature_rates", f"{curve}.reference")


def _ice(settings: Scenario) -> Iterator[NoEffect]:
    ice, dates = settings.ice, settings.ice.dates
    if ice.survival is not None:
        yield from replaced("ice.survival", "data.ice", "future.ice_losses")
    if not ice.by_dates:
        keys = ["ice.dates", "data.ice_dates", "herds.*.whelping.moves_without_ice"]
        yield from needs("ice.model", '"dates"', *keys)
        if all(region in ice.regional_break_up for region in settings.ice_regions):
            yield from replaced("ice.regional_break_up", "ice.break_up")
        return
    keys = inside("ice", "break_up regional_break_up vulnerability")
    yield from needs("ice.model", '"recorded"', *keys)
    if not any(dates.sd.values()):
        yield from needs("ice.dates.sd", "", "ice.dates.correlation")
    for region in settings.regions:
        trend, after = (key_of("ice", "dates", key, region) for key in ("trend", "trend_after"))
        if not dates.trend.get(region):
            yield from needs(trend, "", after)
        if region in dates.break_up:
            keys = [
                f"ice.{t}.{key_of(region)}" for t in ("dates.without_loss", "regional_survival")
            ]
            yield from replaced(key_of("ice", "dates", "break_up", region), *keys)
    if all(region in dates.break_up for region in settings.ice_regions):
        keys = [*inside("ice", "survival exposure regional_survival"), "future.ice_losses"]
        yield from replaced("ice.dates.break_up", *keys, "data.ice")


def _herds(settings: Scenario) -> Iterator[NoEffect]:
    for name, herd in settings.herds.items():
        key, dates = key_of("herds", name, "whelping"), herd.whelping
        estimated = settings.integrated and f"displaced_{name}" in settings.fit.yearly
        if not (dates.displaced or estimated or settings.ice.by_dates):
            yield from needs(f"{key}.displaced", "", f"{key}.displaced_to")
