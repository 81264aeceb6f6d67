"""All the settings together, and what follows from them alone."""

from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Any, Literal

import attrs

from seal_des.inputs.cells.headers import name_of
from seal_des.inputs.draws import SavedFit
from seal_des.inputs.tables.surveys import Surveys
from seal_des.language import N_
from seal_des.scenario.settings.advice import AdviceSettings
from seal_des.scenario.settings.biology import (
    HerdSettings,
    Mortality,
    PopulationSettings,
    Pregnancy,
    Stages,
    herds_in_words,
)
from seal_des.scenario.settings.data import Data
from seal_des.scenario.settings.dates import Date
from seal_des.scenario.settings.feedbacks import FeedbackSettings
from seal_des.scenario.settings.fields import Between, Use, Year, setting
from seal_des.scenario.settings.fit import FitSettings, Prior, YearlyParameter
from seal_des.scenario.settings.following import FollowingSettings
from seal_des.scenario.settings.future import FutureSettings, past_years_in_words
from seal_des.scenario.settings.hunting import (
    REACHES_THE_MOULT,
    WORKED,
    CatchSettings,
    Fleet,
    HuntingSeason,
    QuotaSettings,
    fleets_in_words,
)
from seal_des.scenario.settings.ice import Ice
from seal_des.scenario.settings.mse import MseSettings
from seal_des.scenario.settings.parameters import BREAK_UP, HARVESTS, UNEXPLAINED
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
from seal_des.scenario.settings.when import (
    ANNUAL,
    DRAWN,
    LOOKING_FORWARD,
    SEASONAL,
    for_commands,
    when,
)
from seal_des.scenario.settings.yields import YieldSettings
from seal_des.streams import Streams


