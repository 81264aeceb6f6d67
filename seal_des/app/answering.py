"""What every view does with its scenario: work it out in the background, and offer it to keep."""

import asyncio
from collections.abc import AsyncIterator, Callable
from typing import Any, Generic, TypeVar

import attrs
from shiny import reactive, render, ui
from shiny.session import require_active_session
from shiny.types import SilentCancelOutputException, SilentException

from seal_des import InputError, Scenario
from seal_des.blocks import Progress
from seal_des.report import describe
from seal_des.report.files import html
from seal_des.scenario.writing import to_toml

Answer = TypeVar("Answer")

_GLANCE = 0.3  # Seconds between looks at the progress.


class _Overtaken(Exception):
    """The controls have moved on, so the answer is no longer wanted."""


@attrs.define(eq=False)
class _Job(Generic[Answer]):
    question: Scenario | InputError | None
    work: Callable[[Scenario, Progress], Answer]
    share_done: float = 0.0
    wanted: bool = True

    def do(self) -> Answer | InputError | None:
        if not isinstance(self.question, Scenario):
            return self.question
        try:
            return self.work(self.question, self._note)
        except InputError as error:
            return error
        except _Overtaken:
            return None

    def _note(self, done: int, total: int) -> None:
        if not self.wanted:
            raise _Overtaken
        self.share_done = done / total


def answered(
    scenario: Callable[[], Scenario],
    work: Callable[[Scenario, Progress], Answer],
    in_view: Callable[[], bool],
) -> Callable[[], Answer]:
    """The answer for the controls as they stand, as a reactive value.

    The work runs in a thread, one job at a time, and only while its view is open. Settings that
    were passed on the way are skipped. The view's ``status`` shows progress, or what is amiss.
    """
    job = _Job(None, work)

    @reactive.calc
    def question() -> Scenario | InputError:
        try:
            return scenario()
        except InputError as error:
            return error

    @reactive.extended_task
    async def task(next_job: _Job[Answer]) -> Answer | InputError | None:
        return await asyncio.to_thread(next_job.do)

    @reactive.effect
    def _keep_up() -> None:
        nonlocal job
        if in_view() and question() is not job.question:
            job.wanted = False
            if task.status() != "running":
                job = _Job(question(), work)
                task.invoke(job)

    @require_active_session(None).on_ended
    def _give_up() -> None:
        job.wanted = False

    @render.ui
    def status() -> ui.Tag | None:
        if task.status() == "running":
            reactive.invalidate_later(_GLANCE)
            bar = ui.tags.progress(value=job.share_done or None, aria_label="Progress")
            return ui.div("Working", bar, class_="working")
        if isinstance(problem := task.result(), InputError):
            text = ui.strong("This cannot be worked out. "), str(problem)
            return ui.p(*text, class_="caution", role="alert")
        return None

    def answer() -> Answer:
        if task.status() == "error" or isinstance(outcome := task.result(), InputError):
            raise SilentException
        if outcome is None:
            raise SilentCancelOutputException
        return outcome

    return answer


def offer_downloads(name: str, scenario: Callable[[], Scenario], run: Callable[..., Any]) -> None:
    """The view's scenario, and the report that ``run`` makes of that same scenario."""

    @render.download_button(filename=f"{name}-scenario.toml")
    async def scenario_file() -> AsyncIterator[str]:
        yield to_toml(scenario())

    @render.download_button(filename=f"{name}-report.html")
    async def report_file() -> AsyncIterator[str]:
        asked = scenario()
        with ui.Progress() as progress:
            progress.set(message="Writing the report")
            page = await asyncio.to_thread(lambda: html(describe(run(asked, workers=1))))
        yield page
