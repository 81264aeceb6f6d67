"""The closed loop: hunt the truth, survey it, assess it, and let a rule set the next quota."""

from collections.abc import Mapping, Sequence
from typing import Self

import attrs
import numpy as np

from seal_des.arrays import Bools, Floats, ratio, spread
from seal_des.assessment.fitting import Fitter
from seal_des.assessment.kinds import fitted
from seal_des.conditions.year import Catch, Conditions
from seal_des.engines.loop import forward
from seal_des.engines.simulation import Census, Simulation
from seal_des.management.estimate import Estimate
from seal_des.management.future import Future
from seal_des.management.rules import yearly_quota
from seal_des.management.trials.cases import CaseSetup
from seal_des.management.trials.evidence import Assessment, Assessor, Evidence, SurveysAlone
from seal_des.management.trials.integrated_assessor import IntegratedAssessor
from seal_des.management.trials.landings import landings_before
from seal_des.management.trials.performance import KEPT, Performance
from seal_des.management.trials.procedures import Procedure
from seal_des.management.trials.sampling import Sampling
from seal_des.management.trials.survey_assessor import SurveyAssessor
from seal_des.management.trials.truth import Truth, year_seen
from seal_des.population.ledger import Ledger
from seal_des.scenario.model import Scenario

_MOST_DRAWS = 1000


@attrs.frozen(eq=False)
class Trial:
    """A case and its rules, with the central fits from which each replicate sets out.

    An integrated truth has no such fits, and holds its draws in its scenario.
    """

    setup: CaseSetup
    procedures: Sequence[Procedure]
    true_fitter: Fitter | None = None
    assessed_fitter: Fitter | None = None

    @classmethod
    def of(cls, setup: CaseSetup, procedures: Sequence[Procedure]) -> Self:
        if setup.truth.integrated:
            return cls(attrs.evolve(setup, truth=with_true_draws(setup.truth, 1)), procedures)
        return cls(setup, procedures, Fitter.of(setup.truth), Fitter.of(setup.assessed))

    def run(self, block: range) -> tuple[Truth, list[Performance]]:
        """A block of replicates under each rule. History is lived once, and draws are shared."""
        setup, streams = self.setup, self.setup.truth.streams(block)
        managers = dict.fromkeys(each.manager for each in self.procedures)
        sizes, with_ages = setup.settings.samples, "integrated_fit" in managers
        sampling = Sampling.of(setup.truth, sizes, with_ages=with_ages)
        truth = Truth.of(setup, self.true_fitter, streams, sampling)
        opening = {name: self._assessor(name).assess(truth.evidence) for name in managers}
        reports = Future(setup.assessed, streams)
        return truth, [
            _Manager(setup, truth, reports, each, *opening[each.manager]).performance()
            for each in self.procedures
        ]

    def _assessor(self, manager: str) -> Assessor:
        assessed, fitter = self.setup.assessed, self.assessed_fitter
        if manager == "integrated_fit":
            return IntegratedAssessor(assessed, self.setup.settings.integrated.draws)
        if manager == "survey_fit":
            return SurveyAssessor.of(assessed, fitter.at_means.parameters if fitter else None)
        return SurveysAlone()


def with_true_draws(scenario: Scenario, workers: int | None) -> Scenario:
    """The scenario with at most 1,000 draws of its integrated fit. More replicates reuse them."""
    fewer = attrs.evolve(scenario, replicates=min(scenario.replicates, _MOST_DRAWS))
    return attrs.evolve(scenario, fit=fitted(fewer, workers=workers).scenario.fit)


@attrs.define(eq=False)
class _Manager:
    """The policy of one rule in a trial. It sees the true seals only through ``evidence``."""

    setup: CaseSetup
    truth: Truth
    reports: Future
    """Each year as the assessment takes it to be, which turns landings into seals killed."""
    procedure: Procedure
    assessor: Assessor
    assessment: Assessment
    evidence: Evidence = attrs.Factory(lambda self: self.truth.evidence, takes_self=True)
    counted: dict[int, Floats] = attrs.Factory(dict)
    """By year, the surveys whose results are not yet out."""
    advised: Floats = attrs.field(init=False)
    quota: Floats = attrs.field(init=False)
    estimated: list[Floats] = attrs.Factory(list)
    converged: list[Bools] = attrs.Factory(list)

    def performance(self) -> Performance:
        """Take a copy of the truth through the trial's years."""
        setup, seals = self.setup, self.truth.simulation.copy()
        self.quota = spread(landings_before(setup.truth, seals.year) or 0.0, len(seals.parameters))
        record = forward(seals, self._conditions, len(setup.years), KEPT, self._observe)
        return Performance(setup, self.truth.past, record, self.estimated, self.converged)

    def _conditions(self, seals: Simulation) -> Conditions:
        setup, year = self.setup, seals.year
        if year in setup.assessment_years:
            self._assess(year)
        last_survey = int(self.evidence.surveys.years.max(initial=setup.truth.years.first))
        quota = yearly_quota(self.procedure.settings, self.advised, self.quota, year - last_survey)
        return self.truth.future.in_year(year).under(quota)

    def _assess(self, year: int) -> None:
        settings, due = self.setup.settings, self.setup.assessment_years
        for surveyed in [each for each in self.counted if each + settings.lag <= year]:
            pups = self.counted.pop(surveyed)
            self.evidence = self.evidence.after_survey(surveyed, pups, settings.survey_cv)
        if year != due[0]:
            self.assessor, self.assessment = self.assessor.assess(self.evidence)
        self.advised = self.procedure.advise(self.assessment)
        ahead = min((later for later in due if later > year), default=year) - year
        estimate, totals = self.assessment.estimate, self.assessment.totals
        if isinstance(estimate, Estimate) and totals is not None:
            totals = np.vstack([totals, estimate.projected(self.advised, ahead)[1:]])
        else:
            years = year + ahead + 1 - self.setup.truth.years.first
            totals = np.full((years, len(self.advised)), np.nan)
        self.estimated.append(totals)
        self.converged.append(self.assessment.converged)

    def _observe(self, census: Census, conditions: Conditions) -> None:
        assert census.detail and conditions.quota is not None and conditions.sought is not None
        self.quota = spread(conditions.quota, len(self.quota))
        if census.year in self.truth.survey_errors:
            self.counted[census.year] = census.pups * self.truth.survey_errors[census.year]
        reported = self.reports.in_year(census.year).catches(conditions.sought)
        catches = _as_landed(reported, conditions.catches, census.detail.ledger)
        seen = year_seen(self.setup, self.evidence.sampling, census, conditions, catches)
        self.evidence = self.evidence.after_year(seen)


def _as_landed(
    reported: Mapping[str, Catch], sought: Mapping[str, Catch], ledger: Ledger
) -> dict[str, Catch]:
    """Seals that were not there to be taken are not reported either."""
    catches = dict(reported)
    for name, missed in ledger.shortfall.items():
        if name in reported and reported[name].kind == "number":
            taken = np.clip(1 - ratio(missed, sought[name].amount), 0.0, 1.0)
            catches[name] = attrs.evolve(reported[name], amount=reported[name].amount * taken)
    return catches
