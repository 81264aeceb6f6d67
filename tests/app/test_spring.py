"""The map's springs, in a world whose outcome can be worked out by hand.

It has no natural deaths. The Gulf's 60,000 pups are born on 1 March and the Front's 140,000 on
9 March, and the ice goes on 1 May. The boats land 20,000 pups a year.
"""

import html
import json
import re

import pytest
from pytest import approx
from worlds import plain

import seal_des
from seal_des.app import explanation, year_controls, years_after
from seal_des.app.baseline import Baseline
from seal_des.app.diary import Diary
from seal_des.app.explanation import Books
from seal_des.app.spring import Spring, date_of

WORLD = {
    "years.last": 2003,
    "herds.Gulf.whelping": {"displaced_to": "Front", "moves_without_ice": 0.5},
    "ice.model": "dates",
    "ice.dates": {
        "break_up": {"Gulf": "May 1", "Front": "May 1"},
        "days": 0,
        "drowning": [[0, 1], [20, 1], [21, 0]],
    },
    "fleets.boats": {
        "hunt": "landings",
        "landings.pups": 20_000,
        "seasons.gulf": {"region": "Gulf", "opens": "Apr 1", "closes": "May 20"},
        "seasons.front": {"region": "Front", "opens": "Apr 11", "closes": "May 20"},
    },
    "future": {"fleets.boats": 1, "pup_share": 1.0},
}


@pytest.fixture(scope="module")
def usual():
    return Baseline(plain(WORLD)).carried_on()


def played(usual, **controls):
    spring = Spring.of(usual.scenario, {"year": 2000} | controls)
    return Diary.of(usual, spring, lambda *_: None)


def landings(diary):
    return [diary.landed(region).iloc[-1] for region in ("Gulf", "Front")]


def why(usual, **controls):
    return explanation.why_they_differ(Books.of(played(usual, **controls)), Books.of(played(usual)))


@pytest.mark.parametrize("year", [2000, 2003, 2010])
@pytest.mark.parametrize(
    ("controls", "landed"),
    [
        ({}, [6000, 14_000]),
        ({"quota": 50_000, "split": 0.1}, [5000, 45_000]),
        ({"closed_0": True}, [0, 14_000]),
        ({"closed_0": True, "closed_1": True}, [0, 0]),
        ({"opens_1": 35}, [6000, 14_000 * 5 / 20]),  # Five of the twenty days that it needs.
    ],
)
def test_each_region_lands_its_share_in_past_and_future_years(usual, year, controls, landed):
    controls = {"year": year, "split": 0.3} | controls
    spring = Spring.of(usual.scenario, controls).project(usual, 2, None)
    table = spring.deaths_by_region.query("cause == 'landed'")
    by_region = table[table["year"] == year].groupby("region")["number"].sum()
    assert [by_region.get(region, 0) for region in ("Gulf", "Front")] == approx(landed)
    assert table.loc[table["year"] == year + 1, "number"].sum() == approx(20_000)


def test_a_quota_closes_after_the_days_that_it_needs(usual):
    diary = played(usual, opens_1=3, days=10, split=0.3)
    closings = [date_of(diary.scenario, diary.filled_on(region)) for region in ("Gulf", "Front")]
    assert closings == ["Apr 10", "Apr 23"]
    assert [ends - begins for *_where, begins, ends in diary.hunts] == [10, 10]


def test_ice_that_is_gone_before_the_births_moves_mothers_and_drowns_the_rest(usual):
    diary = played(usual, ice_0=-70)
    assert diary.ice["Gulf"].iloc[10] == 0 < diary.ice["Front"].iloc[10]
    assert diary.mothers_away("Gulf").iloc[-1] == approx(30_000)
    assert diary.born(region="Front").iloc[-1] == approx(170_000)
    assert diary.dead(region="Gulf", cause="ice").iloc[-1] == approx(30_000)
    assert (landings(diary)[0], diary.falls_short("Gulf")) == (0, True)


def test_less_ice_is_drawn_smaller_and_sends_mothers_away(usual):
    diary = played(usual, amount_0=0.25)
    assert diary.staying == approx({"Gulf": 0.25, "Front": 1})
    assert diary.mothers_away("Gulf").iloc[-1] == approx(45_000)


