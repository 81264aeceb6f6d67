"""A case as two scenarios: the world as it is, and as the assessment takes it to be."""

from collections.abc import Mapping
from typing import Any, Self

import attrs
import numpy as np

from seal_des.arrays import Floats, ratio
from seal_des.conditions.catches import source_parts
from seal_des.conditions.feedbacks import fits_density
from seal_des.errors import InputError, suggest
from seal_des.inputs.tables.surveys import Surveys
from seal_des.management.trials.landings import latest_landings
from seal_des.scenario.document import nested
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.mse import Case, MseSettings

_SHARED_BY_CASES = (
    *("seed", "replicates", "deterministic", "mse.block_size", "mse.integrated"),
    *("mse.cases", "mse.rules", "mse.use_cases", "mse.use_rules"),
)
_SHARED_BY_SIDES = ("seed", "replicates", "deterministic", "years", "mse", "data.surveys")


@attrs.frozen(eq=False)
class CaseSetup:
    """The two sides of a case. Neither scenario holds the trial's settings, or the other's."""

    name: str
    case: Case
    settings: MseSettings
    truth: Scenario
    assessed: Scenario
    _harsher: dict[Scenario, Scenario] = attrs.field(factory=dict, init=False)

    @classmethod
    def of(cls, scenario: Scenario, name: str, case: Case) -> Self:
        key = f"mse.cases.{name}"
        _refuse(f"{key}.set", case.set, _SHARED_BY_CASES, "between cases")
        shared = _changed(scenario, f"{key}.set", case.set) if case.set else scenario
        settings = shared.mse
        shared = attrs.evolve(shared, mse=MseSettings())
        if case.landings is None:
            case = attrs.evolve(case, landings=latest_landings(shared))

        def view(start: Scenario, side: str, fixed: tuple[str, ...]) -> Scenario:
            for where, owner in ((f"mse.{side}.set", settings), (f"{key}.{side}.set", case)):
                if changes := getattr(owner, side).set:
                    _refuse(where, changes, fixed, "between the truth and the assessment")
                    start = _changed(start, where, changes)
            if start.modelled_years != shared.modelled_years:
                raise InputError(f"{key}.{side}: its removals end in another year. Set years.last.")
            return with_removals_restated(start, shared)

        truth = _with_true_data(view(shared, "truth", _SHARED_BY_SIDES), case, settings)
        assessed = view(_as_assessed(shared), "assessment", (*_SHARED_BY_SIDES, "engine"))
        if truth.integrated != assessed.integrated:
            raise InputError(
                f"{key}: fit.method cannot differ between the truth and the assessment. Choose the "
                "assessment with a rule's manager."
            )
        setup = cls(name, case, settings, truth, assessed)
        setup._check()
        return setup

    @property
    def years(self) -> range:
        """The years of the trial. It ends once the last one's pups are born."""
        first = self.truth.modelled_years[-1]
        return range(first, first + self.settings.years + 1)

    @property
    def survey_years(self) -> list[int]:
        last = self.settings.last_survey
        return [year for year in self._surveys_due if last is None or year <= last]

    @property
    def assessment_years(self) -> list[int]:
        """The first year, the last, and each in which a survey's result is due."""
        due = {year + self.settings.lag for year in self._surveys_due}
        return sorted({self.years[0], self.years[-1], *due.intersection(self.years)})

    @property
    def has_capacity(self) -> bool:
        """Whether the truth has a carrying capacity to be judged by."""
        return fits_density(self.truth)

    def harsher(self, settings: Scenario) -> Scenario:
        """A year's true settings, with the case's changes in mortality."""
        if settings not in self._harsher:
            mortality = attrs.evolve(
                settings.mortality,
                factor=settings.mortality.factor * self.case.mortality_factor,
                pup_factor=settings.mortality.pup_factor * self.case.pup_mortality_factor,
            )
            self._harsher[settings] = attrs.evolve(settings, mortality=mortality)
        return self._harsher[settings]

    def _check(self) -> None:
        truth = self.truth
        yearly = truth.fit_as_made.yearly.values() if truth.integrated else ()
        covariates = {name for each in yearly for name in each.covariates}
        for name in sorted(self.case.covariate_shifts.keys() - covariates):
            raise InputError(
                f"mse.cases.{self.name}.covariate_shifts: '{name}' is not a covariate of the "
                f"truth's fit. {suggest(name, covariates) if covariates else 'Take it out.'}"
            )
        if truth.integrated and self.settings.pup_multiplier:
            raise InputError(
                'mse.pup_multiplier: an integrated truth has its own. Set it to "none".'
            )
        if truth.integrated and not (truth.surveys and len(truth.surveys.years)):
            raise InputError(
                "data.surveys: a trial simulates surveys in the years of the real ones, and there "
                "are none. Name a file."
            )
        if set(self.years[:-1]) <= dict(self.truth.future.known_landings).keys():
            raise InputError("mse.years: every year's landings are already known. Set more years.")
        if (limits := self.settings.pup_multiplier) and limits[0] > limits[1]:
            raise InputError("mse.pup_multiplier: the range is empty. Give the least first.")

    @property
    def _surveys_due(self) -> list[int]:
        surveys, interval = self.truth.surveys, self.settings.survey_interval
        first = int(surveys.years[-1]) + interval if surveys and len(surveys.years) else None
        due = range(first or self.years[0], self.years[-1], interval)
        return [year for year in due if year in self.years]


