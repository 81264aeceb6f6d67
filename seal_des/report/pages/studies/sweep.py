"""The report of a sweep."""

from collections.abc import Iterator

import pandas as pd

from seal_des.language import _, day, listed, ngettext, number, percent, plain, seals
from seal_des.report.assumptions import assumptions
from seal_des.report.content import Report, describe
from seal_des.report.pages.studies import cautions, forward
from seal_des.report.pages.studies import sweep_figures as figures
from seal_des.report.pages.studies import sweep_sections as parts
from seal_des.report.setting_names import in_words, value_in_words
from seal_des.report.words import from_to, model_name, quoted
from seal_des.studies.pairing import TOTAL, RunSummary, Treatment
from seal_des.studies.sweep import Cell, Sweep


@describe.register
def _report(study: Sweep) -> Report:
    scenario = study.scenario
    if scenario.timing.plan is not None:
        return _looking_forward(study)
    runs: list[cautions.Run] = [(_("the scenario as it stands"), "refitted", study.baseline)]
    runs += [(parts.keys(cell), treatment, answer) for cell, treatment, answer in study.answers()]
    findings = [
        *(_abundance(study, treatment) for treatment in study.treatments),
        *(cautions.nothing_fitted(scenario) if scenario.timing.sweep.parameters != "held" else ()),
        *_misfits(study),
    ]
    details = [
        *_other_findings(study),
        *cautions.small_shortfall(runs),
        _(
            "Each run is set against the scenario as it stands, in {model}.",
            model=model_name(scenario),
        ),
        cautions.draws(scenario),
    ]
    return Report(
        title=_("A sweep of {settings}: {name}", settings=_settings(study), name=scenario.name),
        scenario=scenario,
        command="sweep",
        findings=findings,
        details=details,
        warnings=[
            *_on_changes(study),
            *cautions.run_warnings(runs),
        ],
        sections=[parts.differences(study), parts.every_run(study), assumptions(scenario)],
        tables=_tables(study),
    )


def _looking_forward(study: Sweep) -> Report:
    baseline, names = study.baseline, [in_words(key) for key in study.axes]
    runs = {cell: answer for cell, _unused, answer in study.answers()}
    pairs = {_in_words(cell): (answer, baseline) for cell, answer in runs.items()}
    by_value = {
        "; ".join(map(value_in_words, cell.values.values())): answer
        for cell, answer in runs.items()
    }
    return Report(
        title=_("A sweep of the years ahead: {name}", name=study.scenario.name),
        scenario=study.scenario,
        command="sweep",
        findings=list(forward.findings(baseline, pairs)),
        warnings=[
            *_on_changes(study),
            *forward.warnings(baseline, pairs),
        ],
        sections=[
            parts.differences(study),
            forward.over_time(baseline, by_value, "; ".join(names)),
            forward.every_run({_("Unchanged"): baseline} | by_value, "; ".join(names)),
            assumptions(study.scenario),
        ],
        tables=_tables(study),
    )


def _tables(study: Sweep) -> dict[str, pd.DataFrame]:
    return {
        "sweep": study.table,
        "trajectories": study.trajectories,
        "deaths_by_region": study.deaths_by_region,
    }


def _on_changes(study: Sweep) -> list[str]:
    """Warnings of values that cannot be run, that change nothing, or that a period keeps out."""
    kept_out = (each for run in study.runs() for each in run.overrides(study.scenario))
    return [*_impossible(study), *_without_effect(study), *cautions.override_warnings(kept_out)]


def _settings(study: Sweep) -> str:
    return quoted(map(in_words, study.axes))


def _in_words(cell: Cell) -> str:
    return "; ".join(f"{in_words(key)} = {value_in_words(v)}" for key, v in cell.values.items())


