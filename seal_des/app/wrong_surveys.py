"""What if we are wrong? One manager with right counts of the pups, and with wrong ones."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, Self

import attrs
import pandas as pd
from shiny import ui

import seal_des
from seal_des import Scenario
from seal_des.app import charts, parts, quotas
from seal_des.app.baseline import Baseline
from seal_des.app.downloads import TakeHome
from seal_des.app.question import Answer, Progress, Settings
from seal_des.app.words import _, departure
from seal_des.colours import COLOURS
from seal_des.language import N_, number, percentage, seals

if TYPE_CHECKING:
    from seal_des.management.trials.evaluation import Evaluation

TITLE = N_("What if we are wrong?")

_QUICK = 100  # Replicates that are answered in about a second.
_YEARS_BEFORE = 15
_RIGHT, _WRONG = COLOURS[2], COLOURS[3]
_MISLED = 1.1  # An estimate of more than this times the truth is pointed out.
_SLIGHT = 0.97  # An error that leaves more than this share of the seals costs little.
_TAKE, _PUPS_FOR_AN_OLDER_SEAL = 0.1, 5
"""The share of the pups with which the view opens, less for each older seal in the catch."""
_VERDICTS = {"holds": "meets", "fails": "misses", "too close to tell": "too_close"}


def layout(scenario: Scenario) -> ui.TagList:
    factors, quota = [n / 20 for n in range(14, 31)], quotas.usual_quotas(scenario)[0]
    futures = [n for n in (_QUICK, 200, 500, 1000) if n <= scenario.replicates]
    rules, older = quotas.rule_names(), 1 - scenario.future.pup_share
    take = round(_TAKE / (1 + (_PUPS_FOR_AN_OLDER_SEAL - 1) * older), 2)
    return parts.view(
        _("What if the surveys miscount the pups?"),
        [
            parts.slider("bias", _("Surveys count"), factors, 1.2, _miscount),
            parts.group(
                _("The manager"),
                parts.menu("rule", _("How the quota is set"), rules, _first_rule(scenario)),
                *(
                    parts.when("rule", kind, ui.tags.small(quotas.how_it_works(kind)))
                    for kind in rules
                ),
                parts.when(
                    "rule",
                    "constant",
                    parts.slider("quota", _("Quota"), quotas.quotas(scenario), quota, number),
                ),
                parts.when(
                    "rule",
                    "trend",
                    parts.slider(
                        "take", _("Share"), [n / 100 for n in range(41)], take, percentage
                    ),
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


def _first_rule(scenario: Scenario) -> str:
    """A manager whom right counts do not mislead.

    The tiers rest on a fit to the surveys alone, which is the wrong model of an integrated truth.
    """
    return "trend" if scenario.integrated else "tiers"


@attrs.frozen(eq=False)
class Outcome:
    """What came of one rule in a trial of one case."""

    chance: float
    """Of being above N70 in the last year."""
    verdict: str
    mean_landed: float
    landed: "pd.Series[float]"
    true: pd.DataFrame
    estimated: "pd.Series[float]"
    """The total of each year of assessment, as it was seen then. A rule with no model has none."""

    @classmethod
    def of(cls, trial: "Evaluation", rule: str) -> Self:
        verdict, catch, totals, measures = (
            table[table["rule"] == rule]
            for table in (trial.verdicts, trial.catch, trial.trajectory, trial.performance)
        )
        true, seen = totals[totals["view"] == "true"], totals[totals["view"] == "estimated"]
        return cls(
            verdict["chance"].item(),
            _VERDICTS[verdict["verdict"].item()],
            measures.set_index("metric")["value"]["mean_catch"],
            catch.set_index("year")["landed"],
            true.set_index("year").loc[catch["year"].min() - _YEARS_BEFORE :],
            seen[seen["year"] == seen["assessed"]].set_index("year")["mean"],
        )

    @property
    def left(self) -> float:
        """The mean true total in the last year."""
        return float(self.true["mean"].iloc[-1])


def answer(baseline: Baseline, settings: Settings, progress: Progress) -> Answer:
    if not baseline.scenario.surveys:
        return Answer(parts.refusal(_("This scenario has no surveys, so none can mislead it.")))
    cases, rules = _cases(settings), _rules(settings)
    run, as_set = partial(_try, baseline, settings), list(cases)[-1]
    trial = run({as_set: cases[as_set]}, {"chosen": rules["chosen"]}, progress)

    def with_right_counts() -> list[Outcome]:
        both = run({"right": cases["right"]}, rules, progress)
        return [Outcome.of(both, rule) for rule in ("chosen", "no_hunt")]

    right, no_hunt = baseline.kept(tuple({**settings, "bias": 1}.items()), with_right_counts)
    wrong, objective = Outcome.of(trial, "chosen"), trial.scenario.advice.objective.chance
    titles = {"right": _("Right counts"), "wrong": _surveys(settings["bias"])}
    levels = trial.levels.set_index("reference").loc[trial.verdicts["reference"].item()].to_dict()
    shown = ui.TagList(
        parts.cards(
            _card("no-hunt", _("No managed hunt"), no_hunt, objective, quotas.NO_HUNT),
            _card("right", titles["right"], right, objective, _RIGHT),
            _card("wrong", titles["wrong"], wrong, objective, _WRONG),
        ),
        ui.p(
            " ".join(
                [*_with_right_counts(right, no_hunt, settings["rule"]), *_effect(wrong, right)]
            ),
            class_="verdict",
        ),
        parts.notices(trial),
        _charts(right, wrong, titles, {name.upper(): levels[name] for name in quotas.LEVELS}),
        parts.terms(
            quotas.levels_explained(trial.verdicts["reference"].item(), levels["size"]),
            _(
                "Each of these {count} futures has its own N70, so the chances differ from those "
                "of the harvest plans.",
                count=number(settings["futures"]),
            ),
        ),
    )
    return Answer(shown, lambda: TakeHome(run(cases, rules, None)))


def _cases(settings: Settings) -> dict[str, dict[str, Any]]:
    """Right counts, and then any wrong ones. Each is named by all that its manager is not told."""
    unknown = [
        _(text, change=departure(settings[name]))
        for name, text in (
            ("mortality", N_("natural deaths {change}")),
            ("pup_mortality", N_("pup deaths a further {change}")),
        )
        if settings[name] != 1
    ]
    biases = {"right": 1} | ({} if settings["bias"] == 1 else {"wrong": settings["bias"]})
    return {
        name: {
            "description": ", ".join([_surveys(bias), *unknown]),
            "survey_bias": bias,
            "mortality_factor": settings["mortality"],
            "pup_mortality_factor": settings["pup_mortality"],
        }
        for name, bias in biases.items()
    }


def _rules(settings: Settings) -> dict[str, dict[str, Any]]:
    """No hunt is a share of nothing, since that needs no assessment and so is quick."""
    kind, title = settings["rule"], quotas.rule_names()[settings["rule"]]
    own = {"constant": {"landings": settings["quota"]}, "trend": {"take": settings["take"]}}
    return {
        "chosen": {"kind": kind, "description": title, **own.get(kind, {})},
        "no_hunt": {"kind": "trend", "description": _("No managed hunt"), "take": 0},
    }


def _try(
    baseline: Baseline,
    settings: Settings,
    cases: Mapping[str, Any],
    rules: Mapping[str, Any],
    progress: Progress | None,
) -> "Evaluation":
    changes = {
        "mse.cases": cases,
        "mse.rules": rules,
        "mse.use_cases": list(cases),
        "mse.use_rules": list(rules),
        "mse.survey_interval": settings["interval"],
        "mse.block_size": _QUICK,
        "advice.objective.judged": "last_year",
    }
    plain = baseline.uncertain().scenario.set({"mse.cases": None, "mse.rules": None})
    scenario = plain.set(changes, replicates=settings["futures"])
    return seal_des.mse(scenario, workers=1, progress=progress)


def _miscount(bias: float) -> str:
    if bias == 1:
        return _("the right number")
    share = percentage(abs(bias - 1))
    return _("{share} too many", share=share) if bias > 1 else _("{share} too few", share=share)


def _surveys(bias: float) -> str:
    return _("Surveys count {miscount}", miscount=_miscount(bias))


def _card(name: str, title: str, outcome: Outcome, objective: float, colour: str) -> ui.Tag:
    return quotas.chance_card(
        name,
        title,
        outcome.chance,
        outcome.verdict,
        objective,
        year=outcome.true.index[-1],
        landed=outcome.mean_landed,
        colour=colour,
    )


def _with_right_counts(right: Outcome, no_hunt: Outcome, rule: str) -> Iterator[str]:
    """Any other cause of failure, so that it is not blamed on the surveys or on the rule."""
    if right.verdict == "meets":
        yield _("With right counts, this manager does well.")
        return
    over = right.estimated / right.true["mean"].reindex(right.estimated.index)
    if no_hunt.verdict == "misses":
        yield _("The objective is missed even with no managed hunt, so no rule could meet it.")
    if rule != "constant" and (over > _MISLED).any():  # A fixed quota reads no estimate.
        year = over.index[over > _MISLED][0]
        yield _(
            "Even with right counts, this manager's simple model sees {seen} seals in {year}, "
            "where there are {there}. The rule is given a wrong number, so this is no test of the "
            "rule itself.",
            seen=seals(right.estimated[year]),
            year=year,
            there=seals(right.true["mean"][year]),
        )
    elif right.verdict == "misses" and no_hunt.verdict != "misses":
        yield _("This manager takes too many seals, even with right counts.")


def _effect(wrong: Outcome, right: Outcome) -> Iterator[str]:
    if wrong.true["mean"].equals(right.true["mean"]):
        yield _("The count changes nothing here.")
        return
    yield _(
        "The miscount changes the landings by {landed}, and the seals left by {left}.",
        landed=percentage(wrong.mean_landed / max(right.mean_landed, 1) - 1, signed=True)
        if right.mean_landed
        else seals(wrong.mean_landed),
        left=percentage(wrong.left / max(right.left, 1) - 1, signed=True),
    )
    start = right.landed.index[0]
    if (there := wrong.true["mean"][start]) != right.true["mean"][start]:
        yield _(
            "Past surveys were wrong too, so there are {there} seals at the start, not {thought}.",
            there=seals(there),
            thought=seals(right.true["mean"][start]),
        )
    elif right.verdict != "misses" and _SLIGHT * right.left < wrong.left < right.left:
        yield _("This hunt is small, so the error costs little. A larger one has less room for it.")


def _charts(
    right: Outcome, wrong: Outcome, titles: Mapping[str, str], levels: Mapping[str, float]
) -> ui.Tag:
    totals = [
        charts.line(titles["right"], right.true["mean"], _RIGHT, dashed=True),
        charts.line(titles["wrong"], wrong.true["mean"], _WRONG),
        charts.band(_("95% of futures"), wrong.true, _WRONG),
    ]
    if len(wrong.estimated):
        totals.append(charts.dots(_("As that manager estimates"), wrong.estimated, 0))
    landed = [
        charts.line(titles["right"], right.landed, _RIGHT, dashed=True),
        charts.line(titles["wrong"], wrong.landed, _WRONG),
    ]
    return charts.side_by_side(
        charts.by_year(_("True number of seals"), totals, levels=levels),
        charts.by_year(_("Seals landed"), landed),
    )
