"""Other stocks: ICES's files, its model and its advice, and the scenario for a new stock."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq, minimize
from worlds import WORKBOOKS

import seal_des
from seal_des.inputs.ices import IcesStock
from seal_des.scenario.files.starters import Starter

WHITE_SEA = Path(WORKBOOKS).parent / "ices-white-sea"
white_sea = pytest.mark.skipif(not WHITE_SEA.is_dir(), reason="ICES's files are not here")

YEARS = range(1960, 2011)
CATCHES = [(30_000, 12_000) if year < 1980 else (4_000, 1_000) for year in YEARS]
SURVEYS = [(1997, 24_000, 0.19), (2005, 15_000, 0.25), (2005, 17_000, 0.104), (2009, 16_000, 0.13)]
OGIVES = np.minimum(np.outer(np.maximum(np.arange(1, 21) - 3, 0), [0.25, 0.2]), 1).round(2)
PRIORS = np.array([[9e5, 3e5], [0.2, 0.05], [0.35, 0.05]])
FILES = {
    "catch_data.dat": "".join(f"{y} {p} {o}\n" for y, (p, o) in zip(YEARS, CATCHES, strict=True)),
    "pup_production.dat": "".join(f"{year} {n} {cv}\n" for year, n, cv in SURVEYS),
    "fecundity.dat": "1990 0.6 0.2\n2000 0.8 0.2\n2004 0.76 0.2\n",
    "wgharp.ogi": "Age P1 P2\n" + "".join(f"{a} {p} {q}\n" for a, (p, q) in enumerate(OGIVES, 1)),
    "wgharp.ogp": "Pstart Pstop\n1970 1980\n2000 2000\n",
    "priors.dat": "900000 300000\n0.2 0.05\n0.35 0.05\n",
}
"""A made-up stock, which its catches wipe out at the priors' means."""


def written(folder, **changed):
    folder.mkdir(exist_ok=True)
    for name, text in FILES.items():
        (folder / name).write_bytes(changed.get(name.replace(".", "_"), text).encode())
    return folder


def by_hand(first, m, m0, catch=(0, 0), ahead=0):
    """ICES's model from its description. Pups and 1+ by year, to the one after the catches."""
    numbers = np.exp(-np.outer(np.arange(1, 21), m))
    numbers[-1] /= 1 - np.exp(-m)
    numbers, rows = numbers * first / numbers.sum(axis=0), []
    for year, (young, older) in enumerate([*CATCHES, *[catch] * (ahead + 1)], YEARS[0]):
        late = np.clip((year - 1980) / 20, 0, 1)
        fecundity = 0.72 if year >= 2010 else np.interp(year, [1990, 2000, 2004], [0.6, 0.8, 0.76])
        pups, total = fecundity / 2 * (OGIVES @ [1 - late, late]) @ numbers, numbers.sum(axis=0)
        rows.append((pups, total))
        left = numbers * np.maximum(1 - older / np.maximum(total, 1e-9), 0) * np.exp(-m)
        recruits = np.maximum(pups - young, 0) * np.exp(-m0)
        numbers = np.vstack([recruits, left[:-2], left[-2:].sum(axis=0)])
    return np.array(rows)


def squares(values):
    pups = by_hand(*values)[:, 0]
    surveys = sum(((pups[year - YEARS[0]] - n) / (n * cv)) ** 2 for year, n, cv in SURVEYS)
    return surveys + (((values.T - PRIORS[:, 0]) / PRIORS[:, 1]) ** 2).sum(axis=-1)


@pytest.fixture(scope="module")
def stock(tmp_path_factory):
    return Starter.from_ices(written(tmp_path_factory.mktemp("stock"))).scenario()


@pytest.fixture(scope="module")
def best():
    scaled = minimize(
        lambda x: squares(x * PRIORS[:, 0])[0],
        [1.1, 0.8, 1],
        method="Nelder-Mead",
        options={"xatol": 1e-5},
    )
    return scaled.x * PRIORS[:, 0]


@white_sea
def test_the_white_sea_gives_the_figures_of_rspamm(cli):
    assert cli("init", "--ices", WHITE_SEA, "--out", "stock")[0] == 0
    result = seal_des.run(seal_des.load("stock", deterministic=True))
    mode = result.estimates.set_index("parameter")["mode"]
    seals = result.trajectory.query("year == 2019").set_index("quantity")["mean"]
    ours = [*mode[["mortality", "pup_mortality"]], *seals[["pups", "one_plus"]]]
    advice = seal_des.advise(result)
    ours.append(advice["equilibrium_catch"])
    assert ours == pytest.approx([0.1286, 0.2691, 218_873, 1_268_621, 21_259], rel=0.01)
    assert "poor fit" in seal_des.summary(result)
    assert seal_des.summary(advice).startswith("The model fits its data poorly")


