"""Changed scenarios, run on a baseline's random draws and compared replicate by replicate."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Literal, Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Floats, ratio, sd
from seal_des.blocks import Progress, in_parts, work_through
from seal_des.engines.record import Record, Shortfall
from seal_des.engines.result import Fit, Result
from seal_des.engines.tables import deaths_by_region
from seal_des.runs.running import run
from seal_des.scenario.model import Scenario
from seal_des.summaries import interval

Treatment = Literal["held", "refitted"]
"""What is done with the baseline's fitted parameters."""
TREATMENTS: tuple[Treatment, ...] = ("held", "refitted")

Measure = tuple[str, str]
"""A quantity, and the quota or the region that it belongs to, if any."""
TOTAL: Measure = ("total", "")

IN_LAST_YEAR = ("total", "pups", "one_plus")
_IN_A_HISTORY = (*IN_LAST_YEAR, "landed", "struck_and_lost", "ice", "shortfall")
_MANY_RUNS = 8  # From so many, it pays to give each core whole runs.
_ROUNDING = 1e-6  # Seals or days.


@attrs.frozen(eq=False)
class RunSummary:
    """What a study keeps of one run."""

    scenario: Scenario
    fit: Fit
    at_means: Fit
    years: range
    """The modelled years, or those of the plan."""
    series: Mapping[Measure, Floats]
    """Means in each of those years."""
    measures: Mapping[Measure, Floats]
    """By replicate: seals in the last year, deaths in all years, and closings in the mean year."""
    shortfall: Shortfall
    deaths_by_region: pd.DataFrame
    """Summed over those years."""
    n70: float | None = None
    """The level against which a study that looks forward measures risk."""

    @classmethod
    def of(
        cls, result: Result, scenario: Scenario, record: Record, series: Mapping[Measure, Floats]
    ) -> Self:
        """From a record, and the series in it that the study measures."""
        own = {(cause, ""): record["own_deaths", cause] for cause in record.parts("own_deaths")}
        series = {**series, **own}
        deaths = deaths_by_region(record, scenario).drop(columns="year")
        return cls(
            scenario,
            result.fit,
            result.at_means,
            record.years,
            {measure: values.mean(axis=1) for measure, values in series.items()},
            {measure: _over_years(measure[0], values) for measure, values in series.items()},
            record.shortfall,
            deaths.groupby(list(deaths.columns[:-1]), as_index=False).sum(),
        )

    @classmethod
    def of_history(cls, result: Result) -> Self:
        record = result.record
        summary = cls.of(
            result, result.scenario, record, {(n, ""): record[n] for n in _IN_A_HISTORY}
        )
        closings = {
            (name, quota): np.mean([v for _, of, v in record.entries(name) if of == quota], axis=0)
            for quota in record.parts("closing_day")
            for name in ("closing_day", "filled")
        }
        return attrs.evolve(summary, measures={**summary.measures, **closings})

    @property
    def shortfall_share(self) -> float:
        return self.shortfall.share

    @property
    def totals(self) -> Floats:
        """The mean total in each year."""
        return self.series[TOTAL]

    def by_year(self) -> pd.DataFrame:
        """A row for each year, and a column for each mean, such as ``total`` or ``pups_Gulf``."""
        columns = {"_".join(filter(None, measure)): s for measure, s in self.series.items()}
        return pd.DataFrame({"year": self.years, **columns})

    def against(self, baseline: "RunSummary", measure: Measure) -> dict[str, float]:
        """A measure's mean, and its paired difference from the baseline.

        ``q025`` and ``q975`` hold 95% of the replicates' differences. ``se`` is the Monte Carlo
        error of their mean. If the baseline has no such quota, there is no difference to give.
        """
        ours = self.measures[measure]
        theirs = baseline.measures.get(measure, np.full_like(ours, np.nan))
        gaps = np.where(np.abs(ours - theirs) < _ROUNDING, 0.0, ours - theirs)
        lower, upper = interval(gaps)
        return {
            "mean": float(ours.mean()),
            "baseline": float(theirs.mean()),
            "difference": float(gaps.mean()),
            "q025": float(lower),
            "q975": float(upper),
            "se": float(sd(gaps) / np.sqrt(len(gaps))),
        }

    def change_from(self, baseline: "RunSummary") -> float:
        """The difference in the final total, as a share of the baseline's."""
        return float(ratio(self.totals[-1] - baseline.totals[-1], np.asarray(baseline.totals[-1])))

    def same_as(self, other: "RunSummary") -> bool:
        """Whether the two differ by no more than rounding in anything that is measured."""
        return self.measures.keys() == other.measures.keys() and all(
            np.allclose(values, other.measures[measure], rtol=1e-10, atol=_ROUNDING)
            for measure, values in self.measures.items()
        )


def _over_years(quantity: str, values: Floats) -> Floats:
    if quantity in (*IN_LAST_YEAR, "under_n70"):
        return values[-1].copy()
    return np.asarray(values.mean(axis=0) if quantity == "days_hunted" else values.sum(axis=0))


def named(measure: Measure) -> dict[str, str]:
    """A measure as the columns of a table."""
    quantity, of = measure
    is_regional = quantity == "pups"
    return {"quantity": quantity, "quota": of * (not is_regional), "region": of * is_regional}


def run_pairs(
    scenario: Scenario,
    changed: Sequence[tuple[Scenario, Treatment]],
    *,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Iterator[RunSummary]:
    """Yield the answer of a scenario, fitted, and then that of each changed one in turn."""
    first, *parts = in_parts(progress, 1 + len(changed))
    baseline = run(scenario, workers=workers, progress=first)
    yield RunSummary.of_history(baseline)
    many = len(changed) >= _MANY_RUNS
    work = partial(_run_changed, baseline, 1 if many else workers)
    answers = work_through(work, changed, workers=workers if many else 1)
    for answer, part in zip(answers, parts, strict=True):
        if part:
            part(1, 1)
        yield answer


def _run_changed(
    baseline: Result, workers: int | None, task: tuple[Scenario, Treatment]
) -> RunSummary:
    scenario, treatment = task
    hold = baseline if treatment == "held" else None
    return RunSummary.of_history(run(scenario, hold=hold, workers=workers))
