"""Holding an earlier result's parameters in a changed scenario."""

import attrs

from seal_des.assessment.estimation import holding
from seal_des.engines.result import Result
from seal_des.errors import InputError
from seal_des.scenario.checks.consistency import check_run
from seal_des.scenario.model import Scenario


def with_parameters_of(result: Result, scenario: Scenario) -> Scenario:
    """The scenario with a result's parameters written into it, so that it alone repeats the run.

    An initial abundance or a mortality that the scenario sets for itself is still used.
    """
    if not isinstance(result, Result):
        raise InputError(f"hold: a {type(result).__name__} has no parameters. Pass a run's result.")
    if scenario.years.first != result.years[0]:
        raise InputError(
            f"years.first: the initial abundance of {result.years[0]} cannot be held for "
            f"{scenario.years.first}. Keep the first year, or fit afresh."
        )
    if result.scenario.integrated:
        return holding(scenario, result)
    if None not in scenario.held and scenario.fit.method == "surveys":
        return scenario
    draws = holding(scenario, result).fit.draws
    assert draws
    # These two parameters have no yearly values, so they serve for any last year.
    fits = {name: attrs.evolve(fit, last_year=9999) for name, fit in draws.fits.items()}
    fit = attrs.evolve(
        scenario.fit, method="held", draws=attrs.evolve(draws, fits=fits), parameters={}, yearly={}
    )
    check_run(scenario := attrs.evolve(scenario, fit=fit))
    return scenario