def test_the_sentence_gives_the_cause_and_what_offsets_it(usual):
    gulf = landings(played(usual))[0]
    assert why(usual, ice_0=-70) == (
        f"The year ends with {round(30_000 - gulf, -2):,.0f} fewer seals, because 30,000 more pups "
        f"drown, although the hunt kills {round(gulf, -1):,.0f} fewer ({round(gulf, -1):,.0f} more "
        "of its quota goes unused). Meanwhile, 30,000 more mothers leave to whelp elsewhere."
    )
    assert why(usual, quota=0) == (
        "The year ends with 20,000 more seals, because the hunt kills 20,000 fewer."
    )
    assert why(usual, ice_1=5).startswith("This changes next to nothing")
    assert "as many seals, although 45,000 more mothers leave" in why(usual, amount_0=0.25)


def test_mothers_that_leave_are_a_cause_only_of_the_pups_that_they_save(usual):
    early, scarce = (Books.of(played(usual, ice_0=-55, amount_0=part)) for part in (1, 0.25))
    saved = "45,000 fewer pups drown (45,000 more mothers leave to whelp elsewhere)"
    assert saved in explanation.why_they_differ(scarce, early)
    assert why(usual, amount_0=0.01).endswith(
        "goes unused). Meanwhile, 59,400 more mothers leave to whelp elsewhere."
    )


def test_a_download_gives_every_control_in_words(usual):
    controls = {"year": 2001, "ice_0": -7, "amount_0": 0.5, "closed_0": True, "opens_1": 1}
    controls |= {"quota": 0, "split": 0.1, "lasts": "10", "on_ice": True, "safe": 21, "days": 5}
    assert year_controls.in_words(usual.scenario, Spring.of(usual.scenario, controls)) == [
        "Changed in 2001-2010: the ice breaks up 7 days earlier (Gulf), the amount of ice is "
        "\N{MULTIPLICATION SIGN} 0.5 (Gulf), the hunt is closed (Gulf), the hunt opens 1 day later "
        "(Front), the quota is 0 and 10% of the quota goes to one region (Gulf).",
        "Also assumed: the quota takes 5 days to land and pups are taken only on the ice.",
    ]


def test_no_change_lies_among_a_sliders_stops_and_not_beside_zero(usual):
    page = html.unescape(str(year_controls.simple(usual.scenario)))
    stops = json.loads(re.search(r'data-name="split" data-stops="(.*?\]\])"', page)[1])
    assert [words for _, words in stops[:8:7]] == ["0%", "no change"]  # The Gulf herd has 30%.


@pytest.mark.parametrize("controls", [{"opens_0": 25, "opens_1": 15}, {"opens_0": -45}], ids=str)
def test_the_sentence_accounts_for_the_seals_of_the_next_year(controls):
    """Here pups also die naturally, and a hunt that opens before the births takes mothers."""
    more = {"mortality.rate": 0.3, "fleets.boats.landings.one_plus": 40_000}
    usual = Baseline(plain(WORLD).set(more)).carried_on()
    spring = Spring.of(usual.scenario, {"year": 2000} | controls)
    changed, unchanged = (each.project(usual, 1, None) for each in (spring, spring.unchanged()))
    gap = changed.against(unchanged).replicates("one_plus")[0][2001]
    sentence = why(usual, **controls)
    assert float(sentence.split()[4].replace(",", "")) == approx(abs(gap), abs=10)
    assert sentence.split()[5] == ("more" if gap > 0 else "fewer")
    assert ("a later hunt" if controls["opens_0"] > 0 else "fewer pups are born") in sentence


def test_the_years_after_show_what_a_lasting_change_adds_up_to():
    """With no births and no natural deaths, ten years without the hunt save ten catches."""
    older = {"pregnancy.rates": [0.0], "future.pup_share": 0.0}
    scenario = plain(WORLD).set(older | {"fleets.boats.landings": {"pups": 0, "one_plus": 10_000}})
    usual = Baseline(scenario).carried_on()
    spring = Spring.of(scenario, {"year": 2001, "quota": 0, "lasts": "10"})
    both = (each.project(usual, 20, None) for each in (spring, spring.unchanged()))
    assert "In 2021 there are 100,000 more seals: 13% of 790,000." in str(
        years_after.shown(*both, 10)
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", ["nwa-2024", "nwa-2022", "nwa-2005"])
def test_an_unchanged_spring_is_the_history_but_for_the_pace_of_its_hunt(name):
    history = seal_des.run(scenario := seal_des.load(name, deterministic=True))
    usual = Baseline(scenario).carried_on()
    for year in (1965, 1975, 1988, 2002):
        spring = Spring.of(scenario, {"year": year}).project(usual, 1, None)
        for quantity, when in (("landed", year), ("one_plus", year + 1)):
            ours, theirs = (each.replicates(quantity)[0][when] for each in (spring, history))
            assert ours == approx(theirs, rel=0.003)
