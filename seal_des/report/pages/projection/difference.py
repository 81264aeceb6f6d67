"""The report of a difference: what was changed, and what followed."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from seal_des.engines.difference import Difference
from seal_des.engines.result import Result
from seal_des.language import _, listed, percent, percentage, plain, seals
from seal_des.management.projection import Projection
from seal_des.report.cautions import FOR_AN_INTERVAL, with_bands
from seal_des.report.content import Chart, Report, Section, describe
from seal_des.report.pages.integrated import ice
from seal_des.report.pages.projection import figures
from seal_des.report.pages.projection.page import assignments, no_regions, plan_in_words
from seal_des.report.pages.studies.cautions import draws, signed
from seal_des.report.words import labelled
from seal_des.scenario.by_year import first_changed_year
from seal_des.scenario.changes import shown
from seal_des.scenario.files.differences import settings_that_differ
from seal_des.scenario.keys import within

_SAID_OTHERWISE = ("projection", "added_in_python", "fit.method")
_LABELS = ("name", "description", "caveat", "based_on", "event_log")
_MOST_NAMED = 8
_WORTH_NAMING = 0.01
"""A change in births or deaths is mentioned if it is this share of the largest."""
_MANY_MOTHERS = 0.5
"""Mothers that move are mentioned if they are this share of the change in the pups drowned."""


@describe.register
def _report(difference: Difference) -> Report:
    changed, baseline = describe(difference.changed), describe(difference.baseline)
    scenario = difference.changed.scenario
    theirs = [
        labelled(_("Baseline"), w)
        for w in baseline.warnings
        if _gist(w) not in map(_gist, changed.warnings)
    ]
    return Report(
        title=_("What the change does: {name}", name=scenario.name),
        scenario=scenario,
        command=changed.command,
        findings=[
            " ".join(_effect(difference)),
            " ".join(_what_was_changed(difference.changed, difference.baseline)),
            *filter(None, [" ".join(_how_it_came(difference))]),
        ],
        details=[
            labelled(_("With the change"), changed.findings[0]),
            draws(scenario),
            *ice.finding(difference.changed),
        ],
        warnings=[*changed.warnings, *theirs],
        sections=[*_sections(difference), *changed.sections],
        tables={
            "difference": difference.table,
            "difference_by_herd": difference.herds,
            "difference_by_region": difference.deaths_by_region,
            **changed.tables,
        },
    )


def _gist(warning: str) -> str:
    """A warning without its numbers, so that one which both runs have is given once."""
    return "".join(filter(str.isalpha, warning.partition(".")[0]))


def _sections(difference: Difference) -> Iterator[Section]:
    scenario = difference.changed.scenario
    caption = with_bands(
        _("Left: both populations. Right: each run less the same run of the baseline."), scenario
    )
    yield Section(
        _("The difference"),
        charts=[Chart("difference", caption, partial(figures.effect, difference))],
    )
    if len(difference.herds):
        caption = with_bands(_("The difference in each herd."), scenario)
        chart = Chart("difference-by-herd", caption, partial(figures.effect_on_herds, difference))
        yield Section(_("The difference by herd"), charts=[chart])
    if years := difference.moved_years[:-1]:
        deaths = _deaths_in(difference, years)
        caption = _(
            "The change in deaths in {first}-{last}. A smaller herd also has fewer natural deaths.",
            first=years[0],
            last=years[-1],
        )
        chart = Chart("difference-by-region", caption, partial(figures.deaths, deaths, years))
        yield Section(
            _("The difference by region"),
            no_regions(difference.changed),
            [chart] if len(deaths) else [],
        )


def _effect(difference: Difference) -> Iterator[str]:
    if not difference.moved_years:
        yield _("The change makes no difference in any year to {last}.", last=difference.years[-1])
        return
    rows = difference.table.query("quantity == 'total'").set_index("year")
    usual, last = difference.baseline.replicates("total").mean(axis=1), difference.years[-1]

    def share(year: int) -> str:
        part = rows["mean"][year] / max(usual[year], 1.0)
        return percentage(part, 1, signed=True) if round(part, 3) else percent(abs(part))

    gap = rows["mean"][last]
    values = {
        "last": last,
        "gap": seals(abs(gap)),
        "share": share(last),
        "usual": seals(usual[last]),
    }
    if abs(gap) < 0.5:
        yield _("In {last} there are as many seals as the baseline's {usual}.", **values)
    elif gap < 0:
        yield _(
            "In {last} there are {gap} fewer seals than the baseline's {usual} ({share}).", **values
        )
    else:
        yield _(
            "In {last} there are {gap} more seals than the baseline's {usual} ({share}).", **values
        )
    if difference.changed.scenario.replicate_count >= FOR_AN_INTERVAL:
        low, high = (signed(rows[end][last]) for end in ("q025", "q975"))
        yield _(
            "In 95% of the replicates the difference is from {low} to {high}.", low=low, high=high
        )
    if (
        abs(rows["mean"][year := rows.index[int(rows["mean"].abs().argmax())]])
        > 1.05 * abs(gap) + 1
    ):
        yield _(
            "The difference is largest in {year}, at {gap} ({share}).",
            year=year,
            gap=signed(rows["mean"][year]),
            share=share(year),
        )


def _how_it_came(difference: Difference) -> Iterator[str]:
    if not (years := difference.moved_years[:-1]):
        return
    deaths = _deaths_in(difference, years)
    sums = {"landed": 0.0, **deaths.groupby("cause")["number"].sum()}
    births = difference.replicates("pups").loc[years[0] : years[-1]].sum().mean()
    least = max(_WORTH_NAMING * max(map(abs, [births, *sums.values()])), 1)
    sums = {cause: gap for cause, gap in sums.items() if abs(gap) >= least or cause == "landed"}
    changes = [f"{_deaths_from(cause)} {signed(gap)}" for cause, gap in sums.items()]
    if abs(births) >= least:
        changes.append(" ".join([_("pups born"), signed(births)]))
    ours, theirs = (_born_away(each, years) for each in (difference.changed, difference.baseline))
    if "ice" in sums and abs(ours - theirs) >= max(_MANY_MOTHERS * abs(sums["ice"]), 1):
        changes.append(_("mothers that whelp away from home {gap}", gap=signed(ours - theirs)))
    yield _(
        "Summed over {first}-{last}, the changes are: {changes}.",
        first=years[0],
        last=years[-1],
        changes=listed(changes),
    )
    last = difference.years[-1]
    herds = difference.herds.query("quantity == 'total' and year == @last")
    if len(herds) > 1:
        each = (f"{plain(herd)} {signed(gap)}" for herd, gap in herds[["herd", "mean"]].to_numpy())
        yield _("By herd, in {last}: {changes}.", last=last, changes=listed(each))


def _deaths_in(difference: Difference, years: range) -> pd.DataFrame:
    deaths = difference.deaths_by_region
    return deaths[deaths["year"].isin(years)]


def _deaths_from(cause: str) -> str:
    usual = {
        "landed": _("landings"),
        "struck_and_lost": _("seals struck and lost"),
        "unreported": _("unreported kills"),
        "bycatch": _("bycatch"),
        "ice": _("pups lost to the ice"),
        "natural": _("natural deaths"),
        "old_age": _("deaths of old age"),
    }
    return usual.get(cause) or _("deaths from '{cause}'", cause=plain(cause))


def _born_away(result: Result, years: range) -> float:
    """The mean pups of these years that were born outside their herd's home."""
    record, herds = result.record.within(years.start, years.stop), result.scenario.herds
    away = 0.0
    for home in sorted({herd.home for herd in herds.values()}):
        own = sum(record["herd_pups", name] for name, herd in herds.items() if herd.home == home)
        away += np.maximum(own - record["region_pups", home], 0.0).sum(axis=0).mean()
    return away


