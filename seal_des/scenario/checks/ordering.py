"""Checks that a year's events can happen in the order given."""

from seal_des.errors import InputError
from seal_des.scenario.settings.biology import HerdSettings
from seal_des.scenario.settings.births import Births
from seal_des.scenario.settings.dates import YEAR, Date, Window
from seal_des.scenario.settings.hunting import HuntingSeason
from seal_des.scenario.settings.whole import Settings

_NEW_YEAR = Date.parse("Jan 1")


class ImpossibleOrder(InputError):
    """Dates that are each well written, in an order that cannot happen."""

    def __init__(self, key: str, problem: str) -> None:
        super().__init__(key, problem)

    def __str__(self) -> str:
        return "{}: the order is impossible: {}".format(*self.args)


def share_whelping_in(region: str | None, herd: HerdSettings) -> float:
    """The share of a herd's pups that are born in a region."""
    away = herd.whelping.displaced
    return (1 - away) * (region == herd.home) + away * (region == herd.whelping.displaced_to)


def check_order(settings: Settings) -> None:
    start = settings.season.start
    if start.landmark:
        raise InputError('season.start: this must be a day. Write one such as "Feb 15".')
    if settings.stages.weaned > settings.stages.beater:
        raise ImpossibleOrder(
            "stages", "a pup is weaned before it is a beater. Make weaned the smaller."
        )
    births = {name: _whelping(settings, name) for name in settings.herds}
    for name, fleet in settings.fleets.items():
        for label, season in fleet.open_seasons.items():
            _check_hunt(settings, f"fleets.{name}.seasons.{label}", season, births)
    mixing = settings.mixing
    if mixing and mixing.returns.moment(start) <= mixing.leaves.moment(start):
        raise ImpossibleOrder(
            "mixing",
            f"seals cannot return on {mixing.returns} if they leave on "
            f"{mixing.leaves}. Put the return later in the seal year, which begins on {start}.",
        )
    for date in (settings.moult.males_and_immatures, settings.moult.adult_females):
        if date.moment(start) + settings.moult.days > YEAR:
            raise ImpossibleOrder(
                "moult", f"from {date} it runs past the seal year's end. Start it sooner."
            )
    if settings.migration:
        _check_migration(settings, max(window.ends for window in births.values()))


def _break_ups(settings: Settings) -> tuple[Date, ...]:
    return (settings.ice.break_up, *settings.ice.regional_break_up.values())


def _in_winter(moment: float, first_birth: float, start: Date) -> bool:
    """Whether a moment falls after the New Year that follows whelping."""
    return moment >= _NEW_YEAR.moment(start) - 0.5 > first_birth


def _window(settings: Settings, key: str, opens: Date, closes: Date) -> Window:
    window = settings.season.window(opens, closes)
    if window.days <= 0:
        raise ImpossibleOrder(
            key,
            f"it closes on {closes}, before it opens on {opens}, in a seal year that "
            f"begins on {settings.season.start}. Change a date, or season.start.",
        )
    return window


def _whelping(settings: Settings, herd: str) -> Window:
    key, whelping = f"herds.{herd}.whelping", settings.herds[herd].whelping
    window = _window(settings, key, whelping.opens, whelping.closes)
    peak = whelping.peak
    if peak and not window.begins <= peak.moment(settings.season.start) <= window.ends:
        raise ImpossibleOrder(
            f"{key}.peak",
            f"{peak} is outside {whelping.opens} to {whelping.closes}. Move it within.",
        )
    window = Births.of(whelping, settings.season).window
    if window.begins < 0 or window.ends > YEAR:
        start = settings.season.start
        raise ImpossibleOrder(
            f"{key}.shift",
            f"whelping would run from {start.plus(window.begins)} to {start.plus(window.ends - 1)}"
            f", and the seal year begins on {start}. Shift it less, or set season.start earlier.",
        )
    return window


def _check_hunt(
    settings: Settings, key: str, season: HuntingSeason, births: dict[str, Window]
) -> None:
    window, start = _window(settings, key, season.opens, season.closes), settings.season.start
    local = [
        births[name]
        for name, herd in settings.herds.items()
        if herd.home == season.region or share_whelping_in(season.region, herd)
    ]
    if season.takes == "one_plus" or not local or settings.calendar == "annual":
        return  # The annual calendar hunts after the births, whatever the dates.
    first_birth = min(whelping.begins for whelping in local)
    # A winter season falls at the end of the seal year, but one that is only for pups, or for
    # pups of some stage, was surely meant for the pups about to be born.
    for_newborn = season.takes == "pups" or season.stages is not None
    in_winter = _in_winter(window.begins, first_birth, start)
    if window.ends <= first_birth or (for_newborn and in_winter):
        raise ImpossibleOrder(
            key,
            f"this hunt of pups closes on {season.closes}, before whelping begins on "
            f'{start.plus(first_birth)}. Close it later, or set takes = "one_plus".',
        )


def _check_migration(settings: Settings, last_birth: float) -> None:
    assert settings.migration
    migration, start = settings.migration, settings.season.start
    south, pups = migration.south, migration.pups_north or migration.north
    passages = {"migration.north": migration.north}
    if migration.pups_north:
        passages["migration.pups_north"] = pups
    windows = {key: _window(settings, key, p.opens, p.closes) for key, p in passages.items()}
    coming = _window(settings, "migration.south", south.opens, south.closes)
    for key, going in windows.items():
        if going.begins < last_birth:
            raise ImpossibleOrder(
                key,
                f"seals cannot leave on {passages[key].opens}, before whelping ends on "
                f"{start.plus(last_birth - 1)}. Open it later.",
            )
        if coming.begins < going.ends:
            raise ImpossibleOrder(
                "migration.south",
                f"seals cannot start home on {south.opens}, before the last go north "
                f"on {passages[key].closes}. Open it later.",
            )
    for date in _break_ups(settings):
        if settings.season.in_spring(date) > settings.season.window(pups.opens, pups.closes).ends:
            raise ImpossibleOrder(
                "ice",
                f"break-up on {date} comes after the pups have gone north, in a seal year "
                f"that begins on {start}. Choose a day from {start} to {pups.closes}.",
            )
