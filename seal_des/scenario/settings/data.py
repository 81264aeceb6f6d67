"""The tables that a scenario reads."""

from collections.abc import Mapping
from typing import Annotated

import attrs
import numpy as np

from seal_des.errors import InputError, suggest
from seal_des.inputs.cells.headers import name_of
from seal_des.inputs.tables.age_profiles import AgeProfiles
from seal_des.inputs.tables.age_samples import AgeSamples
from seal_des.inputs.tables.dataset import Dataset
from seal_des.inputs.tables.ice import IceYears
from seal_des.inputs.tables.ice_dates import IceDates
from seal_des.inputs.tables.maturity import Fecundity, Maturity, pregnancy_from
from seal_des.inputs.tables.numbers_at_age import NumbersAtAge
from seal_des.inputs.tables.pregnancy import PregnancyRates
from seal_des.inputs.tables.removals import Removals
from seal_des.inputs.tables.source_shares import SourceShares
from seal_des.inputs.tables.surveys import Surveys
from seal_des.inputs.tables.yearly_values import YearlyValues
from seal_des.language import N_, Message
from seal_des.scenario.settings.fields import Between, setting
from seal_des.scenario.settings.ice import LOSS_IS_READ
from seal_des.scenario.settings.when import (
    BY_DATES,
    FOR_A_FIT,
    INTEGRATED,
    LOOKING_FORWARD,
    Place,
    unless_given,
    when,
    when_given,
)

Bandwidth = Annotated[float, Between(0.01, 1e6)]


def _by_source(at: Place) -> bool:
    return bool(at.table.removals and at.table.removals.landings)


def _catches_are_read(at: Place) -> bool:
    """Beside saved harvest rates, the table gives only the last year, the catch's ages, and the
    landings from which a management trial sets out.
    """
    settings, removals = at.settings, at.table.removals
    replaced = settings.holds_harvest_rates and settings.years.last and removals
    return at.command == "mse" or not replaced or removals.aged


def _moves_the_ice(at: Place) -> bool:
    ice = at.settings.ice
    named = {name for slopes in ice.dates.covariates.values() for name in slopes}
    columns = getattr(at.value, "columns", at.value)
    return ice.by_dates and bool(columns) and not named.isdisjoint(columns)


def _serves_later_years(at: Place) -> bool:
    """A saved fit sets a later year's covariates against those of the years that it repeats."""
    years, yearly = at.settings.modelled_years, at.settings.fit_as_made.yearly.values()
    used = {name for each in yearly for name in each.covariates}
    tables = at.settings.data.covariate_tables()
    return at.runs(*LOOKING_FORWARD) and any(
        tables[name].years[-1] > years[-1] and tables[name].has_any(name, np.array(years))
        for name in used & tables.keys() & set(getattr(at.value, "columns", at.value) or ())
    )


_CATCHES_ARE_READ = FOR_A_FIT | _catches_are_read
_AS_COVARIATES = FOR_A_FIT | _moves_the_ice | _serves_later_years
_NO_RATES = unless_given("pregnancy.rates") | when_given("pregnancy.curve")


def _raising_in_words(at: Place) -> Message | None:
    if not _by_source(at):
        return None
    return Message("Landings are raised for the seals that each fleet strikes and loses.")


def _last_rates_in_words(at: Place) -> Message | None:
    if at.value.derived or at.settings.pregnancy.curve:  # A note describes the derived rates.
        return None
    return Message("Pregnancy rates after {last} stay as in that year.", last=at.value.years[-1])


def _ice_dates_in_words(at: Place) -> Message:
    return Message("The ice goes on the dates in {file}, in the years listed.", file=at.value.name)


