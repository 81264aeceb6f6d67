"""Sustainable yield under density dependence, after Lett, Mohn and Gray (1978)."""

import itertools
from collections.abc import Mapping, Sequence
from functools import partial

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Floats, ratio
from seal_des.assessment.kinds import fitted
from seal_des.blocks import Progress, split, takes_scheduler, work_through
from seal_des.conditions.feedbacks import Feedback, fits_density
from seal_des.engines.result import Fit
from seal_des.engines.sources import as_scenario
from seal_des.engines.tables import deaths_by_region, stacked
from seal_des.management.yields.constant_rates import HERD_STATISTICS, AtRates, Stock
from seal_des.management.yields.search import RateSearch
from seal_des.scenario.model import Scenario
from seal_des.summaries import summarise

FEEDBACKS = ("whelping_age", "pregnancy", "pup_mortality")
SETS = {
    "set-1": ("on", "on", "on"),
    "set-2": ("on", "on", "steep"),
    "set-3": ("on", "steep", "on"),
    "set-4": ("on", "off", "off"),
    "set-5": ("on", "steep", "off"),
    "set-6": ("on", "on", "off"),
}
"""The paper's sets: the switch of each of ``FEEDBACKS``."""

_VANISHING = 0.05
_DRAWN_AT_ONCE = 500


@attrs.frozen(eq=False, repr=False, kw_only=True)
class YieldCurves:
    """A catch is the seals landed by all fleets in the last year. Rates are shares killed."""

    scenario: Scenario
    fit: Fit
    """The parameters used, with every input at its mean."""
    years: range
    start: float
    """The 1+ total in the first of those years."""
    sets: Mapping[str, Mapping[str, str]]
    """Each curve's switches."""
    curves: pd.DataFrame
    """A row for each set and pair of rates, with every input at its mean.

    The columns that end in ``_mean``, ``_sd``, ``_q025`` and ``_q975``, and ``p_collapse``, are
    over the replicates. ``pups`` against ``one_plus`` is the recruitment curve.
    """
    herds: pd.DataFrame
    """Each herd's seals and catches at each set's maximum, over the replicates."""
    deaths_by_region: pd.DataFrame
    """The last year's deaths at each set's maximum, with every input at its mean."""
    growth: pd.DataFrame
    """The years with no managed catch, under each mix of feedbacks."""
    ceilings: pd.DataFrame
    """By mix: the ``largest`` and ``final`` 1+ totals, and the final ``growth_rate``."""

    @property
    def msy(self) -> pd.DataFrame:
        """The row of each curve with the largest catch, by set."""
        peaks = self.curves.groupby("feedbacks", sort=False)["catch"].idxmax()
        return self.curves.loc[peaks].set_index("feedbacks")

    def __repr__(self) -> str:
        return f"<Yield curves of {self.scenario.name}: {', '.join(self.sets)}>"


