"""The first screen of harvest advice, for a reader who may read no further."""

import math
from collections.abc import Iterator

import pandas as pd

from seal_des.assessment.kinds import kind_of
from seal_des.language import _, chance, listed, named, number, percent, seals, translated
from seal_des.management.advice.tables import Advice
from seal_des.management.solvers import UNBOUNDED, Solution
from seal_des.management.verdict import Judge
from seal_des.report.cautions import FEW_REPLICATES
from seal_des.report.pages.advice import alternatives, ices
from seal_des.summaries import statistic


def findings(advice: Advice) -> list[str]:
    """The answer, where the population stands, how the plans fare, and what can be taken."""
    parts = (_answer, _status, _verdicts, alternatives.finding, ices.finding, _catches, _published)
    return [text for part in parts if (text := " ".join(part(advice)))]


def _answer(advice: Advice) -> Iterator[str]:
    table, year, last = advice.decisions, advice.horizon_year, advice.last_year
    met, lasting = ((table[column] == "meets").sum() for column in ("verdict", "verdict_beyond"))
    if kind_of(advice.result.scenario).is_poor(advice.result.at_means):
        yield _("The model fits its data poorly, so this advice cannot be relied on.")
    if (table["verdict"] == "misses").all():
        yield _("No plan meets the conservation objective for {year}.", year=year)
    elif not met:
        yield _("No plan clearly meets the conservation objective for {year}.", year=year)
    elif met < len(table):
        yield _(
            "The conservation objective for {year} is met by {met} of the {count} plans.",
            year=year,
            met=met,
            count=len(table),
        )
    else:
        yield _("Every plan meets the conservation objective for {year}.", year=year)
    if met and (table["verdict_beyond"] == "misses").all():
        yield _("None goes on meeting it to {last}.", last=last)
    elif met and not lasting:
        yield _("None clearly goes on meeting it to {last}.", last=last)
    elif lasting < met:
        yield _("It goes on being met to {last} by {lasting} of them.", last=last, lasting=lasting)


def _status(advice: Advice) -> Iterator[str]:
    year, level = advice.present_year, seals(float(advice.levels.n70))
    yield _(
        "In {year} there were about {present} seals.",
        year=year,
        present=seals(advice.present.mean()),
    )
    if advice.levels_from == "k":
        yield (
            _(
                "The precautionary level (N70) is {level}: 70% of the number that the environment "
                "would support with no hunting.",
                level=level,
            )
        )
    else:
        yield _(
            "The precautionary level (N70) is {level}: 70% of the largest population seen.",
            level=level,
        )
    if not advice.scenario.deterministic:
        above = _chance(advice, advice.zones["chance"][0])
        yield _("The chance that the population was above it is {above}.", above=above)


def _verdicts(advice: Advice) -> Iterator[str]:
    objective, year = advice.scenario.advice.objective, advice.horizon_year
    wanted, table = percent(objective.chance), advice.decisions
    if objective.judged == "every_year":
        yield (
            _(
                "The objective is a chance of {wanted} or more of being above that level in each "
                "year to {year}.",
                wanted=wanted,
                year=year,
            )
        )
    else:
        yield _(
            "The objective is a chance of {wanted} or more of being above that level in {year}.",
            wanted=wanted,
            year=year,
        )
    for outcome in ("meets", "misses", "too_close"):
        if len(rows := table[table["verdict"] == outcome]):
            yield _verdict(outcome, rows, len(rows) == len(table) > 1, advice)
    yield from _before(advice)
    yield from _beyond(advice)


