"""Lists of analyses, and the page of one."""

from dataclasses import dataclass
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from riskreg.projects import registry
from riskreg.projects.models import Job, Project, Record
from riskreg.projects.records.guard import Role
from riskreg.projects.results import recompute
from riskreg.projects.results.analysis import Analysis, Outcome, subjects
from riskreg.projects.views.base import page, project_view

PAGE_SIZE = 50


@dataclass(frozen=True)
class Line:
    kind: str
    record: Record
    url: str
    outcome: Outcome[Any]
    headline: Any


def line(project: Project, analysis: Analysis[Any, Any, Any], record: Record) -> Line:
    outcome = analysis.outcome(record)
    headline = () if outcome.result is None else analysis.headline(outcome.result)
    url = recompute.result_url(analysis, record, project.key)
    return Line(str(analysis.model._meta.verbose_name), record, url, outcome, headline)


def subject(project: Project, kind: str, pk: int) -> tuple[Analysis[Any, Any, Any], Any]:
    analysis = registry.analyses().get(kind)
    if analysis is None:
        raise Http404
    return analysis, get_object_or_404(analysis.records(project), pk=pk)


@project_view()
def listing(
    request: HttpRequest, project: Project, template: str = "projects/analyses.html"
) -> HttpResponse:
    """Every analysis whose `tab` is this route's name."""
    tab = request.resolver_match.url_name if request.resolver_match else ""
    groups = []
    for analysis in registry.analyses().values():
        if analysis.tab == tab:
            shown = Paginator(analysis.records(project), PAGE_SIZE).get_page(
                request.GET.get("page")
            )
            lines = [line(project, analysis, record) for record in shown]
            options = analysis.model._meta
            groups.append(
                {"options": options, "about": analysis.about, "lines": lines, "page": shown}
            )
    title = next(entry.title for entry in registry.tabs() if entry.url_name == tab)
    return page(request, template, title=title, tab=tab, groups=groups)


@project_view()
def results(request: HttpRequest, project: Project) -> HttpResponse:
    # Read first: a job that ends while the lines are read must still cause one more poll.
    working = Job.objects.filter(project=project, state__in=Job.OPEN).exclude(topic="").exists()
    lines = [line(project, a, record) for a, record in subjects(project) if a.in_summary]
    return page(
        request,
        "projects/_results.html" if getattr(request, "htmx", False) else "projects/results.html",
        title=_("Results"),
        lines=lines,
        behind=sum(line.outcome.state in ("stale", "missing") for line in lines),
        working=working,
    )


@project_view()
def detail(request: HttpRequest, project: Project, kind: str, pk: int) -> HttpResponse:
    analysis, record = subject(project, kind, pk)
    jobs = Job.objects.filter(project=project, topic=recompute.topic(analysis, record))
    last_job = jobs.defer("file").first()
    outcome = analysis.outcome(record)
    # The first result needs no click, but work that was cancelled or failed does not restart.
    if outcome.state == "missing" and (last_job is None or last_job.state == Job.State.DONE):
        last_job = recompute.start(analysis, record)
    return page(
        request,
        analysis.template,
        title=record.heading,
        tab=analysis.tab,
        kind=analysis.model._meta.verbose_name,
        analysis=analysis,
        record=record,
        outcome=outcome,
        content=analysis.blocks(record, outcome, page=True),
        last_job=last_job,
        job=last_job if last_job and last_job.is_open else None,
        **(analysis.context(record) if analysis.context else {}),
    )


@project_view(Role.EDITOR)
@require_POST
def compute(request: HttpRequest, project: Project, kind: str, pk: int) -> HttpResponse:
    analysis, record = subject(project, kind, pk)
    recompute.start(analysis, record)
    return redirect(recompute.result_url(analysis, record, project.key))


@project_view(Role.EDITOR)
@require_POST
def compute_all(request: HttpRequest, project: Project) -> HttpResponse:
    recompute.start_all(project)
    return redirect(project)
