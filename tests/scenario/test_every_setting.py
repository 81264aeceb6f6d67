"""Each key is changed in turn. The result must change, or a note or a refusal must say why not.

A key that is added to a scenario is tried in the usual world, unless another world claims it.
"""

from itertools import product

import numpy as np
import pytest
import tiny_worlds as worlds
from every_key import other_values, settings_in
from tiny_worlds import MODELS, world

import seal_des
from seal_des import InputError
from seal_des.report import describe
from seal_des.scenario.effects import without_effect
from seal_des.scenario.keys import within

COMMANDS = {
    "run": lambda scenario: seal_des.run(scenario, workers=1),
    "advise": lambda scenario: seal_des.advise(scenario, workers=1),
    "project": lambda scenario: seal_des.project(scenario, workers=1),
    "mse": lambda scenario: seal_des.mse(scenario, workers=1),
    "yield": lambda scenario: seal_des.yield_curves(scenario, workers=1),
    "sweep": lambda scenario: seal_des.sweep(scenario, workers=1),
    "timing": lambda scenario: seal_des.timing(scenario, workers=1),
    "follow": seal_des.follow,
    "tags": lambda scenario: (
        seal_des.tag_experiment(scenario, workers=1)
        if scenario.tagging.simulate
        else seal_des.tag_estimates(scenario)
    ),
}
LABELS = [
    *("name", "description", "caveat", "based_on", "added_in_python", "mse.block_size"),
    *("population.stock", "population.species", "advice.published", "*.*.*.description"),
    *("fit.compare_with", "data.published_totals", "data.survey_herds"),
]
"""Words and comparisons that a report shows, and the size of a block. They change no number."""
AXES = ["engine", "calendar"]
"""These choose the model on which the others are tried."""
FOR_DIAGNOSE = ["fit.forecasts"]
MAY_BE_REFUSED = [
    # These cannot be changed without another key.
    *("regions", "herds.*.share", "fit.method", "periods.*.years", "advice.levels_from"),
    *("fleets.*.source", "fleets.*.share", "fit.yearly.*.level.shape", "tagging.simulate"),
    *(f"fleets.*.seasons.*.{key}" for key in ("quota", "at_capacity", "on_ice", "closes_with_ice")),
    *(f"mse.rules.*.{key}" for key in ("manager", "levels", "reference_size")),
    *("mse.use_cases", "mse.cases.*.covariate_shifts", "data.bandwidths", "data.later_surveys"),
    # In a world that lacks these, the table or the name that we make up is not of their kind.
    *("fit.draws", "data.surveys", "data.maturity", "data.fecundity", "data.ages"),
    *("tagging.recoveries", "ice.dates.covariates", "ice.amount_covariate"),
]
"""For any other key, refusing every value is a failure."""
HUNTS = "fleets.boats catch quotas"
TRIALS = {
    "bare": ("run", {}, "moult stages ice.poor_loss herds.Gulf.whelping.trend*"),
    "usual": (
        "run",
        worlds.USUAL,
        "* -advice -future -mse -yields -tagging -timing -following -projection -data.centre "
        "-data.scale -data.log -ice.amount*",
    ),
    "dates": (
        "run",
        worlds.DATES,
        "ice -ice.amount* herds.Gulf data.ice* data.climate data.centre data.scale",
    ),
    "fitted ice": (
        "project",
        worlds.FITTED_ICE,
        "ice.amount* data.log future.trend* future.year_effects",
    ),
    "late pups": ("run", worlds.LATE_PUPS, "migration.pups_north"),
    "crowded": ("run", worlds.CROWDED, "feedbacks mortality.pup_* season.escapement"),
    "landings": ("run", worlds.LANDINGS, HUNTS),
    "rate": ("run", worlds.RATE, HUNTS),
    "quota": ("run", worlds.QUOTA, HUNTS),
    "killed": (
        "run",
        worlds.KILLED,
        "catch data.source_shares fleets.ships.s[oh]* fleets.ships.reporting",
    ),
    "maturity": ("run", worlds.MATURITY, "data.maturity data.*fecundity*"),
    "fitted": ("run", worlds.FITTED, "fit data.*surveys"),
    "integrated": (
        "run",
        worlds.INTEGRATED,
        "fit.removals_cv fit.youngest_aged fit.parameters.mortality fit.yearly pregnancy "
        "mortality.prime_ages population.usual_size data.ages",
    ),
    "pooled": ("run", worlds.POOLED, "fit.alternatives"),
    "plans": ("advise", worlds.PLANS, "future advice -advice.uncertainty -advice.objective"),
    "projection": ("project", worlds.PROJECTION, "projection -projection.plan.rule -*.*.review"),
    "projected rule": (
        "project",
        worlds.PROJECTED_RULE,
        "projection.plan.rule projection.plan.review",
    ),
    "rule": ("advise", worlds.RULE, "advice.plans.*.rule advice.plans.*.review"),
    "solved": (
        "advise",
        worlds.SOLVED,
        "advice.objective.chance advice.limits advice.ices advice.pbr advice.risk_catches "
        "advice.sustainable_yield",
    ),
    "recovering": ("advise", worlds.RECOVERING, "advice.objective.horizon advice.objective.judged"),
    "lognormal": ("advise", worlds.LOGNORMAL, "advice.lognormal advice.uncertainty"),
    "yields": ("yield", worlds.YIELDS, "yields"),
    "future of yields": ("yield", worlds.FUTURE | worlds.YIELDS, "future"),
    "future of a projection": ("project", worlds.FUTURE, "future"),
    "future of a trial": ("mse", worlds.FUTURE | worlds.TRIAL, "future"),
    "trial": ("mse", worlds.TRIAL, "mse"),
    "trend": ("mse", worlds.TREND, "mse.rules"),
    "experiment": ("tags", worlds.TAGS, "tagging"),
    "recoveries": ("tags", worlds.TAG_TABLE, "tagging"),
    "sweep": ("sweep", worlds.STUDY, "timing.plan timing.sweep"),
    "timing": ("timing", worlds.STUDY, "timing.variants"),
    "follow": ("follow", {}, "following"),
}
"""A command, a world, and the keys that are tried in it. Those after a minus sign are not."""
VALUES = {
    "advice.levels_from": ["k"],
    "periods.*.years": [[2002]],
    "fleets.*.share": [[[2000, 0.5]]],
    "data.ice_dates": [worlds.table(year=[2000], Front="Mar 12")],
    "data.later_surveys": [worlds.table(year=[2004], estimate=2e5, se=1e4)],
    "data.later_removals": [worlds.table(year=[2003], boats_pups=9000, boats_one_plus=900)],
    "data.source_shares": [
        worlds.table(from_year=2000, to_year=2003, age_group=["pup", "1+"], boats=0.1, nets=0.9)
    ],
    "mse.biased_methods": [["air"]],
    "mse.use_rules": [["constant"]],
    "fit.alternatives.*.set": [{"fit.youngest_aged": 4}],
    "timing.plan": ["steady"],
    "future.trends": [["ice_loss_Gulf"]],
    "future.trend_years": [[2000, 2001]],
    "migration.pups_north": [{"opens": "May 1", "closes": "Jun 30"}],
    "following.years": [1],
    "tagging.from_year": [2],
    "mse.integrated.cases": [["biased"]],
    "projection.to": [2006],
    "following.until": ["2001-06-01"],
    "timing.sweep.vary": [{"ice.survival": [0.4]}],
    "tagging.experiment.fleets": [["boats"]],
}
"""Values for the keys whose types do not suggest one that is allowed."""