def _verdict(outcome: str, rows: pd.DataFrame, every: bool, advice: Advice) -> str:
    least = rows["least_p_above_n70"]
    names = listed(_named(advice, name, p) for name, p in zip(rows["plan"], least, strict=True))
    match outcome:
        case "meets" if every:
            return _("Every plan meets it to {horizon_year}.", horizon_year=advice.horizon_year)
        case "misses" if every and len(rows) > 3:
            return _(
                "No plan meets it: the best chance is {best}.",
                best=_chance(advice, least.max()),
            )
        case "too_close" if every and len(rows) > 3:
            return _("There are too few replicates to tell whether any plan meets it.")
        case "meets":
            return _("It is met under {names}.", names=names)
        case "misses":
            return _("It is missed under {names}.", names=names)
    return _("There are too few replicates to tell for {names}.", names=names)


def _named(advice: Advice, name: str, least: float) -> str:
    plan = _("plan '{name}'", name=named(name))
    return plan if advice.scenario.deterministic else f"{plan} ({_chance(advice, least)})"


def _before(advice: Advice) -> Iterator[str]:
    """An objective that is judged in one year can hide worse years on the way to it."""
    use, years = advice.scenario.advice, advice.projections["year"]
    on_the_way = advice.projections[(years > advice.first_year) & (years < advice.horizon_year)]
    lows = on_the_way.groupby("plan")["p_above_n70"].min()
    if use.objective.judged == "every_year" or lows.empty or advice.scenario.deterministic:
        return
    kept = advice.decisions["plan"][advice.decisions["verdict"] != "misses"]
    if dips := [name for name in kept if lows[name] < use.objective.chance]:
        names = listed(_named(advice, name, lows[name]) for name in dips)
        yield _(
            "In the years before, the chance falls below the objective's under {names}.",
            names=names,
        )


def _beyond(advice: Advice) -> Iterator[str]:
    """What happens after the horizon, where that differs."""
    table = advice.decisions
    later = table[(table["verdict"] != "misses") & (table["verdict_beyond"] == "misses")]
    if len(later):
        first, last = later["first_year_missed"].min(), later["first_year_missed"].max()
        met = (later["verdict"] == "meets").all()
        if met and len(later) == len(table) > 1 and first < last:
            yield _(
                "That does not last: the first falls short in {first}, and all do by {last}.",
                first=first,
                last=last,
            )
        else:
            years = zip(later["plan"], later["first_year_missed"], strict=True)
            names = listed(
                _("plan '{name}' in {year}", name=named(name), year=year) for name, year in years
            )
            if met:
                yield _("That does not last: it is missed under {names}.", names=names)
            else:
                yield _("Later it is clearly missed under {names}.", names=names)
        if all(advice.courses[name].plan.then == "sustainable_yield" for name in later["plan"]):
            yield _("This supposes that the sustainable yield is taken after a plan's own years.")
    at_end = advice.projections.query("year == @advice.last_year").set_index("plan")["p_above_n70"]
    missed = table["plan"][table["verdict"] == "misses"]
    if back := [name for name in missed if at_end[name] >= advice.scenario.advice.objective.chance]:
        names = listed(_("plan '{name}'", name=named(name)) for name in back)
        yield _(
            "By {last_year} the objective's chance is reached under {names}.",
            last_year=advice.last_year,
            names=names,
        )


def _catches(advice: Advice) -> Iterator[str]:
    largest, lasting = (advice.solutions.get(name) for name in ("safe_catch", "lasting_catch"))
    year, last = advice.first_year + advice.scenario.advice.objective.horizon, advice.last_year
    if advice.ices:
        largest = None  # The advice in ICES's form has given it already.
    if largest and largest.why_not == UNBOUNDED:
        yield _(
            "The objective sets no limit on the quota: {unbounded}.",
            unbounded=translated(UNBOUNDED),
        )
    elif largest and largest.best_chance is not None:
        yield from _no_quota(advice, largest.best_chance, largest)
    elif largest and largest.catch is not None:
        yield _(
            "The largest steady quota that meets it to {year} is {catch} a year.",
            year=year,
            catch=seals(largest.catch),
        )
        yield from _range(advice, largest)
        if lasting and last > year and lasting.catch is None:
            if lasting.monte_carlo_range and lasting.monte_carlo_range[1]:
                yield _("No quota clearly goes on meeting it to {last}.", last=last)
            else:
                yield _("No quota goes on meeting it to {last}, not even zero.", last=last)
        elif lasting and last > year and lasting.catch is not None:
            yield _(
                "To go on meeting it to {last}, the quota can be at most {catch}.",
                last=last,
                catch=seals(lasting.catch),
            )
    if (steady := advice.solutions.get("sustainable_yield")) and steady.catch is None:
        yield _("There is no sustainable yield: {why_not}.", why_not=translated(steady.why_not))
    elif steady and steady.catch is not None:
        yield (
            _(
                "The sustainable yield, {catch}, holds the expected population steady but takes "
                "no account of risk.",
                catch=seals(steady.catch),
            )
        )


