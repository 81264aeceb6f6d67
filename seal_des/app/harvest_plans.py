"""Harvest plans: two quotas or rules side by side, in the same futures."""

from functools import partial
from statistics import fmean
from typing import TYPE_CHECKING, Any

import pandas as pd
from shiny import ui

import seal_des
from seal_des import Result, Scenario
from seal_des.app import charts, parts, quotas
from seal_des.app.baseline import Baseline
from seal_des.app.question import Answer, Progress, Settings
from seal_des.app.words import _, departure, named
from seal_des.colours import COLOURS
from seal_des.language import N_, chance, number, percentage, seals

if TYPE_CHECKING:
    from seal_des.management.advice.tables import Advice

TITLE = N_("Harvest plans")

_PLANS = {"A": COLOURS[2], "B": COLOURS[3]}
_PERCENTS = [percent / 100 for percent in range(101)]
_USUAL_LOSS = 0.2  # For a scenario that has no bad ice years of its own.
_YEARS_BEFORE = 15
_MOST_SHOWN = 3  # Times N70, so that the levels can still be told apart.
_YEARS_BEYOND = 5  # The least that is shown past the horizon.
_JUDGED = {
    "last_year": N_("That is the chance of being under N70 in {year}."),
    "every_year": N_("That is the chance of being under N70 in the worst year to {year}."),
}
_VERDICTS = {
    "meets": N_("It meets the objective of at most {risk}."),
    "misses": N_("It does not meet the objective of at most {risk}."),
    "too_close": N_("It is too close to the objective of {risk} to tell."),
}


def layout(scenario: Scenario) -> ui.TagList:
    future, (bad_years, loss) = scenario.future, _bad_ice(scenario)
    plans = [
        parts.group(
            _("Plan {plan}", plan=plan),
            parts.menu(f"rule_{plan}", _("How the quota is set"), quotas.rule_names()),
            parts.when(
                f"rule_{plan}",
                "constant",
                parts.slider(f"quota_{plan}", _("Quota"), quotas.quotas(scenario), quota, number),
            ),
            parts.slider(
                f"pups_{plan}", _("Share that is pups"), _PERCENTS, future.pup_share, percentage
            ),
        )
        for plan, quota in zip(_PLANS, quotas.usual_quotas(scenario), strict=True)
    ]
    others = [
        parts.slider(
            f"other_{rank}", named(name), quotas.catches_to(3 * max(usual, 1000)), usual, number
        )
        for rank, (name, usual) in enumerate(quotas.other_catches(scenario).items())
    ]
    horizon, factors = scenario.advice.objective.horizon, [n / 20 for n in range(12, 25)]
    return parts.view(
        _("What does each plan risk?"),
        [parts.slider("horizon", _("Years to look ahead"), range(1, 31), horizon, number), *plans],
        [
            *others,
            parts.slider(
                "bad_years",
                _("Bad ice years in ten"),
                range(11),
                bad_years,
                lambda n: number(round(n, 1), None),
            ),
            parts.slider("loss", _("Pups lost in a bad year"), _PERCENTS, loss, percentage),
            parts.slider(
                "births", _("Pregnancy rates"), factors, future.pregnancy_factor, departure
            ),
            parts.engine_menu(),
        ],
    )


def answer(baseline: Baseline, settings: Settings, progress: Progress) -> Answer:
    advice = _advise(baseline, settings, progress)
    top = max(advice.projections["q80"].max(), advice.result.trajectory["median"].max())
    top = min(1.1 * top, _MOST_SHOWN * advice["n70"])
    by_rule = any(plan.rule for plan in advice.scenario.advice.plans.values())
    shown = ui.TagList(
        parts.cards(*(_risk(advice, settings, plan) for plan in _PLANS)),
        ui.p(" ".join(_why_they_differ(advice, settings)), class_="verdict"),
        parts.notices(advice),
        charts.side_by_side(*(_fan(advice, plan, top) for plan in _PLANS)),
        parts.terms(_terms(advice), _("Here a rule knows the true numbers.") if by_rule else ""),
    )
    return Answer(shown, partial(_advise, baseline, settings, None))


