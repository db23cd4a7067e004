"""Drafting one analysis from another."""

from collections import Counter
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from riskreg.audit.links import drafting
from riskreg.audit.links import uses as usage
from riskreg.fmea.models import Effect, Worksheet
from riskreg.projects.models import Project
from riskreg.projects.records import guard
from riskreg.projects.records.naming import brief, wording
from riskreg.projects.views.base import page, project_view
from riskreg.trees.models import FaultTree
from riskreg.web.views import posted

EFFECTS_OFFERED = 300


class TreeDraftForm(forms.Form):
    effect = forms.ModelChoiceField(Effect.objects.none(), label=gettext_lazy("Effect"))
    develop = forms.BooleanField(
        label=gettext_lazy("Develop every mode into its causes"),
        required=False,
        help_text=gettext_lazy(
            "Otherwise a mode with a failure rate is one event, which follows it."
        ),
    )
    from_ratings = forms.BooleanField(
        label=gettext_lazy("Give each cause the upper limit of its occurrence rating"),
        required=False,
        help_text=gettext_lazy(
            "A coarse figure. Otherwise causes have no value until you give one."
        ),
    )


def _effect_choices(project: Project, wanted: str) -> list[tuple[int, str]]:
    """One for each wording in each worksheet, the most severe first."""
    effects = Effect.objects.filter(project=project)
    names = "pk", "severity", "mode__function__worksheet__name", "end", "next_level", "local"
    first: dict[Any, Any] = {}
    counts: Counter[Any] = Counter()
    rows = sorted(effects.values_list(*names), key=lambda r: (str(r[0]) != wanted, -(r[1] or 0)))
    for pk, _severity, sheet, *levels in rows:
        key = sheet, wording(*levels) or pk
        first.setdefault(key, (pk, brief(next(filter(None, levels), "—"))))
        counts[key] += 1
    chosen = list(first.items())[:EFFECTS_OFFERED]
    return [(pk, f"{text} · {key[0]} (× {counts[key]})") for key, (pk, text) in chosen]


@project_view(guard.Role.EDITOR)
def draft_tree(request: HttpRequest, project: Project) -> HttpResponse:
    wanted = request.POST.get("effect") or request.GET.get("effect", "")
    form = TreeDraftForm(posted(request), initial={"effect": wanted})
    field: Any = form.fields["effect"]
    field.queryset = Effect.objects.filter(project=project)
    if form.is_valid():
        return redirect(drafting.draft_fault_tree(**form.cleaned_data))
    field.widget.choices = _effect_choices(project, wanted)
    about = _(
        "The top event is the effect. Below it stands every failure mode of the worksheet that "
        "has this effect, with its causes. Every gate starts as an OR: add the redundancy yourself."
    )
    context = {"title": _("Draft a fault tree from an effect"), "form": form, "about": about}
    return page(request, "audit/draft.html", 200, tab="review", **context)


class RowsDraftForm(forms.Form):
    tree = forms.ModelChoiceField(FaultTree.objects.none(), label=gettext_lazy("Fault tree"))
    worksheet = forms.ModelChoiceField(Worksheet.objects.none(), label=gettext_lazy("Worksheet"))


@project_view(guard.Role.EDITOR)
def draft_rows(request: HttpRequest, project: Project) -> HttpResponse:
    form = RowsDraftForm(posted(request), initial=request.GET.dict())
    fields: Any = form.fields
    for field in fields.values():
        field.queryset = field.queryset.model.objects.filter(project=project)
    if form.is_valid():
        if rows := drafting.draft_rows(**form.cleaned_data):
            messages.success(
                request, _("Rows added, to be rated: %(count)s.") % {"count": len(rows)}
            )
            return redirect(usage.page_of(rows[0]))
        form.add_error(None, _("Every basic event of this tree is in an FMEA already."))
    about = _(
        "Each basic event that no FMEA covers becomes an unrated row, with the top event as its "
        "end effect. The event keeps its own value."
    )
    context = {"title": _("Draft FMEA rows from a fault tree"), "form": form, "about": about}
    return page(request, "audit/draft.html", 200, tab="review", **context)
