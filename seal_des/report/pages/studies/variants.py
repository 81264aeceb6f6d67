"""The report of the timing study."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from seal_des.language import _, named, number, percent, percentage, plain, seals, translated
from seal_des.report.assumptions import assumptions
from seal_des.report.content import Chart, Report, Section, describe
from seal_des.report.pages.studies import cautions, forward, forward_figures
from seal_des.report.pages.studies import variant_figures as figures
from seal_des.report.setting_names import parameters_title, variant_in_words
from seal_des.report.words import from_to, labelled, quoted, when
from seal_des.scenario.changes import shown
from seal_des.scenario.document import dotted
from seal_des.studies.variants import BASELINE, SEASONAL_BASELINE, Timing, VariantRuns


@describe.register
def _report(study: Timing) -> Report:
    scenario = study.scenario
    if scenario.timing.plan is not None:
        return _looking_forward(study)
    runs = [
        (trial.name, treatment, answer)
        for trial, treatment, answer, _unused in study.pairs()
        if treatment in _shown(study)[: 1 if trial.name == trial.against else None]
    ]
    details = [
        *(_finding(study, trial) for trial in study.trials.values()),
        *_own_order(study),
        *cautions.small_shortfall(runs),
        _("Every run is of the event model."),
        cautions.draws(scenario),
    ]
    seasonal = SEASONAL_BASELINE in study.trials
    baseline = study.trials[SEASONAL_BASELINE if seasonal else BASELINE].answers["held"]
    return Report(
        title=_("What the order of events does: {name}", name=scenario.name),
        scenario=scenario,
        command="timing",
        findings=list(_findings(study)),
        details=details,
        warnings=[*cautions.run_warnings(runs), *_out_of_reach(study)],
        sections=[
            _answers(study),
            _every_answer(study),
            _over_time(study),
            _variants(study),
            assumptions(baseline.scenario),
        ],
        tables=_tables(study),
    )


def _looking_forward(study: Timing) -> Report:
    """It leads with the scenario's own calendar, if the user has variants there."""
    runs = {name: trial.answers["held"] for name, trial in study.trials.items()}
    base = SEASONAL_BASELINE if SEASONAL_BASELINE in runs else BASELINE
    own = {
        variant_in_words(n): runs[n]
        for n, trial in study.trials.items()
        if trial.against == base != n
    }
    pairs = {name: (answer, runs[base]) for name, answer in own.items()}
    in_words = {variant_in_words(name): answer for name, answer in runs.items()}
    chart = Chart(
        "outcomes", _("Each variant's means."), partial(forward_figures.outcomes, in_words)
    )
    text = _(
        "Compare each variant with its own baseline. The usual order and its variants are fitted "
        "and projected on the annual calendar, which has no regions or days of hunting."
    )
    return Report(
        title=_("What timing does in the years ahead: {name}", name=study.scenario.name),
        scenario=study.scenario,
        command="timing",
        findings=list(forward.findings(runs[base], pairs)),
        warnings=[*forward.warnings(runs[base], pairs), *_out_of_reach(study)],
        sections=[
            forward.over_time(runs[base], own),
            Section(_("All variants"), [text], [chart]),
            forward.every_run(in_words, _("Variant")),
            _variants(study),
            assumptions(runs[base].scenario),
        ],
        tables=_tables(study),
    )


def _shown(study: Timing) -> tuple[str, ...]:
    """Where nothing can be refitted, the page shows the held answers alone."""
    return ("held",) if cautions.nothing_fitted(study.scenario) else ("refitted", "held")


def _tables(study: Timing) -> dict[str, pd.DataFrame]:
    return {
        "timing": study.table,
        "differences": study.differences,
        "deaths_by_region": study.deaths_by_region,
        "trajectories": study.trajectories,
    }


def _findings(study: Timing) -> Iterator[str]:
    """The refitted answer comes first, since a held run need not match the surveys."""
    year, unfitted = study.scenario.modelled_years[-1], cautions.nothing_fitted(study.scenario)
    variants = study.table.query("variant != against")
    if unfitted:  # The headline is then of held runs, so it leaves out those that do not fit.
        fitting = variants[~variants["variant"].isin(_misfits(study))]
        variants = variants if fitting.empty else fitting
    largest = variants.loc[variants["change"].abs().groupby(variants["parameters"]).idxmax()]
    held, refitted = largest.sort_values("parameters").to_dict("records")
    most, name = percent(abs(refitted["change"])), variant_in_words(refitted["variant"])
    if unfitted and _misfits(study) and refitted["variant"] not in _misfits(study):
        yield _(
            "Among the runs that still fit the pup surveys, the timing of ice and hunts changes "
            "the {year} total by up to {most}.",
            year=year,
            most=most,
        )
    elif unfitted:
        yield _(
            "With the same parameters, the timing of ice and hunts changes the {year} total by up "
            "to {most}.",
            year=year,
            most=most,
        )
    else:
        yield _(
            "The timing of ice and hunts changes the estimate of the {year} population by at most "
            "{most}, once the model is fitted to the data again.",
            year=year,
            most=most,
        )
    text = [_("The largest change is under {name}.", name=quoted([name])), *unfitted]
    if not unfitted:
        most = percent(abs(held["change"]))
        text.append(
            _(
                "If the parameters are held instead, a small yearly gain or loss builds up, to as "
                "much as {most}.",
                most=most,
            )
        )
    yield " ".join(text)
    if names := [variant_in_words(name) for name in _misfits(study)]:
        yield _(
            "These held runs do not fit the pup surveys, and are no estimate of the real "
            "population: {names}.",
            names=quoted(names),
        )


