"""The order of the year's events, with parameters held and refitted."""

from collections.abc import Iterator, Mapping
from typing import Any

import attrs
import pandas as pd

from seal_des.assessment.kinds import fitted
from seal_des.blocks import Progress, in_parts, takes_scheduler
from seal_des.engines.sources import as_scenario
from seal_des.errors import InputError
from seal_des.language import N_
from seal_des.scenario.changes import portable
from seal_des.scenario.document import dotted
from seal_des.scenario.files.loading import DEFAULT
from seal_des.scenario.keys import key_of
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.studies import Variant
from seal_des.studies.changes import check_comparable, check_read, is_annual
from seal_des.studies.forward import as_applied, with_plan
from seal_des.studies.pairing import TOTAL, TREATMENTS, RunSummary, Treatment, named
from seal_des.studies.study import Pair, Study, run_study

BASELINE, SEASONAL_BASELINE = "baseline", "seasonal-baseline"
_USUAL = {"annual.ice": "start", "annual.pup_catch": "start", "annual.one_plus_catch": "mid-year"}


@attrs.frozen(eq=False)
class VariantRuns:
    """One variant's answers. A baseline is set against itself."""

    name: str
    variant: Variant
    against: str
    answers: Mapping[Treatment, RunSummary]


@attrs.frozen(eq=False, repr=False)
class Timing(Study):
    """The four named orderings and the user's variants, all on the same draws."""

    scenario: Scenario
    trials: Mapping[str, VariantRuns]

    @property
    def table(self) -> pd.DataFrame:
        """Each variant's mean mortality and final total, and its paired difference in that total.

        ``change`` is the difference as a share. ``objective`` is the weighted sum of squares with
        every input at its mean.
        """
        rows = []
        for trial, treatment, answer, baseline in self.pairs():
            paired = answer.against(baseline, TOTAL)
            rows.append(
                {
                    "variant": trial.name,
                    "parameters": treatment,
                    "mortality": answer.fit.parameters.mortality.mean(),
                    "final_total": paired["mean"],
                    "against": trial.against,
                    "change": answer.change_from(baseline),
                    **{name: paired[name] for name in ("difference", "q025", "q975", "se")},
                    "initial_abundance": answer.fit.parameters.initial_abundance.mean(),
                    "objective": answer.at_means.objective[0],
                    "shortfall": answer.measures["shortfall", ""].mean(),
                }
            )
        return pd.DataFrame(rows)

    @property
    def differences(self) -> pd.DataFrame:
        """A row for each variant, treatment and quantity, with the columns of a sweep's table."""
        return pd.DataFrame(
            {"variant": trial.name, "parameters": treatment, **named(measure)}
            | answer.against(baseline, measure)
            for trial, treatment, answer, baseline in self.pairs()
            for measure in answer.measures
        )

    def runs(self) -> Iterator[Pair]:
        for trial, treatment, answer, baseline in self.pairs():
            yield Pair({"variant": trial.name}, trial.variant.set, treatment, answer, baseline)

    def pairs(self) -> Iterator[tuple[VariantRuns, Treatment, RunSummary, RunSummary]]:
        """Every answer, followed by that of the baseline against which it is set."""
        for trial in self.trials.values():
            for treatment, answer in trial.answers.items():
                yield trial, treatment, answer, self.trials[trial.against].answers[treatment]

    def __repr__(self) -> str:
        return f"<Timing of {self.scenario.name}: {', '.join(self.trials)}>"


