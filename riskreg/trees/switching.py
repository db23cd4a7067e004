"""The setting that a tree's own page can switch: its basis, or its safety-function mark."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from riskreg.projects import recompute
from riskreg.projects.guard import Role
from riskreg.projects.models import Project
from riskreg.projects.views.base import project_view
from riskreg.trees import studies

SWITCHES = {studies.FAULT_TREE.kind: "safety_function", studies.EVENT_TREE.kind: "averaged"}


@project_view(Role.EDITOR)
@require_POST
def switch(request: HttpRequest, project: Project, kind: str, pk: int) -> HttpResponse:
    """The button names the state that it wants, so pressing it twice does no harm."""
    wanted = {"on": True, "off": False}.get(request.POST.get("to", ""))
    if kind not in SWITCHES or wanted is None:
        raise Http404
    analysis = studies.BY_KIND[kind]
    tree: Any = get_object_or_404(analysis.records(project), pk=pk)
    if getattr(tree, SWITCHES[kind]) != wanted:
        setattr(tree, SWITCHES[kind], wanted)
        tree.save()
        recompute.start(analysis, tree)
    return redirect(tree)
