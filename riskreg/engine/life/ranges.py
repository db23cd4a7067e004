"""Range checks for the engine's inputs. Each error's `where` is the name of the field."""

import math
from collections.abc import Callable

from riskreg.errors import InputError
from riskreg.i18n import _


def _each(owner: object, names: tuple[str, ...], good: Callable[[float], bool], text: str) -> None:
    for name in names:
        value = getattr(owner, name)
        if value is not None and not good(value):
            raise InputError(text % {"value": value}, name)


def positive(owner: object, *names: str) -> None:
    _each(owner, names, lambda v: 0 < v < math.inf, _("must be above 0, not %(value)g"))


def not_negative(owner: object, *names: str) -> None:
    _each(owner, names, lambda v: 0 <= v < math.inf, _("must be 0 or more, not %(value)g"))


def probability(owner: object, *names: str) -> None:
    _each(owner, names, lambda v: 0 <= v <= 1, _("must be from 0 to 1, not %(value)g"))


def fraction(owner: object, *names: str) -> None:
    _each(owner, names, lambda v: 0 < v < 1, _("must be above 0 and below 1, not %(value)g"))


def given(owner: object, why: str, *names: str) -> None:
    for name in names:
        if getattr(owner, name) is None:
            raise InputError(why, name)
