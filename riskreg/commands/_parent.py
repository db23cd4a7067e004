"""Ends a child of `serve` when `serve` ends, even if that was killed and could not say so."""

import contextlib
import logging
import os
import signal
import threading
import time


def leave_with(parent: int, grace: float = 0) -> None:
    """With `grace`, the child is asked to stop, and has that many seconds to finish its work."""
    threading.Thread(target=_wait_and_leave, args=[parent, grace], daemon=True).start()


def _wait_and_leave(parent: int, grace: float) -> None:
    import psutil

    with contextlib.suppress(psutil.NoSuchProcess):
        psutil.Process(parent).wait()
    if grace:
        signal.raise_signal(signal.SIGTERM)
        logging.getLogger(__name__).warning("The server has gone; the worker takes no new job.")
        time.sleep(grace)
    os._exit(0)
