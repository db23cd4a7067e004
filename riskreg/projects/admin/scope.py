"""Which project an admin request is about."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest, QueryDict
from django.utils.translation import gettext_lazy as _

from riskreg.projects.models import Project

SESSION_KEY = "project"


def current_project(request: HttpRequest) -> Project | None:
    return getattr(request, "project", None)


def editable(request: HttpRequest, role: str) -> set[int]:
    """Ids of the projects where the user has the role; the admin asks dozens of times a page."""
    known: dict[str, set[int]] = vars(request).setdefault("editable_projects", {})
    if role not in known:
        known[role] = set(
            Project.objects.visible_to(request.user, role).values_list("pk", flat=True)
        )
    return known[role]


def enter_project(request: HttpRequest, record: Any = None, adding: Any = None) -> Project | None:
    """Settle the request's project: the record's, else the one named, else the one last used."""
    projects = Project.objects.visible_to(request.user)
    if record is not None:
        wanted = record.project_id
    else:
        list_filters = QueryDict(request.GET.get("_changelist_filters", ""))
        wanted = (
            request.POST.get("_project")
            or request.GET.get("project")
            or list_filters.get("project")
        )
    if not wanted and adding is not None:
        allowed = editable(request, adding.write_role)
        last = request.session.get(SESSION_KEY)
        wanted = last if last in allowed else next(iter(allowed)) if len(allowed) == 1 else None
    project = projects.filter(pk=wanted).first() if str(wanted).isdecimal() else None
    if project:
        remember(request, project)
    return project


def enter_last_project(request: HttpRequest) -> None:
    last = request.session.get(SESSION_KEY, 0)
    if project := Project.objects.visible_to(request.user).filter(pk=last).first():
        remember(request, project)


def remember(request: HttpRequest, project: Project) -> None:
    request.project = project  # type: ignore[attr-defined]
    if request.session.get(SESSION_KEY) != project.pk:
        request.session[SESSION_KEY] = project.pk


class ProjectFilter(admin.SimpleListFilter):
    title = _("project")
    parameter_name = "project"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Any:
        return Project.objects.visible_to(request.user).values_list("pk", "name")

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.filter(project=current_project(request)) if self.value() else queryset


class RecordFilter(admin.RelatedFieldListFilter):
    """A filter on a related record that names only records the user may see."""

    def field_choices(self, field: Any, request: HttpRequest, model_admin: Any) -> Any:
        choices = field.related_model.objects.visible_to(request.user)
        if project := current_project(request):
            choices = choices.filter(project=project)
        return [(choice.pk, str(choice)) for choice in choices]

    def has_output(self) -> bool:
        # The stock filter is dropped when it has one choice, and its query string with it.
        return True


admin.FieldListFilter.register(
    lambda field: hasattr(field.related_model, "history"), RecordFilter, take_priority=True
)
