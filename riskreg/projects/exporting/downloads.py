"""Writes a project, or one of its analyses, as a file in the background."""

from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from riskreg.documents import unprinted
from riskreg.documents.blocks import Section
from riskreg.errors import InputError
from riskreg.i18n import Message
from riskreg.progress import Progress
from riskreg.projects import exporting, jobs, registry
from riskreg.projects.models import Job, Project, Record
from riskreg.projects.records.moment import one_moment
from riskreg.projects.results.analysis import Analysis, Outcome


def start_writing(project: Project, extension: str, choices: exporting.Choices) -> Job:
    exporting.check_choices(extension, choices)
    stem = f"{project.key}-baseline-{choices.baseline}" if choices.baseline else project.key
    name = f"{stem}.{extension}"
    return jobs.start(project, write_project, _title(name), name=name, choices=vars(choices))


def write_project(job: Job, progress: Progress) -> jobs.Done:
    name, choices = job.arguments["name"], exporting.Choices(**job.arguments["choices"])
    data = exporting.export(job.project, name.rpartition(".")[2], choices, progress)
    return jobs.Done(unprinted.warning(data), file_name=name, file=data)


def start_writing_analysis(
    analysis: Analysis[Any, Any, Any], record: Record, extension: str
) -> Job:
    arguments: dict[str, Any] = {"kind": analysis.kind, "pk": record.pk, "extension": extension}
    return jobs.start(record.project, write_analysis, _title(f"{record}.{extension}"), **arguments)


@one_moment()
def write_analysis(job: Job, progress: Progress) -> jobs.Done:
    analysis, extension = registry.analyses()[job.arguments["kind"]], job.arguments["extension"]
    record = analysis.records(job.project).filter(pk=job.arguments["pk"]).first()
    if record is None:
        message = _("Someone deleted this %(kind)s after you opened it.")
        raise InputError(message % {"kind": analysis.model._meta.verbose_name})
    data = analysis_file(analysis, record, analysis.current(record, progress), extension)
    return jobs.Done(unprinted.warning(data), file_name=f"{record}.{extension}", file=data)


def analysis_file(
    analysis: Analysis[Any, Any, Any], record: Record, outcome: Outcome[Any], extension: str
) -> bytes:
    section = Section(record.heading, analysis.blocks(record, outcome))
    subtitle = f"{capfirst(analysis.model._meta.verbose_name)}: {record.heading}"
    return exporting.render([section], exporting.front(record.project, subtitle), extension)


def _title(name: str) -> Message:
    return Message("Write %(name)s", name=name)