def _abundance(study: Sweep, treatment: Treatment) -> str:
    runs = [(cell, answer) for cell, how, answer in study.answers() if how == treatment]
    runs.sort(key=lambda run: run[1].totals[-1])
    year, total = study.scenario.modelled_years[-1], seals(study.baseline.totals[-1])
    if not figures.moves(study, TOTAL):
        return _(
            "With parameters {treatment}, no value changes the {year} total of {total}.",
            treatment=plain(treatment),
            year=year,
            total=total,
        )
    lowest, highest = _effect(study, *runs[0]), _effect(study, *runs[-1])
    if len(runs) == 1:
        return _(
            "With parameters {treatment}, the effect on the {year} total of {total} is {lowest}.",
            treatment=plain(treatment),
            year=year,
            total=total,
            lowest=lowest,
        )
    return _(
        "With parameters {treatment}, the effect on the {year} total of {total} runs from "
        "{lowest} to {highest}.",
        treatment=plain(treatment),
        year=year,
        total=total,
        lowest=lowest,
        highest=highest,
    )


def _effect(study: Sweep, cell: Cell, answer: RunSummary) -> str:
    paired, share = answer.against(study.baseline, TOTAL), answer.change_from(study.baseline)
    values, count = (
        listed(map(value_in_words, cell.values.values())),
        seals(abs(paired["difference"])),
    )
    if abs(paired["difference"]) < 0.5:
        return _("nothing at {values}", values=values)
    detail = percent(abs(share))
    if paired["q975"] > paired["q025"]:
        low, high = sorted(paired[end] * (1 if share > 0 else -1) for end in ("q025", "q975"))
        detail = _(
            "{detail}; 95% interval {low} to {high}",
            detail=detail,
            low=seals(low),
            high=seals(high),
        )
    if share > 0:
        return _(
            "{count} more seals at {values} ({detail})", count=count, values=values, detail=detail
        )
    return _(
        "{count} fewer seals at {values} ({detail})", count=count, values=values, detail=detail
    )


def _misfits(study: Sweep) -> list[str]:
    held = [answer for _cell, treatment, answer in study.answers() if treatment == "held"]
    misfits = sum(not cautions.fits_surveys(answer) for answer in held)
    if not misfits:
        return []
    return [
        _(
            "Held runs keep the fitted parameters, and {misfits} of the {count} then fail to fit "
            "the pup surveys. Those show what the change would do, and are no estimate of the "
            "real population.",
            misfits=misfits,
            count=len(held),
        )
    ]


def _other_findings(study: Sweep) -> Iterator[str]:
    unmoved = []
    for measure, title in figures.titles(study).items():
        rows = figures.rows_of(study, measure).dropna(subset="mean").sort_values("mean")
        least, most = rows.iloc[0], rows.iloc[-1]
        if measure == TOTAL:
            continue
        if not figures.moves(study, measure):
            unmoved.append(title[0].lower() + title[1:])
        elif measure[0] == "closing_day":
            dates = from_to(day(least["date"]), day(most["date"]))
            yield _("{title}, in the mean year: {dates}.", title=title, dates=dates)
        else:
            change = from_to(*(cautions.signed(row["difference"]) for row in (least, most)))
            yield _(
                "{title} over all years ({baseline}) change by {change}.",
                title=title,
                baseline=seals(least["baseline"]),
                change=change,
            )
    if unmoved:
        yield _("There is no change in {unmoved}.", unmoved=listed(unmoved))
    if len(study.treatments) > 1:
        yield _("These ranges are over the held and the refitted runs.")


def _impossible(study: Sweep) -> list[str]:
    """The reason is an error's message, so it stays in English."""
    cells = [cell for cell in study.cells if cell.problem]
    if not cells:
        return []
    return [
        ngettext(
            "{count} of the {all} cells cannot be run, and is left blank. With {values}: {problem}",
            "{count} of the {all} cells cannot be run, and are left blank. With {values}: "
            "{problem}",
            len(cells),
            count=number(len(cells)),
            all=number(len(study.cells)),
            values=parts.keys(cells[0]),
            problem=cells[0].problem,
        )
    ]


def _without_effect(study: Sweep) -> Iterator[str]:
    """Settings along which every answer is the same."""
    for key in study.axes:
        firsts: dict[object, RunSummary] = {}
        alike = []
        for cell, treatment, answer in study.answers():
            others = (treatment, *(value for name, value in cell.values.items() if name != key))
            if firsts.setdefault(others, answer) is not answer:
                alike.append(answer.same_as(firsts[others]))
        if alike and all(alike):
            yield (
                _(
                    "{key} has no effect here: every value gives the same answers. It may be "
                    "unused in this scenario, or matter only over other values.",
                    key=key,
                )
            )
