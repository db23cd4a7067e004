"""The changes and conflicts of a merge, in words."""

import re
from typing import Any, NamedTuple

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from riskreg.documents.numbers import format_value
from riskreg.fmea.columns import COLUMNS
from riskreg.fmea.importing.lines import ActionLine, EffectLine, Line
from riskreg.fmea.importing.merging import TITLE, UNKNOWN, WHOLE_ROW, Difference
from riskreg.fmea.importing.title_block import label_of
from riskreg.fmea.models import Action, Effect

_LISTS: dict[str, Any] = {"effects": Effect, "actions": Action}


class Worded(NamedTuple):
    row: int | str
    subject: str
    field: str
    base: str
    site: str
    file: str


def worded(difference: Difference) -> Worded:
    row, name, *values = difference
    if name == WHOLE_ROW:
        texts = [
            _edits(row.base, line) or _("The row is kept") if line else _("The row is deleted")
            for line in values[1:]
        ]
        texts.insert(0, "")
    else:
        texts = [_value(name, value) for value in values]
    about = _("Title block") if row.key == TITLE else subject(row.base or row.line)
    return Worded(row.row or "", about, _field(name), *texts)


def subject(line: Line) -> str:
    return " › ".join(filter(None, (line.item or line.function, line.failure_mode, line.cause)))


def _edits(base: Line | None, line: Line) -> str:
    pairs = zip(Line._fields, base or Line(), line, strict=True)
    return "; ".join(
        f"{_field(name)}: {_value(name, new)}" for name, old, new in pairs if old != new
    )


def _field(name: str) -> str:
    head, _dot, rest = name.partition(".")
    if head == TITLE:
        return label_of(rest)
    if head == "extra":
        return rest or _("Further fields")
    if head in _LISTS and rest:
        number, _dot, part = rest.partition(".")
        model = _LISTS[head]
        label = _label(model, part) if part else str(capfirst(model._meta.verbose_name))
        return label if number == "0" else f"{label} ({int(number) + 1})"
    own = {WHOLE_ROW: _("Whole row"), "effects": _("Effects"), "actions": _("Actions")}
    return own.get(name) or COLUMNS[name].title()


def _label(model: Any, name: str) -> str:
    return str(capfirst(model._meta.get_field(name).verbose_name))


def _value(name: str, value: Any) -> str:
    if value is UNKNOWN:
        return _("not on record")
    if value is None and re.fullmatch(r"(effects|actions)\.\d+", name):
        return _("(removed)")
    if value in (None, "", ()):
        return ""
    if name.endswith(".status") and name.startswith("actions."):
        return str(Action.Status(value).label)
    if isinstance(value, ActionLine):
        parts = {key: _value(f"actions.0.{key}", part) for key, part in value._asdict().items()}
        return ", ".join(
            f"{_label(Action, key)} {text}" if key.endswith("_after") else text
            for key, text in parts.items()
            if text
        )
    if isinstance(value, EffectLine):
        return " → ".join(filter(None, value.texts)) + (
            f" ({value.severity})" if value.severity else ""
        )
    if isinstance(value, tuple):
        return "; ".join(_value(name, entry) for entry in value)
    exact = [value] if isinstance(value, float) else ()
    return value if isinstance(value, str) else format_value(value, limits=exact)
