from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from worlds import plain

import seal_des


@pytest.fixture(scope="module")
def record():
    return seal_des.load(engine="matrix", deterministic=True)


@pytest.fixture(scope="module")
def diagnosis(record):
    return seal_des.diagnose(record)


def test_the_record_fits_well(diagnosis):
    squares = (diagnosis.residuals.residual**2).sum()
    assert diagnosis.goodness.p_value == pytest.approx(stats.chi2.sf(squares, 8 - 2))
    assert "Warning" not in seal_des.summary(diagnosis)


@pytest.mark.parametrize(
    ("name", "key"),
    [("mortality", "mortality.rate"), ("initial_abundance", "population.initial_abundance")],
)
def test_a_fit_held_at_an_intervals_end_is_worse_by_the_chi_square_point(
    record, diagnosis, name, key
):
    ends = diagnosis.profiles.intervals.set_index("parameter").loc[name, ["lower", "upper"]]
    rises = [seal_des.run(record.set({key: end})).at_means.objective[0] for end in ends]
    rises = np.array(rises) - diagnosis.goodness.squares
    assert rises == pytest.approx([stats.chi2.ppf(0.95, 1)] * 2, rel=0.01)


def test_the_surface_is_the_objective_and_is_least_at_the_fit(record, diagnosis):
    surface = diagnosis.profiles.surface
    point = surface.iloc[207]
    held = {
        "population.initial_abundance": point.initial_abundance,
        "mortality.rate": point.mortality,
    }
    assert seal_des.run(record.set(held)).at_means.objective[0] == pytest.approx(point.objective)
    assert surface.objective.min() == pytest.approx(diagnosis.goodness.squares, abs=1e-4)


def test_the_retrospective_equals_runs_on_shortened_tables(record, diagnosis):
    surveys, full = record.surveys.frame(), seal_des.run(record).replicates("total")[0]
    forecasts, differences = diagnosis.retrospective.next_surveys.set_index("year"), []
    for dropped in range(1, 6):
        short = seal_des.run(record.set({"data.surveys": surveys[:-dropped]}))
        last, following = surveys.year.iloc[[-dropped - 1, -dropped]]
        error = short.replicates("pups")[0][following] / surveys.estimate.iloc[-dropped] - 1
        assert forecasts.relative_error[following] == pytest.approx(error, abs=1e-3)
        differences.append(short.replicates("total")[0][last] / full[last] - 1)
    assert diagnosis.retrospective.mohns_rho == pytest.approx(np.mean(differences), abs=1e-3)


def test_one_parameter_has_the_interval_of_a_weighted_mean():
    surveys = pd.DataFrame({"year": [2000], "estimate": 200_000, "se": 10_000})
    scenario = plain({"data.surveys": surveys, "population.initial_abundance": None})
    diagnosis = seal_des.diagnose(scenario)
    _, *values = diagnosis.profiles.intervals.iloc[0]
    assert values == pytest.approx([1e6, 902_000, 1_098_000], rel=1e-3)
    assert "too few surveys" in seal_des.summary(diagnosis)
    assert "cannot be checked" in seal_des.summary(diagnosis)
    with pytest.raises(seal_des.InputError, match="Nothing is fitted"):
        seal_des.diagnose(plain())


def test_the_command_warns_of_a_survey_that_the_model_cannot_follow(cli, record):
    surveys = record.surveys.frame()
    surveys.loc[6, "estimate"] *= 2
    surveys.to_csv("odd.csv", index=False)
    status, out, _ = cli("diagnose", "--engine", "matrix", "--surveys", "odd.csv", "--out", "out")
    assert status == 0 and "Warning: The model is a poor fit" in out
    assert Path("out/report.html").read_text().count("data:image/png") == 4
    assert len(pd.read_csv("out/forecasts.csv")) == 1 + 2 + 3 + 4 + 5


def test_replicates_are_not_said_to_wait_on_a_setting_that_diagnose_overrules():
    summary = seal_des.summary(seal_des.diagnose(seal_des.load(engine="matrix", replicates=8)))
    assert "replicates: no effect on" in summary and "deterministic" not in summary
