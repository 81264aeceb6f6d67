"""Whatever a function or a command is given, the folder that it writes repeats its tables."""

import inspect

import pytest
import tiny_worlds as worlds
from hypothesis import given, settings
from hypothesis import strategies as st
from tiny_worlds import MODELS, world

import seal_des
from seal_des import load, run
from seal_des.cli.shared import app
from seal_des.report import files
from seal_des.scenario.files.writing import to_toml

EVERYTHING = worlds.FUTURE | worlds.YIELDS | worlds.TRIAL | {"mse.years": 3}
EVERYTHING |= {"mse.cases.plain": {}, "mse.rules.steady.kind": "constant"}
EVERYTHING |= {"feedbacks": {}, "tagging.experiment": {"tags": 200, "years": 2}}
CHANGE = {"data.ice": None, "mortality.pup_multiplier": 2}


def held(scenario):
    """An earlier fit, of another scenario."""
    return run(scenario.set(CHANGE), workers=1)


def on_events(scenario):
    return scenario.set(engine="events")


CALLS = {
    "run": lambda s, n: ([s], {"hold": held(s), "log": s.engine == "events"}),
    "compare": lambda s, n: ([s], {}),
    "diagnose": lambda s, n: ([s.set({"mortality.rate": 0.1})], {}),
    "advise": lambda s, n: (
        [run(s, hold=held(s)), {"future.pup_share": n / 10}],
        {"plans": {"0.5 TAC": 1000 * n}, "solvers": ["pbr"]},
    ),
    "project": lambda s, n: (
        [run(s, hold=held(s)), {"ice.survival": n / 10}],
        {"to": 2006, "plan": [1000 * n, 500], "since": 2001 + n % 3},
    ),
    "mse": lambda s, n: ([s], {"cases": ["plain"], "rules": ["steady"]}),
    "yield_curves": lambda s, n: ([s], {"feedbacks": ["set-4"], "pup_share": 0.5 + n / 30}),
    "sweep": lambda s, n: (
        [s],
        {"vary": {"ice.survival": [n / 10]}, "parameters": "held", "plan": 1000 * n},
    ),
    "timing": lambda s, n: (
        [s],
        {"variants": {"v1.0": {"ice.survival": n / 10}}, "plan": "steady"},
    ),
    "follow": lambda s, n: (
        [run(s, hold=held(s))],
        {"seals": n, "born": 2001, "herds": "Gulf", "sex": "male", "replicate": 1}
        | ({"years": 1, "until": None} if n % 2 else {"years": None, "until": "2002-05-01"}),
    ),
    "tag_experiment": lambda s, n: ([on_events(s)], {"hold": held(s.set(deterministic=True))}),
    "tag_estimates": lambda s, n: (
        [worlds.TAG_TABLE["tagging.recoveries"]],
        {"from_year": 2, "loss": n / 100, "reporting": 0.8},
    ),
}
"""For each function, all the arguments that change its result, from a scenario and a number."""
WRITE_NO_SCENARIO = {
    "notes",
    "load",
    "save",
    "summary",
    "warnings",
    "plot",
    "pbr",
    "cohort_analysis",
}
WRITE_NO_SCENARIO |= {"reproduce", "scenarios", "check", "init", "app"}
NO_BEARING = {"workers", "progress", "scheduler", "checkpoint"}
IN_PYTHON = {"own_rules", "add"}
"""No file can hold these, and the summary says so."""
OPTIONS = {
    "run": ["--log"],
    "compare": [],
    "diagnose": ["--set", "mortality.rate=0.1"],
    "advise": ["--catch", "9k", "--years", 2, "--plan", "steady", "--no-solvers"],
    "project": ["--to", 2006, "--since", 2002, "--plan", "steady", "--change", "ice.survival=0.5"],
    "mse": ["--case", "plain", "--rule", "steady"],
    "yield": ["--feedbacks", "set-4", "--pup-share", 0.7],
    "sweep": ["--vary", "ice.survival=0.5", "--parameters", "both"],
    "timing": ["--plan", 9000],
    "tags": ["--simulate", "--from-year", 2, "--loss", 0.1, "--reporting", 0.9],
}


@pytest.fixture(autouse=True, scope="module")
def no_pages():
    """Figures take most of the time, and hold nothing that the tables do not."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(files, "html", lambda report, **how: "")
        yield


def written(folder):
    paths = [*folder.glob("*.csv"), folder / "scenario.toml"]
    return {path.name: path.read_text() for path in paths}


@pytest.mark.parametrize("name", CALLS)
@settings(max_examples=2)
@given(model=st.sampled_from(list(MODELS)), seed=st.integers(0, 99), number=st.integers(1, 9))
@pytest.mark.slow
def test_a_saved_result_is_repeated_by_its_folder(name, tmp_path_factory, model, seed, number):
    function, first = getattr(seal_des, name), tmp_path_factory.mktemp(name)
    arguments, options = CALLS[name](world(EVERYTHING | {"seed": seed}, model), number)
    seal_des.save(function(*arguments, **options), first)
    seal_des.save(function(load(first)), again := tmp_path_factory.mktemp(name))
    assert written(again) == written(first) and len(written(first)) > 1


@pytest.mark.parametrize("command", OPTIONS)
@pytest.mark.slow
def test_a_command_is_repeated_by_its_folder(command, cli, tmp_path):
    (tmp_path / "own.toml").write_text(to_toml(world(EVERYTHING, "annual")))
    worlds.table(year=[2001], pup_survival=0.6).to_csv(tmp_path / "ice.csv", index=False)
    shared = ["--seed", 5, "--replicates", 3, "--ice", "ice.csv", "--set", "pregnancy.factor=0.9"]
    status, _, errors = cli(command, "own.toml", *shared, *OPTIONS[command], "--out", "first")
    assert status == 0, errors
    for name in ("own.toml", "ice.csv"):
        (tmp_path / name).unlink()
    assert cli(command, "first", "--out", "again")[0] == 0
    assert written(tmp_path / "again") == written(tmp_path / "first")


def test_every_function_argument_and_command_is_tried():
    public = {name: getattr(seal_des, name) for name in seal_des.__all__}
    functions = {name for name, value in public.items() if inspect.isfunction(value)}
    assert functions - WRITE_NO_SCENARIO == CALLS.keys()
    for name, call in CALLS.items():
        arguments, options = call(world(EVERYTHING), 1)
        signature = inspect.signature(public[name])
        untried = (
            signature.parameters.keys() - signature.bind(*arguments, **options).arguments.keys()
        )
        assert untried <= NO_BEARING | IN_PYTHON, name
    commands = {each.name or each.callback.__name__ for each in app.registered_commands}
    assert commands - WRITE_NO_SCENARIO == OPTIONS.keys()


def test_a_held_fit_is_said_to_be_held_and_is_never_refitted_in_silence():
    scenario = world(EVERYTHING)
    result = run(scenario, hold=(earlier := held(scenario)))
    assert "held" in seal_des.summary(result) and "converged" not in seal_des.summary(result)
    for function in (seal_des.diagnose, seal_des.mse):
        with pytest.raises(seal_des.InputError, match="cannot use held parameters"):
            function(result.scenario)
    study = seal_des.sweep(result.scenario, {"ice.survival": [0.5]}, parameters="both")
    for outcome in (study, seal_des.timing(result.scenario)):
        assert "cannot be refitted" in seal_des.summary(outcome)
    assert seal_des.advise(result.scenario).result.parameters.mortality.equals(
        earlier.parameters.mortality
    )
