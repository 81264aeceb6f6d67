"""The parameters of an integrated fit as a table, each beside its prior."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from seal_des.arrays import Floats, sd
from seal_des.conditions.parameters import Parameters
from seal_des.language import Message
from seal_des.scenario.document import dotted
from seal_des.scenario.keys import path_of
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.fit import Prior
from seal_des.scenario.settings.parameters import ALTERNATIVE, UNEXPLAINED, meanings
from seal_des.summaries import summarise

NOT_INFORMED = 0.8
"""The data did not inform a parameter whose SD is still this share of its prior's."""
_QUANTILES = ("q025", "median", "q975")
_FEWEST_DRAWS = 40
_COLUMNS = (
    *("parameter", "year", "mode", "mean", "sd", *_QUANTILES),
    *("prior_q025", "prior_median", "prior_q975", "sd_over_prior", "informed", "prior_effect"),
    "meaning",
)


def estimates(
    scenario: Scenario, mode: Parameters, draws: Parameters, last_total: Floats
) -> pd.DataFrame:
    """A row for each parameter, and for each year of a yearly one."""
    priors, words, rows = scenario.fit_as_made.priors(), parameter_meanings(scenario), []
    constants = draws.constants
    fits, disputed = constants.pop(ALTERNATIVE, np.zeros(len(draws))), _disputed(scenario)
    for name, values in constants.items():
        row = {"parameter": name, **_statistics(mode[name], values)}
        if (
            name in priors
            and name not in scenario.given
            and priors[name].sd
            and name not in disputed
        ):
            row |= _against(priors[name], values, last_total, fits)
        rows.append(row)
    for name, series in draws.yearly.items():
        for year, (centre, values) in enumerate(zip(mode[name], series, strict=True)):
            when = draws.first_year + year
            rows.append({"parameter": name, "year": when, **_statistics(centre, values)})
    table = pd.DataFrame(rows, columns=_COLUMNS).astype({"year": "Int64", "informed": "boolean"})
    return table.assign(meaning=table["parameter"].map(words).fillna(""))


def _disputed(scenario: Scenario) -> set[str]:
    """The parameters whose priors are not the same in all the fits that are pooled."""
    fit, names = scenario.fit_as_made, set()
    for key in (key for each in fit.alternatives.values() for key in dotted(each.set)):
        match path_of(key):
            case ("mortality", "rate"):
                names.add("mortality")
            case ("population", "initial_abundance"):
                names.add("initial_abundance")
            case ("fit", "parameters", name, *_):
                names.add(name)
            case ("fit", "yearly", name, *rest) if rest != ["correlation"]:
                names |= {each for each in fit.priors() if each.startswith(f"{name}_")}
    return names


def _statistics(mode: Floats, values: Floats) -> dict[str, Any]:
    found = summarise(values, ["mean", "sd", *_QUANTILES])
    return {"mode": mode[0], **{name: float(value) for name, value in found.items()}}


def _against(prior: Prior, values: Floats, last_total: Floats, fits: Floats) -> dict[str, Any]:
    """``prior_effect`` is the share by which the last total would move, were the prior one of its
    SDs higher. For a normal prior that follows from a covariance, with no further fit.
    ``fits`` says which pooled fit each draw is from. Differences between those are left out.
    """
    ends = prior.from_scale(prior.centre + prior.sd * np.array([-1.96, 0.0, 1.96]))
    row: dict[str, Any] = {f"prior_{name}": end for name, end in zip(_QUANTILES, ends, strict=True)}
    if len(values) >= _FEWEST_DRAWS:
        scaled = prior.to_scale(values) / prior.sd
        if fits.any():
            scaled = scaled - pd.Series(scaled).groupby(fits).transform("mean").to_numpy()
        row["sd_over_prior"] = float(sd(scaled))
        row["informed"] = row["sd_over_prior"] < NOT_INFORMED
        row["prior_effect"] = np.cov(scaled, np.log(np.maximum(last_total, 1.0)))[0, 1]
    return row


def parameter_meanings(scenario: Scenario) -> dict[str, str]:
    known = meanings(scenario.herds, scenario.regions)
    return known | dict(_parts_of_yearly(scenario, known))


def _parts_of_yearly(scenario: Scenario, known: dict[str, str]) -> Iterator[tuple[str, str]]:
    for name, yearly in scenario.fit_as_made.yearly.items():
        whole = known.get(name, name)
        level = Message("{whole}: its usual value", whole=whole)
        if yearly.follows:
            level = Message("{whole}, less the {other:name}", whole=whole, other=yearly.follows)
        yield f"{name}_level", level
        yield f"{name}_sd", Message("{whole}: its SD between years", whole=whole)
        yield (
            f"{name}_correlation",
            Message("{whole}: the assumed correlation of one year with the next", whole=whole),
        )
        yield (
            name + UNEXPLAINED,
            Message("{whole}: the part that covariates do not explain", whole=whole),
        )
        for covariate in yearly.covariates:
            yield (
                f"{name}_per_{covariate}",
                Message(
                    "{whole}: effect of {covariate}",
                    whole=whole,
                    covariate=Message(covariate.replace("_", " ")),
                ),
            )
