"""The setting that a tree's own page can switch: its basis, or its safety-function mark."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from riskreg.projects.models import Project
from riskreg.projects.records.guard import Role
from riskreg.projects.results import recompute
from riskreg.projects.views.base import project_view
from riskreg.trees import analyses

SWITCHES = {analyses.FAULT_TREE.kind: "safety_function", analyses.EVENT_TREE.kind: "averaged"}


@project_view(Role.EDITOR)
@require_POST
def switch(request: HttpRequest, project: Project, kind: str, pk: int) -> HttpResponse:
    """The button names the state that it wants, so pressing it twice does no harm."""
    wanted = {"on": True, "off": False}.get(request.POST.get("to", ""))
    if kind not in SWITCHES or wanted is None:
        raise Http404
    analysis = analyses.BY_KIND[kind]
    tree: Any = get_object_or_404(analysis.records(project), pk=pk)
    if getattr(tree, SWITCHES[kind]) != wanted:
        setattr(tree, SWITCHES[kind], wanted)
        tree.save()
        recompute.start(analysis, tree)
    return redirect(tree)
