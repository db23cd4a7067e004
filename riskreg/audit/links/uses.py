"""Where a record is used: by other records, and by the analyses whose results rest on it."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.contrib import admin
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from riskreg.audit.models import EventRow
from riskreg.errors import InputError
from riskreg.projects.models import FailureModel, Record
from riskreg.projects.registry import record_models
from riskreg.projects.results.analysis import Analysis, subjects
from riskreg.trees.models import Parameter, Rule

# No foreign key guards these: analyses reach them through their owner, or by name.
USED_INDIRECTLY = (FailureModel, Parameter, Rule)
DEEPEST = 6  # levels of ownership that are followed


class Use(NamedTuple):
    """The records that refer to a record, or to a part of it, through one field."""

    field: Any
    records: Any  # a query

    @property
    def kind(self) -> str:
        return str(self.field.model._meta.verbose_name_plural)


def _pointing_at(model: type[Record]) -> list[Any]:
    return [f for other in record_models() for f in other.references() if f.related_model is model]


def _is_ownership(field: Any) -> bool:
    return field.remote_field.on_delete is models.CASCADE and field.model is not EventRow


def _with_parts(record: Record) -> list[Any]:
    """Queries for the record, and for all that would be deleted with it."""
    found = level = [type(record).objects.filter(pk=record.pk)]
    for _depth in range(DEEPEST):
        level = [
            field.model.objects.filter(**{f"{field.name}__in": owners})
            for owners in level
            for field in _pointing_at(owners.model)
            if _is_ownership(field) and field.model is not owners.model
        ]
        found = found + level
    return found


def direct_uses(record: Record) -> list[Use]:
    parts, uses = _with_parts(record), {}
    for used in parts:
        for field in _pointing_at(used.model):
            if not _is_ownership(field) and field not in uses:
                users = field.model.objects.filter(**{f"{field.name}__in": used})
                for own in parts:
                    users = users.exclude(pk__in=own) if own.model is field.model else users
                if users.exists():
                    uses[field] = Use(field, users)
    return list(uses.values())


def dependent_analyses(record: Record) -> Iterator[tuple[Analysis[Any, Any, Any], Any]]:
    """Reads every analysis's inputs, so it is exact, and slow in a large project."""
    own: dict[type, set[int]] = defaultdict(set)
    for part in _with_parts(record):
        own[part.model].update(part.values_list("pk", flat=True))
    for analysis, subject in subjects(record.project):
        try:
            sources = () if subject == record else analysis.gather(subject).sources
        except InputError:
            continue
        if any(source.pk in own[type(source)] for source in sources):
            yield analysis, subject


def refuse_if_analysed(instance: Record, origin: Any, **signal: Any) -> None:
    """Receives `pre_delete`. What goes with its owner is guarded by the uses of that owner."""
    if type(origin) is type(instance) and (users := list(dependent_analyses(instance))):
        names = ", ".join(f"{user._meta.verbose_name} “{user}”" for _analysis, user in users[:5])
        message = _("This cannot be deleted while it is used by: %(names)s.")
        raise ValidationError(message % {"names": names}, code="in_use")


def owner_of(record: Record) -> Record | None:
    owners = (getattr(record, f.name) for f in record.references() if _is_ownership(f))
    return next((owner for owner in owners if owner), None)


def page_of(record: Record) -> str:
    """Where a person goes to read or fix the record."""
    if hasattr(record, "get_absolute_url"):
        return str(record.get_absolute_url())
    if admin.site.is_registered(type(record)):
        return record.admin_url()
    if owner := owner_of(record):
        return page_of(owner)
    return record.project.get_absolute_url()
