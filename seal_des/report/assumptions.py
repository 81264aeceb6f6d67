"""A scenario's assumptions, in words."""

from collections.abc import Iterator

import pandas as pd

from seal_des.inputs import limits
from seal_des.language import _, day, listed, number, percent
from seal_des.report.content import Section
from seal_des.report.feedback_assumptions import feedback_assumptions
from seal_des.report.ice_assumptions import ice_assumptions
from seal_des.report.reading import contents
from seal_des.report.words import from_to, plain, when
from seal_des.scenario.document import dotted
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.periods import Period


def assumptions(scenario: Scenario) -> Section:
    """What the answer rests on. Every row names the key that changes it."""
    rows = [
        *_biology(scenario),
        *ice_assumptions(scenario),
        *(_season(scenario) if scenario.seasonal else _annual(scenario)),
    ]
    tables = [pd.DataFrame(rows, columns=[_("Assumption"), _("Setting")])]
    if scenario.fleets:
        tables.append(_fleets(scenario))
    if scenario.periods:
        periods = [
            (_years(period), plain(name), _changes(period))
            for name, period in scenario.periods.items()
        ]
        tables.append(pd.DataFrame(periods, columns=[_("Years"), _("Period"), _("What differs")]))
    data = [(plain(key), t.name, contents(t)) for key, t in scenario.data.tables().items()]
    if data:
        tables.append(pd.DataFrame(data, columns=[_("Data"), _("Read from"), _("Holds")]))
    text = _(
        "The values below are assumed or taken from the literature, and are not estimated here. "
        "The intervals on this page do not include the chance that they are wrong."
    )
    return Section(_("Assumptions"), [text], tables=tables)


def _biology(scenario: Scenario) -> Iterator[tuple[str, str]]:
    population, pregnancy = scenario.population, scenario.pregnancy
    if not (
        scenario.integrated and scenario.fit.priors().keys() & {"pup_mortality", "pup_multiplier"}
    ):
        yield (
            _(
                "Pups die of natural causes at {pup_multiplier} times the rate of older seals, "
                "unless a feedback sets their mortality.",
                pup_multiplier=number(scenario.mortality.pup_multiplier, None),
            ),
            "mortality.pup_multiplier",
        )
    if pregnancy.live_births < 1:
        yield (
            _(
                "{live_births} of pregnancies end in a pup that can be counted.",
                live_births=percent(pregnancy.live_births),
            ),
            "pregnancy.live_births",
        )
    if scenario.integrated and scenario.fit.removals_cv:
        yield (
            _(
                "Each year's recorded kill is right on average, with an error of {removals_cv}. "
                "Runs that hold the parameters keep the share of the seals that is killed, and "
                "not their number.",
                removals_cv=percent(scenario.fit.removals_cv),
            ),
            "fit.removals_cv",
        )
    if scenario.integrated and scenario.data.ages:
        yield (
            _(
                "From age {youngest_aged}, every seal is as likely to be sampled.",
                youngest_aged=scenario.fit.youngest_aged,
            ),
            "fit.youngest_aged",
        )
    if population.start == "geometric":
        yield (
            _(
                "In {first}, numbers fall with age at a rate of {decline} a year. The first ten "
                "years or so depend on this.",
                first=scenario.years.first,
                decline=number(population.decline, None),
            ),
            "population.decline",
        )
    elif population.start == "mortality":
        yield (
            _(
                "In {first}, numbers fall with age at the rate of natural mortality.",
                first=scenario.years.first,
            ),
            "population.start",
        )
    elif population.start == "hunting-selection":
        yield (
            _(
                "Before {first}, the pups born were a fixed multiple of the pup catch.",
                first=scenario.years.first,
            ),
            "population.start",
        )
    shares = listed(f"{plain(name)} {percent(herd.share)}" for name, herd in scenario.herds.items())
    fitted = any(f"share_{herd}" in scenario.fit.parameters for herd in scenario.herds)
    if scenario.integrated and scenario.seasonal and fitted:
        yield _("The herds breed and die at the same rates."), "herds"
    elif len(scenario.herds) > 1:
        yield (
            _("The herds start as {shares}, and breed and die at the same rates.", shares=shares),
            "herds",
        )
    rates = scenario.data.pregnancy  # The notes describe those from maturity and fecundity.
    if rates and not (rates.derived or pregnancy.rates or pregnancy.curve):
        yield (
            _(
                "Pregnancy rates after {last} stay as in that year. Their errors are correlated "
                "{correlation} among ages.",
                last=rates.years[-1],
                correlation=number(pregnancy.correlation, None),
            ),
            "pregnancy",
        )
    yield catch_ages(scenario.catch.one_plus_ages), "catch.one_plus_ages"
    removals = scenario.data.removals
    if removals and removals.landings:
        yield _("Landings are raised for the seals that each fleet strikes and loses."), "fleets"
    elif scenario.data.source_shares:
        yield (
            _("Removals are divided among their sources by approximate shares."),
            "data.source_shares",
        )
    yield from feedback_assumptions(scenario.feedbacks)
    if population.whole_numbers:
        yield _("Births, deaths and moves are drawn as whole seals."), "population.whole_numbers"
    for addition in scenario.additions:
        yield _("{name} was added by the user.", name=type(addition).__name__), _("in Python")


