"""What is kept of a trial's replicates, and the tables made from it."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, Self

import attrs
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from seal_des.arrays import Floats, ratio
from seal_des.conditions.parameters import Parameters
from seal_des.engines import tables
from seal_des.engines.result import Fit
from seal_des.management.reference_points import ReferencePoints
from seal_des.management.trials.cases import CaseSetup
from seal_des.management.trials.closed_loop import Trial
from seal_des.management.trials.performance import METRICS, Performance
from seal_des.summaries import IN_FULL, summarise

Row = dict[str, Any]
_FITTED = ("initial_abundance", "mortality", "pup_multiplier")


@attrs.frozen(eq=False)
class Tally:
    """Plain arrays, so that a block can be sent or saved. Sums have no replicate axis."""

    deaths: NDArray[Any]
    """The lines of ``deaths_by_region`` for each rule, with their numbers summed."""
    true_fit: Floats
    """Shaped (5, replicate): abundance, mortality, pup multiplier, objective, convergence."""
    past: Floats
    """True totals before the trial, shaped (year, replicate)."""
    capacity: Floats
    """The true K of each replicate, or NaN."""
    true: Floats
    """True totals in the trial, shaped (rule, year, replicate)."""
    estimated: Floats
    """Shaped (rule, assessment, 2, replicate): in its own year, and in the next one's."""
    summed_estimates: Floats
    """Shaped (rule, assessment, year from the first modelled), and NaN beyond its projection."""
    summed_catch: Floats
    """Shaped (rule, 2, year): quota and landings."""
    summed_measures: Floats
    """Shaped (rule, 2, metric): the sum, and the replicates that count in it."""

    @classmethod
    def of(cls, trial: Trial, block: range) -> Self:
        truth, records = trial.run(block)
        fit, usual = truth.fit, trial.setup.truth.mortality.pup_multiplier
        named = {"pup_multiplier": np.full(len(block), usual), **fit.parameters.named}
        return cls(
            _summed([_deaths(rule, each) for rule, each in enumerate(records)]),
            np.array([*(named[name] for name in _FITTED), fit.objective, fit.converged]),
            truth.past,
            truth.capacity,
            *(np.array(part) for part in zip(*map(_kept, records), strict=True)),
        )

    @classmethod
    def joined(cls, blocks: Iterator[Self]) -> Self:
        """Sums are added up as the blocks arrive."""
        kept: dict[str, list[Floats]] = {field.name: [] for field in attrs.fields(Tally)}
        for block in blocks:
            for name, parts in kept.items():
                values = getattr(block, name)
                if parts and name == "deaths":
                    values = _summed([pd.DataFrame(parts.pop()), pd.DataFrame(values)])
                parts.append(parts.pop() + values if parts and "summed" in name else values)
        return cls(*(np.concatenate(kept.pop(name), axis=-1) for name in list(kept)))

    @property
    def fit(self) -> Fit:
        *parameters, objective, converged = self.true_fit
        return Fit(
            Parameters(dict(zip(_FITTED, parameters, strict=True))),
            objective,
            converged.astype(bool),
        )

    @property
    def references(self) -> dict[str, Floats]:
        """By replicate: the highest true total before the trial, and any true K."""
        sizes = {"nmax": self.past.max(axis=0), "k": self.capacity}
        return {name: size for name, size in sizes.items() if not np.isnan(size).all()}

    def levels(self, case: str) -> pd.DataFrame:
        sizes = {name: float(np.median(size)) for name, size in self.references.items()}
        return pd.DataFrame(
            {"scenario": case, "reference": name, "size": size, **ReferencePoints(size).levels}
            for name, size in sizes.items()
        )

    def tables(self, setup: CaseSetup, rules: Sequence[str]) -> dict[str, pd.DataFrame]:
        """This case's rows of each table."""

        def table(rows: Callable[[Tally, CaseSetup, int], Iterator[Row]]) -> pd.DataFrame:
            return pd.DataFrame(
                {"scenario": setup.name, "rule": name, **row}
                for rule, name in enumerate(rules)
                for row in rows(self, setup, rule)
            )

        deaths = pd.DataFrame(self.deaths)
        deaths.insert(0, "scenario", setup.name)
        deaths["rule"] = np.array(rules)[deaths["rule"]]
        deaths["number"] /= self.past.shape[1]
        return {
            "deaths_by_region": deaths,
            "depletion": table(_depletion).dropna(),
            "performance": table(_performance),
            "nmax": table(_nmax).dropna(),
            "risk": table(_risk),
            "trajectory": table(_trajectory).astype({"assessed": "Int64"}),
            "catch": table(_catch),
        }


