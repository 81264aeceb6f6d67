"""Harvest plans: two quotas or rules beside no managed hunt, in the same futures."""

import math
from collections.abc import Iterator, Mapping
from functools import partial
from statistics import fmean
from typing import TYPE_CHECKING, Any

import pandas as pd
from shiny import ui

import seal_des
from seal_des import Result, Scenario
from seal_des.app import charts, parts, quotas
from seal_des.app.baseline import Baseline
from seal_des.app.downloads import TakeHome
from seal_des.app.question import Answer, Progress, Settings
from seal_des.app.words import _, departure, named
from seal_des.colours import COLOURS
from seal_des.language import N_, chance, listed, number, percentage, seals

if TYPE_CHECKING:
    from seal_des.management.advice.tables import Advice

TITLE = N_("Harvest plans")

_PLANS = {"A": COLOURS[2], "B": COLOURS[3]}
_PERCENTS = [percent / 100 for percent in range(101)]
_USUAL_LOSS = 0.2  # For a scenario that has no bad ice years of its own.
_YEARS_BEFORE = 15
_SAME_K = 1e-3  # A catch made before the plans begin leaves a trace in K, far smaller than this.
_MOST_SHOWN = 3  # Times N70, so that the levels can still be told apart.
_YEARS_BEYOND = 5  # The least that is projected past the horizon.


def layout(scenario: Scenario) -> ui.TagList:
    future, (bad_years, loss) = scenario.future, _bad_ice(scenario)
    # A plan is given no surveys, so it cannot follow their trend.
    rules = {kind: name for kind, name in quotas.rule_names().items() if kind != "trend"}
    plans = [
        parts.group(
            _("Plan {plan}", plan=plan),
            parts.menu(f"rule_{plan}", _("How the quota is set"), rules),
            parts.when(
                f"rule_{plan}",
                "constant",
                parts.slider(f"quota_{plan}", _("Quota"), quotas.quotas(scenario), quota, number),
            ),
        )
        for plan, quota in zip(_PLANS, quotas.usual_quotas(scenario), strict=True)
    ]
    pups = [
        parts.slider(
            f"pups_{plan}",
            _("Pups in plan {plan}", plan=plan),
            _PERCENTS,
            future.pup_share,
            percentage,
        )
        for plan in _PLANS
    ]
    others = [
        _other_catch(scenario, rank, name, usual)
        for rank, (name, usual) in enumerate(quotas.other_catches(scenario).items())
    ]
    horizon, factors = scenario.advice.objective.horizon, [n / 20 for n in range(12, 25)]
    return parts.view(
        _("What does each plan do, against no hunt?"),
        [
            *plans,
            *others[:1],
            parts.slider("horizon", _("Years to look ahead"), range(1, 31), horizon, number),
        ],
        [
            *pups,
            *others[1:],
            parts.slider(
                "bad_years",
                _("Bad ice years in ten"),
                range(11),
                bad_years,
                partial(_years_in_ten, scenario),
            ),
            parts.slider("loss", _("Pups lost in a bad year"), _PERCENTS, loss, percentage),
            parts.slider(
                "births", _("Pregnancy rates"), factors, future.pregnancy_factor, departure
            ),
            parts.engine_menu(),
        ],
    )


def _years_in_ten(scenario: Scenario, years: float) -> str:
    """Bad years that are set take the place of the fit's own, which hold when there are none."""
    if scenario.estimates_ice_loss and not years:
        return _("as fitted")
    return number(round(years, 1), None)


def _other_catch(scenario: Scenario, rank: int, name: str, usual: float) -> ui.Tag:
    """A slider of the seals that a fleet lands, which also says how many more it loses."""
    fleet = scenario.in_year(scenario.modelled_years.stop).fleets[name]
    pups, lost = scenario.future.others[name].pup_share, fleet.struck_and_lost
    shares = ((pups, lost.pups), (1 - pups, lost.one_plus))
    for_each_landed = sum(part * loss / (1 - loss) for part, loss in shares) / fleet.reporting

    def say(landed: float) -> str:
        if not for_each_landed:
            return number(landed)
        return _(
            "{landed} landed + {lost} lost",
            landed=number(landed),
            lost=seals(landed * for_each_landed),
        )

    stops = quotas.catches_to(3 * max(usual, 1000))
    return ui.div(parts.slider(f"other_{rank}", named(name), stops, usual, say), class_="catch")


