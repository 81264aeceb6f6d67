"""A scenario's parameters, by whichever method it names."""

import attrs
import numpy as np

from seal_des.assessment.fitting import Fitter, refit
from seal_des.blocks import Progress
from seal_des.conditions.parameters import Parameters
from seal_des.engines.result import Fit, Result
from seal_des.errors import InputError
from seal_des.inputs.draws import Draws, SavedFit
from seal_des.scenario.files.fingerprint import fingerprint
from seal_des.scenario.model import Scenario


def with_draws(
    scenario: Scenario, *, workers: int | None = None, progress: Progress | None = None
) -> Scenario:
    """The scenario with the draws of its integrated fit, which is made only if it has none."""
    if scenario.fit.method != "integrated" or _has_own_draws(scenario):
        return scenario
    from seal_des.assessment.integrated.fitting import fit_integrated

    draws = fit_integrated(scenario, workers=workers, progress=progress)
    return attrs.evolve(scenario, fit=attrs.evolve(scenario.fit, draws=draws))


def fits_of(
    scenario: Scenario, *, workers: int | None = None, progress: Progress | None = None
) -> tuple[Fit, Fit]:
    """The central fit, and each replicate's. From saved draws, their objectives are not known."""
    if scenario.fit.method != "surveys":
        return _from_draws(with_draws(scenario, workers=workers, progress=progress))
    fitter = Fitter.of(scenario)
    if None not in scenario.held:
        return fitter.at_means, fitter.at_means.block([0] * scenario.replicate_count)
    return fitter.at_means, refit(fitter, workers=workers, progress=progress)


def central_fit(scenario: Scenario) -> Fit:
    """The fit with every input at its mean. Of an integrated fit, that is its mode."""
    if scenario.fit.method == "surveys":
        return Fitter.of(scenario).at_means
    return fits_of(attrs.evolve(scenario, deterministic=True))[0]


def holding(scenario: Scenario, result: Result) -> Scenario:
    """The scenario with a result's parameters written into it, so that it alone repeats the run."""
    fitted = result.scenario
    saved = SavedFit(
        first_year=fitted.modelled_years[0],
        last_year=fitted.modelled_years[-1],
        mode=result.at_means.parameters.named,
        found=bool(result.at_means.converged[0]),
        draws=result.fit.parameters.named,
        converged=result.fit.converged,
    )
    if own := fitted.saved_fit:
        saved = attrs.evolve(saved, summary=own.summary)
    draws = Draws(fits={scenario.fitted_calendar: saved})
    fit = attrs.evolve(fitted.fit, method="held", draws=draws)
    return attrs.evolve(scenario, fit=fit)


def _has_own_draws(scenario: Scenario) -> bool:
    draws = scenario.fit.draws
    if draws is None or (saved := draws.fits.get(scenario.fitted_calendar)) is None:
        return False
    enough = scenario.deterministic or len(saved.converged) >= scenario.replicates
    return enough and draws.fingerprint == fingerprint(scenario)


def _from_draws(scenario: Scenario) -> tuple[Fit, Fit]:
    saved, years, count = scenario.saved_fit, scenario.modelled_years, scenario.replicate_count
    assert saved
    if years[0] != saved.first_year or years[-1] > saved.last_year:
        raise InputError(
            f"years: the parameters that are held were fitted to {saved.first_year}-"
            f"{saved.last_year}. Begin in that first year and end by the last, or fit afresh."
        )
    if not scenario.deterministic and count > len(saved.converged):
        raise InputError(
            f"replicates: there are {len(saved.converged):,} draws to hold, and not {count:,}. Ask "
            "for no more than that, or fit afresh."
        )

    def amended(fit: Fit) -> Fit:
        given = {name: np.full(len(fit.converged), v) for name, v in scenario.given.items()}
        return attrs.evolve(fit, parameters=fit.parameters.replaced(**given))

    mode = amended(
        Fit(Parameters(saved.mode, years[0]), np.full(1, np.nan), np.array([saved.found]))
    )
    if scenario.deterministic:
        return mode, mode
    unknown = np.full(len(saved.converged), np.nan)
    drawn = Fit(Parameters(saved.draws, years[0]), unknown, saved.converged)
    return mode, amended(drawn.block(range(count)))
