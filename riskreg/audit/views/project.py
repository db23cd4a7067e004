"""A project's report settings, and copying it."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from riskreg.audit.copying import copy_project
from riskreg.audit.forms import CopyForm, SettingsForm
from riskreg.audit.models import AuditSettings
from riskreg.i18n import Message
from riskreg.projects.admin.merging import merging
from riskreg.projects.models import Project
from riskreg.projects.records.changes import change
from riskreg.projects.records.guard import Role
from riskreg.projects.views.base import page, project_view
from riskreg.web.views import download, posted


@project_view(Role.APPROVER)
def settings(request: HttpRequest, project: Project) -> HttpResponse:
    record = AuditSettings.of(project)
    data, files = (request.POST, request.FILES) if request.method == "POST" else (None, None)
    form = merging(SettingsForm)(
        data, files, instance=record, initial={"organisation": project.organisation}
    )
    if not record.logo:
        del form.fields["remove_logo"]
    if form.is_valid():
        given = form.cleaned_data
        kept = None if given.get("remove_logo") or not record.logo else bytes(record.logo)
        record.logo = given["picture"] or kept
        project.organisation = given["organisation"]
        with change(Message("Change the report settings")):
            record.save()
            project.save()
        messages.success(request, _("Saved. Baselines that exist keep the settings they had."))
        return redirect("report-settings", project.key)
    context = {"title": _("Logo and sign-off"), "form": form, "has_logo": bool(record.logo)}
    return page(request, "audit/settings.html", 200, tab="baselines", **context)


@project_view()
def logo(request: HttpRequest, project: Project) -> HttpResponse:
    if not (data := AuditSettings.of(project).logo):
        raise Http404
    return download(bytes(data), "logo.png")


@project_view(Role.EDITOR)
def copy(request: HttpRequest, project: Project) -> HttpResponse:
    form = CopyForm(posted(request))
    if form.is_valid():
        try:
            return redirect(copy_project(project, **form.cleaned_data))
        except ValidationError as error:
            form.add_error("key", error.messages)
    return page(
        request, "audit/copy.html", title=_("Copy this project"), tab="downloads", form=form
    )
