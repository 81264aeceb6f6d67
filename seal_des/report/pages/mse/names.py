"""Cases and rules as a reader knows them."""

from seal_des.language import N_, translated
from seal_des.management.trials.evaluation import Evaluation

_USUAL = {
    "unbiased": N_("No bias"),
    "constant": N_("Constant catch"),
    "replacement": N_("Replacement yield"),
    "tiers": N_("Precautionary tiers"),
    "pbr": N_("Potential Biological Removal"),
    "rebuilding": N_("Rebuilding"),
    "trend": N_("Survey trend"),
}
"""The case and the rules that need no table in a scenario, and so may have no description."""


def case_names(evaluation: Evaluation) -> dict[str, str]:
    cases = {name: trial.setup.case for name, trial in evaluation.trials.items()}
    return _distinct(
        {name: case.description or _USUAL.get(name, "") for name, case in cases.items()}
    )


def rule_names(evaluation: Evaluation) -> dict[str, str]:
    """A user's function does not take the description of the rule that it replaces."""
    tried, own = evaluation.procedures, evaluation.own_rules
    said = {name: rule.settings.description or _USUAL.get(name, "") for name, rule in tried.items()}
    return _distinct(said | dict.fromkeys(said.keys() & own, ""))


def _distinct(descriptions: dict[str, str]) -> dict[str, str]:
    """Each description, with its name beside it if another has the same. Without one, the name."""
    descriptions = {name: translated(text) for name, text in descriptions.items()}
    texts = list(descriptions.values())
    return {
        name: f"{text} ({name})" if text and texts.count(text) > 1 else text or name
        for name, text in descriptions.items()
    }
