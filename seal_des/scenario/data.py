"""The tables that a scenario reads."""

from collections.abc import Mapping
from typing import Annotated

import attrs

from seal_des.errors import InputError
from seal_des.inputs.age_profiles import AgeProfiles
from seal_des.inputs.dataset import Dataset
from seal_des.inputs.ice import IceYears
from seal_des.inputs.numbers_at_age import NumbersAtAge
from seal_des.inputs.pregnancy import PregnancyRates
from seal_des.inputs.removals import Removals
from seal_des.inputs.source_shares import SourceShares
from seal_des.inputs.surveys import Surveys
from seal_des.scenario.fields import Between, setting

Bandwidth = Annotated[float, Between(0.01, 1e6)]


@attrs.frozen(kw_only=True)
class Data:
    """Input tables. Each is a path, relative to the scenario file, or a table that gives its
    file (with any of sheet, columns and decimal) or its rows written out.
    """

    surveys: Surveys | None = setting("Surveys of pups born.", None)
    removals: Removals | None = setting("Seals removed in each year.", None)
    pregnancy: PregnancyRates | None = setting(
        "Pregnancy rates, or raw samples, by year and age.", None
    )
    ice: IceYears | None = setting("Pup survival in years of poor ice.", None)
    source_shares: SourceShares | None = setting("Each source's share of the removals.", None)
    age_profiles: AgeProfiles | None = setting("Fleets' ages, and shares of females.", None)
    initial_numbers: NumbersAtAge | None = setting("Numbers at age to start from.", None)
    bandwidths: tuple[Bandwidth, ...] | None = setting(
        "Bandwidths, in years, for smoothing raw pregnancy samples: from the youngest age, the "
        "last holding for older ones. Chosen by generalized cross-validation if not given.",
        None,
    )
    survey_herds: Mapping[str, str] = setting(
        "The herd that each of the surveys' regions counts. If not given, the herd whose name is "
        "part of the region's.",
        factory=dict,
    )

    def __attrs_post_init__(self) -> None:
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

    def tables(self) -> dict[str, Dataset]:
        """The tables that are given, by key."""
        given = attrs.asdict(self, recurse=False)
        return {key: table for key, table in given.items() if isinstance(table, Dataset)}
