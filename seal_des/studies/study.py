"""What every study is: changed scenarios, run on the draws of a baseline and set against it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

import pandas as pd

from seal_des.blocks import Progress
from seal_des.scenario.document import dotted
from seal_des.scenario.model import Scenario
from seal_des.studies.changes import Override, overrides
from seal_des.studies.forward import as_applied, project_pairs
from seal_des.studies.pairing import RunSummary, Treatment, run_pairs


class Pair(NamedTuple):
    """One run of a study, with its baseline."""

    labels: Mapping[str, Any]
    """The columns that say which run it is: the swept values, or the variant's name."""
    changes: Mapping[str, Any]
    treatment: Treatment
    answer: RunSummary
    baseline: RunSummary

    def overrides(self, scenario: Scenario) -> Iterator[Override]:
        """The periods that keep its changes out of some years."""
        keys = dotted(as_applied(scenario, self.changes))
        return overrides(self.answer.scenario, keys, self.answer.years)


class Study(ABC):
    """A sweep takes settings through their values. A timing study sweeps named variants."""

    @abstractmethod
    def runs(self) -> Iterator[Pair]:
        """Every run."""

    @property
    def trajectories(self) -> pd.DataFrame:
        """A row for each run and year, with the mean total and the other means of that year."""
        return self._stacked(RunSummary.by_year)

    @property
    def deaths_by_region(self) -> pd.DataFrame:
        """Each run's mean deaths by region and cause, summed over the years."""
        return self._stacked(lambda answer: answer.deaths_by_region)

    def _stacked(self, table: Callable[[RunSummary], pd.DataFrame]) -> pd.DataFrame:
        frames = [
            pd.DataFrame({**run.labels, "parameters": run.treatment, **dict(table(run.answer))})
            for run in self.runs()
        ]
        return pd.concat(frames, ignore_index=True)


def run_study(
    scenario: Scenario,
    changed: Sequence[Scenario],
    treatments: Sequence[Treatment],
    *,
    workers: int | None = None,
    progress: Progress | None = None,
) -> tuple[RunSummary, list[dict[Treatment, RunSummary]]]:
    """The baseline's answer, and those of each changed scenario, in history or under a plan."""
    if scenario.timing.plan is None:
        tasks = list(product(changed, treatments))
        runs = run_pairs(scenario, tasks, workers=workers, progress=progress)
    else:
        runs = project_pairs(scenario, changed, workers=workers, progress=progress)
    answers = iter(list(runs))
    return next(answers), [{each: next(answers) for each in treatments} for _ in changed]
