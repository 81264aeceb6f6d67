"""The pieces from which each view is laid out."""

import json
import re
from collections.abc import Callable, Iterable, Mapping, Sequence

import jinja2
import numpy as np
from numpy.typing import ArrayLike
from shiny import ui

import seal_des
from seal_des.app.words import _

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("seal_des.app"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def view(
    question: str, controls: ui.TagChild, advanced: ui.TagChild = None, above: ui.TagChild = None
) -> ui.TagList:
    """A question, its controls with the advanced ones folded away, and a place for its answer."""
    folded = advanced and ui.tags.details(ui.tags.summary(_("Advanced")), advanced)
    working = ui.div(
        ui.span(_("Working")),
        ui.span(_("What you see is out of date."), class_="outdated"),
        ui.tags.progress(aria_label=_("Progress")),
        class_="working",
    )
    return ui.TagList(
        ui.h1(question),
        ui.div(controls, folded, class_="controls", role="group", aria_label=_("Controls")),
        ui.tags.section(
            above,
            working,
            ui.div(class_="answer", aria_live=None if above else "polite"),
            tabindex="0",
        ),
    )


def slider(
    name: str,
    label: str,
    values: Iterable[float],
    value: float,
    say: Callable[[float], str],
    *,
    asks: bool = True,
    near: float | None = None,
) -> ui.Tag:
    """The browser's own slider, which keyboards and screen readers know, over some values.

    It starts at ``value``, even if that lies between them. ``say`` puts a value into words. One
    that ``asks`` nothing is for the browser alone, and is no part of the question. A
    ``value`` that only stands for "no change" has its stop ``near`` a usual one.
    """
    stops = sorted({round(each, 9) for each in values} | {value})
    if near is not None:
        stops.sort(key=lambda stop: (near, 1) if stop == value else (stop, 0))
    return ui.tags.label(
        ui.span(label),
        ui.span(say(value), class_="reading", aria_hidden="true"),
        ui.tags.input(
            type="range",
            max=len(stops) - 1,
            value=stops.index(value),
            autocomplete="off",
            data_name=name,
            data_local=not asks,
            data_stops=json.dumps([(stop, say(stop)) for stop in stops]),
        ),
        class_="slider",
    )


def player(
    name: str,
    label: str,
    steps: Sequence[int],
    first: int,
    say: Callable[[float], str],
    marks: Mapping[int, str],
    after: str | None = None,
) -> ui.Tag:
    """A Play button, and a slider over the steps that ``player.js`` plays, with some marked.

    When the control named ``after`` moves, the player goes to the step after that control's value.
    """
    last = max(len(steps) - 1, 1)
    ticks = (ui.span(text, style=f"left: {steps.index(n) / last:.2%}") for n, text in marks.items())
    return ui.div(
        ui.tags.button(_("Play"), type="button", data_other=_("Pause")),
        slider(name, label, steps, first, say, asks=False),
        ui.div(*ticks, class_="months", aria_hidden="true"),
        class_="player",
        data_after=after,
    )


def steps(series: ArrayLike, places: int) -> str:
    """A value for each step of a player, as JSON. It ends where the values stop changing."""
    values = np.round(np.asarray(series, dtype=float), places)
    values = values[: np.flatnonzero(np.diff(values)).max(initial=-1) + 2]
    return json.dumps((values if places else values.astype(int)).tolist(), separators=(",", ":"))


def counts(series: ArrayLike) -> str:
    return steps(series, 0)


def place_for_later(waiting: str) -> ui.Tag:
    """Where the ``later`` part of an answer will go."""
    return ui.div(ui.p(waiting, class_="waiting"), class_="later")


def menu(name: str, label: str, choices: Mapping[str, str], value: str | None = None) -> ui.Tag:
    """One of some choices, which starts at ``value`` or else at the first."""
    value = value or next(iter(choices))
    options = (ui.tags.option(text, value=k, selected=k == value) for k, text in choices.items())
    chooser = ui.tags.select(*options, data_name=name, autocomplete="off")
    return ui.tags.label(ui.span(label), chooser, class_="menu")


def engine_menu() -> ui.Tag:
    engines = {"matrix": _("Annual matrix (quick)"), "events": _("Seasonal events (slow)")}
    return menu("engine", _("Model"), engines)


def checkbox(name: str, label: str, *, checked: bool = False) -> ui.Tag:
    box = ui.tags.input(type="checkbox", data_name=name, checked=checked, autocomplete="off")
    return ui.tags.label(box, label, class_="checkbox")


def when(name: str, value: str, *controls: ui.TagChild) -> ui.Tag:
    """Controls that are shown only while a menu has some value."""
    return ui.div(*controls, data_when=name, data_is=value)


def preset(label: str, **values: object) -> ui.Tag:
    """A button that moves some controls."""
    return ui.tags.button(label, type="button", data_sets=json.dumps(values))


def group(title: str, *controls: ui.TagChild) -> ui.Tag:
    return ui.tags.fieldset(ui.tags.legend(title), *controls)


def card(name: str, title: str, number: str, *sentences: str | ui.Tag, colour: str = "") -> ui.Tag:
    """One number, large, with what it means."""
    text = ui.p(*(part for sentence in sentences for part in (sentence, " ")))
    shown = ui.h2(title), ui.div(number[:1].upper() + number[1:], class_="number"), text
    return ui.div(*shown, class_=f"finding {name}", style=colour and f"border-color: {colour}")


def cards(*each: ui.Tag | None) -> ui.Tag:
    return ui.div(*each, class_="findings")


def notices(outcome: object) -> ui.Tag | None:
    """The first sentence of a result's warnings, with the rest and its notes folded under it."""
    warnings, notes = seal_des.warnings(outcome), seal_des.notes(outcome)

    def folded(title: str, texts: list[str], kind: str) -> ui.Tag:
        return ui.tags.details(ui.tags.summary(title), *map(ui.p, texts), class_=kind)

    if not warnings:
        return folded(_("Notes: {count}", count=len(notes)), notes, "terms") if notes else None
    title, *rest = re.split(r"(?<=\.) (?=[A-ZÀ-Ý])", warnings[0], maxsplit=1)
    if others := len(warnings) - 1:
        title += " " + _("Further warnings: {count}", count=others)
    return folded(title, [*rest, *warnings[1:], *notes], "caution")


def refusal(reason: str) -> ui.Tag:
    text = ui.strong(_("This cannot be worked out.")), " ", reason
    return ui.p(*text, class_="caution refusal", role="alert")


def terms(meanings: Mapping[str, str], *notes: str) -> ui.Tag:
    """The terms that a figure uses and what it assumes, under it."""
    pairs = (ui.span(ui.tags.dfn(f"{term}."), f" {text} ") for term, text in meanings.items())
    return ui.p(*pairs, " ".join(notes), class_="terms")


def from_template(name: str, /, **values: object) -> ui.HTML:
    return ui.HTML(_TEMPLATES.get_template(name).render(values))


_TEMPLATES.globals.update(steps=steps, counts=counts)
