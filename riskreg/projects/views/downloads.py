"""The project, or one analysis, as a file."""

from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from riskreg.documents.blocks import Section
from riskreg.i18n import Message
from riskreg.progress import Progress
from riskreg.projects import exporting, jobs
from riskreg.projects.models import Job, Project
from riskreg.projects.views.analyses import subject
from riskreg.projects.views.base import page, project_view
from riskreg.web.views import download

FORMATS = {
    "pdf": _("PDF report"),
    "xlsx": _("Excel workbook"),
    "xml": _("Open-PSA model"),
    "zip": _("Archive"),
}


class DownloadForm(forms.Form):
    baseline = forms.ChoiceField(label=_("Made from"), required=False)
    chapters = forms.MultipleChoiceField(
        label=_("Sections of the report and the workbook"), widget=forms.CheckboxSelectMultiple
    )
    paper = forms.ChoiceField(label=_("Paper"), choices=[("A4", "A4"), ("Letter", "Letter")])

    def __init__(self, project: Project, data: Any, baseline: str = "") -> None:
        printer = exporting.printer()
        sections = printer.sections()
        super().__init__(data, initial={"chapters": list(sections), "baseline": baseline})
        fields: Any = self.fields
        fields["chapters"].choices = list(sections.items())
        fields["baseline"].choices = [("", _("Today’s work (draft)")), *printer.baselines(project)]


@project_view()
def downloads(request: HttpRequest, project: Project) -> HttpResponse:
    form = DownloadForm(project, request.POST or None, request.GET.get("baseline", ""))
    extension = request.POST.get("extension", "")
    if form.is_valid() and extension in exporting.extensions():
        return redirect(start_writing(project, extension, exporting.Choices(**form.cleaned_data)))
    formats = [(name, FORMATS.get(name, name)) for name in exporting.extensions()]
    context = {"title": _("Download"), "tab": "downloads", "form": form, "formats": formats}
    return page(request, "projects/downloads.html", 200, **context)


def start_writing(project: Project, extension: str, choices: exporting.Choices) -> Job:
    stem = f"{project.key}-baseline-{choices.baseline}" if choices.baseline else project.key
    name = f"{stem}.{extension}"
    title = Message("Write %(name)s", name=name)
    return jobs.start(project, write_file, title, name=name, choices=vars(choices))


def write_file(job: Job, progress: Progress) -> jobs.Done:
    name, choices = job.arguments["name"], exporting.Choices(**job.arguments["choices"])
    data = exporting.export(job.project, name.rpartition(".")[2], choices, progress)
    return jobs.Done(file_name=name, file=data)


@project_view()
def analysis_file(
    request: HttpRequest, project: Project, kind: str, pk: int, extension: str
) -> HttpResponse:
    analysis, record = subject(project, kind, pk)
    if extension not in ("pdf", "xlsx"):
        raise Http404
    name = f"{record}.{extension}"
    if analysis.outcome(record).state in ("current", "invalid"):
        return download(_one_analysis(project, kind, pk, extension), name)
    title = Message("Write %(name)s", name=name)
    return redirect(
        jobs.start(project, write_analysis, title, kind=kind, pk=pk, extension=extension)
    )


def write_analysis(job: Job, progress: Progress) -> jobs.Done:
    analysis, record = subject(job.project, job.arguments["kind"], job.arguments["pk"])
    analysis.current(record, progress)
    name = f"{record}.{job.arguments['extension']}"
    return jobs.Done(file_name=name, file=_one_analysis(job.project, **job.arguments))


def _one_analysis(project: Project, kind: str, pk: int, extension: str) -> bytes:
    analysis, record = subject(project, kind, pk)
    section = Section(str(record), analysis.blocks(record, analysis.current(record)))
    subtitle = f"{capfirst(analysis.model._meta.verbose_name)}: {record}"
    return exporting.render([section], exporting.front(project, subtitle), extension)