@takes_scheduler
def timing(
    scenario: Scenario | str = DEFAULT,
    variants: Mapping[str, Mapping[str, Any]] | None = None,
    *,
    plan: str | float | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Timing:
    """Run four orderings of the annual calendar on the event engine, each held and refitted.

    ``variants`` adds to those in the scenario: ``{"late-ice": {"ice.break_up": "May 1"}}``. One
    that sets ``calendar``, ``engine`` or an ``annual`` date is a change to the annual baseline.
    Any other is a change to the scenario on its own calendar.

    With ``plan``, the name of one of ``advice.plans`` or a constant catch, it looks forward: each
    variant holds from the plan's first year, and nothing is refitted.
    """
    scenario = _with_variants(with_plan(as_scenario(scenario), plan), variants or {})
    events = fitted(scenario.set(engine="events"), workers=workers, progress=progress).scenario
    scenario = attrs.evolve(scenario, fit=events.fit)
    bases = {BASELINE: events.set(_USUAL, calendar="annual"), SEASONAL_BASELINE: events}
    families = _families(events)
    changed = {
        base: [_changed(bases[base], name, variant) for name, variant in family.items()]
        for base, family in families.items()
    }
    treatments = TREATMENTS if scenario.timing.plan is None else TREATMENTS[:1]
    trials, parts = {}, in_parts(progress, len(families))
    for (base, family), part in zip(families.items(), parts, strict=True):
        baseline, answers = run_study(
            bases[base], changed[base], treatments, workers=workers, progress=part
        )
        trials[base] = VariantRuns(
            base, _BASELINES[base], base, dict.fromkeys(treatments, baseline)
        )
        for (name, variant), own in zip(family.items(), answers, strict=True):
            trials[name] = VariantRuns(name, variant, base, own)
    return Timing(scenario, trials)


_BASELINES = {
    BASELINE: Variant(
        set=_USUAL,
        description=N_(
            "Ice and then the pup catch at the start of the year, and the 1+ catch at mid-year, "
            "as in Hammill and Stenson (2005)."
        ),
    ),
    SEASONAL_BASELINE: Variant(
        set={}, description=N_("The scenario as it stands, on the seasonal calendar.")
    ),
}


def _orderings(scenario: Scenario) -> dict[str, Variant]:
    # The year's first date falls at noon, just after its start. The ice takes a share of the
    # pups, so the natural deaths of that half day make no difference.
    return {
        "hunt-before-ice": Variant(
            set={"annual.ice": str(scenario.season.start)},
            description=N_("The pup catch comes before the ice, as in the model before 2005."),
        ),
        "all-catch-first": Variant(
            set={"annual.one_plus_catch": "start"},
            description=N_(
                "All seals are caught at the start of the year, as in equation 6 of Leaper and "
                "Matthews (2006) and equation 2 of Lett, Mohn and Gray (1978)."
            ),
        ),
        "all-catch-midyear": Variant(
            set={"annual.pup_catch": "mid-year"},
            description=N_(
                "All seals are caught at mid-year, as in equation 5 of Leaper and Matthews (2006)."
            ),
        ),
    }


def _with_variants(scenario: Scenario, variants: Mapping[str, Mapping[str, Any]]) -> Scenario:
    """The scenario with these variants written into it, so that its file repeats the study."""
    for name, changes in variants.items():
        if not isinstance(name, str) or not name:
            raise InputError(f"timing.variants: {name!r} will not do. Give it a name.")
        key = key_of("timing", "variants", name)
        if not isinstance(changes, Mapping):
            raise InputError(f'{key}: give its changes, as in {{"ice.break_up": "Apr 1"}}.')
        if name in scenario.timing.variants:
            scenario = scenario.set({key: None})
        written = {path: portable(scenario, path, value) for path, value in dotted(changes).items()}
        scenario = scenario.set({f"{key}.set": written})
    return scenario


def _families(scenario: Scenario) -> dict[str, dict[str, Variant]]:
    """The variants, under the name of the baseline that each one changes."""
    orderings = _orderings(scenario)
    families = {BASELINE: dict(orderings)}
    for name, variant in scenario.timing.variants.items():
        if name in orderings or name in _BASELINES:
            raise InputError(f"timing.variants.{name}: that name is taken. Choose another.")
        keys = dotted(variant.set)
        if not keys:
            raise InputError(f"timing.variants.{name}.set: it is empty. Give a setting to change.")
        annual = any(key in ("calendar", "engine") or is_annual(key) for key in keys)
        base = SEASONAL_BASELINE if scenario.seasonal and not annual else BASELINE
        families.setdefault(base, {})[name] = variant
    return families


def _changed(base: Scenario, name: str, variant: Variant) -> Scenario:
    keys = dotted(variant.set)
    try:
        check_comparable(base, keys, held=True)
        scenario = base.set(as_applied(base, variant.set))
        for key in keys:
            check_read(key, [scenario])
    except InputError as error:
        raise InputError(f"timing.variants.{name}: {error}") from None
    return scenario
