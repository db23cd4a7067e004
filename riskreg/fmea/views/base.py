"""What the pages of one worksheet share."""

from typing import Any

from django.db.models import prefetch_related_objects
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from riskreg.documents.blocks import Notice
from riskreg.fmea.drawing import misfit_notices
from riskreg.fmea.libraries import detection_is_for_other_kind
from riskreg.fmea.models import Worksheet
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.scoring import Ratings
from riskreg.projects.models import Project
from riskreg.projects.views.base import page


def worksheets_of(project: Project) -> Any:
    related = "project", "severity_scale", "occurrence_scale", "detection_scale", "matrix"
    levels = (f"{name}__levels" for name in related[1:])
    return (
        Worksheet.objects.filter(project=project).select_related(*related).prefetch_related(*levels)
    )


def legend_of(project: Project, pk: int) -> Legend:
    worksheet = get_object_or_404(worksheets_of(project).prefetch_related(None), pk=pk)
    scales = [scale for kind in Ratings._fields if (scale := worksheet.scale(kind))]
    prefetch_related_objects(scales, "levels")  # one query for the three
    prefetch_related_objects([worksheet.matrix], "levels")
    return Legend(worksheet)


def worksheet_page(request: HttpRequest, legend: Legend, view: str, **context: Any) -> HttpResponse:
    notices = misfit_notices(legend)
    if view == "register" and detection_is_for_other_kind(legend.worksheet):
        message = _(
            "The criteria of the scale “%(scale)s” are for another kind of FMEA. Find those for "
            "this kind under “Scales and matrices”, choose them in the worksheet's settings, and "
            "review the D ratings."
        )
        notices.append(Notice(message % {"scale": legend.worksheet.detection_scale}))
    return page(
        request,
        f"fmea/{view}.html",
        title=legend.worksheet.name,
        tab="fmea",
        view=view,
        worksheet=legend.worksheet,
        legend=legend,
        misfit=notices,
        **context,
    )
