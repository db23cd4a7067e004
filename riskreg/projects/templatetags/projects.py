"""`{% load projects %}`: the project's menu, and links into the admin."""

from typing import Any
from urllib.parse import urlencode

from django import template
from django.urls import reverse

from riskreg.projects.registry import tabs

register = template.Library()


@register.inclusion_tag("projects/_menu.html", takes_context=True)
def project_menu(context: Any) -> dict[str, Any]:
    project = getattr(context.get("request"), "project", None)
    return {"project": project, "tabs": tabs(), "active": context.get("tab")}


@register.simple_tag(takes_context=True)
def add_url(context: Any, label: str, **initial: Any) -> str:
    """The admin's form for a new record of the model `app.model`, in this project."""
    query = urlencode({"project": context["request"].project.pk, **initial})
    return f"{reverse('admin:' + label.replace('.', '_') + '_add')}?{query}"


@register.simple_tag(takes_context=True)
def list_url(context: Any, label: str) -> str:
    """The admin's list of this project's records of the model `app.model`."""
    url = reverse("admin:" + label.replace(".", "_") + "_changelist")
    return f"{url}?project={context['request'].project.pk}"


@register.simple_tag(takes_context=True)
def edit_url(context: Any, record: Any) -> str:
    """The record's admin form, which returns to this page once saved."""
    return f"{record.admin_url()}?{urlencode({'next': context['request'].get_full_path()})}"
