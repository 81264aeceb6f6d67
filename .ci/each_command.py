"""Runs each command briefly in the current folder, as a check of the libraries installed."""

import re
import shlex
import subprocess
import sys
import time
import urllib.request

import pandas as pd
import rdata
import typer.main

from seal_des.cli import app, main

QUICK = "--engine matrix --deterministic"
ARGUMENTS = {
    "scenarios": "",
    "init": "--out mine",
    "check": "--ice ice.xlsx --set data.covariates=sea.rds",
    "run": "--replicates 2 --calendar annual",
    "project": f"{QUICK} --to 2030 --change mortality.factor=2",
    "compare": "--deterministic --calendar annual",
    "timing": "--deterministic --set years.first=1990 --workers 1",
    "sweep": f"{QUICK} --vary ice.survival=0.8,0.9",
    "advise": "--engine matrix --replicates 10 --no-solvers",
    "yield": f"{QUICK} --set yields.points=5 --set yields.years=20",
    "mse": "--engine matrix --replicates 2 --workers 1 --case A",
    "tags": "",
    "reproduce": "--help",  # It takes minutes, and uses no library that the others do not.
}
"""A command that is not here is given ``QUICK``."""


def run(*arguments: str) -> None:
    try:
        main(list(arguments))
    except SystemExit as stop:
        if stop.code:
            sys.exit(f"Failed: seal-des {shlex.join(arguments)}")


def serve() -> None:
    """Start the app on this computer, and ask for its page."""
    command = [sys.executable, "-u", "-m", "seal_des", "app", "nwa-2005", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            said = (re.search(r"http://127\.0\.0\.1:\d+", line) for line in server.stdout)
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            assert b"<html" in direct.open(next(filter(None, said))[0], timeout=120).read()
        finally:
            server.terminate()


if __name__ == "__main__":
    pd.DataFrame({"year": [1990], "pup_survival": [0.5]}).to_excel("ice.xlsx", index=False)
    rdata.write_rds("sea.rds", pd.DataFrame({"year": [1990, 1991], "warmth": [0.5, -0.5]}))
    for name in typer.main.get_command(app).commands:
        began = time.monotonic()
        run(name, "--help")
        if name == "app":
            serve()
        else:
            run(name, *shlex.split(ARGUMENTS.get(name, QUICK)))
        print(f"{name}: {time.monotonic() - began:.0f} s", file=sys.stderr)
