"""One or two settings, taken through their values on the same random draws."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import product
from typing import Any

import attrs
import pandas as pd

from seal_des.assessment.kinds import kind_of
from seal_des.blocks import Progress, takes_scheduler
from seal_des.engines.sources import as_scenario
from seal_des.errors import InputError
from seal_des.scenario.changes import portable, shown
from seal_des.scenario.checks.ordering import ImpossibleOrder
from seal_des.scenario.document import dotted, nested
from seal_des.scenario.files.loading import DEFAULT
from seal_des.scenario.model import Scenario
from seal_des.studies.changes import check_comparable, check_read
from seal_des.studies.forward import as_applied, with_plan
from seal_des.studies.pairing import TREATMENTS, Measure, RunSummary, Treatment, named
from seal_des.studies.ranges import MOST_VALUES, expand, is_range
from seal_des.studies.study import Pair, Study, run_study

_VARY = "timing.sweep.vary"
_COLUMNS = (
    *("parameters", "quantity", "quota", "mean", "baseline", "difference", "q025", "q975", "se"),
    *("date", "problem", "region"),
)


@attrs.frozen(eq=False)
class Cell:
    """One value of each swept setting. It has answers, or else the reason why it cannot be run."""

    changes: Mapping[str, Any]
    answers: Mapping[Treatment, RunSummary] = attrs.Factory(dict)
    problem: str = ""

    @property
    def values(self) -> dict[str, Any]:
        """By key, as the table shows them."""
        return {key: shown(value) for key, value in self.changes.items()}

    def __str__(self) -> str:
        return " and ".join(f"{key} = {value}" for key, value in self.values.items())


@attrs.frozen(eq=False, repr=False, slots=False)
class Sweep(Study):
    """Each cell's answers, beside those of the scenario as it stands."""

    scenario: Scenario
    baseline: RunSummary
    cells: Sequence[Cell]

    @property
    def axes(self) -> dict[str, list[Any]]:
        """Each swept key with its values, as the table shows them."""
        swept = dotted(self.scenario.timing.sweep.vary)
        return {key: [shown(value) for value in values] for key, values in swept.items()}

    @property
    def treatments(self) -> tuple[Treatment, ...]:
        return _treatments(self.scenario)

    @property
    def measures(self) -> list[Measure]:
        return list({m: None for _, _, answer in self.answers() for m in answer.measures})

    def answers(self) -> Iterator[tuple[Cell, Treatment, RunSummary]]:
        return ((cell, *entry) for cell in self.cells for entry in cell.answers.items())

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each cell, treatment of the parameters and quantity, with paired differences.

        ``total``, ``pups`` and ``one_plus`` are those of the last year. ``landed``,
        ``struck_and_lost``, ``ice`` and ``shortfall`` are sums over the years. A quota's
        ``closing_day`` and ``filled`` are means over the years in which it was worked. A cell
        that is an impossible order has no numbers, and gives its ``problem``.

        Under a plan the years are the plan's, and there are also ``managed_landed``,
        ``days_hunted`` in the mean year, ``pups`` by ``region``, and the shares of replicates that
        are ``under_n70`` in the last year and ``ever_under_n70``.
        """
        rows = []
        for cell, treatment, measure in product(self.cells, self.treatments, self.measures):
            row: dict[str, Any] = cell.values | {"date": "", "problem": cell.problem}
            row |= {"parameters": treatment, **named(measure)}
            if (answer := cell.answers.get(treatment)) and measure in answer.measures:
                row |= answer.against(self.baseline, measure)
                if measure[0] == "closing_day":
                    last_day = math.ceil(row["mean"] - 1e-6) - 1
                    row["date"] = str(answer.scenario.season.start.plus(last_day))
            rows.append(row)
        return pd.DataFrame(rows, columns=[*self.axes, *_COLUMNS])

    def runs(self) -> Iterator[Pair]:
        for cell, treatment, answer in self.answers():
            yield Pair(cell.values, cell.changes, treatment, answer, self.baseline)

    def __repr__(self) -> str:
        return f"<Sweep of {' and '.join(self.axes)}: {len(self.cells)} cells>"


@takes_scheduler
def sweep(
    scenario: Scenario | str = DEFAULT,
    vary: Mapping[str, Any] | None = None,
    *,
    parameters: str | None = None,
    plan: str | float | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """Run a scenario at each value of one or two settings, and compare each run with its own.

    ``vary`` gives each key a list or a range: ``{"ice.break_up": "Mar 5 to May 14 by 7"}``.
    ``parameters`` is ``"held"``, ``"refitted"`` or ``"both"``. Either, if not given, is taken
    from the scenario's ``timing.sweep``.

    With ``plan``, the name of one of ``advice.plans`` or a constant catch, it looks forward: the
    history is fitted once, and each value holds from the plan's first year.
    """
    scenario = with_plan(as_scenario(scenario), plan)
    if parameters is not None:
        scenario = scenario.set({"timing.sweep.parameters": parameters})
    axes = _axes(scenario, scenario.timing.sweep.vary if vary is None else vary)
    scenario = scenario.set({_VARY: None}).set({_VARY: axes})
    cells = [Cell(dict(zip(axes, values, strict=True))) for values in product(*axes.values())]
    changed = {cell: _changed(scenario, cell) for cell in cells}
    possible = {cell: one for cell, one in changed.items() if isinstance(one, Scenario)}
    if not possible:
        raise InputError(f"No value of the sweep can be run. With {cells[0]}: {changed[cells[0]]}")
    for key in axes:
        check_read(key, possible.values())
    baseline, answers = run_study(
        scenario, [*possible.values()], _treatments(scenario), workers=workers, progress=progress
    )
    found = dict(zip(possible, answers, strict=True))
    done = [
        Cell(cell.changes, found[cell]) if cell in found else Cell(cell.changes, problem=str(why))
        for cell, why in changed.items()
    ]
    return Sweep(baseline.scenario, baseline, done)


def _treatments(scenario: Scenario) -> tuple[Treatment, ...]:
    parameters = scenario.timing.sweep.parameters
    if scenario.timing.plan is not None and parameters != "held":
        raise InputError(
            "timing.sweep.parameters: changes to the future leave nothing to refit. Use "
            '"held", or leave out the plan.'
        )
    if not kind_of(scenario).can_refit:
        return ("held",)
    return TREATMENTS if parameters == "both" else (parameters,)


def _axes(scenario: Scenario, vary: Mapping[str, Any]) -> dict[str, list[Any]]:
    """Each swept key with its values, ranges written out."""
    given = dotted(vary) if isinstance(vary, Mapping) else {}
    if not 1 <= len(given) <= 2:
        raise InputError(
            f"{_VARY}: a sweep takes one or two settings, and has {len(given)}. Give each with its "
            'values, as in --vary "ice.break_up=Mar 5 to May 14 by 7", or in Python '
            '{"ice.break_up": "Mar 5 to May 14 by 7"}.'
        )
    if len(dotted(nested(given))) < len(given):
        raise InputError(f"{_VARY}: one of {' and '.join(given)} holds the other. Sweep only one.")
    axes = {key: _values(scenario, key, values) for key, values in given.items()}
    if (cells := math.prod(map(len, axes.values()))) > MOST_VALUES:
        raise InputError(f"{_VARY}: it has {cells:,} cells. Take at most {MOST_VALUES:,}.")
    return axes


def _values(scenario: Scenario, key: str, given: Any) -> list[Any]:
    if is_range(given):
        try:
            given = expand(given, scenario.season.start)
        except InputError as error:
            raise InputError(f"{_VARY}.{key}: {error}") from None
    several = isinstance(given, Iterable) and not isinstance(given, str | pd.DataFrame)
    values = [portable(scenario, key, value) for value in (given if several else [given])]
    labels = [shown(value) for value in values]
    if not values:
        raise InputError(f"{_VARY}.{key}: it has no values. Give at least one.")
    for label in labels:
        if labels.count(label) > 1:
            raise InputError(f"{_VARY}.{key}: {label} is given twice. Give each value once.")
    return values


def _changed(scenario: Scenario, cell: Cell) -> Scenario | ImpossibleOrder:
    """A cell's scenario, or the error if its order is impossible. Any other error is raised."""
    check_comparable(scenario, dotted(cell.changes), held="held" in _treatments(scenario))
    changes = as_applied(scenario, cell.changes)
    try:
        return scenario.set(changes)
    except InputError as error:
        # An error within a period comes wrapped in one that names the year.
        for cause in (error, error.__context__):
            if isinstance(cause, ImpossibleOrder):
                return cause
        raise InputError(f"With {cell}: {error}") from None
