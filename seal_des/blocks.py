"""Replicates are worked in blocks, on one core, on several, or on a cluster."""

import importlib
import os
import threading
import time
import warnings
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import wraps
from typing import ParamSpec, TypeVar

import joblib

from seal_des.cluster import Mapper, on_cluster
from seal_des.errors import InputError

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")
Arguments = ParamSpec("Arguments")

Progress = Callable[[int, int], None]
"""Told how much of the work is done, and how much there is."""

_cluster = ContextVar[Mapper | None]("cluster", default=None)


def split(replicates: int, size: int) -> list[range]:
    """Blocks of consecutive replicates. They never depend on the number of workers."""
    return [range(first, min(first + size, replicates)) for first in range(0, replicates, size)]


def work_through(
    work: Callable[[Task], Outcome],
    tasks: Sequence[Task],
    *,
    workers: int | None = None,
    progress: Progress | None = None,
    threads: bool = False,
) -> Iterator[Outcome]:
    """Yield the outcome of each task, in order.

    ``workers`` defaults to every core. Threads start at once, and suit work that is mostly
    compiled. Processes take a second or two to start, and are kept for later calls. Under
    ``takes_scheduler`` the tasks go to the cluster, unless they are for one worker.
    """
    outcomes: Iterator[Outcome] = map(work, tasks)
    if (cluster := _cluster.get()) and workers != 1:
        outcomes = cluster(work, tasks)
    elif (workers := min(workers or joblib.cpu_count(), len(tasks))) > 1:
        watch = {} if threads else {"initializer": _end_with, "initargs": (os.getpid(),)}
        pool = joblib.Parallel(
            workers,
            backend="threading" if threads else "loky",
            return_as="generator",
            batch_size=1,
            max_nbytes=None,
            **watch,
        )
        outcomes = _quietly_ended(pool(joblib.delayed(work)(task) for task in tasks))
    if progress:
        progress(0, len(tasks))
    for done, outcome in enumerate(outcomes, start=1):
        if progress:
            progress(done, len(tasks))
        yield outcome


@contextmanager
def workers_starting(workers: int | None, module: str) -> Iterator[None]:
    """While this process works alone, have the workers start and import a module."""
    count = 1 if _cluster.get() else workers or joblib.cpu_count()
    tasks = [module] * count if count > 1 else []

    def start() -> None:
        with suppress(Exception):  # Any fault will show again, when there is real work.
            list(work_through(_import, tasks, workers=count))

    (thread := threading.Thread(target=start, daemon=True)).start()
    try:
        yield
    finally:
        thread.join()


def _import(module: str) -> None:
    importlib.import_module(module)


def _quietly_ended(outcomes: Generator[Outcome, None, None]) -> Iterator[Outcome]:
    """When an error leaves tasks undone, joblib's advice on that would only hide the error."""
    try:
        for outcome in outcomes:  # noqa: UP028 (yield from would close it first)
            yield outcome
    except GeneratorExit:
        with warnings.catch_warnings(action="ignore"):
            outcomes.close()
        raise


def takes_scheduler(function: Callable[Arguments, Outcome]) -> Callable[Arguments, Outcome]:
    """Send all of a function's blocks to the Dask cluster that its ``scheduler`` argument names."""

    @wraps(function)
    def on_scheduler(*arguments: Arguments.args, **options: Arguments.kwargs) -> Outcome:
        if (address := options.get("scheduler")) is None:
            return function(*arguments, **options)
        if options.get("workers") is not None:
            raise InputError("--workers has no effect with --scheduler. Leave one of them out.")
        with on_cluster(str(address)) as cluster:
            token = _cluster.set(cluster)
            try:
                return function(*arguments, **options)
            finally:
                _cluster.reset(token)

    return on_scheduler


def _end_with(parent: int) -> None:
    """End this worker when the process that started it has gone, however that ended."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if os.name == "posix":  # Elsewhere a process is not given a new parent.
        threading.Thread(target=watch, daemon=True).start()


def in_parts(progress: Progress | None, parts: int) -> list[Progress | None]:
    """Progress for each of some equal parts of a job, reported as progress of the whole."""

    def of_part(part: int) -> Progress | None:
        if progress is None:
            return None
        return lambda done, total: progress(part * total + done, parts * total)

    return [of_part(part) for part in range(parts)]
