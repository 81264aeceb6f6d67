"""The scenario: everything that describes a run."""

from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Any, ClassVar, Literal, Self

import attrs

from seal_des.errors import InputError
from seal_des.inputs.cells.headers import name_of
from seal_des.inputs.draws import SavedFit
from seal_des.inputs.tables.surveys import Surveys
from seal_des.scenario.by_year import settings_in
from seal_des.scenario.checks.consistency import check_run, check_year
from seal_des.scenario.convert import structure, unstructure
from seal_des.scenario.document import Document, nested, overlaid
from seal_des.scenario.settings.advice import AdviceSettings
from seal_des.scenario.settings.biology import (
    HerdSettings,
    Mortality,
    PopulationSettings,
    Pregnancy,
    Stages,
)
from seal_des.scenario.settings.data import Data
from seal_des.scenario.settings.dates import Date
from seal_des.scenario.settings.feedbacks import FeedbackSettings
from seal_des.scenario.settings.fields import Between, Year, setting
from seal_des.scenario.settings.fit import FitSettings
from seal_des.scenario.settings.following import FollowingSettings
from seal_des.scenario.settings.future import FutureSettings
from seal_des.scenario.settings.hunting import CatchSettings, Fleet, QuotaSettings
from seal_des.scenario.settings.ice import Ice
from seal_des.scenario.settings.mse import MseSettings
from seal_des.scenario.settings.parameters import HARVESTS
from seal_des.scenario.settings.periods import Period, lengths_in
from seal_des.scenario.settings.projection import ProjectionSettings
from seal_des.scenario.settings.studies import TimingSettings
from seal_des.scenario.settings.tagging import TaggingSettings
from seal_des.scenario.settings.timetable import (
    Annual,
    MigrationSettings,
    MixingSettings,
    MoultSettings,
    Season,
)
from seal_des.scenario.settings.yields import YieldSettings
from seal_des.streams import Streams


