"""How well the integrated fit estimates, as Markdown tables. It needs DFO's workbooks.

    python benchmarks/estimation.py [coverage] [forms] [season] [prior] [ice]

``coverage`` takes about fifteen minutes on two cores, and the other parts a few each.
"""

import sys
from collections.abc import Iterator
from functools import partial
from itertools import chain

import attrs
import numpy as np
from scipy.special import expit, logsumexp

import seal_des
from seal_des.assessment.integrated.fitting import mode_of
from seal_des.assessment.integrated.mode import Approximation
from seal_des.assessment.integrated.model import Model
from seal_des.assessment.integrated.sampling import Block, Sampler
from seal_des.blocks import work_through
from seal_des.conditions.parameters import Parameters
from seal_des.conditions.record import history
from seal_des.engines import ENGINES
from seal_des.streams import AT_MEANS

DRAWS = 200
TRUTHS = {
    "The fitted parameters, with new year effects": (120, True, 0.0, 1.0),
    "A draw from the fit, with its own year effects": (120, False, 0.0, 1.0),
    "The same, and each year of age is 2% likelier to be sampled": (40, False, 0.02, 1.0),
    "The same, and a fifth of the kill is not reported": (40, False, 0.0, 0.8),
}
"""The data sets to simulate, whether year effects are new, the bias in sampling ages, and the
share of the kill that is reported."""


def real_fit() -> Approximation:
    return mode_of(Model.of(seal_des.load("nwa-dfo", engine="matrix")))


def last_total(scenario: seal_des.Scenario, parameters: Parameters) -> np.ndarray:
    simulation = ENGINES[scenario.engine](scenario, parameters)
    return [simulation.advance(year) for year in history(scenario, AT_MEANS)][-1].total


def simulated(
    model: Model, truth: np.ndarray, age_bias: float, reported: float, rng: np.random.Generator
) -> Model:
    """The model with data of the same years and sizes, drawn about a truth's predictions."""
    (pups, a), (pregnancy, b), (ages, c), (kills, d) = model.parts()
    aged = []
    for year in np.unique(ages.years):
        rows = ages.years == year
        shares = np.exp(truth[c][rows] + age_bias * ages.ages[rows])
        shares = rng.dirichlet(ages.precision * shares / shares.sum())
        aged += list(rng.multinomial(int(ages.sizes[rows][0]), shares))
    observed = (
        rng.normal(np.exp(truth[a]), pups.se),
        rng.binomial(pregnancy.sampled.astype(int), expit(truth[b])),
        np.array(aged),
        rng.normal(truth[d] + np.log(reported), kills.se),
    )
    pairs = zip(model.likelihoods, observed, strict=True)
    return attrs.evolve(model, likelihoods=[attrs.evolve(k, observed=1.0 * o) for k, o in pairs])


def with_new_effects(real: Approximation, rng: np.random.Generator) -> Block:
    unknowns, point = real.model.unknowns, real.point[:, None].copy()
    for name, sd in real.sds.items():
        point[unknowns.places[name], 0] = rng.normal(0.0, sd, len(unknowns.places[name]))
    return Block(unknowns.parameters(point), real.model.predict(point), np.ones(1, dtype=bool))


def one_trial(
    real: Approximation, new_effects: bool, age_bias: float, reported: float, number: int
) -> tuple[bool, float, float]:
    """Whether the interval holds the truth, the median's error, and the share of failed draws."""
    scenario, rng = real.model.scenario, np.random.default_rng(number)
    if new_effects:
        truth = with_new_effects(real, rng)
    else:
        truth = Sampler.of(real).draw(range(number, number + 1))
    model = simulated(real.model, truth.predicted[:, 0], age_bias, reported, rng)
    model = attrs.evolve(model, scenario=scenario.set(seed=1000 + number))
    draws = Sampler.of(mode_of(model, real)).draw(range(DRAWS))
    (true_total,) = last_total(scenario, truth.parameters)
    lower, median, upper = np.quantile(last_total(scenario, draws.parameters), [0.025, 0.5, 0.975])
    return lower <= true_total <= upper, median / true_total - 1, 1 - draws.converged.mean()


def coverage() -> Iterator[str]:
    yield "| Truth | Data sets | 95% interval holds the last total | Median bias | Failed draws |"
    yield "|---|---|---|---|---|"
    for name, (count, *wrong) in TRUTHS.items():
        trials = work_through(partial(one_trial, real_fit(), *wrong), range(count))
        held, errors, failed = np.array(list(trials)).T
        measured = f"{held.mean():.0%} | {np.median(errors):+.1%} | {failed.mean():.1%}"
        yield f"| {name} | {count} | {measured} |"