def answer(baseline: Baseline, settings: Settings, progress: Progress) -> Answer:
    history = baseline.uncertain(settings["engine"])
    levels = baseline.kept(("levels", settings["engine"]), partial(_levels, history))
    advice = _advise(history, settings, levels, progress)
    by_rule = any(plan.rule for plan in advice.scenario.advice.plans.values())
    rows = advice.against_no_hunt.set_index("plan").to_dict("index")
    shown = ui.TagList(
        ui.p(text) if (text := " ".join(_changed(history, settings))) else None,
        parts.cards(*(_card(advice, settings, str(plan), row) for plan, row in rows.items())),
        ui.p(" ".join([*_against_no_hunt(advice, settings), *_today(advice)]), class_="verdict"),
        parts.notices(advice),
        charts.side_by_side(*(_fan(advice, plan) for plan in _PLANS)),
        parts.terms(
            _terms(advice),
            _("Here a rule knows the true numbers.") if by_rule else "",
            _("This is the annual matrix model.") if settings["engine"] == "matrix" else "",
        ),
    )
    return Answer(shown, lambda: TakeHome(_to_take_home(history, settings, levels)))


def _advise(
    history: Result, settings: Settings, levels: dict[str, float], progress: Progress | None = None
) -> "Advice":
    return seal_des.advise(
        history,
        _changes(history.scenario, settings) | levels,
        plans={plan: _plan(settings, plan) for plan in _PLANS},
        solvers=[],
        workers=1,
        progress=progress,
    )


def _to_take_home(history: Result, settings: Settings, levels: dict[str, float]) -> "Advice":
    """K is worked out again, since the report shows what it rests on, unless that would move it."""
    advice = _advise(history, settings, {})
    if levels and not math.isclose(advice["k"], levels["advice.k"], rel_tol=_SAME_K):
        return _advise(history, settings, levels)
    return advice


def _levels(history: Result) -> dict[str, float]:
    """Any carrying capacity is found once, so that no control moves the levels."""
    advice = seal_des.advise(history, plans={"none": 0}, solvers=[], workers=1)
    return {"advice.k": advice["k"]} if advice.levels_from == "k" else {}


def _plan(settings: Settings, plan: str) -> dict[str, Any]:
    kind, quota = settings[f"rule_{plan}"], settings[f"quota_{plan}"]
    rule = {"kind": kind, "horizon": settings["horizon"]}
    how = {"catches": [quota]} if kind == "constant" else {"rule": rule}
    return {**how, "pup_share": settings[f"pups_{plan}"]}


def _changes(scenario: Scenario, settings: Settings) -> dict[str, Any]:
    changes = {
        "advice.objective.horizon": settings["horizon"],
        "advice.years": max(scenario.advice.years, settings["horizon"] + _YEARS_BEYOND),
        "future.pregnancy_factor": settings["births"],
    }
    for rank, (name, usual) in enumerate(quotas.other_catches(scenario).items()):
        catch, ends = settings[f"other_{rank}"], scenario.future.others[name].landings
        scaled = [catch * end / usual if usual else catch for end in ends]
        changes[f"future.others.{name}.landings"] = scaled
    if (settings["bad_years"], settings["loss"]) != _bad_ice(scenario):
        bad = round(settings["bad_years"])
        changes["future.ice_losses"] = [0] * (10 - bad) + [settings["loss"]] * bad
    return changes


def _changed(history: Result, settings: Settings) -> Iterator[str]:
    """The assumptions that were moved, since some of their controls are folded away."""
    scenario, ice = history.scenario, (settings["bad_years"], settings["loss"])
    changed = [
        _("{catch} landed a year ({fleet})", catch=number(catch), fleet=named(name))
        for rank, (name, usual) in enumerate(quotas.other_catches(scenario).items())
        if (catch := settings[f"other_{rank}"]) != usual
    ]
    if settings["births"] != scenario.future.pregnancy_factor:
        changed.append(_("pregnancy rates {change}", change=departure(settings["births"])))
    bad, fitted = round(settings["bad_years"]) / 10, scenario.estimates_ice_loss
    if ice_is_set := ice != _bad_ice(scenario) and (all(ice) or not fitted):
        loss = _(
            "the ice takes {loss} of the pups in {share} of years, and none in the rest",
            loss=percentage(settings["loss"]),
            share=percentage(bad),
        )
        changed.append(loss)
    if changed:
        yield _("Changed: {changes}.", changes=listed(changed))
    if ice != _bad_ice(scenario) and not ice_is_set:
        yield _("The ice stays as fitted until there are bad years, and pups are lost in them.")
    if ice_is_set and fitted:
        first, last = scenario.future.years_to_repeat(scenario.modelled_years)
        ledger = history.ledger[history.ledger["year"].between(first, last - 1)]
        sums = ledger.groupby("cause")["number"].sum()
        yield _(
            "That is {share} on average, and replaces the fitted ice, which took {fitted}.",
            share=percentage(bad * settings["loss"]),
            fitted=percentage(sums.get("ice", 0.0) / sums["births"]),
        )


