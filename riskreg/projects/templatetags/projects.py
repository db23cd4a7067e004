"""`{% load projects %}`: the project's menu, and links into the admin."""

from typing import Any
from urllib.parse import urlencode

from django import template
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from riskreg.projects.models import Record
from riskreg.projects.records.guard import has_role
from riskreg.projects.registry import modules
from riskreg.projects.site import menu

register = template.Library()


@register.inclusion_tag("projects/_menu.html", takes_context=True)
def project_menu(context: Any) -> dict[str, Any]:
    request = context.get("request")
    if not (project := getattr(request, "project", None)):
        return {}
    can_edit = context.get("can_edit")
    if can_edit is None:  # the admin's pages
        can_edit = has_role(request.user, project.pk)
    model = getattr(context.get("opts"), "model", None)
    place = menu.Place(request.resolver_match.url_name, context.get("tab", ""), model)
    return {"menu": menu.build(project, place, can_edit), "starting": context.get("starting")}


@register.simple_tag(takes_context=True)
def add_url(context: Any, label: str, **initial: Any) -> str:
    """The admin's form for a new record of the model `app.model`, in this project."""
    query = urlencode({"project": context["request"].project.pk, **initial})
    return f"{reverse('admin:' + label.replace('.', '_') + '_add')}?{query}"


@register.simple_tag(takes_context=True)
def list_url(context: Any, label: str) -> str:
    """The admin's list of this project's records of the model `app.model`."""
    return menu.list_url(context["request"].project, label)


@register.simple_tag(takes_context=True)
def edit_url(context: Any, record: Any) -> str:
    """The record's admin form, which returns to this page once saved."""
    return f"{record.admin_url()}?{urlencode({'next': context['request'].get_full_path()})}"


@register.simple_tag(takes_context=True)
def about_record(context: Any, record: Any) -> SafeString:
    """What other apps have to say of a record, such as where it is used."""
    hooks = [m.about_record for m in modules() if m.about_record and isinstance(record, Record)]
    return format_html_join("", "{}", ((hook(context["request"], record),) for hook in hooks))
