"""The pages that the shared analysis pages do not cover."""

import dataclasses
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from riskreg.engine.life.surfaces import Contact, analyse_contact
from riskreg.errors import InputError
from riskreg.fmea.models import WearMechanism
from riskreg.projects.admin.forms import RecordForm
from riskreg.projects.editor import choice_of, component_choices
from riskreg.projects.models import Component, Project
from riskreg.projects.records import guard
from riskreg.projects.records.guard import Role
from riskreg.projects.views.base import page, project_view
from riskreg.reliability.systems import analyses, comparison, services
from riskreg.reliability.systems.models import BlockDiagram, ContactSurface, LibraryRate
from riskreg.reliability.systems.present import surface


class UseRateForm(forms.Form):
    def __init__(self, project: Project, data: Any, initial: Any) -> None:
        super().__init__(data, initial=initial)
        parts = Component.objects.filter(project=project)
        entries = LibraryRate.objects.filter(project=project)
        self.fields["entry"] = forms.ModelChoiceField(entries, label=_("Library rate"))
        field = self.fields["component"] = forms.ModelChoiceField(parts, label=_("Component"))
        field.choices = choice_of("", component_choices(project)).choices


@project_view()
def library(request: HttpRequest, project: Project) -> HttpResponse:
    posted = request.method == "POST"
    if posted:
        guard.check_role(project.pk)
    form = UseRateForm(project, request.POST if posted else None, request.GET.dict())
    if form.is_valid():
        model = services.use_library_rate(
            form.cleaned_data["component"], form.cleaned_data["entry"]
        )
        return redirect("analysis", project.key, analyses.FAILURE_MODEL.kind, model.pk)
    entries = LibraryRate.objects.filter(project=project)
    context: dict[str, Any] = {"title": _("Rate library"), "form": form, "entries": entries}
    return page(request, "systems/library.html", 400 if posted else 200, tab="systems", **context)


class ContactForm(RecordForm):
    class Meta:
        model = ContactSurface
        fields = [*(field.name for field in dataclasses.fields(Contact)), "name"]
        widgets = {"heights": forms.Textarea({"rows": 3})}


@project_view()
def wear(request: HttpRequest, project: Project) -> HttpResponse:
    """The wear library, beside a calculator whose entries are stored only on request."""
    posted, keep = request.method == "POST", "keep" in request.POST
    form = ContactForm(request.POST if posted else None, instance=ContactSurface(project=project))
    form.fields["name"].required, content = keep, []
    form.project = project
    if form.is_valid() and keep:
        return redirect("analysis", project.key, analyses.SURFACE.kind, form.save().pk)
    if form.is_valid():
        content = list(surface.present(form.instance, analyse_contact(form.instance.frozen())))
    return page(
        request,
        "systems/wear.html",
        400 if form.errors else 200,
        title=_("Wear and contact surfaces"),
        tab="maintenance",
        mechanisms=WearMechanism.objects.filter(project=project),
        form=form,
        content=content,
    )


@project_view()
def compare(request: HttpRequest, project: Project, kind: str) -> HttpResponse:
    if not (analysis := analyses.COMPARABLE.get(kind)):
        raise Http404
    form = forms.Form(request.GET)
    for name, label in (("first", _("Compare")), ("second", _("With"))):
        form.fields[name] = forms.ModelChoiceField(
            analysis.records(project), label=label, required=False
        )
    chosen = list(filter(None, form.cleaned_data.values())) if form.is_valid() else []
    return page(
        request,
        "systems/compare.html",
        title=_("Side by side"),
        tab=analysis.tab,
        kind=analysis.model._meta.verbose_name_plural,
        form=form,
        content=list(comparison.compare(analysis, chosen)) if len(chosen) == 2 else [],
    )


@project_view(Role.EDITOR)
@require_POST
def fault_tree(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
    diagram = get_object_or_404(BlockDiagram, project=project, pk=pk)
    try:
        return redirect(services.make_fault_tree(diagram))
    except InputError as error:
        messages.error(request, _("No fault tree was made. %(why)s.") % {"why": error})
        return redirect(diagram)
