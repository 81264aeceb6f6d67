"""The answer of harvest advice in a sentence or two, and its further findings."""

import math
from collections.abc import Iterator

from seal_des.assessment.kinds import kind_of
from seal_des.language import _, listed, named, ngettext, number, percent, plain, seals, translated
from seal_des.management.advice.tables import Advice
from seal_des.management.solvers import UNBOUNDED
from seal_des.management.verdict import Judge
from seal_des.report.pages.advice import alternatives, levels
from seal_des.report.pages.advice.plans import odds
from seal_des.report.words import capital
from seal_des.summaries import statistic

_HEALTHY = 0.8  # The chance of being above N70, since a zone is that of the 20th percentile.


def findings(advice: Advice) -> list[str]:
    """For a reader who may read no further."""
    return [" ".join(_answer(advice)), _objective(advice), " ".join(_stock(advice))]


def details(advice: Advice) -> list[str]:
    """What the first page leaves out: other years, other fits, other catches and other figures."""
    parts = (_before, _beyond, alternatives.finding, levels.finding, _other_catches, _published)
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
    meeting = table["plan"][table["verdict"] == "meets"]
    if 0 < met < len(table) and any(advice.courses[name] is advice.no_hunt for name in meeting):
        yield _("That counts closing the managed hunt.")
    kept = table["plan"][table["verdict_beyond"] == "meets"]
    close = int((table["verdict"] == "too_close").sum())
    if met and close:
        yield ngettext(
            "It is too close to tell for {count} other.",
            "It is too close to tell for {count} others.",
            close,
            count=close,
        )
    no_hunt = advice.against_no_hunt["verdict"][0]
    if not met and no_hunt == "misses":
        yield _("It is missed even with no managed hunt.")
    elif not met and no_hunt == "meets":
        yield _("It is met with no managed hunt.")
    if met and (table["verdict_beyond"] == "misses").all():
        yield _("None goes on meeting it to {last}.", last=last)
    elif met and not lasting:
        yield _("None clearly goes on meeting it to {last}.", last=last)
    elif lasting < met and all(advice.courses[name] is advice.no_hunt for name in kept):
        yield _("Only closing the managed hunt clearly meets it to {last}.", last=last)
    elif lasting < met:
        yield ngettext(
            "Only {count} clearly goes on meeting it to {last}.",
            "Only {count} clearly go on meeting it to {last}.",
            lasting,
            count=lasting,
            last=last,
        )


def _objective(advice: Advice) -> str:
    objective, year = advice.scenario.advice.objective, advice.horizon_year
    values = {"wanted": percent(objective.chance), "year": year}
    if objective.judged == "every_year":
        return _(
            "The objective is a chance of {wanted} or more of being above the precautionary level, "
            "N70, in each year to {year}.",
            **values,
        )
    return _(
        "The objective is a chance of {wanted} or more of being above the precautionary level, "
        "N70, in {year}.",
        **values,
    )


def _stock(advice: Advice) -> Iterator[str]:
    yield _(
        "In {year} there were about {present} seals.",
        year=advice.present_year,
        present=seals(advice.present.mean()),
    )
    if Judge.of(advice.scenario, _HEALTHY).verdict(advice.zones["chance"][0]) == "too_close":
        yield _("This model puts the stock on the edge between the healthy and cautious zones.")
    else:
        yield _("This model puts the stock in the {zone} zone.", zone=plain(advice.zone))
    if (theirs := advice.published) and theirs.year and theirs.zone:
        verdict = _(
            "{source} puts the stock of {year} in the {zone} zone.",
            source=named(theirs.source),
            year=theirs.year,
            zone=plain(theirs.zone),
        )
        yield capital(verdict)


def dips(advice: Advice) -> dict[str, float]:
    """An objective that is judged in one year can hide worse years on the way to it.

    These are the plans that do not miss it and have such a year, each with its lowest chance.
    """
    use, years = advice.scenario.advice, advice.projections["year"]
    on_the_way = advice.projections[(years > advice.first_year) & (years < advice.horizon_year)]
    lows = on_the_way.groupby("plan")["p_above_n70"].min()
    if use.objective.judged == "every_year" or lows.empty or advice.scenario.deterministic:
        return {}
    kept = advice.decisions["plan"][advice.decisions["verdict"] != "misses"]
    return {name: lows[name] for name in kept if lows[name] < use.objective.chance}


