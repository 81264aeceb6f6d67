"""The server: a page for each visitor, and an answer to each question."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable, Hashable, Mapping, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from shiny import App, Inputs, Outputs, Session, reactive, render, ui
from starlette.requests import Request
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from seal_des import InputError, Scenario
from seal_des.app import downloads, links, parts
from seal_des.app.baseline import Baseline
from seal_des.app.jobs import Jobs
from seal_des.app.page import VIEWS, page
from seal_des.app.question import Answer, Progress, Question
from seal_des.app.words import _
from seal_des.language import LANGUAGES, speaking

_GLANCE = 0.5  # Seconds between reports of progress.


def app_for(scenarios: Sequence[Scenario], language: str = "en") -> ASGIApp:
    """The app, which opens on the first scenario and in a language. A visitor can change both."""
    baselines: dict[str, Baseline] = {}
    for scenario in scenarios:
        baselines.setdefault(scenario.name, Baseline(scenario))
    jobs = Jobs()

    @cache
    def laid_out(name: str, language: str) -> ui.Tag:
        with speaking(language):
            return page(baselines[name].scenario, list(baselines))

    def front_page(request: Request) -> ui.Tag:
        name, asked = request.query_params.get("scenario"), request.query_params.get("language")
        return laid_out(
            name if name in baselines else scenarios[0].name,
            asked if asked in LANGUAGES else language,
        )

    def server(input: Inputs, output: Outputs, session: Session) -> None:
        _serve(input, session, jobs, baselines)

    app = App(front_page, server, static_assets=Path(__file__).with_name("static"))
    on_offer = {name: baseline.scenario for name, baseline in baselines.items()}

    async def with_older_links(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and scope["path"] == "/":
            query = dict(Request(scope).query_params)
            if (new := links.brought_up_to_date(query, on_offer)) != query:
                await RedirectResponse(f"?{urlencode(new)}")(scope, receive, send)
                return
        await app(scope, receive, send)

    return with_older_links


def _serve(input: Inputs, session: Session, jobs: Jobs, baselines: Mapping[str, Baseline]) -> None:
    """One visitor, whose latest question takes the place of the one before."""
    replying: asyncio.Task[None] | None = None

    async def answer_to(question: Question) -> Answer:
        return await worked_out(question, partial(_answer, baselines, question))

    async def worked_out(key: Hashable, work: Callable[[Progress], Any]) -> Answer:
        async with jobs.wanting(key, work) as job:
            while not (await asyncio.wait([job.task], timeout=_GLANCE))[0]:
                await session.send_custom_message("progress", {"share": job.share_done})
            return job.task.result()

    async def reply(text: str) -> None:
        question = Question.parse(text)
        answer = await send("answer", text, answer_to(question))
        if answer.later:
            work = partial(_later_part, answer.later, question)
            await send("later", text, worked_out((question, "later"), work))

    async def send(kind: str, text: str, coming: Awaitable[Answer]) -> Answer:
        question = Question.parse(text)
        try:
            answer = await coming
        except Exception as error:
            logging.getLogger(__name__).exception("The app could not answer %s", question)
            with speaking(question.language):
                answer = Answer(parts.refusal(repr(error)))
        message: dict[str, object] = {"question": text, "view": question.view, "html": answer.html}
        message["has_report"] = answer.take_home is not None
        await session.send_custom_message(kind, message)
        return answer

    @session.on_ended
    def give_up() -> None:
        if replying:
            replying.cancel()

    @reactive.effect
    def _ask() -> None:
        nonlocal replying
        text = input.question()
        if replying:
            replying.cancel()
        replying = asyncio.create_task(reply(text))

    async def written(name: str) -> bytes:
        question = Question.parse(input.question())
        with ui.Progress() as notice:
            with speaking(question.language):
                notice.set(message=_("Writing the report"))
            take_home = (await answer_to(question)).take_home
            assert take_home, "The page offers no download of an answer without a report."
            work = partial(downloads.files_of, take_home, question.language)
            async with jobs.wanting((question, "files"), lambda _note: work()) as job:
                return (await asyncio.shield(job.task))[name]

    def file_name(name: str) -> str:
        return f"{Question.parse(input.question()).view}-{name}"

    @render.download_button(filename=partial(file_name, downloads.REPORT))
    async def report() -> AsyncIterator[bytes]:
        yield await written(downloads.REPORT)

    @render.download_button(filename=partial(file_name, downloads.FOLDER))
    async def folder() -> AsyncIterator[bytes]:
        yield await written(downloads.FOLDER)


def _answer(baselines: Mapping[str, Baseline], question: Question, progress: Progress) -> Answer:
    view, baseline = VIEWS[question.view], baselines[question.scenario]
    return _or_refusal(question, lambda: view.answer(baseline, dict(question.settings), progress))


def _later_part(
    work: Callable[[Progress], object], question: Question, progress: Progress
) -> Answer:
    return _or_refusal(question, lambda: Answer(work(progress)))


def _or_refusal(question: Question, work: Callable[[], Answer]) -> Answer:
    with speaking(question.language):
        try:
            return work()
        except InputError as error:
            return Answer(parts.refusal(str(error)))
