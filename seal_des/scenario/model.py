"""The scenario: everything that describes a run."""

from collections.abc import Mapping
from typing import Any, ClassVar, Self

import attrs

from seal_des.errors import InputError
from seal_des.scenario.by_year import settings_in
from seal_des.scenario.checks.alternatives import check_changes, check_parameters
from seal_des.scenario.checks.consistency import check_run, check_year
from seal_des.scenario.checks.periods import check_periods
from seal_des.scenario.convert import structure, unstructure
from seal_des.scenario.document import Document, nested, overlaid
from seal_des.scenario.keys import key_of
from seal_des.scenario.settings.whole import Settings


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class Scenario(Settings):
    """A run's settings and data. It cannot be altered: ``set`` and ``add`` return a new one."""

    @classmethod
    def from_document(cls, document: Document, additions: tuple[object, ...] = ()) -> Self:
        scenario = attrs.evolve(structure(document, cls), additions=additions)
        if removals := scenario.data.removals:
            sources = [fleet.source or name for name, fleet in scenario.fleets.items()]
            if (placed := removals.placed(scenario.regions, sources)) is not removals:
                scenario = attrs.evolve(scenario, data=attrs.evolve(scenario.data, removals=placed))
        check_year(scenario)
        check_run(scenario)
        check_periods(scenario)
        for year in (*scenario.modelled_years, *(p.first_year for p in scenario.periods.values())):
            scenario.in_year(year)
        return scenario._with_checked_alternatives()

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

    def alternatives(self) -> dict[str, Self]:
        """By name, the scenario of each fit that is pooled. Its own comes first."""
        alone = attrs.evolve(self, fit=attrs.evolve(self.fit, alternatives={}, draws=None))
        fits = {}
        for name, alternative in self.fit.pooled.items():
            try:
                fits[name] = alone.set(alternative.set) if alternative.set else alone
            except InputError as error:
                raise InputError(f"{key_of('fit', 'alternatives', name)}: {error}") from None
        return fits

    def _with_checked_alternatives(self) -> Self:
        """Their tables are written into them, so that a saved scenario needs no other file."""
        if not self.fit.alternatives or self.fit.method != "integrated":
            return self
        check_changes(self)
        check_parameters(fits := self.alternatives())
        written = {}
        for name, alternative in self.fit.alternatives.items():
            changes, read = nested(alternative.set), fits[name].data.tables()
            for key in changes.get("data", {}).keys() & read.keys():
                changes["data"][key] = {"origin": read[key].name, "rows": read[key].csv()}
            written[name] = attrs.evolve(alternative, set=changes)
        return attrs.evolve(self, fit=attrs.evolve(self.fit, alternatives=written))

    def in_year(self, year: int) -> Self:
        """The settings in force in a year, with its periods' changes and any whelping trend."""
        return settings_in(self, year)


class AnnualAddition:
    """An addition that needs no calendar, so that either engine accepts it. A process needs one."""

    is_data: ClassVar[bool] = False
