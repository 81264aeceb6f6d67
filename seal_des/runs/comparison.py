"""The event engine set beside the matrix model."""

import attrs
import pandas as pd

from seal_des.assessment.kinds import fitted
from seal_des.blocks import Progress, in_parts, takes_scheduler
from seal_des.engines.matrix.simulation import refuse_processes
from seal_des.engines.result import Result
from seal_des.engines.sources import as_scenario
from seal_des.runs.running import run
from seal_des.scenario.files.loading import DEFAULT
from seal_des.scenario.model import Scenario


@attrs.frozen(eq=False)
class Comparison:
    """One scenario, fitted by each engine to the same draws."""

    events: Result
    matrix: Result

    @property
    def table(self) -> pd.DataFrame:
        """The mean of each quantity in each year, from both engines."""
        table = self.events.trajectory[["year", "quantity"]]
        return table.assign(
            events=self.events.trajectory["mean"], matrix=self.matrix.trajectory["mean"]
        )


@takes_scheduler
def compare(
    scenario: Scenario | str = DEFAULT,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Fit the event engine, on the scenario's calendar, and the matrix model."""
    fitting, first, second = in_parts(progress, 3)
    refuse_processes(scenario := as_scenario(scenario))
    scenario = fitted(scenario.set(engine="events"), workers=workers, progress=fitting).scenario
    matrix = run(scenario.set(engine="matrix"), workers=workers, progress=first)
    return Comparison(run(scenario.set(engine="events"), workers=workers, progress=second), matrix)
