"""How a command meets its machine: signals, encodings, and a lack of memory or disk."""

import atexit
import errno
import gc
import io
import signal
import sys
import threading
import warnings
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from contextlib import ExitStack, contextmanager

from seal_des.errors import InputError

_ASK_LESS = "Earlier results are as they were. Ask for fewer --replicates or --workers."
_NO_MEMORY = ("can't start new thread", "failed to map segment", "bad_alloc", "Allocation failed")
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


@contextmanager
def orderly() -> Iterator[None]:
    """Let any name be printed in any encoding, and let SIGTERM tidy up as Ctrl-C does."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # joblib replaces a worker that has grown large, and loses no work by it.
    warnings.filterwarnings("ignore", "A worker stopped while some jobs", UserWarning)
    with ExitStack() as afterwards:
        # The libraries make so many lasting objects that the usual search for garbage is slow.
        afterwards.callback(gc.set_threshold, *gc.get_threshold())
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)  # Python would search them all again as it ends.
        if threading.current_thread() is threading.main_thread():
            before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
            afterwards.callback(signal.signal, signal.SIGTERM, before)
        yield


def explanation(error: Exception) -> str | None:
    """The one message for bad input or a fault of the machine. A fault of ours has none."""
    if isinstance(error, InputError):
        return str(error)
    refused = getattr(error, "errno", None) == errno.ENOMEM
    if isinstance(error, MemoryError) or refused or any(text in str(error) for text in _NO_MEMORY):
        return f"There is not enough memory for this run. {_ASK_LESS}"
    if isinstance(error, BrokenExecutor):
        return f"A worker was stopped by the system, most likely for lack of memory. {_ASK_LESS}"
    if isinstance(error, OSError) and error.strerror:
        where = f"{error.filename}: " if error.filename else ""
        return f"{where}{error.strerror}. Put that right, and run the command again."
    return None
