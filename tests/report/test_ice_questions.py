"""A question about the ice is answered with its cause, and with what could mislead."""

import pytest

import seal_des
from seal_des.language import Message, _, day, speaking, translated
from seal_des.report import describe

EARLIER = {"ice.dates.shift.Gulf": -14}


@pytest.fixture(scope="module")
def today():
    return seal_des.run(seal_des.load("nwa-2024", deterministic=True))


def effect(history, changes, **how):
    changed = seal_des.project(history, changes, **{"to": 2027} | how)
    return changed.against(changed.unchanged())


@pytest.mark.parametrize(
    ("changes", "how", "told"),
    [
        ({"ice.break_up": "Mar 1"}, {}, "no effect, since ice.dates.break_up is used instead"),
        ({"ice.model": "recorded"}, {}, "but they drown no pups"),
        ({"ice.dates.trend.Gulf": -7}, {"since": 2020, "to": 2024}, "leaves the years to 2024"),
        ({"ice.amount.Gulf": 0.5}, {}, "Less ice sends mothers to other ice"),
        ({"future.year_effects": "new"}, {"since": 2020}, "no effect before the history ends"),
        ({"ice.dates.without_loss.Gulf": "Mar 1"}, {}, "without_loss.Gulf: no effect"),
        (EARLIER, {}, "Each year after 2024 is an average one"),
    ],
)
def test_a_change_that_would_mislead_is_pointed_out(today, changes, how, told):
    assert told in seal_des.summary(effect(today, changes, **how))
    assert told not in seal_des.summary(effect(today, {"mortality.factor": 1.1}, **how))


def test_a_trend_that_begins_after_the_history_needs_no_note(today):
    assert "leaves the years" not in seal_des.summary(effect(today, {"ice.dates.trend.Gulf": -7}))


def test_a_table_of_dates_is_named_and_cannot_begin_before_the_changes(today, tmp_path):
    (dates := tmp_path / "dates.csv").write_text("year,Gulf\n2025,Mar 1\n")
    said = seal_des.summary(effect(today, {"data.ice_dates": dates}))
    assert "Changed from 2025: data.ice_dates = dates.csv. " in said
    with pytest.raises(seal_des.InputError, match="begin later, and this changes the break-up of"):
        effect(today, {"data.ice_dates": dates}, since=2026)


def test_a_sweep_says_how_project_gives_its_answer(today):
    scenario = today.scenario.set({"advice.years": 2, "advice.k": 6e6})
    study = seal_des.sweep(scenario, {"ice.dates.shift.Gulf": [-14]}, plan=40_000)
    assert "give it --since 2024" in seal_des.summary(study)
    same = effect(today, EARLIER, since=2024, to=2026, plan=40_000).replicates("total")[0][2026]
    assert study.table.query("quantity == 'total'")["difference"].iloc[-1] == pytest.approx(same)


def test_a_saved_fit_keeps_its_last_year_and_a_replaced_survey_is_missed(tmp_path):
    (own := tmp_path / "new.csv").write_text("year,estimate,se\n2024,600000,70000\n")
    scenario = seal_des.load("nwa-2024", {"years.last": None}, engine="matrix", replicates=2)
    assert scenario.modelled_years[-1] == 2024
    said = seal_des.summary(seal_des.run(scenario.set({"data.later_surveys": own})))
    assert "new.csv takes the place" not in said  # The surveys already added are kept.
    fresh = seal_des.load("nwa-2024", {"data.later_surveys": own}, engine="matrix", replicates=2)
    assert "no survey for 2008, 2012, 2017 and 2022" in seal_des.summary(seal_des.run(fresh))


def test_the_matrix_model_is_not_trusted_with_one_regions_ice(today):
    annual = seal_des.run(seal_des.load("nwa-2024", engine="matrix", replicates=200))
    for history, warned in ((annual, True), (today, False)):
        said = seal_des.summary(effect(history, EARLIER))
        assert ("leaves out the mothers that move" in said) == warned
    decide = "The priors and the assumed drowning curve decide"
    assert decide in seal_des.summary(effect(annual, EARLIER))
    assert decide in seal_des.summary(seal_des.advise(annual, plans={"a": 0}, solvers=[]))


def test_the_mothers_that_move_are_those_whose_pups_are_born_elsewhere(today):
    """Only Gulf mothers move, so they are the change in the pups born at the Front."""
    less = effect(today, {"ice.amount.Gulf": 0.5}, to=2026)
    now, then = (
        each.regions.query("region == 'Front' and year == 2025")["mean"].item()
        for each in (less.changed, less.baseline)
    )
    assert f"whelp away from home +{float(f'{now - then:.3g}'):,.0f}" in seal_des.summary(less)


def test_a_tiny_loss_is_not_written_as_a_gain_and_one_run_has_no_bands(today):
    report = describe(effect(today, {"mortality.factor": 1.0002}))
    assert "fewer seals" in report.findings[0] and "(under 0.1%)" in report.findings[0]
    assert not [c.caption for part in report.sections for c in part.charts if "95%" in c.caption]


def test_a_french_date_ends_a_sentence_with_one_full_stop():
    with speaking("fr"):
        assert translated(Message("Poor ice breaks up on {value:day}.", value="Apr 26")).endswith(
            "avr."
        )
        assert _("{date}.", date=day("Apr 26")).endswith("avr.")