@attrs.frozen(kw_only=True)
class Years:
    """The modelled years. The run ends once the last year's pups are born."""

    first: Year = setting("The first year.")
    last: Year | None = setting(
        "The last year. The one after the last removals if not given.", None
    )


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class Scenario:
    """A run's settings and data. It cannot be altered: ``set`` and ``add`` return a new one."""

    name: str = setting("A short name.", "scenario")
    description: str = setting("A line that says what the scenario is.", "")
    caveat: str = setting("A sentence that every summary and report of it carries.", "")
    based_on: str = setting(
        "Set by seal-des: the built-in scenario that this began as. Settings that differ from it "
        "are pointed out if they have no effect.",
        "",
    )
    engine: Literal["events", "matrix"] = setting("The model that is run.", "events")
    calendar: Literal["seasonal", "annual"] = setting(
        "The event engine's calendar. The matrix engine is always annual.", "seasonal"
    )
    replicates: Annotated[int, Between(1, 1_000_000)] = setting("Monte Carlo replicates.", 1000)
    deterministic: bool = setting("Run once, with every input at its mean.", False)
    seed: Annotated[int, Between(0, 2**63 - 1)] = setting("Fixes every random draw.", 1)
    event_log: bool = setting("Whether a run keeps the log of every event.", False)
    added_in_python: tuple[str, ...] = setting(
        "Set by seal-des: the processes and feedbacks of a saved run, which no file can hold.", ()
    )
    regions: tuple[str, ...] = setting("The places where a seal can be.")
    years: Years = setting("The modelled years.")
    population: PopulationSettings = setting("Ages, and the start.", factory=PopulationSettings)
    mortality: Mortality = setting("Natural mortality.", factory=Mortality)
    pregnancy: Pregnancy = setting("Pregnancy rates.", factory=Pregnancy)
    catch: CatchSettings = setting("The ages of the catch.", factory=CatchSettings)
    fit: FitSettings = setting("The fit.", factory=FitSettings)
    annual: Annual = setting("The annual calendar.", factory=Annual)
    season: Season = setting("The seal year.", factory=Season)
    herds: Mapping[str, HerdSettings] = setting("The herds, by name.")
    stages: Stages = setting("The stages of a pup.", factory=Stages)
    ice: Ice = setting("Poor ice.", factory=Ice)
    mixing: MixingSettings | None = setting("Mixing of the herds. None if not given.", None)
    moult: MoultSettings = setting("The moult.", factory=MoultSettings)
    migration: MigrationSettings | None = setting("Migration. None if not given.", None)
    fleets: Mapping[str, Fleet] = setting("The fleets, by name.", factory=dict)
    quotas: Mapping[str, QuotaSettings] = setting("The quotas, by name.", factory=dict)
    periods: Mapping[str, Period] = setting("Years that differ, by name.", factory=dict)
    feedbacks: FeedbackSettings = setting("Density dependence.", factory=FeedbackSettings)
    future: FutureSettings = setting("The years after the record.", factory=FutureSettings)
    projection: ProjectionSettings = setting("A projection.", factory=ProjectionSettings)
    timing: TimingSettings = setting("Timing studies.", factory=TimingSettings)
    advice: AdviceSettings = setting("Harvest advice.", factory=AdviceSettings)
    yields: YieldSettings = setting("Yield curves.", factory=YieldSettings)
    mse: MseSettings = setting("Management trials.", factory=MseSettings)
    tagging: TaggingSettings = setting("Tagging experiments.", factory=TaggingSettings)
    following: FollowingSettings = setting("Single seals.", factory=FollowingSettings)
    data: Data = setting("Input tables.", factory=Data)

    additions: tuple[object, ...] = ()
    """Processes and feedbacks written in Python. A scenario file cannot hold them."""
    later_additions: tuple[object, ...] = ()
    """Those that begin after the modelled years."""

    @classmethod
    def from_document(cls, document: Document, additions: tuple[object, ...] = ()) -> Self:
        scenario = attrs.evolve(structure(document, cls), additions=additions)
        if removals := scenario.data.removals:
            sources = [fleet.source or name for name, fleet in scenario.fleets.items()]
            if (placed := removals.placed(scenario.regions, sources)) is not removals:
                scenario = attrs.evolve(scenario, data=attrs.evolve(scenario.data, removals=placed))
        check_year(scenario)
        check_run(scenario)
        for year in (*scenario.modelled_years, *(p.first_year for p in scenario.periods.values())):
            scenario.in_year(year)
        return scenario

    def set(self, changes: Mapping[str, Any] | None = None, /, **top_level: Any) -> Self:
        """A copy with settings changed: ``set({"ice.break_up": "Mar 20"}, replicates=200)``.

        ``None`` takes a setting back to its default, or removes a named entry.
        """
        document = overlaid(unstructure(self), nested({**(changes or {}), **top_level}))
        changed = self.from_document(document, self.additions)
        later = self.later_additions
        return attrs.evolve(changed, later_additions=later) if later else changed

    def add(self, *additions: object) -> Self:
        """A copy with a ``Process``, ``Feedback`` or ``Likelihood`` of your own at work in it."""
        for addition in additions:
            if getattr(addition, "is_data", False) and self.fit.method != "integrated":
                raise InputError(
                    f"fit.method: only the integrated fit reads {type(addition).__name__}. Add it "
                    'to a scenario with fit.method = "integrated", such as nwa-dfo.'
                )
        names = dict.fromkeys([*self.added_in_python, *(type(a).__name__ for a in additions)])
        # Saved draws know an addition only by its name, which may now stand for other code.
        fit = attrs.evolve(self.fit, draws=None) if self.fit.method == "integrated" else self.fit
        return attrs.evolve(
            self, fit=fit, additions=self.additions + additions, added_in_python=tuple(names)
        )

    def in_year(self, year: int) -> "Scenario":
        """The settings in force in a year, with its periods' changes and any whelping trend."""
        return settings_in(self, year)

    def periods_in(self, year: int) -> tuple[str, ...]:
        """The periods that cover a year, longest first. Each overrules those before it."""
        if (key := ("periods in", year)) not in self.built:
            lengths = lengths_in(year, self.periods, self.modelled_years)
            self.built[key] = tuple(sorted(sorted(lengths), key=lengths.__getitem__, reverse=True))
        return tuple(self.built[key])

    def given_break_up(self, region: str, year: int) -> Date | None:
        """A region's break-up before any shift, or ``None`` if it is left to be implied."""
        day = self.data.ice_dates.day(year, region) if self.data.ice_dates else None
        return self.ice.dates.break_up.get(region) if day is None else Date(day)

    @property
    def modelled_years(self) -> range:
        last = self.years.last
        if last is None:
            last = int(self.data.removals.years[-1]) + 1 if self.data.removals else self.years.first
        return range(self.years.first, last + 1)

    @cached_property
    def ice_regions(self) -> list[str]:
        """The regions that have whelping ice: where a herd can whelp, or a break-up is given."""
        places = [(herd.home, herd.whelping.displaced_to) for herd in self.herds.values()]
        listed = self.data.ice_dates.regions if self.data.ice_dates else ()
        dated = [r for r in self.regions if r in self.ice.dates.break_up or name_of(r) in listed]
        return sorted({region for pair in places for region in pair if region} | set(dated))

    @cached_property
    def surveys(self) -> Surveys | None:
        """The surveys fitted. Those before the first year or after ``fit.until`` are not."""
        if (surveys := self.data.surveys) is None:
            return None
        in_time = surveys.years <= (self.fit.until or surveys.years[-1])
        return surveys.only((surveys.years >= self.years.first) & in_time)

    @property
    def held(self) -> tuple[float | None, float | None]:
        """Initial abundance and mortality, each ``None`` if it is to be fitted."""
        abundance, table = self.population.initial_abundance, self.data.initial_numbers
        if abundance is None and self.population.start == "table" and not self.surveys and table:
            abundance = float(table.numbers[table.years == self.years.first].sum())
        return abundance, self.mortality.rate

    @property
    def given(self) -> dict[str, float]:
        """The parameters that the settings fix, by name."""
        pairs = zip(("initial_abundance", "mortality"), self.held, strict=True)
        return {name: value for name, value in pairs if value is not None}

    @property
    def seasonal(self) -> bool:
        """Whether the run follows the seasonal calendar."""
        return self.engine == "events" and self.calendar == "seasonal"

    @property
    def integrated(self) -> bool:
        """Whether its parameters come from an integrated fit, made afresh or saved."""
        return self.fit.method != "surveys" and bool(self.fit.parameters or self.fit.yearly)

    @property
    def fitted_calendar(self) -> str:
        return "seasonal" if self.seasonal else "annual"

    @property
    def saved_fit(self) -> SavedFit | None:
        if self.fit.method == "surveys" or self.fit.draws is None:
            return None
        fits = self.fit.draws.fits
        return fits.get(self.fitted_calendar) or next(iter(fits.values()))

    @property
    def holds_harvest_rates(self) -> bool:
        """Whether saved harvest rates give the past catches, in place of ``data.removals``."""
        saved = self.saved_fit if self.fit.method == "held" else None
        return saved is not None and all(name in saved.mode for name in HARVESTS)

    @property
    def replicate_count(self) -> int:
        return 1 if self.deterministic else self.replicates

    def streams(self, replicates: range) -> Streams:
        return Streams(self.seed, replicates, self.deterministic)

    def __repr__(self) -> str:
        years = self.modelled_years
        return f"<Scenario {self.name}: {years[0]}-{years[-1]}, {self.engine}, {self.calendar}>"

    @cached_property
    def built(self) -> dict[object, Any]:
        """A cache of what is built from these settings, such as calendars. Workers get a copy."""
        return {}


class AnnualAddition:
    """An addition that needs no calendar, so that either engine accepts it. A process needs one."""

    is_data: ClassVar[bool] = False
