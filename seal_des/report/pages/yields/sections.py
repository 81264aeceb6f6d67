"""The sections of the report of yield curves."""

from collections.abc import Mapping
from functools import partial

import attrs
import pandas as pd

from seal_des.language import _, listed, number, percent, percentage, plain, seals
from seal_des.management.yields.curves import FEEDBACKS, YieldCurves
from seal_des.report.assumptions import assumptions
from seal_des.report.content import Chart, Section
from seal_des.report.pages.yields import figures
from seal_des.report.words import capital, from_to, quoted


def set_in_words(name: str, switches: Mapping[str, str]) -> str:
    effects = {
        ("whelping_age", "on"): _("delays the first birth"),
        ("pregnancy", "on"): _("lowers the pregnancy rate"),
        ("pregnancy", "steep"): _("lowers the pregnancy rate steeply"),
        ("pup_mortality", "on"): _("raises pup mortality"),
        ("pup_mortality", "steep"): _("raises pup mortality steeply"),
    }
    if acting := [effects[switch] for switch in switches.items() if switch in effects]:
        return _(
            "In the set called {name}, crowding {acting}.",
            name=quoted([plain(name)]),
            acting=listed(acting),
        )
    return _(
        "In the set called {name}, crowding has no effect beyond any that was fitted.",
        name=quoted([plain(name)]),
    )


def curves(result: YieldCurves) -> Section:
    msy, weights = result.msy, result.scenario.future.fleets
    managed = listed(plain(fleet) for fleet, weight in weights.items() if weight)
    text = [
        " ".join(set_in_words(*each) for each in list(result.sets.items())[1:]),
        _(
            "A crowded herd breeds later and less often, and loses more of its pups. Hunting "
            "eases the crowding, so the herd grows faster and can bear a catch. Each curve shows "
            "that catch under one set of feedbacks, with every input at its mean."
        ),
        _(
            "The harvest rates are those of the managed hunt ({managed}). The catch is what all "
            "fleets land, and the rates are paired so that it has the wanted share of pups. Where "
            "the stock is small or large it may still be changing, so the ends of a curve are not "
            "true equilibria.",
            managed=managed,
        ),
    ]
    table = pd.DataFrame(
        {
            _("Set"): msy.index,
            **{
                capital(plain(name)): [plain(switches[name]) for switches in result.sets.values()]
                for name in FEEDBACKS
            },
            _("MSY"): msy["catch"].map(seals),
            _("1+ seals"): msy["one_plus"].map(seals),
            _("Pup rate"): msy["pup_rate"].map(percent),
            _("1+ rate"): msy["one_plus_rate"].map(percent),
        }
    )
    caption = _(
        "The catch against the stock that bears it, and against the rate. Dots mark the MSY."
    )
    chart = Chart("yield", caption, partial(figures.curves, result))
    return Section(_("Yield curves"), list(filter(None, text)), [chart], [table])


def variation(result: YieldCurves) -> Section:
    scenario, msy = result.scenario, result.msy
    text = _(
        "Each pair of rates is also run {replicates} times, with the scenario's year-to-year "
        "variation. The parameters and the feedbacks' curves are held, so the spread leaves out "
        "the doubt about them. A stock has collapsed if its 1+ total ever falls below {collapse}, "
        "which is {share} of its start.",
        replicates=number(scenario.replicates),
        collapse=seals(scenario.yields.collapse * result.start),
        share=percent(scenario.yields.collapse),
    )

    def interval(quantity: str) -> pd.Series:
        return (
            msy[f"{quantity}_q025"].map(seals).combine(msy[f"{quantity}_q975"].map(seals), from_to)
        )

    table = pd.DataFrame(
        {
            _("At the MSY of"): msy.index,
            _("Catch (95% interval)"): interval("catch"),
            _("1+ seals (95% interval)"): interval("one_plus"),
            _("Chance of collapse"): msy["p_collapse"].map(percent),
        }
    )
    charts = [
        Chart(
            "spread",
            _("The mean catch in the last year, with its 95% interval."),
            partial(figures.spread, result),
        ),
        Chart(
            "collapse",
            _(
                "The share of replicates that collapse within {years} years.",
                years=scenario.yields.years,
            ),
            partial(figures.collapse, result),
        ),
    ]
    return Section(_("Variation and collapse"), [text], charts, [table])


def herds(result: YieldCurves) -> Section:
    rows = result.herds
    cells = rows["mean"].map(seals)
    text = [_("Each herd at each set's MSY, in {last}.", last=result.years[-1])]
    if result.scenario.replicate_count > 1:
        cells += " ± " + rows["sd"].map(lambda sd: seals(float(f"{sd:.2g}")))
        text.append(_("Shown are the mean and standard deviation."))
    if not result.scenario.seasonal:
        text.append(_("The rates are alike for all seals, so the herds keep their first shares."))
    heads = {
        "one_plus": _("1+ seals"),
        "pups": _("Pups born"),
        "surviving_pups": _("Pups that reach age 1"),
        "pup_catch": _("Pups landed"),
        "one_plus_catch": _("1+ landed"),
    }
    table = rows.assign(cell=cells, herd=rows["herd"].map(plain)).pivot(
        index=["feedbacks", "herd"], columns="quantity", values="cell"
    )
    table = (
        table[list(heads)].rename(columns=heads).rename_axis([_("Set"), _("Herd")]).reset_index()
    )
    return Section(_("Herds"), [" ".join(text)], tables=[table])


def recruitment(result: YieldCurves) -> Section:
    caption = _("Pups born along each yield curve. A larger stock bears fewer pups for each seal.")
    chart = Chart("recruitment", caption, partial(figures.recruitment, result))
    return Section(_("Recruitment"), charts=[chart])


def growth(result: YieldCurves) -> Section:
    ceilings, last = result.ceilings, result.years[-1]
    text = _(
        "With the managed hunt stopped and the others going on, only the feedbacks hold the stock "
        "back. Where it is still growing at the end, its ceiling is higher, or it has none."
    )
    table = pd.DataFrame(
        {
            _("Feedbacks"): ceilings.index.map(figures.mix_name),
            _("Largest 1+ total"): ceilings["largest"].map(seals),
            _("Yearly change by {last}", last=last): ceilings["growth_rate"].map(
                partial(percentage, places=1, signed=True)
            ),
        }
    )
    caption = _("Growth under each mix of feedbacks. A stock with no ceiling leaves the figure.")
    chart = Chart("growth", caption, partial(figures.growth, result))
    return Section(_("Growth to the ceiling"), [text], [chart], [table])


def basis(result: YieldCurves) -> Section:
    """The scenario's, with the feedbacks of every set, and the fleets as they hunt here."""
    scenario, weights = result.scenario, result.scenario.future.fleets
    fleets = dict(scenario.fleets)
    for name, weight in weights.items():
        if fleets[name].hunt != "record":
            fleets[name] = attrs.evolve(fleets[name], hunt="rate", ages={})
            if not weight:
                del fleets[name]
    variants = (
        attrs.evolve(scenario, fleets=fleets, feedbacks=scenario.feedbacks.switched(switches))
        for switches in result.sets.values()
    )
    return assumptions(*variants)
