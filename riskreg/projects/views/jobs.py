"""A job's page: its progress, its end, and the file that it made."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from riskreg.projects import jobs
from riskreg.projects.models import Job, Project
from riskreg.projects.views.base import page, project_view
from riskreg.web.views import download


def _job(project: Project, pk: int) -> Job:
    return get_object_or_404(Job.objects.defer("file"), project=project, pk=pk)


@project_view()
def detail(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
    job = _job(project, pk)
    if getattr(request, "htmx", False):
        if not job.is_open:
            return HttpResponseClientRefresh()
        return page(request, "projects/_job_progress.html", job=job)
    if job.state == Job.State.DONE and job.next_url and not job.file_name:
        messages.success(request, job.message)
        return redirect(job.next_url)
    return page(request, "projects/job.html", title=job.title, job=job)


@project_view()
@require_POST
def cancel(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
    job = _job(project, pk)
    jobs.cancel(job)
    return redirect(job)


@project_view()
def file(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
    job = _job(project, pk)
    if job.file is None:
        raise Http404
    return download(bytes(job.file), job.file_name)
