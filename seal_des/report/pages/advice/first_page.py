"""The page to take home: the stock, the plans against no hunt, the hunters and one assumption."""

from collections.abc import Iterator

import attrs
import pandas as pd

from seal_des.language import _, chance, named, percent, percentage, plain, seals
from seal_des.management.advice.tables import Advice
from seal_des.report.content import Section
from seal_des.report.pages.advice import assumption, headline, hunters, ices
from seal_des.report.pages.advice import plans as say
from seal_des.report.words import capital, with_range
from seal_des.scenario.settings.advice import Published
from seal_des.summaries import interval

_MOST_PLANS = 12  # More would not fit on the page.


def sections(advice: Advice) -> list[Section]:
    return [_stock(advice), _plans(advice), hunters.section(advice), assumption.section(advice)]


def _stock(advice: Advice) -> Section:
    year, theirs = advice.present_year, advice.published
    above, (low, high) = float(advice.zones["chance"][0]), map(float, interval(advice.present))
    rows: dict[str, tuple[str, ...]] = {
        _("This model, {year}", year=year): (
            _with_interval(advice.present.mean(), (low, high) if low < high else None),
            seals(float(advice.levels.n70)),
            "" if advice.scenario.deterministic else say.odds(advice, above),
            capital(plain(advice.zone)),
        )
    }
    if theirs and theirs.year:
        source = named(theirs.source)
        rows[capital(_("{source}, for {year}", source=source, year=theirs.year))] = _row(theirs)
    columns = [_("Seals (95% interval)"), "N70", _("Chance above N70"), _("Zone")]
    table = pd.DataFrame(list(rows.values()), list(rows), columns)
    table = table.loc[:, (table != "").any()].reset_index(names=_("Estimate"))
    notes = " ".join(_levels(advice))
    return Section(_("How many seals are there?"), tables=[table], notes=[notes])


def _row(theirs: Published) -> tuple[str, ...]:
    return (
        _with_interval(theirs.total, theirs.total_interval) if theirs.total else "",
        seals(theirs.n70) if theirs.n70 else "",
        "" if theirs.p_above_n70 is None else chance(theirs.p_above_n70),
        capital(plain(theirs.zone or "")),
    )


def _with_interval(total: float, ends: tuple[float, float] | None) -> str:
    """The unit is given once if all three are in millions."""
    if not ends:
        return seals(total)
    low, high = (seals(end) for end in ends)
    if min(total, *ends) >= 1e6:
        low, high = low.split()[0], high.split()[0]
    return with_range(seals(total), low, high)


def _levels(advice: Advice) -> Iterator[str]:
    if advice.levels_from == "k":
        yield _(
            "N70, the precautionary level, is 70% of the number that the sea would support with "
            "no hunting."
        )
    else:
        yield _("N70, the precautionary level, is 70% of the largest population seen.")
    if advice.scenario.deterministic:
        return
    yield _("We call a stock healthy if it has four chances in five of being above it.")
    if (theirs := advice.published) and theirs.n70:
        yield _(
            "Against the N70 that {source} gives, our chance is {above}.",
            source=named(theirs.source),
            above=say.odds(advice, float((advice.present >= theirs.n70).mean())),
        )


def _plans(advice: Advice) -> Section:
    year, table = advice.horizon_year, advice.against_no_hunt
    same = [name for name, course in advice.courses.items() if course is advice.no_hunt]
    table = table[~table["plan"].isin(same)]
    rows = [
        {
            _("Plan"): _label(advice, row["plan"]) if index else _no_hunt(same),
            _("Landed a year"): seals(row["landed"]),
            _("Lost a year"): seals(row["struck_and_lost"]),
            _("Seals in {year}", year=year): seals(row["median"]),
            _("Against no hunt"): percentage(row["change"], signed=True) if index else "",
            _("Chance above N70"): say.odds(advice, row["least_p_above_n70"]),
            _("Objective"): _(say.VERDICTS[row["verdict"]]),
        }
        for index, row in enumerate(table.head(1 + _MOST_PLANS).to_dict("records"))
    ]
    shown = pd.DataFrame(rows)
    if advice.scenario.deterministic:
        shown = shown.drop(columns=_("Chance above N70"))
    notes = [*headline.range_of_quota(advice), *_about_plans(advice)]
    if (count := len(table) - 1) > _MOST_PLANS:
        notes.append(_("The full report has all {count} plans.", count=count))
    catches = " ".join([*ices.finding(advice), *headline.largest_quota(advice)])
    return Section(
        _("What does each plan do, against no hunt?"),
        [catches] if catches else [],
        tables=[shown],
        notes=[" ".join(notes)],
    )


def _no_hunt(names: list[str]) -> str:
    label = _("No managed hunt")
    return f"{label} ({plain(names[0])})" if names else label


def _label(advice: Advice, name: str) -> str:
    """A plan's name, with whatever its landings do not show."""
    plan = advice.courses[name].plan
    if plan.pup_share == advice.scenario.future.pup_share:
        plan = attrs.evolve(plan, pup_share=None)
    label = named(name)
    if plan.rule:
        rule = say.rule_name(plan.rule.kind)
        label = capital(rule) if plan.rule.kind == name else f"{label}, {rule}"
    return f"{label}{say.how_taken(plan)}"


def _about_plans(advice: Advice) -> Iterator[str]:
    yield _("Catches are means, and seals are medians.")
    if advice.other_fleets:
        yield _("The other hunts go on in every row.")
    if any(course.plan.then == "sustainable_yield" for course in advice.courses.values()):
        yield _("The sustainable yield is taken after a plan's own years.")
    if any(course.plan.rule for course in advice.courses.values()):
        yield _(
            "A rule resets the quota from the true numbers, which no manager has, and so can take "
            "less in poor futures and more in good ones."
        )
    if advice.scenario.advice.objective.judged == "every_year":
        yield _("The chance is that of the worst year.")
    elif headline.dips(advice):
        yield _(
            "Only {year} is judged: some plans that may pass fall under {wanted} before it.",
            year=advice.horizon_year,
            wanted=percent(advice.scenario.advice.objective.chance),
        )
    if (advice.against_no_hunt["verdict"] == "too_close").any():
        yield _("More replicates may settle a close call.")
