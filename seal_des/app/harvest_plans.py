"""Harvest plans: two quotas side by side, in the same futures."""

from collections.abc import Callable
from functools import partial
from statistics import fmean
from typing import Any

from shiny import Inputs, Outputs, Session, module, render, ui

import seal_des
from seal_des import Scenario
from seal_des.app import figures, parts
from seal_des.app.answering import answered, offer_downloads
from seal_des.app.baseline import Baseline
from seal_des.blocks import Progress, in_parts
from seal_des.management.advice.tables import Advice
from seal_des.report import describe
from seal_des.report.words import chance, plain, seals
from seal_des.scenario.convert import unstructure
from seal_des.scenario.future import FutureSettings

TITLE = "Harvest plans"

QUOTAS = range(0, 600_001, 10_000)
_PLANS = {"A": 250_000, "B": 350_000}
_PERCENTS = [percent / 100 for percent in range(101)]
_USUAL_LOSS = 0.2  # For a scenario that has no bad ice years of its own.
_ENGINES = {"matrix": "Annual matrix (quick)", "events": "Seasonal events (slow)"}


@module.ui
def layout(baseline: Baseline) -> ui.Tag:
    future, advice = baseline.scenario.future, baseline.scenario.advice
    bad_years, loss = _bad_ice(future)
    plans = [
        parts.group(
            f"Plan {plan}",
            parts.slider(f"quota_{plan}", "Quota each year", QUOTAS, quota, parts.whole),
            parts.slider(
                f"pups_{plan}", "Share that is pups", _PERCENTS, future.pup_share, parts.share
            ),
        )
        for plan, quota in _PLANS.items()
    ]
    others = [
        parts.slider(
            f"other_{rank}",
            "Bycatch in nets" if name == "bycatch" else f"{plain(name).capitalize()} catch",
            range(0, 200_001, 5_000) if rank == 0 else range(0, 50_001, 1_000),
            usual,
            parts.whole,
        )
        for rank, (name, usual) in enumerate(_other_catches(future).items())
    ]
    return parts.view(
        "What does each plan risk?",
        [
            *plans,
            parts.group(
                "Under both plans",
                *others[:1],
                parts.slider(
                    "bad_years", "Bad ice years", range(11), bad_years, "{:.2g} in 10".format
                ),
            ),
        ],
        [
            parts.slider("loss", "Pups lost in a bad year", _PERCENTS, loss, parts.share),
            *others[1:],
            parts.slider(
                "births",
                "Pregnancy rates",
                [n / 20 for n in range(12, 25)],
                future.pregnancy_factor,
                parts.departure,
            ),
            parts.slider(
                "horizon",
                "Years to look ahead",
                range(1, advice.years + 1),
                advice.objective.horizon,
                str,
            ),
            ui.input_radio_buttons("engine", "Model", _ENGINES),
        ],
        parts.results(),
    )


@module.server
def server(
    input: Inputs,
    output: Outputs,
    session: Session,
    baseline: Baseline,
    in_view: Callable[[], bool],
) -> None:
    future = baseline.scenario.future

    def scenario() -> Scenario:
        changes: dict[str, Any] = {
            "advice.objective.horizon": input.horizon(),
            "advice.solvers": [],
            "future.pregnancy_factor": input.births(),
        }
        for plan in _PLANS:
            quota, pups = input[f"quota_{plan}"](), input[f"pups_{plan}"]()
            changes[f"advice.plans.{plan}"] = {"catches": [quota], "pup_share": pups}
        for rank, (name, usual) in enumerate(_other_catches(future).items()):
            catch, ends = input[f"other_{rank}"](), future.others[name].landings
            scaled = [catch * end / usual if usual else catch for end in ends]
            changes[f"future.others.{name}.landings"] = scaled
        if (input.bad_years(), input.loss()) != _bad_ice(future):
            bad = round(input.bad_years())
            changes["future.ice_losses"] = [0] * (10 - bad) + [input.loss()] * bad
        return baseline.uncertain(input.engine()).set({"advice.plans": None}).set(changes)

    answer = answered(scenario, partial(_project, baseline), in_view)
    offer_downloads("plans", scenario, seal_des.advise)

    @render.ui
    def results() -> ui.TagList:
        return answer()


def _other_catches(future: FutureSettings) -> dict[str, float]:
    """The mean catch of each fleet outside the plans, largest first."""
    means = {name: fmean(other.landings) for name, other in future.others.items()}
    return dict(sorted(means.items(), key=lambda item: -item[1]))


def _bad_ice(future: FutureSettings) -> tuple[float, float]:
    """The years in ten with a loss of pups, and the mean loss in them."""
    losses = [loss for loss in future.ice_losses if loss]
    return 10 * len(losses) / len(future.ice_losses), round(fmean(losses or [_USUAL_LOSS]), 2)


def _project(baseline: Baseline, scenario: Scenario, progress: Progress) -> ui.TagList:
    settings, (fitting, projecting) = unstructure(scenario), in_parts(progress, 2)
    advice = seal_des.advise(
        baseline.fitted(scenario, fitting),
        {"future": settings["future"], "advice": settings["advice"]},
        plans=settings["advice"]["plans"],
        workers=1,
        progress=projecting,
    )
    levels = advice.levels
    return ui.TagList(
        parts.cards(*map(partial(_risk, advice), ("first", "second"), _PLANS)),
        parts.cautions(describe(advice).warnings),
        parts.picture(
            figures.fans(advice), "A fan of futures for each plan, over N70, N50 and N30."
        ),
        parts.terms(
            {
                "Quota": "seals that the managed hunt may land.",
                "N70, N50, N30": f"70%, 50% and 30% of the largest population, "
                f"{seals(float(levels.nmax))}. Under N70 the aim is to rebuild, and under N30 "
                "the hunt closes.",
                "Future": f"one of {scenario.replicates:,} possible outcomes.",
            }
        ),
    )


def _risk(advice: Advice, place: str, plan: str) -> ui.Tag:
    row = advice.decisions.set_index("plan").loc[plan].to_dict()
    quota, risk = (
        advice.scenario.advice.plans[plan].catches[0],
        chance(1 - row["p_above_n70"]),
    )
    allowed = parts.share(1 - advice.scenario.advice.objective.chance)
    return parts.card(
        place,
        f"Plan {plan}: {parts.whole(quota)} a year",
        f"{risk.capitalize()} risk",
        f"The chance of fewer than {seals(float(advice.levels.n70))} seals (N70) in "
        f"{row['end_year']} is {risk}. ",
        ui.strong("Meets" if row["meets_objective"] else "Does not meet"),
        f" the objective of at most {allowed}. Middle estimate: {seals(row['median'])}.",
    )
