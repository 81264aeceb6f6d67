"""The part of a run's report on dates of break-up that were fitted."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, FuncFormatter

from seal_des.arrays import ratio
from seal_des.engines import tables
from seal_des.engines.result import Result
from seal_des.language import _, day, number, percent, plain, translated
from seal_des.report.content import Chart, Section
from seal_des.report.style import COLOURS, INK, Percentages, band, panels
from seal_des.scenario.settings.births import Births
from seal_des.scenario.settings.dates import Date
from seal_des.scenario.settings.parameters import BREAK_UP

ABOUT_ICE = (BREAK_UP, "displaced_")
"""How the names begin of the yearly parameters that this section describes."""
_HATCHES = ("////", "..")


def section(result: Result) -> list[Section]:
    scenario = result.scenario
    if not (scenario.regions_with_fitted_dates and result.record.parts("break_up")):
        return []
    described = [
        translated(yearly.description)
        for name, yearly in sorted(scenario.fit_as_made.yearly.items())
        if name.startswith(ABOUT_ICE) and yearly.description and name in result.fit.parameters
    ]
    caption = _(
        "When each region's ice went, against its season of births, and the share of all pups that "
        "drowned. Bands are 95% intervals, with the drowning curve taken as known."
    )
    chart = Chart("ice", caption, partial(_figure, result))
    text = [*_what_decides(result), *_lags(result), *described]
    return [Section(_("The ice, and the pups that it drowned"), text, [chart])]


def finding(result: Result) -> list[str]:
    if not result.scenario.regions_with_fitted_dates:
        return []
    rows = _date_parameters(result)
    # A single date near the mark would come and go with the number of replicates.
    if rows.empty or rows["informed"].isna().any() or rows["informed"].mean() >= 0.5:
        return []
    return [
        _(
            "The priors and the assumed drowning curve decide how many pups the ice drowns. The "
            "counts and samples can shift that number, but hardly narrow it."
        )
    ]


def _date_parameters(result: Result) -> pd.DataFrame:
    rows = result.estimates.dropna(subset="prior_median")
    return rows[rows["parameter"].str.startswith(BREAK_UP) & result.scenario.ice.by_dates]


def _what_decides(result: Result) -> Iterator[str]:
    rows = _date_parameters(result).dropna(subset="sd_over_prior")
    if rows.empty:
        return
    priors = result.scenario.fit_as_made.priors()
    moved = [
        abs(priors[name].to_scale(median) - priors[name].centre) / priors[name].sd
        for name, median in zip(rows["parameter"], rows["median"], strict=True)
    ]
    measured = _(
        "The data leave at least {least} of the width of each prior on the dates, and move its "
        "middle by up to {moved} of its SDs. Moving any one of those priors by an SD would change "
        "the {year} total by {effect} at most.",
        least=percent(min(rows["sd_over_prior"].min(), 1.0)),
        moved=number(float(np.max(moved)), 1),
        year=result.scenario.modelled_years[-1],
        effect=percent(max(rows["prior_effect"].abs().max(), 0.001)),
    )
    yield " ".join([*finding(result), measured])


def _lags(result: Result) -> Iterator[str]:
    """A date that moves day for day with one covariate is that observed date, less a lag."""
    scenario, rows = result.scenario, _date_parameters(result).set_index("parameter")
    for region in scenario.regions_with_fitted_dates:
        observed = scenario.fit_as_made.yearly[BREAK_UP + region].follows
        level = f"{BREAK_UP}{region}_level"
        if observed and level in rows.index:
            lags = -rows.loc[[level]].iloc[0][["median", "q975", "q025", "prior_median"]]
            lag, low, high, prior = map(number, lags)
            yield _(
                "The {region} region's break-up is put {lag} days before its {observed} ({low} to "
                "{high} in the 95% interval). The prior was {prior} days.",
                region=plain(region),
                observed=plain(observed),
                lag=lag,
                low=low,
                high=high,
                prior=prior,
            )


def _figure(result: Result) -> Figure:
    figure, (dates, drowned) = panels(1, 2, height=6.5, sharex=True, height_ratios=[3, 2])
    scenario, start = result.scenario, result.scenario.season.start
    for index, (region, rows) in enumerate(result.break_ups.groupby("region")):
        band(dates, rows.assign(mean=rows["day"]), plain(region), index)
        for herd in (herd for herd in scenario.herds.values() if herd.home == region):
            born, colour = Births.of(herd.whelping, scenario.season).window, COLOURS[index % 8]
            label = _("Births: {region}", region=plain(region))
            dates.axhspan(
                born.begins,
                born.ends,
                fill=False,
                hatch=_HATCHES[index % 2],
                color=colour,
                lw=0,
                label=label,
            )
    days = range(-90, 275)
    dates.yaxis.set_major_locator(FixedLocator([d for d in days if _is_first(start.plus(d))]))
    dates.yaxis.set_major_formatter(FuncFormatter(lambda moment, _: day(start.plus(moment))))
    dates.set(title=_("Half of the ice has gone"))
    figure.legend(loc="outside lower center", ncols=4)
    shares = ratio(result.record["ice"], result.record["pups"])[:-1]
    rows = tables.by_year(result.years[:-1], {"ice": np.asarray(shares)})
    band(drowned, rows, "", colour=INK)
    drowned.yaxis.set_major_formatter(Percentages(decimals=0))
    drowned.set(title=_("Pups drowned"), ylim=(0, None))
    return figure


def _is_first(date: Date) -> bool:
    return str(date).endswith(" 1")
