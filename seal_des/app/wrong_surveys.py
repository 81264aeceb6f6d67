"""What if we are wrong? The true population against its estimate, when surveys are biased."""

from collections.abc import Callable

from shiny import Inputs, Outputs, Session, module, render, ui

import seal_des
from seal_des import InputError, Scenario
from seal_des.app import figures, parts
from seal_des.app.answering import answered, offer_downloads
from seal_des.app.baseline import Baseline
from seal_des.app.harvest_plans import QUOTAS
from seal_des.blocks import Progress
from seal_des.report import describe
from seal_des.report.words import chance, seals

TITLE = "What if we are wrong?"

_CASE = "custom"
_QUICK = 200  # Replicates that are answered in about a second.
_RULES = {
    "tiers": ("Precautionary tiers", "The most that seems to keep the seals above N70."),
    "replacement": ("Replacement yield", "What seems to keep them level."),
    "pbr": ("Potential Biological Removal", "A small share of a low estimate."),
    "constant": ("Fixed quota", "The same in every year."),
}
_TERMS = {
    "True": "the simulated seals, unseen by the manager.",
    "Estimated": "worked out from pup surveys and catches. Both are means over many futures.",
    "N70, N50, N30": "70%, 50% and 30% of the true past peak.",
}


@module.ui
def layout(baseline: Baseline) -> ui.Tag:
    scenario, factors = baseline.scenario, [n / 20 for n in range(14, 31)]
    rules = {kind: ui.span(name, ui.tags.small(text)) for kind, (name, text) in _RULES.items()}
    futures = (_QUICK, 500, 1000, 2000, 5000), min(scenario.replicates, _QUICK)
    return parts.view(
        "What if the surveys miscount the pups?",
        [
            parts.group("The surveys", parts.slider("bias", "They count", factors, 1.2, _miscount)),
            ui.input_radio_buttons("rule", "How the quota is set", rules),
            ui.panel_conditional(
                "input.rule === 'constant'",
                parts.slider("quota", "Quota each year", QUOTAS, 250_000, parts.whole),
            ),
        ],
        [
            parts.group(
                "Unknown to the manager",
                parts.slider("mortality", "Natural deaths", factors, 1, parts.departure),
                parts.slider(
                    "pup_mortality",
                    "Further pup deaths",
                    [n / 10 for n in range(5, 31)],
                    1,
                    parts.departure,
                ),
            ),
            parts.slider(
                "interval", "Years between surveys", range(1, 11), scenario.mse.survey_interval, str
            ),
            parts.slider(
                "futures", "Futures", *futures, parts.whole, "More are steadier, and slower."
            ),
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
    def scenario() -> Scenario:
        if None not in baseline.scenario.held:
            raise InputError(
                "This scenario is fitted to no surveys, so none can mislead it. Start the app with "
                "one that is, such as nwa-2005."
            )
        case = {
            "survey_bias": input.bias(),
            "mortality_factor": input.mortality(),
            "pup_mortality_factor": input.pup_mortality(),
            "landings": input.quota(),
        }
        trial = {
            f"mse.cases.{_CASE}": case,
            "mse.use_cases": [_CASE],
            "mse.use_rules": [input.rule()],
            "mse.survey_interval": input.interval(),
            "mse.block_size": _QUICK,
        }
        plain = baseline.uncertain("matrix").set({"mse.cases": None, "mse.rules": None})
        return plain.set(trial, replicates=input.futures())

    answer = answered(scenario, _try, in_view)
    offer_downloads("wrong", scenario, seal_des.mse)

    @render.ui
    def results() -> ui.TagList:
        return answer()


def _miscount(bias: float) -> str:
    if bias == 1:
        return "the right number"
    return f"{abs(bias - 1):.0%} too {'many' if bias > 1 else 'few'}"


def _try(scenario: Scenario, progress: Progress) -> ui.TagList:
    trial = seal_des.mse(scenario, workers=1, progress=progress)
    last = trial.trajectory.groupby("view").last()
    year, (true, estimated) = last["year"].max(), last.loc[["true", "estimated"], "mean"]
    measures = trial.performance.set_index("metric")["value"]
    gap = f"{seals(abs(estimated - true))} {'more' if estimated > true else 'fewer'}"
    return ui.TagList(
        parts.cards(
            parts.card(
                "first",
                f"True, in {year}",
                seals(true),
                f"After landings of {seals(measures['mean_catch'])} a year, on average.",
            ),
            parts.card(
                "second",
                f"Estimated, in {year}",
                seals(estimated),
                f"The manager sees {gap} than there are.",
            ),
            parts.card(
                "risk",
                "True risk",
                chance(measures["p_below_n70"]).capitalize(),
                f"The chance of falling under N70 in some year up to {year}.",
            ),
        ),
        parts.cautions(describe(trial).warnings),
        parts.picture(
            figures.truth(trial), "True and estimated numbers by year, and the landings."
        ),
        parts.terms(_TERMS),
    )