WHERE = ["deaths_by_region", "break_up", "closing_day", "filled", "prevented"]
"""These say where, when or why. A setting must do more than move them."""


def numbers_of(outcome):
    """All the numbers in an outcome's tables."""
    if isinstance(outcome, seal_des.Result):
        frames = [outcome.events] if outcome.scenario.event_log and outcome.record.events else []
        rows = outcome.record.rows.values()
        more = [
            outcome.fit.objective,
            *(v for row in rows for k, v in row.items() if k[0] not in WHERE),
        ]
    else:
        frames, more = [*describe(outcome).tables.values()], []
        frames += [outcome.ices_catches] if hasattr(outcome, "ices_catches") else []
    arrays = [frame.select_dtypes(["number", "bool"]).astype(float) for frame in frames]
    return np.concatenate([np.ravel(array) for array in (*arrays, *more)])


def same(one, other):
    return one.shape == other.shape and np.allclose(one, other, 1e-7, 1e-7, equal_nan=True)


def is_noted(key, scenario, command):
    """Whether the user is told. The product's own list of other commands' keys is no excuse."""
    return within(key, [each.key for each in without_effect(scenario, command)] + FOR_DIAGNOSE)


def response(scenario, command, usual, key, values):
    """What the first value that is neither refused nor ignored leads to."""
    ignored, refusals = [], []
    for value in values:
        try:
            changed = scenario.set({key: value})
            outcome = COMMANDS[command](changed)
        except InputError as error:
            refusals.append(str(error))
            continue
        unchanged = same(numbers_of(outcome), usual)
        if is_noted(key, outcome.scenario, command):
            return "noted" if unchanged else f"said to have no effect, but {value} has one"
        if not unchanged:
            return "changed"
        ignored.append(value)
    if ignored:
        return f"ignored: {ignored}"
    needs_events = ["population.whole_numbers"] if scenario.engine == "matrix" else []
    may_be_refused = within(key, MAY_BE_REFUSED + needs_events)
    return "refused" if may_be_refused else f"only refused: {refusals[:1]}"


def keys_to_try(name, scenario):
    """The first key of each kind that a world claims. The usual world claims all of the model's."""
    claims, tried = TRIALS[name][2].split(), set()
    wanted = [claim for claim in claims if not claim.startswith("-")]
    left = [claim[1:] for claim in claims if claim.startswith("-")] + LABELS + AXES
    for key, general, kind, value in settings_in(scenario):
        if key and within(key, wanted) and not within(key, left) and general not in tried:
            tried.add(general)
            yield key, general, VALUES.get(general) or other_values(kind, value)


def worlds_and_models():
    return [pair for pair in product(TRIALS, MODELS) if pair != ("experiment", "matrix")]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "model"), worlds_and_models())
def test_a_changed_key_changes_the_result_or_is_noted_or_is_refused(name, model):
    command, scenario = TRIALS[name][0], world(TRIALS[name][1], model)
    usual = numbers_of(COMMANDS[command](scenario))
    responses = {
        key: response(scenario, command, usual, key, values)
        for key, _, values in keys_to_try(name, scenario)
    }
    faults = {k: r for k, r in responses.items() if r not in ("changed", "noted", "refused")}
    assert faults == {}, "Read the key, or declare when it is read: setting(..., read=...)."
    assert set(responses.values()) - {"refused"}


def test_every_key_is_tried():
    tried = {
        general
        for name, (_, changes, _) in TRIALS.items()
        for _, general, _ in keys_to_try(name, world(changes))
    }
    every = {general for _, general, _, _ in settings_in(None)}
    untried = {key for key in every - tried if not within(key, LABELS + AXES)}
    assert untried == set(), "Give the table that holds it to a world in tiny_worlds.py."
