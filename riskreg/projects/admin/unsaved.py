"""What was typed into the form of a record that a colleague has deleted meanwhile."""

import re
from collections.abc import Iterator
from typing import Any

from django.http import HttpRequest
from django.utils.text import capfirst

from riskreg.projects.admin.merging import HIDDEN
from riskreg.projects.models import Project, Record

_ENTRY = re.compile(r"(?:(\w+)-(\d{1,4})-)?([a-z]\w*)(?:-label|-value)?")
_NOT_TYPED = ("csrfmiddlewaretoken", "id", *HIDDEN)


def was_deleted(request: HttpRequest, model: Any, pk: str) -> bool:
    """Whether the record was in a project that the user may see, and is gone."""
    if not (issubclass(model, Record) and re.fullmatch("[0-9]{1,18}", pk)):
        return False
    projects = Project.objects.visible_to(request.user)
    return bool(model.history.filter(id=pk, history_type="-", project__in=projects).exists())


def typed_entries(request: HttpRequest, model: Any) -> Iterator[tuple[str, str]]:
    """Each label with its entry, in the order of the form."""
    below = {link.get_accessor_name(): link.related_model for link in model._meta.related_objects}
    for key, values in request.POST.lists():
        if not (found := _ENTRY.fullmatch(key)) or found[3] in _NOT_TYPED:
            continue
        rows, number, name = found.groups()
        owner = below.get(rows, model)._meta
        field = next((f for f in owner.concrete_fields if f.name == name), None)
        label = capfirst(field.verbose_name if field else name.replace("_", " "))
        place = f"{capfirst(owner.verbose_name)} {int(number) + 1}: " if rows else ""
        if text := "\n".join(filter(None, (_in_words(request, field, v) for v in values))):
            yield f"{place}{label}", text


def _in_words(request: HttpRequest, field: Any, value: str) -> str:
    if field is None or not value:
        return value
    if field.is_relation and re.fullmatch("[0-9]{1,18}", value):
        choices = field.related_model.objects
        if hasattr(choices, "visible_to"):
            return str(choices.visible_to(request.user).filter(pk=value).first() or "")
        members = {"memberships__project__in": Project.objects.visible_to(request.user)}
        return str(choices.filter(pk=value, **members).first() or "")
    if field.get_internal_type() == "BooleanField":
        return "✓"
    return str(dict(field.flatchoices).get(value, value))
