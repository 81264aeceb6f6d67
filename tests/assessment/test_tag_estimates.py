import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from worlds import DATA

import seal_des
from seal_des.assessment.tagging.chapman import tag_loss_bias, trends

HEADER = "cohort,tagged,pup_catch,recaptured,examined\n"
YEARLY = pd.DataFrame(
    [
        (2000, 2001, 999, 50, 0, 99),
        (2000, 2002, 999, 50, 9, 100),
        (2000, 2003, 999, 50, 10, 300),
        (2000, 2004, 999, 50, 20, 700),
        (2002, 2003, 499, 0, 4, 99),
    ],
    columns=["cohort", "year", "tagged", "pup_catch", "recaptured", "examined"],
)


def test_the_published_standard_estimates():
    """Table 4 of Øien and Øritsland. Two cohorts need a recapture more than Table 2 prints."""
    table = seal_des.tag_estimates().published.set_index("cohort")
    short, rest = table.loc[[1978, 1984]], table.drop([1978, 1984])
    assert len(rest) == 8
    assert rest.estimate.tolist() == approx(rest.published.tolist(), rel=0.001)
    assert table.agrees.tolist() == table.index.isin(rest.index).tolist()
    assert short.implied_recaptures.tolist() == [30, 25]
    assert short.implied_estimate.tolist() == approx([52_388, 105_346], rel=0.001)


def test_the_published_interval_of_1990():
    """Their Table 1, with 42 recaptures. The catch is worked back from its estimate."""
    counts = {"cohort": [1990], "tagged": 3004, "pup_catch": 26, "recaptured": 42, "examined": 554}
    row = seal_des.tag_estimates(pd.DataFrame(counts)).estimates.iloc[0]
    assert [row.estimate, row.lower, row.upper] == approx([38_801, 27_875, 49_727], rel=0.002)


def test_the_published_bias_from_tag_loss():
    """Their Table 1, for 1977, 1978, 1983, 1988 and 1989."""
    estimates = pd.Series([43_883, 54_514, 51_779, 42_966, 140_501])
    catches = pd.Series([15_305, 16_424, 5_005, 11_493, 37])
    published = {0.25: [19, 21, 29, 22, 33], 0.15: [11, 12, 16, 12, 18], 0.05: [3, 4, 5, 4, 5]}
    for loss, biases in published.items():
        assert (100 * tag_loss_bias(estimates, catches, loss)).round().tolist() == biases


def test_the_published_trend_of_1989():
    series = pd.DataFrame({"cohort": 1989, "year": [1990, 1991], "estimate": [165_806, 140_501]})
    assert round(100 * trends(series).trend[0], 1) == -15.3


def test_a_correction_spares_the_pup_catch():
    row = seal_des.tag_estimates(YEARLY, loss=0.2, reporting=0.5).estimates.iloc[0]
    assert row.uncorrected == approx(1000 * 1200 / 40 - 1 + 50)
    assert row.estimate == approx(0.4 * 29_999 + 50)
    assert row.se == approx(0.4 * np.sqrt(1000 * 1200 * 960 * 1160 / (40**2 * 41)))


def test_recaptures_from_a_later_year():
    result = seal_des.tag_estimates(YEARLY, from_year=3)
    assert result.estimates.estimate.tolist() == approx([1000 * 1001 / 31 - 1 + 50])
    assert "no estimate for 2002" in seal_des.summary(result)
    with pytest.raises(seal_des.InputError, match="no tag was recovered 5 or more"):
        seal_des.tag_estimates(YEARLY, from_year=5)
    with pytest.raises(seal_des.InputError, match="only totals"):
        seal_des.tag_estimates(from_year=2)


def test_the_series_and_its_trend():
    result = seal_des.tag_estimates(YEARLY.sample(frac=1, random_state=1))
    series = result.series.query("cohort == 2000")
    assert series.estimate.tolist() == approx([20_049, 25_049, 30_049])
    line = stats.linregress(series.year, np.log(series.estimate))
    assert result.trends.iloc[0].tolist() == approx([2000, np.expm1(line.slope), line.pvalue])
    assert result.trends.iloc[1, 1:].isna().all()


def test_the_command_uses_the_papers_tables(cli, tmp_path):
    status, output, _ = cli("tags", "--out", "out")
    assert status == 0
    assert "30 would give 52,388" in output
    table = pd.read_csv(tmp_path / "out" / "estimates.csv")
    assert list(table)[:5] == ["cohort", "estimate", "se", "lower", "upper"]
    by_year = pd.read_csv(DATA / "oien1992-recaptures.csv").groupby("cohort").recaptured.sum()
    assert table.recaptured.tolist() == by_year.tolist()


@pytest.mark.slow
def test_the_written_scenario_repeats_the_estimates(cli, tmp_path):
    YEARLY.to_csv(tmp_path / "mine.csv", index=False, sep=";")
    assert cli("tags", "mine.csv", "--loss", 0.05, "--from-year", 2)[0] == 0
    (tmp_path / "mine.csv").unlink()
    assert cli("tags", "results/mine-tags/scenario.toml", "--out", "again")[0] == 0
    for name in ("estimates.csv", "series.csv", "scenario.toml"):
        first = (tmp_path / "results" / "mine-tags" / name).read_text()
        assert (tmp_path / "again" / name).read_text() == first


def test_the_papers_own_headings_are_read(tmp_path):
    (tmp_path / "tags.csv").write_text("Year,M,PC,R,C,Ship\n1991,3327,0,65,1090,one\n")
    result = seal_des.tag_estimates(tmp_path / "tags.csv")
    assert result.surveys.iloc[0, :2].tolist() == approx([1991, 54_987], rel=0.001)
    assert "Columns not used: 'Ship'" in seal_des.summary(result)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "1990,100,0,5,50\n1991,100,0,0,50", "row 3, column 'recaptured'.*no recaptures"),
        (HEADER + "1990,100,0,101,500", r"row 2, column 'recaptured'.*than tags \(100\)"),
        (HEADER + "1990,100,0,51,50", r"row 2, column 'recaptured'.*than seals examined \(50\)"),
        (HEADER + "1990,100,0,5,50\n1990,100,0,5,50", "row 3, column 'cohort'"),
        (HEADER + "1990,1.301,0,1,50", "row 2, column 'tagged'.*not a whole"),
        (f"year,{HEADER}1990,1990,100,0,5,50", "row 2, column 'year'.*not after"),
        (f"year,{HEADER}1991,1990,9,0,5,50\n1992,1990,9,0,5,50", "row 3.*than tags"),
        (f"year,{HEADER}1991,1990,90,0,5,50\n1992,1990,99,0,5,50", "row 3, column 'tagged'"),
    ],
)
def test_impossible_counts_name_their_row(tmp_path, text, message):
    (tmp_path / "tags.csv").write_text(text)
    with pytest.raises(seal_des.InputError, match=f"tags.csv, {message}"):
        seal_des.tag_estimates(tmp_path / "tags.csv")