@takes_scheduler
def yield_curves(
    scenario: Scenario | str = "lett-1978",
    *,
    feedbacks: Sequence[str] | None = None,
    pup_share: float | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> YieldCurves:
    """The catch that constant harvest rates sustain, for each set of feedbacks in ``yields``.

    A scenario with a record is first fitted to it as it stands, and the sets take over where the
    record ends. ``feedbacks`` and ``pup_share`` stand in for those keys of ``yields``.
    """
    scenario = as_scenario(scenario)
    chosen = {"feedbacks": feedbacks, "pup_share": pup_share}
    given = {key: value for key, value in chosen.items() if value is not None}
    scenario = scenario.set(calendar=scenario.yields.calendar, yields=given)
    kind = fitted(scenario, workers=workers)
    scenario, fit = kind.scenario, kind.centre
    stock, sets = Stock.of(scenario, fit.parameters), _sets(scenario)
    guide = Stock.of(_quickest(scenario), fit.parameters)
    work, threads = partial(_curve, scenario, stock, guide), scenario.engine == "matrix"
    tasks = list(sets.values())
    done = work_through(work, tasks, workers=workers, progress=progress, threads=threads)
    curves, herds, deaths = (
        stacked(dict(zip(sets, each, strict=True)), "feedbacks") for each in zip(*done, strict=True)
    )
    unhunted = _unhunted(stock)
    return YieldCurves(
        scenario=scenario,
        fit=fit,
        years=stock.years,
        start=stock.one_plus,
        sets=sets,
        curves=curves,
        herds=herds,
        deaths_by_region=deaths,
        growth=stacked(
            {mix: _growth(stock, course) for mix, course in unhunted.items()}, "feedbacks"
        ),
        ceilings=_ceilings(unhunted),
    )


def _sets(scenario: Scenario) -> dict[str, dict[str, str]]:
    own = tuple(getattr(scenario.feedbacks, name) for name in FEEDBACKS)
    another_mix = own not in SETS.values() and set(own) != {"off"}
    usual = ["own"] if fits_density(scenario) else [*SETS, *["own"] * another_mix]
    names: Sequence[str] = scenario.yields.feedbacks or usual
    return {name: dict(zip(FEEDBACKS, SETS.get(name, own), strict=True)) for name in names}


def _quickest(scenario: Scenario) -> Scenario:
    """The scenario on the matrix engine, where that is known to give the same numbers."""
    processes = not all(isinstance(addition, Feedback) for addition in scenario.additions)
    if scenario.seasonal or processes or scenario.population.whole_numbers:
        return scenario
    return attrs.evolve(scenario, engine="matrix")


def _curve(
    scenario: Scenario, stock: Stock, guide: Stock, switches: Mapping[str, str]
) -> tuple[pd.DataFrame, ...]:
    """One set's curve, and its herds and deaths at the peak.

    The rates are sought on ``guide``, which is the same stock on the quickest engine.
    """
    use, stock, guide = scenario.yields, stock.under(switches), guide.under(switches)
    search = RateSearch(guide.years_ahead(), use.pup_share, _VANISHING * stock.one_plus)
    rates = search.curve(use.points)
    at_means = stock.years_ahead().hunted_at(rates)
    catch = at_means.catch[:, 0]
    drawn = AtRates.joined(
        [
            stock.years_ahead(scenario.streams(block)).hunted_at(rates)
            for block in split(scenario.replicate_count, _DRAWN_AT_ONCE)
        ]
    )
    curve = {
        "pup_rate": rates[0],
        "one_plus_rate": rates[1],
        "one_plus": at_means.one_plus[-1, :, 0],
        "catch": catch,
        "pups": at_means.pups[-1, :, 0],
        "pup_share": ratio(at_means.landed[0, :, 0], catch),
        "growth_rate": at_means.growth_rate[:, 0],
        **_spread(drawn.one_plus[-1], "one_plus_"),
        **_spread(drawn.catch, "catch_"),
        "p_collapse": (drawn.one_plus.min(axis=0) < use.collapse * stock.one_plus).mean(axis=1),
    }
    index = pd.MultiIndex.from_product(
        [HERD_STATISTICS, sorted(scenario.herds)], names=["quantity", "herd"]
    )
    at_peak = drawn.herds[:, :, catch.argmax()].reshape(len(index), -1)
    herds = pd.DataFrame(_spread(at_peak), index.swaplevel()).reset_index()
    peak = stock.years_ahead().hunted_at(rates[:, [catch.argmax()]], ["deaths_by_region"])
    return pd.DataFrame(curve), herds, deaths_by_region(peak.record, scenario)


def _spread(values: Floats, prefix: str = "") -> dict[str, Floats]:
    found = summarise(values, ["mean", "sd", "q025", "q975"])
    return {prefix + name: statistic for name, statistic in found.items()}


def _unhunted(stock: Stock) -> dict[str, AtRates]:
    """Each mix of feedbacks with no managed catch, under a name such as ``none`` or ``a+b``.

    A fit that has its own density dependence has only the one course, ``fitted``.
    """
    if fits_density(stock.scenario):
        return {"fitted": stock.years_ahead().hunted_at(np.zeros((2, 1)))}
    courses = {}
    for size in range(len(FEEDBACKS) + 1):
        for mix in itertools.combinations(FEEDBACKS, size):
            switches = {name: "on" if name in mix else "off" for name in FEEDBACKS}
            years_ahead = stock.under(switches).years_ahead()
            courses["+".join(mix) or "none"] = years_ahead.hunted_at(np.zeros((2, 1)))
    return courses


def _growth(stock: Stock, course: AtRates) -> pd.DataFrame:
    return pd.DataFrame(
        {"year": stock.years, "one_plus": course.one_plus.ravel(), "pups": course.pups.ravel()}
    )


def _ceilings(unhunted: Mapping[str, AtRates]) -> pd.DataFrame:
    rows = [
        (mix, course.one_plus.max(), course.one_plus[-1].item(), course.growth_rate.item())
        for mix, course in unhunted.items()
    ]
    columns = ["feedbacks", "largest", "final", "growth_rate"]
    return pd.DataFrame(rows, columns=columns).set_index("feedbacks")
