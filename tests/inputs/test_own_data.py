"""Runs on a user's own files, and on the workbooks of a DFO assessment."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from worlds import DATA, WORKBOOKS, booked, fleet, needs_workbooks, plain

import seal_des
from seal_des import InputError
from seal_des.conditions.catches import catches_in
from seal_des.inputs.tables.pregnancy import PregnancyRates
from seal_des.inputs.tables.smoothing import Samples
from seal_des.scenario.regional_counts import region_counts

FILES = {
    "removals": WORKBOOKS / "Raw-removal-1952_v1.xlsx",
    "surveys": WORKBOOKS / "PupProd_v1.xlsx",
    "pregnancy": WORKBOOKS / "Reprodat_v1.xlsx",
}
SAMPLES = {"rows": "year,age,n,preg\n1990,4,10,2\n1991,4,0,\n1992,4,30,24\n"}


def killed(scenario, year):
    catches = catches_in(scenario.in_year(year), year, scenario.streams(range(1)))
    return {name: catch.amount[:, 0] for name, catch in catches.items()}


@needs_workbooks
@pytest.mark.slow
def test_the_workbooks_run_unedited_and_the_run_repeats_without_them(cli):
    options = [word for key, path in FILES.items() for word in (f"--{key}", path)]
    status, out, _ = cli("run", *options, "--engine", "matrix", "--replicates", 5, "--out", "a")
    last = pd.read_excel(FILES["removals"], engine="calamine").YEAR.max()
    assert status == 0 and f"In {last + 1}" in out
    assert "set aside" in out and "Warning: The model is a poor fit" in out
    page = Path("a/report.html").read_text()
    assert page.index('class="findings"') < page.index("poor fit") < page.index("<figure")
    assert 'id="regions"' in page and 'id="pregnancy"' in page
    shutil.copy("a/scenario.toml", "alone.toml")
    again = seal_des.run(seal_des.load("alone.toml"))
    assert again.trajectory.to_csv(index=False) == Path("a/trajectory.csv").read_text()
    assert out.startswith(seal_des.summary(again))


@needs_workbooks
def test_the_raised_landings_match_table_2_to_1985():
    scenario = seal_des.load("nwa-2005", {"data.removals": FILES["removals"]})
    table = pd.read_csv(DATA / "hs2005-removals-at-age.csv", index_col="year").total.loc[:1985]
    totals = [sum(killed(scenario, year).values()).sum() for year in table.index]
    assert totals == pytest.approx(table.tolist(), rel=0.01)


@needs_workbooks
def test_the_samples_to_1997_smooth_to_table_3():
    samples = pd.read_excel(FILES["pregnancy"], engine="calamine").query("Year <= 1997")
    ours, table = PregnancyRates.load(samples), seal_des.load().data.pregnancy
    for age, (each, width) in enumerate(zip(ours.samples, ours.bandwidths, strict=True)):
        mean, se = each.rates(table.years, width)
        assert mean == pytest.approx(table.mean[:, age], abs=0.07)
        assert se == pytest.approx(table.se[:, age], abs=0.01)


def test_landings_go_to_their_fleets_and_are_raised():
    names = "canpup can1plus greenland PpupGrnlnd arctic bypup by1plus"
    rows = pd.DataFrame([[9405, 100, 1000, 0.2, 1000, 7, 3]], range(1960, 2011), names.split())
    scenario = seal_des.load("nwa-2005", {"data.removals": rows.rename_axis("year")})
    early, late = killed(scenario, 1982), killed(scenario, 1983)
    assert scenario.modelled_years[-1] == 2011
    assert early["landsmen"] + early["large_vessels"] == pytest.approx([9500, 200])
    expected = {"arctic": [68, 1932], "bycatch": [7, 3], "greenland": [400, 1600]}
    for name, seals in (expected | {"landsmen": [9900, 200]}).items():
        assert late[name] == pytest.approx(seals)


def test_a_young_plus_group_in_the_removals_is_spread_over_older_ages():
    rows = {"rows": "year,0,1,2+\n2000,0,0,200000\n"}
    result = seal_des.run(
        plain({"data.removals": rows, "fleets.a": fleet(hunt="record")}, engine="matrix")
    )
    assert booked(result, cause="landed") == pytest.approx(200_000)
    at_age = result.numbers_at_age.groupby(["year", "age"]).number.sum()
    survival = [at_age[2001, age + 1] / at_age[2000, age] for age in (1, 2, 20)]
    assert survival == pytest.approx([1, *[1 - 0.2 / np.exp(-0.11)] * 2])


def test_the_smoother_follows_equation_6():
    rates = seal_des.load(
        "nwa-2005", {"data.pregnancy": SAMPLES, "data.bandwidths": [2]}
    ).data.pregnancy
    far = np.exp(-0.5)
    first = (2 + 24 * far) / (10 + 30 * far)
    assert rates.mean[:2, 0] == pytest.approx([first, 26 / 40])
    assert rates.se[1, 0] == pytest.approx(np.sqrt(0.65 * 0.35 / 40))


def test_the_smoothers_errors_are_those_of_simulated_samples():
    years, sampled, random = np.arange(20), np.tile([10.0, 60.0], 10), np.random.default_rng(1)
    draws = random.binomial(sampled.astype(int), 0.7, (2000, 20))
    mean, se = np.array([Samples(years, sampled, y).rates(years, 3) for y in draws]).swapaxes(0, 1)
    assert se.mean(axis=0) == pytest.approx(mean.std(axis=0), rel=0.06)


def test_cross_validation_smooths_noise_more_than_a_true_change():
    years, sampled, random = np.arange(40), np.full(40, 200), np.random.default_rng(1)
    flat, wavy = (
        Samples(years, sampled, random.binomial(sampled, rate)).best_bandwidth()
        for rate in (0.5, 0.5 + 0.3 * np.sin(years / 2))
    )
    assert wavy < 2 and flat > 5


def test_regional_counts_are_summed_by_herd():
    text = "year,total,se,S gulf,S gulf se,N gulf,N gulf se,Labrador,Labrador se\n"
    surveys = {"rows": text + "2000,9,1,30,3,40,4,5,1\n2001,9,1,30,3,,,6,1"}
    scenario = plain({"data.surveys": surveys, "data.survey_herds": {"Labrador": "Front"}})
    counts = region_counts(scenario, scenario.surveys)
    np.testing.assert_equal(
        counts, {"Gulf": [[70, np.nan], [5, np.nan]], "Front": [[5, 6], [1, 1]]}
    )
    marks = seal_des.plot(seal_des.run(scenario), "regions").axes[1].containers[0]
    assert list(marks.lines[0].get_ydata()) == [70]


def test_a_scenario_maps_columns_and_check_shows_it(cli):
    Path("study").mkdir()
    Path("study/glace.csv").write_text("Saison;Part\n1990;0,5\n")
    Path("study/a.toml").write_text(
        'format = 1\nbase = "nwa-2005"\nyears.first = 1979\n[data.ice]\nfile = "glace.csv"\n'
        'columns = { year = "Saison", pup_survival = "Part" }'
    )
    status, out, _ = cli("check", "study/a.toml")
    assert status == 0 and not Path("results").exists()
    for words in ("glace.csv", "Part as pup_survival", "0.5", "aside: 1978", "whelping: Gulf"):
        assert words in out
    assert cli("check", "study/a.toml", "--ice", DATA / "hs2005-ice-survival.csv")[0] == 0
    mapping = ("--set", "data.ice.columns.year=Saison", "--set", "data.ice.columns.w=Part")
    assert "0.5" in cli("check", "--ice", "study/glace.csv", *mapping)[1]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_scenario_file_may_be_typed_in_french_on_windows(tmp_path, encoding):
    (tmp_path / "données").mkdir()
    (tmp_path / "données/glace.csv").write_text("year,survie\n1990,0.5\n")
    text = (
        'Format = 1\rBase\u00a0= "nwa-2005"\r\nENGINE = "Matrix"\r\n'
        "Data.Ice = 'données\\glace.csv'\r\n[ICE]\r\nBreak_up = \"1er avril\"\r\n"
    )
    (tmp_path / "a.toml").write_bytes(text.encode(encoding))
    scenario = seal_des.load(tmp_path / "a.toml")
    assert (scenario.engine, str(scenario.ice.break_up)) == ("matrix", "Apr 1")
    assert scenario.data.ice.survival == {1990: 0.5}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("mortality.rate = 0,05", "line 3.*decimal point"),
        ("name = \u201cmine\u201d", "straight quotation marks"),
        ('data.ice = "C:\\Users\\ice.csv"', "backslash"),
        ("seed = 1\nSeed = 2", "given twice"),
        ('data.ice.shet = "a"', "Did you mean 'sheet'"),
        ('data.ice.sheet = "a"', "has no sheets"),
        ("data.bandwidths = [3]", "no raw samples"),
        ('data.survey_herds.north = "Gulf"', "'north' is not known"),
        ("replicates = 1000001", "replicates.*1,000,000"),
        ("replicates = 1000000\nyears.last = 2100", "replicate-years"),
        ("regions = " + "[" * 2000, "not valid TOML"),
    ],
    ids=lambda value: value[:20],
)
def test_a_slip_in_a_scenario_file_gets_its_mend(tmp_path, line, words):
    (tmp_path / "a.toml").write_text(f'format = 1\nbase = "nwa-2005"\n{line}\n', encoding="utf-8")
    with pytest.raises(InputError, match=f"a.toml.*{words}"):
        seal_des.load(tmp_path / "a.toml")
