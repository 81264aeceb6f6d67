"""The scenarios nwa-dfo and nwa-2022, and the tables that they read."""

import hashlib
import http.server
import threading
from functools import partial

import numpy as np
import pandas as pd
import pooch
import pytest
from pytest import approx
from worlds import DATA, WORKBOOKS, needs_workbooks

import seal_des
from seal_des import InputError
from seal_des.inputs import dfo_workbooks
from seal_des.inputs.tables.age_samples import AgeSamples
from seal_des.inputs.tables.yearly_values import YearlyValues

DFO = {1998: (6.75e6, 8.42e6), 2019: (4.78e6, 6.63e6)}  # Science Advisory Report 2025/006.


@pytest.mark.parametrize("engine", ["events", "matrix"])
def test_the_saved_fit_needs_no_workbook_and_overlaps_dfos_totals(engine, monkeypatch, tmp_path):
    monkeypatch.setenv(dfo_workbooks.FOLDER_VARIABLE, str(tmp_path))
    result = seal_des.run(seal_des.load("nwa-2022", engine=engine, replicates=200))
    totals = result.trajectory.query("quantity == 'total'").set_index("year")
    for year, (lower, upper) in DFO.items():
        assert totals.loc[year, "q025"] < upper and totals.loc[year, "q975"] > lower
    summary = seal_des.summary(result)
    assert "not official advice" in summary and "does not match" not in summary


@pytest.mark.parametrize("name", ["nwa-2022", "nwa-2024"])
def test_the_saved_fit_is_small_and_holds_no_observation(name):
    assert (DATA / f"{name}.npz").stat().st_size < 2e6
    fits = seal_des.load(name).fit.draws.fits
    assert [len(fit.comparison) for fit in fits.values()] == [0, 0]


@pytest.mark.slow
@needs_workbooks
def test_the_saved_fit_is_what_a_fresh_fit_gives():
    fresh = seal_des.run(seal_des.load("nwa-dfo", replicates=20))
    recent = fresh.residuals.query("year >= 1990")["residual"]
    assert len(recent) == 8 and (recent**2).sum() < 20
    for engine in ("events", "matrix"):
        saved = seal_des.run(seal_des.load("nwa-2022", engine=engine, replicates=20))
        again = seal_des.run(fresh.scenario.set(engine=engine))
        ratios = (saved.replicates("total") / again.replicates("total")).to_numpy()
        assert np.abs(ratios - 1).max() < 0.01


@needs_workbooks
def test_the_workbooks_are_read_whole():
    data = seal_des.load("nwa-dfo", data_dir=WORKBOOKS).data
    ages, ice = (
        pd.read_excel(WORKBOOKS / name, engine="openpyxl")
        for name in ("Ages_sampled_v1.xlsx", "IceAnom_v1.xlsx")
    )
    assert data.ages.counts == approx(ages.set_index("Age").to_numpy().T)
    assert data.ice_cover.frame().to_numpy() == approx(ice.to_numpy())
    assert (data.surveys.years[-2:].tolist(), data.removals.years[-1]) == ([2017, 2022], 2021)
    for name, checksum in dfo_workbooks.CHECKSUMS.items():
        assert hashlib.sha256((WORKBOOKS / name).read_bytes()).hexdigest() == checksum


@pytest.mark.parametrize(
    "rows",
    [
        "year,2,3,4+\n1990,5,0,7\n1995,1,0,2\n",
        "Age;1990;1995\n2;5;1\n3;;\n4+;7;2\n",
        "year,age,n\n1995,2,1\n1990,4+,7\n1990,2,5\n1995,4+,2\n",
    ],
)
def test_age_samples_are_read_in_any_layout(rows):
    table = AgeSamples.load({"rows": rows})
    assert table.csv() == "year,2,3,4+\n1990,5,0,7\n1995,1,0,2\n"


