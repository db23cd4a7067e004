"""Copies a worksheet, a scale or a matrix within its project, as the start of a new one."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from riskreg.fmea.models import (
    Action,
    Cause,
    CauseEffect,
    Effect,
    FailureMode,
    Function,
    ModeClass,
    RiskMatrix,
    Scale,
    Worksheet,
)
from riskreg.i18n import Message
from riskreg.projects.models import Project
from riskreg.projects.records.bulk import create_rows
from riskreg.projects.records.changes import change

NewIds = dict[int, int]

# Parents first, each with its path to the worksheet.
PARTS = {
    Function: "worksheet",
    FailureMode: "function__worksheet",
    ModeClass: "mode__function__worksheet",
    Effect: "mode__function__worksheet",
    Cause: "mode__function__worksheet",
    CauseEffect: "cause__mode__function__worksheet",
    Action: "cause__mode__function__worksheet",
}


def copy_worksheet(worksheet: Worksheet, name: str = "", actions: bool = True) -> Worksheet:
    """The copy shares the components, scales and matrix, and has rows of its own."""
    with change(Message("Copy “%(name)s”", name=worksheet.name)):
        copy: Worksheet = _named_copy(worksheet, name)
        new_ids: dict[Any, NewIds] = {Worksheet: {worksheet.pk: copy.pk}}
        for model, path in PARTS.items():
            if actions or model is not Action:
                found = model.objects.filter(**{path: worksheet})
                new_ids[model] = _copy_all(worksheet.project, found, new_ids)
    return copy


def copy_with_levels(original: Scale | RiskMatrix) -> Any:
    with change(Message("Copy “%(name)s”", name=original.name)):
        copy = _named_copy(original)
        _copy_all(original.project, original.levels.all(), {type(copy): {original.pk: copy.pk}})
    return copy


def name_of_copy(record: Any) -> str:
    taken = set(type(record).objects.filter(project=record.project).values_list("name", flat=True))
    base = _("%(name)s (copy)") % {"name": record.name[:180]}
    names = (base if number == 1 else f"{base} {number}" for number in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)


def copy_of(record: Any) -> Any:
    """Unsaved. What cannot be edited, such as the file that it came from, is left behind."""
    fields = [f for f in record._meta.concrete_fields if f.editable and not f.primary_key]
    return type(record)(**{field.attname: getattr(record, field.attname) for field in fields})


def _named_copy(record: Any, name: str = "") -> Any:
    copy = copy_of(record)
    copy.name = name or name_of_copy(record)
    copy.save()
    return copy


def _copy_all(project: Project, records: Any, new_ids: Mapping[Any, NewIds]) -> NewIds:
    fields = [
        field
        for field in records.model._meta.concrete_fields
        if field.editable and field.name not in ("id", "project")
    ]
    names = [field.attname for field in fields]
    links = [
        (i, new_ids[f.related_model]) for i, f in enumerate(fields) if f.related_model in new_ids
    ]
    old, rows = [], []
    for pk, *values in records.order_by("pk").values_list("pk", *names):
        for index, ids in links:
            values[index] = ids[values[index]]
        old.append(pk)
        rows.append(values)
    return dict(zip(old, create_rows(records.model, project, names, rows), strict=True))
