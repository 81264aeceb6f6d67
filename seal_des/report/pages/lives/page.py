"""The report on single seals that were followed."""

from functools import partial

from seal_des.language import _, listed, number, percent, plain
from seal_des.report.assumptions import assumptions
from seal_des.report.cautions import fit_warnings
from seal_des.report.content import Chart, Report, Section, describe
from seal_des.report.pages.lives import figures
from seal_des.report.words import model_name
from seal_des.tracking.following import Lives


@describe.register
def _report(lives: Lives) -> Report:
    scenario, table, alive = lives.scenario, lives.table, int(lives.survivors.iloc[-1])
    until = scenario.following.until
    findings = [
        _(
            "Of {count} pups born in {first}, {alive} ({share}) were alive on {date}.",
            count=number(len(lives)),
            first=lives.years[0],
            alive=number(alive),
            share=percent(alive / len(lives)),
            date=until,
        )
        if until
        else _(
            "Of {count} pups born in {first}, {alive} ({share}) lived to the age of {age}.",
            count=number(len(lives)),
            first=lives.years[0],
            alive=number(alive),
            share=percent(alive / len(lives)),
            age=len(lives.years),
        ),
        _("Together they bore {pups} pups.", pups=number(table["pups"].sum())),
    ]
    deaths = table["cause"].value_counts()
    if causes := [
        f"{plain(str(cause))} {number(count)}" for cause, count in deaths.items() if count
    ]:
        findings.append(_("Deaths by cause: {causes}.", causes=listed(causes)))
    text = _(
        "The seals are drawn at random from the pups born in {model}. Each meets every event with "
        "the chance that its cohort does.",
        model=model_name(scenario),
    )
    caption = (
        _("Each seal's life, coloured by region.")
        if len(lives) <= figures.MOST_SHOWN
        else _("The first seals' lives, coloured by region.")
    )
    charts = [
        Chart("timeline", caption, partial(figures.timeline, lives)),
        Chart("fates", _("Survival, and each seal's end."), partial(figures.fates, lives)),
    ]
    return Report(
        title=_("Seals born in {first}: {name}", first=lives.years[0], name=scenario.name),
        scenario=scenario,
        command="follow",
        findings=findings,
        warnings=fit_warnings(scenario, lives.at_means, lives.fit),
        sections=[Section(_("Their lives"), [text], charts), assumptions(scenario)],
        tables={"seals": table, "histories": lives.histories},
    )
