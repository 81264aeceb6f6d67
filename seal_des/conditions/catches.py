"""Each fleet's catch for a year, from the record or from its own settings."""

from collections.abc import Sequence

import attrs
import numpy as np

from seal_des.arrays import Floats, ratio
from seal_des.conditions.year import Catch
from seal_des.errors import InputError
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.hunting import Fleet
from seal_des.streams import Streams


def catches_in(settings: Scenario, year: int, streams: Streams) -> dict[str, Catch]:
    """The catches by fleet. A fleet that is to take nothing is left out."""
    catches = {}
    recorded = _recorded(settings, year)
    for name, fleet in sorted(settings.fleets.items()):
        match fleet.hunt:
            case "record":
                catch = recorded.get(name)
            case "landings":
                catch = landing(settings, name, _drawn_landings(fleet, name, year, streams))
            case "rate":
                rates = np.array([[fleet.rate.pups], [fleet.rate.one_plus]])
                catch = Catch(rates, fleet_ages(settings, fleet), "rate")
            case "quota":
                killed = _quota_landings(settings, fleet) / fleet.reported
                catch = Catch(killed[:, None], fleet_ages(settings, fleet))
                if settings.seasonal:
                    catch = attrs.evolve(catch, kind="quota")
        if catch and (catch.amount.any() or catch.kind == "quota"):
            catches[name] = catch
    return catches


def landing(settings: Scenario, fleet: str, landed: Floats) -> Catch:
    """The catch by which a fleet reports these landings, shaped (2, replicate): pups and 1+."""
    hunters = settings.fleets[fleet]
    return Catch(landed / hunters.reported[:, None], fleet_ages(settings, hunters))


def fleet_ages(settings: Scenario, fleet: Fleet) -> Floats | None:
    """The ages of a fleet's 1+ catch where no record gives them. ``None`` follows the numbers."""
    return None if settings.catch.one_plus_ages == "proportional" else own_ages(settings, fleet)


def own_ages(settings: Scenario, fleet: Fleet) -> Floats | None:
    """The ages that a fleet's own profiles give, if it has any."""
    table = settings.data.age_profiles
    if not fleet.ages or table is None:
        return None
    blend = sum(
        weight * ratio(table.profiles[name], table.profiles[name].sum())
        for name, weight in sorted(fleet.ages.items())
    )
    return _age_shares(np.asarray(blend), settings.population.top_age)


def source_parts(settings: Scenario, source: str | None, year: int) -> dict[str, float]:
    """How a source's catch divides among its fleets. With ``None``, among all fleets."""
    fleets = {
        name: fleet
        for name, fleet in sorted(settings.fleets.items())
        if source in (None, fleet.source or name)
    }
    parts = {name: _on_line(fleet.share, year) for name, fleet in fleets.items() if fleet.share}
    others, left = [name for name in fleets if name not in parts], 1 - sum(parts.values())
    if left < -1e-9 or (left > 1e-9 and not others):
        raise InputError(
            f"fleets: the shares of {', '.join(parts)} sum to {1 - left:g} in {year}. Make them "
            "sum to 1, or to less with one fleet of the source left without a share."
        )
    return parts | {name: max(left, 0.0) / len(others) for name in others}


def _on_line(points: Sequence[tuple[int, float]], year: int) -> float:
    years, shares = np.array(sorted(points)).T
    return float(np.interp(year, years, shares))


def _recorded(settings: Scenario, year: int) -> dict[str, Catch]:
    removals, shares = settings.data.removals, settings.data.source_shares
    if removals is None or year not in removals.years:
        return {}
    row = int(np.searchsorted(removals.years, year))
    if removals.killed is None:
        return {
            name: landing(settings, name, part * landed[row, :, None])
            for source, landed in removals.landings.items()
            for name, part in source_parts(settings, source, year).items()
        }
    killed = removals.killed[row]
    groups = np.array([killed[0], killed[1:].sum()])
    as_recorded = removals.aged and settings.catch.one_plus_ages == "recorded"
    ages = _recorded_ages(settings, killed[1:], removals.plus_group) if as_recorded else None
    sources = shares.in_year(year).items() if shares else [(None, np.ones(2))]
    return {
        name: Catch(
            (part * share * groups)[:, None],
            ages if as_recorded else fleet_ages(settings, settings.fleets[name]),
        )
        for source, share in sources
        for name, part in source_parts(settings, source, year).items()
    }


def _recorded_ages(settings: Scenario, seals: Floats, plus_group: bool) -> Floats | None:
    """A plus group that is younger than the model's is spread over the ages that it holds."""
    population = settings.population
    if plus_group and len(seals) < population.top_age:
        at_least = np.exp(-population.decline * np.arange(population.top_age - len(seals) + 1))
        seals = np.concatenate([seals[:-1], -seals[-1] * np.diff(at_least, append=0.0)])
    return _age_shares(seals, population.top_age)


def _age_shares(seals: Floats, top_age: int) -> Floats | None:
    """Shares of the ages from 1, with any that are older than the top age counted in it."""
    if not seals.any():
        return None
    classes = np.minimum(np.arange(len(seals)), top_age - 1)
    return np.asarray(np.bincount(classes, seals, top_age) / seals.sum())


def _drawn_landings(fleet: Fleet, name: str, year: int, streams: Streams) -> Floats:
    plan = fleet.landings
    mean, cv = np.array([[[plan.pups], [plan.one_plus]], [[plan.pup_cv], [plan.one_plus_cv]]])
    if cv.any():
        mean = mean * np.maximum(1 + cv * streams.normal(f"catch of {name}", year, 2), 0.0)
    return np.asarray(mean)


def _quota_landings(settings: Scenario, fleet: Fleet) -> Floats:
    """What stands for a quota on the annual calendar: its limit, shared out by capacity."""

    def capacities(hunters: Fleet, quota: str) -> Floats:
        total = np.zeros(2)
        for season in hunters.open_seasons.values():
            if hunters.hunt == "quota" and season.quota == quota:
                days = settings.season.window(season.opens, season.closes).days
                total += days * hunters.daily_landings(season)
        return total

    landed = np.zeros(2)
    for name, quota in sorted(settings.quotas.items()):
        everyone = sum(capacities(other, name).sum() for other in settings.fleets.values())
        if everyone:
            landed += capacities(fleet, name) * min(1.0, quota.limit / everyone)
    return landed