def _what_was_changed(changed: Result, baseline: Result) -> Iterator[str]:
    told = [*_settings(changed, baseline), *_code(changed, baseline)]
    plans = [plan_in_words(r) if isinstance(r, Projection) else "" for r in (changed, baseline)]
    if all(plans) and plans[0] != plans[1]:
        told += [plans[0], labelled(_("Baseline"), plans[1])]
    yield from told or [_("The two have the same settings.")]
    ours, theirs = changed.fit.parameters.named, baseline.fit.parameters.named
    if ours.keys() != theirs.keys() or not all(np.array_equal(ours[n], theirs[n]) for n in ours):
        yield _("Each has its own fit, so the difference is also one between two estimates.")
    else:
        yield _("The fitted parameters are the same in both.")
    if plans[0] and plans[0] == plans[1]:
        yield plans[0]


def _settings(changed: Result, baseline: Result) -> Iterator[str]:
    pairs = settings_that_differ(changed.scenario, baseline.scenario).items()
    whole_run = [
        _("{key} = {new} (was {old})", key=key, new=shown(new), old=shown(old))
        for key, (new, old) in pairs
        if not within(key, [*_SAID_OTHERWISE, *_LABELS])
    ]
    if rest := whole_run[_MOST_NAMED:]:
        whole_run[_MOST_NAMED:] = [_("and {rest} more", rest=len(rest))]
    if whole_run:
        yield _("Changed: {changes}.", changes="; ".join(whole_run))
    ours, theirs = (r.changes if isinstance(r, Projection) else {} for r in (changed, baseline))
    first = first_changed_year(changed.scenario)
    if new := {key: value for key, value in ours.items() if theirs.get(key) != value}:
        yield _("Changed from {first}: {changes}.", first=first, changes=assignments(new))
    if old := {key: value for key, value in theirs.items() if ours.get(key) != value}:
        yield _("The baseline has {changes}.", changes=assignments(old))


def _code(changed: Result, baseline: Result) -> Iterator[str]:
    """The processes and feedbacks that only one of them has."""
    ours, theirs = (r.scenario.additions + r.scenario.later_additions for r in (changed, baseline))
    if new := [type(one).__name__ for one in ours if not any(one is other for other in theirs)]:
        yield _("Added: {names}.", names=listed(new))
    if old := [type(one).__name__ for one in theirs if not any(one is other for other in ours)]:
        yield _("Only the baseline has {names}.", names=listed(old))
