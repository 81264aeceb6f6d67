"""New rows are used, old ones are kept, and covariates are on the scale of their priors."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, logit
from worlds import parameters_of, plain

import seal_des
from seal_des import InputError
from seal_des.conditions.covariates import values_in
from seal_des.conditions.parameters import Parameters
from seal_des.inputs.tables.removals import Removals
from seal_des.inputs.tables.surveys import Surveys
from seal_des.management.future import Future
from seal_des.scenario.files.starters import Starter
from seal_des.scenario.notices import notices_on

SST = np.array([1.0, -1.0, 0.5, -0.5])


def surveys(*years):
    return pd.DataFrame({"year": years, "estimate": 2e5, "se": 2e4})


def told(scenario, level):
    return " ".join(str(each) for each in notices_on(scenario, "run") if each.level == level)


def with_sst(values, changes=None):
    return plain(
        {
            "years.last": 2003,
            "data.surveys": surveys(2000, 2003),
            "data.covariates": pd.DataFrame({"year": 2000 + np.arange(len(values)), "SST": values}),
            "fit.method": "integrated",
            "fit.yearly.ice_loss_Gulf.level": {"shape": "logit-normal", "median": 0.2, "sd": 1},
            "fit.yearly.ice_loss_Gulf.covariates.sst": {"sd": 1},
            **(changes or {}),
        }
    )


def test_a_new_survey_drops_none_of_the_later_ones():
    both = Surveys.load(surveys(2017, 2024)).followed_by(Surveys.load(surveys(2017, 2022)))
    assert both.years.tolist() == [2017, 2022, 2024] and "2022" in both.notes[-1]


def test_a_survey_that_was_left_out_stays_out_and_is_named():
    both = Surveys.load(surveys(2004, 2012)).followed_by(Surveys.load(surveys(2008, 2012, 2017)))
    assert both.years.tolist() == [2004, 2012, 2017]
    assert "surveys of 2008, which are not added" in both.notes[0]
    assert both.followed_by(Surveys.load(surveys(2008, 2012, 2017))).notes == both.notes


def test_a_saved_table_keeps_the_surveys_to_which_it_was_fitted():
    saved = Surveys.load({"rows": surveys(2008, 2017).to_csv(index=False), "origin": "pups.csv"})
    assert saved.followed_by(Surveys.load(surveys(2012, 2017))).years.tolist() == [2008, 2017]


def test_a_new_catch_drops_none_of_the_later_ones():
    own = Removals.load({"rows": "year,canada_pups,canada_1+\n2019,1,1\n2021,3,3"})
    later = Removals.load({"rows": "year,canada_pups,canada_1+\n2020,2,2\n2021,9,9"})
    assert own.followed_by(later).totals.tolist() == [2, 4, 6]


def test_a_message_about_a_joined_table_names_both_of_its_files(tmp_path):
    own, later = tmp_path / "own.csv", tmp_path / "later.csv"
    both = r"own\.csv \(followed by later\.csv\)"
    surveys(2000, 2001).to_csv(own, index=False)
    surveys(2005).to_csv(later, index=False)
    with pytest.raises(InputError, match=f"{both}.*the survey of 2005 is outside"):
        plain({"data.surveys": str(own), "data.later_surveys": str(later)})
    surveys(1990).to_csv(own, index=False)
    surveys(2001).to_csv(later, index=False)
    unknown = {"mortality.rate": None, "population.initial_abundance": None}
    with pytest.raises(InputError, match=f"{both}: fitting 2 parameter"):
        plain({"data.surveys": str(own), "data.later_surveys": str(later), **unknown})
    own.write_text("year,canada_pups,canada_1+\n2000,1,1")
    later.write_text("year,canada_pups,canada_1+\n2002,1,1")
    with pytest.raises(InputError, match=f"{both}: there is no row for the year 2001"):
        plain({"years.last": 2003, "data.removals": str(own), "data.later_removals": str(later)})


@pytest.mark.parametrize("own_years", [1, 12])
def test_a_doubtful_later_count_is_warned_of_once_under_both_files(tmp_path, own_years):
    own, later = tmp_path / "own.csv", tmp_path / "later.csv"
    counts = surveys(*range(2000, 2013))
    counts.loc[12, "estimate"] = 2e7
    counts[:own_years].to_csv(own, index=False)
    counts[own_years:].to_csv(later, index=False)
    files = {"data.surveys": str(own), "data.later_surveys": str(later)}
    warned = told(plain({"years.last": 2012, **files}), "warning")
    assert warned.count("is far from the other values") == 1
    assert "own.csv + later.csv: Under 'estimate', 20,000,000 is far" in warned


def test_years_last_says_when_it_holds_the_run_back():
    scenario = Starter.new().scenario()
    assert "years.last" not in told(scenario, "note")
    with pytest.raises(InputError, match=r"removals up to 2023 and set years\.last, now 2021"):
        scenario.set({"years.last": 2021, "data.surveys": surveys(2000, 2024)})
    assert "years.last ends the run in 2020" in told(scenario.set({"years.last": 2020}), "note")


def test_the_starter_runs_with_autumn_births_and_no_hunt():
    changes = {"herds.Main.whelping": {"opens": "Nov 1", "closes": "Nov 20"}, "data.removals": None}
    result = seal_des.run(Starter.new().scenario().set(changes, deterministic=True), workers=1)
    counts = result.scenario.data.surveys
    assert result.years[-1] == counts.years[-1]
    assert result.replicates("pups").iloc[-1].item() == pytest.approx(counts.estimate[-1], rel=0.1)


@pytest.mark.parametrize(("centre", "scale"), [(10, 1), (0, 40), (0, 0.001)])
def test_a_covariate_far_from_its_priors_scale_is_named_and_can_be_rescaled(centre, scale):
    raw = with_sst(centre + scale * SST)
    assert f"Set data.centre.sst = {centre} and data.scale.sst" in told(raw, "warning")
    mended = raw.set({"data.centre.SST": centre, "data.scale.sst": scale})
    assert mended.data.covariate_tables()["sst"].columns["sst"] == pytest.approx(SST)
    assert not told(mended, "warning") and mended.data.covariates.csv() == raw.data.covariates.csv()


def test_only_a_covariate_can_be_centred():
    with pytest.raises(InputError, match=r"centre\.sts: no table of covariates"):
        with_sst(SST, {"data.centre.sts": 1})


@pytest.mark.parametrize("lead", [0, 1])
def test_a_projected_year_takes_its_own_covariate_while_it_is_known(lead):
    sst = np.array([*SST, 2.0, 3.0])
    scenario = with_sst(sst, {"fit.yearly.ice_loss_Gulf.covariates.sst.lead": lead})
    losses = expit(logit(0.2) + 0.5 * sst[lead : 4 + lead, None])
    fitted = {"ice_loss_Gulf": losses, "ice_loss_Gulf_per_sst": np.array([0.5])}
    parameters = Parameters(parameters_of(np.array([1e6])).named | fitted, 2000)

    def loss(year):
        return values_in(Future(scenario).draw(year).unmanaged, parameters)["ice_loss_Gulf"]

    assert loss(2005 - lead) == pytest.approx(expit(logit(0.2) + 0.5 * 3))
    assert loss(2006 - lead) == pytest.approx(losses.mean())
    assert "known values of sst, to 2005" in told(scenario, "note")
