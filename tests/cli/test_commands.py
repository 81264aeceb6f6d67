import re
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from worlds import DATA

QUICK = ("--engine", "matrix", "--replicates", 20)
COLUMNS = {
    "trajectory": "year quantity mean sd q025 q20 median q975",
    "parameters": "replicate initial_abundance mortality objective converged",
    "numbers_at_age": "year herd sex age number",
    "ledger": "year herd cause fleet age_group number",
}


def test_run_writes_its_tables_and_a_scenario_that_repeats_them(cli):
    status, out, err = cli("run", "--replicates", 4, "--seed", 7, "--set", "ice.break_up=Mar 12")
    assert (status, err) == (0, "")
    assert re.search(r"In 2005 .* [56]\.\d\d million seals", out)
    first = Path("results/nwa-2005-run")
    for name, columns in COLUMNS.items():
        assert list(pd.read_csv(first / f"{name}.csv")) == columns.split()
    page = (first / "report.html").read_text()
    assert page.count("data:image/png") == 6 and "http" not in re.sub(r"base64,[^\"]+", "", page)

    shutil.copy(first / "scenario.toml", "alone.toml")
    assert cli("run", "alone.toml", "--out", "again")[0] == 0
    for path in first.glob("*.*"):
        assert path.read_bytes() == (Path("again") / path.name).read_bytes()


def test_compare_sets_the_engines_side_by_side(cli):
    status, out, _ = cli("compare", "--calendar", "annual", "--deterministic", "--out", "out")
    table = pd.read_csv("out/comparison.csv")
    assert status == 0 and "agree to rounding" in out
    assert list(table) == ["year", "quantity", "events", "matrix"]
    assert table.events.tolist() == pytest.approx(table.matrix.tolist(), rel=1e-9)


def test_init_writes_a_scenario_whose_data_can_be_edited(cli):
    assert "nwa-2005" in cli("scenarios")[1]
    assert cli("init", "--out", "mine")[0] == 0
    Path("mine/ice.csv").write_text("year,pup_survival\n1990,0.5\n")
    assert cli("run", "mine/scenario.toml", *QUICK, "--out", "out")[0] == 0
    assert set(pd.read_csv("out/ledger.csv").query("cause == 'ice'").year) == {1990}
    for command in ("init", "run"):
        status, _, err = cli(command, "--out", "mine")
        assert status == 2 and "mine" in err
    assert "1990" in Path("mine/ice.csv").read_text()


@pytest.mark.parametrize(
    ("option", "table", "old", "new", "words"),
    [
        ("--removals", "removals-at-age", r"\n1975,.*", "", "no row for the year 1975"),
        (
            "--removals",
            "removals-at-age",
            "1975,150727",
            "1975,-150727",
            "row 25, column '0'.*negative",
        ),
        (
            "--pregnancy",
            "pregnancy-rates",
            "1960,7,0.817",
            "1960,7,1.817",
            "row 5, column 'mean'.*above 1",
        ),
        ("--ice", "ice-survival", "0.94", "1.94", "row 3, column 'pup_survival'.*above 1"),
        ("--surveys", "pup-surveys", "35000", "0", "row 3, column 'se'.*zero"),
        ("--surveys", "pup-surveys", "2004", "2012", "2012 is outside the modelled years"),
        ("--surveys", "pup-surveys", r"\n19.*", "", "there are 1"),
    ],
)
def test_a_bad_table_gets_one_message_and_no_output(cli, option, table, old, new, words):
    Path("bad.csv").write_text(re.sub(old, new, (DATA / f"hs2005-{table}.csv").read_text()))
    status, out, err = cli("run", option, "bad.csv")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert re.search(f"bad.csv.*{words}", err)
    assert not Path("results").exists()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--surveys", "nowhere.csv"], "nowhere.csv: there is no such file"),
        (["nwa2005"], "Did you mean 'nwa-2005'"),
        (["--set", "seed"], "KEY=VALUE"),
        (["--replicates", 0], "replicates"),
        (["--workers", 0], "1 or more"),
    ],
)
def test_a_bad_argument_gets_one_message(cli, arguments, words):
    status, _, err = cli("run", *arguments)
    assert status == 2 and words in err and err.count("\n") == 1


def test_help_does_not_load_the_model():
    code = "import sys, seal_des.cli; print({'numpy', 'pandas', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_a_change_that_does_nothing_is_pointed_out(cli):
    idle = ["ice.break_up=May 1", "fleets.landsmen.rate.pups=0.5", "quotas.tac.limit=1000"]
    changes = [word for change in (*idle, "ice.survival=0.9") for word in ("--set", change)]
    status, out, _ = cli("run", "--engine", "matrix", "--deterministic", *changes)
    assert status == 0
    assert re.findall(r"Note: ([\w.]+):", out) == [change.split("=")[0] for change in idle]
