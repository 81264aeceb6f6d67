"""What a script can rely on: its own processes and rules, where seals die, and what is landed."""

import numpy as np
import pytest
from pytest import approx
from tiny_worlds import MODELS, USUAL, world
from worlds import booked, fleet, plain

import seal_des
from seal_des import InputError, Process

SEASONS = {
    "gulf": {"region": "Gulf", "opens": "Mar 25", "closes": "May 15"},
    "front": {"region": "Front", "opens": "Apr 12", "closes": "May 15"},
}
SPLIT = {"catches": [50_000], "regions": {"Gulf": 0.3, "Front": 0.7}}


def managed(changes=None):
    boats = {"fleets.boats": {"hunt": "landings", "seasons": SEASONS}, "advice.years": 2}
    return plain(boats | {"future": {"fleets.boats": 1, "pup_share": 1}}).set(changes or {})


class CloseTheGulf(Process):
    def run(self, year):
        yield year.at("Mar 20")
        year.close_season("boats", "gulf")


class Act(Process):
    def __init__(self, what):
        self.what = what

    def run(self, year):
        yield year.at("Jun 1")
        if self.what == "kill":
            year.population.regions["Gulf"].kill(0.5, "cull")
        else:
            year.population.move(1.0, "Gulf")


def test_the_population_offers_all_that_a_group_does():
    seals = seal_des.Simulator(plain()).run_to(2000, "Apr 1")
    assert seals.cohort(2000).number == approx(2e5)
    assert (seals.females.number, seals.males.pups.number) == (approx(6e5), approx(1e5))
    assert seals.number_in("Gulf") == approx(0.3 * seals.number)
    offered = {name for name in dir(seals.pups) if not name.startswith("_")}
    assert offered <= set(dir(seals))


def test_two_processes_of_one_class_do_not_depend_on_their_order():
    def culled(*processes):
        return booked(seal_des.run(plain().add(*processes)), cause="cull")

    kill, move = Act("kill"), Act("move")
    assert culled(kill, move) == culled(move, kill)
    kill.name, move.name = "first", "second"
    assert culled(move, kill) == approx(0.5 * 0.3 * 1.2e6)
    kill.name, move.name = "second", "first"
    assert culled(kill, move) == approx(0.5 * 1.2e6)
    with pytest.raises(InputError, match="Give each its own name"):
        culled(Act(lambda: 1), Act(lambda: 2))


def test_a_plain_if_on_an_array_is_explained():
    class Sometimes(Process):
        def run(self, year):
            yield year.at("Jun 1")
            if year.uniform("chance") < 0.5:
                year.population.kill(0.1, "cull")

    class Crowded(seal_des.Feedback):
        def pregnancy(self, rates, past):
            return rates / 2 if past.one_plus() > 1e6 else rates

    for addition, start in ((Sometimes(), "A process"), (Crowded(), "Crowded")):
        with pytest.raises(InputError, match=f"^{start} uses if"):
            seal_des.run(plain(deterministic=False, replicates=2).add(addition))
    rules = {"mine": lambda estimate: 0 if estimate.total < 4e6 else 1000}
    with pytest.raises(InputError, match=r"The rule 'mine' uses if.* np.where\(estimate"):
        seal_des.mse(
            seal_des.load("leaper-2006", replicates=2),
            cases=["A"],
            rules=[],
            own_rules=rules,
            workers=1,
        )


def test_natural_deaths_are_booked_where_the_seals_were():
    passages = {
        "north": {"opens": "Jun 1", "closes": "Jun 1"},
        "south": {"opens": "Sep 9", "closes": "Sep 9"},
        "summer": {"Arctic": [1], "Greenland": [3]},
    }
    result = seal_des.run(plain({"mortality.rate": 0.1, "migration": passages}))
    dead = result.deaths_by_region.query("age_group == 'one_plus'").set_index("region")["number"]
    leaves, returns = np.exp(-0.1 * np.array([106.5, 206.5]) / 365)  # Days from 15 February.
    assert dead["Greenland"] == approx(0.75e6 * (leaves - returns))
    assert dead["Gulf"] == approx(0.3e6 * (1 - leaves + returns - np.exp(-0.1)))