@attrs.frozen(kw_only=True)
class Years:
    """The modelled years. The run ends once the last year's pups are born."""

    first: Year = setting("The first year.")
    last: Year | None = setting(
        "The last year. If not given, the one after the last removals, or with none, that of the "
        "last survey.",
        None,
    )


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class Settings:
    """The tables of a scenario. ``Scenario`` adds the ways to change and check them."""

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
    replicates: Annotated[int, Between(1, 1_000_000)] = setting(
        "Monte Carlo replicates.", 1000, read=DRAWN
    )
    deterministic: bool = setting("Run once, with every input at its mean.", False)
    seed: Annotated[int, Between(0, 2**63 - 1)] = setting("Fixes every random draw.", 1)
    event_log: bool = setting(
        "Whether a run keeps the log of every event.",
        False,
        read=(for_commands("run"), when("engine", "events")),
    )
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
    annual: Annual = setting(
        "The annual calendar.",
        factory=Annual,
        read=ANNUAL,
        assumed=N_(
            "Pups are born at the start of the year. Then come ice ({ice:day}), the pup catch "
            "({pup_catch:day}) and the 1+ catch ({one_plus_catch:day}), with no regard to sex "
            "or region."
        ),
    )
    season: Season = setting("The seal year.", factory=Season)
    herds: Mapping[str, HerdSettings] = setting("The herds, by name.", assumed=herds_in_words)
    stages: Stages = setting("The stages of a pup.", factory=Stages, read=SEASONAL)
    ice: Ice = setting("Poor ice.", factory=Ice)
    mixing: MixingSettings | None = setting(
        "Mixing of the herds. None if not given.", None, read=SEASONAL
    )
    moult: MoultSettings = setting(
        "The moult.", factory=MoultSettings, read=(SEASONAL, REACHES_THE_MOULT)
    )
    migration: MigrationSettings | None = setting(
        "Migration. None if not given.", None, read=SEASONAL
    )
    fleets: Mapping[str, Fleet] = setting(
        "The fleets, by name.", factory=dict, assumed=fleets_in_words
    )
    quotas: Mapping[str, QuotaSettings] = setting(
        "The quotas, by name.", factory=dict, each=Use(read=WORKED)
    )
    periods: Mapping[str, Period] = setting("Years that differ, by name.", factory=dict)
    feedbacks: FeedbackSettings = setting("Density dependence.", factory=FeedbackSettings)
    future: FutureSettings = setting(
        "The years after the record.",
        factory=FutureSettings,
        read=for_commands(*LOOKING_FORWARD),
        assumed=past_years_in_words,
    )
    projection: ProjectionSettings = setting(
        "A projection.", factory=ProjectionSettings, read=for_commands("project")
    )
    timing: TimingSettings = setting(
        "Timing studies.", factory=TimingSettings, read=for_commands("timing", "sweep")
    )
    advice: AdviceSettings = setting(
        "Harvest advice.", factory=AdviceSettings, read=for_commands("advise", "project", "mse")
    )
    yields: YieldSettings = setting(
        "Yield curves.", factory=YieldSettings, read=for_commands("yield")
    )
    mse: MseSettings = setting("Management trials.", factory=MseSettings, read=for_commands("mse"))
    tagging: TaggingSettings = setting(
        "Tagging experiments.", factory=TaggingSettings, read=for_commands("tags")
    )
    following: FollowingSettings = setting(
        "Single seals.", factory=FollowingSettings, read=for_commands("follow")
    )
    data: Data = setting("Input tables.", factory=Data)

    additions: tuple[object, ...] = ()
    """Processes and feedbacks written in Python. A scenario file cannot hold them."""
    later_additions: tuple[object, ...] = ()
    """Those that begin after the modelled years."""

    def periods_in(self, year: int) -> tuple[str, ...]:
        """The periods that cover a year, longest first. Each overrules those before it."""
        if (key := ("periods in", year)) not in self.built:
            lengths = lengths_in(year, self.periods, self.modelled_years)
            self.built[key] = tuple(sorted(sorted(lengths), key=lengths.__getitem__, reverse=True))
        return tuple(self.built[key])

    def given_break_up(self, region: str, year: int) -> Date | None:
        """A region's break-up before any shift, or ``None`` if it is fitted or implied."""
        day = self.data.ice_dates.day(year, region) if self.data.ice_dates else None
        return self.ice.dates.break_up.get(region) if day is None else Date(day)

    @property
    def modelled_years(self) -> range:
        last = self.years.last
        if last is None and self.data.removals:
            last = int(self.data.removals.years[-1]) + 1
        elif last is None and self.saved_fit and self.holds_harvest_rates:
            last = self.saved_fit.last_year
        elif last is None:
            last = int(self.data.surveys.years[-1]) if self.data.surveys else self.years.first
        return range(self.years.first, last + 1)

    @cached_property
    def ice_regions(self) -> list[str]:
        """The regions that have whelping ice: where a herd can whelp, or a break-up is given."""
        places = [(herd.home, herd.whelping.displaced_to) for herd in self.herds.values()]
        listed = self.data.ice_dates.regions if self.data.ice_dates else ()
        dated = [r for r in self.regions if r in self.ice.dates.break_up or name_of(r) in listed]
        whelping = {region for pair in places for region in pair if region}
        return sorted(whelping.union(dated, self.regions_with_fitted_dates))

    @property
    def open_seasons(self) -> list[HuntingSeason]:
        """Those of all the fleets."""
        return [season for fleet in self.fleets.values() for season in fleet.open_seasons.values()]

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
        return bool(self.estimated)

    @cached_property
    def fit_as_made(self) -> FitSettings:
        """The settings from which its parameters came. Saved draws keep their own priors."""
        draws = self.fit.draws if self.fit.method == "held" else None
        return self.fit.with_saved(draws.settings) if draws and draws.settings else self.fit

    @cached_property
    def estimated(self) -> dict[str, Prior | YearlyParameter]:
        """What the integrated fit estimates, by name. Empty after any other fit."""
        fit = self.fit_as_made
        return {} if fit.method == "surveys" else {**fit.parameters, **fit.yearly}

    @property
    def estimates_ice_loss(self) -> bool:
        """Whether the fit gives the pups lost to the ice, directly or through its dates."""
        return any(name.startswith(("ice_loss_", BREAK_UP)) for name in self.estimated)

    @property
    def regions_with_fitted_dates(self) -> list[str]:
        """Those whose break-up in each year comes from the fit, unless a date or loss is given."""
        return [region for region in self.regions if BREAK_UP + region in self.estimated]

    @property
    def can_draw_year_effects(self) -> bool:
        """Whether it has year effects, kept apart from its covariates'. Older draws lack that."""
        saved, yearly = self.saved_fit, self.fit_as_made.yearly
        if saved is None:
            return self.integrated and any(each.sd for each in yearly.values())
        return any(name.endswith(UNEXPLAINED) for name in saved.mode)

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
