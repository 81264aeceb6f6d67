"""The report of yield curves."""

from collections.abc import Iterator

from seal_des.conditions.feedbacks import fits_density
from seal_des.language import _, listed, percent, plain, seals
from seal_des.management.yields.curves import YieldCurves
from seal_des.report.cautions import fit_warnings, lapsed_periods
from seal_des.report.content import Report, describe
from seal_des.report.pages.yields import sections as parts
from seal_des.report.words import model_name
from seal_des.scenario.settings.feedbacks import FeedbackSettings

UNSETTLED = 0.002
"""A stock that changes by more than this share a year has not reached its equilibrium."""
OFF_SHARE = 0.005


@describe.register
def _report(result: YieldCurves) -> Report:
    scenario = result.scenario
    return Report(
        title=_("Sustainable yield: {name}", name=scenario.name),
        scenario=scenario,
        command="yield",
        findings=list(_findings(result)),
        details=list(_details(result)),
        warnings=[*fit_warnings(scenario, result.fit, result.fit), *_warnings(result)],
        sections=[
            parts.curves(result),
            *([parts.variation(result)] if scenario.replicate_count > 1 else []),
            parts.herds(result),
            parts.recruitment(result),
            parts.growth(result),
            parts.basis(result),
        ],
        tables={
            "yield": result.curves,
            "msy": result.msy.reset_index(),
            "herds": result.herds,
            "deaths_by_region": result.deaths_by_region,
            "growth": result.growth,
            "ceilings": result.ceilings.reset_index(),
        },
    )


def _findings(result: YieldCurves) -> Iterator[str]:
    msy = result.msy
    name, first = str(msy.index[0]), msy.iloc[0]
    least, most = seals(msy["catch"].min()), seals(msy["catch"].max())
    if least == most:
        yield _(
            "In this model, the largest catch that can be taken year after year is {most} seals.",
            most=most,
        )
    else:
        yield _(
            "In this model, the largest catch that can be taken year after year is {least} to "
            "{most} seals, depending on how crowding holds the population back.",
            least=least,
            most=most,
        )
    meaning = _("Each assumption about crowding is called a set of feedbacks.")
    yield f"{meaning} {parts.set_in_words(name, result.sets[name])}"
    yield _(
        "Under {name}, the maximum sustainable yield (MSY) is {catch} seals a year, from a stock "
        "of {one_plus} aged 1+. It takes {pup_rate} of the pups and {one_plus_rate} of the older "
        "seals.",
        name=plain(name),
        catch=seals(first["catch"]),
        one_plus=seals(first["one_plus"]),
        pup_rate=percent(first["pup_rate"]),
        one_plus_rate=percent(first["one_plus_rate"]),
    )


def _details(result: YieldCurves) -> Iterator[str]:
    scenario, msy = result.scenario, result.msy
    if others := list(msy.iterrows())[1:]:
        peaks = (
            _(
                "{name} {catch} at {one_plus}",
                name=name,
                catch=seals(row["catch"]),
                one_plus=seals(row["one_plus"]),
            )
            for name, row in others
        )
        yield _("With other feedbacks: {peaks}.", peaks="; ".join(peaks))
    yield (
        _(
            "Catches are {pup_share} pups, and are read after {years} years at constant rates "
            "from {first}, in {model}.",
            pup_share=percent(scenario.yields.pup_share),
            years=scenario.yields.years,
            first=result.years[0],
            model=model_name(scenario),
        )
    )
    if len(moving := msy.index[msy["growth_rate"] > UNSETTLED]):
        yield (
            _(
                "At the peak of {moving} the stock is still growing, by up to {most} a year. "
                "Raise yields.years to come nearer to equilibrium.",
                moving=listed(moving),
                most=percent(msy["growth_rate"].max()),
            )
        )


def _warnings(result: YieldCurves) -> Iterator[str]:
    msy, wanted = result.msy, result.scenario.yields.pup_share
    yield from lapsed_periods(result.scenario)
    if fits_density(result.scenario):
        yield (
            _(
                "These yields are of one set of parameters, and leave out the fit's uncertainty. "
                "They count every fleet's landings, and take no account of the reference levels. "
                "For quotas and their risks, use advise."
            )
        )
        if any(set(switches.values()) != {"off"} for switches in result.sets.values()):
            yield (
                _(
                    "Crowding is counted twice: the feedbacks act on top of the density dependence "
                    'that was fitted. Switch them off, and set yields.feedbacks to ["own"].'
                )
            )
    elif result.scenario.surveys:
        yield (
            _(
                "The feedbacks' curves are not fitted to the surveys, and recorded pregnancy "
                "rates already reflect some crowding. Read these yields as what would follow from "
                "the curves, not as advice."
            )
        )
    yield from _borrowed_curves(result)
    if len(falling := msy.index[msy["growth_rate"] < -UNSETTLED]):
        yield (
            _(
                "At the peak of {falling} the stock is still falling, by up to {least} a year, so "
                "that catch cannot be kept up. Raise yields.years.",
                falling=listed(falling),
                least=percent(-msy["growth_rate"].min()),
            )
        )
    if len(missed := msy.index[(msy["pup_share"] - wanted).abs() > OFF_SHARE]):
        shares = listed(
            _("{pup_share} in {name}", pup_share=percent(msy["pup_share"][name]), name=name)
            for name in missed
        )
        yield (
            _(
                "The catch at the peak could not be made {wanted} pups, because of what the "
                "fleets outside future.fleets take. It is {shares}.",
                wanted=percent(wanted),
                shares=shares,
            )
        )


def _borrowed_curves(result: YieldCurves) -> Iterator[str]:
    """The usual curves are in numbers of seals, so they suit only the stock that they came from."""
    own, usual = result.scenario.feedbacks, FeedbackSettings()
    acting = {
        name for switches in result.sets.values() for name in switches if switches[name] != "off"
    }
    borrowed = any(
        getattr(own, f"{name}_curve") == getattr(usual, f"{name}_curve") for name in acting
    )
    if borrowed and result.scenario.population.stock != "Northwest Atlantic":
        yield _(
            "These feedbacks' curves were estimated for another stock, so the yields may mean "
            "nothing here. They are from Lett, Mohn and Gray (1978). Give curves for this stock "
            "under feedbacks."
        )
