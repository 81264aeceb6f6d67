"""Several plausible fits, pooled into one result."""

import numpy as np
import pandas as pd
import pytest
from fitted_worlds import one_survey, small_stock
from pytest import approx

import seal_des
from seal_des import InputError, run

LOW = {"fit.parameters.initial_abundance.median": 4e5}
TWO = {
    "fit.alternatives.no_ages": {"data.ages": "none", "description": "Without the ages"},
    "fit.alternatives.crowded.set.fit.parameters.pregnancy_density": {"median": 0.5, "sd": 0.1},
    "population.usual_size": 1e6,
}


@pytest.fixture(scope="module")
def pool():
    return run(small_stock(TWO), workers=1)


def test_the_pool_is_an_equal_mixture_of_posteriors_that_are_known():
    scenario = one_survey({"fit.alternatives.low": LOW}, deterministic=False, replicates=2000)
    result = run(scenario, workers=1)
    by_fit = result.parameters.groupby("alternative").initial_abundance
    # The survey says 1.3 million, and has four fifths of the weight.
    expected = {"main": 0.8 * 1.3e6 + 0.2 * 1e6, "low": 0.8 * 1.3e6 + 0.2 * 4e5}
    assert by_fit.size().to_dict() == {"main": 1000, "low": 1000}
    assert by_fit.mean().to_dict() == approx(expected, rel=0.012)
    first = result.alternatives.query("quantity == 'one_plus' and year == 2000")
    assert dict(zip(first.alternative, first["mean"], strict=True)) == approx(
        by_fit.mean().to_dict()
    )
    within = 1 / (1 / 2e5**2 + 1 / 1e5**2)
    assert result.parameters.initial_abundance.std() == approx(np.sqrt(within + 6e4**2), rel=0.05)
    assert "This pools 2 plausible fits" in seal_des.summary(result)


def test_a_replicate_is_the_same_at_any_count(pool):
    for count in (2, 7):
        few = run(small_stock(TWO, replicates=count), workers=1)
        assert few.parameters.alternative.tolist() == (["main", "crowded", "no_ages"] * 3)[:count]
        assert few.replicates("total").to_numpy() == approx(
            pool.replicates("total").to_numpy()[:, :count], rel=1e-9
        )


def test_each_fit_draws_with_the_random_numbers_of_its_own_replicates():
    def drawn(changes):
        result = run(one_survey(changes, deterministic=False, replicates=8), workers=1)
        return result.parameters.initial_abundance.to_numpy()

    assert drawn({"fit.alternatives.low": LOW})[1::2] == approx(drawn(LOW)[1::2])


def test_a_parameter_that_only_one_fit_has_does_nothing_in_the_others(pool):
    density = pool.parameters.groupby("alternative").pregnancy_density
    assert density.max()[["main", "no_ages"]].tolist() == [0, 0]
    assert density.mean()["crowded"] == approx(0.5, abs=0.1)


def test_a_folder_keeps_the_pool_and_its_report_shows_each_fit(pool, tmp_path, monkeypatch):
    page = seal_des.save(pool, tmp_path).read_text(encoding="utf-8")
    assert "Without the ages" in page and "data.ages = none" in page
    saved = pd.read_csv(tmp_path / "parameters.csv")
    assert saved.alternative.tolist() == pool.parameters.alternative.tolist()
    monkeypatch.delattr("seal_des.assessment.integrated.fitting.fit_integrated")
    again = run(seal_des.load(tmp_path, replicates=9))
    held = run(again.scenario.set({"mortality.factor": 2}), hold=again)
    assert held.parameters.alternative.tolist() == saved.alternative[:9].tolist()
    assert again.replicates("total").equals(pool.replicates("total").iloc[:, :9])


def test_an_alternative_names_its_own_table_from_the_scenarios_folder(tmp_path):
    (tmp_path / "other.csv").write_text("year,estimate,se\n2000,160000,20000\n")
    text = seal_des.save(run(one_survey()), tmp_path / "base").with_name("scenario.toml")
    (file := tmp_path / "own.toml").write_text(
        f'format = 1\nbase = "base/{text.name}"\ndeterministic = false\nreplicates = 400\n'
        '[fit.alternatives.usual]\n[fit.alternatives.other]\ndata.surveys = "other.csv"\n'
    )
    scenario = seal_des.load(file)
    (tmp_path / "other.csv").unlink()
    means = run(scenario, workers=1).parameters.groupby("alternative").initial_abundance.mean()
    assert means.to_dict() == approx({"usual": 1.24e6, "other": 0.84e6}, rel=0.03)


@pytest.mark.parametrize(("median", "depends"), [(1.02e6, False), (1e5, True)])
def test_advice_says_when_its_verdict_depends_on_which_fit_is_right(median, depends):
    """With no deaths the total is 1.44 times the start a year on, which N70 splits or does not."""
    other = {"fit.parameters.initial_abundance": {"median": median, "sd": 5e4}}
    changes = {"fit.alternatives.other": other, "future.fleets.boats": 1, "advice.nmax": 1.7e6}
    changes |= {
        "fleets.boats.seasons.only": {"region": "Front", "opens": "Apr 1", "closes": "Apr 9"}
    }
    changes |= {"advice.years": 1, "advice.objective.horizon": 1}
    scenario = one_survey(changes, deterministic=False, replicates=100)
    advice = seal_des.advise(scenario, plans={"none": 0}, solvers=[], workers=1)
    verdicts = advice.by_alternative.set_index("alternative").verdict.to_dict()
    assert verdicts == {"main": "meets", "other": "misses" if depends else "meets"}
    summary = seal_des.summary(advice)
    assert ("depends on which of the 2 pooled fits" in summary) == depends
    assert ("gives the same verdicts alone" in summary) != depends


@pytest.mark.parametrize(
    ("alternatives", "words"),
    [
        ({"a": {"mortality.factor": 2}}, "fit.alternatives.a: mortality.factor cannot differ"),
        ({"a": {"fit.youngest_agd": 3}}, "fit.alternatives.a: fit.youngest_agd cannot differ"),
        ({"a": {"fit.youngest_aged": 0}}, "fit.alternatives.a: fit.youngest_aged: 0 is out of"),
        ({"a": {"fit.removals_cv": 0}}, "must be 0 in every fit"),
        ({"a": {"fit.parameters.pup_mortality": {"median": 0.3, "sd": 0}}}, "only one of it"),
        ({"a": {}, "b": {}}, "a and b change nothing"),
        ({"main": LOW}, "the name of the scenario's own fit"),
    ],
)
def test_fits_that_cannot_be_pooled_are_refused(alternatives, words):
    with pytest.raises(InputError, match=words):
        small_stock({"fit.alternatives": alternatives})
