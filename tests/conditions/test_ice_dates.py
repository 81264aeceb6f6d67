"""Ice that goes by dates: the loss against a direct integral, and the dates that a loss implies."""

import numpy as np
import pytest
from pytest import approx
from scipy.stats import triang
from worlds import booked, final, fleet, imbalance, plain

import seal_des
from seal_des import InputError, Simulator

CURVE = [[0, 0.9], [12, 0.5], [30, 0]]
GULF = {"opens": "Feb 22", "peak": "Mar 3", "closes": "Mar 21", "displaced_to": "Front"}
MARCH = 13.5  # Noon on 1 March is MARCH + 1 days into the seal year.


def dated(gulf, front="May 30", changes=None, **top_level):
    """60,000 pups are born in the Gulf over four weeks, and 140,000 at the Front on 9 March."""
    dates = {"break_up": {"Gulf": gulf, "Front": front}, "days": 6, "drowning": CURVE}
    settings = {"ice": {"model": "dates", "dates": dates}, "herds.Gulf.whelping": GULF}
    return plain(settings).set(changes, **top_level)


def integral(middle, days=6, moves=0.0, refuge=200.0, shift=0):
    """The shares of the Gulf's pups that drown and that are born away, by brute force."""
    points = (np.arange(600) + 0.5) / 600
    born = shift + triang.ppf(points, 9.5 / 28, 7, 28)[:, None]

    def chance(centre):
        return np.interp(centre + days * (points - 0.5) - born, *np.array(CURVE).T)

    away = moves * (middle + days * (points - 0.5) < born)
    there = chance(refuge).mean(axis=1, keepdims=True)
    return ((1 - away) * chance(middle) + away * there).mean(), away.mean()


def drowned(scenario, **wanted):
    return booked(seal_des.run(scenario), cause="ice", **wanted)


@pytest.mark.parametrize("engine", ["events", "matrix"])
@pytest.mark.parametrize("days", [0, 6, 25])
@pytest.mark.parametrize(
    ("date", "middle"), [("Feb 1", -13.5), ("Feb 22", 7.5), ("Mar 6", 19.5), ("Mar 30", 43.5)]
)
def test_the_loss_is_the_integral_over_birth_dates_and_ice_dates(engine, days, date, middle):
    scenario = dated(date, changes={"ice.dates.days": days}, engine=engine)
    assert drowned(scenario) / 60_000 == approx(integral(middle, days)[0], abs=0.001)


@pytest.mark.parametrize("engine", ["events", "matrix"])
def test_mothers_that_find_no_ice_meet_the_ice_of_their_refuge(engine):
    moves = {"herds.Gulf.whelping.moves_without_ice": 0.7}
    result = seal_des.run(dated("Mar 3", "Mar 28", moves, engine=engine))
    loss, away = integral(MARCH + 3, moves=0.7, refuge=MARCH + 28)
    at_front = np.interp(19, *np.array(CURVE).T)
    assert booked(result, cause="ice") == approx(60_000 * loss + 140_000 * at_front, abs=60)
    assert imbalance(result) < 1e-12
    if engine == "events":
        simulator = Simulator(result)
        front = simulator.run_to(2000, "Mar 22").regions["Front"]
        assert front.count(herds="Gulf", ages=0) == approx(60_000 * away, rel=0.002)
        assert front.count(herds="Gulf", ages=range(1, 26)) == approx(150_000 * away, rel=0.002)
        assert simulator.run_to(2001).regions["Front"].number_of("Gulf") == approx(0)


def test_whelping_earlier_is_the_same_as_ice_going_later():
    trend = {"herds.Gulf.whelping": {"shift": -2, "trend": -10, "trend_after": 1997}}
    loss = drowned(dated("Mar 15", changes=trend))
    assert loss / 60_000 == approx(integral(MARCH + 15, shift=-5)[0], abs=0.001)


def test_a_shift_a_trend_a_covariate_and_a_draw_add_up():
    dates = {
        "shift.Gulf": -2,
        "trend.Gulf": -7,
        "trend_after.Gulf": 1980,
        "covariates.Gulf.cover": 10,
        "sd": {"Gulf": 5, "Front": 3},
    }
    changes = {"ice.dates": dates, "data.covariates.rows": "year,cover\n2000,0.3\n"}
    ice = Simulator(dated("Mar 30", changes=changes, deterministic=False, replicates=2000)).ice
    gulf, front = ice.break_up("Gulf"), ice.break_up("Front")
    assert (gulf.mean(), gulf.std()) == approx((MARCH + 30 - 2 - 14 + 3, 5), abs=0.3)
    assert np.corrcoef(gulf, front)[0, 1] == approx(0.5, abs=0.05)
    assert ice.left("Gulf", "Mar 18") == approx(np.clip((gulf + 3 - MARCH - 18) / 6, 0, 1))


@pytest.mark.parametrize("whole", [False, True])
def test_each_replicate_loses_what_its_own_date_gives_whatever_its_block(whole):
    changes = {
        "ice.dates.sd.Gulf": 12,
        "population.whole_numbers": whole,
        "herds.Gulf.whelping.moves_without_ice": 0.5,
    }
    scenario = dated("Mar 15", changes=changes, deterministic=False, replicates=6)
    simulator = Simulator(scenario)
    expected = [60_000 * (1 - integral(m, moves=0.5)[0]) for m in simulator.ice.break_up("Gulf")]
    alive = simulator.run_to(2000, "Jun 1").count(herds="Gulf", ages=0)
    assert alive == approx(expected, abs=900 if whole else 60)
    fewer = Simulator(scenario.set(replicates=2)).run_to(2000, "Jun 1")
    assert fewer.count(herds="Gulf", ages=0) == approx(alive[:2], rel=1e-12)


