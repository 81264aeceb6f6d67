"""Following single seals from birth."""

import datetime
from collections.abc import Iterator
from functools import cached_property

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Ints
from seal_des.assessment.kinds import fitted
from seal_des.conditions.year import Conditions
from seal_des.engines.events import EventSimulation
from seal_des.engines.loop import forward, replay
from seal_des.engines.result import Fit, Result
from seal_des.engines.sources import on_event_engine
from seal_des.errors import InputError
from seal_des.population.layout import Layout, Names
from seal_des.scenario.files.loading import DEFAULT
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.dates import calendar_date, seal_year_and_day
from seal_des.streams import Streams
from seal_des.tracking.histories import histories_of
from seal_des.tracking.simulator import last_year_of, policy_of, projected_if_saved

_USUAL_YEARS = 20
_FURTHER = "To go further, follow the seals in a projection to a later year."


class _NotGiven(int):
    """The default of an argument, which gives way to the scenario's own setting."""


_USUAL_SEALS = _NotGiven(20)


@attrs.frozen(eq=False)
class Seal:
    """One seal. ``region`` is where it died, or where it is when the following ends."""

    tag: int
    herd: str
    sex: str
    born: datetime.date
    region: str
    pups: int
    """The pups that it bore."""
    died: datetime.date | None
    cause: str | None
    fleet: str | None
    history: pd.DataFrame = attrs.field(repr=False)

    @property
    def alive(self) -> bool:
        return self.died is None


@attrs.frozen(eq=False, repr=False, slots=False)
class Lives:
    """The seals that were followed. Loop over them, or pick one by its tag: ``lives[0]``."""

    scenario: Scenario
    years: range
    """The seal years through which they were followed. They were born in the first."""
    histories: pd.DataFrame
    """A row for each event, in order of tag and time."""
    at_means: Fit
    fit: Fit

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each seal. One that is still alive has no date or cause of death."""
        events = self.histories
        births, deaths = (events[events["event"] == e].set_index("tag") for e in ("born", "died"))
        pups = np.bincount(events["tag"], events["event"] == "whelped").astype(int)
        table = births[["herd", "sex"]].assign(
            born=births["date"],
            region=events.groupby("tag")["region"].last(),
            pups=pups,
            died=deaths["date"],
            cause=deaths["cause"],
            fleet=deaths["fleet"],
        )
        return table.astype({"cause": object, "fleet": object}).reset_index()

    @property
    def survivors(self) -> pd.Series:
        """The seals alive at the end of each seal year."""
        deaths = self.histories.loc[self.histories["event"] == "died", "year"].value_counts()
        by_year = deaths.reindex(pd.Index(self.years, name="year"), fill_value=0)
        return (len(self) - by_year.cumsum()).rename("survivors")

    def __len__(self) -> int:
        return int(self.histories["tag"].iloc[-1]) + 1

    def __iter__(self) -> Iterator[Seal]:
        return (self[tag] for tag in range(len(self)))

    def __getitem__(self, tag: int) -> Seal:
        if not -len(self) <= tag < len(self):
            raise IndexError(f"There is no tag {tag}. They run from 0 to {len(self) - 1}.")
        tag %= len(self)
        row = self.table.iloc[tag]
        first, last = self.histories["tag"].searchsorted([tag, tag + 1])
        return Seal(
            tag=tag,
            herd=row["herd"],
            sex=row["sex"],
            born=row["born"].date(),
            region=row["region"],
            pups=int(row["pups"]),
            died=None if pd.isna(row["died"]) else row["died"].date(),
            cause=None if pd.isna(row["cause"]) else row["cause"],
            fleet=None if pd.isna(row["fleet"]) else row["fleet"],
            history=self.histories.iloc[first:last].reset_index(drop=True),
        )

    def __repr__(self) -> str:
        return f"<Lives of {len(self):,} seals, {self.years[0]}-{self.years[-1]}>"


def follow(
    source: Result | Scenario | str = DEFAULT,
    seals: int = _USUAL_SEALS,
    *,
    born: int | str | datetime.date | None = None,
    years: int | None = None,
    until: str | datetime.date | None = None,
    herds: Names = None,
    sex: Names = None,
    replicate: int | None = None,
) -> Lives:
    """Follow a random sample of one year's pups, from birth, through a history or a projection.

    Takes a projection, a result, or a scenario, which it fits first. By default twenty pups are
    ``born`` twenty years before it ends, and are followed to its end, or for some ``years``, or
    ``until`` a calendar date. A date given for ``born`` stands for the seal year that holds it.
    They live in the history that has every input at its mean, or else in that of a ``replicate``.
    The arguments stand in for the scenario's ``following`` settings.
    """
    source = projected_if_saved(source)
    scenario = on_event_engine(source)
    if isinstance(born, str | datetime.date):
        born, _ = seal_year_and_day(born, scenario.season.start)
    given: dict[str, object] = {
        "seals": None if seals is _USUAL_SEALS else seals,
        "born": born,
        "years": years,
        "until": None if until is None else str(calendar_date(until)),
        "replicate": replicate,
    }
    names = {"herds": herds, "sex": sex}
    given |= {k: [n] if isinstance(n, str) else list(n) for k, n in names.items() if n is not None}
    require_smooth_cohorts(scenario)
    scenario = scenario.set(following={k: v for k, v in given.items() if v is not None})
    use = scenario.following
    span = _span(scenario, last_year_of(source, scenario))
    if not isinstance(source, Result):
        scenario = fitted(scenario).scenario
    streams, at_means, fit = _history_to_live_in(source, scenario, use.replicate)
    simulation, policy = (
        EventSimulation(scenario, fit.parameters),
        policy_of(source, scenario, streams),
    )
    forward(simulation, policy, span.start - simulation.year)

    first = policy(simulation)
    layout, cells = _birth_cells(simulation.copy(), first, use.seals, use.herds, use.sex)
    population = simulation.follow(use.seals)
    population.unborn = cells.copy()
    replay(simulation, [first])
    population.unborn = None
    forward(simulation, policy, len(span) - 1)
    table = histories_of(population.seals.life_events, cells, layout, first.settings)
    if use.until:
        if table["date"][table["event"] == "born"].max() > pd.Timestamp(use.until):
            raise InputError(
                f"until: some of the pups are not born by {use.until}. Give a later date."
            )
        table = table[table["date"] <= pd.Timestamp(use.until)].reset_index(drop=True)
    return Lives(scenario, span, table, at_means, fit)


def require_smooth_cohorts(scenario: Scenario) -> None:
    if scenario.population.whole_numbers:
        raise InputError(
            "population.whole_numbers: single seals take their chances from smooth cohorts. Set "
            "it to false to follow or tag them."
        )


def _span(scenario: Scenario, last: int) -> range:
    """A run's last year has only its births, so nobody is followed through it."""
    first, born, years = scenario.years.first, scenario.following.born, scenario.following.years
    if scenario.following.until:
        if years is not None:
            raise InputError("until: years also says how long to follow them. Give only one.")
        stop = seal_year_and_day(scenario.following.until, scenario.season.start)[0] + 1
        born = max(first, stop - _USUAL_YEARS) if born is None else born
        if not born < stop <= last:
            raise InputError(
                f"until: give a date in the seal years {born} to {last - 1}. {_FURTHER}"
            )
        years = stop - born
    if born is not None and born >= last:
        raise InputError(f"born: {born} is too late. Give {first} to {last - 1}. {_FURTHER}")
    if years is not None:
        _check_whole("years", years, 1, last - first)
    if born is None:
        born = max(first, last - (years or _USUAL_YEARS))
    _check_whole("born", born, first, last - 1)
    if years is not None and born + years > last:
        raise InputError(
            f"years: the run ends in {last}, so pups of {born} can be followed for {last - born} "
            "years at most. Ask for fewer, or for an earlier cohort. " + _FURTHER
        )
    return range(born, last if years is None else born + years)


