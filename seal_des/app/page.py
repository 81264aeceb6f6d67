"""The whole app: a tab for each view, over a line that says which years the data cover."""

from functools import partial
from pathlib import Path

from shiny import App, Inputs, Outputs, Session, ui

from seal_des.app import harvest_plans, seal_year, timing, wrong_surveys
from seal_des.app.baseline import Baseline
from seal_des.scenario.model import Scenario

_VIEWS = {"year": seal_year, "timing": timing, "plans": harvest_plans, "wrong": wrong_surveys}


def app_for(scenario: Scenario) -> App:
    """The app for a scenario. Its visitors share the fits, and each has controls of their own."""
    baseline = Baseline(scenario)
    page = ui.page_navbar(
        *(
            ui.nav_panel(view.TITLE, view.layout(name, baseline), value=name)
            for name, view in _VIEWS.items()
        ),
        ui.head_content(
            ui.tags.link(rel="icon", href="data:,"),
            ui.tags.link(rel="stylesheet", href="app.css"),
            ui.tags.script(src="slider.js"),
        ),
        id="view",
        title="Harp seals",
        window_title=f"Harp seals: {scenario.name}",
        header=ui.busy_indicators.use(spinners=False, pulse=False),
        footer=ui.tags.footer(_years_covered(scenario)),
        lang="en",
    )

    def server(input: Inputs, output: Outputs, session: Session) -> None:
        def in_view(name: str) -> bool:
            return bool(input.view() == name)

        for name, view in _VIEWS.items():
            view.server(name, baseline, partial(in_view, name))

    return App(page, server, static_assets=Path(__file__).with_name("static"))


def _years_covered(scenario: Scenario) -> ui.TagList:
    years, surveys, sources = scenario.modelled_years, scenario.surveys, []
    if scenario.data.removals:
        sources.append(f"catches {years[0]}-{min(years[-1], scenario.data.removals.years[-1])}")
    if surveys and len(surveys.years):
        sources.append(f"pup surveys {surveys.years[0]}-{surveys.years[-1]}")
    projected = f"Years after {years[-1]} are projections" if sources else "Every year is simulated"
    return ui.TagList(
        ui.strong(f"Data: {', '.join(sources) or 'no catches or surveys'}."),
        f" {projected}, and not current advice. Scenario: {scenario.name}.",
    )
