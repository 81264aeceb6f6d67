"""Pregnancy rates by year and age, given as they are or smoothed from raw samples."""

from collections.abc import Sequence
from itertools import product
from typing import Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Floats, Ints, by_age
from seal_des.errors import InputError
from seal_des.inputs.cells.headers import SE, name_of
from seal_des.inputs.cells.numerals import MISSING
from seal_des.inputs.cells.reshaping import ages_down, one_row_a_seal, tallied, years_down
from seal_des.inputs.cells.table import Table
from seal_des.inputs.tables.dataset import Dataset
from seal_des.inputs.tables.smoothing import Samples
from seal_des.language import Message

_SYNONYMS = {
    "mean": ("rate", "pregnancy_rate", "prob", "p", "proportion", "taux", "moyenne"),
    "se": SE,
    "sampled": ("n", "examined", "sample_size", "females", "femelles", "examinees"),
    "pregnant": ("preg", "n_preg", "n_pregnant", "gestantes", "gravides"),
}
_YES, _NO = ("1", "true", "yes", "y", "vrai", "oui"), ("0", "false", "no", "n", "faux", "non")


@attrs.frozen(eq=False, kw_only=True)
class PregnancyRates(Dataset):
    """The share of females that whelp, and its standard error, each shaped (year, age).

    Years and ages run without gaps. Younger females do not whelp, and the oldest age stands
    for all older ones.
    """

    years: Ints
    ages: Ints
    mean: Floats
    se: Floats
    samples: tuple[Samples, ...] = ()
    """By age, if the rates were smoothed from them."""
    bandwidths: tuple[float, ...] = ()
    """By age, in years: those with which the samples were smoothed."""
    cross_validated: bool = False

    @classmethod
    def read(cls, table: Table) -> Self:
        wide = "age" not in table.cells or "year" not in table.cells
        table = ages_down(years_down(table), _SYNONYMS)
        raw = table.known_as({name: _SYNONYMS[name] for name in ("sampled", "pregnant")})
        rated = table.known_as({name: _SYNONYMS[name] for name in ("mean", "se")})
        smooth = "pregnant" in raw.cells and not {"mean", "se"} <= rated.cells.keys()
        table = _counted(raw) if smooth else rated
        table.text("sampled" if smooth else "mean")
        year, age = table.years(), table.ages()
        table.refuse_repeats("age", [f"age {a} in {y}" for y, a in zip(year, age, strict=True)])
        years, ages = np.arange(year.min(), year.max() + 1), np.arange(age.min(), age.max() + 1)
        mean, se = np.zeros((2, len(years), len(ages)))
        rates = cls(origin=table.origin, years=years, ages=ages, mean=mean, se=se)
        if smooth:
            return attrs.evolve(rates, samples=_samples(table, year, age)).smoothed()
        known = set(zip(year.tolist(), age.tolist(), strict=True))
        for cell in product(years.tolist(), ages.tolist()):
            if cell not in known:
                raise InputError(
                    f"{table.origin}: year {cell[0]} has no row for age {cell[1]}. Add it."
                )
        mean[year - years[0], age - ages[0]] = table.numbers("mean", most=1)
        if wide and "se" not in table.cells:
            table.note(
                Message("There are no columns such as 'se_4', so the rates are taken as exact.")
            )
        else:
            se[year - years[0], age - ages[0]] = table.numbers("se", most=1)
        return rates

    def smoothed(self, bandwidths: Sequence[float] | None = None) -> Self:
        """The samples smoothed with these bandwidths by age, or else by cross-validation."""
        if not bandwidths and self.cross_validated:
            return self
        chosen = bandwidths or [samples.best_bandwidth() for samples in self.samples]
        widths = tuple(by_age(chosen, len(self.ages)).tolist())
        first = min(samples.years[0] for samples in self.samples)
        years = np.arange(first, max(samples.years[-1] for samples in self.samples) + 1)
        curves = [s.rates(years, width) for s, width in zip(self.samples, widths, strict=True)]
        mean, se = np.array(curves).transpose(1, 2, 0)
        return attrs.evolve(
            self, years=years, mean=mean, se=se, bandwidths=widths, cross_validated=not bandwidths
        )

    def rates(self) -> pd.DataFrame:
        """The rates that the model uses, with a row for each year and age."""
        index = pd.MultiIndex.from_product([self.years, self.ages], names=["year", "age"])
        return pd.DataFrame({"mean": self.mean.ravel(), "se": self.se.ravel()}, index).reset_index()

    def frame(self) -> pd.DataFrame:
        if not self.samples:
            return self.rates()
        tables = [
            pd.DataFrame({"year": s.years, "age": age, "n": s.sampled, "pregnant": s.pregnant})
            for age, s in zip(self.ages, self.samples, strict=True)
        ]
        return pd.concat(tables).sort_values(["year", "age"], ignore_index=True)

    def in_year(self, year: int) -> tuple[Floats, Floats]:
        """Mean and standard error by age. Outside the table, its nearest year holds."""
        row = min(max(year - int(self.years[0]), 0), len(self.years) - 1)
        return self.mean[row], self.se[row]


def _counted(table: Table) -> Table:
    """A row for each year and age, if the table has one for each female."""
    answers = {name_of(cell) for cell in table.cells["pregnant"] if cell.lower() not in MISSING}
    if "sampled" in table.cells or not answers <= {*_YES, *_NO}:
        return table
    if not (females := one_row_a_seal(table.without_blank_rows("pregnant"))):
        return table
    pregnant = np.array([name_of(cell) in _YES for cell in females.text("pregnant")], dtype=float)
    return tallied(females, sampled=np.ones_like(pregnant), pregnant=pregnant)


def _samples(table: Table, year: Ints, age: Ints) -> tuple[Samples, ...]:
    sampled, pregnant = (table.numbers(name, gaps=True) for name in ("sampled", "pregnant"))
    for row, (females, bearing) in enumerate(zip(sampled, pregnant, strict=True)):
        if females > 0 and np.isnan(bearing):
            problem = f"it is empty, though {females:g} were sampled. Write how many were pregnant."
        elif bearing > np.nan_to_num(females):
            problem = f"{bearing:g} are pregnant, which is more than were sampled. Correct one."
        elif bearing % 1 > 0:
            problem = f"{bearing:g} is not whole. Write the number of females, not their share."
        else:
            continue
        raise table.error(row, "pregnant", problem)
    for name in table.cells.keys() & {"mean", *_SYNONYMS["mean"]}:
        table.check(
            name, pregnant / np.where(sampled > 0, sampled, np.nan), Message("the share pregnant")
        )
    order, samples = np.argsort(year), []
    for each in range(age.min(), age.max() + 1):
        rows = order[(age[order] == each) & (sampled[order] > 0)]
        if not len(rows):
            raise InputError(
                f"{table.origin}: no female of age {each} was sampled in any year. Add samples, "
                "or join that age to the next."
            )
        samples.append(Samples(year[rows], sampled[rows], pregnant[rows]))
    if empty := int((~(sampled > 0)).sum()):
        table.note(Message("Empty samples, which carry no weight: {empty}.", empty=empty))
    return tuple(samples)
