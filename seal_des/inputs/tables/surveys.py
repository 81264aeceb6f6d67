"""Surveys of pups born."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Bools, Floats, Ints
from seal_des.inputs.cells.headers import SE, squashed
from seal_des.inputs.cells.numerals import is_number, readings
from seal_des.inputs.cells.reading import holds_data, spans
from seal_des.inputs.cells.reshaping import widened, years_down
from seal_des.inputs.cells.table import Table
from seal_des.inputs.tables.dataset import Dataset
from seal_des.inputs.tables.doubts import doubts_of_counts
from seal_des.language import Message

ESTIMATE = (
    *("total_npup", "total_n", "total", "total_pups", "total_estimate", "npup", "n", "pups"),
    *("pup_production", "production", "pups_born", "estimation", "estime", "petits"),
    *("estimate_pups", "pup_estimate", "pups_estimate", "pups_n", "pup_count", "count"),
    *("blanchons", "production_de_petits", "petits_nes", "nombre_de_petits"),
    "production_de_blanchons",
)
_SYNONYMS = {
    "estimate": ESTIMATE,
    "se": (*SE, "total_se", "se_total", "pup_se", "pups_se", "se_pups"),
    "cv": (
        "pups_cv",
        "total_cv",
        "cv_total",
        "coefficient_of_variation",
        "coefficient_de_variation",
    ),
    "method": ("methode", "total_method"),
}


@attrs.frozen(eq=False, kw_only=True)
class Surveys(Dataset):
    """Estimates of pup production and their errors, in order of year. A year may have several."""

    years: Ints
    estimate: Floats
    se: Floats
    method: tuple[str, ...]
    regions: Mapping[str, Floats] = attrs.Factory(dict)
    """Regional counts and their errors, each shaped (2, year), and NaN where there is none."""

    @classmethod
    def read(cls, table: Table) -> Self:
        table = _by_region(_as_reported(years_down(table).known_as(_SYNONYMS)))
        for column in ("year", "estimate", "cv" if "cv" in table.cells else "se"):
            table.text(column)
        table = _surveyed(table)
        table = table.rows(np.argsort(table.years(), kind="stable").tolist())
        estimate = table.numbers("estimate", positive=True)
        surveys = cls(
            origin=table.origin,
            years=table.years(),
            estimate=estimate,
            se=_errors(table, estimate),
            method=tuple(table.text("method") if "method" in table.cells else [""] * len(estimate)),
            regions=_regions(table),
        )
        _check_repeats(table, surveys)
        return surveys

    def frame(self) -> pd.DataFrame:
        columns: dict[str, Any] = {"year": self.years, "estimate": self.estimate, "se": self.se}
        columns["method"] = self.method
        for region, (count, se) in self.regions.items():
            columns |= {f"{region}_estimate": count, f"{region}_se": se}
        return pd.DataFrame(columns)

    def residuals(self, fitted: Floats) -> pd.DataFrame:
        """Each survey beside the pups fitted for its year. A residual is in standard errors."""
        table = self.frame()[["year", "estimate", "se"]]
        return table.assign(fitted=fitted, residual=(self.estimate - fitted) / self.se)

    def followed_by(self, later: Self) -> Self:
        """With the other surveys that come after its own. One that is newer than all drops none.

        An earlier gap may be meant, so it is named and not filled. A saved table was joined before
        it was fitted, and only what comes after its very last survey is added.
        """
        own = self.years if self.saved else self.years[self.years <= later.years[-1]]
        after = later.years > own.max(initial=0)
        gaps = np.setdiff1d(later.years[~after], self.years)
        if len(gaps) and not self.saved:
            left_out = Message(
                "{file} also has surveys of {years}, which are not added. To use them, put them "
                "in this table.",
                file=later.name,
                years=spans(gaps.tolist()),
            )
            self = attrs.evolve(self, notes=tuple(dict.fromkeys([*self.notes, left_out])))
        later = later.only(after)
        if not len(later.years):
            return self

        def counts(surveys: Self, region: str) -> Floats:
            return surveys.regions.get(region, np.full((2, len(surveys.years)), np.nan))

        regions = sorted({*self.regions, *later.regions})
        both = attrs.evolve(
            self,
            notes=self._notes_after(later, later.years, self.years[-1]),
            years=np.append(self.years, later.years),
            estimate=np.append(self.estimate, later.estimate),
            se=np.append(self.se, later.se),
            method=self.method + later.method,
            regions={
                name: np.hstack([counts(self, name), counts(later, name)]) for name in regions
            },
        )
        return both.only(np.argsort(both.years, kind="stable"))

    def doubts(self) -> Iterator[Message]:
        return doubts_of_counts(self.years, {"estimate": self.estimate})

    def only(self, kept: Bools | Ints) -> Self:
        return attrs.evolve(
            self,
            years=self.years[kept],
            estimate=self.estimate[kept],
            se=self.se[kept],
            method=tuple(self.method[row] for row in np.arange(len(self.years))[kept]),
            regions={region: counts[:, kept] for region, counts in self.regions.items()},
        )


def _as_reported(table: Table) -> Table:
    """Reports head the estimate ``Survey``. Elsewhere that column may number the surveys."""
    for name in table.cells.keys() & {"survey", "releve"}:
        if any(value > 3000 for cell in table.cells[name] for value in readings(cell).values()):
            return table.known_as({"estimate": [name]})
    return table


def _surveyed(table: Table) -> Table:
    """Without the years that have neither an estimate nor an error, as R writes ``2005,NA,NA``."""
    rows, idle = range(len(table.lines)), set(table.blank_rows(["estimate", "se", "cv"]))
    if not idle:
        return table
    years = table.years()
    table.note(
        Message(
            "Years with no survey were set aside: {years}.",
            years=spans(years[sorted(idle)].tolist()),
        )
    )
    beside = [cells for name, cells in table.cells.items() if name != "year" and holds_data(cells)]
    if partial := [years[row] for row in idle if any(is_number(cells[row]) for cells in beside)]:
        table.warn(
            Message(
                "Years that have numbers but no total estimate were not read: {partial}. Write "
                "their totals, or delete their rows.",
                partial=spans(partial),
            )
        )
    return table.rows([row for row in rows if row not in idle])


def _check_repeats(table: Table, surveys: Surveys) -> None:
    """Rows of one year are separate surveys of all pups. Warn if they look like parts of one."""
    pairs = zip(surveys.years, surveys.estimate, strict=True)
    table.refuse_repeats("year", [f"{estimate:,.0f} in {year}" for year, estimate in pairs])
    again = np.flatnonzero(np.diff(surveys.years) == 0)
    if not len(again):
        return
    years = surveys.years[again].tolist()
    text = Message(
        "Years with more than one survey, each taken to count all pups born: {years}.",
        years=spans(years),
    )
    gaps = np.diff(surveys.estimate)[again] / np.hypot(surveys.se[again], surveys.se[again + 1])
    if abs(gaps).max() > 3 or 2 * len(set(years)) > len(set(surveys.years)):
        table.warn(
            Message(
                "Years with more than one survey, each taken to count all pups born: {years}. If "
                "they count separate areas, give a 'region' column and a Total row.",
                years=spans(years),
            )
        )
    else:
        table.note(text)


def _by_region(table: Table) -> Table:
    """A row for each year, from a row for each region and one for their total."""
    table = table.known_as({"region": ("herd", "area", "troupeau")})
    if len(set(table.cells.get("region", ()))) < 2:
        return table
    values = ["estimate", *(name for name in ("se", "cv") if name in table.cells)]
    wide = widened(table, ["region"], values, "{}_{}".format, gaps=True)
    wide.text("total_estimate")
    return wide.known_as({name: [f"total_{name}"] for name in values})


def _errors(table: Table, estimate: Floats) -> Floats:
    """Each survey's standard error, or else its coefficient of variation times its estimate."""
    if "cv" not in table.cells:
        se = table.numbers("se", positive=True)
    elif "se" not in table.cells:
        se = estimate * table.numbers("cv", most=1, positive=True)
    elif np.isnan(se := table.numbers("se", positive=True, gaps=True)).any():
        cv = table.numbers("cv", most=1, positive=True, gaps=True)
        se = np.where(np.isnan(se), estimate * cv, se)
    else:
        table.check("cv", se / estimate, Message("the standard error over the estimate"))
    for row in np.flatnonzero(np.isnan(se)).tolist():
        raise table.error(row, "se", "the survey has neither an se nor a cv. Write one.")
    for row in np.flatnonzero((se < 1) & (se < 1e-4 * estimate)).tolist():
        problem = f"the error is {se[row]:g} seals. Correct it, or for a CV, head the column 'cv'."
        raise table.error(row, "se" if "se" in table.cells else "cv", problem)
    return se


def _regions(table: Table) -> dict[str, Floats]:
    """Columns such as ``Front_N`` or ``Front`` that have one such as ``Front_se`` beside them."""
    others = {squashed(name): name for name in table.cells if name not in _SYNONYMS}
    regions = {}
    for name in sorted(others.values()):
        region = re.sub(r"_(n|npup|pups|estimate)$", "", name)
        for end in ("se", "cv"):
            if error := others.get(squashed(region) + end):
                count = table.numbers(name, gaps=True)
                spread = table.numbers(error, most=1 if end == "cv" else 1e12, gaps=True)
                regions[region] = np.stack([count, spread * count if end == "cv" else spread])
                break
    return regions