def held_out_score(correlations: tuple[float, float]) -> float:
    """The log density of the samples of the three years after each cut. No survey is scored."""
    names, score = ("pregnancy_effect", "pup_mortality_effect"), 0.0
    changes = {f"fit.yearly.{n}.correlation": c for n, c in zip(names, correlations, strict=True)}
    real = real_fit()
    for until in (1995, 1998, 2001, 2004, 2007, 2010, 2013, 2016):
        model = Model.of(seal_des.load("nwa-dfo", changes | {"fit.until": until}, engine="matrix"))
        mode = mode_of(model, real)
        predicted, samples = Sampler.of(mode).draw(range(500)).predicted, ~model.fitted
        samples[: len(model.likelihoods[0].years)] = False
        for year in range(until + 1, until + 4):
            score += logsumexp(mode.model.log_density(predicted, samples & (model.years == year)))
    return score


def forms() -> Iterator[str]:
    tried = [(0.0, 0.0), (0.4, 0.4), (0.7, 0.4), (0.4, 0.7), (0.7, 0.7), (0.85, 0.85)]
    scores = list(work_through(held_out_score, tried))
    yield "| Correlation of pregnancy effects | Of pup mortality effects | Held-out log density |"
    yield "|---|---|---|"
    for (pregnancy, pups), score in zip(tried, scores, strict=True):
        yield f"| {pregnancy} | {pups} | {score - scores[0]:+.1f} |"


def totals(name: str, result: seal_des.Result) -> str:
    rows = result.trajectory.query("quantity == 'total'").set_index("year").iloc[:, 1:] / 1e6
    cells = [
        "{mean:.2f} ({q025:.2f}-{q975:.2f})".format(**rows.loc[year])
        for year in (1971, 1998, 2019, 2022)
    ]
    squares = (result.residuals.query("year >= 1990")["residual"] ** 2).sum()
    return f"| {name} | {' | '.join(cells)} | {squares:.1f} |"


HEADER = ("| Millions | 1971 | 1998 | 2019 | 2022 | Chi-square from 1990 |", "|---" * 6 + "|")


def season() -> Iterator[str]:
    yield from HEADER
    seasonal = seal_des.run("nwa-dfo")
    yield totals("Seasonal", seasonal)
    annual = seal_des.run(seasonal.scenario.set(engine="matrix"))
    yield totals("Annual", annual)
    hunt_first = annual.scenario.set({"annual.ice": "Feb 15"})
    yield totals("Annual, hunt before the ice, held", seal_des.run(hunt_first, hold=annual))
    yield totals("Annual, hunt before the ice, refitted", seal_des.run(hunt_first))
    late_ice = seasonal.scenario.set({"ice.break_up": "Apr 30"})
    yield totals("Seasonal, ice on 30 April, held", seal_des.run(late_ice, hold=seasonal))


def ice() -> Iterator[str]:
    """The first of the four fits of nwa-dfo-2024, at its most probable values."""
    gulf, front = "fit.yearly.break_up_Gulf", "fit.yearly.break_up_Front"
    fixed = (f"{gulf}.level.sd", f"{front}.level.sd", f"{front}.covariates.front_ice.sd")
    yield "| Priors on the dates | Pups drowned from 2000 | Total in 2024 | Squared residuals |"
    yield "|---|---|---|---|"
    for name, changes in {
        "Fixed at their middles": dict.fromkeys(fixed, 0),
        "As shipped": {},
        "A week later": {f"{gulf}.level.median": -6, f"{front}.level.median": 116},
    }.items():
        result = seal_des.run(seal_des.load("nwa-dfo-2024", changes, deterministic=True))
        drowned, born, total = (result.replicates(q)[0] for q in ("ice", "pups", "total"))
        share = drowned.loc[2000:2023].sum() / born.loc[2000:2023].sum()
        squares = result.scenario.saved_fit.summary["squares"].sum()
        yield f"| {name} | {share:.1%} | {total[2024] / 1e6:.2f} | {squares:,.0f} |"


def prior() -> Iterator[str]:
    yield from HEADER
    for name, changes in {
        "As shipped": {},
        "Year effects independent": {
            "fit.yearly.pregnancy_effect.correlation": 0,
            "fit.yearly.pup_mortality_effect.correlation": 0,
        },
        "Adult mortality fixed at 0.03": {"mortality.rate": 0.03},
        "Adult mortality fixed at 0.06": {"mortality.rate": 0.06},
        "No age samples": {"data.ages": None},
    }.items():
        yield totals(name, seal_des.run(seal_des.load("nwa-dfo", changes, engine="matrix")))


if __name__ == "__main__":
    for part in (coverage, forms, season, prior, ice):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            for line in chain(part(), [""]):
                print(line, flush=True)
