"""The draws lie where the posterior's mass is, by integration on a grid and by exact sampling."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from worlds import needs_workbooks, plain

import seal_des
from seal_des.assessment.integrated import sampling

YEARS, BORN, SE = np.array([2000, 2008]), np.array([2.2e5, 1.1e5]), np.array([6e4, 5e4])
MEDIANS, SDS = np.array([1e6, 0.1]), np.array([0.5, 1.0])


class Cull(seal_des.Process):
    def run(self, year):
        yield year.at("Oct 1")
        year.population.kill(0.03, "cull")


def vague_stock(**model):
    """Two rough counts, which leave a posterior that is far wider on one side."""
    priors = zip(("initial_abundance", "mortality"), MEDIANS, SDS, strict=True)
    return plain(
        {
            "years.last": 2008,
            "population.initial_abundance": None,
            "mortality": {"rate": None, "pup_multiplier": 1},
            "pregnancy.rates": [0.4],
            "fit.method": "integrated",
            "fit.parameters": {
                n: {"shape": "lognormal", "median": m, "sd": s} for n, m, s in priors
            },
            "data.surveys": pd.DataFrame({"year": YEARS, "estimate": BORN, "se": SE}),
        },
        **{"deterministic": False, "replicates": 2000, **model},
    )


def on_a_grid(spared):
    """The mean and SD of the log of the last 1+ total. It grows by 1.2 exp(-m) each year."""
    z = np.linspace(-6, 6, 601)
    start, mortality = np.meshgrid(*(m * np.exp(s * z) for m, s in zip(MEDIANS, SDS, strict=True)))
    log_last = np.log(start) + 8 * (np.log(1.2 * spared) - mortality)
    squares = ((0.2 * start - BORN[0]) / SE[0]) ** 2 + (
        (0.2 * np.exp(log_last) - BORN[1]) / SE[1]
    ) ** 2
    weights = np.exp(-(squares + z[:, None] ** 2 + z**2) / 2).ravel()
    order = np.argsort(log_last.ravel())
    below = np.cumsum(weights[order]) / weights.sum()
    low, median, high = np.interp([0.1587, 0.5, 0.8413], below, log_last.ravel()[order])
    return median, (high - low) / 2


def error_in_sds(scenario, spared=1.0):
    median, sd = on_a_grid(spared)
    last = seal_des.run(scenario, workers=1).replicates("one_plus").iloc[-1]
    return abs(np.log(last.median()) - median) / sd


@pytest.mark.parametrize(
    ("model", "added", "spared"),
    [({"engine": "matrix"}, [], 1.0), ({"calendar": "annual"}, [Cull()], 0.97)],
)
def test_the_draws_are_centred_as_the_posterior_is(model, added, spared, monkeypatch):
    scenario = vague_stock(**model).add(*added)
    centred = error_in_sds(scenario, spared)
    monkeypatch.setattr(sampling, "shift_from_mode", lambda mode, _: 0 * mode.point)
    noise = 1.25 / np.sqrt(scenario.replicates)  # The standard error of a median, in SDs.
    assert centred < 3 * noise < error_in_sds(scenario, spared)


@pytest.mark.parametrize(
    "name", ["nwa-2022", pytest.param("nwa-dfo", marks=[needs_workbooks, pytest.mark.slow])]
)
def test_todays_medians_are_those_of_exact_sampling(name):
    """Medians and 95% intervals, in millions, from 4,000 NUTS draws of a separate program."""
    exact = {1971: (1.66, 1.50, 1.83), 1998: (7.14, 6.58, 7.74)}
    exact |= {2019: (4.72, 3.56, 6.11), 2022: (4.80, 3.43, 6.35)}
    totals = seal_des.run(seal_des.load(name, engine="matrix")).replicates("total") / 1e6
    for year, (median, low, high) in exact.items():
        assert totals.loc[year].median() == approx(median, abs=0.3 * (high - low) / 3.92)
