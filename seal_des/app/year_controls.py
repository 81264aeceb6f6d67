"""The controls of the map. Each is relative to the year chosen, so they stay put when it moves."""

from collections.abc import Iterator

from shiny import ui

from seal_des import Scenario
from seal_des.app import parts, quotas, spring, years_after
from seal_des.app.spring import AS_IT_WAS, Assumptions, Ground, Spring
from seal_des.app.words import _, days_moved, named
from seal_des.language import listed, number, percentage

ICE_SHIFTS = range(-90, 61)

_LESS_ICE, _MORE_ICE = (0.01, 0.05, 0.1, 0.25, 0.5, 0.75), (1.5, 2, 4, 8)
_SHARES = [n / 20 for n in range(21)]


def years_on_offer(scenario: Scenario) -> range:
    return range(scenario.years.first, scenario.modelled_years[-1] + years_after.YEARS + 1)


def simple(scenario: Scenario) -> ui.TagList:
    past = scenario.modelled_years[:-1] or scenario.modelled_years
    ice = scenario.data.ice.survival if scenario.data.ice else {}
    eventful = max((year for year in past if ice.get(year, 1) < 1), default=past[-1])
    lasting = {"1": _("For this year only"), "10": _("For 10 years"), "20": _("For 20 years")}
    return ui.TagList(
        parts.slider("year", _("Year"), years_on_offer(scenario), eventful, str),
        *_ice(scenario),
        *_hunt(scenario),
        ui.div(
            parts.menu("lasts", _("How long the change lasts"), lasting),
            parts.preset(_("Undo"), **_unchanged(scenario)),
            class_="lasting",
        ),
    )


def advanced(scenario: Scenario) -> ui.TagList:
    safe, hunted = scenario.ice.dates.drowning[-1][0], spring.todays_seasons(scenario)
    of_the_hunt = [
        parts.slider(
            "days", _("Days needed to land the quota"), range(5, 41, 5), AS_IT_WAS, _count, near=10
        ),
        parts.checkbox("on_ice", _("Pups are taken only on the ice")),
        parts.checkbox("same_quota", _("Both have your quota")),
    ]
    return ui.TagList(
        parts.slider("pace", _("Days a second"), (2, 5, 10, 20, 40), 10, number, asks=False),
        parts.checkbox("fleets", _("Count the catch by fleet")),
        parts.group(
            _("Assumed in both springs"),
            parts.slider(
                "safe", _("Days for which a pup needs ice"), range(15, 46, 5), safe, number
            ),
            parts.checkbox("good_ice", _("Start from the ice of a good year")),
            of_the_hunt if hunted else None,
        ),
    )


def in_words(scenario: Scenario, chosen: Spring) -> list[str]:
    """What the controls have changed, and what they assume in both springs, for a download."""
    first, last = chosen.year, chosen.year + chosen.lasts - 1
    years = str(first) if first == last else f"{first}-{last}"
    said = []
    if changes := list(_changes(scenario, chosen)):
        said.append(_("Changed in {years}: {changes}.", years=years, changes=listed(changes)))
    if assumed := list(_assumptions(scenario, chosen.assumed)):
        said.append(_("Also assumed: {changes}.", changes=listed(assumed)))
    return said


def _changes(scenario: Scenario, chosen: Spring) -> Iterator[str]:
    regions = [named(region) for region in spring.whelping_regions(scenario)]
    for region, ground in zip(regions, chosen.grounds, strict=True):
        if days := ground.ice_later:
            yield _("the ice breaks up {moved} ({region})", moved=days_moved(days), region=region)
        if (amount := ground.ice_amount) != 1:
            yield _(
                "the amount of ice is {times} ({region})", times=_multiple(amount), region=region
            )
        if ground.closed:
            yield _("the hunt is closed ({region})", region=region)
        elif days := ground.opens_later:
            yield _("the hunt opens {moved} ({region})", moved=days_moved(days), region=region)
    if chosen.quota != chosen.assumed.quota:
        yield _("the quota is {quota}", quota=number(chosen.quota))
    if chosen.split != AS_IT_WAS:
        share = percentage(chosen.split)
        yield _(
            "{share} of the quota goes to one region ({region})", share=share, region=regions[0]
        )


