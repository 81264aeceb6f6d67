"""What a reader must be told about a fit before trusting anything built on it."""

from scipy.special import chdtrc

from seal_des.engines.result import Fit
from seal_des.report.words import percent
from seal_des.scenario.model import Scenario

POOR_FIT = 0.01
"""A fit is poor if survey error alone would give a worse one less often than this."""


def degrees_of_freedom(scenario: Scenario) -> int:
    return (len(scenario.surveys.years) if scenario.surveys else 0) - scenario.held.count(None)


def fit_warnings(scenario: Scenario, at_means: Fit, fit: Fit) -> list[str]:
    """Plain warnings of a poor fit, and of replicates that did not converge."""
    warnings, freedom, squares = [], degrees_of_freedom(scenario), at_means.objective[0]
    if scenario.surveys and freedom > 0 and chdtrc(freedom, squares) < POOR_FIT:
        warnings.append(
            f"The model is a poor fit to the surveys. The weighted sum of squares is "
            f"{squares:,.1f} for {len(scenario.surveys.years)} surveys, where about {freedom} is "
            "expected. Its numbers may be far from the truth, and their intervals too narrow. Do "
            "not rely on them, or on advice built on them."
        )
    if failed := int((~fit.converged).sum()):
        warnings.append(
            f"The fit did not converge in {failed:,} of {len(fit.converged):,} replicates "
            f"({percent(failed / len(fit.converged))}): it ended on a bound, or at no clear "
            "minimum. They are kept in every result."
        )
    return warnings