@white_sea
def test_the_white_sea_is_fitted_with_its_catch_at_mid_year():
    late = {"annual.pup_catch": "mid-year", "annual.one_plus_catch": "mid-year"}
    result = seal_des.run(Starter.from_ices(WHITE_SEA).scenario().set(late, deterministic=True))
    assert result.replicates("total").loc[2019].item() == pytest.approx(1.49e6, rel=0.1)


@pytest.mark.parametrize("engine", ["matrix", "events"])
def test_the_fit_is_that_of_a_separate_model(stock, best, engine):
    assert by_hand(*PRIORS[:, 0])[-1].sum() == 0
    result = seal_des.run(stock.set(deterministic=True, engine=engine))
    assert result.estimates["mode"].tolist() == pytest.approx(best, rel=0.005)
    ours = np.stack([result.replicates(name).to_numpy() for name in ("pups", "one_plus")], axis=1)
    assert ours == pytest.approx(by_hand(*result.estimates["mode"]), rel=1e-9)


def test_exact_catches_leave_no_draw_extinct_or_absurd(stock):
    result = seal_des.run(stock.set(replicates=300))
    pups = result.replicates("pups").loc[2009]
    assert result.fit.converged.all()
    assert pups.between(16_000 * (1 - 4 * 0.13), 16_000 * (1 + 4 * 0.13)).all()


def test_the_catches_are_those_of_a_separate_model(stock):
    changes = {"future.pup_share": 0.5, "advice.nmax": 1e5, "mortality.rate": 0.12}
    result = seal_des.run(stock.set(changes, deterministic=True))
    advice, named = seal_des.advise(result), result.at_means.parameters
    values = [named[name][0] for name in ("initial_abundance", "mortality", "pup_mortality")]
    table = advice.ices_catches.set_index(["pup_share", "name"])
    for share in (0.5, 1.0):

        def future(catch, share=share):
            return by_hand(*values, (share * catch, (1 - share) * catch), 15)[-16:, :, 0]

        level = brentq(lambda catch: future(catch)[-1, 1] - future(catch)[0, 1], 0, 5e4)
        safe = brentq(lambda catch: future(catch)[-1].sum() - 0.7e5, 0, 5e4)
        expected = [level, safe, future(0)[0].sum() * 0.12 / 2 * 0.5]
        assert table.loc[share, "catch"].tolist() == pytest.approx(expected, abs=5)
        assert table.loc[share, "pups"].tolist() == pytest.approx(
            np.multiply(expected, share), abs=5
        )
    assert advice["equilibrium_catch"] == table.loc[(0.5, "equilibrium_catch"), "catch"]


def test_a_falling_stock_has_no_catch_and_says_why(stock):
    advice = seal_des.advise(stock.set({"future.pregnancy_factor": 0.5}, deterministic=True))
    points = advice.reference_points.set_index("name").loc[["equilibrium_catch", "n70_catch"]]
    assert points["value"].isna().all() and points["note"].str.contains("even with no").all()


def test_two_surveys_in_a_year_are_forecast_as_one(stock):
    forecasts = seal_des.diagnose(stock.set(replicates=10)).forecasts.set_index("year")
    weights = np.array([15_000 * 0.25, 17_000 * 0.104]) ** -2
    assert forecasts.index.tolist() == [2005, 2009]
    assert forecasts["estimate"][2005] == pytest.approx(weights @ [15e3, 17e3] / weights.sum())


def contents(folder):
    stock = IcesStock.read(folder)
    tables = (stock.removals, stock.surveys, stock.fecundity, stock.maturity)
    return [table.csv() for table in tables], stock.priors


def mixed_endings(text):
    lines = text.splitlines()
    return "".join(line + ("\r", "\r\n", "\n")[row % 3] for row, line in enumerate(lines))


HABITS = {
    "bare returns": lambda text: text.replace("\n", "\r"),
    "mixed endings": mixed_endings,
    "no last ending": str.rstrip,
    "tabs and spaces": lambda text: text.replace(" ", "\t   ").replace("\n", "  \t\n "),
    "blank lines": lambda text: " \n" + text.replace("\n", "\n\n"),
    "headers in comments": lambda text: text.replace("Age", "#Age").replace("Pstart", "# Pstart"),
    "comments": lambda text: (
        "#St. John's, \"2005\r#1 2\n" + text.replace("\n", " # 7 seen\n#3 4\n")
    ),
    "short numbers": lambda text: text.replace(" 0.", " .").replace("900000", "9e+05"),
    "decimal commas": lambda text: text.replace(".", ",").replace(" ", ";"),
}


@pytest.mark.parametrize("habit", HABITS)
def test_habits_of_typing_change_nothing(tmp_path, habit):
    typed = {name.replace(".", "_"): HABITS[habit](text) for name, text in FILES.items()}
    assert contents(written(tmp_path / "typed", **typed)) == contents(written(tmp_path / "plain"))


