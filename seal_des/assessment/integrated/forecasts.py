"""The integrated fit made again without its later samples, and its forecasts of the surveys."""

from itertools import pairwise
from typing import Self

import attrs
import numpy as np
import pandas as pd
from scipy.special import logsumexp

from seal_des.arrays import Floats
from seal_des.assessment.integrated.checks.hindcasts import mohns_rho, survey_in
from seal_des.assessment.integrated.checks.whole import Checks
from seal_des.assessment.kinds import fitted
from seal_des.blocks import Progress, in_parts, split
from seal_des.conditions.record import history
from seal_des.engines import ENGINES
from seal_des.engines.loop import replay
from seal_des.engines.result import Fit
from seal_des.engines.tables import by_year
from seal_des.errors import InputError
from seal_des.scenario.model import Scenario
from seal_des.summaries import interval

_USUAL_FORECASTS = 4
_MILLION = 1e6


@attrs.frozen(eq=False, repr=False)
class IntegratedDiagnosis:
    """In each table, ``until`` is the last year whose surveys and samples were fitted."""

    scenario: Scenario
    at_means: Fit
    fit: Fit
    retrospective: pd.DataFrame
    """Each fit's total in its year ``until``, against the full fit's in that year."""
    trajectories: pd.DataFrame
    forecasts: pd.DataFrame
    """Each survey against a fit that did not see it. Later catches and covariates are known."""
    checks: Checks
    """``verdicts``, and tables in ``starts``, ``runs``, ``ages``, ``skill`` and ``profile``."""

    @classmethod
    def of(
        cls, scenario: Scenario, workers: int | None = None, progress: Progress | None = None
    ) -> Self:
        plan, years = _plan(scenario), scenario.modelled_years
        whole, *parts, checking = in_parts(progress, 2 + len(plan))
        kind = fitted(scenario, workers=workers, progress=whole)
        scenario, at_means, fit = kind.scenario, kind.centre, kind.draws()
        pups, full = _pups_and_totals(scenario, fit)
        trajectories = {scenario.fit.until or years[-1]: {"pups": pups, "total": full}}
        fits, forecasts = [], []
        for (until, survey), part in zip(plan, parts, strict=True):
            shortened = scenario.set({"fit.until": until})
            kind = fitted(shortened, workers=workers, progress=part)
            mode, drawn = kind.centre, kind.draws()
            pups, total = _pups_and_totals(shortened, drawn)
            trajectories[until] = {"pups": pups, "total": total}
            then, now = (totals[years.index(until)].mean() for totals in (total, full))
            fits.append((until, then, then / now - 1, total[-1].mean(), bool(mode.converged[0])))
            forecasts.append({"until": until} | _scored(scenario, survey, pups))
        columns = ["until", "total", "difference", "final_total", "converged"]
        tables = {until: by_year(years, series) for until, series in trajectories.items()}
        retrospective, scored = pd.DataFrame(fits, columns=columns), pd.DataFrame(forecasts)
        return cls(
            scenario,
            at_means,
            fit,
            retrospective,
            pd.concat(tables, names=["until"]).reset_index("until").reset_index(drop=True),
            scored,
            Checks.of(scenario, retrospective, scored, workers, checking),
        )

    @property
    def mohns_rho(self) -> float:
        """The mean relative difference of the shortened fits. Above 0, they were too hopeful."""
        return mohns_rho(self.retrospective)

    def __repr__(self) -> str:
        return f"<Diagnosis of {self.scenario.name}: {len(self.forecasts)} forecasts>"


def log_score(pups: Floats, estimate: float, se: float) -> float:
    """The log of the forecast's density at the survey, its error included, in millions of pups."""
    each = -(((estimate - pups) / se) ** 2) / 2 - np.log(np.sqrt(2 * np.pi) * se / _MILLION)
    return float(logsumexp(each) - np.log(len(pups)))


def _plan(scenario: Scenario) -> list[tuple[int, int]]:
    assert scenario.surveys and scenario.data.surveys
    years, given = np.unique(scenario.surveys.years).tolist(), scenario.fit.forecasts
    plan = list(given or list(pairwise(years))[-_USUAL_FORECASTS:])
    for until, survey in plan:
        if not years[0] <= until < survey or survey not in scenario.data.surveys.years:
            raise InputError(
                f"fit.forecasts: [{until}, {survey}] will not do. Give a year from {years[0]} on, "
                "and then the year of a later survey."
            )
    if not plan:
        raise InputError("data.surveys: with one survey there is none to forecast. Add another.")
    return plan


def _pups_and_totals(scenario: Scenario, fit: Fit) -> tuple[Floats, Floats]:
    engine, blocks = ENGINES[scenario.engine], []
    for block in split(len(fit.parameters), engine.block_size):
        simulation = engine(scenario, fit.block(block).parameters)
        record = replay(simulation, history(scenario, scenario.streams(block)), ("pups", "total"))
        blocks.append([record["pups"], record["total"]])
    pups, totals = np.concatenate(blocks, axis=-1)
    return pups, totals


def _scored(scenario: Scenario, year: int, pups: Floats) -> dict[str, float]:
    forecast = pups[scenario.modelled_years.index(year)]
    estimate, se = survey_in(scenario, year)
    lower, upper = map(float, interval(forecast))
    return {
        **{"year": year, "estimate": estimate, "se": se},
        **{"forecast": forecast.mean(), "q025": lower, "q975": upper},
        "score": log_score(forecast, estimate, se),
    }
