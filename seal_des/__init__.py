"""A discrete-event simulator of Northwest Atlantic harp seals.

    import seal_des

    result = seal_des.run(seal_des.load("nwa-2005"))
    print(seal_des.summary(result))
    seal_des.save(result, "results/nwa-2005")

``__all__`` is the public interface. Its names are imported on first use, so that the command
line starts quickly.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from seal_des.assessment.cohort_analysis import cohort_analysis as cohort_analysis
    from seal_des.assessment.diagnostics import diagnose as diagnose
    from seal_des.assessment.integrated.likelihood import Likelihood as Likelihood
    from seal_des.assessment.tagging.mark_recapture import tag_estimates as tag_estimates
    from seal_des.conditions.feedbacks import Feedback as Feedback
    from seal_des.engines.result import Result as Result
    from seal_des.errors import InputError as InputError
    from seal_des.management.advice.advising import advise as advise
    from seal_des.management.pbr import pbr as pbr
    from seal_des.management.projection import project as project
    from seal_des.management.trials.evaluation import mse as mse
    from seal_des.management.yields.curves import yield_curves as yield_curves
    from seal_des.report import plot as plot
    from seal_des.report import save as save
    from seal_des.report import summary as summary
    from seal_des.report import warnings as warnings
    from seal_des.runs.comparison import compare as compare
    from seal_des.runs.running import run as run
    from seal_des.scenario.files.loading import load as load
    from seal_des.scenario.model import Scenario as Scenario
    from seal_des.season.process import Process as Process
    from seal_des.season.steps import Phase as Phase
    from seal_des.studies.sweep import sweep as sweep
    from seal_des.studies.variants import timing as timing
    from seal_des.tracking.following import follow as follow
    from seal_des.tracking.simulator import Simulator as Simulator
    from seal_des.tracking.tag_experiment import tag_experiment as tag_experiment
    from seal_des.validation import reproduce as reproduce

_HOMES = {
    "Feedback": "conditions.feedbacks",
    "InputError": "errors",
    "Likelihood": "assessment.integrated.likelihood",
    "Phase": "season.steps",
    "Process": "season.process",
    "Result": "engines.result",
    "Scenario": "scenario.model",
    "Simulator": "tracking.simulator",
    "advise": "management.advice.advising",
    "cohort_analysis": "assessment.cohort_analysis",
    "compare": "runs.comparison",
    "diagnose": "assessment.diagnostics",
    "follow": "tracking.following",
    "load": "scenario.files.loading",
    "mse": "management.trials.evaluation",
    "pbr": "management.pbr",
    "plot": "report",
    "project": "management.projection",
    "reproduce": "validation",
    "run": "runs.running",
    "save": "report",
    "summary": "report",
    "sweep": "studies.sweep",
    "tag_estimates": "assessment.tagging.mark_recapture",
    "tag_experiment": "tracking.tag_experiment",
    "timing": "studies.variants",
    "warnings": "report",
    "yield_curves": "management.yields.curves",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'seal_des' has no attribute '{name}'")
    return getattr(importlib.import_module(f"seal_des.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
