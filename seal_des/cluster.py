"""Working through tasks on a Dask cluster, for ``blocks.work_through``."""

import asyncio
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from importlib import metadata
from typing import Any

from seal_des.errors import InputError

Mapper = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]
"""Does some work on each task, and yields the outcomes in order."""

SECONDS_TO_CONNECT = 4
SECONDS_FOR_A_WORKER = 60
_TASKS_A_THREAD = 3


@contextmanager
def on_cluster(address: str) -> Iterator[Mapper]:
    """Connect to a scheduler. Dask gives a lost worker's tasks to the others."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'seal-des[cluster]'") from None
    where = f"--scheduler {address}"
    if not address.rpartition(":")[2].isdigit() or not address.rpartition(":")[0].split("/")[-1]:
        raise InputError(f"{where}: this is not an address. Write tcp://HOST:PORT.")
    with ThreadPoolExecutor(1) as aside:  # A notebook's own thread already runs an event loop.
        if not aside.submit(asyncio.run, _is_scheduler(address)).result():
            raise InputError(
                f"{where}: no Dask scheduler answers there. Check the address and that the "
                "scheduler is running, or leave --scheduler out to run on this machine."
            )
    lost = (CancelledError, distributed.KilledWorker, distributed.comm.CommClosedError)
    with distributed.Client(address, set_as_default=False) as client:
        try:
            _check_workers(client, where)
            yield partial(_in_order, client)
        except lost:
            raise InputError(
                f"{where}: the scheduler was lost, or a block killed every worker that tried it. "
                "Repair the cluster, and run this again. A trial resumes where it stopped; if its "
                "workers ran out of memory, lower mse.block_size."
            ) from None


async def _is_scheduler(address: str) -> bool:
    """Ask first, because a client waits for ever on a port that is open and says nothing."""
    import distributed

    security = distributed.Security().get_connection_args("client")
    try:
        async with distributed.rpc(address, connection_args=security) as server:
            identity = await asyncio.wait_for(server.identity(), SECONDS_TO_CONNECT)
    except Exception:  # Whatever else is on the port can fail in its own way.
        return False
    return bool(identity["type"] == "Scheduler")


def _check_workers(client: Any, where: str) -> None:
    try:
        client.wait_for_workers(1, timeout=SECONDS_FOR_A_WORKER)
    except TimeoutError:
        raise InputError(f"{where}: it has no workers. Start some with: dask worker") from None
    ours = metadata.version("seal-des")
    for worker, theirs in client.run(metadata.version, "seal-des", on_error="return").items():
        if isinstance(theirs, ImportError) or (isinstance(theirs, str) and theirs != ours):
            raise InputError(f"{where}: the worker {worker} lacks seal-des {ours}. Install it.")


def _in_order(client: Any, work: Callable[[Any], Any], tasks: Iterable[Any]) -> Iterator[Any]:
    """Only a few tasks for each thread are out at once, so outcomes cannot pile up."""
    waiting: deque[Any] = deque()
    for task in tasks:
        waiting.append(client.submit(partial(work, task), pure=False))
        while len(waiting) > _TASKS_A_THREAD * _threads(client):
            yield waiting.popleft().result()
    while waiting:
        yield waiting.popleft().result()


def _threads(client: Any) -> int:
    try:
        return int(max(sum(client.nthreads().values()), 1))
    except OSError as error:  # The scheduler is gone, and the tasks with it.
        raise CancelledError from error
