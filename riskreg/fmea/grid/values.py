"""Turns a cell's text into its value, or says why it cannot."""

import re
from collections.abc import Sequence
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from riskreg.documents.tables.labels import fold
from riskreg.documents.tables.numbers import BadValue, parse_number
from riskreg.errors import InputError
from riskreg.fmea.columns import COLUMNS
from riskreg.fmea.models import Action
from riskreg.fmea.present.legend import Legend
from riskreg.projects.entry.number_fields import typed_date

_NUMBERED = re.compile(r"(?:\A|\n)([1-9][0-9]?)\)(?: |$)", re.MULTILINE)
_WHOLE = re.compile(r"([0-9]{1,3})(?:[.,]0)?")


def rating(legend: Legend, column: str, text: str) -> int | None:
    """A level's value, label or both. Where levels have codes, a number is read as a code only:
    MIL-STD-882E calls its worst severity 1."""
    if not text:
        return None
    scale = legend.scales.get(column.removesuffix("_after"))
    if scale is None:
        raise InputError(_("This worksheet has no scale for this rating."))
    whole = _WHOLE.fullmatch(text)
    typed = str(int(whole[1])) if whole else text
    found = [level for level in scale.levels.all() if typed.casefold() == level.mark.casefold()]
    if not found and fold(typed):
        found = [lv for lv in scale.levels.all() if fold(typed) in (fold(lv.label), fold(str(lv)))]
    if len(found) != 1:
        message = _("“%(text)s” is not a level of the scale “%(scale)s”.")
        raise InputError(message % {"text": text, "scale": scale})
    return found[0].value


def fraction(text: str) -> float | None:
    try:
        number = parse_number(text, "," if "," in text else ".") if text else None
    except BadValue:
        number = None
    if text and (number is None or not 0 <= number <= 1):
        raise InputError(_("“%(text)s” is not a number from 0 to 1.") % {"text": text})
    return number


def day(text: str) -> date | None:
    try:
        return typed_date(text)
    except ValidationError as error:
        raise InputError(error.messages[0]) from None


def status(text: str) -> str:
    """The start of a name is enough, so that typing `d` gives Done."""
    if not text:
        return Action.Status.OPEN
    names = {value: (fold(value), fold(str(label))) for value, label in Action.Status.choices}
    found = [
        v for v, spellings in names.items() if any(s.startswith(fold(text)) for s in spellings)
    ]
    if len(found) != 1:
        known = ", ".join(map(str, Action.Status.labels))
        raise InputError(_("“%(text)s” is not one of: %(known)s.") % {"text": text, "known": known})
    return found[0]


def read(column: str, text: str) -> Any:
    """By the type of the column, which is not a rating."""
    readers: Any = {"text": str, "fraction": fraction, "date": day, "status": status}
    return readers[COLUMNS[column].type](text)


def numbered_parts(text: str) -> dict[int, str]:
    """`1) a⏎3) b` as {0: "a", 2: "b"}; empty for any other text."""
    before, *pieces = _NUMBERED.split(text)
    numbers = [int(number) - 1 for number in pieces[::2]]
    if before or numbers != sorted(set(numbers)):
        return {}
    return dict(zip(numbers, map(str.strip, pieces[1::2]), strict=True))


def in_step(text: str, present: Sequence[object], to_all: bool = False) -> list[str]:
    """A text for each of a row's effects or actions, whose present values are given.

    Several are written as numbered lines, and a further number adds one.
    """
    parts, count = numbered_parts(text), len(present)
    own_numbers = count == 1 and numbered_parts(str(present[0] or ""))
    if count <= 1 and (len(parts) < 2 or own_numbers):
        return [text]
    if not parts and (to_all or not text):
        return [text] * count
    size = max(count, max(parts, default=0) + 1)
    if parts and all(index in parts for index in range(max(count, 1), size)):
        return [parts.get(index, "") for index in range(size)]
    if count <= 1:
        return [text]
    message = _("This row has %(count)s of these. Start their lines with 1), 2) and so on.")
    raise InputError(message % {"count": count})
