"""What is said, and what is refused, when a scenario holds saved parameters."""

from pathlib import Path

import pandas as pd
import pytest
from worlds import final

import seal_des
from seal_des import InputError
from seal_des.scenario.files.writing import scenario_files


@pytest.fixture(scope="module")
def today():
    return seal_des.load("nwa-2022", engine="matrix", deterministic=True)


@pytest.mark.parametrize(
    ("key", "columns"),
    [
        ("removals", {"canada_pups": 300_000, "canada_one_plus": 50_000}),
        ("climate", {"climate": 1.5}),
        ("pregnancy", {"age": 8, "n": 50, "pregnant": 10}),
    ],
)
def test_a_table_that_only_a_fit_reads_is_said_to_change_nothing(today, key, columns):
    table = pd.DataFrame({"year": range(1952, 2022), **columns})
    result = seal_des.run(today.set({f"data.{key}": table}))
    assert final(result) == final(seal_des.run(today))
    summary = seal_des.summary(result)
    assert f'data.{key}: no effect unless fit.method = "integrated"' in summary
    assert "none are taken" not in summary


def test_a_study_under_a_plan_keeps_each_draw_whole_as_the_advice_does(today):
    scenario = today.set({"advice.uncertainty": "lognormal"})
    with pytest.raises(InputError, match='Set it to "paired"'):
        seal_des.sweep(scenario, {"ice.survival": [0.9]}, plan=0)


def test_a_survey_is_written_once_so_that_an_edit_to_it_holds(cli):
    assert cli("init", "nwa-2022", "--out", "mine")[0] == 0
    assert [path.name for path in Path("mine").glob("*surveys.csv")] == ["surveys.csv"]
    surveys = pd.read_csv("mine/surveys.csv")
    assert surveys["year"].iloc[-2:].tolist() == [2017, 2022]
    surveys[:-1].to_csv("mine/surveys.csv", index=False)
    assert seal_des.load("mine").surveys.years[-1] == 2017


@pytest.mark.parametrize("saved_again", [False, True])
def test_a_saved_fit_keeps_its_own_priors_and_what_they_warn_of(saved_again, tmp_path):
    source, quick = "nwa-2022", {"engine": "matrix", "deterministic": True}
    usual = seal_des.run(seal_des.load(source, **quick))
    if saved_again:
        for name, content in scenario_files(usual.scenario).items():
            (tmp_path / name).write_bytes(content)
        source = tmp_path / "scenario.toml"
        source.write_text(source.read_text().replace("median = 0.04\n", "median = 0.006\n"))
    changes = {} if saved_again else {"fit.parameters.mortality.median": 0.006}
    changed = seal_des.run(seal_des.load(source, changes, **quick))
    assert changed.scenario.fit.parameters["mortality"].median == 0.006
    assert changed.estimates.equals(usual.estimates)
    (caution,) = [text for text in seal_des.warnings(usual) if "mortality of adults at" in text]
    for outcome in (changed, seal_des.advise(changed, solvers=[])):
        assert caution in seal_des.warnings(outcome)
        assert any("fit.parameters.mortality.median: no" in n for n in seal_des.notes(outcome))
