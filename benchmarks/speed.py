"""Measure seal-des against its speed and memory targets, and print a Markdown table.

    pip install -e ".[benchmark]" && python benchmarks/speed.py

It takes a few minutes, and wants an idle machine. Name some parts to run only those.
"""

import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial

import baseline
import numpy as np
import psutil

import seal_des
from seal_des.assessment.fitting import Fitter, refit
from seal_des.assessment.least_squares import Effort, minimise
from seal_des.assessment.objective import SumOfSquares
from seal_des.engines.result import Fit

REFITS, SAMPLE = 10_000, 100
RECORD = seal_des.load("nwa-2005")
Row = tuple[str, str, str, bool | None]
"""The work, what was measured, the target, and whether it was met."""


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The median time, after a first call that compiles and starts the workers."""
    work()
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return float(np.median(times))


def memory_of(process: psutil.Process) -> int:
    """On Linux, a page that several processes share is divided among them, and so counts once."""
    return process.memory_full_info().pss if psutil.LINUX else process.memory_info().rss


def command(*arguments: str, **environment: str) -> tuple[float, float]:
    """The seconds that a command takes, and the peak gigabytes of it and its workers together."""
    with tempfile.TemporaryDirectory() as folder:
        began, peak = time.perf_counter(), 0
        process = psutil.Popen(
            [sys.executable, "-m", "seal_des", *arguments],
            cwd=folder,
            env=os.environ | environment,
            stdout=subprocess.DEVNULL,
        )
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(map(memory_of, family)))
            with suppress(psutil.TimeoutExpired):
                process.wait(0.005 if time.perf_counter() - began < 0.5 else 0.25)
        if process.returncode:
            raise SystemExit(f"seal-des {' '.join(arguments)} failed.")
        return time.perf_counter() - began, peak / 1e9


def refits(workers: int = 2, replicates: int = REFITS, **settings: str) -> Fit:
    """From the data as read, through the calendar, the draws and the search, to every optimum."""
    return refit(Fitter.of(RECORD.set(replicates=replicates, **settings)), workers=workers)


@cache
def the_baseline() -> tuple[float, np.ndarray]:
    sample = baseline.replicates(seal_des.load(), SAMPLE)
    began = time.perf_counter()
    optima = np.array([baseline.refit(inputs) for inputs in sample])
    return (time.perf_counter() - began) / SAMPLE, optima


def headline() -> Iterator[Row]:
    """What one more replicate adds to the whole of ``seal-des run``, its report included."""
    each, _ = the_baseline()
    yield "Baseline", f"{1e3 * each:.1f} ms a replicate", "", None
    for engine, few, many, target in (
        ("matrix", 1_000, 101_000, 500),
        ("events", 2_500, 22_500, 40),
    ):
        small, large = (
            min(command("run", "--engine", engine, "--replicates", str(n))[0] for _ in range(2))
            for n in (few, many)
        )
        cost = (large - small) / (many - few)
        measured = f"{1e3 * cost:.3f} ms; {each / cost:.0f} times as fast as the baseline"
        work = f"One more replicate of `seal-des run`, {engine}"
        yield work, measured, f"{target} times", each / cost >= target


def refitting() -> Iterator[Row]:
    each, _ = the_baseline()
    for engine, target in (("matrix", 500), ("events", 40)):
        taken = seconds(partial(refits, engine=engine), 5)
        times = REFITS * each / taken
        measured = f"{taken:.2f} s; {times:.0f} times the baseline"
        yield f"{REFITS:,} refits, {engine}", measured, f"{target} times", times >= target


def optima() -> Iterator[Row]:
    _, theirs = the_baseline()
    for name, model in (
        ("matrix", {"engine": "matrix"}),
        ("annual events", {"calendar": "annual"}),
    ):
        ours = refits(replicates=SAMPLE, **model)
        gap = np.abs(ours.objective - theirs[:, 2]).max()
        mortality = np.abs(ours.parameters.mortality - theirs[:, 1]).max()
        measured = f"sums of squares within {gap:.0e}, mortality within {mortality:.0e}"
        yield f"Optima against the baseline's, {name}", measured, "1e-4, its tolerance", gap < 1e-4
    scenario = seal_des.load(replicates=500)
    fit, objective = (
        seal_des.run(scenario).fit,
        SumOfSquares.of(scenario, scenario.streams(range(500))),
    )
    start, exhaustive = objective.point(fit.parameters), Effort(1e-9, 0.0, 0.0)
    best = minimise(objective.residuals, start, np.arange(500), objective.bounds, exhaustive)
    excess = fit.objective - best.value
    measured = (
        f"sums of squares above by {np.median(excess):.0e} (median), {excess.max():.0e} (most)"
    )
    yield "Seasonal optima against an exhaustive descent", measured, "", None


def history() -> Iterator[Row]:
    fitted = seal_des.run(seal_des.load(deterministic=True)).parameters.iloc[0]
    held = {
        "population.initial_abundance": fitted.initial_abundance,
        "mortality.rate": fitted.mortality,
    }
    taken = seconds(lambda: seal_des.run(RECORD.set(held, deterministic=True)), 5)
    yield "One seasonal history with its ledger, no fit", f"{taken:.2f} s", "0.25 s", taken < 0.25


def scaling() -> Iterator[Row]:
    def years(count: int, engine: str) -> seal_des.Scenario:
        steady = {"population.initial_abundance": 2e6, "mortality.rate": 0.12}
        hunts = {f"fleets.{name}.hunt": "rate" for name in seal_des.load().fleets}
        hunts |= {f"fleets.{name}.rate.pups": 0.02 for name in seal_des.load().fleets}
        span = {"data.removals": None, "data.surveys": None, "years.last": 1959 + count}
        return seal_des.load("nwa-2005", steady | hunts | span, engine=engine, replicates=500)

    for engine, few in (("matrix", 10_000), ("events", 1_000)):
        small, large = (seconds(partial(refits, 1, n, engine=engine), 1) for n in (few, 10 * few))
        work = f"{10 * few:,} refits against {few:,}, {engine}"
        yield work, f"{large / small:.1f} times as long", "11 times", large <= 11 * small
        short, long = (seconds(partial(seal_des.run, years(n, engine))) for n in (46, 460))
        yield (
            f"460 years against 46, {engine}",
            f"{long / short:.1f} times as long",
            "11 times",
            long <= 11 * short,
        )


def workers() -> Iterator[Row]:
    for engine, count in (("events", REFITS), ("matrix", 100_000)):
        one, two = (partial(refits, cores, count, engine=engine) for cores in (1, 2))
        same, gain = one().frame().equals(two().frame()), seconds(one) / seconds(two)
        measured = f"{gain:.2f} times as fast; results {'identical' if same else 'differ'}"
        yield (
            f"Two workers against one, {count:,} refits, {engine}",
            measured,
            "1.6 times",
            gain >= 1.6 and same,
        )


def starting() -> Iterator[Row]:
    taken = min(command("--help")[0] for _ in range(3))
    yield "`seal-des --help`", f"{taken:.2f} s", "0.4 s", taken < 0.4
    with tempfile.TemporaryDirectory() as empty:
        (first, _), (later, peak) = (
            command("run", NUMBA_CACHE_DIR=empty, MPLCONFIGDIR=empty) for _ in range(2)
        )
    yield "`seal-des run`", f"{later:.1f} s; {peak:.2f} GB", "20 s; 1 GB", later < 20 and peak < 1
    yield (
        "Its first run, which compiles",
        f"{first:.1f} s",
        "13.5 s",
        first < 13.5,
    )


def memory() -> Iterator[Row]:
    for engine in ("matrix", "events"):
        arguments = ("run", "--engine", engine, "--replicates", "100000")
        taken, peak = command(*arguments)
        yield f"`seal-des {' '.join(arguments)}`", f"{taken:.0f} s; {peak:.2f} GB", "2 GB", peak < 2


def integrated() -> Iterator[Row]:
    """It needs DFO's workbooks."""
    for engine, most in (("matrix", 10), ("events", 60)):
        taken = seconds(partial(seal_des.run, seal_des.load("nwa-dfo", engine=engine)), 1)
        whole, peak = command("run", "nwa-dfo", "--engine", engine)
        measured = f"{taken:.1f} s; {whole:.1f} s and {peak:.2f} GB as a command, with its report"
        work = f"Integrated fit, 1,000 draws, {engine}"
        yield work, measured, f"{most} s; 1.5 GB", taken < most and peak < 1.5