@attrs.frozen(kw_only=True)
class Data:
    """Input tables. Each is a path, relative to the scenario file, or a table that gives its
    file (with any of sheet, columns, where and decimal) or its rows written out.
    """

    surveys: Surveys | None = setting("Surveys of pups born.", None)
    removals: Removals | None = setting(
        "Seals removed in each year.", None, read=_CATCHES_ARE_READ, assumed=_raising_in_words
    )
    pregnancy: PregnancyRates | None = setting(
        "Pregnancy rates, or raw samples, by year and age.",
        None,
        read=(_NO_RATES, FOR_A_FIT | unless_given("pregnancy.curve")),
        assumed=_last_rates_in_words,
    )
    maturity: Maturity | None = setting(
        "The share of females that are mature, by period and age. Times fecundity, it stands in "
        "place of data.pregnancy.",
        None,
        read=_NO_RATES,
    )
    fecundity: Fecundity | None = setting(
        "The share of mature females that are pregnant, by year.", None, read=_NO_RATES
    )
    mean_fecundity_later: bool = setting(
        "Whether fecundity is the mean of its table from the last year of removals on. If not, "
        "its last value holds.",
        False,
        read=(when_given(".fecundity"), _NO_RATES),
    )
    exact_fecundity: bool = setting(
        "Whether fecundity is taken as exact. If not, each year's is drawn with its error.",
        False,
        read=(when_given(".fecundity"), _NO_RATES),
    )
    ice: IceYears | None = setting(
        "Pup survival in years of poor ice.",
        None,
        read=(
            unless_given("ice.survival", lambda at: at.settings.ice.survival is None),
            LOSS_IS_READ,
        ),
    )
    ice_dates: IceDates | None = setting(
        'Dates of break-up by year and region, for ice.model = "dates".',
        None,
        read=BY_DATES,
        assumed=_ice_dates_in_words,
    )
    source_shares: SourceShares | None = setting(
        "Each source's share of the removals.",
        None,
        read=(when_given(".removals"), unless_given(".removals", lambda at: not _by_source(at))),
        assumed=N_("Removals are divided among their sources by approximate shares."),
    )
    age_profiles: AgeProfiles | None = setting("Fleets' ages, and shares of females.", None)
    initial_numbers: NumbersAtAge | None = setting(
        "Numbers at age to start from.", None, read=when("population.start", "table")
    )
    ages: AgeSamples | None = setting(
        "Seals aged, by year and age, for the integrated fit.", None, read=FOR_A_FIT
    )
    climate: YearlyValues | None = setting(
        "Covariates of climate: a column for each.", None, read=_AS_COVARIATES
    )
    ice_cover: YearlyValues | None = setting(
        "Covariates of ice: a column for each.", None, read=_AS_COVARIATES
    )
    covariates: YearlyValues | None = setting(
        "Any other covariates: a column for each.", None, read=_AS_COVARIATES
    )
    log: Mapping[str, Annotated[float, Between(1e-12, 1e12)]] = setting(
        "By covariate, a usual value. The natural log of its ratio to that value is used in its "
        "place.",
        factory=dict,
        read=_AS_COVARIATES,
    )
    centre: Mapping[str, Annotated[float, Between(-1e12, 1e12)]] = setting(
        "By covariate, its usual value, which is taken from it before it is used.",
        factory=dict,
        read=_AS_COVARIATES,
    )
    scale: Mapping[str, Annotated[float, Between(1e-12, 1e12)]] = setting(
        "By covariate, the unit by which it is then divided. Its effect is for one such unit.",
        factory=dict,
        read=_AS_COVARIATES,
    )
    later_surveys: Surveys | None = setting(
        "Surveys to add after those in data.surveys. A newer survey there drops none of them.",
        None,
        read=when_given(".surveys"),
    )
    later_removals: Removals | None = setting(
        "Landings by source to add in the later years that data.removals lacks.",
        None,
        read=(when_given(".removals"), _CATCHES_ARE_READ),
    )
    published_totals: YearlyValues | None = setting(
        "Others' estimates to draw beside an integrated fit: year, total, lower and upper.",
        None,
        read=INTEGRATED,
    )
    bandwidths: tuple[Bandwidth, ...] | None = setting(
        "Bandwidths, in years, for smoothing raw pregnancy samples: from the youngest age, the "
        "last holding for older ones. Chosen by generalized cross-validation if not given.",
        None,
        read=(unless_given("pregnancy.curve"), _NO_RATES),
    )
    survey_herds: Mapping[str, str] = setting(
        "The herd that each of the surveys' regions counts. If not given, the herd whose name is "
        "part of the region's.",
        factory=dict,
    )

    def __attrs_post_init__(self) -> None:
        if self.surveys and self.later_surveys:
            object.__setattr__(self, "surveys", self.surveys.followed_by(self.later_surveys))
        if self.removals and self.later_removals:
            object.__setattr__(self, "removals", self.removals.followed_by(self.later_removals))
        if self.published_totals and (
            lacking := {"total", "lower", "upper"} - self.published_totals.columns.keys()
        ):
            raise InputError(f"published_totals has no column '{min(lacking)}'. Add it.")
        covariates = self.covariate_tables()
        for key, names in (("log", self.log), ("centre", self.centre), ("scale", self.scale)):
            for name in (name for name in names if name_of(name) not in covariates):
                raise InputError(
                    f"{key}.{name}: no table of covariates has this column. "
                    + (suggest(name, covariates) if covariates else "Take it out.")
                )
        object.__setattr__(self, "pregnancy", self._pregnancy())
        rates = self.pregnancy
        if rates and rates.samples:
            if len(self.bandwidths or ()) > len(rates.ages):
                raise InputError(
                    f"bandwidths has more values than {rates.name} has ages. Give one for each "
                    f"age from {rates.ages[0]} to {rates.ages[-1]}, or fewer."
                )
            object.__setattr__(self, "pregnancy", rates.smoothed(self.bandwidths))
        elif self.bandwidths:
            raise InputError(
                "bandwidths is set, but data.pregnancy has no raw samples to smooth. Take it out, "
                "or give a table with the columns n and pregnant."
            )

    def _pregnancy(self) -> PregnancyRates | None:
        """The rates that are given, or else maturity times fecundity."""
        given = self.pregnancy if self.pregnancy and not self.pregnancy.derived else None
        if not self.maturity and not self.fecundity:
            return given
        if not self.maturity or not self.fecundity:
            raise InputError("maturity and fecundity are multiplied together. Give both tables.")
        if given:
            raise InputError(
                "pregnancy is given both by a table of its own and as maturity times fecundity. "
                'Set data.pregnancy to "none", or else both data.maturity and data.fecundity.'
            )
        record = self.removals.years[[0, -1]].tolist() if self.removals else []
        mean_from = None
        if self.mean_fecundity_later:
            mean_from = record[-1] if record else int(self.fecundity.years[-1]) + 1
        rates = pregnancy_from(self.maturity, self.fecundity, record[:1], mean_from)
        return attrs.evolve(rates, se=0 * rates.se) if self.exact_fecundity else rates

    def covariate_tables(self) -> dict[str, YearlyValues]:
        """The table that holds each covariate, as ``log``, ``centre`` and ``scale`` make it."""
        found: dict[str, YearlyValues] = {}
        usual, centres, scales = (
            {name_of(n): v for n, v in by.items()} for by in (self.log, self.centre, self.scale)
        )
        for given in filter(None, (self.climate, self.ice_cover, self.covariates)):
            table = given.logged(usual) if usual else given
            table = table.rescaled(centres, scales) if centres or scales else table
            for name in table.columns:
                if found.setdefault(name, table) is not table:
                    raise InputError(
                        f"both {found[name].name} and {table.name} have a column '{name}'. "
                        "Rename one."
                    )
        return found

    def tables(self) -> dict[str, Dataset]:
        """The tables that are given, by key."""
        given = attrs.asdict(self, recurse=False)
        return {key: t for key, t in given.items() if isinstance(t, Dataset) and not t.derived}
