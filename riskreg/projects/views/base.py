"""What every project page starts from."""

import functools
from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render

from riskreg.projects.admin.scope import remember
from riskreg.projects.models import Project
from riskreg.projects.records import guard
from riskreg.projects.records.guard import Role

View = Callable[..., HttpResponseBase]


def project_view(role: str = Role.VIEWER) -> Callable[[View], View]:
    """Passes `project` in place of `key`. A non-member gets 404; a member below `role`, 403."""

    def decorate(view: View) -> View:
        @functools.wraps(view)
        def in_project(request: HttpRequest, key: str, **kwargs: Any) -> HttpResponseBase:
            project = get_object_or_404(Project.objects.visible_to(request.user), key=key)
            remember(request, project)
            if role != Role.VIEWER:
                guard.check_role(project.pk, role)
            return view(request, project, **kwargs)

        return in_project

    return decorate


def page(request: HttpRequest, template: str, status: int = 200, **context: Any) -> HttpResponse:
    """Render a project page. Give it `title`, and `tab`: the url name of its menu entry."""
    return render(request, template, rights(request) | context, status=status)


def rights(request: HttpRequest) -> dict[str, Any]:
    project = request.project  # type: ignore[attr-defined]
    role = guard.role_of(request.user, project.pk)
    return {
        "project": project,
        "can_edit": role in guard.roles_from(Role.EDITOR),
        "can_approve": role == Role.APPROVER,
    }
