"""Sequential population analysis: equations 2-4 of Lett, Mohn and Gray (1978).

Seals are counted at whelping. The whole catch follows at once, and then a year of natural
mortality. So each cohort can be rebuilt backwards from the last time that it is seen.
"""

import os
from collections.abc import Mapping, Sequence

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Floats, Ints, ratio
from seal_des.conditions.feedbacks import own_feedbacks
from seal_des.conditions.parameters import Parameters
from seal_des.conditions.record import history
from seal_des.engines.loop import replay
from seal_des.engines.matrix.simulation import MatrixSimulation
from seal_des.errors import InputError
from seal_des.inputs.tables.catch_at_age import CatchAtAge
from seal_des.inputs.tables.numbers_at_age import NumbersAtAge
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.whole import Years
from seal_des.streams import AT_MEANS

Values = float | Sequence[float] | Floats | Mapping[int, float] | pd.Series
"""One value for all, a value for each in order, or values labelled by age or by year."""


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Cohorts(NumbersAtAge):
    """Rebuilt numbers at age. A scenario takes this as its ``data.initial_numbers``."""

    catch: CatchAtAge

    @property
    def numbers_at_age(self) -> pd.DataFrame:
        """Seals at whelping, with a row for each year and a column for each age from 1."""
        return self._by_year_and_age(self.numbers)

    @property
    def exploitation(self) -> pd.DataFrame:
        """The share of those seals that was killed."""
        return self._by_year_and_age(ratio(self.catch.one_plus, self.numbers))

    def pup_mortality(self, pups: Values) -> pd.DataFrame:
        """Equation 4: each year's escapement and its natural mortality, given the pups born."""
        if self.catch.pups is None:
            raise InputError(f"{self.catch.origin}: there is no catch of pups. Add a column '0'.")
        years, yearlings = self.years[:-1], self.numbers[1:, 0]
        escapement = _aligned("pups", pups, years, "year", spare=1) - self.catch.pups[:-1]
        for year in years[escapement <= 0]:
            raise InputError(f"pups: those of {year} are no more than their catch. Give more.")
        with np.errstate(divide="ignore"):
            mortality = np.log(escapement / yearlings)
        table = {"escapement": escapement, "yearlings": yearlings, "mortality": mortality}
        return pd.DataFrame(table, pd.Index(years, name="year"))

    def _by_year_and_age(self, values: Floats) -> pd.DataFrame:
        ages = pd.RangeIndex(1, values.shape[1] + 1, name="age")
        return pd.DataFrame(values, pd.Index(self.years, name="year"), ages, copy=True)

    def __repr__(self) -> str:
        seals = self.numbers[-1].sum()
        return f"<Cohorts of {self.years[0]}-{self.years[-1]}: {seals:,.0f} 1+ seals at the end>"


def cohort_analysis(
    catch: str | os.PathLike[str] | pd.DataFrame,
    *,
    mortality: Values = 0.1,
    last_year: Values | None = None,
    last_year_rates: Values | None = None,
    oldest: Values | None = None,
    oldest_rates: Values | None = None,
) -> Cohorts:
    """Rebuild the 1+ seals by year and age from the seals killed.

    ``catch`` has a column ``year`` and one for each age. ``mortality`` (M) may differ by age.
    Every cohort ends in the last year or at the oldest age. For the last year, give the numbers
    by age (``last_year``) or the shares of them killed (``last_year_rates``). For the oldest age,
    give either by year (``oldest``, ``oldest_rates``); a value for the last year is not needed.

    If the oldest class is a plus group, it is rebuilt from the last year and needs no values:
    it is taken to be hunted at the same rate as the age below it.
    """
    table = CatchAtAge.load(os.fspath(catch) if isinstance(catch, os.PathLike) else catch)
    killed, years = table.one_plus, table.years
    ages = np.arange(1, killed.shape[1] + 1)
    hazard = _aligned("mortality", mortality, ages, "age", most=5)
    numbers = np.zeros_like(killed)
    numbers[-1] = _terminal("last_year", last_year, last_year_rates, killed[-1], ages, "age")
    if not table.plus_group:
        numbers[:-1, -1] = _terminal(
            "oldest", oldest, oldest_rates, killed[:-1, -1], years[:-1], "year"
        )
    elif oldest is not None or oldest_rates is not None:
        raise InputError(
            f"oldest: age {ages[-1]} in {table.origin} is a plus group, which is rebuilt from the "
            "last year. Leave out oldest and oldest_rates, or drop the '+' from its header."
        )
    for row in reversed(range(len(years) - 1)):
        numbers[row, :-1] = numbers[row + 1, 1:] * np.exp(hazard[:-1]) + killed[row, :-1]
        if table.plus_group:
            numbers[row, -2:] = _parted(numbers[row + 1, -1], table, row, hazard[-2:])
    return Cohorts(
        origin="cohort analysis", notes=table.notes, years=years, numbers=numbers, catch=table
    )


