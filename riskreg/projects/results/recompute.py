"""Brings stored results up to date in the background."""

from typing import Any

from django.urls import reverse

from riskreg.i18n import Message
from riskreg.progress import Progress
from riskreg.projects import jobs, registry
from riskreg.projects.models import Job, Project, Record
from riskreg.projects.results.analysis import Analysis, subjects


def result_url(analysis: Analysis[Any, Any, Any], record: Record, key: str) -> str:
    return reverse("analysis", args=[key, analysis.kind, record.pk])


def topic(analysis: Analysis[Any, Any, Any], record: Record) -> str:
    return f"{analysis.kind}:{record.pk}"


def start(analysis: Analysis[Any, Any, Any], record: Record) -> Job:
    title = Message("Compute “%(name)s”", name=record.heading)
    about = topic(analysis, record)
    return jobs.start(record.project, compute, title, about, kind=analysis.kind, pk=record.pk)


def start_all(project: Project) -> list[Job]:
    """A job for each result that is behind, so that several workers share them."""
    return [
        start(analysis, record)
        for analysis, record in subjects(project)
        if analysis.background and analysis.outcome(record).state in ("stale", "missing")
    ]


def compute(job: Job, progress: Progress) -> jobs.Done:
    analysis = registry.analyses()[job.arguments["kind"]]
    record = analysis.records(job.project).filter(pk=job.arguments["pk"]).first()
    if record is None:
        return jobs.Done(next_url=job.project.get_absolute_url())
    outcome = analysis.current(record, progress)
    return jobs.Done(outcome.error, result_url(analysis, record, job.project.key))
