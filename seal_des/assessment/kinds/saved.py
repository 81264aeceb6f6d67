"""Parameters that are read from the draws of an earlier fit."""

from functools import cached_property
from typing import ClassVar

import attrs
import numpy as np

from seal_des.assessment.kinds.kind import FitKind
from seal_des.blocks import Progress
from seal_des.conditions.parameters import Parameters
from seal_des.engines.result import Fit
from seal_des.errors import InputError
from seal_des.inputs.draws import SavedFit
from seal_des.language import N_
from seal_des.scenario.model import Scenario


class SavedDraws(FitKind):
    """They are used whatever else has changed. Their sums of squares are not known."""

    can_refit: ClassVar[bool] = False
    without_refit = N_("Saved parameters cannot be refitted, so every answer here is held.")

    @classmethod
    def applies(cls, scenario: Scenario) -> bool:
        return scenario.fit.method == "held" and not scenario.integrated

    @cached_property
    def saved(self) -> SavedFit:
        saved, years = self.scenario.saved_fit, self.scenario.modelled_years
        assert saved
        if years[0] != saved.first_year or years[-1] > saved.last_year:
            raise InputError(
                f"years: the parameters that are held were fitted to {saved.first_year}-"
                f"{saved.last_year}. Begin in that first year and end by the last, or fit afresh."
            )
        return saved

    @cached_property
    def centre(self) -> Fit:
        mode = Parameters(self.saved.mode, self.saved.first_year)
        return self._with_given(Fit(mode, np.full(1, np.nan), np.array([self.saved.found])))

    def draws(self, *, workers: int | None = None, progress: Progress | None = None) -> Fit:
        if self.scenario.deterministic:
            return self.centre
        saved, count = self.saved, self.scenario.replicates
        if count > (most := len(saved.converged)):
            raise InputError(
                f"replicates: there are {most:,} draws to hold, and not {count:,}. Ask "
                "for no more than that, or fit afresh."
            )
        every = Fit(
            Parameters(saved.draws, saved.first_year), np.full(most, np.nan), saved.converged
        )
        return self._with_given(every.block(range(count)))

    @property
    def fitted_to_surveys(self) -> int:
        return self.scenario.held.count(None)

    def _with_given(self, fit: Fit) -> Fit:
        given = {name: np.full(len(fit.converged), v) for name, v in self.scenario.given.items()}
        return attrs.evolve(fit, parameters=fit.parameters.replaced(**given))
