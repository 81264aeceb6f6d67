"""Simulated tagging experiments, whose estimates can be held against the pups really born."""

from functools import cached_property, partial

import attrs
import pandas as pd

from seal_des.assessment.kinds import fitted, with_parameters_of
from seal_des.assessment.tagging.chapman import accumulated, chapman, pooled
from seal_des.assessment.tagging.mark_recapture import COUNTS, ESTIMATE, as_surveys
from seal_des.blocks import Progress, in_parts, split, takes_scheduler, work_through
from seal_des.engines.events import EventSimulation
from seal_des.engines.result import Fit, Result
from seal_des.engines.sources import as_scenario
from seal_des.errors import InputError, suggest
from seal_des.scenario.files.loading import DEFAULT
from seal_des.scenario.model import Scenario
from seal_des.tracking.following import require_smooth_cohorts
from seal_des.tracking.tag_returns import tag_returns

_TAGS_IN_A_BLOCK = 1_000_000


@attrs.frozen(eq=False, repr=False, slots=False)
class TagExperiment:
    """One experiment in each replicate of a history."""

    scenario: Scenario
    returns: pd.DataFrame
    """The counts by replicate, cohort and year of recovery, with the pups really ``born``."""
    at_means: Fit
    fit: Fit

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """Each replicate's estimate of each cohort. One with no recapture is kept."""
        table = self._estimated(pooled(self.returns, self.scenario.tagging.from_year))
        return table[["replicate", *ESTIMATE, "born", *COUNTS]]

    @property
    def performance(self) -> pd.DataFrame:
        """By cohort: the ``bias`` as a share of the truth, its Monte Carlo error, and ``coverage``.

        Coverage is the share of the 95% intervals that hold the truth.
        """
        return _scored(self.estimates, ["cohort"])

    @cached_property
    def by_first_year(self) -> pd.DataFrame:
        """The performance when recaptures are used from each year after tagging on (j)."""
        years = range(1, int((self.returns["year"] - self.returns["cohort"]).max()) + 1)
        counts = pd.concat(pooled(self.returns, first).assign(from_year=first) for first in years)
        return _scored(self._estimated(counts.reset_index(drop=True)), ["cohort", "from_year"])

    @cached_property
    def by_last_year(self) -> pd.DataFrame:
        """The performance as years accumulate, from ``tagging.from_year`` up to each year."""
        counts = accumulated(self.returns, self.scenario.tagging.from_year)
        return _scored(self._estimated(counts), ["cohort", "year"])

    def recoveries(self, replicate: int = 0) -> pd.DataFrame:
        """One experiment's field data, in the form that ``tag_estimates`` reads."""
        return self._of(self.returns, replicate)[["cohort", "year", *COUNTS]]

    def surveys(self, replicate: int = 0) -> pd.DataFrame:
        """One experiment's estimates, in the form that ``data.surveys`` takes."""
        estimates = self._of(self.estimates, replicate)
        for cohort in estimates.loc[estimates["recaptured"] == 0, "cohort"]:
            raise InputError(
                f"Replicate {replicate} recovered no tag of {cohort}, so it has no survey of that "
                "year. Raise tagging.experiment.tags, or leave the cohort out."
            )
        return as_surveys(estimates)

    def __repr__(self) -> str:
        cohorts, replicates = (self.returns[key].nunique() for key in ("cohort", "replicate"))
        return f"<TagExperiment on {cohorts} cohort(s), in {replicates:,} replicate(s)>"

    def _estimated(self, counts: pd.DataFrame) -> pd.DataFrame:
        # A correction can take more tags off in the first season than were really caught.
        counts = counts.assign(tagged=counts[["tagged", "recaptured"]].max(axis=1))
        return chapman(counts, self.scenario.tagging.assumed_seen)

    def _of(self, table: pd.DataFrame, replicate: int) -> pd.DataFrame:
        if replicate not in range(count := self.scenario.replicate_count):
            raise InputError(f"replicate: there is no {replicate!r}. Give 0 to {count - 1}.")
        return table[table["replicate"] == replicate].reset_index(drop=True)


