"""All the checks of one fit."""

from typing import Self

import attrs
import pandas as pd

from seal_des.assessment.integrated.checks.ages import AgeResiduals
from seal_des.assessment.integrated.checks.hindcasts import Skill, retrospective_verdict
from seal_des.assessment.integrated.checks.profile import TotalProfile
from seal_des.assessment.integrated.checks.runs import Runs
from seal_des.assessment.integrated.checks.starts import Starts
from seal_des.assessment.integrated.checks.verdict import Verdict
from seal_des.assessment.integrated.fitting import modes_of
from seal_des.blocks import Progress, in_parts
from seal_des.scenario.model import Scenario


@attrs.frozen(eq=False, repr=False)
class Checks:
    """Those of the residuals, the starts and the profile are made at the most probable values."""

    starts: Starts
    runs: Runs
    ages: AgeResiduals
    retrospective: Verdict
    skill: Skill
    profile: TotalProfile

    @classmethod
    def of(
        cls,
        scenario: Scenario,
        retrospective: pd.DataFrame,
        forecasts: pd.DataFrame,
        workers: int | None = None,
        progress: Progress | None = None,
    ) -> Self:
        first, second, third = in_parts(progress, 3)
        # Found again, since a saved fit keeps its parameters and not its slopes.
        mode = modes_of(scenario, first)[-1]
        if mode.model.scenario.engine == "matrix":
            workers = 1  # Not worth starting processes.
        return cls(
            Starts.of(mode, workers, second),
            Runs.of(mode),
            AgeResiduals.of(mode),
            retrospective_verdict(retrospective),
            Skill.of(scenario, forecasts),
            TotalProfile.of(mode, workers, third),
        )

    @property
    def verdicts(self) -> dict[str, Verdict]:
        return {
            "starts": self.starts.verdict,
            "runs": self.runs.verdict,
            "ages": self.ages.verdict,
            "retrospective": self.retrospective,
            "forecasts": self.skill.verdict,
            "profile": self.profile.verdict,
        }
