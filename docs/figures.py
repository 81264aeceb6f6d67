"""Draw the guides' figures into docs/figures: ``python docs/figures.py [NAME ...]``."""

import contextlib
import io
import runpy
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Callable
from pathlib import Path
from unittest import mock

import pandas as pd
from matplotlib.figure import Figure
from PIL import Image

import seal_des
from seal_des.colours import COLOURS
from seal_des.report.style import band, house_style, panels

HERE = Path(__file__).resolve().parent
FIGURES: dict[str, Callable[[], Figure]] = {}

LAYERS = {
    "cli": "The commands",
    "app": "The app in a browser",
    "report": "Figures, reports and result folders",
    "studies | validation": "Timing and sweeps; the papers' values",
    "tracking": "Simulator, follow and tagging",
    "management": "project, advice, yields and trials",
    "runs": "run and compare",
    "assessment": "The kinds of fit, and their checks",
    "engines": "Two engines, one loop and one record",
    "season": "The SimPy kernel, calendars and processes",
    "conditions": "A year's rates, ice and catches",
    "population": "Herds, cohorts, regions and the ledger",
    "scenario": "Settings, their files, checks and notices",
    "inputs": "Readers of users' files",
    "blocks | compiled | copies | streams | summaries": "Workers, kernels, draws and quantiles",
    "cluster": "Dask",
    "language": "English and French sentences and numbers",
    "arrays | colours | errors": "Array types, the palette and InputError",
}
GROUPS = {"cli": "Showing", "studies | validation": "Asking", "engines": "Simulating"}
GROUPS |= {"scenario": "Reading", "blocks | compiled | copies | streams | summaries": "Shared"}
"""The first layer of each group."""


def figure(draw: Callable[[], Figure]) -> Callable[[], Figure]:
    FIGURES[draw.__name__.replace("_", "-")] = draw
    return draw


def matrix(name: str, replicates: int = 200) -> seal_des.Scenario:
    return seal_des.load(name, engine="matrix", replicates=replicates)


def totals(runs: dict[str, seal_des.Result]) -> Figure:
    sheet, (axes,) = panels()
    for index, (label, run) in enumerate(runs.items()):
        band(axes, run.trajectory.query("quantity == 'total'"), label, index)
    axes.set(title="All seals", ylim=(0, None))
    axes.legend(loc="upper left")
    return sheet


@figure
def tutorial() -> Figure:
    return seal_des.plot(seal_des.project(seal_des.load("nwa-2024", replicates=100), to=2050))


@figure
def outbreak() -> Figure:
    return seal_des.plot(examples("tutorial")["effect"])


@figure
def todays_population() -> Figure:
    return seal_des.plot(seal_des.run(seal_des.load("nwa-2024")))


@figure
def model() -> Figure:
    return seal_des.plot(seal_des.run(seal_des.load(deterministic=True)), "year")


@figure
def timing() -> Figure:
    annual = seal_des.load(calendar="annual", deterministic=True)
    return seal_des.plot(seal_des.timing(annual), "totals")


@figure
def timing_today() -> Figure:
    script = HERE.parent / "scenarios" / "timing_today.py"
    with mock.patch("sys.argv", [script.name, "200"]):
        return runpy.run_path(str(script))["grid"].figure


@figure
def ice() -> Figure:
    dated = seal_des.load("nwa-2005", {"ice.model": "dates", "advice.years": 1}, deterministic=True)
    vary = {
        "ice.dates.break_up.Gulf": "Feb 18 to Apr 22 by 7",
        "herds.Gulf.whelping.moves_without_ice": [0, 1],
    }
    return seal_des.plot(seal_des.sweep(dated, vary, plan=250_000), "lines")


@figure
def advice() -> Figure:
    plans = {"250,000 a year": 250_000, "400,000 a year": 400_000}
    return seal_des.plot(seal_des.advise(matrix("nwa-2005"), plans=plans, solvers=[]), "fans")


@figure
def density_dependence() -> Figure:
    return seal_des.plot(seal_des.yield_curves(matrix("lett-1978", 20)), "yield")


@figure
def management_trials() -> Figure:
    trials = seal_des.mse(matrix("leaper-2006", 100), cases=["F2"], rules=["constant", "pbr"])
    return seal_des.plot(trials, "trajectories")


@figure
def individuals_and_tags() -> Figure:
    history = seal_des.run(seal_des.load(deterministic=True))
    return seal_des.plot(seal_des.follow(history, 20, born=1985), "timeline")


@figure
def own_data() -> Figure:
    surveys = pd.DataFrame(
        {"Year": [1980, 1990, 1999, 2004], "Pups": [475e3, 578e3, 998e3, 991e3], "CV": 0.1}
    )
    return seal_des.plot(seal_des.run(matrix("nwa-2005").set({"data.surveys": surveys})))


@figure
def other_stocks() -> Figure:
    subprocess.run([sys.executable, "-m", "seal_des", "init", "--new"], check=True)
    return seal_des.plot(seal_des.run(seal_des.load("my-stock", replicates=100)))


@figure
def checking_a_fit() -> Figure:
    return seal_des.plot(seal_des.diagnose(matrix("nwa-2005")), "retrospective")


def examples(page: str) -> dict[str, object]:
    """What the first Python example of a page defines."""
    text = (HERE / f"{page}.md").read_text(encoding="utf-8")
    names: dict[str, object] = {"__name__": "__main__"}
    exec(text.split("```python\n")[1].split("```")[0], names)
    return names


@figure
def own_process() -> Figure:
    made = examples("own-process")
    return totals({"As fitted": made["healthy"], "With outbreaks": made["stricken"]})


@figure
def own_rule() -> Figure:
    return seal_des.plot(examples("own-rule")["trials"], "trajectories")


@figure
def architecture() -> Figure:
    """The layers, in the order that import-linter enforces."""
    project = tomllib.loads((HERE.parent / "pyproject.toml").read_text(encoding="utf-8"))
    layers = project["tool"]["importlinter"]["contracts"][0]["layers"]
    sheet, (axes,) = panels(height=6.5)
    group = -1
    for row, layer in enumerate(layers):
        if layer in GROUPS:
            group += 1
            axes.text(-0.01, row, GROUPS[layer], ha="right", va="center", weight="bold")
        axes.barh(row, 1, height=0.88, color=COLOURS[group], alpha=0.25)
        axes.text(0.01, row, layer.replace(" |", ","), va="center", family="monospace", size=9)
        axes.text(0.53, row, LAYERS[layer], va="center")
    bottom = len(layers) - 0.5
    axes.annotate("", (1.03, bottom), (1.03, -0.5), arrowprops={"color": "grey", "width": 2})
    axes.text(1.05, bottom / 2, "Imports point down", rotation=-90, va="center")
    axes.set(xlim=(-0.15, 1.08), ylim=(bottom, -0.5))
    axes.set_axis_off()
    return sheet


def write(name: str) -> None:
    """Save a figure with few colours, which keeps its file small."""
    drawn = io.BytesIO()
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch), house_style():
        FIGURES[name]().savefig(drawn, format="png", dpi=90)
    small = Image.open(drawn).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE)
    small.save(HERE / "figures" / f"{name}.png", optimize=True)


if __name__ == "__main__":
    for chosen in sys.argv[1:] or FIGURES:
        write(chosen)
