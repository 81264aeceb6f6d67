"""The six files in which ICES keeps a stock for its assessment model, rSPAMM."""

from pathlib import Path
from typing import Self

import attrs
import numpy as np

from seal_des.errors import InputError
from seal_des.inputs.cells.headers import AGE_GROUPS, SE
from seal_des.inputs.cells.reading import spans
from seal_des.inputs.cells.typed_columns import TypedFile
from seal_des.inputs.tables.maturity import FECUNDITY, PERIOD, Fecundity, Maturity, periods_in
from seal_des.inputs.tables.removals import Removals
from seal_des.inputs.tables.surveys import ESTIMATE, Surveys

FILES = {
    "catch_data.dat": "year, pups and 1+ seals caught",
    "pup_production.dat": "year, estimate and CV of each survey",
    "fecundity.dat": "year, share of mature females pregnant, and its SD",
    "wgharp.ogi": "share mature by age, with a column for each period",
    "wgharp.ogp": "first and last year of each period",
    "priors.dat": "mean and SD of the priors on the first 1+ total, M and M0",
}
FLEET = "sealers"
"""The source to which the catches are put down."""
PRIORS = {"initial_abundance": (100, 1e10), "mortality": (0, 5), "pup_mortality": (0, 5)}
"""In the file's order, each with the range within which its mean can be meant."""


@attrs.frozen(eq=False, kw_only=True)
class IcesStock:
    removals: Removals
    surveys: Surveys
    fecundity: Fecundity
    maturity: Maturity
    priors: dict[str, tuple[float, float]]
    """The mean and SD of each normal prior."""
    warnings: list[str]

    @classmethod
    def read(cls, folder: Path) -> Self:
        catches, counts, rates, ogives, periods, priors = map(TypedFile.read, _paths(folder))
        removals = _removals(catches)
        warnings = [*catches.warnings, *counts.warnings]
        if extra := [row.line for row in priors.rows[len(PRIORS) :]]:
            warnings.append(
                f"{priors.path}: the model has three priors, so these lines were not read: "
                f"{spans(extra)}. If they are the ones meant, put # before the others."
            )
        return cls(
            removals=removals,
            surveys=_surveys(counts, removals),
            fecundity=Fecundity.read(rates.table({"year": (), **FECUNDITY})),
            maturity=_maturity(ogives, periods),
            priors=_priors(priors),
            warnings=warnings,
        )


def _paths(folder: Path) -> list[Path]:
    """Letter case does not matter in a name, as on the machines where the files are kept."""
    try:
        present = {path.name.casefold(): path for path in sorted(folder.iterdir())}
    except (OSError, ValueError):
        raise InputError(
            f"{folder}: this is not a folder that can be read. Name the one that holds "
            f"{', '.join(FILES)}."
        ) from None
    if missing := [name for name in FILES if name not in present]:
        wanted = "; ".join(f"{name} ({FILES[name]})" for name in missing)
        raise InputError(f"{folder}: not all six files are here. Add {wanted}.")
    return [present[name] for name in FILES]


def _removals(file: TypedFile) -> Removals:
    """As landings, so that a scenario can add seals struck and lost."""
    young, older = ([word for word, of in AGE_GROUPS.items() if of == group] for group in (0, 1))
    columns = {"year": [], "pups": young, "1+": older}
    table = file.table(columns).by_year()
    years = table.years()
    for row in np.flatnonzero(np.diff(years) > 1).tolist():
        absent = spans(range(years[row] + 1, years[row + 1]))
        problem = f"there is no line for {absent}. Add each year, with zeros if none were caught."
        raise table.error(row + 1, "year", problem)
    landed = np.column_stack([table.numbers("pups"), table.numbers("1+")])
    return Removals(origin=table.origin, years=years, landings={FLEET: landed})


def _surveys(file: TypedFile, removals: Removals) -> Surveys:
    table = file.table({"year": (), "estimate": ESTIMATE, "cv": ()})
    years, first, last = table.years(), removals.years[0], removals.years[-1]
    # Early surveys are set aside with a note when the scenario runs, if any others are left.
    for row in np.flatnonzero((years > last + 1) | (years.max() < first)).tolist():
        problem = (
            f"the catches cover {first}-{last}, so the model does not reach {years[row]}. Correct "
            f"the year, or add catches to {removals.name}."
        )
        raise table.error(row, "year", problem)
    return Surveys.read(table)


def _maturity(ogives: TypedFile, years: TypedFile) -> Maturity:
    periods = periods_in(years.table(PERIOD))
    names = [f"p{number}" for number in range(1, len(periods) + 1)]
    if len(widths := {len(row.cells) - 1 for row in ogives.rows}) == 1 and widths != {len(names)}:
        raise InputError(
            f"{ogives.path}, line {ogives.rows[0].line}: the columns after the age number "
            f"{min(widths)}, and the periods in {years.path.name} number {len(names)}. Give "
            "one column for each period."
        )
    table = ogives.table(dict.fromkeys(["age", *names], ()))
    table.refuse_repeats("age", table.ages().tolist())
    table = table.rows(np.argsort(table.ages()).tolist())
    ages = table.ages()
    for row in np.flatnonzero(ages != np.arange(1, len(ages) + 1)).tolist():
        problem = f"age {row + 1} should come here. Give a line for each age from 1."
        raise table.error(row, "age", problem)
    shares = np.array([table.numbers(name, most=1) for name in names])
    order = np.argsort(periods[:, 0])
    return Maturity(origin=table.origin, periods=periods[order], ages=ages, shares=shares[order])


def _priors(file: TypedFile) -> dict[str, tuple[float, float]]:
    table = attrs.evolve(file, rows=file.rows[: len(PRIORS)]).table(
        {"mean": (), "sd": (*SE, "std")}
    )
    order = "Give three lines in this order: the first 1+ total, M, and the pups' M0."
    if len(table.lines) < len(PRIORS):
        raise InputError(f"{file.path}, line {table.lines[-1]}: the priors end too soon. {order}")
    means, sds = table.numbers("mean", positive=True), table.numbers("sd")
    for row, (name, (least, most)) in enumerate(PRIORS.items()):
        if not least <= means[row] <= most:
            raise table.error(row, "mean", f"{means[row]:g} cannot be the mean of {name}. {order}")
    return dict(zip(PRIORS, zip(means.tolist(), sds.tolist(), strict=True), strict=True))
