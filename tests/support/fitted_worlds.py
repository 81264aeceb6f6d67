"""Made-up stocks for the integrated fit."""

import numpy as np
import pandas as pd
from worlds import fleet, plain

INTEGRATED = {"fit.method": "integrated", "population.initial_abundance": None}
ABUNDANCE = {"fit.parameters.initial_abundance": {"median": 1e6, "sd": 2e5}}
YEARS = np.arange(2000, 2012)


def one_survey(changes=None, **top_level):
    """Pups are a fifth of the 1+ seals. So the survey says 1.3 million, with an SE of 100,000."""
    surveys = pd.DataFrame({"year": [2000], "estimate": [260_000], "se": [20_000]})
    changes = {**INTEGRATED, **ABUNDANCE, "data.surveys": surveys, **(changes or {})}
    return plain(changes, **{"engine": "matrix", **top_level})


def small_stock(changes=None, **top_level):
    """Every kind of data, made up, on twelve years."""
    rng, record = np.random.default_rng(1), {"canada_pups": 20_000, "canada_one_plus": 5_000}
    ages = {str(age): rng.poisson(90 * np.exp(-0.15 * age), 4) for age in range(1, 12)}
    settings = {
        **INTEGRATED,
        **ABUNDANCE,
        "years.last": 2011,
        "population.top_age": 12,
        "mortality.rate": None,
        "pregnancy": {"rates": None, "curve": {"youngest": 3, "adult": 4}},
        "fleets.canada": fleet(hunt="record"),
        "future.fleets.canada": 1,
        "fit.youngest_aged": 2,
        "fit.parameters.mortality": {"shape": "lognormal", "median": 0.1, "sd": 0.3},
        "fit.parameters.pregnancy": {"shape": "logit-normal", "median": 0.6, "sd": 1},
        "fit.yearly.pregnancy_effect": {"sd": 0.3, "covariates": {"warmth": {}}},
        "data.surveys": pd.DataFrame({"year": YEARS[1::3], "estimate": 2.4e5, "se": 2e4}),
        "data.removals": pd.DataFrame({"year": YEARS[:-1], **record}),
        "data.pregnancy": pd.DataFrame(
            {"year": YEARS[:8], "age": 4, "n": 80, "pregnant": rng.binomial(80, 0.6, 8)}
        ),
        "data.ages": pd.DataFrame({"year": YEARS[2::3], **ages}),
        "data.climate": pd.DataFrame({"year": YEARS[:-2], "warmth": np.sin(YEARS[:-2])}),
    }
    defaults = {"engine": "matrix", "deterministic": False, "replicates": 60}
    return plain(settings | (changes or {}), **defaults | top_level)
