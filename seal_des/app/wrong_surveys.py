"""What if we are wrong? The true population against its estimate, when surveys are biased."""

from typing import TYPE_CHECKING, Any

import pandas as pd
from shiny import ui

import seal_des
from seal_des import Scenario
from seal_des.app import charts, parts, quotas
from seal_des.app.baseline import Baseline
from seal_des.app.question import Answer, Progress, Settings
from seal_des.app.words import _, departure
from seal_des.colours import COLOURS
from seal_des.language import N_, chance, number, percentage, seals

if TYPE_CHECKING:
    from seal_des.management.trials.evaluation import Evaluation

TITLE = N_("What if we are wrong?")

_CASE = "custom"
_QUICK = 100  # Replicates that are answered in about a second.
_YEARS_BEFORE = 15
_TRUE, _ESTIMATED = COLOURS[2], COLOURS[3]


def layout(scenario: Scenario) -> ui.TagList:
    factors, quota = [n / 20 for n in range(14, 31)], quotas.usual_quotas(scenario)[0]
    futures = [n for n in (_QUICK, 200, 500, 1000) if n <= scenario.replicates]
    rules = quotas.rule_names()
    return parts.view(
        _("What if the surveys miscount the pups?"),
        [
            parts.slider("bias", _("Surveys count"), factors, 1.2, _miscount),
            parts.group(
                _("The manager"),
                parts.menu("rule", _("How the quota is set"), rules, "tiers"),
                *(
                    parts.when("rule", kind, ui.tags.small(quotas.how_it_works(kind)))
                    for kind in rules
                ),
                parts.when(
                    "rule",
                    "constant",
                    parts.slider("quota", _("Quota"), quotas.quotas(scenario), quota, number),
                ),
            ),
        ],
        [
            parts.group(
                _("Unknown to the manager"),
                parts.slider("mortality", _("Natural deaths"), factors, 1, departure),
                parts.slider(
                    "pup_mortality",
                    _("Further pup deaths"),
                    [n / 10 for n in range(5, 31)],
                    1,
                    departure,
                ),
            ),
            parts.slider(
                "interval",
                _("Years between surveys"),
                range(1, 11),
                scenario.mse.survey_interval,
                number,
            ),
            parts.slider(
                "futures", _("Futures"), futures, min(scenario.replicates, _QUICK), number
            ),
        ],
    )


def answer(baseline: Baseline, settings: Settings, progress: Progress) -> Answer:
    if not baseline.scenario.surveys:
        return Answer(parts.refusal(_("This scenario has no surveys, so none can mislead it.")))
    trial = _try(baseline, settings, progress)
    unbiased = {**settings, "bias": 1}
    otherwise = baseline.kept(
        tuple(unbiased.items()),
        lambda: _with_right_counts(_try(baseline, unbiased, progress)),
    )
    true, estimated, levels = _true(trial), _estimated(trial), _judged_by(trial, trial.levels)
    totals = [
        charts.line(_("True"), true["mean"], _TRUE),
        charts.band(_("95% of futures"), true, _TRUE),
        charts.line("", estimated, _ESTIMATED, dashed=True),
        charts.dots(_("Estimated"), estimated, 0, _ESTIMATED),
    ]
    landed = charts.line(_("Mean of the futures"), trial.catch.set_index("year")["landed"])
    shown = ui.TagList(
        _findings(trial, true, estimated),
        ui.p(_compared(*otherwise), class_="verdict"),
        parts.notices(trial),
        charts.side_by_side(
            charts.by_year(
                _("All seals"), totals, levels={n.upper(): levels[n].iloc[0] for n in quotas.LEVELS}
            ),
            charts.by_year(_("Seals landed"), [landed]),
        ),
        parts.terms(
            {
                _("True"): _("The simulated seals, unseen by the manager."),
                _("Estimated"): _(
                    "Worked out after each survey with a simple model, which can itself be wrong."
                ),
                **quotas.levels_explained(*levels[["reference", "size"]].iloc[0]),
            }
        ),
    )
    return Answer(shown, lambda: _try(baseline, settings, None))


