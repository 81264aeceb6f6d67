"""The integrated fit as a kind of fit: made now, or saved earlier."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, Self

import attrs
import pandas as pd

from seal_des.assessment.kinds.kind import Goodness
from seal_des.assessment.kinds.saved import SavedDraws
from seal_des.blocks import Progress
from seal_des.engines.estimates import parameter_meanings
from seal_des.engines.result import Fit, Result
from seal_des.inputs.draws import Draws
from seal_des.language import Message, Notice
from seal_des.scenario.files.fingerprint import fingerprint
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.parameters import ALTERNATIVE

_MUCH_WORSE = 1.5  # With hundreds of observations, a slight excess of error is significant.
_RESTS_ON_A_PRIOR = 0.1  # Of the last total, for one SD of one prior.
_LEAST_LIKELY = 0.002  # Adult mortality under this is far from any estimate for harp seals.
_SAMPLES = ("age samples", "pregnancy samples")


class SavedIntegratedFit(SavedDraws):
    """The draws of an integrated fit, which keep its priors and how well it matched its data."""

    @classmethod
    def applies(cls, scenario: Scenario) -> bool:
        return scenario.fit.method == "held" and scenario.integrated

    @property
    def fitted_to_surveys(self) -> int:
        return 0  # Its parameters are shared with its other data, and held by their priors.

    def is_poor(self, centre: Fit) -> bool:
        return any(map(_is_missed, self._kinds_of_data))

    def notices(self, centre: Fit, draws: Fit) -> Iterator[Notice]:
        for kind in filter(_is_missed, self._kinds_of_data):
            yield Notice(
                "warning",
                "The model is a poor fit to the {data:name}: chi-square is {squares:,.1f} on "
                "{count:,} of them. Its numbers may be far from the truth, and their intervals too "
                "narrow. Do not rely on them, or on advice built on them.",
                data=kind["data"],
                squares=kind["squares"],
                count=kind["observations"],
            )
        yield from self._on_alternatives()
        if not self.can_refit and (now := self.goodness(centre)).poor:
            yield Notice(
                "warning",
                "With its parameters held, this run does not match the pup surveys: chi-square is "
                "{squares:,.1f} on {surveys}.",
                squares=now.squares,
                surveys=now.surveys,
            )
        present = {kind["data"] for kind in self._kinds_of_data}
        if present and (lacking := [kind for kind in _SAMPLES if kind not in present]):
            yield Notice(
                "warning",
                "No {samples:name} are fitted, so the total rests on the priors and the given "
                "rates. A pup count cannot tell few seals from few births.",
                samples=Message("age samples or pregnancy samples") if lacking[1:] else lacking[0],
            )
        if not centre.converged[0]:
            yield Notice(
                "warning",
                "The search for the most probable values did not converge. Do not rely on this "
                "fit.",
            )
        if not self.scenario.deterministic and (failed := int((~draws.converged).sum())):
            yield Notice(
                "warning",
                "{failed:,} of the {count:,} draws failed: they fit the data much worse than a "
                "draw should. They are kept in every result, and marked as not converged.",
                failed=failed,
                count=len(draws.converged),
            )

    def notices_on_history(self, result: Result) -> Iterator[Notice]:
        yield from super().notices_on_history(result)
        rows = result.estimates.dropna(subset="prior_median").to_dict("records")
        for row in rows:
            low, median, high = (row[key] for key in ("prior_q025", "median", "prior_q975"))
            as_shown = [Message("{value:estimate}", value=value) for value in (median, low, high)]
            if not low <= median <= high and as_shown[0] not in as_shown[1:]:
                yield self._outside_its_prior(row)
        for row in rows:
            if abs(row["prior_effect"]) > _RESTS_ON_A_PRIOR:
                yield Notice(
                    "warning",
                    "The {last} total rests on the prior of {name}: moving that prior by one SD "
                    "would move the total by about {effect:percent}.",
                    last=self.scenario.modelled_years[-1],
                    name=row["parameter"],
                    effect=abs(row["prior_effect"]),
                )

    def tables(self, result: Result) -> dict[str, pd.DataFrame]:
        observations = {"observations": self.saved.comparison} if len(self.saved.comparison) else {}
        alternatives = {"alternatives": result.alternatives} if result.by_alternative else {}
        return {"estimates": result.estimates, **observations, **alternatives}

    def reused_in(self, scenario: Scenario, result: Result) -> Scenario:
        saved, own = self._saved(result, self.scenario.modelled_years[-1]), self.saved
        fits = {
            scenario.fitted_calendar: attrs.evolve(
                saved, summary=own.summary, alternatives=own.alternatives
            )
        }
        draws = Draws(fits=fits, settings=self.scenario.fit_as_made.to_save())
        fit = attrs.evolve(self.scenario.fit, method="held", draws=draws)
        return attrs.evolve(scenario, fit=fit)

    def _on_alternatives(self) -> Iterator[Notice]:
        saved, pooled = self.scenario.saved_fit, self.scenario.fit_as_made.pooled
        rows, own = saved.alternatives.to_dict("records") if saved else [], next(iter(pooled))

        def others(failed: Callable[[dict[Any, Any]], bool]) -> list[Message]:
            names = sorted({row[ALTERNATIVE] for row in rows if failed(row)} - {own})
            return [Message(pooled[name].description or name) for name in names]

        if names := others(_is_missed):
            yield Notice(
                "warning",
                "Among the fits that are pooled, these match some of their data poorly: "
                "{names:name}. Their draws count as much as the others.",
                names=names,
            )
        if names := others(lambda row: not row["found"]):
            yield Notice(
                "warning",
                "Among the fits that are pooled, these did not converge: {names:name}. Their draws "
                "count as much as the others.",
                names=names,
            )

    def _outside_its_prior(self, row: dict[Any, Any]) -> Notice:
        scenario, name = self.scenario, row["parameter"]
        values = {"median": row["median"], "low": row["prior_q025"], "high": row["prior_q975"]}
        by_age = not scenario.estimated.keys().isdisjoint(["mortality_youth", "mortality_old_age"])
        is_low = name == "mortality" and _LEAST_LIKELY < row["median"] < row["prior_q025"]
        if is_low and by_age and scenario.population.species == "harp":
            return Notice(
                "warning",
                "The fit puts the natural mortality of adults at {median:estimate} a year, under "
                "its prior's range of {low:estimate} to {high:estimate}. That need not be a fault. "
                "Higher rates come from models with one rate for all ages. DFO's model of "
                "Northwest Atlantic harp seals lets it vary with age, and its rate is low too: "
                "0.009 to 0.018. If adults do die faster, the total may be far off.",
                **values,
            )
        return Notice(
            "warning",
            "The fit puts '{parameter}' at {median:estimate}, outside its prior's range of "
            "{low:estimate} to {high:estimate}. If the prior is right, the model is missing "
            "something, and the total may be far off.",
            parameter=parameter_meanings(scenario).get(name, name),
            **values,
        )

    @property
    def _kinds_of_data(self) -> list[dict[Any, Any]]:
        saved = self.scenario.saved_fit
        return saved.summary.to_dict("records") if saved else []


class IntegratedFit(SavedIntegratedFit):
    """Fitted to all the data, unless the scenario has draws from these very settings and data."""

    can_refit = is_slow = True
    without_refit = ""

    @classmethod
    def applies(cls, scenario: Scenario) -> bool:
        return scenario.fit.method == "integrated"

    def fit_if_needed(
        self, *, workers: int | None = None, progress: Progress | None = None
    ) -> Self:
        if self._has_own_draws:
            return self
        from seal_des.assessment.integrated.fitting import fit_integrated  # Slow to import.

        draws = fit_integrated(self.scenario, workers=workers, progress=progress)
        fit = attrs.evolve(self.scenario.fit, draws=draws)
        return type(self)(attrs.evolve(self.scenario, fit=fit))

    @cached_property
    def _has_own_draws(self) -> bool:
        scenario, draws = self.scenario, self.scenario.fit.draws
        if draws is None or (saved := draws.fits.get(scenario.fitted_calendar)) is None:
            return False
        enough = scenario.deterministic or len(saved.converged) >= scenario.replicates
        return enough and draws.fingerprint == fingerprint(scenario)


def _is_missed(kind: dict[Any, Any]) -> bool:
    squares, count = kind["squares"], kind["observations"]
    return bool(Goodness(squares, count, count).poor and squares > _MUCH_WORSE * count)
