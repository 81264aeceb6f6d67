"""Where projections start: the three ways of carrying a fit's uncertainty forward."""

import numpy as np

from seal_des.arrays import Floats, sd
from seal_des.conditions.parameters import Parameters
from seal_des.engines.replicates import YearStarts, at_last_year
from seal_des.engines.result import Fit
from seal_des.engines.simulation import Simulation
from seal_des.scenario.model import Scenario
from seal_des.summaries import variation


def starting_block(
    scenario: Scenario, fit: Fit, at_means: Fit, starts: YearStarts, block: range
) -> Simulation:
    """A block of replicates at the start of the last modelled year. ``starts`` are the fit's."""
    if scenario.advice.uncertainty == "lognormal":
        return at_last_year(scenario, lognormal_pairs(scenario, fit, at_means, block), block)
    simulation = starts.of_last_year(scenario, block)
    if scenario.advice.uncertainty == "fresh_mortality":
        fitted = fit.parameters.mortality
        draws = scenario.streams(block).normal("fresh mortality", scenario.years.first)[0]
        fresh = np.maximum(fitted.mean() + sd(fitted) * draws, 0.0)
        simulation.parameters = simulation.parameters.replaced(mortality=fresh)
    return simulation


def lognormal_pairs(scenario: Scenario, fit: Fit, at_means: Fit, block: range) -> Parameters:
    """Initial abundance and mortality as Hammill and Stenson (2005) draw them."""
    central, use = at_means.block([0] * len(block)).parameters, scenario.advice.lognormal
    if scenario.deterministic:
        return central
    first, other = scenario.streams(block).normal("parameters", scenario.years.first, 2)
    second = use.correlation * first + np.sqrt(1 - use.correlation**2) * other

    def factors(cv: float | None, fitted: Floats, draws: Floats) -> Floats:
        variance = np.log1p((variation(fitted) if cv is None else cv) ** 2)
        return np.exp(np.sqrt(variance) * draws - variance / 2)

    abundance = factors(use.abundance_cv, fit.parameters.initial_abundance, first)
    mortality = factors(use.mortality_cv, fit.parameters.mortality, second)
    return central.replaced(
        initial_abundance=central.initial_abundance * abundance,
        mortality=central.mortality * mortality,
    )
