"""Compiles the inner loops with numba, but only once there is enough work to repay it.

Loading numba takes most of a second and compiling takes several. A small model is solved sooner
by running the same loops as plain Python, with the same results.
"""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

_SMALL = 150_000  # array elements in one call
_lock = threading.Lock()
_unregistered: list[Callable[..., Any]] = []


@dataclass
class _Clocks:
    left_to_interpret: float = 0.3
    spent_compiling: float = 0.0


clocks = _Clocks()


def working_time() -> float:
    """Seconds on a clock that leaves out compiling, so that a first run has its whole budget."""
    with _lock:
        return time.monotonic() - clocks.spent_compiling


def helper(function: Function) -> Function:
    """Let kernels call `function`. numba's cache does not notice edits outside a kernel's file."""
    _unregistered.append(function)
    return function


def kernel(function: Function) -> Function:
    """A loop over contiguous arrays, which it indexes in full and never allocates.

    It is compiled for the types of one call, to run without the interpreter lock.
    """
    compiled = None

    @wraps(function)
    def call(*arguments: Any) -> Any:
        nonlocal compiled
        if clocks.left_to_interpret > 0 and sum(map(np.size, arguments)) <= _SMALL:
            return _interpret(function, arguments)
        if compiled is None:
            with _lock:
                start = time.monotonic()
                compiled = compiled or _compile(function, arguments)
                clocks.spent_compiling += time.monotonic() - start
        return compiled(*arguments)

    return cast(Function, call)


def _interpret(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    start = time.thread_time()
    # Memory views give Python's numbers, which do not overflow as numpy's 32-bit ones would.
    result = function(*[a.data if isinstance(a, np.ndarray) else a for a in arguments])
    clocks.left_to_interpret -= time.thread_time() - start
    return result


def _compile(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Callable[..., Any]:
    import numba
    from numba.extending import register_jitable

    options: dict[str, Any] = {"error_model": "numpy", "_nrt": False}  # no reference counting
    while _unregistered:
        register_jitable(forceinline=True, **options)(_unregistered.pop())
    signature = tuple(map(numba.typeof, arguments))
    try:
        return numba.njit(signature, cache=True, nogil=True, **options)(function)
    except (RuntimeError, OSError):  # Neither the package's folder nor the user's can be written.
        return numba.njit(signature, nogil=True, **options)(function)
