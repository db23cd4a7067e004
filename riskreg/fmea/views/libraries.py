"""A project's scales, matrices, failure classes and wear mechanisms."""

from collections import defaultdict
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from riskreg.documents.blocks import Cell, Column, Table
from riskreg.fmea.copying import copy_with_levels
from riskreg.fmea.libraries import add_built_in_scale, missing_scales
from riskreg.fmea.models import FailureClass, RiskMatrix, Scale, WearMechanism, Worksheet
from riskreg.fmea.wear import mechanisms_for
from riskreg.i18n import Message
from riskreg.projects.models import Project
from riskreg.projects.records.changes import change
from riskreg.projects.records.guard import Role
from riskreg.projects.views.base import page, project_view

COPIED: dict[str, Any] = {"scales": Scale, "matrices": RiskMatrix}


@project_view()
def scales(request: HttpRequest, project: Project) -> HttpResponse:
    users = defaultdict(list)
    for worksheet in Worksheet.objects.filter(project=project):
        users["matrices", worksheet.matrix_id].append(worksheet)
        for kind in Scale.Kind.values:
            users["scales", getattr(worksheet, f"{kind}_scale_id")].append(worksheet)
    tables: dict[str, Any] = {"scales": _scale_table, "matrices": _matrix_table}
    cards = [
        {"kind": kind, "record": r, "users": users[kind, r.pk], "table": [tables[kind](r)]}
        for kind, model in COPIED.items()
        for r in model.objects.filter(project=project).prefetch_related("levels")
    ]
    groups = [
        (_("In use"), [card for card in cards if card["users"]]),
        (_("Not in use"), [card for card in cards if not card["users"]]),
    ]
    context = {"title": _("Scales and matrices"), "groups": groups}
    missing = [_(name) for name in missing_scales(project)]
    return page(request, "fmea/scales.html", 200, tab="fmea", missing=missing, **context)


@project_view(Role.EDITOR)
@require_POST
def add_missing(request: HttpRequest, project: Project) -> HttpResponse:
    with change(Message("Add the built-in scales")):
        for name in missing_scales(project):
            add_built_in_scale(project, name)
    return redirect("fmea-scales", project.key)


def _scale_table(scale: Scale) -> Table:
    columns = [Column(_("Rating"), centred=True), Column(_("Label")), Column(_("Criterion"))]
    rows = [[level.mark, level.label, level.criterion] for level in scale.levels.all()]
    return Table(columns, rows[::-1], empty=_("This scale has no levels yet."))


def _matrix_table(matrix: RiskMatrix) -> Table:
    levels = {level.rank: Cell(level.name, colour=level.colour) for level in matrix.levels.all()}
    severities = range(1, matrix.size[1] + 1)
    columns = [
        Column(str(n), group=_("Severity, from the least"), centred=True) for n in severities
    ]
    rows: list[Any] = [
        [number, *(levels.get(rank, rank) for rank in row)]
        for number, row in enumerate(matrix.cells, 1)
    ]
    return Table([Column(_("O"), centred=True), *columns], rows[::-1])


@project_view(Role.EDITOR)
@require_POST
def copy(request: HttpRequest, project: Project, kind: str, pk: int) -> HttpResponse:
    if kind not in COPIED:
        raise Http404
    original = get_object_or_404(COPIED[kind], project=project, pk=pk)
    return redirect(copy_with_levels(original).admin_url())


@project_view()
def wear(request: HttpRequest, project: Project) -> HttpResponse:
    part = request.GET.get("part", "").strip()[:200]
    classes = defaultdict(list)
    for found in FailureClass.objects.filter(project=project):
        classes[found.aspect].append(found.name)
    suggested = mechanisms_for(project.pk, part) if part else []
    return page(
        request,
        "fmea/wear.html",
        title=_("Wear and failure classes"),
        tab="fmea",
        part=part,
        suggested=bool(suggested),
        mechanisms=suggested or WearMechanism.objects.filter(project=project),
        classes=list(classes.items()),
    )
