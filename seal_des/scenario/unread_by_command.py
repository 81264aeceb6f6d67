"""The settings that a command does not read."""

from collections.abc import Iterator

import attrs

from seal_des.scenario.keys import key_of
from seal_des.scenario.model import Scenario
from seal_des.scenario.no_effect import NoEffect, inside, needs, replaced
from seal_des.scenario.settings.advice import Plan
from seal_des.scenario.settings.rules import RuleSettings
from seal_des.scenario.unread import OF_DRAWS

_TABLES = {
    "advise": ("advice", "future"),
    "project": ("projection", "future"),
    "mse": ("mse", "future"),
    "yield": ("yields", "future"),
    "tags": ("tagging",),
    "follow": ("following",),
    "timing": ("timing",),
    "sweep": ("timing",),
}
"""The tables that a command reads, besides those of the model."""


def looks_forward(scenario: Scenario, command: str) -> bool:
    """Whether a command goes on past the modelled years."""
    return "future" in _tables_read(scenario, command)


def of_other_commands(scenario: Scenario, command: str) -> list[str]:
    """The keys that this command leaves to others."""
    if command == "check":
        return []
    read = _tables_read(scenario, command)
    keys = sorted({table for tables in _TABLES.values() for table in tables} - read)
    if command == "mse":
        keys.remove("advice")
        own = attrs.fields(type(scenario.advice))
        keys += [f"advice.{field.name}" for field in own if field.name != "objective"]
    if command == "project":  # The rest can serve a plan's rule, or its sustainable yield.
        keys.remove("advice")
        own_keys = "uncertainty lognormal solvers risk_catches objective limits published pbr ices"
        keys += inside("advice", own_keys)
    if command == "tags" and not scenario.tagging.simulate:
        keys += [field.name for field in attrs.fields(Scenario) if field.name != "tagging"]
    keys += {"timing": ["timing.sweep"], "sweep": ["timing.variants"]}.get(command, [])
    return keys + ["fit.forecasts"] * (command != "diagnose") + ["event_log"] * (command != "run")


def unread_by_command(scenario: Scenario, command: str) -> Iterator[NoEffect]:
    """What a command does not read of its own settings."""
    if command != "mse":  # A trial sets out from the recorded landings.
        yield from _removals(scenario)
    if command == "check":
        return
    read = _tables_read(scenario, command)
    if not looks_forward(scenario, command) and all(
        "herds" not in p.set for p in scenario.periods.values()
    ):
        yield from _trends(scenario)
    if command == "diagnose" and not scenario.integrated:  # It keeps every input at its mean.
        yield from (NoEffect(key, "other_command", command) for key in OF_DRAWS)
    if command == "yield" and scenario.engine == "matrix":
        yield NoEffect("yields.calendar", "always_annual")
    for table, unread in (
        ("advice", _advice),
        ("projection", _projection),
        ("mse", _mse),
        ("tagging", _tagging),
    ):
        if table in read:
            yield from unread(scenario)


def _tables_read(scenario: Scenario, command: str) -> set[str]:
    if command == "check":  # It speaks for every command.
        return {table for tables in _TABLES.values() for table in tables}
    tables = set(_TABLES.get(command, ()))
    return tables | {"advice", "future"} if "timing" in tables and scenario.timing.plan else tables


def _removals(scenario: Scenario) -> Iterator[NoEffect]:
    """Beside held harvest rates, the table can give only the last year and the catch's ages."""
    removals = scenario.data.removals
    if scenario.holds_harvest_rates and scenario.years.last and removals and not removals.aged:
        yield from needs("fit.method", '"integrated"', "data.removals", "data.later_removals")


def _trends(scenario: Scenario) -> Iterator[NoEffect]:
    """Unless it is given an earlier start, a trend begins after the modelled years."""
    for name, herd in scenario.herds.items():
        trend, after = (key_of("herds", name, "whelping", key) for key in ("trend", "trend_after"))
        if not herd.whelping.trend:
            yield from needs(trend, "", after)
        if not herd.whelping.trend_after:
            yield from needs(after, "", trend)


def _advice(scenario: Scenario) -> Iterator[NoEffect]:
    use = scenario.advice
    if use.uncertainty != "lognormal":
        yield from needs("advice.uncertainty", '"lognormal"', "advice.lognormal")
    readers = {"pbr": "pbr", "risk_curve": "risk_catches", "safe_catch": "limits"}
    for solver, table in readers.items():
        if solver not in use.solvers:
            yield NoEffect(f"advice.{table}", "not_named", "advice.solvers")
    if not use.solvers:
        yield from needs("advice.solvers", "", "advice.ices")
    solved = {*use.solvers, *(plan.then for plan in use.plans.values())}
    if "sustainable_yield" not in solved:
        key = "advice.sustainable_yield" + ".years" * ("replacement_yield" in solved)
        yield NoEffect(key, "not_named", "advice.solvers")
    if not scenario.integrated:
        yield from needs("fit.method", '"integrated"', "advice.capacity")
    for name, plan in use.plans.items():
        yield from _plan(key_of("advice", "plans", name), plan, "advise")


def _projection(scenario: Scenario) -> Iterator[NoEffect]:
    if scenario.projection.plan:
        yield from _plan("projection.plan", scenario.projection.plan, "project")


def _plan(key: str, plan: Plan, command: str) -> Iterator[NoEffect]:
    if plan.rule:
        yield NoEffect(f"{key}.rule.phase_out_*", "other_command", command)
        yield from _rule(f"{key}.rule", plan.rule)
    else:
        yield from needs(f"{key}.rule", "", f"{key}.review")


def _mse(scenario: Scenario) -> Iterator[NoEffect]:
    rules = scenario.mse.rules
    if not scenario.integrated:
        yield from needs("fit.method", '"integrated"', "mse.samples")
    if all(rule.manager != "integrated_fit" for rule in rules.values()):
        yield from needs("mse.rules.*.manager", '"integrated_fit"', "mse.integrated")
    if rules and not any(r.kind == "constant" and r.landings is None for r in rules.values()):
        yield NoEffect("mse.cases.*.landings", "not_named", "mse.rules")
    for name, rule in rules.items():
        yield from _rule(key_of("mse", "rules", name), rule)


def _rule(key: str, rule: RuleSettings) -> Iterator[NoEffect]:
    """Each kind of harvest rule reads its own settings."""
    readers = {
        "landings": ["constant"],
        "horizon reference_size": ["tiers", "rebuilding"],
        "rebuild_years": ["rebuilding"],
        "remnant": ["tiers"],
        "rmax recovery": ["pbr"],
        "take gain surveys": ["trend"],
    }
    for names, kinds in readers.items():
        if rule.kind not in kinds:
            yield from needs(f"{key}.kind", f'"{kinds[0]}"', *inside(key, names))
    if rule.phase_out_after is None:
        yield from needs(f"{key}.phase_out_after", "", f"{key}.phase_out_rate")


def _tagging(scenario: Scenario) -> Iterator[NoEffect]:
    if scenario.tagging.simulate:
        yield from replaced("tagging.simulate", "tagging.recoveries")
    else:
        yield from needs("tagging.simulate", "true", "tagging.experiment")
