"""Pages across the analyses: uses, the risk matrix and the action rankings."""

import uuid
from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _

from riskreg.audit.checks.places import place_of
from riskreg.audit.links import uses as usage
from riskreg.audit.links.matrix import hazards, matrix_blocks
from riskreg.audit.links.ranking import RANKING
from riskreg.audit.models import ActionRanking, TopEvent
from riskreg.audit.snapshots.tables import content_models
from riskreg.projects.models import Project, Record
from riskreg.projects.records import guard
from riskreg.projects.records.naming import brief
from riskreg.projects.results.recompute import result_url
from riskreg.projects.views.analyses import line
from riskreg.projects.views.base import page, project_view
from riskreg.trees.models import FaultTree
from riskreg.web.views import way_back, with_way_back

IN_PANEL, ON_PAGE = 8, 200


def _record(project: Project, label: str, uid: uuid.UUID) -> Record:
    known = {model._meta.label_lower: model for model in content_models()}
    if label not in known:
        raise Http404
    return get_object_or_404(known[label], project=project, uid=uid)


def _link(record: Record, key: str, route: str = "record") -> str:
    return reverse(route, args=[key, record._meta.label_lower, record.uid])


@project_view()
def open_record(request: HttpRequest, project: Project, label: str, uid: uuid.UUID) -> HttpResponse:
    record = _record(project, label, uid)
    url = place_of(record, request.GET.get("check", "")) or usage.page_of(record)
    return redirect(with_way_back(url, way_back(request)))


def _groups(record: Record, most: int) -> list[dict[str, Any]]:
    groups = []
    for use in usage.direct_uses(record):
        users = list(use.records[: most + 1])
        links = [(_named(user), _link(user, record.project.key)) for user in users[:most]]
        more = use.records.count() - most if len(users) > most else 0
        groups.append(
            {"kind": use.kind, "field": use.field.verbose_name, "links": links, "more": more}
        )
    return groups


def _named(record: Record) -> str:
    name, owner = brief(str(record)), usage.owner_of(record)
    return f"{name} ({brief(str(owner))})" if owner and str(owner) not in name else name


def about_record(request: HttpRequest, record: Record) -> str:
    """The foot of a record's form and of its analysis page."""
    if type(record) not in content_models():
        return ""
    context = {
        "project": record.project,
        "record": record,
        "label": record._meta.label_lower,
        "groups": _groups(record, IN_PANEL),
        "can_edit": guard.has_role(request.user, record.project_id),
        "severity_url": _severity_url(record, request) if isinstance(record, FaultTree) else "",
    }
    return render_to_string("audit/_about.html", context)


def _severity_url(record: Any, request: HttpRequest) -> str:
    query: dict[str, Any] = {"next": request.get_full_path()}
    if isinstance(record, FaultTree):
        if not (top := TopEvent.objects.filter(fault_tree=record).first()):
            query |= {"project": record.project_id, "fault_tree": record.pk}
            return f"{reverse('admin:audit_topevent_add')}?{urlencode(query)}"
        record = top
    return f"{record.admin_url()}?{urlencode(query)}"


@project_view()
def uses(request: HttpRequest, project: Project, label: str, uid: uuid.UUID) -> HttpResponse:
    record = _record(project, label, uid)
    return page(
        request,
        "audit/uses.html",
        title=_("Where “%(name)s” is used") % {"name": record},
        kind=record._meta.verbose_name,
        back=_link(record, project.key),
        groups=_groups(record, ON_PAGE),
        lines=[line(project, *found) for found in usage.dependent_analyses(record)],
    )


@project_view()
def matrix(request: HttpRequest, project: Project) -> HttpResponse:
    found = hazards(project)
    return page(
        request,
        "audit/matrix.html",
        title=_("Outcomes on the risk matrix"),
        tab="review",
        content=list(matrix_blocks(found)),
        behind=any(hazard.severity and hazard.answer is None for hazard in found),
        unplaced=[(h.record, _severity_url(h.record, request)) for h in found if not h.severity],
    )


@project_view()
def rankings(request: HttpRequest, project: Project) -> HttpResponse:
    if request.method == "POST":
        guard.check_role(project.pk)
        ranking, _made = ActionRanking.objects.get_or_create(
            project=project, end_state=None, name=_("Against the worst end states")
        )
        return redirect(result_url(RANKING, ranking, project.key))
    lines = [line(project, RANKING, record) for record in RANKING.records(project)]
    context = {"title": _("Action rankings"), "lines": lines, "about": RANKING.about}
    return page(request, "audit/rankings.html", 200, tab="review", **context)