def _advise(baseline: Baseline, settings: Settings, progress: Progress | None) -> "Advice":
    history = baseline.uncertain(settings["engine"])
    levels = baseline.kept(("levels", settings["engine"]), partial(_levels, history))
    return seal_des.advise(
        history,
        _changes(baseline.scenario, settings) | levels,
        plans={plan: _plan(settings, plan) for plan in _PLANS},
        solvers=[],
        workers=1,
        progress=progress,
    )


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


def _bad_ice(scenario: Scenario) -> tuple[float, float]:
    """The years in ten with a loss of pups, and the mean loss in them."""
    drawn = scenario.future.ice_losses
    losses = [loss for loss in drawn if loss]
    return 10 * len(losses) / len(drawn), round(fmean(losses or [_USUAL_LOSS]), 2)


def _course(advice: "Advice", plan: str) -> pd.DataFrame:
    return advice.projections[advice.projections["plan"] == plan].set_index("year")


def _risk(advice: "Advice", settings: Settings, plan: str) -> ui.Tag:
    """The risk by which the plan is judged, and the risk beyond the horizon."""
    decision = advice.decisions.set_index("plan").loc[plan].to_dict()
    course = _course(advice, plan)
    objective, kind = advice.scenario.advice.objective, settings[f"rule_{plan}"]
    title = _("Plan {plan}: {rule}", plan=plan, rule=quotas.rule_names()[kind])
    if kind == "constant":
        title = _("Plan {plan}: {quota} a year", plan=plan, quota=number(settings[f"quota_{plan}"]))
    judged = _JUDGED[objective.judged]
    verdict = _(_VERDICTS[decision["verdict"]], risk=percentage(1 - objective.chance))
    later = chance(1 - course["p_above_n70"].iloc[-1])
    return parts.card(
        f"plan-{plan}",
        title,
        _("Risk: {risk}", risk=chance(1 - decision["least_p_above_n70"])),
        _(judged, year=advice.horizon_year),
        ui.strong(verdict),
        _("Beyond the horizon, in {year}, the risk is {risk}.", year=course.index[-1], risk=later),
        colour=_PLANS[plan],
    )


def _why_they_differ(advice: "Advice", settings: Settings) -> list[str]:
    if _plan(settings, "A") == _plan(settings, "B"):
        return [_("The two plans are the same.")]
    a, b = (_course(advice, plan).loc[advice.first_year : advice.horizon_year] for plan in _PLANS)
    sentences = [
        _(
            "To {year}, plan A lands {catch_a} a year and leaves {left_a}; plan B lands {catch_b} "
            "and leaves {left_b}.",
            year=advice.horizon_year,
            catch_a=seals(a["landed"].iloc[:-1].mean()),
            catch_b=seals(b["landed"].iloc[:-1].mean()),
            left_a=seals(a["median"].iloc[-1]),
            left_b=seals(b["median"].iloc[-1]),
        )
    ]
    if settings["rule_A"] != settings["rule_B"]:
        sentences += [quotas.how_it_works(settings[f"rule_{plan}"]) for plan in _PLANS]
    if settings["pups_A"] != settings["pups_B"]:
        sentences.append(_("An older seal counts for more than a pup, as many pups never breed."))
    now = _course(advice, "A")["p_above_n70"].loc[advice.present_year]
    if now < advice.scenario.advice.objective.chance:
        sentences.append(
            _("Before either plan begins, the risk is already {risk}.", risk=chance(1 - now))
        )
    return sentences


def _fan(advice: "Advice", plan: str, top: float) -> ui.HTML:
    course, colour = _course(advice, plan), _PLANS[plan]
    past = advice.result.replicates("total").tail(_YEARS_BEFORE + 1).median(axis=1)
    return charts.by_year(
        _("All seals under plan {plan}", plan=plan),
        [
            charts.line(_("Past"), past),
            charts.line(_("Middle future"), course["median"], colour),
            charts.band(_("95% of futures"), course, colour),
        ],
        levels={name.upper(): advice[name] for name in quotas.LEVELS},
        moments={_("Horizon"): advice.horizon_year},
        top=top,
    )


def _terms(advice: "Advice") -> dict[str, str]:
    count = number(advice.scenario.replicate_count)
    return {
        _("Quota"): _("The seals that the managed hunt may land in a year."),
        **quotas.levels_explained(advice.levels_from, advice[advice.levels_from]),
        _("Future"): _("One of {count} possible outcomes.", count=count),
    }
