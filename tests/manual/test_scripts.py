"""Every script in scenarios/ runs as it stands, and ends in a figure."""

import runpy
import sys
from importlib import resources
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

FOLDER = Path(str(resources.files("seal_des.scenarios")))
SCRIPTS = [path for path in sorted(FOLDER.glob("*.py")) if path.stem != "__init__"]


@pytest.mark.slow
@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.stem)
def test_a_script_writes_a_figure(script, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", [str(script)])
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")
    plt.switch_backend("agg")
    runpy.run_path(str(script), run_name="__main__")
    plt.close("all")
    figures = [plt.imread(path) for path in tmp_path.rglob("*.png")]
    assert figures and all(figure.std() > 0.01 for figure in figures)
