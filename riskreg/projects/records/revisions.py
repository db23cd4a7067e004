"""Reads the history: who changed what, when, from which value to which."""

import datetime
from dataclasses import dataclass
from typing import Any

from django.contrib.auth import get_user_model
from django.db.models import CASCADE, BinaryField, Q
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from riskreg.projects.models import ChangeSet, Record
from riskreg.projects.records.history import ADDED, CHANGED, DELETED
from riskreg.projects.registry import modules, record_models

ACTS = {ADDED: _("Added"), CHANGED: _("Changed"), DELETED: _("Deleted")}
ACT_KEYS = {ADDED: "added", CHANGED: "changed", DELETED: "deleted"}
BOOKKEEPING = {"id", "uid", "version", "project"}
FOR_PROGRAMS = {"finding", "fingerprint", "digest"}  # keys that tell a reader nothing
PLACES = {"position", "order"}  # among other records, so they matter only when they change
DEPTH = 4  # references followed for a name; a component tree may be far deeper


@dataclass(frozen=True)
class Difference:
    field: str
    label: str
    before: Any  # as people read it: a record's name, a choice's label
    after: Any
    plain: tuple[Any, Any] = (None, None)  # the two as the API spells them
    is_noise: bool = False  # for people; the API lists it


@dataclass(frozen=True)
class Revision:
    version: int
    act: str  # a key of ACTS
    change_set: ChangeSet
    differences: list[Difference]
    kind: str = ""
    name: str = ""

    @property
    def act_label(self) -> str:
        return str(ACTS[self.act])

    @property
    def readable(self) -> list[Difference]:
        return [found for found in self.differences if not found.is_noise]

    def as_json(self) -> dict[str, Any]:
        changes = {d.field: {"before": d.plain[0], "after": d.plain[1]} for d in self.differences}
        return {"version": self.version, "act": ACT_KEYS[self.act], "changes": changes}


class Past:
    """Records for their names: as they are now, or as they were when deleted."""

    def __init__(self) -> None:
        self._found: dict[tuple[Any, int, int], Any] = {}

    def record(self, model: Any, pk: int, depth: int = DEPTH) -> Any:
        if (model, pk, depth) not in self._found:
            found = model._base_manager.filter(pk=pk).first()
            if found is None and hasattr(model, "history"):
                row = model.history.filter(id=pk).order_by("history_id").last()
                found = row and self.as_written(row, depth)
            self._found[model, pk, depth] = found
        return self._found[model, pk, depth]

    def as_written(self, row: Any, depth: int = DEPTH) -> Any:
        record = row.instance
        for field in record.references() if isinstance(record, Record) else ():
            if pk := getattr(record, field.attname):
                other = self.record(field.related_model, pk, depth - 1) if depth else None
                field.set_cached_value(record, other)
        return record


def revisions_of(record: Any) -> list[Revision]:
    """The record's own history, latest first."""
    rows, past = list(record.history.select_related("change_set").order_by("history_id")), Past()
    pairs = zip([None, *rows], rows, strict=False)
    return [revision(row, before, past) for before, row in pairs][::-1]


def parts_of(model: Any, pk: int) -> dict[Any, Q]:
    """Which history rows, of which models, make up a record's whole history.

    They are its own, those of the records that it owns, and any that its app adds.
    """
    parts = {model: Q(id=pk)}
    for other in record_models():
        for link in other.references():
            if link.related_model is model and link.remote_field.on_delete is CASCADE:
                owned = other.history.filter(**{link.attname: pk}).values("id")
                parts[other] = parts.get(other, Q()) | Q(id__in=owned)
    for module in modules():
        if model in module.history_parts:
            parts |= module.history_parts[model](pk)
    return parts


class WholeHistory:
    """The revisions of a record and of its parts, latest first, to count and to slice."""

    def __init__(self, record: Any) -> None:
        found = [
            (when, change_set, history_id, model)
            for model, rows in parts_of(type(record), record.pk).items()
            for when, change_set, history_id in model.history.filter(rows).values_list(
                "change_set__when", "change_set_id", "history_id"
            )
        ]
        self._rows = sorted(found, key=lambda row: row[:3], reverse=True)

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, part: slice) -> list[Revision]:
        past = Past()
        rows = (
            model.history.select_related("change_set").get(history_id=history_id)
            for *_order, history_id, model in self._rows[part]
        )
        return [revision(row, row_before(row), past) for row in rows]


def row_before(row: Any) -> Any:
    if row.history_type == ADDED:
        return None
    earlier = row.instance_type.history.filter(id=row.id, history_id__lt=row.history_id)
    return earlier.order_by("history_id").last()


def revision(row: Any, before: Any, past: Past | None = None) -> Revision:
    """One history row, set against the one before it."""
    past = past or Past()
    record = past.as_written(row)
    old, new = (row, None) if row.history_type == DELETED else (before, row)
    differences = []
    for field in row.instance_type._meta.concrete_fields:
        values = [getattr(side, field.attname, None) for side in (old, new)]
        blank = all(value in (None, "", [], {}) for value in values)
        if field.name not in BOOKKEEPING and values[0] != values[1] and not blank:
            was, now = (_shown(record, field, value, past) for value in values)
            by_name = field.related_model is get_user_model() or isinstance(field, BinaryField)
            plain = (was, now) if by_name else (values[0], values[1])
            label = capfirst(field.verbose_name)
            noise = field.name in FOR_PROGRAMS or (not (old and new) and _unset(row, field))
            differences.append(Difference(field.name, label, was, now, plain, noise))
    kind = str(capfirst(record._meta.verbose_name))
    return Revision(row.version, row.history_type, row.change_set, differences, kind, str(record))


def _unset(row: Any, field: Any) -> bool:
    """Whether an added or deleted record's field holds only what nobody entered."""
    value = getattr(row, field.attname)
    if field.name.endswith("_unit") and value == field.get_default():
        units = (f.name for f in row.instance_type._meta.concrete_fields)
        figures = [name for name in units if name.endswith(field.name.removesuffix("_unit"))]
        return bool(figures) and all(getattr(row, name) is None for name in figures)
    return field.name in PLACES or (value is False and field.default is False)


def _shown(record: Any, field: Any, value: Any, past: Past) -> Any:
    if value is None:
        return None
    if field.is_relation:
        return str(past.record(field.related_model, value) or _("(deleted)"))
    for module in modules():
        if module.history_value and (text := module.history_value(record, field.name, value)):
            return text
    return in_words(field, value)


def in_words(field: Any, value: Any) -> Any:
    """A stored value as people read it; None for an empty one. Numbers stay as given."""
    if value in (None, "", [], {}):
        return None
    if isinstance(value, bool):
        return gettext("Yes") if value else gettext("No")
    if isinstance(value, float) and repr(value).endswith(".0"):
        value = int(value)
    if type(value) is datetime.date:  # a template would write it in words
        return value.isoformat()
    if isinstance(value, bytes | memoryview):
        return _("%(size)s bytes") % {"size": len(value)}
    if isinstance(value, dict):
        return "; ".join(f"{key}: {_inner(item)}" for key, item in value.items())
    if isinstance(value, list):
        return "; ".join(map(_inner, value))
    labels = dict(field.flatchoices) if field else {}
    return str(labels[value]) if value in labels else value


def _inner(value: Any) -> str:
    if (words := in_words(None, value)) is None:
        return "—"
    return f"({words})" if isinstance(value, list | dict) else str(words)
