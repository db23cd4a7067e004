"""Upload, preview, import."""

import contextlib
import uuid
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from riskreg.documents.front import Front
from riskreg.errors import InputError
from riskreg.projects import exporting, registry
from riskreg.projects.importing import (
    RESULTS,
    Importer,
    Options,
    Source,
    group_by_importer,
    import_sources,
    uploads,
    without_flags,
)
from riskreg.projects.models import Project
from riskreg.projects.records.guard import Role
from riskreg.projects.views.base import page, project_view
from riskreg.web.views import download

LARGE_BYTES = 300_000  # from here, storing is a job


class ReadForm(forms.Form):
    """What any file may need to be told."""

    kind = forms.ChoiceField(
        label=_("Read it as"),
        required=False,
        widget=forms.Select(attrs={"data-submit-on-change": True}),
    )
    sheet = forms.CharField(label=_("Only this sheet"), required=False)
    encoding = forms.CharField(label=_("Text encoding"), required=False)
    separator = forms.ChoiceField(
        label=_("Separator"),
        required=False,
        choices=[("", _("Detect")), (",", ","), (";", ";"), ("\t", _("Tab")), ("|", "|")],
    )
    decimal = forms.ChoiceField(
        label=_("Decimal mark"),
        required=False,
        choices=[("", _("Detect")), (".", "0.5"), (",", "0,5")],
    )
    date_order = forms.ChoiceField(
        label=_("Dates"),
        required=False,
        choices=[("", _("Detect")), ("dmy", _("Day first")), ("mdy", _("Month first"))],
    )

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        kinds = [(key, importer.title) for key, importer in registry.importers().items()]
        self.fields["kind"].choices = [("", _("Detect")), *kinds]  # type: ignore[attr-defined]


@dataclass
class Reading:
    """The files as read with the user's corrections, as far as that went."""

    options: dict[str, Any]
    importer: Importer[Any] | None = None
    parsed: Any = None
    form: forms.Form | None = None
    error: str = ""
    note: str = ""
    others: list["Reading"] = field(default_factory=list)  # of the same workbook's other sheets

    @property
    def content(self) -> Any:
        if self.importer is None or self.parsed is None:
            return ()
        return self.importer.page_context(self.parsed).get("content", ())


@project_view(Role.EDITOR)
def upload(request: HttpRequest, project: Project) -> HttpResponse:
    files = request.FILES.getlist("files")
    error = _("Choose a file.") if request.method == "POST" and not files else ""
    try:
        if files:
            return redirect("import-preview", project.key, uploads.keep(project, files))
    except InputError as refusal:
        error = str(refusal)
    templates = [importer for importer in registry.importers().values() if importer.blank()]
    context = {"title": _("Import"), "tab": "import", "error": error, "templates": templates}
    return page(request, "projects/import.html", 400 if error else 200, **context)


@project_view(Role.EDITOR)
def preview(request: HttpRequest, project: Project, batch: uuid.UUID) -> HttpResponse:
    sources = uploads.kept(project, batch)
    if not sources:
        raise Http404
    read_form = ReadForm(request.POST)
    reading = Reading(dict(read_form.cleaned_data) if read_form.is_valid() else {})
    try:
        _read(reading, sources, project, request.POST)
        if "store" in request.POST and reading.parsed is not None:
            return _store(request, project, batch, sources, reading.options)
    except InputError as error:
        reading.error = without_flags(str(error))
    importer, parsed = reading.importer, reading.parsed
    return page(
        request,
        (importer and importer.preview_template) or "projects/import_preview.html",
        title=", ".join(source.name for source in sources),
        tab="import",
        read_form=read_form,
        reading=reading,
        **(importer.page_context(parsed) if importer and parsed is not None else {}),
    )


def _read(reading: Reading, sources: list[Source], project: Project, data: Any) -> None:
    options = reading.options | {"project": project.key, "previewing": True}
    (importer, files), *others = group_by_importer(sources, options)
    if others and len(sources) > 1:
        raise InputError(str(_("Upload these files one at a time, so that each has its preview.")))
    corrected = data.get("corrects") == importer.key
    reading.importer = importer
    if importer is not RESULTS and RESULTS.confidence(files[0], options):
        reading.note = RESULTS.note()
    reading.others = [Reading(dict(reading.options), other) for other, _files in others]
    failure = None
    for each in (reading, *reading.others):
        try:
            _read_one(each, files, project, data if corrected else None)
        except InputError as error:
            failure = failure or error
        reading.options |= each.options
    if failure:
        raise failure


def _read_one(reading: Reading, files: list[Source], project: Project, data: Any) -> None:
    """The importer's form is built on a first reading, and may itself ask for another."""
    assert reading.importer
    importer, corrected = reading.importer, data is not None
    options = reading.options | {"project": project.key, "previewing": True}
    first = failure = None
    try:
        if importer.form_needs_reading or not corrected:
            first = importer.read(files, options, project)
    except InputError as error:
        failure = error
    reading.form = importer.options_form(first, project, data)
    if reading.form and corrected:
        _read_corrected(
            reading, reading.form, lambda more: importer.read(files, {**options, **more}, project)
        )
    elif failure:
        raise failure
    else:
        reading.parsed = first


def _read_corrected(reading: Reading, form: forms.Form, read: Callable[[Options], Any]) -> None:
    """A bad correction leaves the uncorrected reading on show, with the controls to mend it."""
    try:
        if not form.is_valid():
            raise InputError(" ".join(str(e) for errors in form.errors.values() for e in errors))
        reading.options |= form.cleaned_data
        reading.parsed = read(reading.options)
    except InputError:
        with contextlib.suppress(InputError):
            reading.parsed = read({})
        raise


def _store(
    request: HttpRequest,
    project: Project,
    batch: uuid.UUID,
    sources: list[Source],
    options: Options,
) -> HttpResponse:
    if sum(len(source.data) for source in sources) >= LARGE_BYTES:
        return redirect(uploads.start_import(project, batch, options))
    stored = import_sources(project, sources, options)
    messages.success(request, " ".join(each.summary for each in stored))
    return redirect(stored[0].url or project)


@project_view()
def template(request: HttpRequest, project: Project, kind: str) -> HttpResponse:
    importer = registry.importers().get(kind)
    if importer is None or not (sections := list(importer.blank())):
        raise Http404
    return download(exporting.render(sections, Front(str(importer.title)), "xlsx"), f"{kind}.xlsx")