def pooled() -> Iterator[Row]:
    """It needs DFO's files."""
    taken, peak = command("run", "nwa-dfo-2024")
    work, measured = (
        "Four seasonal fits, as `seal-des run nwa-dfo-2024`",
        f"{taken:.0f} s; {peak:.2f} GB",
    )
    yield work, measured, "300 s; 3 GB", taken < 300 and peak < 3


def management() -> Iterator[Row]:
    for line, target in (
        ("advise --engine matrix", 10),
        ("advise", 90),
        ("advise nwa-2022 --engine matrix", 20),
        ("advise nwa-2022", 120),
        ("yield", 30),
        ("mse --engine matrix --replicates 1000", 60),
    ):
        taken, peak = command(*line.split())
        yield f"`seal-des {line}`", f"{taken:.1f} s; {peak:.2f} GB", f"{target} s", taken < target


PARTS = (
    headline,
    refitting,
    optima,
    history,
    scaling,
    workers,
    starting,
    memory,
    integrated,
    pooled,
    management,
)

if __name__ == "__main__":
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | Measured | Target | Met |\n|---|---|---|---|")
    for part in PARTS:
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            for work, measured, target, met in part():
                verdict = "" if met is None else "yes" if met else "**no**"
                print(f"| {work} | {measured} | {target} | {verdict} |", flush=True)
