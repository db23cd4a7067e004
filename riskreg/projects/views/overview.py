"""The home page, a project's overview, and search across a project."""

from typing import Any
from urllib.parse import urlencode

from django.apps import apps
from django.contrib import admin
from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from riskreg.projects.models import Component, Project
from riskreg.projects.registry import analyses, modules, record_models, tabs
from riskreg.projects.site import menu
from riskreg.projects.views.base import page, project_view

MATCHES_SHOWN = 10


def home(request: HttpRequest) -> HttpResponse:
    projects = Project.objects.visible_to(request.user).annotate(changed=Max("change_sets__when"))
    panels = [module.home(request) for module in modules() if module.home]
    context = {"title": _("Projects"), "projects": projects.order_by("name"), "panels": panels}
    return render(request, "projects/home.html", context)


def is_empty(project: Project) -> bool:
    """Whether it holds no work yet. Its members and its built-in libraries do not count."""
    listed = (apps.get_model(label) for tab in tabs() for label in tab.lists)
    models: list[Any] = [Component, *(analysis.model for analysis in analyses().values()), *listed]
    return not any(model.objects.filter(project=project).exists() for model in models)


@project_view()
def overview(request: HttpRequest, project: Project) -> HttpResponse:
    if is_empty(project):
        return page(
            request,
            "projects/start.html",
            title=project.name,
            starting=True,
            starts=[start for module in modules() for start in module.starts],
            entries=menu.build(project, menu.Place("project"), can_edit=False).entries[1:],
        )
    panels = [module.overview(request, project) for module in modules() if module.overview]
    return page(request, "projects/overview.html", title=project.name, tab="project", panels=panels)


@project_view()
def search(request: HttpRequest, project: Project) -> HttpResponse:
    """Looks in the fields that each record's admin list searches."""
    words = request.GET.get("q", "").replace("\0", "").strip()[:200]
    groups = []
    for model in record_models() if words else ():
        if not admin.site.is_registered(model):
            continue
        entry = admin.site.get_model_admin(model)
        if not entry.get_search_fields(request):
            continue
        records = entry.get_queryset(request).filter(project=project)
        found, repeats = entry.get_search_results(request, records, words)
        matches = list((found.distinct() if repeats else found)[: MATCHES_SHOWN + 1])
        listing = reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist")
        more = f"{listing}?{urlencode({'project': project.pk, 'q': words})}"
        if matches:
            links = [(str(m), entry.view_on_site(m) or m.admin_url()) for m in matches]  # type: ignore[operator]
            groups.append(
                {
                    "title": model._meta.verbose_name_plural,
                    "matches": links[:MATCHES_SHOWN],
                    "more": more if len(matches) > MATCHES_SHOWN else "",
                }
            )
    return page(request, "projects/search.html", title=_("Search"), searched=words, groups=groups)
