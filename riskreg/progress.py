"""How long work reports where it is."""

from collections.abc import Callable

# Called with the fraction done and the stage. It may raise `errors.Cancelled`.
Progress = Callable[[float, str], None]


def no_progress(fraction: float, stage: str) -> None:
    """For callers with nobody to tell."""
