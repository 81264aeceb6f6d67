"""``project`` with changes that begin in a chosen year, against a run of the whole history."""

import pickle

import pandas as pd
import pytest
from pytest import approx
from worlds import fleet, plain

import seal_des
from seal_des import InputError, Process, Simulator, project
from seal_des.engines.events import EventSimulation

CHANGES = {"mortality.factor": 1.3, "ice.survival": 0.7}


class Cull(Process):
    def run(self, year):
        yield year.at("Jun 1")
        year.population.kill(0.5, "cull")


def short(**top_level):
    changes = {"years.last": 1962, "data.surveys": None, "data.later_surveys": None}
    return seal_des.load("nwa-2022", changes, **top_level)


@pytest.fixture(scope="module")
def history():
    return seal_des.run(short(replicates=2))


@pytest.fixture
def years_lived(monkeypatch):
    years, begin = [], EventSimulation.begin
    monkeypatch.setattr(
        EventSimulation,
        "begin",
        lambda self, *more, **named: years.append(self.year) or begin(self, *more, **named),
    )
    return years


@pytest.mark.parametrize(
    "model", [{}, {"engine": "matrix"}, {"population": {"whole_numbers": True}}], ids=str
)
def test_it_is_the_whole_history_run_again_with_its_parameters_held(model):
    history = seal_des.run(short(replicates=2, **model))
    changed = history.scenario.set({"periods.since": {"first": 1957, "set": CHANGES}})
    whole = seal_des.run(changed, hold=history)
    project(history, {"mortality.factor": 3}, since=1955, to=1958)  # It leaves a kept start.
    for _twice in range(2):
        ours = project(history, CHANGES, since=1957, to=1962)
        pd.testing.assert_frame_equal(ours.trajectory[:-3], whole.trajectory[:-3])  # To 1961.
        pd.testing.assert_frame_equal(ours.deaths_by_region, whole.deaths_by_region)
    assert ours.against(history).moved_years[0] == 1957


@pytest.mark.parametrize("since", [2000, 2002, 2006])
def test_an_added_process_begins_in_that_year_whether_past_or_future(since):
    scenario = plain({"years.last": 2004, "pregnancy.rates": [0.0]})
    seals = project(scenario, add=Cull(), since=since, to=2008)
    halved = [1e6 / 2 ** max(year - since, 0) for year in range(2000, 2009)]
    assert seals.replicates("total")[0].tolist() == approx(halved)
    assert seals.history.replicates("total")[0].tolist() == approx([1e6] * 5)
    assert Simulator(seals, start=2007).population.count() == approx(halved[-2])


def test_the_years_before_a_change_are_lived_through_once(history, years_lived):
    project(history, CHANGES, since=1958, to=1959)
    years_lived.clear()
    again = project(history, {"ice.survival": 0.5}, since=1958, to=1959)
    Simulator(again, start=1958).run_to(1958, "Apr 1")
    assert years_lived == [1958, 1959, 1958]


@pytest.mark.parametrize("since", [2001, 2005])
def test_advice_goes_on_from_a_changed_past_and_from_a_kept_start(since, years_lived):
    settings = {"years.last": 2004, "pregnancy.rates": [0.0], "fleets.boats": fleet()}
    scenario = plain(settings | {"future.fleets.boats": 1, "advice.years": 10})
    culled = project(scenario, add=Cull(), since=since, to=2008)
    assert culled.at_means  # It can take a run, the first time that it is wanted.
    years_lived.clear()
    totals = seal_des.advise(culled, plans={"none": 0}, solvers=[], workers=1).replicates("none")
    assert totals.loc[2006, 0] == approx(1e6 / 2 ** (2006 - since))
    assert min(years_lived) == min(since, 2004)


def test_what_is_done_to_a_simulator_does_not_reach_the_kept_start(history):
    Simulator(history, start=1956).population.kill(0.5, "cull")
    for source in (history, pickle.loads(pickle.dumps(history))):
        seals = Simulator(source, start=1956).population.count()
        assert seals == approx(history.replicates("one_plus").loc[1956].to_numpy(), rel=1e-12)


def test_a_simulator_books_the_year_as_the_result_does(history):
    changes = {"ice.model": "dates", "ice.dates.shift.Gulf": -35}
    result = project(history, changes, since=1957, to=1958)
    simulator = Simulator(result, start=1957)
    assert (simulator.deaths, sum(simulator.births.values())) == ({}, 0)
    simulator.run_to(1957, "Feb 14")
    table = result.deaths_by_region.query("year == 1957")
    booked = table.set_index(["region", "cause", "fleet", "age_group"])["number"].to_dict()
    assert simulator.deaths == approx(booked, rel=1e-4)
    born = result.regions.query("year == 1957").set_index("region")["mean"]
    assert simulator.births["Gulf", "Gulf"] == approx(born["Gulf"])
    assert simulator.births["Front", "Gulf"] + simulator.births["Front", "Front"] == approx(
        born["Front"]
    )


def test_the_command_reports_it_and_its_folder_repeats_it(cli, tmp_path):
    arguments = ["--deterministic", "--since", 2010, "--to", 2015, "--out", tmp_path / "out"]
    status, output, error = cli("project", *arguments, "--change", "ice.survival=0.5")
    assert (status, "Changed from 2010: ice.survival = 0.5" in output) == (0, True), error
    saved = pd.read_csv(tmp_path / "out/trajectory.csv")
    again = project(tmp_path / "out")
    assert again.trajectory["mean"].tolist() == approx(saved["mean"].tolist())
    assert "2015" in seal_des.summary(again)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"since": 1940}, "since: 1940 will not do. Give a year from 1952"),
        ({"since": 1960, "to": 1960}, "before the last year, which is 1960"),
        ({"since": "soon"}, "^since"),
        ({"since": 1957, "changes": {"mortality.rate": 0.1}}, "cannot begin within it, in 1957"),
        (
            {"since": 1957, "changes": {"periods.p": {"years": [1956], "set": CHANGES}}},
            "only years after 1956",
        ),
    ],
)
def test_what_cannot_begin_then_is_refused(history, arguments, message):
    with pytest.raises(InputError, match=message):
        project(history, **arguments)


def test_a_simulator_starts_only_in_a_year_that_it_has(history):
    with pytest.raises(InputError, match="Give a year, 1952 to 1962"):
        Simulator(history, start=1970)