def test_the_implied_date_is_the_one_that_gives_the_recorded_loss():
    loss = integral(MARCH + 20)[0]
    record = {"ice.survival": 1 - 0.3 * loss, "ice.exposure.Front": 0, "ice.dates.break_up": None}
    implied = dated("Mar 1", changes=record)
    assert Simulator(implied).ice.break_up("Gulf") == approx(MARCH + 20, abs=0.02)
    earlier = drowned(implied.set({"ice.dates.shift.Gulf": -7}))
    assert earlier / 60_000 == approx(integral(MARCH + 13)[0], abs=0.001)


@pytest.mark.parametrize("engine", ["events", "matrix"])
@pytest.mark.parametrize("name", ["nwa-2005", "nwa-2022"])
def test_switching_to_dates_keeps_the_history(name, engine):
    held = {"population.initial_abundance": 2e6, "mortality.rate": 0.05} if "2005" in name else {}
    scenario = seal_des.load(name).set(held, deterministic=True, engine=engine)
    recorded, by_dates = map(seal_des.run, (scenario, scenario.set({"ice.model": "dates"})))
    assert final(by_dates) == approx(final(recorded), rel=0.003 if engine == "events" else 1e-6)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"ice.dates.drowning": [[0, 0.2], [12, 0.5]]}, "chances do not"),
        ({"ice.dates.drowning": []}, "ice.dates.drowning"),
        ({"ice.dates.trend.Golf": -7}, "Did you mean 'Gulf'"),
        ({"ice.dates.covariates.Gulf.cover": 1}, "'cover' is not known"),
        ({"herds.Front.whelping.moves_without_ice": 0.5}, "name the region"),
        ({"herds.Gulf.whelping.shift": -8}, "set season.start earlier"),
    ],
)
def test_dates_that_cannot_work_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        dated("Mar 15", changes=changes)


@pytest.mark.parametrize(
    "rows",
    [
        "year,Gulf,Front\n2000,Mar 6,\n2001,NA,2 avril\n",
        "Year;Region;Date\n2000;GULF;2000-03-06\n2001;Front;2001-04-02 00:00:00\n",
        "region,2000,2001\nGulf,66,\nFront,,92\n",
    ],
)
def test_a_table_gives_dates_by_year_and_region_and_the_settings_give_the_rest(rows):
    scenario = dated("Mar 30", changes={"data.ice_dates.rows": rows}).set(seed=2)
    simulator, moments = Simulator(scenario), []
    for year in (2000, 2001):
        simulator.run_to(year)
        moments += [simulator.ice.break_up(region)[0] - MARCH for region in ("Gulf", "Front")]
    assert moments == [6, 91, 30, 33]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("year,Gulf\n2000,03/04/2000\n", "column 'Gulf'.*ambiguous"),
        ("year,Gulf\n2000,400\n", "1 to 365"),
        ("year,Golf\n2000,Mar 6\n", "Did you mean 'gulf'"),
    ],
)
def test_a_table_of_dates_that_could_be_misread_is_refused(rows, message):
    with pytest.raises(InputError, match=message):
        dated("Mar 30", changes={"data.ice_dates.rows": rows})


def test_a_result_lists_its_dates_in_a_table_that_can_be_read_back():
    record = {"ice.survival": 0.9, "ice.exposure.Front": 0, "ice.dates.break_up.Gulf": None}
    implied = seal_des.run(dated("Mar 1", changes=record))
    table = implied.break_ups.query("year == 2000").set_index("region")
    assert table["implied"].to_dict() == {"Front": False, "Gulf": True}
    assert integral(table.loc["Gulf", "day"])[0] == approx(1 / 3, abs=0.001)
    given = dated("Mar 1", changes={"data.ice_dates": implied.break_ups})
    assert drowned(given) == approx(20_000, abs=60_000 * 0.02)  # Half a day of the curve.


def test_a_fit_recovers_the_seals_from_pups_whose_mothers_survived_the_ice():
    loss = 0.3 * integral(MARCH + 15)[0]
    surveys = f"year,estimate,se\n2001,{0.2 * (2e6 + 4e5 * (1 - loss))},1000\n"
    changes = {"data.surveys.rows": surveys, "population.initial_abundance": None}
    for engine in ("events", "matrix"):
        result = seal_des.run(dated("Mar 15", changes=changes, engine=engine))
        assert result.fit.parameters.initial_abundance == approx(2e6, rel=1e-4)


def test_followed_pups_drown_by_the_dates():
    lives = seal_des.follow(dated("Mar 15"), 4000, born=2000, herds="Gulf")
    drowned_share = (lives.histories["cause"] == "ice").sum() / 4000
    assert drowned_share == approx(integral(MARCH + 15)[0], abs=0.025)  # Three standard errors.


def test_a_closed_loop_loses_pups_by_the_dates_and_its_manager_learns_them():
    loss = 0.3 * integral(MARCH + 15)[0]
    growth = 1 + 0.2 * (1 - loss)
    changes = {
        "data.surveys.rows": f"year,estimate,se\n2001,{2e5 * growth},1000\n",
        "population.initial_abundance": None,
        "fleets.boats": fleet(),
        "future.fleets.boats": 1,
        "mse": {"years": 3, "ice_known": True, "rules.closed": {"kind": "constant", "landings": 0}},
        "mse.truth.set.periods.later": {"first": 2002, "set.ice.dates.shift.Gulf": 60},
    }
    trial = seal_des.mse(dated("Mar 15", changes=changes, engine="matrix"), workers=1)
    last = trial.trajectory.query("year == 2004 and (view == 'true' or assessed == 2004)")
    assert last["mean"].tolist() == approx([1e6 * growth**2 * 1.2**3] * 2, rel=1e-3)