@pytest.mark.parametrize("model", MODELS)
def test_deaths_by_region_add_up_to_the_ledger(model):
    result, keys = seal_des.run(world(USUAL, model)), ["year", "cause", "fleet", "age_group"]
    ledger = (
        result.ledger.query("cause not in ('births', 'shortfall')").groupby(keys)["number"].sum()
    )
    assert result.deaths_by_region.groupby(keys)["number"].sum().to_dict() == approx(
        ledger.to_dict()
    )
    places = set(result.deaths_by_region.query("fleet == 'inuit'")["region"])
    assert places == ({"Arctic"} if model == "seasonal" else {"Gulf", "Front"})


def test_advice_books_a_users_cause_and_its_ledger_balances():
    advice = seal_des.advise(managed().add(Act("kill")), plans={"a": SPLIT}, solvers=[])
    totals, pups = advice.replicates("a")[0], advice.pups.query("region == 'all'").set_index("year")
    dead = advice.deaths.groupby("year")["mean"].sum()
    assert set(advice.deaths["cause"]) == {"cull", "landed"}
    assert totals[2001] - dead[2001] == approx(totals[2002] - pups["mean"][2002])
    assert booked(advice, year=2001, cause="cull") == approx(dead[2001] - 50_000)
    landed = advice.deaths_by_region.query("year == 2001 and fleet == 'boats'")
    assert landed.set_index("region")["number"].to_dict() == approx({"Gulf": 15e3, "Front": 35e3})


def test_studies_trials_and_yields_give_causes_and_regions():
    study = seal_des.sweep(
        managed().add(Act("kill")), {"pregnancy.factor": [0.5]}, plan=0, workers=1
    )
    culled = study.deaths_by_region.query("cause == 'cull'")
    assert set(culled["region"]) == {"Gulf"}
    assert study.table.query("quantity == 'cull'")["mean"].item() == approx(culled["number"].sum())
    scenario = seal_des.load("leaper-2006", {"mse.years": 3, "mse.block_size": 2}, replicates=3)
    trial = seal_des.mse(scenario, cases=["A"], rules=["constant"], workers=1)
    landed = trial.deaths_by_region.query("cause == 'landed' and fleet == 'landsmen'")
    assert landed.groupby("year")["number"].sum().tolist() == approx(trial.catch["landed"].tolist())
    lett = seal_des.load("lett-1978", {"yields.points": 5}, engine="matrix", deterministic=True)
    curves = seal_des.yield_curves(lett, feedbacks=["set-1"])
    landed = curves.deaths_by_region.query("cause == 'landed'")["number"].sum()
    assert landed == approx(curves.msy["catch"].item())


def test_a_closed_regions_quota_is_not_landed_unless_it_is_transferred():
    plans = {"stays": SPLIT, "moves": SPLIT | {"transfer": True}}
    advice = seal_des.advise(managed().add(CloseTheGulf()), plans=plans, solvers=[], workers=1)
    assert advice.decisions["total_quota"].tolist() == approx([100_000, 100_000])
    assert advice.decisions["total_catch"].tolist() == approx([70_000, 100_000])
    assert set(advice.deaths_by_region["region"]) == {"Front"}
    (warning,) = [text for text in seal_des.warnings(advice) if "shortfall" in text]
    assert "plan stays (30%). Seasons were closed" in warning and "transfer = true" in warning
    assert "not there" not in warning and "moves" not in warning


@pytest.mark.parametrize(
    ("season", "cause"),
    [
        ({"open": False}, "Seasons were closed"),
        ({"at_capacity": True, "daily_capacity": 100}, "lacked the days"),
        ({"region": "Arctic"}, "were not there"),
    ],
)
def test_a_shortfall_is_put_down_to_its_cause(season, cause):
    boats = fleet(season=season, landings={"pups": 50_000})
    (warning,) = seal_des.warnings(seal_des.run(plain({"fleets.boats": boats})))
    causes = ["Seasons were closed", "lacked the days", "were not there"]
    assert [each for each in causes if each in warning] == [cause]