def _bad_ice(scenario: Scenario) -> tuple[float, float]:
    """The years in ten with a loss of pups, and the mean loss in them."""
    drawn = scenario.future.ice_losses
    losses = [loss for loss in drawn if loss]
    return 10 * len(losses) / len(drawn), round(fmean(losses or [_USUAL_LOSS]), 2)


def _course(advice: "Advice", plan: str) -> pd.DataFrame:
    return advice.projections[advice.projections["plan"] == plan].set_index("year")


def _card(advice: "Advice", settings: Settings, plan: str, row: Mapping[Any, Any]) -> ui.Tag:
    """A row of ``against_no_hunt``, in which no managed hunt is the plan with no name."""
    title, objective = _("No managed hunt"), advice.scenario.advice.objective
    if plan:
        rule = quotas.rule_names()[settings[f"rule_{plan}"]]
        title = _("Plan {plan}: {rule}", plan=plan, rule=rule)
    if plan and settings[f"rule_{plan}"] == "constant":
        title = _("Plan {plan}: {quota} a year", plan=plan, quota=number(settings[f"quota_{plan}"]))
    return quotas.chance_card(
        f"plan-{plan}" if plan else "no-hunt",
        title,
        row["least_p_above_n70"],
        row["verdict"],
        objective.chance,
        year=advice.horizon_year,
        every_year=objective.judged == "every_year",
        landed=row["landed"],
        colour=_PLANS.get(plan, quotas.NO_HUNT),
    )


def _against_no_hunt(advice: "Advice", settings: Settings) -> Iterator[str]:
    no_hunt, a, b = advice.against_no_hunt.to_dict("records")
    yield _(
        "With no managed hunt there are {seals} seals in {year}. Plan A changes that by {a}, and "
        "plan B by {b}.",
        seals=seals(no_hunt["median"]),
        year=advice.horizon_year,
        a=percentage(a["change"], signed=True),
        b=percentage(b["change"], signed=True),
    )
    if no_hunt["verdict"] == "misses":
        yield _("The objective is missed even with no managed hunt, so no quota could meet it.")
    if settings["rule_A"] != settings["rule_B"]:
        yield from (quotas.how_it_works(settings[f"rule_{plan}"]) for plan in _PLANS)
    if settings["pups_A"] != settings["pups_B"]:
        yield _("An older seal counts for more than a pup, as many pups never breed.")
    for row in advice.decisions.to_dict("records"):
        if row["verdict"] != "misses" and row["verdict_beyond"] == "misses":
            year = row["first_year_missed"]
            yield _("Plan {plan} misses the objective in {year}.", plan=row["plan"], year=year)


def _today(advice: "Advice") -> Iterator[str]:
    """Where the stock starts from, beside the verdict of any other assessment."""
    ours = chance(advice.zones["chance"][0])
    yield _("In {year} the chance is {chance}.", year=advice.present_year, chance=ours)
    if (theirs := advice.published) and theirs.p_above_n70 is not None and theirs.n70:
        yield _(
            "According to {source} it is {chance} in {year}, with N70 at {n70}.",
            source=named(theirs.source),
            chance=chance(theirs.p_above_n70),
            year=theirs.year or advice.present_year,
            n70=seals(theirs.n70),
        )


def _fan(advice: "Advice", plan: str) -> ui.HTML:
    """Past the horizon it stops before any band grows too tall, so that none is cut off."""
    highest = advice.projections.groupby("year")["q975"].max().cummax()
    shown = highest[
        (highest <= _MOST_SHOWN * advice["n70"]) | (highest.index <= advice.horizon_year)
    ]
    top, last = max(shown.max(), advice.result.trajectory["median"].max()), shown.index[-1]
    course, colour = _course(advice, plan).loc[:last], _PLANS[plan]
    past = advice.result.replicates("total").tail(_YEARS_BEFORE + 1).median(axis=1)
    no_hunt = advice.projection_with_no_hunt.set_index("year")["median"].loc[:last]
    return charts.by_year(
        _("All seals under plan {plan}", plan=plan),
        [
            charts.line(_("Past"), past),
            charts.line(_("No managed hunt"), no_hunt[no_hunt <= top], quotas.NO_HUNT, dashed=True),
            charts.line(_("Middle future"), course["median"], colour),
            charts.band(_("95% of futures"), course, colour),
        ],
        levels={name.upper(): advice[name] for name in quotas.LEVELS},
        moments={_("Horizon"): advice.horizon_year},
        top=top,
    )


def _terms(advice: "Advice") -> dict[str, str]:
    return {
        _("Managed hunt"): _("The one that has a quota. The other hunts go on without it."),
        _("Lost"): _("Killed but not recovered, at an assumed rate."),
        **quotas.levels_explained(advice.levels_from, advice[advice.levels_from]),
    }
