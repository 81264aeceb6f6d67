"""Links that earlier releases handed out, as the addresses that now show the same thing."""

from collections.abc import Mapping

from seal_des import Scenario
from seal_des.app import quotas, spring, year_controls

_TODAY, _RELEASED = "nwa-2024", "nwa-2022"
"""The scenario on which the app opens, and that on which the releases opened."""
_LATE_SPRING = 90  # A day by which the hunts that it showed are over.
_EARLIER = 42  # The days by which the Timing view began with its ice moved.


def brought_up_to_date(
    query: Mapping[str, str], scenarios: Mapping[str, Scenario]
) -> dict[str, str]:
    """The same query, unless it needs changing. The app opens on the first of the scenarios."""
    query, first = dict(query), next(iter(scenarios))
    timing = query.get("view") == "timing"
    # A control's value, such as a year or a quota, was chosen for the scenario of its day.
    has_settings = timing or any("." in key for key in query)
    if has_settings and first == _TODAY and _RELEASED in scenarios:
        query.setdefault("scenario", _RELEASED)
    if not timing:
        return query
    scenario = scenarios.get(query.get("scenario", first), scenarios[first])
    old = {key.removeprefix("timing."): value for key, value in query.items()}
    kept = {key: value for key, value in query.items() if not key.startswith(("timing.", "year."))}
    settings = _as_the_timing_view(scenario, old)
    return kept | {"view": "year"} | {f"year.{name}": value for name, value in settings.items()}


def _as_the_timing_view(scenario: Scenario, old: Mapping[str, str]) -> dict[str, str]:
    """That view set ten years of your dates against good ice, both under one quota.

    Its dates were days of the seal year, and the map's are days earlier or later.
    """

    def day(name: str, otherwise: int) -> int:
        return int(old[name]) if old.get(name, "").isdecimal() and len(old[name]) < 4 else otherwise

    quota = f"{quotas.usual_quotas(scenario)[0]:.0f}"
    settings = {"year": str(scenario.modelled_years.stop), "lasts": "10", "good_ice": "true"}
    settings |= {"quota": old.get("quota", quota), "same_quota": "true"}
    settings |= {"on_ice": old.get("on_ice", "true"), "day": str(_LATE_SPRING)}
    settings |= {"days": "20"} | {name: old[name] for name in ("days", "safe") if name in old}
    for rank, good in enumerate(spring.good_break_ups(scenario).values()):
        shift = day(f"ice_{rank}", max(good - _EARLIER, 0)) - good
        settings[f"ice_{rank}"] = str(max(shift, year_controls.ICE_SHIFTS[0]))
    grounds = spring.whelping_regions(scenario)
    for rank, (region, (opens, _closes)) in enumerate(spring.todays_seasons(scenario).items()):
        settings[f"opens_{grounds.index(region)}"] = str(day(f"opens_{rank}", opens) - opens)
    return settings
