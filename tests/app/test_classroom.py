"""What the stories say to notice is so, and the 1,000 pups agree with the model."""

import attrs
import pytest
from pytest import approx
from worlds import booked, final, fleet, plain

import seal_des
from seal_des.app import cohorts, one_seal, parts, stories, thousand_pups
from seal_des.app.baseline import Baseline
from seal_des.app.diary import Diary
from seal_des.app.spring import Spring
from seal_des.app.thousand_pups import Fates


@pytest.fixture(scope="module")
def today():
    return Baseline(seal_des.load(stories.SCENARIO))


def spring_of(today, name, moved_to=None, **more):
    story = stories.STORIES[name]
    moved = {} if moved_to is None else {story.control: moved_to}
    return Spring.of(today.scenario, {**story.settings, **moved, **more})


@pytest.mark.slow
@pytest.mark.parametrize("amount", [0.25, 0.01])
def test_with_less_ice_fewer_pups_drown_only_because_the_front_held(today, amount):
    def diaries(**more):
        springs = (spring_of(today, "less-ice", each, **more) for each in (None, amount))
        return [Diary.of(today.carried_on(), spring, lambda *_: None) for spring in springs]

    def drowned(diary, **where):
        return diary.dead(cause="ice", **where).iloc[-1]

    before, after = diaries()
    assert drowned(before, region="Gulf") > 0.3 * before.born(region="Gulf").iloc[-1]
    assert after.mothers_away("Gulf").iloc[-1] > 1.5 * before.mothers_away("Gulf").iloc[-1]
    assert drowned(after) < 0.5 * drowned(before)
    before, after = diaries(ice_1=round(before.break_ups["Gulf"] - before.break_ups["Front"]))
    assert drowned(after) == approx(drowned(before), rel=0.02)


@pytest.mark.slow
def test_what_the_gulf_herd_gains_the_front_herd_loses(today):
    springs = (spring_of(today, "gulf-quota", split) for split in (0, None))
    moved, usual = (spring.project(today.carried_on(), 20, None) for spring in springs)
    gulf, front = (
        moved.against(usual).replicates("total", herd=herd)[0].iloc[-10:]
        for herd in ("Gulf", "Front")
    )
    assert gulf.min() > 10_000
    assert (-front).tolist() == approx(gulf.tolist(), rel=0.2)


@pytest.mark.slow
def test_the_weak_cohorts_stay_short_at_every_age_drawn(today):
    born = stories.STORIES["weak-cohort"].settings["born"]
    seals = today.carried_on().numbers_at_age.groupby(["year", "age"])["number"].sum()
    for age in range(1, 25):
        weak = max(seals[year + age, age] for year in range(born - 2, born + 3))
        assert weak < 0.5 * min(seals[born + apart + age, age] for apart in (-10, 12))


@pytest.mark.parametrize(("loss", "catch"), [(0.25, 300), (0.6, 700), (0.0, 300), (1.0, 100)])
@pytest.mark.parametrize(
    ("order", "day"), [(Fates.ice_first, "Mar 20"), (Fates.hunt_first, "May 5")]
)
def test_the_thousand_pups_meet_the_fates_that_the_model_gives(loss, catch, order, day):
    world = {
        "population.initial_abundance": 5000,
        "ice": {"survival": 1 - loss, "break_up": day},
        "fleets.boats": fleet(landings={"pups": catch}),
        "herds.Gulf.home": "Front",
    }
    result, fates = seal_des.run(plain(world)), order(loss, catch)
    dead = [booked(result, year=2000, cause=cause) for cause in ("ice", "landed")]
    assert list(attrs.astuple(fates)) == approx(dead, abs=1e-3)
    assert fates.left == approx(final(result, "one_plus") - 5000, abs=1e-3)


def test_the_gain_of_hunting_first_is_the_catch_that_would_have_drowned():
    html = thousand_pups.answer(None, {"loss": 0.4, "catch": 200}, None).html
    assert "Hunting first leaves 80 more pups" in html
    assert html.count("h.001") == 2000


def test_a_cohort_is_set_against_those_around_it():
    """The seals grow by a fifth a year, but the ice of 2000 leaves only a quarter of its pups."""
    world = plain({"periods.bad": {"years": [2000], "set.ice.survival": 0.25}})
    html = cohorts.answer(Baseline(world), {"born": 2000, "seal": 1}, None).html
    assert "Of the 200,000 pups born in 2000, 50,000 live to be one year old." in html
    later = sum(0.2 * 1_050_000 * 1.2**year for year in range(10)) / 10
    assert f"That is {50_000 / later:.1%} of the mean" in html


def test_the_first_seal_followed_has_the_longest_life():
    scenario = plain({"years.last": 2030, "mortality.rate": 0.3})
    lives = seal_des.follow(scenario, 10, born=2000)
    ranked = sorted(lives, key=lambda seal: seal.died)
    for rank, seal in ((1, ranked[-1]), (10, ranked[0])):
        told = str(one_seal.shown(lives, rank, 2030))
        assert f"{seal.died:%b} {seal.died.day} {seal.died.year}" in told.rpartition("<li>")[2]


def test_only_a_warnings_first_sentence_is_unfolded(monkeypatch):
    monkeypatch.setattr(seal_des, "warnings", lambda _: ["It is 0.5 <b>low</b>. Why?", "Also."])
    monkeypatch.setattr(seal_des, "notes", lambda _: ["Noted."])
    summary, _, folded = str(parts.notices(None)).partition("</summary>")
    assert summary.endswith("It is 0.5 &lt;b&gt;low&lt;/b&gt;. Further warnings: 1")
    assert all(text in folded for text in ("Why?", "Also.", "Noted."))
