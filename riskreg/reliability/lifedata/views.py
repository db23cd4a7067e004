"""The buttons on a study's page."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from riskreg.projects.models import Project
from riskreg.projects.records.guard import Role
from riskreg.projects.records.refusals import REFUSALS, describe
from riskreg.projects.results.analysis import analyses_of
from riskreg.projects.results.recompute import result_url
from riskreg.projects.views.base import project_view
from riskreg.reliability.lifedata import about, adoption, ratings
from riskreg.reliability.lifedata.analyses import INSPECTION, WITH_RECORDS
from riskreg.reliability.lifedata.models import Adoption, DetectionEvidence
from riskreg.trees.models import FunctionalEvent


def page_of(study: Any) -> str:
    return result_url(analyses_of(type(study))[0], study, study.project.key)


def _attempt(request: HttpRequest, study: Any, act: Callable[[], Any], done: str) -> HttpResponse:
    try:
        act()
        messages.success(request, done)
    except REFUSALS as refusal:
        messages.error(request, describe(refusal))
    return redirect(page_of(study))


@project_view(Role.EDITOR)
@require_POST
def adopt(request: HttpRequest, project: Project, kind: str, pk: int) -> HttpResponse:
    if kind not in WITH_RECORDS:
        raise Http404
    study = get_object_or_404(WITH_RECORDS[kind].records(project), pk=pk)
    chosen = request.POST.get("functional_event", "")[:18]
    events = FunctionalEvent.objects.filter(project=project)
    event = events.filter(pk=chosen).first() if chosen.isdecimal() else None
    done = _("The figures are in use, and will follow the data.")
    return _attempt(request, study, lambda: adoption.adopt(study, event), done)


@project_view(Role.EDITOR)
@require_POST
def change_link(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
    link = get_object_or_404(Adoption, project=project, pk=pk)
    if "unlink" in request.POST:
        done = _("Unlinked. The figures stay there as they are.")
        return _attempt(request, link.supplier, link.delete, done)
    link.follows = False
    return _attempt(request, link.supplier, link.save, _("The figures are held as they are."))


@project_view(Role.EDITOR)
@require_POST
def rate(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
    evidence = get_object_or_404(DetectionEvidence, project=project, pk=pk)
    study = evidence.study
    supports = ratings.supports(study, INSPECTION.current(study).result)
    support = next(s for s in supports if s.evidence == evidence)
    return _attempt(request, study, lambda: ratings.rate(support), _("The cause is rated."))


def overview(request: HttpRequest, project: Project) -> str:
    behind = [
        (about.warning_of(link, standing), page_of(link.supplier))
        for link, standing in adoption.not_current(project)
    ]
    return render_to_string("lifedata/_behind.html", {"behind": behind}) if behind else ""
