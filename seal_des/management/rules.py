"""Harvest rules. Each is a function from an estimate to a quota of landings, by replicate."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from seal_des.arrays import Floats, spread
from seal_des.errors import InputError, explaining_plain_if
from seal_des.management.estimate import Estimate
from seal_des.management.pbr import pbr
from seal_des.scenario.settings.rules import RuleSettings

Rule = Callable[[Estimate], Floats | float]


def constant_catch(estimate: Estimate, landings: float) -> Floats:
    """The same landings, whatever the estimate."""
    return np.full_like(estimate.total, landings)


def replacement_yield(estimate: Estimate) -> Floats:
    """The quota at which next year's total equals this year's.

    A year whose landings are already known is passed over.
    """
    start = estimate.settled_years

    def growth(quota: Floats) -> Floats:
        return np.diff(estimate.projected(quota, start + 1), axis=0)[-1]

    return estimate.largest_quota(growth)


def canadian_tiers(estimate: Estimate, horizon: int = 10, remnant: float = 10_000.0) -> Floats:
    """The largest quota that keeps L20 above N70 for ``horizon`` years, or has it back by then.

    It is never less than a ``remnant``, which is all that is allowed once the total is under
    N50. Under N30 the hunt is closed.
    """
    quota = np.maximum(_keeping_n70(estimate, horizon, horizon), remnant)
    under = [estimate.total < estimate.levels.n30, estimate.total < estimate.levels.n50]
    return np.select(under, [0.0, remnant], quota)


def rebuilding(estimate: Estimate, horizon: int = 10, rebuild_years: int = 30) -> Floats:
    """The largest quota that has L20 back at N70 by a fixed year, and then keeps it there.

    That year is ``rebuild_years`` after the record ends, and is put off only to stay ``horizon``
    years ahead. The hunt is closed under N30, and whenever no catch would rebuild the stock.
    """
    left = rebuild_years - estimate.years_managed - estimate.settled_years
    quota = _keeping_n70(estimate, horizon, max(left, horizon))
    return np.where(estimate.total < estimate.levels.n30, 0.0, quota)


def _keeping_n70(estimate: Estimate, stay: int, regain: int) -> Floats:
    """The largest quota at which L20 stays above N70 for ``stay`` years.

    Where L20 is under N70 already, it must be back at N70 in ``regain`` years.
    """
    n70, start = estimate.levels.n70, estimate.settled_years

    def margin(quota: Floats) -> Floats:
        l20 = estimate.projected(quota, start + max(stay, regain), l20=True)[start:]
        return np.where(l20[0] >= n70, l20[1 : stay + 1].min(axis=0), l20[regain]) - n70

    return estimate.largest_quota(margin)


def potential_removal(estimate: Estimate, rmax: float = 0.12, recovery: float = 1.0) -> Floats:
    """What Potential Biological Removal leaves after other catches, and the hunt's own losses."""
    return estimate.quota_within(pbr(estimate.total, estimate.cv, rmax, recovery))


def rule_of(settings: RuleSettings) -> Rule:
    match settings.kind:
        case "constant":
            if settings.landings is None:
                raise InputError("landings: a constant rule needs this key. Add it.")
            return partial(constant_catch, landings=settings.landings)
        case "replacement":
            return replacement_yield
        case "tiers":
            return partial(canadian_tiers, horizon=settings.horizon, remnant=settings.remnant)
        case "rebuilding":
            return partial(
                rebuilding, horizon=settings.horizon, rebuild_years=settings.rebuild_years
            )
        case "pbr":
            return partial(potential_removal, rmax=settings.rmax, recovery=settings.recovery)


def quota_from(rule: Callable[[Any], Any], estimate: Any, name: str, replicates: int) -> Floats:
    """A rule's quota, by replicate. Anything but a number of seals is refused."""
    example = "np.where(estimate.l20 < estimate.levels.n70, 0, 100_000)"
    with explaining_plain_if(f"The rule {name}", example):
        answer = rule(estimate)
    try:
        quota = spread(np.asarray(answer, dtype=float), replicates)
    except (TypeError, ValueError):
        raise InputError(
            f"The rule {name} gave something other than a quota in {estimate.year}. Return one "
            f"number, or one for each of the {replicates:,} replicates."
        ) from None
    if len(wrong := quota[~(np.isfinite(quota) & (quota >= 0))]):
        raise InputError(
            f"The rule {name} gave a quota of {wrong[0]:g} in {estimate.year}. Return a finite "
            "number of seals, zero or more."
        )
    return quota.copy()


def yearly_quota(
    settings: RuleSettings, advised: Floats, last_year: Floats | float, survey_age: int = 0
) -> Floats:
    """One year's quota, from what the rule advised at the last assessment.

    The limit on change does not bind a hunt that was closed, and a phase-out overrides it.
    """
    quota = advised
    if (limit := settings.change_limit) is not None:
        limited = np.clip(advised, (1 - limit) * last_year, (1 + limit) * last_year)
        quota = np.where(last_year > 0, limited, advised)
    if settings.phase_out_after is not None and survey_age > settings.phase_out_after:
        kept = 1 - settings.phase_out_rate * (survey_age - settings.phase_out_after)
        quota = np.minimum(quota, max(kept, 0.0) * advised)
    return quota
