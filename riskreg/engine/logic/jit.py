"""Compiles the inner loops with numba, which is imported only when one is first called."""

import threading
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_lock = threading.Lock()
_unregistered: list[Callable[..., Any]] = []


def helper(function: Function) -> Function:
    """Let kernels call `function`. Keep it in their file: numba's cache watches only that."""
    _unregistered.append(function)
    return function


def kernel(function: Function) -> Function:
    """Compile `function` at its first call, to run without the interpreter lock."""
    compiled = None

    @wraps(function)
    def call(*arguments: Any) -> Any:
        nonlocal compiled
        if compiled is None:
            with _lock:
                compiled = compiled or _compile(function)
        return compiled(*arguments)

    return cast(Function, call)


def _compile(function: Callable[..., Any]) -> Callable[..., Any]:
    import numba
    from numba.extending import register_jitable

    # Kernels allocate nothing, so they go without reference counts.
    options: dict[str, Any] = {"error_model": "numpy", "_nrt": False}
    while _unregistered:
        register_jitable(forceinline=True, **options)(_unregistered.pop())
    try:
        return numba.njit(cache=True, nogil=True, **options)(function)
    except RuntimeError:  # Neither the package's folder nor the user's cache can be written.
        return numba.njit(nogil=True, **options)(function)
