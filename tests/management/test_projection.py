"""``project``, against closed forms, the run that it carries on, and the advice."""

import datetime

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from worlds import booked, fleet, imbalance, plain

import seal_des
from seal_des import InputError, Process, project
from seal_des.scenario.files.writing import to_toml

MODELS = [{"engine": "matrix"}, {"calendar": "annual"}, {"calendar": "seasonal"}]


class Outbreak(Process):
    def run(self, year):
        if year.number == 2030:
            yield year.at("Jul 15")
            year.population.cohort(2028).kill(0.2, "disease")


class Cull(Process):
    def __init__(self, chance=0.1):
        self.chance = chance

    def run(self, year):
        yield year.at("Jun 1")
        year.population.kill(self.chance, "cull")


def hunted(changes=None, **top_level):
    """It grows by a fifth a year: 1.2 million seals in 2000, and 1.44 million in 2001."""
    managed = {"fleets.boats": fleet(), "future": {"fleets.boats": 1, "pup_share": 1.0}}
    return plain(managed, **top_level).set(changes or {})


def rounded(seals):
    return f"{float(f'{seals:.3g}'):,.0f}"


def totals(result):
    return result.replicates("total").mean(axis=1)


@pytest.fixture(scope="module")
def today():
    return seal_des.run(seal_des.load("nwa-2022", replicates=3))


@pytest.fixture(scope="module")
def usual(today):
    return project(today, to=2033, plan=40_000)


@pytest.fixture(scope="module")
def outbreak(today):
    return project(today, to=2033, plan=40_000, add=[Outbreak()])


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_a_list_of_quotas_is_taken_in_turn_and_its_last_goes_on(model):
    future = project(hunted(**model), to=2004, plan=[40_000, 10_000])
    expected = [1.2e6, 1.44e6]
    for quota in (40_000, 10_000, 10_000):
        expected.append(1.2 * (expected[-1] - quota))
    assert totals(future).tolist() == approx(expected)
    assert future.catches.to_numpy() == approx(
        np.array([[2001, 40_000, 40_000], [2002, 10_000, 10_000], [2003, 10_000, 10_000]])
    )


def test_changes_and_additions_begin_in_the_year_after_the_history():
    class Fewer(seal_des.Feedback):
        def pregnancy(self, rates, past):
            return rates / 2

    future = project(hunted(), {"pregnancy.factor": 0.5}, to=2003, plan=0, add=[Cull(), Fewer()])
    assert totals(future).tolist() == approx([1.2e6, 1.44e6, 1.44e6 * 1.05, 1.44e6 * 1.05**2 * 0.9])
    assert future.replicates("cull")[0].tolist() == approx([0, 0, 0.144e6 * 1.05, 0])


def test_a_change_overrules_a_period_that_has_no_end():
    lasting = hunted({"periods.poor": {"first": 2000, "set.pregnancy.factor": 0.5}})
    future = project(lasting, {"pregnancy.factor": 1}, to=2002, plan=0)
    assert totals(future).tolist() == approx([1.1e6, 1.21e6, 1.21e6 * 1.2])


def test_without_a_plan_the_latest_landings_go_on(today):
    assert set(project(today, to=2026).catches["landed"].round()) == {27_266}
    removals = pd.DataFrame({"year": [2000], "boats_pups": 3000, "boats_one_plus": 1000})
    no_future = plain({"fleets.boats": fleet(hunt="record"), "data.removals": removals})
    future = project(no_future, to=2004)
    assert booked(future, year=2003, cause="landed", age_group="pups") == approx(3000)
    assert booked(future, year=2003, cause="landed", age_group="one_plus") == approx(1000)
    assert totals(project(plain(), to=2002))[2002] == approx(1.44e6 * 1.2)


def test_it_keeps_the_history_and_its_ledger_balances(today, outbreak):
    for name in ("trajectory", "herds", "regions", "numbers_at_age", "ledger", "deaths_by_region"):
        ours, theirs = (
            getattr(each, name).query("year < 2022").reset_index(drop=True)
            for each in (outbreak, today)
        )
        pd.testing.assert_frame_equal(ours, theirs)
        assert getattr(outbreak, name)["year"].max() == 2033 - (name == "deaths_by_region")
    assert imbalance(outbreak) < 1e-12
    assert set(outbreak.ledger.query("year == 2033")["cause"]) == {"births"}
    assert booked(outbreak, year=2022, cause="landed", fleet="landsmen") == approx(27_266)


@pytest.mark.parametrize(
    "plan",
    [
        {"catches": [300_000, 250_000], "then": "sustainable_yield", "pup_share": 0.8},
        {"catches": [300_000], "rule": {"kind": "tiers", "change_limit": 0.1}, "review": 2},
    ],
)
def test_it_gives_the_totals_that_the_advice_does(plan):
    result = seal_des.run(seal_des.load(engine="matrix", replicates=5))
    advice = seal_des.advise(result, {"advice.years": 8}, plans={"a": plan}, solvers=[])
    future = project(result, to=2014, plan=plan)
    pd.testing.assert_frame_equal(future.replicates("total").loc[2005:], advice.replicates("a"))