def catch_ages(setting: str) -> str:
    return {
        "recorded": _(
            "The ages of the 1+ catch are as recorded, or each fleet's usual ones where the "
            "record has none."
        ),
        "proportional": _("The ages of the 1+ catch follow the numbers at age."),
        "fleet": _("The ages of the 1+ catch are each fleet's usual ones."),
        "equal": _("The ages of the 1+ catch are all alike."),
    }[setting]


def _annual(scenario: Scenario) -> Iterator[tuple[str, str]]:
    timing = scenario.annual
    yield (
        _(
            "Pups are born at the start of the year. Then come ice ({ice}), the pup catch "
            "({pup_catch}) and the 1+ catch ({one_plus_catch}), with no regard to sex or region.",
            ice=when(timing.ice),
            pup_catch=when(timing.pup_catch),
            one_plus_catch=when(timing.one_plus_catch),
        ),
        "annual",
    )


def _season(scenario: Scenario) -> Iterator[tuple[str, str]]:
    moult = scenario.moult
    if mixing := scenario.mixing:
        yield (
            _(
                "From age 1, {shares} of the {herd} herd are in the {region} region from {leaves} "
                "to {returns} (dates assumed).",
                shares=listed(map(percent, mixing.shares)),
                herd=plain(mixing.herd),
                region=plain(mixing.region),
                leaves=day(mixing.leaves),
                returns=day(mixing.returns),
            ),
            "mixing",
        )
    yield (
        _(
            "Males and immatures moult from {males_and_immatures}, and adult females from "
            "{adult_females}, for {days} days (dates assumed).",
            males_and_immatures=day(moult.males_and_immatures),
            adult_females=day(moult.adult_females),
            days=number(moult.days, None),
        ),
        "moult",
    )
    if migration := scenario.migration:
        young, old = ([weights[i] for weights in migration.summer.values()] for i in (0, -1))
        for region, pups, adults in zip(migration.summer, young, old, strict=True):
            yield (
                _(
                    "In summer, {pups} of pups and {adults} of adults migrate to {region} "
                    "(assumed).",
                    pups=percent(pups / sum(young)),
                    adults=percent(adults / sum(old)),
                    region=plain(region),
                ),
                "migration",
            )
    yield (
        _(
            "A fleet's catch divides among its regions by the seals present, unless its split is "
            "fixed. The fleets' dates and shares are assumed."
        ),
        "fleets",
    )


def _fleets(scenario: Scenario) -> pd.DataFrame:
    rows = []
    for name, fleet in scenario.fleets.items():
        seasons = (
            f"{plain(s.region)}, {from_to(day(s.opens), day(s.closes))}"
            for s in fleet.open_seasons.values()
        )
        catch = plain(f"by_{fleet.hunt}")
        if fleet.share:
            points = listed(
                _("{share} in {year}", share=percent(share), year=year)
                for year, share in fleet.share
            )
            source = plain(fleet.source or name)
            catch = _("{catch} ({points} of {source})", catch=catch, points=points, source=source)
        lost = fleet.struck_and_lost
        losses = f"{percent(lost.pups)}; {percent(lost.one_plus)}"
        rows.append((plain(name), catch, "; ".join(seasons), losses, percent(fleet.reporting)))
    columns = [_("Fleet"), _("Catch"), _("Seasons"), _("Struck and lost (pups; 1+)"), _("Reported")]
    table = pd.DataFrame(rows, columns=columns)
    return table if scenario.seasonal else table.drop(columns=_("Seasons"))


def _years(period: Period) -> str:
    if period.years:
        return listed(period.years)
    if period.first and period.last and period.last - period.first < limits.YEARS:
        return f"{period.first}-{period.last}"
    return (
        _("from {first}", first=period.first)
        if period.first
        else _("to {last}", last=period.last)
        if period.last
        else _("all")
    )


def _changes(period: Period) -> str:
    changes = dotted(period.set).items()
    return "; ".join(
        f"{key} = {str(v).lower() if isinstance(v, bool) else v}" for key, v in changes
    )
