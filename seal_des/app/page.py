"""The page: a tab for each view, over a line that says which years the data cover."""

from collections.abc import Sequence

from shiny import ui

from seal_des import Scenario, language
from seal_des.app import (
    cohorts,
    harvest_plans,
    history,
    sea_map,
    seal_year,
    stories,
    thousand_pups,
    wrong_surveys,
)
from seal_des.app.words import _
from seal_des.language import LANGUAGES, current_language

VIEWS = {
    "history": history,
    "year": seal_year,
    "cohorts": cohorts,
    "pups": thousand_pups,
    "plans": harvest_plans,
    "wrong": wrong_surveys,
}
"""Each has a ``TITLE``, a ``layout`` of its controls, and an ``answer`` to their settings."""
_STYLES = ("app", "charts", "year", "classroom")


def page(scenario: Scenario, choices: Sequence[str]) -> ui.Tag:
    title = _("Harp seals") if sea_map.shows(scenario) else _("Seals")
    return ui.tags.html(
        ui.tags.head(
            ui.tags.title(f"{title} · {scenario.name}"),
            ui.tags.meta(name="viewport", content="width=device-width, initial-scale=1"),
            ui.tags.link(rel="icon", href="data:,"),
            *(ui.tags.link(rel="stylesheet", href=f"{n}.css") for n in _STYLES),
            ui.tags.script(src="app.js", type="module"),
        ),
        ui.tags.body(
            ui.tags.header(ui.strong(title), _tabs(), _switches(scenario.name, choices)),
            ui.tags.main(
                ui.p(
                    _("The connection was lost. Your settings are kept."),
                    ui.tags.button(_("Reconnect"), type="button"),
                    class_="caution lost",
                    role="alert",
                    hidden=True,
                ),
                *(_panel(name, scenario) for name in VIEWS),
            ),
            ui.tags.footer(ui.p(_standing(scenario)), _downloads()),
            data_scenario=scenario.name,
        ),
        lang=current_language(),
    )


def _tabs() -> ui.Tag:
    tabs = (
        ui.tags.button(_(view.TITLE), id=f"{name}-tab", role="tab", aria_controls=name)
        for name, view in VIEWS.items()
    )
    return ui.div(*tabs, role="tablist", aria_label=_("Views"))


def _panel(name: str, scenario: Scenario) -> ui.Tag:
    guides = stories.guides(name) if scenario.name == stories.SCENARIO else []
    layout = ui.TagList(*guides, VIEWS[name].layout(scenario))
    return ui.div(layout, id=name, role="tabpanel", aria_labelledby=f"{name}-tab", hidden=True)


def _switches(chosen: str, choices: Sequence[str]) -> ui.Tag:
    options = (ui.tags.option(name, value=name, selected=name == chosen) for name in choices)
    others = (
        ui.tags.button(str(locale.language_name).capitalize(), lang=code, data_language=code)
        for code, locale in LANGUAGES.items()
        if code != current_language()
    )
    menu = ui.tags.select(*options, id="scenario", aria_label=_("Scenario"), autocomplete="off")
    return ui.div(menu, *others, class_="switches")


def _downloads() -> ui.Tag:
    return ui.div(
        ui.download_link("report", _("Download the report")),
        ui.download_link("folder", _("All files")),
        class_="downloads",
    )


def _standing(scenario: Scenario) -> str:
    """The years of the data, and how far the page can be relied on."""
    years, surveys, saved = scenario.modelled_years, scenario.surveys, scenario.saved_fit
    if scenario.data.removals or (surveys and len(surveys.years)) or saved:
        covered = _(
            "The history covers {first}-{last}, and later years are projections.",
            first=years[0],
            last=years[-1],
        )
    else:
        covered = _("This scenario has no catches or surveys. Every year is simulated.")
    sentences = [covered, language._(scenario.caveat)]
    if "not official advice" not in scenario.caveat:
        sentences.append(_("These are the results of a model, not official advice."))
    if current_language() != "en":
        sentences.append(
            _("A language model made this translation. No native speaker has reviewed it yet.")
        )
    return " ".join(sentences)
