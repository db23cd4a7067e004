"""Today's date, which a baseline replaces with its own so that it prints the same later."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date

from django.utils import timezone

_fixed: ContextVar[date | None] = ContextVar("today", default=None)


def today() -> date:
    return _fixed.get() or timezone.localdate()


@contextmanager
def as_of(day: date) -> Iterator[None]:
    token = _fixed.set(day)
    try:
        yield
    finally:
        _fixed.reset(token)
