"""A project's worksheets at a glance: their list, and the panel on the overview page."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _

from riskreg.fmea.copying import copy_worksheet, name_of_copy
from riskreg.fmea.drawing import matrix_figure, misfit_notices, pareto_blocks
from riskreg.fmea.models import Action, RowScore, Worksheet
from riskreg.fmea.rows import RANKED, rows_of, scores_of
from riskreg.fmea.tally import pareto, tally
from riskreg.fmea.views.actions import action_counts, pending, soonest
from riskreg.fmea.views.base import legend_of, worksheet_page
from riskreg.fmea.views.register import register_table
from riskreg.projects.models import Project
from riskreg.projects.records.guard import Role
from riskreg.projects.views.base import page, project_view, rights
from riskreg.web.views import posted

TOP_ROWS = 8
TOP_ACTIONS = 6


def counted_worksheets(project: Project) -> list[Any]:
    """Each with `counts`: its rows, those that need action, those with none, and the unrated."""
    worksheets: list[Any] = list(
        Worksheet.objects.filter(project=project).select_related("project")
    )
    two_ratings = Q(worksheet__in=[w.pk for w in worksheets if w.detection_scale_id is None])
    unrated = Q(severity=None) | Q(occurrence=None) | Q(detection=None) & ~two_ratings
    groups: Any = RowScore.objects.filter(worksheet__in=worksheets).values("worksheet")
    counts = groups.annotate(
        rows=Count("*"),
        needing=Count("worksheet", filter=Q(needs_action=True)),
        unplanned=Count("worksheet", filter=Q(needs_action=True, has_action=False)),
        unrated=Count("worksheet", filter=unrated),
    )
    found = {group.pop("worksheet"): group for group in counts}
    nothing = dict.fromkeys(("rows", "needing", "unplanned", "unrated"), 0)
    for worksheet in worksheets:
        worksheet.counts = found.get(worksheet.pk, nothing)
    return worksheets


@project_view()
def worksheets(request: HttpRequest, project: Project) -> HttpResponse:
    context = {"title": _("Worksheets"), "worksheets": counted_worksheets(project)}
    return page(request, "fmea/worksheets.html", 200, tab="fmea", **context)


def overview_panel(request: HttpRequest, project: Project) -> str:
    """One worksheet at a time, since ratings on different scales do not rank together."""
    listed = counted_worksheets(project)
    context = rights(request) | {"worksheets": listed}
    if listed:
        asked = (w for w in listed if str(w.pk) == request.GET.get("worksheet"))
        shown = next(asked, None) or max(listed, key=lambda w: w.counts["needing"])
        legend = legend_of(project, shown.pk)
        top = rows_of(scores_of(shown).order_by(*RANKED)[:TOP_ROWS])
        context |= {
            "worksheet": shown,
            "totals": {name: sum(w.counts[name] for w in listed) for name in shown.counts},
            "action_counts": action_counts(project),
            "table": [*misfit_notices(legend), register_table(legend, top)],
            "figures": [
                matrix_figure(legend, tally(legend).before),
                *pareto_blocks(legend, pareto(legend, 10)),
            ],
            "actions": soonest(Action.objects.filter(pending(), project=project), TOP_ACTIONS),
        }
    return render_to_string("fmea/_overview.html", context, request)


class CopyForm(forms.Form):
    name = forms.CharField(label=_("Name of the copy"), max_length=200)
    actions = forms.BooleanField(label=_("Copy the actions too"), required=False)


@project_view(Role.EDITOR)
def copy(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
    legend = legend_of(project, pk)
    form = CopyForm(posted(request), initial={"name": name_of_copy(legend.worksheet)})
    if form.is_valid():
        try:
            return redirect(copy_worksheet(legend.worksheet, **form.cleaned_data))
        except ValidationError as error:
            form.add_error(None, error.messages)
    return worksheet_page(request, legend, "copy", form=form)
