"""Reads a workbook in a child process, held to a memory and a time limit.

A small damaged file can make the native reader ask for all memory and abort its process.
"""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
import time

from riskreg import limits
from riskreg.documents.tables.sheets import Book
from riskreg.errors import InputError
from riskreg.i18n import _, translated

_WATCH_SECONDS = 0.2


def read_workbook_capped(data: bytes, name: str) -> Book:
    watch = _Watch()
    # -P and PYTHONPATH: the child imports what we import, never from the working folder.
    command = [sys.executable, "-P", "-m", f"{__package__}.workbooks"]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, env=environment) as child:
        threading.Thread(target=watch.run, args=(child,), daemon=True).start()
        try:
            output, complaints = child.communicate(pickle.dumps((data, name)))
        finally:
            watch.done.set()
            child.kill()
    if watch.passed:
        raise watch.passed.error(name)
    if b"memory allocation" in complaints or b"MemoryError" in complaints:
        raise limits.READER_MB.error(name)
    if child.returncode:
        raise InputError(_("the file is damaged and cannot be read"), name)
    answer: Book | InputError | tuple[limits.Limit, str] = pickle.loads(output)
    if isinstance(answer, InputError):
        raise InputError(translated(answer.message), answer.where)
    if isinstance(answer, tuple):
        raise answer[0].error(answer[1])
    return answer


class _Watch:
    """Ends the child when it passes a limit, and remembers which."""

    def __init__(self) -> None:
        self.done = threading.Event()
        self.passed: limits.Limit | None = None
        self.deadline = time.monotonic() + limits.READER_SECONDS.value
        self.most_bytes = limits.READER_MB.value * limits.MB

    def run(self, child: "subprocess.Popen[bytes]") -> None:
        while not self.done.wait(_WATCH_SECONDS):
            import psutil  # here, because a small file is read before this is reached

            with contextlib.suppress(psutil.Error):
                # In a Windows virtual environment the interpreter is a child of a launcher.
                process = psutil.Process(child.pid)
                family = [*process.children(recursive=True), process]
                if sum(member.memory_info().rss for member in family) > self.most_bytes:
                    self.passed = limits.READER_MB
                elif time.monotonic() > self.deadline:
                    self.passed = limits.READER_SECONDS
                if self.passed:
                    for member in family:
                        member.kill()
                    return
