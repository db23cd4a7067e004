"""The component tree's page."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from riskreg.projects.components import outline
from riskreg.projects.models import FailureModel, Project
from riskreg.projects.results.analysis import analyses_of
from riskreg.projects.views.base import page, project_view

PAGE_SIZE = 200


@project_view()
def components(request: HttpRequest, project: Project) -> HttpResponse:
    lines = [(number, min(number.count("."), 6), part) for number, part in outline(project)]
    return page(
        request,
        "projects/components.html",
        title=_("Components"),
        tab="components",
        page=Paginator(lines, PAGE_SIZE).get_page(request.GET.get("page")),
        analysis=next(iter(analyses_of(FailureModel)), None),
    )
