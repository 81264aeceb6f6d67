"""A scenario's feedbacks, in words."""

from collections.abc import Iterator

from seal_des.language import _, number
from seal_des.report.words import plain
from seal_des.scenario.settings.feedbacks import FeedbackSettings, Line


def feedback_assumptions(use: FeedbackSettings) -> Iterator[tuple[str, str]]:
    """A sentence for each feedback at work, with the key that changes it."""
    age, rate, pups = use.whelping_age_curve, use.pregnancy_curve, use.pup_mortality_curve
    if use.whelping_age == "on":
        yield (
            _(
                "The mean age of whelping is {line} for each million 1+ seals {ago}, and at least "
                "{least}.",
                line=_line(age.line),
                ago=_ago(age.lag),
                least=number(age.least, None),
            ),
            "feedbacks.whelping_age_curve",
        )
    if use.pregnancy != "off":
        line = rate.steep_line if use.pregnancy == "steep" else rate.line
        yield (
            _(
                "The pregnancy rate{variant} is {line} for each million 2+ seals {ago}, and at "
                "most {most}.",
                variant=_variant(use.pregnancy),
                line=_line(line),
                ago=_ago(rate.lag),
                most=number(rate.most, None),
            ),
            "feedbacks.pregnancy_curve",
        )
    if use.pup_mortality != "off":
        line = pups.steep_line if use.pup_mortality == "steep" else pups.line
        yield (
            _(
                "Pup mortality{variant} is {line} for each million pups that escape the hunt, "
                "within {least} to {most}.",
                variant=_variant(use.pup_mortality),
                line=_line(line),
                least=number(pups.least, None),
                most=number(pups.most, None),
            ),
            "feedbacks.pup_mortality_curve",
        )
    if use.birth_factor != 1:
        yield (
            _(
                "Births are multiplied by {birth_factor}, for mothers past the top age.",
                birth_factor=number(use.birth_factor, None),
            ),
            "feedbacks.birth_factor",
        )


def _line(line: Line) -> str:
    intercept, slope = line
    step = abs(slope) * 1e6
    return (
        _("{intercept} less {step}", intercept=number(intercept, None), step=number(step, None))
        if slope < 0
        else _(
            "{intercept} plus {step}", intercept=number(intercept, None), step=number(step, None)
        )
    )


def _ago(lag: int) -> str:
    return {0: _("in the same year"), 1: _("the year before")}.get(
        lag, _("{lag} years before", lag=lag)
    )


def _variant(strength: str) -> str:
    return f" ({plain(strength)})" if strength == "steep" else ""
