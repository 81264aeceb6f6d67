"""How much faster the last commit is than an earlier one, as ratios in one run.

    python benchmarks/against_release.py [COMMIT]

Both are installed afresh, and take turns at each job. It needs DFO's workbooks and an idle
machine, and takes about ten minutes.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from speed import command

ROOT = Path(__file__).resolve().parents[1]
ONE_REPLICATE = """
import timeit, seal_des
scenario = seal_des.load("nwa-2022", {settings})
print(min(timeit.repeat(lambda: seal_des.run(scenario).trajectory, number=1, repeat=5)))
"""


def installed(commit: str, folder: Path) -> str:
    """The folder from which that commit's package can be imported."""
    subprocess.run(["git", "clone", "--quiet", ROOT, folder / "source"], check=True)
    subprocess.run(["git", "checkout", "--quiet", commit], cwd=folder / "source", check=True)
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target"]
    subprocess.run([*pip, folder / "package", folder / "source"], check=True)
    return str(folder / "package")


def of_command(line: str, package: str) -> float:
    return command(*line.split(), PYTHONPATH=package)[0]


def of_one_replicate(settings: str, package: str) -> float:
    script = [sys.executable, "-c", ONE_REPLICATE.format(settings=settings)]
    environment = os.environ | {"PYTHONPATH": package}
    return float(subprocess.check_output(script, cwd=package, env=environment))


JOBS: dict[str, tuple[Callable[[str], float], int, float | None]] = {
    "`seal-des run`": (partial(of_command, "run"), 5, 2),
    "One replicate of `nwa-2022`": (partial(of_one_replicate, "replicates=1"), 2, 3),
    "The same, deterministic": (partial(of_one_replicate, "deterministic=True"), 2, None),
    "`seal-des advise nwa-2022`": (partial(of_command, "advise nwa-2022"), 2, 3),
    "`seal-des run nwa-dfo`": (partial(of_command, "run nwa-dfo"), 2, 1.5),
}
"""What times a job, how many turns each version takes, and the ratio that is wanted."""


def main(commit: str = "111fef3") -> None:
    with tempfile.TemporaryDirectory() as scratch:
        packages = [installed(c, Path(scratch, str(n))) for n, c in enumerate((commit, "HEAD"))]
        print(f"| Work | At {commit} | Now | Times as fast | Wanted |\n|---|---|---|---|---|")
        for name, (timed, turns, wanted) in JOBS.items():
            times = [[timed(package) for package in packages] for _ in range(turns)]
            then, now = map(min, zip(*times, strict=True))
            verdict = f"{wanted:g}{'' if then / now >= wanted else ': missed'}" if wanted else ""
            print(
                f"| {name} | {then:.3g} s | {now:.3g} s | {then / now:.1f} | {verdict} |",
                flush=True,
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