@takes_scheduler
def tag_experiment(
    scenario: Scenario | str = DEFAULT,
    *,
    hold: Result | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> TagExperiment:
    """Tag pups as ``tagging.experiment`` says, and recover the tags through the fleets' hunts.

    ``hold`` takes each replicate's parameters from an earlier result, in place of a fit.
    """
    scenario = as_scenario(scenario).set({"tagging.simulate": True})
    if scenario.engine != "events":
        raise InputError('engine: only the event engine has single seals. Set engine = "events".')
    require_smooth_cohorts(scenario)
    cohorts = _cohorts(scenario)
    _check_plan(scenario, cohorts)
    fitting, tagging = in_parts(progress, 2)
    if hold:
        scenario = with_parameters_of(_for_each_replicate(hold, scenario), scenario)
    kind = fitted(scenario, workers=workers, progress=fitting)
    scenario, at_means = kind.scenario, kind.centre
    fit = kind.draws(workers=workers, progress=fitting)
    size = _TAGS_IN_A_BLOCK // (len(cohorts) * scenario.tagging.experiment.tags)
    blocks = split(scenario.replicate_count, min(max(size, 1), EventSimulation.block_size))
    work = partial(_run_block, scenario, cohorts, fit)
    returns = work_through(work, blocks, workers=workers, progress=tagging)
    return TagExperiment(scenario, pd.concat(returns, ignore_index=True), at_means, fit)


def _run_block(scenario: Scenario, cohorts: list[int], fit: Fit, block: range) -> pd.DataFrame:
    return tag_returns(scenario, cohorts, fit.block(block).parameters, block)


def _for_each_replicate(hold: Result, scenario: Scenario) -> Result:
    """A result with one replicate stands for all."""
    if len(hold.fit.parameters) == 1:
        return attrs.evolve(hold, fit=hold.fit.block([0] * scenario.replicate_count))
    if len(hold.fit.parameters) != scenario.replicate_count:
        raise InputError("replicates: hold a result that has as many of them, or only one.")
    return hold


def _cohorts(scenario: Scenario) -> list[int]:
    """The last modelled year has no recorded catch, so recoveries end with the one before."""
    plan, years = scenario.tagging.experiment, scenario.modelled_years
    if plan.cohorts is None:
        return [max(years[0], years[-2] - plan.years)]
    if not plan.cohorts or len(set(plan.cohorts)) < len(plan.cohorts):
        raise InputError("tagging.experiment.cohorts: name at least one year, and each only once.")
    return sorted(plan.cohorts)


def _check_plan(scenario: Scenario, cohorts: list[int]) -> None:
    plan, first, years = scenario.tagging.experiment, scenario.tagging.from_year, scenario.years
    key, latest = "tagging.experiment", scenario.modelled_years[-2] - first
    for name, known in (("regions", scenario.regions), ("fleets", scenario.fleets)):
        if getattr(plan, name) == () or not known:
            raise InputError(f"{key}.{name}: there are none. The experiment needs at least one.")
        for unknown in sorted(set(getattr(plan, name) or ()) - set(known)):
            raise InputError(f"{key}.{name}: '{unknown}' is not known. {suggest(unknown, known)}")
    if first > plan.years:
        raise InputError(
            f"tagging.from_year: recoveries end {plan.years} years after tagging. Set it to that "
            f"or less, or raise {key}.years."
        )
    if plan.years >= scenario.population.top_age:
        raise InputError(
            f"{key}.years: a cohort cannot be told from older ones once it is of the top age. Set "
            f"it to {scenario.population.top_age - 1} or less."
        )
    for cohort in (year for year in cohorts if not years.first <= year <= latest):
        raise InputError(
            f"{key}.cohorts: the run, with catches for {years.first}-{latest + first}, does not "
            f"cover both {cohort} and its recoveries from {cohort + first}. Choose another cohort, "
            "or lengthen the run."
        )


def _scored(estimates: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    scores = estimates.assign(
        error=estimates["estimate"] / estimates["born"] - 1,
        covered=estimates["born"].between(estimates["lower"], estimates["upper"]),
    )
    return scores.groupby(keys, as_index=False).agg(
        born=("born", "mean"),
        estimate=("estimate", "mean"),
        recaptured=("recaptured", "mean"),
        bias=("error", "mean"),
        bias_se=("error", "sem"),
        coverage=("covered", "mean"),
    )
