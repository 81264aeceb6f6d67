"""The tidy tables that are made from a record, whatever command kept it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from seal_des.arrays import Floats
from seal_des.engines.record import Record
from seal_des.population.layout import AGE_GROUPS, SEXES
from seal_des.population.ledger import SHORTFALL
from seal_des.scenario.model import Scenario
from seal_des.summaries import IN_FULL, summarise

ALL_HERDS = "all"
_LEAST_SHORTFALL = 1e-7  # Anything less is left by rounding.


def by_replicate(years: Sequence[int], values: Floats) -> pd.DataFrame:
    """A row for each year, and a column for each replicate."""
    return pd.DataFrame(values, pd.Index(years, name="year")).rename_axis(columns="replicate")


def by_year(
    years: Sequence[int],
    series: Mapping[Any, Iterable[Floats]],
    label: str = "quantity",
    statistics: Sequence[str] = IN_FULL,
) -> pd.DataFrame:
    """Statistics of some series, each of which gives every year's replicates in turn."""
    rows = [
        (year, name, *map(float, summarise(values, statistics).values()))
        for year, *each in zip(years, *series.values(), strict=True)
        for name, values in zip(series, each, strict=True)
    ]
    return pd.DataFrame(rows, columns=["year", label, *statistics])


def stacked(tables: Mapping[str, pd.DataFrame], label: str, place: int = 0) -> pd.DataFrame:
    """Several tables as one, with their names in a new column."""
    whole = pd.concat(tables.values(), ignore_index=True)
    whole.insert(place, label, np.repeat(list(tables), [len(table) for table in tables.values()]))
    return whole


def numbers_at_age(record: Record, scenario: Scenario) -> pd.DataFrame:
    at_age = np.array([seals for *_, seals in record.entries("at_age")]) / record.replicates
    index = pd.MultiIndex.from_product(
        [list(record.years), sorted(scenario.herds), SEXES, list(range(at_age.shape[-1]))],
        names=["year", "herd", "sex", "age"],
    )
    return pd.DataFrame({"number": at_age.ravel()}, index).reset_index()


def ledger(record: Record, scenario: Scenario) -> pd.DataFrame:
    return _accounts(record, "ledger", "herd", sorted(scenario.herds))


def deaths_by_region(record: Record, scenario: Scenario) -> pd.DataFrame:
    return _accounts(record, "deaths_by_region", "region", sorted(scenario.regions))


def _accounts(record: Record, quantity: str, label: str, names: list[str]) -> pd.DataFrame:
    """Means over the replicates. Rows of nothing are left out."""
    rows = [
        (year, name, cause, fleet, group, number)
        for year, (cause, fleet), sums in record.entries(quantity)
        for name, groups in zip([ALL_HERDS] if cause == SHORTFALL else names, sums, strict=True)
        for group, number in zip(AGE_GROUPS, (groups / record.replicates).tolist(), strict=True)
        if number > _LEAST_SHORTFALL * (cause == SHORTFALL)
    ]
    rows.sort(key=lambda row: row[:4])
    columns = ["year", label, "cause", "fleet", "age_group", "number"]
    return pd.DataFrame(rows, columns=columns).astype({"year": int, "number": float})