def test_a_header_can_give_another_order(tmp_path):
    folder = written(tmp_path, fecundity_dat="#Year std F\n1990 0.05 0.7\n")
    assert IcesStock.read(folder).fecundity.mean.tolist() == [0.7]


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "words"),
    [
        ("catch_data.dat", "1962 30000", "1962 3O000", 3, "not a number"),
        ("catch_data.dat", "1960 30000", "l960 30000", 1, "not a number"),
        ("catch_data.dat", "1962 30000", "1962 30 000", 3, "should hold 3"),
        ("catch_data.dat", "1962 30000", "1962 -1", 3, "negative"),
        ("catch_data.dat", "1962 30000 12000\n", "", 3, "no line for 1962"),
        ("catch_data.dat", "1962", "1961", 3, "twice"),
        ("pup_production.dat", "0.25", "0", 2, "zero"),
        ("pup_production.dat", "2009", "2019", 4, "does not reach 2019"),
        ("fecundity.dat", "0.8 ", "80 ", 2, "above 1"),
        ("wgharp.ogi", "5 0.5 0.4\n", "", 6, "age 5"),
        ("wgharp.ogi", "5 0.5 0.4", "5 0.5", 6, "should hold 3"),
        ("wgharp.ogp", "1970 1980", "1980 1970", 2, "before it begins"),
        ("wgharp.ogp", "2000 2000", "1980 2000", 3, "also in the period"),
        ("priors.dat", "0.35 0.05\n", "", 2, "end too soon"),
        ("priors.dat", "900000 300000\n0.2 0.05", "0.2 0.05\n900000 300000", 1, "in this order"),
    ],
)
def test_a_slip_is_refused_by_file_and_line(cli, tmp_path, name, old, new, line, words):
    slip = {name.replace(".", "_"): FILES[name].replace(old, new).replace("\n", "\r")}
    status, _, message = cli("init", "--ices", written(tmp_path / "files", **slip), "--out", "new")
    assert status == 2 and f"{name}, line {line}" in message and words in message
    assert not (tmp_path / "new").exists()


def test_files_that_are_missing_or_disagree_are_named(cli, tmp_path):
    folder = written(tmp_path / "files", wgharp_ogp="1970 1980\n")
    assert "periods in wgharp.ogp number 1" in cli("init", "--ices", folder)[2]
    (folder / "priors.dat").unlink()
    assert "Add priors.dat" in cli("init", "--ices", folder)[2]
    assert "not a folder" in cli("init", "--ices", "nowhere")[2]
    assert "only one of" in cli("init", "--ices", folder, "--new")[2]


def test_a_fourth_prior_and_a_comment_on_thousands_are_warnings(cli, tmp_path):
    priors, catches = (
        FILES["priors.dat"] + "0.7 0.1\n",
        "# In thousands\n" + FILES["catch_data.dat"],
    )
    folder = written(tmp_path / "files", priors_dat=priors, catch_data_dat=catches)
    status, out, _ = cli("init", "--ices", folder)
    assert status == 0 and "lines were not read: 4" in out and "speaks of thousands" in out


def test_an_edited_fecundity_reaches_the_run_and_its_saved_scenario(cli, tmp_path):
    assert cli("init", "--ices", written(tmp_path / "files"), "--seed", "7")[0] == 0
    (tmp_path / "my-files/fecundity.csv").write_text("year,fecundity\n1990,0.5\n")
    assert cli("run", "my-files", "--deterministic", "--out", "result")[0] == 0
    saved = seal_des.load("result")
    assert saved.seed == 7 and saved.data.pregnancy.in_year(1975)[0][4] == 0.5 * 0.5


def test_any_stock_can_give_maturity_and_fecundity():
    tables = {
        "data.maturity": pd.DataFrame({"Age": [4, 5], "1970": [0.2, 1], "1980": [0.4, 0.8]}),
        "data.fecundity": pd.DataFrame({"Year": [1974, 1976], "F": [0.8, 0.9], "SD": 0.1}),
    }
    with pytest.raises(seal_des.InputError, match="both by a table of its own"):
        seal_des.load("nwa-2005", tables)
    rates = seal_des.load("nwa-2005", tables | {"data.pregnancy": None}).data.pregnancy
    assert np.array(rates.in_year(1975)) == pytest.approx(np.outer([0.85, 0.1], [0.3, 0.9]))
    assert rates.in_year(1960)[0] == pytest.approx([0.16, 0.8])
    assert rates.in_year(2030)[0] == pytest.approx([0.36, 0.72])


def test_a_new_stock_runs_and_says_that_it_is_made_up(cli, tmp_path):
    assert cli("init", "--new")[0] == 0 and (tmp_path / "my-stock/README.md").exists()
    quick = ("--engine", "matrix", "--deterministic", "--pup-share", "0.25")
    status, out, _ = cli("advise", "my-stock", *quick, "--no-solvers", "--out", "advice")
    assert status == 0 and "made up" in out
    assert seal_des.load("advice").future.pup_share == 0.25


def test_the_tags_are_said_to_be_of_another_population(cli):
    assert "a different population" in cli("tags")[1]
