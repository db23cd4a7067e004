"""Processor and wall time for budgets. Both leave out compiling, which only a first run needs."""

import contextlib
import threading
import time
from collections.abc import Iterator


class _ThreadAccount(threading.local):
    correction = 0.0  # seconds that other threads worked for this one, less those spent compiling


_account = _ThreadAccount()
_compiler = threading.Lock()
_seconds_compiling = 0.0


def processor_time() -> float:
    """Seconds that this thread has worked. A process's own count would include other requests."""
    return time.thread_time() + _account.correction


def charge(seconds: float) -> None:
    """Count as this thread's the work that another did for it."""
    _account.correction += seconds


def elapsed_time() -> float:
    with _compiler:
        return time.monotonic() - _seconds_compiling


@contextlib.contextmanager
def compiling() -> Iterator[None]:
    """Lets one thread compile at a time, with the clocks stopped."""
    global _seconds_compiling
    with _compiler:
        start, worked = time.monotonic(), time.thread_time()
        try:
            yield
        finally:
            _seconds_compiling += time.monotonic() - start
            charge(worked - time.thread_time())
