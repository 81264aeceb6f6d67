"""The changes that a study makes to a scenario, and whether runs under them can be compared."""

from collections.abc import Iterable, Iterator

import attrs

from seal_des.errors import InputError, suggest
from seal_des.scenario.document import dotted
from seal_des.scenario.effects import calendar_needed
from seal_des.scenario.keys import in_period, key_of, within
from seal_des.scenario.model import Scenario

_SHARED = ("seed", "replicates", "deterministic", "years.last", "timing")
"""What runs must have in common if they are to be compared replicate by replicate."""


@attrs.frozen
class Override:
    """A period that has its own value for a changed setting, and so keeps the change out."""

    key: str
    period: str
    years: tuple[int, ...]


def check_comparable(scenario: Scenario, keys: Iterable[str], *, held: bool) -> None:
    """Refuse changes after which a run cannot be paired with the scenario's own."""
    keys = list(keys)
    for key in keys:
        if within(key, _SHARED):
            raise InputError(
                f"{key}: runs are compared on the same draws and in the same last year, so this "
                "cannot differ among them. Set it for the whole scenario."
            )
        if held and key == "years.first":
            raise InputError(
                "years.first: the initial abundance of one year cannot be held for another. "
                'Sweep it with parameters "refitted".'
            )
        period, _ = in_period(key)
        dated = any(key_of("periods", period, when) in keys for when in ("first", "last", "years"))
        if period and period not in scenario.periods and not dated:
            raise InputError(f"{key}: there is no such period. {suggest(period, scenario.periods)}")


def check_read(key: str, scenarios: Iterable[Scenario]) -> None:
    """Refuse a setting that is read on the calendar of none of these scenarios."""
    reasons = {calendar_needed(scenario, in_period(key)[1]) for scenario in scenarios}
    if None in reasons:
        return
    if "annual" in reasons:
        raise InputError(
            f'{key}: this has no effect on the seasonal calendar. Set calendar = "annual", or '
            "change a seasonal date, such as ice.break_up."
        )
    raise InputError(
        f"{key}: this has no effect on the annual calendar or in the matrix model. Use the event "
        "engine on the seasonal calendar, or change annual.ice, annual.pup_catch or "
        "annual.one_plus_catch."
    )


def overrides(
    scenario: Scenario, keys: Iterable[str], among: range | None = None
) -> Iterator[Override]:
    """The periods of a changed scenario that set any of these keys for themselves."""
    keys = list(keys)
    for key in keys:
        name, setting = in_period(key)
        own = scenario.periods.get(name)
        for rival, period in scenario.periods.items():
            theirs = dotted(period.set)
            clash = any(within(k, [setting]) or within(setting, [k]) for k in theirs)
            years = [y for y in among or scenario.modelled_years if period.covers(y)]
            if own:
                orders = {y: scenario.periods_in(y) for y in years if own.covers(y)}
                years = [
                    y for y, order in orders.items() if rival in order[order.index(name) + 1 :]
                ]
            if clash and years and (rival, setting) not in map(in_period, keys):
                yield Override(setting, rival, tuple(years))


def is_annual(key: str) -> bool:
    """Whether a key is a date of the annual calendar, for all years or for a period."""
    return within(in_period(key)[1], ["annual"])
