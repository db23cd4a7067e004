"""The project, or one analysis, as a file."""

from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from riskreg.projects import exporting
from riskreg.projects.exporting import downloads as export_jobs
from riskreg.projects.exporting.downloads import start_writing
from riskreg.projects.models import Project
from riskreg.projects.records.moment import one_moment
from riskreg.projects.views.analyses import subject
from riskreg.projects.views.base import page, project_view
from riskreg.web.views import download, posted

FORMATS = {
    "pdf": _("PDF report"),
    "xlsx": _("Excel workbook"),
    "xml": _("Open-PSA model"),
    "zip": _("Archive"),
}


class DownloadForm(forms.Form):
    baseline = forms.ChoiceField(label=_("Made from"), required=False)
    chapters = forms.MultipleChoiceField(
        label=_("Sections of the report and the workbook"),
        widget=forms.CheckboxSelectMultiple({"class": "in-columns"}),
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
    form = DownloadForm(project, posted(request), request.GET.get("baseline", ""))
    extension = request.POST.get("extension", "")
    if extension == "zip":  # it holds everything, whatever the form says
        return redirect(start_writing(project, extension, exporting.Choices()))
    form.fields["chapters"].required = extension != "xml"
    if form.is_valid() and extension in exporting.extensions():
        return redirect(start_writing(project, extension, exporting.Choices(**form.cleaned_data)))
    formats = [(name, FORMATS.get(name, name)) for name in exporting.extensions()]
    context = {"title": _("Download"), "tab": "downloads", "form": form, "formats": formats}
    return page(request, "projects/downloads.html", 200, **context)


@project_view()
def analysis_file(
    request: HttpRequest, project: Project, kind: str, pk: int, extension: str
) -> HttpResponse:
    if extension not in ("pdf", "xlsx"):
        raise Http404
    with one_moment():
        analysis, record = subject(project, kind, pk)
        outcome = analysis.outcome(record)
        if outcome.state not in ("stale", "missing"):
            data = export_jobs.analysis_file(analysis, record, outcome, extension)
            return download(data, f"{record}.{extension}")
    return redirect(export_jobs.start_writing_analysis(analysis, record, extension))