def _try(baseline: Baseline, settings: Settings, progress: Progress | None) -> "Evaluation":
    case = {
        "survey_bias": settings["bias"],
        "mortality_factor": settings["mortality"],
        "pup_mortality_factor": settings["pup_mortality"],
        "landings": settings["quota"],
    }
    changes = {
        f"mse.cases.{_CASE}": case,
        "mse.use_cases": [_CASE],
        "mse.use_rules": [settings["rule"]],
        "mse.survey_interval": settings["interval"],
        "mse.block_size": _QUICK,
    }
    plain = baseline.uncertain().scenario.set({"mse.cases": None, "mse.rules": None})
    scenario = plain.set(changes, replicates=settings["futures"])
    return seal_des.mse(scenario, workers=1, progress=progress)


def _with_right_counts(trial: "Evaluation") -> tuple[float, float, float]:
    """The first estimate, the true total then, and the risk at the end."""
    estimated = _estimated(trial)
    return estimated.iloc[0], _true(trial)["mean"].loc[estimated.index[0]], _risk(trial)["at_end"]


def _compared(seen: float, there: float, risk: float) -> str:
    """The outcome with right counts, so that the model's faults are not blamed on the surveys."""
    return _(
        "With the right counts, the manager would start by seeing {seen} where there are {there}, "
        "and the risk would be {risk}.",
        seen=seals(seen),
        there=seals(there),
        risk=chance(risk),
    )


def _miscount(bias: float) -> str:
    if bias == 1:
        return _("the right number")
    share = percentage(abs(bias - 1))
    return _("{share} too many", share=share) if bias > 1 else _("{share} too few", share=share)


def _judged_by(trial: "Evaluation", table: pd.DataFrame) -> pd.DataFrame:
    """The rows for K if the fit estimates it, as in the harvest plans, and else for Nmax."""
    has_k = trial.scenario.integrated and (trial.levels["reference"] == "k").any()
    return table[table["reference"] == ("k" if has_k else "nmax")]


def _risk(trial: "Evaluation") -> dict[Any, float]:
    return _judged_by(trial, trial.risk).set_index("level").loc["n70"].to_dict()


def _true(trial: "Evaluation") -> pd.DataFrame:
    true = trial.trajectory[trial.trajectory["view"] == "true"].set_index("year")
    return true.loc[trial.catch["year"].min() - _YEARS_BEFORE :]


def _estimated(trial: "Evaluation") -> "pd.Series[float]":
    """The total of each year of assessment, as it was seen then."""
    seen = trial.trajectory[trial.trajectory["view"] == "estimated"]
    return seen[seen["year"] == seen["assessed"]].set_index("year")["mean"]


def _findings(trial: "Evaluation", true: pd.DataFrame, estimated: "pd.Series[float]") -> ui.Tag:
    year, seen = estimated.index[-1], estimated.iloc[-1]
    there, risk = true["mean"].loc[year], _risk(trial)
    gap = seals(abs(seen - there))
    catch = trial.performance.set_index("metric")["value"]["mean_catch"]
    return parts.cards(
        parts.card(
            "true",
            _("True, in {year}", year=year),
            seals(there),
            _("The hunt lands {catch} a year, on average.", catch=seals(catch)),
            colour=_TRUE,
        ),
        parts.card(
            "estimated",
            _("Estimated, in {year}", year=year),
            seals(seen),
            _("The manager sees {count} more than there are.", count=gap)
            if seen > there
            else _("The manager sees {count} fewer than there are.", count=gap),
            colour=_ESTIMATED,
        ),
        parts.card(
            "risk",
            _("True risk"),
            chance(risk["at_end"]),
            _("That is the chance of being under N70 in {year}.", year=true.index[-1]),
            _("At the start it was {risk}.", risk=chance(risk["at_start"])),
        ),
    )