def test_closings_break_ups_and_the_log_go_on():
    changes = {
        "ice": {"model": "dates", "dates.break_up": {"Gulf": "Apr 20", "Front": "May 9"}},
        "quotas.all.limit": 10_000,
        "fleets.ships": fleet(hunt="quota", season={"quota": "all", "daily_capacity": 1000}),
    }
    future = project(hunted(event_log=True), changes, to=2004, plan=0)
    assert future.closings[["year", "date"]].to_numpy().tolist() == [
        [2002, "Apr 10"],
        [2003, "Apr 10"],
    ]
    gulf = future.break_ups.query("region == 'Gulf'")
    assert (gulf["year"].tolist(), set(gulf["break_up"])) == ([2002, 2003, 2004], {"Apr 20"})
    births = future.events.query("event == 'births'").groupby("year")["number"].sum()
    assert births.tolist() == approx(future.replicates("pups")[0].tolist())


def test_blocks_and_workers_change_nothing(monkeypatch):
    result = seal_des.run(seal_des.load(engine="matrix", replicates=7))
    whole = project(result, to=2012, plan={"rule": {"kind": "pbr"}})
    monkeypatch.setattr("seal_des.engines.matrix.simulation.MatrixSimulation.block_size", 3)
    parts = project(result, to=2012, plan={"rule": {"kind": "pbr"}}, workers=2)
    for name in ("trajectory", "herds", "ledger", "deaths_by_region"):
        pd.testing.assert_frame_equal(getattr(parts, name), getattr(whole, name))


def test_a_projection_can_be_carried_further_or_advised_on(outbreak):
    further = project(outbreak, to=2035)
    assert totals(further).loc[:2033].tolist() == approx(totals(outbreak).tolist())
    changes = {"advice.years": 10, "advice.levels_from": "nmax"}
    advice = seal_des.advise(outbreak, changes, plans={"a": 40_000}, solvers=[])
    assert advice.replicates("a").loc[2033].mean() == approx(totals(outbreak)[2033])


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({"mortality.rate": 0.1}, {}, "cannot begin after it, in 2002. .* mortality.factor"),
        ({"population.initial_abundance": 2e6}, {}, r"set it in the scenario \(Scenario.set"),
        ({"replicates": 5}, {}, "replicates: .* set it in the scenario"),
        ({"years.last": 2060}, {}, "give the last year as 'to'"),
        ({"periods.old": {"first": 2000, "set.ice.survival": 0.5}}, {}, "only years after 2001"),
        ({"ice.survivel": 0.5}, {}, "^ice.survivel: there is no such key. Did you mean 'survival'"),
        ({"icee.survival": 0.5}, {}, "Did you mean 'ice'"),
        ({"ice.survival": 2}, {}, "^ice.survival: 2 is out of range"),
        (None, {"to": 2001}, "history already goes to 2001"),
        (None, {"to": 5000}, "too far ahead"),
        (None, {"plan": "stedy"}, "there is no plan 'stedy'"),
        (None, {"plan": -5}, "^plan.catches: -5 is out of range"),
        (None, {"plan": []}, "^plan: the plan sets no catch"),
        (None, {"add": [Cull]}, r"Give an instance: Cull\(\)"),
        (None, {"add": [Cull()]}, "the matrix engine has no calendar"),
    ],
)
def test_what_cannot_be_projected_is_refused_with_the_way_to_do_it(changes, options, message):
    with pytest.raises(InputError, match=message):
        project(hunted(engine="matrix"), changes, **({"to": 2005} | options))


def test_a_change_with_no_effect_is_noted_under_its_own_key():
    said = seal_des.summary(project(hunted(), {"ice.dates.trend.Gulf": -7}, to=2003))
    assert 'Note: ice.dates.trend.Gulf: no effect unless ice.model = "dates".' in said


def test_a_difference_is_paired_and_its_summary_says_what_was_changed(usual, outbreak):
    effect = outbreak.against(usual)
    gaps = effect.replicates("total")
    pd.testing.assert_frame_equal(gaps, outbreak.replicates("total") - usual.replicates("total"))
    assert not gaps.loc[:2030].any(axis=None) and (gaps.loc[2031] < 0).all()
    row = effect.table.set_index(["quantity", "year"]).loc["total", 2033]
    assert row.tolist() == approx(
        [gaps.loc[2033].mean(), *gaps.loc[2033].quantile([0.025, 0.5, 0.975])]
    )
    assert effect.herds.query("quantity == 'total' and year == 2033")["mean"].sum() == approx(
        row["mean"]
    )
    dead = booked(outbreak, cause="disease")
    said = seal_des.summary(effect)
    assert f"{rounded(-row['mean'])} fewer seals" in said
    assert "Added: Outbreak." in said and f"'disease' +{rounded(dead)}" in said


