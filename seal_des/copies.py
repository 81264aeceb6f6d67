"""Short work shared with a copy of this process, which starts at once and is sent nothing."""

import multiprocessing
import os
import signal
import sys
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import TypeVar

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


def shared_with_a_copy(work: Callable[[Task], Outcome], tasks: Sequence[Task]) -> list[Outcome]:
    """Each task's outcome. On Linux, where that is safe, a forked copy does every second one.

    Whatever the copy fails to send back is done here, so that any error is raised as usual.
    """
    if sys.platform != "linux" or len(tasks) < 2:
        return list(map(work, tasks))
    ours, theirs = multiprocessing.Pipe(duplex=False)
    copy = multiprocessing.get_context("fork").Process(
        target=_as_the_copy, args=(work, tasks[1::2], ours, theirs)
    )
    with theirs, suppress(OSError), warnings.catch_warnings(action="ignore"):
        copy.start()  # Python warns of forking beside other threads. The copy uses none of theirs.
    try:
        done = {place: work(tasks[place]) for place in range(0, len(tasks), 2)}
        with suppress(EOFError, OSError):
            done |= zip(range(1, len(tasks), 2), ours.recv(), strict=True)
    finally:
        ours.close()
        if copy.pid:
            copy.kill()
            copy.join()
    return [done[place] if place in done else work(task) for place, task in enumerate(tasks)]


def _as_the_copy(
    work: Callable[[Task], Outcome], tasks: Sequence[Task], unused: Connection, sender: Connection
) -> None:
    """It ends without a word, even if interrupted, or if the first process has gone."""
    try:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        sys.stdout = sys.stderr = None  # A progress bar's thread may have held their locks.
        unused.close()
        sender.send(list(map(work, tasks)))
    finally:
        os._exit(0)
