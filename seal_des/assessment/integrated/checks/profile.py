"""Which kinds of data want a higher total in the last year, and which a lower?

The total is held at values on each side of the best, and everything else is fitted again. The
SDs of year effects and the ages' precision stay as fitted, so that the misfits can be compared.
"""

from functools import cached_property, partial
from typing import Self

import attrs
import numpy as np
import pandas as pd
from scipy.stats import chi2
from threadpoolctl import threadpool_limits

from seal_des.arrays import Bools, Floats
from seal_des.assessment.integrated.checks.verdict import LEVEL, Verdict
from seal_des.assessment.integrated.mode import Approximation, find_mode
from seal_des.assessment.integrated.model import Model
from seal_des.assessment.integrated.totals import Totals, last_total
from seal_des.blocks import Progress, work_through
from seal_des.language import N_

PRIORS, YEAR_EFFECTS, ALL = N_("priors"), N_("year effects"), "all"
CLEAR = float(chi2.isf(LEVEL, 1) / 2)
"""A fall in misfit of 1.92 is more than chance gives."""
_STEPS = np.array([1.0, 2.0, 3.0])  # In SDs of the log of the total.
_HOLD = 0.1  # In those SDs: the error with which the total is held.
_TELLS = 0.5
"""Data whose misfit changes less than this over the whole profile say nothing of the total."""


@attrs.frozen(eq=False)
class TotalProfile:
    table: pd.DataFrame
    """``misfit`` is minus the log density, less that at the best total, which is ``step`` 0."""

    @classmethod
    def of(
        cls, mode: Approximation, workers: int | None = None, progress: Progress | None = None
    ) -> Self:
        with threadpool_limits(1):
            best = find_mode(_Held.at(mode, last_total(mode.model)), mode.point)
            slopes = best.slopes[-1]
            sd = float(np.sqrt(slopes @ best.covariance({})[1] @ slopes))
        side = partial(_side, mode, best.point, best.predicted[-1], sd)
        sides = work_through(side, [-1, 1] if sd else [], workers=workers, progress=progress)
        centre = _misfits(best, 0)
        table = pd.concat([centre, *sides]).sort_values("step", kind="stable")
        table["misfit"] -= centre["misfit"].loc[table.index].to_numpy()
        return cls(table.reset_index(drop=True))

    @property
    def usable(self) -> pd.DataFrame:
        return self.table[self.table["converged"] | (self.table["step"] == 0)]

    @cached_property
    def preferences(self) -> pd.DataFrame:
        """Each part's best ``total`` among those tried, its ``gain`` there, and its ``range``."""
        misfits = self.usable.groupby("data", sort=False)["misfit"]
        best = self.usable.loc[misfits.idxmin()].set_index("data")
        best = best.assign(gain=best["misfit"].abs(), range=misfits.max() - misfits.min())
        return best[["step", "total", "gain", "range"]].drop(ALL).reset_index()

    @property
    def dissenters(self) -> pd.DataFrame:
        """The kinds of data that clearly prefer another total, the strongest first."""
        return self._data[self._data["gain"] > CLEAR].sort_values("gain", ascending=False)

    @property
    def telling(self) -> list[str]:
        """The kinds of data that say something of the total."""
        return self._data.loc[self._data["range"] > _TELLS, "data"].tolist()

    @property
    def verdict(self) -> Verdict:
        steps = self.table.loc[self.table["converged"], "step"]
        enough = len(self.telling) > 1 and steps.min() <= -2 and steps.max() >= 2
        return Verdict.of(failed=len(self.dissenters), enough=enough)

    @property
    def _data(self) -> pd.DataFrame:
        return self.preferences[~self.preferences["data"].isin([PRIORS, YEAR_EFFECTS])]


class _Held(Model):
    """A fitted model with its SDs and precisions fixed, and the last total as its last datum."""

    @classmethod
    def at(cls, mode: Approximation, total: Totals) -> Self:
        model, free = mode.model, mode.model.unknowns
        yearly = {name: attrs.evolve(each, sd_spread=0.0) for name, each in free.yearly.items()}
        unknowns = attrs.evolve(free, yearly=yearly, sd=free.with_sds(mode.sds))
        return cls(model.scenario, unknowns, [*model.likelihoods, total])

    @cached_property
    def fitted(self) -> Bools:
        return np.append(super().fitted[:-1], True)

    def tuned(self, predicted: Floats) -> Self:
        return self


def _side(mode: Approximation, point: Floats, centre: float, sd: float, sign: int) -> pd.DataFrame:
    """Each fit begins at the one before."""
    tables = []
    for step in sign * _STEPS:
        held = _Held.at(mode, last_total(mode.model, centre + step * sd, _HOLD * sd))
        with threadpool_limits(1):
            there = find_mode(held, point)
        point = there.point
        tables.append(_misfits(there, int(step)))
    return pd.concat(tables)


def _misfits(there: Approximation, step: int) -> pd.DataFrame:
    model, unknowns, misfits = there.model, there.model.unknowns, dict[str, float]()
    for data, rows in list(model.parts())[:-1]:
        if (used := model.fitted[rows]).any():
            misfit = -data.log_density(there.predicted[rows, None])[used].sum()
            misfits[data.name] = misfits.get(data.name, 0.0) + misfit
    squares = ((there.point - unknowns.centre) / unknowns.sd) ** 2 / 2
    effects = [row for name in unknowns.yearly for row in unknowns.places.get(name, ())]
    if effects:
        misfits[YEAR_EFFECTS] = squares[effects].sum()
    misfits[PRIORS] = np.delete(squares, effects).sum()
    misfits[ALL] = sum(misfits.values())
    where = {"step": step, "total": np.exp(there.predicted[-1]), "converged": there.found}
    return pd.DataFrame({**where, "data": list(misfits), "misfit": list(misfits.values())})
