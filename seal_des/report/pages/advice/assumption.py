"""The one assumption that matters most to the advice."""

from collections.abc import Iterator
from typing import Any

from seal_des.assessment.kinds import kind_of
from seal_des.language import _, plain, seals
from seal_des.management.advice.tables import Advice
from seal_des.report.content import Section
from seal_des.report.pages.advice import alternatives
from seal_des.report.pages.advice.plans import odds
from seal_des.report.pages.integrated.alternatives import name_of_fit

_SLIGHT = 0.05  # A smaller change in a chance is not worth a reader's attention.


def section(advice: Advice) -> Section:
    text = [*_most_important(advice), *alternatives.if_it_matters(advice)]
    return Section(_("Which assumption matters most?"), [" ".join(text)])


def _most_important(advice: Advice) -> Iterator[str]:
    """Of those tried, the one that moves today's chance of being above N70 furthest."""
    if kind_of(advice.result.scenario).is_poor(advice.result.at_means):
        yield _(
            "That the model is right, although it fits its data poorly. This is a judgement: "
            "every number here rests on it."
        )
        return
    table, ours = advice.sensitivity, float(advice.zones["chance"][0])
    moves = (table["p_above_n70"] - ours).abs()
    if not (moves >= _SLIGHT).any():
        yield _judgement(advice)
        yield _("This is a judgement, and was not tested here.")
        return
    row = table.to_dict("records")[int(moves.argmax())]
    yield from _other_choice(advice, row)
    values = {"year": advice.present_year, "zone": plain(row["zone"])}
    if not advice.scenario.deterministic:
        yield _(
            "The chance of being above N70 in {year} would then be {other}, not {ours}.",
            other=odds(advice, row["p_above_n70"]),
            ours=odds(advice, ours),
            **values,
        )
    if row["zone"] == advice.zone:
        yield _("The stock would still be in the {zone} zone.", **values)
    else:
        yield _("The stock would be in the {zone} zone.", **values)
    yield _("No other assumption tried here moves that chance as far.")


def _other_choice(advice: Advice, row: dict[Any, Any]) -> Iterator[str]:
    if row["assumption"] == "fit":
        yield _(
            "Which of the pooled fits is right. Suppose that it is '{name}'.",
            name=name_of_fit(advice.scenario, row["choice"]),
        )
        return
    usual, other = (advice.reference.capacities[name] for name in ("k", row["choice"]))
    if given := advice.scenario.advice.k:
        yield _(
            "That the sea could support {k} seals, as was set. By one of the model's own "
            "estimates, N70 would be {n70}.",
            k=seals(given),
            n70=seals(row["n70"]),
        )
    elif other.years != usual.years:
        yield _(
            "That the conditions of {recent} set how many seals the sea could support. Under "
            "those of {earlier}, N70 would be {n70}.",
            recent="{}-{}".format(*usual.years or ()),
            earlier="{}-{}".format(*other.years or ()),
            n70=seals(row["n70"]),
        )
    elif row["choice"] == "k_new_effects":
        yield _(
            "That the recent years' unexplained ups and downs in births and deaths come again. "
            "With only their climate and ice, N70 would be {n70}.",
            n70=seals(row["n70"]),
        )
    else:
        yield _(
            "That only the recent years' climate and ice come again. With their unexplained ups "
            "and downs in births and deaths too, N70 would be {n70}.",
            n70=seals(row["n70"]),
        )


def _judgement(advice: Advice) -> str:
    if not advice.has_ceiling:
        return _(
            "That the seals will go on breeding and dying at the model's rates, however many they "
            "become."
        )
    if advice.levels_from == "k":
        return _(
            "That the sea could support {k} seals, which sets N70.",
            k=seals(float(advice.levels.size)),
        )
    return _("That the years to come will be like the past ones from which they are drawn.")
