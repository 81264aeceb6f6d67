"""Working out answers for a room of visitors, so that nobody waits for another's long job."""

import asyncio
from collections import OrderedDict
from collections.abc import AsyncIterator, Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from typing import Any

import attrs

from seal_des.app.question import Progress

AT_ONCE = 2  # More threads than this would be no quicker, and would slow the web server.
TURN = 4.0
"""Seconds after which a job goes on in the background, and the next one starts. A usual job must
end within it, or all would run at once and each would take as long as the last."""
KEPT = 200  # Finished jobs.
_THREADS = 200  # Each visitor has one job at a time, and perhaps a download.


class _Unwanted(Exception):
    """Everyone who asked has moved on."""


@attrs.define(eq=False)
class Job:
    task: "asyncio.Task[Any]" = attrs.field(init=False)
    share_done: float = 0.0
    waiting: int = 0
    given_up: bool = False

    def note(self, done: int, total: int) -> None:
        if self.given_up:
            raise _Unwanted
        self.share_done = done / max(total, 1)


class Jobs:
    """Each job runs once, in a thread, however many ask for it. One that nobody wants stops."""

    def __init__(self) -> None:
        self._jobs: OrderedDict[Hashable, Job] = OrderedDict()
        self._turns = asyncio.Semaphore(AT_ONCE)
        self._threads = ThreadPoolExecutor(_THREADS)

    @asynccontextmanager
    async def wanting(self, key: Hashable, work: Callable[[Progress], Any]) -> AsyncIterator[Job]:
        """The job with this key, which is started if there is none."""
        if (job := self._jobs.pop(key, None)) is None:
            job = Job()
            job.task = asyncio.create_task(self._run(job, work))
        self._jobs[key] = job
        if len(self._jobs) > KEPT:
            self._jobs.popitem(last=False)
        job.waiting += 1
        try:
            yield job
        finally:
            job.waiting -= 1
            if not job.waiting and (not job.task.done() or job.task.exception()):
                job.given_up = True
                job.task.cancel()
                if self._jobs.get(key) is job:
                    del self._jobs[key]

    async def _run(self, job: Job, work: Callable[[Progress], Any]) -> Any:
        async with self._turns:
            running = asyncio.wrap_future(self._threads.submit(work, job.note))
            try:
                return await asyncio.wait_for(asyncio.shield(running), TURN)
            except TimeoutError:
                pass
            except asyncio.CancelledError:
                running.cancel()
                raise
        return await running
