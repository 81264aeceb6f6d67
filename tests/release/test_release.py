"""What each release promised still holds.

Each has a folder here, named after its commit. It holds the public interface, and
result folders as that release wrote them by the commands in ``commands.txt``. The pictures have
been taken out of the reports to keep them small. The stock in ``111fef3/fit`` is made up.
``members.txt`` lists what the release's manual showed of each class.
"""

import importlib
import inspect
import json
import pkgutil
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
import release_interface

import seal_des

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))
FIRST = Path(__file__).parent / "24339b4"
COMMANDS = {
    release / name: command.split()[0]
    for release in RELEASES
    for line in (release / "commands.txt").read_text(encoding="utf-8").splitlines()
    for name, command in [line.split(": ")]
}
SEASONAL = {"run-seasonal"}
"""Folders whose numbers depend on how the seasonal calendar cuts its steps."""
WORDS = ["reason", "status", "problem"]
CORRECTED = {"24339b4": ["least_p_above_n70"], "111fef3": ["first_year_missed"]}
"""24339b4 judged a plan over its own years. Every plan is now judged over one horizon.

111fef3 called a year missed that was too close to tell."""


@pytest.fixture(params=RELEASES, ids=lambda release: release.name)
def promised(request):
    return json.loads((request.param / "interface.json").read_text(encoding="utf-8"))


def assert_agrees(now, then, tolerance):
    """Every file and column of the release is there, with its numbers. More may have been added."""
    for path in then.glob("*.csv"):
        old, new = pd.read_csv(path), pd.read_csv(now / path.name)
        assert set(old) <= set(new), path.name
        old = old.drop(columns=[*WORDS, *CORRECTED[then.parent.name]], errors="ignore")
        if path.name == "decisions.csv":  # The catch of the releases was the quota, landed or not.
            new = new.assign(total_catch=new["total_quota"])
        if path.name == "reference_points.csv":
            new = new[new["name"].isin(old["name"])].reset_index(drop=True)
        pd.testing.assert_frame_equal(
            new[list(old)], old, check_dtype=False, rtol=tolerance, atol=1e-5, obj=path.name
        )


@pytest.mark.parametrize(
    "released",
    [folder for folder in COMMANDS if folder.name not in {*SEASONAL, "reproduce", "init"}],
    ids=lambda folder: f"{folder.parent.name}-{folder.name}",
)
@pytest.mark.slow
def test_a_released_folder_runs_again_into_itself_and_gives_its_numbers(released, cli, tmp_path):
    folder = shutil.copytree(released, tmp_path / released.name)
    status, _, errors = cli(COMMANDS[released], folder, "--out", folder, *one_worker(folder.name))
    assert status == 0, errors
    assert_agrees(folder, released, 1e-4 if folder.name == "mse" else 1e-6)


def test_a_released_fit_is_not_made_again():
    scenario = seal_des.load(FIRST.with_name("111fef3") / "fit")
    assert seal_des.run(scenario).scenario.fit.draws is scenario.fit.draws


def one_worker(name):
    return [] if name in ("diagnose", "tags") else ["--workers", 1]


def test_a_released_seasonal_run_moves_only_by_its_corrected_steps():
    then = pd.read_csv(FIRST / "run-seasonal/trajectory.csv")
    now = seal_des.run(seal_des.load(FIRST / "run-seasonal")).trajectory
    assert now["mean"].tolist() == pytest.approx(then["mean"].tolist(), rel=2e-3)


def test_a_scenario_written_by_init_gives_the_released_fit():
    scenario = seal_des.load(FIRST / "init", engine="matrix", deterministic=True)
    then = pd.read_csv(FIRST / "compare/comparison.csv")["matrix"]
    assert seal_des.run(scenario).trajectory["mean"].tolist() == pytest.approx(then.tolist())


def test_every_released_name_takes_its_released_arguments(promised):
    now = release_interface.names()
    for name, then in promised["names"].items():
        assert name in now
        in_order = [argument for argument in then if argument[1] != "KEYWORD_ONLY"]
        assert [a for a in now[name] if a in in_order] == in_order, name
        assert all(argument in now[name] for argument in then), name
        added = [argument for argument in now[name] if argument not in then]
        assert all(kind == "KEYWORD_ONLY" and default for _, kind, default in added) or not then


def test_every_member_that_the_released_manual_showed_is_still_there():
    modules = pkgutil.walk_packages(seal_des.__path__, "seal_des.")
    names = [m.name for m in modules if not re.search(r"__main__|\.(app|scenarios|data)\b", m.name)]
    classes = {
        name: kind
        for module in map(importlib.import_module, names)
        for name, kind in inspect.getmembers(module, inspect.isclass)
        if kind.__module__ == module.__name__
    }
    for line in (FIRST.with_name("111fef3") / "members.txt").read_text().splitlines():
        name, *members = line.replace(":", "").split()
        kind = classes[name]
        fields = [key for base in kind.__mro__ for key in inspect.get_annotations(base)]
        assigned = re.findall(r"self\.(\w+) = ", inspect.getsource(kind))
        assert set(members) <= {*dir(kind), *fields, *assigned}, name


def test_every_released_command_takes_its_released_flags(promised):
    now = release_interface.flags()
    for command, then in promised["flags"].items():
        assert set(then) <= set(now[command]), command


def test_every_released_setting_keeps_its_default(promised):
    now = release_interface.settings()
    assert {key: now.get(key) for key in promised["settings"]} == promised["settings"]
