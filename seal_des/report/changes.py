"""What a user has changed, in words."""

from collections.abc import Iterator
from typing import Any

import attrs

from seal_des.language import _, listed, number, percent, plain
from seal_des.report.setting_names import in_words, value_in_words
from seal_des.report.words import from_to, labelled, model_name
from seal_des.scenario.changes import LATER_YEARS, shown
from seal_des.scenario.files.differences import chosen_keys, settings_that_differ
from seal_des.scenario.files.loading import built_in, built_in_settings
from seal_des.scenario.keys import in_period, within
from seal_des.scenario.model import Scenario

_NOT_LISTED = (
    *("name", "description", "caveat", "based_on", "added_in_python", "event_log", "projection"),
    *("seed", "replicates", "deterministic", "engine", "calendar", "population.whole_numbers"),
    *("advice.plans", "advice.solvers", "fit.alternatives.*.set.data"),
    *("mse.cases", "mse.rules", "mse.use_cases", "mse.use_rules", "mse.block_size"),
    *(f"periods.{LATER_YEARS}.first", f"periods.{LATER_YEARS}.last"),
)
"""Labels, the way in which a run is worked out, and what its page shows in full."""
_SHARES = (
    *("future.pup_share", "future.others.*.pup_share", "future.ice_losses"),
    *("advice.objective.chance", "fleets.*.struck_and_lost", "fleets.*.reporting"),
)
_CHOICES = ("advice.objective.judged", "future.year_effects")
_RANGES = ("future.others.*.landings", "future.overrun")
_MOST_NAMED, _LONGEST_VALUE = 6, 80


def what_was_changed(scenario: Scenario, fitted: Scenario) -> str:
    """How a scenario differs from the built-in one that it began as.

    A user's own scenario has no such start, and is compared with the one that was ``fitted``.
    """
    name = scenario.based_on or scenario.name
    usual = built_in_settings(name)[0] if name in built_in() else None
    changes = [*_settings(scenario, usual or fitted, from_files=bool(usual)), *_code(scenario)]
    if rest := changes[_MOST_NAMED:]:
        changes[_MOST_NAMED:] = [_("Further changes in scenario.toml: {count}", count=len(rest))]
    if not usual:
        opening = _("This scenario is your own, and scenario.toml has all its settings.")
        if changes:
            opening += " " + _("These were changed after the fit.")
    elif changes:
        opening = _("Changed from the scenario {name}.", name=name)
    else:
        opening = _("The scenario is {name}, with its assumptions unchanged.", name=name)
    said = [opening, *(f"{change}." for change in changes)]
    if usual and (model := model_name(scenario)) != model_name(usual):
        said.append(_("It is run here with {model}, not its usual one.", model=model))
    return " ".join(said)


def _settings(scenario: Scenario, usual: Scenario, *, from_files: bool) -> Iterator[str]:
    """A built-in scenario's tables are not read, so other tables are known by their names."""
    if from_files:
        for key in chosen_keys(scenario):
            if within(key, ["data"]):
                yield labelled(
                    in_words(key), _value(key, getattr(scenario.data, key.split(".")[1]))
                )
        usual = attrs.evolve(usual, data=scenario.data)
    before = None
    for key, (new, old) in settings_that_differ(scenario, usual).items():
        if within(key, _NOT_LISTED):
            continue
        period, setting = in_period(key)
        if period == LATER_YEARS:
            later = scenario.in_year(first := scenario.modelled_years.stop)
            before = before or settings_that_differ(later, usual.in_year(first))
            key, old = setting, before.get(setting, (new, new))[1]
        if old is None:
            yield labelled(in_words(key), _value(key, new))
        elif (now := _value(key, new)) != (then := _value(key, old)):
            yield labelled(in_words(key), _("{new}, in place of {old}", new=now, old=then))


def _code(scenario: Scenario) -> Iterator[str]:
    if added := (*scenario.additions, *scenario.later_additions):
        yield labelled(_("Added in Python"), listed(type(one).__name__ for one in added))


def _value(key: str, value: Any) -> str:
    if value is None:
        return _("none")
    if isinstance(value, list | tuple):
        if within(key, ["future.ice_losses"]):
            return _ice_losses(list(value))
        parts = [_value(key, each) for each in value]
        text = from_to(*parts) if within(key, _RANGES) else f"[{'; '.join(parts)}]"
    elif isinstance(value, float):
        text = percent(value) if within(key, _SHARES) else number(value, None)
    else:
        text = plain(value) if within(key, _CHOICES) else value_in_words(shown(value))
    return text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]}…"


def _ice_losses(losses: list[float]) -> str:
    if not (bad := [loss for loss in losses if loss]):
        return _("the model's own losses")
    return _(
        "{loss} in {share} of years",
        loss=from_to(percent(min(bad)), percent(max(bad))),
        share=percent(len(bad) / len(losses)),
    )