def test_shares_are_not_taken_for_age_samples():
    with pytest.raises(InputError, match=r"row 2, column '3': 0\.4 is not whole"):
        AgeSamples.load({"rows": "year,2,3\n1990,1,0.4\n"})


def test_a_covariate_may_be_negative_or_missing():
    table = YearlyValues.load({"rows": "Année;Glace\n1991;NA\n1990;-0,5\n1993;1,25\n"})
    values = YearlyValues.load({"rows": table.csv()}).in_years("glace", np.arange(1990, 1994))
    assert values == approx([-0.5, np.nan, np.nan, 1.25], nan_ok=True)


@pytest.fixture
def server(tmp_path, monkeypatch):
    """One made-up workbook on a local server, and an empty cache."""
    (tmp_path / "a.xlsx").write_bytes(b"year,estimate,se\n1990,5000,400\n")
    handler = partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as local:
        threading.Thread(target=local.serve_forever, daemon=True).start()
        monkeypatch.delenv(dfo_workbooks.FOLDER_VARIABLE)
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(dfo_workbooks, "HOST", f"http://127.0.0.1:{local.server_port}/")
        monkeypatch.setattr(dfo_workbooks, "WORKBOOKS", "")
        checksums = {"a.xlsx": pooch.file_hash(tmp_path / "a.xlsx")}
        monkeypatch.setattr(dfo_workbooks, "CHECKSUMS", checksums)
        monkeypatch.setattr(pooch, "os_cache", lambda _: tmp_path / "cache")
        yield tmp_path / "a.xlsx"
        local.shutdown()


def test_a_workbook_is_downloaded_once_and_that_is_said_first(server, capsys):
    content = server.read_bytes()
    assert (dfo_workbooks.folder_with(["a.xlsx"], None) / "a.xlsx").read_bytes() == content
    assert capsys.readouterr().err.startswith("Downloading 1 of DFO's files")
    server.unlink()
    assert (dfo_workbooks.folder_with(["a.xlsx"], None) / "a.xlsx").read_bytes() == content
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(("content", "reason"), [(b"x", "wrong checksum"), (None, "failed")])
def test_a_bad_download_says_which_files_to_put_where(server, content, reason):
    server.write_bytes(content) if content else server.unlink()
    with pytest.raises(InputError, match=rf"{reason}\. Get a\.xlsx from .* put them in .*cache"):
        dfo_workbooks.folder_with(["a.xlsx"], None)
    assert not list(server.parent.glob("cache/*/*"))


def test_a_folder_that_lacks_workbooks_gets_one_message(cli, tmp_path):
    status, _, errors = cli("run", "nwa-dfo", "--data-dir", tmp_path)
    assert status == 2 and errors.count("\n") == 1 and "lacks Ages_sampled_v1.xlsx" in errors


def test_a_timing_study_of_saved_draws_calls_nothing_refitted():
    study = seal_des.timing(seal_des.load("nwa-2022", calendar="annual", deterministic=True))
    assert seal_des.summary(study).count("refitted") == 1  # Where it says that they cannot be.
    # The run that differs most misses the surveys, so it is not the headline.
    changes = study.table.query("parameters == 'held'").set_index("variant")["change"].abs()
    fitting = changes.drop("all-catch-midyear").max()
    assert changes.idxmax() == "all-catch-midyear"
    assert seal_des.summary(study).partition("\n")[0].endswith(f"by up to {fitting:.1%}.")
    assert [panel.get_title("left") for panel in seal_des.plot(study).axes] == ["Parameters held"]


def test_surveys_added_after_a_users_own_are_named():
    own = pd.DataFrame({"year": [2010], "estimate": [9e5], "se": [1e5]})
    surveys = seal_des.load("nwa-2022", {"data.surveys": own}).data.surveys
    assert surveys.years.tolist() == [2010, 2012, 2017, 2022]
    assert "The years from 2012 on are from dfo-later-surveys.csv." in surveys.notes
