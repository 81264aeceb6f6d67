"""The report of a simulated tagging experiment."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from seal_des.language import _, listed, number, percent, plain, seals
from seal_des.report.assumptions import assumptions
from seal_des.report.cautions import fit_warnings
from seal_des.report.content import Chart, Report, Section, describe
from seal_des.report.pages.tags import figures
from seal_des.report.pages.tags.estimates import FEW_RECAPTURES, method, shown
from seal_des.scenario.settings.tagging import Experiment
from seal_des.tracking.tag_experiment import TagExperiment


@describe.register
def _report(experiment: TagExperiment) -> Report:
    scenario, estimates = experiment.scenario, experiment.estimates
    first = estimates[estimates["replicate"] == 0].drop(columns="replicate")
    warnings = fit_warnings(scenario, experiment.at_means, experiment.fit)
    if few := int((estimates["recaptured"] < FEW_RECAPTURES).sum()):
        warnings.append(
            _(
                "{few} of the {count} estimates rest on fewer than {few_recaptures} recaptures, "
                "and {without} of those on none. They are kept in every result.",
                few=number(few),
                count=number(len(estimates)),
                few_recaptures=FEW_RECAPTURES,
                without=number((estimates["recaptured"] == 0).sum()),
            )
        )
    return Report(
        title=_("A simulated tagging experiment: {name}", name=scenario.name),
        scenario=scenario,
        command="tags",
        findings=list(_findings(experiment)),
        details=[method(scenario.tagging), *_plan(scenario.tagging.experiment)],
        warnings=warnings,
        sections=[_bias(experiment), _one_experiment(first), assumptions(scenario)],
        tables={
            "estimates": first,
            "recoveries": experiment.recoveries(),
            "experiments": estimates,
            "performance": experiment.by_first_year,
        },
    )


def _findings(experiment: TagExperiment) -> Iterator[str]:
    count = experiment.scenario.replicate_count
    for row in experiment.performance.to_dict("records"):
        cohort, born, estimate = row["cohort"], seals(row["born"]), seals(row["estimate"])
        off = (
            _("{bias} too high", bias=percent(row["bias"]))
            if row["bias"] > 0
            else _("{bias} too low", bias=percent(-row["bias"]))
        )
        if count == 1:
            yield _(
                "In {cohort}, {born} pups were born, and the tags put it at {estimate}: {off}.",
                cohort=cohort,
                born=born,
                estimate=estimate,
                off=off,
            )
        else:
            yield _(
                "In {cohort}, {born} pups were born, and the tags put it at {estimate} on average "
                "over {count} experiments: {off} (Monte Carlo error {bias_se}). The 95% interval "
                "held the truth in {coverage} of them.",
                cohort=cohort,
                born=born,
                estimate=estimate,
                count=number(count),
                off=off,
                bias_se=percent(row["bias_se"]),
                coverage=percent(row["coverage"]),
            )


def _plan(plan: Experiment) -> Iterator[str]:
    fleets = listed(map(plain, plan.fleets)) if plan.fleets else _("every fleet")
    regions = listed(map(plain, plan.regions)) if plan.regions else _("every region")
    yield _(
        "{tags} pups of each cohort are tagged in {regions}, and the landings of {fleets} are "
        "examined for up to {years} years. Of the tags, {tag_loss} are lost, and {reporting} of "
        "those recovered are reported.",
        tags=number(plan.tags),
        regions=regions,
        fleets=fleets,
        years=plan.years,
        tag_loss=percent(plan.tag_loss),
        reporting=percent(plan.reporting),
    )
    away = plan.emigration
    if away.staying < 1:
        pups = percent(1 - away.staying)
        tags = percent(1 - (away.staying if away.tags_staying is None else away.tags_staying))
        yield _(
            "{pups} of the pups, with {tags} of the tags, emigrate. From the second year on, "
            "{returning} of those away return each year.",
            pups=pups,
            tags=tags,
            returning=percent(away.returning),
        )
        if age := away.all_back_at:
            yield _("They are all back at age {age}.", age=age)


def _bias(experiment: TagExperiment) -> Section:
    text = _(
        "Emigrants that were not tagged in proportion bias the first years' recaptures most, so "
        "leaving those years out reduces the bias, at the cost of fewer recaptures. It does "
        "nothing for lost or unreported tags. Pups that die before tagging, other than in the "
        "reported catch, are missed by every estimate."
    )
    caption = _(
        "The mean error of the estimate, with two Monte Carlo standard errors, and the share of "
        "the 95% intervals that hold the pups really born."
    )
    chart = Chart("bias", caption, partial(figures.fading, experiment))
    return Section(_("Bias and coverage"), [text], [chart])


def _one_experiment(first: pd.DataFrame) -> Section:
    text = _(
        "This is the first replicate, as a field programme would see it. Its counts are in "
        "recoveries.csv, which seal-des tags reads."
    )
    caption = _("The first experiment's estimates, and the pups really born.")
    draw = partial(figures.estimates, first, first, "born", _("Really born"))
    table = shown(first).rename(columns={_("Pups born"): _("Estimate")})
    table[_("Really born")] = first["born"].map(number)
    return Section(_("One experiment"), [text], [Chart("estimates", caption, draw)], [table])
