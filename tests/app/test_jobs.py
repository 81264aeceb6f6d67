"""Visitors share answers, and nobody waits for another's long job."""

import asyncio
import threading

import pytest

from seal_des.app import jobs
from seal_des.app.jobs import Jobs


async def ask(room, key, work):
    async with room.wanting(key, work) as job:
        return await asyncio.shield(job.task)


def test_twenty_equal_questions_are_worked_out_once():
    calls = []

    async def visit():
        room = Jobs()
        asking = (ask(room, "q", lambda _: calls.append(1) or 42) for _ in range(20))
        return [*await asyncio.gather(*asking), await ask(room, "q", lambda _: 0)]

    assert (asyncio.run(visit()), calls) == ([42] * 21, [1])


def test_a_short_job_is_answered_while_many_long_ones_go_on(monkeypatch):
    monkeypatch.setattr(jobs, "TURN", 0.01)
    answered = threading.Event()

    async def visit():
        room = Jobs()
        long = [asyncio.create_task(ask(room, n, lambda _: answered.wait(20))) for n in range(12)]
        await asyncio.sleep(0)
        await ask(room, "short", lambda _: answered.set())
        return await asyncio.gather(*long)

    assert all(asyncio.run(visit()))


@pytest.mark.parametrize(("leaving", "finishes"), [(1, True), (2, False)])
def test_a_job_stops_only_when_all_who_asked_have_moved_on(leaving, finishes):
    begun, go_on, over, finished = threading.Event(), threading.Event(), threading.Event(), []

    def work(progress):
        begun.set()
        go_on.wait(20)
        try:
            progress(1, 2)
            finished.append(True)
        finally:
            over.set()

    async def visit():
        room = Jobs()
        visitors = [asyncio.create_task(ask(room, "q", work)) for _ in range(2)]
        await asyncio.to_thread(begun.wait, 20)
        for visitor in visitors[:leaving]:
            visitor.cancel()
        await asyncio.wait(visitors[:leaving])
        go_on.set()
        await asyncio.to_thread(over.wait, 20)

    asyncio.run(visit())
    assert bool(finished) == finishes


def test_a_job_that_failed_is_tried_again():
    async def visit():
        room = Jobs()
        with pytest.raises(ZeroDivisionError):
            await ask(room, "q", lambda _: 1 / 0)
        return await ask(room, "q", lambda _: 42)

    assert asyncio.run(visit()) == 42