def pup_production(scenario: Scenario) -> pd.Series:
    """The pups that a scenario's rates give from each year of its ``data.initial_numbers``.

    The scenario's starting shares of females stand for every year. A feedback that looks back
    before the table's first year finds that year's total.
    """
    table = scenario.data.initial_numbers
    if table is None or scenario.population.start != "table":
        raise InputError('population.start: there is no table to start from. Set it to "table".')
    feedbacks = own_feedbacks(scenario)
    pups = {}
    for year, seals in zip(table.years.tolist(), table.numbers.sum(axis=1), strict=True):
        then = attrs.evolve(
            scenario, years=Years(first=year, last=year), deterministic=True, additions=feedbacks
        )
        start = Parameters.of(initial_abundance=np.array([seals]), mortality=np.zeros(1))
        record = replay(MatrixSimulation(then, start), history(then, AT_MEANS), ["pups"])
        pups[year] = record["pups"].item()
    return pd.Series(pups, name="pups").rename_axis("year")


def _parted(survivors: float, catch: CatchAtAge, row: int, hazard: Floats) -> Floats:
    """The two classes that became a plus group, which are in the ratio of their catches."""
    killed = catch.one_plus[row, -2:]
    if not killed.any():
        raise InputError(
            f"{catch.origin}: in {catch.years[row]} no seal of the two oldest classes was caught, "
            "so the plus group cannot be parted. Begin the plus group at a younger age."
        )
    return killed + survivors * killed / (killed @ np.exp(-hazard))


def _terminal(
    key: str, numbers: Values | None, rates: Values | None, killed: Floats, labels: Ints, kind: str
) -> Floats:
    """The cohorts' last numbers: as given, or else their catch over its rate."""
    spare = int(kind == "year")
    if numbers is not None and rates is None:
        seals = _aligned(key, numbers, labels, kind, spare=spare)
        for place in np.flatnonzero(seals < killed * (1 - 1e-9)):
            raise InputError(
                f"{key}, {kind} {labels[place]}: {seals[place]:,.15g} is less than the catch, "
                f"{killed[place]:,.0f}. Give the number of seals before the hunt."
            )
        return seals
    if rates is not None and numbers is None:
        shares = _aligned(f"{key}_rates", rates, labels, kind, most=1, spare=spare)
        for label in labels[(shares == 0) | (killed == 0)]:
            raise InputError(
                f"{key}_rates, {kind} {label}: with a rate or a catch of zero, the cohort could "
                f"be of any size. Give numbers, as {key}."
            )
        return killed / shares
    raise InputError(f"{key}: give either {key} (seals) or {key}_rates (shares killed), by {kind}.")


def _aligned(
    key: str, values: Values, labels: Ints, kind: str, *, most: float = 1e12, spare: int = 0
) -> Floats:
    """A value for each label. Values that are only in order may run on by ``spare``."""
    try:
        if isinstance(values, Mapping | pd.Series):
            known = {str(label).rstrip("+"): value for label, value in values.items()}
            values = [known[str(label)] for label in labels]
        given = np.asarray(values, dtype=float)
    except KeyError as missing:
        raise InputError(
            f"{key}: there is no value for {kind} {missing.args[0]}. Add it."
        ) from None
    except (TypeError, ValueError):
        raise InputError(
            f"{key}: these are not numbers. Give one, or one for each {kind}."
        ) from None
    if given.ndim == 0:
        given = np.full(len(labels), given)
    if given.ndim > 1 or not 0 <= len(given) - len(labels) <= spare:
        raise InputError(
            f"{key}: there are {given.size} values, and {len(labels)} are needed. Give one, or "
            f"one for each {kind} of the catch."
        )
    for label, value in zip(labels, given, strict=False):
        if not 0 <= value <= most:
            raise InputError(f"{key}, {kind} {label}: {value:g} will not do. Give 0 to {most:g}.")
    return given[: len(labels)]
