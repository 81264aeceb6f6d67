import random

import pandas as pd
import pytest
from worlds import built_in_cases, fleet, plain

import seal_des
from seal_des import InputError, load
from seal_des.scenario.convert import unstructure
from seal_des.scenario.files.writing import scenario_files
from seal_des.scenario.settings.dates import Date


@pytest.mark.parametrize("name", list(built_in_cases()))
def test_a_written_scenario_reads_back_the_same(name, tmp_path):
    files = scenario_files(load(name))
    for file, content in files.items():
        (tmp_path / file).write_bytes(content)
    assert scenario_files(load(tmp_path)) == files


def test_a_file_states_only_what_differs_and_its_paths_are_relative_to_it(tmp_path):
    (tmp_path / "ice.csv").write_text("year,pup_survival\n1990,0.5\n")
    (tmp_path / "a.toml").write_text(
        'format = 1\nbase = "nwa-2005"\ndata.ice = "ice.csv"\nmixing = "none"'
    )
    (tmp_path / "inner").mkdir()
    (tmp_path / "inner/b.toml").write_text(
        'format = 1\nbase = "../a.toml"\n[ice]\nbreak_up = "20 march"'
    )
    scenario = load(tmp_path / "inner/b.toml")
    assert (scenario.name, scenario.data.ice.survival, scenario.mixing) == ("b", {1990: 0.5}, None)
    assert str(scenario.ice.break_up) == "Mar 20"
    assert scenario.herds["Gulf"].share == 0.32


def test_the_order_in_which_things_are_listed_changes_nothing(at_means):
    shuffler = random.Random(1)

    def shuffled(value):
        if not isinstance(value, dict):
            return value
        return {key: shuffled(value[key]) for key in shuffler.sample(list(value), len(value))}

    document = shuffled(unstructure(at_means.scenario))
    document["regions"] = document["regions"][::-1]
    result = seal_des.run(seal_des.Scenario.from_document(document))
    pd.testing.assert_frame_equal(result.ledger, at_means.ledger, check_exact=True)


def test_dates_count_from_the_start_of_the_seal_year():
    start = Date.parse("Feb 15")
    moments = [
        Date.parse(text).moment(start)
        for text in ("start", "Feb 15", "Mar 1", "mid-year", "Feb 14")
    ]
    assert moments == [0, 0.5, 14.5, 182.5, 364.5]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"ice.breakup": "Mar 1"}, "ice.breakup.*Did you mean 'break_up'"),
        ({"fleets.landsman.reporting": 0.9}, "Did you mean 'landsmen'"),
        ({"ice.break_up": "Feb 30"}, "ice.break_up.*February has no day 30"),
        ({"ice.break_up": "Jul 10"}, "after the pups have gone north"),
        ({"ice.survival": 1.2}, "ice.survival.*from 0 to 1"),
        ({"ice.exposure.Golf": 1}, "Did you mean 'Gulf'"),
        ({"replicates": "many"}, "replicates.*not a number"),
        ({"replicates": 2.5}, "replicates.*whole"),
        ({"mortality.rate": float("nan")}, "mortality.rate.*not a number"),
        ({"engine": "matix"}, "Did you mean 'matrix'"),
        ({"herds.Gulf.share": 0.5}, "sum to 1.18"),
        ({"years.first": 1950}, "rates begin in 1960"),
        ({"years.last": 2010}, "no row for the year 2005"),
        ({"years.last": 2000}, "survey of 2004 is outside"),
        ({"fleets.arctic": None}, "no fleet takes.*arctic"),
        ({"fleets.landsmen.hunt": "quota"}, "Set quota and daily_capacity"),
        ({"fleets.landsmen.seasons.gulf.closes": "Mar 1"}, "closes on Mar 1, before it opens"),
        ({"migration.north.opens": "Mar 1"}, "before whelping ends"),
        ({"periods.x": {"first": 1990, "set": {"mortality.rate": 0.1}}}, "Use mortality.factor"),
        ({"periods.x": {"first": 1990, "set": {"seed": 2}}}, "cannot differ by year"),
        ({"periods.x": {"years": [1990], "set": {"ice.survivl": 1}}}, "in 1990.*'survival'"),
    ],
)
def test_a_bad_setting_gets_a_message_that_names_it(changes, words):
    with pytest.raises(InputError, match=words):
        load("nwa-2005", changes)


@pytest.mark.parametrize("dates", [("Feb 20", "Mar 5"), ("Feb 1", "Feb 10")])
def test_a_pup_hunt_cannot_close_before_whelping(dates):
    with pytest.raises(InputError, match="before whelping begins on Mar 9"):
        plain({"fleets.a": fleet("Front", *dates, {"takes": "pups"})})


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('base = "nwa-2005"', "format = 1"),
        ("format = 2", "reads format 1"),
        ('format = 1\nbase = "bad.toml"', "its own base"),
        ("format = 1\nseed = = 2", "line 2"),
        ('format = 1\nbase = "nwa-2005"\nsed = 2', "Did you mean 'seed'"),
    ],
)
def test_a_bad_file_is_named(text, words, tmp_path):
    (tmp_path / "bad.toml").write_text(text)
    with pytest.raises(InputError, match=f"bad.toml.*{words}"):
        load(tmp_path / "bad.toml")