def _assumptions(scenario: Scenario, assumed: Assumptions) -> Iterator[str]:
    if assumed.quota != AS_IT_WAS:
        yield _("the quota is {quota}", quota=number(assumed.quota))
    if assumed.days != AS_IT_WAS:
        yield _("the quota takes {days} days to land", days=number(assumed.days))
    if assumed.on_ice:
        yield _("pups are taken only on the ice")
    if assumed.safe and assumed.safe != scenario.ice.dates.drowning[-1][0]:
        yield _("a pup needs ice for {days} days", days=number(assumed.safe))
    if assumed.good_ice:
        yield _("the dates of the ice start from those of a good year")


def _ice(scenario: Scenario) -> Iterator[ui.Tag]:
    grounds = list(enumerate(spring.whelping_regions(scenario)))
    dates = (parts.slider(f"ice_{n}", named(r), ICE_SHIFTS, 0, days_moved) for n, r in grounds)
    yield parts.group(_("The ice breaks up"), *dates)
    amounts = [
        parts.slider(f"amount_{rank}", named(region), _LESS_ICE + _MORE_ICE * fitted, 1, _multiple)
        for rank, region in grounds
        if (fitted := spring.amount_is_fitted(scenario, region))
        or spring.herds_that_move(scenario, region)
    ]
    if amounts:
        yield parts.group(_("Amount of ice"), *amounts)


def _hunt(scenario: Scenario) -> Iterator[ui.Tag]:
    grounds, seasons = spring.whelping_regions(scenario), spring.todays_seasons(scenario)
    if not seasons:
        return
    ranks = {region: grounds.index(region) for region in seasons}
    openings = (
        parts.slider(
            f"opens_{ranks[r]}", named(r), range(-opens, closes + 1 - opens), 0, days_moved
        )
        for r, (opens, closes) in seasons.items()
    )
    yield parts.group(_("The hunt opens"), *openings)
    catches = [*quotas.quotas(scenario), quotas.usual_quotas(scenario)[0]]
    label = _("{region}: share", region=named(grounds[0]))
    at_home = sum(herd.share for herd in scenario.herds.values() if herd.home == grounds[0])
    shared = len(seasons) > 1 and grounds[0] in seasons
    boxes = (parts.checkbox(f"closed_{rank}", named(region)) for region, rank in ranks.items())
    yield parts.group(
        _("The commercial hunt"),
        parts.slider("quota", _("Quota"), catches, AS_IT_WAS, _count, near=catches[-1]),
        parts.slider("split", label, _SHARES, AS_IT_WAS, _share, near=at_home) if shared else None,
        ui.div(ui.span(_("Close")), *boxes, class_="closures", role="group", aria_label=_("Close")),
    )


def _unchanged(scenario: Scenario) -> dict[str, object]:
    usual, values = Ground(), {"quota": AS_IT_WAS, "split": AS_IT_WAS}
    each = {"ice": usual.ice_later, "amount": usual.ice_amount}
    each |= {"opens": usual.opens_later, "closed": usual.closed}
    ranks = range(len(spring.whelping_regions(scenario)))
    return {**values, **{f"{name}_{rank}": each[name] for name in each for rank in ranks}}


def _multiple(amount: float) -> str:
    return _("no change") if amount == 1 else f"\N{MULTIPLICATION SIGN} {number(amount, None)}"


def _count(count: float) -> str:
    return _("no change") if count == AS_IT_WAS else number(count)


def _share(share: float) -> str:
    return _("no change") if share == AS_IT_WAS else percentage(share)
