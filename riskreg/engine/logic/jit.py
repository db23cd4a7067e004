"""Compiles the inner loops with numba, which is imported only when one is first called."""

import threading
import time
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_lock = threading.Lock()
_seconds_compiling = 0.0
_unregistered: list[Callable[..., Any]] = []


def working_time() -> float:
    """Seconds on a clock that leaves out compiling, so that a first run has its whole budget."""
    with _lock:
        return time.monotonic() - _seconds_compiling


def helper(function: Function) -> Function:
    """Let kernels call `function`. numba's cache does not notice edits outside a kernel's file."""
    _unregistered.append(function)
    return function


def kernel(function: Function) -> Function:
    """Compile `function` for the types of its first call, to run without the interpreter lock."""
    compiled = None

    @wraps(function)
    def call(*arguments: Any) -> Any:
        global _seconds_compiling
        nonlocal compiled
        if compiled is None:
            with _lock:
                start = time.monotonic()
                compiled = compiled or _compile(function, arguments)
                _seconds_compiling += time.monotonic() - start
        return compiled(*arguments)

    return cast(Function, call)


def _compile(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Callable[..., Any]:
    import numba
    from numba.extending import register_jitable

    # Kernels allocate nothing, so they go without reference counts.
    options: dict[str, Any] = {"error_model": "numpy", "_nrt": False}
    while _unregistered:
        register_jitable(forceinline=True, **options)(_unregistered.pop())
    signature = tuple(map(numba.typeof, arguments))
    try:
        return numba.njit(signature, cache=True, nogil=True, **options)(function)
    except (RuntimeError, OSError):  # Neither the package's folder nor the user's can be written.
        return numba.njit(signature, nogil=True, **options)(function)