def _kept(record: Performance) -> tuple[Floats, ...]:
    setup, measures = record.setup, record.measures()
    sums = np.full((len(record.estimated), len(record.past) + len(setup.years)), np.nan)
    ends = []
    for row, year, totals in zip(sums, setup.assessment_years, record.estimated, strict=True):
        row[: len(totals)] = totals.sum(axis=1)
        ends.append(totals[[year - setup.truth.years.first, -1]])
    return (
        record.totals,
        np.array(ends),
        sums,
        np.sum([record.record[name][:-1] for name in ("quota", "managed_landed")], axis=2),
        np.array([np.nansum(measures, axis=1), np.isfinite(measures).sum(axis=1)]),
    )


def _deaths(rule: int, outcome: Performance) -> pd.DataFrame:
    """A trial ends once its last year's pups are born, so that year's deaths are left out."""
    table = tables.deaths_by_region(outcome.record.ending_at_whelping(), outcome.setup.truth)
    table.insert(0, "rule", rule)
    return table.assign(number=table["number"] * outcome.record.replicates)


def _summed(parts: Sequence[pd.DataFrame]) -> NDArray[Any]:
    """As an array of plain text and numbers, which can be saved without pickling."""
    lines = pd.concat(parts)
    lines = lines.groupby(list(lines.columns[:-1]), as_index=False).sum()
    kinds = {name: np.array(lines[name].tolist()).dtype for name in lines}
    return lines.to_records(index=False, column_dtypes=kinds)


def _highest(tally: Tally, rule: int, assessment: int) -> dict[str, Floats]:
    """Nmax as Leaper and Matthews take it: the highest mean total before the trial."""
    years, replicates = tally.past.shape
    estimated = tally.summed_estimates[rule, assessment, :years] / replicates
    return {"true": tally.past.mean(axis=1).max(), "estimated": estimated.max()}


def _reassessments(setup: CaseSetup) -> list[tuple[int, int]]:
    return list(enumerate(setup.assessment_years))[1:]


def _estimates(tally: Tally, setup: CaseSetup, rule: int, assessment: int) -> dict[int, Floats]:
    """An assessment's totals in its own year and, unless it is the last, in the next one's."""
    years = setup.assessment_years[assessment : assessment + 2]
    return dict(zip(years, tally.estimated[rule, assessment], strict=False))


def _nmax(tally: Tally, setup: CaseSetup, rule: int) -> Iterator[Row]:
    for index, assessed in _reassessments(setup):
        for view, nmax in _highest(tally, rule, index).items():
            yield {"view": view, "assessed": assessed, "nmax": nmax}


def _depletion(tally: Tally, setup: CaseSetup, rule: int) -> Iterator[Row]:
    for index, assessed in _reassessments(setup):
        true = {assessed: tally.true[rule, assessed - setup.years[0]]}
        totals = {"true": true, "estimated": _estimates(tally, setup, rule, index)}
        for view, nmax in _highest(tally, rule, index).items():
            for year, total in totals[view].items():
                row = {"assessed": assessed, "year": year, "view": view}
                found = summarise(total, ["mean", "q20"]).values()
                for statistic, seals in zip(("mean", "l20"), found, strict=True):
                    yield row | {"statistic": statistic, "ratio": float(ratio(seals, nmax))}


def _performance(tally: Tally, setup: CaseSetup, rule: int) -> Iterator[Row]:
    for metric, total, count in zip(METRICS, *tally.summed_measures[rule], strict=True):
        yield {"metric": metric, "value": total / count if count else np.nan}


def _risk(tally: Tally, setup: CaseSetup, rule: int) -> Iterator[Row]:
    for reference, size in tally.references.items():
        for name, level in ReferencePoints(size).levels.items():
            under = tally.true[rule] < level
            yield {
                "replicates": len(size),
                "reference": reference,
                "level": name,
                "at_start": under[0].mean(),
                "in_worst_year": under.mean(axis=1).max(),
                "in_any_year": under.any(axis=0).mean(),
                "at_end": under[-1].mean(),
            }


def _trajectory(tally: Tally, setup: CaseSetup, rule: int) -> Iterator[Row]:
    """An estimate has quantiles only in the years of assessments."""
    first, replicates = setup.truth.years.first, tally.past.shape[1]

    def quantiles(totals: Floats) -> Row:
        return {name: float(value) for name, value in summarise(totals, IN_FULL[2:]).items()}

    for year, totals in enumerate((*tally.past, *tally.true[rule]), start=first):
        row = {"view": "true", "assessed": None, "year": year, "mean": totals.mean()}
        yield row | quantiles(totals)
    for index, assessed in enumerate(setup.assessment_years):
        kept, sums = _estimates(tally, setup, rule, index), tally.summed_estimates[rule, index]
        for year, total in enumerate(sums[np.isfinite(sums)], start=first):
            row = {"view": "estimated", "assessed": assessed, "year": year}
            yield (
                row | {"mean": total / replicates} | (quantiles(kept[year]) if year in kept else {})
            )


def _catch(tally: Tally, setup: CaseSetup, rule: int) -> Iterator[Row]:
    means = tally.summed_catch[rule] / tally.past.shape[1]
    for year, quota, landed in zip(setup.years[:-1], *means, strict=True):
        yield {"year": year, "quota": quota, "landed": landed}
