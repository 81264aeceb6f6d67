import numpy as np
import pandas as pd
import pytest
from pytest import approx
from worlds import fleet, plain

import seal_des


def world(replicates=200, changes=None, **experiment):
    """A fifth of the pups are killed each year, and a tenth of the older seals."""
    hunters = fleet(
        hunt="rate", rate={"pups": 0.2, "one_plus": 0.1}, struck_and_lost={"one_plus": 0.3}
    )
    settings = {
        "mortality.rate": 0.06,
        "years.last": 2007,
        "population.top_age": 8,
        "fleets.boats": hunters,
        "tagging.experiment": {"years": 6, **experiment},
    }
    scenario = plain(settings, calendar="annual", deterministic=False, replicates=replicates)
    return scenario.set(changes)


def tagged(*arguments, **experiment):
    return seal_des.tag_experiment(world(*arguments, **experiment), workers=1)


def biased_by(row, ratio):
    return row.bias == approx(ratio - 1, abs=3 * row.bias_se)


def test_with_its_assumptions_met_the_estimate_is_unbiased_and_its_interval_holds():
    row = tagged(1000, tags=1000).performance.iloc[0]
    assert row.born == approx(200_000)
    assert abs(row.bias) < 0.02
    assert biased_by(row, 1)
    assert row.coverage == approx(0.95, abs=3 * np.sqrt(0.95 * 0.05 / 1000))


def test_it_holds_on_the_seasonal_calendar_with_the_recorded_catches(at_means):
    scenario = seal_des.load("nwa-2005", {"tagging.experiment.years": 3}, replicates=60)
    row = seal_des.tag_experiment(scenario, hold=at_means, workers=1).performance.iloc[0]
    assert row.cohort == 2001
    assert biased_by(row, 1)


def test_lost_and_unreported_tags_bias_it_until_corrected():
    hunt_only_older = {"fleets.boats.rate.pups": 0}
    raw = tagged(200, hunt_only_older, tag_loss=0.25, reporting=0.8)
    assert biased_by(raw.performance.iloc[0], 1 / (0.75 * 0.8))
    known = {"tagging.assumed_loss": 0.25, "tagging.assumed_reporting": 0.8}
    assert biased_by(tagged(200, known, tag_loss=0.25, reporting=0.8).performance.iloc[0], 1)


@pytest.mark.parametrize(("alpha", "beta"), [(0.8, 0.5), (0.5, 0.9)])
def test_emigration_biases_it_as_the_paper_derives(alpha, beta):
    away = {"staying": alpha, "tags_staying": beta, "returning": 0.4, "all_back_at": 5}
    changes = {"fleets.boats.rate.pups": 0}
    experiment = tagged(200, changes, emigration=away)
    assert biased_by(experiment.by_last_year.iloc[0], alpha / beta)
    second = tagged(200, changes | {"tagging.from_year": 2}, emigration=away, years=2)
    ratio = (alpha + 0.4 * (1 - alpha)) / (beta + 0.4 * (1 - beta))
    assert biased_by(second.performance.iloc[0], ratio)
    fading = experiment.by_first_year
    assert (fading.bias.abs().diff()[1:4] < 0).all()
    assert biased_by(fading.iloc[4], 1)


def test_tagging_one_herd_and_hunting_it_counts_only_that_herd():
    experiment = tagged(100, {"calendar": "seasonal"}, regions=["Front"], cohorts=[2000], years=2)
    assert biased_by(experiment.performance.iloc[0], 0.7)


def test_only_the_chosen_fleets_are_examined():
    others = {"fleets.nets": fleet(hunt="rate", rate={"one_plus": 0.02})}
    first_year = tagged(200, others, fleets=["nets"]).returns.query("year == 2001")
    landed = 0.8 * np.exp(-0.18 - 0.03) * 0.02
    assert first_year.examined.mean() == approx(200_000 * landed, abs=3 * first_year.examined.sem())
    assert first_year.recaptured.mean() == approx(
        2000 * landed, abs=3 * first_year.recaptured.sem()
    )


def test_an_experiment_does_not_depend_on_the_others():
    few, more = tagged(2, cohorts=[2000, 2003]), tagged(5, cohorts=[2000, 2003])
    assert few.recoveries(1).equals(more.recoveries(1))
    assert not few.recoveries(0).equals(few.recoveries(1))
    read_back = seal_des.tag_estimates(few.recoveries(1)).surveys
    pd.testing.assert_frame_equal(read_back, few.surveys(1))


def test_its_estimates_serve_as_surveys():
    experiment = tagged(1, cohorts=range(2000, 2006), tags=50_000)
    unknown = {"population.initial_abundance": None, "mortality.rate": None}
    scenario = experiment.scenario.set(unknown | {"data.surveys": experiment.surveys()})
    fitted = seal_des.run(scenario.set(deterministic=True)).parameters.iloc[0]
    assert fitted.initial_abundance == approx(1e6, rel=0.03)
    assert fitted.mortality == approx(0.06, abs=0.01)


def test_experiments_with_no_recapture_are_kept_and_told():
    experiment = tagged(20, tags=2)
    none = experiment.estimates.query("recaptured == 0")
    assert len(experiment.estimates) == 20
    assert f"{len(none)} of those on none" in seal_des.summary(experiment)
    with pytest.raises(seal_des.InputError, match="recovered no tag of 2000"):
        experiment.surveys(int(none.replicate.iloc[0]))


@pytest.mark.slow
def test_the_command_simulates_and_repeats(cli, tmp_path):
    options = ("--calendar", "annual", "--deterministic", "--out", "first")
    assert cli("tags", "--simulate", *options)[0] == 0
    assert cli("tags", "first", "--out", "again")[0] == 0
    first, again = (pd.read_csv(tmp_path / name / "estimates.csv") for name in ("first", "again"))
    assert first.equals(again)
    assert first.estimate[0] == approx(first.born[0], abs=3 * first.se[0])


@pytest.mark.parametrize(
    ("changes", "experiment", "message"),
    [
        ({}, {"cohorts": [2006]}, "cohorts: the run, with catches for 2000-2006"),
        ({}, {"tags": 300_000}, "tags: there are 300,000 tags"),
        ({}, {"regions": ["Arctic"]}, "as few as 0 pups"),
        ({}, {"fleets": ["boat"]}, "Did you mean 'boats'"),
        ({}, {"years": 8}, "7 or less"),
        ({}, {"emigration": {"tags_staying": 0.5}}, "tags_staying"),
        ({"tagging.from_year": 7}, {}, "tagging.from_year"),
        ({"engine": "matrix"}, {}, "only the event engine"),
    ],
)
def test_impossible_experiments_are_refused(changes, experiment, message):
    with pytest.raises(seal_des.InputError, match=message):
        tagged(1, changes, **experiment)