def _before(advice: Advice) -> Iterator[str]:
    if lows := dips(advice):
        plans = (_("plan '{name}'", name=named(name)) for name in lows)
        each = zip(plans, lows.values(), strict=True)
        yield _(
            "Before {year}, the chance of being above N70 falls below the objective's under "
            "{names}.",
            year=advice.horizon_year,
            names=listed(f"{plan} ({odds(advice, low)})" for plan, low in each),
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
                "The objective is not met for good: one plan falls short in {first}, and all do by "
                "{last}.",
                first=first,
                last=last,
            )
        else:
            years = zip(later["plan"], later["first_year_missed"], strict=True)
            names = listed(
                _("plan '{name}' in {year}", name=named(name), year=year) for name, year in years
            )
            if met:
                yield _(
                    "Meeting the objective does not last: it is missed under {names}.", names=names
                )
            else:
                yield _("Later the objective is clearly missed under {names}.", names=names)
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


def largest_quota(advice: Advice) -> Iterator[str]:
    """Advice in ICES's form has given it already."""
    if advice.ices or not (largest := advice.solutions.get("safe_catch")):
        return
    if largest.why_not == UNBOUNDED:
        yield _(
            "The objective sets no limit on the quota: {unbounded}.",
            unbounded=translated(UNBOUNDED),
        )
    elif largest.best_chance is not None:
        yield _no_quota(advice, largest.best_chance)
    elif largest.catch is not None:
        yield _(
            "The largest steady quota that meets the objective is about {catch} a year.",
            catch=seals(largest.catch),
        )


def _other_catches(advice: Advice) -> Iterator[str]:
    largest, lasting = (advice.solutions.get(name) for name in ("safe_catch", "lasting_catch"))
    year, last = advice.first_year + advice.scenario.advice.objective.horizon, advice.last_year
    if advice.ices or not largest:
        pass
    elif largest.best_chance is not None:
        yield from _lower_chance(advice)
    elif largest.catch is not None and lasting and last > year:
        if lasting.catch is not None:
            yield _(
                "To go on meeting the objective to {last}, the quota can be at most {catch}.",
                last=last,
                catch=seals(lasting.catch),
            )
        elif lasting.monte_carlo_range and lasting.monte_carlo_range[1]:
            yield _("No quota clearly goes on meeting the objective to {last}.", last=last)
        else:
            yield _("No quota goes on meeting the objective to {last}, not even zero.", last=last)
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


def range_of_quota(advice: Advice) -> Iterator[str]:
    """How far the largest quota could be from that which unlimited replicates would give."""
    found = advice.solutions.get("safe_catch")
    if advice.ices or not found or not found.monte_carlo_range or not found.monte_carlo_range[1]:
        return
    (low, high), count = found.monte_carlo_range, number(advice.scenario.replicate_count)
    if high == math.inf:
        yield _("{count} replicates are too few to tell how sure that quota is.", count=count)
    else:
        yield _(
            "With {count} replicates, that quota's Monte Carlo range is {low} to {high}.",
            count=count,
            low=seals(low or 0.0),
            high=seals(high),
        )


def _no_quota(advice: Advice, best: float) -> str:
    if Judge.of(advice.scenario).verdict(best) == "too_close":
        return _("The largest steady quota that meets the objective is about zero.")
    return _("No quota meets the objective, not even zero.")


def _lower_chance(advice: Advice) -> Iterator[str]:
    """What can still be said where no quota meets the objective."""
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
    source = named(published.source)
    if published.sustainable_yield is not None:
        catch = seals(published.sustainable_yield)
        yield capital(
            _("{source} published a sustainable yield of {catch}.", source=source, catch=catch)
        )
    if published.projections and not advice.scenario.deterministic:
        quota, years, _unused, l20 = published.projections[len(published.projections) // 2]
        ours = float(statistic(advice.as_published[quota, years], "q20"))
        yield _(
            "For {year}, after {catch} a year, that source gives four chances in five of more "
            "than {l20} seals, where this model gives {ours}.",
            year=advice.first_year + years,
            catch=seals(quota),
            l20=seals(l20),
            ours=seals(ours),
        )
    if published.n70:
        n70 = seals(published.n70)
        yield capital(_("{source} puts the precautionary level at {n70}.", source=source, n70=n70))