def _check_whole(name: str, value: object, least: int, most: int) -> None:
    if not isinstance(value, int | np.integer) or not least <= value <= most:
        raise InputError(f"{name}: {value!r} will not do. Give a whole number, {least} to {most}.")


def _history_to_live_in(
    source: Result | Scenario | str, scenario: Scenario, replicate: int | None
) -> tuple[Streams, Fit, Fit]:
    """Its draws, the fit at the means, and its own fit."""
    if replicate is not None:
        _check_whole("replicate", replicate, 0, scenario.replicate_count - 1)
    if replicate is None:
        central = source.at_means if isinstance(source, Result) else fitted(scenario).centre
        return Streams(scenario.seed, range(1), True), central, central
    if isinstance(source, Result):
        central, fit = source.at_means, source.fit
    else:
        kind = fitted(attrs.evolve(scenario, replicates=replicate + 1))
        central, fit = kind.centre, kind.draws()
    return scenario.streams(range(replicate, replicate + 1)), central, fit.block([replicate])


def _birth_cells(
    rehearsal: EventSimulation, conditions: Conditions, seals: int, herds: Names, sex: Names
) -> tuple[Layout, Ints]:
    """Draw each seal's place, herd, sex and birth date, from a rehearsal of its year of birth."""
    population = rehearsal.follow(0)
    replay(rehearsal, [conditions])
    layout = population.layout
    births = population.births[:, 0] * layout.where(herds=herds, sex=sex)
    if not births.any():
        raise InputError(f"born: no such pups are born in {conditions.year}. Choose another year.")
    (generator,) = conditions.streams.generators("pups to follow", conditions.year)
    return layout, generator.choice(len(births), seals, p=births / births.sum())