def with_removals_restated(view: Scenario, recorded: Scenario) -> Scenario:
    """The view with the seals killed that its own losses and reporting imply.

    A record of seals killed is landings raised by the rates of the scenario that it belongs to.
    A view with other rates keeps the landings. A record of landings needs no such change.
    """
    removals, table = recorded.data.removals, recorded.data.source_shares
    if removals is None or removals.killed is None or view.data.removals is not removals:
        return view
    years = removals.years.tolist()
    shares = [table.in_year(year) if table else {None: np.ones(2)} for year in years]
    raised = np.array(
        [
            [share * _raising(view, recorded, source, year) for source, share in sources.items()]
            for year, sources in zip(years, shares, strict=True)
        ]
    )  # (year, source, age group)
    factor = raised.sum(axis=1)
    if np.allclose(factor, 1.0, rtol=1e-12, atol=0.0):
        return view
    groups = np.minimum(np.arange(removals.killed.shape[1]), 1)
    data = attrs.evolve(
        view.data, removals=attrs.evolve(removals, killed=removals.killed * factor[:, groups])
    )
    if table and view.data.source_shares is table:
        each_year, each_group = np.repeat(removals.years, 2), np.tile([0, 1], len(years))
        by_row = ratio(raised, factor[:, None]).swapaxes(1, 2).reshape(len(each_year), -1)
        yearly = attrs.evolve(
            table, first=each_year, last=each_year, group=each_group, shares=by_row
        )
        data = attrs.evolve(data, source_shares=yearly)
    return attrs.evolve(view, data=data)


def _raising(view: Scenario, recorded: Scenario, source: str | None, year: int) -> Floats:
    """A source's kill in the view, over its kill in the record, for pups and for 1+."""
    theirs, ours = recorded.in_year(year), view.in_year(year).fleets
    factor = np.zeros(2)
    for name, part in source_parts(theirs, source, year).items():
        fleet = theirs.fleets[name]
        factor += part * fleet.reported / ours.get(name, fleet).reported
    return factor


def _as_assessed(scenario: Scenario) -> Scenario:
    """On the matrix engine, and with no density dependence."""
    off = attrs.evolve(scenario.feedbacks, whelping_age="off", pregnancy="off", pup_mortality="off")
    periods = {
        name: attrs.evolve(period, set=nested(period.set) | {"feedbacks": {}})
        for name, period in scenario.periods.items()
    }
    smooth = attrs.evolve(scenario.population, whole_numbers=False)
    return attrs.evolve(
        scenario, engine="matrix", population=smooth, feedbacks=off, periods=periods, additions=()
    )


def survey_biases(surveys: Surveys, case: Case, settings: MseSettings) -> Floats:
    """The multiple of the pups born that each past survey counts."""
    methods = surveys.method if settings.biased_methods is None else settings.biased_methods
    if not any(surveys.method) and any(methods):
        raise InputError(
            f"{surveys.name} has no 'method' column, and this scenario's survey bias is only "
            f"for the method {', '.join(methods)}. Add the column, or bias every survey with "
            "--set mse.biased_methods=none."
        )
    for method in set(methods) - set(surveys.method):
        raise InputError(
            f"mse.biased_methods: no survey in {surveys.name} has the method '{method}'. "
            f'{suggest(method, filter(None, surveys.method))} Or set this key to "none".'
        )
    return np.array([case.survey_bias if used in methods else 1.0 for used in surveys.method])


def _with_true_data(truth: Scenario, case: Case, settings: MseSettings) -> Scenario:
    """The truth with its surveys freed of their bias, and its pregnancy rates held if need be.

    An integrated truth keeps its fit to the real surveys, and the bias goes into simulated ones.
    """
    surveys, rates = truth.data.surveys, truth.data.pregnancy
    if surveys:
        bias = survey_biases(surveys, case, settings)
        if not truth.integrated:
            surveys = attrs.evolve(surveys, estimate=surveys.estimate / bias, se=surveys.se / bias)
    if rates and not settings.vary_pregnancy and not truth.pregnancy.curve:
        rates = attrs.evolve(rates, se=np.zeros_like(rates.se))
    return attrs.evolve(truth, data=attrs.evolve(truth.data, surveys=surveys, pregnancy=rates))


def _changed(scenario: Scenario, where: str, changes: Mapping[str, Any]) -> Scenario:
    try:
        return scenario.set(changes)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


def _refuse(where: str, changes: Mapping[str, Any], fixed: tuple[str, ...], between: str) -> None:
    document = nested(changes)
    for key in fixed:
        section, _, inner = key.partition(".")
        if section in document and (not inner or inner in (document[section] or ())):
            raise InputError(f"{where}.{key}: this cannot differ {between}. Set it for all.")
