"""The pieces from which each view is laid out."""

import base64
import io
import json
from collections.abc import Callable, Iterable

from matplotlib.figure import Figure
from shiny import module, ui
from shiny.session import require_active_session


def view(
    question: str, controls: ui.TagChild, advanced: ui.TagChild, *shown: ui.TagChild
) -> ui.Tag:
    """Controls on the left, the advanced ones folded away, and the answer on the right."""
    downloads = ui.div(
        ui.span("Download"),
        ui.download_button("scenario_file", "Scenario"),
        ui.download_button("report_file", "Report"),
        class_="downloads",
    )
    folded = ui.tags.details(ui.tags.summary("Advanced"), advanced)
    return ui.div(
        ui.tags.aside(ui.div(controls, folded), downloads, aria_label="Controls"),
        ui.tags.section(ui.h1(question), ui.output_ui("status", class_="status"), *shown),
        class_="view",
    )


def results() -> ui.Tag:
    """Where a view's answer goes. A screen reader is told when it changes."""
    return ui.output_ui("results", class_="results", aria_live="polite")


def slider(
    name: str,
    label: str,
    values: Iterable[float],
    value: float,
    say: Callable[[float], str],
    hint: str | None = None,
) -> ui.Tag:
    """The browser's own slider, which keyboards and screen readers know, over some values.

    It starts at ``value``, even if that lies between them. ``say`` puts a value into words.
    """
    stops, key = sorted({round(each, 9) for each in values} | {value}), module.resolve_id(name)
    return ui.div(
        ui.tags.label(label, for_=key),
        ui.span(say(value), class_="reading", aria_hidden="true"),
        ui.tags.input(
            id=key,
            type="range",
            max=len(stops) - 1,
            value=stops.index(value),
            autocomplete="off",
            data_stops=json.dumps([(stop, say(stop)) for stop in stops]),
        ),
        ui.tags.small(hint) if hint else None,
        class_="slider",
    )


def move_slider(name: str, value: float) -> None:
    require_active_session(None).send_input_message(name, {"value": value})


def group(title: str, *controls: ui.TagChild) -> ui.Tag:
    return ui.tags.fieldset(ui.tags.legend(title), *controls)


def card(name: str, title: str, number: str, *text: ui.TagChild) -> ui.Tag:
    """One number, large, with what it means."""
    shown = ui.h2(title), ui.div(number, class_="number"), ui.p(*text)
    return ui.div(*shown, class_=f"finding {name}")


def cards(*each: ui.Tag) -> ui.Tag:
    return ui.div(*each, class_="findings")


def cautions(warnings: Iterable[str]) -> ui.TagList:
    return ui.TagList(*(ui.p(ui.strong("Caution: "), text, class_="caution") for text in warnings))


def terms(meanings: dict[str, str]) -> ui.Tag:
    """The terms that a figure uses, explained under it."""
    pairs = (ui.span(ui.tags.dfn(term), f": {text} ") for term, text in meanings.items())
    return ui.p(*pairs, class_="terms")


def picture(figure: Figure, description: str) -> ui.Tag:
    """A figure that stays sharp at any size."""
    image = io.BytesIO()
    figure.savefig(image, format="svg")
    source = "data:image/svg+xml;base64," + base64.b64encode(image.getvalue()).decode()
    return ui.img(src=source, alt=description, class_="picture")


def whole(count: float) -> str:
    return f"{count:,.0f}"


def share(part: float) -> str:
    return f"{part:.0%}"


def departure(factor: float) -> str:
    """A multiplier as ``+20%``."""
    return "no change" if factor == 1 else f"{factor - 1:+.0%}"
