"""Compiles the inner loops with numba, but only once there is enough work to justify it.

Loading numba takes most of a second and compiling takes several. A small model is solved sooner
by running the same loops as plain Python, with the same results.
"""

import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np

from riskreg.engine.logic import clocks

Function = TypeVar("Function", bound=Callable[..., Any])

_SMALL = 150_000  # array elements in one call
_unregistered: list[Callable[..., Any]] = []
seconds_to_interpret = 0.3  # what is left of this process's allowance


def inline(function: Function) -> Function:
    """Let kernels call `function`. One that other files use belongs in `kernels`."""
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
        if seconds_to_interpret > 0 and sum(map(np.size, arguments)) <= _SMALL:
            return _interpret(function, arguments)
        if compiled is None:
            with clocks.compiling():
                compiled = compiled or _compile(function, arguments)
        return compiled(*arguments)

    return cast(Function, call)


def _interpret(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    global seconds_to_interpret
    start = time.thread_time()
    # Memory views give Python's numbers, which do not overflow as numpy's 32-bit ones would.
    result = function(*[a.data if isinstance(a, np.ndarray) else a for a in arguments])
    seconds_to_interpret -= time.thread_time() - start
    return result


def _compile(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Callable[..., Any]:
    import numba
    from numba.extending import register_jitable

    options: dict[str, Any] = {"error_model": "numpy", "_nrt": False}  # no reference counting
    while _unregistered:
        register_jitable(forceinline=True, **options)(_unregistered.pop())
    signature = tuple(map(numba.typeof, arguments))
    with suppress(Exception):  # No folder can be written, or the cache is damaged.
        # numba's cache notices a change only in the kernel's own file, but goes by its name too.
        shared = zlib.crc32(Path(__file__).with_name("kernels.py").read_bytes())
        function.__qualname__ = f"{function.__name__}_{shared:08x}"
        return numba.njit(signature, cache=True, nogil=True, **options)(function)
    return numba.njit(signature, nogil=True, **options)(function)