def _misfits(study: Timing) -> list[str]:
    trials = study.trials.items()
    return [name for name, trial in trials if not cautions.fits_surveys(trial.answers["held"])]


def _finding(study: Timing, trial: VariantRuns) -> str:
    held, refitted = trial.answers["held"], trial.answers["refitted"]
    name, mortality = named(trial.name), number(refitted.fit.parameters.mortality.mean(), 4)
    if trial.name == trial.against:
        return _(
            "{name}: {totals} seals on the {calendar} calendar, with mortality {mortality}.",
            name=name,
            totals=seals(held.totals[-1]),
            calendar=plain(held.scenario.calendar),
            mortality=mortality,
        )
    baseline = study.trials[trial.against].answers["held"]
    held_change, change = held.change_from(baseline), refitted.change_from(baseline)
    total, held_total = seals(refitted.totals[-1]), seals(held.totals[-1])
    if "refitted" not in _shown(study):
        signed = percentage(held_change, 1, signed=True)
        return _("{name}: {total} held ({change}).", name=name, total=held_total, change=signed)
    return _(
        "{name}: {total} refitted ({change}), with mortality {mortality}; {held_total} held "
        "({held_change}).",
        name=name,
        total=total,
        change=percentage(change, 1, signed=True),
        mortality=mortality,
        held_total=held_total,
        held_change=percentage(held_change, 1, signed=True),
    )


def _own_order(study: Timing) -> list[str]:
    own = study.scenario.annual
    if own == study.trials[BASELINE].answers["held"].scenario.annual:
        return []
    return [
        _(
            "The scenario's own annual dates (ice {ice}, pup catch {pup_catch}, 1+ catch "
            "{one_plus_catch}) give way to the baseline's. To keep them, add them as a variant.",
            ice=when(own.ice),
            pup_catch=when(own.pup_catch),
            one_plus_catch=when(own.one_plus_catch),
        )
    ]


def _out_of_reach(study: Timing) -> Iterator[str]:
    """Variants that change nothing, and years that their changes do not reach."""
    for run in (run for run in study.runs() if run.treatment == "held"):
        trial = study.trials[run.labels["variant"]]
        kept_out = cautions.override_warnings(run.overrides(study.scenario))
        yield from (labelled(trial.name, text) for text in kept_out)
        if trial.name != trial.against and run.answer.same_as(run.baseline):
            yield _(
                "{name} changes nothing here: its answers are the {against}'s.",
                name=trial.name,
                against=named(trial.against),
            )


def _answers(study: Timing) -> Section:
    caption = _(
        "Each variant's {last} total against its baseline, with the 95% interval of the paired "
        "differences. Each panel has its own scale.",
        last=study.scenario.modelled_years[-1],
    )
    chart = Chart(
        "changes", caption, partial(figures.changes, study, _shown(study), _misfits(study))
    )
    held, refitted = (_(text) for text in cautions.HELD_OR_REFITTED)
    if "refitted" not in _shown(study):
        return Section(parameters_title("held"), [held], [chart])
    return Section(_("Refitted and held"), [refitted, held], [chart])


def _every_answer(study: Timing) -> Section:
    table, year = study.table, study.scenario.modelled_years[-1]
    interval = table["q025"].map(seals).combine(table["q975"].map(seals), from_to)
    changed = table["variant"] != table["against"]
    fits = [cautions.fits_surveys(answer) for _trial, _how, answer, _base in study.pairs()]
    rows = pd.DataFrame(
        {
            _("Variant"): table["variant"].map(variant_in_words),
            _("Parameters"): table["parameters"].map(plain),
            _("Total in {year}", year=year): table["final_total"].map(seals),
            _("Change"): table["change"]
            .map(partial(percentage, places=1, signed=True))
            .where(changed, ""),
            _("Difference, 95% interval"): interval.where(changed, ""),
            _("Mortality"): table["mortality"].map(partial(number, places=4)),
            _("Sum of squares"): table["objective"].map(partial(number, places=1)),
            _("Fits the surveys"): [_("yes") if fit else _("no") for fit in fits],
        }
    )
    rows = rows[table["parameters"].isin(_shown(study))]
    if study.scenario.replicate_count == 1:
        rows = rows.drop(columns=_("Difference, 95% interval"))
    text = _(
        "The weighted sum of squares measures the misfit to the surveys. Where the refitted "
        "values are alike, the surveys cannot tell the variants apart."
    )
    return Section(_("Every run"), [text], tables=[rows])


def _over_time(study: Timing) -> Section:
    text = _(
        "A seal caught early might have died anyway, so the same catch costs the herd less the "
        "earlier it is taken. Likewise, some of the pups that are caught before the ice breaks up "
        "would have drowned. The gain in one year is small, but those seals go on to breed."
    )
    chart = Chart(
        "totals", _("The mean total in each year."), partial(figures.totals, study, _shown(study))
    )
    return Section(_("Year by year"), [text], [chart])


def _variants(study: Timing) -> Section:
    rows = [
        (
            variant_in_words(name),
            name,
            translated(trial.variant.description),
            _settings(trial),
            variant_in_words(trial.against),
        )
        for name, trial in study.trials.items()
    ]
    table = pd.DataFrame(
        rows, columns=[_("Variant"), _("Key"), _("Meaning"), _("Settings"), _("Set against")]
    )
    return Section(_("The variants"), tables=[table])


def _settings(trial: VariantRuns) -> str:
    """An input table is shown by its name alone."""
    changes = dotted(trial.variant.set)
    return shown({key: value for key, value in changes.items() if not key.endswith(".rows")})
