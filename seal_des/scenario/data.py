"""The tables that a scenario reads."""

import attrs

from seal_des.inputs.age_profiles import AgeProfiles
from seal_des.inputs.dataset import Dataset
from seal_des.inputs.ice import IceYears
from seal_des.inputs.numbers_at_age import NumbersAtAge
from seal_des.inputs.pregnancy import PregnancyRates
from seal_des.inputs.removals import Removals
from seal_des.inputs.source_shares import SourceShares
from seal_des.inputs.surveys import Surveys
from seal_des.scenario.fields import setting


@attrs.frozen(kw_only=True)
class Data:
    """Input tables. Each is a path, relative to the scenario file, or its rows written out."""

    surveys: Surveys | None = setting("Surveys of pups born.", None)
    removals: Removals | None = setting("Seals removed in each year.", None)
    pregnancy: PregnancyRates | None = setting("Pregnancy rates by year and age.", None)
    ice: IceYears | None = setting("Pup survival in years of poor ice.", None)
    source_shares: SourceShares | None = setting("Each source's share of the removals.", None)
    age_profiles: AgeProfiles | None = setting("Fleets' ages, and shares of females.", None)
    initial_numbers: NumbersAtAge | None = setting("Numbers at age to start from.", None)

    def tables(self) -> dict[str, Dataset]:
        """The tables that are given, by key."""
        given = attrs.asdict(self, recurse=False)
        return {key: table for key, table in given.items() if isinstance(table, Dataset)}
