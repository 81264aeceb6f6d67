"""Verdicts on the fits that lack the later data: on their totals, and on their forecasts."""

from typing import Self

import attrs
import numpy as np
import pandas as pd
from scipy.stats import chi2

from seal_des.assessment.integrated.checks.verdict import LEVEL, Verdict
from seal_des.scenario.model import Scenario

RHO_LIMITS = (-0.15, 0.20)
"""The usual rule of thumb for Mohn's rho in a long-lived species."""
FEWEST = 3


def mohns_rho(retrospective: pd.DataFrame) -> float:
    return float(retrospective["difference"].mean())


def retrospective_verdict(retrospective: pd.DataFrame) -> Verdict:
    if len(retrospective) < FEWEST or not retrospective["converged"].all():
        return Verdict.UNKNOWN
    rho = mohns_rho(retrospective)
    return Verdict.PASSED if RHO_LIMITS[0] <= rho <= RHO_LIMITS[1] else Verdict.FAILED


def survey_in(scenario: Scenario, year: int) -> tuple[float, float]:
    """Its estimate and SE. Several in one year count as their mean, weighted by precision."""
    surveys = scenario.data.surveys
    assert surveys
    weights = (surveys.years == year) / surveys.se**2
    return float(np.average(surveys.estimate, weights=weights)), float(weights.sum() ** -0.5)


@attrs.frozen(eq=False)
class Skill:
    """The forecasts against a naive one: that the next survey will be the same as the last."""

    table: pd.DataFrame
    """Errors are forecast less survey. ``se`` is the naive error's, if the pups did not change."""

    @classmethod
    def of(cls, scenario: Scenario, forecasts: pd.DataFrame) -> Self:
        assert scenario.data.surveys
        years = scenario.data.surveys.years
        last = [survey_in(scenario, years[years <= until].max()) for until in forecasts["until"]]
        naive, se = np.transpose(last)
        return cls(
            forecasts[["until", "year", "estimate", "forecast"]].assign(
                naive=naive,
                error=forecasts["forecast"] - forecasts["estimate"],
                naive_error=naive - forecasts["estimate"],
                se=np.hypot(se, forecasts["se"]),
            )
        )

    @property
    def mase(self) -> float:
        """The mean absolute error over the naive one's. Under 1, the model did better."""
        error, naive = self.table[["error", "naive_error"]].abs().mean()
        return error / naive if naive else np.inf

    @property
    def closer(self) -> int:
        """The surveys that the model forecast better."""
        return int((self.table["error"].abs() < self.table["naive_error"].abs()).sum())

    @property
    def verdict(self) -> Verdict:
        """If both forecasts are within the surveys' own error, chance decides between them."""
        errors = self.table[["error", "naive_error"]].div(self.table["se"], axis=0)
        if len(errors) < FEWEST or chi2.sf((errors**2).sum().max(), len(errors)) > LEVEL:
            return Verdict.UNKNOWN
        return Verdict.PASSED if self.mase < 1 else Verdict.FAILED