def test_runs_and_plans_can_be_compared_but_only_in_pairs():
    base = seal_des.run(hunted())
    fewer = seal_des.run(hunted({"pregnancy.factor": 0.5}))
    assert fewer.against(base).replicates("pups")[0].tolist() == approx([-1e5, 1.1e5 - 2.4e5])
    assert "pregnancy.factor = 0.5 (was 1.0)" in seal_des.summary(fewer.against(base))
    assert "makes no difference" in seal_des.summary(project(base, to=2003).against(base))
    said = seal_des.summary(
        project(base, to=2003, plan=900).against(project(base, to=2004, plan=0))
    )
    assert "allows 900 a year from 2001. Baseline: The plan allows 0 a year" in said
    drawn = [seal_des.run(hunted(deterministic=False, replicates=2, seed=n)) for n in (1, 2)]
    with pytest.raises(InputError, match="seed: it is 1 in one run and 2 in the other"):
        drawn[0].against(drawn[1])


def test_the_command_writes_the_changed_future_and_its_difference(cli, tmp_path):
    (tmp_path / "own.toml").write_text(to_toml(hunted(engine="matrix")))
    options = ["--to", 2003, "--plan", "40k", "--change", "ice.survival=0.5", "--out", "out"]
    status, said, errors = cli("project", "own.toml", *options)
    assert status == 0, errors
    assert "Changed from 2002: ice.survival = 0.5." in said
    table = pd.read_csv(tmp_path / "out/difference.csv")
    assert list(table) == ["year", "quantity", "mean", "q025", "median", "q975"]
    drowned = 0.5 * 0.2 * 1.4e6
    assert table.query("year == 2003 and quantity == 'total'")["mean"].item() == approx(
        -1.2 * drowned
    )
    assert pd.read_csv(tmp_path / "out/ledger.csv").query("cause == 'ice'")[
        "number"
    ].sum() == approx(drowned)
    assert cli("project", "own.toml", "--change", "ice.survival")[0] == 2


def test_the_simulator_steps_through_a_projection_by_calendar_dates(usual, outbreak):
    simulator = seal_des.Simulator(outbreak)
    before = simulator.run_to("2030-07-14").cohort(2028).number
    twin = simulator.copy()
    seals = simulator.run_to(datetime.date(2030, 7, 15))
    assert seals.cohort(2028).number == approx(0.8 * before, rel=5e-3)
    assert (seals.date, simulator.date) == (datetime.date(2030, 7, 15), "Jul 15")
    assert "on 2032-01-01" in repr(simulator.run_to(2031, "Jan 1"))
    assert simulator.run_to("2032-02-01").year == 2031
    expected = outbreak.replicates("one_plus").loc[2033].to_numpy()
    assert simulator.run_to(2033).number == approx(expected)
    assert twin.run_to(2033).number == approx(expected)
    with pytest.raises(InputError, match="Project it to 2034"):
        simulator.run_to("2034-05-01")
    with pytest.raises(InputError, match="is not a calendar date"):
        simulator.run_to("20/07/2033")


def test_the_simulator_goes_past_a_history_as_a_projection_would():
    result = seal_des.run(hunted({"future.known_landings": [[2001, 40_000]]}))
    assert seal_des.Simulator(result).run_to(2003).number == approx(1.2 * 1.4e6 - 40_000)
    stopped = seal_des.Simulator(result)
    assert stopped.run_to(2001, "Jun 1").number == approx(1.44e6)
    with pytest.raises(InputError, match=r"make it from seal_des.project"):
        stopped.run_to(2003)


def test_a_copy_of_a_simulator_keeps_its_own_rule():
    plan = {"rule": {"kind": "constant", "landings": 50_000, "change_limit": 0.5}}
    future = project(hunted({"fleets.boats.landings.pups": 1000}), to=2006, plan=plan)
    simulator = seal_des.Simulator(future)
    simulator.run_to(2002, "Jun 1")
    for each in (simulator.copy(), simulator):
        assert each.run_to(2006).number == approx(future.replicates("one_plus").loc[2006, 0])
    assert future.catches["quota"][:3].tolist() == approx([1500, 2250, 3375])


def test_seals_are_followed_through_a_projection_to_a_date():
    future = project(hunted(), to=2006, plan=0, add=[Cull(0.5)])
    lives = seal_des.follow(future, 2000, born="2003-03-05", until="2005-05-01")
    assert set(lives.table["died"].dropna().astype(str)) == {"2003-06-01", "2004-06-01"}
    assert lives.table["died"].isna().mean() == approx(0.25, abs=0.03)
    with pytest.raises(InputError, match="follow the seals in a projection"):
        seal_des.follow(hunted(), born=2003)
