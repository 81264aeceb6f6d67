"""The fit made again without its last surveys, and how it would have forecast them."""

from typing import Self

import attrs
import numpy as np
import pandas as pd

from seal_des.assessment.fitting import Fitter, fit_block
from seal_des.assessment.objective import SumOfSquares
from seal_des.engines import ENGINES
from seal_des.engines.loop import replay

MOST_DROPPED = 5
_WEIGHTLESS = 1e12
"""A dropped survey's error is this many times its own. So all the fits run as one block."""


@attrs.frozen(eq=False)
class Retrospective:
    """In each table, ``dropped`` counts the surveys left out. The full fit has 0."""

    fits: pd.DataFrame
    """Each fit's parameters, and its total in its last survey's year against the full fit's."""
    trajectories: pd.DataFrame
    forecasts: pd.DataFrame
    """Each dropped survey against each fit that did not see it."""

    @classmethod
    def of(cls, fitter: Fitter) -> Self:
        """Drop surveys while more remain than there are parameters to fit."""
        scenario, surveys = fitter.scenario, fitter.scenario.surveys
        assert surveys
        count = len(surveys.years)
        dropped = np.arange(np.clip(count - scenario.held.count(None) - 1, 0, MOST_DROPPED) + 1)
        unseen = np.arange(count)[:, None] >= count - dropped
        objective = SumOfSquares.of(scenario, scenario.streams(range(len(dropped))))
        se = objective.se * np.where(unseen, _WEIGHTLESS, 1)
        fit = fit_block(attrs.evolve(objective, se=se), fitter.at_means.parameters)
        simulation = ENGINES[scenario.engine](scenario, fit.parameters)
        record = replay(simulation, objective.history, ["pups", "total"])
        pups, total = record["pups"], record["total"]

        rows = surveys.years - scenario.years.first
        ends = rows[count - 1 - dropped]
        fits = fit.frame().rename(columns={"replicate": "dropped"})
        fits = fits.assign(
            last_survey=surveys.years[count - 1 - dropped],
            total=total[ends, dropped],
            difference=total[ends, dropped] / np.maximum(total[ends, 0], 1.0) - 1,
            final_total=total[-1],
        )
        index = pd.MultiIndex.from_product(
            [dropped.tolist(), list(scenario.modelled_years)], names=["dropped", "year"]
        )
        trajectories = pd.DataFrame({"pups": pups.T.ravel(), "total": total.T.ravel()}, index)

        peel, survey = np.nonzero(unseen.T)
        forecast, estimate = pups[rows[survey], peel], surveys.estimate[survey]
        forecasts = {
            "dropped": peel,
            "last_survey": surveys.years[count - 1 - peel],
            "year": surveys.years[survey],
            "estimate": estimate,
            "se": surveys.se[survey],
            "forecast": forecast,
            "relative_error": forecast / estimate - 1,
            "standard_errors": (forecast - estimate) / surveys.se[survey],
        }
        return cls(fits, trajectories.reset_index(), pd.DataFrame(forecasts))

    @property
    def mohns_rho(self) -> float:
        """The mean relative difference of the shortened fits. Above 0, they were too hopeful."""
        return float(self.fits["difference"].iloc[1:].mean())

    @property
    def next_surveys(self) -> pd.DataFrame:
        """Each dropped survey as forecast from all those before it, in order of year."""
        return self.forecasts.groupby("dropped").head(1).sort_values("year")
