"""Ends a child of `serve` when `serve` ends, even if that was killed and could not say so."""

import contextlib
import os
import threading


def leave_with(parent: int) -> None:
    threading.Thread(target=_wait_and_leave, args=[parent], daemon=True).start()


def _wait_and_leave(parent: int) -> None:
    import psutil

    with contextlib.suppress(psutil.NoSuchProcess):
        psutil.Process(parent).wait()
    os._exit(0)
