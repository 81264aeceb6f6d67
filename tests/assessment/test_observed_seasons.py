"""The scenarios nwa-dfo-2024 and nwa-2024."""

import numpy as np
import pandas as pd
import pytest
import rdata
from pytest import approx
from worlds import WORKBOOKS, needs_workbooks

import seal_des
from seal_des.inputs import dfo_workbooks
from seal_des.report import describe


@pytest.fixture(scope="module")
def today():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(dfo_workbooks.FOLDER_VARIABLE, "no such folder")
        return seal_des.run(seal_des.load("nwa-2024", replicates=200), workers=1)


def test_it_pools_four_fits_and_overlaps_dfos_total(today):
    assert [len(replicates) for replicates in today.by_alternative.values()] == [50] * 4
    last = today.trajectory.query("quantity == 'total'").iloc[-1]
    assert last["year"] == 2024 and last["q025"] < 4.4e6 < last["q975"]


def test_the_gulfs_ice_of_2010_is_gone_in_february_and_its_mothers_move(today):
    dates = today.break_ups.set_index(["region", "year"])
    assert dates.loc[("Gulf", 2010), "break_up"].startswith("Feb") and not dates["implied"].any()
    born = today.regions.query("region == 'Gulf'").set_index("year")["median"]
    assert born[2010] < 0.1 * born[2008]


def test_the_fronts_date_is_uncertain_where_its_cover_is_not_known(today):
    front = today.break_ups.query("region == 'Front'").set_index("year")
    width = front["q975"] - front["q025"]
    assert width[[1960, 2023, 2024]].min() > 2 * width.loc[1969:2022].median()


def test_the_report_says_what_is_assumed_and_what_decides(today):
    summary = seal_des.summary(today)
    assert "The landings of 2023 are assumed" in summary and "does not match" not in summary
    assert "The priors and the assumed drowning curve decide" in summary
    (ice,) = (section for section in describe(today).sections if "ice, and" in section.title)
    lag = -today.parameters["break_up_Gulf_level"].median()
    assert f"is put {lag:.0f} days before its last ice" in " ".join(ice.text)
    assert "DFO's model" in " ".join(ice.text)


@pytest.mark.slow
@needs_workbooks
@pytest.mark.filterwarnings("ignore:Missing constructor", "ignore:Unknown encoding")
def test_each_gulf_date_is_the_observed_last_ice_less_the_lag(today):
    (table,) = rdata.read_rda(WORKBOOKS / "EA.data.rda").values()
    rows = table[(table["EAR"].astype(float) == 5) & (table["variable"] == "last.ice")]
    days = today.break_ups.query("region == 'Gulf'").set_index("year")["day"]
    lag = -today.parameters["break_up_Gulf_level"].median()
    # Noon on 15 February, which is day 46 of the year, is day 0.5 of the seal year.
    of_the_year = days[rows["year"].astype(int)].to_numpy() + 45.5
    as_saved = 1 / 512  # data/remake_draws.py rounds each yearly value to within this share.
    assert len(rows) == 55 and of_the_year == approx(rows["value"].to_numpy() - lag, rel=as_saved)


@needs_workbooks
def test_the_gulfs_share_of_the_pups_follows_the_seven_surveys(today):
    counts = pd.read_excel(WORKBOOKS / "PupProd_v1_cvadj.xlsx", engine="openpyxl", index_col=0)
    counts = counts.dropna()
    gulf = counts["Sgulf_N"] + counts["Ngulf_N"]
    shares = today.record["region_pups", "Gulf"] / today.record["pups"]
    low, high = np.quantile(shares[counts.index - 1952], [0.025, 0.975], axis=1)
    observed = gulf / (gulf + counts["Front_N"])
    assert len(observed) == 7 and ((low < observed) & (observed < high)).all()


@pytest.mark.slow
@needs_workbooks
def test_the_saved_draws_are_those_of_a_fresh_fit():
    fresh, saved = (
        seal_des.run(seal_des.load(name, engine="matrix", replicates=20))
        for name in ("nwa-dfo-2024", "nwa-2024")
    )
    assert saved.replicates("total").to_numpy() == approx(
        fresh.replicates("total").to_numpy(), rel=0.01
    )
    assert saved.scenario.fit_as_made.yearly == fresh.scenario.fit.yearly