def _range(advice: Advice, found: Solution) -> Iterator[str]:
    """How far a solved quota could be from that which unlimited replicates would give."""
    if not found.monte_carlo_range:
        return
    (low, high), count = found.monte_carlo_range, number(advice.scenario.replicate_count)
    if high == math.inf:
        yield _("{count} replicates are too few to tell how sure that is.", count=count)
    else:
        yield _(
            "With {count} replicates its Monte Carlo range is {low} to {high}, which more "
            "replicates would narrow.",
            count=count,
            low=seals(low or 0.0),
            high=seals(high),
        )


def _no_quota(advice: Advice, best: float, found: Solution) -> Iterator[str]:
    odds = _chance(advice, best)
    if advice.scenario.deterministic:
        yield _("No quota meets the objective, not even zero.")
    elif Judge.of(advice.scenario).verdict(best) == "too_close":
        yield _(
            "The largest steady quota that meets it is about zero, since no catch at all gives a "
            "chance of {odds}.",
            odds=odds,
        )
        yield from _range(advice, found)
    else:
        yield _("No quota meets the objective, not even zero: its chance is {odds}.", odds=odds)
    years = advice.scenario.advice.objective.horizon
    cells = advice.limits.cells if advice.limits else ()
    if possible := [cell for cell in cells if cell.catch and cell.years == years]:
        cell = max(possible, key=lambda cell: (cell.chance, -cell.older_share))
        yield (
            _(
                "If a chance of {chance} were accepted, the quota could be {catch} a year, "
                "{older_share} of it pups.",
                chance=percent(cell.chance),
                catch=number(cell.catch or 0),
                older_share=percent(1 - cell.older_share),
            )
        )


def _published(advice: Advice) -> Iterator[str]:
    if not (published := advice.published):
        return
    source, uncertain = named(published.source), not advice.scenario.deterministic
    if published.sustainable_yield is not None:
        yield _(
            "{source} published a sustainable yield of {sustainable_yield}.",
            source=source,
            sustainable_yield=seals(published.sustainable_yield),
        )
    if published.projections and uncertain:
        catch, years, _unused, l20 = published.projections[len(published.projections) // 2]
        ours = float(statistic(advice.as_published[catch, years], "q20"))
        yield (
            _(
                "After {years} years at {catch}, that source gives one chance in five of fewer "
                "than {l20} seals, where this model gives {ours}.",
                years=years,
                catch=seals(catch),
                l20=seals(l20),
                ours=seals(ours),
            )
        )
    if published.n70:
        yield _(
            "{source} puts the precautionary level at {n70}.",
            source=source,
            n70=seals(published.n70),
        )
        if uncertain:
            above = _chance(advice, float((advice.present >= published.n70).mean()))
            yield _("The chance that the population was above that level is {above}.", above=above)


def _chance(advice: Advice, share: float) -> str:
    """Few replicates are counted out, so that three in three is not read as over 99%."""
    count = advice.scenario.replicate_count
    some = round(share * count)
    return (
        _("{some} in {count}", some=some, count=count)
        if 1 < count < FEW_REPLICATES
        else chance(share)
    )
